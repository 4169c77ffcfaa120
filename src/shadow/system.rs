//! The shadow of a system: its image in a large random finite field, where zero can be recognised.
//!
//! The shadow decides what is zero, and the field decides what is large.

use std::cell::OnceCell;

use super::multiplicities::{Multiplicities, characteristic_polynomial};
use crate::error::{Error, ErrorKind, Result};
use crate::kernel::{Mat, Residues};
use crate::options::Options;
use crate::poly::{FiniteField, Monomial, Sparse};
use crate::quotient::border::{Border, Commutator};
use crate::quotient::echelon::{Echelon, undecided};
use crate::quotient::groebner::{self, Order};
use crate::quotient::macaulay;
use crate::quotient::require_finite;
use crate::quotient::{Quotient, Slot};
use crate::random::Rng;

pub fn unlucky() -> Error {
    ErrorKind::Limit
        .because("the random prime hid a number that is not zero, which is very rare; run again with another seed")
}

/// What one degree of the normal form needs.
pub struct Plan {
    /// With the generators these span all relations.
    pub needed: Vec<Commutator>,
    /// Others, which give the field a choice of pivots.
    pub spare: Vec<Commutator>,
    /// How many pivots each degree has.
    pub ranks: Vec<usize>,
}

/// A shadow that builds its normal form in step with the field's.
pub trait Guide {
    fn plan(&mut self, options: &Options) -> Result<Plan>;
    /// Takes the field's pivots, increasing, and says at which of the `monomials` their relations are zero.
    fn follow(&mut self, pivots: &[usize], monomials: &[usize]) -> Result<Vec<Vec<bool>>>;
}

/// A system with finitely many solutions, in a shadow field of either width.
pub trait Shadow {
    fn guide(&self) -> Box<dyn Guide + '_>;
    fn macaulay_rank(&self, degree: usize) -> usize;
    /// Whether a normal form that was built already is empty.
    fn is_known_empty(&self) -> bool;

    // These build the normal form, unless a guide has.
    fn basis(&self) -> Result<&[Monomial]>;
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
    Image::boxed(field, variables, equations, order, options)
}

/// The shadow in one type of ring.
pub struct Image<S: Residues> {
    field: FiniteField<S>,
    variables: usize,
    equations: Vec<Sparse<S::Elem>>,
    options: Options,
    quotient: OnceCell<Quotient<S::Elem>>,
    census: OnceCell<Multiplicities>,
}

impl<S: Residues> Image<S> {
    /// # Errors
    /// If there are infinitely many solutions, or the equations are not the Gröbner basis that they are said to be.
    pub fn boxed(
        field: FiniteField<S>,
        variables: usize,
        equations: Vec<Sparse<S::Elem>>,
        order: Option<&Order>,
        options: &Options,
    ) -> Result<Box<dyn Shadow>> {
        let given = order
            .map(|order| groebner::normal_form(&field.ring, variables, &equations, order, options));
        let this = Self {
            field,
            variables,
            equations,
            options: options.clone(),
            quotient: OnceCell::new(),
            census: OnceCell::new(),
        };
        if !matches!(given, Some(Ok(_))) {
            let (mut rng, is_consistent) = (Rng::with_seed(!this.field.prime), |cut| {
                Ok(!this.complete(cut)?.basis.is_empty())
            });
            require_finite(
                variables,
                &this.equations,
                || this.field.random(&mut rng),
                is_consistent,
            )?;
        }
        Ok(Box::new(Self {
            quotient: given.transpose()?.map(OnceCell::from).unwrap_or_default(),
            ..this
        }))
    }

    fn complete(&self, equations: Vec<Sparse<S::Elem>>) -> Result<Quotient<S::Elem>> {
        let (mut rng, options) = (Rng::with_seed(self.field.prime), &self.options);
        Border::new(&self.field.ring, self.variables, equations).complete(options, |border| {
            Ok(search(&self.field, border, &mut rng, options)?.0)
        })
    }

