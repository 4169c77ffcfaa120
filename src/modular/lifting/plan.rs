//! The choices that the first prime makes, so that all the others give images of the same
//! rationals.

use super::pieces::{Hyperplane, Piece, pieces};
use super::traces::{Traces, sparsest_first, trace};
use crate::error::Result;
use crate::kernel::Word;
use crate::options::Options;
use crate::poly::{Dense, FiniteField, Sparse};
use crate::quotient::f4::{Recorder, Recording};
use crate::quotient::groebner::unchecked_quotient;
use crate::quotient::{Order, Quotient};
use crate::random::Rng;

/// Weights stop growing here, where two solutions all but never meet by chance.
const LARGEST_WEIGHT: i64 = 1 << 40;

/// The image of a system in a prime field.
pub struct Image<'a> {
    pub field: FiniteField<Word>,
    pub variables: usize,
    pub equations: Vec<Sparse<u64>>,
    pub groebner: Option<&'a Order>,
    pub options: &'a Options,
}

/// A quotient and how it was found, unless the equations were a Gröbner basis already.
type RecordedQuotient = (Quotient<u64>, Option<Recording<u64>>);

/// How far a prime trusts the first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trust {
    /// It builds only the relations that the first needed.
    Replay,
    /// It finds its own normal form, and checks that the linear form separates.
    Verify,
}

#[derive(Default)]
pub struct LiftingPlan {
    /// Of the normal form, unless the equations are a Gröbner basis already.
    recording: Option<Recording<u64>>,
    /// Those of the linear form.
    weights: Vec<i64>,
    hyperplanes: Vec<Hyperplane>,
    pub shapes: Vec<Shape>,
}

/// What all the images of a piece have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    pub multiplicity: usize,
    pub degree: usize,
}

impl LiftingPlan {
    /// The plan that an image suggests, and its pieces. `None` if it has infinitely many solutions,
    /// and so its prime is unlucky.
    pub fn new(image: &Image<'_>, rng: &mut Rng) -> Result<Option<(Self, Vec<Piece>)>> {
        let mut plan = Self {
            weights: vec![1; image.variables],
            ..Self::default()
        };
        let pieces = if image.variables == 1 {
            image.common_roots()
        } else {
            let Some((quotient, recording)) = image.normal_form(rng)? else {
                return Ok(None);
            };
            plan.recording = recording;
            plan.separate(image, &quotient, rng)?
        };
        plan.shapes = shapes(&pieces);
        Ok(Some((plan, pieces)))
    }

    /// The variable that is the linear form, if one is.
    pub fn parameter(&self) -> Option<usize> {
        let terms = self.weights.iter().filter(|&&weight| weight != 0).count();
        let variable = self.weights.iter().position(|&weight| weight == 1);
        variable.filter(|_| terms == 1)
    }

    /// The pieces of another image. `None` if it does not fit the plan: then its prime is unlucky,
    /// or the first was.
    pub fn follow(
        &self,
        image: &Image<'_>,
        trust: Trust,
        rng: &mut Rng,
    ) -> Result<Option<Vec<Piece>>> {
        let Image { field, options, .. } = image;
        if image.variables == 1 {
            return Ok(self.if_fitting(image.common_roots()));
        }
        let quotient = match (&self.recording, trust) {
            (Some(recording), Trust::Replay) => {
                recording.replay(&field.ring, &image.equations, options)?
            }
            _ => image.normal_form(rng)?.map(|(quotient, _)| quotient),
        };
        let Some(quotient) = quotient else {
            return Ok(None);
        };
        if quotient.basis.is_empty() {
            return Ok(self.if_fitting(Vec::new()));
        }
        let trace = trace(&field.ring, &quotient, options)?;
        let traces = Traces::new(&field.ring, &quotient, &trace, &self.weights, options)?;
        if trust == Trust::Verify && !traces.undetermined(rng).is_empty() {
            return Ok(None);
        }
        let pieces = pieces(&field.ring, &traces, &mut self.hyperplanes.clone());
        Ok(self.if_fitting(pieces))
    }

    fn if_fitting(&self, pieces: Vec<Piece>) -> Option<Vec<Piece>> {
        (shapes(&pieces) == self.shapes).then_some(pieces)
    }

    /// Chooses the linear form and the hyperplanes. Each bit of a weight lengthens the rationals by
    /// a bit for each solution, so the form starts as a variable and grows only where it must.
    fn separate(
        &mut self,
        image: &Image<'_>,
        quotient: &Quotient<u64>,
        rng: &mut Rng,
    ) -> Result<Vec<Piece>> {
        let Image { field, options, .. } = image;
        if quotient.basis.is_empty() {
            return Ok(Vec::new());
        }
        let trace = trace(&field.ring, quotient, options)?;
        self.weights.fill(0);
        if let Some(&sparsest) = sparsest_first(quotient).first() {
            self.weights[sparsest] = 1;
        }
        let mut bound = 1;
        loop {
            let traces = Traces::new(&field.ring, quotient, &trace, &self.weights, options)?;
            let undetermined = traces.undetermined(rng);
            if undetermined.is_empty() {
                self.hyperplanes = Hyperplane::all(image.variables);
                return Ok(pieces(&field.ring, &traces, &mut self.hyperplanes));
            }
            bound = (2 * bound.max(undetermined.len() as i64)).min(LARGEST_WEIGHT);
            self.draw_weights(&undetermined, bound, rng);
        }
    }

    /// Gives some `variables` new weights up to a `bound`. Symmetric solutions need them distinct.
    fn draw_weights(&mut self, variables: &[usize], bound: i64, rng: &mut Rng) {
        for &variable in variables {
            let mut weight = 0;
            // The bound has room for the variables at hand, but perhaps not for all.
            for _ in 0..self.weights.len() * self.weights.len() {
                weight = rng.integer(-bound..bound + 1);
                if weight != 0 && !self.weights.contains(&weight) {
                    break;
                }
            }
            self.weights[variable] = weight;
        }
    }
}

fn shapes(pieces: &[Piece]) -> Vec<Shape> {
    let shapes = pieces.iter().map(|piece| Shape {
        multiplicity: piece.multiplicity,
        degree: piece.degree(),
    });
    shapes.collect()
}

impl Image<'_> {
    /// `None` if there are infinitely many solutions.
    fn normal_form(&self, rng: &mut Rng) -> Result<Option<RecordedQuotient>> {
        let ring = &self.field.ring;
        let equations = &self.equations;
        if let Some(order) = self.groebner {
            let quotient =
                unchecked_quotient(ring, self.variables, equations, order, self.options)?;
            return Ok(quotient.map(|quotient| (quotient, None)));
        }
        let recorder = Recorder::new(&self.field, self.variables, equations, self.options);
        let Some(recording) = recorder.finish(rng)? else {
            return Ok(None);
        };
        let quotient = recording.quotient(ring, self.options)?;
        Ok(Some((quotient, Some(recording))))
    }

    /// In one variable, χ is the gcd of the equations.
    fn common_roots(&self) -> Vec<Piece> {
        let mut gcd = Vec::new();
        for f in &self.equations {
            gcd = Dense(&self.field.ring).gcd(&gcd, &f.to_dense(0));
        }
        let mut pieces = Vec::new();
        for (factor, multiplicity) in self.field.square_free_factors(&gcd) {
            pieces.push(Piece {
                multiplicity,
                factor,
                numerators: Vec::new(),
            });
        }
        pieces
    }
}
