//! The identity of each decomposition, over every field.

use nalgebra::{DMatrix, DVector};
use num_traits::Zero;
use ostrowski::*;

use crate::cases::*;

properties!(
    every field: a_equals_q_r, hermite_is_echelon, svd_and_nullspace_agree, hessenberg_is_similar,
    systems_are_solved, chi_holds_the_determinant
);

fn a_equals_q_r<C: Case>(grid: Grid) {
    let a = grid.matrix::<C>();
    for (qr, pivoted) in [
        (Qr::new(&a).unwrap(), false),
        (Qr::with_pivoting(&a).unwrap(), true),
    ] {
        assert_close::<C>(&product(qr.q(), qr.r()), &a.select_columns(qr.columns()));
        assert_isometry::<C>(qr.q());
        assert!(
            (0..a.ncols())
                .all(|j| (j + 1..a.nrows()).all(|i| qr.r()[(i, j)].zero_test() != Truth::No))
        );
        let pivots: Vec<_> = (0..a.nrows().min(a.ncols()))
            .map(|i| qr.r()[(i, i)].norm().to_f64())
            .collect();
        assert!(
            !pivoted
                || pivots
                    .windows(2)
                    .all(|pair| pair[1] <= pair[0] + C::TOLERANCE)
        );
    }
    assert_close::<C>(
        &multiply(&a, &a.transpose()).unwrap(),
        &product(&a, &a.transpose()),
    );
}

fn hermite_is_echelon<C: Case>(grid: Grid) {
    let a = grid.matrix::<C>();
    let (q, r) = Qr::hermite(&a).unwrap().unpack();
    assert_close::<C>(&product(&q, &r), &a);
    assert_isometry::<C>(&q);
    let steps: Vec<_> = r
        .row_iter()
        .map(|row| {
            row.iter()
                .position(|x| x.zero_test() == Truth::No)
                .unwrap_or(usize::MAX)
        })
        .collect();
    assert!(
        steps
            .windows(2)
            .all(|pair| pair[0] < pair[1] || pair[1] == usize::MAX),
        "{r:?}"
    );
}

fn svd_and_nullspace_agree<C: Case>(grid: Grid) {
    let a = grid.matrix::<C>();
    let (rows, cols) = a.shape();
    let svd = Svd::new(&a).unwrap();
    let nullspace = Nullspace::new(&a).unwrap();
    let sigma = DMatrix::from_fn(rows, cols, |i, j| {
        if i == j {
            svd.singular_values()[i].clone()
        } else {
            Zero::zero()
        }
    });
    // Over C the adjoint of V is its inverse.
    let is_complex = C::GENERATOR == "i";
    let adjoint = if is_complex {
        inverse(svd.v()).unwrap()
    } else {
        svd.v().transpose()
    };
    assert_close::<C>(&product(&product(svd.u(), &sigma), &adjoint), &a);
    assert_isometry::<C>(svd.u());
    assert_isometry::<C>(svd.v());
    assert_eq!(
        (nullspace.rank(), rank(&a).unwrap()),
        (svd.rank(), svd.rank())
    );
    assert_eq!(nullspace.basis().ncols(), cols - svd.rank().count());
    assert!(product(&a, nullspace.basis()).iter().all(is_small::<C>));
    if nullspace.basis().ncols() > 0 {
        let independent = Rank::Exactly(nullspace.basis().ncols());
        assert_eq!(rank(nullspace.basis()), Ok(independent));
    }
    let exact = grid
        .exact::<C>()
        .nullspace(&C::field(), &Options::new())
        .unwrap()
        .rank();
    assert!(exact.is_certain() && exact.count() >= svd.rank().count());
}

fn hessenberg_is_similar<C: Case>(Square(grid): Square) {
    let a = grid.matrix::<C>();
    let (q, h) = Hessenberg::new(&a).unwrap().unpack();
    assert_close::<C>(&product(&a, &q), &product(&q, &h));
    assert_isometry::<C>(&q);
    assert!((0..a.ncols()).all(|j| (j + 2..a.nrows()).all(|i| h[(i, j)].zero_test() != Truth::No)));
}

fn systems_are_solved<C: Case>(grid: Grid) {
    let a = grid.matrix::<C>();
    let b = product(
        &a,
        &DMatrix::from_fn(a.ncols(), 2, |i, j| {
            C::field().integer((i + 2 * j) as i64 - 2)
        }),
    );
    let solution = solve(&a, &b).unwrap();
    assert_ne!(solution.is_consistent(), Truth::No);
    // X has min(N, N + val X) − σ digits.
    let least = solution
        .x()
        .iter()
        .filter_map(Measured::order)
        .fold(0, i64::min);
    let digits = C::digits() + least - last_singular_valuation(&a);
    assert_congruent(&product(&a, solution.x()), &b, digits, C::TOLERANCE);
}

