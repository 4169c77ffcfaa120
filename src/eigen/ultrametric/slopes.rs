//! The Hodge–Newton decomposition: the invariant subspace of each valuation.
//!
//! χ has a factor for each side of its Newton polygon, and the subspace is the kernel of that factor
//! at A. They are found for one member with spare digits, and then checked.

use nalgebra::DMatrix;

use super::split::InvariantBlock;
use super::valuations::valuations_by_polygon;
use crate::driver::{WorkingDigits, climb};
use crate::error::Result;
use crate::field::{FieldExt, Valuation, precompiled_with_valuation};
use crate::kernel::{Arithmetic, Frame, Plain, in_frame};
use crate::linalg::{
    AnyMatrix, AnyStorage, characteristic_polynomial, dense, lifted, multiply, pivots,
};
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::{Dense, RootValuation};
use crate::request::{Attempt, too_few_digits};

/// Each valuation of an eigenvalue, with the block that holds all the eigenvalues that have it.
pub type Slopes<F> = Vec<(RootValuation, InvariantBlock<F>)>;

/// The invariant subspace of each valuation, largest eigenvalues first: the Hodge–Newton
/// decomposition. That of the valuation 0 is the unit-root, or ordinary, subspace.
///
/// The valuations are those of [`valuations_by_polygon`], and hold for every matrix in the ball. Each
/// block promises A·V = V·X at the flat precision, and X has the digits that show its valuation.
///
/// ```
/// use nalgebra::Matrix2;
/// use ostrowski::{Field, Qp, slopes};
///
/// // Frobenius on a curve over F_5 with 3 points.
/// let q5 = Qp::new(5, 4)?;
/// let blocks = slopes(&Matrix2::new(0, -5, 1, 3).map(|x| q5.integer(x)))?;
/// let (valuation, unit_root) = &blocks[0];
/// assert_eq!(valuation.to_string(), "0");
/// assert_eq!(format!("{:#}", unit_root.x()[0]), "218 + O(5^4)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn slopes<F: Valuation>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
) -> Result<Vec<(RootValuation, InvariantBlock<F>)>> {
    precompiled_with_valuation!(F, slopes(&dense(a), &Options::new()))
}

pub fn compute_slopes<F: Valuation>(a: &DMatrix<F>, options: &Options) -> Result<Slopes<F>> {
    let valuations = valuations_by_polygon(a)?;
    if a.is_empty() {
        return Ok(Vec::new());
    }
    let frame = Frame::of(a.as_slice())?;
    let highest = a.iter().filter_map(F::precision).max();
    climb(WorkingDigits::Doubling(frame.digits()), options, |spare| {
        let member = lifted(a, &frame.field, highest.unwrap_or(frame.precision) + spare);
        slopes_of_member(&member, &valuations, frame.precision, options)
    })
}

/// The blocks of a flat matrix whose eigenvalues have these `valuations`, to the `wanted` digits.
pub fn slopes_of_member<F: Valuation>(
    a: &DMatrix<F>,
    valuations: &[(RootValuation, usize)],
    wanted: i64,
    options: &Options,
) -> Attempt<Slopes<F>> {
    let frame = Frame::of(a.as_slice())?;
    let mut rest = characteristic_polynomial(a)?;
    let mut blocks = Vec::new();
    for &(_, count) in valuations.iter().rev() {
        options.report("slopes", blocks.len(), Some(valuations.len()))?;
        let factor;
        (factor, rest) = split_off_smallest(&frame, &rest, count)?;
        blocks.insert(0, on_kernel_of(&factor, &frame, a));
    }

    // The residuals reach the blocks through the inverse of the whole basis.
    let columns = blocks.iter().flat_map(|block| block.v.iter().cloned());
    let basis = DMatrix::from_iterator(a.nrows(), a.ncols(), columns);
    let (singular_values, _) = pivots(&frame.unit(), &basis);
    let Some(loss) = singular_values[a.nrows() - 1].valuation() else {
        return too_few_digits(None);
    };

    let field = &frame.field;
    let mut slopes = Vec::new();
    for (InvariantBlock { v, x }, &(valuation, count)) in blocks.iter().zip(valuations) {
        let digits = wanted.max(digits_to_show(valuation, count, frame.exponent));
        let residual = multiply(a, v)?.zip_map(&multiply(v, x)?, F::sub);
        let holds_to = residual.iter().filter_map(F::valuation_bound).min();
        if holds_to.is_some_and(|known| known < digits + loss) {
            return too_few_digits(None);
        }
        let v = lifted(v, field, (digits - frame.exponent.min(0)).max(1));
        let x = lifted(x, field, digits);
        let is_exact = matches!(valuation, RootValuation::Exactly(_));
        if is_exact && valuations_by_polygon(&x)? != [(valuation, count)] {
            return too_few_digits(None);
        }
        slopes.push((valuation, InvariantBlock { v, x }));
    }
    Ok(slopes)
}

