//! Every eigen method, over every field.

use nalgebra::{DMatrix, DVector};
use ostrowski::*;

use crate::cases::*;

properties!(every field: a_v_equals_v_t, methods_agree, planted_multiplicities_are_found);

/// Over R and C only QR iteration is bound to succeed; the others may refuse.
fn unless_refused<C: Case, T>(method: Method, result: Result<T>) -> Option<T> {
    let may_refuse = C::TOLERANCE > 0.0 && !matches!(method, Method::Auto | Method::Qr);
    if may_refuse
        && result
            .as_ref()
            .is_err_and(|error| error.kind() == ErrorKind::NoConvergence)
    {
        None
    } else {
        Some(result.unwrap())
    }
}

fn a_v_equals_v_t<C: Case>(Square(grid): Square) {
    let a = grid.matrix::<C>();
    let simple = Eigen::new(&a)
        .unwrap()
        .eigenvalues()
        .iter()
        .filter(|value| value.status() == Status::Simple)
        .count();
    for (method, shift) in METHODS
        .map(|method| (method, Shift::Rayleigh))
        .into_iter()
        .chain([(Method::Qr, Shift::Constant)])
    {
        let Some(schur) = unless_refused::<C, _>(
            method,
            Schur::with_options(&a, &Options::new().method(method).shift(shift)),
        ) else {
            continue;
        };
        assert_close::<C>(&product(&a, schur.v()), &product(schur.v(), schur.t()));
        assert_isometry::<C>(schur.v());
        let block: Vec<_> = schur
            .blocks()
            .iter()
            .enumerate()
            .flat_map(|(index, &size)| vec![index; size])
            .collect();
        assert!((0..a.ncols()).all(|j| {
            (0..a.nrows()).all(|i| block[i] <= block[j] || is_small::<C>(&schur.t()[(i, j)]))
        }));
        assert!(
            schur.blocks().iter().filter(|&&size| size == 1).count() >= simple,
            "{method:?}"
        );
    }
}

fn methods_agree<C: Case>(Square(grid): Square) {
    let a = grid.matrix::<C>();
    let default = Eigen::new(&a).unwrap();
    for method in METHODS {
        let Some(eigen) = unless_refused::<C, _>(
            method,
            Eigen::with_options(&a, &Options::new().method(method)),
        ) else {
            continue;
        };
        for pair in eigen.pairs() {
            let vector = DMatrix::from_column_slice(a.nrows(), 1, pair.vector().as_slice());
            assert_close::<C>(
                &product(&a, &vector),
                &vector.map(|x| x * pair.value().clone()),
            );
            assert!((vector_norm(pair.vector()).to_f64() - 1.0).abs() <= C::TOLERANCE);
        }
        for value in default
            .eigenvalues()
            .iter()
            .filter(|value| value.status() == Status::Simple)
        {
            let allowed = |other: &Eigenvalue<_>| {
                Norm::new(4.0 * (value.error().unwrap_or(0.0) + other.error().unwrap_or(0.0)))
            };
            assert!(
                eigen
                    .eigenvalues()
                    .iter()
                    .any(
                        |other| (other.value().clone() - value.value().clone()).norm()
                            <= allowed(other)
                    ),
                "{method:?}"
            );
        }
    }
}

/// A triangular matrix with the diagonal 1, 1, 0 + small, behind a change of basis.
fn planted_multiplicities_are_found<C: Case>((link, x, y): (bool, i8, i8)) {
    let (link, small) = (u8::from(link), C::SMALL);
    let text = format!(
        "[1, {link}, 0; 0, 1, 0; {x}*(1 - {small}), {x}*{link} + {y}*(1 - {small}), {small}]"
    );
    let eigen = text
        .parse::<ExactMatrix>()
        .unwrap()
        .eigen(&C::field(), &Options::new())
        .unwrap();
    let double = eigen
        .eigenvalues()
        .iter()
        .find(|value| value.status() == Status::Multiple)
        .unwrap();
    assert!(
        double.multiplicity() == 2
            && is_small::<C>(&(double.value().clone() - C::field().integer(1)))
    );
    assert_eq!(
        (eigen.eigenvalues().len(), eigen.pairs().len()),
        (2, 3 - usize::from(link))
    );
}

