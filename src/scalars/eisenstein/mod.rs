//! Totally ramified extensions of any field with a valuation.
//!
//! Here ϖ is the uniformizer of the base, and π a root of an Eisenstein polynomial of degree e. The
//! integers of the extension have the basis 1, π, …, π^(e−1), and ε = π^e/ϖ is a unit.

pub(super) mod exact;
mod integers;
mod local;
mod packing;

use std::fmt;
use std::sync::Arc;

use num_traits::Zero;

use super::local::{Ball, Local, LocalField};
use crate::error::{ErrorKind, Result};
use crate::field::{
    Field, FieldExt, FinitePrecisionField, MinimalPolynomial, Packing, Rational, ResidueField,
    Symbol, Valuation,
};
use crate::limits;
use integers::{Integers, add_to, base_digits};

/// The extension of `K` by a root `pi` of an Eisenstein polynomial, at an absolute precision.
///
/// `K` is any field with a valuation, and the ramification may be wild or inseparable. Valuations
/// and precisions count powers of `pi`. The polynomial is exact, and the residue field is that of
/// `K`.
///
/// ```
/// use ostrowski::{Eisenstein, Qp, Qt, System};
///
/// let field = Eisenstein::new(&Qp::new(7, 20)?, "pi^2 - 7", 4)?;
/// let roots = "x^2 - 14".parse::<System>()?.solve(&field)?;
/// assert_eq!(roots[0].point()[0].to_string(), "10*pi + O(pi^4)");
///
/// // Puiseux series in the cube root of t.
/// let field = Eisenstein::new(&Qt::new(20)?, "pi^3 - t", 6)?;
/// let roots = "x^3 - t - t^2".parse::<System>()?.solve(&field)?;
/// assert_eq!(roots[0].point()[0].to_string(), "(1 + 1/3*t)*pi + O(pi^6)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone)]
pub struct Eisenstein<K: Field> {
    integers: Arc<Integers<K>>,
    digits: i64,
}

/// An element of [`Eisenstein`]. It prints as a polynomial in `pi` over `K`, such as
/// `3/7 + 5*pi + O(pi^40)`.
pub type Ramified<K> = Local<Eisenstein<K>>;

/// Refuses a polynomial whose `degree` is past the limit.
pub fn check_ramification(degree: usize) -> Result<()> {
    if degree > limits::RAMIFICATION as usize {
        return ErrorKind::Limit.refuse(format!(
            "an Eisenstein polynomial of degree {degree} is past the limit of {}",
            limits::RAMIFICATION
        ));
    }
    Ok(())
}

impl<K: Field<Element: ResidueField>> Eisenstein<K> {
    /// The extension by a root of `polynomial`, which is over the symbols of `base`.
    pub(crate) fn by(base: &K, polynomial: MinimalPolynomial, digits: i64) -> Result<Self> {
        check_ramification(polynomial.degree())?;
        exact::require_eisenstein(base, &polynomial)?;
        Ok(Self {
            integers: Arc::new(Integers::new(base, Some(polynomial))),
            digits,
        })
    }

    /// `base` as an extension of itself, with its own uniformizer, symbols and notation.
    pub(crate) fn trivial(base: &K) -> Self {
        Self {
            integers: Arc::new(Integers::new(base, None)),
            digits: K::Element::field_precision(base),
        }
    }

    /// The extension by a monic polynomial with these `lower` coefficients, constant term first,
    /// each taken at the shortest member of its ball. The base is Q_p, Q_q or F_q((t)).
    pub(crate) fn from_coefficients(base: &K, lower: &[K::Element], digits: i64) -> Result<Self> {
        if lower.len() <= 1 {
            return Ok(Self::trivial(base).at(digits));
        }
        Self::by(base, exact::from_digits(base, lower)?, digits)
    }

    /// The degree e of the polynomial, which is the valuation of the base's uniformizer.
    pub fn degree(&self) -> usize {
        self.integers.degree
    }

