//! What must not vanish at a solution: the divisors, and f − g for each `f != g`.
//!
//! By Rabinowitsch's trick, g ≠ 0 becomes the equation u·g = 1 in a new unknown u. The solutions
//! that remain keep their multiplicities, and those on g = 0 go, even if they are infinitely many.

use super::binding::Binding;
use super::cancellation::without_roots_of;
use super::equations::{Equation, ExactEquations, rational_value};
use super::expression::Expression;
use super::shadower::{Shadower, in_shadow};
use crate::error::{ErrorKind, Position, Result};
use crate::field::Rational;
use crate::kernel::Arithmetic;
use crate::limits;
use crate::modular::shadow::with_finite;
use crate::options::Options;
use crate::poly::{Monomial, Sparse};
use crate::random::Rng;

/// A polynomial in the names of a text that must not vanish.
#[derive(Clone, Debug)]
pub struct Condition {
    pub expression: Expression,
    pub position: Position,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Divisor,
    /// `f != g`.
    Stated,
}

/// The variables that an answer shows. Any that the solver added have no name, and come last.
pub fn named(variables: &[String]) -> &[String] {
    let count = variables.iter().position(String::is_empty);
    &variables[..count.unwrap_or(variables.len())]
}

impl ExactEquations {
    /// The user's unknowns. Those of the conditions follow them.
    pub fn shown_variables(&self) -> &[String] {
        named(&self.variables)
    }

    /// Adds the unknown u, which has no name, and the equation u·g = 1.
    pub fn impose(&mut self, condition: &Equation) -> Result<()> {
        if self.variables.len() >= limits::VARIABLES {
            let limit = limits::VARIABLES;
            let message = format!("there are more than {limit} unknowns and conditions");
            return Err(ErrorKind::Limit.because(message).at(condition.position));
        }
        self.variables.push(String::new());
        self.conditions += 1;
        for Equation { polynomial, .. } in &mut self.list {
            for (monomial, _) in &mut polynomial.0 {
                monomial.0.push(0);
            }
        }

        let count = self.variables.len();
        let mut terms = vec![(Monomial::one(count), Expression::number(-Rational::ONE))];
        for (monomial, coefficient) in self.widened(condition).polynomial.0 {
            terms.push((monomial.times_variable(count - 1), coefficient));
        }
        self.list.push(Equation {
            polynomial: Sparse(terms),
            position: condition.position,
        });
        Ok(())
    }

    /// For approximate equations, of which some member may meet any condition.
    pub fn impose_all(&mut self) -> Result<()> {
        for condition in self.nonzero.clone() {
            self.impose(&condition)?;
        }
        Ok(())
    }

    /// Imposes each condition that excludes a solution of what comes before it. Most exclude none.
    pub fn impose_where_needed(&mut self, options: &Options, rng: &mut Rng) -> Result<()> {
        let conditions = self.nonzero.clone();
        for (index, condition) in conditions.iter().enumerate() {
            options.report("conditions", index, Some(conditions.len()))?;
            let mut excluded = self.clone();
            excluded.list.push(self.widened(condition));
            let excludes_some = match excluded.reduce_to_shadow(None, options, rng) {
                Ok(shadow) => !shadow.basis()?.is_empty(),
                Err(error) if error.kind() == ErrorKind::PositiveDimension => true,
                Err(error) => return Err(error),
            };
            if excludes_some && !self.cancel(condition, rng)? {
                self.impose(condition)?;
            }
        }
        Ok(())
    }

    /// Divides one equation in one unknown by what it shares with a `condition`, if it can.
    fn cancel(&mut self, condition: &Equation, rng: &mut Rng) -> Result<bool> {
        let ([_], [Equation { polynomial, .. }]) = (&self.variables[..], &mut self.list[..]) else {
            return Ok(false);
        };
        let cancelled = without_roots_of(polynomial, &condition.polynomial, &self.binding, rng)?;
        Ok(cancelled.map(|rest| *polynomial = rest).is_some())
    }

    /// Whether a rational point is known to meet the conditions.
    pub fn admits(&self, point: &[Rational]) -> bool {
        self.nonzero.iter().all(|Equation { polynomial, .. }| {
            rational_value(polynomial, point).is_some_and(|value| !value.is_zero())
        })
    }

    /// A polynomial in the user's unknowns, as one in all.
    fn widened(&self, equation: &Equation) -> Equation {
        let mut widened = equation.clone();
        for (monomial, _) in &mut widened.polynomial.0 {
            monomial.0.resize(self.variables.len());
        }
        widened
    }

    /// [`require_no_conditions`], for those that were imposed.
    pub fn require_no_conditions(&self, what: &str) -> Result<()> {
        if self.conditions == 0 {
            return Ok(());
        }
        let first_unknown = self.shown_variables().len();
        let first = self.list.iter().position(|Equation { polynomial, .. }| {
            let mut terms = polynomial.0.iter();
            terms.any(|(monomial, _)| monomial.0[first_unknown] > 0)
        });
        require_no_conditions(&self.list[first.unwrap_or(0)..], what)
    }
}

/// Refuses the first condition, as `what` has no room for its unknown.
pub fn require_no_conditions(conditions: &[Equation], what: &str) -> Result<()> {
    let Some(first) = conditions.first() else {
        return Ok(());
    };
    let message = format!(
        "{what} cannot leave out the points that a denominator or `!=` excludes; \
         give polynomial equations only"
    );
    Err(ErrorKind::Shape.because(message).at(first.position))
}

/// Where the first divisor stands that has no unknown and is zero in the field.
pub fn zero_divisor(conditions: &[Condition], binding: &Binding) -> Option<Position> {
    let found = in_shadow(binding, &mut Rng::with_seed(0), |shadow, _| {
        with_finite!(shadow, |finite| {
            let shadower = Shadower::new(shadow, finite, binding);
            let mut divisors = conditions.iter().filter(|x| x.origin == Origin::Divisor);
            Ok(divisors.find(|divisor| {
                let value = shadower.value(&divisor.expression);
                value.is_some_and(|value| finite.ring.is_zero(&value))
            }))
        })
    });
    found.ok().map(|divisor| divisor.position)
}

/// Refuses a condition that depends on how a projective point is scaled.
pub fn require_homogeneous(conditions: &[Equation]) -> Result<()> {
    match conditions.iter().find(|g| !g.polynomial.is_homogeneous()) {
        Some(condition) => {
            let message = "this divisor or condition is not homogeneous, \
                           as those of a projective system must be";
            Err(ErrorKind::Shape.because(message).at(condition.position))
        }
        None => Ok(()),
    }
}
