//! Answers as tables for people. The layout may change; the elements in it read back.

use std::fmt;

use crate::columns::{Alignment, aligned};
use crate::eigen::{Eigen, Status};
use crate::field::{ArchimedeanField, Branches, Cx, FinitePrecisionField, Geometry, ResidueField};
use crate::solver::{Solution, Solutions, Tropical};

/// The digits after the leading one that an `f64` always holds.
const FLOAT_DECIMALS: f64 = 14.0;

const ASSUMED_RANKS: &str = "\nWhat could not be told from zero was taken to be zero: \
                             this holds for the inputs of those ranks.";

/// An element to be printed with no digit that its error leaves in doubt.
struct KnownDigits<'a, F> {
    value: &'a F,
    /// The estimated error of a float. A ball carries its own.
    error: Option<f64>,
}

impl<F: FinitePrecisionField> Branches<F> for KnownDigits<'_, F> {
    type Output = String;

    fn archimedean(self) -> String
    where
        F: ArchimedeanField,
    {
        rounded_complex(self.value.parts().to_f64(), self.error.unwrap_or(0.0))
    }

    fn ultrametric(self) -> String
    where
        F: ResidueField,
    {
        format!("{:#}", self.value)
    }
}

fn known_digits<F: FinitePrecisionField>(value: &F, error: Option<f64>) -> String {
    F::Geometry::branch(KnownDigits { value, error })
}

/// `x`, rounded to the last place that is at least twice `error`.
fn rounded_real(x: f64, error: f64) -> String {
    let first_place = x.abs().log10().floor();
    let last_place = (2.0 * error).log10().ceil();
    let decimals = (first_place - last_place).min(FLOAT_DECIMALS);
    if decimals < 0.0 || x == 0.0 {
        return "0".to_owned();
    }
    let rounded = format!("{x:.*e}", decimals as usize).parse().unwrap_or(x);
    if (1e-4..1e15).contains(&x.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

fn rounded_complex(z: Cx<f64>, error: f64) -> String {
    let real = rounded_real(z.re, error);
    let imaginary = rounded_real(z.im.abs(), error);
    if imaginary == "0" {
        return real;
    }
    if real == "0" {
        let sign = if z.im < 0.0 { "-" } else { "" };
        return format!("{sign}{imaginary}*i");
    }
    let sign = if z.im < 0.0 { "-" } else { "+" };
    format!("{real} {sign} {imaginary}*i")
}

/// Writes the rows, indented under their header; nothing if there are none.
fn write_table(
    f: &mut fmt::Formatter<'_>,
    header: Vec<String>,
    mut rows: Vec<Vec<String>>,
) -> fmt::Result {
    if rows.is_empty() {
        return Ok(());
    }
    rows.insert(0, header);
    for line in aligned(&rows, Alignment::Left) {
        write!(f, "\n  {line}")?;
    }
    Ok(())
}

fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

fn status_cell(status: Status, multiplicity: usize) -> String {
    if multiplicity == 1 {
        status.to_string()
    } else {
        format!("{status} ({multiplicity})")
    }
}

/// Where the roots lie, with multiplicity. Those of a cluster may be in the field or outside it.
struct RootCount {
    inside: usize,
    outside: usize,
    clustered: usize,
}

impl RootCount {
    fn new(listed: impl Iterator<Item = (Status, usize)>, outside: usize) -> Self {
        let mut count = Self {
            inside: 0,
            outside,
            clustered: 0,
        };
        for (status, multiplicity) in listed {
            if status == Status::Cluster {
                count.clustered += multiplicity;
            } else {
                count.inside += multiplicity;
            }
        }
        count
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, all: &str, field: &str) -> fmt::Result {
        write!(f, "{all} with multiplicity: ")?;
        write!(f, "{} in {field}, {} outside", self.inside, self.outside)?;
        if self.clustered > 0 {
            write!(f, ", {} in unresolved clusters", self.clustered)?;
        }
        Ok(())
    }
}

fn solution_row<F: FinitePrecisionField>(solution: &Solution<F>) -> Vec<String> {
    let mut cells = Vec::new();
    let mut status = status_cell(solution.status(), solution.multiplicity());
    if let Some(point) = solution.rational() {
        cells.extend(point.iter().map(ToString::to_string));
        status += ", exact";
    } else {
        for (i, coordinate) in solution.point().iter().enumerate() {
            let error = solution.errors().map(|errors| errors[i]);
            cells.push(known_digits(coordinate, error));
        }
        if solution.is_certified() {
            status += ", certified";
        }
    }
    cells.push(status);

    if let Some(errors) = solution.errors() {
        let largest = errors.iter().copied().fold(0.0, f64::max);
        cells.push(format!("{largest:.0e}"));
    }
    if let Some(residual) = solution.residual() {
        cells.push(format!("{residual:.0e}"));
    }
    cells
}

impl<F: FinitePrecisionField> fmt::Display for Solutions<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = self.iter().map(|root| (root.status(), root.multiplicity()));
        let all = counted(self.degree(), "solution");
        RootCount::new(listed, self.outside_field()).write(f, &all, &self.field.to_string())?;

        let mut header = self.variables().to_vec();
        header.push("status".to_owned());
        if self.iter().any(|solution| solution.errors().is_some()) {
            header.push("error".to_owned());
            header.push("residual".to_owned());
        }
        write_table(f, header, self.iter().map(solution_row).collect())?;
        if self.assumes_ranks() {
            f.write_str(ASSUMED_RANKS)?;
        }
        Ok(())
    }
}

impl fmt::Display for Tropical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = counted(self.degree(), "solution");
        write!(f, "valuations of {all} with multiplicity")?;

        let mut header = self.variables().to_vec();
        header.push("multiplicity".to_owned());
        let mut rows = Vec::new();
        for point in self.points() {
            let mut cells: Vec<_> = point.valuations().iter().map(ToString::to_string).collect();
            cells.push(point.multiplicity().to_string());
            rows.push(cells);
        }
        write_table(f, header, rows)?;
        if self.assumes_ranks() {
            f.write_str(ASSUMED_RANKS)?;
        }
        Ok(())
    }
}

/// The eigenvalues and their valuations, without the vectors.
impl<F: FinitePrecisionField> fmt::Display for Eigen<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let eigenvalues = self.eigenvalues().iter();
        let listed = eigenvalues.map(|root| (root.status(), root.multiplicity()));
        let all = counted(self.order, "eigenvalue");
        RootCount::new(listed, self.outside_field()).write(f, &all, "the field")?;

        let mut rows = Vec::new();
        for eigenvalue in self.eigenvalues() {
            rows.push(vec![
                known_digits(eigenvalue.value(), eigenvalue.error()),
                status_cell(eigenvalue.status(), eigenvalue.multiplicity()),
            ]);
        }
        write_table(f, vec!["value".to_owned(), "status".to_owned()], rows)?;

        let mut valuations = Vec::new();
        for (valuation, count) in self.valuations() {
            valuations.push(format!("{valuation} (×{count})"));
        }
        if !valuations.is_empty() {
            write!(f, "\nvaluations: {}", valuations.join(", "))?;
        }
        Ok(())
    }
}
