//! The one error type.

use std::fmt;

/// The result of anything in this crate that can be refused.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an answer was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum ErrorKind {
    /// Text that cannot be read, or an entry that is not a number.
    Syntax,
    /// Data of the wrong form: ragged, not square, not homogeneous, not a Gröbner basis.
    Shape,
    /// A field that does not exist, or data that belongs to another one.
    Field,
    /// The system has infinitely many solutions; see [`Error::dimension`].
    PositiveDimension,
    /// The matrix is proven singular.
    Singular,
    /// The input's digits cannot decide the question.
    Precision,
    /// An iteration reached its bound on steps.
    NoConvergence,
    /// Past one of the [`limits`](crate::limits).
    Limit,
    /// The progress callback asked to stop.
    Cancelled,
    /// A file that a front end cannot read or write, or a picture that cannot be drawn.
    Io,
}

/// A place in a text, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

/// A refusal, with its cause and, for text, its place.
///
/// ```
/// use ostrowski::{ErrorKind, System};
///
/// let error = "x - 1\ny $ 2".parse::<System>().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert_eq!((error.line(), error.column()), (Some(2), Some(3)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Error(Box<Refusal>);

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Refusal {
    kind: ErrorKind,
    message: String,
    position: Option<Position>,
    dimension: Option<usize>,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Position { line, column }) = self.position {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl Error {
    /// A refusal with no place, for a front end to report as it does those of this crate.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        kind.because(message)
    }

    pub(crate) fn positive_dimension(dimension: usize) -> Self {
        let mut error = ErrorKind::PositiveDimension.because(format!(
            "the system has infinitely many solutions, a set of dimension {dimension}; \
             add equations, or give values to some variables"
        ));
        error.0.dimension = Some(dimension);
        error
    }

    /// Adds a place, unless a more exact one is known already.
    pub(crate) fn at(mut self, position: Position) -> Self {
        self.0.position.get_or_insert(position);
        self
    }

    /// Adds the unknowns to a refusal about the dimension, whose cause is often a slip such as `xy`
    /// for `x*y`. Any other error stays as it is, and so does one that lists them already.
    pub(crate) fn listing_unknowns(mut self, unknowns: &[String]) -> Self {
        if self.kind() != ErrorKind::PositiveDimension {
            return self;
        }
        let list = format!(" (the unknowns are {})", unknowns.join(", "));
        if !self.0.message.ends_with(&list) {
            self.0.message += &list;
        }
        self
    }

    /// Adds the `advice` of the text to a refusal about the dimension.
    pub(crate) fn advising(mut self, advice: Option<&str>) -> Self {
        if let Some(advice) = advice
            && self.kind() == ErrorKind::PositiveDimension
            && !self.0.message.ends_with(advice)
        {
            self.0.message += &format!("; {advice}");
        }
        self
    }

    /// The same refusal at the same place, for a better reason.
    pub(crate) fn reworded(mut self, message: &str) -> Self {
        message.clone_into(&mut self.0.message);
        self
    }

    /// The class of the refusal.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong and what to do, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The line of the input, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.position.map(|position| position.line)
    }

    /// The column of the input in characters, from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.position.map(|position| position.column)
    }

    /// The dimension of the set of solutions, for [`ErrorKind::PositiveDimension`].
    pub fn dimension(&self) -> Option<usize> {
        self.0.dimension
    }
}

impl ErrorKind {
    /// The `kind` in the command line's JSON, such as `positive_dimension`. There, an iteration
    /// that does not converge counts as a lack of `precision`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Shape => "shape",
            Self::Field => "field",
            Self::PositiveDimension => "positive_dimension",
            Self::Singular => "singular",
            Self::Precision | Self::NoConvergence => "precision",
            Self::Limit => "limit",
            Self::Cancelled => "cancelled",
            Self::Io => "io",
        }
    }

    // A refusal is rare, and would be compiled again at each place and for each field.
    #[cold]
    #[inline(never)]
    pub(crate) fn because(self, message: impl Into<String>) -> Error {
        Error(Box::new(Refusal {
            kind: self,
            message: message.into(),
            position: None,
            dimension: None,
        }))
    }

    /// The refusal of a user's type that is no field in the sense of the traits.
    #[cold]
    pub(crate) fn broken_law(self, law: &str, field: &dyn fmt::Display) -> Error {
        self.because(format!(
            "{field} cannot be computed in, as it breaks the law `{law}`; see `check_laws`"
        ))
    }

    /// Says that `what` overflows or underflows in `field`, and what would hold it.
    pub(crate) fn out_of_range(self, what: &str, field: &dyn fmt::Display) -> Error {
        let remedy = match field.to_string().as_str() {
            "R" => "use --field R53 or `LongReals`, whose exponents are wider",
            "C" => "use --field C53 or `LongComplexes`, whose exponents are wider",
            _ => "scale the input",
        };
        self.because(format!("{what} is out of the range of {field}; {remedy}"))
    }

    pub(crate) fn refuse<T>(self, message: impl Into<String>) -> Result<T> {
        Err(self.because(message))
    }
}
