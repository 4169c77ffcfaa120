//! The normal form of a given Gröbner basis.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::algebra::Quotient;
use super::echelon::undecided;
use crate::error::{ErrorKind, Result};
use crate::kernel::{Arithmetic, NEGLIGIBLE, Sign};
use crate::options::Options;
use crate::poly::{Monomial, MonomialMap, Sparse};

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
    /// The order in which each equation leads with a power of a variable of its own, if there is one
    /// and a basis by degrees would pass through far more monomials than there are solutions.
    pub fn triangular<C>(variables: usize, equations: &[Sparse<C>]) -> Option<Self> {
        let (mut left, mut ranking, mut solutions) =
            (equations.iter().collect::<Vec<_>>(), Vec::new(), 1.0);
        while !left.is_empty() {
            let leads = |f: &Sparse<C>| {
                let mut new = (0..variables).filter(|i| {
                    !ranking.contains(i) && f.0.iter().any(|(monomial, _)| monomial.0[*i] > 0)
                });
                let variable = new.next().filter(|_| new.next().is_none())?;
                let (leading, _) =
                    f.0.iter()
                        .max_by_key(|(monomial, _)| (monomial.0[variable], monomial.degree()))?;
                (leading.degree() == leading.0[variable] as usize)
                    .then_some((variable, leading.degree()))
            };
            let (index, (variable, degree)) = left
                .iter()
                .enumerate()
                .find_map(|(index, f)| Some((index, leads(f)?)))?;
            left.swap_remove(index);
            ranking.insert(0, variable);
            solutions *= degree as f64;
        }
        let degree = equations.iter().map(Sparse::degree).max()?;
        let passed =
            Monomial::count_up_to(equations.iter().filter(|f| f.degree() > 1).count(), degree);
        let is_graded = equations.iter().map(|f| f.degree() as f64).product::<f64>() == solutions;
        (ranking.len() == variables && !is_graded && passed > 500.0 + 8.0 * solutions)
            .then_some(Self::Triangular(ranking))
    }

    fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        match self {
            Self::Given(MonomialOrder::Lex) => a.0.cmp(&b.0),
            Self::Given(MonomialOrder::DegLex) => (a.degree(), &a.0).cmp(&(b.degree(), &b.0)),
            Self::Given(MonomialOrder::DegRevLex) => a.cmp(b),
            Self::Triangular(ranking) => ranking
                .iter()
                .map(|&i| a.0[i])
                .cmp(ranking.iter().map(|&i| b.0[i])),
        }
    }
}

type Terms<E> = Vec<(Monomial, E)>;

/// Division by the basis, each monomial once.
struct Division<'a, A: Arithmetic> {
    ring: &'a A,
    /// Each leading monomial, and what it equals.
    rewrites: Vec<(Monomial, Terms<A::Elem>)>,
    basis: Vec<Monomial>,
    known: MonomialMap<Vec<A::Elem>>,
}

impl<A: Arithmetic> Division<'_, A> {
    fn is_standard(&self, monomial: &Monomial) -> bool {
        !self
            .rewrites
            .iter()
            .any(|(leading, _)| leading.divides(monomial))
    }

    /// `monomial` as a sum of smaller ones, or the one that must be known before it can be.
    fn expand(
        &self,
        monomial: &Monomial,
    ) -> std::result::Result<Vec<(Monomial, A::Elem)>, Monomial> {
        match monomial
            .parents()
            .find(|(_, parent)| !self.is_standard(parent))
        {
            Some((variable, parent)) => self
                .known
                .get(&parent)
                .map(|form| self.times(variable, form))
                .ok_or(parent),
            None => Ok(self
                .rewrites
                .iter()
                .find(|(leading, _)| leading == monomial)
                .map(|(_, tail)| tail.clone())
                .unwrap_or_default()),
        }
    }

    fn times(&self, variable: usize, form: &[A::Elem]) -> Vec<(Monomial, A::Elem)> {
        self.basis
            .iter()
            .zip(form)
            .filter(|(_, c)| !self.ring.is_zero(c))
            .map(|(b, c)| (b.times_variable(variable), c.clone()))
            .collect()
    }

    /// The sum of terms whose monomials are all standard or known.
    fn sum(&self, terms: &[(Monomial, A::Elem)]) -> Vec<A::Elem> {
        let mut sum = vec![self.ring.zero(); self.basis.len()];
        for (monomial, c) in terms {
            match self.basis.binary_search(monomial) {
                Ok(b) => sum[b] = self.ring.add(&sum[b], c),
                Err(_) => self.ring.axpy(&mut sum, c, &self.known[monomial]),
            }
        }
        sum
    }

    /// The remainder of a sum of terms. The stack is explicit, as exponents may be large.
    fn reduce(&mut self, terms: &[(Monomial, A::Elem)]) -> Vec<A::Elem> {
        let mut pending: Vec<_> = terms.iter().map(|(monomial, _)| monomial.clone()).collect();
        while let Some(monomial) = pending.pop() {
            let is_missing =
                |m: &Monomial| !self.known.contains_key(m) && self.basis.binary_search(m).is_err();
            if !is_missing(&monomial) {
                continue;
            }
            match self.expand(&monomial) {
                Err(parent) => pending.extend([monomial, parent]),
                Ok(terms) if terms.iter().any(|(m, _)| is_missing(m)) => pending.extend(
                    [monomial]
                        .into_iter()
                        .chain(terms.into_iter().map(|(m, _)| m)),
                ),
                Ok(terms) => _ = self.known.insert(monomial, self.sum(&terms)),
            }
        }
        self.sum(terms)
    }
}

