//! Newton's iteration on the input equations.

use nalgebra::DMatrix;

use crate::field::{FieldExt, FinitePrecisionField, Geometry, Norm};
use crate::kernel::NEGLIGIBLE;
use crate::linalg::solve;
use crate::poly::{Monomial, Sparse};

/// Enough for the linear convergence towards a multiple root to reach the rounding.
const MOST_STEPS: usize = 100;

/// How many steps may fail to be the shortest so far, before the iteration is taken to have ended.
const MOST_STALLS: usize = 3;

/// A step below this power of the rounding is the last: the error after it is its square.
const LAST_STEP_POWER: f64 = 0.75;

struct Term<F> {
    coefficient: F,
    /// The variables that occur, each with its exponent.
    factors: Vec<(usize, usize)>,
}

/// Equations, ready to be evaluated many times.
pub struct Equations<F: FinitePrecisionField> {
    field: F::Context,
    polynomials: Vec<Vec<Term<F>>>,
    /// The highest exponent of each variable.
    degrees: Vec<usize>,
}

/// The equations around a point.
pub struct Linearization<F: FinitePrecisionField> {
    pub values: Vec<F>,
    /// Over a ball of points, this holds every divided difference, not only every derivative.
    pub jacobian: DMatrix<F>,
    /// The norm of each equation's largest term.
    pub largest_terms: Vec<Norm>,
}

/// Where Newton's iteration ended.
pub struct Iterate<F: FinitePrecisionField> {
    pub point: Vec<F>,
    pub linearization: Linearization<F>,
    /// A left inverse of the Jacobian.
    pub inverse: DMatrix<F>,
    /// The step that would come next.
    pub step: Vec<F>,
}

/// xᵏ and its derivative.
struct Power<F> {
    value: F,
    slope: F,
}

/// The largest norm of a coordinate.
pub fn length<F: FinitePrecisionField>(point: &[F]) -> Norm {
    point.iter().map(F::norm).fold(Norm::ZERO, Norm::max)
}

/// A·x.
pub fn image<F: FinitePrecisionField>(a: &DMatrix<F>, x: &[F]) -> Vec<F> {
    let mut sums = vec![F::zero(); a.nrows()];
    for (i, sum) in sums.iter_mut().enumerate() {
        for (j, coordinate) in x.iter().enumerate() {
            *sum = sum.clone() + a[(i, j)].clone() * coordinate.clone();
        }
    }
    sums
}

fn largest_size<F: FinitePrecisionField>(xs: &[F]) -> f64 {
    xs.iter().map(F::size).fold(NEGLIGIBLE, f64::max)
}

fn factors(monomial: &Monomial) -> Vec<(usize, usize)> {
    let exponents = monomial.0.iter().map(|&exponent| exponent as usize);
    exponents
        .enumerate()
        .filter(|&(_, exponent)| exponent > 0)
        .collect()
}

/// The powers of `x` up to `degree`. A slope is summed by the product rule, since k·xᵏ⁻¹ would claim
/// too many digits for a divided difference where p divides k.
fn powers<F: FinitePrecisionField>(x: &F, degree: usize) -> Vec<Power<F>> {
    let mut table = Vec::with_capacity(degree + 1);
    table.push(Power {
        value: F::one(),
        slope: F::zero(),
    });
    for k in 0..degree {
        let value = table[k].value.clone() * x.clone();
        let slope = table[k].slope.clone() * x.clone() + table[k].value.clone();
        table.push(Power { value, slope });
    }
    table
}

/// The exponents of the largest entry of each row and then, once the rows are scaled by those, of
/// each column.
fn equilibration(sizes: &DMatrix<f64>) -> (Vec<i64>, Vec<i64>) {
    let mut rows = Vec::new();
    for row in sizes.row_iter() {
        rows.push(exponent_of(row.max()));
    }
    let mut columns = Vec::new();
    for column in sizes.column_iter() {
        let scaled = column.iter().zip(&rows).map(|(x, &row)| x - row as f64);
        columns.push(exponent_of(scaled.fold(NEGLIGIBLE, f64::max)));
    }
    (rows, columns)
}

fn exponent_of(size: f64) -> i64 {
    if size.is_finite() { size as i64 } else { 0 }
}

impl<F: FinitePrecisionField> Equations<F> {
    /// The equations whose coefficients are those of `equations`, converted.
    pub fn new<C>(
        field: &F::Context,
        variables: usize,
        equations: &[Sparse<C>],
        convert: impl Fn(&C) -> F,
    ) -> Self {
        let mut degrees = vec![0; variables];
        let mut polynomials = Vec::new();
        for equation in equations {
            let mut terms = Vec::new();
            for (monomial, coefficient) in &equation.0 {
                let term = Term {
                    coefficient: convert(coefficient),
                    factors: factors(monomial),
                };
                for &(variable, exponent) in &term.factors {
                    degrees[variable] = degrees[variable].max(exponent);
                }
                terms.push(term);
            }
            polynomials.push(terms);
        }
        Self {
            field: field.clone(),
            polynomials,
            degrees,
        }
    }

