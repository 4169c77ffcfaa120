//! The classical algorithm: the roots of χ, then a nullspace for each.

use nalgebra::DMatrix;

use super::eigvecs::{Found, Spectrum};
use super::inverse::null_vector;
use super::lattice::Saturation;
use crate::error::Result;
use crate::field::{FieldExt, ResidueField};
use crate::kernel::{Frame, Mat, NEGLIGIBLE, in_frame};
use crate::linalg::{
    Hessenberg, Lifted, Nullspace, Reduction, coefficient_precisions, flat_polynomial, minus_scalar, pivots, times,
};
use crate::options::Options;
use crate::poly::{Disc, isolate, taylor};

/// Every digit that the matrix determines. χ is taken from one member of the ball, and around each
/// centre c the Smith form of A − c says how many of its digits hold for all the others.
pub fn classical<F: ResidueField>(frame: &Frame<F>, a: &DMatrix<F>, options: &Options) -> Result<Spectrum<F>> {
    let mut chi = Lifted::new(frame, Hessenberg::new(a)?.unpack().1);
    let (discs, polygon) = isolate(&frame.field, a.nrows(), frame.precision, &mut |centre: &F, count| {
        chi.expand(centre, &coefficient_precisions(frame, &minus_scalar(a, centre))[..count])
    });
    let (total, mut found) = (discs.len(), Vec::new());
    for disc in discs {
        options.report("eigenvectors", found.len(), Some(total))?;
        let Nullspace { basis, gap, .. } = Nullspace::new(&minus_scalar(a, &disc.centre))?;
        let vector_digits = disc.ball.precision().filter(|_| gap.is_finite()).map(|digits| digits + gap as i64);
        found.push(Found { disc, vectors: basis, vector_digits });
    }
    Ok((found, polygon.valuations()))
}

/// The same from one Hessenberg form, in O(n³) steps in all. The balls are proven but may lack digits,
/// and the vectors, of simple eigenvalues only, are just as good as they come.
pub fn from_hessenberg<F: ResidueField>(a: &DMatrix<F>, options: &Options) -> Result<Vec<Found<F>>> {
    let Saturation { matrix, changes } = Saturation::new(a, options)?;
    let (a, n) = (matrix.as_ref().unwrap_or(a), a.nrows());
    let frame = Frame::of(a.as_slice())?;
    let (discs, vectors) = in_frame!(F, frame, |ring| {
        options.report("eigenvalues", 0, Some(n))?;
        let Reduction { q, h } = Reduction::new(ring, &frame.load(ring, a));
        let flat = (frame.exponent >= 0).then(|| flat_polynomial(&frame, ring, &h));
        let chi = flat.filter(|chi| 2.0 * -chi[0].size() < frame.precision as f64).unwrap_or_else(|| {
            let chi = Lifted::new(&frame, frame.store(ring, &h));
            chi.capped(&chi.coefficients, &coefficient_precisions(&frame, a))
        });
        let discs = isolate(&frame.field, n, frame.precision, &mut |centre: &F, count| taylor(&chi, centre, count)).0;
        let mut vectors = Mat::with_rows(n);
        for (done, disc) in discs.iter().enumerate().filter(|(_, disc)| disc.multiplicity == 1) {
            options.report("eigenvectors", done, Some(discs.len()))?;
            let (shift, reach) = (
                frame.load_one(ring, &disc.centre),
                (frame.exponent - disc.ball.precision().unwrap_or(frame.precision)) as f64,
            );
            let (vector, residual) = null_vector(ring, &h, &shift, 0.75 * reach, 3);
            // The right-hand sides may all have missed a block of a reducible matrix.
            vectors.push_col(&if residual <= reach / 3.0 {
                vector
            } else {
                null_vector(ring, &h, &shift, reach / 3.0, 12).0
            });
        }
        (discs, frame.unit().store(ring, &q.apply(ring, vectors)))
    });
    let vectors = changes.iter().rev().try_fold(vectors, |vectors, change| change.restore(vectors))?;
    let mut columns = vectors.column_iter().map(|column| DMatrix::from_iterator(n, 1, column.iter().cloned()));
    let found = |disc: Disc<F>| {
        let vectors =
            (disc.multiplicity == 1).then(|| columns.next()).flatten().unwrap_or_else(|| DMatrix::zeros(n, 0));
        Found { disc, vectors, vector_digits: None }
    };
    Ok(discs.into_iter().map(found).collect())
}

/// How many digits of the vector of a simple eigenvalue are proven: those to which A − λ annihilates
/// both it and the true one, less the valuation of the last singular value of A − λ but one.
pub fn eigenvector_digits<F: ResidueField>(a: &DMatrix<F>, found: &Found<F>) -> Result<i64> {
    if let Some(digits) = found.vector_digits {
        return Ok(digits);
    }
    let shifted = minus_scalar(a, &found.disc.centre);
    let frame = Frame::of(shifted.as_slice())?;
    let residual = times(&frame, &shifted, &found.vectors)
        .iter()
        .chain([&(found.disc.ball.clone() - found.disc.centre.clone())])
        .filter_map(F::valuation_bound)
        .min();
    let gap = a.nrows().checked_sub(2).map_or(0.0, |i| pivots(&frame, &shifted).0[i].size());
    Ok(residual.filter(|_| gap > NEGLIGIBLE).map_or(0, |residual| residual + gap as i64))
}
