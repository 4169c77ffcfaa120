//! Any storage, solving by a decomposition, and the Hermitian, generalized and joint eigenproblems.

use std::rc::Rc;

use nalgebra::{DMatrix, DVector, Matrix2, RowDVector};
use num_complex::Complex;
use ostrowski::{
    Complexes, Eigen, ErrorKind, ExactMatrix, Field, FinitePrecisionField, GeneralizedEigen,
    JointEigen, Norm, Options, Padic, Qr, Random, Rank, Reals, Status, Svd, Truth, Valuation,
    VectorIteration, determinant, inverse, parse_element, solve, vector_norm,
};

use crate::cases::{
    Case, Element, Grid, METHODS, Measured, Square, assert_close, assert_congruent, matrix,
    product, qp,
};

fn every_storage_gives_the_same<C: Case>(Square(grid): Square) {
    let a = grid.matrix::<C>();
    let n = a.nrows();
    let larger = a.clone().resize(n + 1, n + 2, C::field().integer(1));
    assert_eq!(determinant(&larger.view((0, 0), (n, n))), determinant(&a));
    let x = solve(&a, &a.column(0)).unwrap().unpack();
    assert_eq!(
        x,
        solve(&a, &a.columns(0, 1).into_owned()).unwrap().unpack()
    );
    let corner = larger.fixed_view::<2, 2>(0, 0).into_owned();
    assert_eq!(inverse(&corner), inverse(&larger.view((0, 0), (2, 2))));
}

#[test]
fn arguments_still_coerce() {
    let a = matrix(&qp(7, 5), "1 2\n3 4");
    let value = determinant::<Padic>(&a);
    assert_eq!(determinant(&Box::new(a.clone())), value);
    let shared = &Rc::new(a.clone());
    assert_eq!(
        [shared].iter().map(|a| determinant(a)).next().unwrap(),
        value
    );
    assert_eq!([a.clone()].iter().map(determinant).next().unwrap(), value);
    let by_name: fn(&DMatrix<Padic>) -> _ = determinant;
    assert_eq!(by_name(&a), value);
    assert_eq!(
        vector_norm(&RowDVector::from_vec(vec![3.0, 4.0])),
        Norm::new(5.0)
    );
    let refusal = VectorIteration::power(&a, &a).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Shape);
}

fn decompositions_solve<C: Case>((grid, seed): (Grid, u64)) {
    let a = grid.matrix::<C>();
    let b = product(&a, &Random::new(seed).matrix(&C::field(), a.ncols(), 2));
    let direct = solve(&a, &b).unwrap();
    let digits = |x: &DMatrix<Element<C>>| x.iter().filter_map(Measured::known_digits).min();
    let mut solutions = vec![Svd::new(&a).unwrap().solve(&b).unwrap()];
    for qr in [Qr::new(&a), Qr::with_pivoting(&a), Qr::hermite(&a)] {
        solutions.push(qr.unwrap().solve(&b).unwrap());
    }
    for solution in solutions {
        assert_eq!(solution.rank(), direct.rank());
        assert_eq!(solution.is_consistent(), direct.is_consistent());
        assert_congruent(
            &product(&a, solution.x()),
            &b,
            i64::MIN,
            10.0 * C::TOLERANCE,
        );
        if direct.rank().count() == a.ncols() {
            assert!(digits(solution.x()) >= digits(direct.x()));
        }
    }
}

#[test]
fn decompositions_fit_and_refute() {
    let a = matrix(&Reals, "1 0\n1 1\n1 2");
    let b = DVector::from_vec(vec![6.0, 0.0, 0.0]);
    let by_qr = Qr::new(&a).unwrap().solve(&b).unwrap();
    for fit in [by_qr, Svd::new(&a).unwrap().solve(&b).unwrap()] {
        assert_eq!(fit.is_consistent(), Truth::No);
        assert!((fit.unpack() - DVector::from_vec(vec![5.0, -3.0])).amax() < 1e-14);
    }

    // Only the exact rank can refute what a singular matrix is asked.
    let q7 = qp(7, 10);
    let exact: ExactMatrix = "1 2\n2 4".parse().unwrap();
    let b = matrix(&q7, "1\n1");
    let sure = exact.svd(&q7, &Options::new()).unwrap().solve(&b).unwrap();
    assert_eq!(
        (sure.rank(), sure.is_consistent()),
        (Rank::Exactly(1), Truth::No)
    );
    let qr = Qr::new(&exact.to_matrix(&q7).unwrap()).unwrap();
    assert_eq!(qr.solve(&b).unwrap().is_consistent(), Truth::Unknown);
    assert_eq!(
        qr.solve(&b.transpose()).unwrap_err().kind(),
        ErrorKind::Shape
    );
    let stranger = matrix(&qp(5, 10), "1\n1");
    assert_eq!(qr.solve(&stranger).unwrap_err().kind(), ErrorKind::Field);
}

