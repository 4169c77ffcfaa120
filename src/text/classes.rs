//! Roots over Q as text for people. The layout may change.

use std::fmt;

use dashu_base::{Sign, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::tables::{counted, status_cell, write_selection, write_table};
use crate::eigen::Status;
use crate::field::Rational;
use crate::lists::Listed;
use crate::poly::{common_denominator, numerator_over};
use crate::rationals::{Class, OverQ};
use crate::scalars::printing::{product, sum, term};

/// The squares of the numbers below this are taken out of a radical.
const TRIAL_DIVISORS: u32 = 1 << 12;

/// A polynomial in `name`, by decreasing degree.
pub fn polynomial_text(coefficients: &[impl ToString], name: &str) -> String {
    let terms = coefficients
        .iter()
        .map(ToString::to_string)
        .enumerate()
        .rev();
    sum(terms
        .filter(|(_, c)| c != "0")
        .map(|(k, c)| term(&c, name, k as i64)))
}

/// The number u + v·√d, and its conjugate.
struct Quadratic {
    rational: Rational,
    irrational: Rational,
    radicand: IBig,
}

impl Quadratic {
    /// The root of a `modulus` of degree 2.
    fn generator(modulus: &[IBig]) -> Option<Self> {
        let [c, b, a] = modulus else {
            return None;
        };
        let mut radicand: IBig = b * b - 4 * a * c;
        let mut outside = IBig::ONE;
        for divisor in 2..TRIAL_DIVISORS {
            while &radicand % IBig::from(divisor * divisor) == IBig::ZERO {
                radicand /= divisor * divisor;
                outside *= divisor;
            }
        }
        let size = (&radicand).unsigned_abs();
        if size.sqrt().sqr() == size {
            outside *= size.sqrt();
            radicand = radicand.signum();
        }
        Some(Self {
            rational: Rational::from_parts_signed(-b, 2 * a),
            irrational: Rational::from_parts_signed(outside, 2 * a),
            radicand,
        })
    }

    /// A polynomial at this number, such as `(3 ∓ 2*sqrt(5))/4`.
    fn text_of(&self, f: &[Rational]) -> String {
        let [constant, slope] = f else {
            return polynomial_text(f, "a");
        };
        let parts = [constant + slope * &self.rational, slope * &self.irrational];
        let denominator = common_denominator(&parts);
        let [u, v] = parts.map(|part| numerator_over(&part, &denominator));
        let sign = if v.sign() == Sign::Negative {
            '∓'
        } else {
            '±'
        };
        let root = format!("sqrt({})", self.radicand);
        let radical = product(&v.unsigned_abs().to_string(), root, |_| false);
        match (u.is_zero(), denominator == UBig::ONE) {
            (true, true) => format!("{sign}{radical}"),
            (true, false) => format!("{sign}{radical}/{denominator}"),
            (false, true) => format!("{u} {sign} {radical}"),
            (false, false) => format!("({u} {sign} {radical})/{denominator}"),
        }
    }
}

impl Class {
    fn status(&self) -> String {
        status_cell(
            Status::of(self.multiplicity, Status::Multiple),
            self.multiplicity,
        )
    }

    /// Some polynomials in its a, with radicals if it is quadratic.
    fn texts(&self, polynomials: &[Vec<Rational>]) -> Vec<String> {
        let mut generator = Quadratic::generator(&self.modulus);
        // Of the two conjugates, that which gives the first radical the sign ±.
        let first_slope = self.point.iter().find_map(|f| f.get(1));
        if let (Some(a), Some(slope)) = (&mut generator, first_slope) {
            a.irrational *= slope.signum();
        }
        let text = |f: &Vec<Rational>| match &generator {
            Some(a) => a.text_of(f),
            None => polynomial_text(f, "a"),
        };
        polynomials.iter().map(text).listed()
    }

    fn vector_texts(&self) -> impl Iterator<Item = String> {
        let vectors = self.vectors.iter();
        vectors.map(|vector| format!("[{}]", self.texts(vector).join(", ")))
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, index: usize, names: &[String]) -> fmt::Result {
        let (degree, status) = (self.degree(), self.status());
        write!(f, "\nclass {index}: {degree} conjugates, {status}")?;
        if degree > 2 {
            write!(
                f,
                "\n  a is a root of {}",
                polynomial_text(&self.modulus, "a")
            )?;
        }
        let has_denominator = self.denominator.len() > 1;
        if has_denominator {
            write!(f, "\n  d is {}", polynomial_text(&self.denominator, "a"))?;
        }
        for (name, text) in names.iter().zip(self.texts(&self.point)) {
            match has_denominator && text != "0" {
                true => write!(f, "\n  {name} = ({text})/d")?,
                false => write!(f, "\n  {name} = {text}")?,
            }
        }
        self.vector_texts()
            .try_for_each(|vector| write!(f, "\n  vector = {vector}"))
    }
}

/// The classes are numbered from 0, as in JSON.
impl fmt::Display for OverQ {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let are_eigenvalues = self.variables.is_empty();
        let (noun, names) = match are_eigenvalues {
            true => ("eigenvalue", vec!["value".to_owned()]),
            false => ("solution", self.variables.clone()),
        };
        let count = self.classes.partition_point(|class| class.degree() == 1);
        let (rational, others) = self.classes.split_at(count);
        write!(f, "{} in Q", counted(count, noun))?;
        if self.outside_field() > 0 {
            write!(f, ", and {} outside it", self.outside_field())?;
        }
        write_selection(f, self.excluded(), self.dimension())?;

        let mut header = [&names[..], &["status".to_owned()]].concat();
        header.extend(are_eigenvalues.then(|| "vectors".to_owned()));
        let row = |class: &Class| {
            let mut cells = class.texts(&class.point);
            cells.push(class.status());
            cells.extend(are_eigenvalues.then(|| class.vector_texts().listed().join(", ")));
            cells
        };
        write_table(f, header, rational.iter().map(row).listed())?;
        let mut numbered = others.iter().zip(count..);
        numbered.try_for_each(|(class, index)| class.write(f, index, &names))
    }
}
