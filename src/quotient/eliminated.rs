//! The products with a variable that a linear relation writes in terms of the others.

use std::sync::Arc;

use super::algebra::Quotient;
use super::table::Slot;
use crate::kernel::Arithmetic;
use crate::lists::Listed;

/// Gives a rule to the product of such a `variable` with each of some basis elements: the next
/// `factors` that have none. Their products with the variables in the basis must be known.
pub fn multiply_by_combination<A: Arithmetic>(
    ring: &A,
    quotient: &mut Quotient<A::Elem>,
    variable: usize,
    factors: &[usize],
) {
    let table = &quotient.table;
    let linear = quotient.coordinates(ring, table.products[variable][0], &quotient.labels());
    let constant = &linear[0];
    let mut weights = vec![ring.zero(); table.variables()];
    let mut others = Vec::new();
    for (other, products) in table.products.iter().enumerate() {
        if let Slot::Basis(b) = products[0]
            && !ring.is_zero(&linear[b])
        {
            weights[other] = linear[b].clone();
            others.push(other);
        }
    }

    let mut support = table.support_of_products(&others, factors);
    if !ring.is_zero(constant) {
        support.extend_from_slice(factors);
        support.sort();
        support.dedup();
    }
    let support: Arc<[usize]> = support.into();
    for &b in factors {
        let mut product = quotient.combined(ring, &weights, b);
        product[b] = ring.add(&product[b], constant);
        let rule = support.iter().map(|&row| product[row].clone()).listed();
        quotient.table.products[variable].push(Slot::Rule(quotient.rules.len()));
        quotient.table.supports.push(support.clone());
        quotient.rules.push(rule);
    }
}
