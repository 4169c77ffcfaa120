//! The commands and their options.

use super::value::joined;
use crate::error::{ErrorKind, Result};
use crate::options::{Construction, Method, Options, Shift};
use crate::quotient::MonomialOrder;

/// The digits of a field with a valuation, unless the settings say otherwise.
const DEFAULT_PRECISION: u32 = 20;

const METHODS: &[(&str, Method)] = &[
    ("auto", Method::Auto),
    ("qr", Method::Qr),
    ("power", Method::Power),
    ("inverse", Method::Inverse),
    ("classical", Method::Classical),
];

const SHIFTS: &[(&str, Shift)] = &[("rayleigh", Shift::Rayleigh), ("constant", Shift::Constant)];

const CONSTRUCTIONS: &[(&str, Construction)] = &[
    ("auto", Construction::Auto),
    ("macaulay", Construction::Macaulay),
];

const ORDERS: &[(&str, MonomialOrder)] = &[
    ("lex", MonomialOrder::Lex),
    ("deglex", MonomialOrder::DegLex),
    ("degrevlex", MonomialOrder::DegRevLex),
];

/// What is asked of a system or of a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Command {
    /// The solutions of a system.
    Solve,
    /// The valuations of all solutions of a system.
    Tropical,
    /// Eigenvalues and eigenvectors. With a second matrix B, those of A v = λ B v.
    Eigen,
    /// A V = V T, with T block upper triangular.
    Schur,
    /// A = Q R, with Q an isometry.
    Qr,
    /// The singular values and the rank.
    Svd,
    /// The determinant.
    Det,
    /// The inverse.
    Inverse,
    /// A basis of the nullspace.
    Nullspace,
    /// The characteristic polynomial.
    Charpoly,
    /// The X of A X = B. It reads A and then B.
    Linsolve,
    /// The irreducible factors of one polynomial in one unknown.
    Factor,
    /// The joint eigenvalues of matrices that commute.
    Joint,
    /// The invariant subspace of each valuation.
    Slopes,
}

impl Command {
    pub(super) fn reads_system(self) -> bool {
        self.solves() || self == Self::Factor
    }

    /// Whether it goes through the solver, and takes the options of that.
    pub(super) fn solves(self) -> bool {
        matches!(self, Self::Solve | Self::Tropical)
    }

    /// How many matrices it can take.
    pub(super) fn most_matrices(self) -> usize {
        match self {
            Self::Joint => usize::MAX,
            Self::Eigen | Self::Linsolve => 2,
            _ => 1,
        }
    }

    /// Whether it judges the rank of rounded data.
    pub(super) fn judges_rank(self) -> bool {
        matches!(
            self,
            Self::Svd | Self::Nullspace | Self::Inverse | Self::Linsolve
        )
    }

    pub(super) fn has_method(self) -> bool {
        matches!(self, Self::Solve | Self::Eigen | Self::Schur | Self::Joint)
    }

    /// Whether its answer over R and C, from exact input, has proven balls.
    pub(super) fn has_balls(self) -> bool {
        !matches!(self, Self::Schur | Self::Qr | Self::Svd | Self::Nullspace)
    }

    pub(super) fn has_plot(self) -> bool {
        self.solves() || matches!(self, Self::Eigen | Self::Schur)
    }
}

