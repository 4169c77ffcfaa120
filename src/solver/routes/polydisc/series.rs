//! Equations on the closed unit polydisc, each a polynomial plus any series that is O(π^N).

use std::collections::BTreeMap;

use crate::field::{FieldExt, ResidueField};
use crate::lists::Listed;
use crate::poly::{Monomial, Sparse, first_terms_at};

#[derive(Clone)]
pub struct Series<F> {
    terms: BTreeMap<Monomial, F>,
    digits: i64,
}

impl<F: ResidueField> Series<F> {
    /// To the least precision of a coefficient, or to so many `digits` if none has any.
    pub fn new(field: &F::Context, f: &Sparse<F>, digits: i64) -> Self {
        let digits = f
            .coefficients()
            .filter_map(F::precision)
            .min()
            .unwrap_or(digits);
        let terms = f.map(|c| c.with_precision(field, digits)).0;
        Self {
            terms: terms.into_iter().collect(),
            digits,
        }
    }

    /// In so many `variables`, of which the first `shown` are those of the polydisc. Its constant and
    /// linear terms are balls that hold the values and slopes of every further term.
    pub fn to_balls(&self, field: &F::Context, variables: usize, shown: usize) -> Sparse<F> {
        let mut terms = self.terms.clone();
        let one = Monomial::one(variables);
        let linear = (0..shown).map(|variable| one.times_variable(variable));
        for monomial in linear.chain([one.clone()]) {
            let error = F::zero().with_precision(field, self.digits);
            terms.entry(monomial).or_insert(error);
        }
        Sparse(terms.into_iter().collect())
    }

    /// Divides by the largest power of π that it can. `None` if no digit is left.
    fn make_primitive(&mut self, field: &F::Context) -> Option<()> {
        self.terms.retain(|_, c| c.is_nonzero());
        let content = self.terms.values().filter_map(F::valuation).min()?;
        for c in self.terms.values_mut().filter(|_| content != 0) {
            *c = c.shifted(field, -content);
        }
        self.digits -= content;
        Some(())
    }

    /// That of the reduction modulo π of a primitive series.
    fn leading_term(&self) -> (&Monomial, &F) {
        let mut terms = self.terms.iter();
        let leading = terms.rfind(|(_, c)| c.valuation() == Some(0));
        leading.expect("a primitive series has a unit")
    }

    /// Cancels the leading term by a multiple of a `divisor` whose own divides it.
    fn reduce_by(&mut self, field: &F::Context, divisor: &Self) {
        let (monomial, c) = self.leading_term();
        let (lower, d) = divisor.leading_term();
        let multiplier = Monomial(
            monomial
                .0
                .iter()
                .zip(&lower.0)
                .map(|(a, b)| a - b)
                .collect(),
        );
        // Any multiple keeps the zeros, so the quotient counts as exact.
        let quotient = (c.clone() / d.clone()).with_precision(field, self.digits);
        for (monomial, d) in &divisor.terms {
            let entry = self.terms.entry(monomial.times(&multiplier));
            let c = entry.or_insert_with(F::zero);
            *c = c.clone() - quotient.clone() * d.clone();
        }
        self.digits = self.digits.min(divisor.digits);
        for c in self.terms.values_mut() {
            *c = c.with_precision(field, self.digits);
        }
    }

    /// f(a + π·u), for an integral series and an integral point a.
    pub fn around(&self, field: &F::Context, point: &[F]) -> Self {
        let point = point
            .iter()
            .map(|a| a.with_precision(field, self.digits))
            .listed();
        let f = Sparse(self.terms.clone().into_iter().collect());
        let mut terms = BTreeMap::new();
        for (monomial, c) in first_terms_at(&f, &point, self.digits as usize).0 {
            let c = c.shifted(field, monomial.degree() as i64);
            terms.insert(monomial, c.with_precision(field, self.digits));
        }
        Self { terms, ..*self }
    }
}

/// Primitive equations with the same zeros, of whose leading terms modulo π none divides another.
/// A combination that vanishes modulo π is so found, and divided by π. `None` if the digits run out.
pub fn interreduced<F: ResidueField>(
    field: &F::Context,
    mut equations: Vec<Series<F>>,
) -> Option<Vec<Series<F>>> {
    for f in &mut equations {
        f.make_primitive(field)?;
    }
    loop {
        let leading: Vec<_> = equations.iter().map(|f| f.leading_term().0).collect();
        if let Some(unit) = leading.iter().position(|monomial| monomial.degree() == 0) {
            return Some(vec![equations.swap_remove(unit)]);
        }
        let count = leading.len();
        let pairs = (0..count).flat_map(|i| (0..count).map(move |j| (i, j)));
        let divisible = pairs.filter(|&(i, j)| i != j && leading[i].divides(leading[j]));
        // The divisor gives its errors to the other.
        let Some((i, j)) = divisible.max_by_key(|&(i, _)| equations[i].digits) else {
            return Some(equations);
        };
        let [divisor, f] = equations.get_disjoint_mut([i, j]).expect("they differ");
        f.reduce_by(field, divisor);
        f.make_primitive(field)?;
    }
}
