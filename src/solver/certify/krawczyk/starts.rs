//! From rough points to their first enclosures.

use num_traits::Zero;

use super::enclosure::{Enclosure, conjugate, meet};
use super::square::{Certificate, SquareSystem};
use crate::enclosure::ball::{ExactComplex, Midpoint};
use crate::enclosure::roots::Symmetry;
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, Norm};
use crate::kernel::share;
use crate::options::Options;
use crate::poly::Sparse;
use crate::scalars::{DoubleDouble, DoubleDoubles, LongFloat, Reals};

/// Fewer points than this are not worth another thread.
const POINTS_FOR_A_THREAD: usize = 16;

/// Where Newton's iteration starts.
pub struct Start {
    point: Vec<Cx<LongFloat>>,
    /// Whether it stands for its conjugate too.
    is_pair: bool,
    pub enclosure: Option<Enclosure>,
}

/// As many equations as unknowns, whose coefficients lie within `radii`, if there are any, of their
/// `centres`.
#[derive(Clone, Copy)]
pub struct Coefficients<'a> {
    pub centres: &'a [Sparse<ExactComplex>],
    pub radii: &'a [Sparse<Norm>],
    /// Whether those of every member are.
    pub are_real: bool,
}

/// One for each of the `points`, or for each conjugate pair if the equations `are_real`.
pub fn starts(points: Vec<Vec<Cx<LongFloat>>>, are_real: bool) -> Vec<Start> {
    let mut starts: Vec<Start> = Vec::new();
    for point in points {
        // A real eigenproblem gives the two points of a conjugate pair one after the other.
        if let Some(last) = starts.last_mut()
            && are_real
            && !last.is_pair
            && point.iter().any(|x| !x.im.is_zero())
            && point.iter().zip(&last.point).all(|(x, y)| *x == y.conj())
        {
            last.is_pair = true;
        } else {
            starts.push(Start {
                point,
                is_pair: false,
                enclosure: None,
            });
        }
    }
    starts
}

/// An enclosure for each of the `points` of exact equations that leads to one, or for each conjugate
/// pair if they `are_real`. Longer floats than are tried here would not mend a point.
pub fn enclose_all(
    centres: &[Sparse<ExactComplex>],
    are_real: bool,
    points: Vec<Vec<Cx<LongFloat>>>,
    options: &Options,
) -> Result<Vec<Enclosure>> {
    let coefficients = Coefficients {
        centres,
        radii: &[],
        are_real,
    };
    let mut starts = starts(points, are_real);
    enclose_in::<f64>(&Reals, coefficients, &mut starts, options)?;
    enclose_in::<DoubleDouble>(&DoubleDoubles, coefficients, &mut starts, options)?;
    Ok(starts.into_iter().filter_map(|x| x.enclosure).collect())
}

/// Finds what it can of the enclosures that are missing.
pub fn enclose_in<T: Midpoint>(
    reals: &T::Context,
    coefficients: Coefficients,
    starts: &mut [Start],
    options: &Options,
) -> Result<()> {
    let total = starts.len();
    let missing = starts.iter_mut().filter(|start| start.enclosure.is_none());
    let missing: Vec<_> = missing.collect();
    if missing.is_empty() {
        return Ok(());
    }
    options.report("Newton's iteration", total - missing.len(), Some(total))?;
    let Some(system) = SquareSystem::<T>::new(reals, coefficients.centres, coefficients.radii)
    else {
        return Ok(());
    };
    let found = share(missing.len(), POINTS_FOR_A_THREAD, |k| {
        let mut enclosure = enclose(&system, &missing[k].point, coefficients.are_real)?;
        if missing[k].is_pair {
            enclosure.symmetry =
                (enclosure.symmetry == Symmetry::Alone).then_some(Symmetry::Pair)?;
        }
        Some(enclosure)
    });
    for (start, enclosure) in missing.into_iter().zip(found) {
        start.enclosure = enclosure;
    }
    Ok(())
}

/// Newton's iteration from a `start`, and then the test. With real coefficients, the solution is
/// also proven to be real or not to be.
pub fn enclose<T: Midpoint>(
    system: &SquareSystem<T>,
    start: &[Cx<LongFloat>],
    has_real_coefficients: bool,
) -> Option<Enclosure> {
    let iterate = system.midpoints.newton(&system.near(start), 0)?;
    let mut certificate = system.certify(&iterate)?;
    let mut symmetry = Symmetry::Alone;
    if has_real_coefficients && meet(&certificate.balls, &conjugate(&certificate.balls)) {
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
