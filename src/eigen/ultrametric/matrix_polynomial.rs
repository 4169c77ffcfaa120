//! Square matrices of power series T(s) = Σ Tₖ·sᵏ over the integers of a valued field, on the disc
//! |s| ≤ 1. Their eigenvalues are the s at which T(s) has a kernel.

use crate::error::Result;
use crate::kernel::{Arithmetic, Mat, Sign};
use crate::linalg::{Pivoting, WorkingQr, unit_pivots};
use crate::lists::Listed;
use crate::options::Options;

/// T modulo π^`digits`. The terms that are left out vanish modulo that.
#[derive(Clone)]
pub struct MatrixPolynomial<E> {
    /// From T₀ on. None has more columns than the one before it; those that it lacks are zero.
    pub terms: Vec<Mat<E>>,
    pub digits: i64,
}

/// T(s)·X(s) = Q·(0, S(s)), for an isometry Q. So S has the eigenvalues of T, and X maps its kernel
/// onto that of T.
pub struct SchurComplement<E> {
    pub complement: MatrixPolynomial<E>,
    /// The rows in which X is the identity.
    pub free: Vec<usize>,
    /// Its other rows, increasing, and its terms in them.
    pub bound: Vec<usize>,
    pub embedding: Vec<Mat<E>>,
    /// The least valuation of those terms that are not constant.
    pub variation: i64,
}

impl<E: Clone + Send + Sync> MatrixPolynomial<E> {
    pub fn order(&self) -> usize {
        self.terms[0].rows
    }

    /// That of some entries, or `digits` if they cannot be told from zero.
    fn valuation_of<A: Arithmetic<Elem = E>>(&self, ring: &A, entries: &[E]) -> i64 {
        let (_, size) = ring.largest(entries);
        (-size).min(self.digits as f64) as i64
    }

    fn valuations<A: Arithmetic<Elem = E>>(&self, ring: &A) -> Vec<i64> {
        let terms = self.terms.iter();
        terms.map(|t| self.valuation_of(ring, &t.data)).listed()
    }

    /// Whether T(s) modulo π is the same for all s.
    pub fn has_constant_residue<A: Arithmetic<Elem = E>>(&self, ring: &A) -> bool {
        let mut higher = self.terms[1..].iter();
        higher.all(|term| self.valuation_of(ring, &term.data) > 0)
    }

    /// T(`point`).
    pub fn at<A: Arithmetic<Elem = E>>(&self, ring: &A, point: &E) -> Mat<E> {
        let mut value = self.terms[0].clone();
        let mut power = ring.one();
        for term in &self.terms[1..] {
            power = ring.mul(&power, point);
            ring.axpy(&mut value.data[..term.data.len()], &power, &term.data);
        }
        value
    }

