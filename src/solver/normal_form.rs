//! The normal form that users see, and the choice of how to build it.

use std::fmt;
use std::sync::Arc;

use nalgebra::DMatrix;

use super::border::Border;
use super::echelon::Echelon;
use super::groebner::{self, Order};
use super::quotient::Quotient;
use super::shadow::{Census, Guide, Plan, Shadow, unlucky};
use super::{macaulay, radical};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{FieldExt, FinitePrecisionField, Geometry};
use crate::kernel::{Arithmetic, Carries, Frame, NEGLIGIBLE, with_balls};
use crate::options::{Construction, Options};
use crate::poly::{Monomial, Sparse};

/// A quotient algebra, whatever the arithmetic that it is held in.
trait Algebra<F: FinitePrecisionField>: Send + Sync {
    fn basis(&self) -> &[Monomial];
    fn is_integral(&self) -> bool;
    fn combination(&self, weights: &[F]) -> DMatrix<F>;
    fn pairings(&self, form: &[F], b: usize) -> Vec<F>;
    fn radical(&self, census: &Census, frobenius: u64) -> Result<[Arc<dyn Algebra<F>>; 2]>;
}

struct Held<F: FinitePrecisionField, R: Carries<F>> {
    frame: Frame<F>,
    ring: R,
    quotient: Quotient<R::Elem>,
}

impl<F: FinitePrecisionField, R: Carries<F>> Held<F, R> {
    fn shared(field: &F::Context, ring: &R, quotient: Quotient<R::Elem>) -> Arc<dyn Algebra<F>> {
        Arc::new(Self { frame: Frame::tracked(field), ring: ring.clone(), quotient })
    }

    fn load(&self, xs: &[F]) -> Vec<R::Elem> {
        xs.iter().map(|x| self.frame.load_one(&self.ring, x)).collect()
    }
}

impl<F: FinitePrecisionField, R: Carries<F>> Algebra<F> for Held<F, R> {
    fn basis(&self) -> &[Monomial] {
        &self.quotient.basis
    }

    fn is_integral(&self) -> bool {
        self.quotient.rules.iter().flat_map(|rule| &rule.values).all(|x| self.ring.size(x) <= 0.0)
    }

    fn combination(&self, weights: &[F]) -> DMatrix<F> {
        self.frame.store(&self.ring, &self.quotient.combination(&self.ring, &self.load(weights)).transpose())
    }

    fn pairings(&self, form: &[F], b: usize) -> Vec<F> {
        let form = self.load(form);
        let values: Vec<_> =
            self.quotient.table.iter().map(|products| self.quotient.pair(&self.ring, &form, products[b])).collect();
        self.frame.store_all(&self.ring, &values)
    }

    fn radical(&self, census: &Census, frobenius: u64) -> Result<[Arc<dyn Algebra<F>>; 2]> {
        let pair = radical::reduce(&self.ring, &self.quotient, census.multiplicities.len(), frobenius)?;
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

impl<F: FinitePrecisionField> NormalForm<F> {
    /// The exponents of the basis monomials, as many as there are solutions with multiplicity.
    pub fn basis(&self) -> Vec<&[u32]> {
        self.algebra.basis().iter().map(|monomial| &monomial.0[..]).collect()
    }

    /// The matrix whose j-th column is the variable times the j-th basis monomial, on the basis.
    /// `None` if there is no such variable.
    pub fn multiplication_matrix(&self, variable: usize) -> Option<DMatrix<F>> {
        (variable < self.variables).then(|| self.variable(variable).transpose())
    }

    pub(crate) fn degree(&self) -> usize {
        self.algebra.basis().len()
    }

    pub(crate) fn is_integral(&self) -> bool {
        self.algebra.is_integral()
    }

    /// The transposed matrix of Σ weightᵢ·xᵢ, whose eigenvectors are the values of the basis at the solutions.
    pub(crate) fn combination(&self, weights: &[F]) -> DMatrix<F> {
        let matrix = self.algebra.combination(weights);
        // Exact entries alone would name no field.
        if matrix.iter().all(|x| x.context().is_none()) {
            matrix.map(|x| x.at(&self.field, self.digits))
        } else {
            matrix
        }
    }

    pub(crate) fn variable(&self, variable: usize) -> DMatrix<F> {
        self.combination(
            &(0..self.variables).map(|i| if i == variable { F::one() } else { F::zero() }).collect::<Vec<_>>(),
        )
    }

    pub(crate) fn random_weights(&self, rng: &mut fastrand::Rng) -> Vec<F> {
        let field = F::Geometry::field_at(&self.field, self.digits);
        (0..self.variables)
            .map(|_| F::Geometry::random(&field, self.digits.min(32), rng).at(&field, 2 * self.digits))
            .collect()
    }

    /// Each variable times the basis element `b`, where the basis has these values. If that of `b` is
    /// 1, this is the solution.
    pub(crate) fn pairings(&self, values: &[F], b: usize) -> Vec<F> {
        self.algebra.pairings(values, b)
    }

    /// See [`radical::reduce`].
    pub(crate) fn radical(&self, census: &Census, frobenius: u64) -> Result<[Self; 2]> {
        Ok(self.algebra.radical(census, frobenius)?.map(|algebra| Self { algebra, ..self.clone() }))
    }

    /// The normal form of given multiplication matrices on a given basis.
    pub(crate) fn from_matrices(field: &F::Context, basis: &[&[u32]], matrices: &[DMatrix<F>]) -> Self {
        let ring = crate::kernel::Plain::new(field);
        let matrices: Vec<_> = matrices.iter().map(|matrix| Frame::tracked(field).load(&ring, matrix)).collect();
        let quotient = Quotient {
            basis: basis.iter().map(|&exponents| Monomial(exponents.into())).collect(),
            ..Quotient::from_matrices(&matrices)
        };
        Self {
            field: field.clone(),
            digits: 0,
            variables: matrices.len(),
            algebra: Held::shared(field, &ring, quotient),
        }
    }
}

impl<F: FinitePrecisionField> fmt::Debug for NormalForm<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NormalForm").field("field", &self.field).field("basis", &self.basis()).finish_non_exhaustive()
    }
}

