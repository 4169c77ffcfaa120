//! Polynomials and systems as text that reads back.

use std::cmp::Reverse;
use std::fmt;

use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use crate::field::Rational;
use crate::input::{Condition, Expression, Name, Origin, Sum, System, Term, Vocabulary};
use crate::lists::Arrange;
use crate::poly::{Coefficient, Polynomial};
use crate::scalars::printing::{power, product, sum};

/// By decreasing degree, in the variables `x0`, `x1`, …. `{:#}` is passed on to the coefficients.
impl<F: Coefficient> fmt::Display for Polynomial<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut terms: Vec<_> = self.terms().collect();
        terms.arrange_by_key(|&(exponents, _)| {
            let degree: u64 = exponents.iter().copied().map(u64::from).sum();
            Reverse((degree, exponents))
        });
        let mut texts = Vec::new();
        for (exponents, c) in terms {
            let mut factors = Vec::new();
            for (index, &exponent) in exponents.iter().enumerate().filter(|(_, e)| **e > 0) {
                factors.push(power(&format!("x{index}"), exponent.into()));
            }
            let coefficient = if f.alternate() {
                format!("{c:#}")
            } else {
                c.to_string()
            };
            texts.push(product(&coefficient, factors.join("*"), has_inner_sign));
        }
        f.write_str(&sum(texts.into_iter()))
    }
}

/// The expanded equations and conditions, which [`str::parse`] reads back as the same system: in
/// msolve's format if the unknowns were listed, and otherwise in `[…]`. A last line holds the
/// calls that say more of it, such as [`inexact`](System::inexact).
///
/// ```
/// use ostrowski::System;
///
/// let system: System = "(x + y)^2 = 4, x*y = 0, x != y".parse()?;
/// assert_eq!(system.to_string(), "[x^2 + 2*x*y + y^2 - 4, x*y = 0, x - y != 0]");
/// assert!(system.inexact().to_string().ends_with("!= 0]\n.inexact()"));
/// # Ok::<(), ostrowski::Error>(())
/// ```
impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let vocabulary = &self.vocabulary;
        let writer = Writer(vocabulary);
        let mut statements = Vec::new();
        let mut notes = self.notes();
        for (expression, _) in &self.equations {
            statements.push(writer.equation(expression, std::mem::take(&mut notes)));
        }
        for condition in self.conditions.iter().filter(|g| !self.implies(g)) {
            statements.push(format!("{} != 0", writer.expression(&condition.expression)));
        }
        for inequality in &self.inequalities {
            let sign = if inequality.is_strict { ">" } else { ">=" };
            statements.push(format!(
                "{} {sign} 0",
                writer.expression(&inequality.expression)
            ));
        }

        let declared = vocabulary.names.iter().filter(|name| name.declared);
        let unknowns: Vec<_> = declared.map(|name| &name.text[..]).collect();
        let calls = self.last_line();
        if unknowns.is_empty() {
            return write!(f, "[{}]{calls}", statements.join(", "));
        }
        let characteristic = vocabulary.characteristic.map_or(0, |(prime, _)| prime);
        writeln!(f, "{}\n{characteristic}", unknowns.join(", "))?;
        write!(f, "{}{calls}", statements.join(",\n"))
    }
}

impl System {
    /// Factors of value 1 that say what the equations no longer show: the field that the text was
    /// written over, and the unknowns that cancelled.
    fn notes(&self) -> Vec<String> {
        let vocabulary = &self.vocabulary;
        let mut notes = Writer(vocabulary).notes_of_field();
        let is_listed = vocabulary.names.iter().any(|name| name.declared);
        let mut occurs = vec![is_listed; vocabulary.names.len()];
        let equations = self.equations.iter().chain(&vocabulary.moduli);
        let conditions = self.conditions.iter().map(|g| &g.expression);
        let conditions = conditions.chain(self.inequalities.iter().map(|h| &h.expression));
        for expression in equations.map(|(f, _)| f).chain(conditions) {
            for name in expression.names() {
                occurs[name as usize] = true;
            }
        }
        for (name, _) in vocabulary.names.iter().zip(occurs).filter(|(_, is)| !is) {
            notes.push(match name.constant {
                Some((_, Name::IN_ERROR_TERM)) => continue,
                _ => format!("{}^0", name.text),
            });
        }
        notes
    }

    /// Whether the equations, as they are printed, still divide by this.
    fn implies(&self, condition: &Condition) -> bool {
        let divisor = &condition.expression.numerator;
        let is_inverted = |&(name, exponent): &(u32, i32)| {
            exponent < 0 && condition.expression == Expression::name(name)
        };
        condition.origin == Origin::Divisor
            && self.equations.iter().any(|(f, _)| {
                let mut powers = f.numerator.terms.iter().flat_map(|term| &term.powers);
                f.denominator.as_deref() == Some(divisor) || powers.any(is_inverted)
            })
    }
}

