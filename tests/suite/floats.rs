//! `f64` against nalgebra's own decompositions, and the standard library's reader.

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
