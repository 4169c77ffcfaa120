//! The balls of exact matrices in R and C, against planted answers in exact arithmetic.

mod planted;

use nalgebra::DMatrix;
use num_complex::Complex;
use ostrowski::{
    Ball, Complexes, ErrorKind, Field, FinitePrecisionField, LongComplexes, LongReals, Options, Qp,
    Rank, Rational, Reals, Reals32, Status,
};

use self::planted::{Exact, Planted, TROUBLES, Trouble, exact_inverse, parsed, ten_to, written};
use crate::cases::{METHODS, rounds};

/// The ball holds `truth`, to so many `digits` of a number whose norm has the square `scale`.
fn assert_holds(ball: &Ball, truth: &Exact, digits: u32, scale: &Rational) {
    assert!(truth.is_in(ball), "{truth:?} is not in {ball}");
    let radius = ball.re().radius().max(ball.im().radius()) * ten_to(digits as i32);
    assert!(&radius * &radius <= *scale, "{ball} lacks {digits} digits");
    if *truth == Exact::default() {
        assert_eq!(ball.to_string(), "0");
    }
}

fn options_for(digits: Option<u32>) -> (Options, u32) {
    match digits {
        Some(digits) => (Options::new().digits(digits), digits),
        None => (Options::new(), 9),
    }
}

fn check_values<K: Field>(field: &K, planted: &Planted, asked: Option<u32>) {
    let (options, digits) = options_for(asked);
    let a = written(&planted.a);

    let chi = a.characteristic_polynomial_balls(field, &options).unwrap();
    let truth = planted.characteristic_polynomial();
    assert_eq!(chi.balls().unwrap().len(), truth.len());
    for (ball, truth) in chi.balls().unwrap().iter().zip(&truth) {
        assert_holds(ball, truth, digits, &truth.square_of_norm());
        assert!(ball.is_real() || !planted.is_real());
    }

    let determinant = a.determinant_ball(field, &options).unwrap();
    let ball = &determinant.balls().unwrap()[0];
    let factors = planted.eigenvalues.iter();
    let truth = factors.fold(Exact::new(1, 0), |product, value| &product * value);
    assert_holds(ball, &truth, digits, &truth.square_of_norm());
    assert!(ball.is_real() || !planted.is_real());

    let inverse = a.inverse_balls(field, &options);
    let Some(truth) = exact_inverse(&planted.a) else {
        return assert_eq!(inverse.unwrap_err().kind(), ErrorKind::Singular);
    };
    let inverse = inverse.unwrap();
    let largest = truth.iter().map(Exact::square_of_norm).max().unwrap();
    assert_eq!(inverse.balls().unwrap().len(), truth.len());
    for (ball, truth) in inverse.balls().unwrap().iter().zip(&truth) {
        let scale = asked.map_or(largest.clone(), |_| truth.square_of_norm());
        assert_holds(ball, truth, digits, &scale);
        assert!(ball.is_real() || !planted.is_real());
    }
}

fn check_eigenvalues<K: Field>(field: &K, planted: &Planted, asked: Option<u32>) {
    let (options, digits) = options_for(asked);
    let a = written(&planted.a);
    let eigen = a.eigen(field, &options).unwrap();
    let has_i = !field.symbols().is_empty();
    let mut in_field = planted.eigenvalues.clone();
    in_field.retain(|value| has_i || value.im.is_zero());
    assert_eq!(eigen.outside_field() + in_field.len(), planted.a.nrows());
    assert_eq!(eigen.pairs().len() + planted.defect, in_field.len());

    for truth in &in_field {
        let all = eigen.eigenvalues().iter();
        let holders: Vec<_> = all.filter(|x| truth.is_in(x.ball().unwrap())).collect();
        assert_eq!(holders.len(), 1, "{truth:?}");
        let ball = holders[0].ball().unwrap();
        assert_holds(ball, truth, digits, &truth.square_of_norm());
        assert!(!planted.is_real() || ball.is_real() == truth.im.is_zero());
        let multiplicity = in_field.iter().filter(|&other| other == truth).count();
        assert_eq!(holders[0].multiplicity(), multiplicity);
        assert_eq!(holders[0].status() == Status::Multiple, multiplicity > 1);
    }

    let a = a.to_matrix(field).unwrap();
    let largest = a.iter().map(|x| x.norm().to_f64()).fold(0.0, f64::max);
    for pair in eigen.pairs() {
        let owner = &eigen.eigenvalues()[pair.eigenvalue_index()];
        assert_eq!(pair.value(), owner.value());
        let v = pair.vector();
        assert!((ostrowski::vector_norm(v).to_f64() - 1.0).abs() < 1e-13);
        for i in 0..a.nrows() {
            let mut residual = -(pair.value().clone() * v[i].clone());
            for j in 0..a.ncols() {
                residual = residual + a[(i, j)].clone() * v[j].clone();
            }
            assert!(residual.norm().to_f64() <= 1e-12 * largest);
        }
    }
}

