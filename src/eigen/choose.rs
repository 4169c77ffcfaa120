//! The entry points, and every choice that they make: by the geometry, and by the [`Method`].

use nalgebra::DMatrix;

use super::archimedean::{self, ComplexSpectrum, ExactFor, ScaledHessenberg};
use super::qr_state::QrState;
use super::schur::Schur;
use super::spectrum::Eigen;
use super::stepping::{QrIteration, Transforms, frame_with};
use super::ultrametric::{self, Eigenspace, FlatMatrix, InvariantBlock, Residues, Spectrum};
use crate::error::Result;
use crate::field::{
    ArchimedeanField, Branches, Cx, FinitePrecisionField, Geometry, ResidueField, precompiled,
    precompiled_with_residues,
};
use crate::kernel::{Frame, Mat, NEGLIGIBLE, Plain, in_frame};
use crate::linalg::{
    AnyMatrix, AnyStorage, Graded, balance_if_worthwhile, dense, diagonalize, multiply,
    require_square,
};
use crate::options::{Method, Options};

impl<F: FinitePrecisionField> Eigen<F> {
    /// By the default method.
    pub fn new(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Self> {
        Self::new_with(a, &Options::new())
    }

    /// By the [`Method`] of `options`.
    pub fn new_with(a: &AnyMatrix<F, impl AnyStorage<F>>, options: &Options) -> Result<Self> {
        precompiled!(F, eigen(&dense(a), None, options))
    }

    /// The same, by its earlier name.
    #[deprecated(since = "0.3.0", note = "use `new_with`")]
    pub fn with_options(a: &AnyMatrix<F, impl AnyStorage<F>>, options: &Options) -> Result<Self> {
        Self::new_with(a, options)
    }

    /// Floats that were computed have errors so many `lost_bits` above the rounding of the largest.
    /// Others are each rounded once.
    pub(crate) fn compute(
        a: &DMatrix<F>,
        lost_bits: Option<f64>,
        options: &Options,
    ) -> Result<Self> {
        if require_square(a, "an eigenproblem")? == 0 {
            return Ok(Self::none(0));
        }
        F::Geometry::branch(EigenProblem {
            a,
            lost_bits,
            options,
        })
    }
}

struct EigenProblem<'a, F> {
    a: &'a DMatrix<F>,
    lost_bits: Option<f64>,
    options: &'a Options,
}

impl<F: FinitePrecisionField> Branches<F> for EigenProblem<'_, F> {
    type Output = Result<Eigen<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let Some(lost_bits) = self.lost_bits else {
            return eigen_of_rounded(self.a, self.options);
        };
        let spectrum = ComplexSpectrum::new(self.a, self.options)?.having_lost(lost_bits);
        spectrum.eigen(self.a, &spectrum.groups()?, NEGLIGIBLE)
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        let at_flat_precision = |a: &DMatrix<F>| {
            let a = FlatMatrix::new(a)?;
            Ok(valued_spectrum(&a, self.options)?.into_eigen(&a))
        };
        match Graded::new(self.a)? {
            Some(graded) => ultrametric::graded_eigen(&graded, &at_flat_precision, self.options),
            None => at_flat_precision(self.a),
        }
    }
}

/// Over the field of `G`, which is that of `a` or its complexification. Balancing makes the errors of
/// the values small, but can make the residuals of the vectors large.
pub fn eigen_of_rounded<F: ArchimedeanField, G: ArchimedeanField<Real = F::Real>>(
    a: &DMatrix<F>,
    options: &Options,
) -> Result<Eigen<G>> {
    let in_g = |a: &DMatrix<F>| a.map(|x| G::from_parts(x.parts()));
    let whole = in_g(a);
    let frame = Frame::of(whole.as_slice())?;
    let field = &Frame::of(a.as_slice())?.field;
    if let Some((balanced, exponents)) = balance_if_worthwhile(a, field) {
        let spectrum = ComplexSpectrum::new(&balanced, options)?;
        let groups = spectrum.groups()?;
        let mut eigen = spectrum.eigen(&in_g(&balanced), &groups, NEGLIGIBLE)?;
        eigen.unscale_vectors(&exponents, &frame.field)?;
        if has_small_residuals(&frame, &whole, &eigen) {
            return Ok(eigen);
        }
        let unbalanced = ComplexSpectrum::without_values(a, options)?;
        if let Ok(eigen) = unbalanced.eigen(&whole, &groups, NEGLIGIBLE) {
            return Ok(eigen);
        }
    }
    let spectrum = ComplexSpectrum::new(a, options)?;
    spectrum.eigen(&whole, &spectrum.groups()?, NEGLIGIBLE)
}

