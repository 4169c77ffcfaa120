//! The answer to an eigenvector problem.

use std::fmt;

use nalgebra::{DMatrix, DVector};

use crate::enclosure::ball::Ball;
use crate::error::Result;
use crate::field::{FinitePrecisionField, Norm};
use crate::linalg::unscaled_basis;
use crate::poly::RootValuation;

/// What a reported eigenvalue or solution stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Status {
    /// One root, in the field.
    Simple,
    /// One point of the field with a multiplicity above 1. Only exact input can tell.
    Multiple,
    /// Several roots of the algebraic closure that the input's digits can neither separate nor
    /// place in the field.
    Cluster,
}

impl Status {
    /// Simple, or else what `several` roots in one place stand for.
    pub(crate) fn of(multiplicity: usize, several: Self) -> Self {
        if multiplicity == 1 {
            Self::Simple
        } else {
            several
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Simple => "simple",
            Self::Multiple => "multiple",
            Self::Cluster => "cluster",
        })
    }
}

/// An eigenvalue of every matrix within the input's balls: the paper's Version II.
#[derive(Clone, Debug)]
pub struct Eigenvalue<F: FinitePrecisionField> {
    pub(crate) value: F,
    pub(crate) multiplicity: usize,
    pub(crate) status: Status,
    pub(crate) vector: Option<DVector<F>>,
    pub(crate) error: Option<Norm>,
    pub(crate) ball: Option<Ball>,
}

impl<F: FinitePrecisionField> Eigenvalue<F> {
    /// With a valuation, a ball that is proven to hold it.
    pub fn value(&self) -> &F {
        &self.value
    }

    /// The algebraic multiplicity, or the number of eigenvalues in the cluster.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// Simple, multiple or a cluster.
    pub fn status(&self) -> Status {
        self.status
    }

    /// For a simple eigenvalue over a field with a valuation: a ball that is proven to hold an
    /// eigenvector of norm 1, if the input determines a digit of one.
    pub fn proven_vector(&self) -> Option<&DVector<F>> {
        self.vector.as_ref()
    }

    /// Over R and C, an estimate of the absolute error.
    pub fn error(&self) -> Option<f64> {
        self.error.map(Norm::to_f64_error)
    }

    /// The same at any magnitude, for floats whose errors are out of the range of an `f64`.
    pub fn error_norm(&self) -> Option<Norm> {
        self.error
    }

    /// From exact or measured input over R and C: a ball that is proven to hold it, and that meets the ball of
    /// no other eigenvalue. The [`value`](Self::value) is its midpoint, rounded, and the
    /// [`error`](Self::error) is then a bound.
    pub fn ball(&self) -> Option<&Ball> {
        self.ball.as_ref()
    }
}

/// A·v = λ·v + O(π^N) with ‖v‖ = 1, for the digits as they stand: the paper's Version I.
#[derive(Clone, Debug)]
pub struct Eigenpair<F: FinitePrecisionField> {
    pub(crate) value: F,
    pub(crate) vector: DVector<F>,
    pub(crate) owner: usize,
}

impl<F: FinitePrecisionField> Eigenpair<F> {
    /// λ.
    pub fn value(&self) -> &F {
        &self.value
    }

    /// v.
    pub fn vector(&self) -> &DVector<F> {
        &self.vector
    }

    /// The index in [`Eigen::eigenvalues`] of the eigenvalue whose ball holds λ.
    pub fn eigenvalue_index(&self) -> usize {
        self.owner
    }
}

