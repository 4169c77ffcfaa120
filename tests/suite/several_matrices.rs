//! Linear systems, pencils and families of exact matrices. The answers are planted.

use nalgebra::DMatrix;
use ostrowski::*;

use crate::cases::*;

properties!(
    [
        Q2 q2, Q7 q7, Q9 q9, F5t f5t, F4t f4t, RationalSeries qt, Q2Wild q2_wild,
        R r, C c, R70 r70
    ]
    [exact_systems_are_solved, exact_pencils_have_the_planted_values, exact_families_have_the_planted_points]
);

type Texts = DMatrix<String>;

fn exact(texts: &Texts) -> ExactMatrix {
    let rows = texts
        .row_iter()
        .map(|row| row.iter().cloned().collect::<Vec<_>>().join(", "));
    format!("[{},]", rows.collect::<Vec<_>>().join(",; "))
        .parse()
        .unwrap()
}

fn times(a: &Texts, b: &Texts) -> Texts {
    Texts::from_fn(a.nrows(), b.ncols(), |i, j| {
        let terms = (0..a.ncols()).map(|k| format!("({})*({})", a[(i, k)], b[(k, j)]));
        terms.collect::<Vec<_>>().join(" + ")
    })
}

fn texts<C: Case>(grid: &Grid) -> Texts {
    Texts::from_fn(grid.0.len(), grid.0[0].len(), |i, j| {
        text::<C>(grid.0[i][j])
    })
}

fn diagonal(entries: &[&str]) -> Texts {
    let entry = |i: usize, j| if i == j { entries[i] } else { "0" }.to_owned();
    Texts::from_fn(entries.len(), entries.len(), entry)
}

/// A matrix that is similar to D, by two shears. One has entries of the grid.
fn disguised<C: Case>(d: &Texts, grid: &Grid) -> Texts {
    let numbers = texts::<C>(grid);
    let shear = |sign: &str, is_lower: bool| {
        Texts::from_fn(d.nrows(), d.nrows(), |i, j| match (i, j) {
            _ if i == j => "1".to_owned(),
            (k, 0) if is_lower => format!("{sign}{}", numbers[k % numbers.len()]),
            (0, _) if !is_lower => format!("{sign}1"),
            _ => "0".to_owned(),
        })
    };
    let inner = times(&times(&shear("", true), d), &shear("-", true));
    times(&times(&shear("", false), &inner), &shear("-", false))
}

/// Zero to the digits of the field, or within the tolerance of entries up to some thousands.
fn vanishes<C: Case>(x: &Element<C>) -> bool {
    let has_digits = x.known_digits().is_none_or(|known| known >= C::digits());
    match (x.order(), C::digits()) {
        (_, 0) => x.norm() <= Norm::new(1e3 * C::TOLERANCE),
        (order, digits) => has_digits && order.is_none_or(|order| order >= digits),
    }
}

#[track_caller]
fn assert_equal<C: Case>(a: &DMatrix<Element<C>>, b: &DMatrix<Element<C>>) {
    assert!(
        a.zip_map(b, |x, y| x - y).iter().all(vanishes::<C>),
        "{a:?} differs from {b:?}"
    );
}

fn exact_systems_are_solved<C: Case>(grid: Grid) {
    let (field, options) = (&C::field(), &Options::new());
    let a = texts::<C>(&grid);
    let b = times(
        &a,
        &Texts::from_fn(a.ncols(), 2, |i, j| (i + 3 * j).to_string()),
    );
    let solution = exact(&a)
        .solve(&exact(&b), field, options)
        .unwrap()
        .unpack();
    let rank = exact(&a).svd(field, options).unwrap().rank();
    assert_eq!(
        (solution.rank(), solution.is_consistent()),
        (rank, Truth::Yes)
    );
    let [left, right] = [&a, &b].map(|x| exact(x).to_matrix(field).unwrap());
    if solution
        .x()
        .iter()
        .all(|x| x.order().is_none_or(|order| order >= 0))
    {
        assert_equal::<C>(&product(&left, solution.x()), &right);
    }

    // One more equation contradicts the first.
    let a = a.select_rows(&[0, 0]);
    let b = Texts::from_fn(2, 1, |i, _| i.to_string());
    match exact(&a).solve(&exact(&b), field, options) {
        Ok(fit) => {
            assert!(C::digits() == 0 && a.ncols() == 1 && fit.value().is_consistent() == Truth::No)
        }
        Err(error) => assert_eq!(error.kind(), ErrorKind::Singular),
    }
}

