//! The orbits of solutions outside a field with a valuation: one more reader of the algebra.

use num_traits::{One, Zero};

use super::orbit::{AllSolutions, Extension, InClosure, Outer, SolutionOrbit};
use super::parametrized::Parametrized;
use super::representative::{Representative, Valued, digits_apart_from};
use super::search::{Exactness, OrbitSearch};
use crate::driver::best_of;
use crate::error::Result;
use crate::field::{FieldExt, Valuation};
use crate::input::ExactEquations;
use crate::lists::Listed;
use crate::options::{Options, Route};
use crate::poly::Sparse;
use crate::random::Rng;
use crate::request::{Attempt, too_few_digits};
use crate::solver::certify::hensel::{Candidate, Hensel, Region};
use crate::solver::pipeline::{reduce, run};
use crate::solver::plan::{Plan, Question, Trial};
use crate::solver::reduce::Given;
use crate::solver::solutions::{Solution, Solutions};
use crate::solver::stages::{Algebra, Closure, WithValuation, merit};

/// Scaling a point may cost digits, so Newton's iteration adds this share of the working ones.
const SPARE_SHARE: i64 = 4;

/// The pipeline, with the closure.
pub fn everywhere<K: Valued>(
    given: Given<K::Element>,
    options: &Options,
) -> Result<AllSolutions<K>> {
    let problem = reduce(Question::Solutions, given, options)?;
    let plan = Plan::with_valuation(Question::Solutions, &problem)?;
    let mut rng = options.rng();
    let mut orbits = Vec::new();
    let closure: &mut Closure<_, WithValuation> = &mut |trial, algebra, in_field| {
        let stage = Stage::<K> {
            trial,
            algebra,
            in_field,
        };
        let digits;
        (orbits, digits) = best_of(
            plan.linear_forms,
            || stage.by_one_form(&mut rng),
            |(new, _), (old, _)| merit(new.iter().map(member)) > merit(old.iter().map(member)),
            |(orbits, _)| orbits.iter().all(|orbit| orbit.solution.certified),
        )?;
        Ok(digits)
    };
    let in_field = run(&problem, &plan, &WithValuation::default(), Some(closure))?;
    let orbits = orbits.into_iter().map(|orbit| SolutionOrbit {
        extension: orbit.extension,
        solution: orbit.solution,
    });
    let orbits = orbits.collect();
    Ok(InClosure { in_field, orbits })
}

/// With the degree of its field.
fn member<K: Valued>(orbit: &Representative<K>) -> (&Solution<Outer<K>>, usize) {
    (&orbit.solution, orbit.extension.degree())
}

struct Stage<'a, K: Valued> {
    trial: &'a Trial<'a, K::Element, i64>,
    algebra: &'a Algebra<K::Element>,
    in_field: &'a Solutions<K::Element>,
}

