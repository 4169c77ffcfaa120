//! The changes that were made to the input, and the way back from a solution of what remained.

use std::rc::Rc;

use super::linear::Substitution;
use crate::error::Result;
use crate::field::{FieldExt, FinitePrecisionField, Rational, Valuation};
use crate::input::{ExactEquations, Expression, Space, named};
use crate::lists::Listed;
use crate::poly::{Monomial, Polynomials, Ring, Sparse};
use crate::request::{Attempt, Need, too_few_digits};
use crate::solver::newton::Equations;
use crate::solver::solutions::Solution;

/// A condition number inverts the Jacobian of the input at each solution. With more unknowns than
/// these that would cost more than all the rest.
const MOST_UNKNOWNS_FOR_A_CONDITION: usize = 100;

/// One change to a system.
#[derive(Clone)]
pub enum Reduction<S> {
    /// Homogeneous equations got a chart, so a point counts only up to a factor.
    Projective,
    /// Linear equations were solved, which gave these values of the unknowns.
    Substitution(S),
    /// The unknowns past the first so many stand for conditions.
    Conditions(usize),
    /// One more unknown made the equations homogeneous, and they got a chart.
    Homogenization,
}

/// All the changes, in the order that they were made.
#[derive(Clone)]
pub struct Reductions {
    /// The unknowns of the input.
    pub variables: Vec<String>,
    /// That of the components that were left out to isolate the solutions, or else 0.
    pub dimension: usize,
    pub(super) stack: Vec<Reduction<Rc<Substitution>>>,
}

/// The same, with the values of a substitution in the ring `R`.
pub struct WayBack<R>(Vec<Reduction<Polynomials<R>>>);

/// What the way back needs of a point.
pub trait Point {
    type Coordinate: Ring;

    fn coordinates(&mut self) -> &mut Vec<Self::Coordinate>;

    /// The place of the first coordinate of largest norm, if that can be told.
    fn first_of_largest_norm(&self) -> Option<usize>;

    /// Divides by the coordinate at a `place`. `None` if that may be zero.
    fn divide_by(&mut self, place: usize) -> Option<()>;
}

impl<R: Ring> WayBack<R> {
    /// Gives a point the coordinates that were asked for.
    pub fn restore(&self, point: &mut impl Point<Coordinate = R>) -> Attempt<()> {
        for reduction in self.0.iter().rev() {
            match reduction {
                Reduction::Homogenization => {
                    let last = point.coordinates().len() - 1;
                    if point.divide_by(last).is_none() {
                        return too_few_digits(None);
                    }
                    point.coordinates().pop();
                }
                Reduction::Conditions(shown) => point.coordinates().truncate(*shown),
                Reduction::Substitution(values) => {
                    *point.coordinates() = values.values(point.coordinates());
                }
                Reduction::Projective => {
                    let first = point.first_of_largest_norm();
                    let Some(first) = first.filter(|&first| point.divide_by(first).is_some())
                    else {
                        return Need::Digits.request(NO_LARGEST_COORDINATE);
                    };
                    point.coordinates()[first] = R::one();
                }
            }
        }
        Ok(())
    }
}

pub const NO_LARGEST_COORDINATE: &str =
    "the largest coordinate of a projective point cannot be told; give more digits";

impl Reductions {
    /// For input in these `variables`, of which any without a name stand for conditions.
    /// That of the whole set, beside so many isolated solutions. `None` if it is empty.
    pub fn dimension_with(&self, degree: usize) -> Option<usize> {
        (self.dimension + degree > 0).then_some(self.dimension)
    }

    pub fn new(variables: &[String], space: Space) -> Self {
        let shown = named(variables);
        let mut stack = Vec::new();
        if space == Space::Projective {
            stack.push(Reduction::Projective);
        }
        if shown.len() < variables.len() {
            stack.push(Reduction::Conditions(shown.len()));
        }
        Self {
            variables: shown.to_vec(),
            dimension: 0,
            stack,
        }
    }

    /// Where the solutions that were asked for lie.
    pub fn space(&self) -> Space {
        match self.stack.first() {
            Some(Reduction::Projective) => Space::Projective,
            _ => Space::Affine,
        }
    }

    /// Whether the last equation is a chart.
    pub fn has_chart(&self) -> bool {
        let mut stack = self.stack.iter();
        stack.any(|each| matches!(each, Reduction::Projective | Reduction::Homogenization))
    }

