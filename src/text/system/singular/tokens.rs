//! Singular's tokens, which are not those of the other formats: `2x3y` and `1/2` are one each.

use crate::error::Result;
use crate::text::source::{Source, is_space, split_digits, split_while, trim_start};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name, or a monomial such as `x2y`.
    Name,
    /// An integer or a fraction, and the letters and digits that follow it.
    Number,
    /// A number with a point.
    Decimal,
    String,
    /// Anything else: an operator, a bracket, a separator.
    Mark,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
}

/// A cursor on the tokens of a script.
#[derive(Clone)]
pub struct Tokens<'a> {
    pub source: &'a Source<'a>,
    pub current: Token<'a>,
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    /// At the first token of `text`, a slice of the source.
    pub fn new(source: &'a Source<'a>, text: &'a str) -> Self {
        let (current, rest) = split_token(text);
        Self {
            source,
            current,
            rest,
        }
    }

    /// Moves on, and returns the token that was current.
    pub fn advance(&mut self) -> Token<'a> {
        let token = self.current;
        (self.current, self.rest) = split_token(self.rest);
        token
    }

    pub fn is(&self, text: &str) -> bool {
        self.current.text == text
    }

    /// Moves past `text` if it is at hand, and says whether it was.
    pub fn accept(&mut self, text: &str) -> bool {
        let is_at_hand = self.is(text);
        if is_at_hand {
            self.advance();
        }
        is_at_hand
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.accept(text) {
            return Ok(());
        }
        self.expected(&format!("`{text}`"))
    }

    /// Refuses the token at hand.
    pub fn expected<T>(&self, wanted: &str) -> Result<T> {
        self.source.expected(self.current.text, wanted)
    }

    pub fn name(&mut self) -> Result<&'a str> {
        if self.current.kind != Kind::Name {
            return self.expected("a name");
        }
        Ok(self.advance().text)
    }

    pub fn index(&mut self) -> Result<u32> {
        let Ok(index) = self.current.text.parse() else {
            return self.expected("a small integer");
        };
        self.advance();
        Ok(index)
    }
}

fn split_token(text: &str) -> (Token<'_>, &str) {
    let text = skip_comments(text);
    let (kind, rest) = match text.as_bytes() {
        [] => (Kind::End, text),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => skip_number(text),
        [b'"', ..] => skip_string(&text[1..]),
        [b'*', b'*', ..] | [b'.', b'.', ..] | [b'-', b'-', ..] | [b'+', b'+', ..] => {
            (Kind::Mark, &text[2..])
        }
        _ if text.starts_with(|c: char| c.is_alphabetic() || c == '@') => {
            (Kind::Name, split_while(text, is_in_name).1)
        }
        _ => {
            let mut characters = text.chars();
            characters.next();
            (Kind::Mark, characters.as_str())
        }
    };
    let text = &text[..text.len() - rest.len()];
    (Token { kind, text }, rest)
}

fn is_in_name(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_' || c == '@'
}

fn skip_comments(mut text: &str) -> &str {
    loop {
        text = split_while(text, is_space).1;
        if text.starts_with("//") || text.starts_with('#') {
            text = split_while(text, |c| c != '\n').1;
        } else if let Some((_, rest)) = text.strip_prefix("/*").and_then(|c| c.split_once("*/")) {
            text = trim_start(rest);
        } else {
            return text;
        }
    }
}

fn skip_number(text: &str) -> (Kind, &str) {
    let mut rest = split_digits(text).1;
    match rest.as_bytes() {
        [b'.', b'.', ..] => {}
        [b'.', ..] => {
            rest = split_digits(&rest[1..]).1;
            // An exponent needs its sign.
            if let [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = rest.as_bytes() {
                rest = split_digits(&rest[2..]).1;
            }
            return (Kind::Decimal, rest);
        }
        [b'/', b'0'..=b'9', ..] => rest = split_digits(&rest[1..]).1,
        _ => {}
    }
    (Kind::Number, split_while(rest, is_in_name).1)
}

/// What follows a string whose opening mark has been read. One that never ends is a stray mark.
fn skip_string(text: &str) -> (Kind, &str) {
    let mut characters = text.chars();
    while let Some(c) = characters.next() {
        match c {
            '"' => return (Kind::String, characters.as_str()),
            '\\' => drop(characters.next()),
            _ => {}
        }
    }
    (Kind::Mark, text)
}
