//! Iterations that a caller steps and watches.

use nalgebra::{DMatrix, DVector};

use super::inverse::{inverse_step, rayleigh_quotient};
use super::qr_state::QrState;
use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, FinitePrecisionField, Norm, precompiled};
use crate::kernel::{Arithmetic, Carries, Frame, Mat, NEGLIGIBLE, in_frame};
use crate::linalg::{
    AnyMatrix, AnyStorage, Hessenberg, dense, minus_scalar, require_column, require_square, solve,
    times, vector_norm,
};

/// The frame of `a`, widened to hold `shift` too.
pub fn frame_with<F: FinitePrecisionField>(a: &DMatrix<F>, shift: &F) -> Result<Frame<F>> {
    let [mut frame, frame_of_shift] = Frame::pair(a.as_slice(), std::slice::from_ref(shift))?;
    if shift.is_nonzero() {
        frame.exponent = frame.exponent.min(frame_of_shift.exponent);
    }
    Ok(frame)
}

fn require_entries<F>(a: &DMatrix<F>) -> Result<()> {
    if require_square(a, "an iteration")? == 0 {
        return ErrorKind::Shape.refuse("an iteration needs a matrix that is not empty");
    }
    Ok(())
}

/// What clears the subdiagonal in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Transforms {
    Isometries,
    Gauss,
}

/// QR iteration one step at a time: A·V = V·H holds throughout, with H in Hessenberg form.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, QrIteration, Valuation};
///
/// let q7 = Qp::new(7, 20)?;
/// let a = DMatrix::from_row_slice(2, 2, &[1, 1, 7, 7]).map(|x| q7.integer(x));
/// let mut iteration = QrIteration::new(&a)?;
/// for _ in 0..5 {
///     let rayleigh = iteration.h()[(1, 1)].clone();
///     iteration.step(&rayleigh)?;
/// }
/// assert_eq!(iteration.h()[(1, 0)].valuation(), None);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct QrIteration<F: FinitePrecisionField> {
    pub(crate) h: DMatrix<F>,
    pub(crate) v: DMatrix<F>,
    pub(crate) transforms: Transforms,
}

impl<F: FinitePrecisionField> QrIteration<F> {
    /// Starts from the Hessenberg form of `a`.
    pub fn new(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Self> {
        let a = dense(a);
        require_entries(&a)?;
        let (v, h) = Hessenberg::new(&a)?.unpack();
        Ok(Self {
            h,
            v,
            transforms: Transforms::Isometries,
        })
    }

    /// Rutishauser's LR iteration, whose steps are Gauss transforms with row swaps. With a
    /// valuation those are isometries and nothing changes; over R and C errors can grow.
    pub fn lr(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Self> {
        Ok(Self {
            transforms: Transforms::Gauss,
            ..Self::new(a)?
        })
    }

    /// H − `shift` = Q·R, then H ← R·Q + `shift` and V ← V·Q.
    pub fn step(&mut self, shift: &F) -> Result<()> {
        precompiled!(F, qr_step(self, shift))
    }

    /// The step, in an arithmetic that has the right transforms.
    pub(super) fn step_in<R: Carries<F>>(
        &mut self,
        frame: &Frame<F>,
        ring: &R,
        shift: &F,
    ) -> Result<()> {
        let unit = frame.unit();
        let mut state = QrState::new(frame.load(ring, &self.h), Some(unit.load(ring, &self.v)));
        state.step(ring, 0..self.h.nrows(), &frame.load_one(ring, shift));
        let h = frame.store(ring, &state.h);
        frame.require_in_range("the next matrix of the iteration", h.as_slice())?;
        self.h = h;
        if let Some(v) = &state.v {
            self.v = unit.store(ring, v);
        }
        Ok(())
    }

    /// H.
    pub fn h(&self) -> &DMatrix<F> {
        &self.h
    }

    /// V.
    pub fn v(&self) -> &DMatrix<F> {
        &self.v
    }

    /// The norms of the subdiagonal of H, top to bottom.
    pub fn subdiagonal(&self) -> Vec<Norm> {
        (1..self.h.nrows())
            .map(|i| self.h[(i, i - 1)].norm())
            .collect()
    }
}

/// Power or inverse iteration on one vector, a step at a time.
///
/// ```
/// use nalgebra::{DMatrix, DVector};
/// use ostrowski::VectorIteration;
///
/// let a = DMatrix::<f64>::from_row_slice(2, 2, &[2.0, 1.0, 1.0, 2.0]);
/// let start = DVector::from_vec(vec![1.0, 0.0]);
/// let mut power = VectorIteration::power(&a, &start)?;
/// let mut inverse = VectorIteration::inverse(&a, &0.9, &start)?;
/// assert!(power.converge(100)? > inverse.converge(100)?);
/// assert!((power.value() - 3.0).abs() < 1e-12);
/// assert!((inverse.value() - 1.0).abs() < 1e-12);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct VectorIteration<F: FinitePrecisionField> {
    pub(crate) frame: Frame<F>,
    pub(crate) form: Hessenberg<F>,
    pub(crate) shift: Option<F>,
    /// The vector, in the basis of the Hessenberg form.
    pub(crate) inner: DMatrix<F>,
    pub(crate) value: F,
}

impl<F: FinitePrecisionField> VectorIteration<F> {
    /// x ← A·x, which tends to the eigenvector whose eigenvalue has the largest norm, if only one
    /// has.
    pub fn power(
        a: &AnyMatrix<F, impl AnyStorage<F>>,
        start: &AnyMatrix<F, impl AnyStorage<F>>,
    ) -> Result<Self> {
        Self::new(&dense(a), None, &dense(start))
    }

