//! Every eigen method, over every field.

use nalgebra::{DMatrix, DVector};
use ostrowski::*;

use crate::cases::*;

properties!(every field: a_v_equals_v_t, methods_agree, planted_multiplicities_are_found);

fn by(method: Method) -> Options {
    Options::new().method(method)
}

/// Over R and C only QR iteration is bound to succeed; the others may refuse.
fn unless_refused<C: Case, T>(method: Method, result: Result<T>) -> Option<T> {
    let may_refuse = C::TOLERANCE > 0.0 && !matches!(method, Method::Auto | Method::Qr);
    match result {
        Err(error) if may_refuse && error.kind() == ErrorKind::NoConvergence => None,
        result => Some(result.unwrap()),
    }
}

fn simple_eigenvalues<F: FinitePrecisionField>(a: &DMatrix<F>) -> Vec<Eigenvalue<F>> {
    let mut values = Eigen::new(a).unwrap().eigenvalues().to_vec();
    values.retain(|value| value.status() == Status::Simple);
    values
}

fn exact_eigen<K: Field>(field: &K, text: &str, method: Method) -> Eigen<K::Element> {
    let a: ExactMatrix = text.parse().unwrap();
    a.eigen(field, &by(method)).unwrap()
}

fn a_v_equals_v_t<C: Case>(Square(grid): Square) {
    let a = grid.matrix::<C>();
    let simple = simple_eigenvalues(&a).len();
    let mut choices = METHODS.map(|method| (method, Shift::Rayleigh)).to_vec();
    choices.push((Method::Qr, Shift::Constant));
    for (method, shift) in choices {
        let result = Schur::new_with(&a, &by(method).shift(shift));
        let Some(schur) = unless_refused::<C, _>(method, result) else {
            continue;
        };
        assert_close::<C>(&product(&a, schur.v()), &product(schur.v(), schur.t()));
        assert_isometry::<C>(schur.v());

        let mut end = 0;
        for size in schur.blocks() {
            end += size;
            let below = schur.t().view_range(end.., ..end);
            assert!(below.iter().all(is_small::<C>), "{method:?}");
        }
        assert_eq!(end, a.nrows());
        let singles = schur.blocks().iter().filter(|&&size| size == 1);
        assert!(singles.count() >= simple, "{method:?}");
    }
}

fn methods_agree<C: Case>(Square(grid): Square) {
    let a = grid.matrix::<C>();
    let simple = simple_eigenvalues(&a);
    for method in METHODS {
        let result = Eigen::new_with(&a, &by(method));
        let Some(eigen) = unless_refused::<C, _>(method, result) else {
            continue;
        };
        for pair in eigen.pairs() {
            let vector = DMatrix::from_column_slice(a.nrows(), 1, pair.vector().as_slice());
            let multiple = vector.map(|x| x * pair.value().clone());
            assert_close::<C>(&product(&a, &vector), &multiple);
            assert!((vector_norm(pair.vector()).to_f64() - 1.0).abs() <= C::TOLERANCE);
        }
        for value in &simple {
            let mut others = eigen.eigenvalues().iter();
            assert!(others.any(|other| agree(value, other)), "{method:?}");
        }
    }
}

fn agree<F: FinitePrecisionField>(a: &Eigenvalue<F>, b: &Eigenvalue<F>) -> bool {
    let errors = a.error().unwrap_or(0.0) + b.error().unwrap_or(0.0);
    (a.value().clone() - b.value().clone()).norm() <= Norm::new(4.0 * errors)
}

/// A triangular matrix with the diagonal 1, 1, 0 + small, behind a change of basis.
fn planted_multiplicities_are_found<C: Case>((link, x, y): (bool, i8, i8)) {
    let link = usize::from(link);
    let small = C::SMALL;
    let text = format!(
        "[1, {link}, 0; 0, 1, 0; {x}*(1 - {small}), {x}*{link} + {y}*(1 - {small}), {small}]"
    );
    let eigen = exact_eigen(&C::field(), &text, Method::Auto);
    let mut values = eigen.eigenvalues().iter();
    let double = values
        .find(|value| value.status() == Status::Multiple)
        .unwrap();
    assert_eq!(double.multiplicity(), 2);
    assert!(is_small::<C>(
        &(double.value().clone() - C::field().integer(1))
    ));
    assert_eq!(eigen.eigenvalues().len(), 2);
    assert_eq!(eigen.pairs().len(), 3 - link);
}

