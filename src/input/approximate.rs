//! Systems whose coefficients are approximate: the paper's model, in which no more digits can be
//! had.

use std::sync::Arc;

use super::equations::ExactEquations;
use super::expression::Expression;
use super::members::exact_members;
use crate::error::{ErrorKind, Result};
use crate::field::{Field, FieldExt, FinitePrecisionField, Rational};
use crate::kernel::Frame;
use crate::limits;
use crate::poly::{Polynomial, Sparse};
use crate::quotient::MonomialOrder;

/// Where the solutions of a system lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    Affine,
    /// The equations are homogeneous, and a point counts only up to a factor.
    Projective,
}

/// A system of [`Polynomial`]s over a field. Its answers hold for every system within their balls.
/// In floats of b bits a ball has a relative radius of 2^(1−b), unless it is given a larger one.
///
/// ```
/// use ostrowski::{ApproximateSystem, Field, Polynomial, Qp, Valuation};
///
/// let q3 = Qp::new(3, 10)?;
/// let x = Polynomial::variable(0);
/// let solutions = ApproximateSystem::new(1, [x.clone() * x - q3.integer(81)])?.solve()?;
/// // Roots that agree to two digits lose two.
/// assert_eq!(solutions[0].point()[0].precision(), Some(8));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ApproximateSystem<F: FinitePrecisionField> {
    pub(crate) field: F::Context,
    pub(crate) variables: Vec<String>,
    pub(crate) equations: Vec<Sparse<F>>,
    /// For each coefficient, its value if that is exactly a rational.
    pub(crate) exact_values: Vec<Sparse<Option<Rational>>>,
    pub(crate) groebner: Option<MonomialOrder>,
    pub(crate) space: Space,
    /// The text's equations, with their errors. Without them the coefficients are the centre.
    pub(crate) written: Option<Arc<ExactEquations>>,
    /// Whether, in floats, no coefficient is known better than its rounding.
    pub(crate) is_rounded: bool,
    pub(crate) tolerance: Option<f64>,
    /// Whether every member has real coefficients, which may be so over C.
    pub(crate) has_real_members: bool,
    pub(crate) is_integral: bool,
}

impl<F: FinitePrecisionField> ApproximateSystem<F> {
    /// The system in the variables x0, x1, …, of which there are `variables`.
    pub fn new(
        variables: usize,
        equations: impl IntoIterator<Item = Polynomial<F>>,
    ) -> Result<Self> {
        let mut polynomials: Vec<_> = equations.into_iter().collect();
        polynomials.retain(|f| f.terms().next().is_some());
        require_within_limits(variables, &[])?;
        let mut coefficients = Vec::new();
        for (exponents, coefficient) in polynomials.iter().flat_map(Polynomial::terms) {
            require_within_limits(variables, exponents)?;
            coefficients.push(coefficient.clone());
        }
        let equations: Vec<_> = polynomials.iter().map(|f| f.to_sparse(variables)).collect();
        let field = Frame::of(&coefficients)?.field;
        Ok(Self::of_sparse(&field, variables, equations))
    }

    pub(crate) fn of_sparse(
        field: &F::Context,
        variables: usize,
        equations: Vec<Sparse<F>>,
    ) -> Self {
        Self {
            field: field.clone(),
            variables: (0..variables).map(|i| format!("x{i}")).collect(),
            exact_values: equations.iter().map(|f| f.map(F::exact_value)).collect(),
            equations,
            groebner: None,
            space: Space::Affine,
            written: None,
            is_rounded: true,
            tolerance: None,
            has_real_members: false,
            is_integral: false,
        }
    }

