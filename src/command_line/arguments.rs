//! The command line.

use std::path::PathBuf;

use crate::dynamic::{Command, Format, Settings};
use crate::text::is_digits;
use clap::{Args, Parser, Subcommand, ValueEnum};

const METHODS: [&str; 5] = ["auto", "qr", "power", "inverse", "classical"];
const SHIFTS: [&str; 2] = ["rayleigh", "constant"];
const NORMAL_FORMS: [&str; 2] = ["auto", "macaulay"];
const ORDERS: [&str; 3] = ["lex", "deglex", "degrevlex"];

/// Linear algebra and polynomial systems over p-adic, Laurent series, real and complex fields.
#[derive(Parser)]
#[command(
    name = "ostrowski",
    version,
    after_help = "Examples:
  echo 'x^2 + y^2 = 10, x*y = 1/2' | ostrowski solve - --field Q7
  ostrowski eigen matrix.txt --field R,C,Q2..Q13

Exit status: 0 answered, 2 bad input, 3 infinitely many solutions or a singular matrix,
4 the digits cannot decide, 5 past a limit."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub verb: Verb,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Subcommand)]
pub enum Verb {
    /// The solutions of a polynomial system
    #[command(after_help = "Examples:
  echo 'x^2 + y^2 = 10, x*y = 1/2' | ostrowski solve - --field Q7 --prec 10
  echo 'x^2 - 1 - t' | ostrowski solve - --field 'F5((t))'
  echo 'x^2 + y^2 = 10, x*y = 1/2' | ostrowski solve - --field Q,R,Q2..Q50 --closure
  ostrowski solve system.ms --field R,Q2..Q13 --plot solutions.svg")]
    Solve(Input),
    /// The valuations of all solutions, in the field or not
    #[command(after_help = "Example:\n  echo 'x^2 - 7, x*y - 1' | ostrowski tropical - --field Q7")]
    Tropical(Input),
    /// Eigenvalues and eigenvectors
    #[command(after_help = "Examples:
  echo '[343, 1; 0, -343]' | ostrowski eigen - --field Q7 --prec 6 --inexact
  ostrowski eigen matrix.txt --field R,Q7 --method qr --plot convergence.svg
  ostrowski eigen stiffness.txt --pencil mass.txt --field R")]
    Eigen(Input),
    /// A V = V T, with T block upper triangular
    #[command(
        after_help = "Example:\n  echo '[0, 2; 1, 0]' | ostrowski schur - --field Q7 --method qr"
    )]
    Schur(Input),
    /// A = Q R, with Q an isometry
    #[command(after_help = "Example:\n  echo '[7, 2; 3, 4]' | ostrowski qr - --field Q7 --pivot")]
    Qr(Input),
    /// The singular values, or Smith form, and the rank
    #[command(after_help = "Example:\n  echo '[1, 2; 3, 55]' | ostrowski svd - --field Q7")]
    Svd(Input),
    /// The determinant
    #[command(after_help = "Example:\n  echo '[1 + O(5^3), 2; 3, 4]' | ostrowski det -")]
    Det(Input),
    /// The inverse
    #[command(after_help = "Example:\n  echo '[1, 1/2; 1/2, 1/3]' | ostrowski inverse - --field R")]
    Inverse(Input),
    /// A basis of the nullspace
    #[command(
        after_help = "Example:\n  echo '[1, 2, 3; 4, 5, 6]' | ostrowski nullspace - --field Q3"
    )]
    Nullspace(Input),
    /// The characteristic polynomial
    #[command(after_help = "Example:
  echo '[t, 1; 1, 1/t]' | ostrowski charpoly - --field 'F5((t))' --format gp")]
    Charpoly(Input),
    /// The X of A X = B; over R and C, with more rows than columns, that of least squares
    #[command(
        after_help = "Example:\n  ostrowski linsolve a.txt --rhs b.txt --field R --tolerance 1e-6"
    )]
    Linsolve(Input),
    /// The irreducible factors of one polynomial in one unknown
    #[command(
        after_help = "Example:\n  echo '(x^4 + 1)*(x^2 + x + 1)^2' | ostrowski factor - --field Q2"
    )]
    Factor(Input),
    /// The joint eigenvalues and eigenvectors of matrices that commute
    #[command(after_help = "Example:\n  ostrowski joint t2.txt t3.txt --field Q7 --closure")]
    Joint {
        /// A matrix each; one may be - for standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// The invariant subspace of each valuation, such as the unit-root subspace
    #[command(after_help = "Example:\n  echo '[0, -5; 1, 3]' | ostrowski slopes - --field Q5")]
    Slopes(Input),
}

