//! The stage that follows the solutions in a field with a valuation: the orbits outside it.

use std::cell::RefCell;
use std::cmp::Reverse;

use num_traits::{One, Zero};

use super::orbit::{AllSolutions, Extension, InClosure, Outer, SolutionOrbit};
use super::parametrized::Parametrized;
use super::representative::{Newton, Representative, Valued};
use super::search::{Input, Search};
use crate::driver::{Allowance, InputDigits, drive};
use crate::eigen::Status;
use crate::error::Result;
use crate::field::{FieldExt, ResidueField, Valuation};
use crate::options::Options;
use crate::poly::Sparse;
use crate::random::Rng;
use crate::request::{Attempt, Need, Stop, too_few_digits};
use crate::shadow::Multiplicities;
use crate::solver::ultrametric::{Aim, Candidate, ExactRoots, Lift, Refinement, Source, normalize};
use crate::solver::{
    Restoration, Sequel, Solutions, Solved, SolvedInput, SolvedQuotient, Space, ToDigits,
};

/// How many linear forms are tried on approximate input, as for the solutions in the field.
const LINEAR_FORMS: usize = 6;

/// Scaling a point may cost digits, so Newton's iteration adds this share of the working ones.
const SPARE_SHARE: i64 = 4;

/// Runs a `solver` with this stage as its sequel.
pub fn with_orbits<K: Valued>(
    options: &Options,
    solver: impl FnOnce(Sequel<'_, K::Element>) -> Result<Solutions<K::Element>>,
) -> Result<AllSolutions<K>> {
    let rng = RefCell::new(options.rng());
    let found = RefCell::new(Vec::new());
    let in_field = solver(&|solved| {
        let stage = Stage { solved, options };
        found.replace(stage.orbits(&mut rng.borrow_mut())?);
        Ok(())
    })?;
    let mut orbits = Vec::new();
    for orbit in found.into_inner() {
        orbits.push(SolutionOrbit {
            extension: orbit.extension,
            solution: orbit.solution,
        });
    }
    Ok(InClosure { in_field, orbits })
}

struct Stage<'a, K: Valued> {
    solved: &'a Solved<'a, K::Element>,
    options: &'a Options,
}

