//! The classical algorithm: the roots of χ, then a nullspace for each.

use nalgebra::DMatrix;

use super::eigvecs::{Found, Spectrum};
use super::inverse::null_vector;
use super::lattice::Saturation;
use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, ResidueField};
use crate::kernel::{Carries, EXACT, Frame, Mat, NEGLIGIBLE, in_frame};
use crate::linalg::{
    Lifted, Nullspace, Reduction, coefficient_precisions, flat_polynomial, minus_scalar, pivots,
    times,
};
use crate::options::Options;
use crate::poly::{Disc, isolate, isolate_within, polish, taylor};

/// χ with every digit that the matrix determines. It is taken from one member of the ball, and around
/// each centre c the Smith form of A − c says how many of its digits hold for all the others.
struct Sharp<'a, F: ResidueField> {
    frame: &'a Frame<F>,
    a: &'a DMatrix<F>,
    chi: Lifted<F>,
    /// The most digits that are worth having.
    limit: i64,
    /// The last centre whose Smith form was taken, and the digits that it gave.
    last: Option<(F, Vec<i64>)>,
}

impl<F: ResidueField> Sharp<'_, F> {
    fn expand(&mut self, centre: &F, count: usize) -> Vec<F> {
        // A move that is smaller than all singular values but the last leaves them as they are.
        self.last.take_if(|(known, precisions)| {
            (centre.clone() - known.clone())
                .valuation()
                .is_some_and(|gap| gap <= precisions[0] - precisions[1])
        });
        let (_, precisions) = self.last.get_or_insert_with(|| {
            (
                centre.clone(),
                coefficient_precisions(self.frame, &minus_scalar(self.a, centre)),
            )
        });
        let limited = |&digits: &i64| {
            if digits == EXACT {
                digits
            } else {
                digits.min(self.limit)
            }
        };
        self.chi.expand(
            centre,
            &precisions[..count].iter().map(limited).collect::<Vec<_>>(),
        )
    }
}

/// The roots of the [`Sharp`] χ, and a nullspace for each.
pub fn classical<F: ResidueField>(
    frame: &Frame<F>,
    a: &DMatrix<F>,
    options: &Options,
) -> Result<Spectrum<F>> {
    let h = in_frame!(F, frame, |ring| frame
        .store(ring, &Reduction::new(ring, &frame.load(ring, a)).h));
    let mut sharp = Sharp {
        frame,
        a,
        chi: Lifted::new(frame, h),
        limit: EXACT,
        last: None,
    };
    let (discs, polygon) = isolate(
        &frame.field,
        a.nrows(),
        frame.precision,
        &mut |centre: &F, count| sharp.expand(centre, count),
    );
    let (total, mut found) = (discs.len(), Vec::new());
    for disc in discs {
        options.report("eigenvectors", found.len(), Some(total))?;
        let Nullspace { basis, gap, .. } = Nullspace::new(&minus_scalar(a, &disc.centre))?;
        let vector_digits = disc
            .ball
            .precision()
            .filter(|_| gap.is_finite())
            .map(|digits| digits + gap as i64);
        found.push(Found {
            disc,
            vectors: basis,
            vector_digits,
        });
    }
    Ok((found, polygon.valuations()))
}

/// Says whether all eigenvalues are simple. It is asked only once a cluster has appeared.
pub type AreSimple<'a> = &'a dyn Fn() -> Result<bool>;

