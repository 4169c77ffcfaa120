//! Q((t)), whose residue field is infinite.

use std::fmt;

use dashu_base::BitTest;

use super::local::{Ball, Local, LocalField, checked_precision};
use super::padic::{Padic, Qp};
use crate::compiled::{self, ResidueRoutines, Routines, ValuationRoutines};
use crate::error::Result;
use crate::field::{Field, Rational, ResidueField, Symbol};
use crate::kernel::{Arithmetic, Word};
use crate::poly::{Dense, Rationals, Series, is_prime, polish, taylor};

/// The Laurent series in `t` over Q, at an absolute precision. The norm of `t` is ½.
///
/// ```
/// use ostrowski::{Qt, System};
///
/// let roots = "x^2 - 1 - t".parse::<System>()?.solve(&Qt::new(3)?)?;
/// assert_eq!(roots[1].point()[0].to_string(), "1 + 1/2*t - 1/8*t^2 + O(t^3)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Qt {
    digits: i64,
}

/// An element of [`Qt`].
pub type RationalLaurent = Local<Qt>;

impl Qt {
    /// The field whose new elements are known to O(t^`precision`).
    pub fn new(precision: u32) -> Result<Self> {
        Ok(Self {
            digits: checked_precision(precision)?,
        })
    }

    /// The uniformizer.
    pub fn t(&self) -> RationalLaurent {
        Ball::new(
            *self,
            self.truncate(self.lift(&Rational::ONE), self.digits - 1),
            1,
        )
        .into()
    }
}

impl fmt::Display for Qt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Q((t))")
    }
}

impl Field for Qt {
    type Element = RationalLaurent;
    const ROUTINES: Routines<RationalLaurent> = compiled::rational_laurent::ROUTINES;
    const RATIONAL_COEFFICIENTS: bool = true;

    fn rational(&self, value: &Rational) -> Option<RationalLaurent> {
        Ball::from_rational(self, value).map(Local::from)
    }

    fn symbols(&self) -> Vec<Symbol<RationalLaurent>> {
        vec![Symbol::transcendental("t", self.t())]
    }
}

impl LocalField for Qt {
    type Integer = Series;
    type Residue = Rational;
    const PACKED: bool = false;
    const VALUATION_ROUTINES: ValuationRoutines<RationalLaurent> =
        compiled::rational_laurent::VALUATION_ROUTINES;
    const RESIDUE_ROUTINES: ResidueRoutines<RationalLaurent> =
        compiled::rational_laurent::RESIDUE_ROUTINES;

    fn digits(&self) -> i64 {
        self.digits
    }

    fn at(&self, digits: i64) -> Self {
        Self { digits }
    }

    fn same_field(&self, _: &Self) -> bool {
        true
    }

    fn describe_uniformizer(&self) -> (String, f64) {
        ("t".to_owned(), 2.0)
    }

    fn split_rational(
        &self,
        value: &Rational,
        digits: impl Fn(i64) -> i64,
    ) -> Option<(i64, Series)> {
        Some((0, self.truncate(self.lift(value), digits(0))))
    }

    fn truncate(&self, mut a: Series, digits: i64) -> Series {
        if a.numerators.len() as i64 <= digits {
            return a;
        }
        a.numerators.truncate(digits.max(0) as usize);
        Series::new(a.numerators, a.denominator)
    }

    fn split(&self, mut a: Series) -> Option<(i64, Series)> {
        let valuation = a.numerators.iter().position(|c| !c.is_zero())?;
        a.numerators.drain(..valuation);
        Some((valuation as i64, a))
    }

    fn add(&self, a: &Series, b: &Series, shift: i64, digits: i64) -> Series {
        a.plus(b, shift as usize, digits as usize)
    }

    fn neg(&self, a: &Series, _: i64) -> Series {
        Series {
            numerators: a.numerators.iter().map(|c| -c).collect(),
            denominator: a.denominator.clone(),
        }
    }

    fn mul(&self, a: &Series, b: &Series, digits: i64) -> Series {
        a.times(b, digits as usize)
    }

    fn invert_residue(&self, unit: &Series) -> Series {
        self.lift(&(Rational::ONE / unit.coefficient(0)))
    }

    fn reduce(&self, a: &Series) -> Rational {
        a.coefficient(0)
    }

    fn lift(&self, residue: &Rational) -> Series {
        Series::of(std::slice::from_ref(residue))
    }

    fn roots(&self, polynomial: &[Rational]) -> Vec<Rational> {
        rational_roots(polynomial)
    }

    fn expansion(&self, a: &Series) -> Vec<String> {
        (0..a.numerators.len())
            .map(|exponent| a.coefficient(exponent).to_string())
            .collect()
    }
}

/// The rational roots, as those roots in Q_p that are small fractions and pass an exact check.
fn rational_roots(polynomial: &[Rational]) -> Vec<Rational> {
    let polynomials = Dense(&Rationals);
    let f = polynomials.monic(polynomial.to_vec());
    if f.len() < 2 {
        return Vec::new();
    }
    let (square_free, _) = polynomials.div_rem(f.clone(), &polynomials.repeated_part(&f));
    let integers = Series::of(&square_free).numerators;
    // A root's numerator and denominator divide coefficients, and each digit has over 30 bits.
    let digits = integers.iter().map(|c| c.bit_len()).max().unwrap_or(0) as i64 / 15 + 2;
    let reduction = |prime: u64| {
        let field = Qp { prime, digits };
        let ring = Word::field(prime);
        let lifted = square_free
            .iter()
            .map(|c| field.rational(c))
            .collect::<Option<Vec<_>>>()?;
        let residues = lifted
            .iter()
            .map(|c| c.residue(&field))
            .collect::<Option<Vec<_>>>()?;
        let is_square_free = Dense(&ring).repeated_part(&residues).len() == 1;
        is_square_free.then_some((field, lifted, residues))
    };
    let Some((field, lifted, residues)) = (1 << 30..).filter(|&n| is_prime(n)).find_map(reduction)
    else {
        return Vec::new();
    };
    let refine = |root: &u64| {
        polish(
            &field,
            Padic::lift(&field, root),
            0,
            digits,
            &mut |centre, count| taylor(&lifted, centre, count),
        )
    };
    let mut roots: Vec<_> = field
        .roots(&residues)
        .iter()
        .filter_map(|root| refine(root).ball.to_rational())
        .collect();
    roots.retain(|root| Rationals.evaluate(&square_free, root).is_zero());
    roots.sort();
    roots
}
