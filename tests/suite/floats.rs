//! `f64` against nalgebra's own decompositions, and the standard library's reader.

use std::cmp::Ordering;
use std::fmt::Debug;
use std::str::FromStr;

use nalgebra::DMatrix;
use num_complex::Complex;
use ostrowski::*;

use crate::cases::*;

#[test]
fn results_agree_with_nalgebra() {
    let mut rng = fastrand::Rng::with_seed(3);
    for n in [1, 2, 3, 7, 20, 70, 110] {
        let a = DMatrix::from_fn(n, n, |_, _| rng.f64() - 0.5);
        assert!((Qr::new(&a).unwrap().r().abs() - a.clone().qr().r().abs()).amax() < 1e-11);
        assert!(
            (Hessenberg::new(&a).unwrap().h().abs() - a.clone().hessenberg().h().abs()).amax()
                < 1e-8
        );
        assert!((Svd::new(&a).unwrap().singular_values() - a.singular_values()).amax() < 1e-12);
        assert!((inverse(&a).unwrap() - a.clone().try_inverse().unwrap()).amax() < 1e-9);
        assert!((determinant(&a).unwrap() / a.determinant() - 1.0).abs() < 1e-11);
        let (v, t) = Schur::new(&a).unwrap().unpack();
        assert!((&a * &v - v * t).amax() < 1e-12);

        let expected = a.complex_eigenvalues();
        assert_eq!(
            Eigen::new(&a).unwrap().eigenvalues().len(),
            expected.iter().filter(|z| z.im == 0.0).count()
        );
        for method in METHODS
            .into_iter()
            .filter(|&method| n <= 7 || method == Method::Auto)
        {
            let eigen =
                Eigen::new_with(&a.map(Complex::from), &Options::new().method(method)).unwrap();
            assert!(
                expected.iter().all(|z| eigen
                    .eigenvalues()
                    .iter()
                    .any(|value| (value.value() - z).norm() < 1e-10)),
                "{method:?}"
            );
        }
    }
}

/// Large enough for the reflections to go by runs, and for Jacobi's sweeps to be preconditioned.
#[test]
fn planted_spectra_are_found() {
    let mut rng = fastrand::Rng::with_seed(4);
    for n in [5, 60, 140] {
        let mut entry = |_, _| Complex::new(rng.f64() - 0.5, rng.f64() - 0.5);
        let [u, v] = [(); 2].map(|()| DMatrix::from_fn(n, n, &mut entry).qr().q());
        // Each is double, and they span six orders of magnitude.
        let size = |k: usize| 1e-6_f64.powf((k / 2 * 2) as f64 / n as f64);
        let sigma = DMatrix::from_fn(n, n, |i, j| Complex::from(f64::from(i == j) * size(i)));
        let is_unitary =
            |q: &DMatrix<Complex<f64>>| (q.adjoint() * q - DMatrix::identity(n, n)).camax() < 1e-12;

        let a = &u * &sigma * v.adjoint();
        let (q, r) = Qr::new(&a).unwrap().unpack();
        assert!(is_unitary(&q) && (q * r - &a).camax() < 1e-13);
        let svd = Svd::new(&a).unwrap();
        assert!((svd.singular_values() - sigma.diagonal()).camax() < 1e-13);
        assert!(is_unitary(svd.u()) && is_unitary(svd.v()));
        assert!((svd.u() * &sigma * svd.v().adjoint() - a).camax() < 1e-13);

        let b = &u * &sigma * u.adjoint();
        let hermitian = &b + b.adjoint();
        let eigen = Eigen::new(&hermitian).unwrap();
        let columns: Vec<_> = eigen.pairs().iter().map(|x| x.vector().clone()).collect();
        assert!(columns.len() == n && is_unitary(&DMatrix::from_columns(&columns)));
        for (k, pair) in eigen.pairs().iter().rev().enumerate() {
            assert!((pair.value() - 2.0 * size(k)).norm() < 1e-12);
            assert!((&hermitian * pair.vector() - pair.vector() * *pair.value()).camax() < 1e-12);
        }
    }
}