/// The largest valuation of a singular value that can be told from zero; 0 for floats.
fn last_singular_valuation<F: Measured>(a: &DMatrix<F>) -> i64 {
    let pivots = Qr::with_pivoting(a).unwrap().unpack().1;
    let diagonal = (0..a.nrows().min(a.ncols())).filter_map(|i| pivots[(i, i)].order());
    diagonal.max().unwrap_or(0)
}

fn chi_holds_the_determinant<C: Case>(Square(grid): Square) {
    let a = grid
        .matrix::<C>()
        .map(|x| x / C::field().integer(if C::TOLERANCE > 0.0 { 8 } else { 1 }));
    let chi = characteristic_polynomial(&a).unwrap();
    let n = a.nrows();
    assert!(is_small::<C>(
        &(chi[0].clone() - determinant(&a.map(|x| -x)).unwrap())
    ));
    let horner = |sum: DMatrix<Element<C>>, c: &Element<C>| {
        product(&sum, &a).zip_map(&DMatrix::from_diagonal_element(n, n, c.clone()), |x, y| {
            x + y
        })
    };
    assert!(
        chi.iter()
            .rev()
            .fold(DMatrix::zeros(n, n), horner)
            .iter()
            .all(is_small::<C>)
    );
}

/// Large enough for every blocked path, with columns that must be put off.
#[test]
fn blocked_factorizations_hold() {
    fn check<C: Case>(n: usize) {
        let mut rng = fastrand::Rng::with_seed(1);
        let entry = |j: usize, rng: &mut fastrand::Rng| {
            (rng.i8(-9..10), rng.i8(-1..2), u8::from(j % 7 == 3))
        };
        let a = Grid(
            (0..n)
                .map(|_| (0..n).map(|j| entry(j, &mut rng)).collect())
                .collect(),
        )
        .matrix::<C>();
        for qr in [Qr::new(&a).unwrap(), Qr::with_pivoting(&a).unwrap()] {
            assert_close::<C>(
                &multiply(qr.q(), qr.r()).unwrap(),
                &a.select_columns(qr.columns()),
            );
        }
        let digits = C::digits() - 2 * last_singular_valuation(&a);
        assert!(
            digits >= C::digits() / 2,
            "the matrix is too close to a singular one"
        );
        let identity = multiply(&a, &inverse(&a).unwrap()).unwrap();
        assert_congruent(&identity, &DMatrix::identity(n, n), digits, C::TOLERANCE);
    }
    check::<Q7>(150);
    check::<Q2>(70);
    check::<Q7Wide>(40);
    check::<F4t>(40);
    check::<Q9>(40);
    check::<R>(150);
    check::<C>(100);
}

#[test]
fn the_determinant_counts_swaps_of_columns() {
    assert_eq!(
        determinant(&matrix(&qp(7, 3), "[7 1; 0 3]"))
            .unwrap()
            .to_string(),
        "3*7 + O(7^3)"
    );
}

#[test]
fn the_determinant_of_a_text_heeds_every_row() {
    for text in [
        "1 2\n3 5",
        "7 14\n3 5",
        "1 2\n1/7 5",
        "0 0\n3 5",
        "1 2\n3 + O(7^2) 5",
        "1 + O(7^2) 2\n3 5",
    ] {
        let field = qp(7, 4);
        let a = text.parse::<ostrowski::ExactMatrix>().unwrap().inexact();
        assert_eq!(
            a.determinant(&field, &ostrowski::Options::new()),
            determinant(&a.to_matrix(&field).unwrap()),
            "{text}"
        );
    }
}

#[test]
fn hermite_form_reduces_above_its_pivots() {
    let field = qp(5, 4);
    assert_eq!(
        Qr::hermite(&matrix(&field, "[2 4 56; 0 0 75]"))
            .unwrap()
            .r(),
        &matrix(&field, "[1 2 3; 0 0 25]")
    );
}

#[test]
fn empty_matrices_are_ordinary() {
    for (rows, cols) in [(0, 0), (0, 3), (2, 0)] {
        let a = DMatrix::<Padic>::zeros(rows, cols);
        assert_eq!(Qr::hermite(&a).unwrap().q().shape(), (rows, rows));
        assert_eq!(Svd::new(&a).unwrap().v().shape(), (cols, cols));
        assert_eq!(Nullspace::new(&a).unwrap().basis().shape(), (cols, cols));
        assert_eq!(
            solve(&a, &DMatrix::zeros(rows, 1)).unwrap().x().shape(),
            (cols, 1)
        );
    }
    let a = DMatrix::<f64>::zeros(0, 0);
    assert_eq!(
        (determinant(&a), characteristic_polynomial(&a)),
        (Ok(1.0), Ok(vec![1.0]))
    );
    assert_eq!(
        (
            Eigen::new(&a).unwrap().outside_field(),
            Schur::new(&a).unwrap().blocks().len()
        ),
        (0, 0)
    );
}

