//! The centre, then the ball: what approximate input determines, where its own normal form fails.
//!
//! That fails as soon as one solution is not determined, often a huge one that nobody wants. But
//! the centre is exact, so every route can solve it. Each of its simple solutions is then put to
//! Hensel's lemma or Krawczyk's test with balls for coefficients.

mod by_hensel;
mod by_krawczyk;

pub use by_hensel::{ByHensel, attains_bezout, certified, merged};
pub use by_krawczyk::{ByKrawczyk, InComplexes};

use super::plan::{Question, allows, liberties, solves_centre};
use super::reduce::Exact;
use super::solutions::Solutions;
use crate::error::{Error, ErrorKind, Result};
use crate::field::{FieldExt, FinitePrecisionField};
use crate::input::{ApproximateSystem, Warning, named};
use crate::options::{Options, Route};
use crate::poly::Sparse;
use crate::quotient::bezout;

/// What a geometry does with the centre.
pub trait Certifier<F: FinitePrecisionField> {
    /// Solves it, and keeps what holds for every member.
    fn certify(&self, centre: Box<Exact>) -> Result<Solutions<F>>;

    /// What two answers to the same input prove together.
    fn merged(&self, on_balls: Solutions<F>, at_centre: Solutions<F>) -> Solutions<F>;

    /// Whether it is proven that no member has a solution at infinity.
    fn are_regular(&self) -> Result<bool>;
}

/// All that a square `system` determines, after what its normal form found `on_balls`.
pub fn complete<F: FinitePrecisionField>(
    system: &ApproximateSystem<F>,
    on_balls: Result<Solutions<F>>,
    certifier: &dyn Certifier<F>,
    options: &Options,
) -> Result<Solutions<F>> {
    let needs_centre = match &on_balls {
        Ok(found) => !found.are_determined() || found.assumes_ranks,
        Err(error) => may_be_mended::<F>(error, options),
    };
    let refusal = on_balls.as_ref().err().cloned();
    let mut solutions = if needs_centre && allows(options, Route::Centre) {
        let found = on_balls.as_ref().ok();
        match (at_centre(system, found, certifier, options), on_balls) {
            (Err(error), _) if error.kind() == ErrorKind::Cancelled => return Err(error),
            (Err(error), Err(_)) if error.kind() == ErrorKind::Limit => return Err(error),
            (Err(_), on_balls) => on_balls?,
            (Ok(at_centre), Ok(on_balls)) => certifier.merged(on_balls, at_centre),
            (Ok(at_centre), Err(_)) => at_centre,
        }
    } else {
        on_balls?
    };

    if !solutions.is_complete {
        let are_regular = || certifier.are_regular();
        let are_isolated = solutions.are_determined();
        solutions.is_complete = is_complete(system, solutions.degree, are_isolated, are_regular)?;
    }
    if solutions.is_complete {
        solutions.assumes_ranks &= system.groebner.is_some();
        return Ok(solutions);
    }
    // Only a random member's ranks say that almost none has a solution.
    let is_generic = solutions.degree == 0 && solutions.route != Route::Centre;
    if solutions.undetermined == solutions.degree && !is_generic {
        let refusal = refusal.filter(|error| error.kind() != ErrorKind::Shape);
        let message = "the digits determine no solution, nor how many there are; give more digits";
        return Err(refusal.unwrap_or_else(|| ErrorKind::Precision.because(message)));
    }
    solutions.warnings.push(Warning::Incomplete);
    Ok(solutions)
}

/// Whether no member has more than `degree` solutions. Bézout's number leaves no room for more, if
/// so many `are_isolated` for every member, or if none has a solution at infinity.
fn is_complete<F: FinitePrecisionField>(
    system: &ApproximateSystem<F>,
    degree: usize,
    are_isolated: bool,
    are_regular: impl FnOnce() -> Result<bool>,
) -> Result<bool> {
    Ok(degree as f64 == bezout(given(system)) && (are_isolated || are_regular()?))
}

/// Whether the centre may have an answer where the balls have this refusal.
pub fn may_be_mended<F: FinitePrecisionField>(error: &Error, options: &Options) -> bool {
    match error.kind() {
        ErrorKind::Precision | ErrorKind::NoConvergence | ErrorKind::Limit => true,
        // The ranks of floats are guesses.
        ErrorKind::PositiveDimension => !F::ULTRAMETRIC,
        ErrorKind::Shape => options.route == Some(Route::Centre),
        _ => false,
    }
}

fn at_centre<F: FinitePrecisionField>(
    system: &ApproximateSystem<F>,
    on_balls: Option<&Solutions<F>>,
    certifier: &dyn Certifier<F>,
    options: &Options,
) -> Result<Solutions<F>> {
    let options = options.for_centre();
    let liberties = liberties::<F>(Question::Solutions, &system.field, &options);
    let centre = Exact::of_centre(system, liberties, &options)?;
    if solves_centre(&centre, on_balls)? {
        return certifier.certify(Box::new(centre));
    }
    Ok(undetermined(system, centre.shadow.basis()?.len()))
}

/// So many solutions of the centre, of which nothing is proven yet.
fn undetermined<F: FinitePrecisionField>(
    system: &ApproximateSystem<F>,
    degree: usize,
) -> Solutions<F> {
    Solutions {
        undetermined: degree,
        is_complete: false,
        ..Solutions::new(
            &system.field,
            named(&system.variables),
            degree,
            Route::Centre,
        )
    }
}

/// The equations of a square system, without those of its conditions.
pub fn given<F: FinitePrecisionField>(system: &ApproximateSystem<F>) -> &[Sparse<F>] {
    let conditions = system.variables.len() - named(&system.variables).len();
    &system.equations[..system.equations.len() - conditions]
}
