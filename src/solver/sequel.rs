//! The place in the pipeline for a stage that goes on where the solutions in the field end.

use super::solutions::{Solutions, Space};
use crate::error::Result;
use crate::field::FinitePrecisionField;
use crate::parametrization::Parametrization;
use crate::poly::Sparse;
use crate::quotient::NormalForm;
use crate::request::Attempt;
use crate::shadow::{LazySeparability, Shadow};

/// The last stage of each attempt over a field with a valuation. Its requests go to the driver like
/// any other. It is a `dyn` object so that the solver is compiled once, with it or without.
pub type Sequel<'a, F> = &'a dyn Fn(&Solved<'_, F>) -> Attempt<()>;

/// The [`Sequel`] of a caller who wants only the solutions in the field.
pub fn no_sequel<F: FinitePrecisionField>(_: &Solved<'_, F>) -> Attempt<()> {
    Ok(())
}

/// Polynomials to any number of digits.
pub type ToDigits<'a, F> = &'a dyn Fn(i64) -> Result<Vec<Sparse<F>>>;

/// An attempt that has found the solutions in the field.
pub struct Solved<'a, F: FinitePrecisionField> {
    /// Their variables are the first unknowns of the equations, unless there are `values`.
    pub solutions: &'a Solutions<F>,
    pub quotient: SolvedQuotient<'a, F>,
    /// The working precision.
    pub digits: i64,
    /// The equations of the quotient, to any number of digits if they are exact.
    pub equations: ToDigits<'a, F>,
    pub input: SolvedInput<'a>,
    pub space: Space,
    /// The unknown that made an affine system homogeneous, by which a point is to be divided.
    pub divisor: Option<usize>,
    /// If linear equations were substituted: the unknowns of the input, as polynomials in those of
    /// a point that has been divided.
    pub values: Option<ToDigits<'a, F>>,
}

/// What holds all the solutions, in the field or not.
pub enum SolvedQuotient<'a, F: FinitePrecisionField> {
    /// The only equation, in the only unknown.
    Polynomial,
    Matrices(&'a NormalForm<F>),
    ExactRoute(&'a Parametrization),
}

#[derive(Clone, Copy)]
pub enum SolvedInput<'a> {
    Exact {
        shadow: &'a dyn Shadow,
        separability: LazySeparability<'a>,
    },
    Approximate,
}
