//! The characteristic polynomial, and the digits of it that a matrix determines.

use std::ops::Range;

use nalgebra::DMatrix;

use super::balance::balance_if_worthwhile;
use super::graded::{Graded, coefficient_precisions};
use super::hessenberg::Reduction;
use super::matrices::require_square;
use super::storage::{AnyMatrix, AnyStorage, dense};
use crate::error::Result;
use crate::field::{
    ArchimedeanField, Branches, FinitePrecisionField, Geometry, ResidueField, Valuation,
    precompiled,
};
use crate::kernel::{Arithmetic, Carries, EXACT, Frame, Mat, Plain, Sign, in_frame, with_balls};
use crate::limits;
use crate::lists::Listed;
use crate::poly::taylor;

/// χ of a Hessenberg matrix, with no division: each leading block's is x times the last one's, less
/// a combination of all before it.
pub fn hessenberg_polynomial<A: Arithmetic>(ring: &A, h: &Mat<A::Elem>) -> Vec<A::Elem> {
    let mut leading = ring.zeros(h.rows + 1, h.rows + 1);
    leading[(0, 0)] = ring.one();
    extend(ring, h, &mut leading, 0..h.rows);
    leading.col(h.rows).to_vec()
}

/// Passes from each block of these `orders` to the next, by halves so that the work goes to the
/// product.
fn extend<A: Arithmetic>(
    ring: &A,
    h: &Mat<A::Elem>,
    leading: &mut Mat<A::Elem>,
    orders: Range<usize>,
) {
    let Range { start, end } = orders;
    if end - start > 8 {
        let middle = start + ((end - start) / 2).min(256);
        extend(ring, h, leading, start..middle);
        subtract(ring, h, leading, start..middle, middle..end);
        return extend(ring, h, leading, middle..end);
    }
    for k in orders {
        let [last, next] = leading.cols_mut(k);
        for (c, lower) in next[1..].iter_mut().zip(&last[..=k]) {
            *c = ring.add(c, lower);
        }
        subtract(ring, h, leading, start..k + 1, k..k + 1);
    }
}

/// Takes from the polynomial of order k + 1, for each of the `columns` k of H, that of each of the
/// `rows` i times hᵢₖ and the subdiagonal between them.
fn subtract<A: Arithmetic>(
    ring: &A,
    h: &Mat<A::Elem>,
    leading: &mut Mat<A::Elem>,
    rows: Range<usize>,
    columns: Range<usize>,
) {
    let times = |chain: &A::Elem, l: usize| ring.mul(chain, &h[(l, l - 1)]);
    let mut chains = vec![ring.one(); columns.start + 1 - rows.start];
    for i in (1..chains.len()).rev() {
        chains[i - 1] = times(&chains[i], rows.start + i);
    }
    let mut weights = Mat::with_rows(rows.len());
    for k in columns.clone() {
        if k > columns.start {
            ring.scale(&mut chains, &h[(k, k - 1)]);
        }
        for (entry, chain) in h.col(k)[rows.clone()].iter().zip(&chains) {
            weights.data.push(ring.mul(entry, chain));
        }
        weights.cols += 1;
    }
    let (done, rest) = leading.view_mut().split_cols(columns.start + 1);
    let targets = rest.into_block(0..rows.end, 0..columns.len());
    let sources = done.view().block(0..rows.end, rows);
    ring.accumulate(targets, Sign::Minus, sources, weights.view());
}

/// χ of a Hessenberg matrix held in `frame`, with the digits of the working modulus.
pub fn flat_polynomial<F: FinitePrecisionField, R: Carries<F>>(
    frame: &Frame<F>,
    ring: &R,
    h: &Mat<R::Elem>,
) -> Vec<F> {
    let mut coefficients = Vec::with_capacity(h.rows + 1);
    for (degree, c) in hessenberg_polynomial(ring, h)[..h.rows].iter().enumerate() {
        let exponent = (h.rows - degree) as i64 * frame.exponent;
        coefficients.push(ring.store(&frame.field, c, exponent, exponent + frame.digits()));
    }
    coefficients.push(F::one());
    coefficients
}

/// χ of one member of a ball of Hessenberg matrices, to as many digits as it is asked for.
pub struct Lifted<F: Valuation> {
    field: F::Context,
    h: DMatrix<F>,
    digits: i64,
    pub coefficients: Vec<F>,
}

impl<F: Valuation> Lifted<F> {
    pub fn new(frame: &Frame<F>, h: DMatrix<F>) -> Self {
        let mut this = Self {
            field: frame.field.clone(),
            h,
            digits: frame.digits(),
            coefficients: Vec::new(),
        };
        this.compute();
        this
    }

    /// For a matrix that is not yet in Hessenberg form.
    pub fn of_member(a: &DMatrix<F>) -> Result<Self> {
        let frame = Frame::of(a.as_slice())?;
        let h = in_frame!(F, frame, |ring| {
            frame.store(ring, &Reduction::consuming(ring, frame.load(ring, a)).h)
        });
        Ok(Self::new(&frame, h))
    }

    fn exactly(&self, x: &F) -> F {
        x.valuation().map_or_else(F::zero, |valuation| {
            x.with_precision(
                &self.field,
                x.precision().unwrap_or(0).max(valuation + self.digits),
            )
        })
    }

    fn compute(&mut self) {
        let frame = Frame::tracked(&self.field);
        let n = self.h.nrows();
        self.coefficients = with_balls!(F, &self.field, self.digits, |ring| {
            let h = Mat::from_fn(n, n, |i, j| {
                frame.load_one(ring, &self.exactly(&self.h[(i, j)]))
            });
            frame.store_all(ring, &hessenberg_polynomial(ring, &h))
        });
        self.coefficients[n] = F::one();
    }

