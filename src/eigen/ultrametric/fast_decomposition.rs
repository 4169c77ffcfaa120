//! The blocks of PowerIterationDecomposition without its powers, which cost O(n³ log N) steps for
//! each residue. A simple residue takes O(n²) steps on the Hessenberg form.

use nalgebra::DMatrix;

use super::eigenspace::FlatMatrix;
use super::hessenberg_form::Residual;
use super::power_iteration_decomposition::{power_iteration_decomposition, squarings};
use super::residues::{Residue, Residues};
use super::split::InvariantBlock;
use crate::error::Result;
use crate::field::ResidueField;
use crate::kernel::{Arithmetic, Frame, in_frame};
use crate::linalg::unit_pivots;
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::{Dense, Disc, polish, taylor};

/// The default. Hensel's lemma lifts a simple residue to an eigenvalue, whose vector is one step of
/// inverse iteration away, and a repeated residue to a factor of χ, whose kernel is its subspace.
pub fn hensel_decomposition<F: ResidueField>(
    a: &FlatMatrix<'_, F>,
    residues: &Residues<F>,
    options: &Options,
) -> Result<Vec<InvariantBlock<F>>> {
    let Residues { form, chi, roots } = residues;
    let simple_roots = roots.iter().filter(|root| root.multiplicity == 1);
    let values = simple_roots
        .map(|root| lift_to_eigenvalue(&a.frame, chi, root))
        .listed();
    let vectors = form.eigenvectors(&values, Residual::Zero, options)?;

    let mut blocks = Vec::new();
    let mut simple_done = 0;
    for (done, root) in roots.iter().enumerate() {
        if root.multiplicity == 1 {
            blocks.push(InvariantBlock {
                v: vectors.columns(simple_done, 1).into_owned(),
                x: DMatrix::from_element(1, 1, values[simple_done].centre.clone()),
            });
            simple_done += 1;
            continue;
        }
        // Horner's rule, on the factor or on the rest of χ, may take fewer products than the power.
        options.report("eigenvectors", done, Some(roots.len()))?;
        let products = squarings(root.multiplicity, a.frame.digits());
        if root.multiplicity <= products {
            blocks.push(block_of_factor(a, chi, root));
        } else if root.multiplicity + values.len() == a.order() && values.len() <= products {
            blocks.push(block_beside(a, &values));
        } else {
            let root = std::slice::from_ref(root);
            blocks.extend(power_iteration_decomposition(a, root, options)?);
        }
    }
    Ok(blocks)
}

/// Rayleigh quotient iteration from each simple residue. A repeated one gets its power.
pub fn rayleigh_decomposition<F: ResidueField>(
    a: &FlatMatrix<'_, F>,
    residues: &Residues<F>,
    options: &Options,
) -> Result<Vec<InvariantBlock<F>>> {
    let mut blocks = Vec::new();
    for root in &residues.roots {
        if root.multiplicity == 1 {
            options.report("eigenvectors", blocks.len(), Some(residues.roots.len()))?;
            let (value, v) = residues.form.rayleigh_eigenpair(&root.lift)?;
            let x = DMatrix::from_element(1, 1, value);
            blocks.push(InvariantBlock { v, x });
        } else {
            let root = std::slice::from_ref(root);
            blocks.extend(power_iteration_decomposition(a, root, options)?);
        }
    }
    Ok(blocks)
}

/// The eigenvalue of a matrix in this frame, from a simple root modulo π of its scaled `chi`.
fn lift_to_eigenvalue<F: ResidueField>(frame: &Frame<F>, chi: &[F], root: &Residue<F>) -> Disc<F> {
    let field = &frame.field;
    let scaled = polish(
        field,
        root.lift.clone(),
        0,
        frame.digits(),
        &mut |centre, count| taylor(chi, centre, count),
    );
    let value = scaled.centre.shifted(field, frame.exponent);
    let value = value.with_precision(field, frame.precision);
    Disc {
        ball: value.clone(),
        multiplicity: 1,
        isolation: frame.exponent,
        centre: value,
    }
}

/// The block on the kernel of the factor of the scaled `chi` that belongs to `root`.
fn block_of_factor<F: ResidueField>(
    a: &FlatMatrix<'_, F>,
    chi: &[F],
    root: &Residue<F>,
) -> InvariantBlock<F> {
    let frame = &a.frame;
    let unit = frame.unit();
    in_frame!(F, frame, |ring| {
        let a = frame.load(ring, &a.entries);
        let chi = chi.iter().map(|c| unit.load_one(ring, c)).listed();
        let lambda = unit.load_one(ring, &root.lift);
        let factor = Dense(ring).local_factor(&chi, &lambda, root.multiplicity);
        let annihilator = ring.evaluate_monic(&factor, &a);
        InvariantBlock::on_kernel(frame, ring, &a, annihilator, root.multiplicity)
    })
}

/// The block of all the eigenvalues but these `simple` ones: the image of their factor of χ.
fn block_beside<F: ResidueField>(a: &FlatMatrix<'_, F>, simple: &[Disc<F>]) -> InvariantBlock<F> {
    let frame = &a.frame;
    let dimension = a.order() - simple.len();
    in_frame!(F, frame, |ring| {
        let a = frame.load(ring, &a.entries);
        let mut factor = vec![ring.one()];
        for value in simple {
            let linear = [ring.neg(&frame.load_one(ring, &value.centre)), ring.one()];
            factor = Dense(ring).mul(&factor, &linear);
        }
        // The image is where the few forms of the left kernel vanish.
        let transposed = ring.evaluate_monic(&factor, &a).transpose();
        let forms = unit_pivots(ring, transposed)
            .kernel(ring, dimension)
            .transpose();
        InvariantBlock::on_kernel(frame, ring, &a, forms, dimension)
    })
}
