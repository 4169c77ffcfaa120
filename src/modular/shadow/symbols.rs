//! The images of a field's symbols in a finite field: a random solution of their relations.

use crate::field::{Digits, MinimalPolynomial, Rational, SymbolTerm};
use crate::kernel::Residues;
use crate::linalg::{Pivoting, WorkingQr};
use crate::poly::{Dense, FiniteField};
use crate::random::Rng;

/// The size of ε.
const SIZE_OF_EPSILON: f64 = -1.0;

/// An image of each symbol, of which those without a polynomial are transcendental. `None` if this
/// draw leaves a polynomial without a root.
pub fn images<S: Residues>(
    field: &FiniteField<S>,
    polynomials: &[Option<MinimalPolynomial>],
    rng: &mut Rng,
) -> Option<Vec<Digits<'static>>> {
    let mut images = Vec::new();
    for (symbol, polynomial) in polynomials.iter().enumerate() {
        images.push(field.random(rng));
        if let Some(polynomial) = polynomial {
            let unknown = easiest_unknown(polynomial, &polynomials[..symbol]);
            let equation = in_one_symbol(field, polynomial, &images, unknown)?;
            images[unknown] = field.roots(&equation).into_iter().next()?;
        }
    }
    Some(images.iter().map(|x| field.ring.unpack(x)).collect())
}

/// Images in some `series` in ε that leave a `point` in a random direction, and keep to the
/// relations, by Newton's iteration. `None` if the point is singular.
pub fn moved<S: Residues>(
    series: &FiniteField<S>,
    polynomials: &[Option<MinimalPolynomial>],
    mut point: Vec<S::Elem>,
    rng: &mut Rng,
) -> Option<Vec<S::Elem>> {
    let ring = &series.ring;
    for x in &mut point {
        *x = ring.add(x, &ring.shift(&series.random(rng), 1));
    }
    let relations = polynomials.iter().enumerate();
    let relations: Vec<_> = relations
        .filter_map(|(own, f)| Some((own, f.as_ref()?)))
        .collect();
    // Each step doubles the terms that are right.
    for _ in 0..=ring.digits().ilog2() {
        let mut values = ring.zeros(relations.len(), 1);
        let mut jacobian = ring.zeros(relations.len(), point.len());
        for (row, &(own, polynomial)) in relations.iter().enumerate() {
            for (symbol, x) in point[..=own].iter().enumerate() {
                let f = in_one_symbol(series, polynomial, &point[..=own], symbol)?;
                values[(row, 0)] = ring.evaluate(&f, x);
                jacobian[(row, symbol)] = ring.evaluate(&Dense(ring).derivative(&f), x);
            }
        }
        let factors = WorkingQr::up_to_rank(ring, jacobian, Pivoting::Largest, SIZE_OF_EPSILON);
        if factors.rank < relations.len() {
            return None;
        }
        ring.axpy(
            &mut point,
            &ring.integer(-1),
            &factors.solve(ring, values).data,
        );
    }
    Some(point)
}

/// The symbol to solve `polynomial` for: its own, or a transcendental one in which it has a lower
/// degree and on which no `earlier` root depends. Thus π¹⁰⁰⁰ = t is solved for t, given π.
fn easiest_unknown(polynomial: &MinimalPolynomial, earlier: &[Option<MinimalPolynomial>]) -> usize {
    for (symbol, own) in earlier.iter().enumerate() {
        let is_free = own.is_none() && earlier.iter().flatten().all(|f| f.degree_in(symbol) == 0);
        if is_free && (1..polynomial.degree()).contains(&polynomial.degree_in(symbol)) {
            return symbol;
        }
    }
    earlier.len()
}

/// The `polynomial` of the last symbol as one in the `unknown`, with the others at their `images`.
/// `None` if a denominator vanishes.
fn in_one_symbol<S: Residues>(
    field: &FiniteField<S>,
    polynomial: &MinimalPolynomial,
    images: &[S::Elem],
    unknown: usize,
) -> Option<Vec<S::Elem>> {
    let ring = &field.ring;
    let last = images.len() - 1;
    let leading = vec![SymbolTerm::constant(Rational::ONE)];
    let mut coefficients = Vec::new();
    for (terms, own_exponent) in polynomial.lower.iter().chain([&leading]).zip(0..) {
        for term in terms {
            let mut exponents: Vec<_> = (0..last).map(|symbol| term.exponent(symbol)).collect();
            exponents.push(own_exponent);
            let degree = std::mem::take(&mut exponents[unknown]) as usize;
            let mut product = field.rational(&term.coefficient)?;
            for (image, exponent) in images.iter().zip(exponents) {
                product = ring.mul(&product, &ring.power(image, exponent.into()));
            }
            coefficients.resize(coefficients.len().max(degree + 1), ring.zero());
            coefficients[degree] = ring.add(&coefficients[degree], &product);
        }
    }
    Some(coefficients)
}
