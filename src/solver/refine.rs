//! Newton's iteration on the input equations, and Hensel's lemma.

use nalgebra::DMatrix;

use crate::field::{FieldExt, FinitePrecisionField, Geometry, Norm, Valuation};
use crate::kernel::NEGLIGIBLE;
use crate::linalg::solve;
use crate::poly::Sparse;

/// The variables that occur with their exponents, and the coefficient.
type Term<F> = (Vec<(usize, usize)>, F);

/// Equations, ready to be evaluated many times.
pub struct Equations<F: FinitePrecisionField> {
    field: F::Context,
    terms: Vec<Vec<Term<F>>>,
    /// The highest exponent of each variable.
    degrees: Vec<usize>,
}

/// The equations around a point.
pub struct Linearized<F: FinitePrecisionField> {
    pub values: Vec<F>,
    /// Over a ball of points, this holds every divided difference, not only every derivative.
    slopes: DMatrix<F>,
    /// The norm of each equation's largest term.
    pub magnitudes: Vec<Norm>,
}

/// Where Newton's iteration ended.
pub struct Refined<F: FinitePrecisionField> {
    pub point: Vec<F>,
    pub local: Linearized<F>,
    /// A left inverse of the Jacobian.
    pub inverse: DMatrix<F>,
    /// The step that would come next.
    pub step: Vec<F>,
}

fn largest<F: FinitePrecisionField>(xs: &[F]) -> f64 {
    xs.iter().map(F::size).fold(NEGLIGIBLE, f64::max)
}

fn image<F: FinitePrecisionField>(a: &DMatrix<F>, x: &[F]) -> Vec<F> {
    a.row_iter()
        .map(|row| {
            row.iter()
                .zip(x)
                .fold(F::zero(), |sum, (a, x)| sum + a.clone() * x.clone())
        })
        .collect()
}

impl<F: FinitePrecisionField> Equations<F> {
    pub fn new<C>(
        field: &F::Context,
        variables: usize,
        equations: &[Sparse<C>],
        convert: impl Fn(&C) -> F,
    ) -> Self {
        let powers = |exponents: &[u32]| {
            exponents
                .iter()
                .enumerate()
                .filter(|(_, e)| **e > 0)
                .map(|(i, &e)| (i, e as usize))
                .collect::<Vec<_>>()
        };
        let terms: Vec<Vec<_>> = equations
            .iter()
            .map(|f| {
                f.0.iter()
                    .map(|(monomial, c)| (powers(&monomial.0), convert(c)))
                    .collect()
            })
            .collect();
        let mut degrees = vec![0; variables];
        terms
            .iter()
            .flatten()
            .flat_map(|(powers, _)| powers)
            .for_each(|&(i, exponent)| degrees[i] = degrees[i].max(exponent));
        Self {
            field: field.clone(),
            terms,
            degrees,
        }
    }

    pub fn at(&self, point: &[F]) -> Linearized<F> {
        // The slope of xᵏ is summed by the product rule, since k·xᵏ⁻¹ would claim too much where p divides k.
        let table = |(x, &degree): (&F, &usize)| {
            let next = |(power, slope): &(F, F)| {
                Some((
                    power.clone() * x.clone(),
                    slope.clone() * x.clone() + power.clone(),
                ))
            };
            std::iter::successors(Some((F::one(), F::zero())), next)
                .take(degree + 1)
                .collect::<Vec<_>>()
        };
        let tables: Vec<_> = point.iter().zip(&self.degrees).map(table).collect();
        let mut local = Linearized::<F> {
            values: Vec::new(),
            slopes: DMatrix::zeros(self.terms.len(), point.len()),
            magnitudes: Vec::new(),
        };
        let mut before = Vec::new();
        for (row, terms) in self.terms.iter().enumerate() {
            let (mut value, mut biggest) = (F::zero(), (NEGLIGIBLE, F::zero()));
            for (powers, c) in terms {
                let term = powers.iter().fold(c.clone(), |product, &(i, k)| {
                    before.push(product.clone());
                    product * tables[i][k].0.clone()
                });
                let mut after = F::one();
                for (&(i, k), before) in powers.iter().zip(before.drain(..)).rev() {
                    local.slopes[(row, i)] = local.slopes[(row, i)].clone()
                        + before * tables[i][k].1.clone() * after.clone();
                    after = after * tables[i][k].0.clone();
                }
                if term.size() > biggest.0 {
                    biggest = (term.size(), term.clone());
                }
                value = value + term;
            }
            local.values.push(value);
            local.magnitudes.push(biggest.1.norm());
        }
        local
    }

