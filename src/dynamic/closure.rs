//! `solve`, `eigen` and `joint` with `--closure`.

use std::fmt;

use super::answer::{Findings, Summary};
use super::commands::{Input, Job};
use super::element::{Element, list};
use super::fields::AnyField;
use super::records::{
    eigen_keys, eigenvalue_keys, insert_orbits, joint_eigenvalue_keys, joint_keys, name_classes,
    solution_keys,
};
use super::settings::Command;
use super::value::{Keys, Value};
use crate::error::{ErrorKind, Result};
use crate::field::Field;
use crate::input::{ExactMatrix, System};
use crate::lists::Listed;
use crate::scalars::{Complexes, Eisenstein, Fqt, LongComplexes, Qq};
use crate::solver::{EigenOrbit, Extensible, Extension, InClosure};
use crate::text::write_eigen_orbits;

/// The digits at a place grow at most so often, for the classes over Q.
const MOST_DOUBLINGS: usize = 10;

const FEWEST_DIGITS_TO_DOUBLE: u32 = 16;

/// The field of an orbit.
trait OrbitField: Field<Element: Element> {
    fn erased(&self) -> AnyField;
}

/// A field whose orbits can be shown.
trait Base: Extensible<Element: Element, Extension: OrbitField> {}

impl<K: Extensible<Element: Element, Extension: OrbitField>> Base for K {}

impl Job<'_> {
    pub fn wants_orbits(&self) -> bool {
        self.settings.closure
            && matches!(
                self.command,
                Command::Solve | Command::Eigen | Command::Joint
            )
    }

    /// It takes more digits where those asked for do not tell the classes over Q apart.
    pub fn run_in_closure(&self, any: &AnyField) -> Result<Findings> {
        let (mut job, mut field) = (self.clone(), any.clone());
        for _ in 0..MOST_DOUBLINGS {
            match job.in_closure(&field) {
                Err(error) if error.kind() == ErrorKind::Precision && self.over_q.is_some() => {}
                outcome => return outcome,
            }
            let digits = job.options.digits.unwrap_or(0).max(FEWEST_DIGITS_TO_DOUBLE);
            job.options = job.options.digits(2 * digits);
            field = field.doubled();
        }
        job.in_closure(&field)
    }

    fn in_closure(&self, any: &AnyField) -> Result<Findings> {
        match any {
            AnyField::Real(field) => self.with_orbits(field),
            AnyField::LongReal(field) => self.with_orbits(field),
            AnyField::Padic(field) => self.with_orbits(field),
            AnyField::Qadic(field) => self.with_orbits(field),
            AnyField::Laurent(field) => self.with_orbits(field),
            // Each of these is its own closure.
            AnyField::Complex(field) => self.with_no_orbits(field),
            AnyField::LongComplex(field) => self.with_no_orbits(field),
            _ => no_closure(any),
        }
    }

    fn with_orbits<K: Base>(&self, field: &K) -> Result<Findings> {
        match self.input {
            Input::System(system) => self.solve_in_closure(system, field),
            Input::Matrices(family) if self.command == Command::Joint => {
                self.joint_in_closure(family, field)
            }
            Input::Matrices(matrices) => match &matrices[..] {
                [a] => self.eigen_in_closure(a, field),
                _ => ErrorKind::Syntax
                    .refuse("--closure does not take a pencil; try the field C, or an extension"),
            },
        }
    }

    fn with_no_orbits<K: Field<Element: Element>>(&self, field: &K) -> Result<Findings> {
        let mut findings = self.run(field)?;
        insert_orbits(&mut findings.keys, Vec::new());
        Ok(findings)
    }

    fn solve_in_closure<K: Base>(&self, system: &System, field: &K) -> Result<Findings> {
        let all = system.solve_in_closure(field, &self.options)?;
        let mut findings = self.solution_findings(all.in_field(), field);
        let orbits = all.orbits().iter();
        findings.add_orbits(
            orbits.map(|x| (x.extension(), solution_keys(x.solution()))),
            all.splitting(),
        );
        if let Some(sieve) = self.over_q.filter(|sieve| sieve.fits(all.in_field())) {
            let classes = sieve.assign(&sieve.solutions(all.in_field(), all.orbits()))?;
            name_classes(&mut findings.keys, classes);
        }
        findings.presentation.summary = Some(Box::new(all));
        Ok(findings)
    }

    fn joint_in_closure<K: Base>(&self, family: &[ExactMatrix], field: &K) -> Result<Findings> {
        let all = ExactMatrix::joint_eigen_in_closure(family, field, &self.options)?;
        let mut findings = Findings::new(joint_keys(all.in_field()), Box::new(all.to_string()));
        let orbits = all.orbits().iter();
        findings.add_orbits(
            orbits.map(|x| (x.extension(), joint_eigenvalue_keys(x.eigenvalue()))),
            all.splitting(),
        );
        Ok(findings)
    }

    fn eigen_in_closure<K: Base>(&self, a: &ExactMatrix, field: &K) -> Result<Findings> {
        let all = a.eigen_in_closure(field, &self.options)?;
        let mut findings = Findings {
            keys: eigen_keys(all.in_field()),
            presentation: self.matrix_presentation::<K::Element>(a, field)?,
        };
        let orbits = all.orbits().iter().map(|orbit| {
            let mut keys = eigenvalue_keys(orbit.eigenvalue());
            keys.extend(orbit.vector().map(|vector| ("vector", list(vector))));
            (orbit.extension(), keys)
        });
        findings.add_orbits(orbits, all.splitting());
        if let Some(sieve) = self.over_q {
            let in_field = all.in_field().eigenvalues().iter();
            let mut roots = in_field.map(|x| sieve.eigenvalue(x, 1)).listed();
            let orbits = all.orbits().iter();
            roots.extend(orbits.map(|x| sieve.eigenvalue(x.eigenvalue(), x.extension().degree())));
            name_classes(&mut findings.keys, sieve.assign(&roots)?);
        }
        findings.presentation.summary = Some(if self.is_compared {
            Box::new(all)
        } else {
            let InClosure { in_field, orbits } = all;
            Box::new(WithVectors(self.eigen_summary(in_field), orbits))
        });
        Ok(findings)
    }
}

