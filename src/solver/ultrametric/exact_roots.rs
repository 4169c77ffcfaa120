//! Components and candidates from the exact route: the roots in the field of each polynomial of a
//! parametrization, and the coordinates there.

use super::candidates::Candidate;
use super::components::inseparable;
use crate::field::{Field, Rational, ResidueField};
use crate::options::Options;
use crate::parametrization::{Component, Coordinate, Parametrization};
use crate::poly::horner;
use crate::poly::{Expansions, isolate};
use crate::request::Attempt;
use crate::roots::IntegerPolynomial;

/// A real parametrization over a field of characteristic 0, at a working precision.
pub struct ExactRoots<'a, F: ResidueField> {
    pub parametrization: &'a Parametrization,
    pub field: &'a F::Context,
    pub digits: i64,
}

impl<F: ResidueField> ExactRoots<'_, F> {
    /// One for each solution in the field, as proven balls.
    pub fn candidates(&self, options: &Options) -> Attempt<Vec<Candidate<F>>> {
        let components = &self.parametrization.components;
        let mut candidates = Vec::new();
        for (index, component) in components.iter().enumerate() {
            options.report("roots of a polynomial", index, Some(components.len()))?;
            for point in self.points(component)? {
                candidates.push(Candidate {
                    component: index,
                    point,
                });
            }
        }
        Ok(candidates)
    }

    fn points(&self, component: &Component) -> Attempt<Vec<Vec<F>>> {
        let w = self.balls(&component.polynomial);
        let degree = component.degree();
        if w[degree].valuation().is_none() {
            return Err(inseparable());
        }
        let mut expansions = Expansions::new(self.field, &w);
        let mut expand = |centre: &F, count| expansions.around(centre, count);
        let (discs, _) = isolate(self.field, degree, self.digits, &mut expand);
        if discs.iter().any(|disc| disc.multiplicity > 1) {
            return Err(inseparable());
        }
        if discs.is_empty() {
            return Ok(Vec::new());
        }

        let derivative = self.balls(&component.polynomial.derivative());
        let mut slopes = Vec::new();
        for disc in &discs {
            let slope = horner(&derivative, &disc.ball);
            if slope.valuation().is_none() {
                return Err(inseparable());
            }
            slopes.push(slope);
        }
        let zero = F::zero().with_precision(self.field, self.digits);
        let mut points = vec![Vec::new(); discs.len()];
        for coordinate in &component.coordinates {
            let numerator = match coordinate {
                Coordinate::Fraction(numerator) => self.balls(numerator),
                Coordinate::Zero | Coordinate::Parameter => Vec::new(),
            };
            for (k, disc) in discs.iter().enumerate() {
                points[k].push(match coordinate {
                    Coordinate::Zero => zero.clone(),
                    Coordinate::Parameter => disc.ball.clone(),
                    Coordinate::Fraction(_) => horner(&numerator, &disc.ball) / slopes[k].clone(),
                });
            }
        }
        Ok(points)
    }

    pub fn balls(&self, polynomial: &IntegerPolynomial) -> Vec<F> {
        let field = F::field_with_precision(self.field, self.digits);
        let mut balls = Vec::new();
        for c in &polynomial.re {
            let ball = field.rational(&Rational::from(c.clone()));
            balls.push(ball.expect("a field with a valuation has every integer"));
        }
        balls
    }
}
