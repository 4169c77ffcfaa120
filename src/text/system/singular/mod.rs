//! A Singular script with one ring and one ideal.
//!
//! Every statement is understood as Singular understands it, or refused: a statement that was
//! passed over might have changed the ideal.

mod ring;
mod tokens;
mod values;

use std::collections::{HashMap, HashSet};

use self::ring::Ring;
use self::tokens::{Kind, Tokens};
use self::values::{Evaluator, Form, Value};
use super::equations::Equations;
use crate::error::Result;
use crate::text::scope::Scope;
use crate::text::source::{Source, is_space, quote};

/// The functions whose result generates the same ideal as their argument.
const BASES: [&str; 5] = ["std", "groebner", "slimgb", "stdfglm", "interred"];

/// The functions that only ask something of their arguments.
const QUESTIONS: [&str; 14] = [
    "degree",
    "dim",
    "kbase",
    "laguerre_solve",
    "lead",
    "mult",
    "print",
    "size",
    "solve",
    "string",
    "triangL",
    "triangM",
    "triangMH",
    "vdim",
];

/// The variables of Singular that only steer what it prints.
const SETTINGS: [&str; 5] = ["short", "printlevel", "echo", "timer", "rtimer"];

/// Whether some statement starts with `ring NAME =`.
pub fn recognises(text: &str) -> bool {
    /// Only the first few are tried, as each try may read a long comment.
    const TRIES: usize = 100;
    let source = Source::new(text);
    text.match_indices("ring").take(TRIES).any(|(start, _)| {
        let before = text[..start].trim_end_matches(|c| is_space(c) && c != '\n');
        let starts_statement = before.is_empty() || before.ends_with(['\n', ';']);
        let mut tokens = Tokens::new(&source, &text[start..]);
        starts_statement && tokens.accept("ring") && tokens.name().is_ok() && tokens.is("=")
    })
}

pub fn read(scope: &mut Scope<'_>) -> Result<Equations> {
    let script = Script {
        tokens: Tokens::new(scope.source, scope.source.text),
        scope,
        ring: None,
        definitions: HashMap::new(),
        equations: None,
        ideals: HashSet::new(),
        results: HashSet::new(),
    };
    script.read()
}

struct Script<'s, 'a> {
    scope: &'s mut Scope<'a>,
    tokens: Tokens<'a>,
    ring: Option<Ring<'a>>,
    /// The polynomials and the numbers that have names.
    definitions: HashMap<&'a str, Value>,
    equations: Option<Equations>,
    /// The names of the ideal.
    ideals: HashSet<&'a str>,
    /// The names of the answers to questions, which can only be shown.
    results: HashSet<&'a str>,
}

