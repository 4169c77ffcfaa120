//! The paper's p-adic Householder reflections, and the Hessenberg form that they give.

use nalgebra::{DMatrix, DVector};

use super::hessenberg::Hessenberg;
use super::matrices::{lifted, require_square, times};
use super::storage::{AnyMatrix, AnyStorage, dense, require_column};
use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, Valuation, precompiled_with_valuation};
use crate::kernel::Frame;
use crate::lists::Listed;

/// H = I − 2·v·vᵀ/(vᵀ·v): an integral matrix with Hᵀ·H = H² = I that sends a given x to α·e₁.
///
/// ```
/// use nalgebra::DVector;
/// use ostrowski::{Field, Qp, Reflection, Valuation};
///
/// let q7 = Qp::new(7, 10)?;
/// let x = DVector::from_vec(vec![7, 14, 3]).map(|x| q7.integer(x));
/// let reflection = Reflection::new(&x)?;
/// let image = reflection.matrix() * x;
/// assert!(image[0].agrees_with(reflection.alpha()) && image[2].valuation().is_none());
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reflection<F: Valuation> {
    pub(crate) vector: DVector<F>,
    /// 2/(vᵀ·v).
    pub(crate) weight: F,
    pub(crate) alpha: F,
}

fn unit_two<F: Valuation>(frame: &Frame<F>) -> Result<F> {
    match (F::one() + F::one()).with_precision(&frame.field, frame.unit().precision) {
        two if two.valuation() == Some(0) => Ok(two),
        _ => ErrorKind::Field.refuse(format!(
            "Householder reflections need an odd residue characteristic, \
             and 2 is not a unit of {}; use elimination",
            frame.field
        )),
    }
}

fn square<F: Valuation>(x: &DVector<F>) -> F {
    x.iter()
        .fold(F::zero(), |sum, x| sum + x.clone() * x.clone())
}

impl<F: Valuation> Reflection<F> {
    /// The reflection of an `x` that has exactly one entry of largest norm, which makes xᵀ·x a
    /// square.
    ///
    /// # Errors
    /// [`ErrorKind::Field`] if 2 is not a unit, and [`ErrorKind::Shape`] for any other `x`.
    pub fn new(x: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Self> {
        let x = dense(x);
        require_column(&x, "a reflection")?;
        Self::of(&DVector::from_column_slice(x.as_slice()))
    }

    fn of(x: &DVector<F>) -> Result<Self> {
        let frame = Frame::of(x.as_slice())?;
        let field = &frame.field;
        let two = unit_two(&frame)?;
        let mut vector = x.map(|x| {
            x.truncated(field, frame.precision)
                .shifted(field, -frame.exponent)
        });
        let [largest] = &vector
            .iter()
            .filter(|x| x.valuation() == Some(0))
            .cloned()
            .listed()[..]
        else {
            return ErrorKind::Shape
                .refuse("a reflection needs a vector with exactly one entry of largest norm");
        };
        // This sign keeps x₁ − α a unit even where x₁ is the largest entry.
        let mut alpha = -largest.clone();
        let target = square(&vector);
        for _ in 0..=frame.digits().ilog2() {
            alpha = (alpha.clone() + target.clone() / alpha) / two.clone();
        }
        vector[0] = vector[0].clone() - alpha.clone();
        Ok(Self {
            weight: two / square(&vector),
            vector,
            alpha: alpha.shifted(field, frame.exponent),
        })
    }

    /// v, of norm 1.
    pub fn vector(&self) -> &DVector<F> {
        &self.vector
    }

    /// α, a square root of xᵀ·x.
    pub fn alpha(&self) -> &F {
        &self.alpha
    }

    /// H.
    pub fn matrix(&self) -> DMatrix<F> {
        let n = self.vector.len();
        let v = &self.vector;
        DMatrix::from_fn(n, n, |i, j| {
            (if i == j { F::one() } else { F::zero() })
                - self.weight.clone() * v[i].clone() * v[j].clone()
        })
    }
}

impl<F: Valuation> Hessenberg<F> {
    /// The paper's HessenbergForm. It is slower than [`Hessenberg::new`], and is here to be
    /// studied.
    ///
    /// # Errors
    /// [`ErrorKind::Field`] if 2 is not a unit.
    pub fn by_reflections(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Self> {
        precompiled_with_valuation!(F, hessenberg_by_reflections(&dense(a)))
    }

    pub(crate) fn compute_by_reflections(a: &DMatrix<F>) -> Result<Self> {
        let n = require_square(a, "a Hessenberg form")?;
        if n == 0 {
            return Self::new(a);
        }
        let frame = Frame::of(a.as_slice())?;
        let field = &frame.field;
        let unit = frame.unit();
        unit_two(&frame)?;
        let identity = lifted(&DMatrix::identity(n, n), field, unit.precision);
        let mut q = identity.clone();
        let mut h = lifted(a, field, frame.precision);
        for j in 0..n.saturating_sub(2) {
            let Some(pivot) = (j + 1..n)
                .filter(|&i| h[(i, j)].is_nonzero())
                .min_by_key(|&i| h[(i, j)].valuation())
            else {
                continue;
            };
            h.swap_rows(pivot, n - 1);
            h.swap_columns(pivot, n - 1);
            q.swap_columns(pivot, n - 1);

            // One digit of each multiplier is enough to leave the last entry the only largest.
            let mut forward = identity.clone();
            let mut backward = identity.clone();
            for i in j + 1..n - 1 {
                backward[(i, n - 1)] = (h[(i, j)].clone() / h[(n - 1, j)].clone())
                    .with_precision(field, 1)
                    .with_precision(field, unit.precision);
                forward[(i, n - 1)] = -backward[(i, n - 1)].clone();
            }
            h = similar(&frame, &forward, &h, &backward);
            q = times(&unit, &q, &backward);

            let column = DVector::from_fn(n - j - 1, |i, _| {
                h[(j + 1 + i, j)].with_precision(field, frame.precision + unit.precision)
            });
            let mut reflection = identity.clone();
            reflection
                .view_mut((j + 1, j + 1), (n - j - 1, n - j - 1))
                .copy_from(&Reflection::new(&column)?.matrix());
            h = similar(&frame, &reflection, &h, &reflection);
            q = times(&unit, &q, &reflection);
        }
        Ok(Self { q, h })
    }
}

/// G·H·G⁻¹ for an isometry G, in the frame of H.
fn similar<F: Valuation>(
    frame: &Frame<F>,
    g: &DMatrix<F>,
    h: &DMatrix<F>,
    inverse: &DMatrix<F>,
) -> DMatrix<F> {
    let left = times(frame, &h.transpose(), &g.transpose()).transpose();
    times(frame, &left, inverse)
}
