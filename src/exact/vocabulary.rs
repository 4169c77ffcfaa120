//! The names in a text, and what it says of its field.

use super::evaluate::Evaluator;
use super::expression::Expression;
use super::ladder::wanted;
use crate::error::{ErrorKind, Position, Result};
use crate::field::{Field, FieldExt};

/// The names that the built-in fields may take for their constants.
pub const CONSTANTS: [&str; 4] = ["t", "a", "i", "I"];

/// The digits to which a modulus is checked at least. A small polynomial that vanishes to so many is the field's own.
const MODULUS_DIGITS: i64 = 64;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    /// Where it first occurs.
    pub position: Position,
    /// A variable, whatever the field.
    pub declared: bool,
    /// Where it was first used as only a constant can be, and how.
    pub constant: Option<(Position, &'static str)>,
}

#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    pub names: Vec<Name>,
    /// Whether the variables are listed, so that any other name must be a constant.
    pub closed: bool,
    /// Whether they are listed in an order.
    pub ordered: bool,
    /// From a header or a `Mod`.
    pub characteristic: Option<(u64, Position)>,
    /// The polynomials of the `Mod`s.
    pub moduli: Vec<(Expression, Position)>,
    /// The p of an O(p^N).
    pub prime: Option<(u64, Position)>,
    /// The first O(…), whether it is in powers of a name, and the largest exponent of any.
    pub errors: Option<(Position, bool, i64)>,
}

impl Vocabulary {
    /// The name of the field that the text implies.
    pub fn implied_field(&self) -> Option<String> {
        match (self.characteristic, self.prime, self.errors) {
            (Some((prime, _)), ..) => Some(format!("F{prime}((t))")),
            (_, Some((prime, _)), _) => Some(format!("Q{prime}")),
            (.., Some((_, true, _))) => Some("Q((t))".to_owned()),
            _ => None,
        }
    }

    /// For each name, which of the field's symbols it is, or `None` for a variable.
    pub fn bind<K: Field>(&self, field: &K) -> Result<Vec<Option<usize>>> {
        let foreign = |what: String, position| {
            ErrorKind::Field
                .because(format!("{what}, but the field is {field}"))
                .at(position)
        };
        match (self.characteristic, self.prime, self.errors) {
            (Some((prime, at)), ..) if prime != field.characteristic() => {
                return Err(foreign(format!("the input has characteristic {prime}"), at));
            }
            (_, Some((prime, at)), _) if Some(prime) != field.prime() => {
                return Err(foreign(format!("the input is {prime}-adic"), at));
            }
            (.., Some((at, ..))) if !K::Element::ULTRAMETRIC => {
                return Err(foreign("an O(…) term needs a valuation".to_owned(), at));
            }
            _ => {}
        }
        let symbols = field.symbols();
        let bind = |name: &Name| match (
            symbols
                .iter()
                .position(|symbol| !name.declared && symbol.names.contains(&name.text)),
            name.constant,
        ) {
            (None, Some((at, "O(…)"))) => Err(foreign(
                format!("the input is a series in {}", name.text),
                at,
            )),
            (None, Some((at, how))) => Err(ErrorKind::Syntax
                .because(format!(
                    "`{}` is no constant of {field}, so it cannot be in {how}",
                    name.text
                ))
                .at(at)),
            (None, None) if self.closed && !name.declared => Err(ErrorKind::Syntax
                .because(format!(
                    "`{}` is not a number, a declared variable or a constant of {field}",
                    name.text
                ))
                .at(name.position)),
            (symbol, _) => Ok(symbol),
        };
        let binding = self.names.iter().map(bind).collect::<Result<Vec<_>>>()?;
        if !self.moduli.is_empty() {
            let evaluator = Evaluator::<K::Element>::new(
                field,
                &binding,
                wanted::<K::Element>(field).max(MODULUS_DIGITS),
            );
            for (modulus, at) in &self.moduli {
                let is_generator = |name: u32| {
                    binding[name as usize]
                        .is_some_and(|symbol| symbols[symbol].minimal_polynomial.is_some())
                };
                if !modulus.names().all(is_generator)
                    || evaluator
                        .value(modulus)
                        .map_err(|error| error.at(*at))?
                        .is_nonzero()
                {
                    let message = format!(
                        "{field} has no generator that is a root of this modulus; give the field the same one"
                    );
                    return Err(ErrorKind::Field.because(message).at(*at));
                }
            }
        }
        Ok(binding)
    }
}
