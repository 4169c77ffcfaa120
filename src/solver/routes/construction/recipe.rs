//! The choices that a normal form is built by.

use crate::modular::shadow::Shadow;
use crate::options::Options;
use crate::quotient::Order;

/// Who decides the ranks of the eliminations, and with them the number of solutions.
#[derive(Clone, Copy)]
pub enum Ranks<'a> {
    /// The shadow of exact input.
    Exact(&'a dyn Shadow),
    /// The same with its [quick guide](Shadow::quick_guide), where the matrices are only a means:
    /// an entry that is zero may then stay a ball around zero.
    Quick(&'a dyn Shadow),
    /// The shadow of a random member of the balls of approximate input. No member has larger ranks,
    /// so pivots that are told from zero prove them for all.
    Generic(&'a dyn Shadow),
    /// The field's own zero test.
    Numerical,
}

impl<'a> Ranks<'a> {
    pub fn shadow(self) -> Option<&'a dyn Shadow> {
        match self {
            Self::Exact(shadow) | Self::Quick(shadow) | Self::Generic(shadow) => Some(shadow),
            Self::Numerical => None,
        }
    }
}

/// Which relations are eliminated, and so which basis is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elimination {
    ByDegrees,
    /// The columns of the paper's matrix.
    Macaulay,
}

/// What to do at a rule that is not integral. It comes of a large solution, and costs digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LargeRules {
    Accept,
    /// Stop with a request for a chart, unless a relation has fallen in degree. That comes of a
    /// solution at infinity, which another chart would gain. Floats accept every rule.
    RequestChart,
}

/// All that a normal form depends on but the coefficients and the working precision.
#[derive(Clone, Copy)]
pub struct Recipe<'a> {
    pub variables: usize,
    pub ranks: Ranks<'a>,
    /// The order for which the equations are a Gröbner basis. It overrides the `elimination`.
    pub groebner: Option<&'a Order>,
    pub elimination: Elimination,
    pub large_rules: LargeRules,
    pub options: &'a Options,
}
