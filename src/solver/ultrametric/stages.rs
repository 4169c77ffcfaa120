//! The stages for exact and for approximate input, and the last: from candidates to solutions.

use std::cell::Cell;

use super::candidates::Candidate;
use super::components::{Components, inseparable};
use super::exact_roots::ExactRoots;
use super::hensel::{Certificate, Lift, SquareSystem};
use crate::eigen::Status;
use crate::error::Result;
use crate::field::{FieldExt, ResidueField, power};
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::Sparse;
use crate::quotient::NormalForm;
use crate::request::{Attempt, Need};
use crate::shadow::Shadow;
use crate::solver::newton::Equations;
use crate::solver::solutions::Solution;
use crate::solver::solve_qp_system::{Found, Stages};

/// Newton's iteration works with these digits more than are wanted, which most points need.
const GUARD_DIGITS: i64 = 4;

/// How often the digits of Newton's iteration are doubled, before the start is blamed.
const MOST_DOUBLINGS: usize = 3;

/// The stages for exact input.
pub struct ExactStages<'a, F> {
    /// The equations to any number of digits.
    pub equations: &'a dyn Fn(i64) -> Result<Vec<Sparse<F>>>,
    pub shadow: &'a dyn Shadow,
    /// The digits of a certified solution.
    pub wanted: i64,
    /// Set once a multiple solution is met, so that later attempts go straight to the radical.
    pub needs_radical: &'a Cell<bool>,
    pub options: &'a Options,
}

/// The stages for approximate input.
pub struct ApproximateStages<'a, F> {
    pub equations: &'a [Sparse<F>],
    pub options: &'a Options,
}

impl<F: ResidueField> Stages<F> for ExactStages<'_, F> {
    /// Those of each part of the quotient.
    type Components = Vec<Components<F>>;
    /// With the place of its part.
    type Candidate = (usize, Candidate<F>);
    type Solution = Solution<F>;

    fn components(&self, form: &NormalForm<F>, weights: &[F]) -> Attempt<Self::Components> {
        let Self {
            shadow, options, ..
        } = *self;
        if !self.needs_radical.get() {
            if let Some(parts) = Components::of_parts(form, weights, shadow, options)? {
                return Ok(parts);
            }
            if let Some(whole) = Components::if_simple(form, weights, shadow, options)? {
                return Ok(vec![whole]);
            }
        }
        self.needs_radical.set(true);
        let radical = Components::of_radical(form, weights, shadow.multiplicities()?, options)?;
        Ok(vec![radical])
    }

    fn candidates(&self, parts: &Self::Components) -> Attempt<Vec<Self::Candidate>> {
        let mut all = Vec::new();
        for (place, components) in parts.iter().enumerate() {
            for candidate in components.candidates()? {
                all.push((place, candidate));
            }
        }
        Ok(all)
    }

    /// Newton's iteration may run to a solution of another part. Then two solutions end in balls
    /// that meet, and are refused with them.
    fn solutions(
        &self,
        parts: &Self::Components,
        candidates: Vec<Self::Candidate>,
    ) -> Attempt<Vec<Solution<F>>> {
        let mut by_part = parts.iter().map(|_| Vec::new()).listed();
        for (place, candidate) in candidates {
            by_part[place].push(candidate);
        }
        let mut solutions = Vec::new();
        for (components, candidates) in parts.iter().zip(by_part) {
            let aim = Aim::Digits(self.wanted);
            let refinement = Refinement::new(components, &candidates, self.equations, aim)?;
            solutions.extend(refinement.solutions(candidates, Status::Multiple, self.options)?);
        }
        Ok(solutions)
    }
}

impl<F: ResidueField> ExactStages<'_, F> {
    /// The stages after the components, where the exact route has found those.
    pub fn after_exact_route(&self, roots: &ExactRoots<F>) -> Attempt<Found<Solution<F>>> {
        let candidates = roots.candidates(self.options)?;
        let refinement =
            Refinement::new(roots, &candidates, self.equations, Aim::Digits(self.wanted))?;
        Ok(Found {
            degree: roots.parametrization.degree(),
            solutions: refinement.solutions(candidates, Status::Multiple, self.options)?,
        })
    }
}

