//! A system of polynomial equations, as it was written.

use std::sync::Arc;

use super::approximate::{ApproximateSystem, Space, checked_tolerance, require_floats};
use super::binding::Binding;
use super::conditions::{Condition, Origin};
use super::equations::{Equation, ExactEquations};
use super::expression::Expression;
use super::inequalities::Inequality;
use super::polynomials::Unknowns;
use super::vocabulary::{NO_UNKNOWN, Vocabulary};
use crate::error::{ErrorKind, Position, Result};
use crate::field::{Field, FieldExt, FinitePrecisionField, Truth};
use crate::poly::Sparse;
use crate::precision::field_digits;
use crate::quotient::MonomialOrder;

/// Polynomial equations that belong to no field yet, made with [`str::parse`] from the plain,
/// msolve, PHCpack or Singular format. A number is exact unless it has an `O(…)` or a `+/-`.
///
/// ```
/// use ostrowski::{Qp, Reals, System};
///
/// let system: System = "x^2 + y^2 = 10, x*y = 1/2".parse()?;
/// assert_eq!(system.solve(&Reals)?.len(), 4);
/// let over_q5 = system.solve(&Qp::new(5, 20)?)?;
/// assert_eq!((over_q5.len(), over_q5.outside_field()), (4, 0));
/// assert!(over_q5[0].is_certified());
/// # Ok::<(), ostrowski::Error>(())
/// ```
///
/// `sqrt(q)` and `pi` are exact too. A point is no solution if a denominator vanishes there, or if
/// it fails a condition `f != g`. In R and Q, inequalities such as `0 < x <= y` select among the
/// solutions.
///
/// ```
/// use ostrowski::{Reals, System};
///
/// let tangent: System = "x^2 + y^2 = 1, x + y = sqrt(2)".parse()?;
/// assert_eq!(tangent.solve(&Reals)?[0].multiplicity(), 2);
/// let off_a_line: System = "x*(x - pi), x/y = x, x != 0".parse()?;
/// assert_eq!(off_a_line.solve(&Reals)?.degree(), 1);
/// let positive: System = "x^2 = 2, x > 0".parse()?;
/// assert_eq!(positive.solve(&Reals)?.excluded(), 1);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct System {
    pub(crate) vocabulary: Vocabulary,
    pub(crate) equations: Vec<(Expression, Position)>,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) inequalities: Vec<Inequality>,
    /// A hash of the text, which with the seed chooses the shadow.
    pub(crate) fingerprint: u64,
    pub(crate) has_decimals: bool,
    pub(crate) inexact: bool,
    pub(crate) tolerance: Option<f64>,
    pub(crate) is_integral: bool,
    pub(crate) is_isolated: bool,
    pub(crate) space: Space,
    pub(crate) groebner: Option<MonomialOrder>,
}

impl System {
    pub(crate) fn new(
        vocabulary: Vocabulary,
        equations: Vec<(Expression, Position)>,
        fingerprint: u64,
    ) -> Self {
        Self {
            vocabulary,
            equations,
            conditions: Vec::new(),
            inequalities: Vec::new(),
            fingerprint,
            has_decimals: false,
            inexact: false,
            tolerance: None,
            is_integral: false,
            is_isolated: false,
            space: Space::Affine,
            groebner: None,
        }
    }

    /// The paper's model: every coefficient that is written is known only to the field's precision,
    /// or over R and C is rounded. A term that is not written is exactly zero.
    #[must_use]
    pub fn inexact(self) -> Self {
        Self {
            inexact: true,
            ..self
        }
    }

    /// In R and C, says that every coefficient that is written is known to this `relative` error.
    ///
    /// ```
    /// use ostrowski::{Reals, System};
    ///
    /// let solutions = "x^2 = 2".parse::<System>()?.tolerance(1e-6)?.solve(&Reals)?;
    /// assert!(solutions.is_complete() && solutions[1].is_certified());
    /// assert!(solutions[1].balls().unwrap()[0].to_string().starts_with("[1.41421"));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`] unless it lies between 0 and 1.
    pub fn tolerance(self, relative: f64) -> Result<Self> {
        Ok(Self {
            tolerance: Some(checked_tolerance(relative)?),
            ..self.inexact()
        })
    }

