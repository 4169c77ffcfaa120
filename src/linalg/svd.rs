//! The singular value decomposition, which with a valuation is the Smith form.

use nalgebra::{DMatrix, DVector};

use super::factored::LazySolver;
use super::hessenberg::Reduction;
use super::jacobi::orthogonalize;
use super::matrices::with_rows_restored;
use super::nullspace::{Rank, rank};
use super::qr::Qr;
use super::scaling::{heavy_rows_first, is_even};
use super::storage::{AnyMatrix, AnyStorage, dense};
use super::tridiagonal::diagonalize;
use crate::error::Result;
use crate::field::{
    ArchimedeanField, Branches, FieldExt, FinitePrecisionField, Geometry, ResidueField, precompiled,
};
use crate::kernel::{Arithmetic, Frame, Mat, Plain};
use crate::options::Options;

/// With fewer columns Jacobi's sweeps are few and cheap.
const FEWEST_COLUMNS_TO_PRECONDITION: usize = 48;

/// A = U·Σ·Vᴴ, with U and V square isometries and Σ diagonal, largest first. Vᴴ is Vᵀ except over
/// C.
///
/// For A + O(π^N) the identity holds modulo π^N, and each singular value is a power of π or O(π^N).
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, Svd, Valuation};
///
/// let q7 = Qp::new(7, 10)?;
/// let svd = Svd::new(&DMatrix::from_row_slice(2, 2, &[1, 2, 3, 55]).map(|x| q7.integer(x)))?;
/// assert_eq!(svd.singular_values()[1].valuation(), Some(2));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Svd<F: FinitePrecisionField> {
    pub(crate) u: DMatrix<F>,
    pub(crate) singular_values: DVector<F>,
    pub(crate) v: DMatrix<F>,
    pub(crate) rank: Rank,
    pub(crate) solver: LazySolver<F>,
}

impl<F: FinitePrecisionField> Svd<F> {
    /// As in the paper: A·P = U·R with pivoting, then Rᴴ = V·Σ.
    pub fn new(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Self> {
        precompiled!(F, svd(&dense(a)))
    }

    pub(crate) fn compute(a: &DMatrix<F>) -> Result<Self> {
        let order = (!a.is_empty()).then(|| heavy_rows_first(a)).flatten();
        let mut svd = match order {
            Some(order) => {
                let mut sorted = Self::in_one_frame(&a.select_rows(&order))?;
                sorted.u = with_rows_restored(&sorted.u, &order);
                sorted
            }
            None => Self::in_one_frame(a)?,
        };
        // A singular value that is small only by the scales is found to its own digits.
        if !(F::ULTRAMETRIC || svd.rank.is_certain()) {
            svd.judge_rank(rank(a)?, a);
        }
        Ok(svd)
    }

    /// Takes the `rank` of `a`, as far as its singular values are not zero.
    pub(crate) fn judge_rank(&mut self, rank: Rank, a: &DMatrix<F>) {
        let nonzero = self.singular_values.iter().filter(|x| x.is_nonzero());
        self.rank = Rank::seen(rank.count().min(nonzero.count()), a);
    }

    fn in_one_frame(a: &DMatrix<F>) -> Result<Self> {
        let (rows, cols) = a.shape();
        let Qr {
            q: mut u,
            r,
            columns,
            ..
        } = Qr::with_pivoting(a)?;
        if a.is_empty() {
            return Ok(Self {
                u,
                singular_values: DVector::zeros(0),
                v: DMatrix::identity(cols, cols),
                rank: Rank::Exactly(0),
                solver: Default::default(),
            });
        }
        let frame = Frame::of(a.as_slice())?;
        let mut adjoint = DMatrix::from_fn(cols, rows.min(cols), |i, j| {
            F::Geometry::conjugate(&r[(j, i)])
        });
        F::Geometry::branch(Orthogonal {
            frame: &frame,
            columns: &mut adjoint,
            follower: &mut u,
            is_even: is_even(a),
        })?;
        frame.require_in_range("a singular value", adjoint.as_slice())?;
        let (mut q, sigma) = Qr::new(&adjoint)?.unpack();

        let field = &frame.field;
        let unit_digits = frame.unit().precision;
        let singular_values = DVector::from_fn(adjoint.ncols(), |i, _| {
            if !sigma[(i, i)].is_nonzero() {
                return sigma[(i, i)].clone();
            }
            let unit = F::Geometry::unit_part(&sigma[(i, i)], field).at(field, unit_digits);
            q.column_mut(i)
                .apply(|x| *x = (x.clone() * unit.clone()).at(field, unit_digits));
            // A singular value is real, and rounding should not say otherwise.
            F::Geometry::real_part(sigma[(i, i)].clone() / unit)
        });
        frame.require_in_range("a singular value", singular_values.as_slice())?;
        let v = with_rows_restored(&q, &columns);
        let noise = frame.noise(rows.max(cols)) - frame.exponent as f64;
        let rank = Rank::seen(
            singular_values
                .iter()
                .filter(|value| value.size() > noise)
                .count(),
            a,
        );
        Ok(Self {
            u,
            singular_values,
            v,
            rank,
            solver: Default::default(),
        })
    }

    /// U.
    pub fn u(&self) -> &DMatrix<F> {
        &self.u
    }

    /// The diagonal of Σ.
    pub fn singular_values(&self) -> &DVector<F> {
        &self.singular_values
    }

    /// V.
    pub fn v(&self) -> &DMatrix<F> {
        &self.v
    }

    /// How many singular values can be told from zero.
    pub fn rank(&self) -> Rank {
        self.rank
    }

    /// U, the diagonal of Σ, and V.
    pub fn unpack(self) -> (DMatrix<F>, DVector<F>, DMatrix<F>) {
        (self.u, self.singular_values, self.v)
    }
}

/// Makes the columns of Rᴴ orthogonal by an isometry, which the first columns of `follower` undergo
/// too.
struct Orthogonal<'a, F: FinitePrecisionField> {
    frame: &'a Frame<F>,
    columns: &'a mut DMatrix<F>,
    follower: &'a mut DMatrix<F>,
    /// Whether the rows and columns of A are alike, so that no singular value is small by its scale.
    is_even: bool,
}

