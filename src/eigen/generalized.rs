//! The generalized eigenproblem A·v = λ·B·v.
//!
//! Floats first lose the infinite eigenvalues that ranks show. Then some member D of the pencil is
//! inverted, the best conditioned of a few. If that is B, the eigenvalues are those of B⁻¹·A. If it
//! is A − σ·B, those of D⁻¹·B are the μ = 1/(λ − σ), with μ = 0 for λ = ∞. With a valuation every
//! step is on balls, so the result is proven.

use std::cmp::Ordering;
use std::fmt;

use nalgebra::DMatrix;

use super::archimedean::{FinitePart, finite_part};
use super::spectrum::{Eigen, Eigenpair, Eigenvalue};
use crate::error::{ErrorKind, Result};
use crate::field::{
    ArchimedeanField, Branches, FieldExt, FinitePrecisionField, Geometry, Norm, ResidueField,
    precompiled,
};
use crate::kernel::Frame;
use crate::linalg::{AnyMatrix, AnyStorage, dense, multiply, pivots, require_square, solve};
use crate::lists::Arrange;
use crate::numbers::random::Random;
use crate::options::Options;

/// How many shifts σ are tried. A random one is nearly always about as good as any.
const SHIFTS: usize = 5;

/// The digits of a random shift. More would hardly keep it further from the eigenvalues.
const RANDOM_DIGITS: i64 = 12;

/// In floats, a member whose pivots spread over no more bits than this is not worth bettering.
const FEW_BITS: f64 = 6.0;

/// An error is an estimate, so μ counts as apart from 0 only at this many times its error.
const SAFETY_FACTOR: f64 = 2.0;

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
    finite: Eigen<F>,
    infinite: usize,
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
        let pencil = Pencil::new(a, b, 0)?;
        let Some(part) = F::Geometry::branch(Staircase(&pencil.a, &pencil.b))? else {
            return Self::by_inversion(&pencil, 0.0, options);
        };
        if part.a.is_empty() {
            return Ok(Self::all_infinite(n));
        }

        let finite = Pencil::new(&part.a, &part.b, pencil.exponent)?;
        let mut result = Self::by_inversion(&finite, part.lost_bits, options)?;
        result.infinite += n - part.a.nrows();
        for pair in &mut result.finite.pairs {
            pair.vector = multiply(&part.basis, &pair.vector)?.column(0).into_owned();
        }
        Ok(result)
    }

    fn all_infinite(order: usize) -> Self {
        Self {
            finite: Eigen::none(0),
            infinite: order,
        }
    }

    /// The eigenvalues of a `pencil` whose floats have already lost some bits.
    fn by_inversion(pencil: &Pencil<F>, lost_bits: f64, options: &Options) -> Result<Self> {
        let Pencil { a, b, frame, .. } = pencil;
        let member = Member::best(a, b, options)?;
        let other = if member.shift.is_some() { b } else { a };
        let quotient = solve(&member.matrix, other)?.unpack();
        let eigen = precompiled!(F, eigen(&quotient, member.loss + lost_bits, options))?;

        let map = Map {
            field: &frame.field,
            shift: member.shift,
            exponent: pencil.exponent,
        };
        let result = map.eigenvalues(eigen);
        for eigenvalue in result.eigenvalues() {
            frame.require_in_range("an eigenvalue", std::slice::from_ref(&eigenvalue.value))?;
        }
        Ok(result)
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
}

/// The finite eigenvalues as a table, and the count of the others.
impl<F: FinitePrecisionField> fmt::Display for GeneralizedEigen<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.finite)?;
        if self.infinite > 0 {
            write!(f, "\n{} more cannot be told from infinity.", self.infinite)?;
        }
        Ok(())
    }
}

/// A·π^`exponent` and B. With A and B of norm 1, a shift of norm 1 lets neither drown the other.
struct Pencil<F: FinitePrecisionField> {
    a: DMatrix<F>,
    b: DMatrix<F>,
    exponent: i64,
    /// That of A before it was scaled.
    frame: Frame<F>,
}

impl<F: FinitePrecisionField> Pencil<F> {
    fn new(a: &DMatrix<F>, b: &DMatrix<F>, exponent: i64) -> Result<Self> {
        let [left, right] = Frame::pair(a.as_slice(), b.as_slice())?;
        Ok(Self {
            a: normalized(a, &left),
            b: normalized(b, &right),
            exponent: exponent + left.exponent - right.exponent,
            frame: left,
        })
    }
}

/// The matrix that `frame` holds, scaled to norm 1.
fn normalized<F: FinitePrecisionField>(a: &DMatrix<F>, frame: &Frame<F>) -> DMatrix<F> {
    let field = &frame.field;
    a.map(|x| x.at(field, frame.precision).scaled(field, -frame.exponent))
}

/// The pencil without the infinite eigenvalues that ranks show.
struct Staircase<'a, F>(&'a DMatrix<F>, &'a DMatrix<F>);

impl<F: FinitePrecisionField> Branches<F> for Staircase<'_, F> {
    type Output = Result<Option<FinitePart<F>>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        finite_part(self.0, self.1)
    }

    /// The balls are to hold for every member of the input, and most of those have B invertible.
    fn ultrametric(self) -> Self::Output {
        Ok(None)
    }
}