impl<F: ResidueField> Stages<F> for ApproximateStages<'_, F> {
    type Components = Components<F>;
    type Candidate = Candidate<F>;
    type Solution = Solution<F>;

    fn components(&self, form: &NormalForm<F>, weights: &[F]) -> Attempt<Components<F>> {
        Components::with_clusters(form, weights, self.options)
    }

    fn candidates(&self, components: &Components<F>) -> Attempt<Vec<Candidate<F>>> {
        components.candidates()
    }

    fn solutions(
        &self,
        components: &Components<F>,
        candidates: Vec<Candidate<F>>,
    ) -> Attempt<Vec<Solution<F>>> {
        let as_given = |_| Ok(self.equations.to_vec());
        let refinement =
            Refinement::new(components, &candidates, &as_given, Aim::AllThatInputGives)?;
        let solutions = refinement.solutions(candidates, Status::Cluster, self.options)?;
        require_zeros(&components.combination.form, self.equations, &solutions)?;
        Ok(solutions)
    }
}

/// Substitutes each point that has no certificate. Where ranks were assumed, lost digits may have
/// passed for a zero, and then a point solves no member of the balls.
fn require_zeros<F: ResidueField>(
    form: &NormalForm<F>,
    equations: &[Sparse<F>],
    solutions: &[Solution<F>],
) -> Attempt<()> {
    let equations = Equations::new(&form.field, form.variables, equations, F::clone);
    for solution in solutions.iter().filter(|solution| !solution.certified) {
        if equations
            .at(&solution.point)
            .values
            .iter()
            .any(F::is_nonzero)
        {
            return Need::Digits.request(
                "the digits cannot tell whether the equations have a common solution; \
                 give more digits",
            );
        }
    }
    Ok(())
}

/// How many digits a certificate must have.
#[derive(Clone, Copy)]
pub enum Aim {
    Digits(i64),
    AllThatInputGives,
}

/// What the last stage asks of the components that its candidates come from.
pub trait Source<F: ResidueField> {
    fn field(&self) -> &F::Context;

    /// The working precision.
    fn digits(&self) -> i64;

    fn multiplicity(&self, candidate: &Candidate<F>) -> usize;

    /// Whether Newton's iteration ran to the candidate's own solution, and not to a neighbour.
    fn owns(&self, candidate: &Candidate<F>, lift: &Lift<F>) -> bool;

    /// Balls that hold a simple solution, with no certificate.
    fn balls_of(&self, candidate: &Candidate<F>) -> Attempt<Vec<F>>;
}

impl<F: ResidueField> Source<F> for Components<F> {
    fn field(&self) -> &F::Context {
        &self.combination.form.field
    }

    fn digits(&self) -> i64 {
        self.combination.form.digits
    }

    fn multiplicity(&self, candidate: &Candidate<F>) -> usize {
        self.list[candidate.component].multiplicity
    }

    fn owns(&self, candidate: &Candidate<F>, lift: &Lift<F>) -> bool {
        let mut value = F::zero();
        for (x, weight) in lift.point.iter().zip(&self.combination.weights) {
            value = value + power(x, self.frobenius) * weight.clone();
        }
        let disc = &self.list[candidate.component].eigenspace.disc;
        disc.isolates(&value)
    }

    fn balls_of(&self, candidate: &Candidate<F>) -> Attempt<Vec<F>> {
        let eigenspace = &self.list[candidate.component].eigenspace;
        self.proven_point(eigenspace)?.ok_or_else(inseparable)
    }
}

impl<F: ResidueField> Source<F> for ExactRoots<'_, F> {
    fn field(&self) -> &F::Context {
        self.field
    }

    fn digits(&self) -> i64 {
        self.digits
    }

    fn multiplicity(&self, candidate: &Candidate<F>) -> usize {
        self.parametrization.components[candidate.component].multiplicity
    }

    /// Wide balls may hold a neighbour too. Then two solutions end in balls that meet, and are
    /// refused with them.
    fn owns(&self, candidate: &Candidate<F>, lift: &Lift<F>) -> bool {
        lift.certificate.as_ref().is_none_or(|certificate| {
            let mut pairs = certificate.balls.iter().zip(&candidate.point);
            pairs.all(|(x, y)| x.agrees_with(y))
        })
    }

    fn balls_of(&self, candidate: &Candidate<F>) -> Attempt<Vec<F>> {
        Ok(candidate.point.clone())
    }
}

