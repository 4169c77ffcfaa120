//! The paper's Eigvecs.

use nalgebra::DMatrix;

use super::classical_algorithm::classical_algorithm;
use super::eigenspace::{Eigenspace, FlatMatrix, Spectrum};
use super::residues::{Residue, Residues};
use super::split::InvariantBlock;
use crate::error::Result;
use crate::field::{FieldExt, ResidueField};
use crate::kernel::Frame;
use crate::linalg::{lifted, minus_scalar, times};
use crate::options::Options;
use crate::poly::RootValuation;

/// Gives a block for each root of χ modulo π, in their order. The paper takes
/// [`power_iteration_decomposition`](super::power_iteration_decomposition()).
pub type Decomposition<F> =
    fn(&FlatMatrix<'_, F>, &Residues<F>, &Options) -> Result<Vec<InvariantBlock<F>>>;

/// Splits `a` by the residues of its eigenvalues, takes from each block its residue, and recurses.
///
/// Blocks of distinct residues separate at no cost in precision. The frame of each matrix divides
/// it by the power of π that its entries share, so only a block that is topologically nilpotent
/// and yet not divisible by π goes to the classical algorithm.
pub fn eigvecs<F: ResidueField>(
    a: &FlatMatrix<'_, F>,
    decomposition: Decomposition<F>,
    options: &Options,
) -> Result<Spectrum<F>> {
    if a.is_trivial() {
        return Ok(Spectrum::of_trivial(a));
    }
    let n = a.order();
    options.report("eigenvalues", 0, Some(n))?;
    let residues = Residues::of(a);
    if residues.zeros() == n {
        return classical_algorithm(a, residues.form.as_ref(), options);
    }
    let blocks = match &residues.roots[..] {
        [root] if root.multiplicity == n => vec![whole_space(a)],
        _ => decomposition(a, &residues, options)?,
    };

    let largest = RootValuation::Exactly(a.frame.exponent.into());
    let mut spectrum = Spectrum {
        eigenspaces: Vec::new(),
        valuations: vec![(largest, n - residues.zeros())],
    };
    for (root, block) in residues.roots.iter().zip(blocks) {
        let shift = shift_of_block(&a.frame, root, &block.x);
        let shifted = minus_scalar(&block.x, &shift);
        let inner = eigvecs(&FlatMatrix::new(&shifted)?, decomposition, options)?;
        for eigenspace in inner.eigenspaces {
            let eigenspace = mapped_back(&a.frame, &block.v, &shift, eigenspace);
            spectrum.eigenspaces.push(eigenspace);
        }
        if !root.lift.is_nonzero() {
            spectrum.valuations.extend(inner.valuations);
        }
    }
    Ok(spectrum)
}

/// The one block of a matrix whose eigenvalues all agree modulo π.
fn whole_space<F: ResidueField>(a: &FlatMatrix<'_, F>) -> InvariantBlock<F> {
    let identity = DMatrix::identity(a.order(), a.order());
    InvariantBlock {
        v: lifted(&identity, &a.frame.field, a.frame.unit().precision),
        x: a.entries.clone().into_owned(),
    }
}

/// A number that agrees with all eigenvalues of the block `x` in their first digit, the `root`.
fn shift_of_block<F: ResidueField>(frame: &Frame<F>, root: &Residue<F>, x: &DMatrix<F>) -> F {
    let lift = root.lift.shifted(&frame.field, frame.exponent);
    // A corner that has the right residue may have many more digits in common with the block.
    let corner = x[(0, 0)].clone();
    let corner_fits = (corner.clone() - lift.clone()).size() < lift.size();
    if corner_fits { corner } else { lift }
}

/// An eigenspace of A, which has this frame, from one of X − `shift`, where A·V = V·X.
fn mapped_back<F: ResidueField>(
    frame: &Frame<F>,
    v: &DMatrix<F>,
    shift: &F,
    inner: Eigenspace<F>,
) -> Eigenspace<F> {
    let mut disc = inner.disc;
    disc.ball = disc.ball + shift.clone();
    disc.centre = disc.centre + shift.clone();
    if !v.is_square() {
        // The eigenvalues of the other blocks differ in the first digit.
        disc.isolation = disc.isolation.max(frame.exponent);
    }
    Eigenspace {
        disc,
        vectors: times(&frame.unit(), v, &inner.vectors),
        vector_digits: inner.vector_digits.map(|digits| digits.min(frame.digits())),
    }
}
