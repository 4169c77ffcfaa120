//! What the algorithms for a valuation take, and what they return.

use std::borrow::Cow;

use nalgebra::DMatrix;

use crate::eigen::spectrum::{Eigen, Eigenvalue, Status};
use crate::error::Result;
use crate::field::{FieldExt, Valuation};
use crate::kernel::{EXACT, Frame, NEGLIGIBLE};
use crate::linalg::{lifted, minus_scalar, pivots, times};
use crate::lists::Arrange;
use crate::options::Options;
use crate::poly::{Disc, RootValuation, tally};

/// The paper's A + O(π^N): a square matrix, not empty, whose entries all have one precision.
pub struct FlatMatrix<'a, F: Valuation> {
    pub frame: Frame<F>,
    pub entries: Cow<'a, DMatrix<F>>,
}

impl<'a, F: Valuation> FlatMatrix<'a, F> {
    /// `a` at its flat precision, copied only if it is not there yet.
    pub fn new(a: &'a DMatrix<F>) -> Result<Self> {
        let frame = Frame::of(a.as_slice())?;
        let is_flat = a.iter().all(|x| x.precision() == Some(frame.precision));
        let entries = if is_flat {
            Cow::Borrowed(a)
        } else {
            Cow::Owned(lifted(a, &frame.field, frame.precision))
        };
        Ok(Self { frame, entries })
    }

    pub fn order(&self) -> usize {
        self.entries.nrows()
    }

    /// Whether it has one entry, or none that can be told from zero.
    pub fn is_trivial(&self) -> bool {
        self.order() == 1 || !self.entries.iter().any(F::is_nonzero)
    }
}

/// An eigenvalue or a cluster, and the eigenvectors of its centre.
pub struct Eigenspace<F: Valuation> {
    pub disc: Disc<F>,
    /// As columns of norm 1. A cluster may have none.
    pub vectors: DMatrix<F>,
    /// How many digits of a simple eigenvalue's vector are proven, if that was worked out.
    /// [`eigenvector_digits`] always tells.
    pub vector_digits: Option<i64>,
}

/// One of the methods that find the eigenspaces of a matrix.
pub type Eigensolver<F> = fn(&DMatrix<F>, &Options) -> Result<Vec<Eigenspace<F>>>;

/// The eigenspaces in the field, and the valuations of all eigenvalues.
pub struct Spectrum<F: Valuation> {
    pub eigenspaces: Vec<Eigenspace<F>>,
    pub valuations: Vec<(RootValuation, usize)>,
}

impl<F: Valuation> Spectrum<F> {
    /// That of a matrix that [`is_trivial`](FlatMatrix::is_trivial).
    pub fn of_trivial(a: &FlatMatrix<'_, F>) -> Self {
        let n = a.order();
        let value = a.entries[(0, 0)].clone();
        let valuation = match value.valuation() {
            Some(valuation) => RootValuation::Exactly(valuation.into()),
            None => RootValuation::AtLeast(a.frame.precision.into()),
        };
        let eigenspace = Eigenspace {
            disc: Disc {
                ball: value.clone(),
                multiplicity: n,
                isolation: -EXACT,
                centre: value,
            },
            vectors: lifted(&DMatrix::identity(n, n), &a.frame.field, a.frame.digits()),
            vector_digits: Some(EXACT),
        };
        Self {
            eigenspaces: vec![eigenspace],
            valuations: vec![(valuation, n)],
        }
    }

    /// The answer for the user of the matrix `a`, largest eigenvalues first.
    pub fn into_eigen(mut self, a: &FlatMatrix<'_, F>) -> Eigen<F> {
        let frame = &a.frame;
        let field = &frame.field;
        self.eigenspaces.arrange_by_key(|eigenspace| {
            let ball = &eigenspace.disc.ball;
            (ball.valuation_bound(), ball.to_string())
        });

        let mut eigen = Eigen::none(a.order());
        eigen.valuations = tally(self.valuations);
        for eigenspace in self.eigenspaces {
            let disc = eigenspace.disc;
            let vectors = eigenspace.vectors;
            let is_simple = disc.multiplicity == 1 && vectors.ncols() == 1;
            let digits = eigenspace.vector_digits.unwrap_or(0).min(frame.digits());
            let proven_vector = (is_simple && digits > 0)
                .then(|| vectors.column(0).map(|x| x.with_precision(field, digits)));
            let eigenvalue = Eigenvalue {
                value: disc.ball,
                multiplicity: disc.multiplicity,
                status: Status::of(disc.multiplicity, Status::Cluster),
                vector: proven_vector,
                error: None,
                ball: None,
            };
            let centre = disc.centre.with_precision(field, frame.precision);
            let vectors = lifted(&vectors, field, frame.unit().precision);
            eigen.push(eigenvalue, &centre, &vectors);
        }
        eigen
    }
}

/// How many digits of the vector of a simple eigenvalue λ of `a` are proven: those to which A − λ
/// annihilates both it and the true one, less the valuation of the last singular value of A − λ but
/// one.
pub fn eigenvector_digits<F: Valuation>(a: &DMatrix<F>, eigenspace: &Eigenspace<F>) -> Result<i64> {
    if let Some(digits) = eigenspace.vector_digits {
        return Ok(digits);
    }
    let disc = &eigenspace.disc;
    let shifted = minus_scalar(a, &disc.centre);
    let frame = Frame::of(shifted.as_slice())?;

    let residual = times(&frame, &shifted, &eigenspace.vectors);
    let eigenvalue_error = disc.ball.clone() - disc.centre.clone();
    let errors = residual.iter().chain([&eigenvalue_error]);
    let Some(annihilated_digits) = errors.filter_map(F::valuation_bound).min() else {
        return Ok(0);
    };
    if a.nrows() == 1 {
        return Ok(annihilated_digits);
    }

    let (singular_values, _) = pivots(&frame, &shifted);
    let gap = singular_values[a.nrows() - 2].size();
    if gap == NEGLIGIBLE {
        return Ok(0);
    }
    Ok(annihilated_digits + gap as i64)
}
