//! The results of linear algebra, short of eigenvalues.

use nalgebra::{DMatrix, DVector, Dyn, U1};

use super::{Stored, require};
use crate::eigen::{InvariantBlock, QrIteration, Schur, Transforms, VectorIteration};
use crate::error::Result;
use crate::field::{FieldExt, FinitePrecisionField, Norm, Truth, Valuation};
use crate::kernel::Frame;
use crate::limits;
use crate::linalg::{Hessenberg, LinearSolution, Lu, Nullspace, Qr, Rank, Reflection, Svd};

stored_by_fields! {
    [F: FinitePrecisionField + Stored] "Qr", Qr<F>,
        { q: DMatrix<F>, r: DMatrix<F>, columns: Vec<usize> } without solver
        if has_order(&q, r.nrows()) && is_permutation(&columns, r.ncols());
    [F: FinitePrecisionField + Stored] "Lu", Lu<F>,
        { factors: Qr<F>, rows: Vec<usize>, growth_factor: Norm }
        if factors.r.is_square() && is_permutation(&rows, factors.r.nrows());
    [F: FinitePrecisionField + Stored] "Svd", Svd<F>,
        { u: DMatrix<F>, singular_values: DVector<F>, v: DMatrix<F>, rank: Rank } without solver
        if u.is_square()
            && v.is_square()
            && singular_values.len() == u.nrows().min(v.nrows())
            && singular_values.iter().take_while(|x| x.norm() > Norm::ZERO).count() >= rank.count();
    [F: FinitePrecisionField + Stored] "Nullspace", Nullspace<F>,
        { basis: DMatrix<F>, rank: Rank } without gap
        if rank.count() <= basis.nrows();
    [F: FinitePrecisionField + Stored] "LinearSolution", LinearSolution<F, Dyn>,
        { x: DMatrix<F>, rank: Rank, consistent: Truth, fits: bool, residual: Option<Norm> }
        if rank.count() <= x.nrows();
    [F: FinitePrecisionField + Stored] "LinearSolution", LinearSolution<F, U1>,
        { x: DVector<F>, rank: Rank, consistent: Truth, fits: bool, residual: Option<Norm> }
        if rank.count() <= x.nrows();
    [F: FinitePrecisionField + Stored] "Hessenberg", Hessenberg<F>,
        { q: DMatrix<F>, h: DMatrix<F> }
        if h.is_square() && has_order(&q, h.nrows());
    [F: Valuation + Stored] "Reflection", Reflection<F>,
        { vector: DVector<F>, weight: F, alpha: F }
        if !vector.is_empty();
    [F: FinitePrecisionField + Stored] "Schur", Schur<F>,
        { v: DMatrix<F>, t: DMatrix<F>, blocks: Vec<usize>, history: Vec<Norm> }
        if t.is_square() && has_order(&v, t.nrows()) && blocks.iter().all(|&x| x <= t.nrows());
    [F: FinitePrecisionField + Stored] "InvariantBlock", InvariantBlock<F>,
        { v: DMatrix<F>, x: DMatrix<F> }
        if has_order(&x, v.ncols());
    [F: FinitePrecisionField + Stored] "QrIteration", QrIteration<F>,
        { h: DMatrix<F>, v: DMatrix<F>, transforms: Transforms }
        if !h.is_empty() && h.is_square() && has_order(&v, h.nrows());
    [F: FinitePrecisionField<Context: Stored> + Stored] "VectorIteration", VectorIteration<F>,
        { frame: Frame<F>, form: Hessenberg<F>, shift: Option<F>, inner: DMatrix<F>, value: F }
        if !inner.is_empty() && inner.shape() == (form.h.nrows(), 1);
    [F: FinitePrecisionField<Context: Stored>] "Frame", Frame<F>,
        { field: F::Context, exponent: i64, precision: i64 }
        if exponent.unsigned_abs().max(precision.unsigned_abs()) <= limits::VALUATION as u64
            && (exponent < precision || !F::ULTRAMETRIC);
}

pub fn has_order<F>(a: &DMatrix<F>, order: usize) -> bool {
    a.shape() == (order, order)
}

fn is_permutation(list: &[usize], length: usize) -> bool {
    let mut sorted = list.to_vec();
    sorted.sort_unstable();
    sorted.into_iter().eq(0..length)
}
