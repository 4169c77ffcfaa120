//! Matrices of balls. The midpoints go through the fast product, and the radii follow in O(n²) by
//! the inequality of Cauchy and Schwarz.
//!
//! An overflow leaves a radius that is infinite or no number, which passes no test.

use super::floats::{ShortFloat, product, product_roundoff};
use crate::enclosure::ball::{ComplexBall, LongBall, Midpoint, Radius};
use crate::field::{Cx, FloatField, Norm};
use crate::kernel::Mat;
use crate::scalars::LongReals;

/// Makes up for the rounding in a sum of fewer than 2³² terms that are not negative.
pub const UPWARD_FOR_A_SUM: f64 = 1.0 + 1e-6;

/// More than such a sum of squares can lose by underflow.
const UNDERFLOW_OF_A_SUM: f64 = 1e-300;

/// The leading part of an entry has so many bits below the length of its row or column. That part
/// is at most twice the entry, so a scalar product of two has at most 2·(25 + 1) bits, and is
/// exact.
const LEADING_BITS: i32 = 25;

/// All matrices whose entries are within `radius` of those of `midpoint`.
#[derive(Clone)]
pub struct MatrixBall<W> {
    pub midpoint: Mat<W>,
    pub radius: Mat<f64>,
}

impl<W: ShortFloat> MatrixBall<W> {
    pub fn point(midpoint: Mat<W>) -> Self {
        let radius = Mat::filled(midpoint.rows, midpoint.cols, 0.0);
        Self { midpoint, radius }
    }

    /// Holds every matrix that `midpoint` is a rounding of, even if it has since underflowed.
    pub fn of_rounded(midpoint: Mat<W>) -> Self {
        let radius = midpoint.map(|x| W::unit_roundoff().product(x.modulus_bound()));
        Self { midpoint, radius }
    }

    pub fn plus(mut self, other: &Self) -> Self {
        for (k, sum) in self.midpoint.data.iter_mut().enumerate() {
            let term = other.midpoint.data[k].clone();
            let rounding =
                W::unit_roundoff().product(sum.modulus_bound().sum(term.modulus_bound()));
            self.radius.data[k] = self.radius.data[k].sum(other.radius.data[k]).sum(rounding);
            *sum = sum.clone() + term;
        }
        self
    }

    /// I − A.
    pub fn subtracted_from_identity(self) -> Self {
        let n = self.midpoint.rows;
        let identity = Mat::from_fn(n, n, |i, j| if i == j { W::one() } else { W::zero() });
        let negative = Self {
            midpoint: self.midpoint.map(|x| -x.clone()),
            radius: self.radius,
        };
        negative.plus(&Self::point(identity))
    }

    /// A·B, with rounding errors of about n·u·|A|·|B|.
    pub fn times(&self, other: &Self) -> Self {
        let roundoff = product_roundoff::<W>(self.midpoint.cols);
        let rows = row_lengths(&self.midpoint, W::modulus_bound);
        let row_errors = row_lengths(&self.radius, f64::clone);
        let columns = column_lengths(&other.midpoint, W::modulus_bound);
        let column_errors = column_lengths(&other.radius, f64::clone);
        let mut radius = Mat::filled(rows.len(), columns.len(), 0.0);
        for j in 0..radius.cols {
            let longest = columns[j].sum(column_errors[j]);
            let error = roundoff.product(columns[j]).sum(column_errors[j]);
            for (i, entry) in radius.col_mut(j).iter_mut().enumerate() {
                *entry = rows[i].product(error).sum(row_errors[i].product(longest));
            }
        }
        let midpoint = product(self.midpoint.view(), other.midpoint.view());
        Self { midpoint, radius }
    }

    /// A·B with next to no rounding error, for a result that cancels. The leading bits of both
    /// multiply exactly: Ozaki, Ogita, Oishi and Rump, *Error-free transformations of matrix
    /// multiplication by using fast routines of matrix multiplication and its applications*.
    pub fn times_accurately(self, other: Self) -> Self {
        // Longer floats have bits to spare.
        if W::bits() > f64::MANTISSA_DIGITS {
            return self.times(&other);
        }
        let rows = row_lengths(&self.midpoint, W::modulus_bound);
        let columns = column_lengths(&other.midpoint, W::modulus_bound);
        let [a_leading, a_rest] = self.split(|i, _| rows[i]);
        let rest = a_rest.times(&other);
        // The parts of B can then have this memory.
        drop(a_rest);
        let [b_leading, b_rest] = other.split(|_, j| columns[j]);
        let rest = a_leading.times(&b_rest).plus(&rest);
        let exact = product(a_leading.midpoint.view(), b_leading.midpoint.view());
        rest.plus(&Self::point(exact))
    }

