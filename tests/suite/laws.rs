//! The suite of laws catches broken fields.

use std::cell::Cell;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{One, Zero};
use ostrowski::*;

use crate::cases::qp;

/// What is wrong with this copy of Q_7.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    None,
    SumsGainDigits,
    ProductsAreSkewed,
    ShiftsLoseDigits,
    RootsAreMissed,
    NormsAreInverted,
    ConstantsDoNotDivide,
    ConstantsDivideAsIntegers,
    PrecisionIsFixed,
}

thread_local! {
    /// A constant has no field to tell it its fault.
    static FAULT_OF_CONSTANTS: Cell<Fault> = const { Cell::new(Fault::None) };
}

#[derive(Clone, Debug)]
struct Faulty(Qp, Fault);

#[derive(Clone, Debug, PartialEq)]
struct Number(Padic, Fault);

impl Number {
    fn with(&self, other: &Self, value: Padic) -> Self {
        Self(
            value,
            if self.1 == Fault::None {
                other.1
            } else {
                self.1
            },
        )
    }
}

impl fmt::Display for Faulty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Add for Number {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let mut sum = self.with(&other, &self.0 + &other.0);
        if let (Fault::SumsGainDigits, Some(field), Some(a), Some(b)) = (
            sum.1,
            sum.0.context(),
            self.0.precision(),
            other.0.precision(),
        ) {
            sum.0 =
                self.0.with_precision(&field, a.max(b)) + other.0.with_precision(&field, a.max(b));
        }
        sum
    }
}

impl Mul for Number {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let skewed = self.1 == Fault::ProductsAreSkewed
            && self.0.valuation() == Some(-2)
            && other.0.valuation() == Some(1);
        self.with(
            &other,
            if skewed {
                -(&self.0 * &other.0)
            } else {
                &self.0 * &other.0
            },
        )
    }
}

impl Sub for Number {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.with(&other, &self.0 - &other.0)
    }
}

impl Div for Number {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let quotient = &self.0 / &other.0;
        match (FAULT_OF_CONSTANTS.get(), quotient.exact_value()) {
            (Fault::ConstantsDoNotDivide, Some(_)) => panic!("no field to divide in"),
            (Fault::ConstantsDivideAsIntegers, Some(value)) => {
                self.with(&other, Rational::from(value.trunc()).into())
            }
            _ => self.with(&other, quotient),
        }
    }
}

impl Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0, self.1)
    }
}

impl Zero for Number {
    fn zero() -> Self {
        Self(Padic::zero(), Fault::None)
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
}

impl One for Number {
    fn one() -> Self {
        Self(Padic::one(), Fault::None)
    }
}

impl Field for Faulty {
    type Element = Number;

    fn rational(&self, value: &Rational) -> Option<Number> {
        self.0.rational(value).map(|x| Number(x, self.1))
    }
}

impl FinitePrecisionField for Number {
    type Context = Faulty;
    type Geometry = Ultrametric;

    fn context(&self) -> Option<Faulty> {
        self.0.context().map(|field| Faulty(field, self.1))
    }

    fn norm(&self) -> Norm {
        if self.1 == Fault::NormsAreInverted && self.0.valuation().is_some() {
            Norm::ONE / self.0.norm()
        } else {
            self.0.norm()
        }
    }
}

impl Valuation for Number {
    fn valuation(&self) -> Option<i64> {
        self.0.valuation()
    }

    fn precision(&self) -> Option<i64> {
        self.0.precision()
    }

    fn shifted(&self, field: &Faulty, exponent: i64) -> Self {
        let moved = self.0.shifted(&field.0, exponent);
        Self(
            if field.1 == Fault::ShiftsLoseDigits {
                moved.truncated(&field.0, 20)
            } else {
                moved
            },
            field.1,
        )
    }

    fn with_precision(&self, field: &Faulty, digits: i64) -> Self {
        Self(self.0.with_precision(&field.0, digits), field.1)
    }

