//! What the degrees of some equations say of their quotient, and whether it is finite at all.

use crate::error::{Error, ErrorKind, Result};
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::{Monomial, Sparse};

/// The bytes that each entry of a multiplication matrix takes, with its working copies.
const BYTES_PER_ENTRY: f64 = 64.0;

/// Bézout's number, the product of the degrees.
pub fn bezout<'a, C: 'a>(equations: impl IntoIterator<Item = &'a Sparse<C>>) -> f64 {
    equations.into_iter().map(|f| f.degree() as f64).product()
}

/// The terms of highest degree of each equation.
pub fn leading_forms<C: Clone>(equations: &[Sparse<C>]) -> Vec<Sparse<C>> {
    let mut forms = Vec::new();
    for f in equations {
        let degree = f.degree();
        let first =
            f.0.partition_point(|(monomial, _)| monomial.degree() < degree);
        forms.push(Sparse(f.0[first..].to_vec()));
    }
    forms
}

/// Refuses at once what would fill the memory before any relation could appear.
pub fn afford_normal_form<C>(
    variables: usize,
    equations: &[Sparse<C>],
    options: &Options,
) -> Result<()> {
    let degrees = equations.iter().map(Sparse::degree);
    let linear = degrees.clone().filter(|&degree| degree <= 1).count();
    let lowest = degrees.filter(|&degree| degree > 1).min().unwrap_or(1);
    let size = Monomial::count_up_to(variables.saturating_sub(linear), lowest - 1);
    options.afford(BYTES_PER_ENTRY * size * size, || {
        format!("a normal form in {variables} variables of degree {lowest}")
    })
}

/// Refuses equations with infinitely many solutions, and names their dimension.
///
/// It cuts with h random hyperplanes, for h from the number of variables down to 1. The first cut
/// that leaves a solution gives the dimension, and in this order none leaves infinitely many.
pub fn require_finite<C: Clone>(
    variables: usize,
    equations: &[Sparse<C>],
    mut random: impl FnMut() -> C,
    mut is_consistent: impl FnMut(Vec<Sparse<C>>) -> Result<bool>,
) -> Result<()> {
    for dimension in (1..=variables).rev() {
        let mut cut = equations.to_vec();
        for _ in 0..dimension {
            let constant = random();
            let weights = (0..variables).map(|_| random()).listed();
            cut.push(Sparse::linear(constant, weights));
        }
        if is_consistent(cut)? {
            return Err(Error::positive_dimension(dimension));
        }
    }
    Ok(())
}

/// Refuses the first equation that is not homogeneous.
pub fn require_homogeneous<C>(equations: &[Sparse<C>]) -> Result<()> {
    match equations.iter().position(|f| !f.is_homogeneous()) {
        Some(index) => ErrorKind::Shape.refuse(format!(
            "equation {} is not homogeneous, as those of a projective system must be",
            index + 1
        )),
        None => Ok(()),
    }
}