    /// x ← (A − `shift`)⁻¹·x, which tends to the eigenvector of the eigenvalue nearest the shift.
    pub fn inverse(
        a: &AnyMatrix<F, impl AnyStorage<F>>,
        shift: &F,
        start: &AnyMatrix<F, impl AnyStorage<F>>,
    ) -> Result<Self> {
        Self::new(&dense(a), Some(shift.clone()), &dense(start))
    }

    fn new(a: &DMatrix<F>, shift: Option<F>, start: &DMatrix<F>) -> Result<Self> {
        require_entries(a)?;
        require_column(start, "the start of an iteration")?;
        let frame = frame_with(a, shift.as_ref().unwrap_or(&F::zero()))?;
        let form = Hessenberg::new(a)?;
        let inner = solve(form.q(), start)?.unpack();
        let mut iteration = Self {
            frame,
            form,
            shift,
            inner: inner.clone(),
            value: F::zero(),
        };
        iteration.settle(inner)?;
        Ok(iteration)
    }

    /// Takes `next`, scaled so that its largest entry is 1, as the vector.
    fn settle(&mut self, next: DMatrix<F>) -> Result<()> {
        precompiled!(F, settle_vector(self, next))
    }

    pub(crate) fn compute_settled(&mut self, next: DMatrix<F>) -> Result<()> {
        let frame = &self.frame;
        let frame_of_next = Frame::of(next.as_slice())?;
        in_frame!(F, frame, |ring| {
            let mut x = frame_of_next.load(ring, &next);
            let (place, size) = ring.largest(&x.data);
            if size == NEGLIGIBLE {
                return ErrorKind::Precision
                    .refuse("the vector cannot be told from zero; start from another");
            }
            ring.divide(&mut x.data, &frame_of_next.load_one(ring, &next[place]));
            let h = frame.load(ring, self.form.h());
            let (value, _) = rayleigh_quotient(ring, &h, &x.data);
            let value = frame.store_one(ring, &value);
            frame.require_in_range("the Rayleigh quotient", std::slice::from_ref(&value))?;
            self.value = value;
            self.inner = frame.unit().store(ring, &x);
        });
        Ok(())
    }

    /// One step.
    pub fn step(&mut self) -> Result<()> {
        precompiled!(F, vector_step(self))
    }

    pub(crate) fn compute_step(&mut self) -> Result<()> {
        let frame = &self.frame;
        let next = in_frame!(F, frame, |ring| {
            let h = frame.load(ring, self.form.h());
            let x = frame.unit().load(ring, &self.inner);
            let next = match &self.shift {
                None => ring.multiply(h.view(), x.view()),
                Some(shift) => {
                    let step = inverse_step(ring, &h, &frame.load_one(ring, shift), x.data);
                    Mat::from_column(step.vector)
                }
            };
            // Only the direction matters, and at the scale of A it could overflow.
            frame.unit().store(ring, &next)
        });
        self.settle(next)
    }

    /// Steps until the residual cannot be told from zero, and says how many steps that took.
    ///
    /// # Errors
    /// [`ErrorKind::NoConvergence`] after `max_steps`.
    pub fn converge(&mut self, max_steps: usize) -> Result<usize> {
        let noise = self.frame.noise(self.inner.len()) - self.frame.exponent as f64;
        for steps in 0..=max_steps {
            if self.defect().iter().all(|x| x.size() <= noise) {
                return Ok(steps);
            }
            if steps < max_steps {
                self.step()?;
            }
        }
        ErrorKind::NoConvergence.refuse(format!(
            "no convergence in {max_steps} steps; two eigenvalues may tie in norm"
        ))
    }

    /// H·x − λ·x.
    fn defect(&self) -> DVector<F> {
        let shifted = minus_scalar(self.form.h(), &self.value);
        let product = times(&self.frame, &shifted, &self.inner);
        product.column(0).into_owned()
    }

    /// The vector x, of norm 1 or, over R and C, between 1 and √n.
    pub fn vector(&self) -> DVector<F> {
        let product = times(&self.frame.unit(), self.form.q(), &self.inner);
        product.column(0).into_owned()
    }

    /// The Rayleigh quotient λ of x.
    pub fn value(&self) -> &F {
        &self.value
    }

    /// ‖A·x − λ·x‖.
    pub fn residual(&self) -> Norm {
        vector_norm(&self.defect())
    }
}
