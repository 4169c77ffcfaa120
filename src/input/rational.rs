//! A system or a matrix over Q, which takes only what is exact and rational.

use std::sync::Arc;

use super::binding::Binding;
use super::complex::{gaussian, is_irrational};
use super::entries::Entries;
use super::equations::ExactEquations;
use super::expression::Expression;
use super::matrix::{Accuracy, ExactMatrix};
use super::summary::FieldSummary;
use super::system::System;
use super::vocabulary::Vocabulary;
use crate::error::{ErrorKind, Result};
use crate::field::Rational;
use crate::kernel::Mat;
use crate::modular::shadow::Layout;
use crate::options::Options;
use crate::scalars::Reals;

const APPROXIMATE: &str = "Q takes only exact input, with no O(…), `+/-`, --inexact or --tolerance; \
                           give a field such as R or Q7";

const IRRATIONAL: &str = "a square root or π here is not rational, and the field is Q; \
                          give a field such as R, or make the root an unknown";

/// About the bytes of a short entry: as a Gaussian number, a fraction and an integer.
const BYTES_PER_ENTRY: f64 = 256.0;

impl Vocabulary {
    /// The names mean what they do in R.
    pub(super) fn bind_to_rationals(&self, unknowns: usize) -> Result<Binding> {
        let mut rationals = FieldSummary::of(&Reals);
        rationals.name = "Q".to_owned();
        self.bind_to(&Arc::new(rationals), &Reals, unknowns)
    }
}

impl System {
    /// The equations, each of whose coefficients is written as a fraction.
    pub(crate) fn over_rationals(&self) -> Result<ExactEquations> {
        if self.is_approximate() {
            return ErrorKind::Field.refuse(APPROXIMATE);
        }
        if self.is_integral {
            return ErrorKind::Field.refuse(
                "Q has no valuation, and so no integral solutions; give a field such as Q7",
            );
        }
        let binding = self.vocabulary.bind_to_rationals(self.unknowns_fixed())?;
        let mut equations = self.with_binding(binding.clone())?;
        for equation in equations.list.iter_mut().chain(&mut equations.nonzero) {
            for (_, c) in &mut equation.polynomial.0 {
                if c.as_rational().is_none() {
                    let value = rational(c, &binding);
                    *c = Expression::number(value.map_err(|error| error.at(equation.position))?);
                }
            }
        }
        equations.drop_rational_zeros();
        Ok(equations)
    }
}

pub(super) fn rational(expression: &Expression, binding: &Binding) -> Result<Rational> {
    if is_irrational(expression, binding) {
        return ErrorKind::Field.refuse(IRRATIONAL);
    }
    Ok(gaussian(expression, binding)?.re)
}

impl ExactMatrix {
    pub(crate) fn rationals(&self, options: &Options) -> Result<Mat<Rational>> {
        if self.accuracy() != Accuracy::Exact {
            return ErrorKind::Field.refuse(APPROXIMATE);
        }
        let (rows, cols) = self.shape();
        let bytes = rows as f64 * cols as f64 * BYTES_PER_ENTRY;
        options.afford(bytes, || format!("a matrix of {rows} by {cols} fractions"))?;
        let entries = Entries {
            storage: &self.storage,
            rows,
            cols,
            layout: Layout::Single,
            binding: self.vocabulary.bind_to_rationals(0)?,
            are_complex: true,
        };
        if entries.are_irrational() {
            return ErrorKind::Field.refuse(IRRATIONAL);
        }
        Ok(entries.gaussians()?.map(|x| x.re.clone()))
    }
}
