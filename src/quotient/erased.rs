//! A quotient with the type of its working arithmetic erased, so that it speaks only of the field.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::algebra::Quotient;
use super::radical::radical;
use crate::error::Result;
use crate::field::FinitePrecisionField;
use crate::kernel::{Carries, Frame};
use crate::poly::Monomial;

/// What a [`NormalForm`](super::NormalForm) asks of its quotient, under the same names.
pub trait Algebra<F: FinitePrecisionField>: Send + Sync {
    fn basis(&self) -> &[Monomial];
    fn combination(&self, weights: &[F]) -> DMatrix<F>;
    fn pairings(&self, values: &[F], b: usize) -> Vec<F>;
    /// The whole algebra and the reduced one.
    fn radical(&self, distinct_roots: usize, frobenius: u64) -> Result<[Arc<dyn Algebra<F>>; 2]>;
    /// Its logarithm.
    fn commutation_defect(&self) -> f64;
}

pub fn erase<F: FinitePrecisionField, R: Carries<F>>(
    field: &F::Context,
    ring: &R,
    quotient: Quotient<R::Elem>,
) -> Arc<dyn Algebra<F>> {
    Arc::new(QuotientInRing {
        frame: Frame::tracked(field),
        ring: ring.clone(),
        quotient,
    })
}

struct QuotientInRing<F: FinitePrecisionField, R: Carries<F>> {
    frame: Frame<F>,
    ring: R,
    quotient: Quotient<R::Elem>,
}

impl<F: FinitePrecisionField, R: Carries<F>> QuotientInRing<F, R> {
    fn load(&self, xs: &[F]) -> Vec<R::Elem> {
        let mut loaded = Vec::with_capacity(xs.len());
        for x in xs {
            loaded.push(self.frame.load_one(&self.ring, x));
        }
        loaded
    }
}

impl<F: FinitePrecisionField, R: Carries<F>> Algebra<F> for QuotientInRing<F, R> {
    fn basis(&self) -> &[Monomial] {
        &self.quotient.basis
    }

    fn combination(&self, weights: &[F]) -> DMatrix<F> {
        let weights = self.load(weights);
        let size = self.quotient.basis.len();
        let mut matrix = DMatrix::zeros(size, size);
        for b in 0..size {
            let product = self.quotient.combined(&self.ring, &weights, b);
            for (j, x) in product.iter().enumerate() {
                if !self.ring.is_zero(x) {
                    matrix[(b, j)] = self.frame.store_one(&self.ring, x);
                }
            }
        }
        matrix
    }

    fn pairings(&self, values: &[F], b: usize) -> Vec<F> {
        let form = self.load(values);
        let mut pairings = Vec::new();
        for products in &self.quotient.table.products {
            let value = self.quotient.pair(&self.ring, &form, products[b]);
            pairings.push(self.frame.store_one(&self.ring, &value));
        }
        pairings
    }

    fn radical(&self, distinct_roots: usize, frobenius: u64) -> Result<[Arc<dyn Algebra<F>>; 2]> {
        let Self { frame, ring, .. } = self;
        let [whole, reduced] = radical(ring, &self.quotient, distinct_roots, frobenius)?;
        Ok([
            erase(&frame.field, ring, whole),
            erase(&frame.field, ring, reduced),
        ])
    }

    fn commutation_defect(&self) -> f64 {
        self.quotient.commutation_defect(&self.ring)
    }
}
