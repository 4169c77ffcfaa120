//! The normal form that users see.

use std::fmt;
use std::sync::Arc;

use nalgebra::DMatrix;

use super::algebra::Quotient;
use super::radical;
use crate::error::Result;
use crate::field::{FieldExt, FinitePrecisionField, Geometry};
use crate::kernel::{Arithmetic, Carries, Frame, Plain, with_balls};
use crate::poly::Monomial;
use crate::random::Rng;
use crate::request::Attempt;

/// A quotient algebra, whatever the arithmetic that it is held in.
trait Algebra<F: FinitePrecisionField>: Send + Sync {
    fn basis(&self) -> &[Monomial];
    fn combination(&self, weights: &[F]) -> DMatrix<F>;
    fn pairings(&self, form: &[F], b: usize) -> Vec<F>;
    fn commutation_defect(&self) -> f64;
    fn radical(&self, distinct_roots: usize, frobenius: u64) -> Result<[Arc<dyn Algebra<F>>; 2]>;
}

struct Held<F: FinitePrecisionField, R: Carries<F>> {
    frame: Frame<F>,
    ring: R,
    quotient: Quotient<R::Elem>,
}

impl<F: FinitePrecisionField, R: Carries<F>> Held<F, R> {
    fn shared(field: &F::Context, ring: &R, quotient: Quotient<R::Elem>) -> Arc<dyn Algebra<F>> {
        Arc::new(Self {
            frame: Frame::tracked(field),
            ring: ring.clone(),
            quotient,
        })
    }

    fn load(&self, xs: &[F]) -> Vec<R::Elem> {
        xs.iter()
            .map(|x| self.frame.load_one(&self.ring, x))
            .collect()
    }
}

impl<F: FinitePrecisionField, R: Carries<F>> Algebra<F> for Held<F, R> {
    fn basis(&self) -> &[Monomial] {
        &self.quotient.basis
    }

    fn commutation_defect(&self) -> f64 {
        self.quotient.commutation_defect(&self.ring)
    }

    fn combination(&self, weights: &[F]) -> DMatrix<F> {
        let (weights, size) = (self.load(weights), self.quotient.basis.len());
        let mut matrix = DMatrix::zeros(size, size);
        for b in 0..size {
            for (j, x) in self
                .quotient
                .combined(&self.ring, &weights, b)
                .iter()
                .enumerate()
            {
                if !self.ring.is_zero(x) {
                    matrix[(b, j)] = self.frame.store_one(&self.ring, x);
                }
            }
        }
        matrix
    }

    fn pairings(&self, form: &[F], b: usize) -> Vec<F> {
        let form = self.load(form);
        let values: Vec<_> = self
            .quotient
            .table
            .iter()
            .map(|products| self.quotient.pair(&self.ring, &form, products[b]))
            .collect();
        self.frame.store_all(&self.ring, &values)
    }

    fn radical(&self, distinct_roots: usize, frobenius: u64) -> Result<[Arc<dyn Algebra<F>>; 2]> {
        let pair = radical::reduce(&self.ring, &self.quotient, distinct_roots, frobenius)?;
        Ok(pair.map(|quotient| Self::shared(&self.frame.field, &self.ring, quotient)))
    }
}

