//! The names in a text, and what it says of its field.

use std::collections::HashSet;
use std::sync::Arc;

use super::binding::{Binding, Meaning, Radicand};
use super::constants::SquareRoots;
use super::expression::Expression;
use super::polmod::is_minimal_polynomial;
use super::summary::FieldSummary;
use crate::error::{Error, ErrorKind, Position, Result};
use crate::field::{Field, Rational};
use crate::limits;

/// The names that the built-in fields may take for their constants.
pub const CONSTANTS: [&str; 4] = ["t", "a", "i", "I"];

/// The names that R and C may take for 3.14…
pub const NAMES_OF_PI: [&str; 3] = ["pi", "Pi", "π"];

/// The refusal of a system that has only numbers.
pub const NO_UNKNOWN: &str = "there is no unknown here: a system is written as polynomials, such as \
                              `2*x^2 - 4`, and not as their coefficients or a matrix";

/// A name in a text.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    /// Where it first occurs.
    pub position: Position,
    /// A variable, whatever the field.
    pub declared: bool,
    /// Where it was first used as only a constant can be, and how.
    pub constant: Option<(Position, &'static str)>,
    /// The q, which is not zero, of a name whose text is `sqrt(q)`.
    pub square: Option<Rational>,
    /// Why it is an unknown only if it is declared.
    pub doubt: Option<&'static str>,
}

impl Name {
    /// How [`Name::constant`] describes the `t` of `O(t^5)`.
    pub const IN_ERROR_TERM: &'static str = "O(…)";

    pub fn new(text: &str, position: Position) -> Self {
        Self {
            text: text.to_owned(),
            position,
            declared: false,
            constant: None,
            square: None,
            doubt: None,
        }
    }
}

/// All that a text says besides its expressions, which refer to a name by its index here.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    pub names: Vec<Name>,
    /// The names that were passed over as the labels of rows or columns.
    pub labels: Vec<Name>,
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
    /// The first `+/-`. The errors of an expression are then radii.
    pub radii: Option<Position>,
    /// What the text may have meant, if it has infinitely many solutions.
    pub advice: Option<String>,
}

fn mismatch(field: &FieldSummary, claim: &str, position: Position) -> Error {
    let message = format!("{claim}, but the field is {}", field.name);
    ErrorKind::Field.because(message).at(position)
}

impl Vocabulary {
    /// The name of the field that the text implies.
    pub fn implied_field(&self) -> Option<String> {
        if let Some((prime, _)) = self.characteristic {
            return Some(format!("F{prime}((t))"));
        }
        if let Some((prime, _)) = self.prime {
            return Some(format!("Q{prime}"));
        }
        let (_, is_series, _) = self.errors?;
        is_series.then(|| "Q((t))".to_owned())
    }

    /// Makes `variables` the first names, and the only variables. Returns each old name's index.
    pub fn declare_only(&mut self, variables: &[String]) -> Result<Vec<u32>> {
        if variables.len() > limits::VARIABLES {
            let message = format!("there are more than {} variables", limits::VARIABLES);
            return ErrorKind::Limit.refuse(message);
        }
        let mut names: Vec<Name> = Vec::new();
        for text in variables {
            if text.is_empty() {
                return ErrorKind::Syntax.refuse("the list of variables has an empty name");
            }
            if names.iter().any(|name| name.text == *text) {
                return ErrorKind::Syntax.refuse(format!("the variable `{text}` is listed twice"));
            }
            let mut name = Name::new(text, Position { line: 1, column: 1 });
            name.declared = true;
            names.push(name);
        }

        let mut new_indices = Vec::new();
        for mut name in std::mem::take(&mut self.names) {
            let Some(index) = variables.iter().position(|text| *text == name.text) else {
                name.declared = false;
                new_indices.push(names.len() as u32);
                names.push(name);
                continue;
            };
            if let Some((position, usage)) = name.constant {
                let message = format!("the variable `{}` cannot be in {usage}", name.text);
                return Err(ErrorKind::Syntax.because(message).at(position));
            }
            names[index].position = name.position;
            new_indices.push(index as u32);
        }

        for (modulus, _) in &mut self.moduli {
            modulus.rename(&new_indices);
        }
        self.names = names;
        self.closed = true;
        self.ordered = true;
        Ok(new_indices)
    }

    /// What each name means in `field`, in a text whose equations can fix so many `unknowns`.
    pub fn bind<K: Field>(&self, field: &K, unknowns: usize) -> Result<Binding> {
        self.bind_to(&Arc::new(FieldSummary::of(field)), field, unknowns)
    }

