//! The normal form of a given Gröbner basis.

use super::algebra::Quotient;
use super::order::Order;
use super::ranks::{require_narrow, size_from_degree, undecided};
use super::staircase::{Reducible, Staircase};
use crate::error::{Error, ErrorKind, Result};
use crate::kernel::{Arithmetic, NEGLIGIBLE, Sign};
use crate::options::Options;
use crate::poly::{Monomial, MonomialMap, Sparse};

/// The share of a float's digits that must cancel where a Gröbner basis gives zero.
const CANCELLED_SHARE: f64 = 0.5;

/// Whether it is known that the equations are a Gröbner basis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    /// A shadow has checked it, so only rounding can make it seem false.
    Checked,
    /// This arithmetic must check it, as far as it can tell.
    Unchecked,
}

/// The quotient on the standard monomials: those that no leading monomial divides.
///
/// # Errors
/// If the multiplication matrices do not commute or an equation does not reduce to zero.
pub fn quotient<A: Arithmetic>(
    ring: &A,
    variables: usize,
    equations: &[Sparse<A::Elem>],
    order: &Order,
    claim: Claim,
    options: &Options,
) -> Result<Quotient<A::Elem>> {
    let mut division = Division::new(ring, equations, order)?;
    let Some(quotient) = division.quotient(variables, options)? else {
        return Err(claim.refuted());
    };

    let mut matrices = Vec::new();
    let mut scale = 0.0_f64;
    for variable in 0..variables {
        let matrix = quotient.matrix(ring, variable);
        scale = scale.max(ring.largest(&matrix.data).1);
        matrices.push(matrix);
    }
    for (i, x) in matrices.iter().enumerate() {
        for y in &matrices[..i] {
            let mut commutator = ring.multiply(x.view(), y.view());
            ring.accumulate(commutator.view_mut(), Sign::Minus, y.view(), x.view());
            require_zero(ring, &commutator.data, 2.0 * scale, claim)?;
        }
    }
    for f in equations {
        let remainder = division.remainder(&f.0);
        require_zero(
            ring,
            &remainder,
            scale + size_from_degree(ring, f, 0),
            claim,
        )?;
    }
    Ok(quotient)
}

/// The same with no check, over an exact field. `None` if there are infinitely many standard
/// monomials.
pub fn unchecked_quotient<A: Arithmetic>(
    ring: &A,
    variables: usize,
    equations: &[Sparse<A::Elem>],
    order: &Order,
    options: &Options,
) -> Result<Option<Quotient<A::Elem>>> {
    Division::new(ring, equations, order)?.quotient(variables, options)
}

impl Claim {
    /// The refusal where the arithmetic contradicts it.
    fn refuted(self) -> Error {
        match self {
            Self::Checked => undecided(),
            Self::Unchecked => ErrorKind::Shape.because(
                "the equations are not a Gröbner basis for this order, with the variables in \
                 theirs",
            ),
        }
    }
}

/// Refuses `entries` that are not zero, as far as sums of terms of size `scale` can show it.
fn require_zero<A: Arithmetic>(
    ring: &A,
    entries: &[A::Elem],
    scale: f64,
    claim: Claim,
) -> Result<()> {
    let (_, size) = ring.largest(entries);
    if size > CANCELLED_SHARE * ring.rounding() + scale {
        return Err(claim.refuted());
    }
    match claim {
        Claim::Checked => Ok(()),
        Claim::Unchecked => require_narrow(ring, entries, scale),
    }
}

type Terms<E> = Vec<(Monomial, E)>;

/// Division by a Gröbner basis, which divides each monomial only once.
struct Division<'a, A: Arithmetic> {
    ring: &'a A,
    staircase: Staircase,
    /// What each leading monomial equals.
    tails: Vec<Terms<A::Elem>>,
    /// The remainders of the monomials so far, as indices into `remainders`.
    divided: MonomialMap<usize>,
    remainders: Vec<Vec<A::Elem>>,
}

