//! The paper's ClassicalAlgorithm.

use super::eigenspace::{Eigenspace, FlatMatrix, Spectrum};
use super::hessenberg_form::HessenbergForm;
use super::optimal_polynomial::OptimalPolynomial;
use crate::error::Result;
use crate::field::ResidueField;
use crate::kernel::EXACT;
use crate::linalg::{Lifted, Nullspace, minus_scalar};
use crate::options::Options;
use crate::poly::isolate;

/// The roots λ of χ, by Newton polygons and Hensel's lemma, and the nullspace of each A − λ.
/// `form` is the Hessenberg form of `a`.
pub fn classical_algorithm<F: ResidueField>(
    a: &FlatMatrix<'_, F>,
    form: &dyn HessenbergForm<F>,
    options: &Options,
) -> Result<Spectrum<F>> {
    let frame = &a.frame;
    let mut chi = OptimalPolynomial::new(frame, &a.entries, Lifted::new(frame, form.h()), EXACT);
    let (discs, polygon) = isolate(
        &frame.field,
        a.order(),
        frame.precision,
        &mut |centre: &F, count| chi.expand(centre, count),
    );

    let total = discs.len();
    let mut eigenspaces = Vec::new();
    for disc in discs {
        options.report("eigenvectors", eigenspaces.len(), Some(total))?;
        let nullspace = Nullspace::new(&minus_scalar(&a.entries, &disc.centre))?;
        // The error of λ reaches the vector divided by the last pivot of A − λ.
        let vector_digits = match disc.ball.precision() {
            Some(digits) if nullspace.gap.is_finite() => Some(digits + nullspace.gap as i64),
            _ => None,
        };
        eigenspaces.push(Eigenspace {
            disc,
            vectors: nullspace.basis,
            vector_digits,
        });
    }
    Ok(Spectrum {
        eigenspaces,
        valuations: polygon.valuations(),
    })
}