impl<'a> Script<'_, 'a> {
    fn read(mut self) -> Result<Equations> {
        while !matches!(self.tokens.current.text, "" | "quit" | "exit" | "$") {
            if self.tokens.accept(";") {
                continue;
            }
            self.statement()?;
            if self.tokens.current.kind != Kind::End {
                self.tokens.expect(";")?;
            }
        }
        if let Some(ring) = &self.ring {
            ring.check_parameters(self.scope)?;
        }
        match self.equations {
            Some(equations) => Ok(equations),
            None => self.tokens.expected("an `ideal`"),
        }
    }

    fn statement(&mut self) -> Result<()> {
        let keyword = self.tokens.current.text;
        match keyword {
            "ring" => self.ring_statement(),
            "minpoly" => self.minpoly(),
            "poly" | "number" | "int" | "bigint" => self.definition(),
            "ideal" => self.ideal(),
            "LIB" | "option" => self.directive(),
            "def" | "list" => {
                let name = self.declared_name()?;
                self.question()?;
                self.results.insert(name);
                Ok(())
            }
            // `solve` returns a ring, in which `SOL` lists the solutions.
            "setring" => {
                self.tokens.advance();
                self.results.insert("SOL");
                self.question()
            }
            _ if SETTINGS.contains(&keyword) => {
                self.tokens.advance();
                self.tokens.expect("=")?;
                self.tokens.index().map(drop)
            }
            _ => self.question_or_basis(),
        }
    }

    fn refuse<T>(&self, place: &str, message: &str) -> Result<T> {
        self.scope.source.refuse(place, message)
    }

    /// Reads `KEYWORD NAME =`, where the name must not hide another.
    fn declared_name(&mut self) -> Result<&'a str> {
        self.tokens.advance();
        let name = self.tokens.name()?;
        if self.is_known(name) {
            return self.refuse(name, &format!("{} has a meaning already", quote(name)));
        }
        self.tokens.expect("=")?;
        Ok(name)
    }

    fn is_known(&self, name: &str) -> bool {
        self.ring
            .as_ref()
            .is_some_and(|ring| ring.names.contains_key(name))
            || self.definitions.contains_key(name)
            || self.ideals.contains(name)
            || self.results.contains(name)
    }

    fn ring_statement(&mut self) -> Result<()> {
        if self.ring.is_some() {
            return self.refuse(self.tokens.current.text, "only one ring can be read");
        }
        let name = self.declared_name()?;
        let ring = Ring::read(self.scope, &mut self.tokens)?;
        if self
            .definitions
            .keys()
            .any(|&defined| ring.names.contains_key(defined))
        {
            return self.refuse(name, "a variable of this ring has a meaning already");
        }
        self.ring = Some(ring);
        self.results.insert(name);
        Ok(())
    }

    fn value(&mut self) -> Result<Value> {
        let no_ring = Ring::default();
        let ring = self.ring.as_ref().unwrap_or(&no_ring);
        Evaluator::new(self.scope, ring, &self.definitions).evaluate(&mut self.tokens)
    }

    /// The field's generator must be a root of the `minpoly`.
    fn minpoly(&mut self) -> Result<()> {
        let keyword = self.tokens.advance().text;
        self.tokens.expect("=")?;
        let modulus = self.value()?.expression;
        let has_names = modulus.names().next().is_some();
        match &mut self.ring {
            Some(ring) if ring.transcendentals.len() == 1 && has_names => {
                ring.transcendentals.clear();
                self.scope.note_modulus(modulus, keyword)
            }
            _ => self.refuse(
                keyword,
                "a `minpoly` is a polynomial in the ring's one parameter",
            ),
        }
    }

    fn definition(&mut self) -> Result<()> {
        let keyword = self.tokens.current.text;
        let name = self.declared_name()?;
        let mut value = self.value()?;
        let names = &self.scope.vocabulary.names;
        let fits = match keyword {
            "int" => value.is_int(),
            "bigint" => value
                .expression
                .as_rational()
                .is_some_and(|value| value.is_int()),
            "number" => !value
                .expression
                .names()
                .any(|index| names[index as usize].declared),
            _ => true,
        };
        if !fits {
            return self.refuse(
                name,
                &format!("the value of {} is no `{keyword}`", quote(name)),
            );
        }
        if keyword != "int" {
            value.form = Form::Other;
        }
        self.definitions.insert(name, value);
        Ok(())
    }

    fn ideal(&mut self) -> Result<()> {
        let keyword = self.tokens.current.text;
        if self.ring.is_none() {
            return self.refuse(keyword, "an ideal needs a `ring` before it");
        }
        let name = self.declared_name()?;
        if self.equations.is_some() {
            self.same_ideal(keyword)?;
        } else {
            self.equations = Some(self.generators()?);
        }
        self.ideals.insert(name);
        Ok(())
    }

    fn generators(&mut self) -> Result<Equations> {
        let is_wrapped = self.tokens.accept("ideal");
        if is_wrapped {
            self.tokens.expect("(")?;
        }
        let mut equations = Vec::new();
        loop {
            let position = self.scope.source.position(self.tokens.current.text);
            equations.push((self.value()?.expression, position));
            if !self.tokens.accept(",") {
                break;
            }
        }
        if is_wrapped {
            self.tokens.expect(")")?;
        }
        Ok(equations)
    }

    /// Reads `I` or `std(I)`, up to the end of the statement that starts at `place`.
    fn same_ideal(&mut self, place: &str) -> Result<()> {
        let is_basis = BASES.contains(&self.tokens.current.text);
        if is_basis {
            self.tokens.advance();
            self.tokens.expect("(")?;
        }
        let is_same = self.ideals.contains(self.tokens.advance().text)
            && (!is_basis || self.tokens.accept(")"))
            && matches!(self.tokens.current.text, ";" | "");
        if is_same {
            return Ok(());
        }
        self.refuse(
            place,
            "only one ideal can be read; list all its generators at once",
        )
    }

    /// `LIB "name"` or `option(…)`, which change no ideal.
    fn directive(&mut self) -> Result<()> {
        self.tokens.advance();
        let is_bracketed = self.tokens.accept("(");
        while matches!(self.tokens.current.kind, Kind::Name | Kind::String) {
            self.tokens.advance();
            if !self.tokens.accept(",") {
                break;
            }
        }
        if is_bracketed {
            self.tokens.expect(")")?;
        }
        Ok(())
    }

    /// A question, or the assignment `I = std(I)`.
    fn question_or_basis(&mut self) -> Result<()> {
        let first = self.tokens.current.text;
        self.question()?;
        if !self.tokens.accept("=") {
            return Ok(());
        }
        if self.ideals.contains(first) {
            return self.same_ideal(first);
        }
        self.refuse(
            first,
            "an assignment is not read; give each name its value once",
        )
    }

    /// What only shows something of the ideal as it is: `I`, `vdim(std(I))`, `solve(I, 30)`.
    fn question(&mut self) -> Result<()> {
        let mut depth = 0usize;
        loop {
            let token = self.tokens.advance();
            let is_function = QUESTIONS.contains(&token.text) || BASES.contains(&token.text);
            if is_function && self.tokens.accept("(") {
                depth += 1;
                continue;
            }
            let is_literal = matches!(token.kind, Kind::String)
                || (depth > 0 && token.text.parse::<u32>().is_ok());
            let is_variable = self.scope.index_of(token.text).is_some();
            if !is_literal && (is_variable || !self.is_known(token.text)) {
                let message = format!(
                    "{} is not read here, and may change the system; \
                     keep only the ring, the definitions and one ideal",
                    quote(token.text)
                );
                return self.refuse(token.text, &message);
            }
            while depth > 0 && self.tokens.accept(")") {
                depth -= 1;
            }
            if depth == 0 {
                return Ok(());
            }
            self.tokens.expect(",")?;
            // `std(I, f)` is a basis of a larger ideal.
            if !matches!(self.tokens.current.kind, Kind::Number | Kind::String) {
                return self.tokens.expected("a number or a string");
            }
        }
    }
}
