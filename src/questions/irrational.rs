//! The determinant, the inverse, χ, eigenvalues and linear systems, in balls that know their zeros.

use crate::driver::climb;
use crate::enclosure::ball::LongBall;
use crate::enclosure::points::{BallPoints, accuracy};
use crate::error::Result;
use crate::input::{Entries, GUARD_BITS, Shadowed, ShadowedBalls, Written, written_numbers};
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Sign, WideRing};
use crate::linalg::{Pivoting, Reduction, WorkingQr, hessenberg_polynomial};
use crate::options::Options;
use crate::poly::{Dense, FiniteField};
use crate::precision::Widths;
use crate::request::{Attempt, too_few_digits};

/// About how many matrices are held at once.
const COPIES: usize = 5;

/// A matrix that may have a square root or π among its entries.
pub struct IrrationalMatrix {
    field: FiniteField<WideRing>,
    entries: Mat<Written>,
    options: Options,
}

/// A list of numbers that depend on a matrix.
type Results<'a> = &'a dyn Fn(&ShadowedBalls, Mat<Shadowed>) -> Vec<Shadowed>;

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
        self.balls(bits, &|ring, a| {
            vec![WorkingQr::new(ring, a, Pivoting::Largest, NEGLIGIBLE).determinant(ring)]
        })
    }

    /// Down the columns, for a matrix that has one.
    pub fn inverse(&self, bits: u32) -> Result<Vec<LongBall>> {
        self.balls(bits, &|ring, a| {
            let identity = ring.identity(a.rows);
            solved(ring, a, identity).data
        })
    }

    /// For [A, B], where A has so many columns: an X with A·X = B, which must have one.
    pub fn solution(&self, unknowns: usize, bits: u32) -> Result<Vec<LongBall>> {
        self.balls(bits, &|ring, mut a| {
            let b = a.split_off(unknowns);
            solved(ring, a, b).data
        })
    }

    /// For [A, Ā, B]: an X of least squares, and then A·X − B.
    pub fn least_squares(&self, unknowns: usize, bits: u32) -> Result<Vec<LongBall>> {
        self.balls(bits, &|ring, mut a| {
            let mut residual = a.split_off(2 * unknowns);
            let adjoint = a.split_off(unknowns).transpose();
            let [gram, right] = [&a, &residual].map(|x| ring.multiply(adjoint.view(), x.view()));
            let x = solved(ring, gram, right);
            ring.accumulate(residual.view_mut(), Sign::Minus, a.view(), x.view());
            [x.data, residual.data].concat()
        })
    }

    /// For [A, Ā], where the columns of A are independent: (Aᴴ·A)⁻¹·Aᴴ.
    pub fn pseudo_inverse(&self, bits: u32) -> Result<Vec<LongBall>> {
        self.balls(bits, &|ring, mut a| {
            let adjoint = a.split_off(a.cols / 2).transpose();
            solved(ring, ring.multiply(adjoint.view(), a.view()), adjoint).data
        })
    }

    /// Constant term first.
    pub fn characteristic_polynomial(&self, bits: u32) -> Result<Vec<LongBall>> {
        self.balls(bits, &characteristic_polynomial)
    }

    /// With so many working `bits`. Those of [A, B] are the finite ones of that regular pencil.
    pub fn eigenvalues(&self, bits: u32) -> Attempt<BallPoints> {
        let is_real = self.entries.data.iter().all(|x| x.value.is_real());
        let ring = ShadowedBalls::new(&self.field, bits);
        let mut a = self.load(&ring)?;
        let chi = match a.split_off(a.rows) {
            b if b.cols == 0 => characteristic_polynomial(&ring, a),
            b => polynomial_of_pencil(&ring, a, b),
        };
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
        let Mat { rows, cols, .. } = self.entries;
        let bytes = rows as f64 * cols as f64 * (COPIES * ring.bytes()) as f64;
        let what = || format!("a proof for a dense matrix of {rows} by {cols}");
        self.options.afford(bytes, what)?;
        Ok(self.entries.map(|x| ring.load(x)))
    }
}

fn characteristic_polynomial(ring: &ShadowedBalls, a: Mat<Shadowed>) -> Vec<Shadowed> {
    hessenberg_polynomial(ring, &Reduction::consuming(ring, a).h)
}

fn solved(ring: &ShadowedBalls, a: Mat<Shadowed>, b: Mat<Shadowed>) -> Mat<Shadowed> {
    WorkingQr::new(ring, a, Pivoting::Largest, NEGLIGIBLE).solve(ring, b)
}

/// det(A − λ·B), made monic. If A − σ·B is invertible, then up to a factor it is the reverse of the χ
/// of (A − σ·B)⁻¹·B, at λ − σ.
fn polynomial_of_pencil(
    ring: &ShadowedBalls,
    mut a: Mat<Shadowed>,
    b: Mat<Shadowed>,
) -> Vec<Shadowed> {
    let mut shift = 0;
    let mut factors = WorkingQr::new(ring, a.clone(), Pivoting::Largest, NEGLIGIBLE);
    // No more shifts than the order are eigenvalues.
    while factors.rank < a.rows && shift < a.rows as i64 {
        shift += 1;
        ring.axpy(&mut a.data, &ring.integer(-1), &b.data);
        factors = WorkingQr::new(ring, a.clone(), Pivoting::Largest, NEGLIGIBLE);
    }
    let mut reversed = characteristic_polynomial(ring, factors.solve(ring, b));
    reversed.reverse();
    let dense = Dense(ring);
    let reversed = dense.monic(dense.trim(reversed));
    dense.taylor(&reversed, &ring.integer(-shift), reversed.len())
}