#[test]
fn a_defective_eigenvalue_keeps_its_whole_eigenspace() {
    // Jordan blocks of sizes 2 and 1 for the eigenvalue 4, which agrees with 1 modulo 3.
    let (s, j) = (
        matrix(&Reals, "[1 2 0 1; 1 3 1 1; 2 5 2 4; 0 1 2 3]"),
        matrix(&Reals, "[4 1 0 0; 0 4 0 0; 0 0 4 0; 0 0 0 1]"),
    );
    let a = (&s * j * inverse(&s).unwrap())
        .map(f64::round)
        .to_string()
        .parse::<ExactMatrix>()
        .unwrap();
    let eigen = a.eigen(&qp(3, 20), &Options::new()).unwrap();
    let mut found: Vec<_> = eigen
        .eigenvalues()
        .iter()
        .map(|value| (format!("{:#}", value.value()), value.multiplicity()))
        .collect();
    found.sort();
    assert_eq!(
        (found, eigen.pairs().len()),
        (
            vec![("1 + O(3^20)".into(), 1), ("4 + O(3^20)".into(), 3)],
            3
        )
    );
}

#[test]
fn exact_input_tells_close_from_equal() {
    let eigen = |text: &str| {
        text.parse::<ExactMatrix>()
            .unwrap()
            .eigen(&qp(7, 5), &Options::new())
            .unwrap()
    };
    assert_eq!(
        eigen("[1 0; 0 1 + 7^30]")
            .eigenvalues()
            .iter()
            .map(|value| value.value().precision())
            .collect::<Vec<_>>(),
        [Some(31); 2]
    );
    assert_eq!(eigen("[1 7^90; 0 1]").pairs().len(), 1);
    assert_eq!(
        eigen("[0 0; 0 7^40]").valuations(),
        [
            (RootValuation::Exactly(40.into()), 1),
            (RootValuation::Infinite, 1)
        ]
    );
    // The square of x² − 3 is outside the field, and must not pass for the pair that is merely close.
    let mixed = eigen(
        "[0 3 0 0 0 0; 1 0 0 0 0 0; 0 0 0 3 0 0; 0 0 1 0 0 0; 0 0 0 0 2 0; 0 0 0 0 0 2 + 7^25]",
    );
    assert_eq!((mixed.eigenvalues().len(), mixed.outside_field()), (2, 4));
}

#[test]
fn blocks_of_power_iteration_are_invariant() {
    let a = matrix(&qp(5, 12), "[1 5 2 0; 5 6 3 1; 0 5 4 2; 25 0 0 0]");
    let blocks = power_iteration_decomposition(&a).unwrap();
    assert_eq!(
        blocks
            .iter()
            .map(|block| block.x().nrows())
            .collect::<Vec<_>>(),
        [1, 2, 1]
    );
    blocks
        .iter()
        .for_each(|block| assert_close::<Q7>(&(&a * block.v()), &(block.v() * block.x())));
}

#[test]
fn vector_iterations_converge_or_fail_loudly() {
    let field = qp(7, 12);
    let (a, start) = (
        matrix(&field, "[1 1; 7 14]"),
        DVector::from_vec(vec![field.integer(2), field.integer(1)]),
    );
    let (mut power, mut nearest) = (
        VectorIteration::power(&a, &start).unwrap(),
        VectorIteration::inverse(&a, &field.integer(0), &start).unwrap(),
    );
    assert!(power.converge(20).unwrap() >= 10 && nearest.converge(20).unwrap() >= 10);
    assert_eq!(
        (
            power.value().valuation(),
            nearest.value().valuation(),
            power.residual()
        ),
        (Some(0), Some(1), Norm::ZERO)
    );
    assert!(
        (&a * nearest.vector() - nearest.vector() * nearest.value().clone())
            .iter()
            .all(|x| x.valuation().is_none())
    );
    let mut tied = VectorIteration::power(
        &matrix(&Reals, "[0 1; 1 0]"),
        &DVector::from_vec(vec![1.0, 0.0]),
    )
    .unwrap();
    assert_eq!(
        tied.converge(50).unwrap_err().kind(),
        ErrorKind::NoConvergence
    );
}

/// Four blocks for x³ − 7. Two digits leave the Newton polygon undecided, but with no side of integer slope.
#[test]
fn eigenvalues_between_two_valuations_lie_outside() {
    let entry = |i: usize, j: usize| {
        i64::from(i / 3 == j / 3) * [[0, 0, 7], [1, 0, 0], [0, 1, 0]][i % 3][j % 3]
    };
    let eigen = Eigen::new(&DMatrix::from_fn(12, 12, |i, j| {
        qp(7, 2).integer(entry(i, j))
    }))
    .unwrap();
    assert_eq!((eigen.eigenvalues().len(), eigen.outside_field()), (0, 12));
    assert!(matches!(
        eigen.valuations(),
        [(RootValuation::AtLeast(_), 12)]
    ));
}