/// A full set of orthonormal vectors, each with its eigenvalue.
#[track_caller]
fn assert_orthonormal(a: &DMatrix<Complex<f64>>, eigen: &Eigen<Complex<f64>>) {
    let columns: Vec<_> = eigen.pairs().iter().map(|p| p.vector().clone()).collect();
    let v = DMatrix::from_columns(&columns);
    assert!((v.adjoint() * &v - DMatrix::identity(a.nrows(), a.nrows())).norm() < 1e-13);
    for pair in eigen.pairs() {
        assert!((a * pair.vector() - pair.vector() * *pair.value()).norm() < 1e-13);
        let owner = &eigen.eigenvalues()[pair.eigenvalue_index()];
        assert!((owner.value() - pair.value()).norm() <= owner.error().unwrap() + 1e-13);
    }
}

#[test]
fn wilkinsons_matrix_has_orthonormal_vectors() {
    for (half, above, below) in [(10, "1", "1"), (10, "i", "-i"), (15, "1", "1")] {
        let entry = |i: i32, j: i32| match j - i {
            0 => i.abs().to_string(),
            1 => above.to_owned(),
            -1 => below.to_owned(),
            _ => "0".to_owned(),
        };
        let row = |i| Vec::from_iter((-half..=half).map(|j| entry(i, j))).join(", ");
        let text = Vec::from_iter((-half..=half).map(row)).join("\n");
        let exact: ExactMatrix = text.parse().unwrap();
        let a = exact.to_matrix(&Complexes).unwrap();
        let options = Options::new();
        assert_orthonormal(&a, &exact.eigen(&Complexes, &options).unwrap());
        assert_orthonormal(&a, &exact.inexact().eigen(&Complexes, &options).unwrap());
        for method in METHODS {
            let eigen = Eigen::new_with(&a, &Options::new().method(method));
            assert_orthonormal(&a, &eigen.unwrap());
        }
    }
}

fn symmetric_matrices_have_orthonormal_vectors<C: Case>(Square(grid): Square) {
    let field = C::field();
    let n = grid.0.len();
    // Zeros and repeated rows give multiple eigenvalues.
    let a = DMatrix::from_fn(n, n, |i, j| {
        field.integer(grid.0[i.min(j)][i.max(j)].0.into())
    });
    let eigen = Eigen::new(&a).unwrap();
    let columns: Vec<_> = eigen.pairs().iter().map(|p| p.vector().clone()).collect();
    let v = DMatrix::from_columns(&columns);
    assert_close::<C>(&product(&v.transpose(), &v), &DMatrix::identity(n, n));
    let values = DVector::from_iterator(n, eigen.pairs().iter().map(|p| p.value().clone()));
    assert_close::<C>(
        &product(&a, &v),
        &product(&v, &DMatrix::from_diagonal(&values)),
    );
}

/// A random matrix of determinant 1 that is well conditioned in every field, and its inverse.
fn unimodular<C: Case>(n: usize, rng: &mut fastrand::Rng) -> [DMatrix<Element<C>>; 2] {
    let mut p = DMatrix::<i64>::identity(n, n);
    let mut inverse = p.clone();
    for _ in 0..n + 1 {
        let [i, j] = [(); 2].map(|()| rng.usize(..n));
        let mut step = DMatrix::<i64>::zeros(n, n);
        step[(i, j)] = i64::from(i != j) * [-1, 1][rng.usize(..2)];
        p = &p + &p * &step;
        inverse = &inverse - &step * &inverse;
    }
    [p, inverse].map(|a| a.map(|x| C::field().integer(x)))
}

