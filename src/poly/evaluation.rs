//! Polynomials that are evaluated many times, with their derivatives, on numbers or on balls.

use std::collections::BTreeMap;

use nalgebra::{DMatrix, Scalar};
use num_traits::{One, Zero};

use super::sparse::{Monomial, Sparse};
use crate::lists::{Arrange, Listed};

/// About the most that a translation may cost.
const MOST_PRODUCTS: f64 = 1e6;

/// What can be added and multiplied.
pub trait Ring: Scalar + Zero + One {}

impl<R: Scalar + Zero + One> Ring for R {}

struct Term<R> {
    coefficient: R,
    /// The variables that occur, each with its exponent.
    factors: Vec<(usize, usize)>,
}

pub struct Polynomials<R> {
    rows: Vec<Vec<Term<R>>>,
    /// The highest exponent of each variable.
    degrees: Vec<usize>,
}

/// A·x.
pub fn image<R: Ring>(a: &DMatrix<R>, x: &[R]) -> Vec<R> {
    let mut sums = vec![R::zero(); a.nrows()];
    for (i, sum) in sums.iter_mut().enumerate() {
        for (j, coordinate) in x.iter().enumerate() {
            *sum = sum.clone() + a[(i, j)].clone() * coordinate.clone();
        }
    }
    sums
}

fn factors(monomial: &Monomial) -> Vec<(usize, usize)> {
    let exponents = monomial.0.iter().map(|&exponent| exponent as usize);
    exponents
        .enumerate()
        .filter(|&(_, exponent)| exponent > 0)
        .listed()
}

/// 1, x, …, x^`degree`.
fn powers<R: Ring>(x: &R, degree: usize) -> Vec<R> {
    let mut powers = Vec::with_capacity(degree + 1);
    powers.push(R::one());
    for k in 0..degree {
        powers.push(powers[k].clone() * x.clone());
    }
    powers
}

/// The derivatives of the `powers` of `x`. They are summed by the product rule, since k·xᵏ⁻¹ would
/// claim too many digits for a divided difference where p divides k.
fn slopes<R: Ring>(x: &R, powers: &[R]) -> Vec<R> {
    let mut slopes = Vec::with_capacity(powers.len());
    slopes.push(R::zero());
    for k in 0..powers.len() - 1 {
        slopes.push(slopes[k].clone() * x.clone() + powers[k].clone());
    }
    slopes
}

impl<R: Ring> Polynomials<R> {
    /// The polynomials whose coefficients are those of `equations`, converted.
    pub fn new<C>(variables: usize, equations: &[Sparse<C>], convert: impl Fn(&C) -> R) -> Self {
        let mut degrees = vec![0; variables];
        let mut rows = Vec::new();
        for equation in equations {
            let mut terms = Vec::new();
            for (monomial, coefficient) in &equation.0 {
                let term = Term {
                    coefficient: convert(coefficient),
                    factors: factors(monomial),
                };
                for &(variable, exponent) in &term.factors {
                    degrees[variable] = degrees[variable].max(exponent);
                }
                terms.push(term);
            }
            rows.push(terms);
        }
        Self { rows, degrees }
    }

    /// The `equations` in u, for x = `point` + u. See [`translated`].
    pub fn around(equations: &[Sparse<R>], point: &[R]) -> Option<Self> {
        let each = equations.iter().map(|f| translated(f, point));
        let all: Vec<_> = each.collect::<Option<_>>()?;
        Some(Self::new(point.len(), &all, R::clone))
    }

