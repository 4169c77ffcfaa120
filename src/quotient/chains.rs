//! A basis as chains b, x·b, x²·b, … for one variable x.
//!
//! Only the product with the last element of a chain has a rule. So the matrix of x is sparse, and
//! is the companion of a matrix polynomial that has a row and a column for each chain.

use crate::lists::Arrange;
use std::cmp::Reverse;

use super::table::{Slot, Table};

pub struct Chains {
    pub variable: usize,
    /// The basis elements of each, from the longest chain to the shortest.
    pub list: Vec<Vec<usize>>,
}

impl Chains {
    /// Those of the variable that has the fewest.
    pub fn fewest(table: &Table) -> Option<Self> {
        let variables = (0..table.variables()).rev();
        let all = variables.map(|variable| Self::of(table, variable));
        all.min_by_key(|chains| chains.list.len())
    }

    fn of(table: &Table, variable: usize) -> Self {
        let products = &table.products[variable];
        let mut is_first = vec![true; products.len()];
        for slot in products {
            if let Slot::Basis(b) = *slot {
                is_first[b] = false;
            }
        }
        let mut list = Vec::new();
        for first in (0..products.len()).filter(|&b| is_first[b]) {
            let mut chain = vec![first];
            while let Slot::Basis(next) = products[chain[chain.len() - 1]] {
                chain.push(next);
            }
            list.push(chain);
        }
        list.arrange_by_key(|chain| Reverse(chain.len()));
        Self { variable, list }
    }

    /// How many have more than `length` elements.
    pub fn longer_than(&self, length: usize) -> usize {
        self.list.partition_point(|chain| chain.len() > length)
    }
}
