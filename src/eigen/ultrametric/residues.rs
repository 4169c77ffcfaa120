//! The eigenvalues modulo π.

use super::eigenspace::FlatMatrix;
use super::hessenberg_form::{HessenbergForm, hessenberg_form};
use crate::field::{FieldExt, ResidueField};
use crate::kernel::Frame;
use crate::lists::Listed;
use crate::poly::residue_classes;

/// A root of χ modulo π.
pub struct Residue<F> {
    /// An integer of the field that reduces to it.
    pub lift: F,
    pub multiplicity: usize,
}

/// The paper's χ_{A,p}, for A scaled to norm 1, with what it was computed from.
pub struct Residues<F: ResidueField> {
    pub form: Box<dyn HessenbergForm<F>>,
    /// χ of the scaled matrix, to all its digits.
    pub chi: Vec<F>,
    /// Its distinct roots in the residue field.
    pub roots: Vec<Residue<F>>,
}

impl<F: ResidueField> Residues<F> {
    pub fn of(a: &FlatMatrix<'_, F>) -> Self {
        let form = hessenberg_form(&a.frame, &a.entries);
        let chi = form.scaled_polynomial();
        let roots = roots_modulo_pi(&a.frame, &chi);
        Self { form, chi, roots }
    }

    /// How many eigenvalues are zero modulo π.
    pub fn zeros(&self) -> usize {
        let zero = self.roots.iter().find(|root| !root.lift.is_nonzero());
        zero.map_or(0, |root| root.multiplicity)
    }
}

/// The distinct roots in the residue field of the scaled χ of a matrix in this frame.
pub fn roots_modulo_pi<F: ResidueField>(frame: &Frame<F>, chi: &[F]) -> Vec<Residue<F>> {
    let classes = residue_classes(&frame.field, chi).unwrap_or_default();
    classes
        .into_iter()
        .map(|(root, multiplicity)| Residue {
            lift: root.with_precision(&frame.field, frame.digits()),
            multiplicity,
        })
        .listed()
}
