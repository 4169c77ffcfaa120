//! The digits of a result that rounded data supports, for people.
//!
//! They are those that stay when the entries are rounded otherwise: Vignes, *A stochastic arithmetic
//! for reliable scientific computation*. That costs more than the answer, so it waits for the text.

use nalgebra::DMatrix;

use super::settings::Command;
use super::value::Value;
use crate::error::Result;
use crate::field::{FieldExt, FinitePrecisionField, Geometry, Norm, precompiled};
use crate::input::ExactMatrix;
use crate::linalg::{characteristic_polynomial, determinant, solve_with};
use crate::lists::Listed;
use crate::options::Options;
use crate::text::known_digits;

/// An entry is moved by up to so many bits above its rounding.
const BITS_OF_A_MOVE: i64 = 1;

/// How many other roundings are tried, and how many times the largest change the error is taken to
/// be. Each costs as much as the answer, so a large matrix gets one, and a wider margin.
fn samples_and_margin(entries: usize) -> (usize, Norm) {
    match entries {
        ..=10_000 => (3, Norm::new(4.0)),
        _ => (1, Norm::new(32.0)),
    }
}

/// The result of a `command` on rounded `matrices`, with each number to its estimated digits.
pub fn supported_digits<F: FinitePrecisionField>(
    command: Command,
    matrices: &[ExactMatrix],
    field: &F::Context,
    options: &Options,
) -> Result<Value> {
    let matrices: Vec<DMatrix<F>> = matrices
        .iter()
        .map(|a| a.to_matrix(field))
        .collect::<Result<_>>()?;
    let result = result_of(command, &matrices, options)?;
    let rounding = F::Geometry::rounding(field);
    let mut errors = result.map(|x| x.norm() * Norm::from_log2(rounding));
    let exponent = -(rounding as i64) - BITS_OF_A_MOVE;
    let mut rng = options.rng();
    let mut moved =
        |x: F| x.clone() + x * F::Geometry::random(field, 0, &mut rng).scaled(field, exponent);
    let (samples, margin) = samples_and_margin(matrices[0].len());
    for _ in 0..samples {
        let others = matrices.iter().map(|a| a.map(&mut moved)).listed();
        let changes = match result_of(command, &others, options) {
            Ok(other) => other.zip_map(&result, |x, y| (x - y).norm() * margin),
            Err(_) => result.map(|_| Norm::INFINITY),
        };
        errors = errors.zip_map(&changes, Norm::max);
    }

    let digits = |i, j| Value::Text(known_digits(&result[(i, j)], Some(errors[(i, j)])));
    let row = |i| (0..result.ncols()).map(|j| digits(i, j)).listed();
    let mut rows = (0..result.nrows()).map(row).listed();
    Ok(match command {
        Command::Det => digits(0, 0),
        Command::Charpoly => Value::List(rows.remove(0)),
        _ => Value::Matrix(rows),
    })
}

fn result_of<F: FinitePrecisionField>(
    command: Command,
    matrices: &[DMatrix<F>],
    options: &Options,
) -> Result<DMatrix<F>> {
    let a = &matrices[0];
    Ok(match command {
        Command::Det => DMatrix::from_element(1, 1, determinant(a)?),
        Command::Charpoly => DMatrix::from_vec(1, a.nrows() + 1, characteristic_polynomial(a)?),
        Command::Linsolve => solve_with(a, &matrices[1], options)?.unpack(),
        _ => precompiled!(F, inverse(a, options.tolerance_of_ranks()?))?,
    })
}
