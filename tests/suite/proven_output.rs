//! Balls and long floats on the command line.

use ostrowski::{LongReals, Rational, parse_element};
use serde_json::{Value, json};

use crate::command_line::{answers, text};

const ROOT_OF_TWO: &str = "1.414213562373095048801688724209698078569671875376948073176679737990";
const PROVEN: &str = "proven to within one unit of its last digit";

fn answer(arguments: &str, input: &str) -> Value {
    let (mut lines, status) = answers(arguments, input);
    assert_eq!(status, 0, "{arguments}: {lines:?}");
    lines.remove(0)
}

/// A number, to far more digits than any test asks for.
fn number(text: &str) -> Rational {
    let field = LongReals::new(1000).unwrap();
    parse_element(&field, text).unwrap().to_rational().unwrap()
}

/// The `ball` holds the `truth`, and has so many `digits` of it.
#[track_caller]
fn assert_holds(ball: &Value, truth: &str, digits: u32) {
    let ball = ball.as_str().unwrap().trim_matches(['[', ']']);
    let (midpoint, radius) = ball.split_once("+/-").unwrap_or((ball, "0"));
    let error = number(midpoint) - number(truth);
    assert!(error.sqr() <= number(radius).sqr(), "{ball} and {truth}");
    let largest = number(&format!("({truth})*1e-{digits}"));
    assert!(number(radius).sqr() <= largest.sqr(), "{ball} is wide");
}

#[test]
fn exact_input_has_balls_of_the_digits_asked_for() {
    let a = "[1/3, 2; 0, 1/7]";
    let solved = answer("solve - --field R --prec 40", "x^2 = 2");
    assert_holds(&solved["solutions"][1]["balls"][0], ROOT_OF_TWO, 40);
    assert!(solved["warnings"].is_null());
    let eigen = answer("eigen - --field R --prec 40", a);
    assert_holds(&eigen["eigenvalues"][0]["ball"], "1/7", 40);
    let chi = answer("charpoly - --field R --prec 40", a);
    assert_holds(&chi["balls"][1], "-10/21", 40);
    let inverse = answer("inverse - --field R --prec 40", "[3, 1; 0, 7]");
    assert_holds(&inverse["balls"][0][1], "-1/21", 40);
    assert_holds(&answer("det - --field R", a)["ball"], "1/21", 9);
    let complex = answer("det - --field C --prec 40", "[1/3 + i/7]");
    assert_holds(&complex["ball"][0], "1/3", 39);
    assert_holds(&complex["ball"][1], "1/7", 39);
}

#[test]
fn rounded_input_has_no_more_digits_than_its_floats() {
    let arguments = "solve - --field R --inexact --prec 40";
    let solved = answer(arguments, "x^2 = 2");
    let ball = solved["solutions"][1]["balls"][0].as_str().unwrap();
    assert!(
        ball.starts_with("[1.41421356237309") && ball.ends_with("e-16]"),
        "{ball}"
    );
    assert!(solved["warnings"][0].as_str().unwrap().contains("--prec"));
    assert!(text("eigen - --field R --inexact", "[2]").contains("not proven"));
    assert!(answer("det - --field R --inexact", "[2]")["ball"].is_null());
    assert!(!answer("qr - --field R --prec 40", "[2]")["warnings"].is_null());
}

#[test]
fn tables_show_the_digits_that_are_proven() {
    for (command, input) in [("solve", "x^2 = 2"), ("eigen", "[0, 2; 1, 0]")] {
        let table = text(&format!("{command} - --field R --prec 40"), input);
        let shown = table.lines().nth(3).unwrap().split_whitespace().next();
        let shown = shown.unwrap();
        let error = number(&format!("{shown} - {ROOT_OF_TWO}"));
        let unit = number(&format!("1e-{}", shown.len() - 2));
        assert!((41..=42).contains(&shown.len()), "{table}");
        assert!(
            error.sqr() < unit.sqr() && table.contains(PROVEN),
            "{table}"
        );
    }
    let determinant = text("det - --field C --prec 5", "[1/3 - 2*i/3]");
    assert!(determinant.starts_with("0.33333 - 0.66667*i\n") && determinant.contains(PROVEN));
}

#[test]
fn close_roots_have_different_rows() {
    for (arguments, input) in [
        ("solve - --field R", "(x - 1/3)^2 - 2e-80"),
        ("solve - --field C --prec 3", "(x - 1/3)^2 + 1e-60"),
        ("eigen - --field R", "[1/3, 1; 0, 1/3 + 1e-40]"),
    ] {
        let table = text(arguments, input);
        let rows: Vec<_> = table.lines().skip(2).take(2).collect();
        assert!(rows.iter().all(|row| row.contains("0.333")), "{table}");
        assert_ne!(rows[0], rows[1]);
    }
}

#[test]
fn scripts_carry_balls_and_long_floats() {
    let script = |format: &str, field: &str| {
        text(
            &format!("det - --field {field} --prec 3 --format {format}"),
            "1/3",
        )
    };
    assert!(script("gp", "R").contains("\"ball\", [333333*10^-6, "));
    let sage = script("sage", "R");
    assert!(sage.contains("\nB = RealBallField(") && sage.contains("\"ball\": B('[0.3333"));
    assert!(script("gp", "R100").contains("\"det\", 3.33333333333333333333333333333"));
    assert!(script("sage", "C100").starts_with("K = ComplexField(100)\n"));
}

#[test]
fn every_command_runs_over_long_floats() {
    for (command, place, truth) in [
        ("solve", "/solutions/1/point/0", ROOT_OF_TWO),
        ("eigen", "/eigenvalues/1/value", ROOT_OF_TWO),
        ("schur", "/t/0/0", ROOT_OF_TWO),
        ("qr", "/r/0/0", ROOT_OF_TWO),
        ("svd", "/sigma/0", ROOT_OF_TWO),
        ("det", "/det", "2"),
        ("inverse", "/inverse/0/0", "1/2"),
        ("charpoly", "/coefficients/0", "2"),
        ("nullspace", "/basis/0/0", &format!("{ROOT_OF_TWO}/2")),
    ] {
        let input = match command {
            "solve" => "x^2 = 2",
            "nullspace" => "[1, 1; 1, 1]",
            _ => "[1, 1; 1, -1]",
        };
        for (field, part) in [("R200", ""), ("C200", "/0")] {
            let found = answer(&format!("{command} - --field {field}"), input);
            assert_eq!(found["field"], field);
            let element = found.pointer(&format!("{place}{part}")).unwrap();
            let error = number(element.as_str().unwrap()).sqr() - number(truth).sqr();
            assert!(error.sqr() < number("1e-114"), "{command}: {found}");
        }
    }
}

#[test]
fn lengths_stand_side_by_side() {
    let table = text("solve - --field R,R256,Q7", "x^2 = 2");
    assert!(table.contains("\nR256 ") && table.contains(&ROOT_OF_TWO[..60]));
    assert!(table.contains("O(7^20)"), "{table}");

    let (lines, _) = answers("det - --field r_64,CC(70),R52,R99999999999", "[2]");
    assert_eq!(lines[0]["field"], "R64");
    assert_eq!(lines[1]["det"], json!(["2", "0"]));
    assert_eq!(lines[2]["error"]["kind"], "field");
    assert_eq!(lines[3]["error"]["kind"], "limit");
    assert_eq!(answers("tropical - --field R64", "x").1, 2);
}
