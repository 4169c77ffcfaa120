//! The normal form that users see.

use std::fmt;
use std::sync::Arc;

use nalgebra::DMatrix;

use super::algebra::Quotient;
use super::chains::Chains;
use super::erased::{Algebra, erase};
use crate::error::Result;
use crate::field::{FieldExt, FinitePrecisionField, Geometry};
use crate::kernel::{Carries, Frame, Plain, with_balls};
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::Monomial;
use crate::random::Rng;
use crate::request::Attempt;

/// The random digits of a weight. More would hardly separate two solutions more often.
const RANDOM_DIGITS: i64 = 32;

/// The polynomials modulo a system: a basis of monomials, and the matrix of the product with each
/// variable. By Stickelberger's theorem its eigenvalues are that coordinate of the solutions.
///
/// With a valuation every entry is a proven ball. Over R and C the entries carry rounding errors
/// that only [`System::solve`](crate::System::solve) checks.
///
/// ```
/// use ostrowski::{Eigen, Options, Qp, System};
///
/// let system: System = "x^2 - y, y^2 - 4".parse()?;
/// let form = system.normal_form(&Qp::new(7, 10)?, &Options::new())?;
/// assert_eq!(form.basis().len(), 4);
/// let x = form.multiplication_matrix(0).unwrap();
/// assert_eq!(Eigen::new(&x)?.outside_field(), 2);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone)]
pub struct NormalForm<F: FinitePrecisionField> {
    pub(crate) field: F::Context,
    /// The significant digits that it was computed with.
    pub(crate) digits: i64,
    pub(crate) variables: usize,
    algebra: Arc<dyn Algebra<F>>,
}

/// Two algebras whose solutions are those of a normal form, with each coordinate raised to the
/// power q of Frobenius. Only their multiplication matrices mean anything, not their bases.
pub struct Radical<F: FinitePrecisionField> {
    /// With the multiplicities.
    pub whole: NormalForm<F>,
    /// With each solution once.
    pub reduced: NormalForm<F>,
}

impl<F: FinitePrecisionField> NormalForm<F> {
    /// The exponents of the basis monomials, as many as there are solutions with multiplicity.
    pub fn basis(&self) -> Vec<&[u32]> {
        let monomials = self.algebra.basis();
        monomials.iter().map(|monomial| &monomial.0[..]).listed()
    }

    /// The matrix whose j-th column is the variable times the j-th basis monomial, on the basis.
    /// `None` if there is no such variable.
    pub fn multiplication_matrix(&self, variable: usize) -> Option<DMatrix<F>> {
        (variable < self.variables).then(|| self.variable(variable).transpose())
    }

    pub(crate) fn new<R: Carries<F>>(
        field: &F::Context,
        digits: i64,
        ring: &R,
        quotient: Quotient<R::Elem>,
    ) -> Self {
        Self {
            field: field.clone(),
            digits,
            variables: quotient.variables(),
            algebra: erase(field, ring, quotient),
        }
    }

    /// The normal form of given multiplication matrices on a given basis.
    pub(crate) fn from_matrices(
        field: &F::Context,
        basis: &[&[u32]],
        matrices: &[DMatrix<F>],
    ) -> Self {
        let ring = Plain::new(field);
        let frame = Frame::tracked(field);
        let mut loaded = Vec::new();
        for matrix in matrices {
            loaded.push(frame.load(&ring, matrix));
        }
        let mut quotient = Quotient::from_matrices(&loaded);
        quotient.basis = monomials(basis);
        Self::new(field, 0, &ring, quotient)
    }

    /// The quotient by one monic polynomial, constant term first, with up to `digits` significant
    /// digits. The matrix of its variable is the companion matrix.
    pub(crate) fn of_polynomial(field: &F::Context, digits: i64, monic: &[F]) -> Self {
        let frame = Frame::tracked(field);
        with_balls!(F, field, digits, |ring| {
            let loaded = monic.iter().map(|c| frame.load_one(ring, c)).listed();
            Self::new(field, digits, ring, Quotient::of_polynomial(ring, &loaded))
        })
    }

    /// The number of solutions, with multiplicity.
    pub(crate) fn degree(&self) -> usize {
        self.algebra.basis().len()
    }