impl Findings {
    /// Each orbit is its field and its own keys.
    fn add_orbits<'a, K: Base>(
        &mut self,
        orbits: impl Iterator<Item = (&'a Extension<K>, Keys)>,
        splitting: String,
    ) {
        let mut records = Vec::new();
        for (extension, keys) in orbits {
            records.push(Value::Record([field_keys(extension), keys].concat()));
            self.presentation
                .orbit_fields
                .push(extension.field().erased());
        }
        insert_orbits(&mut self.keys, records);
        self.presentation.splitting = Some(splitting);
    }
}

fn no_closure(field: &AnyField) -> Result<Findings> {
    let advice = if field.eisenstein().is_some() {
        "leave out --eisenstein, as --closure finds the ramified fields itself"
    } else {
        "its residue field is infinite; try a field such as F101((t)), or --eisenstein"
    };
    ErrorKind::Field.refuse(format!(
        "--closure cannot build the extensions of {field}: {advice}"
    ))
}

/// What defines the field of an orbit. C needs nothing.
fn field_keys<K: Base>(extension: &Extension<K>) -> Keys {
    let mut keys = Vec::new();
    if extension.field().erased().has_valuation() {
        keys.push(("e", Value::Count(extension.ramification_index())));
        keys.push(("f", Value::Count(extension.residue_degree())));
    }
    if let Some(modulus) = &extension.modulus {
        keys.push(("modulus", Value::text(modulus)));
    }
    if let Some(generator) = &extension.generator {
        keys.push(("generator", generator.to_value()));
    }
    if let Some(polynomial) = &extension.eisenstein {
        keys.push(("eisenstein", Value::text(polynomial)));
    }
    keys
}

/// Prints the eigenvalues in the field, and then the orbits with their eigenvectors.
struct WithVectors<K: Base>(Summary, Vec<EigenOrbit<K>>);

impl<K: Base> fmt::Display for WithVectors<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(in_field, orbits) = self;
        write!(f, "{in_field}")?;
        write_eigen_orbits(f, orbits, |orbit| {
            let are_floats = orbit.eigenvalue().error_norm().is_some();
            let remark = if are_floats { " (not proven)" } else { "" };
            Some(list(orbit.vector()?).inline() + remark)
        })
    }
}

impl OrbitField for Complexes {
    fn erased(&self) -> AnyField {
        AnyField::Complex(*self)
    }
}

impl OrbitField for LongComplexes {
    fn erased(&self) -> AnyField {
        AnyField::LongComplex(*self)
    }
}

impl OrbitField for Eisenstein<Qq> {
    fn erased(&self) -> AnyField {
        match self.degree() {
            1 => AnyField::Qadic(self.base()),
            _ => AnyField::RamifiedQadic(self.clone()),
        }
    }
}

impl OrbitField for Eisenstein<Fqt> {
    fn erased(&self) -> AnyField {
        match self.degree() {
            1 => AnyField::Laurent(self.base()),
            _ => AnyField::RamifiedLaurent(self.clone()),
        }
    }
}