/// Whether the rounding of `a`, which is held in `frame`, explains every A·v − λ·v.
fn has_small_residuals<F: ArchimedeanField>(
    frame: &Frame<F>,
    a: &DMatrix<F>,
    eigen: &Eigen<F>,
) -> bool {
    let pairs = eigen.pairs();
    let vectors = DMatrix::from_fn(a.nrows(), pairs.len(), |i, j| pairs[j].vector[i].clone());
    let Ok(images) = multiply(a, &vectors) else {
        return false;
    };
    let residuals =
        images.map_with_location(|i, j, x| x - pairs[j].value.clone() * vectors[(i, j)].clone());
    let size = F::Geometry::largest_size(residuals.as_slice()) + frame.exponent as f64;
    size <= frame.noise(a.nrows())
}

/// The eigenspaces in the field of a square matrix that is not empty, by the method of `options`.
/// Each disc has every digit that the matrix determines.
pub fn eigenspaces<F: ResidueField>(
    a: &DMatrix<F>,
    options: &Options,
) -> Result<Vec<Eigenspace<F>>> {
    Ok(valued_spectrum(&FlatMatrix::new(a)?, options)?.eigenspaces)
}

/// See [`ultrametric::cluster_point`].
pub fn cluster_point<F: ResidueField>(
    family: Vec<DMatrix<F>>,
    count: usize,
) -> Result<Option<Vec<F>>> {
    ultrametric::cluster_point(family, count, eigenspaces)
}

fn valued_spectrum<F: ResidueField>(
    a: &FlatMatrix<'_, F>,
    options: &Options,
) -> Result<Spectrum<F>> {
    use ultrametric::{eigvecs, hensel_decomposition, rayleigh_decomposition};

    options.report("eigenvalues", 0, Some(a.order()))?;
    if a.is_trivial() {
        return Ok(Spectrum::of_trivial(a));
    }
    match options.method {
        Method::Auto => eigvecs(a, hensel_decomposition, options),
        Method::Inverse => eigvecs(a, rayleigh_decomposition, options),
        Method::Power => eigvecs(a, power_decomposition, options),
        Method::Classical => {
            let form = ultrametric::hessenberg_form(&a.frame, &a.entries);
            ultrametric::classical_algorithm(a, form.as_ref(), options)
        }
        Method::Qr => {
            // QR iteration proves no digit of an eigenvalue, so the discs are those of the default.
            let mut spectrum = eigvecs(a, hensel_decomposition, options)?;
            let schur = ultrametric::block_schur_form(&a.entries, options)?;
            ultrametric::take_pairs_from_schur(&a.frame, &schur, &mut spectrum.eigenspaces)?;
            Ok(spectrum)
        }
    }
}

/// The paper's decomposition, which needs nothing of the residues but themselves.
fn power_decomposition<F: ResidueField>(
    a: &FlatMatrix<'_, F>,
    residues: &Residues<F>,
    options: &Options,
) -> Result<Vec<InvariantBlock<F>>> {
    ultrametric::power_iteration_decomposition(a, &residues.roots, options)
}

impl<F: ArchimedeanField> ComplexSpectrum<F> {
    /// The eigenvalues of a square matrix that is not empty, by the method of `options`.
    pub fn new(a: &DMatrix<F>, options: &Options) -> Result<Self> {
        options.report("Hessenberg form", 0, None)?;
        let form = ScaledHessenberg::new(a)?;
        let exact_for = match options.method {
            Method::Classical => ExactFor::NearbyPolynomials,
            Method::Auto | Method::Qr if form.is_hermitian => ExactFor::HermitianMatrix,
            _ => ExactFor::OneMatrix,
        };
        let values = if exact_for == ExactFor::HermitianMatrix {
            let values = diagonalize(&form.ring, &form.h, None, options)?;
            values.into_iter().map(Cx::real).collect()
        } else {
            complex_eigenvalues(&form.ring, &form.h, options)?
        };
        Ok(Self::with_values(form, values, exact_for, options))
    }
}

/// The eigenvalues in C of a Hessenberg matrix.
fn complex_eigenvalues<F: ArchimedeanField>(
    ring: &Plain<F>,
    h: &Mat<F>,
    options: &Options,
) -> Result<Vec<Cx<F::Real>>> {
    use archimedean::{by_deflation, inverse_iteration, power_iteration};

    match options.method {
        Method::Auto | Method::Qr => archimedean::by_qr_algorithm(ring, h, options),
        Method::Power => by_deflation(ring, h, power_iteration, options),
        Method::Inverse => by_deflation(ring, h, inverse_iteration, options),
        Method::Classical => archimedean::by_polynomial(ring, h),
    }
}