#[test]
fn a_large_inverse_is_not_misled_by_elimination() {
    // Wilkinson's matrix is well conditioned, but Gauss transforms double its last column each time.
    let n = 70;
    let mut rng = fastrand::Rng::with_seed(5);
    let growing = DMatrix::from_fn(n, n, |i, j| match i.cmp(&j) {
        _ if j == n - 1 => 0.5 + rng.f64(),
        Ordering::Less => 0.0,
        Ordering::Equal => 1.0,
        Ordering::Greater => -1.0,
    });
    let random = DMatrix::from_fn(n, n, |_, _| rng.f64() - 0.5);
    for a in [growing, &random * 1e300, &random * 1e-300] {
        assert!((&a * inverse(&a).unwrap()).is_identity(1e-10));
    }

    // No pivot of a product of this rank is exactly zero.
    let singular = random.columns(0, n - 1) * random.rows(1, n - 1);
    assert_eq!(inverse(&singular).unwrap_err().kind(), ErrorKind::Precision);
}

#[test]
fn exact_matrices_get_accurate_answers() {
    let row = |i: usize| {
        (0..14)
            .map(|j| format!("1/{} ", i + j + 1))
            .collect::<String>()
            + "\n"
    };
    let hilbert = (0..14)
        .map(row)
        .collect::<String>()
        .parse::<ExactMatrix>()
        .unwrap();
    let options = Options::new();
    assert_eq!(
        hilbert.inverse(&Reals, &options).unwrap()[(0, 0)].round(),
        196.0
    );
    assert_eq!(
        hilbert.svd(&Reals, &options).unwrap().rank(),
        Rank::Exactly(14)
    );
    let product: f64 = hilbert
        .eigen(&Reals, &options)
        .unwrap()
        .eigenvalues()
        .iter()
        .map(Eigenvalue::value)
        .product();
    assert!((product / hilbert.determinant(&Reals, &options).unwrap() - 1.0).abs() < 1e-9);
    assert!(
        (hilbert.characteristic_polynomial(&Reals, &options).unwrap()[0] / product - 1.0).abs()
            < 1e-9
    );
    assert_eq!(
        hilbert
            .inexact()
            .inverse(&Reals, &options)
            .unwrap_err()
            .kind(),
        ErrorKind::Precision
    );
}

#[test]
fn rounded_data_gives_clusters() {
    let eigen = Eigen::new(&matrix(&Reals, "[2 1 0 0; 0 2 0 0; 0 0 5 0; 0 0 0 5]")).unwrap();
    let found: Vec<_> = eigen
        .eigenvalues()
        .iter()
        .map(|value| (*value.value(), value.status()))
        .collect();
    assert_eq!(
        (found, eigen.pairs().len()),
        (vec![(2.0, Status::Cluster), (5.0, Status::Cluster)], 3)
    );
}

#[test]
fn a_residual_is_that_of_the_rounded_point() {
    // The double root sends it to wider floats, in which the residual of √2 is far smaller.
    let solutions = "(x^2 - 2)*(x - 1)^2"
        .parse::<System>()
        .unwrap()
        .solve(&Reals)
        .unwrap();
    assert!((1e-18..1e-15).contains(&solutions[2].residual().unwrap()));
}

#[test]
fn the_whole_range_of_floats_has_its_norm() {
    for x in [
        f64::from_bits(1),
        f64::from_bits(12345),
        f64::MIN_POSITIVE / 3.0,
        f64::MIN_POSITIVE,
        f64::MAX,
    ] {
        assert_eq!(Norm::new(-x).to_f64(), x);
    }
    for (place, bad) in [0, 7, 8, 24]
        .into_iter()
        .flat_map(|place| [(place, f64::NAN), (place, f64::INFINITY)])
    {
        let a = DMatrix::from_fn(5, 5, |i, j| if 5 * j + i == place { bad } else { f64::MAX });
        assert!(
            Qr::new(&a)
                .unwrap_err()
                .message()
                .starts_with(&format!("entry {place},"))
        );
    }
}

#[test]
fn a_decimal_is_rounded_as_the_standard_library_rounds_it() {
    fn check<K: Field<Element: FromStr<Err: Debug> + PartialEq>>(field: &K, text: &str) {
        let read = matrix(field, text);
        assert!(read[0] == text.parse().unwrap(), "{text}");
    }
    let mut rng = fastrand::Rng::with_seed(0);
    let random = (0..2000).map(|_| format!("{}e-{}", rng.i64(..) >> rng.u8(4..64), rng.u8(..32)));
    // Halfway between two floats, and just past that.
    let ties = [
        "4503599627370496.5",
        "4503599627370497.5",
        "4503599627370496.51",
        "8388608.5",
        "8388608.50000000001",
    ];
    for text in random.chain(ties.map(String::from)) {
        check(&Reals, &text);
        check(&Reals32, &text);
    }
}
