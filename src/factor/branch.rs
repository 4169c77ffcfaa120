//! A branch of Montes' tree: the roots that one key polynomial approximates, its children, and its
//! factor.

use std::sync::Arc;

use super::berlekamp::Powers;
use super::chain::{Chain, Term, expansion, power_of};
use super::inclusion::Inclusion;
use super::integers::{Integers, Poly, Residue};
use super::lifting::Approximation;
use super::slices::{COPIES, Scale, Slice};
use crate::error::Result;
use crate::kernel::{Arithmetic, Wide};
use crate::options::Options;
use crate::poly::{Fraction, Side};
use crate::request::Attempt;

/// The polynomial of a slice over an unramified extension of the base.
#[derive(Debug)]
pub struct Extension {
    pub inclusion: Inclusion,
    pub integers: Integers,
    pub f: Poly,
}

/// The `count`·deg φ roots θ at which v(φ(θ)) exceeds the `threshold`, for the `key` φ.
#[derive(Clone, Debug)]
pub struct Branch {
    pub extension: Arc<Extension>,
    pub chain: Chain,
    /// Irreducible and totally ramified over the extension.
    pub key: Poly,
    pub count: usize,
    pub threshold: Fraction,
}

/// A monic polynomial in the variable y of a slice, over the base.
#[derive(Clone, Debug)]
pub struct Centre {
    pub integers: Integers,
    pub coefficients: Poly,
    /// The coefficient of y^j is known modulo π to the power `digits` + (n − j)·slope.
    pub digits: Fraction,
}

/// The term at a vertex of a polygon.
pub fn vertex(terms: &[Option<Term>], index: usize) -> &Term {
    terms[index]
        .as_ref()
        .expect("a vertex lies below the error")
}

impl Branch {
    /// The branch of the key x, before its roots are counted.
    pub fn trunk(slice: Slice) -> Self {
        let Slice { integers, f, .. } = slice;
        Self {
            chain: Chain::new(&integers),
            key: integers.polynomials().x(),
            count: 0,
            threshold: slice.scale.slope,
            extension: Arc::new(Extension {
                inclusion: Inclusion::identity(&integers.residues),
                integers,
                f,
            }),
        }
    }

    /// The leading terms of a₀, …, a_count, where f = Σ aᵢ·φⁱ.
    pub fn terms(&self) -> Vec<Option<Term>> {
        let Extension { integers, f, .. } = &*self.extension;
        let coefficients = expansion(integers, f, &self.key, self.count + 1);
        coefficients
            .iter()
            .map(|a| self.chain.term(integers, a))
            .collect()
    }

    /// The factors of the residual polynomial of a side of slope h/e′, whose variable is φ^e′/ϖ^h.
    pub fn residual_factors(
        &self,
        terms: &[Option<Term>],
        side: Side,
        options: &Options,
    ) -> Result<Powers<Residue>> {
        let integers = &self.extension.integers;
        let mut order = vertex(terms, side.low).order;
        let mut residual = Vec::new();
        for term in terms[side.low..=side.high]
            .iter()
            .step_by(side.valuation.denominator() as usize)
        {
            residual.push(match term {
                Some(term) if term.order == order => term.residue.clone(),
                _ => integers.residue_ring().zero(),
            });
            order -= side.valuation.numerator();
        }
        integers.residual_factors(&residual, options)
    }

    /// The branch of one root of `psi`, a residual factor of this `side` with multiplicity `count`.
    pub fn child(
        &self,
        side: Side,
        psi: &[Residue],
        count: usize,
        options: &Options,
    ) -> Result<Self> {
        let (inclusion, root) =
            Inclusion::adjoining(&self.extension.integers.residues, psi, options)?;
        let Self {
            extension,
            mut chain,
            key,
            ..
        } = self.over(&inclusion, options)?;
        let integers = &extension.integers;
        let ramification = side.valuation.denominator() as usize;
        let term = Term {
            order: side.valuation.numerator(),
            residue: root,
        };
        let threshold = chain.value(term.order);
        let power = power_of(integers, &key, ramification);
        let next = integers
            .polynomials()
            .sub(power, &chain.lift(integers, &term));
        // Otherwise the new key only refines the old one.
        if ramification > 1 {
            chain.augment(integers, key, side.valuation, &term.residue);
        }
        Ok(Self {
            extension,
            chain,
            key: next,
            count,
            threshold,
        })
    }

    /// The same branch over a further extension.
    fn over(&self, inclusion: &Inclusion, options: &Options) -> Result<Self> {
        if inclusion.degree() == 1 {
            return Ok(self.clone());
        }
        let Extension { integers, f, .. } = &*self.extension;
        let bytes = (inclusion.degree() * f.len()) as f64 * integers.ring.bytes() as f64;
        let degree = inclusion.large.degree();
        options.afford(COPIES * bytes, || {
            format!("a polynomial over an extension of degree {degree}")
        })?;
        let map = inclusion.lifted(integers);
        Ok(Self {
            chain: self.chain.mapped(&map),
            key: map.images(&self.key),
            extension: Arc::new(Extension {
                inclusion: self.extension.inclusion.followed_by(&map),
                f: map.images(f),
                integers: map.large,
            }),
            ..*self
        })
    }

    /// The largest valuation of a monomial in the keys and φ whose degree is below the factor's.
    fn conductor(&self) -> Fraction {
        let of_key = self.threshold.times(self.count as i64 - 1);
        self.chain.conductor().plus(of_key)
    }

    /// The factor that begins as φ^count, whose cofactor has this leading term.
    pub fn lift(&self, cofactor: &Term, options: &Options) -> Attempt<Poly> {
        let Extension { integers, f, .. } = &*self.extension;
        let shift = self
            .chain
            .value(cofactor.order)
            .plus(self.conductor())
            .ceil();
        let wider = integers.at(integers.digits() + 2 * shift);
        let chain = self.chain.moved(integers, &wider);
        let start = Approximation {
            factor: power_of(&wider, &wider.take(integers, &self.key), self.count),
            inverse: chain.lift(&wider, &chain.reciprocal(&wider, cofactor, shift)),
            shift,
        };
        let factor = start.converge(
            &wider.ring,
            &wider.take(integers, f),
            integers.digits(),
            options,
        )?;
        Ok(integers.take(&wider, &factor))
    }

    /// The norm of the `factor` of this branch, whose `error` is measured where φ has the
    /// threshold.
    ///
    /// Each monomial in the keys is worth at most the conductor there. By its coefficients it is
    /// worth its degree times the slope, so the monomial of the highest degree loses the most.
    pub fn norm(
        &self,
        factor: &[Wide],
        error: Fraction,
        scale: Scale,
        options: &Options,
    ) -> Result<Centre> {
        let Extension {
            inclusion,
            integers,
            ..
        } = &*self.extension;
        Ok(Centre {
            integers: integers.with_residues(&inclusion.small),
            coefficients: inclusion.norm(integers, factor, options)?,
            digits: error.minus(self.conductor()).minus(scale.slope),
        })
    }
}
