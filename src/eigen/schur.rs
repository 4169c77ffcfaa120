//! The block Schur form.

use nalgebra::DMatrix;

use super::archimedean::eigenvalues;
use super::eigvecs::eigvecs;
use super::iteration::Iterate;
use super::shifts;
use crate::error::Result;
use crate::field::precompiled;
use crate::field::{
    ArchimedeanField, Branches, Field, FieldExt, FinitePrecisionField, Geometry, Norm, ResidueField,
};
use crate::kernel::{Carries, Frame, Mat, Plain, in_frame};
use crate::linalg::{Factorization, Pivoting, Reduction, require_square};
use crate::options::{Method, Options};

/// A·V = V·T, with V an isometry and T block upper triangular. Each simple eigenvalue in the field is a
/// block of size 1.
///
/// For A + O(π^N) the identity holds modulo π^N.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, Schur};
///
/// // x³ − 1 has three roots in Q_7 and one in Q_5.
/// let cycle = DMatrix::from_row_slice(3, 3, &[0, 1, 0, 0, 0, 1, 1, 0, 0]);
/// for (prime, blocks) in [(7, 3), (5, 2)] {
///     let field = Qp::new(prime, 10)?;
///     assert_eq!(Schur::new(&cycle.map(|x| field.integer(x)))?.blocks().len(), blocks);
/// }
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Schur<F: FinitePrecisionField> {
    pub(crate) v: DMatrix<F>,
    pub(crate) t: DMatrix<F>,
    pub(crate) blocks: Vec<usize>,
    pub(crate) history: Vec<Norm>,
}

impl<F: FinitePrecisionField> Schur<F> {
    /// By the default method.
    pub fn new(a: &DMatrix<F>) -> Result<Self> {
        Self::with_options(a, &Options::new())
    }

    /// By the [`Method`] of `options`.
    pub fn with_options(a: &DMatrix<F>, options: &Options) -> Result<Self> {
        precompiled!(F, schur(a, options))
    }

    pub(crate) fn compute(a: &DMatrix<F>, options: &Options) -> Result<Self> {
        if require_square(a, "a Schur form")? == 0 {
            return Ok(Self {
                v: a.clone(),
                t: a.clone(),
                blocks: Vec::new(),
                history: Vec::new(),
            });
        }
        F::Geometry::branch(Problem {
            frame: Frame::of(a.as_slice())?,
            a,
            options,
        })
    }

    /// V.
    pub fn v(&self) -> &DMatrix<F> {
        &self.v
    }

    /// T.
    pub fn t(&self) -> &DMatrix<F> {
        &self.t
    }

    /// The sizes of the diagonal blocks of T, top to bottom.
    pub fn blocks(&self) -> &[usize] {
        &self.blocks
    }

    /// If QR iteration was used: after each of its steps, the norm of the smallest subdiagonal entry of
    /// the block at hand, over that of A. It is zero when the block splits.
    pub fn convergence(&self) -> &[Norm] {
        &self.history
    }

    /// V and T.
    pub fn unpack(self) -> (DMatrix<F>, DMatrix<F>) {
        (self.v, self.t)
    }

    /// The blocks of size 1.
    pub(super) fn singles(&self) -> impl Iterator<Item = &F> {
        let starts = self.blocks.iter().scan(0, |next, &size| {
            Some((std::mem::replace(next, *next + size), size))
        });
        starts
            .filter(|&(_, size)| size == 1)
            .map(|(i, _)| &self.t[(i, i)])
    }
}

struct Problem<'a, F: FinitePrecisionField> {
    frame: Frame<F>,
    a: &'a DMatrix<F>,
    options: &'a Options,
}

impl<F: FinitePrecisionField> Problem<'_, F> {
    fn hessenberg<R: Carries<F>>(&self, ring: &R) -> Iterate<R::Elem> {
        let Reduction { q, h } = Reduction::new(ring, &self.frame.load(ring, self.a));
        Iterate::new(h, Some(q.columns(ring, 0..self.a.nrows())))
    }

    fn finish<R: Carries<F>>(
        &self,
        ring: &R,
        state: Iterate<R::Elem>,
        blocks: Vec<usize>,
    ) -> Schur<F> {
        let (field, v) = (
            &self.frame.field,
            state.v.unwrap_or_else(|| ring.identity(state.h.rows)),
        );
        let base = F::Geometry::field_at(field, 2)
            .integer(1)
            .scaled(field, -1)
            .norm()
            .log(2.0);
        let norm = |size: &f64| match size * base {
            log if log.is_finite() => Norm::new(log.fract().exp2()).times_two_to(log as i64),
            _ => Norm::ZERO,
        };
        Schur {
            v: self.frame.unit().store(ring, &v),
            t: self.frame.store(ring, &state.h),
            blocks,
            history: state.history.iter().map(norm).collect(),
        }
    }

    /// Moves the eigenvectors that are independent modulo π to the front, then does the same with the rest.
    fn deflate_eigenvectors<R: Carries<F>>(&self, ring: &R) -> Result<Schur<F>>
    where
        F: ResidueField,
    {
        let (frame, n) = (&self.frame, self.a.nrows());
        let (mut t, mut v, mut done) = (frame.load(ring, self.a), ring.identity(n), 0);
        while done + 1 < n {
            let mut vectors = Mat::with_rows(n - done);
            for found in eigvecs(
                &frame.store(ring, &t.block(done..n, done..n).to_mat()),
                self.options,
            )?
            .0
            {
                vectors.append(frame.unit().load(ring, &found.vectors));
            }
            let Factorization { q, rank, .. } =
                Factorization::new(ring, vectors, Pivoting::Largest, -0.5);
            if rank == 0 {
                break;
            }
            let basis = q.columns(ring, 0..n - done);
            for matrix in [&mut t, &mut v] {
                let moved = ring.multiply(matrix.block(0..n, done..n), basis.view());
                matrix.data[done * n..].clone_from_slice(&moved.data);
            }
            q.reduce(ring, 0, t.block_mut(done..n, done..n));
            done += rank;
        }
        let blocks = std::iter::repeat_n(1, done)
            .chain((done < n).then_some(n - done))
            .collect();
        Ok(self.finish(ring, Iterate::new(t, Some(v)), blocks))
    }
}

impl<F: FinitePrecisionField> Branches<F> for Problem<'_, F> {
    type Output = Result<Schur<F>>;

    /// Only QR iteration keeps V unitary to the last bit, so the other methods supply its shifts.
    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let ring = &Plain::new(&self.frame.field);
        let mut state = self.hessenberg(ring);
        let known = if matches!(self.options.method, Method::Auto | Method::Qr) {
            Vec::new()
        } else {
            eigenvalues(ring, &state.h, self.options)?
        };
        let blocks = shifts::archimedean(ring, &mut state, &known, self.options)?;
        Ok(self.finish(ring, state, blocks))
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        in_frame!(F, self.frame, |ring| {
            if self.options.method != Method::Qr {
                return self.deflate_eigenvectors(ring);
            }
            let mut state = self.hessenberg(ring);
            let blocks = shifts::ultrametric(&self.frame, ring, &mut state, self.options)?;
            Ok(self.finish(ring, state, blocks))
        })
    }
}
