//! A text, and the places of its pieces.
//!
//! The readers hand around plain slices of the text. A slice knows where it lies, so that trimming
//! and splitting never lose the place that a refusal must name.

use std::borrow::Cow;
use std::cell::Cell;

use crate::error::{Error, ErrorKind, Position, Result};

pub struct Source<'a> {
    pub text: &'a str,
    /// The last offset whose position was worked out, so that counting lines stays linear.
    landmark: Cell<(usize, Position)>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        let landmark = Cell::new((0, Position { line: 1, column: 1 }));
        Self { text, landmark }
    }

    /// Where `piece`, a slice of the text, starts.
    pub fn position(&self, piece: &str) -> Position {
        let offset = offset_in(self.text, piece);
        let (known_offset, mut position) = self.landmark.get();
        let between = &self.text[offset.min(known_offset)..offset.max(known_offset)];
        let line_ends = memchr::memchr_iter(b'\n', between.as_bytes()).count();
        if offset >= known_offset {
            position.line += line_ends;
        } else {
            position.line -= line_ends;
        }
        if line_ends > 0 {
            let line_start = self.text[..offset].rfind('\n').map_or(0, |end| end + 1);
            position.column = 1 + self.text[line_start..offset].chars().count();
        } else if offset >= known_offset {
            position.column += between.chars().count();
        } else {
            position.column -= between.chars().count();
        }
        self.landmark.set((offset, position));
        position
    }

    /// Gives an error the place of `piece`, unless it has one.
    pub fn locate<T>(&self, piece: &str, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.at(self.position(piece)))
    }

    pub fn error(&self, kind: ErrorKind, piece: &str, message: impl Into<String>) -> Error {
        kind.because(message).at(self.position(piece))
    }

    /// Refuses `piece` as a mistake of syntax.
    pub fn refuse<T>(&self, piece: &str, message: impl Into<String>) -> Result<T> {
        Err(self.error(ErrorKind::Syntax, piece, message))
    }

    /// Refuses what stands at `piece`, or after it if it is empty, for not being what is `wanted`.
    pub fn expected<T>(&self, piece: &str, wanted: &str) -> Result<T> {
        let (before, after) = self.text.split_at(offset_in(self.text, piece));
        if trim(after).is_empty() {
            // The end of the input is shown on the last line that has any.
            let message = format!("expected {wanted}, found the end of the input");
            return self.refuse(end_of(before.trim_end()), message);
        }
        let found = match after.chars().find(|&c| c == '\n' || !is_space(c)) {
            _ if !piece.is_empty() => quote(piece),
            Some('\n') | None => "the end of the line".to_owned(),
            Some(next) => quote(&next.to_string()),
        };
        self.refuse(piece, format!("expected {wanted}, found {found}"))
    }

    /// The text from the start of `piece` on.
    pub fn text_from(&self, piece: &str) -> &'a str {
        &self.text[offset_in(self.text, piece)..]
    }
}

/// The offset of `piece`, which is a slice of `text`.
pub fn offset_in(text: &str, piece: &str) -> usize {
    let offset = piece.as_ptr().addr().wrapping_sub(text.as_ptr().addr());
    debug_assert!(offset <= text.len(), "{piece:?} is no slice of the text");
    offset.min(text.len())
}

/// The slice of `text` from the start of `first` to the end of `last`.
pub fn span<'a>(text: &'a str, first: &str, last: &str) -> &'a str {
    &text[offset_in(text, first)..offset_in(text, last) + last.len()]
}

/// The slice of `text` between two of its pieces.
pub fn between<'a>(text: &'a str, first: &str, second: &str) -> &'a str {
    &text[offset_in(text, first) + first.len()..offset_in(text, second)]
}

/// The empty slice at the end of `piece`.
pub fn end_of(piece: &str) -> &str {
    &piece[piece.len()..]
}

/// The start of a piece, as a message shows it.
pub fn quote(piece: &str) -> String {
    const LONGEST: usize = 30;
    let mut shown = String::new();
    for (index, c) in piece.chars().enumerate() {
        if index == LONGEST || c == '\n' {
            shown.push('…');
            break;
        } else if c.is_control() {
            shown.extend(c.escape_debug());
        } else {
            shown.push(c);
        }
    }
    format!("`{shown}`")
}

/// White space, or one of the invisible marks that editors leave behind.
pub fn is_space(c: char) -> bool {
    !c.is_ascii_graphic() && (c.is_whitespace() || is_invisible(c))
}

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{1a}' | '\u{feff}' | '\u{200b}' | '\u{2060}')
}

pub fn trim(text: &str) -> &str {
    trim_start(text).trim_end_matches(is_space)
}

pub fn trim_start(text: &str) -> &str {
    split_while(text, is_space).1
}

/// The characters at the start that satisfy `keep`, and the rest.
pub fn split_while(text: &str, keep: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !keep(c)).unwrap_or(text.len()))
}

pub fn split_digits(text: &str) -> (&str, &str) {
    split_while(text, |c| c.is_ascii_digit())
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The first line without its end, and the other lines.
pub fn first_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or((text, end_of(text)))
}

/// The pieces of `text` between spaces.
pub fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(is_space).filter(|word| !word.is_empty())
}

/// Whether a line opens or closes a block of code in Markdown.
pub fn is_fence(line: &str) -> bool {
    let language = trim(line).strip_prefix("```");
    language.is_some_and(|language| language.chars().all(char::is_alphabetic))
}

/// Cuts each line where `comment_start` says. What remains keeps its lines and columns.
pub fn without_comments(text: &str, comment_start: fn(&str) -> Option<usize>) -> Cow<'_, str> {
    if text.split('\n').all(|line| comment_start(line).is_none()) {
        return Cow::Borrowed(text);
    }
    let mut code = Vec::new();
    for line in text.split('\n') {
        code.push(&line[..comment_start(line).unwrap_or(line.len())]);
    }
    Cow::Owned(code.join("\n"))
}

/// Splits `text` at the separators that are outside brackets of any kind.
pub fn split_outside_brackets(text: &str, separator: u8) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut depth = 0usize;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ if byte == separator && depth == 0 => {
                pieces.push(&text[start..offset]);
                start = offset + 1;
            }
            _ => {}
        }
    }
    pieces.push(&text[start..]);
    pieces
}

/// For a text that starts with a bracket: what is in the bracket, and what follows it.
pub fn split_bracket(text: &str) -> Option<(&str, &str)> {
    let (open, close) = match text.bytes().next()? {
        b'(' => (b'(', b')'),
        b'[' => (b'[', b']'),
        b'{' => (b'{', b'}'),
        _ => return None,
    };
    let mut depth = 0usize;
    for offset in memchr::memchr2_iter(open, close, text.as_bytes()) {
        if text.as_bytes()[offset] == open {
            depth += 1;
        } else if depth == 1 {
            return Some((&text[1..offset], &text[offset + 1..]));
        } else {
            depth -= 1;
        }
    }
    None
}

pub const UNCLOSED: &str = "this bracket is never closed";

/// The quotation marks that may stand around a cell or an equation.
pub const QUOTES: [char; 6] = ['"', '\'', '“', '”', '‘', '’'];

/// What is between the quotation marks, if `text` starts and ends with one.
pub fn unquote(text: &str) -> Option<&str> {
    let inside = text.strip_prefix(QUOTES)?.strip_suffix(QUOTES)?;
    Some(trim(inside))
}
