//! Berlekamp's algorithm, which factors over the residue field. Most of its work is one kernel.

use super::small_primes;
use crate::error::Result;
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Residues, View, Word};
use crate::linalg::{Pivoting, WorkingQr};
use crate::options::Options;
use crate::poly::{Dense, FiniteField};
use crate::random::Rng;

/// The matrix, and the transforms that reduce it.
const COPIES: f64 = 2.0;

/// Some monic polynomials, each with its multiplicity.
pub type Powers<E> = Vec<(Vec<E>, usize)>;

/// Finds a basis of the g with g^q = g modulo a monic polynomial.
type FixedSpace<A> = fn(
    &FiniteField<A>,
    &[<A as Arithmetic>::Elem],
    &Options,
) -> Result<Mat<<A as Arithmetic>::Elem>>;

/// The irreducible factors of a polynomial that is not zero, over F_p.
pub fn factors_over_prime_field(
    field: &FiniteField<Word>,
    f: &[u64],
    options: &Options,
) -> Result<Powers<u64>> {
    let kernel: FixedSpace<Word> = if small_primes::fits(field.prime, f.len()) {
        |field, f, options| small_primes::fixed_space(&field.ring, f, options)
    } else {
        fixed_space
    };
    factors_by(kernel, field, f, options)
}

/// The same over any finite field.
pub fn factors<A: Residues>(
    field: &FiniteField<A>,
    f: &[A::Elem],
    options: &Options,
) -> Result<Powers<A::Elem>> {
    factors_by(fixed_space, field, f, options)
}

fn factors_by<A: Residues>(
    kernel: FixedSpace<A>,
    field: &FiniteField<A>,
    f: &[A::Elem],
    options: &Options,
) -> Result<Powers<A::Elem>> {
    let f = Dense(&field.ring).monic(f.to_vec());
    let mut factors = Vec::new();
    for (square_free, multiplicity) in field.square_free_factors(&f) {
        let degree = square_free.len() - 1;
        let bytes = COPIES * (degree as f64).powi(2) * field.ring.bytes() as f64;
        options.afford(bytes, || format!("factoring in degree {degree}"))?;
        let fixed = kernel(field, &square_free, options)?;
        for factor in split(field, square_free, &fixed, options)? {
            factors.push((factor, multiplicity));
        }
    }
    Ok(factors)
}

/// The polynomials that are `fixed` modulo the square-free `f` are constant modulo each factor.
/// A random one tells about half of the factors from the others.
fn split<A: Residues>(
    field: &FiniteField<A>,
    f: Vec<A::Elem>,
    fixed: &Mat<A::Elem>,
    options: &Options,
) -> Result<Vec<Vec<A::Elem>>> {
    let ring = &field.ring;
    let polynomials = Dense(ring);
    let mut rng = Rng::with_seed(0);
    let mut pieces = vec![f];
    while pieces.len() < fixed.cols {
        options.report("residual factors", pieces.len(), Some(fixed.cols))?;
        let weights: Vec<_> = (0..fixed.cols).map(|_| field.random(&mut rng)).collect();
        let g = ring.multiply(fixed.view(), View::column(&weights)).data;
        for piece in std::mem::take(&mut pieces) {
            let g = polynomials.div_rem(g.clone(), &piece).1;
            if g.len() <= 1 {
                pieces.push(piece);
                continue;
            }
            let part = polynomials.gcd(&piece, &field.vanishing_on_half(&g, &piece));
            let parts = [polynomials.div_rem(piece, &part).0, part];
            pieces.extend(parts.into_iter().filter(|part| part.len() > 1));
        }
    }
    Ok(pieces)
}

/// The kernel of g ↦ g^q − g modulo `f`.
fn fixed_space<A: Residues>(
    field: &FiniteField<A>,
    f: &[A::Elem],
    options: &Options,
) -> Result<Mat<A::Elem>> {
    let ring = &field.ring;
    let polynomials = Dense(ring);
    let degree = f.len() - 1;
    let modulus = polynomials.modulo(f);
    let frobenius = modulus.power(&polynomials.x(), &field.order());
    let mut matrix = ring.zeros(degree, degree);
    let mut power = vec![ring.one()];
    for j in 0..degree {
        options.report("Frobenius map", j, Some(degree))?;
        let column = matrix.col_mut(j);
        column[..power.len()].clone_from_slice(&power);
        column[j] = ring.sub(&column[j], &ring.one());
        power = modulus.mul(&power, &frobenius);
    }
    let echelon = WorkingQr::up_to_rank(ring, matrix, Pivoting::Largest, NEGLIGIBLE);
    Ok(echelon.kernel(ring, echelon.rank))
}