/// The eigenvalues of a matrix that lie in its field, their eigenvectors, and a count of the rest.
///
/// A simple eigenvalue λ of A + O(π^N) has N + val adj(λ − A) − val χ′(λ) digits. Where the entries
/// differ in precision, each counts at its own. Floats are balanced first.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Eigen, Field, Qp, Status};
///
/// // The paper's example: six digits cannot separate ±7³.
/// let a = DMatrix::from_row_slice(2, 2, &[343, 1, 0, -343]);
/// let q7 = Qp::new(7, 6)?;
/// let eigen = Eigen::new(&a.map(|x| q7.integer(x)))?;
/// assert_eq!(eigen.eigenvalues()[0].status(), Status::Cluster);
/// assert_eq!(eigen.eigenvalues()[0].value().to_string(), "O(7^3)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Eigen<F: FinitePrecisionField> {
    pub(crate) eigenvalues: Vec<Eigenvalue<F>>,
    pub(crate) pairs: Vec<Eigenpair<F>>,
    pub(crate) order: usize,
    pub(crate) valuations: Vec<(RootValuation, usize)>,
}

impl<F: FinitePrecisionField> Eigen<F> {
    /// No eigenvalue yet, of a matrix of this `order`.
    pub(crate) fn none(order: usize) -> Self {
        Self {
            eigenvalues: Vec::new(),
            pairs: Vec::new(),
            order,
            valuations: Vec::new(),
        }
    }

    /// Adds an eigenvalue, with a pair of `value` for each column of `vectors`.
    pub(crate) fn push(&mut self, eigenvalue: Eigenvalue<F>, value: &F, vectors: &DMatrix<F>) {
        let owner = self.eigenvalues.len();
        self.eigenvalues.push(eigenvalue);
        for vector in vectors.column_iter() {
            self.pairs.push(Eigenpair {
                value: value.clone(),
                vector: vector.into_owned(),
                owner,
            });
        }
    }

    /// The vectors of the pairs of one eigenvalue, as columns.
    pub(crate) fn vectors_of(&self, owner: usize) -> DMatrix<F> {
        let pairs = self.pairs.iter().filter(|pair| pair.owner == owner);
        let vectors: Vec<_> = pairs.map(|pair| pair.vector.clone()).collect();
        match vectors[..] {
            [] => DMatrix::zeros(self.order, 0),
            _ => DMatrix::from_columns(&vectors),
        }
    }

    /// Multiplies the entries of all vectors by π to these `exponents`, and gives them norm 1 again.
    pub(crate) fn unscale_vectors(&mut self, exponents: &[i64], field: &F::Context) -> Result<()> {
        for owner in 0..self.eigenvalues.len() {
            let basis = unscaled_basis(&self.vectors_of(owner), exponents, field)?;
            let pairs = self.pairs.iter_mut().filter(|pair| pair.owner == owner);
            for (pair, vector) in pairs.zip(basis.column_iter()) {
                pair.vector = vector.into_owned();
            }
            if let Some(proven) = self.eigenvalues[owner].vector.take() {
                let vector = unscaled_basis(&DMatrix::from_columns(&[proven]), exponents, field)?;
                let has_digit = vector.iter().any(|x| x.norm() == Norm::ONE);
                self.eigenvalues[owner].vector = has_digit.then(|| vector.column(0).into_owned());
            }
        }
        Ok(())
    }

    /// The eigenvalues in the field, and the clusters.
    pub fn eigenvalues(&self) -> &[Eigenvalue<F>] {
        &self.eigenvalues
    }

    /// A pair for each simple eigenvalue, a basis of the eigenspace of a multiple one, and what
    /// pairs there are at the centre of a cluster.
    ///
    /// A symmetric or Hermitian matrix over R or C has a full set, with orthonormal vectors.
    pub fn pairs(&self) -> &[Eigenpair<F>] {
        &self.pairs
    }

    /// How many eigenvalues, with multiplicity, lie outside the field.
    pub fn outside_field(&self) -> usize {
        let inside: usize = self.eigenvalues.iter().map(Eigenvalue::multiplicity).sum();
        self.order - inside
    }

    /// The valuations of all eigenvalues, in the field or not, with multiplicities. Empty over R
    /// and C.
    pub fn valuations(&self) -> &[(RootValuation, usize)] {
        &self.valuations
    }
}
