//! A system with its names sorted into the variables and the constants of one field.

use fastrand::Rng;

use super::evaluate::{Evaluator, Shadower, in_shadow};
use super::expression::{Expression, Term, bits};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::field::{Field, FieldExt, FinitePrecisionField, Rational};
use crate::kernel::{Arithmetic, with_packed};
use crate::options::Options;
use crate::poly::{Monomial, Sparse};
use crate::solver::{Image, Order, Setup, Shadow, require_homogeneous};

fn vanishes<K: Field>(field: &K, value: &Rational) -> bool {
    value.is_zero() || (field.characteristic() > 0 && !field.rational(value).is_some_and(|x| x.is_nonzero()))
}

pub struct Bound {
    pub variables: Vec<String>,
    /// For each name, the index of its symbol.
    pub binding: Vec<Option<usize>>,
    pub equations: Vec<(Sparse<Expression>, Position)>,
}

impl Bound {
    pub fn evaluate<F: FinitePrecisionField>(&self, field: &F::Context, digits: i64) -> Result<Vec<Sparse<F>>> {
        let evaluator = Evaluator::new(field, &self.binding, digits);
        self.equations
            .iter()
            .map(|(f, position)| f.try_map(|c| evaluator.value(c)).map_err(|error: Error| error.at(*position)))
            .collect()
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &Expression> {
        self.equations.iter().flat_map(|(f, _)| f.coefficients())
    }

    /// The order of [`Order::triangular`], if no coefficient hides a zero.
    pub fn triangular<K: Field>(&self, field: &K) -> Option<Order> {
        let is_plain = |c: &Expression| c.as_rational().is_some_and(|value| !vanishes(field, &value));
        let shapes: Vec<_> = self.equations.iter().map(|(f, _)| f.map(|_| ())).collect();
        self.coefficients().all(is_plain).then(|| Order::triangular(self.variables.len(), &shapes))?
    }

    /// With one more variable, the last.
    pub fn homogenized(&self) -> Self {
        let homogenize = |(f, position): &(Sparse<Expression>, Position)| {
            let fill = |monomial: &Monomial| {
                Monomial(monomial.0.iter().copied().chain([(f.degree() - monomial.degree()) as u32]).collect())
            };
            let mut terms: Vec<_> = f.0.iter().map(|(monomial, c)| (fill(monomial), c.clone())).collect();
            terms.sort_by(|a, b| a.0.cmp(&b.0));
            (Sparse(terms), *position)
        };
        let variables = self.variables.iter().cloned().chain([String::new()]).collect();
        Self { variables, binding: self.binding.clone(), equations: self.equations.iter().map(homogenize).collect() }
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
                    .fold(c.as_rational()?, |product, (x, &exponent)| product * x.pow(exponent as _)),
            )
        };
        let vanishes =
            |f: &Sparse<Expression>| f.0.iter().try_fold(Rational::ZERO, add).is_some_and(|value| value.is_zero());
        self.equations[..count].iter().all(|(f, _)| f.degree() * height < 1 << 14 && vanishes(f))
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
        with_packed!(&shadow.packed, |ring| {
            let shadower = Shadower::new(shadow, ring, field, &bound.binding, rng);
            let is_lucky = |c: &Expression, image: &_| {
                !ring.is_zero(image) || field.characteristic() > 0 || c.as_rational().is_none_or(|c| c.is_zero())
            };
            let image = |c: &Expression| shadower.value(c).filter(|image| is_lucky(c, image)).ok_or(());
            let Ok(mut images) = bound.equations.iter().map(|(f, _)| f.try_map(image)).collect::<Result<Vec<_>, ()>>()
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

/// Adds to homogeneous equations ℓ = 1, for a random linear form ℓ that vanishes at no solution, and
/// gives the shadow.
pub fn choose_chart<K: Field>(
    field: &K,
    bound: &mut Bound,
    options: &Options,
    shadow_rng: &mut Rng,
) -> Result<Box<dyn Shadow>> {
    let nonzero = |f: &Sparse<Expression>| {
        Sparse(
            f.0.iter()
                .filter(|(_, c)| !c.as_rational().is_some_and(|value| vanishes(field, &value)))
                .cloned()
                .collect(),
        )
    };
    require_homogeneous(&bound.equations.iter().map(|(f, _)| nonzero(f)).collect::<Vec<_>>())?;

    // A small characteristic has few constants, so there the weights are polynomials in t.
    let t = field
        .symbols()
        .iter()
        .position(|symbol| symbol.minimal_polynomial.is_none())
        .filter(|_| field.characteristic() > 0);
    bound.binding.push(t);
    let (name, variables, mut rng) = (bound.binding.len() as u32 - 1, bound.variables.len(), options.rng());
    let unit = Rational::ONE / Rational::from(if K::Element::ULTRAMETRIC { 1 } else { 512 });
    let mut term = |exponent: i32| Term {
        powers: (exponent > 0).then_some((name, exponent)).into_iter().collect(),
        coefficient: &unit * Rational::from(rng.i64(-999..1000)),
    };
    let mut weight = || {
        let mut weight = Expression::default();
        weight.numerator.terms.extend((0..if t.is_some() { 12 } else { 1 }).map(&mut term));
        weight
    };
    let plane = |constant: i64, weights: &[Expression]| {
        (Sparse::linear(Expression::number(constant.into()), weights.to_vec()), Position { line: 1, column: 1 })
    };
    let equations = bound.equations.clone();
    for _ in 0..32 {
        let [chart, other] = [(); 2].map(|()| (0..variables).map(|_| weight()).collect::<Vec<_>>());
        bound.equations = [&equations[..], &[plane(0, &chart), plane(-1, &other)]].concat();
        let misses = shadow_of(field, bound, None, options, shadow_rng)
            .is_ok_and(|shadow| shadow.basis().is_ok_and(<[_]>::is_empty));
        bound.equations = [&equations[..], &[plane(-1, &chart)]].concat();
        let shadow = shadow_of(field, bound, None, options, shadow_rng)?;
        if misses {
            return Ok(shadow);
        }
    }
    ErrorKind::Limit.refuse("no random chart held every solution; try another seed")
}