/// All that the solver knows of a system but its coefficients in the field.
pub struct Setup {
    pub variables: usize,
    /// Without one, the field's own zero test decides.
    pub shadow: Option<Box<dyn Shadow>>,
    pub groebner: Option<Order>,
    pub options: Options,
}

impl Setup {
    /// Refuses at once what would fill the memory before any relation could appear.
    pub fn afford<C>(variables: usize, equations: &[Sparse<C>], options: &Options) -> Result<()> {
        let linear = equations.iter().filter(|f| f.degree() <= 1).count();
        let lowest = equations.iter().map(Sparse::degree).filter(|&degree| degree > 1).min().unwrap_or(1);
        let size = Monomial::count_up_to(variables.saturating_sub(linear), lowest - 1);
        options.afford(64.0 * size * size, || format!("a normal form in {variables} variables of degree {lowest}"))
    }

    /// The normal form, with up to `digits` significant digits.
    pub fn normal_form<F: FinitePrecisionField>(
        &self,
        field: &F::Context,
        equations: &[Sparse<F>],
        digits: i64,
        construction: Construction,
    ) -> Result<NormalForm<F>> {
        let (frame, variables) = (Frame::tracked(field), self.variables);
        let algebra = with_balls!(F, field, digits, |ring| {
            let equations: Vec<_> = equations.iter().map(|f| f.map(|c| frame.load_one(ring, c))).collect();
            Held::shared(field, ring, self.build(ring, equations, construction)?)
        });
        Ok(NormalForm { field: field.clone(), digits, variables, algebra })
    }

    /// The constructions to try in floats. A basis by degrees can be badly conditioned where degrees are
    /// high, and just there the Macaulay matrix, whose basis QR chooses freely, is small.
    pub fn float_constructions<C>(&self, equations: &[Sparse<C>]) -> Vec<Construction> {
        let (solutions, degree) = (
            self.shadow.as_ref().and_then(|shadow| shadow.basis().ok()).map_or(0, <[_]>::len) as f64,
            macaulay::bound(self.variables, equations),
        );
        let bezout: f64 = equations.iter().map(|f| f.degree() as f64).product();
        let complete =
            self.groebner.is_none() && equations.len() == self.variables && self.variables > 1 && solutions == bezout;
        match self.options.construction {
            Construction::Auto if complete && Monomial::count_up_to(self.variables, degree) <= 6.0 * solutions => {
                let mut both = vec![Construction::Auto, Construction::Macaulay];
                both.rotate_left(usize::from(degree > 20));
                both
            }
            chosen => vec![chosen],
        }
    }

    fn build<A: Arithmetic>(
        &self,
        ring: &A,
        equations: Vec<Sparse<A::Elem>>,
        construction: Construction,
    ) -> Result<Quotient<A::Elem>> {
        match (&self.shadow, &self.groebner) {
            (Some(shadow), _) if shadow.is_known_empty() => Ok(Quotient::empty(self.variables)),
            // The shadow has checked the basis, so a failure here is the rounding's.
            (Some(_), Some(order)) => groebner::normal_form(ring, self.variables, &equations, order, &self.options)
                .map_err(|error| if error.kind() == ErrorKind::Shape { super::echelon::undecided() } else { error }),
            (None, Some(order)) => groebner::normal_form(ring, self.variables, &equations, order, &self.options),
            _ if construction == Construction::Macaulay => self.by_macaulay(ring, equations),
            (Some(shadow), None) => {
                let mut guide = shadow.guide();
                Border::new(ring, self.variables, equations)
                    .complete(&self.options, |border| self.guided(border, &mut *guide))
            }
            (None, None) => self.unguided(ring, equations, true),
        }
    }