#[test]
fn bad_data_is_refused() {
    let kind = |a: &DMatrix<Padic>| inverse(a).unwrap_err().kind();
    let five = qp(5, 4).integer(1);
    let seven = qp(7, 4).integer(1);
    assert_eq!(
        kind(&DMatrix::from_element(2, 3, five.clone())),
        ErrorKind::Shape
    );
    assert_eq!(
        kind(&DMatrix::from_vec(
            2,
            2,
            vec![five.clone(), seven, five.clone(), five.clone()]
        )),
        ErrorKind::Field
    );
    assert_eq!(kind(&DMatrix::identity(2, 2)), ErrorKind::Field);
    assert_eq!(
        kind(&DMatrix::from_element(2, 2, five.clone())),
        ErrorKind::Precision
    );
    assert_eq!(
        kind(&DMatrix::from_vec(
            2,
            2,
            vec![five.clone(), five, Zero::zero(), Zero::zero()]
        )),
        ErrorKind::Singular
    );
    assert_eq!(
        Qr::new(&DMatrix::from_element(2, 2, f64::NAN))
            .unwrap_err()
            .kind(),
        ErrorKind::Syntax
    );
    assert_eq!(
        determinant(&DMatrix::from_diagonal_element(3, 3, 1e200))
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
}

#[test]
fn reflections_need_an_odd_prime() {
    for field in [qp(3, 12), qp(7, 30)] {
        let a = matrix(
            &field,
            "[1 2 3 4 5; 7 9 3 1 0; 21 4 4 8 2; 3 3 63 1 1; 6 1 0 2 49]",
        );
        let (q, h) = Hessenberg::by_reflections(&a).unwrap().unpack();
        let digits = Padic::field_precision(&field);
        assert_congruent(&(&a * &q), &(&q * &h), digits, 0.0);
        assert_isometry::<Q7>(&q);
        assert!(
            (0..5).all(|j| (j + 2..5).all(|i| h[(i, j)].valuation().is_none()))
                && flat_precision(&h) == flat_precision(&a)
        );
        let reflection =
            Reflection::new(&DVector::from_vec(vec![21, 42, 5]).map(|x| field.integer(x)))
                .unwrap()
                .matrix();
        assert_congruent(
            &(&reflection * reflection.transpose()),
            &DMatrix::identity(3, 3),
            digits,
            0.0,
        );
    }
    assert_eq!(
        Hessenberg::by_reflections(&matrix(&qp(2, 9), "[1 2; 3 4]"))
            .unwrap_err()
            .kind(),
        ErrorKind::Field
    );
    assert_eq!(
        Reflection::new(&DVector::from_element(2, qp(7, 9).integer(1)))
            .unwrap_err()
            .kind(),
        ErrorKind::Shape
    );
}

#[test]
fn a_hidden_singular_value_refutes_nothing() {
    fn consistency<F: FinitePrecisionField>(a: &DMatrix<F>, b: &DMatrix<F>) -> Truth {
        solve(a, b).unwrap().is_consistent()
    }
    let field = qp(7, 10);
    for (a, b, expected) in [
        ("[1, 0; 0, 7^10]", "[1; 1]", Truth::Unknown),
        ("[1, 1; 1, 1]", "[1; 2]", Truth::Unknown),
        ("[1, 0; 0, 7^9]", "[1; 1]", Truth::Yes),
        ("[1; 1]", "[1; 2]", Truth::No),
        ("[1; 1]", "[1; 1]", Truth::Unknown),
    ] {
        assert_eq!(
            consistency(&matrix(&field, a), &matrix(&field, b)),
            expected,
            "{a}"
        );
    }
    // Exact zeros hide nothing.
    for (a, b, expected) in [
        ("[1, 0; 0, 1e-17]", "[1; 1]", Truth::Yes),
        ("[1, 1; 1, 1 + 3e-16]", "[1; 2]", Truth::Unknown),
        ("[1, 1; 1, 1]", "[1; 2]", Truth::Unknown),
        ("[1, 0; 0, 0]", "[1; 1]", Truth::No),
        ("[1, 0; 1, 0]", "[1; 2]", Truth::No),
        ("[1, 1; 1, 1; 0, 0]", "[1; 1; 1]", Truth::No),
    ] {
        assert_eq!(
            consistency(&matrix(&Reals, a), &matrix(&Reals, b)),
            expected,
            "{a}"
        );
    }
}
