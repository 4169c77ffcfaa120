//! Montes' algorithm on one slice of the roots.
//!
//! It runs on the centre of the balls. A side of a polygon that meets the axis below the valuation
//! of the error is a side for every polynomial in the balls, with the same residual polynomial.

use super::branch::{Branch, Centre, Extension, vertex};
use super::chain::Term;
use super::lifting::lift_simple_factors;
use super::slices::{Extent, Scale, Slice};
use crate::error::Result;
use crate::options::Options;
use crate::poly::{Fraction, Polygon, Side};
use crate::request::Attempt;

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

/// The factors whose roots lie in a slice.
pub fn leaves(slice: Slice, options: &Options) -> Attempt<Vec<Leaf>> {
    let Slice { extent, scale, .. } = slice;
    let mut search = FactorSearch {
        scale,
        options,
        pending: Vec::new(),
        leaves: Vec::new(),
    };
    let mut trunk = Branch::trunk(slice);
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

struct FactorSearch<'a> {
    scale: Scale,
    options: &'a Options,
    pending: Vec<Branch>,
    leaves: Vec<Leaf>,
}

impl FactorSearch<'_> {
    /// On a side of slope 0, the simple residual factors need only Hensel's lemma over the base.
    fn split_first_side(&mut self, trunk: &Branch, side: Side) -> Result<()> {
        let Extension { integers, f, .. } = &*trunk.extension;
        let mut simple = Vec::new();
        for (psi, count) in trunk.residual_factors(&trunk.terms(), side, self.options)? {
            if count == 1 && side.valuation == 0.into() {
                simple.push(psi);
            } else {
                let child = trunk.child(side, &psi, count, self.options)?;
                self.pending.push(child);
            }
        }
        for coefficients in lift_simple_factors(integers, f, simple, self.options)? {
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
                let child = branch.child(side, &psi, count, self.options)?;
                self.pending.push(child);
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