/// The options of the command line, under its names. The default is to give none.
///
/// One that is given and has no effect is warned about in the [`Report`](super::Report).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// Names such as `Q` and `Q7`, lists such as `R,C`, and ranges such as `Q2..Q50`. Without any, the
    /// field is the one that the input implies, or else C.
    pub field: Vec<String>,
    /// The minimal polynomial of the generator `a`, in place of Conway's.
    pub modulus: Option<String>,
    /// A polynomial whose root `pi` is adjoined to each field: see
    /// [`Eisenstein::new`](crate::Eisenstein::new). Digits then count powers of `pi`.
    pub eisenstein: Option<String>,
    /// See [`System::with_variables`](crate::System::with_variables).
    pub variables: Option<Vec<String>>,
    /// The absolute digits of a field with a valuation; 20 by default. Over R and C, see
    /// [`Options::digits`].
    pub prec: Option<u32>,
    /// See [`System::inexact`](crate::System::inexact).
    pub inexact: bool,
    /// See [`System::tolerance`](crate::System::tolerance).
    pub tolerance: Option<f64>,
    /// See [`Options::rank_tolerance`].
    pub rank_tolerance: Option<f64>,
    /// See [`System::integral`](crate::System::integral).
    pub integral: bool,
    /// See [`System::isolated`](crate::System::isolated).
    pub isolated: bool,
    /// A [`Method`]: `auto`, `qr`, `power`, `inverse` or `classical`.
    pub method: Option<String>,
    /// A [`Shift`]: `rayleigh` or `constant`.
    pub shift: Option<String>,
    /// A [`Construction`]: `auto` or `macaulay`.
    pub normal_form: Option<String>,
    /// See [`Options::macaulay_degree`].
    pub degree: Option<u32>,
    /// The order for which the input is a Gröbner basis: `lex`, `deglex` or `degrevlex`.
    pub groebner: Option<String>,
    /// See [`System::projective`](crate::System::projective).
    pub projective: bool,
    /// Whether [`Command::Solve`], [`Command::Eigen`] and [`Command::Joint`] also give what lies
    /// outside the field, as `orbits`.
    pub closure: bool,
    /// Whether the text has one line for each field, and no digits. By default it has past three
    /// fields.
    pub summary: Option<bool>,
    /// Whether [`Command::Qr`] pivots on columns too.
    pub pivot: bool,
    /// Whether to work out what [`Report::svg`](super::Report::svg) draws.
    pub plot: bool,
    /// See [`Options::seed`].
    pub seed: u64,
    /// See [`Options::max_memory`].
    pub max_memory: Option<u64>,
    /// The front end's warnings about options of its own, to be reported with the others.
    pub warnings: Vec<String>,
}

impl Settings {
    pub(super) fn precision(&self) -> u32 {
        self.prec.unwrap_or(DEFAULT_PRECISION)
    }

    pub(super) fn monomial_order(&self) -> Result<Option<MonomialOrder>> {
        choose("--groebner", self.groebner.as_deref(), ORDERS)
    }

    pub(super) fn options(&self) -> Result<Options> {
        let method = choose("--method", self.method.as_deref(), METHODS)?;
        let shift = choose("--shift", self.shift.as_deref(), SHIFTS)?;
        let construction = choose("--normal-form", self.normal_form.as_deref(), CONSTRUCTIONS)?;
        let mut options = Options::new()
            .method(method.unwrap_or_default())
            .shift(shift.unwrap_or_default())
            .construction(construction.unwrap_or_default())
            .seed(self.seed);
        if let Some(degree) = self.degree {
            options = options.macaulay_degree(degree);
        }
        if let Some(digits) = self.prec {
            options = options.digits(digits);
        }
        if let Some(bytes) = self.max_memory {
            options = options.max_memory(bytes);
        }
        if let Some(share) = self.rank_tolerance {
            options = options.rank_tolerance(share);
            options.tolerance_of_ranks()?;
        }
        Ok(options)
    }
}

/// The choice of that `name`, if one was given to the `option`.
fn choose<T: Copy>(option: &str, name: Option<&str>, choices: &[(&str, T)]) -> Result<Option<T>> {
    let Some(name) = name else {
        return Ok(None);
    };
    if let Some((_, choice)) = choices.iter().find(|(known, _)| *known == name) {
        return Ok(Some(*choice));
    }
    let names = joined(choices, ", ", |(known, _)| known.to_string());
    ErrorKind::Syntax.refuse(format!("{option} is one of {names}, and not `{name}`"))
}
