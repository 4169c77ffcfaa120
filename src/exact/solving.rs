//! Solving an exact system: its shadow, then the ladder of its geometry.

use std::any::Any;

use fastrand::Rng;
use nalgebra::DMatrix;

use super::evaluate::{Shadower, in_shadow};
use super::expression::{Expression, Powers, Term, bits};
use super::ladder::{Rung, Widths, climb, separating_digits, too_few_digits};
use super::system::{Bound, System};
use crate::error::{ErrorKind, Position, Result};
use crate::field::{ArchimedeanField, Branches, Field, FinitePrecisionField, Geometry, Rational, ResidueField, Valuation, rounded};
use crate::fields::Padic;
use crate::kernel::{Arithmetic, Word, with_packed};
use crate::options::Options;
use crate::poly::{RootValuation, Sparse};
use crate::solver::{
    Image, MonomialOrder, NormalForm, Setup, Shadow, Solution, Solutions, Tropical, Valued, require_homogeneous, solve_rounded, tolerance, valuation_vectors,
};

/// An exact system that is known to have finitely many solutions.
pub struct Exact<'a, F: FinitePrecisionField> {
    field: &'a F::Context,
    /// With no term that is zero in the field; a projective system with its chart.
    bound: Bound,
    setup: Setup,
    projective: bool,
}

/// Drops the terms that vanish in `field`, and gives the shadow of the rest.
fn shadow_of<K: Field>(field: &K, bound: &mut Bound, order: Option<MonomialOrder>, options: &Options, rng: &mut Rng) -> Result<Box<dyn Shadow>> {
    let variables = bound.variables.len();
    in_shadow(field, rng, |shadow, rng| {
        with_packed!(&shadow.packed, |ring| {
            let shadower = Shadower::new(shadow, ring, field, &bound.binding, rng);
            let is_lucky = |c: &Expression, image: &_| !ring.is_zero(image) || field.characteristic() > 0 || c.as_rational().is_none_or(|c| c.is_zero());
            let image = |c: &Expression| shadower.value(c).filter(|image| is_lucky(c, image)).ok_or(());
            let Ok(mut images) = bound.equations.iter().map(|(f, _)| f.try_map(image)).collect::<Result<Vec<_>, ()>>() else { return Ok(None) };
            for ((f, _), image) in bound.equations.iter_mut().zip(&mut images) {
                let mut values = image.0.iter();
                f.0.retain(|_| values.next().is_some_and(|(_, c)| !ring.is_zero(c)));
                image.0.retain(|(_, c)| !ring.is_zero(c));
            }
            bound.equations.retain(|(f, _)| !f.0.is_empty());
            images.retain(|f| !f.0.is_empty());
            Setup::afford(variables, &images, options)?;
            Image::boxed(shadower.field, variables, images, order, options).map(Some)
        })
    })
}

impl<'a, F: FinitePrecisionField> Exact<'a, F> {
    pub fn new(system: &System, field: &'a F::Context, options: &Options) -> Result<Self> {
        let (mut bound, mut rng) = (system.bind(field)?, Rng::with_seed(options.seed ^ system.fingerprint));
        if field.characteristic() > 0 {
            // Names the place of a number that the field lacks.
            bound.evaluate::<F>(field, 1)?;
        }
        let groebner = system.groebner.filter(|_| !system.projective);
        let shadow = match system.projective {
            true => Self::choose_chart(field, &mut bound, options, &mut rng)?,
            false => shadow_of(field, &mut bound, groebner, options, &mut rng)?,
        };
        let setup = Setup { variables: bound.variables.len(), shadow: Some(shadow), groebner, options: options.clone() };
        Ok(Self { field, bound, setup, projective: system.projective })
    }

    /// Adds the equation ℓ = 1, for a random linear form ℓ that vanishes at no solution.
    fn choose_chart(field: &F::Context, bound: &mut Bound, options: &Options, shadow_rng: &mut Rng) -> Result<Box<dyn Shadow>> {
        let nonzero = |c: &Expression| c.as_rational().is_none_or(|value| field.rational(&value).is_none_or(|x| !value.is_zero() && (field.characteristic() == 0 || x.norm() != crate::Norm::ZERO)));
        let written: Vec<_> = bound.equations.iter().map(|(f, _)| Sparse(f.0.iter().filter(|(_, c)| nonzero(c)).cloned().collect())).collect();
        require_homogeneous(&written)?;
        // A small characteristic has few constants, so there the weights are polynomials in t.
        let t = field.symbols().iter().position(|symbol| symbol.minimal_polynomial.is_none()).filter(|_| field.characteristic() > 0);
        bound.binding.push(t);
        let (name, variables, mut rng) = (bound.binding.len() as u32 - 1, bound.variables.len(), options.rng());
        let mut form = |constant: i64| {
            let mut weight = || {
                let term = |exponent: i32| Term { powers: (exponent > 0).then_some((name, exponent)).into_iter().collect::<Powers>(), coefficient: Rational::from(rng.i64(-999..1000)) / Rational::from(if t.is_none() { 512 } else { 1 }) };
                let mut weight = Expression::default();
                weight.numerator.terms.extend((0..if t.is_some() { 12 } else { 1 }).map(term));
                weight
            };
            (Sparse::linear(Expression::number(constant.into()), (0..variables).map(|_| weight()).collect()), Position { line: 1, column: 1 })
        };
        let equations = bound.equations.clone();
        for _ in 0..32 {
            let (mut chart, other) = (form(0), form(-1));
            bound.equations = [&equations[..], &[chart.clone(), other]].concat();
            let misses = shadow_of(field, bound, None, options, shadow_rng).is_ok_and(|shadow| shadow.basis().is_empty());
            chart.0.0[0].1 = Expression::number((-1).into());
            bound.equations = [&equations[..], &[chart]].concat();
            let shadow = shadow_of(field, bound, None, options, shadow_rng)?;
            if misses {
                return Ok(shadow);
            }
        }
        ErrorKind::Limit.refuse("no random chart held every solution; try another seed")
    }

