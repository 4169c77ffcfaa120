//! What the shadow of a system knows: how many solutions there are, and how they repeat.

use std::cell::OnceCell;

use super::finiteness::require_finitely_many;
use super::guide::{BorderGuide, Guide, Memory};
use super::leading::LeadingForms;
use super::multiplicities::{Multiplicities, characteristic_polynomial};
use super::search::search;
use super::univariate::by_gcd;
use crate::error::Result;
use crate::options::Options;
use crate::poly::{FiniteField, Monomial, Sparse};
use crate::quotient::f4::{LazySums, Recording};
use crate::quotient::groebner::{self, Claim};
use crate::quotient::{Border, Eliminated, Order, Quotient, leading_forms, macaulay};
use crate::random::Rng;

/// A matrix, its Hessenberg form, and the isometry between them.
const COPIES_OF_A_MATRIX: f64 = 3.0;

/// Exact answers about a system with finitely many solutions, each right but for an unlucky prime.
///
/// Those that can fail build the shadow's normal form, unless a guide has.
pub trait Shadow {
    /// A guide to the normal form by degrees.
    fn guide(&self) -> Box<dyn Guide + '_>;

    /// Whether the equations are as many as the unknowns, and are known to have no solution at
    /// infinity.
    fn is_regular(&self) -> bool;

    /// A guide to the normal form with [`Eliminated::AsCombinations`]. If the system is regular, it
    /// knows only the leading terms of the rules.
    fn quick_guide(&self) -> Box<dyn Guide + '_>;

    /// About how many products a Gröbner basis took, if one was found. Then the basis costs
    /// nothing.
    fn groebner_work(&self) -> Option<f64>;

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

    /// For one equation in one unknown, the length of each polynomial that Euclid's algorithm meets
    /// on the way to its square-free factors.
    fn lengths_of_remainders(&self) -> Result<&[usize]>;
}

/// The shadow of a system, from the images of its `equations`. With an `order`, they are said to be
/// a Gröbner basis for it.
///
/// # Errors
/// If there are infinitely many solutions, or the equations are no such Gröbner basis.
pub fn system_shadow<S: LazySums>(
    field: FiniteField<S>,
    variables: usize,
    equations: Vec<Sparse<S::Elem>>,
    order: Option<&Order>,
    options: &Options,
) -> Result<Box<dyn Shadow>> {
    let image = SystemImage::new(field, variables, equations, order, options)?;
    Ok(Box::new(image))
}

/// χ of a linear form that separates the solutions of the same.
pub fn random_eliminant<S: LazySums>(
    field: FiniteField<S>,
    variables: usize,
    equations: Vec<Sparse<S::Elem>>,
    order: Option<&Order>,
    options: &Options,
) -> Result<Vec<S::Elem>> {
    SystemImage::new(field, variables, equations, order, options)?.random_eliminant()
}

/// The shadow in one type of ring.
struct SystemImage<S: LazySums> {
    field: FiniteField<S>,
    variables: usize,
    equations: Vec<Sparse<S::Elem>>,
    options: Options,
    /// What showed that the solutions are finitely many, if either did.
    leading: Option<LeadingForms<S::Elem>>,
    groebner: Option<Recording<S::Elem>>,
    quotient: OnceCell<Quotient<S::Elem>>,
    /// With the [lengths](Shadow::lengths_of_remainders) that were met on the way to them.
    multiplicities: OnceCell<(Multiplicities, Vec<usize>)>,
}

impl<S: LazySums> SystemImage<S> {
    fn new(
        field: FiniteField<S>,
        variables: usize,
        equations: Vec<Sparse<S::Elem>>,
        order: Option<&Order>,
        options: &Options,
    ) -> Result<Self> {
        let mut image = Self {
            field,
            variables,
            equations,
            options: options.clone(),
            leading: None,
            groebner: None,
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
            None if variables == 1 => {
                image.quotient = by_gcd(&image.field.ring, &image.equations, options)?.into();
            }
            None => {
                image.leading =
                    LeadingForms::if_regular(&image.field, variables, &image.equations, options)?;
                if !image.is_regular() {
                    image.groebner = image.require_finite()?;
                }
            }
        }
        Ok(image)
    }

    fn require_finite(&self) -> Result<Option<Recording<S::Elem>>> {
        require_finitely_many(&self.field, self.variables, &self.equations, &self.options)
    }