impl<F: FinitePrecisionField> Schur<F> {
    /// By the default method.
    pub fn new(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Self> {
        Self::new_with(a, &Options::new())
    }

    /// By the [`Method`] of `options`. With a valuation, [`Method::Qr`] is the paper's
    /// BlockSchurForm, and the others move their eigenvectors to the front of the basis.
    pub fn new_with(a: &AnyMatrix<F, impl AnyStorage<F>>, options: &Options) -> Result<Self> {
        precompiled!(F, schur(&dense(a), options))
    }

    /// The same, by its earlier name.
    #[deprecated(since = "0.3.0", note = "use `new_with`")]
    pub fn with_options(a: &AnyMatrix<F, impl AnyStorage<F>>, options: &Options) -> Result<Self> {
        Self::new_with(a, options)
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
        F::Geometry::branch(SchurProblem { a, options })
    }
}

struct SchurProblem<'a, F> {
    a: &'a DMatrix<F>,
    options: &'a Options,
}

impl<F: FinitePrecisionField> Branches<F> for SchurProblem<'_, F> {
    type Output = Result<Schur<F>>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let frame = Frame::of(self.a.as_slice())?;
        let ring = &Plain::new(&frame.field);
        let mut state = QrState::with_basis(ring, frame.load(ring, self.a));
        // Only QR iteration keeps V unitary to the last bit, so other methods supply its shifts.
        let shifts = match self.options.method {
            Method::Auto | Method::Qr => Vec::new(),
            _ => complex_eigenvalues(ring, &state.h, self.options)?,
        };
        archimedean::qr_algorithm(ring, &mut state, &shifts, self.options)?;
        Schur::from_iteration(&frame, ring, state)
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        match self.options.method {
            Method::Qr => ultrametric::block_schur_form(self.a, self.options),
            _ => ultrametric::schur_from_eigenvectors(self.a, eigenspaces, self.options),
        }
    }
}

/// One block for each root in the residue field of the characteristic polynomial of A, once A is
/// scaled to norm 1. A block is as large as its root's multiplicity.
///
/// ```
/// use nalgebra::DMatrix;
/// use ostrowski::{Field, Qp, power_iteration_decomposition};
///
/// let q7 = Qp::new(7, 10)?;
/// let a = DMatrix::from_row_slice(3, 3, &[1, 5, 2, 7, 8, 3, 0, 7, 4]).map(|x| q7.integer(x));
/// let blocks = power_iteration_decomposition(&a)?;
/// let sizes: Vec<_> = blocks.iter().map(|block| block.x().nrows()).collect();
/// assert_eq!(sizes, [2, 1]);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn power_iteration_decomposition<F: ResidueField>(
    a: &AnyMatrix<F, impl AnyStorage<F>>,
) -> Result<Vec<InvariantBlock<F>>> {
    precompiled_with_residues!(F, power_iteration_decomposition(&dense(a)))
}

pub fn compute_decomposition<F: ResidueField>(a: &DMatrix<F>) -> Result<Vec<InvariantBlock<F>>> {
    if require_square(a, "power iteration")? == 0 {
        return Ok(Vec::new());
    }
    let a = FlatMatrix::new(a)?;
    power_decomposition(&a, &Residues::of(&a), &Options::new())
}

impl<F: FinitePrecisionField> QrIteration<F> {
    pub(crate) fn compute_step(&mut self, shift: &F) -> Result<()> {
        let frame = frame_with(self.h(), shift)?;
        if self.transforms == Transforms::Gauss {
            return F::Geometry::branch(GaussStep(self, &frame, shift));
        }
        self.step_by_isometries(&frame, shift)
    }

    fn step_by_isometries(&mut self, frame: &Frame<F>, shift: &F) -> Result<()> {
        in_frame!(F, frame, |ring| self.step_in(frame, ring, shift))
    }
}

/// A step of LR iteration, in a frame and with a shift.
struct GaussStep<'a, F: FinitePrecisionField>(&'a mut QrIteration<F>, &'a Frame<F>, &'a F);

impl<F: FinitePrecisionField> Branches<F> for GaussStep<'_, F> {
    type Output = Result<()>;

    fn archimedean(self) -> Result<()> {
        let Self(iteration, frame, shift) = self;
        iteration.step_in(frame, &Plain::new(&frame.field).eliminating(), shift)
    }

    /// The isometries are Gauss transforms already.
    fn ultrametric(self) -> Result<()> {
        let Self(iteration, frame, shift) = self;
        iteration.step_by_isometries(frame, shift)
    }
}
