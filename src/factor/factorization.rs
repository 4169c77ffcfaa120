//! The factors of a polynomial whose coefficients are balls.

use std::fmt;

use num_traits::{One, Zero};

use super::base::FiniteResidues;
use super::montes::{Leaf, leaves};
use super::slices::for_each_slice;
use crate::error::{ErrorKind, Result};
use crate::field::{FinitePrecisionField, Valuation};
use crate::kernel::{EXACT, Frame};
use crate::lists::Arrange;
use crate::options::Options;
use crate::request::Stop;
use crate::scalars::Local;
use crate::scalars::printing::power;

/// A polynomial over Q_p, Q_q or F_q((t)) as its leading coefficient times monic factors.
///
/// It holds for every polynomial within the balls of the input: each has one factor within the
/// balls of each [`Factor`], with the same invariants. What the digits cannot split stays together.
/// [`System::factor`](crate::System::factor) takes exact input, and always splits it.
///
/// ```
/// use ostrowski::{Factorization, Field, Qp};
///
/// // x⁵ − 2x³ + 2x² − 4 = (x² − 2)·(x³ + 2)
/// let q2 = Qp::new(2, 20)?;
/// let factorization = Factorization::new(&[-4, 0, 2, -2, 0, 1].map(|c| q2.integer(c)))?;
/// assert!(factorization.is_complete());
/// let [square, cube] = factorization.factors() else { unreachable!() };
/// assert_eq!((square.ramification_index(), cube.ramification_index()), (2, 3));
/// assert_eq!(cube.coefficients()[0].to_string(), "2 + O(2^20)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Factorization<K: FiniteResidues> {
    pub(crate) leading: Local<K>,
    pub(crate) factors: Vec<Factor<K>>,
}

/// A monic factor: irreducible, or a cluster that the digits cannot split. It prints as a
/// polynomial in `x`, and `{:#}` passes to the coefficients.
///
/// ```
/// use ostrowski::{Factorization, Field, Qp};
///
/// // To four digits, (x² + 1)² cannot be told from its irreducible neighbours.
/// let q3 = Qp::new(3, 4)?;
/// let factorization = Factorization::new(&[1, 0, 2, 0, 1].map(|c| q3.integer(c)))?;
/// let cluster = &factorization.factors()[0];
/// assert!(!cluster.is_irreducible());
/// assert_eq!((cluster.degree(), cluster.residue_degree()), (4, 2));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Factor<K: FiniteResidues> {
    pub(crate) field: K,
    pub(crate) coefficients: Vec<Local<K>>,
    pub(crate) multiplicity: usize,
    pub(crate) ramification_index: usize,
    pub(crate) residue_degree: usize,
    /// What finds a root. `None` for the exact factor x, and for a factor that was stored.
    pub(crate) leaf: Option<Leaf>,
}

impl<K: FiniteResidues> Factorization<K> {
    /// Factors Σ `coefficients[i]`·xⁱ, with the default options.
    pub fn new(coefficients: &[Local<K>]) -> Result<Self> {
        Self::new_with(coefficients, &Options::new())
    }

    /// Factors Σ `coefficients[i]`·xⁱ, which need be neither monic nor integral. Each ball counts
    /// with its own precision, and some coefficients may be exact constants.
    ///
    /// # Errors
    /// [`ErrorKind::Precision`] if the leading coefficient cannot be told from zero, and
    /// [`ErrorKind::Field`] unless the coefficients name one field.
    pub fn new_with(coefficients: &[Local<K>], options: &Options) -> Result<Self> {
        if coefficients.iter().all(Zero::is_zero) {
            return ErrorKind::Shape.refuse("the zero polynomial has no factorization");
        }
        let field = Frame::of(coefficients)?.field;
        let balls = as_balls(&field, coefficients);
        let is_term = |c: &Local<K>| !c.is_zero();
        let order = balls.iter().position(is_term).unwrap_or(0);
        let degree = balls.iter().rposition(is_term).unwrap_or(0);
        let leading = coefficients[degree].clone();
        if balls[degree].valuation().is_none() {
            return ErrorKind::Precision.refuse(format!(
                "the leading coefficient {leading} cannot be told from zero, so the degree is not \
                 known; give more digits, or leave the term out"
            ));
        }

        let mut factors = Vec::new();
        if order > 0 {
            factors.push(Factor {
                field: field.clone(),
                coefficients: vec![Local::zero(), Local::one()],
                multiplicity: order,
                ramification_index: 1,
                residue_degree: 1,
                leaf: None,
            });
        }
        for_each_slice(&field, &balls[order..=degree], options, &mut |slice| {
            for leaf in leaves(slice, options).map_err(Stop::into_error)? {
                factors.push(Factor::of(&field, leaf));
            }
            Ok(())
        })?;
        factors.arrange_by_key(Factor::degree);
        Ok(Self { leading, factors })
    }

