//! Matrices whose rows and columns differ widely in size. The oracles are planted answers, and
//! nalgebra.

use nalgebra::{DMatrix, DVector, Matrix2, Vector2};
use num_complex::Complex;
use num_traits::One;
use ostrowski::*;
use quickcheck::{Arbitrary, Gen};

use crate::cases::*;

properties!(every field: scales_change_no_solution_or_rank, scales_change_no_pencil);

/// A matrix near the identity, and exponents for its rows and columns, from −1 to 1.
#[derive(Clone, Debug)]
struct Scaled(Square, Vec<f64>);

impl Arbitrary for Scaled {
    fn arbitrary(g: &mut Gen) -> Self {
        let exponents = (0..10)
            .map(|_| f64::from(i8::arbitrary(g)) / 128.0)
            .collect();
        Self(Square::arbitrary(g), exponents)
    }
}

/// π or 1/2 to a power, with all the significant digits of the field but one.
fn small_to<C: Case>(exponent: i64) -> Element<C> {
    let small = parse_element(&C::field(), C::SMALL).unwrap();
    let factor = if exponent < 0 {
        Element::<C>::one() / small
    } else {
        small
    };
    (0..exponent.abs()).fold(Element::<C>::one(), |power, _| power * factor.clone())
}

impl Scaled {
    fn good<C: Case>(&self) -> DMatrix<Element<C>> {
        let weight = small_to::<C>(if C::digits() == 0 { 8 } else { 1 });
        let near_identity = |i, j, x| x * weight.clone() + C::field().integer(i64::from(i == j));
        let a = self.0.0.matrix::<C>().map_with_location(near_identity);
        matrix(&C::field(), &a.to_string())
    }

    /// The factors of the rows are the first five, and those of the columns the others.
    fn factors<C: Case>(&self) -> Vec<Element<C>> {
        // The range of `f32` is short.
        let reach = if C::TOLERANCE > 1e-4 { 25.0 } else { 200.0 };
        self.1
            .iter()
            .map(|x| small_to::<C>((x * reach) as i64))
            .collect()
    }

    fn apply<C: Case>(&self, a: &DMatrix<Element<C>>) -> DMatrix<Element<C>> {
        let factors = self.factors::<C>();
        a.map_with_location(|i, j, x| x * factors[i].clone() * factors[5 + j].clone())
    }
}

fn scales_change_no_solution_or_rank<C: Case>(scaled: Scaled) {
    let (good, factors) = (scaled.good::<C>(), scaled.factors::<C>());
    let n = good.nrows();
    let a = scaled.apply::<C>(&good);
    let planted = DMatrix::from_fn(n, 1, |i, _| C::field().integer(2 * i as i64 + 1));
    let b = product(&good, &planted).map_with_location(|i, _, x| x * factors[i].clone());

    let solution = solve(&a, &b).unwrap();
    assert_eq!(
        (solution.rank(), rank(&a).unwrap()),
        (Rank::Exactly(n), Rank::Exactly(n))
    );
    let x = solution
        .x()
        .map_with_location(|j, _, x| x * factors[5 + j].clone());
    assert_congruent(&x, &planted, C::digits() - 1, C::TOLERANCE);

    let unscaled = |j: usize, i: usize, x| x * factors[5 + j].clone() * factors[i].clone();
    let identity = product(&inverse(&a).unwrap().map_with_location(unscaled), &good);
    assert_congruent(
        &identity,
        &DMatrix::identity(n, n),
        C::digits() - 1,
        C::TOLERANCE,
    );

    let mut singular = good.clone();
    singular.set_row(0, &good.row(n - 1));
    let lower = rank(&scaled.apply::<C>(&singular)).unwrap();
    assert_eq!(lower.count(), (n - 1).max(1));
}

fn scales_change_no_pencil<C: Case>(scaled: Scaled) {
    let good = scaled.good::<C>();
    let n = good.nrows().min(3);
    let b = good.view((0, 0), (n, n)).into_owned();
    let planted: Vec<_> = (0..n as i64).map(small_to::<C>).collect();
    let a = b.map_with_location(|_, j, x| x * planted[j].clone());

    let eigen = GeneralizedEigen::new(&scaled.apply::<C>(&a), &scaled.apply::<C>(&b)).unwrap();
    assert_eq!(
        (eigen.eigenvalues().len(), eigen.infinite()),
        (n, 0),
        "{eigen}"
    );
    for truth in planted {
        let is_near = |x: &Eigenvalue<_>| {
            let error: Element<C> = truth.clone() - Clone::clone(x.value());
            let has_digits = error
                .known_digits()
                .is_none_or(|known| known >= C::digits() - 1);
            has_digits && error.norm() <= Norm::new(C::TOLERANCE)
        };
        assert!(
            eigen.eigenvalues().iter().any(is_near),
            "{truth} in {eigen}"
        );
    }
}

fn hilbert(n: usize) -> DMatrix<f64> {
    DMatrix::from_fn(n, n, |i, j| 1.0 / (i + j + 1) as f64)
}

