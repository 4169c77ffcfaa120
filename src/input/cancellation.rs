//! In one unknown, a condition g ≠ 0 only divides the equation by what it shares with g.
//!
//! The arithmetic is that of the expressions, and the shadow says which of them are zero.

use super::binding::Binding;
use super::expression::{Budget, Expression};
use super::shadower::{Shadower, in_shadow};
use crate::error::{ErrorKind, Result};
use crate::kernel::Arithmetic;
use crate::modular::shadow::with_finite;
use crate::poly::{Monomial, Sparse, trim_zeros};
use crate::random::Rng;

/// A condition that stays takes a matrix of the order of the degree, which costs about so much times
/// its cube. Coefficients in t may swell, and are given no more than that.
const WORK_OF_A_MATRIX: usize = 4;

/// Constant term first.
type Polynomial = Vec<Expression>;

/// `f` without the roots of `g`. `None` if either is zero, or if the expressions grow too long.
pub fn without_roots_of(
    f: &Sparse<Expression>,
    g: &Sparse<Expression>,
    binding: &Binding,
    rng: &mut Rng,
) -> Result<Option<Sparse<Expression>>> {
    let outcome = in_shadow(binding, rng, |shadow, _| {
        with_finite!(shadow, |finite| {
            let shadower = Shadower::new(shadow, finite, binding);
            let mut euclid = Euclid {
                is_zero: &|c| shadower.value(c).is_some_and(|c| finite.ring.is_zero(&c)),
                budget: Budget::at_most(
                    f.degree()
                        .saturating_pow(3)
                        .saturating_mul(WORK_OF_A_MATRIX),
                ),
            };
            euclid.cancelled(f, g).map(Some)
        })
    });
    match outcome {
        Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
        outcome => outcome,
    }
}

struct Euclid<'a> {
    is_zero: &'a dyn Fn(&Expression) -> bool,
    budget: Budget,
}

impl Euclid<'_> {
    fn cancelled(
        &mut self,
        f: &Sparse<Expression>,
        g: &Sparse<Expression>,
    ) -> Result<Option<Sparse<Expression>>> {
        self.budget.spend(f.degree() + g.degree())?;
        let [mut f, mut shared] = [f, g].map(|f| self.trimmed(f.to_dense(Expression::default())));
        if f.is_empty() || shared.is_empty() {
            return Ok(None);
        }
        while shared.len() > 1 {
            let (quotient, remainder) = self.div_rem(f.clone(), &shared)?;
            if remainder.is_empty() {
                f = quotient;
            } else {
                shared = self.gcd(shared, remainder)?;
            }
        }
        let terms = (0..).zip(f).filter(|(_, c)| !(self.is_zero)(c));
        let term = |(exponent, c)| (Monomial([exponent][..].into()), c);
        Ok(Some(Sparse(terms.map(term).collect())))
    }

    fn trimmed(&self, mut f: Polynomial) -> Polynomial {
        trim_zeros(&mut f, self.is_zero);
        f
    }

    fn gcd(&mut self, mut f: Polynomial, mut g: Polynomial) -> Result<Polynomial> {
        while !g.is_empty() {
            let (_, remainder) = self.div_rem(f, &g)?;
            f = std::mem::replace(&mut g, remainder);
        }
        Ok(f)
    }

    fn div_rem(&mut self, mut f: Polynomial, g: &[Expression]) -> Result<(Polynomial, Polynomial)> {
        let budget = &mut self.budget;
        let degree = g.len() - 1;
        let mut reciprocal = g[degree].clone();
        reciprocal.invert(budget)?;
        for top in (degree..f.len()).rev() {
            if (self.is_zero)(&f[top]) {
                f[top] = Expression::default();
                continue;
            }
            f[top].multiply(reciprocal.clone(), budget)?;
            for (place, c) in (top - degree..top).zip(g) {
                let mut product = f[top].clone();
                product.multiply(c.clone(), budget)?;
                product.negate(budget)?;
                f[place].add(product, budget)?;
                f[place].merge(budget)?;
            }
        }
        let quotient = f.split_off(degree.min(f.len()));
        Ok((quotient, self.trimmed(f)))
    }
}
