//! Linear systems and the inverse, whatever the scales and the precisions of the entries.

use nalgebra::DMatrix;

use super::gauss_inverse::GaussInverse;
use super::graded::{sharpened, with_balls_for_constants};
use super::matrices::{finer, require_square};
use super::qr::Tolerance;
use super::scaling::{Scaling, heavy_rows_first, is_even};
use super::solution::{
    LinearSolution, flat_inverse, flat_solution, is_zero_column, is_zero_row, require_same_rows,
};
use super::storage::{AnyMatrix, AnyStorage, dense};
use crate::error::{ErrorKind, Result};
use crate::field::{Branches, FieldExt, FinitePrecisionField, Geometry, Truth, precompiled};
use crate::kernel::Frame;
use crate::options::Options;

/// Solves A·X = B, for an A of any shape and rank.
///
/// For A + O(π^N) and B + O(π^M), with σ the largest valuation of a singular value within the rank,
/// X has min(M, N + val X) − σ digits. Where the entries differ in precision, each counts at its own.
/// Floats are equilibrated before their rank is judged.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Truth, solve};
///
/// let a = DMatrix::from_row_slice(3, 2, &[1.0, 0.0, 0.0, 2.0, 1.0, 1.0]);
/// let solution = solve(&a, &DMatrix::from_row_slice(3, 1, &[1.0, 4.0, 0.0]))?;
/// assert_eq!(solution.is_consistent(), Truth::No);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn solve<F: FinitePrecisionField>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
    b: &AnyMatrix<F, impl AnyStorage<F>>,
) -> Result<LinearSolution<F>> {
    solve_with(a, b, &Options::new())
}

/// The same, by the [`rank_tolerance`](Options::rank_tolerance) of `options`.
///
/// ```
/// use nalgebra::{Matrix2, Vector2};
/// use ostrowski::{Options, Rank, solve_with};
///
/// let a = Matrix2::new(1.0, 1.0, 1.0, 1.0 + 1e-9);
/// let solution = solve_with(&a, &Vector2::new(2.0, 2.0), &Options::new().rank_tolerance(1e-6))?;
/// assert_eq!(solution.rank(), Rank::AtLeast(1));
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn solve_with<F: FinitePrecisionField>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
    b: &AnyMatrix<F, impl AnyStorage<F>>,
    options: &Options,
) -> Result<LinearSolution<F>> {
    precompiled!(
        F,
        solve(&dense(a), &dense(b), options.tolerance_of_ranks()?)
    )
}

pub(crate) fn compute_solution<F: FinitePrecisionField>(
    a: &DMatrix<F>,
    b: &DMatrix<F>,
    tolerance: Tolerance,
) -> Result<LinearSolution<F>> {
    require_same_rows(a.nrows(), b.nrows())?;
    if a.is_empty() || b.is_empty() {
        return flat_solution(a, b, tolerance);
    }
    F::Geometry::branch(LinearSystem { a, b, tolerance })
}

struct LinearSystem<'a, F> {
    a: &'a DMatrix<F>,
    b: &'a DMatrix<F>,
    tolerance: Tolerance,
}

impl<F: FinitePrecisionField> Branches<F> for LinearSystem<'_, F> {
    type Output = Result<LinearSolution<F>>;

    /// To scale the rows shows the rank, but changes which X has the least residual.
    fn archimedean(self) -> Self::Output {
        let Self { a, b, tolerance } = self;
        let plain = is_even(a).then(|| flat_solution(a, b, tolerance));
        let plain = match plain.transpose()? {
            Some(plain) if plain.rank.is_certain() => return Ok(plain),
            plain => plain,
        };
        let [Frame { field, .. }, _] = &Frame::pair(a.as_slice(), b.as_slice())?;
        let scaled = self.scaled_by(&Scaling::of_system(a, b), field)?;
        match plain {
            Some(plain) if plain.rank.count() >= scaled.rank.count() => Ok(plain),
            _ if scaled.fits => Ok(scaled),
            _ => self.least_squares(scaled, field),
        }
    }

    /// Each way gives balls that hold, so the finer ones do.
    fn ultrametric(self) -> Self::Output {
        let flat = flat_solution(self.a, self.b, None)?;
        if is_even(self.a) && is_even(self.b) {
            return Ok(flat);
        }
        let [Frame { field, .. }, _] = &Frame::pair(self.a.as_slice(), self.b.as_slice())?;
        let [a, b] = &with_balls_for_constants([self.a, self.b], field);
        let scaling = Scaling::of_system(a, b);
        let scaled = LinearSystem { a, b, ..self }.scaled_by(&scaling, field)?;
        let mut best = better(flat, scaled);
        if a.is_square() && best.rank.count() == a.nrows() {
            best.x = sharpened(a, b, &best.x, &scaling, field)?;
        }
        Ok(best)
    }
}