    fn repeats(&self) -> Result<&(Multiplicities, Vec<usize>)> {
        if let Some(known) = self.multiplicities.get() {
            return Ok(known);
        }
        let chi = self.random_eliminant()?;
        let mut lengths = Vec::new();
        let found = Multiplicities::of(&self.field, &chi, &mut |length| lengths.push(length));
        Ok(self.multiplicities.get_or_init(|| (found, lengths)))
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

    fn border(&self, equations: Vec<Sparse<S::Elem>>) -> Border<S> {
        Border::new(&self.field.ring, self.variables, equations)
    }

    fn by_degrees(&self) -> Result<Quotient<S::Elem>> {
        let mut rng = Rng::with_seed(self.field.prime);
        let mut border = self
            .border(self.equations.clone())
            .with(Eliminated::AsCombinations);
        while border.advance(&self.options)? {
            let relations = search(&self.field, &border, &mut rng, &self.options)?;
            border.close(&relations.echelon);
        }
        Ok(border.quotient)
    }

    /// χ of the linear form with these `weights` or, if there is only one unknown, of that.
    fn eliminant(&self, weights: &[S::Elem]) -> Result<Vec<S::Elem>> {
        let ring = &self.field.ring;
        let quotient = self.quotient()?;
        if let Some(polynomial) = quotient.polynomial(ring) {
            return Ok(polynomial);
        }
        let degree = quotient.basis.len();
        let bytes = COPIES_OF_A_MATRIX * (degree as f64).powi(2) * ring.bytes() as f64;
        self.options.afford(bytes, || {
            format!("the multiplicities of {degree} solutions")
        })?;
        let matrix = quotient.combination(ring, weights);
        Ok(characteristic_polynomial(ring, matrix))
    }

    /// A random linear form separates the solutions.
    fn random_eliminant(&self) -> Result<Vec<S::Elem>> {
        let mut rng = Rng::with_seed(self.field.prime);
        let weights = (0..self.variables).map(|_| self.field.random(&mut rng));
        self.eliminant(&weights.collect::<Vec<_>>())
    }

    fn quotient(&self) -> Result<&Quotient<S::Elem>> {
        if let Some(quotient) = self.quotient.get() {
            return Ok(quotient);
        }
        let quotient = match &self.groebner {
            Some(recording) => recording.quotient(&self.field.ring, &self.options)?,
            None => self.by_degrees()?,
        };
        Ok(self.quotient.get_or_init(|| quotient))
    }
}

impl<S: LazySums> Shadow for SystemImage<S> {
    fn guide(&self) -> Box<dyn Guide + '_> {
        let border = self.border(self.equations.clone());
        let memory = Memory::Quotient(&self.quotient);
        Box::new(BorderGuide::new(&self.field, border, memory))
    }

    fn is_regular(&self) -> bool {
        self.leading.is_some()
    }

    fn quick_guide(&self) -> Box<dyn Guide + '_> {
        let (equations, memory) = match &self.leading {
            Some(leading) => (
                leading_forms(&self.equations),
                Memory::Script(&leading.script),
            ),
            None => (self.equations.clone(), Memory::Quotient(&self.quotient)),
        };
        let border = self.border(equations).with(Eliminated::AsCombinations);
        Box::new(BorderGuide::new(&self.field, border, memory))
    }

    fn groebner_work(&self) -> Option<f64> {
        self.groebner.as_ref().map(|recording| recording.work)
    }

    fn macaulay_rank(&self, degree: usize) -> usize {
        macaulay::rank(&self.field.ring, self.variables, &self.equations, degree)
    }

    fn is_known_empty(&self) -> bool {
        let built = self.quotient.get();
        built.is_some_and(|quotient| quotient.basis.is_empty())
    }

    fn basis(&self) -> Result<&[Monomial]> {
        match (&self.leading, &self.groebner) {
            (Some(leading), _) => Ok(&leading.basis),
            (_, Some(recording)) => Ok(recording.basis()),
            _ => Ok(&self.quotient()?.basis),
        }
    }

    fn multiplicities(&self) -> Result<&Multiplicities> {
        Ok(&self.repeats()?.0)
    }

    fn zeros(&self, variable: usize) -> Result<usize> {
        let ring = &self.field.ring;
        let mut weights = vec![ring.zero(); self.variables];
        weights[variable] = ring.one();
        let chi = self.eliminant(&weights)?;
        Ok(chi.iter().take_while(|c| ring.is_zero(c)).count())
    }

    fn lengths_of_remainders(&self) -> Result<&[usize]> {
        Ok(&self.repeats()?.1)
    }
}