impl<'a, A: Arithmetic> Division<'a, A> {
    fn new(ring: &'a A, equations: &[Sparse<A::Elem>], order: &Order) -> Result<Self> {
        let mut staircase = Staircase::default();
        let mut tails = Vec::new();
        for Sparse(terms) in equations {
            let mut monomials = Vec::new();
            for (monomial, _) in terms {
                monomials.push(monomial);
            }
            let mut increasing = order.sort(&monomials);
            let (leading, coefficient) = &terms[increasing.pop().ok_or_else(undecided)?];
            if ring.size(coefficient) == NEGLIGIBLE {
                return Err(undecided());
            }
            let factor = ring.neg(&ring.div(&ring.one(), coefficient));
            let mut tail = Vec::new();
            for index in increasing {
                let (monomial, c) = &terms[index];
                tail.push((monomial.clone(), ring.mul(c, &factor)));
            }
            staircase.leading.push(leading.clone());
            tails.push(tail);
        }
        Ok(Self {
            ring,
            staircase,
            tails,
            divided: MonomialMap::default(),
            remainders: Vec::new(),
        })
    }

    /// `None` if there are infinitely many standard monomials.
    fn quotient(
        &mut self,
        variables: usize,
        options: &Options,
    ) -> Result<Option<Quotient<A::Elem>>> {
        if !self.staircase.is_finite(variables) {
            return Ok(None);
        }
        self.staircase.fill(variables, self.ring.bytes(), options)?;
        let basis = self.staircase.standard.clone();
        let quotient = Quotient::from_rules(variables, basis, &mut |monomial| {
            self.remainder(&[(monomial.clone(), self.ring.one())])
        });
        Ok(Some(quotient))
    }

    /// The remainder of a sum of terms. The stack is explicit, as exponents may be large.
    fn remainder(&mut self, terms: &[(Monomial, A::Elem)]) -> Vec<A::Elem> {
        let mut pending = self.undivided(terms);
        while let Some(monomial) = pending.pop() {
            if self.divided.contains_key(&monomial) {
                continue;
            }
            let smaller = match self.staircase.reducible(&monomial) {
                None => continue,
                Some(Reducible::Leading(equation)) => self.tails[equation].clone(),
                Some(Reducible::Multiple { variable, parent }) => {
                    let Some(&index) = self.divided.get(&parent) else {
                        pending.extend([monomial, parent]);
                        continue;
                    };
                    self.times(variable, &self.remainders[index])
                }
            };
            let mut first = self.undivided(&smaller);
            if first.is_empty() {
                self.divided.insert(monomial, self.remainders.len());
                self.remainders.push(self.sum(&smaller));
            } else {
                pending.push(monomial);
                pending.append(&mut first);
            }
        }
        self.sum(terms)
    }

    /// The monomials of some terms that are neither standard nor divided yet.
    fn undivided(&self, terms: &[(Monomial, A::Elem)]) -> Vec<Monomial> {
        let mut undivided = Vec::new();
        for (monomial, _) in terms {
            if !self.divided.contains_key(monomial) && self.staircase.index(monomial).is_none() {
                undivided.push(monomial.clone());
            }
        }
        undivided
    }

    /// The terms of a variable times a remainder.
    fn times(&self, variable: usize, remainder: &[A::Elem]) -> Terms<A::Elem> {
        let mut terms = Vec::new();
        for (b, c) in remainder.iter().enumerate() {
            if !self.ring.is_zero(c) {
                let product = self.staircase.standard[b].times_variable(variable);
                terms.push((product, c.clone()));
            }
        }
        terms
    }

    /// The remainder of terms whose monomials are all standard or divided.
    fn sum(&self, terms: &[(Monomial, A::Elem)]) -> Vec<A::Elem> {
        let ring = self.ring;
        let mut sum = vec![ring.zero(); self.staircase.standard.len()];
        for (monomial, c) in terms {
            match self.staircase.index(monomial) {
                Some(b) => sum[b] = ring.add(&sum[b], c),
                None => ring.axpy(&mut sum, c, &self.remainders[self.divided[monomial]]),
            }
        }
        sum
    }
}
