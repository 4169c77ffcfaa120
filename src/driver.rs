//! The one loop that retries.
//!
//! A stage that cannot go on returns a [`Request`]. The driver makes that choice again if the
//! allowance has another, and otherwise the next dearer one: a linear form, a basis, a precision,
//! a chart. When none is left the request becomes a refusal.

use crate::error::{ErrorKind, Result};
use crate::limits;
use crate::options::Options;
use crate::request::{Attempt, Need, Request, Stop};

/// What one attempt works with. Charts, bases and linear forms are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choices<P> {
    pub chart: usize,
    pub precision: P,
    pub basis: usize,
    pub linear_form: usize,
}

/// How many of each choice may be tried.
#[derive(Clone, Copy)]
pub struct Allowance<L> {
    pub charts: usize,
    pub ladder: L,
    pub bases: usize,
    pub linear_forms: usize,
}

/// The working precisions, in increasing order.
pub trait Ladder {
    type Precision: Copy;

    fn lowest(&self) -> Self::Precision;

    /// The precision that answers a request, unless the ladder ends here.
    fn above(
        &self,
        precision: Self::Precision,
        request: &Request,
    ) -> Result<Option<Self::Precision>>;

    /// Tells the progress callback.
    fn announce(&self, precision: Self::Precision, options: &Options) -> Result<()>;
}

/// The first result of `attempt`, over the choices of the allowance.
pub fn drive<L: Ladder, T>(
    allowance: Allowance<L>,
    options: &Options,
    mut attempt: impl FnMut(Choices<L::Precision>) -> Attempt<T>,
) -> Result<T> {
    let mut choices = allowance.first_in_chart(0);
    loop {
        allowance.ladder.announce(choices.precision, options)?;
        match attempt(choices) {
            Ok(result) => return Ok(result),
            Err(stop) => choices = allowance.retry(choices, stop)?,
        }
    }
}

impl<L: Ladder> Allowance<L> {
    /// The precisions of a ladder, and no other choice.
    pub fn of(ladder: L) -> Self {
        Self {
            charts: 1,
            ladder,
            bases: 1,
            linear_forms: 1,
        }
    }

    fn first_in_chart(&self, chart: usize) -> Choices<L::Precision> {
        Choices {
            chart,
            precision: self.ladder.lowest(),
            basis: 0,
            linear_form: 0,
        }
    }

    /// The choices to try after those that led to a `stop`, or else the refusal.
    #[inline(never)]
    fn retry(&self, choices: Choices<L::Precision>, stop: Stop) -> Result<Choices<L::Precision>> {
        match stop {
            Stop::Refusal(error) => Err(error),
            Stop::Request(request) => match self.grant(choices, &request)? {
                Some(next) => Ok(next),
                None => Err(request.into_refusal()),
            },
        }
    }

    /// The cheapest change that meets the request. Every cheaper choice then starts afresh.
    fn grant(
        &self,
        mut choices: Choices<L::Precision>,
        request: &Request,
    ) -> Result<Option<Choices<L::Precision>>> {
        if request.need <= Need::LinearForm && choices.linear_form + 1 < self.linear_forms {
            choices.linear_form += 1;
            return Ok(Some(choices));
        }
        choices.linear_form = 0;
        if request.need <= Need::Basis && choices.basis + 1 < self.bases {
            choices.basis += 1;
            return Ok(Some(choices));
        }
        choices.basis = 0;
        if request.need <= Need::Digits
            && let Some(higher) = self.ladder.above(choices.precision, request)?
        {
            choices.precision = higher;
            return Ok(Some(choices));
        }
        let chart = choices.chart + 1;
        Ok((chart < self.charts).then(|| self.first_in_chart(chart)))
    }
}

/// The ladder of approximate input, whose digits are final.
#[derive(Clone, Copy)]
pub struct InputDigits;

impl Ladder for InputDigits {
    type Precision = ();

    fn lowest(&self) {}

    fn above(&self, (): (), _: &Request) -> Result<Option<()>> {
        Ok(None)
    }

    fn announce(&self, (): (), _: &Options) -> Result<()> {
        Ok(())
    }
}

/// The ladders of exact input over a field with a valuation, each with the digits that it starts
/// at.
#[derive(Clone, Copy)]
pub enum WorkingDigits {
    /// For digits that cost at most their square, so that the last attempt outweighs the others.
    Doubling(i64),
    /// For digits that may cost far more, as those of Q((t)) do: it rises by what was lacking.
    Stepping(i64),
}

/// Room for the digits that are lost on the way to the highest precision that a field may have.
const MOST_WORKING_DIGITS: i64 = 4 * limits::PRECISION as i64;

impl Ladder for WorkingDigits {
    type Precision = i64;

    fn lowest(&self) -> i64 {
        let (Self::Doubling(start) | Self::Stepping(start)) = *self;
        start.max(1)
    }

    fn above(&self, digits: i64, request: &Request) -> Result<Option<i64>> {
        // An iteration that ran out of steps would do so again, at ever greater cost.
        if request.is_for_convergence() {
            return Ok(None);
        }
        let step = match (self, request.shortfall) {
            (Self::Doubling(_), _) => digits,
            (Self::Stepping(_), Some(shortfall)) => 1 + shortfall + digits / 32,
            (Self::Stepping(_), None) => 1 + digits / 6,
        };
        if digits + step > MOST_WORKING_DIGITS {
            return ErrorKind::Limit.refuse(format!(
                "proving the answer would take more than {MOST_WORKING_DIGITS} digits"
            ));
        }
        Ok(Some(digits + step))
    }

    fn announce(&self, digits: i64, options: &Options) -> Result<()> {
        options.report("working digits", digits as usize, None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The choices that are tried, in order, by a stage that always has the same need.
    fn tried(need: Need) -> Vec<[usize; 3]> {
        let allowance = Allowance {
            charts: 2,
            ladder: InputDigits,
            bases: 2,
            linear_forms: 2,
        };
        let mut all = Vec::new();
        let result: Result<()> = drive(allowance, &Options::new(), |choices| {
            all.push([choices.chart, choices.basis, choices.linear_form]);
            need.request("the reason")
        });
        assert_eq!(result.unwrap_err().message(), "the reason");
        all
    }

    #[test]
    fn a_need_is_met_by_the_cheapest_choice_that_is_left() {
        let every_choice: Vec<_> = (0..8).map(|k| [k / 4, k / 2 % 2, k % 2]).collect();
        assert_eq!(tried(Need::LinearForm), every_choice);
        assert_eq!(
            tried(Need::Basis),
            [[0, 0, 0], [0, 1, 0], [1, 0, 0], [1, 1, 0]]
        );
        assert_eq!(tried(Need::Digits), [[0, 0, 0], [1, 0, 0]]);
    }

    #[test]
    fn digits_rise_to_a_limit() {
        let mut highest = 0;
        let allowance = Allowance::of(WorkingDigits::Doubling(1));
        let result: Result<()> = drive(allowance, &Options::new(), |choices| {
            highest = choices.precision;
            Need::Digits.request("the reason")
        });
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(highest, 1 << MOST_WORKING_DIGITS.ilog2());
    }
}
