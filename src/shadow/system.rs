//! What the shadow of a system knows: how many solutions there are, and how they repeat.

use std::cell::OnceCell;

use super::guide::{BorderGuide, Guide};
use super::multiplicities::{Multiplicities, characteristic_polynomial};
use super::search::search;
use crate::error::Result;
use crate::kernel::Residues;
use crate::options::Options;
use crate::poly::{FiniteField, Monomial, Sparse};
use crate::quotient::groebner::{self, Claim};
use crate::quotient::{Border, Order, Quotient, macaulay, require_finite};
use crate::random::Rng;

/// Exact answers about a system with finitely many solutions, each right but for an unlucky prime.
///
/// Those that can fail build the shadow's normal form, unless a guide has.
pub trait Shadow {
    /// A guide to the normal form by degrees.
    fn guide(&self) -> Box<dyn Guide + '_>;

    /// The rank of the Macaulay matrix of some degree.
    fn macaulay_rank(&self, degree: usize) -> usize;

    /// Whether a normal form that was built already is empty.
    fn is_known_empty(&self) -> bool;

    /// A basis of the quotient: a monomial for each solution, with multiplicity.
    fn basis(&self) -> Result<&[Monomial]>;

    /// Those of the solutions.
    fn multiplicities(&self) -> Result<&Multiplicities>;

    /// How many solutions, with multiplicity, have this coordinate zero.
    fn zeros(&self, variable: usize) -> Result<usize>;
}

/// The shadow of a system, from the images of its `equations`. With an `order`, they are said to be
/// a Gröbner basis for it.
///
/// # Errors
/// If there are infinitely many solutions, or the equations are no such Gröbner basis.
pub fn system_shadow<S: Residues>(
    field: FiniteField<S>,
    variables: usize,
    equations: Vec<Sparse<S::Elem>>,
    order: Option<&Order>,
    options: &Options,
) -> Result<Box<dyn Shadow>> {
    let mut image = SystemImage {
        field,
        variables,
        equations,
        options: options.clone(),
        quotient: OnceCell::new(),
        multiplicities: OnceCell::new(),
    };
    match order.map(|order| image.by_division(order)) {
        Some(Ok(quotient)) => image.quotient = OnceCell::from(quotient),
        Some(Err(refusal)) => {
            // Infinitely many solutions are the deeper cause, if there are.
            image.require_finite()?;
            return Err(refusal);
        }
        None => image.require_finite()?,
    }
    Ok(Box::new(image))
}

/// The shadow in one type of ring.
struct SystemImage<S: Residues> {
    field: FiniteField<S>,
    variables: usize,
    equations: Vec<Sparse<S::Elem>>,
    options: Options,
    quotient: OnceCell<Quotient<S::Elem>>,
    multiplicities: OnceCell<Multiplicities>,
}

impl<S: Residues> SystemImage<S> {
    fn require_finite(&self) -> Result<()> {
        // The hyperplanes must be independent of the forms that the search draws.
        let mut rng = Rng::with_seed(!self.field.prime);
        require_finite(
            self.variables,
            &self.equations,
            || self.field.random(&mut rng),
            |cut| Ok(!self.by_degrees(cut)?.basis.is_empty()),
        )
    }

    fn by_division(&self, order: &Order) -> Result<Quotient<S::Elem>> {
        groebner::quotient(
            &self.field.ring,
            self.variables,
            &self.equations,
            order,
            Claim::Unchecked,
            &self.options,
        )
    }

    fn by_degrees(&self, equations: Vec<Sparse<S::Elem>>) -> Result<Quotient<S::Elem>> {
        let mut rng = Rng::with_seed(self.field.prime);
        let mut border = Border::new(&self.field.ring, self.variables, equations);
        while border.advance(&self.options)? {
            let relations = search(&self.field, &border, &mut rng, &self.options)?;
            border.close(&relations.echelon);
        }
        Ok(border.quotient)
    }

    fn quotient(&self) -> Result<&Quotient<S::Elem>> {
        if let Some(quotient) = self.quotient.get() {
            return Ok(quotient);
        }
        let quotient = self.by_degrees(self.equations.clone())?;
        Ok(self.quotient.get_or_init(|| quotient))
    }
}

impl<S: Residues> Shadow for SystemImage<S> {
    fn guide(&self) -> Box<dyn Guide + '_> {
        let border = Border::new(&self.field.ring, self.variables, self.equations.clone());
        Box::new(BorderGuide::new(&self.field, border, &self.quotient))
    }

    fn macaulay_rank(&self, degree: usize) -> usize {
        macaulay::rank(&self.field.ring, self.variables, &self.equations, degree)
    }

    fn is_known_empty(&self) -> bool {
        let built = self.quotient.get();
        built.is_some_and(|quotient| quotient.basis.is_empty())
    }

    fn basis(&self) -> Result<&[Monomial]> {
        Ok(&self.quotient()?.basis)
    }

    fn multiplicities(&self) -> Result<&Multiplicities> {
        let quotient = self.quotient()?;
        Ok(self.multiplicities.get_or_init(|| {
            // A random linear form separates the solutions.
            let field = &self.field;
            let mut rng = Rng::with_seed(field.prime);
            let weights: Vec<_> = (0..self.variables)
                .map(|_| field.random(&mut rng))
                .collect();
            let matrix = quotient.combination(&field.ring, &weights);
            Multiplicities::of(field, &characteristic_polynomial(&field.ring, matrix))
        }))
    }

    fn zeros(&self, variable: usize) -> Result<usize> {
        let ring = &self.field.ring;
        let matrix = self.quotient()?.matrix(ring, variable);
        let chi = characteristic_polynomial(ring, matrix);
        Ok(chi.iter().take_while(|c| ring.is_zero(c)).count())
    }
}