    fn radicands(&self) -> Vec<Radicand<'_>> {
        let mut radicands = Vec::new();
        for (index, name) in self.names.iter().enumerate() {
            radicands.extend(name.square.as_ref().map(|square| Radicand {
                name: index,
                square,
                position: name.position,
            }));
        }
        radicands
    }

    pub(super) fn bind_to(
        &self,
        field: &Arc<FieldSummary>,
        roots: &dyn SquareRoots,
        unknowns: usize,
    ) -> Result<Binding> {
        self.check_field(field)?;
        self.check_labels(field)?;
        let may_be_unknown = |name: &&Name| {
            name.square.is_none() && (name.declared || field.symbol_named(&name.text).is_none())
        };
        let has_too_many = self.names.iter().filter(may_be_unknown).count() > unknowns;
        let takes_pi = field.is_archimedean && (self.closed || has_too_many);
        // So is Julia's `im` a constant, unless it is the fellow of an unknown `re`.
        let is_other = |name: &&Name| !(takes_pi && NAMES_OF_PI.contains(&&*name.text));
        let candidates = self.names.iter().filter(may_be_unknown);
        let count = candidates.filter(is_other).count();
        let has_re = self.names.iter().any(|name| name.text == "re");
        let takes_im = self.closed || (count > unknowns && !has_re);

        let mut binding = Binding::new(field.clone());
        for name in &self.names {
            binding
                .meanings
                .push(self.bind_name(name, field, takes_pi, takes_im)?);
        }
        // PARI prints the same modulus with every entry.
        let mut checked = HashSet::new();
        for (modulus, position) in &self.moduli {
            if checked.insert(modulus) {
                check_modulus(modulus, &binding).map_err(|error| error.at(*position))?;
            }
        }
        binding.add_roots(roots, &self.radicands())?;
        Ok(binding)
    }

    /// Refuses a text that was written over another field.
    fn check_field(&self, field: &FieldSummary) -> Result<()> {
        if let Some((prime, position)) = self.characteristic
            && prime != field.characteristic
        {
            let claim = format!("the input has characteristic {prime}");
            return Err(mismatch(field, &claim, position));
        }
        if let Some((prime, position)) = self.prime
            && Some(prime) != field.prime
        {
            let claim = format!("the input is {prime}-adic");
            return Err(mismatch(field, &claim, position));
        }
        if let Some((position, ..)) = self.errors
            && !field.keeps_digits
        {
            return Err(mismatch(field, "an O(…) term needs a valuation", position));
        }
        if let Some(position) = self.radii
            && !field.is_archimedean
        {
            let claim = "`+/-` needs R or C, where other fields have O(…)";
            return Err(mismatch(field, claim, position));
        }
        Ok(())
    }

    /// Refuses a label that is a constant of the field, as it may have been meant as an entry.
    fn check_labels(&self, field: &FieldSummary) -> Result<()> {
        for label in &self.labels {
            if field.symbol_named(&label.text).is_some() {
                let message = format!(
                    "`{}` was taken for a label, but it is a constant of {}; put the matrix in \
                     `[…]`",
                    label.text, field.name
                );
                return Err(ErrorKind::Syntax.because(message).at(label.position));
            }
        }
        Ok(())
    }

    fn bind_name(
        &self,
        name: &Name,
        field: &FieldSummary,
        takes_pi: bool,
        takes_im: bool,
    ) -> Result<Meaning> {
        let text = &name.text;
        if name.declared || name.square.is_some() {
            return Ok(Meaning::Unknown);
        }
        let spelling = if takes_im && text == "im" { "i" } else { text };
        if let Some(symbol) = field.symbol_named(spelling) {
            return Ok(Meaning::Symbol(symbol));
        }
        if takes_pi && NAMES_OF_PI.contains(&text.as_str()) {
            return Ok(Meaning::Pi);
        }
        match name.constant {
            Some((position, Name::IN_ERROR_TERM)) => Err(mismatch(
                field,
                &format!("the input is a series in {text}"),
                position,
            )),
            Some((position, usage)) => {
                let message = format!(
                    "`{text}` is no constant of {}, so it cannot be in {usage}",
                    field.name
                );
                Err(ErrorKind::Syntax.because(message).at(position))
            }
            None if self.closed => {
                let message = format!(
                    "`{text}` is not a number, a declared variable or a constant of {}",
                    field.name
                );
                Err(ErrorKind::Syntax.because(message).at(name.position))
            }
            None => match name.doubt {
                Some(doubt) => Err(ErrorKind::Syntax.because(doubt).at(name.position)),
                None => Ok(Meaning::Unknown),
            },
        }
    }
}

/// Requires the modulus of a `Mod` to be the minimal polynomial of the field's generator.
fn check_modulus(modulus: &Expression, binding: &Binding) -> Result<()> {
    let field = &binding.field;
    let mut symbols = modulus.names().map(|name| binding.symbol(name));
    if let Some(Some(generator)) = symbols.next()
        && symbols.all(|symbol| symbol == Some(generator))
        && let Some(minimal) = &field.polynomials[generator]
        && let Some(minimal) = minimal.integers()
        && is_minimal_polynomial(modulus, &minimal, field.characteristic, field.prime)
    {
        return Ok(());
    }
    ErrorKind::Field.refuse(format!(
        "this modulus is not the minimal polynomial of a generator of {}; give the field the same \
         one",
        field.name
    ))
}