    fn field_precision(field: &Faulty) -> i64 {
        Padic::field_precision(&field.0)
    }

    fn field_with_precision(field: &Faulty, digits: i64) -> Faulty {
        if field.1 == Fault::PrecisionIsFixed {
            return field.clone();
        }
        Faulty(Padic::field_with_precision(&field.0, digits), field.1)
    }
}

impl ResidueField for Number {
    type Residue = u64;

    fn residue(&self, field: &Faulty) -> Option<u64> {
        self.0.residue(&field.0)
    }

    fn lift(field: &Faulty, residue: &u64) -> Self {
        Self(Padic::lift(&field.0, residue), field.1)
    }

    fn residue_roots(field: &Faulty, polynomial: &[u64]) -> Vec<u64> {
        Padic::residue_roots(&field.0, polynomial)
            .into_iter()
            .filter(|&root| field.1 != Fault::RootsAreMissed || root != 3)
            .collect()
    }
}

#[test]
fn each_fault_breaks_its_law() {
    for (fault, law) in [
        (Fault::SumsGainDigits, "a·(b + c)"),
        (Fault::ProductsAreSkewed, "a·"),
        (Fault::ShiftsLoseDigits, "shifted(a, k)"),
        (Fault::PrecisionIsFixed, "a field makes its elements"),
        (Fault::RootsAreMissed, "the residue roots"),
        (Fault::NormsAreInverted, "|a + b|"),
        (Fault::ConstantsDoNotDivide, "(m/n)·integer(n)"),
        (Fault::ConstantsDivideAsIntegers, "(m/n)·integer(n)"),
    ] {
        FAULT_OF_CONSTANTS.set(fault);
        let broken = check_laws(&Faulty(qp(7, 20), fault), &[]).unwrap_err();
        FAULT_OF_CONSTANTS.set(Fault::None);
        assert!(
            broken.law().contains(law) && !broken.elements().is_empty(),
            "{fault:?}: {broken}"
        );
    }
}

/// With no fault this is Q_7 on the default arithmetic, which the tuned one must match digit for
/// digit.
#[test]
fn a_field_that_cannot_be_made_longer_gets_an_error() {
    let floating = Faulty(qp(7, 20), Fault::PrecisionIsFixed);
    let a: ExactMatrix = "[1/7^3, 1; 1, 1]".parse().unwrap();
    let error = a.determinant(&floating, &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Field, "{error}");
}

#[test]
fn a_field_from_outside_gets_the_same_answers() {
    let plain = Faulty(qp(7, 20), Fault::None);
    let tuned = qp(7, 20);
    assert_eq!(check_laws(&plain, &[]), Ok(()));
    let system: System = "x^3 - y^2 + 7*x - 1, (x - 1)*y^2 - 49".parse().unwrap();
    let ours = system.solve(&tuned).unwrap();
    let theirs = system.solve(&plain).unwrap();
    assert!(
        !ours.is_empty()
            && ours
                .iter()
                .flat_map(Solution::point)
                .eq(theirs.iter().flat_map(Solution::point).map(|x| &x.0))
    );
    let a: ExactMatrix = "[1 7 2; 0 8 3; 49 0 4]".parse().unwrap();
    assert_eq!(
        a.inverse(&plain, &Options::new()).unwrap().map(|x| x.0),
        a.inverse(&tuned, &Options::new()).unwrap()
    );
}

#[test]
fn a_field_from_outside_has_ramified_extensions() {
    let field = Eisenstein::new(&Faulty(qp(7, 1), Fault::None), "pi^3 + 7*pi + 14", 20).unwrap();
    assert_eq!(check_laws(&field, &[]), Ok(()));
    let pi = field.uniformizer();
    let cube = &pi * &pi * pi.clone();
    assert!(cube.agrees_with(&(field.integer(-14) - field.integer(7) * pi)));
    assert!(
        cube.to_string().ends_with("O(7^7))*pi + O(pi^22)"),
        "{cube}"
    );
}