    /// The first `count` coefficients of χ(`centre` + x), with the digits that there are.
    pub fn around(&self, centre: &F, count: usize) -> Vec<F> {
        taylor(&self.coefficients, &self.exactly(centre), count)
    }

    /// The same, each with exactly the given number of digits.
    pub fn expand(&mut self, centre: &F, precisions: &[i64]) -> Vec<F> {
        loop {
            let coefficients = self.around(centre, precisions.len());
            let short = |(c, wanted): (&F, &i64)| c.precision().map_or(0, |known| wanted - known);
            let shortfalls = coefficients.iter().zip(precisions).map(short);
            let missing = shortfalls.max().unwrap_or(0);
            // No element can hold more.
            let is_at_limit = self.digits > limits::VALUATION;
            if missing <= 0 || is_at_limit {
                return self.capped(&coefficients, precisions);
            }
            self.digits += missing.max(self.digits / 2);
            self.compute();
        }
    }

    /// Some coefficients, each with at most the given number of digits.
    pub fn capped(&self, coefficients: &[F], precisions: &[i64]) -> Vec<F> {
        let cap = |(c, &digits): (&F, &i64)| {
            if digits == EXACT {
                c.clone()
            } else {
                c.truncated(&self.field, digits)
            }
        };
        coefficients.iter().zip(precisions).map(cap).listed()
    }
}

/// The coefficients of det(x·I − A), constant term first; the last is 1.
///
/// For A + O(π^N) with singular values of valuations σ₁ ≤ … ≤ σₙ, each capped at N, the k-th from
/// the top has N + σ₁ + … + σₖ₋₁ digits. Where the entries differ in precision, each counts at its
/// own.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, characteristic_polynomial};
///
/// let q7 = Qp::new(7, 2)?;
/// let a = DMatrix::from_row_slice(2, 2, &[1, 2, 3, 4]).map(|x| q7.integer(x));
/// let chi = characteristic_polynomial(&a)?;
/// assert_eq!(chi[..2], [q7.integer(-2), q7.integer(-5)]);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn characteristic_polynomial<F: FinitePrecisionField>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
) -> Result<Vec<F>> {
    precompiled!(F, characteristic_polynomial(&dense(a), Effort::EveryDigit))
}

/// How far to go for the digits of χ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// No further than the flat precision of the matrix. For a caller who can get more.
    WorkingDigits,
    /// To every digit that the matrix determines.
    EveryDigit,
}

/// χ with [`Effort::WorkingDigits`].
pub fn working_polynomial<F: FinitePrecisionField>(a: &DMatrix<F>) -> Result<Vec<F>> {
    precompiled!(F, characteristic_polynomial(a, Effort::WorkingDigits))
}

pub(crate) fn compute_characteristic_polynomial<F: FinitePrecisionField>(
    a: &DMatrix<F>,
    effort: Effort,
) -> Result<Vec<F>> {
    if require_square(a, "a characteristic polynomial")? == 0 {
        return Ok(vec![F::one()]);
    }
    let frame = Frame::of(a.as_slice())?;
    let coefficients = F::Geometry::branch(Characteristic(&frame, a, effort))?;
    frame.require_in_range("the characteristic polynomial", &coefficients)?;
    Ok(coefficients)
}

struct Characteristic<'a, F: FinitePrecisionField>(&'a Frame<F>, &'a DMatrix<F>, Effort);

impl<F: FinitePrecisionField> Branches<F> for Characteristic<'_, F> {
    type Output = Result<Vec<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let Self(Frame { field, .. }, a, _) = self;
        let balanced = balance_if_worthwhile(a, field);
        let a = balanced.as_ref().map_or(a, |(balanced, _)| balanced);
        let frame = Frame::of(a.as_slice())?;
        let ring = &Plain::new(field);
        let h = Reduction::consuming(ring, frame.load(ring, a)).h;
        Ok(flat_polynomial(&frame, ring, &h))
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let Self(frame, a, effort) = self;
        if effort == Effort::EveryDigit
            && let Some(graded) = Graded::new(a)?
        {
            let zero = F::zero();
            let mut member = Lifted::of_member(&graded.member())?;
            return Ok(member.expand(&zero, &graded.precisions_around(&zero)));
        }
        let h = in_frame!(F, frame, |ring| {
            let h = Reduction::consuming(ring, frame.load(ring, a)).h;
            if frame.exponent >= 0 {
                let chi = flat_polynomial(frame, ring, &h);
                if effort == Effort::WorkingDigits || has_every_digit(frame, &chi) {
                    return Ok(chi);
                }
            }
            frame.store(ring, &h)
        });
        let mut precisions = coefficient_precisions(frame, a);
        if effort == Effort::WorkingDigits {
            // Digits past N would cost a wider modulus.
            for degree in (1..a.nrows()).rev() {
                precisions[degree - 1] = precisions[degree - 1].min(precisions[degree]);
            }
        }
        Ok(Lifted::new(frame, h).expand(&F::zero(), &precisions))
    }
}

/// Whether the [`flat_polynomial`] shows that no singular value but the last is below the first.
/// Else π would divide its second coefficient, and π² its first, in the frame.
fn has_every_digit<F: Valuation>(frame: &Frame<F>, chi: &[F]) -> bool {
    let order = chi.len() as i64 - 1;
    let is_at_most = |c: &F, bound| c.valuation().is_some_and(|valuation| valuation <= bound);
    is_at_most(&chi[0], order * frame.exponent + 1)
        || is_at_most(&chi[1], (order - 1) * frame.exponent)
}
