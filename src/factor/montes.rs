//! Montes' algorithm on one slice of the roots.
//!
//! It runs on the centre of the balls. A side of a polygon that meets the axis below the valuation
//! of the error is a side for every polynomial in the balls, with the same residual polynomial.

use std::sync::Arc;

use super::chain::{Chain, Term, expansion, power_of};
use super::inclusion::Inclusion;
use super::integers::{Integers, Poly, Residue};
use super::lifting::{Approximation, lift_simple_factors};
use super::slices::{Extent, Scale, Slice};
use crate::error::Result;
use crate::kernel::{Arithmetic, Wide};
use crate::options::Options;
use crate::poly::{Counted, Fraction, Polygon, Side};
use crate::request::Attempt;

/// The polynomial of a slice over an unramified extension of the base.
#[derive(Debug)]
pub struct Extension {
    pub inclusion: Inclusion,
    pub integers: Integers,
    f: Poly,
}

/// The `count`·deg φ roots θ at which v(φ(θ)) exceeds the `threshold`, for the `key` φ.
#[derive(Clone, Debug)]
pub struct Branch {
    pub extension: Arc<Extension>,
    pub chain: Chain,
    /// Irreducible and totally ramified over the extension.
    pub key: Poly,
    pub count: usize,
    threshold: Fraction,
}

/// A monic polynomial in the variable y of a slice, over the base.
#[derive(Clone, Debug)]
pub struct Centre {
    pub integers: Integers,
    pub coefficients: Poly,
    /// The coefficient of y^j is known modulo π to the power `digits` + (n − j)·slope.
    pub digits: Fraction,
}

/// What is known of the roots of a factor.
#[derive(Clone, Debug)]
pub enum Shape {
    /// It is irreducible modulo π.
    Unramified,
    /// It is the norm of the factor of a branch, at whose roots v(φ) is at least the `closeness`.
    Branch { branch: Branch, closeness: Fraction },
}

/// A factor that is irreducible, or that the digits cannot split.
#[derive(Clone, Debug)]
pub struct Leaf {
    pub scale: Scale,
    pub centre: Centre,
    pub shape: Shape,
}

/// The factors whose roots lie in a slice.
pub fn leaves(slice: Slice, options: &Options) -> Attempt<Vec<Leaf>> {
    let Slice {
        extent,
        scale,
        integers,
        f,
    } = slice;
    let mut search = Search {
        scale,
        options,
        pending: Vec::new(),
        leaves: Vec::new(),
    };
    let mut trunk = Branch {
        chain: Chain::new(&integers),
        key: integers.polynomials().x(),
        count: 0,
        threshold: scale.slope,
        extension: Arc::new(Extension {
            inclusion: Inclusion::identity(&integers.residues),
            integers,
            f,
        }),
    };
    match extent {
        Extent::Side(side) => {
            trunk.count = side.high;
            let side = Side {
                valuation: scale.slope,
                ..side
            };
            search.split_first_side(&trunk, side)?;
        }
        Extent::Inside(count) => {
            trunk.count = count;
            let terms = trunk.terms();
            search.finish(trunk, &terms)?;
        }
    }
    let mut steps = 0;
    while let Some(branch) = search.pending.pop() {
        options.report("Newton polygons", steps, None)?;
        search.split(branch)?;
        steps += 1;
    }
    Ok(search.leaves)
}

struct Search<'a> {
    scale: Scale,
    options: &'a Options,
    pending: Vec<Branch>,
    leaves: Vec<Leaf>,
}