#[derive(Args)]
pub struct Input {
    /// The input, or - for standard input; its format is recognised from its content
    file: PathBuf,
}

#[derive(Args)]
#[command(next_display_order = 10)]
pub struct Flags {
    /// Q, R, C, R256, C256 (bits), Q7, Q49, F5((t)), F9((t)) or Q((t)); several with commas, or
    /// Q2..Q50 [default: the file's, or C]
    #[arg(long, global = true, value_name = "F[,F…]")]
    field: Vec<String>,
    /// The minimal polynomial of the generator a of F_q or Q_q [default: Conway's]
    #[arg(long, global = true, value_name = "POLY", allow_hyphen_values = true)]
    modulus: Option<String>,
    /// Adjoin a root pi of this Eisenstein polynomial, such as pi^2-7; digits count powers of pi
    #[arg(long, global = true, value_name = "POLY", allow_hyphen_values = true)]
    eisenstein: Option<String>,
    /// The unknowns, in this order; any other name must be a constant (solve, tropical, factor)
    #[arg(long, global = true, value_name = "x,y,…")]
    variables: Option<String>,
    /// Absolute digits [default: 20]; over R and C, the significant digits to prove [default: 9]
    #[arg(long, global = true, value_name = "N", value_parser = saturating)]
    prec: Option<u32>,
    /// Take every number that is written as known only to N digits, or as rounded
    #[arg(long, global = true)]
    inexact: bool,
    /// In R and C, take every entry, and coefficient that is written, as known to this relative error
    #[arg(long, global = true, value_name = "T", allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// With --inexact in R and C, drop from a rank what is below this share of the equilibrated matrix
    #[arg(long, global = true, value_name = "T", allow_hyphen_values = true)]
    rank_tolerance: Option<f64>,
    /// The B of A X = B (linsolve)
    #[arg(long, global = true, value_name = "FILE")]
    rhs: Option<PathBuf>,
    /// The B of A v = λ B v (eigen)
    #[arg(long, global = true, value_name = "FILE")]
    pencil: Option<PathBuf>,
    /// With a valuation, only the solutions whose coordinates are all integral (solve)
    #[arg(long, global = true)]
    integral: bool,
    /// The isolated solutions, even if there are infinitely many others (solve, tropical)
    #[arg(long, global = true)]
    isolated: bool,
    /// How eigenvectors are found (eigen, joint, schur, solve) [default: auto]
    #[arg(long, global = true, value_name = "M", value_parser = METHODS)]
    method: Option<String>,
    /// The shift of --method qr over a field with a valuation [default: rayleigh]
    #[arg(long, global = true, value_parser = SHIFTS)]
    shift: Option<String>,
    /// How the normal form is built (solve, tropical) [default: auto]
    #[arg(long, global = true, value_name = "K", value_parser = NORMAL_FORMS)]
    normal_form: Option<String>,
    /// Use the Macaulay matrix of this degree, in place of Macaulay's bound
    #[arg(long, global = true, value_name = "D", value_parser = saturating)]
    degree: Option<u32>,
    /// The input is a Gröbner basis for this order
    #[arg(long, global = true, value_name = "ORDER", value_parser = ORDERS)]
    groebner: Option<String>,
    /// The input is homogeneous, and its solutions are projective points
    #[arg(long, global = true)]
    projective: bool,
    /// Also give what lies outside the field, each orbit in its own extension (solve, eigen, joint)
    #[arg(long, global = true)]
    closure: bool,
    /// Text with a line for each field, and no digits [default: past three fields]
    #[arg(long, global = true, overrides_with = "no_summary")]
    summary: bool,
    /// Text with the digits, however many the fields
    #[arg(long, global = true)]
    no_summary: bool,
    /// Pivot on columns too (qr)
    #[arg(long, global = true)]
    pivot: bool,
    /// One JSON object a line, a line for each field; the same as --format json
    #[arg(long, global = true)]
    json: bool,
    /// Who reads the output [default: text]
    #[arg(long, global = true)]
    format: Option<FormatName>,
    /// Draw the solutions, their valuations, or the convergence of QR iteration
    #[arg(long, global = true, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    /// The seed of every random choice
    #[arg(long, global = true, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// How many threads; the output is the same for any [default: all]
    #[arg(long, global = true, value_name = "T")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Refuse work that would need more, such as 500M or 8G
    #[arg(long, global = true, value_name = "SIZE", default_value = "4G", value_parser = bytes)]
    pub max_memory: u64,
    /// Show no progress
    #[arg(long, global = true)]
    pub quiet: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatName {
    Text,
    Json,
    Gp,
    Sage,
}

impl Verb {
    pub fn command_and_files(&self) -> (Command, &[PathBuf]) {
        let (command, input) = match self {
            Self::Solve(input) => (Command::Solve, input),
            Self::Tropical(input) => (Command::Tropical, input),
            Self::Eigen(input) => (Command::Eigen, input),
            Self::Schur(input) => (Command::Schur, input),
            Self::Qr(input) => (Command::Qr, input),
            Self::Svd(input) => (Command::Svd, input),
            Self::Det(input) => (Command::Det, input),
            Self::Inverse(input) => (Command::Inverse, input),
            Self::Nullspace(input) => (Command::Nullspace, input),
            Self::Charpoly(input) => (Command::Charpoly, input),
            Self::Linsolve(input) => (Command::Linsolve, input),
            Self::Factor(input) => (Command::Factor, input),
            Self::Joint { files } => return (Command::Joint, files),
            Self::Slopes(input) => (Command::Slopes, input),
        };
        (command, std::slice::from_ref(&input.file))
    }
}

impl Flags {
    pub fn format(&self) -> Format {
        if self.json {
            return Format::Json;
        }
        match self.format {
            None | Some(FormatName::Text) => Format::Text,
            Some(FormatName::Json) => Format::Json,
            Some(FormatName::Gp) => Format::Gp,
            Some(FormatName::Sage) => Format::Sage,
        }
    }

