//! The command line.

mod unused;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use ostrowski::{Construction, Method, MonomialOrder, Options, Shift};

/// The digits of a field with a valuation, unless `--prec` says otherwise.
const DEFAULT_PRECISION: u32 = 20;

/// Linear algebra and polynomial systems over p-adic, Laurent series, real and complex fields.
#[derive(Parser)]
#[command(
    version,
    after_help = "Examples:
  echo 'x^2 + y^2 = 10, x*y = 1/2' | ostrowski solve - --field Q7
  ostrowski eigen matrix.txt --field R,C,Q2..Q13

Exit status: 0 answered, 2 bad input, 3 infinitely many solutions or a singular matrix,
4 the digits cannot decide, 5 past a limit."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// The solutions of a polynomial system
    #[command(after_help = "Examples:
  echo 'x^2 + y^2 = 10, x*y = 1/2' | ostrowski solve - --field Q7 --prec 10
  echo 'x^2 - 1 - t' | ostrowski solve - --field 'F5((t))'
  ostrowski solve system.ms --field R,Q2..Q13 --plot solutions.svg")]
    Solve(Input),
    /// The valuations of all solutions, in the field or not
    #[command(after_help = "Example:\n  echo 'x^2 - 7, x*y - 1' | ostrowski tropical - --field Q7")]
    Tropical(Input),
    /// Eigenvalues and eigenvectors
    #[command(after_help = "Examples:
  echo '[343, 1; 0, -343]' | ostrowski eigen - --field Q7 --prec 6 --inexact
  ostrowski eigen matrix.txt --field R,Q7 --method qr --plot convergence.svg")]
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
    #[command(
        after_help = "Example:\n  echo '[t, 1; 1, 1/t]' | ostrowski charpoly - --field 'F5((t))' --format gp"
    )]
    Charpoly(Input),
}

#[derive(Args)]
pub struct Input {
    /// The input, or - for standard input; its format is recognised from its content
    pub file: PathBuf,
}

#[derive(Args)]
#[command(next_display_order = 10)]
pub struct Common {
    /// R, C, Q7, Q49, F5((t)), F9((t)) or Q((t)); several with commas, or Q2..Q50 [default: the file's, or C]
    #[arg(long, global = true, value_name = "F[,F…]")]
    pub field: Vec<String>,
    /// The minimal polynomial of the generator a of F_q or Q_q [default: Conway's]
    #[arg(long, global = true, value_name = "POLY", allow_hyphen_values = true)]
    pub modulus: Option<String>,
    /// The unknowns, in this order; any other name must be a constant (solve, tropical)
    #[arg(long, global = true, value_name = "x,y,…")]
    variables: Option<String>,
    /// Absolute digits; no effect on R and C [default: 20]
    #[arg(long, global = true, value_name = "N", value_parser = saturating)]
    prec: Option<u32>,
    /// Take every number that is written as known only to N digits, or as rounded
    #[arg(long, global = true)]
    pub inexact: bool,
    /// How eigenvectors are found (eigen, schur, solve) [default: auto]
    #[arg(long, global = true, value_name = "M")]
    method: Option<MethodName>,
    /// The shift of --method qr over a field with a valuation [default: rayleigh]
    #[arg(long, global = true)]
    shift: Option<ShiftName>,
    /// How the normal form is built (solve, tropical) [default: auto]
    #[arg(long, global = true, value_name = "K")]
    normal_form: Option<ConstructionName>,
    /// Use the Macaulay matrix of this degree, in place of Macaulay's bound
    #[arg(long, global = true, value_name = "D", value_parser = saturating)]
    degree: Option<u32>,
    /// The input is a Gröbner basis for this order
    #[arg(long, global = true, value_name = "ORDER")]
    groebner: Option<OrderName>,
    /// The input is homogeneous, and its solutions are projective points
    #[arg(long, global = true)]
    pub projective: bool,
    /// Pivot on columns too (qr)
    #[arg(long, global = true)]
    pub pivot: bool,
    /// One JSON object a line, a line for each field; the same as --format json
    #[arg(long, global = true)]
    json: bool,
    /// Who reads the output [default: text]
    #[arg(long, global = true)]
    format: Option<Format>,
    /// Draw the solutions, their valuations, or the convergence of QR iteration
    #[arg(long, global = true, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    /// The seed of every random choice
    #[arg(long, global = true, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// How many threads; the output is the same for any [default: all]
    #[arg(long, global = true, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Refuse work that would need more, such as 500M or 8G
    #[arg(long, global = true, value_name = "SIZE", default_value = "4G", value_parser = bytes)]
    pub max_memory: u64,
    /// Show no progress
    #[arg(long, global = true)]
    pub quiet: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Gp,
    Sage,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    Auto,
    Qr,
    Power,
    Inverse,
    Classical,
}

