//! Rouillier's representation, from the traces of the powers of a linear form t.
//!
//! The trace of u is Σ μ(α)·u(α), over the solutions α with their multiplicities, whatever their
//! local structure. So the traces of the tᵏ give χ by Newton's identities. With w its square-free
//! part, gᵤ = w·Σ Tr(u·tᵏ)/Tᵏ⁺¹ is a polynomial, and u = gᵤ/g₁ at a root that one solution has.

use super::multiplication::Multiplication;
use crate::error::Result;
use crate::kernel::{Arithmetic, Mat, Word, significant};
use crate::lists::Arrange;
use crate::options::Options;
use crate::poly::Dense;
use crate::quotient::{Quotient, Slot};
use crate::random::Rng;

/// The variables, from the one whose matrix has the fewest dense columns.
pub fn sparsest_first<E: Clone>(quotient: &Quotient<E>) -> Vec<usize> {
    let mut variables: Vec<_> = (0..quotient.variables()).rev().collect();
    variables.arrange_by_key(|&variable| {
        let products = quotient.table.products[variable].iter();
        products
            .filter(|slot| matches!(slot, Slot::Rule(_)))
            .count()
    });
    variables
}

/// The trace of each element of a basis that starts with 1 and is connected to it.
///
/// Tr(a) is the sum over the basis of the coefficient of b in a·b. Horner's rule along the tree of
/// the basis takes one product with a vector for each b.
pub fn trace<A: Arithmetic>(
    ring: &A,
    quotient: &Quotient<A::Elem>,
    options: &Options,
) -> Result<Vec<A::Elem>> {
    let size = quotient.basis.len();
    let mut parents = vec![None; size];
    for variable in sparsest_first(quotient) {
        for (parent, slot) in quotient.table.products[variable].iter().enumerate() {
            if let Slot::Basis(child) = *slot {
                parents[child].get_or_insert((variable, parent));
            }
        }
    }

    let mut multiplications: Vec<_> = (0..quotient.variables()).map(|_| None).collect();
    let mut sums = ring.identity(size);
    for child in (1..size).rev() {
        options.report("traces", size - child, Some(size))?;
        let (variable, parent) = parents[child].expect("the basis is connected to 1");
        let multiplication = multiplications[variable].get_or_insert_with(|| {
            let mut weights = vec![ring.zero(); quotient.variables()];
            weights[variable] = ring.one();
            Multiplication::new(ring, quotient, &weights)
        });
        let functional = sums.col(child).to_vec();
        multiplication.add_composite(ring, &functional, sums.col_mut(parent));
    }
    Ok(sums.col(0).to_vec())
}

/// The traces that go with one linear form t.
pub struct Traces<'a, A: Arithmetic> {
    ring: &'a A,
    quotient: &'a Quotient<A::Elem>,
    /// The column k is the functional u ↦ Tr(u·tᵏ).
    functionals: Mat<A::Elem>,
    /// The square-free factors of χ, with their multiplicities.
    pub factors: Vec<(Vec<A::Elem>, usize)>,
    /// Their product w.
    pub square_free: Vec<A::Elem>,
}

impl<'a, A: Arithmetic> Traces<'a, A> {
    pub fn new(
        ring: &'a A,
        quotient: &'a Quotient<A::Elem>,
        trace: &[A::Elem],
        weights: &[i64],
        options: &Options,
    ) -> Result<Self> {
        let size = trace.len();
        let weights: Vec<_> = weights.iter().map(|&weight| ring.integer(weight)).collect();
        let multiplication = Multiplication::new(ring, quotient, &weights);
        let mut functionals = ring.zeros(size, size + 1);
        functionals.col_mut(0).clone_from_slice(trace);
        for k in 0..size {
            options.report("powers of a linear form", k, Some(size))?;
            let [functional, next] = functionals.cols_mut(k);
            multiplication.add_composite(ring, functional, next);
        }

        let power_sums: Vec<_> = (1..=size).map(|k| functionals[(0, k)].clone()).collect();
        let factors = Dense(ring).separable_factors(&from_power_sums(ring, &power_sums));
        let mut square_free = vec![ring.one()];
        for (factor, _) in &factors {
            square_free = Dense(ring).mul(&square_free, factor);
        }
        Ok(Self {
            ring,
            quotient,
            functionals,
            factors,
            square_free,
        })
    }

    /// gᵤ for each variable u.
    pub fn numerators(&self) -> Vec<Vec<A::Elem>> {
        let labels = self.quotient.labels();
        let mut numerators = Vec::new();
        for products in &self.quotient.table.products {
            let variable = self.quotient.coordinates(self.ring, products[0], &labels);
            numerators.push(self.numerator(&variable));
        }
        numerators
    }

    /// g₁.
    pub fn denominator(&self) -> Vec<A::Elem> {
        self.numerator(&[self.ring.one()])
    }

    /// gᵤ, for u given on the basis.
    fn numerator(&self, u: &[A::Elem]) -> Vec<A::Elem> {
        let ring = self.ring;
        let degree = self.square_free.len() - 1;
        let support = significant(ring, u).len();
        let mut traces = Vec::with_capacity(degree);
        for k in 0..degree {
            traces.push(ring.dot(&self.functionals.col(k)[..support], &u[..support]));
        }
        let mut numerator = Vec::with_capacity(degree);
        for j in 0..degree {
            numerator.push(ring.dot(&self.square_free[j + 1..], &traces[..degree - j]));
        }
        Dense(ring).trim(numerator)
    }
}

impl Traces<'_, Word> {
    /// The variables that differ at two solutions where t does not. If none does, t separates.
    ///
    /// At a root of w, g₁·gₓₐ − gₓ·gₐ is a multiple of the covariance of x and a over the solutions
    /// with that value of t. For a random a it vanishes only if x is the same at all of them.
    pub fn undetermined(&self, rng: &mut Rng) -> Vec<usize> {
        let Self { ring, quotient, .. } = *self;
        let size = quotient.basis.len();
        if self.square_free.len() == size + 1 {
            return Vec::new();
        }
        let polynomials = Dense(ring);
        let labels = quotient.labels();
        let a = Mat::from_fn(size, 1, |_, _| rng.below(ring.prime));
        let g_one = self.denominator();
        let g_a = self.numerator(&a.data);
        let mut undetermined = Vec::new();
        for (x, g_x) in self.numerators().iter().enumerate() {
            let g_xa = self.numerator(&quotient.times(ring, x, &a, &labels, &labels).data);
            let first = polynomials.mul(&g_one, &g_xa);
            let covariance = polynomials.sub(first, &polynomials.mul(g_x, &g_a));
            let (_, remainder) = polynomials.div_rem(covariance, &self.square_free);
            if !remainder.is_empty() {
                undetermined.push(x);
            }
        }
        undetermined
    }
}

/// The monic polynomial whose roots have these sums of first, second, … powers, by Newton's
/// identities. The prime must exceed its degree.
fn from_power_sums<A: Arithmetic>(ring: &A, sums: &[A::Elem]) -> Vec<A::Elem> {
    let degree = sums.len();
    let mut polynomial = vec![ring.zero(); degree + 1];
    polynomial[degree] = ring.one();
    for k in 1..=degree {
        let sum = ring.dot(&polynomial[degree - k + 1..], &sums[..k]);
        polynomial[degree - k] = ring.div(&sum, &ring.integer(-(k as i64)));
    }
    polynomial
}