    /// The same, by its earlier name.
    #[deprecated(since = "0.3.0", note = "use `new_with`")]
    pub fn with_options(coefficients: &[Local<K>], options: &Options) -> Result<Self> {
        Self::new_with(coefficients, options)
    }

    /// The constant by which the product of the factors is multiplied.
    pub fn leading_coefficient(&self) -> &Local<K> {
        &self.leading
    }

    /// The factors, by rising degree.
    pub fn factors(&self) -> &[Factor<K>] {
        &self.factors
    }

    /// Whether every factor is irreducible.
    pub fn is_complete(&self) -> bool {
        self.factors.iter().all(Factor::is_irreducible)
    }
}

/// The coefficients, with each exact constant but zero as a ball that is no worse than the others.
fn as_balls<K: FiniteResidues>(field: &K, coefficients: &[Local<K>]) -> Vec<Local<K>> {
    let balls = || coefficients.iter().filter(|c| c.precision().is_some());
    let highest = balls().filter_map(Valuation::precision).max().unwrap_or(0);
    let lowest = balls()
        .filter_map(Valuation::valuation_bound)
        .min()
        .unwrap_or(0);
    let significant = highest.max(1) - lowest.min(0);
    let as_ball = |c: &Local<K>| {
        let constant = c.exact_value().filter(|value| !value.is_zero());
        match constant.and_then(|value| field.split_rational(&value, |_| 0)) {
            Some((EXACT, _)) => Local::zero(),
            Some((valuation, _)) => c.with_precision(field, valuation.max(0) + significant),
            None => c.clone(),
        }
    };
    coefficients.iter().map(as_ball).collect()
}

impl<K: FiniteResidues> Factor<K> {
    /// The factor in x, from that in y = x/π^k.
    fn of(field: &K, leaf: Leaf) -> Self {
        let centre = &leaf.centre;
        let degree = centre.coefficients.len() - 1;
        let mut coefficients = Vec::new();
        for (j, c) in centre.coefficients[..degree].iter().enumerate() {
            let weight = (degree - j) as i64;
            let digits = centre.digits.plus(leaf.scale.slope.times(weight)).ceil();
            let shift = weight * leaf.scale.exponent;
            let precision = shift + digits.clamp(0, centre.integers.digits());
            coefficients.push(Local::from_digits(
                field,
                centre.integers.unpack(c),
                shift,
                precision,
            ));
        }
        coefficients.push(Local::one());
        Self {
            field: field.clone(),
            coefficients,
            multiplicity: 1,
            ramification_index: leaf.ramification_index(),
            residue_degree: leaf.residue_degree(),
            leaf: Some(leaf),
        }
    }

    /// The coefficients, constant term first. The last is exactly 1.
    pub fn coefficients(&self) -> &[Local<K>] {
        &self.coefficients
    }

    /// The degree, which is e·f if the factor is irreducible, and else a multiple of that.
    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// Whether it is proven irreducible. If not, more digits may split it.
    pub fn is_irreducible(&self) -> bool {
        self.degree() == self.ramification_index() * self.residue_degree()
    }

    /// The e of the field of a root. For a cluster, it divides the e of every root.
    pub fn ramification_index(&self) -> usize {
        self.ramification_index
    }

    /// The f of the field of a root. For a cluster, it divides the f of every root.
    pub fn residue_degree(&self) -> usize {
        self.residue_degree
    }

    /// Its exponent in the product. Only exact input can prove one above 1.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// The g of a cluster that is known to be a power of one g of degree e·f.
    pub(crate) fn as_power(&self, options: &Options) -> Result<Self> {
        let Some(leaf) = self.leaf.as_ref().filter(|_| !self.is_irreducible()) else {
            return Ok(self.clone());
        };
        let mut radical = Self::of(&self.field, leaf.radical(options)?);
        radical.multiplicity = self.degree() / radical.degree();
        Ok(radical)
    }
}

impl<K: FiniteResidues> fmt::Display for Factor<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&power("x", self.degree() as i64))?;
        for (exponent, c) in self.coefficients[..self.degree()].iter().enumerate().rev() {
            if c.is_zero() {
                continue;
            }
            f.write_str(" + (")?;
            c.fmt(f)?;
            f.write_str(")")?;
            if exponent > 0 {
                write!(f, "*{}", power("x", exponent as i64))?;
            }
        }
        Ok(())
    }
}
