//! The valuations of all solutions over the algebraic closure, paired.
//!
//! Newton polygons give each coordinate's valuations. To pair them the algebra is split along the
//! sides of one polygon after another, until every coordinate has one valuation on each part.

use nalgebra::DMatrix;

use crate::eigen::polygon_valuations;
use crate::error::{ErrorKind, Result};
use crate::field::Valuation;
use crate::kernel::{Arithmetic, Frame, NEGLIGIBLE, in_frame};
use crate::linalg::{Factorization, Pivoting, balance, balanced, pivots};
use crate::options::Options;
use crate::poly::{RootValuation, tally};
use crate::quotient::NormalForm;

/// The valuations of the coordinates that some solutions share.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TropicalPoint {
    pub(crate) valuations: Vec<RootValuation>,
    pub(crate) multiplicity: usize,
}

impl TropicalPoint {
    /// One for each variable.
    pub fn valuations(&self) -> &[RootValuation] {
        &self.valuations
    }

    /// How many solutions have them, with multiplicity.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }
}

/// The valuations of all solutions of a system, in the field or not. It prints as a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tropical {
    variables: Vec<String>,
    points: Vec<TropicalPoint>,
    assumed: bool,
}

impl Tropical {
    pub(crate) fn new(
        variables: Vec<String>,
        mut points: Vec<TropicalPoint>,
        projective: bool,
        assumed: bool,
    ) -> Result<Self> {
        for point in points.iter_mut().filter(|_| projective) {
            point.normalize()?;
        }
        let points = tally(
            points
                .into_iter()
                .map(|point| (point.valuations, point.multiplicity)),
        );
        Ok(Self {
            variables,
            points: points
                .into_iter()
                .map(|(valuations, multiplicity)| TropicalPoint {
                    valuations,
                    multiplicity,
                })
                .collect(),
            assumed,
        })
    }

    /// The names of the coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The distinct vectors of valuations.
    pub fn points(&self) -> &[TropicalPoint] {
        &self.points
    }

    /// The number of solutions, with multiplicity.
    pub fn degree(&self) -> usize {
        self.points.iter().map(TropicalPoint::multiplicity).sum()
    }

    /// See [`Solutions::assumes_ranks`](crate::Solutions::assumes_ranks).
    pub fn assumes_ranks(&self) -> bool {
        self.assumed
    }
}

impl TropicalPoint {
    /// Scales a projective point to norm 1.
    fn normalize(&mut self) -> Result<()> {
        let Some(&RootValuation::Exactly(least)) = self.valuations.iter().min() else {
            return ErrorKind::Precision.refuse(
                "no coordinate of a projective point can be told from zero; give more digits",
            );
        };
        self.valuations
            .iter_mut()
            .for_each(|valuation| *valuation = valuation.over(least));
        Ok(())
    }
}

/// The valuation vectors of the solutions of a normal form. Unless `sharp`, more digits can be had,
/// and none are spent on making the most of these.
pub fn valuation_vectors<F: Valuation>(
    form: &NormalForm<F>,
    sharp: bool,
    options: &Options,
) -> Result<Vec<TropicalPoint>> {
    let (degree, mut points) = (form.degree(), Vec::<TropicalPoint>::new());
    if degree == 0 {
        return Ok(points);
    }
    options.afford(
        (form.variables * degree * degree) as f64 * (200.0 + form.digits as f64),
        || format!("the valuations of {degree} solutions"),
    )?;
    let mut pending = vec![(
        (0..form.variables)
            .map(|i| form.variable(i))
            .collect::<Vec<_>>(),
        Vec::new(),
    )];
    // Each part holds the matrices of the coordinates whose valuation on it is not known yet.
    while let Some((mut family, mut valuations)) = pending.pop() {
        options.report(
            "valuations",
            points.iter().map(|point| point.multiplicity).sum(),
            Some(degree),
        )?;
        let (first, exponents) = balance(family.remove(0), &form.field);
        let mut family: Vec<_> = [first]
            .into_iter()
            .chain(
                family
                    .into_iter()
                    .map(|matrix| balanced(matrix, &form.field, &exponents)),
            )
            .collect();
        match polygon_valuations(&family[0], sharp)?[..] {
            [(valuation, multiplicity)] => {
                valuations.push(valuation);
                family.remove(0);
                if family.is_empty() {
                    points.push(TropicalPoint {
                        valuations,
                        multiplicity,
                    })
                } else {
                    pending.push((family, valuations))
                }
            }
            [(_, largest), ..] => pending.extend(
                split_by_valuation(&family, largest)?.map(|part| (part, valuations.clone())),
            ),
            [] => {}
        }
    }
    Ok(points)
}