    fn quotient(&self) -> Result<&Quotient<S::Elem>> {
        match self.quotient.get() {
            Some(quotient) => Ok(quotient),
            None => self
                .complete(self.equations.clone())
                .map(|quotient| self.quotient.get_or_init(|| quotient)),
        }
    }
}

impl<S: Residues> Shadow for Image<S> {
    fn guide(&self) -> Box<dyn Guide + '_> {
        let border = Border::new(&self.field.ring, self.variables, self.equations.clone());
        Box::new(InStep {
            image: self,
            border,
            rng: Rng::with_seed(self.field.prime),
            echelon: None,
        })
    }

    fn macaulay_rank(&self, degree: usize) -> usize {
        macaulay::rank(&self.field.ring, self.variables, &self.equations, degree)
    }

    fn is_known_empty(&self) -> bool {
        self.quotient
            .get()
            .is_some_and(|quotient| quotient.basis.is_empty())
    }

    fn basis(&self) -> Result<&[Monomial]> {
        Ok(&self.quotient()?.basis)
    }

    fn multiplicities(&self) -> Result<&Multiplicities> {
        let quotient = self.quotient()?;
        Ok(self.census.get_or_init(|| {
            let mut rng = Rng::with_seed(self.field.prime);
            let weights: Vec<_> = (0..self.variables)
                .map(|_| self.field.random(&mut rng))
                .collect();
            Multiplicities::of(
                &self.field,
                &characteristic_polynomial(
                    &self.field.ring,
                    &quotient.combination(&self.field.ring, &weights),
                ),
            )
        }))
    }

    fn zeros(&self, variable: usize) -> Result<usize> {
        let chi = characteristic_polynomial(
            &self.field.ring,
            &self.quotient()?.matrix(&self.field.ring, variable),
        );
        Ok(chi
            .iter()
            .take_while(|c| self.field.ring.is_zero(c))
            .count())
    }
}

struct InStep<'a, S: Residues> {
    image: &'a Image<S>,
    border: Border<S>,
    rng: Rng,
    echelon: Option<Echelon<S::Elem>>,
}

impl<S: Residues> Guide for InStep<'_, S> {
    fn plan(&mut self, options: &Options) -> Result<Plan> {
        self.border.open(options)?;
        let (echelon, needed, spare) =
            search(&self.image.field, &self.border, &mut self.rng, options)?;
        let rank = |degree| {
            echelon
                .pivots
                .iter()
                .flatten()
                .filter(|pivot| self.border.level(degree).contains(pivot))
                .count()
        };
        let ranks = (0..=self.border.degree()).map(rank).collect();
        self.echelon = Some(echelon);
        Ok(Plan {
            needed,
            spare,
            ranks,
        })
    }

    fn follow(&mut self, pivots: &[usize], monomials: &[usize]) -> Result<Vec<Vec<bool>>> {
        let ring = &self.image.field.ring;
        // Floats may have taken noise for a pivot.
        let echelon = self
            .echelon
            .take()
            .and_then(|echelon| echelon.with_pivots(ring, pivots))
            .ok_or_else(undecided)?;
        self.border.close(&echelon);
        if self.border.done {
            _ = self.image.quotient.set(std::mem::replace(
                &mut self.border.quotient,
                Quotient::empty(0),
            ));
        }
        let rows: Vec<_> = monomials
            .iter()
            .map(|monomial| echelon.free.binary_search(monomial).ok())
            .collect();
        let zeros = |column: &[S::Elem]| {
            rows.iter()
                .map(|row| row.is_none_or(|row| ring.is_zero(&column[row])))
                .collect()
        };
        Ok(echelon
            .sorted_pivots()
            .iter()
            .map(|&(_, j)| zeros(echelon.matrix.col(j)))
            .collect())
    }
}

type Search<E> = (Echelon<E>, Vec<Commutator>, Vec<Commutator>);

