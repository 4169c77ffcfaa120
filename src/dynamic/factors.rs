//! The command `factor`: by Montes' algorithm with a valuation, and from the roots in R and C.

use num_traits::One;

use super::answer::Findings;
use super::element::{Element, ball_list, list};
use super::fields::AnyField;
use super::value::{Keys, Value};
use crate::enclosure::ball::{Goal, LongBall};
use crate::error::{ErrorKind, Result};
use crate::factor::FiniteResidues;
use crate::field::{ArchimedeanField, Field, rounded};
use crate::input::System;
use crate::options::Options;
use crate::questions::{Enclosed, ProvenNumbers};
use crate::scalars::Local;
use crate::scalars::printing::power;
use crate::solver::{Extensible, Solution, Solutions};
use crate::text::{PROVEN, counted};

pub fn factors(system: &System, field: &AnyField, options: &Options) -> Result<Findings> {
    let records = match field {
        AnyField::Padic(field) => with_valuation(system, field, options),
        AnyField::Qadic(field) => with_valuation(system, field, options),
        AnyField::Laurent(field) => with_valuation(system, field, options),
        AnyField::Real(field) => over_r(system, field, options),
        AnyField::LongReal(field) => over_r(system, field, options),
        AnyField::Complex(field) => over_c(system, field, options),
        AnyField::LongComplex(field) => over_c(system, field, options),
        _ => ErrorKind::Field.refuse(format!(
            "factor needs R, C, or an unramified field with a finite residue field, and not {field}"
        )),
    };
    let records = match records {
        Err(error) if error.kind() == ErrorKind::PositiveDimension => {
            return ErrorKind::Shape.refuse("the zero polynomial has no factorization");
        }
        records => records?,
    };

    let mut lines = vec![format!(
        "# {} over {field}",
        counted(records.len(), "monic factor")
    )];
    lines.extend(records.iter().map(Factor::line));
    if records.iter().any(|factor| factor.balls.is_some()) {
        lines.push(format!("# {PROVEN}"));
    }
    let records = records.into_iter().map(Factor::into_record).collect();
    let keys = vec![("factors", Value::List(records))];
    Ok(Findings::new(keys, Box::new(lines.join("\n"))))
}

struct Factor {
    coefficients: Value,
    balls: Option<Value>,
    multiplicity: usize,
    is_irreducible: bool,
    /// With a valuation, e and f.
    invariants: Keys,
}

impl Factor {
    fn line(&self) -> String {
        let Value::List(coefficients) = self.balls.as_ref().unwrap_or(&self.coefficients) else {
            unreachable!("coefficients are a list");
        };
        let degree = coefficients.len() - 1;
        let mut line = power("x", degree as i64);
        for (exponent, c) in coefficients[..degree].iter().enumerate().rev() {
            line += &format!(" + ({})", c.inline());
            if exponent > 0 {
                line += &format!("*{}", power("x", exponent as i64));
            }
        }
        if self.multiplicity > 1 {
            line = format!("({line})^{}", self.multiplicity);
        }
        let mut remarks: Vec<_> = self
            .invariants
            .iter()
            .map(|(key, x)| format!("{key} = {}", x.inline()))
            .collect();
        remarks.extend((!self.is_irreducible).then(|| "more digits may split it".to_owned()));
        match remarks[..] {
            [] => line,
            _ => format!("{line}  # {}", remarks.join(", ")),
        }
    }

    fn into_record(self) -> Value {
        let mut keys = vec![("coefficients", self.coefficients)];
        keys.extend(self.balls.map(|balls| ("balls", balls)));
        keys.push(("multiplicity", Value::Count(self.multiplicity)));
        keys.push(("irreducible", Value::Flag(self.is_irreducible)));
        keys.extend(self.invariants);
        Value::Record(keys)
    }
}

fn with_valuation<K: FiniteResidues>(
    system: &System,
    field: &K,
    options: &Options,
) -> Result<Vec<Factor>>
where
    Local<K>: Element,
{
    let factorization = system.factor_with(field, options)?;
    let factors = factorization.factors().iter().map(|factor| Factor {
        coefficients: list(factor.coefficients()),
        balls: None,
        multiplicity: factor.multiplicity(),
        is_irreducible: factor.is_irreducible(),
        invariants: vec![
            ("e", Value::Count(factor.ramification_index())),
            ("f", Value::Count(factor.residue_degree())),
        ],
    });
    Ok(factors.collect())
}

fn over_c<K: Field<Element: Element + ArchimedeanField>>(
    system: &System,
    field: &K,
    options: &Options,
) -> Result<Vec<Factor>> {
    system.one_polynomial(field)?;
    linear_factors(&system.solve_with(field, options)?)
}

fn over_r<K>(system: &System, field: &K, options: &Options) -> Result<Vec<Factor>>
where
    K: Extensible<Element: Element + ArchimedeanField, Extension: Field<Element: ArchimedeanField>>,
{
    system.one_polynomial(field)?;
    let all = system.solve_in_closure(field, options)?;
    let mut factors = linear_factors(all.in_field())?;
    for orbit in all.orbits() {
        let root = orbit.solution();
        let (z, ball) = (root.point()[0].parts(), long_ball(root)?);
        let values = [z.clone() * z.conj(), -(z.clone() + z.conj())].map(|c| rounded(&c, field));
        let balls = [
            ball.clone() * ball.conjugate(),
            -(ball.clone() + ball.conjugate()),
        ];
        let values = values.into_iter().collect::<Result<_>>()?;
        factors.push(of_floats::<K::Element>(
            values,
            balls.to_vec(),
            true,
            root.multiplicity(),
        ));
    }
    Ok(factors)
}

fn linear_factors<F: Element + ArchimedeanField>(roots: &Solutions<F>) -> Result<Vec<Factor>> {
    if !roots.is_complete() || roots.undetermined() > 0 {
        return undetermined();
    }
    let mut factors = Vec::new();
    for root in roots {
        let is_real = root.balls().is_some_and(|balls| balls[0].is_real());
        let (value, ball) = (-root.point()[0].clone(), -long_ball(root)?);
        factors.push(of_floats(
            vec![value],
            vec![ball],
            is_real,
            root.multiplicity(),
        ));
    }
    Ok(factors)
}

fn undetermined<T>() -> Result<T> {
    ErrorKind::Precision
        .refuse("the digits do not determine the factors; `solve` gives the roots that they do")
}

/// From the coefficients below the leading one.
fn of_floats<F: Element>(
    mut values: Vec<F>,
    mut balls: Vec<LongBall>,
    are_real: bool,
    multiplicity: usize,
) -> Factor {
    values.push(F::one());
    balls.push(LongBall::one());
    let goal = Goal::AS_FOUND;
    let coefficients = Enclosed::new(
        values,
        ProvenNumbers {
            balls,
            are_real,
            goal,
        },
    );
    Factor {
        coefficients: list(coefficients.value()),
        balls: coefficients.balls().map(ball_list::<F>),
        multiplicity,
        is_irreducible: true,
        invariants: Vec::new(),
    }
}

/// A disc around the box of a root. A cluster has none.
fn long_ball<F: ArchimedeanField>(root: &Solution<F>) -> Result<LongBall> {
    root.balls()
        .and_then(|balls| balls[0].disc())
        .map_or_else(undetermined, Ok)
}
