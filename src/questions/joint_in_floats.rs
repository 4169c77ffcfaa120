//! The joint eigenvalues of a family in R or C, from the proven eigenvalues of single matrices.
//!
//! An eigenvalue of C + w·A is one of C plus w times one of A. If just one such pair comes near its
//! ball, that pair is joint. So the matrices are joined one by one.

use nalgebra::DMatrix;

use super::eigenvectors::ProvenEigenvalue;
use super::enclosed::{decimal, plain_midpoint};
use super::kernels::{BITS_OF_MARGIN, Point, annihilator, blocks, is_in_field, with_kernels};
use super::measured::Measured;
use super::prover::MatrixProver;
use super::question::Setting;
use crate::driver::{LINEAR_FORMS, best_of};
use crate::eigen::{JointEigen, JointEigenvalue, Status, not_commuting};
use crate::enclosure::ball::{ComplexBall, Gaussian, Goal, LongBall, Radius};
use crate::enclosure::matrices::perturbation::{Bounds, largest, upper_product, upper_sum};
use crate::error::Result;
use crate::field::{ArchimedeanField, Norm, Rational, rounded};
use crate::input::Members;
use crate::kernel::Frame;
use crate::linalg::{Nullspace, multiply};
use crate::lists::Listed;
use crate::modular::shadow::Layout;
use crate::request::{Attempt, Need, Stop, too_few_digits};
use crate::scalars::{LongReals, Reals};

/// A weight has so many random bits.
const BITS_OF_A_WEIGHT: i64 = 16;

type Eigenvalues<'a> = &'a dyn Fn(&Members) -> Result<Vec<ProvenEigenvalue>>;

pub fn of_exact<F: ArchimedeanField>(setting: &Setting<F>) -> Result<JointEigen<F>> {
    // It refuses matrices that do not commute.
    setting.shadow.get()?;
    let family = setting.members()?.blocks();
    let (points, kernels) = with_kernels(setting, &|prover| {
        let eigenvalues =
            |a: &Members| prover.on(a, Layout::Single, |prover| prover.accurate_eigenvalues());
        points(prover, &family, &eigenvalues)
    })?;
    rounded_joint(
        &points,
        kernels,
        Status::Multiple,
        &setting.prover().goal,
        setting,
    )
}

/// For every family within the radii that commutes.
pub fn of_measured<F: ArchimedeanField>(
    setting: &Setting<F>,
    members: &Members,
) -> Result<JointEigen<F>> {
    let measured = Measured::new(setting, members);
    let family = members.blocks();
    let centres = blocks(&setting.rounded()?);
    require_commuting(&centres, &family, setting.field)?;
    let points = points(&measured.prover, &family, &|a| measured.eigenvalues(a))?;

    // The centres need not commute, so the vectors are those that they come nearest to sharing.
    let rounding = Frame::<F>::integral(setting.field, 0).noise(setting.entries.rows);
    let mut kernels = Vec::new();
    for point in points.iter().filter(|point| is_in_field::<F>(point)) {
        setting
            .options
            .report("eigenvectors", kernels.len(), Some(points.len()))?;
        let annihilator = annihilator(&centres, Layout::Family, point, setting.field)?;
        let mut noise = rounding.max(members.least_relative_error().log(2.0));
        let mut basis = DMatrix::zeros(0, 0);
        while basis.is_empty() {
            noise += BITS_OF_MARGIN;
            basis = Nullspace::below(&annihilator, noise)?.unpack();
        }
        kernels.push(
            basis
                .columns(0, basis.ncols().min(point[0].multiplicity))
                .into_owned(),
        );
    }
    rounded_joint(&points, kernels, Status::Cluster, &Goal::AS_FOUND, setting)
}

/// Refuses a commutator of the `centres` that is larger than radii and rounding can make it.
fn require_commuting<F: ArchimedeanField>(
    centres: &[DMatrix<F>],
    family: &[Members],
    field: &F::Context,
) -> Result<()> {
    let rounding = Norm::from_log2(Frame::<F>::integral(field, 0).noise(centres[0].nrows()));
    let errors = |a: &Members| upper_sum(a.sizes().map(|x| x.product(rounding)), &a.radii());
    let change_of_product = |a: &Members, b: &Members| -> Bounds {
        let first = upper_product(&errors(a), &upper_sum(b.sizes(), &errors(b)));
        upper_sum(first, &upper_product(&a.sizes(), &errors(b)))
    };
    for j in 0..family.len() {
        for i in 0..j {
            let (a, b) = (&family[i], &family[j]);
            let allowed = upper_sum(change_of_product(a, b), &change_of_product(b, a));
            let (a, b) = (&centres[i], &centres[j]);
            let commutator = multiply(a, b)?.zip_map(&multiply(b, a)?, F::sub);
            if commutator
                .iter()
                .zip(&allowed.data)
                .any(|(x, &bound)| x.norm() > bound)
            {
                return Err(not_commuting(i, j));
            }
        }
    }
    Ok(())
}