#[derive(Clone, Copy, ValueEnum)]
enum ShiftName {
    Rayleigh,
    Constant,
}

#[derive(Clone, Copy, ValueEnum)]
enum ConstructionName {
    Auto,
    Macaulay,
}

#[derive(Clone, Copy, ValueEnum)]
enum OrderName {
    Lex,
    Deglex,
    Degrevlex,
}

/// A count of any size, so that one too large meets the library's limit and its message.
fn saturating(text: &str) -> Result<u32, String> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err("expected a whole number".to_owned());
    }
    Ok(text.parse().unwrap_or(u32::MAX))
}

fn bytes(text: &str) -> Result<u64, String> {
    let text = text.to_ascii_uppercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|&prefix| prefix == unit.trim_end_matches("IB").trim_end_matches('B'));
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => {
            Ok((number * 1024f64.powi(power as i32)) as u64)
        }
        _ => Err("expected a size such as 500M or 8G".to_owned()),
    }
}

impl Command {
    pub fn file(&self) -> &PathBuf {
        use Command::*;
        let (Solve(input) | Tropical(input) | Eigen(input) | Schur(input) | Qr(input) | Svd(input)
        | Det(input) | Inverse(input) | Nullspace(input) | Charpoly(input)) = self;
        &input.file
    }
}

impl Common {
    pub fn format(&self) -> Format {
        if self.json {
            return Format::Json;
        }
        self.format.unwrap_or(Format::Text)
    }

    pub fn precision(&self) -> u32 {
        self.prec.unwrap_or(DEFAULT_PRECISION)
    }

    /// The names of `--variables`. A comma inside brackets is part of a name, as in `x[1,2]`.
    pub fn variables(&self) -> Option<Vec<&str>> {
        let mut depth = 0;
        let names = self.variables.as_ref()?.split(|c| {
            match c {
                '[' | '(' => depth += 1,
                ']' | ')' => depth -= 1,
                _ => {}
            }
            c == ',' && depth == 0
        });
        Some(names.collect())
    }

    pub fn groebner(&self) -> Option<MonomialOrder> {
        self.groebner.map(|order| match order {
            OrderName::Lex => MonomialOrder::Lex,
            OrderName::Deglex => MonomialOrder::DegLex,
            OrderName::Degrevlex => MonomialOrder::DegRevLex,
        })
    }

    pub fn options(&self) -> Options {
        let method = match self.method.unwrap_or(MethodName::Auto) {
            MethodName::Auto => Method::Auto,
            MethodName::Qr => Method::Qr,
            MethodName::Power => Method::Power,
            MethodName::Inverse => Method::Inverse,
            MethodName::Classical => Method::Classical,
        };
        let shift = match self.shift.unwrap_or(ShiftName::Rayleigh) {
            ShiftName::Rayleigh => Shift::Rayleigh,
            ShiftName::Constant => Shift::Constant,
        };
        let options = Options::new()
            .method(method)
            .shift(shift)
            .seed(self.seed)
            .max_memory(self.max_memory);
        match (self.degree, self.normal_form) {
            (Some(degree), _) => options.macaulay_degree(degree),
            (None, Some(ConstructionName::Macaulay)) => {
                options.construction(Construction::Macaulay)
            }
            (None, _) => options,
        }
    }
}
