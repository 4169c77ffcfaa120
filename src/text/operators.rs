//! The operators and brackets of an expression, and how tightly each binds.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Plain,
    /// PARI's `Mod(`, before its comma.
    Residue,
    /// The same, after its comma.
    Modulus,
    /// The first argument of `\frac`.
    Numerator,
    /// That of Python's `Fraction(` or SymPy's `Rational(`.
    Dividend,
    /// The second of any of these.
    Denominator,
    /// That of a square root, with its closing mark.
    Root(char),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Open(Bracket),
    Equals,
    Add,
    Subtract,
    Multiply,
    /// A product with no sign.
    Juxtapose,
    Divide,
    Negate,
    Raise,
}

impl Operator {
    pub fn precedence(self) -> u8 {
        match self {
            Self::Open(_) => 0,
            Self::Equals => 1,
            Self::Add | Self::Subtract => 2,
            Self::Multiply | Self::Juxtapose | Self::Divide => 3,
            Self::Negate => 4,
            Self::Raise => 5,
        }
    }

    /// Whether `a earlier b self c` starts by applying `earlier`. Powers bind to the right.
    pub fn yields_to(self, earlier: Self) -> bool {
        match self {
            Self::Raise | Self::Equals => earlier.precedence() > self.precedence(),
            _ => earlier.precedence() >= self.precedence(),
        }
    }
}