#[cfg(feature = "serde")]
impl crate::input::ExactMatrix {
    /// The entries at some places, as the text of a matrix with so many `columns`.
    pub(crate) fn written(&self, places: &[(usize, usize)], columns: usize) -> String {
        let writer = Writer(&self.vocabulary);
        let mut entries = Vec::new();
        for &(i, j) in places {
            let entry = self.storage.entry(i, j).map(|(entry, _)| entry);
            entries.push(match entry.as_deref() {
                Some(crate::input::Entry::Expression(expression)) => writer.expression(expression),
                Some(crate::input::Entry::Number(number)) => number.value().to_string(),
                None => "0".to_owned(),
            });
        }
        for note in writer.notes_of_field() {
            entries[0] = format!("{note}*({})", entries[0]);
        }
        let rows: Vec<_> = entries.chunks(columns).map(|row| row.join(", ")).collect();
        format!("[[{}]]", rows.join("], ["))
    }
}

/// Writes the expressions of one text.
struct Writer<'a>(&'a Vocabulary);

impl Writer<'_> {
    /// Factors of value 1 that name the field, but for a characteristic that a header will give.
    fn notes_of_field(&self) -> Vec<String> {
        let mut notes = Vec::new();
        let is_listed = self.0.names.iter().any(|name| name.declared);
        if let Some((prime, _)) = self.0.characteristic.filter(|_| !is_listed) {
            notes.push(format!("Mod(1, {prime})"));
        }
        for (modulus, _) in &self.0.moduli {
            let note = format!("Mod(1, {})", self.expression(modulus));
            if !notes.contains(&note) {
                notes.push(note);
            }
        }
        notes
    }

    /// A constant term 0 that was written stays, as `= 0`, for in an inexact system it is a ball.
    fn equation(&self, expression: &Expression, mut notes: Vec<String>) -> String {
        let mut rest = expression.clone();
        let terms = &mut rest.numerator.terms;
        terms.retain(|term| !(term.powers.is_empty() && term.coefficient.is_zero()));
        let has_zero = terms.len() < expression.numerator.terms.len();

        let mut text = self.expression(&rest);
        if !notes.is_empty() {
            notes.push(format!("({text})"));
            text = notes.join("*");
        }
        if has_zero { text + " = 0" } else { text }
    }

    fn expression(&self, expression: &Expression) -> String {
        let numerator = self.sum(&expression.numerator);
        match &expression.denominator {
            Some(denominator) => format!("({numerator})/({})", self.sum(denominator)),
            None => numerator,
        }
    }

    /// By decreasing degree, and then the error terms.
    fn sum(&self, expression: &Sum) -> String {
        let mut terms: Vec<_> = expression.terms.iter().collect();
        terms.arrange_by_key(|term| {
            let degree: i64 = term.powers.iter().map(|&(_, e)| i64::from(e)).sum();
            let powers: Vec<_> = term.powers.iter().map(|&(name, e)| (name, -e)).collect();
            (-degree, powers)
        });
        let mut texts = Vec::new();
        for term in terms {
            let factors: Vec<_> = term.powers.iter().map(|&x| self.power(x)).collect();
            let coefficient = term.coefficient.to_string();
            texts.push(product(&coefficient, factors.join("*"), has_inner_sign));
        }
        texts.extend(expression.errors.iter().map(|term| self.error(term)));
        sum(texts.into_iter())
    }

    fn power(&self, (name, exponent): (u32, i32)) -> String {
        power(&self.0.names[name as usize].text, exponent.into())
    }

    /// O(`term`), as a multiple of an O(t^N) or an O(p^N), or else of a ball around zero.
    fn error(&self, term: &Term) -> String {
        let mut factors: Vec<_> = term.powers.iter().map(|&x| self.power(x)).collect();
        let is_base = |name: &Name| matches!(name.constant, Some((_, Name::IN_ERROR_TERM)));
        let mut names = term
            .powers
            .iter()
            .map(|&(name, _)| &self.0.names[name as usize]);
        let mut coefficient = term.coefficient.to_string();
        if self.0.radii.is_some() {
            factors.insert(
                0,
                format!("(0 +/- {})", coefficient.trim_start_matches('-')),
            );
            coefficient = "1".to_owned();
        } else if let Some(place) = names.position(is_base) {
            factors[place] = format!("O({})", factors[place]);
        } else if let Some((prime, _)) = self.0.prime
            && let Some(valuation) = valuation(&term.coefficient, prime)
        {
            factors.insert(0, format!("O({})", power(&prime.to_string(), valuation)));
            coefficient = "1".to_owned();
        } else {
            let base = self.0.names.iter().find(|name| is_base(name));
            let one = base.map_or("1".to_owned(), |base| power(&base.text, 0));
            factors.insert(0, format!("O({one})"));
        }
        product(&coefficient, factors.join("*"), has_inner_sign)
    }
}

/// `None` for zero.
fn valuation(value: &Rational, prime: u64) -> Option<i64> {
    let prime = UBig::from(prime);
    let above = value.numerator().unsigned_abs().remove(&prime)?;
    let below = value.denominator().clone().remove(&prime)?;
    Some(above as i64 - below as i64)
}

/// Whether a coefficient may be a sum. That of any field can stand here, such as `1+2i`.
fn has_inner_sign(coefficient: &str) -> bool {
    coefficient.chars().skip(1).any(|c| " +-".contains(c))
}
