//! Square roots of rationals. Each is a name of its own, as the field chooses its sign.

use super::lexer::{Kind, Lexer, Notation};
use super::scope::Scope;
use crate::error::{ErrorKind, Result};
use crate::field::Rational;
use crate::input::{Expression, bits};

/// The most bits of all the numbers under roots. Their relations take quadratic time.
const MOST_BITS_UNDER_ROOTS: usize = 1 << 16;

const ONLY_RATIONALS: &str = "a square root is read only of a rational number; \
                              for that of f, add an unknown s and s^2 = f, and in R also s >= 0";

/// The root of `square`, which is written at `place`.
pub fn square_root(
    scope: &mut Scope<'_>,
    mut square: Expression,
    place: &str,
) -> Result<Expression> {
    let source = scope.source;
    source.locate(place, square.merge(&mut scope.budget))?;
    let Some(square) = square.as_rational() else {
        return source.refuse(place, ONLY_RATIONALS);
    };
    if square.is_zero() {
        return Ok(Expression::number(square));
    }
    let too_long = || {
        let message =
            format!("the numbers under square roots have more than {MOST_BITS_UNDER_ROOTS} bits");
        Err(source.error(ErrorKind::Limit, place, message))
    };
    if bits(&square) > MOST_BITS_UNDER_ROOTS {
        return too_long();
    }
    let index = scope.intern(&format!("sqrt({square})"), place)?;
    let names = &mut scope.vocabulary.names;
    let name = &mut names[index as usize];
    if name.square.is_none() {
        name.square = Some(square);
        name.constant = Some((name.position, "a square root"));
        let squares = names.iter().filter_map(|name| name.square.as_ref());
        if squares.map(bits).sum::<usize>() > MOST_BITS_UNDER_ROOTS {
            return too_long();
        }
    }
    Ok(Expression::name(index))
}

/// Reads the number that follows a root sign with no bracket, as in `√2`.
pub fn root_of_number(
    scope: &mut Scope<'_>,
    lexer: &mut Lexer<'_>,
    sign: &str,
) -> Result<Expression> {
    let token = lexer.advance(scope)?;
    let Kind::Number(number) = token.kind else {
        return scope
            .source
            .expected(token.text, "a number or a bracket after the root sign");
    };
    let next = &lexer.token;
    // LaTeX takes one character, and others a whole product.
    let is_doubtful = match lexer.notation {
        Notation::Latex => token.text.len() > 1,
        _ => next.gap.is_empty() && (matches!(next.kind, Kind::Name) || next.is('(')),
    };
    if is_doubtful {
        let message = "how much of this is under the root? put that in brackets";
        return scope.source.refuse(token.text, message);
    }
    square_root(scope, Expression::number(number.value()), sign)
}

/// A power whose exponent is an integer or, for a rational base, half of one.
pub fn raise(
    scope: &mut Scope<'_>,
    base: &mut Expression,
    mut exponent: Expression,
    place: &str,
) -> Result<()> {
    exponent.merge(&mut scope.budget)?;
    if let Some(fraction) = exponent.as_rational().filter(|value| !value.is_int()) {
        let twice = fraction * Rational::from(2);
        if !twice.is_int() {
            let message = "an exponent must be an integer, or half of one; \
                           for an n-th root of f, add an unknown s and the equation s^n = f";
            return scope.source.refuse(place, message);
        }
        *base = square_root(scope, std::mem::take(base), place)?;
        exponent = Expression::number(twice);
    }
    scope.raise(base, exponent, place)?;

    // A power of a root becomes a long rational later, and is paid for now.
    for &(name, exponent) in base.numerator.single_term().iter().flat_map(|x| &x.powers) {
        if let Some(square) = &scope.vocabulary.names[name as usize].square {
            let count = exponent.unsigned_abs() as usize / 2;
            scope
                .budget
                .spend_bits(bits(square).saturating_mul(count))?;
        }
    }
    Ok(())
}
