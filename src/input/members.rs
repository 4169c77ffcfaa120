//! The members of an approximate system: its centre, which is exact, and the radii around that.

use std::sync::Arc;

use super::approximate::ApproximateSystem;
use super::binding::Binding;
use super::complex::exact_complex;
use super::equations::{Equation, ExactEquations};
use super::expression::{Expression, Powers, Sum, Term};
use super::summary::FieldSummary;
use crate::enclosure::ball::{LongBall, Radius};
use crate::error::{ErrorKind, Position, Result};
use crate::field::{
    ArchimedeanField, Branches, Field, FieldExt, FinitePrecisionField, FloatField, Geometry, Norm,
    Rational, ResidueField,
};
use crate::poly::Sparse;
use crate::scalars::{LongFloat, LongReals, terms_of_digits};

/// A radius needs only a few digits.
pub(super) const RADII: LongReals = LongReals(64);

impl<F: FinitePrecisionField> ApproximateSystem<F> {
    /// The equations with their errors, and with their conditions not yet imposed.
    ///
    /// # Errors
    /// [`ErrorKind::Precision`] if they were given as elements whose digits have no exact value.
    pub(crate) fn written(&self) -> Result<ExactEquations> {
        if let Some(written) = &self.written {
            return Ok((**written).clone());
        }
        let mut binding = Binding::new(Arc::new(FieldSummary::of(&self.field)));
        for symbol in 0..binding.field.polynomials.len() {
            binding.add_name(Some(symbol));
        }
        let mut list = Vec::new();
        for f in &self.equations {
            list.push(Equation {
                polynomial: exact_members(&self.field, f)?,
                position: Position { line: 1, column: 1 },
            });
        }
        Ok(ExactEquations {
            variables: self.variables.clone(),
            conditions: 0,
            nonzero: Vec::new(),
            binding,
            list,
        })
    }

    /// In floats, the error of every coefficient against its size.
    pub(crate) fn relative_error(&self) -> Norm {
        let rounding = match self.is_rounded {
            true => Norm::from_log2(F::Geometry::rounding(&self.field)),
            false => Norm::ZERO,
        };
        self.tolerance.map_or(Norm::ZERO, Norm::new).max(rounding)
    }
}

impl ExactEquations {
    /// Without their errors.
    pub fn centre(mut self) -> Self {
        for Equation { polynomial, .. } in self.list.iter_mut().chain(&mut self.nonzero) {
            polynomial.0.iter_mut().for_each(|(_, c)| c.drop_errors());
        }
        self
    }

    /// In R and C, the size of each coefficient, and how far it may be from its centre: its `+/-`, or
    /// else a `relative` error, whichever is more.
    pub fn sizes_and_radii(&self, relative: Norm) -> Result<Vec<Sparse<[Norm; 2]>>> {
        let mut radii = Vec::new();
        for equation in &self.list {
            let of_each = |c: &Expression| size_and_radius(c, relative, &self.binding);
            let found = equation.polynomial.try_map(of_each);
            radii.push(found.map_err(|error| error.at(equation.position))?);
        }
        Ok(radii)
    }
}

/// |n′/d′ − n/d| is at most (|n′ − n| + |n/d|·|d′ − d|)/|d′|.
pub(super) fn size_and_radius(
    c: &Expression,
    relative: Norm,
    binding: &Binding,
) -> Result<[Norm; 2]> {
    let size = ball(c, binding)?.upper_bound();
    let mut radius = total_error(&c.numerator, binding)?;
    if let Some(denominator) = &c.denominator {
        let error = total_error(denominator, binding)?;
        let divisor = ball(&Expression::polynomial((**denominator).clone()), binding)?;
        let least = divisor.widened(error).lower_bound();
        if least == Norm::ZERO {
            return ErrorKind::Field.refuse("a divisor cannot be told from zero");
        }
        radius = radius.sum(size.product(error)).product(Norm::ONE / least);
    }
    Ok([size, radius.max(relative.product(size))])
}

fn total_error(sum: &Sum, binding: &Binding) -> Result<Norm> {
    let mut total = Norm::ZERO;
    for error in &sum.errors {
        let term = Expression::term(error.powers.clone(), error.coefficient.clone());
        total = total.sum(ball(&term, binding)?.upper_bound());
    }
    Ok(total)
}

/// A ball around the centre of an expression.
fn ball(c: &Expression, binding: &Binding) -> Result<LongBall> {
    let too_large = || ErrorKind::Limit.because("a number is out of the range of long floats");
    let ball = exact_complex(c, binding)?.ball(&RADII);
    ball.ok_or_else(too_large)
}

/// A member of each coefficient, in names that are the symbols of the `field`.
pub(super) fn exact_members<F: FinitePrecisionField>(
    field: &F::Context,
    f: &Sparse<F>,
) -> Result<Sparse<Expression>> {
    f.try_map(|c| {
        let Some(mut terms) = F::Geometry::branch(ExactMember(field, c)) else {
            let message = format!("the digits of {field} have no exact value");
            return ErrorKind::Precision.refuse(message);
        };
        terms.retain(|term| !term.coefficient.is_zero());
        terms.sort_unstable_by(|a, b| a.powers.cmp(&b.powers));
        Ok(Expression::polynomial(Sum {
            terms: terms.into(),
            errors: Vec::new(),
        }))
    })
}

struct ExactMember<'a, F: FinitePrecisionField>(&'a F::Context, &'a F);

impl<F: FinitePrecisionField> Branches<F> for ExactMember<'_, F> {
    type Output = Option<Vec<Term>>;

    /// A float is a binary fraction.
    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let Self(field, x) = self;
        let floats = LongReals(F::Real::significant_bits(&F::reals(field)));
        let [re, im] = [x.parts().re, x.parts().im];
        let [re, im] = [re, im].map(|part| LongFloat::from_float(&floats, &part).to_rational());
        Some(vec![term([], re?), term([1], im?)])
    }

    /// The shortest member of the ball.
    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let Self(field, x) = self;
        if let Some(value) = x.exact_value() {
            return Some(vec![term([], value)]);
        }
        if !x.is_nonzero() {
            return Some(Vec::new());
        }
        let packing = field.packing().filter(|each| each.ramified.is_empty())?;
        let (valuation, unit) = x.unit_digits()?;
        let digits = (x.precision()? - valuation) as usize;
        let mut terms = Vec::new();
        for mut each in terms_of_digits(&unit, 0, digits, &packing) {
            let mut exponents: Vec<_> = each.exponents.iter().map(|&e| e as i32).collect();
            if packing.series {
                exponents[0] += valuation as i32;
            } else {
                each.coefficient *= Rational::from(packing.prime).pow(valuation as isize);
            }
            terms.push(term(exponents, each.coefficient));
        }
        Some(terms)
    }
}

/// With these `exponents` of the first names.
fn term(exponents: impl IntoIterator<Item = i32>, coefficient: Rational) -> Term {
    let powers = (0..).zip(exponents).filter(|&(_, exponent)| exponent != 0);
    Term {
        powers: Powers::from_iter(powers),
        coefficient,
    }
}
