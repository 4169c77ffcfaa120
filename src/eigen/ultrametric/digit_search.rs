//! The eigenvalues of a matrix polynomial that may lie in the field, a digit at a time.
//!
//! A residue at which T is invertible modulo π holds no eigenvalue. At any other, only the Schur
//! complement of the unit pivots matters, and the search goes on in that. So eigenvalues that agree
//! modulo π cost digits and work only in their own subspace, and χ is never formed. For matrices of
//! order 1 this is Panayi's way to the roots of a polynomial.

use super::matrix_polynomial::{MatrixPolynomial, evaluate};
use crate::error::Result;
use crate::kernel::{Arithmetic, EXACT, Mat};
use crate::linalg::unit_pivots;
use crate::options::Options;

/// A residue is first searched with so few digits, which usually show that it holds nothing.
const FIRST_DIGITS: i64 = 3;

/// For each digit, the matrices of the order of a polynomial that its Schur complement may hold.
const MATRICES_PER_DIGIT: f64 = 4.0;

/// W and S with Σ Tₖ·W·Sᵏ = 0. The eigenvalues of S are all those that T has in some disc. The
/// columns of W are independent modulo π.
pub struct InvariantPair<E> {
    pub vectors: Mat<E>,
    pub operator: Mat<E>,
    pub vector_digits: i64,
    pub operator_digits: i64,
}

/// Pairs in disjoint discs, outside which there is no eigenvalue in the field. `None` if the digits
/// ran out, as they do at an eigenvalue that lacks eigenvectors.
pub type Pairs<E> = Option<Vec<InvariantPair<E>>>;

/// What finds the pairs for one residue.
type Search<'a, E> = dyn Fn(&E) -> Result<Pairs<E>> + 'a;

/// Lifts of the roots of a polynomial modulo π, unless it is zero there.
pub type ResidueRoots<'a, E> = dyn Fn(&[E]) -> Option<Vec<E>> + 'a;

/// How the residues are found at which a matrix polynomial may be singular.
pub enum NextDigits<'a, E> {
    /// Each is tried: these are lifts of the whole residue field.
    Listed(Vec<E>),
    /// They are the roots of its determinant. There are at most so many `eigenvalues`, which is
    /// less than the residue characteristic.
    Roots {
        eigenvalues: usize,
        roots: &'a ResidueRoots<'a, E>,
    },
}

pub struct DigitSearch<'a, A: Arithmetic> {
    /// The integers modulo a power of π.
    pub ring: &'a A,
    pub pi: A::Elem,
    pub next_digits: NextDigits<'a, A::Elem>,
    pub options: &'a Options,
}