fn exact_pencils_have_the_planted_values<C: Case>(grid: Grid) {
    let (field, small) = (&C::field(), C::SMALL);
    // The eigenvalues are 0, twice the small number, 1, and a Jordan block at infinity.
    let a = diagonal(&["0", small, small, "1", "1", "1"]);
    let mut b = diagonal(&["1", "1", "1", "1", "0", "0"]);
    b[(4, 5)] = "1".to_owned();
    let [a, b] = [a, b].map(|x| exact(&disguised::<C>(&x, &grid)));
    let eigen = a.generalized_eigen(&b, field, &Options::new()).unwrap();
    assert_eq!(
        (eigen.infinite(), eigen.outside_field(), eigen.pairs().len()),
        (2, 0, 4)
    );
    for (value, multiplicity) in [("0", 1), (small, 2), ("1", 1)] {
        let value = parse_element(field, value).unwrap();
        let is_it =
            |x: &&Eigenvalue<Element<C>>| vanishes::<C>(&(x.value().clone() - value.clone()));
        let found = eigen.eigenvalues().iter().find(is_it).unwrap();
        assert_eq!(found.multiplicity(), multiplicity);
        assert_ne!(found.status(), Status::Cluster);
    }
    let valuations: Vec<_> = eigen
        .valuations()
        .iter()
        .map(|(x, count)| format!("{x}×{count}"))
        .collect();
    assert!(
        C::digits() == 0 || valuations == ["0×1", "1×2", "inf×1"],
        "{valuations:?}"
    );
    let [a, b] = [a, b].map(|x| x.to_matrix(field).unwrap());
    for pair in eigen.pairs() {
        let v = DMatrix::from_columns(std::slice::from_ref(pair.vector()));
        assert_equal::<C>(
            &product(&a, &v),
            &product(&b, &v).map(|x| x * pair.value().clone()),
        );
    }
}

fn exact_families_have_the_planted_points<C: Case>(grid: Grid) {
    let (field, small) = (&C::field(), C::SMALL);
    let planted = [(["0", "1"], 2), (["0", small], 1), (["1", "1"], 2)];
    let first = diagonal(&["0", "0", "0", "1", "1"]);
    let mut second = diagonal(&["1", "1", small, "1", "1"]);
    second[(3, 4)] = "1".to_owned();
    let family = [first, second].map(|x| exact(&disguised::<C>(&x, &grid)));
    let joint = ExactMatrix::joint_eigen(&family, field, &Options::new()).unwrap();
    assert_eq!((joint.eigenvalues().len(), joint.outside_field()), (3, 0));
    for ((values, multiplicity), dimension) in planted.into_iter().zip([2, 1, 1]) {
        let values = values.map(|x| parse_element(field, x).unwrap());
        let is_it = |point: &&JointEigenvalue<Element<C>>| {
            let mut pairs = point.values().iter().zip(&values);
            pairs.all(|(x, y)| vanishes::<C>(&(x.clone() - y.clone())))
        };
        let found = joint.eigenvalues().iter().find(is_it).unwrap();
        assert_eq!(
            (found.multiplicity(), found.vectors().ncols()),
            (multiplicity, dimension)
        );
        assert_ne!(found.status(), Status::Cluster);
        for (a, value) in family.iter().zip(values) {
            let image = product(&a.to_matrix(field).unwrap(), found.vectors());
            assert_equal::<C>(&image, &found.vectors().map(|x| x * value.clone()));
        }
    }
}

fn written(text: &str) -> ExactMatrix {
    text.parse().unwrap()
}

#[test]
fn least_squares_conjugate_and_take_square_roots() {
    // The mean of 1 and 3, with the weights 1 and 2.
    let (a, b) = (written("[i; sqrt(-2)]"), written("[i; 3*sqrt(-2)]"));
    let fit = a.solve(&b, &Complexes, &Options::new()).unwrap();
    assert!(
        fit.balls().unwrap()[0]
            .re()
            .contains(&"7/3".parse().unwrap())
    );
    assert_eq!(fit.value().x()[0].im, 0.0);
}

