//! The monomials that no leading monomial of a Gröbner basis divides.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::options::Options;
use crate::poly::Monomial;

/// How many square matrices are held beside those of the variables.
const WORKING_MATRICES: usize = 4;

/// The least bytes of an entry of those matrices, once they are in the field.
const LEAST_BYTES: usize = 16;

/// The search for the dimension looks at no more leading monomials than these, in all.
const MOST_LOOKS: usize = 10_000_000;

/// The leading monomials, and the standard monomials under them.
#[derive(Default)]
pub struct Staircase {
    pub leading: Vec<Monomial>,
    /// Increasing.
    pub standard: Vec<Monomial>,
}

/// Why a monomial is not standard.
pub enum Reducible {
    /// It leads this equation.
    Leading(usize),
    /// It is a variable times a monomial that is not standard either.
    Multiple { variable: usize, parent: Monomial },
}

impl Staircase {
    fn is_standard(&self, monomial: &Monomial) -> bool {
        !self.leading.iter().any(|leading| leading.divides(monomial))
    }

    /// Whether a power of each variable leads an equation.
    pub fn is_finite(&self, variables: usize) -> bool {
        (0..variables).all(|i| {
            let mut leading = self.leading.iter();
            leading.any(|monomial| monomial.degree() == monomial.0[i] as usize)
        })
    }

    /// The most variables that no leading monomial is made of. `None` if 1 leads, or if the search
    /// is long, as it can be in many variables.
    pub fn dimension(&self, variables: usize) -> Option<usize> {
        let support = |m: &Monomial| (0..variables).filter(|&i| m.0[i] > 0).collect();
        let mut supports: Vec<Vec<usize>> = self.leading.iter().map(support).collect();
        supports.sort_unstable_by_key(Vec::len);

        // The other variables are the fewest that meet every support.
        let mut fewest = variables + 1;
        let mut open = vec![Vec::new()];
        let mut looks = 0;
        while let Some(chosen) = open.pop() {
            looks += supports.len() * (1 + chosen.len());
            if looks > MOST_LOOKS {
                return None;
            }
            let is_missed = |support: &&Vec<usize>| !support.iter().any(|i| chosen.contains(i));
            match supports.iter().find(is_missed) {
                None => fewest = fewest.min(chosen.len()),
                Some(_) if chosen.len() + 1 >= fewest => {}
                Some(missed) => open.extend(missed.iter().map(|&i| [&chosen[..], &[i]].concat())),
            }
        }
        variables.checked_sub(fewest)
    }

    /// Lists the standard monomials, as long as matrices of elements of so many `bytes` would fit.
    pub fn fill(&mut self, variables: usize, bytes: usize, options: &Options) -> Result<()> {
        let bytes_per_entry = (variables + WORKING_MATRICES) * bytes.max(LEAST_BYTES);
        let mut frontier = BTreeSet::from([Monomial::one(variables)]);
        while let Some(monomial) = frontier.pop_first() {
            if self.is_standard(&monomial) {
                frontier.extend((0..variables).map(|i| monomial.times_variable(i)));
                self.standard.push(monomial);
                let size = self.standard.len();
                options.afford((size as f64).powi(2) * bytes_per_entry as f64, || {
                    format!("a normal form with over {size} basis elements")
                })?;
            }
        }
        Ok(())
    }

    /// The index of a standard monomial.
    pub fn index(&self, monomial: &Monomial) -> Option<usize> {
        self.standard.binary_search(monomial).ok()
    }

    /// `None` for a standard monomial.
    pub fn reducible(&self, monomial: &Monomial) -> Option<Reducible> {
        for (variable, parent) in monomial.parents() {
            if !self.is_standard(&parent) {
                return Some(Reducible::Multiple { variable, parent });
            }
        }
        let equation = self
            .leading
            .iter()
            .position(|leading| leading == monomial)?;
        Some(Reducible::Leading(equation))
    }
}