impl<A: Arithmetic> DigitSearch<'_, A> {
    /// The pairs for the integral eigenvalues.
    pub fn integral(&self, t: &MatrixPolynomial<A::Elem>) -> Result<Pairs<A::Elem>> {
        self.by_residues(t, &|residue| self.with_few_digits_first(t, residue))
    }

    /// The pairs for the eigenvalues that π divides.
    pub fn small(&self, t: &MatrixPolynomial<A::Elem>) -> Result<Pairs<A::Elem>> {
        self.with_few_digits_first(t, &self.ring.zero())
    }

    /// All that `search` finds at the residues where `t` is singular.
    fn by_residues(
        &self,
        t: &MatrixPolynomial<A::Elem>,
        search: &Search<'_, A::Elem>,
    ) -> Result<Pairs<A::Elem>> {
        let Some(residues) = self.singular_residues(t)? else {
            return Ok(None);
        };
        let mut all = Vec::new();
        for residue in &residues {
            let Some(pairs) = search(residue)? else {
                return Ok(None);
            };
            all.extend(pairs);
        }
        Ok(Some(all))
    }

    /// `None` if they are all those of a large field.
    fn singular_residues(&self, t: &MatrixPolynomial<A::Elem>) -> Result<Option<Vec<A::Elem>>> {
        let ring = self.ring;
        match &self.next_digits {
            NextDigits::Listed(all) => {
                let mut singular = Vec::new();
                for (done, residue) in all.iter().enumerate() {
                    self.options.report("residues", done, Some(all.len()))?;
                    if unit_pivots(ring, t.at(ring, residue)).rank < t.order() {
                        singular.push(residue.clone());
                    }
                }
                Ok(Some(singular))
            }
            NextDigits::Roots { eigenvalues, roots } => {
                let determinant = t.residual_determinant(ring, *eigenvalues, self.options)?;
                Ok(roots(&determinant))
            }
        }
    }

    fn with_few_digits_first(
        &self,
        t: &MatrixPolynomial<A::Elem>,
        residue: &A::Elem,
    ) -> Result<Pairs<A::Elem>> {
        let mut digits = FIRST_DIGITS;
        while digits < t.digits {
            match self.around(t, residue, digits)? {
                Some(pairs) if pairs.is_empty() => return Ok(Some(pairs)),
                Some(_) => break,
                None => digits *= 2,
            }
        }
        self.around(t, residue, t.digits)
    }

    /// The pairs for the eigenvalues with one `residue`.
    fn around(
        &self,
        t: &MatrixPolynomial<A::Elem>,
        residue: &A::Elem,
        digits: i64,
    ) -> Result<Pairs<A::Elem>> {
        let ring = self.ring;
        let mut pairs = self.in_disc(t.around(ring, residue, &self.pi, digits))?;
        for pair in pairs.iter_mut().flatten() {
            ring.scale(&mut pair.operator.data, &self.pi);
            pair.operator = ring.minus_scalar(&pair.operator, &ring.neg(residue));
            pair.operator_digits += 1;
        }
        Ok(pairs)
    }

    /// The pairs for all integral eigenvalues.
    fn in_disc(&self, t: MatrixPolynomial<A::Elem>) -> Result<Pairs<A::Elem>> {
        let ring = self.ring;
        self.options.report("clusters", t.order(), None)?;
        let Some(t) = t.primitive(ring, &self.pi) else {
            return Ok(None);
        };
        if t.has_constant_residue(ring) {
            return self.in_schur_complement(t);
        }
        if let Some(linear) = t.monic_linear(ring) {
            return Ok(Some(vec![InvariantPair {
                vectors: ring.identity(t.order()),
                operator: linear.solvent(ring),
                vector_digits: EXACT,
                operator_digits: linear.digits,
            }]));
        }
        self.by_residues(&t, &|residue| self.around(&t, residue, t.digits))
    }

    /// The same for a `t` whose residue is constant, and not zero.
    fn in_schur_complement(&self, t: MatrixPolynomial<A::Elem>) -> Result<Pairs<A::Elem>> {
        let ring = self.ring;
        let order = t.order();
        let factors = unit_pivots(ring, t.terms[0].clone());
        if factors.rank == order {
            return Ok(Some(Vec::new()));
        }
        let entries = (order * (order - factors.rank)) as f64;
        let bytes = MATRICES_PER_DIGIT * t.digits as f64 * entries * ring.bytes() as f64;
        self.options
            .afford(bytes, || format!("a cluster in a matrix of order {order}"))?;

        let schur = t.schur_complement(ring, &factors);
        let digits = t.digits;
        drop((t, factors));
        let mut pairs = self.in_disc(schur.complement)?;
        for pair in pairs.iter_mut().flatten() {
            let bound = evaluate(ring, &schur.embedding, &pair.vectors, &pair.operator);
            let mut vectors = ring.zeros(order, bound.cols);
            for (rows, part) in [(&schur.free, &pair.vectors), (&schur.bound, &bound)] {
                for j in 0..part.cols {
                    for (&row, x) in rows.iter().zip(part.col(j)) {
                        vectors[(row, j)] = x.clone();
                    }
                }
            }
            pair.vectors = vectors;
            let through_operator = pair.operator_digits + schur.variation;
            pair.vector_digits = pair.vector_digits.min(through_operator).min(digits);
        }
        Ok(pairs)
    }
}
