//! The joint eigenvalue of commuting matrices that belongs to a cluster of their combination.

use nalgebra::DMatrix;

use super::eigenspace::Eigensolver;
use super::split_by_valuation::split_by_valuation;
use crate::error::Result;
use crate::field::ResidueField;
use crate::options::Options;

/// For each matrix of a commuting family but the first, a ball that holds its eigenvalues on the
/// subspace where the first has its `count` smallest. `None` if those of some matrix are in no one
/// disc of the field.
pub fn cluster_point<F: ResidueField>(
    mut family: Vec<DMatrix<F>>,
    count: usize,
    eigenspaces: Eigensolver<F>,
) -> Result<Option<Vec<F>>> {
    let others = family[0].nrows() - count;
    if others > 0 {
        [_, family] = split_by_valuation(&family, others)?;
    }
    let mut point = Vec::new();
    for matrix in &family[1..] {
        match &eigenspaces(matrix, &Options::new())?[..] {
            [only] if only.disc.multiplicity == count => point.push(only.disc.ball.clone()),
            _ => return Ok(None),
        }
    }
    Ok(Some(point))
}
