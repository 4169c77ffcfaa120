//! The solutions in C: the coordinates of each component, in balls, at the roots of its polynomial.

use num_traits::Zero;

use super::component::{Component, Coordinate};
use super::lifting::Parametrization;
use crate::ball::LongBall;
use crate::error::Result;
use crate::field::Norm;
use crate::options::Options;
use crate::roots::{IntegerPolynomial, IsolatedRoots, Symmetry};

/// The bits that are added to those that seem to be needed, so that the next root has enough too.
const GUARD_BITS: u32 = 32;

/// The distinct solutions of a system in C, to any precision.
pub trait Points {
    /// For real coefficients a conjugate pair counts once.
    fn len(&self) -> usize;

    /// `Alone` for all, if a coefficient is not real. A `Pair` is given by either point.
    fn symmetry(&self, index: usize) -> Symmetry;

    fn multiplicity(&self, index: usize) -> usize;

    /// Proven balls, each of radius at most 2^−`bits` of the largest coordinate. A real point has
    /// real midpoints.
    fn point(&mut self, index: usize, bits: u32) -> Result<Vec<LongBall>>;
}

/// Those of a parametrization.
pub struct ComplexPoints {
    branches: Vec<Branch>,
    points: Vec<Point>,
    options: Options,
}

/// A component with its roots.
struct Branch {
    coordinates: Vec<Coordinate>,
    multiplicity: usize,
    derivative: IntegerPolynomial,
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
    /// Isolates the roots of each component.
    pub fn new(parametrization: Parametrization, options: &Options) -> Result<Self> {
        let is_real = parametrization.is_real;
        let mut branches = Vec::new();
        let mut points = Vec::new();
        for component in parametrization.components {
            let branch = Branch::new(component, options)?;
            for root in 0..branch.roots.len() {
                let symmetry = branch.roots.symmetry(root);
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
            branches.push(branch);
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
        self.branches[self.points[index].branch].multiplicity
    }

    /// A coordinate that is zero is exactly zero.
    fn point(&mut self, index: usize, bits: u32) -> Result<Vec<LongBall>> {
        let point = self.points[index];
        let total = self.len();
        let branch = &mut self.branches[point.branch];
        loop {
            self.options.report("coordinates", index, Some(total))?;
            let working = bits.saturating_add(GUARD_BITS).saturating_add(branch.loss);
            let mut root = branch.roots.root(point.root, working)?;
            if point.is_mirrored {
                root = root.conjugate();
            }
            let balls = branch.coordinates_at(&root, working);
            let lacking = match balls.as_deref().and_then(accuracy) {
                Some(accuracy) => f64::from(bits) + 1.0 - accuracy,
                None => f64::from(working),
            };
            match balls {
                Some(balls) if lacking <= 0.0 => return Ok(with_symmetry(balls, point.symmetry)),
                _ => branch.loss = (f64::from(branch.loss) + lacking.ceil()) as u32,
            }
            branch.loss = branch.loss.saturating_add(GUARD_BITS);
        }
    }
}

impl Branch {
    fn new(component: Component, options: &Options) -> Result<Self> {
        Ok(Self {
            coordinates: component.coordinates,
            multiplicity: component.multiplicity,
            derivative: component.polynomial.derivative(),
            roots: IsolatedRoots::new(component.polynomial, options)?,
            loss: 0,
        })
    }

    /// `None` if so many `bits` cannot tell the denominator from zero.
    fn coordinates_at(&self, root: &LongBall, bits: u32) -> Option<Vec<LongBall>> {
        let mut reciprocal: Option<LongBall> = None;
        let mut balls: Vec<LongBall> = Vec::new();
        for coordinate in &self.coordinates {
            let mut earlier = self.coordinates[..balls.len()].iter();
            let twin = earlier.position(|other| other == coordinate);
            balls.push(match (coordinate, twin) {
                (_, Some(twin)) => balls[twin].clone(),
                (Coordinate::Zero, _) => LongBall::zero(),
                (Coordinate::Parameter, _) => root.clone(),
                (Coordinate::Fraction(numerator), _) => {
                    if reciprocal.is_none() {
                        reciprocal = self.derivative.value(root, bits).inverse();
                    }
                    reciprocal.clone()? * numerator.value(root, bits)
                }
            });
        }
        Some(balls)
    }
}

/// By how many bits all the radii are below the largest coordinate, unless that may be zero.
fn accuracy(balls: &[LongBall]) -> Option<f64> {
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
