//! Berlekamp's kernel for a small prime, where many products fit in 32 bits. No sum is reduced
//! before it is needed, and a vector instruction takes eight entries.

use crate::error::Result;
use crate::kernel::{Arithmetic, Mat, Simd, Word};
use crate::options::Options;

/// The Frobenius map takes p shifts for each column, which past this cost more than a product.
const LARGEST_PRIME: u64 = 256;

/// Whether the sums for a polynomial of this `degree` fit.
pub fn fits(prime: u64, degree: usize) -> bool {
    prime <= LARGEST_PRIME && (degree as u64 + 1) * prime * prime <= u32::MAX.into()
}

/// y += a·x.
#[inline(always)]
fn add_multiple(y: &mut [u32], a: u32, x: &[u32]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y = y.wrapping_add(a.wrapping_mul(*x));
    }
}

/// A basis of the g with g^p = g modulo the monic `f`.
pub fn fixed_space(field: &Word, f: &[u64], options: &Options) -> Result<Mat<u64>> {
    let degree = f.len() - 1;
    // The rows are those of an echelon form: each starts with a 1 at its own index.
    let mut pivots: Vec<Option<Vec<u32>>> = vec![None; degree];
    let mut equations = frobenius_less_one(field.prime as u32, f, options)?;
    for done in 0..degree {
        options.report("Berlekamp's kernel", done, Some(degree))?;
        Simd::chosen().vectorized(
            #[inline(always)]
            || insert(field, equations.col_mut(done), &mut pivots),
        );
    }

    let mut basis = Mat::with_rows(degree);
    for free in (0..degree).filter(|&i| pivots[i].is_none()) {
        let mut g = vec![0; degree];
        g[free] = 1;
        for i in (0..free).rev() {
            if let Some(row) = &pivots[i] {
                let terms = row.iter().zip(&g[i..=free]);
                let sum: u64 = terms.map(|(&a, x)| u64::from(a) * x).sum();
                g[i] = field.neg(&(sum % field.prime));
            }
        }
        basis.push_col(&g);
    }
    Ok(basis)
}

/// Reduces a row by the `pivots`, and keeps what is left of it.
#[inline(always)]
fn insert(field: &Word, row: &mut [u32], pivots: &mut [Option<Vec<u32>>]) {
    let p = field.prime as u32;
    for (i, pivot) in pivots.iter_mut().enumerate() {
        let entry = row[i] % p;
        if entry == 0 {
            continue;
        }
        let Some(pivot) = pivot else {
            let inverse = field.div(&1, &entry.into()) as u32;
            *pivot = Some(row[i..].iter().map(|x| x % p * inverse % p).collect());
            return;
        };
        add_multiple(&mut row[i..], p - entry, pivot);
    }
}

/// The rows of the matrix of g ↦ g^p − g, each as a column.
fn frobenius_less_one(p: u32, f: &[u64], options: &Options) -> Result<Mat<u32>> {
    let degree = f.len() - 1;
    let overflow: Vec<_> = f[..degree].iter().map(|&c| (p - c as u32) % p).collect();
    let mut rows = Mat::filled(degree, degree, 0);
    let mut power = vec![0; degree];
    power[0] = 1;
    for j in 0..degree {
        options.report("Frobenius map", j, Some(degree))?;
        for (i, c) in power.iter_mut().enumerate() {
            *c %= p;
            rows[(j, i)] = *c;
        }
        rows[(j, j)] += p - 1;
        power.splice(0..0, std::iter::repeat_n(0, p as usize));
        Simd::chosen().vectorized(
            #[inline(always)]
            || {
                for top in (degree..power.len()).rev() {
                    let weight = power[top] % p;
                    add_multiple(&mut power[top - degree..top], weight, &overflow);
                }
            },
        );
        power.truncate(degree);
    }
    Ok(rows)
}
