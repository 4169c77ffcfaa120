//! A matrix that is factored once, and then solves for any right-hand side.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, OnceLock};

use nalgebra::DMatrix;

use crate::error::Result;
use crate::field::FinitePrecisionField;
use crate::kernel::Frame;

/// The solution for one member of the input, before its precision is known.
pub struct Substitution<F> {
    pub x: DMatrix<F>,
    pub rank: usize,
    /// The valuation of the last pivot, in the frame of A.
    pub loss: i64,
    /// The size of A·X − B, in the frame of B.
    pub residual: f64,
}

/// A matrix A in a form that solves in O(n²) steps for each column.
pub trait Factored<F: FinitePrecisionField>: Send + Sync {
    /// Solves A·X = B, where B is held in the frame `right`.
    fn substitute(&self, right: &Frame<F>, b: &DMatrix<F>) -> Substitution<F>;
}

/// `left`·A·`right` = `middle`, where the outer two are isometries or scale the columns.
pub struct Solver<F: FinitePrecisionField> {
    pub left: DMatrix<F>,
    pub middle: Box<dyn Factored<F>>,
    /// That of the middle factor.
    pub frame: Frame<F>,
    pub right: Option<DMatrix<F>>,
    pub greatest_rank: usize,
}

/// The solver of a decomposition, which is made when it is first needed. It is written once, so a
/// panic cannot leave it half made.
#[derive(Clone)]
pub struct LazySolver<F: FinitePrecisionField>(Arc<AssertUnwindSafe<OnceLock<Result<Solver<F>>>>>);

impl<F: FinitePrecisionField> LazySolver<F> {
    pub fn get(&self, make: impl FnOnce() -> Result<Solver<F>>) -> Result<&Solver<F>> {
        // Made outside the lock: its products run on rayon, whose threads may be waiting for it.
        if self.0.get().is_none() {
            let _ = self.0.set(make());
        }
        self.0.wait().as_ref().map_err(Clone::clone)
    }
}

impl<F: FinitePrecisionField> Default for LazySolver<F> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<F: FinitePrecisionField> fmt::Debug for LazySolver<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
