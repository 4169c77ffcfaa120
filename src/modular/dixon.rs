//! Exact solutions of linear systems over the integers.
//!
//! One factorization modulo a prime q gives their digits in base q, one after the other (Dixon,
//! *Exact solution of linear equations using p-adic expansions*).

use dashu_int::{IBig, UBig};

use super::reconstruction::Fractions;
use crate::error::Result;
use crate::field::Rational;
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Residues, Word};
use crate::linalg::{Pivoting, WorkingQr};
use crate::options::Options;

/// After a failure, the fractions are next sought once there is one more digit in so many.
const DIGITS_PER_NEW_DIGIT: usize = 4;

/// The bytes of a digit of an entry: in the expansion, in the numerator and in the fraction.
const BYTES_PER_DIGIT: f64 = 32.0;

/// The entries of a row that are not zero, each with its column.
pub type Row = Vec<(usize, IBig)>;

/// Some `rows` modulo a prime.
pub fn image(ring: &Word, rows: &[Row], cols: usize) -> Mat<u64> {
    let mut matrix = ring.zeros(rows.len(), cols);
    for (i, row) in rows.iter().enumerate() {
        for (j, entry) in row {
            matrix[(i, *j)] = ring.long_integer(entry);
        }
    }
    matrix
}

/// A matrix A whose rows are independent modulo a prime.
pub struct IndependentRows<'a> {
    ring: &'a Word,
    rows: &'a [Row],
    factors: WorkingQr<u64>,
    unit_rows: Mat<u64>,
    inverse_pivots: Vec<u64>,
}

impl<'a> IndependentRows<'a> {
    pub fn new(ring: &'a Word, rows: &'a [Row], cols: usize) -> Self {
        let matrix = image(ring, rows, cols);
        let factors = WorkingQr::new(ring, matrix, Pivoting::Largest, NEGLIGIBLE);
        Self {
            ring,
            rows,
            unit_rows: factors.unit_rows(ring, rows.len()),
            inverse_pivots: factors.diagonal().iter().map(|x| ring.invert(x)).collect(),
            factors,
        }
    }

    /// The columns that have no pivot.
    pub fn free_columns(&self) -> &[usize] {
        &self.factors.columns[self.rows.len()..]
    }

    /// The X with A·X = B modulo the prime that is zero at the free columns.
    pub fn solve_modulo_prime(&self, b: &Mat<IBig>) -> Mat<u64> {
        let ring = self.ring;
        let mut y = b.map(|entry| ring.long_integer(entry));
        self.factors
            .solve_by_weights(ring, &self.unit_rows, &self.inverse_pivots, &mut y)
    }

    /// The same over the rationals. It is checked by substitution, and so rests on no luck.
    pub fn solve(&self, b: &Mat<IBig>, options: &Options) -> Result<Mat<Rational>> {
        let prime = self.ring.prime;
        let mut expansion = Mat::filled(self.factors.columns.len(), b.cols, UBig::ZERO);
        let mut residual = b.clone();
        let mut modulus = UBig::ONE;
        let mut digits = 0;
        let mut due = 1;
        loop {
            options.report("linear equations", digits, None)?;
            digits += 1;
            let bytes = BYTES_PER_DIGIT * (digits * expansion.data.len()) as f64;
            options.afford(bytes, || "the solutions of the linear equations".into())?;

            let digit = self.solve_modulo_prime(&residual);
            let product = self.times(&digit.map(|&x| x.into()));
            for (entry, term) in residual.data.iter_mut().zip(product.data) {
                *entry = (&*entry - term) / prime;
            }
            for (entry, &x) in expansion.data.iter_mut().zip(&digit.data) {
                *entry += &modulus * x;
            }
            modulus *= prime;
            if digits < due {
                continue;
            }
            due = digits + digits / DIGITS_PER_NEW_DIGIT;
            let Some(Fractions {
                numerators,
                denominator,
            }) = Fractions::with_residues(&expansion.data, &modulus)
            else {
                continue;
            };
            let x = Mat {
                rows: expansion.rows,
                cols: expansion.cols,
                data: numerators,
            };
            if self.times(&x).data == b.map(|entry| entry * &denominator).data {
                return Ok(x.map(|n| Rational::from_parts(n.clone(), denominator.clone())));
            }
        }
    }

    /// A·X.
    fn times(&self, x: &Mat<IBig>) -> Mat<IBig> {
        Mat::from_fn(self.rows.len(), x.cols, |i, j| {
            let terms = self.rows[i].iter();
            terms.map(|(l, entry)| entry * &x[(*l, j)]).sum()
        })
    }
}
