//! Iterations that a caller steps and watches.

use nalgebra::{DMatrix, DVector};

use super::inverse::{inverse_step, rayleigh_quotient};
use super::iteration::Iterate;
use crate::error::{ErrorKind, Result};
use crate::field::precompiled;
use crate::field::{FieldExt, FinitePrecisionField, Norm};
use crate::kernel::{Arithmetic, Carries, Frame, Mat, NEGLIGIBLE, Plain, in_frame};
use crate::linalg::{Hessenberg, minus_scalar, require_square, solve, times, vector_norm};

/// The frame of `a`, widened to hold `shift` too.
fn frame_with<F: FinitePrecisionField>(a: &DMatrix<F>, shift: &F) -> Result<Frame<F>> {
    let [frame, other] = Frame::pair(a.as_slice(), std::slice::from_ref(shift))?;
    Ok(Frame {
        exponent: if shift.is_nonzero() {
            frame.exponent.min(other.exponent)
        } else {
            frame.exponent
        },
        ..frame
    })
}

fn require_entries<F>(a: &DMatrix<F>) -> Result<()> {
    match require_square(a, "an iteration")? {
        0 => ErrorKind::Shape.refuse("an iteration needs a matrix that is not empty"),
        _ => Ok(()),
    }
}

/// QR iteration one step at a time: A·V = V·H holds throughout, with H in Hessenberg form.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, QrIteration, Valuation};
///
/// let q7 = Qp::new(7, 20)?;
/// let mut iteration = QrIteration::new(&DMatrix::from_row_slice(2, 2, &[1, 1, 7, 7]).map(|x| q7.integer(x)))?;
/// for _ in 0..5 {
///     let rayleigh = iteration.h()[(1, 1)].clone();
///     iteration.step(&rayleigh)?;
/// }
/// assert_eq!(iteration.h()[(1, 0)].valuation(), None);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct QrIteration<F: FinitePrecisionField> {
    h: DMatrix<F>,
    v: DMatrix<F>,
    eliminating: bool,
}

impl<F: FinitePrecisionField> QrIteration<F> {
    /// Starts from the Hessenberg form of `a`.
    pub fn new(a: &DMatrix<F>) -> Result<Self> {
        require_entries(a)?;
        let (v, h) = Hessenberg::new(a)?.unpack();
        Ok(Self {
            h,
            v,
            eliminating: false,
        })
    }

    /// Rutishauser's LR iteration, whose steps are Gauss transforms with row swaps. With a valuation
    /// those are isometries and nothing changes; over R and C they are not, and errors can grow.
    pub fn lr(a: &DMatrix<F>) -> Result<Self> {
        Ok(Self {
            eliminating: true,
            ..Self::new(a)?
        })
    }

    /// H − `shift` = Q·R, then H ← R·Q + `shift` and V ← V·Q.
    pub fn step(&mut self, shift: &F) -> Result<()> {
        precompiled!(F, qr_step(self, shift))
    }

    pub(crate) fn compute_step(&mut self, shift: &F) -> Result<()> {
        let frame = frame_with(&self.h, shift)?;
        if self.eliminating && !F::ULTRAMETRIC {
            self.step_in(&frame, &Plain::new(&frame.field).eliminating(), shift);
        } else {
            in_frame!(F, frame, |ring| self.step_in(&frame, ring, shift));
        }
        Ok(())
    }