#[test]
fn a_defective_eigenvalue_keeps_its_whole_eigenspace() {
    // Jordan blocks of sizes 2 and 1 for the eigenvalue 4, which agrees with 1 modulo 3.
    let jordan = matrix(&Reals, "[4 1 0 0; 0 4 0 0; 0 0 4 0; 0 0 0 1]");
    let basis = matrix(&Reals, "[1 2 0 1; 1 3 1 1; 2 5 2 4; 0 1 2 3]");
    let a = (&basis * jordan * inverse(&basis).unwrap()).map(f64::round);
    let eigen = exact_eigen(&qp(3, 20), &a.to_string(), Method::Auto);
    let mut found: Vec<_> = eigen
        .eigenvalues()
        .iter()
        .map(|value| (format!("{:#}", value.value()), value.multiplicity()))
        .collect();
    found.sort();
    assert_eq!(
        found,
        [("1 + O(3^20)".into(), 1), ("4 + O(3^20)".into(), 3)]
    );
    assert_eq!(eigen.pairs().len(), 3);
}

#[test]
fn exact_input_tells_close_from_equal() {
    let field = qp(7, 5);
    let close = exact_eigen(&field, "[1 0; 0 1 + 7^30]", Method::Auto);
    let values = close.eigenvalues().iter();
    let digits: Vec<_> = values.map(|value| value.value().precision()).collect();
    assert_eq!(digits, [Some(31); 2]);

    let defective = exact_eigen(&field, "[1 7^90; 0 1]", Method::Auto);
    assert_eq!(defective.pairs().len(), 1);

    let singular = exact_eigen(&field, "[0 0; 0 7^40]", Method::Auto);
    let valuations = [RootValuation::Exactly(40.into()), RootValuation::Infinite];
    assert_eq!(singular.valuations(), valuations.map(|v| (v, 1)));

    // The square of x² − 3 is outside the field, and must not pass for the pair that is only close.
    let text = "[0 3 0 0 0 0; 1 0 0 0 0 0; 0 0 0 3 0 0; 0 0 1 0 0 0; 0 0 0 0 2 0; \
                0 0 0 0 0 2 + 7^25]";
    let mixed = exact_eigen(&field, text, Method::Auto);
    assert_eq!(mixed.eigenvalues().len(), 2);
    assert_eq!(mixed.outside_field(), 4);
}

#[test]
fn blocks_of_power_iteration_are_invariant() {
    let a = matrix(&qp(5, 12), "[1 5 2 0; 5 6 3 1; 0 5 4 2; 25 0 0 0]");
    let blocks = power_iteration_decomposition(&a).unwrap();
    let sizes: Vec<_> = blocks.iter().map(|block| block.x().nrows()).collect();
    assert_eq!(sizes, [1, 2, 1]);
    for block in blocks {
        assert_congruent(&(&a * block.v()), &(block.v() * block.x()), 12, 0.0);
    }
}

#[test]
fn vector_iterations_converge_or_fail_loudly() {
    let field = qp(7, 12);
    let a = matrix(&field, "[1 1; 7 14]");
    let start = DVector::from_vec(vec![field.integer(2), field.integer(1)]);

    let mut power = VectorIteration::power(&a, &start).unwrap();
    assert!(power.converge(20).unwrap() >= 10);
    assert_eq!(power.value().valuation(), Some(0));
    assert_eq!(power.residual(), Norm::ZERO);

    let mut nearest = VectorIteration::inverse(&a, &field.integer(0), &start).unwrap();
    assert!(nearest.converge(20).unwrap() >= 10);
    assert_eq!(nearest.value().valuation(), Some(1));
    let residual = &a * nearest.vector() - nearest.vector() * nearest.value().clone();
    assert!(residual.iter().all(|x| x.valuation().is_none()));

    let swap = matrix(&Reals, "[0 1; 1 0]");
    let mut tied = VectorIteration::power(&swap, &DVector::from_vec(vec![1.0, 0.0])).unwrap();
    assert_eq!(
        tied.converge(50).unwrap_err().kind(),
        ErrorKind::NoConvergence
    );
}

/// Four blocks for x³ − 7. Two digits leave the Newton polygon undecided, but with no side of
/// integer slope.
#[test]
fn eigenvalues_between_two_valuations_lie_outside() {
    let companion = [[0, 0, 7], [1, 0, 0], [0, 1, 0]];
    let a = DMatrix::from_fn(12, 12, |i, j| {
        qp(7, 2).integer(i64::from(i / 3 == j / 3) * companion[i % 3][j % 3])
    });
    let eigen = Eigen::new(&a).unwrap();
    assert!(eigen.eigenvalues().is_empty());
    assert_eq!(eigen.outside_field(), 12);
    assert!(matches!(
        eigen.valuations(),
        [(RootValuation::AtLeast(_), 12)]
    ));
}

