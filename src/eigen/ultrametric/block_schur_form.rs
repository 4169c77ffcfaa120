//! The paper's BlockSchurForm.

use nalgebra::DMatrix;

use super::eigenspace::FlatMatrix;
use super::eigvecs::eigvecs;
use super::fast_decomposition::hensel_decomposition;
use super::hessenberg_form::scaled_polynomial;
use super::qr_iteration::{Target, qr_iteration};
use super::residues::roots_modulo_pi;
use crate::eigen::qr_state::QrState;
use crate::eigen::schur::Schur;
use crate::error::Result;
use crate::field::ResidueField;
use crate::kernel::{Frame, in_frame};
use crate::options::{Options, Shift};

/// A·V = V·T, by QR iteration on each block of the Hessenberg form that has an eigenvalue to split
/// off, from the bottom up.
pub fn block_schur_form<F: ResidueField>(a: &DMatrix<F>, options: &Options) -> Result<Schur<F>> {
    let frame = Frame::of(a.as_slice())?;
    in_frame!(F, frame, |ring| {
        let mut state = QrState::with_basis(ring, frame.load(ring, a));
        while let Some(block) = state.active_block(ring) {
            state.report(options)?;
            let h = state.diagonal_block(&block);
            let roots = roots_modulo_pi(&frame, &scaled_polynomial(&frame, ring, &h));
            let target = match roots.iter().min_by_key(|root| root.multiplicity) {
                None => None,
                Some(root) if root.multiplicity < block.len() => Some(Target {
                    lambda: frame.unit().load_one(ring, &root.lift),
                    multiplicity: root.multiplicity,
                    shift: match root.multiplicity {
                        1 => options.shift,
                        _ => Shift::Constant,
                    },
                }),
                // χ ≡ (x − λ)ᵐ modulo π, so only further digits tell the eigenvalues apart.
                Some(_) => {
                    simple_eigenvalue(&frame.store(ring, &h), options)?.map(|value| Target {
                        lambda: frame.load_one(ring, &value),
                        multiplicity: 1,
                        shift: Shift::Constant,
                    })
                }
            };
            match target {
                Some(target) => {
                    qr_iteration(ring, &mut state, block, &target, frame.digits(), options)?;
                }
                None => state.accept(block),
            }
        }
        Schur::from_iteration(&frame, ring, state)
    })
}

/// A simple eigenvalue of `block` in the field, if it has one.
fn simple_eigenvalue<F: ResidueField>(block: &DMatrix<F>, options: &Options) -> Result<Option<F>> {
    let spectrum = eigvecs(&FlatMatrix::new(block)?, hensel_decomposition, options)?;
    let mut discs = spectrum.eigenspaces.into_iter().map(|space| space.disc);
    let simple = discs.find(|disc| disc.multiplicity == 1);
    Ok(simple.map(|disc| disc.centre))
}