fn check_planted(n: usize, trouble: Trouble, rng: &mut fastrand::Rng) {
    let planted = Planted::new(n, trouble, rng.bool(), rng);
    let digits = [None, None, Some(5), Some(20), Some(60)][rng.usize(..5)];
    if planted.is_real() && rng.bool() {
        check_values(&Reals, &planted, digits);
        check_eigenvalues(&Reals, &planted, digits);
    } else {
        check_values(&Complexes, &planted, digits);
        check_eigenvalues(&Complexes, &planted, digits);
    }
}

#[test]
fn planted_answers_lie_in_their_balls() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..rounds(12) {
        for trouble in TROUBLES {
            check_planted(rng.usize(1..8), trouble, &mut rng);
        }
    }
}

/// Past order 16, determinants, inverses and χ are tried in floats, and past 32 by blocks.
#[test]
fn planted_answers_of_larger_matrices_lie_in_their_balls() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..rounds(1) {
        for trouble in TROUBLES {
            check_planted(17, trouble, &mut rng);
        }
    }
    for is_real in [true, false] {
        let planted = Planted::new(34, Trouble::None, is_real, &mut rng);
        check_values(&Complexes, &planted, None);
    }
}

#[test]
fn long_floats_get_all_their_bits() {
    let mut rng = fastrand::Rng::with_seed(3);
    let reals = LongReals::new(200).unwrap();
    for trouble in TROUBLES {
        let planted = Planted::new(5, trouble, true, &mut rng);
        check_values(&reals, &planted, None);
        check_eigenvalues(&reals, &planted, None);
        let planted = Planted::new(4, trouble, false, &mut rng);
        check_eigenvalues(&LongComplexes::new(200).unwrap(), &planted, None);
    }

    // This one is too ill-conditioned for 200 bits, so its answers come back from wider floats.
    let a = parsed("[1, 1; 1, 1 + 10^-90/3]");
    let options = Options::new();
    let truth = ten_to(-90) / Rational::from(3);
    let eigen = a.eigen(&reals, &options).unwrap();
    let svd = a.svd(&reals, &options).unwrap();
    let [small, large] = [0, 1].map(|k| eigen.eigenvalues()[k].value().clone());
    let products = [
        (a.determinant(&reals, &options).unwrap(), 200),
        (small * large, 195),
        (
            svd.singular_values()[0].clone() * svd.singular_values()[1].clone(),
            120,
        ),
    ];
    for (product, bits) in products {
        assert_eq!(product.context(), Some(reals));
        let error = product.to_rational().unwrap() / &truth - Rational::ONE;
        assert!(error.to_f64().value().abs() <= 0.5f64.powi(bits));
    }
}

/// Gershgorin's discs prove the coefficients of this one, and the shadow those that are zero.
#[test]
fn an_even_characteristic_polynomial_has_exact_zeros() {
    let n = 20;
    let mut a = DMatrix::from_element(n, n, Exact::default());
    let mut eigenvalues = Vec::new();
    for k in 0..n / 2 {
        let root = Rational::from(k + 1) / Rational::from(3);
        a[(k, n - 1 - k)].re = root.clone();
        a[(n - 1 - k, k)].re = root.clone();
        eigenvalues.extend([Exact::new(-&root, 0), Exact::new(root, 0)]);
    }
    let planted = Planted {
        a,
        eigenvalues,
        defect: 0,
    };
    check_values(&Reals, &planted, None);
    check_values(&Reals, &planted, Some(18));
}

#[test]
fn powers_of_i_are_reduced_before_rounding() {
    let options = Options::new();
    let a = parsed("[(1+i)^120]");
    let truth = Complex::from(2f64.powi(60));
    let determinant = a.determinant_ball(&Complexes, &options).unwrap();
    assert_eq!(*determinant.value(), truth);
    assert!(Exact::new(1i64 << 60, 0).is_in(&determinant.balls().unwrap()[0]));
    assert_eq!(a.to_matrix(&Complexes).unwrap()[0], truth);
    assert_eq!(
        a.svd(&Complexes, &options).unwrap().singular_values()[0],
        truth
    );
    let eigen = a.eigen(&Complexes, &options).unwrap();
    assert_eq!(*eigen.eigenvalues()[0].value(), truth);
    assert_eq!(
        a.inexact().determinant(&Complexes, &options).unwrap(),
        truth
    );
}

