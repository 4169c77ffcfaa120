//! What approximate input determines is given, whatever becomes of the rest.

use ostrowski::{
    ApproximateSystem, Complexes, ErrorKind, Field, FinitePrecisionField, LongReals, Options,
    Padic, Polynomial, Rational, Reals, Route, Solution, Solutions, Status, System, Valuation,
    Warning,
};

use crate::cases::qp;

fn system(text: &str) -> System {
    text.parse().unwrap()
}

/// The degree, the certified solutions, those outside the field and the undetermined ones, and
/// whether the count is complete.
fn account<F: FinitePrecisionField>(found: &Solutions<F>) -> ([usize; 4], bool) {
    let certified = found.iter().filter(|each| each.is_certified()).count();
    let counts = [
        found.degree(),
        certified,
        found.outside_field(),
        found.undetermined(),
    ];
    (counts, found.is_complete())
}

fn holds<F: FinitePrecisionField>(solution: &Solution<F>, point: &[&str]) -> bool {
    let mut pairs = solution.balls().unwrap().iter().zip(point);
    pairs.all(|(ball, x)| ball.re().contains(&x.parse::<Rational>().unwrap()))
}

fn points(found: &Solutions<Padic>) -> Vec<String> {
    let coordinates = found.iter().flat_map(Solution::point);
    coordinates.map(|x| format!("{x:#}")).collect()
}

#[test]
fn a_root_that_a_condition_excludes_is_not_listed() {
    for (text, root) in [
        ("(x - 0.1)*(x - 0.3), x != 0.1", "3/10"),
        ("x^2 - 0.49, x != 0.7", "-7/10"),
        ("(x^2 - 0.6*x + 0.05)/(x - 0.1)", "1/2"),
        ("(x - 0.1)^2*(x - 0.3), x != 0.1", "3/10"),
    ] {
        let found = system(text).inexact().solve(&Reals).unwrap();
        assert_eq!(account(&found), ([1, 1, 0, 0], false), "{text}");
        assert!(found.len() == 1 && holds(&found[0], &[root]), "{text}");
        assert_eq!(found.warnings(), [Warning::Incomplete]);
    }
    for a in 1..20 {
        let text = format!("(x - {a}/21)*(x - 1.1), x*y - 0.3, x != {a}/21");
        let found = system(&text).inexact().solve(&Reals).unwrap();
        assert!(
            found.len() == 1 && holds(&found[0], &["11/10", "3/11"]),
            "{text}"
        );
    }
    let too_many = system("(x - 0.1)*(x - 0.3), x*(x - 0.1)*(x - 0.3), x != 0.1");
    let found = too_many.inexact().solve(&Reals).unwrap();
    assert!(found.len() == 1 && (found[0].point()[0] - 0.3).abs() < 1e-12);
}

#[test]
fn a_root_is_not_lost_to_large_ones() {
    let field = qp(5, 20);
    let found = system("5^19*x^3 + x - 1").inexact().solve(&field).unwrap();
    assert_eq!(account(&found), ([3, 1, 0, 2], true));
    let root = field.integer(1 - 5i64.pow(19));
    assert!(found[0].point()[0].agrees_with(&root) && found[0].point()[0].precision() == Some(20));

    let x = Polynomial::variable(0);
    let f =
        x.clone().pow(3) * field.integer(5i64.pow(19)) + x * field.integer(1) - field.integer(1);
    let built = ApproximateSystem::new(1, [f]).unwrap().solve().unwrap();
    assert_eq!(points(&built), points(&found));

    let tail = system("1 + x + O(5^3)*x^2").solve(&field).unwrap();
    assert_eq!(account(&tail), ([1, 1, 0, 0], false));
    assert_eq!(
        (points(&tail), tail.route()),
        (vec!["124 + O(5^3)".into()], Route::Centre)
    );
}

#[test]
fn the_closure_and_the_valuations_keep_what_is_determined() {
    let field = qp(5, 20);
    let tail = system("x^2 - 5 + O(5^6)*x^3, y - x");
    let all = tail.solve_in_closure(&field, &Options::new()).unwrap();
    assert_eq!(account(all.in_field()), ([2, 0, 2, 0], false));
    assert_eq!(all.splitting(), "2 (ramified)");
    assert!(all.orbits()[0].solution().is_certified());

    let tropical = tail.tropical(&field, &Options::new()).unwrap();
    let [point] = tropical.points() else {
        panic!("{tropical}");
    };
    assert_eq!(
        (point.valuations()[1].to_string(), point.multiplicity()),
        ("1/2".into(), 2)
    );
    assert!(!tropical.is_complete());

    let measured = system("(x^2 + 1)*(x - 2)").tolerance(1e-6).unwrap();
    let all = measured.solve_in_closure(&Reals, &Options::new()).unwrap();
    assert_eq!(account(all.in_field()), ([3, 1, 2, 0], true));
    assert!(all.orbits()[0].solution().is_certified());
}