impl Search<'_> {
    /// On a side of slope 0, the simple residual factors need only Hensel's lemma over the base.
    fn split_first_side(&mut self, trunk: &Branch, side: Side) -> Result<()> {
        let Extension { integers, f, .. } = &*trunk.extension;
        let mut simple = Vec::new();
        for (psi, count) in trunk.residual_factors(&trunk.terms(), side, self.options)? {
            if count == 1 && side.valuation == 0.into() {
                simple.push(psi);
            } else {
                self.pending
                    .push(trunk.child(side, &psi, count, self.options)?);
            }
        }
        for coefficients in lift_simple_factors(integers, f, &simple, self.options)? {
            self.leaves.push(Leaf {
                scale: self.scale,
                centre: Centre {
                    integers: integers.clone(),
                    coefficients,
                    digits: self.scale.error,
                },
                shape: Shape::Unramified,
            });
        }
        Ok(())
    }

    /// Splits a branch by the sides of its polygon, and each side by its residual polynomial.
    fn split(&mut self, mut branch: Branch) -> Attempt<()> {
        let terms = branch.terms();
        if branch.count == 1 {
            return self.finish(branch, &terms);
        }
        let heights: Vec<_> = terms
            .iter()
            .map(|term| Some(term.as_ref()?.order))
            .collect();
        for side in Polygon::of_heights(&heights, &|_| true).sides {
            let slope = side.valuation.over(branch.chain.ramification());
            let height = branch.chain.value(vertex(&terms, side.high).order);
            if height.plus(slope.times(side.high as i64)) >= self.scale.error {
                break;
            }
            for (psi, count) in branch.residual_factors(&terms, side, self.options)? {
                self.pending
                    .push(branch.child(side, &psi, count, self.options)?);
            }
            branch.count = side.low;
            branch.threshold = slope;
        }
        if branch.count > 0 {
            self.finish(branch, &terms)?;
        }
        Ok(())
    }

    /// Lifts the factor g of a branch that splits no further.
    ///
    /// Modulo g the cofactor has the valuation of a_count. So a change of f changes g by something
    /// whose valuation, where φ has the threshold, is that of the error less that of a_count.
    fn finish(&mut self, mut branch: Branch, terms: &[Option<Term>]) -> Attempt<()> {
        let cofactor = vertex(terms, branch.count);
        let factor = branch.lift(cofactor, self.options)?;
        let error = self.scale.error.minus(branch.chain.value(cofactor.order));
        let centre = branch.norm(&factor, error, self.scale, self.options)?;
        let closeness = error.over(branch.count);
        if branch.count == 1 {
            branch.key = factor;
        }
        self.leaves.push(Leaf {
            scale: self.scale,
            centre,
            shape: Shape::Branch { branch, closeness },
        });
        Ok(())
    }
}

fn vertex(terms: &[Option<Term>], index: usize) -> &Term {
    terms[index]
        .as_ref()
        .expect("a vertex lies below the error")
}

impl Branch {
    /// The leading terms of a₀, …, a_count, where f = Σ aᵢ·φⁱ.
    fn terms(&self) -> Vec<Option<Term>> {
        let Extension { integers, f, .. } = &*self.extension;
        let coefficients = expansion(integers, f, &self.key, self.count + 1);
        coefficients
            .iter()
            .map(|a| self.chain.term(integers, a))
            .collect()
    }

    /// The factors of the residual polynomial of a side of slope h/e′, whose variable is φ^e′/ϖ^h.
    fn residual_factors(
        &self,
        terms: &[Option<Term>],
        side: Side,
        options: &Options,
    ) -> Result<Counted<Residue>> {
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
    fn child(&self, side: Side, psi: &[Residue], count: usize, options: &Options) -> Result<Self> {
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
        options.afford(4.0 * bytes, || {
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
    fn lift(&self, cofactor: &Term, options: &Options) -> Attempt<Poly> {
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
        let factor =
            start.converge(&wider, &wider.take(integers, f), integers.digits(), options)?;
        Ok(integers.take(&wider, &factor))
    }

    /// The norm of the `factor` of this branch, whose `error` is measured where φ has the threshold.
    ///
    /// Each monomial in the keys is worth at most the conductor there. By its coefficients it is
    /// worth its degree times the slope, so the monomial of the highest degree loses the most.
    fn norm(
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

impl Leaf {
    /// The g of a factor that is known to be g^count.
    pub fn radical(&self, options: &Options) -> Result<Self> {
        let mut leaf = self.clone();
        if let Shape::Branch { branch, closeness } = &mut leaf.shape {
            branch.count = 1;
            leaf.centre = branch.norm(&branch.key, *closeness, self.scale, options)?;
        }
        Ok(leaf)
    }

    pub fn ramification_index(&self) -> usize {
        match &self.shape {
            Shape::Unramified => 1,
            Shape::Branch { branch, .. } => branch.chain.ramification(),
        }
    }

    pub fn residue_degree(&self) -> usize {
        match &self.shape {
            Shape::Unramified => self.centre.coefficients.len() - 1,
            Shape::Branch { branch, .. } => branch.extension.inclusion.degree(),
        }
    }
}
