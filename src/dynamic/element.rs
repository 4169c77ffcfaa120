//! What the commands need of an element, beyond its arithmetic.

use nalgebra::DMatrix;

use super::doubles::Doubles;
use super::plot::Figure;
use super::value::Value;
use crate::eigen::{Eigen, Eigenvalue, Slopes};
use crate::enclosure::ball::Ball;
use crate::error::Result;
use crate::field::{FinitePrecisionField, Norm};
use crate::input::{ExactMatrix, System};
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::RootValuation;
use crate::solver::{Solutions, Tropical};

/// All that the commands do differently in the two geometries.
pub trait Element: FinitePrecisionField {
    fn to_value(&self) -> Value;

    /// The ball of an element. Only those of R and C have any.
    fn ball_value(ball: &Ball) -> Value {
        Value::ComplexBall(Box::new(ball.clone()))
    }

    /// The error of an element, or its residual. Only those of R and C have any.
    fn error_value(error: Norm) -> Value {
        Value::text(error)
    }

    /// The base that digits are counted in.
    fn base(field: &Self::Context) -> f64;

    /// How many digits an eigenvalue has fewer than the entries of its inexact matrix.
    fn digits_lost(field: &Self::Context, eigenvalue: &Eigenvalue<Self>) -> f64;

    /// The valuations of all eigenvalues, if the field has a valuation.
    fn valuations(eigen: &Eigen<Self>) -> Option<&[(RootValuation, usize)]>;

    /// The valuations of all solutions, or a refusal if the field has no valuation.
    fn tropical(system: &System, field: &Self::Context, options: &Options) -> Result<Tropical>;

    /// The invariant subspace of each valuation, or a refusal if the field has no valuation.
    fn slopes(a: &ExactMatrix, field: &Self::Context, options: &Options) -> Result<Slopes<Self>>;

    fn figure(field: &Self::Context, solutions: &Solutions<Self>) -> Figure;
}

#[inline(never)]
pub fn list<'a, F: Element>(elements: impl IntoIterator<Item = &'a F>) -> Value {
    Value::List(elements.into_iter().map(F::to_value).listed())
}

#[inline(never)]
pub fn matrix<F: Element>(a: &DMatrix<F>) -> Value {
    let mut rows = Vec::new();
    for row in a.row_iter() {
        rows.push(row.iter().map(F::to_value).listed());
    }
    Value::Matrix(rows)
}

/// [`matrix`], but packed if it can be. It may stand only under a key of an answer itself.
#[inline(never)]
pub fn packed<F: Element>(a: &DMatrix<F>) -> Value {
    let mut parts = Vec::with_capacity(a.len() * size_of::<F>().min(16) / size_of::<f64>());
    for row in a.row_iter() {
        for x in &row {
            match x.to_value() {
                Value::Real(x) => parts.push(x),
                Value::Complex(z) => parts.extend([z.re, z.im]),
                _ => return matrix(a),
            }
        }
    }
    match a.shape() {
        (0, _) | (_, 0) => matrix(a),
        shape => Value::Doubles(Doubles { parts, shape }),
    }
}

pub fn ball_list<F: Element>(balls: &[Ball]) -> Value {
    Value::List(balls.iter().map(F::ball_value).listed())
}

/// The `balls` run down the columns of a matrix of this `height`.
pub fn ball_matrix<F: Element>(balls: &[Ball], height: usize) -> Value {
    let mut rows = Vec::new();
    for i in 0..height {
        let row = balls.iter().skip(i).step_by(height);
        rows.push(row.map(F::ball_value).listed());
    }
    Value::Matrix(rows)
}
