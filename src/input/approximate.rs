//! Systems whose coefficients are approximate: the paper's model, in which no more digits can be
//! had.

use crate::error::{ErrorKind, Result};
use crate::field::{FinitePrecisionField, Rational};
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
        Ok(Self {
            field: Frame::of(&coefficients)?.field,
            variables: (0..variables).map(|i| format!("x{i}")).collect(),
            exact_values: equations.iter().map(|f| f.map(F::exact_value)).collect(),
            equations,
            groebner: None,
            space: Space::Affine,
        })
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
