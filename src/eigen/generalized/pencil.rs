//! A pencil at norm 1, and a member of it that can be inverted.

use nalgebra::DMatrix;

use crate::eigen::archimedean::{FinitePart, finite_part};
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, Branches, FieldExt, FinitePrecisionField, Geometry};
use crate::kernel::Frame;
use crate::linalg::pivots;
use crate::numbers::random::Random;
use crate::options::Options;

/// How many shifts σ are tried. A random one is nearly always about as good as any.
const SHIFTS: usize = 5;

/// The digits of a random shift. More would hardly keep it further from the eigenvalues.
const RANDOM_DIGITS: i64 = 12;

/// In floats, a member whose pivots spread over no more bits than this is not worth bettering.
const FEW_BITS: f64 = 6.0;

/// A·π^`exponent` and B. With A and B of norm 1, a shift of norm 1 lets neither drown the other.
pub struct Pencil<F: FinitePrecisionField> {
    pub a: DMatrix<F>,
    pub b: DMatrix<F>,
    pub exponent: i64,
    /// That of A before it was scaled.
    pub frame: Frame<F>,
}

impl<F: FinitePrecisionField> Pencil<F> {
    pub fn new(a: &DMatrix<F>, b: &DMatrix<F>, exponent: i64) -> Result<Self> {
        let [mut left, mut right] = Frame::pair(a.as_slice(), b.as_slice())?;
        // A matrix of balls around zero has no norm, and gets the digits of the other.
        let digits = left.digits().max(right.digits());
        for (frame, matrix) in [(&mut left, a), (&mut right, b)] {
            if F::ULTRAMETRIC && !matrix.iter().any(F::is_nonzero) {
                frame.exponent = frame.precision - digits;
            }
        }
        Ok(Self {
            a: normalized(a, &left),
            b: normalized(b, &right),
            exponent: exponent + left.exponent - right.exponent,
            frame: left,
        })
    }
}

/// The matrix that `frame` holds, scaled to norm 1.
fn normalized<F: FinitePrecisionField>(a: &DMatrix<F>, frame: &Frame<F>) -> DMatrix<F> {
    let field = &frame.field;
    a.map(|x| x.at(field, frame.precision).scaled(field, -frame.exponent))
}

/// The pencil without the infinite eigenvalues that ranks show.
pub struct Staircase<'a, F>(pub &'a DMatrix<F>, pub &'a DMatrix<F>);

impl<F: FinitePrecisionField> Branches<F> for Staircase<'_, F> {
    type Output = Result<Option<FinitePart<F>>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        finite_part(self.0, self.1)
    }

    /// The balls are to hold for every member of the input, and most of those have B invertible.
    fn ultrametric(self) -> Self::Output {
        Ok(None)
    }
}

/// An invertible member of the pencil.
pub struct Member<F> {
    /// The σ of A − σ·B; `None` for B.
    pub shift: Option<F>,
    pub matrix: DMatrix<F>,
    /// The size of its inverse: the digits or bits that dividing by it loses.
    pub loss: f64,
}

impl<F: FinitePrecisionField> Member<F> {
    /// For A and B of norm 1.
    pub fn best(a: &DMatrix<F>, b: &DMatrix<F>, options: &Options) -> Result<Self> {
        let [left, right] = Frame::pair(a.as_slice(), b.as_slice())?;
        let digits = left.precision.max(right.precision);
        let shifts = F::Geometry::field_at(&left.field, digits.min(RANDOM_DIGITS));
        let good_enough = F::Geometry::tolerated_loss(FEW_BITS);
        let mut random = Random::new(options.seed);

        let mut best = Self::new(None, b.clone())?;
        for tried in 0..SHIFTS {
            if best.loss <= good_enough {
                break;
            }
            options.report("shifts", tried, Some(SHIFTS))?;
            let shift = random.element(&shifts).at(&left.field, 2 * digits);
            let matrix = a.zip_map(b, |x, y| x - shift.clone() * y);
            let member = Self::new(Some(shift), matrix)?;
            if member.loss < best.loss {
                best = member;
            }
        }
        if best.loss == f64::INFINITY {
            return ErrorKind::Precision.refuse(
                "the digits cannot tell the pencil from a singular one, where det(A − λ·B) = 0 \
                 for every λ; give more digits, or take out the part that A and B both annihilate",
            );
        }
        Ok(best)
    }

    fn new(shift: Option<F>, matrix: DMatrix<F>) -> Result<Self> {
        let n = matrix.nrows();
        let frame = Frame::of(matrix.as_slice())?;
        let (pivots, rank) = pivots(&frame, &matrix);
        // A − σ·B may have cancelled, and then has the noise of its terms.
        let is_invertible = rank == n && pivots[n - 1].size() > frame.noise(n);
        let loss = if is_invertible {
            (-pivots[n - 1].size()).max(0.0)
        } else {
            f64::INFINITY
        };
        Ok(Self {
            shift,
            matrix,
            loss,
        })
    }
}
