//! Lattices of short integer vectors: the reduction of Lenstra, Lenstra and Lovász in floats, and a
//! proof of which vectors no short one needs.

/// Lovász's constant.
const DELTA: f64 = 0.9;

/// Just above ½, so that rounding cannot undo a reduction.
const REDUCED: f64 = 0.51;

/// Each pass starts from a fresh orthogonalization. The second seldom has anything left to do.
const MOST_PASSES: usize = 16;

/// A pass takes at most so many steps for each pair of vectors, whatever its floats say.
const STEPS_PER_PAIR: usize = 1 << 10;

/// No entry may exceed this, so that each is a float, and their products add up in 128 bits.
const LARGEST_ENTRY: i64 = 1 << 52;

/// A basis, a vector a row.
pub struct Lattice(pub Vec<Vec<i64>>);

/// The orthogonalization of Gram and Schmidt.
struct Orthogonalization {
    mu: Vec<Vec<f64>>,
    /// The squared lengths.
    lengths: Vec<f64>,
}

impl Lattice {
    /// Makes the basis nearly orthogonal. It spans the same lattice however the floats round.
    pub fn reduce(&mut self) {
        for _ in 0..MOST_PASSES {
            if !self.pass() {
                return;
            }
        }
    }

    /// Whether it exchanged any vectors.
    fn pass(&mut self) -> bool {
        let count = self.0.len();
        let mut shape = Orthogonalization::of(&self.0);
        let mut has_swapped = false;
        let mut k = 1;
        for _ in 0..STEPS_PER_PAIR * count * count {
            if k >= count {
                break;
            }
            self.size_reduce(&mut shape, k, k - 1);
            let projection = shape.mu[k][k - 1].powi(2);
            if shape.lengths[k] < (DELTA - projection) * shape.lengths[k - 1] {
                self.0.swap(k - 1, k);
                shape.swap(k);
                has_swapped = true;
                k = (k - 1).max(1);
            } else {
                (0..k - 1)
                    .rev()
                    .for_each(|j| self.size_reduce(&mut shape, k, j));
                k += 1;
            }
        }
        has_swapped
    }

    /// Takes the nearest multiple of the vector `j` from the later vector `k`.
    fn size_reduce(&mut self, shape: &mut Orthogonalization, k: usize, j: usize) {
        if shape.mu[k][j].abs() <= REDUCED {
            return;
        }
        let quotient = shape.mu[k][j].round();
        let difference = self.0[k].iter().zip(&self.0[j]).map(|(x, y)| {
            let entry = x.checked_sub(y.checked_mul(quotient as i64)?)?;
            (-LARGEST_ENTRY..LARGEST_ENTRY)
                .contains(&entry)
                .then_some(entry)
        });
        let Some(difference) = difference.collect() else {
            return;
        };
        self.0[k] = difference;
        for l in 0..j {
            shape.mu[k][l] -= quotient * shape.mu[j][l];
        }
        shape.mu[k][j] -= quotient;
    }

    /// Drops the last vectors, as far as no vector whose squared length is at most `bound` has them.
    ///
    /// If Cholesky's factorization RᵀR runs through on the Gram matrix G with a slightly lower
    /// diagonal, then G − RᵀR is positive in spite of all rounding (Rump, *Verification of positive
    /// definiteness*). So a vector whose last coefficient is the k-th is at least Rₖₖ long.
    pub fn keep_within(&mut self, bound: f64) {
        let count = self.0.len();
        let lowered = 1.0 - 4.0 * ((count + 2) as f64).powi(2) * f64::EPSILON;
        let mut r: Vec<Vec<f64>> = Vec::new();
        for vector in &self.0 {
            let mut row = Vec::new();
            for (j, earlier) in r.iter().enumerate() {
                let entry = inner_product(vector, &self.0[j]) - dot(&row, earlier);
                row.push(entry / earlier[j]);
            }
            let square = lowered * inner_product(vector, vector) - dot(&row, &row);
            if square.is_nan() || square <= 0.0 {
                return;
            }
            row.push(square.sqrt());
            r.push(row);
        }
        let is_needed = |&k: &usize| lowered * r[k][k] * r[k][k] <= bound;
        self.0
            .truncate((0..count).rfind(is_needed).map_or(0, |k| k + 1));
    }
}

fn inner_product(x: &[i64], y: &[i64]) -> f64 {
    let products = x
        .iter()
        .zip(y)
        .map(|(&x, &y)| i128::from(x) * i128::from(y));
    products.sum::<i128>() as f64
}

fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

impl Orthogonalization {
    fn of(basis: &[Vec<i64>]) -> Self {
        let mut orthogonal: Vec<Vec<f64>> = Vec::new();
        let mut this = Self {
            mu: Vec::new(),
            lengths: Vec::new(),
        };
        for vector in basis {
            let mut rest: Vec<_> = vector.iter().map(|&x| x as f64).collect();
            let mut mu = vec![0.0; basis.len()];
            for (j, earlier) in orthogonal.iter().enumerate() {
                mu[j] = dot(&rest, earlier) / this.lengths[j];
                for (x, y) in rest.iter_mut().zip(earlier) {
                    *x -= mu[j] * y;
                }
            }
            this.mu.push(mu);
            this.lengths.push(dot(&rest, &rest));
            orthogonal.push(rest);
        }
        this
    }

    /// Follows an exchange of the vectors `k` − 1 and `k`.
    fn swap(&mut self, k: usize) {
        let old = self.mu[k][k - 1];
        let length = self.lengths[k] + old * old * self.lengths[k - 1];
        let new = old * self.lengths[k - 1] / length;
        self.lengths[k] *= self.lengths[k - 1] / length;
        self.lengths[k - 1] = length;
        self.mu.swap(k - 1, k);
        self.mu[k][k - 1] = new;
        for mu in &mut self.mu[k + 1..] {
            let second = mu[k];
            mu[k] = mu[k - 1] - old * second;
            mu[k - 1] = second + new * mu[k];
        }
    }
}
