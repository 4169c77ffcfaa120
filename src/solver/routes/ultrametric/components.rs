//! The components of a quotient: the eigenvalues in the field of one linear form.

use nalgebra::DMatrix;

use super::parts::parts;
use crate::eigen::{Eigenspace, Isolation, eigenspaces, eigenvalue_discs};
use crate::field::{Field, ResidueField};
use crate::kernel::Frame;
use crate::linalg::{balance, balanced, lifted};
use crate::modular::shadow::{Multiplicities, Shadow};
use crate::options::Options;
use crate::poly::Disc;
use crate::quotient::NormalForm;
use crate::request::{Attempt, Stop};
use crate::solver::certify::hensel::inseparable;

/// So few digits cost no less than these.
const FEWEST_DIGITS_TO_COUNT: i64 = 16;

/// The copies of a matrix that its Hessenberg form and χ take in the working arithmetic.
const COPIES: usize = 2;

/// Whether the eigenvalues may be found in ways that only the solver has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shortcuts {
    Allowed,
    /// The method of the options is to run on the whole matrix.
    Forbidden,
}

/// The multiplication by a linear form, in a basis that balances it.
pub struct Combination<F: ResidueField> {
    pub form: NormalForm<F>,
    pub weights: Vec<F>,
    pub matrix: DMatrix<F>,
    /// The powers of π that scale the basis.
    pub exponents: Vec<i64>,
}

/// An eigenvalue of the combination, and the number of solutions that it stands for.
pub struct Component<F: ResidueField> {
    pub eigenspace: Eigenspace<F>,
    pub multiplicity: usize,
}

pub struct Components<F: ResidueField> {
    pub combination: Combination<F>,
    pub list: Vec<Component<F>>,
    /// The points of the combination's algebra are these powers of the solutions. It is 1, unless
    /// the characteristic divides a multiplicity.
    pub frobenius: u64,
}

impl<F: ResidueField> Combination<F> {
    pub fn new(form: &NormalForm<F>, weights: &[F]) -> Self {
        let (matrix, exponents) = balance(form.combination(weights), &form.field);
        Self {
            form: form.clone(),
            weights: weights.to_vec(),
            matrix,
            exponents,
        }
    }

    /// The matrix of one variable, in the same basis.
    pub fn variable(&self, index: usize) -> DMatrix<F> {
        balanced(self.form.variable(index), &self.form.field, &self.exponents)
    }

    /// The eigenspaces, each of a simple eigenvalue. Once a cluster appears the shadow is asked,
    /// and if a solution is indeed multiple there are none to give.
    fn simple_eigenspaces(
        &self,
        shadow: Option<&dyn Shadow>,
        shortcuts: Shortcuts,
        options: &Options,
    ) -> Attempt<Option<Vec<Eigenspace<F>>>> {
        if shortcuts == Shortcuts::Forbidden {
            let spaces = eigenspaces(&self.matrix, options)?;
            if spaces.iter().all(|space| space.disc.multiplicity == 1) {
                return Ok(Some(spaces));
            }
            if has_multiple_solution(shadow)? {
                return Ok(None);
            }
            return Err(inseparable());
        }
        let mut isolation = Isolation::new(&self.matrix, options)?;
        if isolation.has_cluster() {
            if has_multiple_solution(shadow)? {
                return Ok(None);
            }
            isolation = isolation.separate_clusters(options)?;
        }
        Ok(Some(isolation.into_eigenspaces(options)?))
    }
}

fn has_multiple_solution(shadow: Option<&dyn Shadow>) -> Attempt<bool> {
    let repeats = shadow.map(Shadow::multiplicities).transpose()?;
    Ok(repeats.is_some_and(Multiplicities::has_multiple_root))
}

impl<F: ResidueField> Components<F> {
    fn new(combination: Combination<F>, eigenspaces: Vec<Eigenspace<F>>) -> Self {
        let mut list = Vec::new();
        for eigenspace in eigenspaces {
            let multiplicity = eigenspace.disc.multiplicity;
            list.push(Component {
                eigenspace,
                multiplicity,
            });
        }
        Self {
            combination,
            list,
            frobenius: 1,
        }
    }

    /// For approximate input: what the digits cannot separate stays a cluster.
    pub fn with_clusters(form: &NormalForm<F>, weights: &[F], options: &Options) -> Attempt<Self> {
        form.afford_matrices(COPIES, options)?;
        let combination = Combination::new(form, weights);
        let eigenspaces = eigenspaces(&combination.matrix, options)?;
        Ok(Self::new(combination, eigenspaces))
    }

