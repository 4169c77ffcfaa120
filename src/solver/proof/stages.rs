//! The stages in floats, with a proof in place of the estimates.

use num_traits::Zero;

use super::enclosure::{Enclosure, conjugate, meet};
use super::krawczyk::{Certificate, SquareSystem};
use super::prover::Prover;
use crate::ball::Midpoint;
use crate::field::{ArchimedeanField, Cx};
use crate::fields::{DoubleDouble, DoubleDoubles, LongFloat, Reals};
use crate::kernel::share;
use crate::quotient::NormalForm;
use crate::request::Attempt;
use crate::roots::Symmetry;
use crate::solver::archimedean::{Candidate, Components, failed};
use crate::solver::solve_qp_system::Stages;

/// Fewer points than this are not worth another thread.
const POINTS_FOR_A_THREAD: usize = 16;

/// For as many exact equations as unknowns, whose solutions are all simple.
pub struct ProvingStages<'a>(pub &'a Prover<'a>);

/// Where Newton's iteration starts.
struct Start {
    point: Vec<Cx<LongFloat>>,
    /// Whether it stands for its conjugate too.
    is_pair: bool,
}

impl<W: ArchimedeanField<Real: Midpoint>> Stages<W> for ProvingStages<'_> {
    type Components = Components<W>;
    type Candidate = Candidate<W::Real>;
    type Solution = Enclosure;

    fn components(&self, form: &NormalForm<W>, weights: &[W]) -> Attempt<Components<W>> {
        Components::new(form, weights, self.0.options)
    }

    fn candidates(&self, components: &Components<W>) -> Attempt<Vec<Self::Candidate>> {
        self.0.options.report("eigenvectors", 0, None)?;
        Ok(components.candidates())
    }

    fn solutions(
        &self,
        _: &Components<W>,
        candidates: Vec<Self::Candidate>,
    ) -> Attempt<Vec<Enclosure>> {
        let mut points = Vec::new();
        for candidate in candidates {
            let parts = candidate.point.iter().map(|x| Cx {
                re: x.re.to_long(),
                im: x.im.to_long(),
            });
            points.push(parts.collect());
        }
        self.enclosures(&self.starts(points))
    }
}

impl ProvingStages<'_> {
    /// A real eigenproblem gives the two points of a conjugate pair one after the other.
    fn starts(&self, points: Vec<Vec<Cx<LongFloat>>>) -> Vec<Start> {
        let mut starts: Vec<Start> = Vec::new();
        for point in points {
            if let Some(last) = starts.last_mut()
                && self.0.has_real_coefficients()
                && !last.is_pair
                && point.iter().any(|x| !x.im.is_zero())
                && point.iter().zip(&last.point).all(|(x, y)| *x == y.conj())
            {
                last.is_pair = true;
            } else {
                starts.push(Start {
                    point,
                    is_pair: false,
                });
            }
        }
        starts
    }

    /// One for each start. Longer floats than these would not mend a start, which is what fails
    /// then.
    fn enclosures(&self, starts: &[Start]) -> Attempt<Vec<Enclosure>> {
        let mut enclosures = vec![None; starts.len()];
        self.enclose_in::<f64>(&Reals, starts, &mut enclosures)?;
        self.enclose_in::<DoubleDouble>(&DoubleDoubles, starts, &mut enclosures)?;
        let all: Option<Vec<_>> = enclosures.into_iter().collect();
        all.ok_or_else(|| failed("Krawczyk's test did not hold"))
    }

    /// Fills what it can of the `enclosures` that are missing.
    fn enclose_in<T: Midpoint>(
        &self,
        reals: &T::Context,
        starts: &[Start],
        enclosures: &mut [Option<Enclosure>],
    ) -> Attempt<()> {
        let missing: Vec<_> = (0..starts.len())
            .filter(|&i| enclosures[i].is_none())
            .collect();
        if missing.is_empty() {
            return Ok(());
        }
        let done = starts.len() - missing.len();
        self.0
            .options
            .report("Newton's iteration", done, Some(starts.len()))?;
        let Some(system) = SquareSystem::<T>::new(reals, self.0.equations) else {
            return Ok(());
        };
        let is_real = self.0.has_real_coefficients();
        let found = share(missing.len(), POINTS_FOR_A_THREAD, |k| {
            enclose(&system, &starts[missing[k]], is_real)
        });
        for (i, enclosure) in missing.into_iter().zip(found) {
            enclosures[i] = enclosure;
        }
        Ok(())
    }
}

/// With real coefficients, the solution is also proven to be real or not to be.
fn enclose<T: Midpoint>(
    system: &SquareSystem<T>,
    start: &Start,
    has_real_coefficients: bool,
) -> Option<Enclosure> {
    let iterate = system.midpoints.newton(&system.near(&start.point), 0)?;
    let mut certificate = system.certify(&iterate)?;
    let mut symmetry = if start.is_pair {
        Symmetry::Pair
    } else {
        Symmetry::Alone
    };
    if has_real_coefficients && meet(&certificate.balls, &conjugate(&certificate.balls)) {
        if start.is_pair {
            return None;
        }
        if iterate.point.iter().any(|x| !x.im.is_zero()) {
            let real_parts = iterate.point.into_iter().map(|x| Cx::real(x.re));
            certificate = system.certify(&system.midpoints.step_from(real_parts.collect(), 0)?)?;
        }
        // The one solution around a real centre is its own conjugate.
        symmetry = Symmetry::Real;
    }
    let Certificate { balls, condition } = certificate;
    let mut enclosure = Enclosure {
        balls: balls.clone(),
        multiplicity: 1,
        symmetry,
        certificate: Some(condition),
    };
    enclosure.narrow_to(balls);
    Some(enclosure)
}
