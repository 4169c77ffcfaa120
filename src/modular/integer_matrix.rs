//! The determinant, the inverse and χ of a matrix of Gaussian rationals, exactly.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::gaussian_fractions::{GaussianFractions, bits_above, norm_of};
use super::primes::{GaussianInteger, PrimeImage, Primes};
use crate::enclosure::ball::{Gaussian, Radius};
use crate::error::Result;
use crate::field::{Cx, Norm};
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Residues};
use crate::linalg::{self, Pivoting, WorkingQr, hessenberg_polynomial};
use crate::poly::{common_denominator, numerator_over};

/// A square matrix A = D⁻¹·B, with B of Gaussian integers and D diagonal.
pub struct IntegerMatrix {
    b: Mat<GaussianInteger>,
    d: Vec<IBig>,
    /// By Hadamard's inequality, 2 to this power exceeds det(z·D − B) on the unit circle, and so
    /// its coefficients. It also exceeds det B and the entries of adj(B)·D.
    bits: usize,
}

impl IntegerMatrix {
    pub fn new(a: &Mat<Gaussian>) -> Self {
        let n = a.rows;
        let mut d = Vec::new();
        for i in 0..n {
            let row = (0..n).map(|j| &a[(i, j)]);
            d.push(common_denominator(row.flat_map(|x| [&x.re, &x.im])));
        }
        let b = Mat::from_fn(n, n, |i, j| {
            let parts = [&a[(i, j)].re, &a[(i, j)].im];
            let [re, im] = parts.map(|part| numerator_over(part, &d[i]));
            Cx { re, im }
        });
        let d: Vec<_> = d.into_iter().map(IBig::from).collect();

        let mut bound = Norm::ONE;
        for i in 0..n {
            let mut length = Norm::ZERO;
            for Cx { re, im } in (0..n).map(|j| &b[(i, j)]) {
                length = length.hypotenuse(norm_of(re)).hypotenuse(norm_of(im));
            }
            bound = bound.product(length.sum(norm_of(&d[i])));
        }
        let bits = bits_above(bound);
        Self { b, d, bits }
    }

    pub fn determinant(&self, primes: &mut Primes) -> Result<GaussianFractions> {
        let numerators = primes.reconstruct(1, self.bits, &|reduction| {
            let ring = &reduction.field.ring;
            Some(vec![self.factored(reduction).determinant(ring)])
        })?;
        Ok(self.over_det_d(numerators))
    }

    /// χ = det(x·D − B)/det D, constant term first.
    pub fn characteristic_polynomial(&self, primes: &mut Primes) -> Result<GaussianFractions> {
        let numerators = primes.reconstruct(self.d.len() + 1, self.bits, &|reduction| {
            let ring = &reduction.field.ring;
            let mut inverses = Vec::new();
            let mut det_d = ring.one();
            for d in &self.d {
                let d = Some(ring.long_integer(d)).filter(|&d| d != 0)?;
                inverses.push(ring.invert(&d));
                det_d = ring.mul(&det_d, &d);
            }
            let a = Mat::from_fn(self.b.rows, self.b.cols, |i, j| {
                ring.mul(&reduction.image(&self.b[(i, j)]), &inverses[i])
            });
            let mut chi = hessenberg_polynomial(ring, &linalg::Reduction::new(ring, &a).h);
            ring.scale(&mut chi, &det_d);
            Some(chi)
        })?;
        Ok(self.over_det_d(numerators))
    }

    /// A⁻¹ = adj(B)·D/det B, down the columns, for a matrix that has an inverse.
    pub fn inverse(&self, primes: &mut Primes) -> Result<GaussianFractions> {
        let count = self.b.data.len() + 1;
        let mut numerators = primes.reconstruct(count, self.bits, &|p| self.adjugate(p))?;
        let determinant = numerators.swap_remove(count - 1);
        Ok(GaussianFractions::over(numerators, determinant))
    }

    /// Which entries of the inverse are zero, down the columns. This is a shadow's answer.
    pub fn zeros_of_inverse(&self, primes: &mut Primes) -> Result<Vec<bool>> {
        let images = primes.first_lucky(|reduction| self.adjugate(reduction))?;
        let entries = images.into_iter().take(self.b.data.len());
        Ok(entries.map(|image| image == 0).collect())
    }

    /// The entries of adj(B)·D, and then det B, unless that vanishes.
    fn adjugate(&self, reduction: &PrimeImage) -> Option<Vec<u64>> {
        let ring = &reduction.field.ring;
        let n = self.d.len();
        let factors = self.factored(reduction);
        let determinant = Some(factors.determinant(ring)).filter(|&det| det != 0)?;
        let mut y = ring.zeros(n, n);
        for (k, d) in self.d.iter().enumerate() {
            y[(k, k)] = ring.mul(&determinant, &ring.long_integer(d));
        }
        let mut images = factors.solve(ring, y).data;
        images.push(determinant);
        Some(images)
    }

    fn factored(&self, reduction: &PrimeImage) -> WorkingQr<u64> {
        let image = self.b.map(|x| reduction.image(x));
        WorkingQr::new(&reduction.field.ring, image, Pivoting::Largest, NEGLIGIBLE)
    }

    fn over_det_d(&self, numerators: Vec<GaussianInteger>) -> GaussianFractions {
        GaussianFractions {
            numerators,
            denominator: self.d.iter().product::<IBig>().unsigned_abs(),
        }
    }
}
