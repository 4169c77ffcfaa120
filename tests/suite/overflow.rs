//! The edges of the range: valuations past their limit, and floats near the largest.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex;
use ostrowski::limits::VALUATION;
use ostrowski::*;

use crate::cases::*;

fn squared<F: Valuation>(mut x: F, times: usize) -> F {
    for _ in 0..times {
        x = x.clone() * x;
    }
    x
}

fn keeps_the_limit<F: Valuation>(field: &F::Context, name: &str) {
    let one = field.integer(1);
    let pi = one.shifted(field, 1);

    // Within the limit nothing is lost.
    let small = squared(pi.clone(), 22);
    let large = one.clone() / small.clone();
    assert_eq!(small.valuation(), Some(1 << 22));
    assert!(format!("{small:#}").starts_with(&format!("{name}^4194304 + O(")));
    assert_eq!(small * large.clone(), one);

    let tiny = [
        squared(pi.clone(), 40),
        squared(pi.clone(), 64),
        pi.shifted(field, i64::MAX),
        F::one().shifted(field, 1 << 40),
        F::zero().with_precision(field, i64::MAX),
        F::field_with_precision(field, 1 << 40).integer(0),
    ];
    for x in tiny {
        assert_eq!(format!("{x:#}"), format!("O({name}^{VALUATION})"));
        assert_eq!(x + one.clone(), one);
    }
    let near = squared(pi.clone(), 40) + F::one();
    assert_eq!(near.to_string(), format!("1 + O({name}^{VALUATION})"));
    let cut = one.shifted(field, VALUATION - 1);
    assert_eq!(
        (cut.valuation(), cut.precision()),
        (Some(VALUATION - 1), Some(VALUATION))
    );

    let huge = [
        squared(one.clone() / pi.clone(), 64),
        pi.shifted(field, i64::MIN),
        pi.with_precision(field, i64::MIN),
    ];
    for mut x in huge {
        // No product may bring back digits that are gone.
        for _ in 0..3 {
            x = (x * cut.clone() + F::one()).shifted(field, i64::MAX);
        }
        assert_eq!(x.to_string(), format!("O({name}^-inf)"));
        assert!(x.agrees_with(&large) && x.agrees_with(&one));
        assert_out_of_range(Qr::new(&DMatrix::from_element(1, 1, x)));
    }
    let a = DMatrix::from_element(2, 2, large.clone());
    assert_out_of_range(multiply(&a, &a));
    assert_out_of_range(determinant(&a));
}

#[track_caller]
fn assert_out_of_range<T>(result: Result<T>) {
    assert_eq!(
        result.err().map(|error| error.kind()),
        Some(ErrorKind::Limit)
    );
}

#[test]
fn valuations_keep_their_limit() {
    keeps_the_limit::<Padic>(&Q7::field(), "7");
    keeps_the_limit::<Qadic>(&Q9::field(), "3");
    keeps_the_limit::<Laurent>(&F4t::field(), "t");
    keeps_the_limit::<RationalLaurent>(&RationalSeries::field(), "t");
}

#[test]
fn a_result_past_the_largest_float_is_refused() {
    let a =
        DMatrix::from_row_slice(3, 3, &[1.0, 1.0, 1.0, 1.0, -1.0, 1.0, 1.0, 1.0, -1.0]) * f64::MAX;
    assert_out_of_range(Qr::new(&a));
    assert_out_of_range(Qr::with_pivoting(&a));
    assert_out_of_range(Qr::hermite(&a));
    assert_out_of_range(Hessenberg::new(&a));
    assert_out_of_range(Svd::new(&a));
    assert_out_of_range(determinant(&a));
    assert_out_of_range(characteristic_polynomial(&a));
    assert_out_of_range(multiply(&a, &a));
    assert_out_of_range(solve(&(DMatrix::identity(3, 3) * 0.5), &a));
    assert_out_of_range(inverse(&DMatrix::from_element(1, 1, 1e-310)));
    // Only the singular value is too large here, not the factor R.
    assert_out_of_range(Svd::new(&DMatrix::from_element(1, 2, f64::MAX)));
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!(
        (found / expected - 1.0).abs() < 1e-13,
        "{found} is not {expected}"
    );
}

#[test]
fn a_result_within_the_range_is_found() {
    let large = 0.7 * f64::MAX;
    let a = DMatrix::from_row_slice(2, 2, &[large, large, large, -large]);
    let stretch = large * 2f64.sqrt();
    assert_near(Qr::new(&a).unwrap().r()[(0, 0)].abs(), stretch);
    assert_near(Qr::hermite(&a).unwrap().r()[(1, 1)], stretch);
    assert_near(Hessenberg::new(&a).unwrap().h()[(1, 0)].abs(), large);
    assert_near(Svd::new(&a).unwrap().singular_values()[1], stretch);
    assert_near(inverse(&a).unwrap()[(0, 0)], 0.5 / large);
    assert_near(solve(&a, &a).unwrap().x()[(1, 1)], 1.0);

    let diagonal = DMatrix::from_diagonal(&DVector::from_vec(vec![1.5, f64::MAX, 0.25]));
    assert_near(determinant(&diagonal).unwrap(), 0.375 * f64::MAX);
    let singular = DMatrix::from_row_slice(2, 2, &[f64::MAX, 0.0, f64::MAX, 0.0]);
    assert_eq!(determinant(&singular), Ok(0.0));
    assert_eq!(
        characteristic_polynomial(&singular),
        Ok(vec![0.0, -f64::MAX, 1.0])
    );

    let full = DMatrix::from_element(2, 2, f64::MAX);
    let nullspace = Nullspace::new(&full).unwrap();
    assert_eq!(nullspace.rank(), Rank::AtLeast(1));
    assert_near(nullspace.basis()[0], -nullspace.basis()[1]);
}

#[test]
fn a_norm_may_exceed_every_float() {
    let largest = Norm::new(f64::MAX);
    let a = DMatrix::from_row_slice(2, 2, &[1.0, 1.0, 1.0, -1.0]) * f64::MAX;
    assert_near((operator_norm(&a).unwrap() / largest).to_f64(), 2f64.sqrt());
    assert_near(condition_number(&a).unwrap().to_f64(), 1.0);
    let v = DVector::from_element(4, f64::MAX);
    assert_near((vector_norm(&v) / largest).to_f64(), 2.0);
}

#[test]
fn a_complex_number_is_finite_if_its_parts_are() {
    let z = Complex::new(0.6 * f64::MAX, 0.6 * f64::MAX);
    let a = DMatrix::from_element(1, 1, z);
    assert_near(determinant(&a).unwrap().im, z.im);
    assert_near(solve(&a, &a).unwrap().x()[0].re, 1.0);
    assert_near(
        Svd::new(&a).unwrap().singular_values()[0].re,
        z.re * 2f64.sqrt(),
    );
    assert_near(Qr::hermite(&a).unwrap().r()[0].re, z.re * 2f64.sqrt());
}