    /// The field that was extended, with as many digits as it takes to match this one's.
    pub fn base(&self) -> K {
        let digits = base_digits(self.digits, 0, self.degree());
        self.integers.base_at(digits)
    }

    /// The same at any precision.
    #[cfg(feature = "dynamic")]
    pub(crate) fn extended(&self) -> &K {
        &self.integers.base
    }

    /// The root `pi`.
    pub fn uniformizer(&self) -> Ramified<K> {
        self.at(self.digits - 1).integer(1).shifted(self, 1)
    }

    /// The Eisenstein polynomial, as [`Eisenstein::new`] reads it. It is empty for the field of
    /// an unramified orbit, which is its own base.
    pub fn polynomial(&self) -> String {
        match &self.integers.polynomial {
            Some(polynomial) => exact::to_text(&self.base(), polynomial),
            None => String::new(),
        }
    }

    /// The coefficients of the polynomial but its leading 1, constant term first, in
    /// [`Eisenstein::base`].
    pub(crate) fn coefficients(&self) -> Vec<K::Element> {
        let digits = K::Element::field_precision(&self.base());
        self.integers.coefficients(digits)
    }

    /// An element of the base, which has e times as many digits here.
    ///
    /// ```
    /// use ostrowski::{Eisenstein, Field, Qp, Valuation};
    ///
    /// let q2 = Qp::new(2, 10)?;
    /// let field = Eisenstein::new(&q2, "pi^2 + 2*pi + 2", 20)?;
    /// let x = field.embed(&q2.integer(12));
    /// assert_eq!((x.valuation(), x.precision()), (Some(4), Some(20)));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn embed(&self, x: &K::Element) -> Ramified<K> {
        match x.exact_value() {
            Some(value) => value.into(),
            None => self.from_coordinates(std::slice::from_ref(x)),
        }
    }

    /// The sum of the `coordinates` times 1, `pi`, `pi`², …, to the digits that they determine. If
    /// all are exact it has the field's precision.
    ///
    /// ```
    /// use ostrowski::{Eisenstein, Field, Qp};
    ///
    /// let q7 = Qp::new(7, 3)?;
    /// let field = Eisenstein::new(&q7, "pi^2 - 7", 40)?;
    /// let x = field.from_coordinates(&[q7.integer(3), q7.integer(5)]);
    /// assert_eq!(x.to_string(), "3 + 5*pi + O(pi^6)");
    /// assert_eq!(field.coordinates(&x), [q7.integer(3), q7.integer(5)]);
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn from_coordinates(&self, coordinates: &[K::Element]) -> Ramified<K> {
        self.polynomial_in_pi(coordinates.to_vec())
    }

    fn polynomial_in_pi(&self, coordinates: Vec<K::Element>) -> Ramified<K> {
        let integers = &self.integers;
        let e = self.degree() as i64;
        let places = coordinates.iter().zip(0..);
        let precisions = places.filter_map(|(c, i)| Some(e * c.precision()? + i));
        let field = self.at(precisions.min().unwrap_or(self.digits));

        let mut balls = integers.cut(coordinates, field.digits).coordinates;
        let Some(least) = balls.iter().filter_map(Valuation::valuation).min() else {
            return Ball::around_zero(field).into();
        };
        // The element is ϖ^least times an integer, and ϖ is π^e/ε.
        if least != 0 {
            for c in &mut balls {
                *c = c.shifted(&integers.base, -least);
            }
        }
        let integer = integers.fold(balls, field.digits - e * least);
        Ball::new(field, integers.times_unit_power(integer, -least), e * least).into()
    }

    /// The e coordinates of `x` on 1, `pi`, `pi`², …, each to the digits that `x` determines.
    ///
    /// See [`Eisenstein::from_coordinates`].
    pub fn coordinates(&self, x: &Ramified<K>) -> Vec<K::Element> {
        let Some(ball) = x.ball() else {
            // An exact constant lies in the base.
            let mut coordinates = vec![K::Element::zero(); self.degree()];
            if !x.is_zero() {
                let ball = x.with_precision(self, self.digits);
                coordinates[0] = self.coordinates(&ball).swap_remove(0);
            }
            return coordinates;
        };
        let integers = &ball.field.integers;
        let base = &integers.base;
        let e = integers.degree;
        // π^valuation is π^places·(ε·ϖ)^quotient.
        let quotient = ball.valuation.div_euclid(e as i64);
        let places = ball.valuation.rem_euclid(e as i64);
        let digits = ball.relative() + places;
        let moved = integers.shift(&ball.unit, places, digits);
        let mut coordinates = integers.times_unit_power(moved, quotient).coordinates;
        coordinates.resize(e, K::Element::zero());
        for (i, c) in coordinates.iter_mut().enumerate() {
            let integral = c.with_precision(base, base_digits(digits, i, e));
            *c = integral.shifted(base, quotient);
        }
        coordinates
    }

    /// What text calls the root over `base`: `pi`, or `pi2`, `pi3`, … if that name is taken.
    pub(crate) fn root_name(base: &K) -> String {
        exact::root_name(base)
    }
}