    fn guided<A: Arithmetic>(&self, border: &Border<A>, guide: &mut dyn Guide) -> Result<Echelon<A::Elem>> {
        let (ring, Plan { mut needed, spare, ranks }) = (&border.ring, guide.plan(&self.options)?);
        // A poor pivot costs a ball a digit, but may cost floats the run.
        needed.extend(spare.into_iter().take(16 + needed.len() / if ring.reflects() { 2 } else { 8 }));
        let mut echelon = border.eliminate(&needed, Some(&ranks), &self.options)?;
        let (pivots, columns): (Vec<_>, Vec<_>) = echelon.sorted_pivots().into_iter().unzip();
        for (j, zeros) in columns.into_iter().zip(guide.follow(&pivots, &echelon.free)?) {
            for (entry, _) in echelon.matrix.col_mut(j).iter_mut().zip(zeros).filter(|(_, is_zero)| *is_zero) {
                if !ring.reflects() && ring.size(entry) > NEGLIGIBLE {
                    return Err(unlucky());
                }
                *entry = ring.zero();
            }
        }
        Ok(echelon)
    }

    /// Past Macaulay's bound the solutions may be infinitely many, which is then checked once if `wary`.
    fn unguided<A: Arithmetic>(
        &self,
        ring: &A,
        equations: Vec<Sparse<A::Elem>>,
        mut wary: bool,
    ) -> Result<Quotient<A::Elem>> {
        let (variables, mut rng) = (self.variables, self.options.rng());
        let bound = if equations.len() < variables { 0 } else { macaulay::bound(variables, &equations) + 1 };
        Border::new(ring, variables, equations.clone()).complete(&self.options, |border| {
            if border.degree() > bound && std::mem::take(&mut wary) {
                let random = || {
                    ring.dot(
                        &[0, 1, 2, 3].map(|_| ring.integer(rng.i64(-1000..1000))),
                        &[0, 1, 2, 3].map(|k| ring.rescaled(&ring.one(), k)),
                    )
                };
                require_finite(variables, &equations, random, |cut| {
                    Ok(!self.unguided(ring, cut, false)?.basis.is_empty())
                })?;
            }
            let commutators = border.commutators();
            let entries = 3.0 * commutators.len() as f64 * border.quotient.basis.len() as f64;
            self.options.afford(entries * ring.bytes() as f64, || {
                format!("the {} relations of an approximate system", commutators.len())
            })?;
            border.eliminate(&commutators, None, &self.options)
        })
    }

    /// The true number of solutions says whether the degree suffices, so the answer is never wrong.
    fn by_macaulay<A: Arithmetic>(&self, ring: &A, equations: Vec<Sparse<A::Elem>>) -> Result<Quotient<A::Elem>> {
        let variables = self.variables;
        let degree = self
            .options
            .macaulay_degree
            .map_or_else(|| macaulay::bound(variables, &equations), |degree| degree as usize);
        self.options.afford(4.0 * macaulay::entries(variables, &equations, degree) * ring.bytes() as f64, || {
            format!("the Macaulay matrix of degree {degree}")
        })?;
        self.options.report("Macaulay matrix", 0, None)?;
        let (basis, rank) = match &self.shadow {
            Some(shadow) => (shadow.basis()?.to_vec(), shadow.macaulay_rank(degree)),
            None => (
                self.unguided(ring, equations.clone(), true)?.basis,
                macaulay::rank(ring, variables, &equations, degree),
            ),
        };
        let (solutions, cokernel) = (basis.len(), Monomial::count_up_to(variables, degree).round() as usize - rank);
        if solutions == 0 {
            return Ok(Quotient::empty(variables));
        } else if cokernel != solutions || basis.iter().any(|monomial| monomial.degree() >= degree) {
            return ErrorKind::Shape.refuse(format!(
                "the Macaulay matrix of degree {degree} gives no normal form: its cokernel has dimension {cokernel}, and there are \
                 {solutions} solutions; the degree is too low or some solutions lie at infinity, so use the default normal form"
            ));
        }
        macaulay::normal_form(ring, variables, &equations, degree, solutions)
    }
}

/// Cuts with h random hyperplanes, for h from the number of variables down to 1. The first cut that
/// leaves a solution gives the dimension, and in this order none leaves infinitely many.
pub fn require_finite<C: Clone>(
    variables: usize,
    equations: &[Sparse<C>],
    mut random: impl FnMut() -> C,
    mut is_consistent: impl FnMut(Vec<Sparse<C>>) -> Result<bool>,
) -> Result<()> {
    for dimension in (1..=variables).rev() {
        let hyperplanes = (0..dimension).map(|_| Sparse::linear(random(), (0..variables).map(|_| random()).collect()));
        if is_consistent(equations.iter().cloned().chain(hyperplanes).collect())? {
            return Err(Error::positive_dimension(dimension));
        }
    }
    Ok(())
}

pub fn require_homogeneous<C>(equations: &[Sparse<C>]) -> Result<()> {
    match equations.iter().position(|f| !f.is_homogeneous()) {
        Some(index) => ErrorKind::Shape
            .refuse(format!("equation {} is not homogeneous, as those of a projective system must be", index + 1)),
        None => Ok(()),
    }
}
