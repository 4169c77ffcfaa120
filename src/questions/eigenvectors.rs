//! Proven eigenvalues with their vectors, which promise only A·v = λ·v to the rounding of the
//! floats.

use std::cmp::Ordering;

use nalgebra::DMatrix;

use super::enclosed::{decimal, plain_midpoint};
use crate::eigen::{ComplexSpectrum, Eigen, Eigenvalue, Group, Status};
use crate::enclosure::ball::{Goal, LongBall, Midpoint};
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, FloatField, Norm, rounded};
use crate::kernel::Frame;
use crate::lists::{Arrange, Listed};
use crate::precision::narrowed;
use crate::scalars::LongFloat;

/// In an eigenspace, sizes count as zero up to this share of the bits above the rounding. A share,
/// so that wider floats have more room both below that size and above it.
const SHARE_OF_BITS_FOR_NOISE: f64 = 0.125;

type Vector = Vec<Cx<LongFloat>>;

/// A ball that holds one eigenvalue or, for measured input, a cluster.
#[derive(Clone)]
pub struct ProvenEigenvalue {
    pub ball: LongBall,
    pub multiplicity: usize,
    /// Whether it is proven real. For a real matrix, any other is proven not to be.
    pub is_real: bool,
    /// An orthonormal basis of its eigenspace, if one was asked for.
    pub vectors: Vec<Vector>,
}

impl ProvenEigenvalue {
    pub fn new(ball: LongBall, multiplicity: usize, is_real: bool) -> Self {
        Self {
            ball,
            multiplicity,
            is_real,
            vectors: Vec::new(),
        }
    }
}

/// Which eigenvalues get vectors, or must meet the goal. The others need only be told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vectors {
    None,
    Real,
    All,
}

impl Vectors {
    pub fn in_field<F: ArchimedeanField>() -> Self {
        if F::IS_REAL { Self::Real } else { Self::All }
    }

    pub fn are_for(self, eigenvalue: &ProvenEigenvalue) -> bool {
        self == Self::All || (self == Self::Real && eigenvalue.is_real)
    }
}

/// Gives each of the `eigenvalues` the vectors of its midpoint.
pub fn attach_vectors<W: ArchimedeanField<Real: Midpoint>>(
    a: &DMatrix<W>,
    spectrum: &ComplexSpectrum<W>,
    mut eigenvalues: Vec<&mut ProvenEigenvalue>,
) -> Result<()> {
    let reals = W::reals(&Frame::of(a.as_slice())?.field);
    let room = SHARE_OF_BITS_FOR_NOISE * f64::from(W::Real::significant_bits(&reals));
    let noise = spectrum.rounding().log(2.0) + room;
    eigenvalues.arrange_by(|a, b| {
        let order = a.ball.midpoint.re.partial_cmp(&b.ball.midpoint.re);
        order.unwrap_or(Ordering::Equal)
    });
    let mut groups = Vec::new();
    for eigenvalue in &eigenvalues {
        let Cx { re, im } = &eigenvalue.ball.midpoint;
        let [re, im] = [re, im].map(|part| W::Real::from_long(&reals, part));
        groups.push(Group {
            mean: Cx { re, im },
            multiplicity: eigenvalue.multiplicity,
            radius: Norm::ZERO,
        });
    }
    if spectrum.has_orthonormal_basis(&groups) {
        let mut basis = long_vectors(&spectrum.eigen(a, &groups, noise)?).into_iter();
        for eigenvalue in eigenvalues {
            eigenvalue.vectors = basis.by_ref().take(eigenvalue.multiplicity).listed();
        }
        return Ok(());
    }
    let complex = a.map(|x| x.parts());
    for (eigenvalue, group) in eigenvalues.into_iter().zip(groups) {
        eigenvalue.vectors = if eigenvalue.is_real || !W::IS_REAL {
            long_vectors(&spectrum.eigen(a, &[group], noise)?)
        } else {
            long_vectors(&spectrum.eigen(&complex, &[group], noise)?)
        };
    }
    Ok(())
}

fn long_vectors<W: ArchimedeanField<Real: Midpoint>>(eigen: &Eigen<W>) -> Vec<Vector> {
    let mut vectors = Vec::new();
    for pair in &eigen.pairs {
        let entries = pair.vector.iter().map(W::parts).map(|x| Cx {
            re: x.re.to_long(),
            im: x.im.to_long(),
        });
        vectors.push(entries.listed());
    }
    vectors
}

/// The eigenvalues that lie in `field`, rounded to it. A ball that holds `several` has that status.
pub fn rounded_eigen<F: ArchimedeanField>(
    eigenvalues: &[ProvenEigenvalue],
    several: Status,
    goal: &Goal,
    field: &F::Context,
) -> Result<Eigen<F>> {
    let order = eigenvalues.iter().map(|x| x.multiplicity).sum();
    let points = eigenvalues.iter().map(|x| std::slice::from_ref(&x.ball));
    let shown = goal.coarsened_apart(&points.listed());
    let mut eigen = Eigen::none(order);
    for (proven, shown) in eigenvalues.iter().zip(shown) {
        if !Vectors::in_field::<F>().are_for(proven) {
            continue;
        }
        let value: F = rounded(&plain_midpoint(&proven.ball), field)?;
        let error = proven.ball.error_of(&value, field);
        let mut entries = Vec::new();
        for vector in &proven.vectors {
            entries.extend(narrowed::<_, F>(vector, field)?);
        }
        let eigenvalue = Eigenvalue {
            value: value.clone(),
            multiplicity: proven.multiplicity,
            status: Status::of(proven.multiplicity, several),
            vector: None,
            error: Some(error),
            ball: decimal(&shown[0], proven.is_real),
        };
        let vectors = DMatrix::from_vec(order, proven.vectors.len(), entries);
        eigen.push(eigenvalue, &value, &vectors);
    }
    Ok(eigen)
}

/// Gives each ball in `eigen` the pairs of the `centre` whose values lie in it.
pub fn adopt_pairs<F: ArchimedeanField>(eigen: &mut Eigen<F>, centre: Eigen<F>) {
    for mut pair in centre.pairs {
        // A ball may be smaller than the error of the centre's value.
        let slack = centre.eigenvalues[pair.owner].error.unwrap_or(Norm::ZERO);
        let distance = |x: &Eigenvalue<F>| x.value.parts().distance(&pair.value.parts());
        let balls = eigen.eigenvalues.iter().enumerate();
        let near =
            balls.filter(|(_, x)| Some(distance(x)) <= x.error.map(|error| error.plus(slack)));
        let nearest = near.reduce(|x, y| if distance(y.1) < distance(x.1) { y } else { x });
        if let Some((owner, ball)) = nearest {
            if Some(distance(ball)) > ball.error {
                pair.value = ball.value.clone();
            }
            pair.owner = owner;
            eigen.pairs.push(pair);
        }
    }
}
