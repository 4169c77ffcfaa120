//! The answer to a system.

use std::ops::Deref;

use crate::eigen::Status;
use crate::enclosure::ball::Ball;
use crate::field::{FinitePrecisionField, Norm, Rational};
use crate::input::Warning;
use crate::options::Route;

/// One solution in the field, or one cluster.
#[derive(Clone, Debug)]
pub struct Solution<F: FinitePrecisionField> {
    pub(crate) point: Vec<F>,
    pub(crate) multiplicity: usize,
    pub(crate) status: Status,
    pub(crate) certified: bool,
    pub(crate) condition: Option<Norm>,
    pub(crate) estimates: Option<Estimates>,
    pub(crate) balls: Option<Vec<Ball>>,
    pub(crate) rational: Option<Vec<Rational>>,
}

/// What floats can say of the accuracy of a point.
#[derive(Clone, Debug)]
pub struct Estimates {
    pub residual: Norm,
    /// Any past the coordinates of the point are those of unknowns that it has dropped.
    pub errors: Vec<Norm>,
    /// The same, for the accessor that lends them as `f64`.
    errors_as_floats: Vec<f64>,
}

impl Estimates {
    /// An error below the range of `f64` is not given as zero.
    pub fn new(residual: Norm, errors: &[Norm]) -> Self {
        let floats = errors
            .iter()
            .map(|error| error.to_f64().max(f64::MIN_POSITIVE));
        Self {
            residual,
            errors: errors.to_vec(),
            errors_as_floats: floats.collect(),
        }
    }
}

impl<F: FinitePrecisionField> Solution<F> {
    pub(crate) fn new(point: Vec<F>, multiplicity: usize, status: Status) -> Self {
        Self {
            point,
            multiplicity,
            status,
            certified: false,
            condition: None,
            estimates: None,
            balls: None,
            rational: None,
        }
    }

    /// A simple solution that has passed Hensel's lemma or Krawczyk's test.
    pub(crate) fn certified(point: Vec<F>, condition: Norm) -> Self {
        Self {
            certified: true,
            condition: Some(condition),
            ..Self::new(point, 1, Status::Simple)
        }
    }

    /// The same, with the `image` of each coordinate in another field.
    pub(crate) fn map<G: FinitePrecisionField>(self, image: impl Fn(&F) -> G) -> Solution<G> {
        Solution {
            point: self.point.iter().map(image).collect(),
            multiplicity: self.multiplicity,
            status: self.status,
            certified: self.certified,
            condition: self.condition,
            estimates: self.estimates,
            balls: self.balls,
            rational: self.rational,
        }
    }

    /// The coordinates, in the order of [`Solutions::variables`]. With a valuation each is a ball
    /// that is proven to hold the true one.
    pub fn point(&self) -> &[F] {
        &self.point
    }

    /// In R and C, a ball for each coordinate that is proven to hold it. The [`point`](Self::point)
    /// is then their midpoints, rounded. Exact input always has them, to the
    /// [`digits`](crate::Options::digits) that are asked for, and approximate input if the solution
    /// [is certified](Self::is_certified).
    pub fn balls(&self) -> Option<&[Ball]> {
        self.balls.as_deref()
    }

    /// The multiplicity, or the number of solutions in the cluster.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// Simple, multiple or a cluster.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether Hensel's lemma or Krawczyk's test was checked on the input equations, or on what
    /// remains of them once linear ones are substituted exactly.
    pub fn is_certified(&self) -> bool {
        self.certified
    }

    /// The relative change of the point for a relative change of the coefficients, if Newton's
    /// iteration ran: its logarithm is the digits lost. Where linear equations were substituted,
    /// only a solution of a square system in up to 100 unknowns has one.
    pub fn condition(&self) -> Option<Norm> {
        self.condition
    }

    /// Over R and C, the largest value of an equation over its largest term.
    pub fn residual(&self) -> Option<f64> {
        self.residual_norm().map(Norm::to_f64)
    }

    pub(crate) fn residual_norm(&self) -> Option<Norm> {
        Some(self.estimates.as_ref()?.residual)
    }

    /// Over R and C, the absolute error of each coordinate: a bound if there are
    /// [`balls`](Self::balls), and otherwise an estimate.
    pub fn errors(&self) -> Option<&[f64]> {
        Some(&self.estimates.as_ref()?.errors_as_floats[..self.point.len()])
    }

    /// The same at any magnitude, for floats whose errors are out of the range of an `f64`.
    pub fn error_norms(&self) -> Option<&[Norm]> {
        Some(&self.estimates.as_ref()?.errors[..self.point.len()])
    }

