//! Matrices with radii. The oracle is a corner of the box of members, asked as exact input.

use ostrowski::*;
use quickcheck::{Arbitrary, Gen};

use crate::cases::*;

/// For each entry of 6 rows: its centre, its radius, and the side that the corner is on.
#[derive(Clone, Debug)]
struct Measurements {
    rows: usize,
    entries: Vec<(i64, i64, i64)>,
    /// The radii are over 10 to this.
    exponent: u8,
}

impl Arbitrary for Measurements {
    fn arbitrary(g: &mut Gen) -> Self {
        let mut below = |bound| i64::from(u8::arbitrary(g) % bound);
        // Few values make multiple eigenvalues and singular centres.
        let values = [3, 19][below(2) as usize];
        let entries = (0..72)
            .map(|_| (below(values) - 1, below(3), 2 * below(2) - 1))
            .collect();
        Self {
            rows: 1 + below(5) as usize,
            entries,
            exponent: [2, 5, 11, 20][below(4) as usize],
        }
    }
}

impl Measurements {
    /// The balls and the corner of some of its `columns`, with so many `rows`.
    fn matrices(&self, rows: usize, columns: std::ops::Range<usize>) -> [ExactMatrix; 2] {
        let exponent = self.exponent;
        let written = |entry: &dyn Fn((i64, i64, i64)) -> String| {
            let row = |i| {
                columns
                    .clone()
                    .map(|j| entry(self.entries[i + 6 * j]))
                    .collect::<Vec<_>>()
                    .join(", ")
            };
            format!("[{}]", (0..rows).map(row).collect::<Vec<_>>().join("; "))
                .parse()
                .unwrap()
        };
        [
            written(&|(centre, radius, _)| format!("{centre} +/- {radius}e-{exponent}")),
            written(&|(centre, radius, sign)| format!("{centre} + ({sign})*{radius}e-{exponent}")),
        ]
    }
}

fn fine() -> Options {
    Options::new().digits(60)
}

/// Up to the radius of the `truth`, which is far smaller.
fn holds(ball: &Ball, truth: &Ball) -> bool {
    [(ball.re(), truth.re()), (ball.im(), truth.im())]
        .iter()
        .all(|(ball, truth)| {
            let reach = ball.radius() + truth.radius();
            let gap = ball.midpoint() - truth.midpoint();
            -reach.clone() <= gap && gap <= reach
        })
}

#[track_caller]
fn assert_hold<T: std::fmt::Debug>(
    found: Result<Enclosed<T>>,
    truth: impl FnOnce() -> Result<Enclosed<T>>,
) {
    match found {
        Ok(found) => {
            let truth = truth().unwrap();
            let mut pairs = found.balls().unwrap().iter().zip(truth.balls().unwrap());
            assert!(
                pairs.all(|(ball, truth)| holds(ball, truth)),
                "{found:?} misses {truth:?}"
            );
        }
        Err(error) => assert_eq!(error.kind(), ErrorKind::Precision),
    }
}

/// The `balls` hold each of the `roots`, and each as many as it says.
#[track_caller]
fn assert_count<F: FinitePrecisionField>(balls: &[Eigenvalue<F>], roots: &[Eigenvalue<F>]) {
    for ball in balls {
        let inside = roots
            .iter()
            .filter(|root| holds(ball.ball().unwrap(), root.ball().unwrap()));
        assert_eq!(
            inside.map(|root| root.multiplicity()).sum::<usize>(),
            ball.multiplicity(),
            "{balls:?}"
        );
    }
}

#[test]
fn balls_hold_the_results_of_a_corner() {
    fn property(data: Measurements) {
        let n = data.rows;
        let usual = &Options::new();
        let [a, corner] = &data.matrices(n, 0..n);
        assert_hold(a.determinant_ball(&Reals, usual), || {
            corner.determinant_ball(&Reals, &fine())
        });
        assert_hold(a.inverse_balls(&Reals, usual), || {
            corner.inverse_balls(&Reals, &fine())
        });
        assert_hold(a.characteristic_polynomial_balls(&Reals, usual), || {
            corner.characteristic_polynomial_balls(&Reals, &fine())
        });
        assert!(
            a.svd(&Reals, usual).unwrap().rank().count()
                <= corner.svd(&Reals, usual).unwrap().rank().count()
        );

        let eigen = a.eigen(&Complexes, usual).unwrap();
        assert_eq!(eigen.outside_field(), 0);
        assert_count(
            eigen.eigenvalues(),
            corner.eigen(&Complexes, &fine()).unwrap().eigenvalues(),
        );
        let real_roots = corner.eigen(&Reals, &fine()).unwrap();
        let mut simple = a.eigen(&Reals, usual).unwrap().eigenvalues().to_vec();
        simple.retain(|x| x.status() == Status::Simple);
        assert_count(&simple, real_roots.eigenvalues());

        let [b, of_corner] = &data.matrices(n, 6..6 + n);
        if let Ok(pencil) = a.generalized_eigen(b, &Complexes, usual) {
            let truth = corner
                .generalized_eigen(of_corner, &Complexes, &fine())
                .unwrap();
            assert_count(pencil.eigenvalues(), truth.eigenvalues());
        }
        for rows in [n, n + 1] {
            let ([a, corner], [b, of_corner]) =
                (data.matrices(rows, 0..n), data.matrices(rows, 6..8));
            match a.solve(&b, &Reals, usual) {
                // Radii that are all zero leave an exact system.
                Err(error) if error.kind() == ErrorKind::Singular => {
                    assert!(corner.solve(&of_corner, &Reals, usual).is_err())
                }
                found => assert_hold(found, || corner.solve(&of_corner, &Reals, &fine())),
            }
        }
    }
    check(property as fn(_));
}

