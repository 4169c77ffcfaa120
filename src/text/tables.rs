//! Answers as tables for people. The layout may change; the elements in it read back.

use std::collections::HashMap;
use std::fmt;

use super::digits::{known_digits, one_digit};
use crate::columns::{Alignment, aligned};
use crate::eigen::{Eigen, JointEigen, JointEigenvalue, Status};
use crate::enclosure::ball::Ball;
use crate::field::{FinitePrecisionField, Norm};
use crate::solver::{Solution, Solutions, Tropical};

/// What the digits of a [`Ball`] promise.
pub const PROVEN: &str = "Each number is proven to within one unit of its last digit.";

pub const ESTIMATED: &str = "The digits rest on estimates of the errors, and are not proven.";

const ASSUMED_RANKS: &str = "\nWhat could not be told from zero was taken to be zero: \
                             this holds for the inputs of those ranks.";

const INCOMPLETE: &str = "\nAn input within the errors of this one may have more solutions.";

/// The proven digits of the balls of each root, if it has any. Two roots whose digits are the same
/// are shown as their balls, which never are.
fn proven_cells(roots: &[Option<&[Ball]>]) -> Vec<Option<Vec<String>>> {
    let mut rows = Vec::new();
    let mut counts: HashMap<_, usize> = HashMap::new();
    for root in roots {
        let row = root.map(|balls| balls.iter().map(Ball::proven_digits).collect::<Vec<_>>());
        *counts.entry(row.clone()).or_default() += 1;
        rows.push(row);
    }
    for (row, root) in rows.iter_mut().zip(roots) {
        if counts[row] > 1 {
            *row = root.map(|balls| balls.iter().map(Ball::to_string).collect());
        }
    }
    rows
}

/// Says what the digits of floats are worth. Other elements say so themselves.
fn write_promise(f: &mut fmt::Formatter<'_>, has_estimates: bool, has_balls: bool) -> fmt::Result {
    if has_estimates {
        write!(f, "\n{ESTIMATED}")
    } else if has_balls {
        write!(f, "\n{PROVEN}")
    } else {
        Ok(())
    }
}

/// Writes the rows, indented under their header; nothing if there are none.
pub fn write_table(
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

pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

pub fn status_cell(status: Status, multiplicity: usize) -> String {
    if multiplicity == 1 {
        status.to_string()
    } else {
        format!("{status} ({multiplicity})")
    }
}

/// Where the roots lie, with multiplicity. Those of a cluster may be in the field or outside it.
fn write_root_count(
    f: &mut fmt::Formatter<'_>,
    all: &str,
    field: &str,
    listed: impl Iterator<Item = (Status, usize)>,
    outside: usize,
) -> fmt::Result {
    let mut inside = 0;
    let mut clustered = 0;
    for (status, multiplicity) in listed {
        if status == Status::Cluster {
            clustered += multiplicity;
        } else {
            inside += multiplicity;
        }
    }
    write!(f, "{all} with multiplicity: ")?;
    write!(f, "{inside} in {field}, {outside} outside")?;
    if clustered > 0 {
        write!(f, ", {clustered} in unresolved clusters")?;
    }
    Ok(())
}

fn write_undetermined(f: &mut fmt::Formatter<'_>, count: usize) -> fmt::Result {
    match count {
        0 => Ok(()),
        _ => write!(f, ", {count} undetermined"),
    }
}

/// What the inequalities left out, and what the isolated solutions lie beside.
pub fn write_selection(
    f: &mut fmt::Formatter<'_>,
    excluded: usize,
    dimension: Option<usize>,
) -> fmt::Result {
    if excluded > 0 {
        write!(f, ", {excluded} excluded by an inequality")?;
    }
    match dimension {
        Some(dimension @ 1..) => write!(f, "; isolated, beside a set of dimension {dimension}"),
        _ => Ok(()),
    }
}

/// Says for which inputs the count holds, unless that is for all.
fn write_limits(f: &mut fmt::Formatter<'_>, assumes_ranks: bool, is_complete: bool) -> fmt::Result {
    match (assumes_ranks, is_complete) {
        (true, _) => f.write_str(ASSUMED_RANKS),
        (false, false) => f.write_str(INCOMPLETE),
        (false, true) => Ok(()),
    }
}

/// The estimated errors of a solution in floats that has no balls.
fn estimates<F: FinitePrecisionField>(solution: &Solution<F>) -> Option<&[Norm]> {
    solution
        .error_norms()
        .filter(|_| solution.balls().is_none())
}

pub fn solution_row<F: FinitePrecisionField>(
    solution: &Solution<F>,
    proven: Option<Vec<String>>,
) -> Vec<String> {
    let mut status = status_cell(solution.status(), solution.multiplicity());
    if let Some(point) = solution.rational() {
        let mut cells: Vec<_> = point.iter().map(ToString::to_string).collect();
        cells.push(status + ", exact");
        return cells;
    }
    if solution.is_certified() {
        status += ", certified";
    }
    if let Some(mut cells) = proven {
        cells.push(status);
        return cells;
    }

    let errors = estimates(solution);
    let mut cells = Vec::new();
    for (i, coordinate) in solution.point().iter().enumerate() {
        let error = errors.map(|errors| errors[i]);
        cells.push(known_digits(coordinate, error));
    }
    cells.push(status);
    if let Some(errors) = errors {
        cells.push(one_digit(
            errors.iter().copied().fold(Norm::ZERO, Norm::max),
        ));
    }
    if let Some(residual) = solution.residual_norm() {
        cells.push(one_digit(residual));
    }
    cells
}

impl<F: FinitePrecisionField> fmt::Display for Solutions<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = self.iter().map(|root| (root.status(), root.multiplicity()));
        let all = counted(self.degree(), "solution");
        let field = self.field.to_string();
        write_root_count(f, &all, &field, listed, self.outside_field())?;
        write_undetermined(f, self.undetermined())?;
        write_selection(f, self.excluded(), self.dimension())?;

        let has_estimates = self.iter().any(|solution| estimates(solution).is_some());
        let mut header = self.variables().to_vec();
        header.push("status".to_owned());
        if has_estimates {
            header.push("error".to_owned());
            header.push("residual".to_owned());
        }
        let balls: Vec<_> = self.iter().map(Solution::balls).collect();
        let mut rows = Vec::new();
        for (solution, proven) in self.iter().zip(proven_cells(&balls)) {
            rows.push(solution_row(solution, proven));
        }
        write_table(f, header, rows)?;
        write_promise(f, has_estimates, balls.iter().any(Option::is_some))?;
        write_limits(f, self.assumes_ranks(), self.is_complete())
    }
}

