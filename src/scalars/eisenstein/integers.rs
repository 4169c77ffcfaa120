//! The integers of a ramified extension modulo a power of π, computed in the balls of its base.

use std::fmt;
use std::sync::OnceLock;

use num_traits::{One, Zero};

use super::exact::{evaluate, root_name};
use crate::field::{Field, FinitePrecisionField, MinimalPolynomial, ResidueField, Valuation};
use crate::poly::trim_zeros;

/// The polynomial is kept at 1, 2, 4, … digits, which so many tables take past any limit.
const TABLES: usize = 40;

/// The digits of the coordinate on π^`place` that `digits` digits of π determine, for the degree e.
pub fn base_digits(digits: i64, place: usize, e: usize) -> i64 {
    (digits - place as i64 + e as i64 - 1).div_euclid(e as i64)
}

/// A class modulo π^`digits`. It also stands for one of its members: that whose further digits are
/// zero in each coordinate.
#[derive(Clone, Debug)]
pub struct Integer<F> {
    /// On 1, π, π², …. Each is an exact zero or can be told from zero, and the last is no zero.
    pub coordinates: Vec<F>,
    pub digits: i64,
}

impl<F> Default for Integer<F> {
    fn default() -> Self {
        Self {
            coordinates: Vec::new(),
            digits: 0,
        }
    }
}

/// Whether the two stand for the same member.
impl<F: Valuation> PartialEq for Integer<F> {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.coordinates.iter().zip(&other.coordinates);
        self.coordinates.len() == other.coordinates.len() && pairs.all(|(x, y)| same_digits(x, y))
    }
}

fn same_digits<F: Valuation>(x: &F, y: &F) -> bool {
    match (x.context(), x.precision().max(y.precision())) {
        (Some(base), Some(digits)) => {
            let [x, y] = [x, y].map(|c| c.with_precision(&base, digits));
            x.agrees_with(&y)
        }
        _ => x == y,
    }
}

/// What the arithmetic needs of the polynomial, at one precision.
struct Table<F> {
    /// The coordinates of π^e that are not zero, with their places.
    overflow: Vec<(usize, F)>,
    /// ε.
    unit: Integer<F>,
    /// Whether ε is 1, as it is for the e-th root of ϖ.
    is_pure: bool,
    /// 1/ε.
    inverse: OnceLock<Integer<F>>,
}

/// The ring of integers, which the fields of all precisions share.
pub struct Integers<K: Field> {
    pub base: K,
    /// `None` if the extension is the base itself, and π is ϖ.
    pub polynomial: Option<MinimalPolynomial>,
    /// The name of π.
    pub name: String,
    /// e.
    pub degree: usize,
    /// 1/|π|.
    pub inverse_norm: f64,
    tables: [OnceLock<Table<K::Element>>; TABLES],
}

impl<K: Field<Element: ResidueField>> Integers<K> {
    pub fn new(base: &K, polynomial: Option<MinimalPolynomial>) -> Self {
        let base = K::Element::field_with_precision(base, 1);
        let degree = polynomial.as_ref().map_or(1, MinimalPolynomial::degree);
        let inverse_norm = base.integer(1).shifted(&base, -1).norm().to_f64();
        Self {
            name: root_name(&base),
            inverse_norm: inverse_norm.min(f64::MAX).powf(1.0 / degree as f64),
            base,
            polynomial,
            degree,
            tables: [const { OnceLock::new() }; TABLES],
        }
    }

    pub fn base_at(&self, digits: i64) -> K {
        K::Element::field_with_precision(&self.base, digits)
    }

    /// The coefficients of the polynomial but its leading 1, to `digits` digits of the base.
    pub fn coefficients(&self, digits: i64) -> Vec<K::Element> {
        match &self.polynomial {
            Some(polynomial) => evaluate(&self.base, polynomial, digits)
                .expect("the coefficients were found in the base when the field was made"),
            None => vec![self.base_at(digits - 1).integer(-1).shifted(&self.base, 1)],
        }
    }

