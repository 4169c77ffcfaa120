//! Exact equations, with their names sorted into the variables and the constants of one field.

use super::binding::Binding;
use super::evaluate::Evaluator;
use super::expression::{Expression, bits};
use super::shadower::{Shadower, in_shadow};
use crate::error::{Position, Result};
use crate::field::{FinitePrecisionField, Rational};
use crate::lists::Arrange;
use crate::modular::shadow::{Shadow, Verdict, system_shadow, test_dimension, with_finite};
use crate::options::Options;
use crate::poly::{FiniteField, Monomial, Sparse};
use crate::quotient::f4::LazySums;
use crate::quotient::{MonomialOrder, Order, afford_normal_form};
use crate::random::Rng;

/// A rational point is substituted only if the powers of its coordinates have no more bits.
const MOST_BITS_TO_SUBSTITUTE: usize = 1 << 14;

#[derive(Clone, Debug)]
pub struct Equation {
    pub polynomial: Sparse<Expression>,
    /// Where it was written.
    pub position: Position,
}

impl Equation {
    /// About the bytes of a term with a short coefficient.
    pub fn bytes_of_a_term(variables: usize) -> f64 {
        Monomial::bytes(variables) + size_of::<Expression>() as f64
    }
}

#[derive(Clone, Debug)]
pub struct ExactEquations {
    pub variables: Vec<String>,
    /// How many of the last variables, and of the last equations before any chart, stand for
    /// conditions. Those variables have no name, and no answer shows them.
    pub conditions: usize,
    /// All that must not vanish, in the named variables, even where that excludes nothing.
    pub nonzero: Vec<Equation>,
    pub binding: Binding,
    pub list: Vec<Equation>,
}

