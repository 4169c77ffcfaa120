//! The loops that retry.
//!
//! A stage that cannot go on returns a [`Request`]. The driver makes that choice again if the
//! allowance has another, and otherwise the next dearer one: a basis, a precision, a chart, a
//! route. When none is left the request becomes a refusal.

use crate::error::{ErrorKind, Result};
use crate::limits;
use crate::options::Options;
use crate::request::{Attempt, Need, Request, Stop};

/// How many linear forms are tried before a cluster is put down to approximate input. Over Q_2
/// every other one loses a digit of the distance between two given points.
pub const LINEAR_FORMS: usize = 6;

/// What one attempt works with. Charts and bases are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choices<P> {
    pub chart: usize,
    pub precision: P,
    pub basis: usize,
}

/// How many of each choice may be tried on one route.
#[derive(Clone, Copy)]
pub struct Allowance<L> {
    pub charts: usize,
    pub ladder: L,
    pub bases: usize,
}

/// The working precisions, in increasing order.
pub trait Ladder {
    type Precision: Copy + Ord;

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

/// The first result of `attempt`, over the precisions of a `ladder`.
pub fn climb<L: Ladder, T>(
    ladder: L,
    options: &Options,
    mut attempt: impl FnMut(L::Precision) -> Attempt<T>,
) -> Result<T> {
    let only_route = [((), Allowance::of(ladder))];
    drive(&only_route, options, |(), choices| {
        attempt(choices.precision)
    })
}

/// The first result of `attempt`, over some `routes` and the choices that each allows.
pub fn drive<R: Copy, L: Ladder, T>(
    routes: &[(R, Allowance<L>)],
    options: &Options,
    mut attempt: impl FnMut(R, Choices<L::Precision>) -> Attempt<T>,
) -> Result<T> {
    let mut current = 0;
    let mut choices = routes[0].1.first_in_chart(0);
    loop {
        let (route, allowance) = &routes[current];
        allowance.ladder.announce(choices.precision, options)?;
        let request = match attempt(*route, choices) {
            Ok(result) => return Ok(result),
            Err(Stop::Refusal(error)) => return Err(error),
            Err(Stop::Request(request)) => request,
        };
        if let Some(granted) = allowance.grant(choices, &request)? {
            choices = granted;
        } else if let Some((_, next)) = routes.get(current + 1) {
            // What took so many digits on one route is not likely to take fewer on the next.
            let reached = choices.precision;
            current += 1;
            choices = next.first_in_chart(0);
            choices.precision = choices.precision.max(reached);
        } else {
            return Err(request.into_refusal());
        }
    }
}

/// The best result of so many `tries`, each with another random linear form, or the first that
/// `suffices`. A request counts only if no try has a result.
pub fn best_of<T>(
    tries: usize,
    mut attempt: impl FnMut() -> Attempt<T>,
    beats: fn(&T, &T) -> bool,
    suffices: fn(&T) -> bool,
) -> Attempt<T> {
    let mut best = attempt();
    for _ in 1..tries {
        if best.as_ref().is_ok_and(suffices) || matches!(best, Err(Stop::Refusal(_))) {
            break;
        }
        best = match (best, attempt()) {
            (Ok(old), Ok(new)) if !beats(&new, &old) => Ok(old),
            (Ok(old), Err(Stop::Request(_))) => Ok(old),
            (_, new) => new,
        };
    }
    best
}

impl<L: Ladder> Allowance<L> {
    /// The precisions of a ladder, and no other choice.
    pub fn of(ladder: L) -> Self {
        Self {
            charts: 1,
            ladder,
            bases: 1,
        }
    }

    fn first_in_chart(&self, chart: usize) -> Choices<L::Precision> {
        Choices {
            chart,
            precision: self.ladder.lowest(),
            basis: 0,
        }
    }

    /// The cheapest change that meets the request. Every cheaper choice then starts afresh.
    #[inline(never)]
    fn grant(
        &self,
        mut choices: Choices<L::Precision>,
        request: &Request,
    ) -> Result<Option<Choices<L::Precision>>> {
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
        let has_chart = request.need <= Need::Chart && chart < self.charts;
        Ok(has_chart.then(|| self.first_in_chart(chart)))
    }
}

/// The ladders of a field with a valuation, each with the digits that it starts at.
#[derive(Clone, Copy)]
pub enum WorkingDigits {
    /// For digits that cost at most their square, so that the last attempt outweighs the others.
    Doubling(i64),
    /// For digits that may cost far more, as those of Q((t)) do: it rises by what was lacking.
    Stepping(i64),
    /// For approximate input, which has no more digits to give.
    Final(i64),
}

/// Room for the digits that are lost on the way to the highest precision that a field may have.
const MOST_WORKING_DIGITS: i64 = 4 * limits::PRECISION as i64;

impl Ladder for WorkingDigits {
    type Precision = i64;

    fn lowest(&self) -> i64 {
        let (Self::Doubling(start) | Self::Stepping(start) | Self::Final(start)) = *self;
        start.max(1)
    }

    fn above(&self, digits: i64, request: &Request) -> Result<Option<i64>> {
        // An iteration that ran out of steps would do so again, at ever greater cost.
        if request.is_for_convergence() {
            return Ok(None);
        }
        let step = match (self, request.shortfall) {
            (Self::Final(_), _) => return Ok(None),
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
        match self {
            Self::Final(_) => Ok(()),
            _ => options.report("working digits", digits as usize, None),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The routes, charts and bases that are tried by a stage that always has the same need.
    fn tried(need: Need) -> Vec<[usize; 3]> {
        let allowance = Allowance {
            charts: 2,
            ladder: WorkingDigits::Final(1),
            bases: 2,
        };
        let mut all = Vec::new();
        let routes = [(0, allowance), (1, allowance)];
        let result: Result<()> = drive(&routes, &Options::new(), |route, choices| {
            all.push([route, choices.chart, choices.basis]);
            need.request("the reason")
        });
        assert_eq!(result.unwrap_err().message(), "the reason");
        all
    }

    #[test]
    fn a_need_is_met_by_the_cheapest_choice_that_is_left() {
        let every_choice: Vec<_> = (0..8).map(|k| [k / 4, k / 2 % 2, k % 2]).collect();
        assert_eq!(tried(Need::Basis), every_choice);
        let every_chart = [[0, 0, 0], [0, 1, 0], [1, 0, 0], [1, 1, 0]];
        assert_eq!(tried(Need::Digits), every_chart);
        assert_eq!(tried(Need::Route), [[0, 0, 0], [1, 0, 0]]);
    }

    #[test]
    fn digits_rise_to_a_limit() {
        let mut highest = 0;
        let result: Result<()> = climb(WorkingDigits::Doubling(1), &Options::new(), |digits| {
            highest = digits;
            Need::Digits.request("the reason")
        });
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(highest, 1 << MOST_WORKING_DIGITS.ilog2());
    }

    #[test]
    fn the_best_is_kept_until_one_suffices() {
        let best = |tries: &[Option<u32>]| {
            let mut rest = tries.iter();
            let attempt = || rest.next().unwrap().ok_or(Need::Digits.because("none"));
            best_of(tries.len(), attempt, |new, old| new > old, |&x| x >= 9).ok()
        };
        assert_eq!(best(&[None, Some(2), Some(5), None, Some(3)]), Some(5));
        assert_eq!(best(&[Some(1), Some(9), Some(10)]), Some(9));
        assert_eq!(best(&[None, None]), None);
    }
}