impl<F: FinitePrecisionField> Branches<F> for Orthogonal<'_, F> {
    type Output = Result<()>;

    fn archimedean(self) -> Result<()>
    where
        F: ArchimedeanField,
    {
        let ring = Plain::new(&self.frame.field);
        let unit = self.frame.unit();
        let mut columns = self.frame.load(&ring, self.columns);
        let mut follower = unit.load(&ring, self.follower);
        if self.is_even {
            precondition(&ring, &mut columns, &mut follower)?;
        }
        orthogonalize(&ring, &mut columns, &mut follower)?;
        *self.columns = self.frame.store(&ring, &columns);
        *self.follower = unit.store(&ring, &follower);
        Ok(())
    }

    /// They are already: the largest entry of each is on the diagonal.
    fn ultrametric(self) -> Result<()>
    where
        F: ResidueField,
    {
        Ok(())
    }
}

/// Takes the columns of `x`, and the first of `follower`, to the eigenvectors of Xᴴ·X. That squares
/// the condition, so they are only nearly orthogonal, but Jacobi's sweeps then have little to do.
fn precondition<F: ArchimedeanField>(
    ring: &Plain<F>,
    x: &mut Mat<F>,
    follower: &mut Mat<F>,
) -> Result<()> {
    let n = x.cols;
    let spread = ring.vector_size(x.col(0)) - ring.vector_size(x.col(n - 1));
    // Of the squares of singular values that are further apart, the floats hold only the larger.
    if n < FEWEST_COLUMNS_TO_PRECONDITION || !(..-ring.rounding() / 2.0).contains(&spread) {
        return Ok(());
    }
    let adjoint = x.transpose().map(F::conj);
    let Reduction { q, h } = Reduction::consuming(ring, ring.multiply(adjoint.view(), x.view()));
    let mut vectors = q.columns(ring, 0..n);
    diagonalize(ring, &h, Some(&mut vectors), &Options::new())?;
    *x = ring.multiply(x.view(), vectors.view());
    let others = follower.split_off(n);
    *follower = ring.multiply(follower.view(), vectors.view());
    follower.append(others);
    Ok(())
}
