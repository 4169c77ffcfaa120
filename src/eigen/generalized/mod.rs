//! The generalized eigenproblem A·v = λ·B·v.
//!
//! The pencil is equilibrated, and floats lose the infinite eigenvalues that ranks show. Then some member D of the pencil is
//! inverted, the best conditioned of a few. If that is B, the eigenvalues are those of B⁻¹·A. If it
//! is A − σ·B, those of D⁻¹·B are the μ = 1/(λ − σ), with μ = 0 for λ = ∞. With a valuation every
//! step is on balls, so the result is proven.

mod map;
mod pencil;

use std::fmt;

use nalgebra::DMatrix;

use self::map::Map;
pub(super) use self::map::UsualOrder;
use self::pencil::{Member, Pencil, Staircase};
use super::spectrum::{Eigen, Eigenpair, Eigenvalue};
use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, FinitePrecisionField, Geometry, precompiled};
use crate::kernel::Frame;
use crate::linalg::{
    AnyMatrix, AnyStorage, Scaling, dense, finer, flat_solution, is_even, multiply, require_square,
    with_balls_for_constants,
};
use crate::options::Options;
use crate::poly::RootValuation;

/// Gives the eigenvalues of a quotient of two members, whose floats have lost so many bits.
type Eigensolver<'a, F> = &'a dyn Fn(&DMatrix<F>, f64) -> Result<Eigen<F>>;

/// The eigenvalues in the field of A·v = λ·B·v, which are the roots of det(A − λ·B), with their
/// vectors. B may be singular, and some eigenvalues are then infinite.
///
/// With a valuation each ball holds for all A and B within the input's balls, and what the digits
/// cannot separate is a cluster. Over R and C the errors are estimates.
///
/// ```
/// use nalgebra::Matrix2;
/// use ostrowski::{Field, GeneralizedEigen, Qp, Valuation};
///
/// let q7 = Qp::new(7, 10)?;
/// let a = Matrix2::new(5, 2, 1, 1).map(|x| q7.integer(x));
/// let b = Matrix2::new(1, 0, 0, 0).map(|x| q7.integer(x));
/// let eigen = GeneralizedEigen::new(&a, &b)?;
/// assert!(eigen.eigenvalues()[0].value().agrees_with(&q7.integer(3)));
/// assert_eq!((eigen.pairs().len(), eigen.infinite(), eigen.outside_field()), (1, 1, 0));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GeneralizedEigen<F: FinitePrecisionField> {
    pub(crate) finite: Eigen<F>,
    pub(crate) infinite: usize,
}

impl<F: FinitePrecisionField> GeneralizedEigen<F> {
    /// With the default options.
    ///
    /// # Errors
    /// [`ErrorKind::Precision`] if the digits cannot tell det(A − λ·B) from zero for every λ.
    pub fn new(
        a: &AnyMatrix<F, impl AnyStorage<F>>,
        b: &AnyMatrix<F, impl AnyStorage<F>>,
    ) -> Result<Self> {
        Self::new_with(a, b, &Options::new())
    }

    /// By the [`Method`](crate::Method) of `options`, whose seed chooses the shifts.
    pub fn new_with(
        a: &AnyMatrix<F, impl AnyStorage<F>>,
        b: &AnyMatrix<F, impl AnyStorage<F>>,
        options: &Options,
    ) -> Result<Self> {
        Self::compute(&dense(a), &dense(b), options)
    }

    /// The same, by its earlier name.
    #[deprecated(since = "0.3.0", note = "use `new_with`")]
    pub fn with_options(
        a: &AnyMatrix<F, impl AnyStorage<F>>,
        b: &AnyMatrix<F, impl AnyStorage<F>>,
        options: &Options,
    ) -> Result<Self> {
        Self::new_with(a, b, options)
    }

    fn compute(a: &DMatrix<F>, b: &DMatrix<F>, options: &Options) -> Result<Self> {
        let n = require_square(a, "an eigenproblem")?;
        if b.shape() != (n, n) {
            let (rows, cols) = b.shape();
            return ErrorKind::Shape.refuse(format!("A is {n} by {n}, but B is {rows} by {cols}"));
        }
        if n == 0 {
            return Ok(Self::all_infinite(0));
        }
        let eigensolver = &|quotient: &DMatrix<F>, lost_bits| {
            precompiled!(F, eigen(quotient, Some(lost_bits), options))
        };
        if is_even(a) && is_even(b) {
            return Self::in_one_frame(a, b, eigensolver, options);
        }
        let [Frame { field, .. }, _] = &Frame::pair(a.as_slice(), b.as_slice())?;
        let [a, b] = &with_balls_for_constants([a, b], field);
        let after = |scaling: Scaling| -> Result<Self> {
            let [a, b] = &[a, b].map(|x| scaling.apply(x, field));
            let mut result = Self::in_one_frame(a, b, eigensolver, options)?;
            result.finite.unscale_vectors(&scaling.columns, field)?;
            Ok(result)
        };
        let mut best = after(Scaling::of_pencil(a, b));
        if const { F::ULTRAMETRIC } {
            // The balls of each hold, and no one scaling is the best for every pencil.
            for scaling in [Scaling::of(b), Scaling::none(b.shape())] {
                best = match (best, after(scaling)) {
                    (Ok(old), Ok(new)) => Ok(old.combined(new)),
                    (Ok(old), Err(error)) if error.kind() == ErrorKind::Precision => Ok(old),
                    (_, new) => new,
                };
            }
        }
        best
    }