    fn step_in<R: Carries<F>>(&mut self, frame: &Frame<F>, ring: &R, shift: &F) {
        let mut state = Iterate::new(
            frame.load(ring, &self.h),
            Some(frame.unit().load(ring, &self.v)),
        );
        state.step(ring, 0..self.h.nrows(), &frame.load_one(ring, shift));
        self.h = frame.store(ring, &state.h);
        self.v = state
            .v
            .map_or_else(|| self.v.clone(), |v| frame.unit().store(ring, &v));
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
/// let (a, start) = (DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 1.0, 2.0]), DVector::from_vec(vec![1.0, 0.0]));
/// let mut power = VectorIteration::power(&a, &start)?;
/// let mut inverse = VectorIteration::inverse(&a, &0.9, &start)?;
/// assert!(power.converge(100)? > inverse.converge(100)?);
/// assert!((power.value() - 3.0_f64).abs() < 1e-12 && (inverse.value() - 1.0_f64).abs() < 1e-12);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct VectorIteration<F: FinitePrecisionField> {
    frame: Frame<F>,
    form: Hessenberg<F>,
    shift: Option<F>,
    /// The vector, in the basis of the Hessenberg form.
    inner: DMatrix<F>,
    value: F,
}

impl<F: FinitePrecisionField> VectorIteration<F> {
    /// x ← A·x, which tends to the eigenvector whose eigenvalue has the largest norm, if only one has.
    pub fn power(a: &DMatrix<F>, start: &DVector<F>) -> Result<Self> {
        Self::new(a, None, start)
    }

    /// x ← (A − `shift`)⁻¹·x, which tends to the eigenvector whose eigenvalue is nearest the shift.
    pub fn inverse(a: &DMatrix<F>, shift: &F, start: &DVector<F>) -> Result<Self> {
        Self::new(a, Some(shift.clone()), start)
    }

    fn new(a: &DMatrix<F>, shift: Option<F>, start: &DVector<F>) -> Result<Self> {
        require_entries(a)?;
        let (frame, form) = (
            frame_with(a, shift.as_ref().unwrap_or(&F::zero()))?,
            Hessenberg::new(a)?,
        );
        let inner = solve(
            form.q(),
            &DMatrix::from_column_slice(start.len(), 1, start.as_slice()),
        )?
        .unpack();
        let mut this = Self {
            frame,
            form,
            shift,
            inner,
            value: F::zero(),
        };
        this.settle(this.inner.clone())?;
        Ok(this)
    }

    /// Takes `next`, scaled so that its largest entry is 1, as the vector.
    fn settle(&mut self, next: DMatrix<F>) -> Result<()> {
        precompiled!(F, settle_vector(self, next))
    }

    pub(crate) fn compute_settled(&mut self, next: DMatrix<F>) -> Result<()> {
        let (frame, own) = (&self.frame, Frame::of(next.as_slice())?);
        in_frame!(F, frame, |ring| {
            let mut x = own.load(ring, &next);
            let (place, size) = ring.largest(&x.data);
            if size == NEGLIGIBLE {
                return ErrorKind::Precision
                    .refuse("the vector cannot be told from zero; start from another");
            }
            ring.divide(&mut x.data, &own.load_one(ring, &next[place]));
            self.value = frame.store_one(
                ring,
                &rayleigh_quotient(ring, &frame.load(ring, self.form.h()), &x.data).0,
            );
            self.inner = frame.unit().store(ring, &x);
        });
        Ok(())
    }

    /// One step.
    pub fn step(&mut self) -> Result<()> {
        precompiled!(F, vector_step(self))
    }

    pub(crate) fn compute_step(&mut self) -> Result<()> {
        let (frame, h) = (&self.frame, self.form.h());
        let next = match &self.shift {
            None => times(frame, h, &self.inner),
            Some(shift) => in_frame!(F, frame, |ring| {
                let x = inverse_step(
                    ring,
                    &frame.load(ring, h),
                    &frame.load_one(ring, shift),
                    frame.unit().load(ring, &self.inner).data,
                )
                .0;
                frame.unit().store(ring, &Mat::from_column(x))
            }),
        };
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
            } else if steps < max_steps {
                self.step()?;
            }
        }
        ErrorKind::NoConvergence.refuse(format!(
            "no convergence in {max_steps} steps; two eigenvalues may tie in norm"
        ))
    }

    fn defect(&self) -> DVector<F> {
        times(
            &self.frame,
            &minus_scalar(self.form.h(), &self.value),
            &self.inner,
        )
        .column(0)
        .into_owned()
    }

    /// The vector x, of norm 1 or, over R and C, between 1 and √n.
    pub fn vector(&self) -> DVector<F> {
        times(&self.frame.unit(), self.form.q(), &self.inner)
            .column(0)
            .into_owned()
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