    /// Whether the way back does more than drop coordinates.
    pub fn changes_coordinates(&self) -> bool {
        self.has_chart() || self.substitution().is_some()
    }

    pub fn substitution(&self) -> Option<&Substitution> {
        self.stack.iter().find_map(|reduction| match reduction {
            Reduction::Substitution(substitution) => Some(&**substitution),
            _ => None,
        })
    }

    /// Over Q, each unknown of the input as a linear polynomial in those that remained. A projective
    /// point is not scaled.
    pub fn linear_forms(&self) -> Vec<Sparse<Rational>> {
        let Some(Substitution { values, .. }) = self.substitution() else {
            let one = Monomial::one(self.variables.len());
            let unknown = |k| Sparse(vec![(one.times_variable(k), Rational::ONE)]);
            return (0..self.variables.len()).map(unknown).listed();
        };
        let rational = |c: &Expression| c.as_rational().expect("over Q each is a fraction");
        values.polynomials().map(|f| f.map(rational)).listed()
    }

    /// The way back for points of the ring in which exact polynomials are so `evaluated`.
    pub fn way_back<R: Ring>(
        &self,
        evaluated: impl Fn(&ExactEquations) -> Result<Vec<Sparse<R>>>,
    ) -> Result<WayBack<R>> {
        let mut steps = Vec::new();
        for reduction in &self.stack {
            steps.push(match reduction {
                Reduction::Projective => Reduction::Projective,
                Reduction::Substitution(substitution) => {
                    let kept = substitution.values.variables.len();
                    let values = evaluated(&substitution.values)?;
                    Reduction::Substitution(Polynomials::new(kept, &values, R::clone))
                }
                Reduction::Conditions(shown) => Reduction::Conditions(*shown),
                Reduction::Homogenization => Reduction::Homogenization,
            });
        }
        Ok(WayBack(steps))
    }

    /// The whole way back for `solutions` in a `field` with a valuation, where exact polynomials are
    /// so `evaluated`, to so many `digits`.
    pub fn restore<F: Valuation>(
        &self,
        solutions: &mut [Solution<F>],
        field: &F::Context,
        digits: i64,
        evaluated: impl Fn(&ExactEquations) -> Result<Vec<Sparse<F>>>,
    ) -> Attempt<()> {
        let way_back = self.way_back(&evaluated)?;
        for solution in solutions.iter_mut() {
            way_back.restore(&mut solution.point)?;
        }
        self.restate_conditions(solutions, field, digits, evaluated);
        Ok(())
    }

    /// After a substitution, gives restored `solutions` the condition numbers of the input in place
    /// of those of what remained. It is `evaluated` in their `field`, to so many `digits`.
    pub fn restate_conditions<F: FinitePrecisionField>(
        &self,
        solutions: &mut [Solution<F>],
        field: &F::Context,
        digits: i64,
        evaluated: impl Fn(&ExactEquations) -> Result<Vec<Sparse<F>>>,
    ) {
        let Some(Substitution { input, .. }) = self.substitution() else {
            return;
        };
        let unknowns = input.variables.len();
        let is_defined = unknowns <= MOST_UNKNOWNS_FOR_A_CONDITION && unknowns == input.list.len();
        let polynomials = is_defined.then(|| evaluated(input).ok()).flatten();
        let equations = polynomials.map(|list| Equations::new(field, unknowns, &list, F::clone));
        for solution in solutions {
            if let (Some(_), Some(equations)) = (solution.condition.take(), &equations) {
                let lift = solution.point.iter().map(|x| x.clone().at(field, digits));
                let iterate = equations.step_from(lift.listed(), digits);
                solution.condition = iterate.map(|iterate| iterate.condition());
            }
        }
    }
}

impl<F: Valuation> Point for Vec<F> {
    type Coordinate = F;

    fn coordinates(&mut self) -> &mut Vec<F> {
        self
    }

    /// It must be the same for every member of the balls.
    fn first_of_largest_norm(&self) -> Option<usize> {
        let least = self.iter().filter_map(F::valuation_bound).min()?;
        self.iter().position(|x| x.valuation_bound() == Some(least))
    }

    fn divide_by(&mut self, place: usize) -> Option<()> {
        let scale = Some(self[place].clone()).filter(F::is_nonzero)?;
        for x in self {
            *x = x.clone() / scale.clone();
        }
        Some(())
    }
}
