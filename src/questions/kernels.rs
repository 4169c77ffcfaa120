//! The vectors of the proven eigenvalues of a pencil or a family in R or C, each as a nullspace.

use nalgebra::DMatrix;

use super::eigenvectors::{ProvenEigenvalue, Vectors};
use super::enclosed::plain_midpoint;
use super::prover::MatrixProver;
use super::question::Setting;
use super::spectrum::require_eigenspaces;
use crate::driver::climb;
use crate::error::Result;
use crate::field::{ArchimedeanField, Field, FieldExt, Geometry, rounded};
use crate::input::EntryDigits;
use crate::kernel::Frame;
use crate::linalg::{Nullspace, minus_scalar};
use crate::lists::Listed;
use crate::modular::shadow::Layout;
use crate::precision::{InFloats, Numbers, Width, Widths, bytes_of_a_long_float, narrowed_matrix};
use crate::request::{Attempt, too_few_digits};

/// What a vector is sent to may be so many bits above the rounding.
pub const BITS_OF_MARGIN: f64 = 2.0;

/// About how many matrices of floats are held at once.
const COPIES: usize = 8;

/// An eigenvalue of a pencil, or one of each matrix of a family. Each has the multiplicity of all.
pub type Point = Vec<ProvenEigenvalue>;

pub fn is_in_field<F: ArchimedeanField>(point: &Point) -> bool {
    point.iter().all(|x| Vectors::in_field::<F>().are_for(x))
}

/// The square matrices that stand side by side in a `stack`.
pub fn blocks<F: nalgebra::Scalar>(stack: &DMatrix<F>) -> Vec<DMatrix<F>> {
    let n = stack.nrows();
    let starts = (0..stack.ncols()).step_by(n.max(1));
    starts.map(|j| stack.columns(j, n).into_owned()).listed()
}

/// A − λ·B, or all the Aᵢ − λᵢ above each other, scaled so that their terms have norm 1.
pub fn annihilator<W: ArchimedeanField>(
    matrices: &[DMatrix<W>],
    layout: Layout,
    point: &Point,
    floats: &W::Context,
) -> Result<DMatrix<W>> {
    let n = matrices[0].nrows();
    let mut stack = DMatrix::zeros(point.len() * n, n);
    for (i, (a, eigenvalue)) in matrices.iter().zip(point).enumerate() {
        let value: W = rounded(&plain_midpoint(&eigenvalue.ball), floats)?;
        let multiple = match layout {
            Layout::Pencil => matrices[1].map(|x| x * value.clone()),
            _ => minus_scalar(&DMatrix::zeros(n, n), &-value),
        };
        let [left, right] = [a, &multiple].map(|x| W::Geometry::largest_size(x.as_slice()));
        let size = Some(left.max(right)).filter(|size| size.is_finite());
        let difference = a.zip_map(&multiple, |x, y| {
            (x - y).scaled(floats, size.unwrap_or(0.0) as i64)
        });
        stack.rows_mut(i * n, n).copy_from(&difference);
    }
    Ok(stack)
}

/// The `points` of exact input, and a basis for each that is in the field. The floats widen until its
/// dimension is as the shadow has it, and the points are proven to their bits.
pub fn with_kernels<F: ArchimedeanField>(
    setting: &Setting<F>,
    points: &dyn Fn(&MatrixProver) -> Result<Vec<Point>>,
) -> Result<(Vec<Point>, Vec<DMatrix<F>>)> {
    let widths = Widths::for_exact::<F>(setting.field).unbounded();
    climb(widths, setting.options, |width| {
        if let Width::Bits(bits) = width {
            setting
                .prover()
                .afford(COPIES * bytes_of_a_long_float(bits))?;
        }
        width.run::<F, _>(
            setting.field,
            Numbers::OfTheField,
            Kernels { setting, points },
        )
    })
}

struct Kernels<'a, F: ArchimedeanField> {
    setting: &'a Setting<'a, F>,
    points: &'a dyn Fn(&MatrixProver) -> Result<Vec<Point>>,
}

impl<F: ArchimedeanField> InFloats for Kernels<'_, F> {
    type Output = (Vec<Point>, Vec<DMatrix<F>>);

    fn attempt<W: ArchimedeanField>(self, floats: &W::Context) -> Attempt<Self::Output> {
        let Setting {
            field,
            options,
            entries,
            ..
        } = *self.setting;
        let mut prover = self.setting.prover();
        prover.goal = prover.goal.refined(floats.epsilon());
        let points = (self.points)(&prover)?;

        let matrices = blocks(&entries.evaluate::<W>(floats, EntryDigits::all(0))?);
        let noise = Frame::<W>::integral(floats, 0).noise(entries.rows) + BITS_OF_MARGIN;
        let mut kernels = Vec::new();
        let mut eigenspaces = Vec::new();
        for point in points.iter().filter(|point| is_in_field::<F>(point)) {
            options.report("eigenvectors", kernels.len(), Some(points.len()))?;
            let annihilator = annihilator(&matrices, entries.layout, point, floats)?;
            let basis = Nullspace::below(&annihilator, noise)?.unpack();
            let multiplicity = point[0].multiplicity;
            if !(1..=multiplicity).contains(&basis.ncols()) {
                return too_few_digits(None);
            }
            eigenspaces.push((multiplicity, basis.ncols()));
            kernels.push(narrowed_matrix(&basis, field)?);
        }
        require_eigenspaces(&eigenspaces, &self.setting.shadow)?;
        Ok((points, kernels))
    }
}
