//! Which products of p-adic factors have integer coefficients. See van Hoeij, *Factoring polynomials
//! and the knapsack problem*, and Hart, van Hoeij and Novocin, *Practical polynomial factoring in
//! polynomial time*.
//!
//! The coefficients of f·g′/g are additive in g, and short if g is a factor over Z. So their leading
//! bits modulo p^k are linear conditions on the vector of zeros and ones that selects g.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::lattice::Lattice;
use crate::error::{ErrorKind, Result};

/// The bits of one condition. Floats reduce a lattice with such entries reliably.
pub const WINDOW: usize = 30;

/// A lattice that gains so many vectors has stopped losing any.
const MOST_EXTRA_VECTORS: usize = 100;

/// A lattice that holds the vector of each factor over Z.
pub struct Knapsack {
    /// The first `count` entries are `scale` times the selection, and each other is a condition.
    lattice: Lattice,
    count: usize,
    /// Above the error of a condition, where each local factor rounds by ½.
    scale: i64,
}

impl Knapsack {
    /// For so many local factors.
    pub fn new(count: usize) -> Self {
        let scale = count as i64 / 2 + 2;
        let unit = |i| (0..count).map(|j| scale * i64::from(i == j)).collect();
        Self {
            lattice: Lattice((0..count).map(unit).collect()),
            count,
            scale,
        }
    }

    /// Asks that the selected `residues` add up to a number that is at least [`WINDOW`] bits
    /// shorter than their `modulus`.
    pub fn impose(&mut self, residues: &[UBig], modulus: &UBig) -> Result<()> {
        let leading_bits = |x: &UBig| ((x << WINDOW) + (modulus >> 1)) / modulus;
        let weights: Vec<_> = residues
            .iter()
            .map(|x| i64::try_from(leading_bits(x)).expect("a residue is below its modulus"))
            .collect();
        let values: Vec<_> = self
            .lattice
            .0
            .iter()
            .map(|row| self.value(row, &weights))
            .collect();
        let length = self.lattice.0[0].len() + 1;
        let bound = (length as i64 * self.scale * self.scale) as f64;
        if values.iter().all(|&x| (x * x) as f64 <= bound) {
            return Ok(());
        }

        for (row, value) in self.lattice.0.iter_mut().zip(values) {
            row.push(value);
        }
        let mut period = vec![0; length];
        period[length - 1] = 1 << WINDOW;
        self.lattice.0.insert(0, period);
        self.lattice.reduce();
        self.lattice.keep_within(bound);
        if self.lattice.0.len() > self.count + MOST_EXTRA_VECTORS {
            let count = self.count;
            let message = format!("{count} factors modulo a prime are too many to recombine");
            return ErrorKind::Limit.refuse(message);
        }
        Ok(())
    }

    /// The sum of the `weights` that a vector selects, nearest to zero modulo 2^[`WINDOW`].
    fn value(&self, row: &[i64], weights: &[i64]) -> i64 {
        let terms = row
            .iter()
            .zip(weights)
            .map(|(x, w)| (x / self.scale).wrapping_mul(*w));
        let spare = i64::BITS as usize - WINDOW;
        terms.fold(0, i64::wrapping_add) << spare >> spare
    }

    /// The local factors in groups that no factor over Z parts, once there are no more groups than
    /// vectors.
    pub fn groups(&self) -> Option<Vec<Vec<usize>>> {
        let rows = &self.lattice.0;
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for i in 0..self.count {
            let goes_with = |group: &&mut Vec<usize>| rows.iter().all(|x| x[i] == x[group[0]]);
            match groups.iter_mut().find(goes_with) {
                Some(group) => group.push(i),
                None => groups.push(vec![i]),
            }
        }
        (groups.len() <= rows.len()).then_some(groups)
    }
}

/// For each j below the degree, bits that hold the coefficient of xʲ in f·g′/g, for any factor g.
///
/// That is a sum over roots α of Σ aₖ·α^(k−j−1), for k above j or, as f(α) = 0, minus that for the
/// other k. On one side of any radius these terms lie below the concave hull of the log |aₖ|.
pub fn coefficient_bounds(f: &[IBig]) -> Vec<usize> {
    let height = |k: usize| f[k].bit_len() as f64 + 1.0;
    let slope = |a: usize, b: usize| (height(b) - height(a)) / (b - a) as f64;
    let mut hull: Vec<usize> = Vec::new();
    for k in (0..f.len()).filter(|&k| !f[k].is_zero()) {
        while let [.., a, b] = hull[..]
            && slope(a, b) <= slope(b, k)
        {
            hull.pop();
        }
        hull.push(k);
    }
    let sums = 2.0 * (f.len() as f64).log2();
    let mut bounds = Vec::new();
    for (&a, &b) in hull.iter().zip(&hull[1..]) {
        let on_side = (1..=b - a).map(|step| height(a) + step as f64 * slope(a, b));
        bounds.extend(on_side.map(|bits| (bits + sums) as usize + 2));
    }
    bounds
}
