//! Loops over a field's own elements, in shapes that the compiler turns into vector instructions.
//!
//! The shape alone fixes the order of the operations, so every instruction set rounds alike.

use super::doubles::product_of_doubles;
use super::simd::Simd;
use super::{Sign, View, ViewMut, tabulate};
use crate::field::{FinitePrecisionField, Geometry};

/// A shorter loop does not repay the switch to other instructions.
const SHORTEST: usize = 16;

/// Whether elements fit in vector registers, as up to four `f64` do. Larger ones gain nothing from
/// unrolling or from a copy of the code for each instruction set, and get neither.
const fn fits_registers<F>() -> bool {
    size_of::<F>() <= 32 && !std::mem::needs_drop::<F>()
}

/// Runs a loop over `length` elements with the instructions of `simd`, where that pays.
#[inline(always)]
pub fn vectorized<F, R>(simd: Simd, length: usize, work: impl FnOnce() -> R) -> R {
    if const { fits_registers::<F>() } {
        let simd = if length < SHORTEST {
            Simd::PORTABLE
        } else {
            simd
        };
        simd.vectorized(work)
    } else {
        work()
    }
}

/// Divides entry by entry, since a reciprocal would round once more and could overflow.
pub fn divide<F: FinitePrecisionField>(xs: &mut [F], divisor: &F) {
    for x in xs {
        *x = x.clone() / divisor.clone();
    }
}

/// y += a·x.
#[inline]
pub fn axpy<F: FinitePrecisionField>(simd: Simd, y: &mut [F], a: &F, x: &[F]) {
    vectorized::<F, _>(
        simd,
        y.len(),
        #[inline(always)]
        || add_multiple(y, a, x),
    );
}

/// Σ xᵢ·yᵢ.
pub fn dot<F: FinitePrecisionField>(simd: Simd, x: &[F], y: &[F]) -> F {
    vectorized::<F, _>(
        simd,
        x.len(),
        #[inline(always)]
        || sum_of_products::<F, 16>(x, y, F::clone),
    )
}

/// C ±= A·B.
pub fn product<F: FinitePrecisionField>(
    simd: Simd,
    mut c: ViewMut<'_, F>,
    sign: Sign,
    a: View<'_, F>,
    b: View<'_, F>,
) {
    if product_of_doubles(&mut c, sign, a, b) {
        return;
    }
    vectorized::<F, _>(
        simd,
        c.rows,
        #[inline(always)]
        || {
            for j in 0..c.cols {
                add_columns(c.col_mut(j), sign, a, b.col(j));
            }
        },
    );
}

/// C ← (I − τ·v·vᴴ)·C.
pub fn reflect_left<F: FinitePrecisionField>(simd: Simd, mut c: ViewMut<'_, F>, tau: &F, v: &[F]) {
    if const { fits_registers::<F>() } {
        vectorized::<F, _>(
            simd,
            c.rows * c.cols,
            #[inline(always)]
            || reflect_columns(c, tau, v),
        );
    } else {
        for j in 0..c.cols {
            reflect_column(c.col_mut(j), tau, v);
        }
    }
}

/// C ← C·(I − τ·v·vᴴ).
pub fn reflect_right<F: FinitePrecisionField>(simd: Simd, mut c: ViewMut<'_, F>, tau: &F, v: &[F]) {
    vectorized::<F, _>(
        simd,
        c.rows * c.cols,
        #[inline(always)]
        || {
            let mut top = 0;
            if const { fits_registers::<F>() } {
                top = reflect_rows::<F, 16>(&mut c, top, tau, v);
            }
            top = reflect_rows::<F, 4>(&mut c, top, tau, v);
            reflect_rows::<F, 1>(&mut c, top, tau, v);
        },
    );
}

/// y ±= A·x, four columns at a time so that y is read a quarter as often.
#[inline(always)]
fn add_columns<F: FinitePrecisionField>(y: &mut [F], sign: Sign, a: View<'_, F>, x: &[F]) {
    let signed = |x: &F| {
        if sign == Sign::Plus {
            x.clone()
        } else {
            -x.clone()
        }
    };
    let (groups, rest) = x.as_chunks::<4>();
    for (group, weights) in groups
        .iter()
        .enumerate()
        .filter(|(_, weights)| !weights.iter().all(F::is_zero))
    {
        let [p, q, r, s] = tabulate(|l| signed(&weights[l]));
        let [ps, qs, rs, ss] = tabulate(|l| &a.col(4 * group + l)[..y.len()]);
        for i in 0..y.len() {
            let first = ps[i].clone() * p.clone() + qs[i].clone() * q.clone();
            y[i] = y[i].clone() + (first + (rs[i].clone() * r.clone() + ss[i].clone() * s.clone()));
        }
    }
    for (l, weight) in rest.iter().enumerate() {
        add_multiple(y, &signed(weight), a.col(4 * groups.len() + l));
    }
}