/// The reduced relations of the degree at hand, commutators that give them, and the others.
///
/// Most commutators depend on the others. Those that a random linear form, zero on the relations so
/// far, also sends to zero are skipped without being built.
fn search<S: Residues>(
    field: &FiniteField<S>,
    border: &Border<S>,
    rng: &mut Rng,
    options: &Options,
) -> Result<Search<S::Elem>> {
    let (ring, quotient) = (&field.ring, &border.quotient);
    let (support, generators) = border.first_relations(options)?;
    let mut echelon = Echelon::new(support.clone(), Mat::with_rows(support.len()));
    let absorb = |echelon: &mut Echelon<S::Elem>, relations: Mat<S::Elem>| {
        let (before, reduced) = (
            echelon.pivots.len(),
            echelon.reduce(ring, &support, relations),
        );
        echelon.absorb(ring, reduced, &mut |_, column| {
            column.iter().rposition(|c| !ring.is_zero(c))
        });
        let useful: Vec<_> = echelon.pivots[before..]
            .iter()
            .map(Option::is_some)
            .collect();
        echelon.remove(|pivot| pivot.is_none());
        useful
    };
    absorb(&mut echelon, generators);

    // The shuffle is the same for every prime, and so then is the rounding of the field's run.
    let mut waiting = border.commutators();
    Rng::with_seed(options.seed).shuffle(&mut waiting);
    let (mut batch, mut useful, mut spare) =
        (definitions(quotient, &mut waiting), Vec::new(), Vec::new());
    let (mut width, factors) = (16, border.factors());
    loop {
        let mut relations = Mat::with_rows(support.len());
        border.build(&batch, &support, &mut relations);
        let verdicts = absorb(&mut echelon, relations);
        let gained = verdicts.iter().filter(|&&verdict| verdict).count();
        width = if 2 * gained > batch.len() {
            2 * width
        } else {
            width
        };
        batch
            .drain(..)
            .zip(verdicts)
            .for_each(|(commutator, verdict)| {
                if verdict { &mut useful } else { &mut spare }.push(commutator)
            });

        let free: Vec<_> = echelon.free.iter().map(|_| field.random(rng)).collect();
        let mut form = vec![ring.zero(); quotient.basis.len()];
        echelon
            .free
            .iter()
            .zip(&free)
            .for_each(|(&m, value)| form[m] = value.clone());
        echelon
            .sorted_pivots()
            .into_iter()
            .for_each(|(pivot, j)| form[pivot] = ring.neg(&ring.dot(echelon.matrix.col(j), &free)));
        let after = |products: &Vec<Slot>| {
            let mut composed = vec![ring.zero(); products.len()];
            factors
                .iter()
                .for_each(|&b| composed[b] = quotient.pair(ring, &form, products[b]));
            composed
        };
        let forms: Vec<_> = if waiting.is_empty() {
            Vec::new()
        } else {
            quotient.table.iter().map(after).collect()
        };
        while let Some(commutator @ Commutator { b, i, j }) =
            (batch.len() < width).then(|| waiting.pop()).flatten()
        {
            let [first, second] = [(i, j), (j, i)]
                .map(|(outer, inner)| quotient.pair(ring, &forms[outer], quotient.table[inner][b]));
            if ring.is_zero(&ring.sub(&first, &second)) {
                &mut spare
            } else {
                &mut batch
            }
            .push(commutator);
        }
        if batch.is_empty() {
            return Ok((echelon, useful, spare));
        }
    }
}

/// Takes out, for each candidate that can have one, a commutator that is that candidate less a multiple
/// of a rule. In the order of their candidates these are all but triangular.
fn definitions<E>(quotient: &Quotient<E>, waiting: &mut Vec<Commutator>) -> Vec<Commutator> {
    let mut by_candidate = std::collections::BTreeMap::new();
    waiting.retain(|&commutator @ Commutator { b, i, j }| {
        let candidate = [(i, j), (j, i)].into_iter().find_map(|(outer, inner)| {
            match quotient.table[inner][b] {
                Slot::Basis(product) => Some(quotient.table[outer][product]),
                Slot::Rule(_) => None,
            }
        });
        let Some(Slot::Basis(candidate)) = candidate else {
            return true;
        };
        let is_new = !by_candidate.contains_key(&candidate);
        by_candidate.entry(candidate).or_insert(commutator);
        !is_new
    });
    by_candidate.into_values().collect()
}
