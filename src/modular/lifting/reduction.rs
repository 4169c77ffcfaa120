//! An exact system modulo a random prime.

use super::layout::Layout;
use super::pieces::Piece;
use super::plan::{Image, LiftingPlan, Trust};
use crate::enclosure::ball::Gaussian;
use crate::error::Result;
use crate::kernel::{Arithmetic, Word};
use crate::modular::gaussian_parts;
use crate::options::Options;
use crate::poly::{FiniteField, Sparse};
use crate::quotient::Order;
use crate::random::Rng;

/// Equations with finitely many solutions, none of them zero and with no zero term.
pub struct ExactSystem<'a> {
    pub variables: usize,
    pub equations: Vec<Sparse<Gaussian>>,
    groebner: Option<&'a Order>,
    pub options: &'a Options,
}

/// A system modulo a prime.
pub struct Reduction<'a> {
    pub image: Image<'a>,
    /// The square root of −1 that i goes to, if the equations have i.
    i: u64,
    /// Then also their image for the other root, and the two give real and imaginary parts.
    conjugate: Option<Image<'a>>,
}

impl<'a> ExactSystem<'a> {
    pub fn new(
        variables: usize,
        equations: &[Sparse<Gaussian>],
        groebner: Option<&'a Order>,
        options: &'a Options,
    ) -> Self {
        let mut equations = equations.to_vec();
        for Sparse(terms) in &mut equations {
            terms.retain(|(_, c)| !c.is_zero());
        }
        equations.retain(|Sparse(terms)| !terms.is_empty());
        Self {
            variables,
            equations,
            groebner,
            options,
        }
    }

    pub fn is_real(&self) -> bool {
        let mut coefficients = self.equations.iter().flat_map(Sparse::coefficients);
        coefficients.all(Gaussian::is_real)
    }

    /// The reduction modulo a random prime, other than those `used`, that keeps every term.
    pub fn reduce(&self, used: &[u64], rng: &mut Rng) -> Reduction<'a> {
        loop {
            let (field, i) = FiniteField::for_gaussians(self.is_real(), rng);
            if !used.contains(&field.prime)
                && let Some(reduction) = self.reduce_modulo(&field, i)
            {
                return reduction;
            }
        }
    }

    fn reduce_modulo(&self, field: &FiniteField<Word>, i: u64) -> Option<Reduction<'a>> {
        let mut conjugate = None;
        if i != 0 {
            conjugate = Some(self.image(field, field.ring.neg(&i))?);
        }
        Some(Reduction {
            image: self.image(field, i)?,
            i,
            conjugate,
        })
    }

    fn image(&self, field: &FiniteField<Word>, i: u64) -> Option<Image<'a>> {
        let ring = &field.ring;
        let mut equations = Vec::new();
        for Sparse(terms) in &self.equations {
            let mut images = Vec::with_capacity(terms.len());
            for (monomial, c) in terms {
                let imaginary = ring.mul(&i, &field.rational(&c.im)?);
                let image = ring.add(&field.rational(&c.re)?, &imaginary);
                if image == 0 {
                    return None;
                }
                images.push((monomial.clone(), image));
            }
            equations.push(Sparse(images));
        }
        Some(Image {
            field: field.clone(),
            variables: self.variables,
            equations,
            groebner: self.groebner,
            options: self.options,
        })
    }
}

/// The residues of the rationals of each piece, unless the prime does not fit the plan.
pub type Lists = Option<Vec<Vec<u64>>>;

impl Reduction<'_> {
    pub fn ring(&self) -> &Word {
        &self.image.field.ring
    }

    /// The layout of the rationals that a `plan` leads to.
    pub fn layout(&self, plan: &LiftingPlan) -> Layout {
        Layout {
            variables: self.image.variables,
            parameter: plan.parameter(),
            parts: 1 + usize::from(self.conjugate.is_some()),
        }
    }

    pub fn residues(&self, plan: &LiftingPlan, trust: Trust, rng: &mut Rng) -> Result<Lists> {
        match plan.follow(&self.image, trust, rng)? {
            Some(pieces) => self.complete(plan, &pieces, trust, rng),
            None => Ok(None),
        }
    }

    /// The same, from the `pieces` of the first image.
    pub fn complete(
        &self,
        plan: &LiftingPlan,
        pieces: &[Piece],
        trust: Trust,
        rng: &mut Rng,
    ) -> Result<Lists> {
        let layout = self.layout(plan);
        let mut lists: Vec<_> = pieces.iter().map(|p| layout.coefficients(p)).collect();
        if let Some(conjugate) = &self.conjugate {
            let Some(conjugates) = plan.follow(conjugate, trust, rng)? else {
                return Ok(None);
            };
            for (list, conjugate) in lists.iter_mut().zip(&conjugates) {
                *list = gaussian_parts(self.ring(), self.i, list, &layout.coefficients(conjugate));
            }
        }
        Ok(Some(lists))
    }
}