impl<K: Valued> Stage<'_, K> {
    fn orbits(&self, rng: &mut Rng) -> Attempt<Vec<Representative<K>>> {
        if self.solved.solutions.outside_field() == 0 {
            return Ok(Vec::new());
        }
        match self.solved.input {
            SolvedInput::Exact { .. } => self.by_one_form(Input::Exact, rng),
            SolvedInput::Approximate => Ok(self.by_best_form(rng)?),
        }
    }

    /// The best of several linear forms, unless one certifies every orbit.
    fn by_best_form(&self, rng: &mut Rng) -> Result<Vec<Representative<K>>> {
        let linear_forms = match self.solved.quotient {
            SolvedQuotient::Matrices(form) if form.variables > 1 => LINEAR_FORMS,
            _ => 1,
        };
        let allowance = Allowance {
            linear_forms,
            ..Allowance::of(InputDigits)
        };
        let mut best: Option<Vec<Representative<K>>> = None;
        drive(allowance, self.options, |choices| {
            let mut failure = Need::LinearForm.because("another linear form may give more digits");
            match self.by_one_form(Input::Approximate, rng) {
                Ok(orbits)
                    if best
                        .as_ref()
                        .is_none_or(|best| merit(&orbits) > merit(best)) =>
                {
                    best = Some(orbits);
                }
                Ok(_) => {}
                Err(request @ Stop::Request(_)) => failure = request.needing(Need::LinearForm),
                Err(refusal) => return Err(refusal),
            }
            let is_last = choices.linear_form + 1 == linear_forms;
            let chosen = best.take_if(|best| is_last || best.iter().all(|x| x.solution.certified));
            chosen.ok_or(failure)
        })
    }

    fn by_one_form(&self, input: Input, rng: &mut Rng) -> Attempt<Vec<Representative<K>>> {
        let solutions = self.solved.solutions;
        let search = Search {
            field: &solutions.field,
            parts: &self.parts(rng)?,
            digits: self.solved.digits,
            input,
            options: self.options,
        };
        let mut orbits = search.representatives()?;
        let total = orbits.len();
        for (done, orbit) in orbits.iter_mut().enumerate() {
            self.options.report("certificates", done, Some(total))?;
            self.refine(orbit, input)?;
            self.present(orbit)?;
            if input != Input::Approximate {
                orbit.cut_to_precision()?;
            }
        }
        let listed = solutions.iter().map(|x| (x.point(), x.multiplicity()));
        let listed: Vec<_> = listed.collect();
        search.account(&mut orbits, &listed, solutions.outside_field())?;
        if let SolvedInput::Exact { separability, .. } = self.solved.input {
            search.require_whole_fields(&orbits, listed.len(), separability)?;
        }
        Ok(orbits)
    }

    fn parts(&self, rng: &mut Rng) -> Attempt<Vec<Parametrized<K::Element>>> {
        let solved = self.solved;
        match solved.quotient {
            SolvedQuotient::Matrices(form)
                if form.variables > 1 || (solved.equations)(1)?.len() > 1 =>
            {
                let multiplicities = self.multiplicities()?;
                let part = Parametrized::of_quotient(form, multiplicities, rng, self.options)?;
                Ok(vec![part])
            }
            SolvedQuotient::Polynomial | SolvedQuotient::Matrices(_) => {
                let part = Parametrized::of_polynomial(
                    &solved.solutions.field,
                    2 * solved.digits,
                    &self.monic_equation()?,
                    self.multiplicities()?,
                    self.options,
                )?;
                Ok(vec![part])
            }
            SolvedQuotient::ExactRoute(parametrization) => {
                let roots = ExactRoots {
                    parametrization,
                    field: &solved.solutions.field,
                    digits: solved.digits,
                };
                let components = parametrization.components.iter();
                let parts = components.map(|c| Parametrized::of_component(&roots, c));
                Ok(parts.collect())
            }
        }
    }

    fn multiplicities(&self) -> Result<Option<&Multiplicities>> {
        match self.solved.input {
            SolvedInput::Exact { shadow, .. } => shadow.multiplicities().map(Some),
            SolvedInput::Approximate => Ok(None),
        }
    }

    /// The only equation in the only unknown, made monic. It needs no matrix.
    fn monic_equation(&self) -> Attempt<Vec<K::Element>> {
        let Solved {
            solutions, digits, ..
        } = *self.solved;
        let zero = K::Element::zero().with_precision(&solutions.field, 2 * digits);
        let mut coefficients = (self.solved.equations)(digits)?[0].to_dense(zero);
        let Some(leading) = coefficients.pop().filter(FieldExt::is_nonzero) else {
            return too_few_digits(None);
        };
        let lower = coefficients.into_iter().map(|c| c / leading.clone());
        Ok(lower.chain([K::Element::one()]).collect())
    }

    /// Newton's iteration and Hensel's lemma, in the field of the orbit.
    fn refine(&self, orbit: &mut Representative<K>, input: Input) -> Attempt<()> {
        if matches!(orbit.newton, Newton::Inapplicable) {
            return Ok(());
        }
        let digits = orbit.extension.digits_for(self.solved.digits);
        let aim = match input {
            Input::Exact => Aim::Digits(self.digits_of_newton(orbit.wanted_digits(), digits)),
            Input::Approximate => Aim::AllThatInputGives,
        };
        let source = Isolated { orbit, digits };
        let equations = |digits| over(&orbit.extension, self.solved.equations, digits);
        let candidates = vec![Candidate {
            component: 0,
            point: orbit.solution.point.clone(),
        }];
        let refinement = Refinement::new(&source, &candidates, &equations, aim)?;
        let mut refined = refinement.solutions(candidates, Status::Multiple, self.options)?;
        orbit.solution = refined.remove(0);
        Ok(())
    }

    /// The `wanted` digits and some to spare. They rise with the `working` ones, as a Jacobian that
    /// is nearly singular needs. In a large field one more step is dear, so a point that is shown
    /// as it is has none to spare at first.
    fn digits_of_newton(&self, wanted: i64, working: i64) -> i64 {
        let Solved {
            space,
            divisor,
            values,
            ..
        } = self.solved;
        let is_shown_as_it_is = *space == Space::Affine && divisor.is_none() && values.is_none();
        let surplus = if is_shown_as_it_is {
            working - wanted
        } else {
            working
        };
        wanted + surplus.max(0) / SPARE_SHARE
    }

    /// Gives a solution the coordinates that were asked for.
    fn present(&self, orbit: &mut Representative<K>) -> Attempt<()> {
        let digits = orbit.wanted_digits() + orbit.extension.digits_for(self.solved.digits);
        let solution = &mut orbit.solution;
        let point = &mut solution.point;
        if let Some(divisor) = self.solved.divisor {
            let scale = point[divisor].clone();
            if !scale.is_nonzero() {
                return too_few_digits(None);
            }
            for x in point.iter_mut() {
                *x = x.clone() / scale.clone();
            }
        }
        if let Some(values) = self.solved.values {
            *point = Restoration::new(&over(&orbit.extension, values, digits)?).of(point);
            // It was that of the equations that remained.
            solution.condition = None;
        }
        point.truncate(self.solved.solutions.variables().len());
        if self.solved.space == Space::Projective {
            normalize(std::slice::from_mut(solution))?;
        }
        Ok(())
    }
}