/// Newton's iteration and Hensel's lemma, for the candidates of some components.
pub struct Refinement<'a, F: ResidueField> {
    source: &'a dyn Source<F>,
    equations: &'a dyn Fn(i64) -> Result<Vec<Sparse<F>>>,
    aim: Aim,
    /// The equations with the digits that are tried first, if they are as many as the unknowns.
    square: Option<SquareSystem<F>>,
}

impl<'a, F: ResidueField> Refinement<'a, F> {
    pub fn new(
        source: &'a dyn Source<F>,
        candidates: &[Candidate<F>],
        equations: &'a dyn Fn(i64) -> Result<Vec<Sparse<F>>>,
        aim: Aim,
    ) -> Attempt<Self> {
        let digits = match aim {
            Aim::Digits(wanted) => wanted + GUARD_DIGITS,
            Aim::AllThatInputGives => source.digits() + GUARD_DIGITS,
        };
        let mut square = None;
        if let Some(simple) = candidates.iter().find(|c| source.multiplicity(c) == 1) {
            let balls = equations(digits)?;
            if balls.len() == simple.point.len() {
                square = Some(SquareSystem::new(source.field(), &balls, digits));
            }
        }
        Ok(Self {
            source,
            equations,
            aim,
            square,
        })
    }

    /// A component of several solutions gets the status `several`.
    pub fn solutions(
        &self,
        candidates: Vec<Candidate<F>>,
        several: Status,
        options: &Options,
    ) -> Attempt<Vec<Solution<F>>> {
        let total = candidates.len();
        let mut solutions = Vec::with_capacity(total);
        for candidate in candidates {
            options.report("Newton's iteration", solutions.len(), Some(total))?;
            solutions.push(match self.source.multiplicity(&candidate) {
                1 => self.simple_solution(&candidate)?,
                multiplicity => Solution::new(candidate.point, multiplicity, several),
            });
        }
        Ok(solutions)
    }

    /// Certified if it can be, and otherwise with the digits that its component proves.
    fn simple_solution(&self, candidate: &Candidate<F>) -> Attempt<Solution<F>> {
        if let Some(square) = &self.square {
            if let Some(certificate) = self.certificate(square, candidate)? {
                return Ok(Solution {
                    certified: true,
                    condition: Some(certificate.condition),
                    ..Solution::new(certificate.balls, 1, Status::Simple)
                });
            }
            if let Aim::Digits(_) = self.aim {
                return Err(inseparable());
            }
        }
        let balls = self.source.balls_of(candidate)?;
        Ok(Solution::new(balls, 1, Status::Simple))
    }

    fn certificate(
        &self,
        first: &SquareSystem<F>,
        candidate: &Candidate<F>,
    ) -> Attempt<Option<Certificate<F>>> {
        let field = self.source.field();
        let mut digits = first.digits;
        let mut outcome = first.lift(&candidate.point);
        for doublings in 0..=MOST_DOUBLINGS {
            let Some(lift) = outcome.filter(|lift| self.source.owns(candidate, lift)) else {
                break;
            };
            if self.is_enough(&lift, digits) {
                return Ok(lift.certificate);
            }
            if doublings == MOST_DOUBLINGS {
                break;
            }
            digits = 2 * digits + lift.lost.max(0);
            outcome =
                SquareSystem::new(field, &(self.equations)(digits)?, digits).lift(&lift.point);
        }
        Ok(None)
    }

    fn is_enough(&self, lift: &Lift<F>, digits: i64) -> bool {
        let Some(certificate) = &lift.certificate else {
            return false;
        };
        match self.aim {
            Aim::Digits(wanted) => certificate.digits >= wanted,
            // The input's own errors, and not the working digits, must be what bounds it.
            Aim::AllThatInputGives => lift.lost <= 0 || certificate.digits < digits - lift.lost,
        }
    }
}
