//! Exponents for the rows and columns of a matrix, from the sizes of its entries.
//!
//! The dual solution of the assignment problem leaves no entry above 1, and ones on a transversal
//! (Olschowka and Neumaier, *A new pivoting strategy for Gaussian elimination*). A sparse matrix has
//! many. So the search starts from the least-squares fit of Curtis and Reid, *On the automatic
//! scaling of matrices for Gaussian elimination*, which is the same however the matrix was scaled.

use nalgebra::DMatrix;

use crate::kernel::NEGLIGIBLE;

/// The fit ends once its exponents are about this close to the best.
const ACCURACY_OF_THE_FIT: f64 = 1e-3;

/// Whole numbers, or [`NEGLIGIBLE`] for an entry that is zero.
pub type Sizes = DMatrix<f64>;

/// An entry that is not zero: its size, and the unknowns of its row, its column and its matrix.
type Equation = (f64, [usize; 3]);

/// The cⱼ and the gₖ for which rᵢ + cⱼ + gₖ is closest to entry (i, j) of the k-th of some `matrices`
/// of one shape.
pub fn least_squares(matrices: &[&Sizes]) -> (Vec<f64>, Vec<f64>) {
    let (rows, cols) = matrices[0].shape();
    let mut equations = Vec::new();
    for (k, sizes) in matrices.iter().enumerate() {
        for (place, &size) in sizes.iter().enumerate().filter(|(_, x)| x.is_finite()) {
            equations.push((size, [place % rows, rows + place / rows, rows + cols + k]));
        }
    }
    let fit = conjugate_gradients(&equations, rows + cols + matrices.len());
    let mut columns: Vec<_> = fit[rows..].iter().map(|x| x.round()).collect();
    let of_matrices = columns.split_off(cols);
    (columns, of_matrices)
}

/// On the normal equations, with their diagonal for a preconditioner.
fn conjugate_gradients(equations: &[Equation], count: usize) -> Vec<f64> {
    let gathered = |value: &dyn Fn(&Equation) -> f64| {
        let mut sums = vec![0.0; count];
        for equation in equations {
            let term = value(equation);
            equation.1.iter().for_each(|&unknown| sums[unknown] += term);
        }
        nalgebra::DVector::from_vec(sums)
    };
    let diagonal = gathered(&|_| 1.0).map(|x| x.max(1.0));
    let mut residual = gathered(&|(size, _)| *size);
    let mut fit = &residual * 0.0;
    let mut direction = fit.clone();
    let mut last_error = f64::INFINITY;
    for _ in 0..2 * count {
        let correction = residual.component_div(&diagonal);
        let error = residual.dot(&correction);
        if error.sqrt() * (count as f64) < ACCURACY_OF_THE_FIT {
            break;
        }
        direction = correction + direction * (error / last_error);
        let image = gathered(&|(_, unknowns)| unknowns.iter().map(|&k| direction[k]).sum());
        let curvature = direction.dot(&image);
        // Only rounding is left, in a direction that changes no sum.
        if curvature <= error * f64::EPSILON.sqrt() {
            break;
        }
        fit += &direction * (error / curvature);
        residual -= image * (error / curvature);
        last_error = error;
    }
    fit.data.into()
}

/// No size exceeds rᵢ + cⱼ, and those on a longest transversal attain it.
pub struct Assignment {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
    /// The column of each row on the transversal.
    pub partners: Vec<Option<usize>>,
}

impl Assignment {
    /// By the Hungarian method, from a guess at the exponents of the `columns`.
    pub fn new(sizes: &Sizes, columns: Vec<f64>) -> Self {
        let rows = least_exponents(&sizes.transpose(), &columns);
        let mut this = Self {
            columns: least_exponents(sizes, &rows),
            partners: vec![None; rows.len()],
            rows,
        };
        let mut unmatched = sizes.nrows();
        for column in 0..sizes.ncols() {
            if unmatched > 0 && this.augment(sizes, column).is_some() {
                unmatched -= 1;
            }
        }
        // A line that is off the transversal may have lost its largest entry.
        this.rows = least_exponents(&sizes.transpose(), &this.columns);
        this.columns = least_exponents(sizes, &this.rows);
        this
    }