    /// det T modulo π, if its degree is at most `bound`. The integers up to that must be units.
    pub fn residual_determinant<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        bound: usize,
        options: &Options,
    ) -> Result<Vec<E>> {
        let last = self.valuations(ring).iter().rposition(|&v| v == 0);
        let degree = bound.min(self.order() * last.unwrap_or(0));
        let mut values = Vec::new();
        for point in 0..=degree {
            options.report("residues", point, Some(degree + 1))?;
            let factors = unit_pivots(ring, self.at(ring, &ring.integer(point as i64)));
            values.push(if factors.rank == self.order() {
                factors.determinant(ring)
            } else {
                ring.zero()
            });
        }
        Ok(interpolate(ring, values))
    }

    /// T(`centre` + π·s), with at most so many `digits`.
    pub fn around<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        centre: &E,
        pi: &E,
        digits: i64,
    ) -> Self {
        let digits = digits.min(self.digits);
        let count = self.terms.len().min(digits as usize);
        let mut terms = self.terms.clone();
        let mut scale = ring.one();
        for k in 0..count {
            for i in (k + 1..terms.len()).rev() {
                let (lower, higher) = terms.split_at_mut(i);
                let higher = &higher[0].data;
                ring.axpy(&mut lower[i - 1].data[..higher.len()], centre, higher);
            }
            ring.scale(&mut terms[k].data, &scale);
            scale = ring.mul(&scale, pi);
        }
        terms.truncate(count);
        Self { terms, digits }
    }

    /// The polynomial whose eigenvalues are the inverses: each column has its terms reversed.
    pub fn reversed(&self) -> Self {
        let mut terms = vec![Mat::with_rows(self.order()); self.terms.len()];
        for j in 0..self.order() {
            let length = self.terms.partition_point(|term| term.cols > j);
            for (k, term) in self.terms[..length].iter().rev().enumerate() {
                terms[k].push_col(term.col(j));
            }
        }
        Self {
            terms,
            digits: self.digits,
        }
    }

    /// T over the power of π that its entries share. `None` if it cannot be told from zero.
    pub fn primitive<A: Arithmetic<Elem = E>>(mut self, ring: &A, pi: &E) -> Option<Self> {
        let valuations = self.valuations(ring);
        let last = valuations.iter().rposition(|&v| v < self.digits)?;
        let least = *valuations.iter().min()?;
        self.terms.truncate(last + 1);
        if least > 0 {
            let divisor = ring.power(pi, least as u64);
            for term in &mut self.terms {
                ring.divide(&mut term.data, &divisor);
            }
            self.digits -= least;
        }
        Some(self)
    }

    /// A constant matrix times T, whose rows are independent modulo π. `None` if the digits do not
    /// show that those of T are independent.
    pub fn with_independent_rows<A: Arithmetic<Elem = E>>(mut self, ring: &A) -> Option<Self> {
        let order = self.order();
        let mut wide = Mat::with_rows(order);
        for term in &self.terms {
            wide.append(term.clone());
        }
        let factors = self.factor_at_full_rank(ring, wide)?;
        self.digits -= self.valuation_of(ring, &factors.diagonal()[order - 1..]);
        for term in &mut self.terms {
            factors.q.reduce(ring, 0, term.view_mut());
            *term = factors.over_pivots(ring, term);
        }
        Some(self)
    }

    fn factor_at_full_rank<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        a: Mat<E>,
    ) -> Option<WorkingQr<E>> {
        let factors = WorkingQr::up_to_rank(ring, a, Pivoting::Largest, -self.digits as f64);
        (factors.rank == self.order()).then_some(factors)
    }

    /// For a T whose residue is constant, the complement of the unit pivots of T₀.
    pub fn schur_complement<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        factors: &WorkingQr<E>,
    ) -> SchurComplement<E> {
        let order = self.order();
        let rank = factors.rank;
        let unit_rows = factors.unit_rows(ring, rank);
        let free = factors.columns[rank..].to_vec();
        let mut bound = factors.columns[..rank].to_vec();
        bound.sort_unstable();
        let mut on_bound = Vec::new();
        for term in &self.terms {
            let present = bound.iter().copied().take_while(|&j| j < term.cols);
            let part = term.select_cols(present);
            on_bound.push((self.valuation_of(ring, &part.data), part));
        }

        // Each term of X comes of those before it and of terms of T that π divides, so they die
        // out.
        let mut terms = Vec::new();
        let mut embedding: Vec<Mat<E>> = Vec::new();
        let mut valuations = Vec::new();
        let mut last_nonzero = 0;
        while terms.len() < last_nonzero + self.terms.len() {
            let k = terms.len();
            let mut sum = self.columns_of_term(ring, k, &free);
            for (i, (valuation, term)) in on_bound.iter().enumerate().take(k + 1).skip(1) {
                if valuation + valuations[k - i] < self.digits {
                    let earlier = embedding[k - i].block(0..term.cols, 0..free.len());
                    ring.accumulate(sum.view_mut(), Sign::Plus, term.view(), earlier);
                }
            }
            let mut solved = ring.zeros(rank, free.len());
            if self.valuation_of(ring, &sum.data) < self.digits {
                factors.q.reduce(ring, 0, sum.view_mut());
                let top = factors.over_pivots(ring, &sum).map(|x| ring.neg(x));
                solved = factors
                    .back_substitute(ring, &unit_rows, top)
                    .select_rows(&bound);
            }
            terms.push(sum.block(rank..order, 0..free.len()).to_mat());
            valuations.push(self.valuation_of(ring, &solved.data));
            embedding.push(solved);
            if valuations[k] < self.digits {
                last_nonzero = k;
            }
        }
        embedding.truncate(last_nonzero + 1);
        SchurComplement {
            complement: Self {
                terms,
                digits: self.digits,
            },
            free,
            bound,
            embedding,
            variation: valuations[1..].iter().copied().fold(self.digits, i64::min),
        }
    }

    /// Some `columns` of Tₖ.
    fn columns_of_term<A: Arithmetic<Elem = E>>(
        &self,
        ring: &A,
        k: usize,
        columns: &[usize],
    ) -> Mat<E> {
        let mut selected = ring.zeros(self.order(), columns.len());
        for (place, &j) in columns.iter().enumerate() {
            if let Some(term) = self.terms.get(k).filter(|term| j < term.cols) {
                selected.col_mut(place).clone_from_slice(term.col(j));
            }
        }
        selected
    }

    /// T₁⁻¹·T, if that is integral and is s plus a constant modulo π.
    pub fn monic_linear<A: Arithmetic<Elem = E>>(&self, ring: &A) -> Option<Self> {
        let order = self.order();
        let slope = self.terms.get(1).filter(|slope| slope.cols == order)?;
        let factors = self.factor_at_full_rank(ring, slope.clone())?;
        let mut pivot_valuations = Vec::new();
        for pivot in factors.diagonal() {
            pivot_valuations.push(self.valuation_of(ring, &[pivot]));
        }
        let unit_rows = factors.unit_rows(ring, order);
        let mut terms = Vec::new();
        for (k, term) in self.terms.iter().enumerate() {
            let mut term = term.clone();
            factors.q.reduce(ring, 0, term.view_mut());
            let rows = term.transpose();
            for (i, pivot_valuation) in pivot_valuations.iter().enumerate() {
                if self.valuation_of(ring, rows.col(i)) < pivot_valuation + i64::from(k > 1) {
                    return None;
                }
            }
            let scaled = factors.over_pivots(ring, &term);
            terms.push(factors.back_substitute(ring, &unit_rows, scaled));
        }
        let digits = self.digits - pivot_valuations[order - 1];
        Some(Self { terms, digits })
    }

    /// For a T from [`monic_linear`](Self::monic_linear), the S with Σ Tₖ·Sᵏ = 0. Then T(s) is a
    /// matrix that is invertible on the disc, times s − S.
    pub fn solvent<A: Arithmetic<Elem = E>>(&self, ring: &A) -> Mat<E> {
        let order = self.order();
        let valuations = self.valuations(ring);
        let mut solvent = ring.zeros(order, order);
        // S ← S − T′(S)⁻¹·T(S) gains a digit, as T′ is 1 modulo π. Where S is scalar it is Newton's
        // iteration and doubles them, so a step needs no term past twice the digits that S has.
        let mut digits = 0;
        while digits < self.digits {
            let aim = self.digits.min(2 * digits + 1);
            let last = valuations.iter().rposition(|&v| v < aim).unwrap_or(0);
            let [value, slope] = value_and_slope(ring, &self.terms[..=last], &solvent);
            digits = self.valuation_of(ring, &value.data).min(aim);
            if digits < aim {
                let step = unit_pivots(ring, slope).solve(ring, value);
                ring.axpy(&mut solvent.data, &ring.integer(-1), &step.data);
                digits += 1;
            }
        }
        solvent
    }
}

