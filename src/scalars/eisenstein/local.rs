//! A ramified extension as a [`LocalField`], which gives its elements their interval arithmetic.

use std::sync::Arc;

use super::integers::{Integer, base_digits};
use super::{Eisenstein, Ramified};
use crate::compiled::{ResidueRoutines, ValuationRoutines};
use crate::field::{Digits, Field, FinitePrecisionField, Rational, ResidueField, Valuation};
use crate::kernel::EXACT;
use crate::limits;
use crate::scalars::local::{Form, LocalField};
use crate::scalars::printing::{error_term, sum, term};

impl<K: Field<Element: ResidueField>> LocalField for Eisenstein<K> {
    type Integer = Integer<K::Element>;
    type Residue = <K::Element as ResidueField>::Residue;
    const PACKED: bool = K::Element::PACKED;
    const VALUATION_ROUTINES: ValuationRoutines<Ramified<K>> = ValuationRoutines::GENERIC;
    const RESIDUE_ROUTINES: ResidueRoutines<Ramified<K>> = ResidueRoutines::GENERIC;

    fn digits(&self) -> i64 {
        self.digits
    }

    fn at(&self, digits: i64) -> Self {
        Self {
            integers: self.integers.clone(),
            digits,
        }
    }

    fn same_field(&self, other: &Self) -> bool {
        let [own, other] = [&self.integers, &other.integers];
        Arc::ptr_eq(own, other)
            || own.polynomial == other.polynomial
                && own.base.integer(1).is_compatible(&other.base.integer(1))
    }

    fn describe_uniformizer(&self) -> (String, f64) {
        (self.integers.name.clone(), self.integers.inverse_norm)
    }

    fn split_rational(
        &self,
        value: &Rational,
        digits: impl Fn(i64) -> i64,
    ) -> Option<(i64, Self::Integer)> {
        let integers = &self.integers;
        let e = self.degree();
        // Most numbers are units, for which the first precision is the right one.
        let mut precision = base_digits(digits(0), 0, e).max(1);
        loop {
            let x = integers.base_at(precision).rational(value)?;
            let Some(v) = x.valuation() else {
                if self.characteristic() > 0 {
                    return Some((EXACT, Integer::default()));
                }
                precision = Some(2 * precision).filter(|_| precision < limits::VALUATION)?;
                continue;
            };
            let valuation = e as i64 * v;
            let relative = digits(valuation).max(0);
            let needed = v + base_digits(relative, 0, e);
            if precision < needed {
                precision = needed;
                continue;
            }
            // The number is ϖ^v times a unit of the base, and ϖ is π^e/ε.
            let unit = if v == 0 {
                x
            } else {
                x.shifted(&integers.base, -v)
            };
            let unit = integers.cut(vec![unit], relative);
            return Some((valuation, integers.times_unit_power(unit, -v)));
        }
    }

    fn truncate(&self, a: Self::Integer, digits: i64) -> Self::Integer {
        self.integers.cut(a.coordinates, digits.max(0))
    }

    fn split(&self, a: Self::Integer) -> Option<(i64, Self::Integer)> {
        Some(match self.integers.valuation(&a)? {
            0 => (0, a),
            v => (v, self.integers.shift(&a, -v, a.digits - v)),
        })
    }

    fn add(&self, a: &Self::Integer, b: &Self::Integer, shift: i64, digits: i64) -> Self::Integer {
        let integers = &self.integers;
        match shift {
            0 => integers.add(a, b, digits),
            _ => integers.add(a, &integers.shift(b, shift, digits), digits),
        }
    }

    fn neg(&self, a: &Self::Integer, digits: i64) -> Self::Integer {
        self.integers.neg(a, digits)
    }

    fn mul(&self, a: &Self::Integer, b: &Self::Integer, digits: i64) -> Self::Integer {
        self.integers.mul(a, b, digits)
    }

    fn invert_residue(&self, unit: &Self::Integer) -> Self::Integer {
        self.integers.invert_residue(unit)
    }

    fn reduce(&self, a: &Self::Integer) -> Self::Residue {
        let base = &self.integers.base;
        let residue = match a.coordinates.first() {
            Some(first) => first.with_precision(base, 1).residue(base),
            None => base.integer(0).residue(base),
        };
        residue.expect("the coordinates of an integer are integral")
    }

    fn lift(&self, residue: &Self::Residue) -> Self::Integer {
        let lift = K::Element::lift(&self.base(), residue);
        self.integers.cut(vec![lift], self.digits.max(1))
    }

    fn roots(&self, polynomial: &[Self::Residue]) -> Vec<Self::Residue> {
        K::Element::residue_roots(&self.integers.base, polynomial)
    }

    fn print(&self, x: &Ramified<K>, form: Form) -> Option<String> {
        let coordinates = self.coordinates(x);
        if self.integers.polynomial.is_none() {
            return Some(match form {
                Form::Series => format!("{}", coordinates[0]),
                Form::Compact => format!("{:#}", coordinates[0]),
            });
        }
        let name = &self.integers.name;
        let mut terms = Vec::new();
        for (c, exponent) in coordinates.iter().zip(0..) {
            if c.valuation().is_some() {
                terms.push(match c.centre() {
                    Some(centre) => term(&centre, name, exponent),
                    // A user's own element is printed whole, with whatever error term it has.
                    None if exponent == 0 => format!("({c:#})"),
                    None => format!("({c:#})*{}", term("1", name, exponent)),
                });
            }
        }
        terms.push(error_term(name, self.digits));
        Some(sum(terms.into_iter()))
    }

    fn guess_rational(&self, x: &Ramified<K>) -> Option<Rational> {
        if let Some(value) = x.exact_value() {
            return Some(value);
        }
        let coordinates = self.coordinates(x);
        if coordinates[1..].iter().any(|c| c.valuation().is_some()) {
            return None;
        }
        coordinates[0].guess_rational(&self.base())
    }

    fn export<'a>(&self, a: &'a Self::Integer) -> Option<Digits<'a>> {
        match self.integers.polynomial {
            Some(_) => Some(a.export()),
            None => Some(a.coordinates.first()?.unit_digits()?.1),
        }
    }

    fn import_modulo(&self, digits: Digits<'_>, count: i64) -> Self::Integer {
        self.integers.import(digits, count)
    }
}
