//! The paper's Eigvecs: split by residues, rescale, and recurse.
//!
//! Blocks of distinct residues separate at no cost in precision. Only a block that is topologically
//! nilpotent and yet not divisible by π goes to the classical algorithm.

use nalgebra::DMatrix;

use super::classical::classical;
use super::inverse::{null_vector, rayleigh_iteration};
use super::power::{invariant_block, squarings, vanishing_power};
use super::schur::Schur;
use super::spectrum::{Eigen, Eigenvalue, Status};
use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, ResidueField};
use crate::kernel::{Carries, EXACT, Frame, Mat, NEGLIGIBLE, in_frame};
use crate::linalg::{Reduction, hessenberg_polynomial, lifted, minus_scalar, times};
use crate::options::{Method, Options};
use crate::poly::{Dense, Disc, RootValuation, polish, residue_classes, tally, taylor};

/// An eigenvalue or a cluster, and the eigenvectors of its centre.
pub struct Found<F: ResidueField> {
    pub disc: Disc<F>,
    pub vectors: DMatrix<F>,
    /// How many digits of a simple eigenvalue's vector are proven, if that was worked out.
    pub vector_digits: Option<i64>,
}

/// The eigenvalues in the field, and the valuations of all.
pub type Spectrum<F> = (Vec<Found<F>>, Vec<(RootValuation, usize)>);

pub fn eigen<F: ResidueField>(a: &DMatrix<F>, options: &Options) -> Result<Eigen<F>> {
    let frame = Frame::of(a.as_slice())?;
    let (field, (mut found, valuations)) = (&frame.field, eigvecs(a, options)?);
    found.sort_by_cached_key(|found| {
        (
            found.disc.ball.valuation_bound(),
            found.disc.ball.to_string(),
        )
    });
    let mut eigen = Eigen {
        valuations: tally(valuations),
        ..Eigen::none(a.nrows())
    };
    for Found {
        disc,
        vectors,
        vector_digits,
    } in found
    {
        let proven = vector_digits
            .filter(|&digits| digits > 0 && disc.multiplicity == 1 && vectors.ncols() == 1);
        let vector = proven.map(|digits| {
            vectors
                .column(0)
                .map(|x| x.with_precision(field, digits.min(frame.digits())))
        });
        let status = Status::of(disc.multiplicity, Status::Cluster);
        let eigenvalue = Eigenvalue {
            value: disc.ball,
            multiplicity: disc.multiplicity,
            status,
            vector,
            error: None,
        };
        eigen.push(
            eigenvalue,
            &disc.centre.with_precision(field, frame.precision),
            &lifted(&vectors, field, frame.unit().precision),
        );
    }
    Ok(eigen)
}

/// The spectrum of a square matrix that is not empty, by the method of `options`.
pub fn eigvecs<F: ResidueField>(a: &DMatrix<F>, options: &Options) -> Result<Spectrum<F>> {
    let (frame, n) = (Frame::of(a.as_slice())?, a.nrows());
    let a = &lifted_if_jagged(&frame, a);
    options.report("eigenvalues", 0, Some(n))?;
    if n == 1 || !a.iter().any(F::is_nonzero) {
        let value = a[(0, 0)].clone();
        let valuation = value
            .valuation()
            .map_or(RootValuation::AtLeast(frame.precision.into()), |v| {
                RootValuation::Exactly(v.into())
            });
        let disc = Disc {
            ball: value.clone(),
            multiplicity: n,
            isolation: -EXACT,
            centre: value,
        };
        let vectors = lifted(&DMatrix::identity(n, n), &frame.field, frame.digits());
        return Ok((
            vec![Found {
                disc,
                vectors,
                vector_digits: Some(EXACT),
            }],
            vec![(valuation, n)],
        ));
    }
    match options.method {
        Method::Classical => classical(&frame, a, options),
        Method::Qr => by_schur_form(&frame, a, options),
        _ => in_frame!(F, frame, |ring| by_residues(&frame, ring, a, options)),
    }
}

/// The matrix at its flat precision, copied only if it is not there yet.
fn lifted_if_jagged<'a, F: ResidueField>(
    frame: &Frame<F>,
    a: &'a DMatrix<F>,
) -> std::borrow::Cow<'a, DMatrix<F>> {
    if a.iter().all(|x| x.precision() == Some(frame.precision)) {
        return std::borrow::Cow::Borrowed(a);
    }
    std::borrow::Cow::Owned(lifted(a, &frame.field, frame.precision))
}

/// χ of a Hessenberg matrix as it is held in `frame`, and the lifts of its roots modulo π with
/// their multiplicities.
pub fn residues<F: ResidueField, R: Carries<F>>(
    frame: &Frame<F>,
    ring: &R,
    h: &Mat<R::Elem>,
) -> (Vec<F>, Vec<(F, usize)>) {
    let chi = Frame::integral(&frame.field, frame.digits())
        .store_all(ring, &hessenberg_polynomial(ring, h));
    let classes = residue_classes(&frame.field, &chi).unwrap_or_default();
    (
        chi,
        classes
            .into_iter()
            .map(|(root, count)| (root.with_precision(&frame.field, frame.digits()), count))
            .collect(),
    )
}

