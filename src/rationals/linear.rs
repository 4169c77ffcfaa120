//! Linear systems over Q of any shape and rank, by Dixon's lifting.

use dashu_int::IBig;

use super::classes::fingerprint;
use crate::error::Result;
use crate::field::Rational;
use crate::kernel::{Mat, NEGLIGIBLE, Word};
use crate::linalg::{Pivoting, WorkingQr};
use crate::lists::{Arrange, Listed};
use crate::modular::dixon::{IndependentRows, Row, image};
use crate::options::Options;
use crate::poly::{common_denominator, numerator_over, random_prime};
use crate::quotient::unlucky;
use crate::random::Rng;

/// A random prime all but never lowers the rank.
const MOST_PRIMES: usize = 8;

/// What elimination finds of A·X = B.
pub struct Reduced {
    pub rank: usize,
    /// The X whose free unknowns are zero, if there is one.
    pub x: Option<Mat<Rational>>,
    /// A basis of the nullspace as columns, unless it was not wanted and the rank did not need it.
    pub kernel: Mat<Rational>,
}

impl Reduced {
    /// The rank is proven: from below by a prime, and from above by the kernel or the shape.
    pub fn new(
        a: &Mat<Rational>,
        b: &Mat<Rational>,
        wants_kernel: bool,
        options: &Options,
    ) -> Result<Self> {
        let (rows, right) = without_denominators(a, b);
        let mut rng = Rng::with_seed(options.seed ^ fingerprint(&a.data));
        for _ in 0..MOST_PRIMES {
            let ring = Word::field(random_prime(&mut rng));
            let transposed = image(&ring, &rows, a.cols).transpose();
            let echelon = WorkingQr::up_to_rank(&ring, transposed, Pivoting::Largest, NEGLIGIBLE);
            let (chosen, others) = echelon.columns.split_at(echelon.rank);
            let chosen_rows = chosen.iter().map(|&i| rows[i].clone()).listed();
            let system = IndependentRows::new(&ring, &chosen_rows, a.cols);

            let mut free = system.free_columns().to_vec();
            free.retain(|_| wants_kernel || !others.is_empty());
            free.arrange_by_key(|&j| j);
            let entry = |row: &Row, j: usize| row.iter().find(|x| x.0 == j).map(|x| -&x.1);
            let sides = Mat::from_fn(chosen.len(), b.cols + free.len(), |i, j| {
                match j.checked_sub(b.cols) {
                    None => right[(chosen[i], j)].clone(),
                    Some(k) => entry(&chosen_rows[i], free[k]).unwrap_or_default(),
                }
            });
            let mut x = match sides.data.is_empty() {
                true => Mat::filled(a.cols, sides.cols, Rational::ZERO),
                false => system.solve(&sides, options)?,
            };
            let mut kernel = x.split_off(b.cols);
            for (k, &j) in free.iter().enumerate() {
                kernel[(j, k)] = Rational::ONE;
            }

            let zero = Mat::filled(a.rows, kernel.cols, IBig::ZERO);
            if solves(&rows, others, &kernel, &zero) {
                return Ok(Self {
                    rank: chosen.len(),
                    x: solves(&rows, others, &x, &right).then_some(x),
                    kernel,
                });
            }
        }
        Err(unlucky())
    }
}

/// A and B, with each equation times its least common denominator.
fn without_denominators(a: &Mat<Rational>, b: &Mat<Rational>) -> (Vec<Row>, Mat<IBig>) {
    let mut rows = Vec::new();
    let mut scales = Vec::new();
    for i in 0..a.rows {
        let left = (0..a.cols).map(|j| &a[(i, j)]);
        let scale = common_denominator(left.clone().chain((0..b.cols).map(|j| &b[(i, j)])));
        let nonzero = left.enumerate().filter(|(_, x)| !x.is_zero());
        rows.push(
            nonzero
                .map(|(j, x)| (j, numerator_over(x, &scale)))
                .listed(),
        );
        scales.push(scale);
    }
    let right = Mat::from_fn(b.rows, b.cols, |i, j| {
        numerator_over(&b[(i, j)], &scales[i])
    });
    (rows, right)
}

/// Whether A·X = B in `some` of the `rows`.
fn solves(rows: &[Row], some: &[usize], x: &Mat<Rational>, b: &Mat<IBig>) -> bool {
    (0..x.cols).all(|j| {
        let scale = common_denominator(x.col(j));
        let column = x.col(j).iter().map(|x| numerator_over(x, &scale)).listed();
        let value = |row: &Row| {
            row.iter()
                .map(|(k, entry)| entry * &column[*k])
                .sum::<IBig>()
        };
        some.iter().all(|&i| value(&rows[i]) == &b[(i, j)] * &scale)
    })
}