    /// The transposed matrix of Σ weightᵢ·xᵢ, whose eigenvectors are the values of the basis at the
    /// solutions.
    pub(crate) fn combination(&self, weights: &[F]) -> DMatrix<F> {
        let mut matrix = self.algebra.combination(weights);
        // An exact entry names no field, and once scaled would have the field's digits in place of
        // the working ones. Zeros stay exact, unless nothing else is left to name the field.
        let is_zero = matrix.iter().all(F::is_zero);
        if is_zero || !F::PACKED {
            for x in matrix.iter_mut() {
                if x.context().is_none() && (is_zero || !x.is_zero()) {
                    *x = x.clone().at(&self.field, self.digits);
                }
            }
        }
        matrix
    }

    /// The transposed matrix of one variable.
    pub(crate) fn variable(&self, variable: usize) -> DMatrix<F> {
        let mut weights = vec![F::zero(); self.variables];
        weights[variable] = F::one();
        self.combination(&weights)
    }

    /// The weights of a random linear form.
    pub(crate) fn random_weights(&self, rng: &mut Rng) -> Vec<F> {
        (0..self.variables)
            .map(|_| self.random_weight(rng))
            .listed()
    }

    /// An integral element, so precise that it costs a matrix no digit.
    pub(crate) fn random_weight(&self, rng: &mut Rng) -> F {
        let field = F::Geometry::field_at(&self.field, self.digits);
        let weight = F::Geometry::random(&field, self.digits.min(RANDOM_DIGITS), rng);
        weight.at(&field, 2 * self.digits)
    }

    /// Each variable times the basis element `b`, where the basis has these `values`. If that of
    /// `b` is 1, this is the solution.
    pub(crate) fn pairings(&self, values: &[F], b: usize) -> Vec<F> {
        self.algebra.pairings(values, b)
    }

    /// Refuses unless a matrix of the field and so many `copies` in the working arithmetic would
    /// fit.
    pub(crate) fn afford_matrices(&self, copies: usize, options: &Options) -> Result<()> {
        let degree = self.degree();
        let bytes = size_of::<F>() + copies * self.algebra.bytes();
        options.afford((degree as f64).powi(2) * bytes as f64, || {
            format!("the multiplication matrices of order {degree}")
        })
    }

    /// The basis as the chains of one variable, unless there is no variable.
    pub(crate) fn chains(&self) -> Option<Chains> {
        Chains::fewest(self.algebra.table())
    }

    /// A variable times the basis element `b`, on the basis.
    pub(crate) fn product(&self, variable: usize, b: usize) -> Vec<F> {
        self.algebra.product(variable, b)
    }

    /// The algebra of an invariant subspace. The rows of `values` span it, as linear forms on the
    /// basis, and their columns `free` are the identity.
    pub(crate) fn restricted(&self, values: &DMatrix<F>, free: &[usize]) -> Self {
        self.with_algebra(self.algebra.restricted(values, free))
    }

    /// The radical of an algebra with so many `distinct_roots`, where `frobenius` is the power that
    /// their multiplicities ask for.
    pub(crate) fn radical(&self, distinct_roots: usize, frobenius: u64) -> Attempt<Radical<F>> {
        let [whole, reduced] = self.algebra.radical(distinct_roots, frobenius)?;
        Ok(Radical {
            whole: self.with_algebra(whole),
            reduced: self.with_algebra(reduced),
        })
    }

    fn with_algebra(&self, algebra: Arc<dyn Algebra<F>>) -> Self {
        Self {
            algebra,
            ..self.clone()
        }
    }

    /// How far the matrices of floats are from commuting: about the largest ‖XY − YX‖ / (‖X‖·‖Y‖),
    /// measured on a few random vectors. It is infinite after an overflow.
    pub(crate) fn commutation_defect(&self) -> f64 {
        self.algebra.commutation_defect().exp2()
    }
}

fn monomials(exponents: &[&[u32]]) -> Vec<Monomial> {
    exponents.iter().map(|&row| Monomial(row.into())).listed()
}

impl<F: FinitePrecisionField> fmt::Debug for NormalForm<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NormalForm")
            .field("field", &self.field)
            .field("basis", &self.basis())
            .finish_non_exhaustive()
    }
}
