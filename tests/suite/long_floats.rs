//! Floats far longer than the range of an `f64`, built in and a user's own.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use nalgebra::DMatrix;
use num_traits::{One, Zero};
use ostrowski::*;

use crate::cases::{METHODS, matrix, product};

const BITS: u32 = 4000;

/// A user's float, which has only the required methods.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
struct Own(LongFloat);

#[derive(Clone, Debug)]
struct Owns(LongReals);

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Own {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Own {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Zero for Own {
    fn zero() -> Self {
        Self(LongFloat::zero())
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
}

impl One for Own {
    fn one() -> Self {
        Self(LongFloat::one())
    }
}

impl fmt::Display for Own {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for Owns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("own floats")
    }
}

impl Field for Owns {
    type Element = Own;

    fn rational(&self, value: &Rational) -> Option<Own> {
        self.0.rational(value).map(Own)
    }
}

impl FinitePrecisionField for Own {
    type Context = Owns;
    type Geometry = Archimedean;

    fn context(&self) -> Option<Owns> {
        self.0.context().map(Owns)
    }

    fn norm(&self) -> Norm {
        self.0.norm()
    }
}

impl FloatField for Own {
    fn significant_bits(field: &Owns) -> u32 {
        field.0.bits()
    }

    fn sqrt(&self) -> Self {
        Self(self.0.sqrt())
    }
}

fn reals() -> LongReals {
    LongReals::new(BITS).unwrap()
}

fn complexes() -> LongComplexes {
    LongComplexes::new(BITS).unwrap()
}

/// What a well-conditioned result may err by.
fn tolerance() -> Norm {
    Norm::new(2.0).powi(20 - i64::from(BITS))
}

#[track_caller]
fn assert_near<F: FinitePrecisionField>(a: &DMatrix<F>, b: &DMatrix<F>) {
    for (x, y) in a.iter().zip(b) {
        let error = (x.clone() - y.clone()).norm();
        assert!(error <= tolerance(), "an error of {error}");
    }
}

#[test]
fn laws_hold() {
    assert_eq!(check_laws(&reals(), &[]), Ok(()));
    assert_eq!(check_laws(&complexes(), &[]), Ok(()));
    assert_eq!(check_laws(&Owns(reals()), &[]), Ok(()));
}

fn factors_have_all_bits<K: Field>(field: &K) {
    // The first column is of constants, whose length is a square root in no field.
    let mut a = matrix(field, "[1, 1/3, 2; 1, 5, 1/7; 1, -2, 3]");
    a.column_mut(0).fill(One::one());
    let qr = Qr::new(&a).unwrap();
    assert_near(&product(qr.q(), qr.r()), &a);
    let schur = Schur::new(&a).unwrap();
    assert_near(&product(&a, schur.v()), &product(schur.v(), schur.t()));

    let svd = Svd::new(&a).unwrap();
    let sigma = DMatrix::from_diagonal(svd.singular_values());
    assert_near(&product(&a, svd.v()), &product(svd.u(), &sigma));
    let identity = DMatrix::identity(3, 3);
    assert_near(&product(&svd.u().transpose(), svd.u()), &identity);
    assert_near(&product(&a, &inverse(&a).unwrap()), &identity);
}

#[test]
fn decompositions_have_all_bits() {
    factors_have_all_bits(&reals());
    factors_have_all_bits(&complexes());
    factors_have_all_bits(&Owns(reals()));
}

fn assert_eigenvalues<K: Field>(field: &K, method: Method, a: &str, eigenvalues: &str) {
    let options = Options::new().method(method);
    let eigen = Eigen::new_with(&matrix(field, a), &options).unwrap();
    let expected = matrix(field, eigenvalues);
    assert_eq!(eigen.eigenvalues().len(), expected.len(), "{method:?}");
    for (found, truth) in eigen.eigenvalues().iter().zip(&expected) {
        let error = found.error_norm().unwrap();
        assert!((found.value().clone() - truth.clone()).norm() <= error);
        assert!(error < tolerance(), "{method:?}: {error}");
        assert!(found.error().unwrap() > 0.0);
    }
}

fn errors_follow_the_bits<K: Field>(field: &K) {
    for method in METHODS {
        let a = "[2, 1, 0; 1, 2, 0; 1/3, 1/7, 5]";
        assert_eigenvalues(field, method, a, "[1; 3; 5]");
    }
    // As an `f64`, the gap is zero.
    let a = "[1, 1e-400, 0; 1e-400, 1, 0; 1/3, 1/7, 3]";
    assert_eigenvalues(field, Method::Auto, a, "[1 - 1e-400; 1 + 1e-400; 3]");
}

#[test]
fn errors_of_eigenvalues_follow_the_bits() {
    errors_follow_the_bits(&reals());
    errors_follow_the_bits(&Owns(reals()));
}

#[test]
fn a_defective_eigenvalue_is_a_cluster_that_reaches_it() {
    let field = reals();
    let a = matrix(&field, "[4/3, 1; -1, -2/3]");
    let third = field.integer(1) / field.integer(3);
    let eigen = Eigen::new(&a).unwrap();
    let [cluster] = eigen.eigenvalues() else {
        panic!("{eigen}");
    };
    let error = cluster.error_norm().unwrap();
    assert_eq!(cluster.status(), Status::Cluster);
    assert!((cluster.value().clone() - third).norm() <= error && error < tolerance().sqrt());
}

#[test]
fn eigenvalues_may_pass_the_range_of_the_machine() {
    let field = LongReals::new(64).unwrap();
    let eigen = Eigen::new(&matrix(&field, "[2e999, 1e999; 1e999, 2e999]")).unwrap();
    let table = eigen.to_string();
    assert!(
        table.contains(" 1e999 ") && table.contains(" 3e999 "),
        "{table}"
    );
}

fn solutions_have_all_bits<K: Field>(field: &K, system: &System) {
    let solutions = system.solve(field).unwrap();
    assert_eq!(solutions.len(), 2);
    for solution in &solutions {
        let x = solution.point()[0].clone();
        assert!((x.clone() * x - field.integer(2)).norm() < tolerance());
        assert!(solution.error_norms().unwrap()[0] < tolerance());
    }
    let table = solutions.to_string();
    assert!(table.contains("1.41421356237309504880168872420969807856"));
}

#[test]
fn systems_are_solved_to_all_bits() {
    let exact: System = "x^2 + y = 3, x^2 - y = 1".parse().unwrap();
    solutions_have_all_bits(&reals(), &exact);
    solutions_have_all_bits(&complexes(), &exact);
    solutions_have_all_bits(&reals(), &exact.clone().inexact());
    solutions_have_all_bits(&Owns(reals()), &exact);
}

#[test]
fn solutions_past_the_range_of_the_machine_are_sorted() {
    let field = LongReals::new(64).unwrap();
    let system: System = "(x - 3e400)*(x - 1e400)*(x + 2e400)".parse().unwrap();
    let solutions = system.solve(&field).unwrap();
    let roots: Vec<_> = solutions.iter().map(|root| &root.point()[0]).collect();
    assert!(roots.len() == 3 && roots.is_sorted(), "{solutions}");
}

#[test]
fn a_determinant_outlasts_the_range_of_its_entries() {
    for (text, expected) in [
        ("[1e300, 0; 0, 1e-300]", 1.0),
        ("[1e300, 1e-300; 2e300, 0]", -2.0),
        ("[1e300, 2e300; 3e-300, 4e-300]", -2.0),
        ("[1e300, 0; 1e-300, 0]", 0.0),
    ] {
        let found = determinant(&matrix(&Reals, text)).unwrap();
        assert!((found - expected).abs() < 1e-14, "{text}: {found}");
    }
    let found = determinant(&matrix(&Reals32, "[1e30, 0; 0, 1e-30]")).unwrap();
    assert!((found - 1.0).abs() < 1e-5);
}
