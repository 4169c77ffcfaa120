//! Matrices of balls whose entries differ in precision.
//!
//! After any scaling such a matrix lies in a flat ball, and what holds for that holds for it. No one
//! scaling is the best for every question, so each of a few gives its digits, and the most count.

use nalgebra::DMatrix;

use super::matrices::{finer, lifted, multiply};
use super::qr::pivots;
use super::scaling::{Scaling, is_even};
use super::solution::flat_inverse;
use crate::error::Result;
use crate::field::{FieldExt, FinitePrecisionField, Valuation};
use crate::kernel::{EXACT, Frame};
use crate::lists::Listed;

/// Each round follows the errors through one more entry. Later ones would gain only on zeros.
const ROUNDS: usize = 4;

/// The `matrices` with each constant but zero as a ball that is no worse than any other entry. A
/// constant would else take the precision of the field as soon as it is scaled.
pub fn with_balls_for_constants<F: FinitePrecisionField, const N: usize>(
    matrices: [&DMatrix<F>; N],
    field: &F::Context,
) -> [DMatrix<F>; N] {
    let entries = || matrices.iter().flat_map(|a| a.iter());
    let significant = |x: &F| Some(x.digits()? + x.size().max(0.0) as i64);
    let digits = entries().filter_map(significant).max().unwrap_or(0).max(1);
    let is_constant = |x: &F| x.digits().is_none() && !x.is_zero();
    matrices.map(|a| {
        a.map(|x| {
            if is_constant(&x) {
                x.at(field, digits)
            } else {
                x
            }
        })
    })
}

/// Finer balls than `x` for the X of A·X = B, where each member of A is invertible.
///
/// For any matrix R, the true X is R·B + (I − R·A)·X. If R is the inverse of one member, then in
/// the arithmetic of balls that has every digit that the input determines, to first order.
pub fn sharpened<F: FinitePrecisionField>(
    a: &DMatrix<F>,
    b: &DMatrix<F>,
    x: &DMatrix<F>,
    scaling: &Scaling,
    field: &F::Context,
) -> Result<DMatrix<F>> {
    let a = scaling.apply(a, field);
    let nonzero = a.iter().filter(|x| x.is_nonzero());
    let digits = nonzero.filter_map(F::digits).max().unwrap_or(1);
    let Ok(r) = flat_inverse(&lifted(&a, field, digits), None) else {
        return Ok(x.clone());
    };
    let r = lifted(&r, field, digits).map(|x| if x.is_nonzero() { x } else { F::zero() });

    // A constant is lifted in the frame of its own entry. Further digits would only cost time.
    let right = Scaling::of_columns(b, &scaling.rows);
    let b = b.map_with_location(|i, j, x| match x.digits() {
        None if !x.is_zero() => x.at(field, digits - right.rows[i] - right.columns[j]),
        _ => x,
    });
    let capped = |a: DMatrix<F>| {
        a.map(|x| match x.digits() {
            Some(known) if known > digits => x.at(field, digits),
            _ => x,
        })
    };
    let first = multiply(&r, &capped(right.apply(&b, field)))?;
    let mut defect = multiply(&r, &capped(a))?.map(F::neg);
    for i in 0..defect.nrows() {
        defect[(i, i)] = defect[(i, i)].clone() + F::one();
    }

    let way_back = scaling.of_solution(&right);
    let mut x = way_back.inverse().apply(x, field);
    for _ in 0..ROUNDS {
        let image = first.zip_map(&multiply(&defect, &capped(x.clone()))?, F::add);
        let better = x.zip_map(&image, finer);
        if better.iter().map(F::digits).eq(x.iter().map(F::digits)) {
            break;
        }
        x = better;
    }
    Ok(way_back.apply(&x, field))
}

/// A square matrix that one flat ball does not do justice to.
pub struct Graded<F: FinitePrecisionField> {
    pub field: F::Context,
    /// Each scaling, the matrix after it, and the flat precision of that. The first is none.
    pub forms: Vec<(Scaling, DMatrix<F>, i64)>,
}

impl<F: FinitePrecisionField> Graded<F> {
    /// For a matrix of balls. `None` if no scaling helps.
    pub fn new(a: &DMatrix<F>) -> Result<Option<Self>> {
        if is_even(a) {
            return Ok(None);
        }
        let field = Frame::of(a.as_slice())?.field;
        let [a] = &with_balls_for_constants([a], &field);
        let mut scalings = vec![Scaling::of_bounds(a), Scaling::of(a), Scaling::of_radii(a)];
        scalings.dedup();
        scalings.retain(|scaling| !scaling.is_uniform());
        if scalings.is_empty() {
            return Ok(None);
        }
        scalings.insert(0, Scaling::none(a.shape()));
        let mut forms = Vec::new();
        for scaling in scalings {
            let scaled = scaling.apply(a, &field);
            let digits = Frame::of(scaled.as_slice())?.precision;
            forms.push((scaling, scaled, digits));
        }
        Ok(Some(Self { field, forms }))
    }
}

impl<F: Valuation> Graded<F> {
    /// The centre, to so many digits that its flat ball lies within those of all the forms.
    pub fn member(&self) -> DMatrix<F> {
        let mut digits = i64::MIN;
        for (Scaling { rows, columns }, _, precision) in &self.forms {
            let least: i64 = [rows, columns].iter().filter_map(|x| x.iter().min()).sum();
            digits = digits.max(precision - least);
        }
        lifted(&self.forms[0].1, &self.field, digits)
    }

    /// How many digits of each coefficient of χ(`centre` + x) hold for all members.
    ///
    /// A principal minor is one of the scaled matrix times the weights of its rows and columns. So
    /// the least weights add to the digits of the flat ball, as a Hodge polygon does: see Kedlaya,
    /// *p-adic differential equations*, chapter 4.
    pub fn precisions_around(&self, centre: &F) -> Vec<i64> {
        let field = &self.field;
        let order = self.forms[0].1.nrows();
        let mut best = vec![i64::MIN; order];
        for (Scaling { rows, columns }, scaled, digits) in &self.forms {
            let mut weights = rows.iter().zip(columns).map(|(r, c)| -r - c).listed();
            let mut shifted = lifted(scaled, field, *digits);
            for (i, weight) in weights.iter().enumerate() {
                let shift = centre.with_precision(field, digits + weight);
                shifted[(i, i)] = shifted[(i, i)].clone() - shift.shifted(field, -weight);
            }
            let Ok(frame) = Frame::of(shifted.as_slice()) else {
                continue;
            };
            weights.sort_unstable();
            let mut sum = 0;
            let flat = coefficient_precisions(&frame, &shifted);
            for (degree, weight) in (0..order).rev().zip(weights) {
                sum += weight;
                best[degree] = best[degree].max(flat[degree] + sum);
            }
        }
        best.push(EXACT);
        best
    }
}

/// How many digits of each coefficient of χ hold for all matrices in a flat ball. A coefficient is a
/// sum of minors, and an error changes a minor of order k by π^N times one of order k − 1.
pub fn coefficient_precisions<F: Valuation>(frame: &Frame<F>, a: &DMatrix<F>) -> Vec<i64> {
    let (pivots, _) = pivots(frame, a);
    let mut precisions = Vec::new();
    let mut digits = frame.precision;
    for pivot in &pivots {
        precisions.push(digits);
        digits += pivot.valuation().unwrap_or(frame.precision);
    }
    precisions.reverse();
    precisions.push(EXACT);
    precisions
}