    /// Of two answers with a valuation, the one that has more balls, with the finer of each that is
    /// simple in both.
    fn combined(self, other: Self) -> Self {
        let is_better = self.eigenvalues().len() >= other.eigenvalues().len();
        let (mut best, other) = if is_better {
            (self, other)
        } else {
            (other, self)
        };
        for x in &mut best.finite.eigenvalues {
            for y in other.eigenvalues() {
                let meet = !(x.value.clone() - y.value.clone()).is_nonzero();
                if meet && (x.multiplicity, y.multiplicity) == (1, 1) {
                    x.value = finer(x.value.clone(), y.value.clone());
                }
            }
        }
        best
    }

    /// For square matrices of one order, each at its flat precision.
    pub(crate) fn in_one_frame(
        a: &DMatrix<F>,
        b: &DMatrix<F>,
        eigensolver: Eigensolver<F>,
        options: &Options,
    ) -> Result<Self> {
        let n = a.nrows();
        let pencil = Pencil::new(a, b, 0)?;
        let Some(part) = F::Geometry::branch(Staircase(&pencil.a, &pencil.b))? else {
            return Self::by_inversion(&pencil, 0.0, eigensolver, options);
        };
        if part.a.is_empty() {
            return Ok(Self::all_infinite(n));
        }

        let finite = Pencil::new(&part.a, &part.b, pencil.exponent)?;
        let mut result = Self::by_inversion(&finite, part.lost_bits, eigensolver, options)?;
        result.infinite += n - part.a.nrows();
        for pair in &mut result.finite.pairs {
            pair.vector = multiply(&part.basis, &pair.vector)?.column(0).into_owned();
        }
        Ok(result)
    }

    pub(crate) fn all_infinite(order: usize) -> Self {
        Self {
            finite: Eigen::none(0),
            infinite: order,
        }
    }

    /// The eigenvalues of a `pencil` whose floats have already lost some bits.
    fn by_inversion(
        pencil: &Pencil<F>,
        lost_bits: f64,
        eigensolver: Eigensolver<F>,
        options: &Options,
    ) -> Result<Self> {
        let Pencil { a, b, frame, .. } = pencil;
        let member = Member::best(a, b, options)?;
        let other = if member.shift.is_some() { b } else { a };
        let quotient = flat_solution(&member.matrix, other, None)?.unpack();
        let eigen = eigensolver(&quotient, member.loss + lost_bits)?;

        let map = Map {
            field: &frame.field,
            shift: member.shift,
            exponent: pencil.exponent,
        };
        let finite = map.eigenvalues(&quotient, eigen)?;
        for eigenvalue in finite.eigenvalues() {
            frame.require_in_range("an eigenvalue", std::slice::from_ref(&eigenvalue.value))?;
        }
        let infinite = a.nrows() - finite.order;
        Ok(Self { finite, infinite })
    }

    /// The finite eigenvalues in the field, and the clusters.
    pub fn eigenvalues(&self) -> &[Eigenvalue<F>] {
        self.finite.eigenvalues()
    }

    /// Their pairs, as in [`Eigen::pairs`]: v has norm 1, and A·v = λ·B·v to as many significant
    /// digits as v has, or as nearly as rounding allows.
    pub fn pairs(&self) -> &[Eigenpair<F>] {
        self.finite.pairs()
    }

    /// How many eigenvalues, with multiplicity, the digits cannot tell from infinity. Their vectors
    /// are the [`Nullspace`](crate::Nullspace) of B.
    pub fn infinite(&self) -> usize {
        self.infinite
    }

    /// How many finite eigenvalues, with multiplicity, lie outside the field.
    pub fn outside_field(&self) -> usize {
        self.finite.outside_field()
    }

    /// The valuations of all finite eigenvalues, with multiplicities. Empty over R and C, and where
    /// the digits cannot show that the infinite ones are larger.
    pub fn valuations(&self) -> &[(RootValuation, usize)] {
        self.finite.valuations()
    }
}

/// The finite eigenvalues as a table, and the count of the others.
impl<F: FinitePrecisionField> fmt::Display for GeneralizedEigen<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.finite)?;
        if self.infinite > 0 {
            write!(
                f,
                "\n{} more at infinity, as far as the input tells",
                self.infinite
            )?;
        }
        Ok(())
    }
}
