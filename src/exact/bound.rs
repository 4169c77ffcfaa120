//! A system with its names sorted into the variables and the constants of one field.

use super::evaluate::{Evaluator, Shadower, in_shadow};
use super::expression::{Expression, bits};
use crate::error::{Error, Position, Result};
use crate::field::{Field, FieldExt, FinitePrecisionField, Rational};
use crate::kernel::Arithmetic;
use crate::options::Options;
use crate::poly::{Monomial, Sparse};
use crate::quotient::Order;
use crate::random::Rng;
use crate::shadow::{Image, Shadow, with_finite};
use crate::solver::Setup;

pub fn vanishes<K: Field>(field: &K, value: &Rational) -> bool {
    value.is_zero()
        || (field.characteristic() > 0 && !field.rational(value).is_some_and(|x| x.is_nonzero()))
}

#[derive(Clone)]
pub struct Bound {
    pub variables: Vec<String>,
    /// For each name, the index of its symbol.
    pub binding: Vec<Option<usize>>,
    pub equations: Vec<(Sparse<Expression>, Position)>,
}

impl Bound {
    pub fn evaluate<F: FinitePrecisionField>(
        &self,
        field: &F::Context,
        digits: i64,
    ) -> Result<Vec<Sparse<F>>> {
        let evaluator = Evaluator::new(field, &self.binding, digits);
        self.equations
            .iter()
            .map(|(f, position)| {
                f.try_map(|c| evaluator.value(c))
                    .map_err(|error: Error| error.at(*position))
            })
            .collect()
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &Expression> {
        self.equations.iter().flat_map(|(f, _)| f.coefficients())
    }

    /// The order of [`Order::triangular`], if no coefficient hides a zero.
    pub fn triangular<K: Field>(&self, field: &K) -> Option<Order> {
        let is_plain = |c: &Expression| {
            c.as_rational()
                .is_some_and(|value| !vanishes(field, &value))
        };
        let shapes: Vec<_> = self.equations.iter().map(|(f, _)| f.map(|_| ())).collect();
        self.coefficients()
            .all(is_plain)
            .then(|| Order::triangular(self.variables.len(), &shapes))?
    }

    /// With one more variable, the last.
    pub fn homogenized(&self) -> Self {
        let homogenize = |(f, position): &(Sparse<Expression>, Position)| {
            let fill = |monomial: &Monomial| {
                Monomial(
                    monomial
                        .0
                        .iter()
                        .copied()
                        .chain([(f.degree() - monomial.degree()) as u32])
                        .collect(),
                )
            };
            let mut terms: Vec<_> =
                f.0.iter()
                    .map(|(monomial, c)| (fill(monomial), c.clone()))
                    .collect();
            terms.sort_by(|a, b| a.0.cmp(&b.0));
            (Sparse(terms), *position)
        };
        let variables = self
            .variables
            .iter()
            .cloned()
            .chain([String::new()])
            .collect();
        Self {
            variables,
            binding: self.binding.clone(),
            equations: self.equations.iter().map(homogenize).collect(),
        }
    }

    /// Whether a rational point solves the first `count` equations, unless that would be long to find out.
    /// A coordinate that is left off is 1.
    pub fn is_solved_by(&self, point: &[Rational], count: usize) -> bool {
        let height = point.iter().map(bits).max().unwrap_or(0);
        let add = |sum: Rational, (monomial, c): &(Monomial, Expression)| {
            Some(
                sum + point
                    .iter()
                    .zip(&monomial.0)
                    .fold(c.as_rational()?, |product, (x, &exponent)| {
                        product * x.pow(exponent as _)
                    }),
            )
        };
        let vanishes = |f: &Sparse<Expression>| {
            f.0.iter()
                .try_fold(Rational::ZERO, add)
                .is_some_and(|value| value.is_zero())
        };
        self.equations[..count]
            .iter()
            .all(|(f, _)| f.degree() * height < 1 << 14 && vanishes(f))
    }
}

/// Drops the terms that vanish in `field`, and gives the shadow of the rest.
pub fn shadow_of<K: Field>(
    field: &K,
    bound: &mut Bound,
    order: Option<&Order>,
    options: &Options,
    rng: &mut Rng,
) -> Result<Box<dyn Shadow>> {
    let variables = bound.variables.len();
    in_shadow(field, rng, |shadow, rng| {
        with_finite!(shadow, |finite| {
            let (ring, shadower) = (
                &finite.ring,
                Shadower::new(shadow, finite, field, &bound.binding, rng),
            );
            let is_lucky = |c: &Expression, image: &_| {
                !ring.is_zero(image)
                    || field.characteristic() > 0
                    || c.as_rational().is_none_or(|c| c.is_zero())
            };
            let image = |c: &Expression| {
                shadower
                    .value(c)
                    .filter(|image| is_lucky(c, image))
                    .ok_or(())
            };
            let Ok(mut images) = bound
                .equations
                .iter()
                .map(|(f, _)| f.try_map(image))
                .collect::<Result<Vec<_>, ()>>()
            else {
                return Ok(None);
            };
            for ((f, _), image) in bound.equations.iter_mut().zip(&mut images) {
                let mut values = image.0.iter();
                f.0.retain(|_| values.next().is_some_and(|(_, c)| !ring.is_zero(c)));
                image.0.retain(|(_, c)| !ring.is_zero(c));
            }
            bound.equations.retain(|(f, _)| !f.0.is_empty());
            images.retain(|f| !f.0.is_empty());
            if order.is_none() {
                Setup::afford(variables, &images, options)?;
            }
            Image::boxed(shadower.field, variables, images, order, options).map(Some)
        })
    })
}
