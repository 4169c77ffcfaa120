//! Answers as tables for people. The layout may change; the elements in it read back.

use std::fmt;

use crate::eigen::Eigen;
use crate::field::{ArchimedeanField, Branches, Cx, FinitePrecisionField, Geometry, ResidueField};
use crate::solver::{Solutions, Tropical};

/// An element with no digit that its error leaves in doubt.
struct Shown<'a, F>(&'a F, Option<f64>);

impl<F: FinitePrecisionField> Branches<F> for Shown<'_, F> {
    type Output = String;

    fn archimedean(self) -> String
    where
        F: ArchimedeanField,
    {
        let (Cx { re, im }, error) = (self.0.parts().to_f64(), self.1.unwrap_or(0.0));
        let part = |x: f64| match (
            (x.abs().log10().floor() - (2.0 * error).log10().ceil()).min(14.0),
            x.abs(),
        ) {
            (..0.0, _) | (_, 0.0) => "0".to_owned(),
            (digits, 1e-4..1e15) => format!("{x:.*e}", digits as usize)
                .parse()
                .unwrap_or(x)
                .to_string(),
            (digits, _) => format!(
                "{:e}",
                format!("{x:.*e}", digits as usize).parse().unwrap_or(x)
            ),
        };
        match (part(re), part(im.abs()), if im < 0.0 { "-" } else { "+" }) {
            (re, im, _) if im == "0" => re,
            (re, im, sign) if re == "0" => format!("{}{im}*i", sign.trim_matches('+')),
            (re, im, sign) => format!("{re} {sign} {im}*i"),
        }
    }

    fn ultrametric(self) -> String
    where
        F: ResidueField,
    {
        format!("{:#}", self.0)
    }
}

fn table(f: &mut fmt::Formatter<'_>, header: Vec<String>, rows: Vec<Vec<String>>) -> fmt::Result {
    let lines = || {
        [&header]
            .into_iter()
            .filter(|_| !rows.is_empty())
            .chain(&rows)
    };
    let widths: Vec<_> = (0..header.len())
        .map(|j| {
            lines()
                .map(|line| line[j].chars().count())
                .max()
                .unwrap_or(0)
        })
        .collect();
    lines().try_for_each(|line| {
        let cells: Vec<_> = line
            .iter()
            .zip(&widths)
            .map(|(cell, width)| cell.clone() + &" ".repeat(width - cell.chars().count()))
            .collect();
        write!(f, "\n  {}", cells.join("   ").trim_end())
    })
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn status(status: crate::Status, multiplicity: usize) -> String {
    if multiplicity == 1 {
        status.to_string()
    } else {
        format!("{status} ({multiplicity})")
    }
}

const ASSUMED: &str = "\nWhat could not be told from zero was taken to be zero: this holds for the inputs of those ranks.";

impl<F: FinitePrecisionField> fmt::Display for Solutions<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (inside, field) = (self.degree() - self.outside_field(), &self.field);
        write!(
            f,
            "{} with multiplicity: {inside} in {field}, {} outside",
            counted(self.degree(), "solution"),
            self.outside_field()
        )?;
        let has_errors = self.iter().any(|solution| solution.errors().is_some());
        let extra = if has_errors {
            &["status", "error", "residual"][..]
        } else {
            &["status"]
        };
        let rows = self.iter().map(|solution| {
            let coordinate = |(i, x): (usize, &F)| match solution.rational() {
                Some(point) => point[i].to_string(),
                None => F::Geometry::branch(Shown(x, solution.errors().map(|errors| errors[i]))),
            };
            let proof = if solution.rational().is_some() {
                ", exact"
            } else if solution.is_certified() {
                ", certified"
            } else {
                ""
            };
            let estimates = solution
                .errors()
                .map(|errors| errors.iter().copied().fold(0.0, f64::max))
                .into_iter()
                .chain(solution.residual());
            let cells = solution
                .point()
                .iter()
                .enumerate()
                .map(coordinate)
                .chain([status(solution.status(), solution.multiplicity()) + proof]);
            cells
                .chain(estimates.map(|estimate| format!("{estimate:.0e}")))
                .collect()
        });
        table(
            f,
            self.variables()
                .iter()
                .cloned()
                .chain(extra.iter().map(|&name| name.to_owned()))
                .collect(),
            rows.collect(),
        )?;
        f.write_str(if self.assumes_ranks() { ASSUMED } else { "" })
    }
}

impl fmt::Display for Tropical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "valuations of {} with multiplicity",
            counted(self.degree(), "solution")
        )?;
        let rows = self.points().iter().map(|point| {
            point
                .valuations()
                .iter()
                .map(ToString::to_string)
                .chain([point.multiplicity().to_string()])
                .collect()
        });
        table(
            f,
            self.variables()
                .iter()
                .cloned()
                .chain(["multiplicity".to_owned()])
                .collect(),
            rows.collect(),
        )?;
        f.write_str(if self.assumes_ranks() { ASSUMED } else { "" })
    }
}

/// The eigenvalues and their valuations, without the vectors.
impl<F: FinitePrecisionField> fmt::Display for Eigen<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (all, outside) = (self.order, self.outside_field());
        write!(
            f,
            "{} with multiplicity: {} in the field, {outside} outside",
            counted(all, "eigenvalue"),
            all - outside
        )?;
        let rows = self.eigenvalues().iter().map(|value| {
            vec![
                F::Geometry::branch(Shown(value.value(), value.error())),
                status(value.status(), value.multiplicity()),
            ]
        });
        table(
            f,
            vec!["value".to_owned(), "status".to_owned()],
            rows.collect(),
        )?;
        let valuations: Vec<_> = self
            .valuations()
            .iter()
            .map(|(valuation, count)| format!("{valuation} (×{count})"))
            .collect();
        if valuations.is_empty() {
            Ok(())
        } else {
            write!(f, "\nvaluations: {}", valuations.join(", "))
        }
    }
}
