//! The split of commuting matrices between two sides of a Newton polygon.
//!
//! The large eigenvalues of A need not be units, so no power of A vanishes on the subspace of the
//! small ones and nowhere else. The kernel of a power only comes close to it, by a proven bound.
//!
//! In a basis that ends with that kernel, the power P has blocks with P₁₂ and P₂₂ small beside P₁₁.
//! Then X ↦ P₁₁⁻¹·(X·P₂₂ + X·P₂₁·X − P₁₂) contracts, so the subspace is the graph of an X no larger
//! than ‖P₁₁⁻¹‖·‖P₁₂‖, for every matrix in the ball.

use nalgebra::DMatrix;

use super::split::Split;
use crate::error::{ErrorKind, Result};
use crate::field::Valuation;
use crate::kernel::{Arithmetic, Frame, NEGLIGIBLE, in_frame};
use crate::linalg::{Pivoting, WorkingQr, pivots};

/// Commuting matrices on the subspace of the `count` largest eigenvalues of `family[0]`, and on the
/// quotient by it. There must be other eigenvalues, all of them smaller.
///
/// # Errors
/// [`ErrorKind::Precision`] if no digit of the subspace can be proven.
pub fn split_by_valuation<F: Valuation>(
    family: &[DMatrix<F>],
    count: usize,
) -> Result<[Vec<DMatrix<F>>; 2]> {
    // That subspace is the annihilator of the one where the transpose has its small eigenvalues.
    let Some(ProvenSplit { split, digits }) = small_subspace(family[0].transpose(), count)? else {
        return ErrorKind::Precision.refuse(
            "the digits cannot separate solutions of different valuations; give more digits",
        );
    };
    let mut large = Vec::new();
    let mut small = Vec::new();
    for matrix in family {
        let mut frame = Frame::of(matrix.as_slice())?;
        frame.precision = frame.precision.min(frame.exponent + digits);
        let unit = frame.unit();
        in_frame!(F, frame, |ring| {
            let split = split.map(|x| unit.load_one(ring, x));
            let transpose = frame.load(ring, matrix).transpose();
            large.push(frame.store(ring, &split.quotient(ring, &transpose).transpose()));
            small.push(frame.store(ring, &split.restriction(ring, &transpose).transpose()));
        });
    }
    Ok([large, small])
}

/// A split that holds to so many digits for every matrix in the ball.
struct ProvenSplit<F> {
    split: Split<F>,
    digits: i64,
}

/// The subspace of all but the `count` largest eigenvalues, from the power that proves the most.
fn small_subspace<F: Valuation>(a: DMatrix<F>, count: usize) -> Result<Option<ProvenSplit<F>>> {
    // Two valuations differ by at least 1/n², so these squarings open any gap past the modulus.
    let digits = Frame::of(a.as_slice())?.digits();
    let max_squarings = (a.len() * digits as usize).ilog2() + 2;

    let mut best: Option<ProvenSplit<F>> = None;
    let mut power = a;
    for _ in 0..=max_squarings {
        let frame = Frame::of(power.as_slice())?;
        let Some(step) = PowerStep::new(&frame, &power, count) else {
            break;
        };
        // With complete pivoting, P₁₂ and P₂₂ are as small as the next singular value.
        let small = step.next_singular_value.unwrap_or(frame.precision);
        if let Some(large) = step.last_singular_value {
            let digits = small - large;
            let quadratic_term_shrinks = digits > large - frame.exponent;
            if quadratic_term_shrinks && best.as_ref().is_none_or(|best| digits > best.digits) {
                let split = step.split;
                best = Some(ProvenSplit { split, digits });
            }
        }
        if step.next_singular_value.is_none() && best.is_some() {
            break;
        }
        power = step.square;
    }
    Ok(best)
}

/// What one power P shows. A singular value is given by its valuation, if it is not zero.
struct PowerStep<F> {
    split: Split<F>,
    /// The smallest of P₁₁.
    last_singular_value: Option<i64>,
    /// The largest of P but for the first `count`.
    next_singular_value: Option<i64>,
    /// A multiple of P² that is integral.
    square: DMatrix<F>,
}

impl<F: Valuation> PowerStep<F> {
    /// `None` if fewer than `count` singular values can be told from zero.
    fn new(frame: &Frame<F>, power: &DMatrix<F>, count: usize) -> Option<Self> {
        let unit = frame.unit();
        let integral = Frame::integral(&frame.field, frame.digits());
        in_frame!(F, frame, |ring| {
            let power = frame.load(ring, power);
            let factors = WorkingQr::new(ring, power.clone(), Pivoting::Largest, NEGLIGIBLE);
            let singular_values = frame.store_all(ring, &factors.diagonal());
            let last_of_power = singular_values[count - 1].valuation()?;

            let split = Split::along_kernel(ring, &factors, count);
            let p11 = frame.store(ring, &split.quotient(ring, &power));
            let (singular_values_of_p11, _) = pivots(frame, &p11);
            let last_of_p11 = singular_values_of_p11[count - 1].valuation();
            Some(Self {
                split: split.map(|x| unit.store_one(ring, x)),
                last_singular_value: last_of_p11.map(|last| last.max(last_of_power)),
                next_singular_value: singular_values[count].valuation(),
                square: integral.store(ring, &ring.multiply(power.view(), power.view())),
            })
        })
    }
}
