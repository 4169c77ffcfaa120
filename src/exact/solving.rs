//! Solving an exact system: its shadow, then the ladder of its geometry.

use std::any::Any;
use std::cell::LazyCell;

use nalgebra::DMatrix;

use super::bound::{Bound, shadow_of};
use super::chart::{choose_chart, has_none_at_infinity};
use super::ladder::{Rung, Widths, afford, climb, separating_digits, too_few_digits};
use super::system::System;
use crate::error::Result;
use crate::field::{
    ArchimedeanField, Branches, Field, FieldExt, FinitePrecisionField, Geometry, Rational,
    ResidueField, Valuation, rounded,
};
use crate::fields::{Fqt, GaloisField, Laurent, Padic, Qt};
use crate::kernel::Word;
use crate::options::{Construction, Options};
use crate::poly::RootValuation;
use crate::quotient::{NormalForm, Order};
use crate::random::Rng;
use crate::shadow::{Shadow, random_prime};
use crate::solver::{
    Setup, Solution, Solutions, Tropical, Valued, bezout, poor_chart, solve_floats,
    valuation_vectors,
};

/// How the solutions of the equations at hand relate to those that were asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    Affine,
    /// They are projective points, in the chart of the last equation.
    Projective,
    /// The same, of an affine system that the last variable made homogeneous.
    Homogenized,
}

/// An exact system that is known to have finitely many solutions.
pub struct Exact<'a, F: FinitePrecisionField> {
    field: &'a F::Context,
    /// With no term that is zero in the field; a projective system with its chart.
    bound: Bound,
    setup: Setup,
    view: View,
}

impl<'a, F: FinitePrecisionField> Exact<'a, F> {
    pub fn new(system: &System, field: &'a F::Context, options: &Options) -> Result<Self> {
        let (mut bound, mut rng) = (
            system.bind(field)?,
            Rng::with_seed(options.seed ^ system.fingerprint),
        );
        if field.characteristic() > 0 {
            // Names the place of a number that the field lacks.
            bound.evaluate::<F>(field, 1)?;
        }
        let found = || {
            bound
                .triangular(field)
                .filter(|_| options.construction == Construction::Auto)
        };
        let groebner = system
            .groebner
            .map(Order::Given)
            .or_else(found)
            .filter(|_| !system.projective);
        let shadow = match system.projective {
            true => choose_chart(field, &mut bound, options, &mut rng)?,
            false => shadow_of(field, &mut bound, groebner.as_ref(), options, &mut rng)?,
        };
        let setup = Setup::new(bound.variables.len(), Some(shadow), groebner, options);
        Ok(Self {
            field,
            bound,
            setup,
            view: if system.projective {
                View::Projective
            } else {
                View::Affine
            },
        })
    }

    /// Whether the system is square, affine and large enough for its digits to matter, with nothing chosen
    /// that ties it to its variables.
    fn may_change_chart(&self) -> bool {
        let Setup {
            variables,
            groebner,
            options,
            ..
        } = &self.setup;
        let is_square = *variables > 1 && self.bound.equations.len() == *variables;
        let is_large = bezout(self.bound.equations.iter().map(|(f, _)| f)) >= 64.0;
        is_square
            && is_large
            && self.view == View::Affine
            && groebner.is_none()
            && options.construction == Construction::Auto
    }

    /// The same system in a random chart of projective space, where its large solutions are integral.
    /// There they cost no digits, but a solution at infinity would become one more solution.
    fn homogenized(&self) -> Result<Self> {
        let Setup {
            variables, options, ..
        } = &self.setup;
        let mut bound = self.bound.homogenized();
        let shadow = choose_chart(self.field, &mut bound, options, &mut options.rng())?;
        let setup = Setup::new(variables + 1, Some(shadow), None, options);
        Ok(Self {
            field: self.field,
            bound,
            setup,
            view: View::Homogenized,
        })
    }

    fn shadow(&self) -> &dyn Shadow {
        self.setup
            .shadow
            .as_deref()
            .expect("an exact system has a shadow")
    }

    fn solutions(&self, mut solutions: Vec<Solution<F>>) -> Result<Solutions<F>> {
        let mut variables = self.bound.variables.clone();
        if self.view == View::Homogenized {
            variables.pop();
            for Solution { point, .. } in &mut solutions {
                let Some(scale) = point.pop().filter(F::is_nonzero) else {
                    return too_few_digits();
                };
                point
                    .iter_mut()
                    .for_each(|x| *x = x.clone() / scale.clone());
            }
        }
        Solutions::new(
            self.field,
            variables,
            self.shadow().basis()?.len(),
            solutions,
            self.view == View::Projective,
            false,
        )
    }

    pub fn solve(mut self) -> Result<Solutions<F>> {
        if F::ULTRAMETRIC && self.may_change_chart() {
            let (field, bound, options) = (
                self.field.clone(),
                self.bound.clone(),
                self.setup.options.clone(),
            );
            self.setup.has_better_chart = LazyCell::new(Box::new(move || {
                has_none_at_infinity(&field, &bound, &options)
            }));
        }
        match F::Geometry::branch(Solve(&self)) {
            Err(error) if error == poor_chart() => self.homogenized()?.solve(),
            result => result,
        }
    }

