//! A quotient with the type of its working arithmetic erased, so that it speaks only of the field.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::algebra::Quotient;
use super::radical::radical;
use super::table::Table;
use crate::error::Result;
use crate::field::FinitePrecisionField;
use crate::kernel::{Carries, Frame, Mat};
use crate::poly::Monomial;

/// What a [`NormalForm`](super::NormalForm) asks of its quotient, under the same names.
pub trait Algebra<F: FinitePrecisionField>: Send + Sync {
    fn basis(&self) -> &[Monomial];
    fn table(&self) -> &Table;

    /// Those of an element of the working arithmetic.
    fn bytes(&self) -> usize;

    fn product(&self, variable: usize, b: usize) -> Vec<F>;

    fn restricted(&self, values: &DMatrix<F>, free: &[usize]) -> Arc<dyn Algebra<F>>;

    fn combination(&self, weights: &[F]) -> DMatrix<F>;
    fn pairings(&self, values: &[F], b: usize) -> Vec<F>;
    /// The whole algebra and the reduced one.
    fn radical(&self, distinct_roots: usize, frobenius: u64) -> Result<[Arc<dyn Algebra<F>>; 2]>;
    /// Its logarithm.
    fn commutation_defect(&self) -> f64;
}

#[inline(never)]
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

    fn bytes(&self) -> usize {
        self.ring.bytes()
    }

    fn table(&self) -> &Table {
        &self.quotient.table
    }

    fn product(&self, variable: usize, b: usize) -> Vec<F> {
        let Self { ring, quotient, .. } = self;
        let slot = quotient.table.products[variable][b];
        let product = quotient.coordinates(ring, slot, &quotient.labels());
        self.frame.store_all(ring, &product)
    }

    fn restricted(&self, values: &DMatrix<F>, free: &[usize]) -> Arc<dyn Algebra<F>> {
        let Self { ring, quotient, .. } = self;
        let values = self.frame.load(ring, values);
        let labels = quotient.labels();
        let mut products = Mat::with_rows(labels.len());
        for slots in &quotient.table.products {
            for &b in free {
                products.push_col(&quotient.coordinates(ring, slots[b], &labels));
            }
        }
        let all = ring.multiply(values.view(), products.view());
        let mut matrices = Vec::new();
        for first in (0..all.cols).step_by(free.len()) {
            matrices.push(all.select_cols(first..first + free.len()));
        }
        erase(&self.frame.field, ring, Quotient::from_matrices(&matrices))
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