impl<K: Valued> Stage<'_, K> {
    /// The orbits, and the digits that tell the solutions in the field from them.
    fn by_one_form(&self, rng: &mut Rng) -> Attempt<(Vec<Representative<K>>, Vec<i64>)> {
        if self.in_field.outside_field() == 0 {
            return Ok(Default::default());
        }
        let problem = self.trial.problem;
        let parts = self.parts(rng)?;
        // The roots are then isolated on the equation itself, which is already their proof.
        let are_discs = problem.exact().is_some()
            && self.is_one_polynomial()
            && self.trial.route != Route::Parametrization
            && parts.iter().all(|part| part.frobenius == 1);
        let search = OrbitSearch {
            field: problem.field,
            parts: &parts,
            digits: self.trial.precision,
            input: problem
                .exact()
                .map_or(Exactness::Approximate, |_| Exactness::Exact),
            options: problem.options,
        };
        let mut orbits = search.representatives()?;
        let total = orbits.len();
        for (done, orbit) in orbits.iter_mut().enumerate() {
            problem.options.report("certificates", done, Some(total))?;
            if let Some(region) = orbit.region.as_mut().filter(|_| are_discs) {
                *region = Region::Disc;
            }
            self.certify(orbit)?;
            self.restore(orbit)?;
        }
        let mut digits = Vec::new();
        if let Some(exact) = problem.exact() {
            let points = self.in_field.iter().map(Solution::point).listed();
            search.require_whole_fields(&orbits, points.len(), &|| exact.separability())?;
            digits = digits_apart_from(&mut orbits, &points)?;
            orbits
                .iter_mut()
                .try_for_each(Representative::cut_to_precision)?;
        }
        let listed = self.in_field.iter().map(|x| (x.point(), x.multiplicity()));
        search.account(&mut orbits, &listed.listed(), self.in_field.outside_field())?;
        Ok((orbits, digits))
    }

    fn is_one_polynomial(&self) -> bool {
        let problem = self.trial.problem;
        problem.variables() == 1 && problem.degrees().len() == 1
    }

    fn parts(&self, rng: &mut Rng) -> Attempt<Vec<Parametrized<K::Element>>> {
        let problem = self.trial.problem;
        let options = problem.options;
        let part = match self.algebra {
            Algebra::Parametrization(square_free) if self.trial.route != Route::Polynomial => {
                let branches = square_free.branches.iter().cloned();
                return Ok(branches.map(Parametrized::of_branch).collect());
            }
            Algebra::Matrices(form) if !self.is_one_polynomial() => {
                Parametrized::of_quotient(form, problem.multiplicities()?, rng, options)?
            }
            _ => {
                let monic = self.monic_equation()?;
                let digits = 2 * self.trial.precision;
                let repeats = problem.multiplicities()?;
                Parametrized::of_polynomial(problem.field, digits, &monic, repeats, options)?
            }
        };
        Ok(vec![part])
    }

    /// The only equation in the only unknown, made monic. It needs no matrix.
    fn monic_equation(&self) -> Attempt<Vec<K::Element>> {
        let (problem, precision) = (self.trial.problem, self.trial.precision);
        let zero = K::Element::zero().with_precision(problem.field, 2 * precision);
        let mut coefficients = problem.equations(precision)?[0].to_dense(zero);
        let Some(leading) = coefficients.pop().filter(FieldExt::is_nonzero) else {
            return too_few_digits(None);
        };
        let lower = coefficients.into_iter().map(|c| c / leading.clone());
        Ok(lower.chain([K::Element::one()]).collect())
    }

    /// Newton's iteration and Hensel's lemma, in the field of the orbit.
    fn certify(&self, orbit: &mut Representative<K>) -> Attempt<()> {
        let Some(region) = orbit.region.take() else {
            return Ok(());
        };
        let problem = self.trial.problem;
        let extension = &orbit.extension;
        let working_digits = extension.digits_for(self.trial.precision);
        let hensel = Hensel {
            field: &extension.field,
            equations: &|digits| over(extension, digits, |digits| problem.equations(digits)),
            working_digits,
            wanted: problem
                .exact()
                .map(|_| self.digits_of_newton(orbit.wanted_digits(), working_digits)),
            options: problem.options,
        };
        let candidate = Candidate {
            point: orbit.solution.point.clone(),
            multiplicity: 1,
            region,
            isolation: orbit.isolation,
        };
        if let Some(certificate) = hensel.certificates(&[candidate])?.remove(0) {
            orbit.solution = Solution::certified(certificate.balls, certificate.condition);
        }
        Ok(())
    }

    /// The `wanted` digits and some to spare. They rise with the `working` ones, as a Jacobian that
    /// is nearly singular needs. In a large field one more step is dear, so a point that is shown
    /// as it is has none to spare at first.
    fn digits_of_newton(&self, wanted: i64, working: i64) -> i64 {
        let surplus = if self.trial.problem.reductions().changes_coordinates() {
            working
        } else {
            working - wanted
        };
        wanted + surplus.max(0) / SPARE_SHARE
    }

    fn restore(&self, orbit: &mut Representative<K>) -> Attempt<()> {
        let problem = self.trial.problem;
        let digits = orbit.wanted_digits() + orbit.extension.digits_for(self.trial.precision);
        let extension = &orbit.extension;
        let evaluated = |exact: &ExactEquations| {
            over(extension, digits, |digits| {
                exact.evaluate(problem.field, digits)
            })
        };
        let solutions = std::slice::from_mut(&mut orbit.solution);
        problem
            .reductions()
            .restore(solutions, &extension.field, digits, evaluated)
    }
}

/// Some `polynomials` of the base, to so many `digits` of an `extension` if they are exact.
pub fn over<K: Valued>(
    extension: &Extension<K>,
    digits: i64,
    polynomials: impl Fn(i64) -> Result<Vec<Sparse<K::Element>>>,
) -> Result<Vec<Sparse<Outer<K>>>> {
    let base_digits = (digits as usize).div_ceil(extension.ramification_index);
    let mut embedded = Vec::new();
    for Sparse(terms) in polynomials(base_digits as i64)? {
        let (monomials, coefficients): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        let terms = monomials
            .into_iter()
            .zip(extension.embed_all(&coefficients));
        embedded.push(Sparse(terms.collect()));
    }
    Ok(embedded)
}