    /// With a valuation, asks only for the solutions whose coordinates are all integral, and counts
    /// only those. It has no effect on `tropical` and `normal_form`.
    ///
    /// Approximate equations may then be truncated power series: the answer also holds for any
    /// further terms that are zero to the least precision of their equation.
    ///
    /// ```
    /// use ostrowski::{Qp, System};
    ///
    /// let series: System = "1 + x + 5*x^2 + 25*x^3 + O(5^3)".parse()?;
    /// let solutions = series.integral().solve(&Qp::new(5, 20)?)?;
    /// assert!(solutions.degree() == 1 && solutions.is_complete());
    /// assert_eq!(format!("{:#}", solutions[0].point()[0]), "94 + O(5^3)");
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    #[must_use]
    pub fn integral(self) -> Self {
        Self {
            is_integral: true,
            ..self
        }
    }

    /// Asks for the isolated solutions of exact input, and counts only those, even if there are
    /// infinitely many others.
    ///
    /// ```
    /// use ostrowski::{Reals, System};
    ///
    /// let system: System = "x*(x - 2), x*(y - 1)".parse()?;
    /// let solutions = system.isolated().solve(&Reals)?;
    /// assert_eq!((solutions[0].point(), solutions.dimension()), (&[2.0, 1.0][..], Some(1)));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    #[must_use]
    pub fn isolated(self) -> Self {
        Self {
            is_isolated: true,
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

    /// Says that the equations are a Gröbner basis, which is checked and then gives the normal
    /// form. The variables are in the order declared or, if they are not, in alphabetical order.
    #[must_use]
    pub fn groebner(self, order: MonomialOrder) -> Self {
        Self {
            groebner: Some(order),
            ..self
        }
    }

    /// The name of the field that the text implies, such as `Q7` for an `O(7^6)` term, or `R`
    /// for an inequality.
    pub fn implied_field(&self) -> Option<String> {
        let ordered = (!self.inequalities.is_empty()).then(|| "R".to_owned());
        self.vocabulary.implied_field().or(ordered)
    }

    /// The variables, in the order of the coordinates. It depends on the field whether `t` is one.
    pub fn variables<K: Field>(&self, field: &K) -> Result<Vec<String>> {
        Ok(self.bind(field)?.variables)
    }

    pub(crate) fn is_approximate(&self) -> bool {
        self.inexact || self.vocabulary.errors.is_some() || self.vocabulary.radii.is_some()
    }

    /// How many unknowns the equations, and the chart of a projective system, can fix.
    pub(crate) fn unknowns_fixed(&self) -> usize {
        self.equations.len() + usize::from(self.space == Space::Projective)
    }

    /// Sorts the names into the constants of `field` and the variables.
    pub(crate) fn bind<K: Field>(&self, field: &K) -> Result<ExactEquations> {
        self.with_binding(self.vocabulary.bind(field, self.unknowns_fixed())?)
    }

    pub(crate) fn with_binding(&self, binding: Binding) -> Result<ExactEquations> {
        let unknowns = Unknowns::new(&self.vocabulary, &binding);
        if unknowns.names.is_empty() {
            let field = &binding.field.name;
            let error = ErrorKind::Syntax.because(format!(
                "the system has no variable over {field}; if a name that is a constant there is \
                 meant as one, list it with --variables or `System::with_variables`"
            ));
            let has_names = self.vocabulary.names.iter().any(|x| x.square.is_none());
            let error = if has_names {
                error
            } else {
                error.reworded(NO_UNKNOWN)
            };
            return Err(match self.equations.first() {
                Some(&(_, position)) => error.at(position),
                None => error,
            });
        }
        let mut list = Vec::new();
        for (expression, position) in &self.equations {
            list.push(Equation {
                polynomial: unknowns.polynomial(expression),
                position: *position,
            });
        }
        Ok(ExactEquations {
            variables: unknowns.names.clone(),
            conditions: 0,
            nonzero: self.conditions_in(&unknowns),
            binding,
            list,
        })
    }

    /// The polynomials that must not vanish.
    fn conditions_in(&self, unknowns: &Unknowns) -> Vec<Equation> {
        // Constant divisors stay in the coefficients, unless they are cleared with others.
        let is_constant_divisor = |condition: &Condition| {
            condition.origin == Origin::Divisor
                && !unknowns.occur_in(&condition.expression.numerator)
        };
        if self.conditions.iter().all(is_constant_divisor) {
            return Vec::new();
        }
        let mut list = Vec::new();
        for condition in &self.conditions {
            let is_one_term = condition.expression.numerator.single_term().is_some();
            if is_one_term && is_constant_divisor(condition) {
                continue;
            }
            let mut polynomial = unknowns.polynomial(&condition.expression);
            let is_zero = |c: &Expression| c.as_rational().is_some_and(|c| c.is_zero());
            polynomial.0.retain(|(_, c)| !is_zero(c));
            list.push(Equation {
                polynomial,
                position: condition.position,
            });
        }
        list
    }

    /// The equations as balls, or as rounded numbers.
    pub(crate) fn to_approximate<F: FinitePrecisionField>(
        &self,
        field: &F::Context,
    ) -> Result<ApproximateSystem<F>> {
        if self.is_isolated {
            return ErrorKind::Shape.refuse(
                "--isolated takes only exact input, as the least error would break up a curve",
            );
        }
        let zero_has_radius = self.inexact && field.integer(0).zero_test() == Truth::Unknown;
        if self.tolerance.is_some() {
            require_floats(field)?;
        }
        let terms = self.approximate_terms(self.bind(field)?, zero_has_radius);
        let mut written = terms.clone();
        written.impose_all()?;
        if self.space == Space::Projective {
            written.require_no_conditions("a projective system with approximate coefficients")?;
        }
        if self.groebner.is_some() {
            written.require_no_conditions("a Gröbner basis")?;
        }
        let mut digits = field_digits(field);
        if let Some((.., exponent)) = self.vocabulary.errors
            && !self.inexact
        {
            digits += 2 * exponent.abs() * field.ramification();
        }

        let mut equations = Vec::new();
        let mut exact_values = Vec::new();
        let evaluated = written.evaluate::<F>(field, digits)?;
        for (values, polynomial) in evaluated.into_iter().zip(written.polynomials()) {
            let mut balls = Vec::new();
            let mut rationals = Vec::new();
            for ((monomial, value), coefficient) in
                values.0.into_iter().zip(polynomial.coefficients())
            {
                let rational = coefficient.as_rational().filter(|_| !self.inexact);
                // Such as 5 in characteristic 5.
                let vanishes =
                    field.characteristic() > 0 && rational.is_some() && !value.is_nonzero();
                if !vanishes {
                    rationals.push((monomial.clone(), rational));
                    balls.push((monomial, value));
                }
            }
            if !balls.is_empty() {
                equations.push(Sparse(balls));
                exact_values.push(Sparse(rationals));
            }
        }
        Ok(ApproximateSystem {
            field: field.clone(),
            variables: written.variables,
            equations,
            exact_values,
            groebner: self.groebner,
            space: self.space,
            written: Some(Arc::new(terms)),
            is_rounded: self.inexact,
            tolerance: self.tolerance,
            has_real_members: false,
            is_integral: self.is_integral,
        })
    }

    /// The terms that approximate equations have.
    fn approximate_terms(
        &self,
        mut written: ExactEquations,
        zero_has_radius: bool,
    ) -> ExactEquations {
        let is_affine = self.space == Space::Affine;
        for Equation { polynomial, .. } in &mut written.list {
            // The 0 of a homogeneous `… = 0` is no term, nor is an equation 0.
            let constant_has_radius = zero_has_radius && is_affine && polynomial.0.len() > 1;
            polynomial.0.retain(|(monomial, coefficient)| {
                let has_radius = if monomial.degree() > 0 {
                    zero_has_radius
                } else {
                    constant_has_radius
                };
                let is_zero = coefficient.as_rational().is_some_and(|c| c.is_zero());
                has_radius || !is_zero
            });
        }
        written.list.retain(|f| !f.polynomial.0.is_empty());
        written
    }
}