/// 0, 1, s and 1 + s for the small number s, which differ in every field.
fn distinct<C: Case>() -> [Element<C>; 4] {
    let texts = ["0", "1", C::SMALL, &format!("1 + {}", C::SMALL)].map(str::to_owned);
    texts.map(|text| parse_element(&C::field(), &text).unwrap())
}

/// Whether `found` holds `truth`: as a ball with half the field's digits, or within its `error`.
fn holds<C: Case>(found: &Element<C>, truth: &Element<C>, error: Option<Norm>) -> bool {
    let error = error.unwrap_or(Norm::ZERO);
    let is_sharp = found
        .known_digits()
        .is_none_or(|known| 2 * known >= C::digits());
    is_sharp && error < Norm::new(0.2) && (found.clone() - truth.clone()).norm() <= error
}

/// Weierstrass's form, with a Jordan block at infinity, in random bases.
fn a_pencil_has_its_eigenvalues<C: Case>(seed: u64) {
    let field = C::field();
    let mut rng = fastrand::Rng::with_seed(seed);
    let finite = &distinct::<C>()[rng.usize(..4)..];
    let infinite = rng.usize(..3);
    let n = finite.len() + infinite;
    let a = DMatrix::from_fn(n, n, |i, j| match finite.get(i) {
        Some(value) if i == j => value.clone(),
        _ => field.integer((i == j).into()),
    });
    let b = DMatrix::from_fn(n, n, |i, j| {
        field.integer((j == i + usize::from(i >= finite.len())).into())
    });
    let [[p, _], [q, _]] = [(); 2].map(|()| unimodular::<C>(n, &mut rng));
    let [a, b] = [a, b].map(|m| product(&product(&p, &m), &q));

    let eigen = GeneralizedEigen::new_with(&a, &b, &Options::new().seed(seed)).unwrap();
    assert_eq!((eigen.infinite(), eigen.outside_field()), (infinite, 0));
    assert_eq!(eigen.pairs().len(), finite.len());
    for truth in finite {
        let mut values = eigen.eigenvalues().iter();
        let is_found = values.any(|x| holds::<C>(x.value(), truth, x.error_norm()));
        assert!(is_found, "{truth} is not in {eigen}");
    }
    for pair in eigen.pairs() {
        let v = DMatrix::from_column_slice(n, 1, pair.vector().as_slice());
        let radius = v[0].clone() - v[0].clone();
        let right = product(&b, &v).map(|x| x * pair.value().clone() + radius.clone());
        assert_congruent(&product(&a, &v), &right, C::digits() / 2, C::TOLERANCE);
        assert!(vector_norm(&v) > Norm::new(0.99));
    }
}

#[test]
fn jordan_blocks_at_infinity_hide_no_finite_eigenvalue() {
    // The eigenvalues 1, …, 14, and two blocks of size 3.
    let a = DMatrix::from_diagonal(&DVector::from_fn(20, |i, _| match i {
        ..14 => (i + 1) as f64,
        _ => 1.0,
    }));
    let b = DMatrix::from_fn(20, 20, |i, j| match i {
        ..14 => f64::from(j == i),
        16 | 19 => 0.0,
        _ => f64::from(j == i + 1),
    });
    for seed in 0..10 {
        let mut random = Random::new(seed);
        let [p, q] = [(); 2].map(|()| random.matrix(&Reals, 20, 20));
        let [a, b] = [&a, &b].map(|m| &p * m * &q);
        let eigen = GeneralizedEigen::new(&a, &b).unwrap();
        assert_eq!((eigen.infinite(), eigen.pairs().len()), (6, 14));
        for (pair, truth) in eigen.pairs().iter().zip(1..) {
            assert!((pair.value() - f64::from(truth)).abs() < 1e-4, "{eigen}");
            let residual = &a * pair.vector() - &b * pair.vector() * *pair.value();
            assert!(residual.amax() < 1e-7);
        }
    }
}