#[test]
fn projective_points_are_certified_in_both_geometries() {
    let form = system("(x - 2*y)*(3*x + y)").projective();
    let found = form.tolerance(1e-8).unwrap().solve(&Reals).unwrap();
    assert_eq!(account(&found), ([2, 2, 0, 0], true));
    assert!(holds(&found[0], &["-1/3", "1"]) && holds(&found[1], &["1", "1/2"]));

    let form = system("(x - y)*(x - 2*y)^2").projective().inexact();
    let options = Options::new().route(Route::Centre);
    let found = form.solve_with(&qp(7, 4), &options).unwrap();
    assert_eq!(account(&found).0, [3, 1, 0, 2]);
    assert_eq!(points(&found), ["1", "1 + O(7^4)"]);
}

#[test]
fn a_cluster_of_floats_stays_beside_what_is_certified() {
    let tangent = system("(x - 1)^2*(x - 10), y - x");
    let found = tangent.clone().inexact().solve(&Reals).unwrap();
    assert_eq!(account(&found), ([3, 1, 0, 0], true));
    assert_eq!(
        (found[0].status(), found[0].multiplicity()),
        (Status::Cluster, 2)
    );

    // Its errors would be those of rounding, which a tolerance outweighs.
    let found = tangent.tolerance(1e-9).unwrap().solve(&Reals).unwrap();
    assert_eq!(account(&found), ([3, 1, 0, 2], true));
    assert!(holds(&found[0], &["10", "10"]));
}

#[test]
fn a_ball_is_about_as_wide_as_its_input_makes_it() {
    for digits in [2, 9, 30] {
        let text = format!("x^2 = (4 +/- 4e-{digits})");
        let found = system(&text).solve(&Reals).unwrap();
        let radius = found[1].balls().unwrap()[0].re().radius() * Rational::from(10).pow(digits);
        assert!(
            Rational::ONE < radius && radius < Rational::from(2),
            "{text}"
        );
    }
    let long = system("x^2 = 4")
        .inexact()
        .solve(&LongReals::new(200).unwrap());
    let radius = long.unwrap()[1].balls().unwrap()[0].re().radius();
    assert!(radius < Rational::from(2).pow(-195));
}

#[test]
fn printed_balls_read_back() {
    let found = system("x^2 = -2")
        .tolerance(1e-5)
        .unwrap()
        .solve(&Complexes)
        .unwrap();
    let ball = &found[0].balls().unwrap()[0];
    let again = system(&format!("x = {ball}")).solve(&Complexes).unwrap();
    let wider = again[0].balls().unwrap()[0].im();
    assert!(wider.contains(&(ball.im().midpoint() + ball.im().radius())));
}

const RANGES: &str = "x^2 + y^2 = 8.180008180, (x - 4)^2 + y^2 = 5.779994220, \
                      x^2 + (y - 5)^2 = 16.179983820, (x - 6)^2 + (y - 7)^2 = 41.780041780";

#[test]
fn too_many_equations_go_by_the_backward_error() {
    let found = system(RANGES)
        .tolerance(1e-5)
        .unwrap()
        .solve(&Reals)
        .unwrap();
    let [point] = &found[..] else {
        panic!("{found}");
    };
    assert!((point.point()[0] - 2.3).abs() < 1e-4 && (point.point()[1] - 1.7).abs() < 1e-4);
    assert!(found.assumes_ranks() && !point.is_certified() && point.residual().unwrap() < 1e-5);

    let rounded = system(RANGES).inexact().solve(&Reals).unwrap();
    assert!(rounded.is_empty() && matches!(rounded.warnings(), [Warning::PointDropped { .. }]));
    let exact = system(RANGES).solve(&Reals).unwrap();
    assert_eq!(exact.warnings(), [Warning::DecimalsTakenAsExact]);
    assert!(
        system("x = 1, x = 2")
            .solve(&Reals)
            .unwrap()
            .warnings()
            .is_empty()
    );
}

#[test]
fn a_guessed_rank_never_proves_that_there_is_no_solution() {
    let mut text = "x0*x1 = 3.3".to_owned();
    for i in 0..9 {
        text += &format!(", x{i}^2 = 1.1");
    }
    let error = system(&text).inexact().solve(&Reals).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Precision);
}