    /// A table that is good for `digits` digits of π.
    fn table(&self, digits: i64) -> &Table<K::Element> {
        let needed = base_digits(digits, 0, self.degree).max(1) as u64;
        let known = needed.next_power_of_two();
        self.tables[known.ilog2() as usize].get_or_init(|| {
            let digits = known as i64 * self.degree as i64;
            let mut overflow = Vec::new();
            let mut unit = Vec::new();
            for (place, c) in self.coefficients(known as i64 + 1).into_iter().enumerate() {
                unit.push(-c.shifted(&self.base, -1));
                if c.valuation().is_some() {
                    overflow.push((place, -c));
                }
            }
            let unit = self.cut(unit, digits);
            Table {
                overflow,
                is_pure: unit == self.cut(vec![K::Element::one()], digits),
                unit,
                inverse: OnceLock::new(),
            }
        })
    }

    /// ε, to at least `digits` digits.
    pub fn unit(&self, digits: i64) -> &Integer<K::Element> {
        &self.table(digits).unit
    }

    /// 1/ε, to at least `digits` digits.
    pub fn inverse_unit(&self, digits: i64) -> &Integer<K::Element> {
        let table = self.table(digits);
        table.inverse.get_or_init(|| {
            let mut inverse = self.invert_residue(&table.unit);
            while inverse.digits < table.unit.digits {
                // Newton's step x·(2 − ε·x). A packed ring would itself need 1/ε.
                let digits = table.unit.digits.min(2 * inverse.digits);
                let two = self.cut(vec![K::Element::one() + K::Element::one()], digits);
                let product = self.neg(&self.mul_by_terms(&table.unit, &inverse, digits), digits);
                inverse = self.mul_by_terms(&inverse, &self.add(&two, &product, digits), digits);
            }
            inverse
        })
    }

    /// The class of these `coordinates` modulo π^`digits`.
    pub fn cut(&self, mut coordinates: Vec<K::Element>, digits: i64) -> Integer<K::Element> {
        for (place, c) in coordinates.iter_mut().enumerate() {
            let wanted = base_digits(digits, place, self.degree);
            if !c.is_zero() && c.precision() != Some(wanted) {
                *c = c.with_precision(&self.base, wanted);
            }
            if c.valuation().is_none() {
                *c = K::Element::zero();
            }
        }
        trim_zeros(&mut coordinates, K::Element::is_zero);
        Integer {
            coordinates,
            digits,
        }
    }

    /// The coordinates of the member that `a` stands for, as balls that give `digits` digits.
    fn balls(&self, a: &Integer<K::Element>, digits: i64) -> Vec<K::Element> {
        let kept = a.coordinates.iter().take(digits.max(0) as usize);
        let mut balls = Vec::with_capacity(self.degree);
        for (place, c) in kept.enumerate() {
            let wanted = base_digits(digits, place, self.degree);
            balls.push(if c.is_zero() {
                K::Element::zero()
            } else {
                c.with_precision(&self.base, wanted)
            });
        }
        balls
    }

    /// The class of a polynomial in π of any degree, whose coefficients give `digits` digits.
    pub fn fold(&self, mut polynomial: Vec<K::Element>, digits: i64) -> Integer<K::Element> {
        polynomial.truncate(digits.max(0) as usize);
        while polynomial.len() > self.degree
            && let Some(weight) = polynomial.pop()
        {
            if weight.valuation().is_none() {
                continue;
            }
            let start = polynomial.len() - self.degree;
            for (place, c) in &self.table(digits).overflow {
                add_to(&mut polynomial[start + place], weight.clone() * c.clone());
            }
        }
        self.cut(polynomial, digits)
    }

    pub fn add(
        &self,
        a: &Integer<K::Element>,
        b: &Integer<K::Element>,
        digits: i64,
    ) -> Integer<K::Element> {
        let mut sum = self.balls(a, digits);
        sum.resize(sum.len().max(b.coordinates.len()), K::Element::zero());
        for (x, y) in sum.iter_mut().zip(self.balls(b, digits)) {
            add_to(x, y);
        }
        self.cut(sum, digits)
    }

