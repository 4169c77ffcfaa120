//! The orders of monomials for which equations may be a Gröbner basis.

use std::cmp::Ordering;

use super::counting::bezout;
use crate::lists::Arrange;
use crate::poly::{Monomial, Sparse};

/// A basis by degrees is quick if it passes through no more monomials than these, and so many more
/// for each solution.
const FEW_MONOMIALS: f64 = 500.0;
const FEW_MONOMIALS_PER_SOLUTION: f64 = 8.0;

/// An order of monomials, in which the first variable is the largest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// Lexicographic.
    Lex,
    /// By degree, then lexicographic.
    DegLex,
    /// By degree, then reverse lexicographic.
    DegRevLex,
}

/// The order for which some equations are a Gröbner basis.
#[derive(Clone, Debug)]
pub enum Order {
    Given(MonomialOrder),
    /// Lexicographic, with the variables ranked like this, largest first.
    Triangular(Vec<usize>),
}

impl Order {
    /// The order in which each equation leads with a power of a variable of its own, if there is
    /// one and a basis by degrees would pass through far more monomials than there are solutions.
    pub fn triangular<C>(variables: usize, equations: &[Sparse<C>]) -> Option<Self> {
        let mut left: Vec<_> = equations.iter().collect();
        let mut ranking = Vec::new();
        let mut solutions = 1.0;
        while !left.is_empty() {
            let (index, (variable, exponent)) = (0..left.len())
                .find_map(|index| Some((index, new_power(left[index], variables, &ranking)?)))?;
            left.swap_remove(index);
            ranking.insert(0, variable);
            solutions *= exponent as f64;
        }
        let degree = equations.iter().map(Sparse::degree).max()?;
        let nonlinear = equations.iter().filter(|f| f.degree() > 1).count();
        let passed = Monomial::count_up_to(nonlinear, degree);
        let is_graded = bezout(equations) == solutions;
        let is_few = passed <= FEW_MONOMIALS + FEW_MONOMIALS_PER_SOLUTION * solutions;
        if ranking.len() != variables || is_graded || is_few {
            return None;
        }
        Some(Self::Triangular(ranking))
    }

    /// The indices of some `monomials`, from that of the smallest to that of the largest.
    pub(super) fn sort(&self, monomials: &[&Monomial]) -> Vec<usize> {
        let mut indices: Vec<_> = (0..monomials.len()).collect();
        indices.arrange_by(|&a, &b| self.compare(monomials[a], monomials[b]));
        indices
    }

    fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        match self {
            Self::Given(MonomialOrder::Lex) => a.0.cmp(&b.0),
            Self::Given(MonomialOrder::DegLex) => {
                (a.degree(), &a.0[..]).cmp(&(b.degree(), &b.0[..]))
            }
            Self::Given(MonomialOrder::DegRevLex) => a.cmp(b),
            Self::Triangular(ranking) => {
                let exponents_of_a = ranking.iter().map(|&i| a.0[i]);
                let exponents_of_b = ranking.iter().map(|&i| b.0[i]);
                exponents_of_a.cmp(exponents_of_b)
            }
        }
    }
}

/// The one variable of `f` that is not `ranked` yet and its exponent, if `f` leads with its power.
fn new_power<C>(f: &Sparse<C>, variables: usize, ranked: &[usize]) -> Option<(usize, usize)> {
    let monomials = f.0.iter().map(|(monomial, _)| monomial);
    let new: Vec<_> = (0..variables)
        .filter(|i| !ranked.contains(i))
        .filter(|&i| monomials.clone().any(|monomial| monomial.0[i] > 0))
        .collect();
    let [variable] = new[..] else {
        return None;
    };
    let leading = monomials.max_by_key(|monomial| (monomial.0[variable], monomial.degree()))?;
    let exponent = leading.0[variable] as usize;
    (leading.degree() == exponent).then_some((variable, exponent))
}
