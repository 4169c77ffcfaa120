//! A Schur form from eigenvectors, and eigenvectors from a Schur form.

use nalgebra::DMatrix;

use super::eigenspace::{Eigensolver, Eigenspace};
use super::hessenberg_form::EXHAUSTIVE_TRIES;
use crate::eigen::inverse::null_vector;
use crate::eigen::schur::Schur;
use crate::error::{Error, ErrorKind, Result};
use crate::field::Valuation;
use crate::kernel::{Arithmetic, Frame, Mat, NEGLIGIBLE, in_frame};
use crate::linalg::{Pivoting, WorkingQr, times};
use crate::options::Options;

/// A size between those of π and of 1: what is no larger vanishes modulo π.
const BELOW_A_UNIT: f64 = -0.5;

/// Moves the eigenvectors that are independent modulo π to the front of the basis, then does the
/// same with the quotient by them.
pub fn schur_from_eigenvectors<F: Valuation>(
    a: &DMatrix<F>,
    eigenspaces: Eigensolver<F>,
    options: &Options,
) -> Result<Schur<F>> {
    let frame = Frame::of(a.as_slice())?;
    let n = a.nrows();
    in_frame!(F, frame, |ring| {
        let mut t = frame.load(ring, a);
        let mut v = ring.identity(n);
        let mut done = 0;
        while done + 1 < n {
            let quotient = frame.store(ring, &t.block(done..n, done..n).to_mat());
            let mut vectors = Mat::with_rows(n - done);
            for eigenspace in eigenspaces(&quotient, options)? {
                vectors.append(frame.unit().load(ring, &eigenspace.vectors));
            }
            let factors = WorkingQr::new(ring, vectors, Pivoting::Largest, BELOW_A_UNIT);
            if factors.rank == 0 {
                break;
            }

            // T ← Q⁻¹·T·Q and V ← V·Q.
            let q = factors.q.columns(ring, 0..n - done);
            for matrix in [&mut t, &mut v] {
                let product = ring.multiply(matrix.block(0..n, done..n), q.view());
                matrix.data[done * n..].clone_from_slice(&product.data);
            }
            factors.q.reduce(ring, 0, t.block_mut(done..n, done..n));
            done += factors.rank;
        }

        let mut blocks = vec![1; done];
        if done < n {
            blocks.push(n - done);
        }
        Ok(Schur {
            v: frame.unit().store(ring, &v),
            t: frame.store(ring, &t),
            blocks,
            history: Vec::new(),
        })
    })
}

/// Replaces the centre and the vector of each simple eigenvalue by those of a Schur form. Such a
/// pair is exact for some matrix in the ball, so it lies in the disc that is proven already.
pub fn take_pairs_from_schur<F: Valuation>(
    frame: &Frame<F>,
    schur: &Schur<F>,
    eigenspaces: &mut [Eigenspace<F>],
) -> Result<()> {
    let unit = frame.unit();
    let values = schur.blocks_of_size_one();
    in_frame!(F, frame, |ring| {
        let t = frame.load(ring, schur.t());
        for Eigenspace { disc, vectors, .. } in eigenspaces {
            if disc.multiplicity > 1 {
                continue;
            }
            let Some(&value) = values.iter().find(|value| value.agrees_with(&disc.ball)) else {
                return Err(left_in_a_block());
            };
            let shift = frame.load_one(ring, value);
            let best = null_vector(ring, &t, &shift, NEGLIGIBLE, EXHAUSTIVE_TRIES);
            if best.residual > NEGLIGIBLE {
                return Err(left_in_a_block());
            }
            let vector_of_t = unit.store(ring, &Mat::from_column(best.vector));
            *vectors = times(&unit, schur.v(), &vector_of_t);
            disc.centre = value.clone();
        }
    });
    Ok(())
}

fn left_in_a_block() -> Error {
    ErrorKind::NoConvergence
        .because("QR iteration left an eigenvalue in a larger block; try another method")
}