/// The polynomials modulo a system: a basis of monomials, and the matrix of the product with each
/// variable. By Stickelberger's theorem its eigenvalues are that coordinate of the solutions.
///
/// With a valuation every entry is a proven ball. Over R and C the entries carry rounding errors that
/// only [`System::solve`](crate::System::solve) checks.
///
/// ```
/// use ostrowski::{Eigen, Options, Qp, System};
///
/// let form = "x^2 - y, y^2 - 4".parse::<System>()?.normal_form(&Qp::new(7, 10)?, &Options::new())?;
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
        self.algebra
            .basis()
            .iter()
            .map(|monomial| &monomial.0[..])
            .collect()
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
            variables: quotient.table.len(),
            algebra: Held::shared(field, ring, quotient),
        }
    }

    pub(crate) fn degree(&self) -> usize {
        self.algebra.basis().len()
    }

    /// The transposed matrix of Σ weightᵢ·xᵢ, whose eigenvectors are the values of the basis at the solutions.
    pub(crate) fn combination(&self, weights: &[F]) -> DMatrix<F> {
        let mut matrix = self.algebra.combination(weights);
        // An exact entry names no field, and once scaled would have the field's digits, not the working ones.
        let is_zero = matrix.iter().all(F::is_zero);
        if is_zero || !F::PACKED {
            let exact = matrix
                .iter_mut()
                .filter(|x| x.context().is_none() && (is_zero || !x.is_zero()));
            exact.for_each(|x| *x = x.clone().at(&self.field, self.digits));
        }
        matrix
    }

    pub(crate) fn variable(&self, variable: usize) -> DMatrix<F> {
        self.combination(
            &(0..self.variables)
                .map(|i| if i == variable { F::one() } else { F::zero() })
                .collect::<Vec<_>>(),
        )
    }

    pub(crate) fn random_weights(&self, rng: &mut Rng) -> Vec<F> {
        let field = F::Geometry::field_at(&self.field, self.digits);
        (0..self.variables)
            .map(|_| {
                F::Geometry::random(&field, self.digits.min(32), rng).at(&field, 2 * self.digits)
            })
            .collect()
    }

    /// Each variable times the basis element `b`, where the basis has these values. If that of `b` is
    /// 1, this is the solution.
    pub(crate) fn pairings(&self, values: &[F], b: usize) -> Vec<F> {
        self.algebra.pairings(values, b)
    }

    /// The radical of an algebra with so many `distinct_roots`, where `frobenius` is the power that
    /// their multiplicities ask for.
    pub(crate) fn radical(&self, distinct_roots: usize, frobenius: u64) -> Attempt<Radical<F>> {
        let [whole, reduced] = self.algebra.radical(distinct_roots, frobenius)?;
        Ok(Radical {
            whole: Self {
                algebra: whole,
                ..self.clone()
            },
            reduced: Self {
                algebra: reduced,
                ..self.clone()
            },
        })
    }

    /// How far the matrices of floats are from commuting: about the largest
    /// ‖XY − YX‖ / (‖X‖·‖Y‖), measured on a few random vectors. It is infinite after an overflow.
    pub(crate) fn commutation_defect(&self) -> f64 {
        self.algebra.commutation_defect().exp2()
    }

    /// The quotient by one monic polynomial, constant term first, with up to `digits` significant
    /// digits. The matrix of its variable is the companion matrix.
    pub(crate) fn of_polynomial(field: &F::Context, digits: i64, monic: &[F]) -> Self {
        let frame = Frame::tracked(field);
        let lower = &monic[..monic.len() - 1];
        let basis = (0..lower.len() as u32)
            .map(|k| Monomial([k][..].into()))
            .collect();
        with_balls!(F, field, digits, |ring| {
            let rule: Vec<_> = lower
                .iter()
                .map(|c| ring.neg(&frame.load_one(ring, c)))
                .collect();
            let quotient = Quotient::from_rules(1, basis, |_| rule.clone());
            Self::new(field, digits, ring, quotient)
        })
    }

    /// The normal form of given multiplication matrices on a given basis.
    pub(crate) fn from_matrices(
        field: &F::Context,
        basis: &[&[u32]],
        matrices: &[DMatrix<F>],
    ) -> Self {
        let ring = Plain::new(field);
        let matrices: Vec<_> = matrices
            .iter()
            .map(|matrix| Frame::tracked(field).load(&ring, matrix))
            .collect();
        let quotient = Quotient {
            basis: basis
                .iter()
                .map(|&exponents| Monomial(exponents.into()))
                .collect(),
            ..Quotient::from_matrices(&matrices)
        };
        Self::new(field, 0, &ring, quotient)
    }
}

impl<F: FinitePrecisionField> fmt::Debug for NormalForm<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NormalForm")
            .field("field", &self.field)
            .field("basis", &self.basis())
            .finish_non_exhaustive()
    }
}
