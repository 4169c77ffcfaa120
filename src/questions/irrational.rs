//! The determinant, the inverse, χ and the eigenvalues of a matrix, in balls.

use crate::driver::climb;
use crate::enclosure::ball::LongBall;
use crate::enclosure::points::{BallPoints, accuracy};
use crate::error::Result;
use crate::input::{Entries, GUARD_BITS, Shadowed, ShadowedBalls, Written, written_numbers};
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, WideRing};
use crate::linalg::{Pivoting, Reduction, WorkingQr, hessenberg_polynomial};
use crate::options::Options;
use crate::poly::FiniteField;
use crate::precision::Widths;
use crate::request::{Attempt, too_few_digits};

/// About how many matrices are held at once.
const COPIES: usize = 5;

/// A square matrix with a square root or π among its entries.
pub struct IrrationalMatrix {
    field: FiniteField<WideRing>,
    entries: Mat<Written>,
    options: Options,
}

/// A list of numbers that depend on a matrix.
type Results = fn(&ShadowedBalls, Mat<Shadowed>) -> Vec<Shadowed>;

impl IrrationalMatrix {
    pub fn new(entries: &Entries, seed: u64, options: &Options) -> Result<Self> {
        let expressions = entries.expressions();
        let expressions: Vec<_> = expressions.iter().collect();
        let (field, data) = written_numbers(&expressions, &entries.binding, seed)?;
        let Entries { rows, cols, .. } = *entries;
        Ok(Self {
            field,
            entries: Mat { rows, cols, data },
            options: options.clone(),
        })
    }

    pub fn determinant(&self, bits: u32) -> Result<Vec<LongBall>> {
        self.balls(bits, |ring, a| {
            vec![WorkingQr::new(ring, a, Pivoting::Largest, NEGLIGIBLE).determinant(ring)]
        })
    }

    /// Down the columns, for a matrix that has one.
    pub fn inverse(&self, bits: u32) -> Result<Vec<LongBall>> {
        self.balls(bits, |ring, a| {
            let identity = ring.identity(a.rows);
            let factors = WorkingQr::new(ring, a, Pivoting::Largest, NEGLIGIBLE);
            factors.solve(ring, identity).data
        })
    }

    /// Constant term first.
    pub fn characteristic_polynomial(&self, bits: u32) -> Result<Vec<LongBall>> {
        self.balls(bits, characteristic_polynomial)
    }

    /// With so many working `bits`.
    pub fn eigenvalues(&self, bits: u32) -> Attempt<BallPoints> {
        let is_real = self.entries.data.iter().all(|x| x.value.is_real());
        let ring = ShadowedBalls::new(&self.field, bits);
        let chi = characteristic_polynomial(&ring, self.load(&ring)?);
        BallPoints::new(&ring.roots_of(&chi)?, is_real, bits, &self.options)
    }

    /// Each with a radius of at most 2^−`bits` of its value.
    fn balls(&self, bits: u32, results: Results) -> Result<Vec<LongBall>> {
        let widths = Widths::with_at_least(bits + GUARD_BITS);
        climb(widths, &self.options, |width| {
            let ring = ShadowedBalls::new(&self.field, width.bits());
            let balls = ring.balls(&results(&ring, self.load(&ring)?))?;
            let is_accurate = |x| accuracy(x).is_some_and(|found| found >= f64::from(bits));
            if !balls.chunks(1).all(is_accurate) {
                return too_few_digits(None);
            }
            Ok(balls)
        })
    }

    fn load(&self, ring: &ShadowedBalls) -> Result<Mat<Shadowed>> {
        let n = self.entries.rows;
        let bytes = (n as f64).powi(2) * (COPIES * ring.bytes()) as f64;
        let what = || format!("a proof for a dense matrix of {n} by {n}");
        self.options.afford(bytes, what)?;
        Ok(self.entries.map(|x| ring.load(x)))
    }
}

fn characteristic_polynomial(ring: &ShadowedBalls, a: Mat<Shadowed>) -> Vec<Shadowed> {
    hessenberg_polynomial(ring, &Reduction::consuming(ring, a).h)
}