/// All the joint eigenvalues in C.
fn points(
    prover: &MatrixProver,
    family: &[Members],
    eigenvalues: Eigenvalues,
) -> Result<Vec<Point>> {
    let reals = LongReals(2 * prover.result_bits());
    let size = |a: &Members| Some(largest(&a.sizes().data).rough_log2()).filter(|x| x.is_finite());
    let mut rng = prover.options.rng();
    let mut sum = Sum::of(&family[0], eigenvalues(&family[0])?);
    for a in &family[1..] {
        let own = eigenvalues(a)?;
        let exponent = (size(&sum.matrix).unwrap_or(0.0) - size(a).unwrap_or(0.0)) as i64;
        let attempt = || {
            let bits = rng.integer(1 << (BITS_OF_A_WEIGHT - 1)..1 << BITS_OF_A_WEIGHT);
            let scale = Rational::from(2).pow((exponent - BITS_OF_A_WEIGHT) as isize);
            sum.plus(Rational::from(bits) * scale, a, &own, eigenvalues, &reals)
        };
        sum = best_of(LINEAR_FORMS, attempt, |_, _| false, |_| true).map_err(Stop::into_error)?;
    }
    Ok(sum.points())
}

/// A linear combination of the first matrices of a family.
struct Sum {
    matrix: Members,
    /// Each of its eigenvalues, with their values there.
    eigenvalues: Vec<(ProvenEigenvalue, Point)>,
}

impl Sum {
    fn of(first: &Members, eigenvalues: Vec<ProvenEigenvalue>) -> Self {
        Self {
            matrix: first.clone(),
            eigenvalues: eigenvalues
                .into_iter()
                .map(|x| (x.clone(), vec![x]))
                .listed(),
        }
    }

    /// With `weight` times the matrix `a`, which has its `own` eigenvalues.
    fn plus(
        &self,
        weight: Rational,
        a: &Members,
        own: &[ProvenEigenvalue],
        eigenvalues: Eigenvalues,
        reals: &LongReals,
    ) -> Attempt<Self> {
        let matrix = self.matrix.clone().plus(&weight, a)?;
        let Some(weight) = LongBall::enclosing(reals, &Gaussian::real(weight)) else {
            return too_few_digits(None);
        };
        let mut pairs = Vec::new();
        for (so_far, point) in &self.eigenvalues {
            for x in own {
                let ball = so_far.ball.in_field(reals) + weight.clone() * x.ball.in_field(reals);
                pairs.push((ComplexBall::<f64>::from_long(&Reals, &ball), ball, point, x));
            }
        }
        let mut joined = Vec::new();
        for eigenvalue in eigenvalues(&matrix)? {
            // Machine floats settle nearly all pairs.
            let rough = ComplexBall::from_long(&Reals, &eigenvalue.ball);
            let near = pairs
                .iter()
                .filter(|x| x.0.meets(&rough) && x.1.meets(&eigenvalue.ball));
            let [(_, _, point, last)] = near.listed()[..] else {
                return Need::Digits
                    .request("the radii cannot separate the joint eigenvalues; give smaller ones");
            };
            joined.push((eigenvalue, [&point[..], &[(*last).clone()]].concat()));
        }
        Ok(Self {
            matrix,
            eigenvalues: joined,
        })
    }

    /// Its eigenvalues that have the same balls of the family are one cluster.
    fn points(self) -> Vec<Point> {
        let mut points: Vec<Point> = Vec::new();
        for (eigenvalue, mut point) in self.eigenvalues {
            let is_same = |other: &Point| other.iter().zip(&point).all(|(x, y)| x.ball == y.ball);
            let same = points
                .iter()
                .position(is_same)
                .map(|index| points.remove(index));
            let multiplicity =
                eigenvalue.multiplicity + same.map_or(0, |other| other[0].multiplicity);
            point.iter_mut().for_each(|x| x.multiplicity = multiplicity);
            points.push(point);
        }
        points
    }
}

/// The `points` that are in the field, which have these `kernels`.
fn rounded_joint<F: ArchimedeanField>(
    points: &[Point],
    kernels: Vec<DMatrix<F>>,
    several: Status,
    goal: &Goal,
    setting: &Setting<F>,
) -> Result<JointEigen<F>> {
    let in_field = points
        .iter()
        .filter(|point| is_in_field::<F>(point))
        .listed();
    let balls = in_field
        .iter()
        .map(|point| point.iter().map(|x| x.ball.clone()).listed())
        .listed();
    let shown = goal.coarsened_apart(&balls.iter().map(Vec::as_slice).listed());
    let mut list = Vec::new();
    for ((point, shown), vectors) in in_field.into_iter().zip(shown).zip(kernels) {
        let values = point
            .iter()
            .map(|x| rounded(&plain_midpoint(&x.ball), setting.field));
        let values: Vec<F> = values.collect::<Result<_>>()?;
        let errors = point
            .iter()
            .zip(&values)
            .map(|(x, value)| x.ball.error_of(value, setting.field));
        list.push(JointEigenvalue {
            errors: Some(errors.listed()),
            balls: shown
                .iter()
                .zip(point)
                .map(|(ball, x)| decimal(ball, x.is_real))
                .collect(),
            values,
            multiplicity: point[0].multiplicity,
            status: Status::of(point[0].multiplicity, several),
            vectors,
        });
    }
    Ok(JointEigen::in_order(list, setting.entries.rows))
}
