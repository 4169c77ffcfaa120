//! The Hessenberg form, with the two things that it makes cheap: χ in O(n³) steps, and the
//! eigenvector of a root of χ in O(n²).

use nalgebra::DMatrix;

use crate::eigen::inverse::{null_vector, rayleigh_iteration};
use crate::error::{ErrorKind, Result};
use crate::field::Valuation;
use crate::kernel::{Carries, Frame, Mat, NEGLIGIBLE, in_frame};
use crate::linalg::{Reduction, flat_polynomial, hessenberg_polynomial};
use crate::options::Options;
use crate::poly::Disc;

/// A·Q = Q·H, held in the working arithmetic of A.
///
/// The trait hides which arithmetic that is. So the form can be kept from one step to the next,
/// and its users are compiled once for a field, not once for each of its arithmetics.
pub trait HessenbergForm<F: Valuation> {
    /// H.
    fn h(&self) -> DMatrix<F>;

    /// χ, with the digits of the working modulus.
    fn polynomial(&self) -> Vec<F>;

    /// χ of the multiple of A that has norm 1.
    fn scaled_polynomial(&self) -> Vec<F>;

    /// As columns, an eigenvector of A for the centre of each disc, which must be simple.
    fn eigenvectors(
        &self,
        discs: &[Disc<F>],
        residual: Residual,
        options: &Options,
    ) -> Result<DMatrix<F>>;

    /// The eigenvalue and the eigenvector of A that belong to a simple root of the scaled χ modulo
    /// π, by Rayleigh quotient iteration from its `lift`.
    fn rayleigh_eigenpair(&self, lift: &F) -> Result<(F, DMatrix<F>)>;
}

/// What an eigenvector v may leave of (A − λ)·v.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Residual {
    /// Nothing, to the precision of A.
    Zero,
    /// What a few tries leave. That serves a caller who refines the vector, or proves its digits.
    Small,
}

/// The Hessenberg form of `a`, which has this frame.
pub fn hessenberg_form<F: Valuation>(
    frame: &Frame<F>,
    a: &DMatrix<F>,
) -> Box<dyn HessenbergForm<F>> {
    in_frame!(F, frame, |ring| {
        Box::new(Packed {
            frame: frame.clone(),
            ring: ring.clone(),
            reduction: Reduction::new(ring, &frame.load(ring, a)),
        })
    })
}

/// A random right-hand side serves with a chance of at least a half, so these do not run out.
pub const EXHAUSTIVE_TRIES: usize = 100;

/// At first, so many tries seek a residual with this share of the eigenvalue's digits.
const FIRST_TRIES: usize = 3;
const GOOD_SHARE: f64 = 0.75;

/// Those may all have missed a block of a reducible matrix. So a residual with less than this share
/// of the digits gets more tries.
const POOR_SHARE: f64 = 1.0 / 3.0;
const FURTHER_TRIES: usize = 12;

/// Rayleigh quotient iteration gains at least a digit in two steps, after a few to settle.
const SETTLING_STEPS: usize = 8;

struct Packed<F: Valuation, R: Carries<F>> {
    frame: Frame<F>,
    ring: R,
    reduction: Reduction<R::Elem>,
}

impl<F: Valuation, R: Carries<F>> Packed<F, R> {
    /// An eigenvector of H.
    fn eigenvector(&self, disc: &Disc<F>, residual: Residual) -> Result<Vec<R::Elem>> {
        let Self { frame, ring, .. } = self;
        let h = &self.reduction.h;
        let shift = frame.load_one(ring, &disc.centre);
        match residual {
            Residual::Zero => {
                let best = null_vector(ring, h, &shift, NEGLIGIBLE, EXHAUSTIVE_TRIES);
                if best.residual > NEGLIGIBLE {
                    return ErrorKind::NoConvergence
                        .refuse("inverse iteration found no eigenvector; try another method");
                }
                Ok(best.vector)
            }
            Residual::Small => {
                let precision = disc.ball.precision().unwrap_or(frame.precision);
                let error_size = (frame.exponent - precision) as f64;
                let first = null_vector(ring, h, &shift, GOOD_SHARE * error_size, FIRST_TRIES);
                let poor = POOR_SHARE * error_size;
                if first.residual <= poor {
                    return Ok(first.vector);
                }
                Ok(null_vector(ring, h, &shift, poor, FURTHER_TRIES).vector)
            }
        }
    }

    /// Vectors of A, from those of H.
    fn times_q(&self, vectors: Mat<R::Elem>) -> DMatrix<F> {
        let product = self.reduction.q.apply(&self.ring, vectors);
        self.frame.unit().store(&self.ring, &product)
    }
}

impl<F: Valuation, R: Carries<F>> HessenbergForm<F> for Packed<F, R> {
    fn h(&self) -> DMatrix<F> {
        self.frame.store(&self.ring, &self.reduction.h)
    }

    fn polynomial(&self) -> Vec<F> {
        flat_polynomial(&self.frame, &self.ring, &self.reduction.h)
    }

    fn scaled_polynomial(&self) -> Vec<F> {
        scaled_polynomial(&self.frame, &self.ring, &self.reduction.h)
    }

    fn eigenvectors(
        &self,
        discs: &[Disc<F>],
        residual: Residual,
        options: &Options,
    ) -> Result<DMatrix<F>> {
        let mut vectors = Mat::with_rows(self.reduction.h.rows);
        for (done, disc) in discs.iter().enumerate() {
            options.report("eigenvectors", done, Some(discs.len()))?;
            vectors.push_col(&self.eigenvector(disc, residual)?);
        }
        Ok(self.times_q(vectors))
    }

    fn rayleigh_eigenpair(&self, lift: &F) -> Result<(F, DMatrix<F>)> {
        let Self { frame, ring, .. } = self;
        let h = &self.reduction.h;
        let shift = frame.unit().load_one(ring, lift);
        let size_of_pi = -1.0;
        let start = null_vector(ring, h, &shift, size_of_pi, EXHAUSTIVE_TRIES).vector;
        let max_steps = 2 * frame.digits() as usize + SETTLING_STEPS;
        let (value, vector) = rayleigh_iteration(ring, h, start, max_steps)?;
        let vector = self.times_q(Mat::from_column(vector));
        Ok((frame.store_one(ring, &value), vector))
    }
}

/// χ of a Hessenberg matrix as it is held in `frame`, where it is integral.
pub fn scaled_polynomial<F: Valuation, R: Carries<F>>(
    frame: &Frame<F>,
    ring: &R,
    h: &Mat<R::Elem>,
) -> Vec<F> {
    let integral = Frame::integral(&frame.field, frame.digits());
    integral.store_all(ring, &hessenberg_polynomial(ring, h))
}
