//! A field of your own: floats with a chosen number of bits.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use ostrowski::nalgebra::DMatrix;
use ostrowski::num_traits::{One, Zero};
use ostrowski::{
    Archimedean, Eigen, ErrorKind, Field, FinitePrecisionField, FloatField, Norm, Rational, Reals,
    System, check_laws,
};

/// The field: floats with this many bits, at most 53.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bits(pub u32);

/// An element. `zero()` and `one()` belong to no field, and adopt that of the other operand.
#[derive(Clone, Copy, Debug)]
pub struct Short {
    value: f64,
    field: Option<Bits>,
}

impl Short {
    fn rounded(value: f64, field: Option<Bits>) -> Self {
        // Veltkamp's splitting keeps the leading bits.
        let spread = value * (2f64.powi(53 - field.map_or(53, |bits| bits.0) as i32) + 1.0);
        Self {
            value: spread - (spread - value),
            field,
        }
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $sign:tt) => {
        impl $name for Short {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self::rounded(self.value $sign other.value, self.field.or(other.field))
            }
        }
    };
}
operator!(Add, add, +);
operator!(Sub, sub, -);
operator!(Mul, mul, *);
operator!(Div, div, /);
ostrowski::impl_operators!(Short);

impl Neg for Short {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            value: -self.value,
            ..self
        }
    }
}

impl Zero for Short {
    fn zero() -> Self {
        Self {
            value: 0.0,
            field: None,
        }
    }

    fn is_zero(&self) -> bool {
        self.value == 0.0
    }
}

impl One for Short {
    fn one() -> Self {
        Self {
            value: 1.0,
            field: None,
        }
    }
}

impl PartialEq for Short {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl PartialOrd for Short {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        self.value.partial_cmp(&other.value)
    }
}

impl fmt::Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl fmt::Display for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-bit floats", self.0)
    }
}

impl Field for Bits {
    type Element = Short;

    fn rational(&self, value: &Rational) -> Option<Short> {
        Reals
            .rational(value)
            .map(|value| Short::rounded(value, Some(*self)))
    }
}

impl FinitePrecisionField for Short {
    type Context = Bits;
    type Geometry = Archimedean;

    fn context(&self) -> Option<Bits> {
        self.field
    }

    fn norm(&self) -> Norm {
        Norm::new(self.value)
    }
}

impl FloatField for Short {
    fn significant_bits(field: &Bits) -> u32 {
        field.0
    }

    fn sqrt(&self) -> Self {
        Self::rounded(self.value.sqrt(), self.field)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let field = Bits(28);
    check_laws(&field, &[])?;

    let solutions = "x^2 + y^2 = 25, x*y = 12"
        .parse::<System>()?
        .solve(&field)?;
    println!("{solutions}\n");
    for (solution, [x, y]) in
        solutions
            .iter()
            .zip([[-4.0, -3.0], [-3.0, -4.0], [3.0, 4.0], [4.0, 3.0]])
    {
        assert!(
            (solution.point()[0].value - x).abs() < 1e-6
                && (solution.point()[1].value - y).abs() < 1e-6
        );
    }
    assert_eq!(solutions.len(), 4);

    let eigen = Eigen::new(
        &DMatrix::from_row_slice(3, 3, &[2, 1, 0, 1, 2, 1, 0, 1, 2]).map(|x| field.integer(x)),
    )?;
    println!("{eigen}\n");
    assert!((eigen.eigenvalues()[2].value().value - (2.0 + 2f64.sqrt())).abs() < 1e-6);

    // Too few bits give a refusal, not a wrong answer.
    let close_roots: System = "(x - 1)*(x - 1.001)".parse()?;
    let refusal = close_roots.solve(&Bits(16)).unwrap_err();
    println!("With 16 bits: {refusal}");
    assert_eq!(
        (refusal.kind(), close_roots.solve(&Bits(50))?.len()),
        (ErrorKind::Precision, 2)
    );
    Ok(())
}