/// The discs of `a`, whose Hessenberg form is `h`. They are proven but may lack digits: only a cluster of
/// simple eigenvalues gets the [`Sharp`] χ, which costs a factorization for each centre.
fn discs<F: ResidueField, R: Carries<F>>(
    frame: &Frame<F>,
    ring: &R,
    (a, h): (&DMatrix<F>, &Mat<R::Elem>),
    are_simple: AreSimple<'_>,
    options: &Options,
) -> Result<Vec<Disc<F>>> {
    let (
        Frame {
            field, precision, ..
        },
        member,
    ) = (frame, || Lifted::new(frame, frame.store(ring, h)));
    let (flat, mut lifted) = (
        (frame.exponent >= 0).then(|| flat_polynomial(frame, ring, h)),
        None,
    );
    let chi = flat
        .filter(|chi| 2.0 * -chi[0].size() < *precision as f64)
        .unwrap_or_else(|| {
            let chi = lifted.insert(member());
            chi.capped(&chi.coefficients, &coefficient_precisions(frame, a))
        });
    let all = isolate(field, h.rows, *precision, &mut |centre: &F, count| {
        taylor(&chi, centre, count)
    })
    .0;
    if all.iter().all(|disc| disc.multiplicity == 1) || !are_simple()? {
        return Ok(all);
    }
    let (mut discs, mut clusters): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|disc| disc.multiplicity == 1);
    // The largest needs the most digits, and is the most likely to fail.
    clusters.sort_by_key(|cluster| std::cmp::Reverse(cluster.multiplicity));
    // Past this limit χ would take far more memory than the caller has counted on.
    let (limit, total) = (precision + 8 * frame.digits(), clusters.len());
    let mut sharp = Sharp {
        frame,
        a,
        chi: lifted.unwrap_or_else(member),
        limit,
        last: None,
    };
    for (done, cluster) in clusters.into_iter().enumerate() {
        options.report("clusters", done, Some(total))?;
        let inner = isolate_within(field, cluster, *precision, &mut |centre: &F, count| {
            sharp.expand(centre, count)
        })
        .0;
        discs.extend(inner);
        if discs.iter().any(|disc| disc.multiplicity > 1) {
            return ErrorKind::Precision
                .refuse("the digits cannot separate the eigenvalues; give more digits");
        }
    }
    // The member's own eigenvalues are the shifts that give the best vectors.
    let mut own = |centre: &F, count| sharp.chi.around(centre, count);
    for disc in &mut discs {
        disc.centre = polish(
            field,
            disc.centre.clone(),
            disc.isolation,
            *precision,
            &mut own,
        )
        .centre;
    }
    Ok(discs)
}

/// The [`discs`] from one Hessenberg form, in O(n³) steps in all.
pub fn eigenvalue_discs<F: ResidueField>(
    a: &DMatrix<F>,
    are_simple: AreSimple<'_>,
    options: &Options,
) -> Result<Vec<Disc<F>>> {
    let saturated = Saturation::new(a, options)?.matrix;
    let a = saturated.as_ref().unwrap_or(a);
    let frame = Frame::of(a.as_slice())?;
    options.report("eigenvalues", 0, Some(a.nrows()))?;
    in_frame!(F, frame, |ring| {
        discs(
            &frame,
            ring,
            (a, &Reduction::new(ring, &frame.load(ring, a)).h),
            are_simple,
            options,
        )
    })
}

/// The same with vectors, of simple eigenvalues only, which are just as good as they come.
pub fn from_hessenberg<F: ResidueField>(
    a: &DMatrix<F>,
    are_simple: AreSimple<'_>,
    options: &Options,
) -> Result<Vec<Found<F>>> {
    let Saturation { matrix, changes } = Saturation::new(a, options)?;
    let (a, n) = (matrix.as_ref().unwrap_or(a), a.nrows());
    let frame = Frame::of(a.as_slice())?;
    let (discs, vectors) = in_frame!(F, frame, |ring| {
        options.report("eigenvalues", 0, Some(n))?;
        let Reduction { q, h } = Reduction::new(ring, &frame.load(ring, a));
        let (discs, mut vectors) = (
            discs(&frame, ring, (a, &h), are_simple, options)?,
            Mat::with_rows(n),
        );
        for (done, disc) in discs
            .iter()
            .enumerate()
            .filter(|(_, disc)| disc.multiplicity == 1)
        {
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
    let vectors = changes
        .iter()
        .rev()
        .try_fold(vectors, |vectors, change| change.restore(vectors))?;
    let mut columns = vectors
        .column_iter()
        .map(|column| DMatrix::from_iterator(n, 1, column.iter().cloned()));
    let found = |disc: Disc<F>| {
        let vectors = (disc.multiplicity == 1)
            .then(|| columns.next())
            .flatten()
            .unwrap_or_else(|| DMatrix::zeros(n, 0));
        Found {
            disc,
            vectors,
            vector_digits: None,
        }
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
    let gap = a
        .nrows()
        .checked_sub(2)
        .map_or(0.0, |i| pivots(&frame, &shifted).0[i].size());
    Ok(residual
        .filter(|_| gap > NEGLIGIBLE)
        .map_or(0, |residual| residual + gap as i64))
}