#[test]
fn a_pencil_counts_what_it_cannot_list() {
    let q7 = qp(7, 10);
    let pencil = |a, b| GeneralizedEigen::new(&matrix(&q7, a), &matrix(&q7, b));
    let outside = pencil("0 3 0\n1 0 0\n0 0 1", "1 0 0\n0 1 0\n0 0 0").unwrap();
    assert_eq!((outside.outside_field(), outside.infinite()), (2, 1));
    let cluster = pencil("2 1\n0 2", "7 0\n0 7").unwrap();
    assert_eq!(cluster.eigenvalues()[0].status(), Status::Cluster);
    assert!(
        cluster.eigenvalues()[0]
            .value()
            .agrees_with(&(q7.integer(2) / 7))
    );
    assert_eq!(pencil("1 2\n3 4", "0 0\n0 0").unwrap().infinite(), 2);
    let singular = pencil("1 0\n0 0", "2 0\n0 0").unwrap_err();
    assert_eq!(singular.kind(), ErrorKind::Precision);
    assert_eq!(
        pencil("1 0\n0 1", "[1]").unwrap_err().kind(),
        ErrorKind::Shape
    );

    let rotation = Matrix2::new(0.0, -1e100, 1e100, 0.0);
    let eigen = GeneralizedEigen::new(&rotation, &(Matrix2::identity() * 1e-100)).unwrap();
    assert_eq!(eigen.outside_field(), 2);
}

/// Diagonal matrices in one random basis, none of which need have simple eigenvalues.
fn commuting_matrices_share_their_vectors<C: Case>(seed: u64) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let values = distinct::<C>();
    let n = rng.usize(1..6);
    let count = rng.usize(1..4);
    let points: Vec<Vec<_>> = (0..n)
        .map(|_| (0..count).map(|_| rng.usize(..3)).collect())
        .collect();
    let [p, inverse] = unimodular::<C>(n, &mut rng);
    let mut matrices = Vec::new();
    for k in 0..count {
        let diagonal = DVector::from_fn(n, |i, _| values[points[i][k]].clone());
        matrices.push(product(
            &product(&p, &DMatrix::from_diagonal(&diagonal)),
            &inverse,
        ));
    }

    let joint = JointEigen::new_with(&matrices, &Options::new().seed(seed)).unwrap();
    assert_eq!(joint.outside_field(), 0);
    for point in &points {
        let found = joint.eigenvalues().iter().find(|found| {
            let error = |k: usize| found.error_norms().map(|errors| errors[k]);
            (0..count).all(|k| holds::<C>(&found.values()[k], &values[point[k]], error(k)))
        });
        let found = found.unwrap_or_else(|| panic!("{point:?} is not in {joint:?}"));
        let multiplicity = points.iter().filter(|other| *other == point).count();
        let v = found.vectors();
        assert_eq!(
            (found.multiplicity(), v.ncols()),
            (multiplicity, multiplicity)
        );
        for (a, &index) in matrices.iter().zip(point) {
            let right = v.map(|x| x * values[index].clone());
            assert_congruent(&product(a, v), &right, C::digits() / 2, C::TOLERANCE);
        }
    }
}

#[test]
fn joint_eigenvalues_count_what_they_cannot_list() {
    fn check<K: Field>(field: &K) {
        let joint = |a, b| JointEigen::new([&matrix(field, a), &matrix(field, b)]);
        let outside = joint("1 0 0\n0 1 0\n0 0 2", "0 -1 0\n1 0 0\n0 0 5").unwrap();
        assert_eq!(
            (outside.eigenvalues().len(), outside.outside_field()),
            (1, 2)
        );
        let defective = joint("2 1\n0 2", "3 5\n0 3").unwrap();
        let cluster = &defective.eigenvalues()[0];
        assert_eq!(
            (cluster.status(), cluster.vectors().ncols()),
            (Status::Cluster, 1)
        );
        assert!((cluster.values()[1].clone() - field.integer(3)).norm() < Norm::new(1e-7));
        let refusal = joint("1 1\n0 1", "1 0\n1 1").unwrap_err();
        assert_eq!(refusal.message(), "matrices 1 and 2 do not commute");
        assert_eq!(
            joint("1 1\n0 1", "[1]").unwrap_err().kind(),
            ErrorKind::Shape
        );
    }
    check(&qp(7, 10));
    check(&Reals);
}

properties!(
    every field: every_storage_gives_the_same, decompositions_solve, a_pencil_has_its_eigenvalues,
    commuting_matrices_share_their_vectors
);

mod floats {
    use super::*;

    properties!(
        [R r, R32 r32, C c, R70 r70, C64 c64]
        [symmetric_matrices_have_orthonormal_vectors]
    );
}