#[test]
fn a_small_row_is_no_zero() {
    let a = Matrix2::new(1.0, 0.0, 0.0, 1e-16);
    let solution = solve(&a, &Vector2::new(1.0, 1e-16)).unwrap();
    assert_eq!(
        (solution.x().as_slice(), solution.rank()),
        (&[1.0, 1.0][..], Rank::Exactly(2))
    );
    assert_eq!(Nullspace::new(&a).unwrap().basis().ncols(), 0);
    assert_eq!(Svd::new(&a).unwrap().rank(), Rank::Exactly(2));
}

#[test]
fn a_cubic_is_fitted_on_the_years() {
    let a = DMatrix::from_fn(21, 4, |i, j| (2000.0 + i as f64).powi(j as i32));
    let b = DMatrix::from_fn(21, 1, |i, _| (i as f64 - 10.0).powi(3) + i as f64);
    let solution = solve(&a, &b).unwrap();
    assert_eq!(solution.rank(), Rank::Exactly(4));
    assert!((&a * solution.x() - b).norm() < 7e-5);
}

#[test]
fn hilberts_matrix_of_order_11_has_full_rank() {
    let (a, ones) = (hilbert(11), DMatrix::from_element(11, 1, 1.0));
    let solution = solve(&a, &(&a * &ones)).unwrap();
    assert_eq!(solution.rank(), Rank::Exactly(11));
    // Its condition number times the rounding of B.
    assert!((solution.x() - ones).amax() < 0.05);
}

#[test]
fn a_stiff_spring_has_no_infinite_eigenvalue() {
    let a = Matrix2::new(0.0, 1.0, -1e6, 0.0).map(Complex::from);
    let b = Matrix2::new(1.0, 0.0, 0.0, 1e-6).map(Complex::from);
    let eigen = GeneralizedEigen::new(&a, &b).unwrap();
    assert_eq!((eigen.pairs().len(), eigen.infinite()), (2, 0));
    for pair in eigen.pairs() {
        let (value, v): (&Complex<f64>, _) = (
            pair.value(),
            Vector2::from_iterator(pair.vector().iter().copied()),
        );
        assert!(value.re.abs() < 1e-8 && (value.im.abs() - 1e6).abs() < 1e-8);
        assert!((a * v - b * v * *value).norm() < 1e-8);
    }
}

#[test]
fn eigenvalues_are_judged_after_balancing() {
    let a = Matrix2::new(0.0, 1.0, 1e15, 0.0);
    let eigen = Eigen::new(&a).unwrap();
    let table = eigen.to_string();
    assert!(
        table.contains("  -31622776.60168") && table.contains("  31622776.60168"),
        "{table}"
    );
    for pair in eigen.pairs() {
        let v = pair.vector();
        assert!((v[1] / v[0] / pair.value() - 1.0f64).abs() < 1e-14);
    }
}

#[cfg(feature = "cli")]
#[test]
fn text_has_only_the_digits_that_rounded_data_supports() {
    let first_line = |n| {
        let text = crate::command_line::text("det - --field R --inexact", &hilbert(n).to_string());
        text.lines().next().unwrap().to_owned()
    };
    assert!(first_line(14).starts_with("0e-"), "{}", first_line(14));
    // It is 1/266716800000, or 3.7492951325…e-12.
    let digits = first_line(5);
    let mantissa = digits.strip_suffix("e-12").unwrap();
    let last_place = 10f64.powi(2 - mantissa.len() as i32);
    assert!(last_place < 1e-7, "{digits}");
    assert!((mantissa.parse::<f64>().unwrap() - 1e12 / 266716800000.0).abs() < last_place);
}

#[test]
fn the_tolerance_of_a_rank_can_be_set() {
    let a = Matrix2::new(1.0, 1.0, 1e-20, 1.000001e-20);
    let with = |share| rank_with(&a, &Options::new().rank_tolerance(share));
    assert_eq!(
        (with(1e-9), with(1e-4)),
        (Ok(Rank::Exactly(2)), Ok(Rank::AtLeast(1)))
    );
    for share in [-1.0, 1.0, f64::NAN] {
        assert_eq!(with(share).unwrap_err().kind(), ErrorKind::Syntax);
    }
}

#[test]
fn a_float_of_12_bits_sees_a_full_rank() {
    let entry =
        |i: usize, j: usize| crate::short_float::Bits(12).integer([4, 1, 0][i.abs_diff(j).min(2)]);
    assert_eq!(
        rank(&DMatrix::from_fn(50, 50, entry)),
        Ok(Rank::Exactly(50))
    );
}

#[test]
fn whatever_has_an_inverse_has_a_condition_number() {
    let diagonal = DMatrix::from_diagonal(&DVector::from_vec(vec![1e200, 1.0, 1e-200]));
    assert_eq!(
        condition_number(&diagonal).unwrap().log(10.0).round(),
        400.0
    );
    assert!(condition_number(&hilbert(14)).unwrap() > Norm::new(1e16));
    let singular = condition_number(&Matrix2::new(1.0, 2.0, 2.0, 4.0));
    assert_eq!(singular.unwrap_err().kind(), ErrorKind::Precision);
}