    pub fn normal_form(&self) -> Result<NormalForm<F>> {
        F::Geometry::branch(Form(self))
    }

    fn widths(&self) -> Result<Widths> {
        let real = self
            .bound
            .coefficients()
            .all(|c| c.names().next().is_none());
        // With multiple solutions f64 can pass every check and still be wrong.
        Ok(Widths {
            real,
            own: !self.shadow().census()?.has_multiple_root(),
            wider: true,
        })
    }

    /// Runs `work` on normal forms of more and more digits, the first as wide as one word if that may do.
    fn climb<T>(&self, least: i64, mut work: impl FnMut(&NormalForm<F>) -> Result<T>) -> Result<T> {
        let (options, word) = (
            &self.setup.options,
            self.field.prime().map_or(8, Word::fastest_digits),
        );
        climb::<F, _>(word.max(least), options, |digits| {
            // The first rung finds the degree as it goes.
            let entries = if digits > word.max(least) {
                3.0 * (self.shadow().basis()?.len() as f64).powi(2)
            } else {
                0.0
            };
            afford(self.field, entries, digits, options, || {
                format!("working with {digits} digits")
            })?;
            // Packed balls keep `digits` significant digits of what they are given, and plain ones all.
            let given = if F::PACKED { 2 * digits + 8 } else { digits };
            work(&self.setup.normal_form(
                self.field,
                &self.bound.evaluate(self.field, given)?,
                digits,
                options.construction,
            )?)
        })
    }

    /// Over Q((t)) a valuation only says which rational coefficients are zero. They grow too fast to be
    /// worked out for that, so a random prime decides it, as in the shadow.
    pub fn tropical(self, seed: u64) -> Result<Tropical>
    where
        F: ResidueField,
    {
        if const { !F::PACKED } && (self.field as &dyn Any).is::<Qt>() {
            let (
                Self {
                    bound, setup, view, ..
                },
                residues,
            ) = (
                self,
                GaloisField::new(random_prime(&mut Rng::with_seed(seed)), 1)?,
            );
            return Exact::<Laurent> {
                field: &Fqt::new(residues, 1)?,
                bound,
                setup,
                view,
            }
            .valuations();
        }
        self.valuations()
    }

    fn valuations(&self) -> Result<Tropical>
    where
        F: ResidueField,
    {
        let mut zeros = vec![None; self.setup.variables];
        self.climb(0, |form| {
            let mut points = valuation_vectors(form, false, &self.setup.options)?;
            // What cannot be told from zero is zero once there is no more of it than the shadow counts.
            for (i, zeros) in zeros.iter_mut().enumerate() {
                let unknown: Vec<_> = points
                    .iter_mut()
                    .filter(|point| !matches!(point.valuations[i], RootValuation::Exactly(_)))
                    .collect();
                let count: usize = unknown.iter().map(|point| point.multiplicity).sum();
                if count > 0
                    && count
                        != zeros
                            .get_or_insert_with(|| self.shadow().zeros(i))
                            .clone()?
                {
                    return too_few_digits();
                }
                unknown
                    .into_iter()
                    .for_each(|point| point.valuations[i] = RootValuation::Infinite);
            }
            Tropical::new(
                self.bound.variables.clone(),
                points,
                self.view == View::Projective,
                false,
            )
        })
    }

    /// The solutions with just the digits that are wanted, if they have as many.
    fn finish(&self, found: Vec<Solution<F>>) -> Result<Solutions<F>>
    where
        F: ResidueField,
    {
        // No number of digits proves that a p-th power has a root, so it is checked past the input's degree in t.
        let (field, characteristic) = (self.field, self.field.characteristic());
        let powers = self
            .bound
            .coefficients()
            .flat_map(|c| c.numerator.all())
            .flat_map(|term| &term.powers);
        let height = powers
            .map(|power| i64::from(power.1.abs()))
            .max()
            .unwrap_or(0);
        let doubtful = found.iter().filter(|s| {
            characteristic > 0 && (s.multiplicity as u64).is_multiple_of(characteristic)
        });
        if doubtful
            .flat_map(|s| &s.point)
            .any(|x| x.precision().is_some_and(|digits| digits <= height))
        {
            return too_few_digits();
        }
        let mut solutions = self.solutions(found)?;
        let points: Vec<_> = solutions.iter().map(Solution::point).collect();
        let digits = separating_digits(&points, F::field_precision(field))?;
        for (solution, digits) in solutions.solutions.iter_mut().zip(digits) {
            solution.rational = self.rational(&solution.point);
            solution
                .point
                .iter_mut()
                .filter(|x| x.precision().is_some())
                .for_each(|x| *x = x.truncated(field, digits));
        }
        solutions.sort();
        Ok(solutions)
    }

