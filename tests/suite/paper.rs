//! Where the text of Kulkarni's paper is wrong or incomplete, and what holds in its place.

use nalgebra::DMatrix;
use ostrowski::*;

use crate::cases::*;

fn with_method(method: Method) -> Options {
    Options::new().method(method).shift(Shift::Constant)
}

#[test]
fn the_eigenvectors_of_the_example() {
    let field = qp(7, 20);
    let b = "[7^3, 1; 7^6, -7^3]".parse::<ExactMatrix>().unwrap();
    let eigen = b.eigen(&field, &Options::new()).unwrap();
    assert_eq!(eigen.pairs().len(), 2);
    for pair in eigen.pairs() {
        let root = pair.value().shifted(&field, -3);
        assert!((&root * &root - field.integer(2)).valuation_bound() >= Some(17));
        let slope = &pair.vector()[1] / &pair.vector()[0];
        let expected = (root - field.integer(1)).shifted(&field, 3);
        assert!((slope - expected).valuation_bound() >= Some(20));
    }
}

#[test]
fn repeated_residues_are_everyday_input() {
    let field = qp(2, 30);
    let mut rng = fastrand::Rng::with_seed(0);
    let mut repeated = 0;
    let mut found = 0;
    for _ in 0..40 {
        let a = DMatrix::from_fn(12, 12, |_, _| field.integer(rng.i64(0..1 << 30)));
        repeated += usize::from(
            power_iteration_decomposition(&a)
                .unwrap()
                .iter()
                .any(|block| block.x().nrows() > 1),
        );
        for value in Eigen::new(&a).unwrap().eigenvalues() {
            assert_eq!(value.status(), Status::Simple);
            found += 1;
        }
    }
    assert!(repeated > 15);
    // A random matrix has one eigenvalue in Z_p on average.
    assert!(found > 25, "{found}");
}

#[test]
fn rescaling_gives_digits_back_to_the_residual_alone() {
    let field = qp(7, 10);
    let a = matrix(&field, "[49*2, 49; 49*7, 49*5]");
    for method in METHODS {
        let eigen = Eigen::new_with(&a, &with_method(method)).unwrap();
        assert_eq!((eigen.eigenvalues().len(), eigen.pairs().len()), (2, 2));
        for (value, pair) in eigen.eigenvalues().iter().zip(eigen.pairs()) {
            assert_eq!(
                (value.value().valuation(), value.value().precision()),
                (Some(2), Some(10))
            );
            assert_eq!(value.proven_vector().unwrap()[0].precision(), Some(8));
            assert!(
                (&a * pair.vector() - pair.vector() * pair.value().clone())
                    .iter()
                    .all(|x| x.valuation_bound() >= Some(10))
            );
        }
    }
}

#[test]
fn the_vectors_of_a_block_are_mapped_back() {
    let a = matrix(&qp(7, 15), "[1, 7, 2; 0, 8, 3; 49, 0, 4]");
    let eigen = Eigen::new_with(&a, &with_method(Method::Power)).unwrap();
    assert_eq!((eigen.pairs().len(), eigen.outside_field()), (3, 0));
    for pair in eigen.pairs() {
        assert_eq!(vector_norm(pair.vector()), Norm::ONE);
        let residual = &a * pair.vector() - pair.vector() * pair.value().clone();
        assert!(residual.iter().all(|x| x.valuation_bound() >= Some(15)));
    }
}

#[test]
fn eigenvalues_may_first_change_places() {
    let field = qp(7, 20);
    let a = matrix(&field, "[7, 1; 7^15, 1]");
    let mut iteration = QrIteration::new(&a).unwrap();
    let mut steps = 0;
    while iteration.subdiagonal() != [Norm::ZERO] {
        iteration.step(&field.integer(0)).unwrap();
        assert_congruent(
            &(&a * iteration.v()),
            &(iteration.v() * iteration.h()),
            20,
            0.0,
        );
        steps += 1;
    }
    assert_eq!(steps, 35);
    let steps = |shift| {
        Schur::new_with(&a, &with_method(Method::Qr).shift(shift))
            .unwrap()
            .convergence()
            .len()
    };
    assert!(steps(Shift::Constant) == 35 && steps(Shift::Rayleigh) < 35);
}

#[test]
fn the_schur_form_splits_repeated_residues() {
    let a = matrix(&qp(7, 30), "[1, 1, 0; 49, 1, 1; 0, 7^4, 3]");
    assert!(METHODS.iter().all(|&method| {
        Schur::new_with(&a, &with_method(method)).unwrap().blocks() == [1, 1, 1]
    }));
}

#[test]
fn one_round_does_not_show_the_valuations() {
    let field = qp(7, 20);
    let a = matrix(&field, "[0, 7^3; 1, 7]");
    let mut iteration = QrIteration::new(&a).unwrap();
    iteration.step(&field.integer(0)).unwrap();
    assert_ne!(iteration.subdiagonal(), [Norm::ZERO]);
    assert_eq!(
        valuations_by_iteration(&a).unwrap(),
        [1, 2].map(|v| (RootValuation::Exactly(v.into()), 1))
    );
}

#[test]
fn a_topologically_nilpotent_block_is_split_by_its_slopes() {
    // The companion matrix of (x − 3)·(x − 18)·(x − 45)·(x² − 3).
    let a = matrix(
        &qp(3, 40),
        "[0 0 0 0 -7290; 1 0 0 0 2997; 0 1 0 0 2232; 0 0 1 0 -996; 0 0 0 1 66]",
    );
    for method in METHODS {
        let eigen = Eigen::new_with(&a, &with_method(method)).unwrap();
        let values: Vec<_> = eigen
            .eigenvalues()
            .iter()
            .map(|value| value.value().to_rational().unwrap().to_string())
            .collect();
        assert_eq!(
            (values, eigen.outside_field()),
            (vec!["3".into(), "45".into(), "18".to_string()], 2)
        );
    }
}

#[test]
fn macaulays_bound_fails_at_infinity() {
    let system = "x*y - 4, x^2*y - x*y^2 + x - 3".parse::<System>().unwrap();
    let field = qp(2, 20);
    assert_eq!(system.solve(&field).unwrap().degree(), 2);
    assert_eq!(
        system
            .solve_with(&field, &Options::new().construction(Construction::Macaulay))
            .unwrap_err()
            .kind(),
        ErrorKind::Shape
    );
}

#[test]
fn no_combination_separates_modulo_a_small_prime() {
    let solutions = "x^2 - x, y^2 - y, (z^2 - z)^2"
        .parse::<System>()
        .unwrap()
        .solve(&qp(2, 20))
        .unwrap();
    assert_eq!(solutions.len(), 8);
    assert!(solutions.iter().all(|solution| solution.multiplicity() == 2
        && solution.point().iter().all(|x| x.precision() == Some(20))));
}