impl ExactEquations {
    pub fn polynomials(&self) -> impl Iterator<Item = &Sparse<Expression>> {
        self.list.iter().map(|equation| &equation.polynomial)
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &Expression> {
        self.polynomials().flat_map(Sparse::coefficients)
    }

    /// The equations with `digits` digits. Floats have their own.
    pub fn evaluate<F: FinitePrecisionField>(
        &self,
        field: &F::Context,
        digits: i64,
    ) -> Result<Vec<Sparse<F>>> {
        let evaluator = Evaluator::new(field, &self.binding, digits);
        let mut values = Vec::new();
        for equation in &self.list {
            let value = equation.polynomial.try_map(|c| evaluator.value(c));
            values.push(value.map_err(|error| error.at(equation.position))?);
        }
        Ok(values)
    }

    /// Refuses if so many `copies` of the equations would not fit in memory. Each term may come to
    /// hold an exponent for every variable, so long equations in many are large.
    pub fn afford(&self, copies: f64, options: &Options) -> Result<()> {
        let terms: usize = self.polynomials().map(|f| f.0.len()).sum();
        let variables = self.variables.len();
        let bytes = copies * terms as f64 * Equation::bytes_of_a_term(variables);
        options.afford(bytes, || format!("{terms} terms in {variables} unknowns"))
    }

    /// Drops the terms whose coefficients are rationals that are zero in the field.
    pub fn drop_rational_zeros(&mut self) {
        let field = &self.binding.field;
        for Equation { polynomial, .. } in &mut self.list {
            polynomial.0.retain(|(_, c)| !field.is_rational_zero(c));
        }
    }

    /// The order of [`Order::triangular`], if no coefficient hides a zero.
    pub fn triangular(&self) -> Option<Order> {
        if self.list.len() != self.variables.len() {
            return None;
        }
        for coefficient in self.coefficients() {
            if coefficient.as_rational().is_none()
                || self.binding.field.is_rational_zero(coefficient)
            {
                return None;
            }
        }
        let supports: Vec<_> = self.polynomials().map(|f| f.map(|_| ())).collect();
        Order::triangular(self.variables.len(), &supports)
    }

    /// With one more variable, the last.
    pub fn homogenized(&self) -> Self {
        let mut homogeneous = self.clone();
        homogeneous.variables.push(String::new());
        for Equation { polynomial, .. } in &mut homogeneous.list {
            let degree = polynomial.degree();
            for (monomial, _) in &mut polynomial.0 {
                let lacking = degree - monomial.degree();
                monomial.0.push(lacking as u32);
            }
            polynomial.0.arrange_by(|a, b| a.0.cmp(&b.0));
        }
        homogeneous
    }

    /// Drops the terms that vanish in the field, and gives the shadow of the rest.
    pub fn reduce_to_shadow(
        &mut self,
        order: Option<&Order>,
        options: &Options,
        rng: &mut Rng,
    ) -> Result<Box<dyn Shadow>> {
        let binding = self.binding.clone();
        in_shadow(&binding, rng, |shadow, _| {
            with_finite!(shadow, |finite| {
                let shadower = Shadower::new(shadow, finite, &binding);
                self.shadow_by(shadower, order, options)
            })
        })
    }

    /// `None` if the prime is plainly unlucky: it divides a divisor, or a rational coefficient.
    fn shadow_by<S: LazySums>(
        &mut self,
        shadower: Shadower<S>,
        order: Option<&Order>,
        options: &Options,
    ) -> Result<Option<Box<dyn Shadow>>> {
        let mut list = Vec::new();
        let mut images = Vec::new();
        for equation in &self.list {
            let mut terms = Vec::new();
            let mut image = Vec::new();
            for (monomial, coefficient) in &equation.polynomial.0 {
                let Some(value) = shadower.value(coefficient) else {
                    return Ok(None);
                };
                if !shadower.field.ring.is_zero(&value) {
                    terms.push((monomial.clone(), coefficient.clone()));
                    image.push((monomial.clone(), value));
                } else if self.binding.field.characteristic == 0
                    && coefficient.as_rational().is_some_and(|c| !c.is_zero())
                {
                    return Ok(None);
                }
            }
            if !terms.is_empty() {
                list.push(Equation {
                    polynomial: Sparse(terms),
                    position: equation.position,
                });
                images.push(Sparse(image));
            }
        }
        self.list = list;
        let variables = self.variables.len();
        let field = shadower.field;
        // One unknown has a gcd in place of these.
        if order.is_none() && variables > 1 {
            if test_dimension(&field, variables, &images, options)? == Verdict::NoSolution {
                return self.inconsistent(field, options).map(Some);
            }
            afford_normal_form(variables, &images, options)?;
        }
        system_shadow(field, variables, images, order, options).map(Some)
    }

    /// Starts with 1 = 0, which follows from the equations, so that no later stage must find that
    /// out again. It is a Gröbner basis, and gives the shadow.
    fn inconsistent<S: LazySums>(
        &mut self,
        field: FiniteField<S>,
        options: &Options,
    ) -> Result<Box<dyn Shadow>> {
        let variables = self.variables.len();
        let one = Sparse(vec![(Monomial::one(variables), field.ring.one())]);
        let equation = Equation {
            polynomial: one.map(|_| Expression::number(Rational::ONE)),
            position: self.list[0].position,
        };
        self.list.insert(0, equation);
        let order = Order::Given(MonomialOrder::DegRevLex);
        system_shadow(field, variables, vec![one], Some(&order), options)
    }
}

/// Whether a rational point solves the equations, unless that would be long to find out. A
/// coordinate that is left off is 1.
pub fn is_solution(point: &[Rational], equations: &[Equation]) -> bool {
    equations.iter().all(|Equation { polynomial, .. }| {
        rational_value(polynomial, point).is_some_and(|value| value.is_zero())
    })
}

/// `None` unless every coefficient is rational, and the value is quick to find.
pub fn rational_value(polynomial: &Sparse<Expression>, point: &[Rational]) -> Option<Rational> {
    let height = point.iter().map(bits).max().unwrap_or(0);
    if polynomial.degree() * height >= MOST_BITS_TO_SUBSTITUTE {
        return None;
    }
    let mut sum = Rational::ZERO;
    for (Monomial(exponents), coefficient) in &polynomial.0 {
        let mut term = coefficient.as_rational()?;
        for (x, &exponent) in point.iter().zip(exponents) {
            if exponent > 0 {
                term *= x.pow(exponent as _);
            }
        }
        sum += term;
    }
    Some(sum)
}
