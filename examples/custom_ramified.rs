//! A field of your own: Q_p(√p), where solutions appear that Q_p lacks.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use ostrowski::nalgebra::DMatrix;
use ostrowski::num_traits::{One, Zero};
use ostrowski::{
    Eigen, Field, FinitePrecisionField, Norm, Padic, Qp, Rational, ResidueField, Symbol, System,
    Ultrametric, Valuation, check_laws,
};

/// The field, with its precision in powers of π = √p.
#[derive(Clone, Copy, Debug)]
pub struct Ramified {
    /// Q_p.
    pub base: Qp,
    /// The N of O(π^N).
    pub digits: i64,
}

/// a + b·π. The intervals of Q_p keep account of its precision.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair(Padic, Padic);

/// The lesser of what `measure` says of a and of b·π, in powers of π.
fn least(x: &Pair, measure: fn(&Padic) -> Option<i64>) -> Option<i64> {
    measure(&x.0)
        .map(|k| 2 * k)
        .into_iter()
        .chain(measure(&x.1).map(|k| 2 * k + 1))
        .min()
}

impl Add for Pair {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Neg for Pair {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Sub for Pair {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Pair {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let square = &self.1 * &other.1;
        let times_p = square
            .context()
            .map_or_else(Padic::zero, |base| square.shifted(&base, 1));
        Self(
            &self.0 * &other.0 + times_p,
            self.0 * other.1 + self.1 * other.0,
        )
    }
}

impl Div for Pair {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let conjugate = Self(other.0.clone(), -other.1.clone());
        let Self(a, b) = self * conjugate.clone();
        let Self(norm, _) = other * conjugate;
        Self(&a / &norm, &b / &norm)
    }
}

ostrowski::impl_operators!(Pair);

impl Zero for Pair {
    fn zero() -> Self {
        Self(Padic::zero(), Padic::zero())
    }
    fn is_zero(&self) -> bool {
        self.0.is_zero() && self.1.is_zero()
    }
}

impl One for Pair {
    fn one() -> Self {
        Self(Padic::one(), Padic::zero())
    }
}

impl fmt::Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({:#}) + ({:#})*pi", self.0, self.1)
    }
}

impl fmt::Display for Ramified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}(pi)", self.base)
    }
}

impl Field for Ramified {
    type Element = Pair;

    fn rational(&self, value: &Rational) -> Option<Pair> {
        Some(Pair(value.clone().into(), Padic::zero()).with_precision(self, self.digits))
    }

    fn symbols(&self) -> Vec<Symbol<Pair>> {
        let prime = self.base.prime().unwrap_or_default() as i64;
        vec![Symbol::algebraic(
            "pi",
            self.integer(1).shifted(self, 1),
            &[-prime, 0, 1],
        )]
    }
}

impl FinitePrecisionField for Pair {
    type Context = Ramified;
    type Geometry = Ultrametric;

    fn context(&self) -> Option<Ramified> {
        Some(Ramified {
            base: self.0.context()?,
            digits: self.precision()?,
        })
    }

    fn norm(&self) -> Norm {
        let prime = self.0.context().and_then(|base| base.prime()).unwrap_or(1);
        self.valuation().map_or(Norm::ZERO, |valuation| {
            Norm::new(prime as f64).sqrt().powi(-valuation)
        })
    }
}

impl Valuation for Pair {
    fn valuation(&self) -> Option<i64> {
        least(self, Padic::valuation)
            .filter(|&valuation| self.precision().is_none_or(|digits| valuation < digits))
    }

    fn precision(&self) -> Option<i64> {
        least(self, Padic::precision)
    }

    fn shifted(&self, field: &Ramified, exponent: i64) -> Self {
        let [a, b] = [&self.0, &self.1].map(|x| x.shifted(&field.base, exponent.div_euclid(2)));
        if exponent % 2 == 0 {
            Self(a, b)
        } else {
            Self(b.shifted(&field.base, 1), a)
        }
    }

    fn with_precision(&self, field: &Ramified, digits: i64) -> Self {
        Self(
            self.0
                .with_precision(&field.base, (digits + 1).div_euclid(2)),
            self.1.with_precision(&field.base, digits.div_euclid(2)),
        )
    }

    fn field_precision(field: &Ramified) -> i64 {
        field.digits
    }

    fn field_with_precision(field: &Ramified, digits: i64) -> Ramified {
        Ramified {
            base: Padic::field_with_precision(&field.base, digits / 2 + 1),
            digits,
        }
    }
}

/// The residue field is that of Q_p.
impl ResidueField for Pair {
    type Residue = u64;

    fn residue(&self, field: &Ramified) -> Option<u64> {
        self.0
            .residue(&field.base)
            .filter(|_| self.1.valuation_bound().is_none_or(|bound| bound >= 0))
    }

    fn lift(field: &Ramified, residue: &u64) -> Self {
        field.integer(*residue as i64)
    }

    fn residue_roots(field: &Ramified, polynomial: &[u64]) -> Vec<u64> {
        Padic::residue_roots(&field.base, polynomial)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let base = Qp::new(7, 6)?;
    let field = Ramified { base, digits: 12 };
    check_laws(&field, &[])?;

    // x = ±√14 = ±√2·π.
    let system: System = "x^2 = 14, x*y = 1 + x".parse()?;
    let solutions = system.solve(&field)?;
    println!("{}\n{solutions}\n", system.solve(&base)?);
    assert_eq!((system.solve(&base)?.len(), solutions.len()), (0, 2));
    for solution in &solutions {
        let x = solution.point()[0].clone();
        assert!(
            solution.is_certified()
                && x.valuation() == Some(1)
                && (x.clone() * x).agrees_with(&field.integer(14))
        );
    }

    let eigen =
        Eigen::new(&DMatrix::from_row_slice(2, 2, &[1, 7, 1, 1]).map(|x| field.integer(x)))?;
    println!("{eigen}");
    let one_plus_pi = ostrowski::parse_element(&field, "1 + pi")?;
    assert!(
        eigen.eigenvalues().len() == 2
            && eigen
                .eigenvalues()
                .iter()
                .any(|value| value.value().agrees_with(&one_plus_pi))
    );
    Ok(())
}