    /// The file of the second matrix, if the `command` is given one.
    pub fn second_file(&self, command: Command) -> Option<&PathBuf> {
        match command {
            Command::Linsolve => self.rhs.as_ref(),
            Command::Eigen => self.pencil.as_ref(),
            _ => None,
        }
    }

    pub fn settings(&self, command: Command) -> Settings {
        let mut warnings = Vec::new();
        if self.rhs.is_some() && command != Command::Linsolve {
            warnings.push("--rhs has no effect except on linsolve".to_owned());
        }
        if self.pencil.is_some() && command != Command::Eigen {
            warnings.push("--pencil has no effect except on eigen".to_owned());
        }
        if self.json && self.format.is_some_and(|name| name != FormatName::Json) {
            warnings.push("--format has no effect with --json".to_owned());
        }
        Settings {
            field: self.field.clone(),
            modulus: self.modulus.clone(),
            eisenstein: self.eisenstein.clone(),
            variables: self.variables.as_deref().map(split_names),
            prec: self.prec,
            inexact: self.inexact,
            tolerance: self.tolerance,
            rank_tolerance: self.rank_tolerance,
            integral: self.integral,
            isolated: self.isolated,
            method: self.method.clone(),
            shift: self.shift.clone(),
            normal_form: self.normal_form.clone(),
            degree: self.degree,
            groebner: self.groebner.clone(),
            projective: self.projective,
            closure: self.closure,
            summary: (self.summary || self.no_summary).then_some(self.summary),
            pivot: self.pivot,
            plot: self.plot.is_some(),
            seed: self.seed,
            max_memory: Some(self.max_memory),
            warnings,
        }
    }
}

/// The names in a list. A comma inside brackets is part of a name, as in `x[1,2]`.
fn split_names(list: &str) -> Vec<String> {
    let mut names = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (offset, c) in list.char_indices() {
        match c {
            '[' | '(' => depth += 1,
            ']' | ')' => depth -= 1,
            ',' if depth == 0 => {
                names.push(list[start..offset].to_owned());
                start = offset + 1;
            }
            _ => {}
        }
    }
    names.push(list[start..].to_owned());
    names
}

/// A count of any size, so that one too large meets the library's limit and its message.
fn saturating(text: &str) -> Result<u32, String> {
    if !is_digits(text) {
        return Err("expected a whole number".to_owned());
    }
    Ok(text.parse().unwrap_or(u32::MAX))
}

/// The bytes in a size such as `500M`, `1.5GB` or `8GiB`.
fn bytes(text: &str) -> Result<u64, String> {
    const PREFIXES: [&str; 5] = ["", "K", "M", "G", "T"];
    let text = text.to_ascii_uppercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let prefix = unit.trim_end_matches("IB").trim_end_matches('B');
    if let Ok(number) = number.trim().parse::<f64>()
        && number > 0.0
        && let Some(power) = PREFIXES.iter().position(|&known| known == prefix)
    {
        return Ok((number * 1024f64.powi(power as i32)) as u64);
    }
    Err("expected a size such as 500M or 8G".to_owned())
}