    pub fn at(&self, point: &[F]) -> Linearization<F> {
        let mut tables = Vec::with_capacity(point.len());
        for (x, &degree) in point.iter().zip(&self.degrees) {
            tables.push(powers(x, degree));
        }
        let mut values = Vec::new();
        let mut jacobian = DMatrix::<F>::zeros(self.polynomials.len(), point.len());
        let mut largest_terms = Vec::new();
        // The product of the coefficient and the factors before each factor of a term.
        let mut prefixes = Vec::new();
        for (row, terms) in self.polynomials.iter().enumerate() {
            let mut sum = F::zero();
            let mut largest = F::zero();
            let mut largest_size = NEGLIGIBLE;
            for term in terms {
                let mut product = term.coefficient.clone();
                for &(i, k) in &term.factors {
                    prefixes.push(product.clone());
                    product = product * tables[i][k].value.clone();
                }
                let mut suffix = F::one();
                for (&(i, k), prefix) in term.factors.iter().zip(prefixes.drain(..)).rev() {
                    let slope = prefix * tables[i][k].slope.clone() * suffix.clone();
                    jacobian[(row, i)] = jacobian[(row, i)].clone() + slope;
                    suffix = suffix * tables[i][k].value.clone();
                }
                if product.size() > largest_size {
                    largest_size = product.size();
                    largest = product.clone();
                }
                sum = sum + product;
            }
            values.push(sum);
            largest_terms.push(largest.norm());
        }
        Linearization {
            values,
            jacobian,
            largest_terms,
        }
    }

    /// Newton's iteration, on lifts to `digits`, until it gains nothing more. `None` if it meets a
    /// singular Jacobian.
    pub fn newton(&self, start: &[F], digits: i64) -> Option<Iterate<F>> {
        let field = &self.field;
        let start = start.iter().map(|x| x.clone().at(field, digits)).collect();
        let mut iterate = self.step_from(start, digits)?;
        let mut shortest = f64::INFINITY;
        let mut stalls = 0;
        for _ in 0..=MOST_STEPS {
            let size = largest_size(&iterate.step);
            if size >= shortest {
                stalls += 1;
            }
            if size == NEGLIGIBLE || stalls > MOST_STALLS {
                break;
            }
            shortest = shortest.min(size);
            let floor =
                largest_size(&iterate.point) + LAST_STEP_POWER * F::Geometry::rounding(field);
            let moves = iterate.point.into_iter().zip(iterate.step);
            let next = moves.map(|(x, step)| (x - step).at(field, digits));
            iterate = self.step_from(next.collect(), digits)?;
            if size <= floor {
                break;
            }
        }
        Some(iterate)
    }

    fn step_from(&self, point: Vec<F>, digits: i64) -> Option<Iterate<F>> {
        let linearization = self.at(&point);
        let inverse = self.left_inverse(&linearization.jacobian, digits)?;
        let step = image(&inverse, &linearization.values);
        Some(Iterate {
            point,
            linearization,
            inverse,
            step,
        })
    }

    /// A left inverse of the Jacobian, found with its rows and columns scaled alike.
    fn left_inverse(&self, jacobian: &DMatrix<F>, digits: i64) -> Option<DMatrix<F>> {
        let field = &self.field;
        let (rows, cols) = jacobian.shape();
        let (down, across) = equilibration(&jacobian.map(|x| x.size()));
        let scaled = DMatrix::from_fn(rows, cols, |i, j| {
            let entry = jacobian[(i, j)].scaled(field, down[i] + across[j]);
            entry.at(field, digits)
        });
        let solution = solve(&scaled, &DMatrix::identity(rows, rows)).ok()?;
        if solution.rank().count() < cols {
            return None;
        }
        Some(DMatrix::from_fn(cols, rows, |j, i| {
            let entry = solution.x()[(j, i)].clone().at(field, digits);
            entry.scaled(field, down[i] + across[j])
        }))
    }
}

impl<F: FinitePrecisionField> Iterate<F> {
    /// How far each coordinate moves if each equation changes by its largest term.
    pub fn sensitivities(&self) -> Vec<Norm> {
        let mut sensitivities = vec![Norm::ZERO; self.point.len()];
        for (i, sensitivity) in sensitivities.iter_mut().enumerate() {
            for (j, &term) in self.linearization.largest_terms.iter().enumerate() {
                *sensitivity = sensitivity.max(self.inverse[(i, j)].norm() * term);
            }
        }
        sensitivities
    }

    /// The relative change of the point for a relative change of the coefficients, and at least 1.
    pub fn condition(&self) -> Norm {
        let length = length(&self.point);
        if length == Norm::ZERO {
            return Norm::ONE;
        }
        let change = self.sensitivities().into_iter().fold(Norm::ZERO, Norm::max);
        (change / length).max(Norm::ONE)
    }
}
