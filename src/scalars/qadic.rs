//! Q_q, the unramified extensions of Q_p.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt;

use dashu_int::{IBig, UBig};

use super::extension::{GaloisField, in_a};
use super::local::{Ball, Local, LocalField, checked_precision};
use super::padic::Qp;
use crate::compiled::{self, ResidueRoutines, Routines, ValuationRoutines};
use crate::error::Result;
use crate::field::{Digits, Field, Packing, Rational, Symbol};
use crate::kernel::{Arithmetic, Residues, WideRing};
use crate::poly::trim_zeros;

/// From so many coordinates on, a product pays for the way to a packed ring and back.
const FEWEST_COORDINATES_TO_PACK: usize = 6;

/// Q_p\[a\]/(μ), the unramified extension with a given residue field, at an absolute precision.
///
/// ```
/// use ostrowski::{GaloisField, Qp, Qq, System};
///
/// let system: System = "x^2 - 3".parse()?;
/// assert_eq!(system.solve(&Qp::new(7, 20)?)?.len(), 0);
/// assert_eq!(system.solve(&Qq::new(GaloisField::new(7, 2)?, 20)?)?.len(), 2);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Qq {
    base: Qp,
    residues: GaloisField,
}

/// An element of [`Qq`]. A residue is its coordinates on 1, a, a², ….
pub type Qadic = Local<Qq>;

impl Qq {
    /// The extension by the μ of `residues`, whose new elements are known to O(p^`precision`).
    pub fn new(residues: GaloisField, precision: u32) -> Result<Self> {
        Ok(Self {
            base: Qp {
                prime: residues.prime(),
                digits: checked_precision(precision)?,
            },
            residues,
        })
    }

    /// The residue field.
    pub fn residue_field(&self) -> &GaloisField {
        &self.residues
    }

    /// The generator `a`, a root of μ.
    pub fn generator(&self) -> Qadic {
        let coordinates = self.fold(vec![IBig::ZERO, IBig::ONE], self.digits());
        Ball::new(self.clone(), coordinates, 0).into()
    }

    /// a·b in the packed ring modulo p^`digits`. The last few rings are remembered, with the
    /// reciprocals of p^`digits` and μ.
    fn packed_product(&self, a: &[UBig], b: &[UBig], digits: i64) -> Vec<UBig> {
        const SLOTS: usize = 32;
        thread_local!(static RINGS: RefCell<[Option<(Qq, WideRing)>; SLOTS]> = const {
            RefCell::new([const { None }; SLOTS])
        });
        let key = self.at(digits);
        RINGS.with_borrow_mut(|rings| {
            let slot = &mut rings[digits as usize % SLOTS];
            slot.take_if(|(field, _)| *field != key);
            let (_, ring) = slot
                .get_or_insert_with(|| (key, WideRing::new(&self.residues.packing(false), digits)));
            let [a, b] = [a, b].map(|x| ring.pack(&Digits::Coordinates(Cow::Borrowed(x))));
            self.import(ring.unpack(&ring.mul(&a, &b)))
        })
    }

    /// A polynomial in `a` modulo μ and p^`digits`.
    fn fold(&self, mut polynomial: Vec<IBig>, digits: i64) -> Vec<UBig> {
        let degree = self.residues.degree();
        for top in (degree..polynomial.len()).rev() {
            let weight = std::mem::take(&mut polynomial[top]);
            for (c, &m) in polynomial[top - degree..top]
                .iter_mut()
                .zip(self.residues.modulus())
            {
                *c -= &weight * m;
            }
        }
        trimmed(
            polynomial
                .into_iter()
                .map(|c| self.base.residue_of(c, digits)),
        )
    }
}

/// Coordinates have no trailing zero, so that equal elements are equal lists.
fn trimmed(coordinates: impl IntoIterator<Item = UBig>) -> Vec<UBig> {
    let mut coordinates: Vec<_> = coordinates.into_iter().collect();
    trim_zeros(&mut coordinates, UBig::is_zero);
    coordinates
}

impl fmt::Display for Qq {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Q{}", self.residues.finite().order())
    }
}

impl Field for Qq {
    type Element = Qadic;
    const ROUTINES: Routines<Qadic> = compiled::qadic::ROUTINES;

    fn rational(&self, value: &Rational) -> Option<Qadic> {
        Ball::from_rational(self, value).map(Qadic::from)
    }

    fn symbols(&self) -> Vec<Symbol<Qadic>> {
        let generator = Symbol::algebraic("a", self.generator(), self.residues.modulus());
        if self.residues.degree() > 1 {
            vec![generator]
        } else {
            Vec::new()
        }
    }

    fn prime(&self) -> Option<u64> {
        self.base.prime()
    }

    fn packing(&self) -> Option<Packing> {
        Some(self.residues.packing(false))
    }
}