#[test]
fn the_polydisc_has_as_many_solutions_as_the_reduction() {
    let field = qp(7, 10);
    for (text, counts) in [
        ("7*x^2 - 8*x + 1, y - x", [1, 1, 0, 0]),
        (
            "(x^2 - 3)*(x - 1)*(x - 50)*(7*x - 1), y - x^2",
            [4, 2, 2, 0],
        ),
        // They are the same modulo 7.
        ("x^2 + y - 2, x^2 + y - 2 + 7*(x - y)", [2, 2, 0, 0]),
        // The reduction has a curve.
        ("x*y - 7, x*(x - 1)", [1, 1, 0, 0]),
        ("(x^2 - 7)*(7*x - 1), y*(y - 7^4)", [4, 0, 4, 0]),
    ] {
        let exact = system(text).integral().solve(&field).unwrap();
        assert_eq!(account(&exact), (counts, true), "{text}");
        let options = Options::new().route(Route::NormalForm);
        let selected = system(text)
            .integral()
            .solve_with(&field, &options)
            .unwrap();
        assert_eq!(exact.to_string(), selected.to_string());
        let approximate = system(text).inexact().integral().solve(&field).unwrap();
        assert_eq!(account(&approximate).0, counts, "{text}");
        let all = system(text)
            .integral()
            .solve_in_closure(&field, &Options::new());
        assert_eq!(account(all.unwrap().in_field()).0, counts, "{text}");
    }
    // Here only the reduction at (0, 0) has a curve, and (7, 49) lies beside it.
    let hidden = system("x*y - 7^3 + (y - 49)^3, x*(x - 7) + (y - 49)^4").integral();
    let found = hidden.inexact().solve(&qp(7, 20)).unwrap();
    let is_planted = |x: &Solution<Padic>| x.point()[1].agrees_with(&field.integer(49));
    assert!(found.is_complete() && found.iter().any(|x| x.is_certified() && is_planted(x)));

    let double = system("(x - 1)^2*(7*x - 1)").integral();
    assert_eq!(double.solve(&field).unwrap()[0].status(), Status::Multiple);
    assert_eq!(
        double.inexact().solve(&field).unwrap()[0].status(),
        Status::Cluster
    );
}

#[test]
fn long_series_are_solved_by_their_reductions() {
    let mut equations = ["x^2 + y^2 - 2".to_owned(), "x*y - 2*x + 1".to_owned()];
    for (f, weight) in equations.iter_mut().zip([1, 2]) {
        for (i, j) in (0..=30).flat_map(|i| (0..=30 - i).map(move |j| (i, j))) {
            // Each further term vanishes at (1, 1).
            *f += &format!(
                " + 101^{}*{}*(x^{i}*y^{j} - 1)",
                1 + (i + j) / 2,
                weight + i * j
            );
        }
    }
    let field = qp(101, 20);
    let found = system(&equations.join(", "))
        .inexact()
        .integral()
        .solve(&field)
        .unwrap();
    assert!(found.degree() == 4 && found.is_complete() && found.route() == Route::Polydisc);
    let is_one = |x: &Padic| x.precision() == Some(20) && x.agrees_with(&field.integer(1));
    assert!(found.iter().any(|each| each.point().iter().all(is_one)));
}

#[test]
fn what_has_no_meaning_is_refused() {
    for tolerance in [0.0, -1e-3, 1.0, f64::NAN] {
        let error = system("x - 1").tolerance(tolerance).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
    }
    let measured = system("x - 1").tolerance(0.1).unwrap();
    assert_eq!(
        measured.solve(&qp(7, 5)).unwrap_err().kind(),
        ErrorKind::Field
    );
    let integral = system("x - 1").integral();
    assert_eq!(integral.solve(&Reals).unwrap_err().kind(), ErrorKind::Field);
    for text in ["O(7^3)*x + O(7^3)", "O(7^3)*x + 1"] {
        let error = system(text).solve(&qp(7, 5)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Precision, "{text}");
    }
    let error = system("(0 +/- 1)*x + 1").solve(&Reals).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Precision);
}

#[test]
fn cancellation_among_the_terms_costs_no_root() {
    let factors: Vec<_> = (1..=14).map(|k| format!("(x - {k})")).collect();
    let wilkinson = system(&factors.join("*")).inexact();
    let found = wilkinson.solve(&Reals).unwrap();
    assert_eq!(account(&found), ([14, 14, 0, 0], true));
    for (k, solution) in (1..).zip(&found) {
        assert!(holds(solution, &[&k.to_string()]));
    }
}