impl<F: FinitePrecisionField> LinearSystem<'_, F> {
    fn scaled_by(&self, scaling: &Scaling, field: &F::Context) -> Result<LinearSolution<F>> {
        let right = Scaling::of_columns(self.b, &scaling.rows);
        let [a, b] = [scaling.apply(self.a, field), right.apply(self.b, field)];
        let mut solution = flat_solution(&a, &b, self.tolerance)?;
        solution.x = scaling.of_solution(&right).apply(&solution.x, field);
        Frame::integral(field, 0).require_in_range("the solution", solution.x.as_slice())?;
        Ok(solution)
    }

    /// With only the columns scaled, after the rank was judged with the rows `scaled` too.
    fn least_squares(
        &self,
        scaled: LinearSolution<F>,
        field: &F::Context,
    ) -> Result<LinearSolution<F>> {
        let (rows, cols) = self.a.shape();
        let columns = Scaling::of_columns(self.a, &vec![0; rows]);
        let order = heavy_rows_first(&columns.apply(self.a, field));
        let order = order.unwrap_or_else(|| (0..rows).collect());
        let is_injective = scaled.rank.count() == cols;
        let sorted = LinearSystem {
            a: &self.a.select_rows(&order),
            b: &self.b.select_rows(&order),
            tolerance: if is_injective {
                Some(0.0)
            } else {
                self.tolerance
            },
        };
        let LinearSolution { x, rank, .. } = sorted.scaled_by(&columns, field)?;
        Ok(LinearSolution { x, rank, ..scaled })
    }
}

/// Of the solutions of one system of balls, before and after it was `scaled`.
fn better<F: FinitePrecisionField>(
    mut flat: LinearSolution<F>,
    scaled: LinearSolution<F>,
) -> LinearSolution<F> {
    if scaled.consistent == Truth::No {
        (flat.consistent, flat.fits) = (Truth::No, false);
    }
    // An X of least residual is one only before the rows are scaled.
    if !scaled.fits || scaled.rank.count() < flat.rank.count() {
        return flat;
    }
    if scaled.rank.count() > flat.rank.count() {
        return scaled;
    }
    // With free unknowns the two may be different solutions.
    if flat.rank.count() == flat.x.nrows() {
        flat.x = flat.x.zip_map(&scaled.x, finer);
    }
    flat
}

/// The inverse. For A + O(π^N) whose smallest singular value has the valuation σ, it has N − 2σ
/// digits. Where the entries differ in precision, each counts at its own.
///
/// # Errors
/// [`ErrorKind::Singular`] if a row or column is exactly zero, and [`ErrorKind::Precision`] if the
/// digits cannot tell A from a singular matrix. [`ExactMatrix`](crate::ExactMatrix) always decides.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, inverse};
///
/// let q7 = Qp::new(7, 5)?;
/// let a = DMatrix::from_element(1, 1, q7.integer(7));
/// assert_eq!(inverse(&a)?[0].to_string(), "7^-1 + O(7^3)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn inverse<F: FinitePrecisionField>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
) -> Result<DMatrix<F>> {
    precompiled!(F, inverse(&dense(a), None))
}

pub(crate) fn compute_inverse<F: FinitePrecisionField>(
    a: &DMatrix<F>,
    tolerance: Tolerance,
) -> Result<DMatrix<F>> {
    let n = require_square(a, "an inverse")?;
    if n == 0 {
        return Ok(a.clone());
    } else if (0..n).any(|i| is_zero_row(a, i) || is_zero_column(a, i)) {
        return ErrorKind::Singular.refuse("the matrix is singular: a row or column is zero");
    }
    let frame = Frame::of(a.as_slice())?;
    let field = &frame.field;
    let is_even = is_even(a);
    if const { !F::ULTRAMETRIC }
        && is_even
        && tolerance.is_none()
        && let Some(x) = GaussInverse::if_safe(&frame, a)
    {
        return Ok(x);
    }
    // Floats that are scaled need no second opinion, and flat balls can get none.
    let flat = (is_even || F::ULTRAMETRIC).then(|| flat_inverse(a, tolerance));
    let flat = match flat {
        Some(flat) if is_even && (flat.is_ok() || F::ULTRAMETRIC) => return flat,
        flat => flat.and_then(Result::ok),
    };

    let [a] = &with_balls_for_constants([a], field);
    let scaling = Scaling::of(a);
    let scaled = flat_inverse(&scaling.apply(a, field), tolerance);
    let x = match (flat, scaled.map(|x| scaling.transposed().apply(&x, field))) {
        (Some(flat), Ok(scaled)) => flat.zip_map(&scaled, finer),
        (Some(flat), Err(_)) => flat,
        (None, scaled) => scaled?,
    };
    frame.require_in_range("the inverse", x.as_slice())?;
    if const { F::ULTRAMETRIC } {
        return sharpened(a, &DMatrix::identity(n, n), &x, &scaling, field);
    }
    Ok(x)
}
