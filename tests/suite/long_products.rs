//! Products of long series and in large extensions, against Horner's rule with short factors.

use fastrand::Rng;
use nalgebra::DMatrix;
use ostrowski::{Field, Fqt, GaloisField, Qq, Valuation};

use crate::cases::{galois, product};

/// Σ cᵢ·`x`·`base`ⁱ.
fn combination<F: Valuation>(x: &F, coefficients: &[F], base: &F) -> F {
    let mut sum = F::zero();
    for c in coefficients.iter().rev() {
        sum = sum * base.clone() + x.clone() * c.clone();
    }
    sum
}

/// For polynomials in `base` of so many `terms`, whose coefficients involve the `scalar`.
fn check<K: Field<Element: Valuation>>(
    field: &K,
    base: &K::Element,
    scalar: &K::Element,
    terms: usize,
) {
    let mut rng = Rng::with_seed(terms as u64);
    let one = field.integer(1);
    let mut coefficient =
        || field.integer(rng.i64(..)) + field.integer(rng.i64(..)) * scalar.clone();
    let mut polynomial = || {
        let mut coefficients: Vec<_> = (0..terms).map(|_| coefficient()).collect();
        coefficients[0] = one.clone();
        coefficients
    };
    let x = combination(&one, &polynomial(), base);
    // Every coordinate of the second factor is as large as can be, to provoke a carry.
    for coefficients in [polynomial(), vec![field.integer(-1); terms]] {
        let y = combination(&one, &coefficients, base);
        let expected = combination(&x, &coefficients, base);
        assert_eq!(x.clone() * y.clone(), expected);
        assert_eq!(expected / y.clone(), x);

        let a = DMatrix::from_row_slice(2, 2, &[x.clone(), y.clone(), y, one.clone()]);
        let square = product(&a, &a);
        let determinant = ostrowski::determinant(&a).unwrap();
        let expected = determinant.clone() * determinant;
        assert!(
            ostrowski::determinant(&square)
                .unwrap()
                .agrees_with(&expected)
        );
    }
}

#[test]
fn long_series() {
    for (prime, degree, terms) in [
        (2, 1, 700),
        (5, 1, 333),
        (3, 3, 90),
        ((1 << 61) - 1, 1, 1200),
    ] {
        let field = Fqt::new(galois(prime, degree), terms as u32).unwrap();
        check(&field, &field.t(), &field.generator(), terms);
    }
}

/// 1 + a + … + a^(r−1) is irreducible where p generates the units modulo the prime r.
#[test]
fn extensions_with_a_dense_modulus() {
    for (prime, r, digits) in [(2, 11, 70), (3, 127, 2), (2, 107, 40), (3, 79, 900)] {
        let residues = GaloisField::with_modulus(prime, &vec![1; r]).unwrap();
        let field = Qq::new(residues, digits).unwrap();
        let scalar = field.integer(1) / field.integer(5);
        check(&field, &field.generator(), &scalar, r - 1);
    }
}

#[test]
fn extensions_with_a_sparse_modulus() {
    let field = Qq::new(galois(31, 60), 40).unwrap();
    let scalar = field.integer(1) / field.integer(5);
    check(&field, &field.generator(), &scalar, 60);
}