/// An invertible member of the pencil.
struct Member<F> {
    /// The σ of A − σ·B; `None` for B.
    shift: Option<F>,
    matrix: DMatrix<F>,
    /// The size of its inverse: the digits or bits that dividing by it loses.
    loss: f64,
}

impl<F: FinitePrecisionField> Member<F> {
    /// For A and B of norm 1.
    fn best(a: &DMatrix<F>, b: &DMatrix<F>, options: &Options) -> Result<Self> {
        let [left, right] = Frame::pair(a.as_slice(), b.as_slice())?;
        let digits = left.precision.max(right.precision);
        let shifts = F::Geometry::field_at(&left.field, digits.min(RANDOM_DIGITS));
        let good_enough = F::Geometry::tolerated_loss(FEW_BITS);
        let mut random = Random::new(options.seed);

        let mut best = Self::new(None, b.clone())?;
        for tried in 0..SHIFTS {
            if best.loss <= good_enough {
                break;
            }
            options.report("shifts", tried, Some(SHIFTS))?;
            let shift = random.element(&shifts).at(&left.field, 2 * digits);
            let matrix = a.zip_map(b, |x, y| x - shift.clone() * y);
            let member = Self::new(Some(shift), matrix)?;
            if member.loss < best.loss {
                best = member;
            }
        }
        if best.loss == f64::INFINITY {
            return ErrorKind::Precision.refuse(
                "the digits cannot tell the pencil from a singular one, where det(A − λ·B) = 0 \
                 for every λ; give more digits, or take out the part that A and B both annihilate",
            );
        }
        Ok(best)
    }

    fn new(shift: Option<F>, matrix: DMatrix<F>) -> Result<Self> {
        let n = matrix.nrows();
        let frame = Frame::of(matrix.as_slice())?;
        let (pivots, rank) = pivots(&frame, &matrix);
        // A − σ·B may have cancelled, and then has the noise of its terms.
        let is_invertible = rank == n && pivots[n - 1].size() > frame.noise(n);
        let loss = if is_invertible {
            (-pivots[n - 1].size()).max(0.0)
        } else {
            f64::INFINITY
        };
        Ok(Self {
            shift,
            matrix,
            loss,
        })
    }
}

/// μ ↦ λ = (σ + 1/μ)·π^`exponent`, or μ·π^`exponent` if there is no shift.
struct Map<'a, F: FinitePrecisionField> {
    field: &'a F::Context,
    shift: Option<F>,
    exponent: i64,
}

impl<F: FinitePrecisionField> Map<'_, F> {
    fn eigenvalues(&self, eigen: Eigen<F>) -> GeneralizedEigen<F> {
        let mut infinite = 0;
        let mut images = Vec::new();
        for (index, mu) in eigen.eigenvalues.into_iter().enumerate() {
            let error = mu.error.unwrap_or(Norm::ZERO);
            if self.shift.is_some() && mu.value.norm() <= Norm::new(SAFETY_FACTOR) * error {
                infinite += mu.multiplicity;
                continue;
            }
            let lambda = Eigenvalue {
                value: self.value(&mu.value),
                error: mu.error.map(|error| self.error(&mu.value, error)),
                ..mu
            };
            images.push((index, lambda));
        }
        images.arrange_by(|(_, a), (_, b)| F::Geometry::branch(UsualOrder(&a.value, &b.value)));

        let mut finite = Eigen::none(eigen.order - infinite);
        for (owner, (index, lambda)) in images.into_iter().enumerate() {
            finite.eigenvalues.push(lambda);
            for pair in eigen.pairs.iter().filter(|pair| pair.owner == index) {
                // The pair holds to the digits of the quotient, which those of μ show.
                let digits = pair.value.digits().unwrap_or(0).max(1);
                let known = |x: F| x.digits().map_or(digits, |own| own.min(digits));
                finite.pairs.push(Eigenpair {
                    value: self.value(&pair.value),
                    vector: pair.vector.map(|x| x.clone().at(self.field, known(x))),
                    owner,
                });
            }
        }
        GeneralizedEigen { finite, infinite }
    }

    fn value(&self, mu: &F) -> F {
        let lambda = match &self.shift {
            Some(shift) => shift.clone() + F::one() / mu.clone(),
            None => mu.clone(),
        };
        lambda.scaled(self.field, self.exponent)
    }

    /// The error of λ in floats, where that of μ is at most half of it.
    fn error(&self, mu: &F, error: Norm) -> Norm {
        let unscaled = match self.shift {
            Some(_) => Norm::new(SAFETY_FACTOR) * error / mu.norm().powi(2),
            None => error,
        };
        unscaled.times_two_to(-self.exponent)
    }
}

/// The order in which [`Eigen`] lists two eigenvalues.
pub struct UsualOrder<'a, F>(pub &'a F, pub &'a F);

impl<F: FinitePrecisionField> Branches<F> for UsualOrder<'_, F> {
    type Output = Ordering;

    fn archimedean(self) -> Ordering
    where
        F: ArchimedeanField,
    {
        let [a, b] = [self.0, self.1].map(F::parts);
        let order = (a.re, a.im).partial_cmp(&(b.re, b.im));
        order.unwrap_or(Ordering::Equal)
    }

    fn ultrametric(self) -> Ordering
    where
        F: ResidueField,
    {
        let Self(a, b) = self;
        let by_valuation = a.valuation_bound().cmp(&b.valuation_bound());
        by_valuation.then_with(|| a.to_string().cmp(&b.to_string()))
    }
}