    /// In R and C, says that every coefficient is known to this `relative` error.
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`] unless it lies between 0 and 1, and [`ErrorKind::Field`] with a
    /// valuation.
    pub fn tolerance(self, relative: f64) -> Result<Self> {
        require_floats(&self.field)?;
        Ok(Self {
            tolerance: Some(checked_tolerance(relative)?),
            ..self
        })
    }

    /// In R and C, says that the coefficient of each term of `radii[k]`, by its absolute value, is
    /// the radius of the same term of equation k.
    ///
    /// ```
    /// use ostrowski::{ApproximateSystem, Polynomial, Rational};
    ///
    /// let x = Polynomial::variable(0);
    /// let system = ApproximateSystem::new(1, [x.clone() * 2.0 - 3.0])?;
    /// // (2 +/- 0.01)·x = 3
    /// let solutions = system.radii([x * 0.01])?.solve()?;
    /// let root = solutions[0].balls().unwrap()[0].re();
    /// assert!(root.contains(&(Rational::from(300) / Rational::from(199))));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Shape`] unless each equation gets one, and [`ErrorKind::Field`] with a
    /// valuation.
    pub fn radii(mut self, radii: impl IntoIterator<Item = Polynomial<F>>) -> Result<Self> {
        require_floats(&self.field)?;
        let radii: Vec<_> = radii.into_iter().collect();
        if radii.len() != self.equations.len() {
            let count = self.equations.len();
            return ErrorKind::Shape.refuse(format!("give radii for each of {count} equations"));
        }
        let variables = self.variables.len();
        let mut written = self.written()?;
        for (equation, radii) in written.list.iter_mut().zip(radii) {
            for (exponents, radius) in radii.terms() {
                require_within_limits(variables, exponents)?;
                Frame::of(&[radius.clone(), self.field.integer(1)])?;
            }
            let terms = &mut equation.polynomial.0;
            for (monomial, radius) in exact_members(&self.field, &radii.to_sparse(variables))?.0 {
                let place = terms.partition_point(|(other, _)| *other < monomial);
                if terms.get(place).is_none_or(|(other, _)| *other != monomial) {
                    terms.insert(place, (monomial, Expression::default()));
                }
                terms[place].1.numerator.errors = radius.numerator.terms.into_vec();
            }
        }
        self.equations = written.evaluate(&self.field, 0)?;
        self.exact_values = self.equations.iter().map(|f| f.map(|_| None)).collect();
        self.written = Some(Arc::new(written));
        Ok(self)
    }

    /// See [`System::integral`](crate::System::integral).
    #[must_use]
    pub fn integral(self) -> Self {
        Self {
            is_integral: true,
            ..self
        }
    }

    /// How many unknowns the equations, and the chart of a projective system, can fix.
    fn unknowns_fixed(&self) -> usize {
        self.equations.len() + usize::from(self.space == Space::Projective)
    }

    pub(crate) fn is_square(&self) -> bool {
        self.unknowns_fixed() == self.variables.len()
    }

    pub(crate) fn is_overdetermined(&self) -> bool {
        self.unknowns_fixed() > self.variables.len()
    }

    /// Says that the equations are a Gröbner basis, which then gives the normal form.
    #[must_use]
    pub fn groebner(self, order: MonomialOrder) -> Self {
        Self {
            groebner: Some(order),
            ..self
        }
    }

    /// Says that the equations are homogeneous. Each point is scaled so that its first coordinate
    /// of largest norm is 1.
    #[must_use]
    pub fn projective(self) -> Self {
        Self {
            space: Space::Projective,
            ..self
        }
    }
}

pub(super) fn checked_tolerance(relative: f64) -> Result<f64> {
    if 0.0 < relative && relative < 1.0 {
        return Ok(relative);
    }
    ErrorKind::Syntax.refuse(format!(
        "a tolerance is a relative error between 0 and 1, such as 1e-6, and not {relative}"
    ))
}

pub(super) fn require_floats<K: Field>(field: &K) -> Result<()> {
    if !K::Element::ULTRAMETRIC {
        return Ok(());
    }
    ErrorKind::Field.refuse(format!(
        "a tolerance or a radius needs R or C; over {field}, write O(…) terms or use --inexact"
    ))
}

fn require_within_limits(variables: usize, exponents: &[u32]) -> Result<()> {
    if variables == 0 || exponents.len() > variables {
        return ErrorKind::Shape.refuse(format!(
            "the equations need more than the {variables} variables that were declared"
        ));
    }
    if variables > limits::VARIABLES || exponents.iter().any(|&e| e > limits::EXPONENT) {
        return ErrorKind::Limit.refuse(format!(
            "a system may have {} variables and exponents up to {}",
            limits::VARIABLES,
            limits::EXPONENT
        ));
    }
    Ok(())
}