    pub fn neg(&self, a: &Integer<K::Element>, digits: i64) -> Integer<K::Element> {
        let negated = self.balls(a, digits).into_iter().map(|c| -c);
        self.cut(negated.collect(), digits)
    }

    pub fn mul(
        &self,
        a: &Integer<K::Element>,
        b: &Integer<K::Element>,
        digits: i64,
    ) -> Integer<K::Element> {
        let packed = self.packed_product(a, b, digits);
        packed.unwrap_or_else(|| self.mul_by_terms(a, b, digits))
    }

    fn mul_by_terms(
        &self,
        a: &Integer<K::Element>,
        b: &Integer<K::Element>,
        digits: i64,
    ) -> Integer<K::Element> {
        let left = self.balls(a, digits);
        let right = self.balls(b, digits);
        let length = (left.len() + right.len()).saturating_sub(1);
        let mut product = vec![K::Element::zero(); length.min(digits.max(0) as usize)];
        for (i, x) in left.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            for (sum, y) in product.iter_mut().skip(i).zip(&right) {
                if !y.is_zero() {
                    add_to(sum, x.clone() * y.clone());
                }
            }
        }
        self.fold(product, digits)
    }

    /// The inverse of a unit, modulo π.
    pub fn invert_residue(&self, unit: &Integer<K::Element>) -> Integer<K::Element> {
        let residue = unit.coordinates[0].with_precision(&self.base, 1);
        self.cut(vec![K::Element::one() / residue], 1)
    }

    /// The valuation, or `None` for zero. The terms have different valuations, so none cancels.
    pub fn valuation(&self, a: &Integer<K::Element>) -> Option<i64> {
        let places = a.coordinates.iter().zip(0..);
        let terms = places.filter_map(|(c, i)| Some(self.degree as i64 * c.valuation()? + i));
        terms.min()
    }

    /// a·π^`exponent` modulo π^`digits`. A negative exponent must divide exactly.
    pub fn shift(
        &self,
        a: &Integer<K::Element>,
        exponent: i64,
        digits: i64,
    ) -> Integer<K::Element> {
        // π^exponent is π^places·(ε·ϖ)^quotient.
        let e = self.degree as i64;
        let quotient = exponent.div_euclid(e);
        let mut moved = vec![K::Element::zero(); exponent.rem_euclid(e) as usize];
        moved.extend(self.balls(a, digits - exponent));
        let mut product = self.fold(moved, digits - e * quotient);
        if quotient == 0 {
            return product;
        }
        for c in product.coordinates.iter_mut().filter(|c| !c.is_zero()) {
            *c = c.shifted(&self.base, quotient);
        }
        product.digits = digits;
        self.times_unit_power(product, quotient)
    }

    /// a·ε^`exponent`, to the digits of `a`.
    pub fn times_unit_power(
        &self,
        mut a: Integer<K::Element>,
        exponent: i64,
    ) -> Integer<K::Element> {
        let digits = a.digits;
        if exponent == 0 || a.coordinates.is_empty() || self.table(digits).is_pure {
            return a;
        }
        let mut power = match exponent {
            1.. => self.unit(digits).clone(),
            _ => self.inverse_unit(digits).clone(),
        };
        let count = exponent.unsigned_abs();
        for bit in 0..=count.ilog2() {
            if bit > 0 {
                power = self.mul(&power, &power, digits);
            }
            if count >> bit & 1 == 1 {
                a = self.mul(&a, &power, digits);
            }
        }
        a
    }
}

pub fn add_to<F: FinitePrecisionField>(sum: &mut F, term: F) {
    if sum.is_zero() {
        *sum = term;
    } else if !term.is_zero() {
        *sum = std::mem::replace(sum, F::zero()) + term;
    }
}

impl<K: Field> fmt::Debug for Integers<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} over {}", self.polynomial, self.base)
    }
}
