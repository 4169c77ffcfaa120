//! The reader of `+/-`.

use ostrowski::{ErrorKind, ExactMatrix, Rational, Reals, System};

use crate::cases::qp;

/// Whether the ball of the only solution's first coordinate holds these ends, and little more.
fn spans(system: &System, [lower, upper]: [&str; 2]) -> bool {
    let solutions = system.solve(&Reals).unwrap();
    let ball = solutions[0].balls().unwrap()[0].re();
    let [lower, upper] = [lower, upper].map(|end| end.parse::<Rational>().unwrap());
    let is_narrow = ball.radius() < (&upper - &lower) * Rational::from(2);
    ball.contains(&lower) && ball.contains(&upper) && is_narrow
}

#[test]
fn a_ball_stands_wherever_a_number_may_and_reads_back() {
    for (text, ends) in [
        ("x = (2 +/- 0.01)", ["199/100", "201/100"]),
        ("x = [-2 +/- 1e-2]", ["-201/100", "-199/100"]),
        ("x + 1 - (1/3 ± 1/300)", ["-201/300", "-199/300"]),
        ("[2 +/- 0.01]*x - 1", ["100/201", "100/199"]),
        (
            "[x - [+/- 1e-30], y]",
            [
                "-1/1000000000000000000000000000000",
                "1/1000000000000000000000000000000",
            ],
        ),
        ("x = 1/(2 +/- 0.01)", ["100/201", "100/199"]),
        ("x = (1 +/- 0.01) - (1 +/- 0.01)", ["-1/50", "1/50"]),
        ("x = (3 +/- 0.01)^2", ["89401/10000", "90601/10000"]),
    ] {
        let system: System = text.parse().unwrap();
        assert!(spans(&system, ends), "{text}");
        assert!(
            spans(&system.to_string().parse().unwrap(), ends),
            "{system}"
        );
    }
}

#[test]
fn a_sign_that_is_in_no_ball_is_refused_at_its_place() {
    for (text, column) in [
        ("x = 2 +/- 0.01", 7),
        ("x = 2 ± 0.01", 7),
        ("(x +/- 1)", 2),
        ("x = (1 + 2 +/- 3)", 6),
        ("x = (1 +/- -3)", 12),
        ("x = (1 +/- 2 +/- 3)", 16),
        ("x = (1 +/- 1/0)", 14),
        ("x = (1 +/- 2]", 8),
        ("x = sin(1 +/- 0.1)", 8),
        ("x = sqrt(2 +/- 0.1)", 12),
        ("x^(2 +/- 0.1)", 2),
    ] {
        let error = text.parse::<System>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax, "{text}");
        assert_eq!(error.column(), Some(column), "{text}: {error}");
    }
    for text in [
        "1 ± 2",
        "[1 +/- 2 3]",
        "[[1 +/- 2], [3 +/- 4]]",
        "[1 +/- 2] [3 +/- 4]",
        "[1, +/- 2]",
        "[1 +/- 2, 3 +/-]",
    ] {
        assert!(text.parse::<ExactMatrix>().is_err(), "{text}");
    }
}

#[test]
fn each_geometry_refuses_the_balls_of_the_other() {
    let mixed: System = "x = (2 +/- 0.1) + O(7^3)".parse().unwrap();
    assert_eq!(mixed.solve(&qp(7, 5)).unwrap_err().kind(), ErrorKind::Field);
    assert_eq!(mixed.solve(&Reals).unwrap_err().kind(), ErrorKind::Field);
}