#[test]
fn large_exact_problems_are_proven_in_floats() {
    // The second difference, whose eigenvalues are 2 − 2·cos(kπ/25).
    let n = 24;
    let entry = |i: usize, j: usize| [2, -1, 0][i.abs_diff(j).min(2)].to_string();
    let (a, twice) = (
        exact(&Texts::from_fn(n, n, entry)),
        exact(&diagonal(&["2"; 24])),
    );
    let eigen = a
        .generalized_eigen(&twice, &Reals, &Options::new())
        .unwrap();
    assert_eq!(eigen.pairs().len(), n);
    for (k, root) in (1..).zip(eigen.eigenvalues()) {
        let truth = 1.0 - (f64::from(k) * std::f64::consts::PI / 25.0).cos();
        assert!((root.value() - truth).abs() < 1e-14 && root.ball().is_some());
    }
    let ones = exact(&Texts::from_element(n, 1, "1".to_owned()));
    let solution = a.solve(&ones, &Reals, &Options::new()).unwrap();
    for (k, ball) in (1..).zip(solution.balls().unwrap()) {
        assert!(ball.re().contains(&(k * (25 - k) / 2).into()));
    }
}

#[test]
fn joint_orbits_lie_in_their_own_fields() {
    // The second is the square of the first, whose χ is (x − 1)·(x² + 7)².
    let a = "[1, 0, 0, 0, 0; 0, 0, -7, 0, 0; 0, 1, 0, 0, 0; 0, 0, 0, 0, -7; 0, 0, 0, 1, 0]";
    let family = [written(a), exact(&diagonal(&["1", "-7", "-7", "-7", "-7"]))];
    let options = &Options::new();
    let all = ExactMatrix::joint_eigen_in_closure(&family, &qp(7, 6), options).unwrap();
    assert_eq!(all.splitting(), "1 + 2 (ramified, ×2)");
    let (point, field) = (
        all.orbits()[0].eigenvalue(),
        all.orbits()[0].extension().field(),
    );
    let [x, y] = point.values() else {
        unreachable!()
    };
    assert!((x * x).agrees_with(y) && y.agrees_with(&field.integer(-7)));
    assert_eq!((x.precision(), point.vectors().ncols()), (Some(12), 2));

    let all = ExactMatrix::joint_eigen_in_closure(&family, &Reals, options).unwrap();
    let values = all.orbits()[0].eigenvalue().values();
    assert_eq!((values[0].im, values[1].re), (7f64.sqrt(), -7.0));
}

#[test]
fn matrices_of_zeros_are_answered() {
    fn check<K: Field>(field: &K) {
        let options = &Options::new();
        let [zero, one] = &["[0, 0; 0, 0]", "[1, 0; 0, 1]"].map(written);
        let solution = zero.solve(zero, field, options).unwrap().unpack();
        assert_eq!(solution.rank(), Rank::Exactly(0));
        let pencils = [(zero, one), (one, zero)]
            .map(|(a, b)| a.generalized_eigen(b, field, options).unwrap());
        assert_eq!(
            pencils.map(|x| (x.pairs().len(), x.infinite())),
            [(2, 0), (0, 2)]
        );
        let joint = ExactMatrix::joint_eigen([zero, zero], field, options).unwrap();
        assert_eq!(joint.eigenvalues()[0].vectors().shape(), (2, 2));
    }
    check(&qp(7, 5));
    check(&Reals);
}

#[test]
fn several_matrices_are_refused_for_their_own_faults() {
    fn kinds<K: Field>(field: &K) -> [ErrorKind; 5] {
        let options = &Options::new();
        let [a, b] = ["[1, 2; 2, 4]", "[1, 0; 2, 0]"].map(written);
        // They commute to 40 digits.
        let nearly = [written("[1, 0; 0, 2]"), written("[1, 7^40; 0, 1]")];
        [
            a.generalized_eigen(&b, field, options).unwrap_err().kind(),
            a.generalized_eigen(&written("[1]"), field, options)
                .unwrap_err()
                .kind(),
            a.solve(&written("[1; 2; 3]"), field, options)
                .unwrap_err()
                .kind(),
            a.solve(&written("[1; q]"), field, options)
                .unwrap_err()
                .kind(),
            ExactMatrix::joint_eigen(&nearly, field, options)
                .unwrap_err()
                .kind(),
        ]
    }
    use ErrorKind::{Shape, Singular, Syntax};
    assert_eq!(
        [kinds(&qp(7, 5)), kinds(&Reals)],
        [[Singular, Shape, Shape, Syntax, Shape]; 2]
    );
}
