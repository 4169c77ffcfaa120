//! The joint eigenvalues of matrices that stand side by side.

use nalgebra::DMatrix;

use super::eigen_in_balls::{digits_of_denominators, distinct_eigenvalues};
use super::joint_in_floats;
use super::kernels::blocks;
use super::question::{Question, Setting};
use super::spectrum::require_eigenspaces;
use crate::eigen::{Family, JointEigen, JointEigenvalue, JointPoints, Status};
use crate::error::Result;
use crate::field::{ArchimedeanField, FinitePrecisionField, ResidueField};
use crate::input::Members;
use crate::lists::Listed;
use crate::modular::shadow::Layout;
use crate::options::Options;
use crate::precision::{narrowed, narrowed_matrix, separating_digits, truncate};
use crate::random::Rng;
use crate::request::Attempt;

pub struct Joint;

impl Question for Joint {
    type Answer<F: FinitePrecisionField> = JointEigen<F>;
    const HAS_SQUARE_FACTORS: bool = false;
    const LEAVES_THE_REALS: bool = true;

    fn answer<F: FinitePrecisionField>(
        stack: &DMatrix<F>,
        _: Layout,
        options: &Options,
    ) -> Result<JointEigen<F>> {
        match &blocks(stack)[..] {
            [] => Ok(JointEigen::in_order(Vec::new(), 0)),
            family => JointEigen::new_with(family, options),
        }
    }

    fn narrowed<W: ArchimedeanField, F: ArchimedeanField>(
        joint: JointEigen<W>,
        field: &F::Context,
    ) -> Result<JointEigen<F>> {
        let mut eigenvalues = Vec::new();
        for point in joint.eigenvalues {
            eigenvalues.push(JointEigenvalue {
                values: narrowed(&point.values, field)?,
                multiplicity: point.multiplicity,
                status: point.status,
                vectors: narrowed_matrix(&point.vectors, field)?,
                errors: point.errors,
                balls: point.balls,
            });
        }
        Ok(JointEigen {
            eigenvalues,
            order: joint.order,
        })
    }

    fn in_balls<F: ResidueField>(
        stack: &DMatrix<F>,
        setting: &Setting<F>,
    ) -> Attempt<JointEigen<F>> {
        let (_, JointPoints { mut list, .. }) = exact_points(stack, setting)?;
        let wanted = F::field_precision(setting.field);
        cut_points(
            &mut list,
            setting.field,
            wanted,
            digits_of_denominators(stack)?,
        )?;
        Ok(JointEigen::in_order(list, stack.nrows()))
    }

    fn of_exact<F: ArchimedeanField>(setting: &Setting<F>) -> Result<JointEigen<F>> {
        joint_in_floats::of_exact(setting)
    }

    fn of_measured<F: ArchimedeanField>(
        setting: &Setting<F>,
        members: &Members,
    ) -> Result<JointEigen<F>> {
        joint_in_floats::of_measured(setting, members)
    }
}

/// The points of an exact family, with its working digits. A combination whose eigenvalues repeat
/// only as the shadow's do separates them, and each precision tries another.
pub fn exact_points<F: ResidueField>(
    stack: &DMatrix<F>,
    setting: &Setting<F>,
) -> Attempt<(Family<F>, JointPoints<F>)> {
    // It refuses matrices that commute only to these digits.
    setting.shadow.get()?;
    let family = Family::new(blocks(stack), setting.options)?;
    let combination = family.combination(&mut Rng::with_seed(setting.seed ^ family.digits as u64));
    let mut eigen = distinct_eigenvalues(&combination, setting, setting.options)?;
    for eigenvalue in &mut eigen.eigenvalues {
        eigenvalue.status = Status::of(eigenvalue.multiplicity, Status::Multiple);
    }
    let points = JointPoints::new(&family, combination, eigen, setting.options)?;
    let eigenspaces = points
        .list
        .iter()
        .map(|x| (x.multiplicity, x.vectors.ncols()));
    require_eigenspaces(&eigenspaces.listed(), &setting.shadow)?;
    Ok((family, points))
}

/// Leaves the `wanted` digits, and more where those would not tell two `points` apart. A vector keeps
/// as many more as are `lost` in its product with a matrix.
pub fn cut_points<F: ResidueField>(
    points: &mut [JointEigenvalue<F>],
    field: &F::Context,
    wanted: i64,
    lost: i64,
) -> Attempt<()> {
    let digits = separating_digits(&points.iter().map(|x| x.values()).listed(), wanted, &[])?;
    for (point, digits) in points.iter_mut().zip(digits) {
        truncate(&mut point.values, field, digits)?;
        truncate(point.vectors.as_mut_slice(), field, digits + lost)?;
    }
    Ok(())
}