/// The digits that decide the polygon of a block of this `order`, whose entries π^`exponent` divides.
fn digits_to_show(valuation: RootValuation, order: usize, exponent: i64) -> i64 {
    let order = order as i64;
    match valuation {
        RootValuation::Exactly(value) => value.times(order).floor() + 1 - (order - 1) * exponent,
        _ => i64::MIN,
    }
}

/// The block of `a`, which is held in `frame`, where a monic `factor` of χ vanishes.
fn on_kernel_of<F: Valuation>(factor: &[F], frame: &Frame<F>, a: &DMatrix<F>) -> InvariantBlock<F> {
    let degree = factor.len() - 1;
    let in_frame =
        |(k, c): (usize, &F)| c.shifted(&frame.field, (k as i64 - degree as i64) * frame.exponent);
    let factor = factor.iter().enumerate().map(in_frame).listed();
    let integers = Frame::integral(&frame.field, frame.digits());
    // With too few digits a coefficient may be too large, and the check will fail whatever it is.
    let integral = |c: &F| {
        if c.valuation() < Some(0) {
            F::zero()
        } else {
            c.clone()
        }
    };
    in_frame!(F, frame, |ring| {
        let a = frame.load(ring, a);
        let factor = factor
            .iter()
            .map(|c| integers.load_one(ring, &integral(c)))
            .listed();
        InvariantBlock::on_kernel(frame, ring, &a, ring.evaluate_monic(&factor, &a), degree)
    })
}

/// A monic f as g·h, where g has the `count` smallest roots, which end at a vertex of its polygon.
///
/// It is Newton's iteration on g, with u the inverse of h modulo g: Caruso, Roe and Vaccon,
/// *Division and slope factorization of p-adic polynomials*. Balls serve as floats.
fn split_off_smallest<F: Valuation>(
    frame: &Frame<F>,
    f: &[F],
    count: usize,
) -> Attempt<(Vec<F>, Vec<F>)> {
    if !f[count].is_nonzero() {
        return too_few_digits(None);
    }
    let (field, digits) = (&frame.field, frame.digits());
    let float = |c: &F| match c.valuation() {
        Some(valuation) => c.with_precision(field, valuation + digits),
        None => F::zero(),
    };
    let floats = |f: &[F]| f.iter().map(float).listed();
    let ring = &Plain::with_digits(field, digits);
    let dense = Dense(ring);
    let times_modulo = |a: &[F], b: &[F], g: &[F]| dense.div_rem(dense.mul(a, b), g).1;

    let f = floats(f);
    let mut u = vec![F::one() / f[count].clone()];
    let mut g = dense.mul(&u, &f[..=count]);
    g[count] = F::one();
    // Two slopes differ by at least 1/n², and each step doubles what is gained.
    for _ in 0..=(f.len().pow(2) * digits as usize).ilog2() + 1 {
        let (h, remainder) = dense.div_rem(f.clone(), &g);
        if !remainder.iter().any(F::is_nonzero) {
            break;
        }
        let defect = dense.sub(vec![F::one()], &times_modulo(&u, &h, &g));
        u = floats(&dense.add(times_modulo(&u, &defect, &g), &u));
        g = floats(&dense.add(times_modulo(&u, &remainder, &g), &g));
        g[count] = F::one();
    }
    let (h, _) = dense.div_rem(f, &g);
    Ok((g, h))
}