impl fmt::Display for Tropical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = counted(self.degree(), "solution");
        write!(f, "valuations of {all} with multiplicity")?;
        write_undetermined(f, self.undetermined())?;
        write_selection(f, 0, self.dimension())?;

        let mut header = self.variables().to_vec();
        header.push("multiplicity".to_owned());
        let mut rows = Vec::new();
        for point in self.points() {
            let mut cells: Vec<_> = point.valuations().iter().map(ToString::to_string).collect();
            cells.push(point.multiplicity().to_string());
            rows.push(cells);
        }
        write_table(f, header, rows)?;
        write_limits(f, self.assumes_ranks(), self.is_complete())
    }
}

/// The eigenvalues and their valuations, without the vectors.
impl<F: FinitePrecisionField> fmt::Display for Eigen<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let eigenvalues = self.eigenvalues().iter();
        let listed = eigenvalues.map(|root| (root.status(), root.multiplicity()));
        let all = counted(self.order, "eigenvalue");
        write_root_count(f, &all, "the field", listed, self.outside_field())?;

        let mut balls = Vec::new();
        for eigenvalue in self.eigenvalues() {
            balls.push(eigenvalue.ball().map(std::slice::from_ref));
        }
        let mut has_estimates = false;
        let mut rows = Vec::new();
        for (eigenvalue, proven) in self.eigenvalues().iter().zip(proven_cells(&balls)) {
            let error = eigenvalue.error_norm();
            has_estimates |= proven.is_none() && error.is_some();
            let mut cells = proven.unwrap_or_else(|| vec![known_digits(eigenvalue.value(), error)]);
            cells.push(status_cell(eigenvalue.status(), eigenvalue.multiplicity()));
            rows.push(cells);
        }
        write_table(f, vec!["value".to_owned(), "status".to_owned()], rows)?;
        write_promise(f, has_estimates, balls.iter().any(Option::is_some))?;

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

/// The values of a joint eigenvalue, to the digits that are known, unless they are `proven`.
pub fn joint_cells<F: FinitePrecisionField>(
    point: &JointEigenvalue<F>,
    proven: Option<Vec<String>>,
) -> Vec<String> {
    let cell = |(i, value)| known_digits(value, point.error_norms().map(|errors| errors[i]));
    proven.unwrap_or_else(|| point.values().iter().enumerate().map(cell).collect())
}

/// The values, a column for each matrix, without the vectors.
impl<F: FinitePrecisionField> fmt::Display for JointEigen<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let points = self.eigenvalues();
        let listed = points
            .iter()
            .map(|root| (root.status(), root.multiplicity()));
        let all = counted(self.order, "joint eigenvalue");
        write_root_count(f, &all, "the field", listed, self.outside_field())?;

        let count = points.first().map_or(0, |point| point.values().len());
        let mut header: Vec<_> = (1..=count).map(|k| format!("matrix {k}")).collect();
        header.push("status".to_owned());
        let balls: Vec<_> = points.iter().map(JointEigenvalue::balls).collect();
        let mut rows = Vec::new();
        for (point, proven) in points.iter().zip(proven_cells(&balls)) {
            let mut cells = joint_cells(point, proven);
            cells.push(status_cell(point.status(), point.multiplicity()));
            rows.push(cells);
        }
        write_table(f, header, rows)?;
        let has_balls = balls.iter().any(Option::is_some);
        let has_errors = points.iter().any(|point| point.error_norms().is_some());
        write_promise(f, has_errors && !has_balls, has_balls)
    }
}