    fn powers(&self, point: &[R]) -> Vec<Vec<R>> {
        let pairs = point.iter().zip(&self.degrees);
        pairs.map(|(x, &degree)| powers(x, degree)).listed()
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    pub fn values(&self, point: &[R]) -> Vec<R> {
        self.values_observing(point, |_, _| {})
    }

    /// Each term is shown to `observe`, with the index of its polynomial.
    pub fn values_observing(&self, point: &[R], mut observe: impl FnMut(usize, &R)) -> Vec<R> {
        let powers = self.powers(point);
        let mut values = Vec::with_capacity(self.rows.len());
        for (row, terms) in self.rows.iter().enumerate() {
            let mut sum = R::zero();
            for term in terms {
                let mut product = term.coefficient.clone();
                for &(i, k) in &term.factors {
                    product = product * powers[i][k].clone();
                }
                observe(row, &product);
                sum = sum + product;
            }
            values.push(sum);
        }
        values
    }

    /// Over a ball of points, this holds every divided difference, not only every derivative.
    pub fn jacobian(&self, point: &[R]) -> DMatrix<R> {
        let powers = self.powers(point);
        let slopes = point
            .iter()
            .zip(&powers)
            .map(|(x, powers)| slopes(x, powers))
            .listed();
        let mut jacobian = DMatrix::<R>::zeros(self.rows.len(), point.len());
        // For each factor of a term, the product of the coefficient and the factors before it.
        let mut prefixes: Vec<R> = Vec::new();
        for (row, terms) in self.rows.iter().enumerate() {
            for term in terms {
                let Some((_, all_but_last)) = term.factors.split_last() else {
                    continue;
                };
                prefixes.push(term.coefficient.clone());
                for (place, &(i, k)) in all_but_last.iter().enumerate() {
                    prefixes.push(prefixes[place].clone() * powers[i][k].clone());
                }
                let mut suffix: Option<R> = None;
                for (&(i, k), prefix) in term.factors.iter().zip(prefixes.drain(..)).rev() {
                    let slope = times(prefix * slopes[i][k].clone(), suffix.clone());
                    jacobian[(row, i)] = jacobian[(row, i)].clone() + slope;
                    if i != term.factors[0].0 {
                        suffix = Some(times(powers[i][k].clone(), suffix));
                    }
                }
            }
        }
        jacobian
    }
}

/// f(`point` + u), unless that would be far longer than f. Balls around u = 0 then suffer from no
/// cancellation among the terms of f.
fn translated<R: Ring>(f: &Sparse<R>, point: &[R]) -> Option<Sparse<R>> {
    let divisors = |m: &Monomial| m.0.iter().map(|&e| f64::from(e + 1)).product::<f64>();
    let most_terms = Monomial::count_up_to(point.len(), f.degree());
    let terms = most_terms.min(f.0.iter().map(|(monomial, _)| divisors(monomial)).sum());
    (terms * f.degree() as f64 <= MOST_PRODUCTS).then(|| first_terms_at(f, point, usize::MAX))
}

/// The terms of f(`point` + u) whose exponents are below a `bound`, by Horner's rule in one variable
/// after another.
pub fn first_terms_at<R: Ring>(f: &Sparse<R>, point: &[R], bound: usize) -> Sparse<R> {
    let mut terms = f.0.clone();
    for (variable, a) in point.iter().enumerate() {
        let mut polynomials = BTreeMap::<Monomial, Vec<R>>::new();
        for (mut others, c) in terms.drain(..) {
            let exponent = std::mem::take(&mut others.0[variable]) as usize;
            let dense = polynomials.entry(others).or_default();
            dense.resize(dense.len().max(exponent + 1), R::zero());
            dense[exponent] = c;
        }
        for (mut monomial, mut dense) in polynomials {
            for k in 0..dense.len().min(bound) {
                for i in (k..dense.len() - 1).rev() {
                    dense[i] = dense[i].clone() + dense[i + 1].clone() * a.clone();
                }
                monomial.0[variable] = k as u32;
                terms.push((monomial.clone(), dense[k].clone()));
            }
        }
    }
    terms.arrange_by(|a, b| a.0.cmp(&b.0));
    Sparse(terms)
}

/// The product, where `None` is the empty one.
#[inline]
fn times<R: Ring>(x: R, factor: Option<R>) -> R {
    match factor {
        Some(factor) => x * factor,
        None => x,
    }
}