    /// The rational point that the digits of a p-adic one suggest, if it solves the equations exactly.
    fn rational(&self, point: &[F]) -> Option<Vec<Rational>> {
        let guess = |x: &F| {
            let (x, field) = (
                (x as &dyn Any).downcast_ref::<Padic>()?,
                (self.field as &dyn Any).downcast_ref()?,
            );
            let Some(known) = x.precision() else {
                return x.to_rational();
            };
            // Some digits are held back, so that a chance fraction is seldom worth substituting.
            let digits = (known - 6)
                .max(Padic::field_precision(field))
                .min(x.valuation_bound()? + 200);
            let value = x.truncated(field, digits).to_rational()?;
            x.agrees_with(&value.clone().into()).then_some(value)
        };
        let point = point.iter().map(guess).collect::<Option<Vec<_>>>()?;
        self.bound
            .is_solved_by(
                &point,
                self.bound.equations.len() - usize::from(self.view != View::Affine),
            )
            .then_some(point)
    }
}

struct Solve<'a, F: FinitePrecisionField>(&'a Exact<'a, F>);

impl<F: ArchimedeanField> Rung for Solve<'_, F> {
    type Output = Solutions<F>;

    fn attempt<W: ArchimedeanField>(&self, floats: &W::Context) -> Result<Solutions<F>> {
        let Exact {
            field,
            bound,
            setup,
            ..
        } = self.0;
        let census = Some(self.0.shadow().census()?);
        self.0.solutions(
            solve_floats::<W, F>(floats, setup, &bound.evaluate(floats, 0)?, census, field)?.1,
        )
    }
}

impl<F: FinitePrecisionField> Branches<F> for Solve<'_, F> {
    type Output = Result<Solutions<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        self.0
            .widths()?
            .climb::<F, _>(self.0.field, &self.0.setup.options, &self)
    }

    /// One word is often enough to count the solutions, and Newton's iteration then gives their digits.
    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let (
            exact,
            Exact {
                field,
                bound,
                setup,
                ..
            },
        ) = (self.0, self.0);
        let (options, wanted, mut rng) = (
            &setup.options,
            F::field_precision(field),
            setup.options.rng(),
        );
        let (is_square, mut has_multiple) = (bound.equations.len() == setup.variables, false);
        let equations = |digits| bound.evaluate(*field, digits);
        let are_simple = || Ok(!exact.shadow().census()?.has_multiple_root());
        exact.climb(if is_square { 0 } else { wanted + 4 }, |form| {
            // Scaling a projective point, or telling two apart, may take more digits than are wanted.
            let spare = if F::PACKED {
                form.digits
            } else {
                form.digits / 4
            };
            let valued = Valued {
                form,
                options,
                equations: is_square.then_some(&equations),
                wanted: Some(wanted + spare),
            };
            let weights = form.random_weights(&mut rng);
            let found = match if has_multiple {
                None
            } else {
                valued.solve(&weights, &are_simple)?
            } {
                Some(found) => found,
                None if !are_simple()? => {
                    has_multiple = true;
                    valued.solve_multiple(&weights, exact.shadow().census()?)?
                }
                None => return too_few_digits(),
            };
            exact.finish(found)
        })
    }
}

struct Form<'a, F: FinitePrecisionField>(&'a Exact<'a, F>);

impl<F: ArchimedeanField> Rung for Form<'_, F> {
    type Output = NormalForm<F>;

    /// Floats that are wide enough to solve the system are taken to be so for its normal form.
    fn attempt<W: ArchimedeanField>(&self, floats: &W::Context) -> Result<NormalForm<F>> {
        let Exact {
            field,
            bound,
            setup,
            ..
        } = self.0;
        let equations = bound.evaluate::<W>(floats, 0)?;
        let form = setup.normal_form(
            floats,
            &equations,
            0,
            setup.float_constructions(&equations)[0],
        )?;
        if form.degree() > 0 {
            Solve(self.0).attempt::<W>(floats)?;
        }
        let round = |i: usize| {
            let entries = form
                .variable(i)
                .transpose()
                .iter()
                .map(|x| rounded(&x.parts(), *field))
                .collect::<Result<_>>()?;
            Ok(DMatrix::from_vec(form.degree(), form.degree(), entries))
        };
        Ok(NormalForm::from_matrices(
            *field,
            &form.basis(),
            &(0..setup.variables)
                .map(round)
                .collect::<Result<Vec<_>>>()?,
        ))
    }
}

impl<F: FinitePrecisionField> Branches<F> for Form<'_, F> {
    type Output = Result<NormalForm<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        self.0
            .widths()?
            .climb::<F, _>(self.0.field, &self.0.setup.options, &self)
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let wanted = F::field_precision(self.0.field);
        self.0.climb(wanted, |form| {
            let suffices = |i: usize| {
                form.variable(i)
                    .iter()
                    .all(|x| x.precision().is_none_or(|digits| digits >= wanted))
            };
            if (0..form.variables).all(suffices) {
                Ok(form.clone())
            } else {
                too_few_digits()
            }
        })
    }
}