impl LocalField for Qq {
    type Integer = Vec<UBig>;
    type Residue = Vec<u64>;
    const VALUATION_ROUTINES: ValuationRoutines<Qadic> = compiled::qadic::VALUATION_ROUTINES;
    const RESIDUE_ROUTINES: ResidueRoutines<Qadic> = compiled::qadic::RESIDUE_ROUTINES;

    fn digits(&self) -> i64 {
        self.base.digits
    }

    fn at(&self, digits: i64) -> Self {
        Self {
            base: self.base.at(digits),
            residues: self.residues.clone(),
        }
    }

    fn same_field(&self, other: &Self) -> bool {
        self.residues == other.residues
    }

    fn describe_uniformizer(&self) -> (String, f64) {
        self.base.describe_uniformizer()
    }

    fn split_rational(
        &self,
        value: &Rational,
        digits: impl Fn(i64) -> i64,
    ) -> Option<(i64, Vec<UBig>)> {
        self.base
            .split_rational(value, digits)
            .map(|(valuation, unit)| (valuation, trimmed([unit])))
    }

    fn truncate(&self, a: Vec<UBig>, digits: i64) -> Vec<UBig> {
        trimmed(a.into_iter().map(|c| self.base.truncate(c, digits)))
    }

    fn split(&self, a: Vec<UBig>) -> Option<(i64, Vec<UBig>)> {
        match a
            .iter()
            .filter_map(|c| self.base.split(c.clone()))
            .map(|(valuation, _)| valuation)
            .min()?
        {
            0 => Some((0, a)),
            valuation => Some((
                valuation,
                a.iter()
                    .map(|c| self.base.over_power(c, valuation))
                    .collect(),
            )),
        }
    }

    fn add(&self, a: &Vec<UBig>, b: &Vec<UBig>, shift: i64, digits: i64) -> Vec<UBig> {
        let zero = UBig::ZERO;
        trimmed((0..a.len().max(b.len())).map(|i| {
            self.base.add(
                a.get(i).unwrap_or(&zero),
                b.get(i).unwrap_or(&zero),
                shift,
                digits,
            )
        }))
    }

    fn neg(&self, a: &Vec<UBig>, digits: i64) -> Vec<UBig> {
        a.iter().map(|c| self.base.neg(c, digits)).collect()
    }

    fn mul(&self, a: &Vec<UBig>, b: &Vec<UBig>, digits: i64) -> Vec<UBig> {
        if a.len().min(b.len()) >= FEWEST_COORDINATES_TO_PACK && digits > 0 {
            return self.packed_product(a, b, digits);
        }
        let mut product = vec![IBig::ZERO; (a.len() + b.len()).saturating_sub(1)];
        for (i, x) in a.iter().enumerate() {
            for (sum, y) in product[i..].iter_mut().zip(b) {
                *sum += x * y;
            }
        }
        self.fold(product, digits)
    }

    fn invert_residue(&self, unit: &Vec<UBig>) -> Vec<UBig> {
        self.lift(&self.residues.invert(&self.reduce(unit)))
    }

    fn reduce(&self, a: &Vec<UBig>) -> Vec<u64> {
        self.residues
            .reduced(&a.iter().map(|c| self.base.reduce(c)).collect::<Vec<_>>())
    }

    fn lift(&self, residue: &Vec<u64>) -> Vec<UBig> {
        trimmed(self.residues.reduced(residue).into_iter().map(UBig::from))
    }

    fn roots(&self, polynomial: &[Vec<u64>]) -> Vec<Vec<u64>> {
        self.residues.roots(polynomial)
    }

    fn expansion(&self, a: &Vec<UBig>) -> Vec<String> {
        let digits: Vec<_> = a.iter().map(|c| self.base.base_digits(c)).collect();
        let digit = |place: usize| {
            in_a(
                &digits
                    .iter()
                    .map(|c| c.get(place).copied().unwrap_or(0))
                    .collect::<Vec<_>>(),
            )
        };
        (0..digits.iter().map(Vec::len).max().unwrap_or(0))
            .map(digit)
            .collect()
    }

    fn compact(&self, a: &Vec<UBig>, valuation: i64) -> Option<String> {
        if self.residues.degree() == 1 {
            return self.base.compact(a.first()?, valuation);
        }
        let numerator = in_a(
            &a.iter()
                .map(|c| self.base.times_power(c, valuation))
                .collect::<Vec<_>>(),
        );
        Some(if valuation < 0 {
            format!("({numerator})/{}^{}", self.base.prime, -valuation)
        } else {
            numerator
        })
    }

    fn export<'a>(&self, a: &'a Vec<UBig>) -> Option<Digits<'a>> {
        match &a[..] {
            [integer] => self.base.export(integer),
            coordinates => Some(Digits::Coordinates(Cow::Borrowed(coordinates))),
        }
    }

    fn import(&self, digits: Digits<'_>) -> Vec<UBig> {
        match digits {
            Digits::Coordinates(coordinates) => trimmed(coordinates.into_owned()),
            integer => trimmed([self.base.import(integer)]),
        }
    }
}