/// The normal form on the monomials that no leading monomial divides.
///
/// # Errors
/// If the multiplication matrices do not commute or an equation does not reduce to zero, as far as
/// the arithmetic can tell: the equations are then no Gröbner basis.
pub fn normal_form<A: Arithmetic>(
    ring: &A,
    variables: usize,
    equations: &[Sparse<A::Elem>],
    order: &Order,
    options: &Options,
) -> Result<Quotient<A::Elem>> {
    let refusal = || {
        ErrorKind::Shape.refuse(
            "the equations are not a Gröbner basis for this order, with the variables in theirs",
        )
    };
    let mut division = Division {
        ring,
        rewrites: Vec::new(),
        basis: Vec::new(),
        known: MonomialMap::default(),
    };
    for f in equations {
        let mut terms = f.0.clone();
        terms.sort_by(|a, b| order.compare(&a.0, &b.0));
        let (leading, c) = terms
            .pop()
            .filter(|(_, c)| ring.size(c) > NEGLIGIBLE)
            .ok_or_else(undecided)?;
        let factor = ring.neg(&ring.div(&ring.one(), &c));
        division.rewrites.push((
            leading,
            terms
                .into_iter()
                .map(|(monomial, c)| (monomial, ring.mul(&c, &factor)))
                .collect(),
        ));
    }
    let bounds = |i: usize| {
        division
            .rewrites
            .iter()
            .any(|(leading, _)| leading.degree() == leading.0[i] as usize)
    };
    if !(0..variables).all(bounds) {
        return refusal();
    }
    let mut frontier = BTreeSet::from([Monomial::one(variables)]);
    while let Some(monomial) = frontier.pop_first() {
        if division.is_standard(&monomial) {
            frontier.extend((0..variables).map(|i| monomial.times_variable(i)));
            division.basis.push(monomial);
            let size = division.basis.len();
            options.afford(
                (size * size * (variables + 4) * ring.bytes().max(16)) as f64,
                || format!("a normal form with over {size} basis elements"),
            )?;
        }
    }
    let quotient = Quotient::from_rules(variables, division.basis.clone(), |monomial| {
        division.reduce(&[(monomial.clone(), ring.one())])
    });

    let matrices: Vec<_> = (0..variables).map(|i| quotient.matrix(ring, i)).collect();
    let scale = matrices
        .iter()
        .map(|matrix| ring.largest(&matrix.data).1)
        .fold(0.0, f64::max);
    let is_noise = |xs: &[A::Elem], size: f64| ring.largest(xs).1 <= 0.5 * ring.rounding() + size;
    let commute = |i: usize, j: usize| {
        let mut commutator = ring.multiply(matrices[i].view(), matrices[j].view());
        ring.accumulate(
            commutator.view_mut(),
            Sign::Minus,
            matrices[j].view(),
            matrices[i].view(),
        );
        is_noise(&commutator.data, 2.0 * scale)
    };
    let mut vanishes = |f: &Sparse<A::Elem>| {
        is_noise(
            &division.reduce(&f.0),
            scale
                + f.coefficients()
                    .map(|c| ring.size(c))
                    .fold(NEGLIGIBLE, f64::max),
        )
    };
    if (0..variables).all(|i| (0..i).all(|j| commute(i, j))) && equations.iter().all(&mut vanishes)
    {
        Ok(quotient)
    } else {
        refusal()
    }
}
