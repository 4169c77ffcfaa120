//! The answer in the algebraic closure, as text for people. The layout may change; the elements in
//! it read back in their fields.

use std::fmt;

use super::digits::known_digits;
use super::tables::{counted, joint_cells, solution_row, status_cell};
use crate::eigen::{Eigen, JointEigen, Status};
use crate::enclosure::ball::Ball;
use crate::solver::{
    EigenOrbit, Extensible, Extension, InClosure, JointOrbit, SolutionOrbit, Solutions,
};

/// A root in the field or an orbit, as one term of a splitting.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Term {
    degree: usize,
    is_ramified: bool,
    multiplicity: usize,
    is_cluster: bool,
}

impl Term {
    fn in_field(status: Status, multiplicity: usize) -> Self {
        Self {
            degree: 1,
            is_ramified: false,
            multiplicity,
            is_cluster: status == Status::Cluster,
        }
    }

    fn over<K: Extensible>(self, extension: &Extension<K>) -> Self {
        Self {
            degree: extension.degree(),
            is_ramified: extension.ramification_index() > 1,
            ..self
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut remarks = Vec::new();
        if self.is_ramified {
            remarks.push("ramified".to_owned());
        }
        if self.is_cluster {
            remarks.push(format!("cluster of {}", self.multiplicity));
        } else if self.multiplicity > 1 {
            remarks.push(format!("×{}", self.multiplicity));
        }
        write!(f, "{}", self.degree)?;
        if !remarks.is_empty() {
            write!(f, " ({})", remarks.join(", "))?;
        }
        Ok(())
    }
}

fn sum(mut terms: Vec<Term>) -> String {
    if terms.is_empty() {
        return "0".to_owned();
    }
    terms.sort();
    let texts: Vec<_> = terms.iter().map(Term::to_string).collect();
    texts.join(" + ")
}

impl<K: Extensible> InClosure<Solutions<K::Element>, SolutionOrbit<K>> {
    /// The degrees of the fields of all the solutions, such as `1 + 1 (×2) + 2 (ramified)`. It is
    /// for people, and the words may change. See [`InClosure`] for an example.
    pub fn splitting(&self) -> String {
        let mut terms = Vec::new();
        for solution in &self.in_field {
            terms.push(Term::in_field(solution.status(), solution.multiplicity()));
        }
        for SolutionOrbit {
            extension,
            solution,
        } in &self.orbits
        {
            terms.push(Term::in_field(solution.status(), solution.multiplicity()).over(extension));
        }
        sum(terms)
    }
}

impl<K: Extensible> InClosure<Eigen<K::Element>, EigenOrbit<K>> {
    /// The same for the eigenvalues. See [`Eigen::in_closure`] for an example.
    pub fn splitting(&self) -> String {
        let mut terms = Vec::new();
        for root in self.in_field.eigenvalues() {
            terms.push(Term::in_field(root.status(), root.multiplicity()));
        }
        for orbit in &self.orbits {
            let root = &orbit.eigenvalue;
            terms.push(Term::in_field(root.status(), root.multiplicity()).over(&orbit.extension));
        }
        sum(terms)
    }
}

impl<K: Extensible> InClosure<JointEigen<K::Element>, JointOrbit<K>> {
    /// The same for the joint eigenvalues.
    pub fn splitting(&self) -> String {
        let mut terms = Vec::new();
        for root in self.in_field.eigenvalues() {
            terms.push(Term::in_field(root.status(), root.multiplicity()));
        }
        for orbit in &self.orbits {
            let root = &orbit.eigenvalue;
            terms.push(Term::in_field(root.status(), root.multiplicity()).over(&orbit.extension));
        }
        sum(terms)
    }
}

/// Its degree, and the polynomials that define it.
impl<K: Extensible> fmt::Display for Extension<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.modulus.is_none() && self.eisenstein.is_none() {
            return write!(f, "{}", self.field);
        }
        write!(f, "an extension of degree {}", self.degree())?;
        write!(f, ", with e = {}", self.ramification_index)?;
        write!(f, " and f = {}", self.residue_degree)?;
        for (name, polynomial) in [("a", &self.modulus), ("pi", &self.eisenstein)] {
            if let Some(polynomial) = polynomial {
                write!(f, "\n  {name} is a root of {polynomial}")?;
            }
        }
        if let Some(image) = &self.generator {
            write!(f, "\n  the a of the base is {}", known_digits(image, None))?;
        }
        Ok(())
    }
}

fn write_heading<K: Extensible>(
    f: &mut fmt::Formatter<'_>,
    index: usize,
    status: &str,
    extension: &Extension<K>,
) -> fmt::Result {
    write!(f, "\norbit {}: {status}, in {extension}", index + 1)
}

fn write_count(f: &mut fmt::Formatter<'_>, orbits: usize) -> fmt::Result {
    if orbits == 0 {
        return Ok(());
    }
    let all = counted(orbits, "orbit");
    write!(
        f,
        "\n{all} of conjugates outside the field, each by one member:"
    )
}

impl<K: Extensible> fmt::Display for InClosure<Solutions<K::Element>, SolutionOrbit<K>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.in_field)?;
        write_count(f, self.orbits.len())?;
        let variables = self.in_field.variables();
        for (index, orbit) in self.orbits.iter().enumerate() {
            let balls = orbit.solution.balls();
            let proven = balls.map(|balls| balls.iter().map(Ball::proven_digits).collect());
            let cells = solution_row(&orbit.solution, proven);
            write_heading(f, index, &cells[variables.len()], &orbit.extension)?;
            for (variable, cell) in variables.iter().zip(&cells) {
                write!(f, "\n  {variable} = {cell}")?;
            }
        }
        Ok(())
    }
}

/// The eigenvalues, without the vectors.
impl<K: Extensible> fmt::Display for InClosure<Eigen<K::Element>, EigenOrbit<K>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.in_field)?;
        write_eigen_orbits(f, &self.orbits, |_| None)
    }
}

/// The joint eigenvalues, without the vectors.
impl<K: Extensible> fmt::Display for InClosure<JointEigen<K::Element>, JointOrbit<K>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.in_field)?;
        write_count(f, self.orbits.len())?;
        for (index, orbit) in self.orbits.iter().enumerate() {
            let root = &orbit.eigenvalue;
            write_heading(
                f,
                index,
                &status_cell(root.status(), root.multiplicity()),
                &orbit.extension,
            )?;
            let proven = root
                .balls()
                .map(|balls| balls.iter().map(Ball::proven_digits).collect());
            for (number, cell) in (1..).zip(joint_cells(root, proven)) {
                write!(f, "\n  matrix {number}: {cell}")?;
            }
        }
        Ok(())
    }
}

/// Each eigenvalue, with the text of its `vector` if that is wanted.
pub fn write_eigen_orbits<K: Extensible>(
    f: &mut fmt::Formatter<'_>,
    orbits: &[EigenOrbit<K>],
    vector: impl Fn(&EigenOrbit<K>) -> Option<String>,
) -> fmt::Result {
    write_count(f, orbits.len())?;
    for (index, orbit) in orbits.iter().enumerate() {
        let root = &orbit.eigenvalue;
        let status = status_cell(root.status(), root.multiplicity());
        write_heading(f, index, &status, &orbit.extension)?;
        let value = match root.ball() {
            Some(ball) => ball.proven_digits(),
            None => known_digits(root.value(), root.error_norm()),
        };
        write!(f, "\n  value = {value}")?;
        if let Some(vector) = vector(orbit) {
            write!(f, "\n  vector = {vector}")?;
        }
    }
    Ok(())
}
