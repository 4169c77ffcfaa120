//! Matrices with planted eigenvalues, and the exact arithmetic that knows their answers.

use std::ops::{Add, Mul, Sub};

use nalgebra::DMatrix;
use ostrowski::{Ball, ExactMatrix, Rational};

/// A Gaussian rational.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Exact {
    pub re: Rational,
    pub im: Rational,
}

impl Exact {
    pub fn new(re: impl Into<Rational>, im: impl Into<Rational>) -> Self {
        Self {
            re: re.into(),
            im: im.into(),
        }
    }

    pub fn square_of_norm(&self) -> Rational {
        &self.re * &self.re + &self.im * &self.im
    }

    fn inverse(&self) -> Self {
        let square = self.square_of_norm();
        Self::new(&self.re / &square, -&self.im / &square)
    }

    pub fn is_in(&self, ball: &Ball) -> bool {
        ball.re().contains(&self.re) && ball.im().contains(&self.im)
    }
}

impl Add for &Exact {
    type Output = Exact;

    fn add(self, other: Self) -> Exact {
        Exact::new(&self.re + &other.re, &self.im + &other.im)
    }
}

impl Sub for &Exact {
    type Output = Exact;

    fn sub(self, other: Self) -> Exact {
        Exact::new(&self.re - &other.re, &self.im - &other.im)
    }
}

impl Mul for &Exact {
    type Output = Exact;

    fn mul(self, other: Self) -> Exact {
        let re = &self.re * &other.re - &self.im * &other.im;
        Exact::new(re, &self.re * &other.im + &self.im * &other.re)
    }
}

pub fn ten_to(exponent: i32) -> Rational {
    let power: Rational = format!("1{}", "0".repeat(exponent.unsigned_abs() as usize))
        .parse()
        .unwrap();
    if exponent < 0 {
        Rational::ONE / power
    } else {
        power
    }
}

pub fn parsed(text: &str) -> ExactMatrix {
    text.parse().unwrap()
}

pub fn written(a: &DMatrix<Exact>) -> ExactMatrix {
    let mut text = String::new();
    for row in a.row_iter() {
        let entries = row.iter().map(|x| {
            if x.im.is_zero() {
                x.re.to_string()
            } else {
                format!("({})+({})*i", x.re, x.im)
            }
        });
        text += &format!("[{}],", entries.collect::<Vec<_>>().join(", "));
    }
    parsed(&format!("[{}]", text.trim_end_matches(',')))
}

/// What makes the eigenvalues of a planted matrix hard.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trouble {
    None,
    Close,
    Multiple,
    Defective,
    BadlyScaled,
    Singular,
}

pub const TROUBLES: [Trouble; 6] = [
    Trouble::None,
    Trouble::Close,
    Trouble::Multiple,
    Trouble::Defective,
    Trouble::BadlyScaled,
    Trouble::Singular,
];

/// A matrix that is similar to a known one.
pub struct Planted {
    pub a: DMatrix<Exact>,
    /// Each as often as its multiplicity.
    pub eigenvalues: Vec<Exact>,
    /// How many of them lack an eigenvector.
    pub defect: usize,
}

impl Planted {
    pub fn new(n: usize, trouble: Trouble, is_real: bool, rng: &mut fastrand::Rng) -> Self {
        let mut a = DMatrix::from_element(n, n, Exact::default());
        for k in 0..n {
            let re = Rational::from(22 * k as i64 - rng.i64(30..40)) / Rational::from(7);
            a[(k, k)] = Exact::new(re, if is_real { 0 } else { rng.i64(-3..4) });
        }
        let mut defect = 0;
        match trouble {
            Trouble::Close if n > 1 => {
                a[(1, 1)] = &a[(0, 0)] + &Exact::new(ten_to(-rng.i32(3..45)), 0);
            }
            Trouble::Multiple | Trouble::Defective => {
                for k in 1..n.min(3) {
                    a[(k, k)] = a[(0, 0)].clone();
                }
                if trouble == Trouble::Defective && n > 1 {
                    a[(0, 1)] = Exact::new(ten_to(-rng.i32(0..25)), 0);
                    defect = 1;
                }
            }
            Trouble::BadlyScaled => a[(0, 0)] = Exact::new(ten_to(rng.i32(-30..30)), 0),
            Trouble::Singular => a[(0, 0)] = Exact::default(),
            _ => {}
        }
        let mut eigenvalues: Vec<_> = a.diagonal().iter().cloned().collect();
        if is_real && n > 4 {
            // The last two become a conjugate pair.
            a[(n - 2, n - 2)] = a[(n - 1, n - 1)].clone();
            a[(n - 2, n - 1)] = Exact::new(2, 0);
            a[(n - 1, n - 2)] = Exact::new(-2, 0);
            eigenvalues[n - 2] = &a[(n - 1, n - 1)] + &Exact::new(0, 2);
            eigenvalues[n - 1] = &a[(n - 1, n - 1)] - &Exact::new(0, 2);
        }
        for _ in 0..2 * n {
            let multiple = Exact::new(rng.i64(-1..2), if is_real { 0 } else { rng.i64(-1..2) });
            shear(&mut a, rng.usize(..n), rng.usize(..n), &multiple);
        }
        if trouble == Trouble::BadlyScaled {
            let scales: Vec<_> = (0..n).map(|_| rng.i32(-15..15)).collect();
            a = a.map_with_location(|i, j, x| &x * &Exact::new(ten_to(scales[i] - scales[j]), 0));
        }
        Self {
            a,
            eigenvalues,
            defect,
        }
    }

    pub fn is_real(&self) -> bool {
        self.a.iter().all(|x| x.im.is_zero())
    }

    pub fn characteristic_polynomial(&self) -> Vec<Exact> {
        let mut chi = vec![Exact::new(1, 0)];
        for value in &self.eigenvalues {
            chi.insert(0, Exact::default());
            for k in 0..chi.len() - 1 {
                chi[k] = &chi[k] - &(value * &chi[k + 1]);
            }
        }
        chi
    }
}

/// The similarity that adds a `multiple` of row `j` to row `i`.
fn shear(a: &mut DMatrix<Exact>, i: usize, j: usize, multiple: &Exact) {
    if i == j {
        return;
    }
    for k in 0..a.nrows() {
        a[(i, k)] = &a[(i, k)] + &(multiple * &a[(j, k)]);
    }
    for k in 0..a.nrows() {
        a[(k, j)] = &a[(k, j)] - &(multiple * &a[(k, i)]);
    }
}

/// By the elimination of Gauss and Jordan. `None` for a singular matrix.
pub fn exact_inverse(a: &DMatrix<Exact>) -> Option<DMatrix<Exact>> {
    let n = a.nrows();
    let mut both = DMatrix::from_fn(n, 2 * n, |i, j| match j.checked_sub(n) {
        None => a[(i, j)].clone(),
        Some(j) => Exact::new(i64::from(i == j), 0),
    });
    for k in 0..n {
        let pivot = (k..n).find(|&i| both[(i, k)] != Exact::default())?;
        both.swap_rows(k, pivot);
        let factor = both[(k, k)].inverse();
        for j in (k..2 * n).rev() {
            both[(k, j)] = &both[(k, j)] * &factor;
            for i in (0..n).filter(|&i| i != k) {
                both[(i, j)] = &both[(i, j)] - &(&both[(i, k)] * &both[(k, j)]);
            }
        }
    }
    Some(both.columns(n, n).into_owned())
}
