//! The solutions in C: the coordinates of each branch, in balls, at the roots of its polynomial.

use num_traits::Zero;

use crate::enclosure::ball::LongBall;
use crate::enclosure::roots::{IntegerPolynomial, IsolatedRoots, Symmetry};
use crate::error::Result;
use crate::field::Norm;
use crate::options::Options;
use crate::poly::{Branch, Parametrization};
use crate::request::Attempt;

/// The bits that are added to those that seem to be needed, so that the next root has enough too.
const GUARD_BITS: u32 = 32;

/// The distinct solutions of a system in C.
pub trait Points {
    /// For real coefficients a conjugate pair counts once.
    fn len(&self) -> usize;

    /// `Alone` for all, if a coefficient is not real. A `Pair` is given by either point.
    fn symmetry(&self, index: usize) -> Symmetry;

    fn multiplicity(&self, index: usize) -> usize;

    /// Proven balls, each of radius at most 2^−`bits` of the largest coordinate. A real point has
    /// real midpoints. If the coefficients are balls, this may request more of their bits.
    fn point(&mut self, index: usize, bits: u32) -> Attempt<Vec<LongBall>>;
}

/// Those of an exact parametrization, to any precision.
pub struct ComplexPoints {
    branches: Vec<Isolated>,
    points: Vec<Point>,
    options: Options,
}

/// A branch with its roots.
struct Isolated {
    branch: Branch<IntegerPolynomial>,
    roots: IsolatedRoots,
    /// The most bits that cancellation has cost at a root so far.
    loss: u32,
}

#[derive(Clone, Copy)]
struct Point {
    branch: usize,
    root: usize,
    /// Whether it lies at the conjugate of that root.
    is_mirrored: bool,
    symmetry: Symmetry,
}

impl ComplexPoints {
    /// Isolates the roots of each branch. It `is_real` if all its polynomials are.
    pub fn new(
        parametrization: Parametrization<IntegerPolynomial>,
        is_real: bool,
        options: &Options,
    ) -> Result<Self> {
        let mut branches = Vec::new();
        let mut points = Vec::new();
        for branch in parametrization.branches {
            let roots = IsolatedRoots::new(branch.polynomial.clone(), options)?;
            for root in 0..roots.len() {
                let symmetry = roots.symmetry(root);
                let point = Point {
                    branch: branches.len(),
                    root,
                    is_mirrored: false,
                    symmetry: if is_real { symmetry } else { Symmetry::Alone },
                };
                points.push(point);
                // The polynomial may be real although the coordinates are not.
                if !is_real && symmetry == Symmetry::Pair {
                    points.push(Point {
                        is_mirrored: true,
                        ..point
                    });
                }
            }
            branches.push(Isolated {
                branch,
                roots,
                loss: 0,
            });
        }
        Ok(Self {
            branches,
            points,
            options: options.clone(),
        })
    }
}

impl Points for ComplexPoints {
    fn len(&self) -> usize {
        self.points.len()
    }

    fn symmetry(&self, index: usize) -> Symmetry {
        self.points[index].symmetry
    }

    fn multiplicity(&self, index: usize) -> usize {
        self.branches[self.points[index].branch].branch.multiplicity
    }

    /// A coordinate that is zero is exactly zero.
    fn point(&mut self, index: usize, bits: u32) -> Attempt<Vec<LongBall>> {
        let point = self.points[index];
        let total = self.len();
        let Isolated {
            branch,
            roots,
            loss,
        } = &mut self.branches[point.branch];
        loop {
            self.options.report("coordinates", index, Some(total))?;
            let working = bits.saturating_add(GUARD_BITS).saturating_add(*loss);
            let mut root = roots.root(point.root, working)?;
            if point.is_mirrored {
                root = root.conjugate();
            }
            let value = |f: &IntegerPolynomial| f.value(&root, working);
            let balls = branch.point_at(&root, &LongBall::zero(), value, |x| x.inverse());
            let lacking = match balls.as_deref().and_then(accuracy) {
                Some(accuracy) => f64::from(bits) + 1.0 - accuracy,
                None => f64::from(working),
            };
            match balls {
                Some(balls) if lacking <= 0.0 => return Ok(with_symmetry(balls, point.symmetry)),
                _ => *loss = (f64::from(*loss) + lacking.ceil()) as u32,
            }
            *loss = loss.saturating_add(GUARD_BITS);
        }
    }
}

/// By how many bits all the radii are below the largest coordinate, unless that may be zero.
pub fn accuracy(balls: &[LongBall]) -> Option<f64> {
    let mut radius = Norm::ZERO;
    let mut largest = Norm::ZERO;
    for ball in balls {
        radius = radius.max(ball.radius());
        largest = largest.max(ball.lower_bound());
    }
    if radius == Norm::ZERO {
        return Some(f64::INFINITY);
    }
    let is_known = largest > Norm::ZERO && radius < Norm::INFINITY;
    is_known.then(|| (largest / radius).log(2.0))
}

fn with_symmetry(balls: Vec<LongBall>, symmetry: Symmetry) -> Vec<LongBall> {
    if symmetry != Symmetry::Real {
        return balls;
    }
    balls.iter().map(LongBall::real_members).collect()
}