    /// Adds a column to the transversal, along a shortest path to a free row, if there is any.
    fn augment(&mut self, sizes: &Sizes, start: usize) -> Option<()> {
        let count = self.rows.len();
        let mut distances = vec![f64::INFINITY; count];
        // The row whose partner is the column that each row was reached from.
        let mut previous = vec![None; count];
        let mut is_settled = vec![false; count];
        let mut last = None;
        let mut column = Some(start);
        let mut length = 0.0;
        while let Some(j) = column {
            let mut nearest = None;
            for (i, size) in sizes.column(j).iter().enumerate() {
                let distance = length + self.rows[i] + self.columns[j] - size;
                if !is_settled[i] && distance < distances[i] {
                    (distances[i], previous[i]) = (distance, last);
                }
                // Of two that are equally near, a free row ends the search.
                let key = (distances[i], self.partners[i].is_some(), i);
                if !is_settled[i] && nearest.is_none_or(|best| key < best) {
                    nearest = Some(key);
                }
            }
            let (distance, _, row) = nearest.filter(|(distance, ..)| distance.is_finite())?;
            is_settled[row] = true;
            (length, last, column) = (distance, Some(row), self.partners[row]);
        }

        self.columns[start] -= length;
        for i in (0..count).filter(|&i| is_settled[i]) {
            self.rows[i] += length - distances[i];
            if let Some(j) = self.partners[i] {
                self.columns[j] -= length - distances[i];
            }
        }
        while let Some(row) = last {
            last = previous[row];
            self.partners[row] = last.map_or(Some(start), |other| self.partners[other]);
        }
        Some(())
    }
}

/// For each column, the least exponent that bounds its sizes, with those of the `rows`. That of a
/// column of zeros is 0.
pub fn least_exponents(sizes: &Sizes, rows: &[f64]) -> Vec<f64> {
    let mut exponents = Vec::new();
    for column in sizes.column_iter() {
        let excesses = column.iter().zip(rows).map(|(size, row)| size - row);
        let largest = excesses.fold(NEGLIGIBLE, f64::max);
        exponents.push(if largest.is_finite() { largest } else { 0.0 });
    }
    exponents
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;

    /// The largest sum on a transversal of the columns from `j` on, by trying them all.
    fn best_sum(sizes: &Sizes, j: usize, taken: u32) -> f64 {
        let free = (0..sizes.nrows()).filter(|i| taken >> i & 1 == 0);
        let sums = free.map(|i| sizes[(i, j)] + best_sum(sizes, j + 1, taken | 1 << i));
        sums.reduce(f64::max).unwrap_or(0.0)
    }

    #[test]
    fn the_exponents_bound_the_sizes_and_add_up_to_the_best_transversal() {
        let mut rng = Rng::with_seed(0);
        for n in (1..=6).cycle().take(600) {
            let mut size = |_, _| match rng.below(3) {
                0 => NEGLIGIBLE,
                _ => rng.below(2000) as f64 - 1000.0,
            };
            let sizes = Sizes::from_fn(n, n, &mut size);
            let found = Assignment::new(&sizes, least_squares(&[&sizes]).0);
            let excesses = sizes.map_with_location(|i, j, x| x - found.rows[i] - found.columns[j]);
            assert!(excesses.iter().all(|&excess| excess <= 0.0), "{sizes}");
            let total: f64 = found.rows.iter().chain(&found.columns).sum();
            assert!(
                [total, NEGLIGIBLE].contains(&best_sum(&sizes, 0, 0)),
                "{sizes}"
            );
        }
    }
}
