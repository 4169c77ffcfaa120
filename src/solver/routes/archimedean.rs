//! First approximations to all the solutions in C, from the eigenvectors of a linear form.

use num_traits::Zero;

use super::construction::Recipe;
use super::solve_qp_system::{Eigensolver, candidates, normal_form};
use crate::eigen::ComplexSpectrum;
use crate::field::{ArchimedeanField, Cx, FieldExt, FinitePrecisionField, FloatField, Norm};
use crate::kernel::share;
use crate::linalg::balance;
use crate::lists::Listed;
use crate::modular::shadow::Multiplicities;
use crate::options::Options;
use crate::poly::Sparse;
use crate::quotient::NormalForm;
use crate::random::Rng;
use crate::request::{Attempt, Making};
use crate::solver::certify::estimates::{Estimate, distance, failed};

/// An entry of an eigenvector within so many bits of the largest gives a second reading of the
/// point.
const BITS_TO_SECOND_READING: f64 = 8.0;

/// Fewer points than this are not worth another thread.
const POINTS_FOR_A_THREAD: usize = 32;

/// Multiplication matrices in the floats of `W`, or in their real parts if those suffice.
pub enum Matrices<W: ArchimedeanField> {
    Real(NormalForm<W::Real>),
    Complex(NormalForm<W>),
}

impl<W: ArchimedeanField> Matrices<W> {
    pub fn new<'a>(
        floats: &W::Context,
        equations: &[Sparse<W>],
        recipe: Recipe<'a>,
    ) -> Making<'a, Self> {
        let mut coefficients = equations.iter().flat_map(Sparse::coefficients);
        if coefficients.any(|c| !c.parts().im.is_zero()) {
            return normal_form(floats, equations, 0, recipe).then(|form| form.map(Self::Complex));
        }
        let real_parts = equations.iter().map(|f| f.map(|c| c.parts().re)).listed();
        normal_form(&W::reals(floats), &real_parts, 0, recipe).then(|form| form.map(Self::Real))
    }

    /// One for each distinct solution, if the `multiplicities` are known, and otherwise for each
    /// eigenvalue.
    pub fn candidates(
        &self,
        multiplicities: Option<&Multiplicities>,
        options: &Options,
        rng: &mut Rng,
    ) -> Attempt<Vec<Estimate<W::Real>>> {
        let eigensolver = ComplexEigenvalues {
            repeats: multiplicities.filter(|all| all.has_multiple_root()),
            options,
        };
        match self {
            Self::Real(form) => candidates(form, &eigensolver, rng),
            Self::Complex(form) => candidates(form, &eigensolver, rng),
        }
    }
}

struct ComplexEigenvalues<'a> {
    /// The multiplicities, if a solution is known to be multiple.
    repeats: Option<&'a Multiplicities>,
    options: &'a Options,
}

impl<W: ArchimedeanField> Eigensolver<W> for ComplexEigenvalues<'_> {
    type Components = Components<W>;
    type Candidates = Vec<Estimate<W::Real>>;

    fn components(&self, form: &NormalForm<W>, weights: &[W]) -> Attempt<Components<W>> {
        match self.repeats {
            Some(repeats) => Components::of_radical(form, weights, repeats, self.options),
            None => Components::new(form, weights, self.options),
        }
    }

    fn points(&self, components: Components<W>) -> Attempt<Self::Candidates> {
        self.options.report("eigenvectors", 0, None)?;
        Ok(components.candidates())
    }
}

/// The eigenvalues of a linear form.
struct Components<W: ArchimedeanField> {
    form: NormalForm<W>,
    spectrum: ComplexSpectrum<W>,
    /// The powers of 2 that scale the basis, so that the matrix is balanced.
    exponents: Vec<i64>,
    /// One for each eigenvalue.
    multiplicities: Vec<usize>,
    /// For each eigenvalue of a radical, how far it is from where the whole algebra has it.
    offsets: Vec<Norm>,
}

impl<W: ArchimedeanField> Components<W> {
    /// One for each eigenvalue.
    fn new(form: &NormalForm<W>, weights: &[W], options: &Options) -> Attempt<Self> {
        let matrix = form.combination(weights);
        if matrix.iter().any(|x| x.norm() == Norm::INFINITY) {
            return Err(failed("the normal form overflowed"));
        }
        let (matrix, exponents) = balance(matrix, &form.field);
        Ok(Self {
            form: form.clone(),
            spectrum: ComplexSpectrum::new(&matrix, options)?,
            exponents,
            multiplicities: vec![1; form.degree()],
            offsets: vec![Norm::ZERO; form.degree()],
        })
    }

