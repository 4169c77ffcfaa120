//! Loops over a field's own elements, in shapes that the compiler turns into vector instructions for floats.

use super::{Sign, View, ViewMut};
use crate::field::{FinitePrecisionField, Geometry};

/// y ±= A·x, four columns at a time so that y is read a quarter as often.
#[inline(always)]
pub fn add_columns<F: FinitePrecisionField>(y: &mut [F], sign: Sign, a: View<'_, F>, x: &[F]) {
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
        let [p, q, r, s] = weights.each_ref().map(signed);
        let [ps, qs, rs, ss] = [0, 1, 2, 3].map(|l| &a.col(4 * group + l)[..y.len()]);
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
pub fn add_multiple<F: FinitePrecisionField>(y: &mut [F], a: &F, x: &[F]) {
    let a = a.clone();
    for (y, x) in y.iter_mut().zip(x) {
        *y = y.clone() + a.clone() * x.clone();
    }
}

/// Σ map(xᵢ)·yᵢ in separate sums, which the compiler can keep in vector registers.
#[inline(always)]
pub fn sum_of_products<F: FinitePrecisionField, const LANES: usize>(
    x: &[F],
    y: &[F],
    map: impl Fn(&F) -> F,
) -> F {
    let length = x.len().min(y.len());
    let ((xs, x_rest), (ys, y_rest)) = (
        x[..length].as_chunks::<LANES>(),
        y[..length].as_chunks::<LANES>(),
    );
    let rest = x_rest
        .iter()
        .zip(y_rest)
        .fold(F::zero(), |sum, (x, y)| sum + map(x) * y.clone());
    if xs.is_empty() {
        return rest;
    }
    let mut lanes: [F; LANES] = std::array::from_fn(|_| F::zero());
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

/// C ← (I − τ·v·vᴴ)·C.
#[inline(always)]
pub fn reflect_left<F: FinitePrecisionField>(c: ViewMut<'_, F>, tau: &F, v: &[F]) {
    let (columns, tau) = (
        c.data
            .chunks_mut(c.stride)
            .take(c.cols)
            .map(|column| &mut column[..v.len()]),
        tau.clone(),
    );
    if v.len() >= 96 {
        for column in columns {
            add_multiple(
                column,
                &-(tau.clone() * sum_of_products::<F, 32>(v, column, F::Geometry::conjugate)),
                v,
            );
        }
        return;
    }
    // The compiler's own loop would take a short column an entry at a time.
    let (chunks, rest) = v.as_chunks::<4>();
    for column in columns {
        let weight = -(tau.clone() * sum_of_products::<F, 4>(v, column, F::Geometry::conjugate));
        let (own, own_rest) = column.as_chunks_mut::<4>();
        for (y, x) in own.iter_mut().zip(chunks) {
            *y = std::array::from_fn(|i| y[i].clone() + weight.clone() * x[i].clone());
        }
        add_multiple(&mut own_rest[..rest.len()], &weight, rest);
    }
}

/// C ← C·(I − τ·v·vᴴ).
#[inline(always)]
pub fn reflect_right<F: FinitePrecisionField>(mut c: ViewMut<'_, F>, tau: &F, v: &[F]) {
    let top = reflect_rows::<F, 16>(&mut c, 0, tau, v);
    let top = reflect_rows::<F, 4>(&mut c, top, tau, v);
    reflect_rows::<F, 1>(&mut c, top, tau, v);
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
        let mut image: [F; N] = std::array::from_fn(|_| F::zero());
        for (j, v) in v.iter().enumerate() {
            let column = &c.data[j * c.stride + top..][..N];
            image = std::array::from_fn(|i| image[i].clone() + column[i].clone() * v.clone());
        }
        for (j, v) in v.iter().enumerate() {
            let (column, weight) = (
                &mut c.data[j * c.stride + top..][..N],
                tau.clone() * F::Geometry::conjugate(v),
            );
            let reflected: [F; N] =
                std::array::from_fn(|i| column[i].clone() - image[i].clone() * weight.clone());
            column.clone_from_slice(&reflected);
        }
        top += N;
    }
    top
}
