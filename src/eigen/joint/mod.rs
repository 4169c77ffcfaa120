//! The joint eigenvectors of commuting matrices, as the solver finds those of its multiplication
//! matrices: from a random linear combination, the best of a few.

mod family;
mod points;

use nalgebra::DMatrix;

pub use self::family::{Family, common_order, not_commuting};
pub use self::points::Points;
use super::generalized::UsualOrder;
use super::spectrum::Status;
use crate::enclosure::ball::Ball;
use crate::error::Result;
use crate::field::{FinitePrecisionField, Geometry, Norm};
use crate::linalg::{AnyMatrix, AnyStorage, dense};
use crate::lists::Arrange;
use crate::options::Options;

/// One eigenvalue of each matrix, with the vectors that they share.
#[derive(Clone, Debug)]
pub struct JointEigenvalue<F: FinitePrecisionField> {
    pub(crate) values: Vec<F>,
    pub(crate) multiplicity: usize,
    pub(crate) status: Status,
    pub(crate) vectors: DMatrix<F>,
    pub(crate) errors: Option<Vec<Norm>>,
    pub(crate) balls: Option<Vec<Ball>>,
}

impl<F: FinitePrecisionField> JointEigenvalue<F> {
    /// The eigenvalue of each matrix, in their order. With a valuation each is a proven ball.
    pub fn values(&self) -> &[F] {
        &self.values
    }

    /// The dimension of the generalized eigenspace, or the sum of those in the cluster.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// Simple, multiple or a cluster.
    pub fn status(&self) -> Status {
        self.status
    }

    /// From exact or measured input over R and C: for each value, a ball that is proven to hold it.
    pub fn balls(&self) -> Option<&[Ball]> {
        self.balls.as_deref()
    }

    /// The joint eigenvectors, as columns of norm 1: one if this is simple, and for a cluster a
    /// basis of those at its centre. With a valuation, that of a simple one is a proven ball.
    pub fn vectors(&self) -> &DMatrix<F> {
        &self.vectors
    }

    /// Over R and C, an estimate of the absolute error of each value.
    pub fn error_norms(&self) -> Option<&[Norm]> {
        self.errors.as_deref()
    }

    /// The same, by the name that gives floats elsewhere.
    #[deprecated(since = "0.3.0", note = "use `error_norms`")]
    pub fn errors(&self) -> Option<&[Norm]> {
        self.error_norms()
    }
}

/// The joint eigenvalues in the field of matrices that commute, such as Hecke operators, and their
/// common eigenvectors. No one matrix need have simple eigenvalues.
///
/// With a valuation each ball holds for every commuting family within the input's balls, and what
/// the digits cannot separate is a cluster. Hermitian matrices get orthonormal vectors.
///
/// ```
/// use nalgebra::Matrix3;
/// use ostrowski::{Field, JointEigen, Qp, Status, Valuation};
///
/// let q7 = Qp::new(7, 10)?;
/// let a = Matrix3::new(1, 0, 0, 0, 1, 1, 0, 0, 2).map(|x| q7.integer(x));
/// let b = Matrix3::new(3, 2, -2, 0, 5, 0, 0, 0, 5).map(|x| q7.integer(x));
/// let joint = JointEigen::new([&a, &b])?;
/// assert_eq!((joint.eigenvalues().len(), joint.outside_field()), (3, 0));
/// let first = &joint.eigenvalues()[0];
/// assert!(first.status() == Status::Simple && first.values()[1].agrees_with(&q7.integer(3)));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct JointEigen<F: FinitePrecisionField> {
    pub(crate) eigenvalues: Vec<JointEigenvalue<F>>,
    pub(crate) order: usize,
}

impl<F: FinitePrecisionField> JointEigen<F> {
    /// With the default options.
    ///
    /// # Errors
    /// [`Shape`](crate::ErrorKind::Shape) if two of the matrices are seen not to commute, and
    /// [`Precision`](crate::ErrorKind::Precision) if the digits are too few to find the invariant
    /// subspaces.
    pub fn new<'a, S: AnyStorage<F> + 'a>(
        matrices: impl IntoIterator<Item = &'a AnyMatrix<F, S>>,
    ) -> Result<Self> {
        Self::new_with(matrices, &Options::new())
    }

    /// By the [`Method`](crate::Method) of `options`, whose seed chooses the combinations.
    pub fn new_with<'a, S: AnyStorage<F> + 'a>(
        matrices: impl IntoIterator<Item = &'a AnyMatrix<F, S>>,
        options: &Options,
    ) -> Result<Self> {
        let copies = matrices.into_iter().map(|a| dense(a).into_owned());
        Self::compute(copies.collect(), options)
    }

    /// The same, by its earlier name.
    #[deprecated(since = "0.3.0", note = "use `new_with`")]
    pub fn with_options<'a, S: AnyStorage<F> + 'a>(
        matrices: impl IntoIterator<Item = &'a AnyMatrix<F, S>>,
        options: &Options,
    ) -> Result<Self> {
        Self::new_with(matrices, options)
    }

    fn compute(matrices: Vec<DMatrix<F>>, options: &Options) -> Result<Self> {
        match common_order(matrices.iter().map(DMatrix::shape))? {
            0 => Ok(Self::in_order(Vec::new(), 0)),
            order => {
                let best = Points::best(&Family::new(matrices, options)?, options)?;
                Ok(Self::in_order(best.list, order))
            }
        }
    }

    /// Sorts the `eigenvalues` of matrices of this `order`.
    pub(crate) fn in_order(mut eigenvalues: Vec<JointEigenvalue<F>>, order: usize) -> Self {
        eigenvalues.arrange_by(|a, b| {
            let pairs = a.values.iter().zip(&b.values);
            let mut orders = pairs.map(|(x, y)| F::Geometry::branch(UsualOrder(x, y)));
            let first = orders.find(|order| order.is_ne());
            first.unwrap_or(std::cmp::Ordering::Equal)
        });
        Self { eigenvalues, order }
    }

    /// The joint eigenvalues that lie in the field, and the clusters.
    pub fn eigenvalues(&self) -> &[JointEigenvalue<F>] {
        &self.eigenvalues
    }

    /// How many, with multiplicity, have a value outside the field.
    pub fn outside_field(&self) -> usize {
        let multiplicities = self.eigenvalues.iter().map(|point| point.multiplicity);
        self.order - multiplicities.sum::<usize>()
    }
}
