//! The eigenvalues of every matrix within some balls of C, by Gershgorin's discs.

use nalgebra::DMatrix;
use num_complex::Complex;

use super::eigenvectors::ProvenEigenvalue;
use super::proven_eigenvalues::in_order;
use super::prover::{MatrixProver, to_mat};
use crate::eigen::ComplexSpectrum;
use crate::enclosure::ball::{ComplexBall, LongBall};
use crate::enclosure::matrices::perturbation::largest;
use crate::enclosure::matrices::{
    Cluster, ShortFloat, discs_of, exponent_to_unit, gershgorin_bounds, joined, scaled_ball,
};
use crate::error::{ErrorKind, Result};
use crate::field::{Cx, FinitePrecisionField, FloatField, Norm};
use crate::kernel::Mat;
use crate::linalg::osborne_exponents;
use crate::lists::Listed;
use crate::options::Method;
use crate::scalars::DoubleDouble;

/// Machine floats serve for radii above 2 to this power, in a matrix of norm 1.
const LEAST_RADIUS_FOR_MACHINE_FLOATS: i64 = -40;

/// Noise that is to part equal eigenvalues has at least so many roundings, times the order.
const ROUNDINGS_OF_NOISE: f64 = 256.0;

/// About how many matrices of balls are held at once.
const COPIES: usize = 16;

/// The `clusters` as eigenvalues. One alone in a disc about the real line is real, if the matrix is.
pub fn as_eigenvalues(clusters: Vec<Cluster>, is_real: bool) -> Vec<ProvenEigenvalue> {
    let eigenvalue = |(ball, count): Cluster| {
        let is_on_line = is_real && ball.midpoint.im.norm() == Norm::ZERO;
        ProvenEigenvalue::new(ball, count, is_on_line)
    };
    in_order(clusters.into_iter().map(eigenvalue).listed())
}

impl MatrixProver<'_> {
    /// Disjoint balls, each with the number of eigenvalues that every member of `a` has in it.
    pub fn clusters(&self, a: &Mat<LongBall>) -> Result<Vec<Cluster>> {
        self.afford(COPIES * size_of::<Cx<DoubleDouble>>())?;
        let n = a.rows;
        let sizes = DMatrix::from_fn(n, n, |i, j| a[(i, j)].upper_bound().rough_log2() as f32);
        let exponents = osborne_exponents(&sizes);
        let a = Mat::from_fn(n, n, |i, j| {
            scaled_ball(&a[(i, j)], exponents[i] - exponents[j])
        });
        let exponent = exponent_to_unit(a.data.iter().map(LongBall::upper_bound));
        let a = a.map(|x| scaled_ball(x, exponent));

        let radius = largest(&a.map(LongBall::radius).data);
        let found = if radius > Norm::ONE.times_two_to(LEAST_RADIUS_FOR_MACHINE_FLOATS) {
            self.clusters_in::<Complex<f64>>(&a)?
        } else {
            self.clusters_in::<Cx<DoubleDouble>>(&a)?
        };
        let Some(clusters) = found else {
            return ErrorKind::Precision
                .refuse("the radii are too large to place the eigenvalues; give smaller ones");
        };
        Ok(clusters
            .iter()
            .map(|(ball, count)| (scaled_ball(ball, -exponent), *count))
            .listed())
    }

    /// The basis is that of the centre's eigenvectors. Where these are too few, or nearly so, those of
    /// a random matrix about as near as a member make smaller discs.
    fn clusters_in<W: ShortFloat>(&self, a: &Mat<LongBall>) -> Result<Option<Vec<Cluster>>> {
        let n = a.rows;
        let reals = W::reals(&W::FIELD);
        let balls = a.map(|x| ComplexBall::<W::Real>::from_long(&reals, x));
        let centre = DMatrix::from_fn(n, n, |i, j| W::from_parts(balls[(i, j)].midpoint.clone()));
        let radii = balls.map(ComplexBall::radius);
        let fastest = self.options.clone().method(Method::Auto);
        let in_basis_of = |near: &DMatrix<W>| -> Result<Option<Vec<Cluster>>> {
            let spectrum = ComplexSpectrum::new(near, &fastest)?;
            self.options.report("Gershgorin's discs", 0, None)?;
            let values = spectrum.values();
            let bounds = gershgorin_bounds(to_mat(&centre), &radii, &values, &spectrum.vectors());
            let values = values
                .into_iter()
                .map(|x| ComplexBall::point(x).to_long())
                .listed();
            Ok(bounds.map(|bounds| joined(discs_of(&values, &bounds), self.is_real)))
        };
        let of_centre = in_basis_of(&centre)?;
        if of_centre
            .as_ref()
            .is_some_and(|clusters| clusters.len() == n)
        {
            return Ok(of_centre);
        }

        let size = largest(&radii.data)
            .to_f64()
            .max(W::unit_roundoff() * ROUNDINGS_OF_NOISE * n as f64);
        let mut rng = self.options.rng();
        let noise = DMatrix::from_fn(n, n, |_, _| size * (rng.fraction() - 0.5));
        // It is symmetric, so that a Hermitian matrix keeps an orthonormal basis.
        let noise = (noise.transpose() + noise).map(|x| W::from_real(W::Real::from_f64(&reals, x)));
        let of_neighbour = in_basis_of(&centre.zip_map(&noise, W::add))?;
        let merit = |clusters: &Vec<Cluster>| {
            let radii = clusters.iter().map(|(ball, _)| ball.radius()).listed();
            (clusters.len(), -largest(&radii).rough_log2())
        };
        let is_better = of_neighbour.as_ref().map(merit) > of_centre.as_ref().map(merit);
        Ok(if is_better { of_neighbour } else { of_centre })
    }
}
