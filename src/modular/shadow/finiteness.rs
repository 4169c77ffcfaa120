//! Whether the solutions are finitely many, where the leading forms do not show it.
//!
//! Cuts with hyperplanes soon find a component of high dimension, but are slow to show that there
//! is none. A Gröbner basis is the other way round, and then gives the quotient or the
//! dimension. So the two take turns of equal work.

use super::search::search;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::poly::{FiniteField, Sparse};
use crate::quotient::f4::{LazySums, Recorder, Recording};
use crate::quotient::{Border, Eliminated, require_finite};
use crate::random::Rng;

/// The products that the Gröbner basis gets before the first cut. Most need no more.
pub const HEAD_START: f64 = 2e7;

/// Refuses equations with infinitely many solutions. If it was a Gröbner basis that showed them to
/// have finitely many, it gives that.
pub fn require_finitely_many<S: LazySums>(
    field: &FiniteField<S>,
    variables: usize,
    equations: &[Sparse<S::Elem>],
    options: &Options,
) -> Result<Option<Recording<S::Elem>>> {
    options.report("dimension", 0, None)?;
    let mut race = FinitenessRace::new(field, variables, options);
    race.enter(equations);
    // The hyperplanes must be independent of the forms that the search draws.
    let mut rng = Rng::with_seed(!field.prime);
    race.give(HEAD_START)?;
    require_finite(
        variables,
        equations,
        || field.random(&mut rng),
        |cut| race.is_consistent(cut),
    )?;
    Ok(race.finite)
}

pub struct FinitenessRace<'a, S: LazySums> {
    field: &'a FiniteField<S>,
    variables: usize,
    options: &'a Options,
    rng: Rng,
    /// Until it has ended.
    recorder: Option<Recorder<'a, S>>,
    /// The work that it is allowed so far.
    work: f64,
    finite: Option<Recording<S::Elem>>,
}

impl<'a, S: LazySums> FinitenessRace<'a, S> {
    /// With the cuts alone.
    pub fn new(field: &'a FiniteField<S>, variables: usize, options: &'a Options) -> Self {
        Self {
            field,
            variables,
            options,
            rng: Rng::with_seed(field.prime),
            recorder: None,
            work: 0.0,
            finite: None,
        }
    }

    /// Lets a Gröbner basis of the `equations` take part.
    pub fn enter(&mut self, equations: &[Sparse<S::Elem>]) {
        let mut equations = equations.to_vec();
        for Sparse(terms) in &mut equations {
            terms.retain(|(_, c)| !self.field.ring.is_zero(c));
        }
        equations.retain(|Sparse(terms)| !terms.is_empty());
        self.recorder = Some(Recorder::new(
            self.field,
            self.variables,
            &equations,
            self.options,
        ));
    }

    /// Gives the Gröbner basis a turn. One that does not fit in memory leaves the race.
    pub fn give(&mut self, work: f64) -> Result<()> {
        self.work += work;
        match self.advance() {
            Err(error) if error.kind() == ErrorKind::Limit => Ok(()),
            outcome => outcome,
        }
    }

    fn advance(&mut self) -> Result<()> {
        if let Some(mut recorder) = self.recorder.take() {
            if recorder.advance(self.work, &mut self.rng)? {
                if let Some(dimension) = recorder.positive_dimension() {
                    return Err(Error::positive_dimension(dimension));
                }
                self.finite = recorder.finish(&mut self.rng)?;
            } else {
                self.recorder = Some(recorder);
            }
        }
        Ok(())
    }

    /// Whether a `cut` has a solution, which none has once the system is known to be finite.
    pub fn is_consistent(&mut self, cut: Vec<Sparse<S::Elem>>) -> Result<bool> {
        let mut border =
            Border::new(&self.field.ring, self.variables, cut).with(Eliminated::AsCombinations);
        while self.finite.is_none() && border.advance(self.options)? {
            let relations = search(self.field, &border, &mut self.rng, self.options)?;
            self.give(border.work(&relations.echelon))?;
            border.close(&relations.echelon);
        }
        Ok(self.finite.is_none() && !border.quotient.basis.is_empty())
    }
}