fn by_residues<F: ResidueField, R: Carries<F>>(
    frame: &Frame<F>,
    ring: &R,
    a: &DMatrix<F>,
    options: &Options,
) -> Result<Spectrum<F>> {
    let (field, n, unit) = (&frame.field, a.nrows(), frame.unit());
    let matrix = frame.load(ring, a);
    let Reduction { q, h } = Reduction::new(ring, &matrix);
    let (chi, classes) = residues(frame, ring, &h);
    let small = classes
        .iter()
        .find(|(root, _)| !root.is_nonzero())
        .map_or(0, |(_, count)| *count);
    if small == n {
        return classical(frame, a, options);
    }
    let (mut all, mut valuations) = (
        Vec::new(),
        vec![(RootValuation::Exactly(frame.exponent.into()), n - small)],
    );
    for (done, (root, multiplicity)) in classes.iter().enumerate() {
        options.report("eigenvectors", done, Some(classes.len()))?;
        let shift = unit.load_one(ring, root);
        let (vectors, block) = match (options.method, *multiplicity) {
            (_, count) if count == n => (ring.identity(n), matrix.clone()),
            (Method::Auto, 1) => {
                let value = polish(
                    field,
                    root.clone(),
                    0,
                    frame.digits(),
                    &mut |centre, count| taylor(&chi, centre, count),
                );
                let value = unit.load_one(ring, &value.centre);
                let (vector, residual) = null_vector(ring, &h, &value, NEGLIGIBLE, 100);
                if residual > NEGLIGIBLE {
                    return ErrorKind::NoConvergence
                        .refuse("inverse iteration found no eigenvector; try another method");
                }
                (
                    q.apply(ring, Mat::from_column(vector)),
                    Mat::from_column(vec![value]),
                )
            }
            (Method::Inverse, 1) => {
                let (value, vector) =
                    rayleigh_iteration(ring, &h, &shift, -1.0, 2 * frame.digits() as usize + 8)?;
                (
                    q.apply(ring, Mat::from_column(vector)),
                    Mat::from_column(vec![value]),
                )
            }
            (Method::Auto, count) if count <= squarings(count, frame.digits()) => {
                let chi: Vec<_> = chi.iter().map(|c| unit.load_one(ring, c)).collect();
                let factor = Dense(ring).local_factor(&chi, &shift, count);
                invariant_block(ring, &matrix, ring.evaluate_monic(&factor, &matrix), count)
            }
            (_, count) => {
                let power =
                    vanishing_power(ring, &matrix, &shift, squarings(count, frame.digits()));
                invariant_block(ring, &matrix, power, count)
            }
        };
        let (vectors, block) = (unit.store(ring, &vectors), frame.store(ring, &block));

        // A corner that has the right residue may have many more digits in common with the block.
        let lift = root.shifted(field, frame.exponent);
        let corner_fits =
            root.is_nonzero() && (block[(0, 0)].clone() - lift.clone()).size() < lift.size();
        let offset = if corner_fits {
            block[(0, 0)].clone()
        } else {
            lift
        };
        let (found, inner_valuations) = eigvecs(&minus_scalar(&block, &offset), options)?;
        if !root.is_nonzero() {
            valuations.extend(inner_valuations);
        }
        all.extend(found.into_iter().map(
            |Found {
                 disc,
                 vectors: inner,
                 vector_digits,
             }| {
                let isolation = if *multiplicity < n {
                    disc.isolation.max(frame.exponent)
                } else {
                    disc.isolation
                };
                let disc = Disc {
                    ball: disc.ball + offset.clone(),
                    centre: disc.centre + offset.clone(),
                    isolation,
                    ..disc
                };
                Found {
                    disc,
                    vectors: times(&unit, &vectors, &inner),
                    vector_digits: vector_digits.map(|digits| digits.min(frame.digits())),
                }
            },
        ));
    }
    Ok((all, valuations))
}

/// Takes the simple pairs from QR iteration. A pair is exact for some matrix in the ball, so it lies
/// in the ball that the default method proves.
fn by_schur_form<F: ResidueField>(
    frame: &Frame<F>,
    a: &DMatrix<F>,
    options: &Options,
) -> Result<Spectrum<F>> {
    let (mut found, valuations) = eigvecs(a, &options.clone().method(Method::Auto))?;
    let schur = Schur::with_options(a, options)?;
    in_frame!(F, frame, |ring| {
        let t = frame.load(ring, schur.t());
        for found in found
            .iter_mut()
            .filter(|found| found.disc.multiplicity == 1)
        {
            let pair = schur
                .singles()
                .find(|value| value.agrees_with(&found.disc.ball))
                .and_then(|value| {
                    let (vector, residual) =
                        null_vector(ring, &t, &frame.load_one(ring, value), NEGLIGIBLE, 100);
                    (residual == NEGLIGIBLE).then(|| {
                        (
                            value.clone(),
                            frame.unit().store(ring, &Mat::from_column(vector)),
                        )
                    })
                });
            let Some((value, vector)) = pair else {
                return ErrorKind::NoConvergence.refuse(
                    "QR iteration left an eigenvalue in a larger block; try another method",
                );
            };
            (found.disc.centre, found.vectors) = (value, times(&frame.unit(), schur.v(), &vector));
        }
    });
    Ok((found, valuations))
}