#[test]
fn vector_methods_find_a_defective_real_eigenvalue() {
    // The matrix, its largest eigenvalue, and the two multiplicities of that.
    let cases = [
        ("[5 1; -1 7]", 6.0, 2, 1),
        ("[4 1 3; -1 6 3; 0 0 5]", 5.0, 3, 2),
        ("[3 1 0 2; 0 3 1 8; 0 0 3 0; 0 0 0 -1]", 3.0, 3, 1),
    ];
    for method in [Method::Power, Method::Inverse] {
        for (text, value, algebraic, geometric) in cases {
            let eigen = exact_eigen(&Reals, text, method);
            let largest = eigen.eigenvalues().last().unwrap();
            assert!((largest.value() - value).abs() < 1e-9, "{method:?} {text}");
            assert_eq!(largest.multiplicity(), algebraic);
            let pairs = eigen.pairs().iter();
            let own = pairs.filter(|pair| pair.value() == largest.value());
            assert_eq!(own.count(), geometric, "{method:?} {text}");
        }
    }
}

#[test]
fn a_multiple_root_of_the_polynomial_is_within_its_error() {
    let text = "[2 1 0 0 0; 0 2 1 0 0; 0 0 2 1 0; 0 0 0 2 1; 0 0 0 0 2]";
    let eigen = exact_eigen(&Reals, text, Method::Classical);
    let value = &eigen.eigenvalues()[0];
    assert_eq!(value.multiplicity(), 5);
    assert!((value.value() - 2.0).abs() <= value.error().unwrap());
}

/// An integer matrix that is similar to a bidiagonal one with this diagonal.
fn hidden_jordan_blocks(diagonal: &[f64], rng: &mut fastrand::Rng) -> DMatrix<f64> {
    let n = diagonal.len();
    let mut a = DMatrix::from_diagonal(&DVector::from_column_slice(diagonal));
    for i in 1..n {
        a[(i - 1, i)] = 1.0;
    }
    for _ in 0..rng.usize(..2 * n) {
        let i = rng.usize(..n);
        let j = (i + rng.usize(1..n)) % n;
        let mut shear = DMatrix::identity(n, n);
        shear[(i, j)] = 1.0;
        let inverse = 2.0 * DMatrix::identity(n, n) - &shear;
        a = shear * a * inverse;
    }
    a
}

#[test]
fn the_error_of_a_cluster_reaches_all_its_roots() {
    let mut rng = fastrand::Rng::with_seed(0);
    for _ in 0..rounds(60) {
        let mut roots = vec![f64::from(rng.i8(1..4)); rng.usize(2..9)];
        roots.extend(vec![-2.0; rng.usize(..3)]);
        let a = hidden_jordan_blocks(&roots, &mut rng);
        for method in METHODS {
            let result = Eigen::new_with(&a, &by(method));
            let Some(eigen) = unless_refused::<R, _>(method, result) else {
                continue;
            };
            assert_eq!(eigen.outside_field(), 0, "{method:?} {a}");
            for value in eigen.eigenvalues() {
                let error = value.error().unwrap();
                let reached = roots
                    .iter()
                    .filter(|&root| (root - value.value()).abs() <= error);
                assert!(reached.count() >= value.multiplicity(), "{method:?} {a}");
            }
        }
    }
}

#[test]
fn a_result_past_the_largest_float_is_refused() {
    // The eigenvalues are 0 and 1.5 times the largest float.
    let a = DMatrix::from_element(2, 2, 0.75 * f64::MAX);
    for method in METHODS {
        let eigen = Eigen::new_with(&a, &by(method));
        assert_eq!(eigen.unwrap_err().kind(), ErrorKind::Limit, "{method:?}");
        let schur = Schur::new_with(&a, &by(method));
        assert_eq!(schur.unwrap_err().kind(), ErrorKind::Limit, "{method:?}");
    }
    let step = QrIteration::new(&a).unwrap().step(&0.0);
    assert_eq!(step.unwrap_err().kind(), ErrorKind::Limit);
    let start = DVector::from_vec(vec![1.0, 0.0]);
    let step = VectorIteration::power(&a, &start).unwrap().step();
    assert_eq!(step.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn eigenvalues_at_either_end_of_the_floats_are_found() {
    for scale in [0.75 * f64::MAX, 1e-320] {
        let a = DMatrix::from_diagonal(&DVector::from_vec(vec![scale, -scale, scale]));
        let eigen = Eigen::new(&a).unwrap();
        let values = eigen.eigenvalues().iter();
        let found: Vec<_> = values.map(|x| (*x.value(), x.multiplicity())).collect();
        assert_eq!(found, [(-scale, 1), (scale, 2)]);
        assert_eq!(eigen.pairs().len(), 3);
        assert!(eigen.eigenvalues().iter().all(|x| x.error() > Some(0.0)));
        assert_eq!(Schur::new(&a).unwrap().t(), &a);
    }
}
