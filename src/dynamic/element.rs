//! What the commands need of an element, beyond its arithmetic.

use nalgebra::DMatrix;

use super::plot::Figure;
use super::value::Value;
use crate::eigen::{Eigen, Eigenvalue};
use crate::error::Result;
use crate::exact::System;
use crate::field::FinitePrecisionField;
use crate::options::Options;
use crate::poly::RootValuation;
use crate::solver::{Solutions, Tropical};

/// All that the commands do differently in the two geometries.
pub trait Element: FinitePrecisionField {
    fn to_value(&self) -> Value;

    /// The base that digits are counted in.
    fn base(field: &Self::Context) -> f64;

    /// How many digits an eigenvalue has fewer than the entries of its inexact matrix.
    fn digits_lost(field: &Self::Context, eigenvalue: &Eigenvalue<Self>) -> f64;

    /// The valuations of all eigenvalues, if the field has a valuation.
    fn valuations(eigen: &Eigen<Self>) -> Option<&[(RootValuation, usize)]>;

    /// The valuations of all solutions, or a refusal if the field has no valuation.
    fn tropical(system: &System, field: &Self::Context, options: &Options) -> Result<Tropical>;

    fn figure(field: &Self::Context, solutions: &Solutions<Self>) -> Figure;
}

pub fn list<'a, F: Element>(elements: impl IntoIterator<Item = &'a F>) -> Value {
    Value::List(elements.into_iter().map(F::to_value).collect())
}

pub fn matrix<F: Element>(a: &DMatrix<F>) -> Value {
    let mut rows = Vec::new();
    for row in a.row_iter() {
        rows.push(row.iter().map(F::to_value).collect());
    }
    Value::Matrix(rows)
}
