//! From an algebra with multiple solutions to one in which each is simple.

use super::algebra::{Ancestry, Quotient};
use super::echelon::Echelon;
use crate::error::Result;
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Sign};
use crate::poly::Monomial;

/// Two algebras whose solutions are the `frobenius`-th powers of those of `quotient`: with their
/// multiplicities, and each of the `distinct` ones once.
///
/// The multiples of the trace are the linear forms that vanish on the nilpotents. Failing that, the
/// q-th powers are a subalgebra without nilpotents. Either is the orbit of one vector.
pub fn reduce<A: Arithmetic>(
    ring: &A,
    quotient: &Quotient<A::Elem>,
    distinct: usize,
    frobenius: u64,
) -> Result<[Quotient<A::Elem>; 2]> {
    let (size, variables) = (quotient.basis.len(), quotient.table.len());
    let operator = |variable| match quotient.matrix(ring, variable) {
        matrix if frobenius == 1 => matrix.transpose(),
        matrix => (0..frobenius.ilog2())
            .rev()
            .fold(matrix.clone(), |power, bit| {
                let square = ring.multiply(power.view(), power.view());
                if frobenius >> bit & 1 == 1 {
                    ring.multiply(square.view(), matrix.view())
                } else {
                    square
                }
            }),
    };
    let operators: Vec<_> = (0..variables).map(operator).collect();
    let times =
        |variable: usize, v: &Mat<A::Elem>| ring.multiply(operators[variable].view(), v.view());
    let one = Monomial::one(variables);
    let ancestry = Ancestry::new([&one].into_iter().chain(&quotient.basis), |monomial| {
        *monomial == one
    });

    let mut start = quotient.coordinates(ring, quotient.one, &quotient.labels());
    if frobenius == 1 {
        // The trace is the sum over b of the b-th coordinate of the product with b, by Horner's rule.
        let mut sums = ring.zeros(size, ancestry.nodes.len());
        quotient
            .basis
            .iter()
            .enumerate()
            .for_each(|(b, monomial)| sums[(b, ancestry.index[monomial])] = ring.one());
        for (&(_, variable), pairs) in ancestry.steps.iter().rev() {
            let products = times(
                variable,
                &sums.select_cols(pairs.iter().map(|&(child, _)| child)),
            );
            pairs.iter().enumerate().for_each(|(j, &(_, parent))| {
                ring.axpy(sums.col_mut(parent), &ring.one(), products.col(j))
            });
        }
        start = sums.col(0).to_vec();
    }
    let mut orbit = ancestry.descend(|_| start.clone(), times);
    orbit[0] = start;
    let mut span = Echelon::new(
        quotient.labels(),
        Mat {
            rows: size,
            cols: orbit.len(),
            data: orbit.concat(),
        },
    );
    span.eliminate(ring, 0..size, Some(distinct), NEGLIGIBLE)?;

    let (pivots, columns): (Vec<_>, Vec<_>) = span.sorted_pivots().into_iter().unzip();
    let rest = span.matrix.select_cols(columns);
    let restrict = |operator: &Mat<A::Elem>| {
        let rows = operator.select_rows(&pivots);
        let mut restricted = rows.select_cols(pivots.iter().copied());
        ring.accumulate(
            restricted.view_mut(),
            Sign::Plus,
            rows.select_cols(span.free.iter().copied()).view(),
            rest.view(),
        );
        restricted.transpose()
    };
    Ok([
        Quotient::from_matrices(&operators),
        Quotient::from_matrices(&operators.iter().map(restrict).collect::<Vec<_>>()),
    ])
}