    /// A left inverse of the Jacobian, found with its rows and columns scaled alike; `None` at a singular point.
    fn left_inverse(&self, jacobian: &DMatrix<F>, digits: i64) -> Option<DMatrix<F>> {
        let ((rows, cols), field) = (jacobian.shape(), &self.field);
        let exponent = |size: f64| if size.is_finite() { size as i64 } else { 0 };
        let sizes = jacobian.map(|x| x.size());
        let down: Vec<_> = sizes.row_iter().map(|row| exponent(row.max())).collect();
        let across: Vec<_> = (0..cols)
            .map(|j| {
                exponent(
                    (0..rows)
                        .map(|i| sizes[(i, j)] - down[i] as f64)
                        .fold(NEGLIGIBLE, f64::max),
                )
            })
            .collect();
        let scaled = DMatrix::from_fn(rows, cols, |i, j| {
            jacobian[(i, j)]
                .scaled(field, down[i] + across[j])
                .at(field, digits)
        });
        let solution = solve(&scaled, &DMatrix::identity(rows, rows))
            .ok()
            .filter(|solution| solution.rank().count() == cols)?;
        let entry = |j: usize, i: usize| {
            solution.x()[(j, i)]
                .clone()
                .at(field, digits)
                .scaled(field, down[i] + across[j])
        };
        Some(DMatrix::from_fn(cols, rows, entry))
    }

    /// Newton's iteration, on lifts to `digits`, until it gains nothing more.
    pub fn newton(&self, start: &[F], digits: i64) -> Option<Refined<F>> {
        let mut point: Vec<_> = start
            .iter()
            .map(|x| x.clone().at(&self.field, digits))
            .collect();
        let (mut best, mut stalls, mut last) = (f64::INFINITY, 0, false);
        for steps in 0.. {
            let local = self.at(&point);
            let inverse = self.left_inverse(&local.slopes, digits)?;
            let step = image(&inverse, &local.values);
            let size = largest(&step);
            stalls += usize::from(size >= best);
            if last || size == NEGLIGIBLE || stalls > 3 || steps > 100 {
                return Some(Refined {
                    point,
                    local,
                    inverse,
                    step,
                });
            }
            (best, last) = (
                best.min(size),
                size <= largest(&point) + 0.75 * F::Geometry::rounding(&self.field),
            );
            point = point
                .into_iter()
                .zip(step)
                .map(|(x, step)| (x - step).at(&self.field, digits))
                .collect();
        }
        None
    }

    /// Balls around a refined point that hold exactly one solution of every system within these
    /// equations' balls, by Krawczyk's form of Hensel's lemma: x ↦ x − Y·f(x) contracts them.
    pub fn certify(&self, refined: &Refined<F>) -> Option<Vec<F>>
    where
        F: Valuation,
    {
        let Refined { point, inverse, .. } = refined;
        let step = image(inverse, &self.at(point).values);
        let radii: Vec<_> = step
            .iter()
            .zip(point)
            .map(|(step, x)| {
                step.valuation_bound()
                    .into_iter()
                    .chain(x.precision())
                    .min()
            })
            .collect::<Option<_>>()?;
        let attempt = |trial: &[i64]| {
            let balls: Vec<_> = point
                .iter()
                .zip(trial)
                .map(|(x, &radius)| x.with_precision(&self.field, radius))
                .collect();
            let (slopes, mut sharper) = (self.at(&balls).slopes, radii.clone());
            for (j, column) in slopes.column_iter().enumerate() {
                for (i, entry) in image(inverse, column.as_slice()).into_iter().enumerate() {
                    let defect = if i == j { entry - F::one() } else { entry };
                    let reach = defect
                        .valuation_bound()
                        .map_or(i64::MAX, |valuation| valuation + trial[j]);
                    (reach > trial[i]).then(|| sharper[i] = sharper[i].min(reach))?;
                }
            }
            Some(
                point
                    .iter()
                    .zip(sharper)
                    .map(|(x, radius)| x.with_precision(&self.field, radius))
                    .collect(),
            )
        };
        // Radii that differ widely may not contract where equal ones do.
        attempt(&radii).or_else(|| attempt(&vec![*radii.iter().min()?; radii.len()]))
    }
}

impl<F: FinitePrecisionField> Refined<F> {
    /// How far each coordinate moves if each equation changes by its largest term.
    pub fn sensitivities(&self) -> Vec<Norm> {
        let moved = |i: usize| {
            self.local
                .magnitudes
                .iter()
                .enumerate()
                .map(|(j, &term)| self.inverse[(i, j)].norm() * term)
                .fold(Norm::ZERO, Norm::max)
        };
        (0..self.point.len()).map(moved).collect()
    }

    /// The relative change of the point for a relative change of the coefficients, and at least 1.
    pub fn condition(&self) -> Norm {
        let size = self.point.iter().map(F::norm).fold(Norm::ZERO, Norm::max);
        let moved = self.sensitivities().into_iter().fold(Norm::ZERO, Norm::max);
        if size == Norm::ZERO {
            Norm::ONE
        } else {
            (moved / size).max(Norm::ONE)
        }
    }
}