    fn shadow(&self) -> &dyn Shadow {
        self.setup.shadow.as_deref().expect("an exact system has a shadow")
    }

    fn solutions(&self, solutions: Vec<Solution<F>>) -> Result<Solutions<F>> {
        Solutions::new(self.field, self.bound.variables.clone(), self.shadow().basis().len(), solutions, self.projective, false)
    }

    pub fn solve(&self) -> Result<Solutions<F>> {
        if self.shadow().basis().is_empty() { self.solutions(Vec::new()) } else { F::Geometry::branch(Solve(self)) }
    }

    pub fn normal_form(&self) -> Result<NormalForm<F>> {
        F::Geometry::branch(Form(self))
    }

    fn widths(&self) -> Widths {
        let real = self.bound.equations.iter().flat_map(|(f, _)| f.coefficients()).all(|c| c.names().next().is_none());
        // With multiple solutions f64 can pass every check and still be wrong.
        Widths { real, own: self.shadow().basis().is_empty() || !self.shadow().census().has_multiple_root(), wider: true }
    }

    /// Runs `work` on normal forms of more and more digits, the first as wide as one word if that may do.
    fn climb<T>(&self, least: i64, mut work: impl FnMut(&NormalForm<F>) -> Result<T>) -> Result<T> {
        let (options, word) = (&self.setup.options, self.field.prime().map_or(8, Word::fastest_digits));
        climb(word.max(least), options, |digits| {
            let entries = 3.0 * (self.shadow().basis().len() as f64).powi(2);
            super::ladder::afford(self.field, entries, digits, options, || format!("working with {digits} digits"))?;
            work(&self.setup.normal_form(self.field, &self.bound.evaluate(self.field, 2 * digits + 8)?, digits, options.construction)?)
        })
    }

    pub fn tropical(&self) -> Result<Tropical>
    where
        F: ResidueField,
    {
        let mut zeros = vec![None; self.setup.variables];
        self.climb(0, |form| {
            let mut points = valuation_vectors(form, false, &self.setup.options)?;
            // What cannot be told from zero is zero once there is no more of it than the shadow counts.
            for (i, zeros) in zeros.iter_mut().enumerate() {
                let unknown: Vec<_> = points.iter_mut().filter(|point| !matches!(point.valuations[i], RootValuation::Exactly(_))).collect();
                let count: usize = unknown.iter().map(|point| point.multiplicity).sum();
                if count > 0 && count != *zeros.get_or_insert_with(|| self.shadow().zeros(i)) {
                    return too_few_digits();
                }
                unknown.into_iter().for_each(|point| point.valuations[i] = RootValuation::Infinite);
            }
            Tropical::new(self.bound.variables.clone(), points, self.projective, false)
        })
    }

    /// The rational point that the digits of a p-adic one suggest, if it solves the equations exactly.
    fn rational(&self, point: &[F]) -> Option<Vec<Rational>> {
        let guess = |x: &F| {
            let (x, field) = ((x as &dyn Any).downcast_ref::<Padic>()?, (self.field as &dyn Any).downcast_ref()?);
            let value = if x.precision().is_none() { x.to_rational()? } else { x.truncated(field, x.valuation_bound()? + 200).to_rational()? };
            x.agrees_with(&value.clone().into()).then_some(value)
        };
        let point = point.iter().map(guess).collect::<Option<Vec<_>>>()?;
        let height = point.iter().map(bits).max()?;
        let is_solved = |(f, _): &(Sparse<Expression>, _)| {
            let term = |sum: Rational, (monomial, c): &(crate::poly::Monomial, Expression)| {
                Some(sum + point.iter().zip(&monomial.0).fold(c.as_rational()?, |product, (x, &exponent)| product * x.pow(exponent as _)))
            };
            f.degree() * height < 1 << 14 && f.0.iter().try_fold(Rational::ZERO, term).is_some_and(|value| value.is_zero())
        };
        self.bound.equations[..self.bound.equations.len() - usize::from(self.projective)].iter().all(is_solved).then_some(point)
    }
}