    /// For exact input, those of each of the [`parts`] of the quotient. `None` if it is not split,
    /// or if a multiple solution stands in the way.
    pub fn of_parts(
        form: &NormalForm<F>,
        weights: &[F],
        shadow: &dyn Shadow,
        options: &Options,
    ) -> Attempt<Option<Vec<Self>>> {
        let Some(parts) = parts(form, options)? else {
            return Ok(None);
        };
        let mut all = Vec::new();
        for part in &parts {
            // A part is small, so to try its clusters costs less than to ask the shadow.
            let combination = Combination::new(part, weights);
            match combination.simple_eigenspaces(None, Shortcuts::Allowed, options) {
                Ok(Some(eigenspaces)) => all.push(Self::new(combination, eigenspaces)),
                Err(stop @ Stop::Refusal(_)) => return Err(stop),
                _ if has_multiple_solution(Some(shadow))? => return Ok(None),
                _ => return Err(inseparable()),
            }
        }
        Ok(Some(all))
    }

    /// For exact input, unless a multiple solution stands in the way.
    pub fn if_simple(
        form: &NormalForm<F>,
        weights: &[F],
        shadow: &dyn Shadow,
        shortcuts: Shortcuts,
        options: &Options,
    ) -> Attempt<Option<Self>> {
        form.afford_matrices(COPIES, options)?;
        let combination = Combination::new(form, weights);
        let eigenspaces = combination.simple_eigenspaces(Some(shadow), shortcuts, options)?;
        Ok(eigenspaces.map(|eigenspaces| Self::new(combination, eigenspaces)))
    }

    /// For exact input with multiple solutions. Each is simple in the radical, and its multiplicity
    /// is the number of eigenvalues of the whole algebra in its disc.
    pub fn of_radical(
        form: &NormalForm<F>,
        weights: &[F],
        multiplicities: &Multiplicities,
        shortcuts: Shortcuts,
        options: &Options,
    ) -> Attempt<Self> {
        // The radical holds the matrix of each variable three times over.
        form.afford_matrices(COPIES + 3 * form.variables, options)?;
        let frobenius = multiplicities.frobenius(form.field.characteristic());
        let radical = form.radical(multiplicities.distinct_roots(), frobenius)?;
        let reduced = Combination::new(&radical.reduced, weights);
        let eigenspaces = reduced.simple_eigenspaces(None, shortcuts, options)?;
        let mut components = Self::new(reduced, eigenspaces.ok_or_else(inseparable)?);
        components.frobenius = frobenius;
        if !components.list.is_empty() {
            components.count_within(&radical.whole, options)?;
        }
        Ok(components)
    }

    /// Sets each multiplicity from the eigenvalues of the `whole` algebra. A few digits usually
    /// tell, so it starts from fewer than the radical has.
    fn count_within(&mut self, whole: &NormalForm<F>, options: &Options) -> Attempt<()> {
        let matrix = Combination::new(whole, &self.combination.weights).matrix;
        let frame = Frame::of(matrix.as_slice())?;
        let available = Frame::of(self.combination.matrix.as_slice())?.digits();
        let mut digits = (available / 2).max(available.min(FEWEST_DIGITS_TO_COUNT));
        loop {
            let precision = frame.precision.min(frame.exponent + digits);
            let clusters = eigenvalue_discs(&lifted(&matrix, &frame.field, precision), options)?;
            let discs = self.list.iter().map(|component| &component.eigenspace.disc);
            let counts: Option<Vec<_>> = discs.map(|disc| count_in(disc, &clusters)).collect();
            if let Some(counts) = counts {
                for (component, count) in self.list.iter_mut().zip(counts) {
                    component.multiplicity = count;
                }
                return Ok(());
            }
            if digits >= frame.digits() {
                return Err(inseparable());
            }
            digits = (2 * digits).max(1);
        }
    }
}

/// The size of the one cluster that lies in the disc, if just one does.
fn count_in<F: ResidueField>(disc: &Disc<F>, clusters: &[Disc<F>]) -> Option<usize> {
    let mut inside = clusters
        .iter()
        .filter(|cluster| disc.isolates(&cluster.ball));
    let first = inside.next()?;
    inside.next().is_none().then_some(first.multiplicity)
}