    /// The [`LEADING_BITS`] of each entry below the `length` for its place, and all the rest.
    fn split(mut self, length: impl Fn(usize, usize) -> f64) -> [Self; 2] {
        let reals = W::reals(&W::FIELD);
        let leading = Mat::from_fn(self.midpoint.rows, self.midpoint.cols, |i, j| {
            // A sum with this number is rounded to the last of the leading bits.
            let shift = 1.5 * 2f64.powi(52 - LEADING_BITS) * power_of_two_above(length(i, j));
            let shift = W::Real::from_f64(&reals, shift);
            let entry = &mut self.midpoint[(i, j)];
            let leading = entry.map_parts(|part| (part + shift.clone()) - shift.clone());
            *entry = entry.clone() - leading.clone();
            leading
        });
        [Self::point(leading), self]
    }

    /// (I − C)⁻¹·A, by Neumann's series. `None` unless ‖C‖ ≤ ½.
    pub fn over_identity_minus(mut self, c: &Self) -> Option<Self> {
        let contraction = Some(c.frobenius_bound()).filter(|&norm| norm <= 0.5)?;
        let columns = column_lengths(&self.upper_bounds(), f64::clone);
        for (j, length) in columns.into_iter().enumerate() {
            let tail = contraction.product(2.0 * length);
            for radius in self.radius.col_mut(j) {
                *radius = radius.sum(tail);
            }
        }
        Some(self)
    }

    /// For each entry, at least its absolute value in every member.
    pub fn upper_bounds(&self) -> Mat<f64> {
        let mut bounds = self.midpoint.map(W::modulus_bound);
        for (bound, radius) in bounds.data.iter_mut().zip(&self.radius.data) {
            *bound = bound.sum(*radius);
        }
        bounds
    }

    /// At least the Frobenius norm of every member.
    pub fn frobenius_bound(&self) -> f64 {
        frobenius_bound(&self.upper_bounds())
    }

    pub fn entry(&self, i: usize, j: usize) -> LongBall {
        let ball = ComplexBall {
            midpoint: self.midpoint[(i, j)].parts(),
            radius: self.radius[(i, j)],
        };
        ball.to_long()
    }
}

pub fn frobenius_bound(a: &Mat<f64>) -> f64 {
    length(a.data.iter().map(|x| x * x).sum())
}

/// At least the Euclidean norm of a vector whose `squares` were computed to have this sum.
fn length(squares: f64) -> f64 {
    (squares + UNDERFLOW_OF_A_SUM).sqrt() * UPWARD_FOR_A_SUM
}

fn row_lengths<E: Clone>(a: &Mat<E>, bound: impl Fn(&E) -> f64) -> Vec<f64> {
    let mut squares = vec![0.0; a.rows];
    for j in 0..a.cols {
        for (sum, x) in squares.iter_mut().zip(a.col(j)) {
            *sum += bound(x) * bound(x);
        }
    }
    squares.into_iter().map(length).collect()
}

fn column_lengths<E: Clone>(a: &Mat<E>, bound: impl Fn(&E) -> f64) -> Vec<f64> {
    let mut lengths = Vec::with_capacity(a.cols);
    for j in 0..a.cols {
        lengths.push(length(a.col(j).iter().map(|x| bound(x) * bound(x)).sum()));
    }
    lengths
}

/// For a positive normal number, or else infinity.
#[inline]
fn power_of_two_above(x: f64) -> f64 {
    const EXPONENT_BITS: u64 = f64::INFINITY.to_bits();
    2.0 * f64::from_bits(x.to_bits() & EXPONENT_BITS)
}

/// The exponent e for which 2ᵉ times the largest of some numbers is about 1.
pub fn exponent_to_unit(norms: impl Iterator<Item = Norm>) -> i64 {
    let size = norms.fold(Norm::ZERO, Norm::max).rough_log2();
    if size.is_finite() { -size as i64 } else { 0 }
}

/// A short float exactly.
pub fn long_point<W: ShortFloat>(x: &W) -> LongBall {
    let Cx { re, im } = x.parts();
    LongBall::point(Cx {
        re: re.to_long(),
        im: im.to_long(),
    })
}

/// The product with 2^`exponent`, exactly.
pub fn scaled_ball(ball: &LongBall, exponent: i64) -> LongBall {
    let any_field = LongReals(f64::MANTISSA_DIGITS);
    let midpoint = Cx {
        re: ball.midpoint.re.times_power_of_two(&any_field, exponent),
        im: ball.midpoint.im.times_power_of_two(&any_field, exponent),
    };
    LongBall::around(midpoint, ball.radius().times_two_to(exponent))
}