    /// The point as rational numbers, if its digits suggest some and they solve the equations
    /// exactly. They are sought for exact input over Q_p and, unless it is projective, R and C.
    pub fn rational(&self) -> Option<&[Rational]> {
        self.rational.as_deref()
    }
}

/// The solutions in the field, and a count of the others. It derefs to a slice and prints as a
/// table.
///
/// ```
/// use ostrowski::{Qp, Status, System};
///
/// let solutions = "(2*x - 1)^2*(x^2 - 3)".parse::<System>()?.solve(&Qp::new(7, 20)?)?;
/// assert_eq!((solutions.degree(), solutions.len(), solutions.outside_field()), (4, 1, 2));
/// assert_eq!((solutions[0].status(), solutions[0].multiplicity()), (Status::Multiple, 2));
/// assert_eq!(solutions[0].rational().unwrap()[0].to_string(), "1/2");
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solutions<F: FinitePrecisionField> {
    pub(crate) field: F::Context,
    pub(crate) variables: Vec<String>,
    pub(crate) degree: usize,
    pub(crate) solutions: Vec<Solution<F>>,
    pub(crate) assumes_ranks: bool,
    pub(crate) route: Route,
    pub(crate) undetermined: usize,
    pub(crate) excluded: usize,
    pub(crate) dimension: Option<usize>,
    pub(crate) is_complete: bool,
    pub(crate) warnings: Vec<Warning>,
}

impl<F: FinitePrecisionField> Solutions<F> {
    /// Of `degree` solutions that are all there are, and so far lie outside the field.
    pub(crate) fn new(
        field: &F::Context,
        variables: &[String],
        degree: usize,
        route: Route,
    ) -> Self {
        Self {
            field: field.clone(),
            variables: variables.to_vec(),
            degree,
            solutions: Vec::new(),
            assumes_ranks: false,
            route,
            undetermined: 0,
            excluded: 0,
            dimension: (degree > 0).then_some(0),
            is_complete: true,
            warnings: Vec::new(),
        }
    }

    /// With multiplicity.
    pub(crate) fn count_listed(&self) -> usize {
        self.solutions.iter().map(Solution::multiplicity).sum()
    }

    pub(crate) fn count_certified(&self) -> usize {
        self.solutions.iter().filter(|x| x.certified).count()
    }

    /// Whether each is certified, or else proven to lie outside the field.
    pub(crate) fn are_determined(&self) -> bool {
        self.undetermined == 0 && self.count_certified() == self.solutions.len()
    }

    /// The names of the coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The number of solutions over the algebraic closure, with multiplicity. Unless it
    /// [is complete](Self::is_complete), it is that of the system as it is written, its centre.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// How many of those lie outside the field.
    pub fn outside_field(&self) -> usize {
        self.degree - self.count_listed() - self.undetermined - self.excluded
    }

    /// How many of those lie in R, and fail an inequality.
    pub fn excluded(&self) -> usize {
        self.excluded
    }

    /// That of the whole set over the algebraic closure, or `None` if it is empty. It is positive only
    /// where the [`isolated`](crate::System::isolated) solutions were asked for.
    pub fn dimension(&self) -> Option<usize> {
        self.dimension
    }

    /// How many of those approximate input leaves open: they are not listed, nor proven to lie
    /// outside the field.
    pub fn undetermined(&self) -> usize {
        self.undetermined
    }

    /// Whether it is proven that no member of the input's balls has more solutions than are counted.
    /// For exact input it always is.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// What is doubtful about this answer.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether what could not be told from zero was taken to be zero, as it must be with more
    /// approximate equations than unknowns. The answer then holds for the inputs of those ranks.
    pub fn assumes_ranks(&self) -> bool {
        self.assumes_ranks
    }

    /// The route that gave the answer.
    pub fn route(&self) -> Route {
        self.route
    }
}

impl<F: FinitePrecisionField> Deref for Solutions<F> {
    type Target = [Solution<F>];

    fn deref(&self) -> &[Solution<F>] {
        &self.solutions
    }
}

impl<F: FinitePrecisionField> IntoIterator for Solutions<F> {
    type Item = Solution<F>;
    type IntoIter = std::vec::IntoIter<Solution<F>>;

    fn into_iter(self) -> Self::IntoIter {
        self.solutions.into_iter()
    }
}

impl<'a, F: FinitePrecisionField> IntoIterator for &'a Solutions<F> {
    type Item = &'a Solution<F>;
    type IntoIter = std::slice::Iter<'a, Solution<F>>;

    fn into_iter(self) -> Self::IntoIter {
        self.solutions.iter()
    }
}