impl<K: Field<Element: ResidueField>> fmt::Display for Eisenstein<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Integers { base, name, .. } = &*self.integers;
        match self.integers.polynomial {
            Some(_) => write!(f, "{base}({name})"),
            None => write!(f, "{base}"),
        }
    }
}

impl<K: Field<Element: ResidueField>> fmt::Debug for Eisenstein<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Eisenstein")
            .field("base", &self.integers.base)
            .field("polynomial", &self.polynomial())
            .field("digits", &self.digits)
            .finish()
    }
}

impl<K: Field<Element: ResidueField>> Field for Eisenstein<K> {
    type Element = Ramified<K>;
    const RATIONAL_COEFFICIENTS: bool = K::RATIONAL_COEFFICIENTS;

    fn rational(&self, value: &Rational) -> Option<Ramified<K>> {
        Ball::from_rational(self, value).map(Local::from)
    }

    fn characteristic(&self) -> u64 {
        self.integers.base.characteristic()
    }

    fn symbols(&self) -> Vec<Symbol<Ramified<K>>> {
        let mut symbols = Vec::new();
        for symbol in self.base().symbols() {
            symbols.push(Symbol {
                value: self.embed(&symbol.value).truncated(self, self.digits),
                names: symbol.names,
                minimal_polynomial: symbol.minimal_polynomial,
            });
        }
        if let Some(polynomial) = &self.integers.polynomial {
            symbols.push(Symbol {
                names: vec![self.integers.name.clone()],
                value: self.uniformizer(),
                minimal_polynomial: Some(polynomial.clone()),
            });
        }
        symbols
    }

    fn prime(&self) -> Option<u64> {
        self.integers.base.prime()
    }

    fn series(&self, terms: &mut dyn Iterator<Item = (i64, &Rational)>) -> Option<Ramified<K>> {
        if self.integers.polynomial.is_none() {
            return Some(self.embed(&self.base().series(terms)?));
        }
        let e = self.degree();
        let mut coordinates = Vec::new();
        for (exponent, coefficient) in terms {
            let place = usize::try_from(exponent).ok().filter(|&place| place < e)?;
            let base = self.integers.base_at(base_digits(self.digits, place, e));
            coordinates.resize(coordinates.len().max(place + 1), K::Element::zero());
            add_to(&mut coordinates[place], base.rational(coefficient)?);
        }
        let sum = self.polynomial_in_pi(coordinates);
        Some(sum.at(self, self.digits))
    }

    fn ramification(&self) -> i64 {
        self.integers.base.ramification() * self.degree() as i64
    }

    fn packing(&self) -> Option<Packing> {
        let mut packing = self.integers.base.packing()?;
        if self.integers.polynomial.is_some() {
            packing.ramified.push(self.integers.clone());
        }
        Some(packing)
    }
}