/// Σ termₖ·Sᵏ and Σ k·termₖ·Sᵏ⁻¹, by Horner's rule.
fn value_and_slope<A: Arithmetic>(
    ring: &A,
    terms: &[Mat<A::Elem>],
    s: &Mat<A::Elem>,
) -> [Mat<A::Elem>; 2] {
    let mut value = ring.zeros(s.rows, s.rows);
    let mut slope = value.clone();
    for term in terms.iter().rev() {
        slope = ring.multiply(slope.view(), s.view());
        ring.axpy(&mut slope.data, &ring.one(), &value.data);
        value = ring.multiply(value.view(), s.view());
        ring.axpy(&mut value.data[..term.data.len()], &ring.one(), &term.data);
    }
    [value, slope]
}

/// Σ termₖ·W·Sᵏ, for W the `vectors` and S the `operator`.
pub fn evaluate<A: Arithmetic>(
    ring: &A,
    terms: &[Mat<A::Elem>],
    vectors: &Mat<A::Elem>,
    operator: &Mat<A::Elem>,
) -> Mat<A::Elem> {
    let mut sum = ring.zeros(terms[0].rows, vectors.cols);
    let mut image = vectors.clone();
    for term in terms {
        let used = image.block(0..term.cols, 0..image.cols);
        ring.accumulate(sum.view_mut(), Sign::Plus, term.view(), used);
        image = ring.multiply(image.view(), operator.view());
    }
    sum
}

/// The polynomial with these `values` at 0, 1, 2, …, by Newton's divided differences.
fn interpolate<A: Arithmetic>(ring: &A, mut values: Vec<A::Elem>) -> Vec<A::Elem> {
    let count = values.len();
    let mut factorial = ring.one();
    for k in 1..count {
        for i in (k..count).rev() {
            values[i] = ring.sub(&values[i], &values[i - 1]);
        }
    }
    for (k, difference) in values.iter_mut().enumerate().skip(1) {
        factorial = ring.mul(&factorial, &ring.integer(k as i64));
        *difference = ring.div(difference, &factorial);
    }
    // Horner's rule, from the highest difference: the tail is multiplied by s − k.
    for k in (1..count - 1).rev() {
        let tail = values[k + 1..].to_vec();
        ring.axpy(&mut values[k..count - 1], &ring.integer(-(k as i64)), &tail);
    }
    values
}

/// Rows with the span of some `rows` that are independent modulo π, and early columns in which they
/// are the identity.
pub fn echelon_form<A: Arithmetic>(ring: &A, rows: Mat<A::Elem>) -> (Mat<A::Elem>, Vec<usize>) {
    let mut pivots = unit_pivots(ring, rows.clone()).columns;
    pivots.truncate(rows.rows);
    let square = unit_pivots(ring, rows.select_cols(pivots.iter().copied()));
    (square.solve(ring, rows), pivots)
}
