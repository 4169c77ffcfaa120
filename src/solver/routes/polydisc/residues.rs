//! The points of a normal form modulo π that lie in the residue field.

use nalgebra::DMatrix;

use crate::error::Result;
use crate::field::ResidueField;
use crate::linalg::{Nullspace, lifted, minus_scalar, multiply, working_polynomial};
use crate::options::Options;
use crate::poly::residue_classes;
use crate::quotient::NormalForm;

/// How many matrices are held at once: one, its shift, a basis, its image and their factors.
const COPIES: usize = 6;

/// A lift of each, with its multiplicity: the dimension of its joint generalized eigenspace.
pub fn residue_points<F: ResidueField>(
    form: &NormalForm<F>,
    options: &Options,
) -> Result<Vec<(Vec<F>, usize)>> {
    let field = &form.field;
    let degree = form.degree();
    if degree == 0 {
        return Ok(Vec::new());
    }
    form.afford_matrices(COPIES, options)?;
    let modulo_pi = |a: DMatrix<F>| lifted(&a, field, 1);
    // The first coordinates of some points, and a basis of the subspace that they share.
    let mut partial = vec![(Vec::new(), modulo_pi(DMatrix::identity(degree, degree)))];
    for variable in 0..form.variables {
        let matrix = modulo_pi(form.variable(variable));
        let chi = working_polynomial(&matrix)?;
        let roots = residue_classes(field, &chi).expect("χ is integral, and has a digit");
        if form.variables == 1 {
            return Ok(roots
                .into_iter()
                .map(|(a, count)| (vec![a], count))
                .collect());
        }
        let mut longer = Vec::new();
        for (root, multiplicity) in roots {
            options.report("residues", variable, Some(form.variables))?;
            let shifted = minus_scalar(&matrix, &root.with_precision(field, 1));
            for (point, basis) in &partial {
                let mut image = basis.clone();
                for _ in 0..multiplicity.min(basis.ncols()) {
                    image = modulo_pi(multiply(&shifted, &image)?);
                }
                let kernel = Nullspace::new(&image)?.unpack();
                if kernel.ncols() > 0 {
                    let point = [&point[..], std::slice::from_ref(&root)].concat();
                    longer.push((point, modulo_pi(multiply(basis, &modulo_pi(kernel))?)));
                }
            }
        }
        partial = longer;
    }
    Ok(partial
        .into_iter()
        .map(|(point, basis)| (point, basis.ncols()))
        .collect())
}