/// Some `polynomials`, to so many `digits` of an `extension` if they are exact.
fn over<K: Valued>(
    extension: &Extension<K>,
    polynomials: ToDigits<'_, K::Element>,
    digits: i64,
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

/// Fewer solutions in clusters are better, then larger fields for them, then more certificates,
/// then more digits.
fn merit<K: Valued>(orbits: &[Representative<K>]) -> (Reverse<usize>, usize, usize, i64) {
    let mut clustered = 0;
    let mut degrees = 0;
    let mut certified = 0;
    let mut digits = 0;
    for orbit in orbits {
        if orbit.is_cluster() {
            clustered += orbit.count();
        }
        degrees += orbit.extension.degree();
        certified += usize::from(orbit.solution.certified);
        let precisions = orbit.solution.point.iter().filter_map(Valuation::precision);
        digits += precisions.sum::<i64>();
    }
    (Reverse(clustered), degrees, certified, digits)
}

/// A simple solution in its field, as the one candidate of the last stage.
struct Isolated<'a, K: Valued> {
    orbit: &'a Representative<K>,
    digits: i64,
}

impl<K: Valued> Source<Outer<K>> for Isolated<'_, K> {
    fn field(&self) -> &K::Extension {
        &self.orbit.extension.field
    }

    fn digits(&self) -> i64 {
        self.digits
    }

    fn multiplicity(&self, _: &Candidate<Outer<K>>) -> usize {
        1
    }

    fn owns(&self, candidate: &Candidate<Outer<K>>, lift: &Lift<Outer<K>>) -> bool {
        let isolation = self.orbit.isolation;
        if let Newton::ByForm { weights, value } = &self.orbit.newton {
            return agree_past(&pairing(weights, &lift.point), value, isolation);
        }
        let mut pairs = lift.point.iter().zip(&candidate.point);
        pairs.all(|(x, y)| agree_past(x, y, isolation))
    }

    fn balls_of(&self, candidate: &Candidate<Outer<K>>) -> Attempt<Vec<Outer<K>>> {
        Ok(candidate.point.clone())
    }
}

fn pairing<F: ResidueField>(weights: &[F], point: &[F]) -> F {
    let mut sum = F::zero();
    for (weight, x) in weights.iter().zip(point) {
        sum = sum + weight.clone() * x.clone();
    }
    sum
}

fn agree_past<F: ResidueField>(x: &F, y: &F, digits: i64) -> bool {
    let agreement = (x.clone() - y.clone()).valuation_bound();
    agreement.is_none_or(|agreement| agreement > digits)
}