fn measured(text: &str) -> ExactMatrix {
    text.parse().unwrap()
}

fn radius(ball: &Ball) -> f64 {
    ball.re().radius().to_f64().value()
}

#[test]
fn radii_are_those_of_first_order() {
    let (a, options) = (measured("[2 +/- 0.01, 1; 1, 9 +/- 1e-3]"), &Options::new());
    let determinant = a.determinant_ball(&Reals, options).unwrap();
    assert!((0.092..0.11).contains(&radius(&determinant.balls().unwrap()[0])));
    let eigen = a.eigen(&Reals, options).unwrap();
    let radii: Vec<_> = eigen
        .eigenvalues()
        .iter()
        .map(|x| radius(x.ball().unwrap()))
        .collect();
    assert!(
        radii[0] < 0.012 && radii[1] < 0.0015 && eigen.pairs().len() == 2,
        "{radii:?}"
    );

    let long = LongReals::new(256).unwrap();
    let inverse = measured("[2, 1; 1, 9]")
        .tolerance(1e-60)
        .unwrap()
        .inverse_balls(&long, options)
        .unwrap();
    assert!(radius(&inverse.balls().unwrap()[0]) < 1e-60);
}

#[test]
fn what_the_radii_do_not_decide_is_a_cluster_or_refused() {
    let (a, options) = (measured("[1, 1; 1, 1.001 +/- 0.01]"), &Options::new());
    assert_eq!(
        a.inverse(&Reals, options).unwrap_err().kind(),
        ErrorKind::Precision
    );
    assert_eq!(
        a.nullspace(&Reals, options).unwrap().rank(),
        Rank::AtLeast(1)
    );

    // A Jordan block beside a simple eigenvalue.
    let eigen = measured("[1, 1, 0; 0 +/- 1e-8, 1, 0; 0, 0, 5]")
        .eigen(&Reals, options)
        .unwrap();
    let [cluster, simple] = eigen.eigenvalues() else {
        panic!("{eigen}");
    };
    assert_eq!(
        (cluster.status(), simple.status()),
        (Status::Cluster, Status::Simple)
    );
    assert!((1e-4..1e-2).contains(&radius(cluster.ball().unwrap())));

    let in_q7 = a.determinant(&qp(7, 5), options).unwrap_err();
    let with_tolerance = measured("[1]")
        .tolerance(0.1)
        .unwrap()
        .determinant(&qp(7, 5), options);
    assert_eq!(
        [in_q7.kind(), with_tolerance.unwrap_err().kind()],
        [ErrorKind::Field; 2]
    );
}

#[test]
fn measured_matrices_commute_within_their_radii() {
    let with = |text, tolerance| measured(text).tolerance(tolerance).unwrap();
    let family = |tolerance| {
        [
            with("[2, 1; 1, 2]", tolerance),
            with("[5.001, 3; 3, 5]", tolerance),
        ]
    };
    let joint = ExactMatrix::joint_eigen(&family(1e-3), &Reals, &Options::new()).unwrap();
    for (point, values) in joint.eigenvalues().iter().zip([[1, 2], [3, 8]]) {
        let mut pairs = point.balls().unwrap().iter().zip(values);
        assert!(pairs.all(|(ball, value)| ball.re().contains(&value.into())));
        assert_eq!(point.vectors().shape(), (2, 1));
    }
    assert_eq!(joint.eigenvalues().len(), 2);
    let refusal = ExactMatrix::joint_eigen(&family(1e-6), &Reals, &Options::new());
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Shape);
}

#[test]
fn every_way_to_write_a_ball_reads_alike() {
    let ball = |text: &str| {
        measured(text)
            .determinant_ball(&Reals, &Options::new())
            .unwrap()
            .balls()
            .unwrap()[0]
            .to_string()
    };
    for text in [
        "[[2 +/- 0.5, 1], [1, 9]]",
        "[[2 +/- 0.5], 1; 1, 9]",
        "[[[2 +/- 0.5], 1], [1, 9]]",
        "[(2 ± 0.5) 1; 1 9]",
        "[[2 +/- 0.5] 1; 1 9]",
        "2 +/- 0.5, 1\n1, 9",
        "9 1\n1 [2 +/- 0.5]",
    ] {
        assert_eq!(ball(text), ball("[2 +/- 0.5, 1; 1, 9]"), "{text}");
    }
    assert_eq!(measured("[1 +/- 0.5; 2 +/- 0.5]").shape(), (2, 1));
    assert!(parse_element(&Reals, "(2 +/- 0.5)").is_err());
}
