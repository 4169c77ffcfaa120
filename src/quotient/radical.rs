//! From an algebra with multiple solutions to one in which each is simple.
//!
//! The multiples of the trace are the linear forms that vanish on the nilpotents. Where the
//! characteristic hides a solution from the trace, the q-th powers are a subalgebra without
//! nilpotents instead. Either is the orbit of one vector under some operators.

use super::algebra::Quotient;
use super::ancestry::Ancestry;
use super::echelon::Echelon;
use super::ranks::{Rank, eliminate};
use super::rows::columns_of;
use crate::error::Result;
use crate::kernel::{Arithmetic, Mat, Sign, by_squaring};
use crate::poly::Monomial;

/// Two algebras whose solutions are the `frobenius`-th powers of those of `quotient`: the first
/// with their multiplicities, and the second with each of the `distinct_roots` once.
pub fn radical<A: Arithmetic>(
    ring: &A,
    quotient: &Quotient<A::Elem>,
    distinct_roots: usize,
    frobenius: u64,
) -> Result<[Quotient<A::Elem>; 2]> {
    let mut operators = Vec::new();
    for variable in 0..quotient.variables() {
        let matrix = quotient.matrix(ring, variable);
        if frobenius == 1 {
            operators.push(matrix.transpose());
        } else {
            let multiply = |a: &Mat<_>, b: &Mat<_>| ring.multiply(a.view(), b.view());
            operators.extend(by_squaring(&matrix, frobenius, multiply));
        }
    }
    let ancestry = ancestry_from_one(quotient.variables(), &quotient.basis);
    let start = if frobenius == 1 {
        trace(ring, &quotient.basis, &ancestry, &operators)
    } else {
        quotient.coordinates(ring, quotient.table.one, &quotient.labels())
    };

    let orbit = orbit(ring, &start, &ancestry, &operators);
    let mut span = Echelon::new(quotient.labels(), orbit);
    eliminate(
        ring,
        &mut span,
        &(0..start.len()),
        Rank::Known(distinct_roots),
    )?;
    let mut restricted = Vec::new();
    for operator in &operators {
        restricted.push(restrict(ring, operator, &span).transpose());
    }
    Ok([
        Quotient::from_matrices(&operators),
        Quotient::from_matrices(&restricted),
    ])
}

/// The way to the basis from 1, which is the first node.
fn ancestry_from_one(variables: usize, basis: &[Monomial]) -> Ancestry {
    let one = Monomial::one(variables);
    let targets: Vec<_> = [&one].into_iter().chain(basis).collect();
    Ancestry::new(&targets, &|monomial| *monomial == one)
}

/// The trace as a linear form on the basis, from the `transposes` of the multiplication matrices.
/// It is the sum over b of the b-th coordinate of the product with b, by Horner's rule.
fn trace<A: Arithmetic>(
    ring: &A,
    basis: &[Monomial],
    ancestry: &Ancestry,
    transposes: &[Mat<A::Elem>],
) -> Vec<A::Elem> {
    let mut sums = ring.zeros(basis.len(), ancestry.nodes.len());
    for (b, monomial) in basis.iter().enumerate() {
        sums[(b, ancestry.node(monomial))] = ring.one();
    }
    for step in ancestry.steps.iter().rev() {
        let children = columns_of(&sums, &step.children);
        let products = ring.multiply(transposes[step.variable].view(), children.view());
        for (j, &parent) in step.parents.iter().enumerate() {
            ring.axpy(sums.col_mut(parent), &ring.one(), products.col(j));
        }
    }
    sums.col(0).to_vec()
}

/// The images of `start` under each monomial of the `ancestry` in the `operators`, as columns.
fn orbit<A: Arithmetic>(
    ring: &A,
    start: &[A::Elem],
    ancestry: &Ancestry,
    operators: &[Mat<A::Elem>],
) -> Mat<A::Elem> {
    let images = ancestry.descend(start.len(), &|_| start.to_vec(), &|variable, v| {
        ring.multiply(operators[variable].view(), v.view())
    });
    let mut orbit = Mat::from_column(start.to_vec());
    for image in &images[1..] {
        orbit.push_col(image);
    }
    orbit
}

/// The matrix of an `operator` on a `span` that it maps to itself. The coordinates of a vector
/// there are its entries at the pivots.
fn restrict<A: Arithmetic>(
    ring: &A,
    operator: &Mat<A::Elem>,
    span: &Echelon<A::Elem>,
) -> Mat<A::Elem> {
    let mut tails = Mat::with_rows(span.free.len());
    for (_, j) in span.sorted_pivots() {
        tails.push_col(span.matrix.col(j));
    }
    let pivots = span.pivot_monomials();
    let rows = operator.select_rows(&pivots);
    let at_free = columns_of(&rows, &span.free);
    let mut restricted = columns_of(&rows, &pivots);
    ring.accumulate(
        restricted.view_mut(),
        Sign::Plus,
        at_free.view(),
        tails.view(),
    );
    restricted
}