struct Solve<'a, F: FinitePrecisionField>(&'a Exact<'a, F>);

impl<F: ArchimedeanField> Rung for Solve<'_, F> {
    type Output = Solutions<F>;

    fn attempt<W: ArchimedeanField>(&self, floats: &W::Context) -> Result<Solutions<F>> {
        let Exact { field, bound, setup, .. } = self.0;
        let roots = solve_rounded::<W>(floats, setup, &bound.evaluate(floats, 0)?, Some(self.0.shadow().census()), tolerance::<F>(field))?;
        self.0.solutions(roots.into_iter().filter_map(|root| root.rounded(*field).transpose()).collect::<Result<_>>()?)
    }
}

impl<F: FinitePrecisionField> Branches<F> for Solve<'_, F> {
    type Output = Result<Solutions<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        self.0.widths().climb::<F, _>(self.0.field, &self.0.setup.options, &self)
    }

    /// One word is often enough to count the solutions, and Newton's iteration then gives their digits.
    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let (exact, Exact { field, bound, setup, .. }) = (self.0, self.0);
        let (options, wanted, mut rng) = (&setup.options, F::field_precision(field), setup.options.rng());
        let (is_square, mut has_multiple) = (bound.equations.len() == setup.variables, false);
        let equations = |digits| bound.evaluate(*field, digits);
        exact.climb(if is_square { 0 } else { wanted + 4 }, |form| {
            // Scaling a projective point, or telling two apart, may take more digits than are wanted.
            let valued = Valued { form, options, equations: is_square.then_some(&equations), wanted: Some(wanted + form.digits) };
            let weights = form.random_weights(&mut rng);
            let found = match if has_multiple { None } else { valued.solve(&weights)? } {
                Some(found) => found,
                None if exact.shadow().census().has_multiple_root() => {
                    has_multiple = true;
                    valued.solve_multiple(&weights, exact.shadow().census())?
                }
                None => return too_few_digits(),
            };
            // No number of digits proves that a p-th power has a root, so it is checked past the input's degree in t.
            let exponents = bound.equations.iter().flat_map(|(f, _)| f.coefficients()).flat_map(|c| c.numerator.all()).flat_map(|term| &term.powers);
            let height = exponents.map(|power| i64::from(power.1.abs())).max().unwrap_or(0);
            let is_doubtful = |s: &Solution<F>| field.characteristic() > 0 && (s.multiplicity as u64).is_multiple_of(field.characteristic());
            if found.iter().filter(|s| is_doubtful(s)).flat_map(|s| &s.point).any(|x| x.precision().is_some_and(|digits| digits <= height)) {
                return too_few_digits();
            }
            let mut solutions = exact.solutions(found)?;
            let digits = separating_digits(&solutions.iter().map(Solution::point).collect::<Vec<_>>(), wanted)?;
            for (solution, digits) in solutions.solutions.iter_mut().zip(digits) {
                solution.rational = exact.rational(&solution.point);
                solution.point.iter_mut().filter(|x| x.precision().is_some()).for_each(|x| *x = x.truncated(field, digits));
            }
            solutions.sort();
            Ok(solutions)
        })
    }
}

struct Form<'a, F: FinitePrecisionField>(&'a Exact<'a, F>);

impl<F: ArchimedeanField> Rung for Form<'_, F> {
    type Output = NormalForm<F>;

    /// Floats that are wide enough to solve the system are taken to be so for its normal form.
    fn attempt<W: ArchimedeanField>(&self, floats: &W::Context) -> Result<NormalForm<F>> {
        let Exact { field, bound, setup, .. } = self.0;
        let equations = bound.evaluate::<W>(floats, 0)?;
        let form = setup.normal_form(floats, &equations, 0, setup.float_constructions(&equations)[0])?;
        if form.degree() > 0 {
            Solve(self.0).attempt::<W>(floats)?;
        }
        let round = |i: usize| {
            let entries = form.variable(i).transpose().iter().map(|x| rounded(&x.parts(), *field)).collect::<Result<_>>()?;
            Ok(DMatrix::from_vec(form.degree(), form.degree(), entries))
        };
        Ok(NormalForm::from_matrices(*field, &form.basis(), &(0..setup.variables).map(round).collect::<Result<Vec<_>>>()?))
    }
}

impl<F: FinitePrecisionField> Branches<F> for Form<'_, F> {
    type Output = Result<NormalForm<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        self.0.widths().climb::<F, _>(self.0.field, &self.0.setup.options, &self)
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let wanted = F::field_precision(self.0.field);
        self.0.climb(wanted, |form| {
            let suffices = |i: usize| form.variable(i).iter().all(|x| x.precision().is_none_or(|digits| digits >= wanted));
            if (0..form.variables).all(suffices) { Ok(form.clone()) } else { too_few_digits() }
        })
    }
}