/// Commuting matrices on the subspace of the `count` largest eigenvalues of `family[0]`, which must be
/// larger than the others, and on the quotient by it.
///
/// A high power P of it, in a basis that starts with its largest columns, has blocks with P₂₁ and
/// P₂₂ small beside P₁₁. Then X ↦ (P₂₁ + P₂₂·X − X·P₁₂·X)·P₁₁⁻¹ contracts, so the subspace is the graph
/// of an X no larger than ‖P₂₁‖·‖P₁₁⁻¹‖, for every matrix in the ball.
pub fn split_by_valuation<F: Valuation>(
    family: &[DMatrix<F>],
    count: usize,
) -> Result<[Vec<DMatrix<F>>; 2]> {
    let (n, mut power) = (family[0].nrows(), family[0].clone());
    let mut best: Option<(i64, DMatrix<F>)> = None;
    // Two valuations differ by at least 1/n², so this many squarings would open any gap past the modulus.
    for _ in 0..=(n * n * Frame::of(power.as_slice())?.digits() as usize).ilog2() + 2 {
        let frame = Frame::of(power.as_slice())?;
        let sigma: Vec<_> = pivots(&frame, &power).0.iter().map(F::valuation).collect();
        let Some(last) = sigma[count - 1] else { break };
        // With complete pivoting P₂₁ and P₂₂ are as small as the next singular value, and ‖P₁₁⁻¹‖ is
        // no more than that of the restriction, which is measured below.
        let columns = in_frame!(F, frame, |ring| {
            let matrix = frame.load(ring, &power);
            let factors = Factorization::new(ring, matrix.clone(), Pivoting::Largest, NEGLIGIBLE);
            let restriction = frame.store(
                ring,
                &factors
                    .q
                    .conjugate(ring, &matrix)
                    .block(0..count, 0..count)
                    .to_mat(),
            );
            let columns = frame.unit().store(ring, &factors.q.columns(ring, 0..count));
            power = Frame {
                exponent: 0,
                precision: frame.digits(),
                ..frame.clone()
            }
            .store(ring, &ring.multiply(matrix.view(), matrix.view()));
            pivots(&frame, &restriction).0[count - 1]
                .valuation()
                .map(|smallest| (smallest.max(last), columns))
        });
        if let Some((smallest, columns)) = columns {
            let digits = sigma[count].unwrap_or(frame.precision) - smallest;
            // The quadratic term X·P₁₂·X must shrink too.
            if digits > smallest - frame.exponent
                && best.as_ref().is_none_or(|(known, _)| digits > *known)
            {
                best = Some((digits, columns));
            }
        }
        if sigma[count].is_none() && best.is_some() {
            break;
        }
    }
    let Some((digits, columns)) = best else {
        return ErrorKind::Precision.refuse(
            "the digits cannot separate solutions of different valuations; give more digits",
        );
    };
    let mut parts = [Vec::new(), Vec::new()];
    for matrix in family {
        let frame = Frame::of(matrix.as_slice())?;
        let frame = Frame {
            precision: frame.precision.min(frame.exponent + digits),
            ..frame
        };
        in_frame!(F, frame, |ring| {
            let basis = Factorization::new(
                ring,
                frame.unit().load(ring, &columns),
                Pivoting::None,
                NEGLIGIBLE,
            )
            .q;
            let similar = basis.conjugate(ring, &frame.load(ring, matrix));
            parts
                .iter_mut()
                .zip([0..count, count..n])
                .for_each(|(part, block)| {
                    part.push(frame.store(ring, &similar.block(block.clone(), block).to_mat()))
                });
        });
    }
    Ok(parts)
}