#[inline(always)]
fn add_multiple<F: FinitePrecisionField>(y: &mut [F], a: &F, x: &[F]) {
    let a = a.clone();
    for (y, x) in y.iter_mut().zip(x) {
        // A long product is worth a test.
        if const { !fits_registers::<F>() } && x.is_zero() {
            continue;
        }
        *y = y.clone() + a.clone() * x.clone();
    }
}

/// Σ map(xᵢ)·yᵢ in separate sums, which the compiler can keep in vector registers.
#[inline(always)]
fn sum_of_products<F: FinitePrecisionField, const LANES: usize>(
    x: &[F],
    y: &[F],
    map: impl Fn(&F) -> F,
) -> F {
    if const { !fits_registers::<F>() } {
        return sum_in_order(x, y, map);
    }
    let length = x.len().min(y.len());
    let (xs, x_rest) = x[..length].as_chunks::<LANES>();
    let (ys, y_rest) = y[..length].as_chunks::<LANES>();
    let rest = sum_in_order(x_rest, y_rest, &map);
    if xs.is_empty() {
        return rest;
    }
    let mut lanes: [F; LANES] = tabulate(|_| F::zero());
    for (x, y) in xs.iter().zip(ys) {
        for lane in 0..LANES {
            lanes[lane] = lanes[lane].clone() + map(&x[lane]) * y[lane].clone();
        }
    }
    match &lanes[..] {
        [a, b, c, d] => rest + ((a.clone() + c.clone()) + (b.clone() + d.clone())),
        _ => lanes.into_iter().fold(rest, |sum, lane| sum + lane),
    }
}

#[inline(always)]
fn sum_in_order<F: FinitePrecisionField>(x: &[F], y: &[F], map: impl Fn(&F) -> F) -> F {
    let mut sum = F::zero();
    for (x, y) in x.iter().zip(y) {
        sum = sum + map(x) * y.clone();
    }
    sum
}

#[inline(always)]
fn reflect_column<F: FinitePrecisionField>(column: &mut [F], tau: &F, v: &[F]) {
    let weight = tau.clone() * sum_of_products::<F, 32>(v, column, F::Geometry::conjugate);
    add_multiple(column, &-weight, v);
}

#[inline(always)]
fn reflect_columns<F: FinitePrecisionField>(c: ViewMut<'_, F>, tau: &F, v: &[F]) {
    /// From this length on, a column fills the widest loop a few times.
    const LONG: usize = 96;
    let columns = c.data.chunks_mut(c.stride).take(c.cols);
    let tau = tau.clone();
    if v.len() >= LONG {
        for column in columns {
            reflect_column(&mut column[..v.len()], &tau, v);
        }
        return;
    }
    // The compiler's own loop would take a short column an entry at a time.
    let (chunks, rest) = v.as_chunks::<4>();
    for column in columns {
        let column = &mut column[..v.len()];
        let weight = -(tau.clone() * sum_of_products::<F, 4>(v, column, F::Geometry::conjugate));
        let (own, own_rest) = column.as_chunks_mut::<4>();
        for (y, x) in own.iter_mut().zip(chunks) {
            *y = tabulate(|i| y[i].clone() + weight.clone() * x[i].clone());
        }
        add_multiple(&mut own_rest[..rest.len()], &weight, rest);
    }
}

/// Takes `N` rows at a time from `top` on, and returns the first that is left over.
#[inline(always)]
fn reflect_rows<F: FinitePrecisionField, const N: usize>(
    c: &mut ViewMut<'_, F>,
    mut top: usize,
    tau: &F,
    v: &[F],
) -> usize {
    while top + N <= c.rows {
        let mut image: [F; N] = tabulate(|_| F::zero());
        for (j, v) in v.iter().enumerate() {
            let column = &c.data[j * c.stride + top..][..N];
            image = tabulate(|i| image[i].clone() + column[i].clone() * v.clone());
        }
        for (j, v) in v.iter().enumerate() {
            let column = &mut c.data[j * c.stride + top..][..N];
            let weight = tau.clone() * F::Geometry::conjugate(v);
            let reflected: [F; N] =
                tabulate(|i| column[i].clone() - image[i].clone() * weight.clone());
            column.clone_from_slice(&reflected);
        }
        top += N;
    }
    top
}