/// Pivoting does not show how close Kahan's triangular matrix is to a singular one.
#[test]
fn kahans_matrix_has_its_determinant() {
    let n = 64;
    let sine = Rational::from(4) / Rational::from(5);
    let cosine = Rational::from(3) / Rational::from(5);
    let mut a = DMatrix::from_element(n, n, Exact::default());
    let mut scale = Rational::ONE;
    let mut truth = Rational::ONE;
    for i in 0..n {
        for j in i..n {
            // The columns shrink a little, so that pivoting leaves them in their order.
            let shrunk = &scale * (Rational::ONE - Rational::from(j) * ten_to(-6));
            a[(i, j)].re = if i == j { shrunk } else { -shrunk * &cosine };
        }
        truth *= &a[(i, i)].re;
        scale *= &sine;
    }
    // The reflection in (1, …, 1) fills the matrix, and changes the sign.
    for mut column in a.column_iter_mut() {
        let sum = column.iter().fold(Rational::ZERO, |sum, x| sum + &x.re);
        for entry in &mut column {
            entry.re -= &sum / Rational::from(n / 2);
        }
    }
    let determinant = written(&a)
        .determinant_ball(&Reals, &Options::new())
        .unwrap();
    let truth = Exact::new(-truth, 0);
    assert_holds(
        &determinant.balls().unwrap()[0],
        &truth,
        9,
        &truth.square_of_norm(),
    );
    assert!((determinant.value() / truth.re.to_f64().value() - 1.0).abs() < 1e-9);
}

#[test]
fn a_trace_that_cancels_is_exact() {
    let a = parsed("[10^17 + 3, 1, 0; 0, -10^17, 1; 0, 0, 2]");
    let chi = a
        .characteristic_polynomial_balls(&Reals, &Options::new())
        .unwrap();
    assert_eq!(chi.value()[2], -5.0);
    assert_eq!(chi.balls().unwrap()[2].to_string(), "-5");
}

#[test]
fn every_method_gives_balls() {
    let a = parsed("[0, 2, 0; 1, 0, 0; 1, 1, 5]");
    for method in METHODS {
        let options = Options::new().method(method).digits(25);
        let eigen = a.eigen(&Reals, &options).unwrap();
        let root = eigen.eigenvalues()[1].ball().unwrap().to_string();
        assert!(root.starts_with("[1.414213562373095048801688"), "{root}");
    }
}

#[test]
fn no_number_of_bits_is_too_many() {
    let options = Options::new();
    let a = parsed("[1, 1, 0; 1, 1 + 10^-400, 0; 1, 1, 0]");
    assert_eq!(
        a.nullspace(&Reals, &options).unwrap().rank(),
        Rank::Exactly(2)
    );

    // The eigenvalues are 1 ± 10⁻⁴⁰⁰, and then 1 ± 10⁻⁴⁰⁰·i.
    let real = parsed("[1, 1; 10^-800, 1]");
    let eigen = real.eigen(&Reals, &options).unwrap();
    assert_eq!(eigen.eigenvalues().len(), 2);
    for (eigenvalue, offset) in eigen
        .eigenvalues()
        .iter()
        .zip([-ten_to(-400), ten_to(-400)])
    {
        let ball = eigenvalue.ball().unwrap().re();
        assert!(ball.contains(&(Rational::ONE + offset)) && !ball.contains(&Rational::ONE));
    }
    assert_eq!(real.schur(&Reals, &options).unwrap().blocks(), [1, 1]);
    let complex = parsed("[1, 1; -10^-800, 1]");
    assert_eq!(complex.eigen(&Reals, &options).unwrap().outside_field(), 2);
}

#[test]
fn only_exact_input_in_floats_has_balls() {
    let options = Options::new();
    let a = parsed("[1, 2; 3, 4]");
    let short = a.determinant_ball(&Reals32, &options).unwrap();
    assert_eq!(short.balls().unwrap()[0].to_string(), "-2");
    let q7 = Qp::new(7, 5).unwrap();
    assert!(a.determinant_ball(&q7, &options).unwrap().balls().is_none());
    let rounded = a.inexact();
    assert!(
        rounded
            .inverse_balls(&Reals, &options)
            .unwrap()
            .balls()
            .is_none()
    );
    let eigen = rounded.eigen(&Reals, &options).unwrap();
    assert!(eigen.eigenvalues()[0].ball().is_none());
}