    /// Those of the radical, each with the number of eigenvalues of the whole algebra that are
    /// nearest to its own.
    fn of_radical(
        form: &NormalForm<W>,
        weights: &[W],
        multiplicities: &Multiplicities,
        options: &Options,
    ) -> Attempt<Self> {
        let radical = form.radical(multiplicities.distinct_roots(), 1)?;
        let mut components = Self::new(&radical.reduced, weights, options)?;
        let centres = components.spectrum.values();
        let mut counts = vec![0; centres.len()];
        let mut sums = vec![Cx::<W::Real>::zero(); centres.len()];
        for value in Self::new(form, weights, options)?.spectrum.values() {
            let i = nearest(&centres, &value);
            counts[i] += 1;
            sums[i] = sums[i].clone() + (value - centres[i].clone());
        }
        if Multiplicities::new(counts.iter().copied()) != *multiplicities {
            return Err(failed("the multiplicities differ from the exact ones"));
        }
        components.multiplicities = counts;
        // The eigenvalues of a multiple solution scatter, but their mean does not.
        components.offsets = sums.iter().map(Cx::norm).listed();
        Ok(components)
    }

    fn candidates(&self) -> Vec<Estimate<W::Real>> {
        let vectors = self.spectrum.vectors();
        share(vectors.cols, POINTS_FOR_A_THREAD, |j| {
            let (point, discrepancy) = self.read_twice(vectors.col(j));
            Estimate {
                point,
                multiplicity: self.multiplicities[j],
                discrepancy: discrepancy.plus(self.offsets[j]),
            }
        })
    }

    /// The point by the largest entry of its eigenvector, and how far the next largest disagrees.
    fn read_twice(&self, vector: &[Cx<W::Real>]) -> (Vec<Cx<W::Real>>, Norm) {
        let sizes = vector.iter().map(Cx::size).listed();
        let order = two_largest_first(&sizes);
        let point = self.read(vector, order[0]);
        let mut discrepancy = Norm::ZERO;
        if let Some(&second) = order.get(1)
            && sizes[second] > sizes[order[0]] - BITS_TO_SECOND_READING
        {
            for (x, y) in point.iter().zip(self.read(vector, second)) {
                discrepancy = discrepancy.max(distance(x, &y));
            }
        }
        (point, discrepancy)
    }

    /// The point of an eigenvector, read off the multiples of the basis monomial `b`.
    fn read(&self, vector: &[Cx<W::Real>], b: usize) -> Vec<Cx<W::Real>> {
        let complexes = Cx::<W::Real>::field(&W::reals(&self.form.field));
        let mut values = Vec::with_capacity(vector.len());
        for (x, exponent) in vector.iter().zip(&self.exponents) {
            values.push(x.scaled(&complexes, exponent - self.exponents[b]) / vector[b].clone());
        }
        let in_field = values.iter().cloned().map(W::from_parts).listed();
        let pairings = self.form.pairings(&in_field, b);
        let mut point = pairings.iter().map(W::parts).listed();
        // A real normal form takes the imaginary parts apart.
        if W::IS_REAL {
            let imaginary = values.into_iter().map(|x| W::from_real(x.im)).listed();
            for (x, im) in point.iter_mut().zip(self.form.pairings(&imaginary, b)) {
                x.im = im.parts().re;
            }
        }
        point
    }
}

fn nearest<T: FloatField>(centres: &[Cx<T>], value: &Cx<T>) -> usize {
    let mut best = 0;
    let mut least = Norm::INFINITY;
    for (i, centre) in centres.iter().enumerate() {
        let gap = distance(centre, value);
        if gap < least {
            best = i;
            least = gap;
        }
    }
    best
}

/// The places of some `sizes`: that of the largest, that of the next, and the others in any order.
fn two_largest_first(sizes: &[f64]) -> Vec<usize> {
    let mut order: Vec<_> = (0..sizes.len()).collect();
    let second = 1.min(sizes.len() - 1);
    order.select_nth_unstable_by(second, |&a, &b| sizes[b].total_cmp(&sizes[a]));
    order
}
