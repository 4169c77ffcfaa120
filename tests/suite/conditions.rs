//! Unknowns in denominators, and `f != g`.

use ostrowski::*;

use crate::cases::*;

fn system(text: &str) -> System {
    text.parse().unwrap()
}

/// The solutions over Q_7, which must all be rational, as `x y` with any multiplicity after `^`.
fn points(system: &System) -> Vec<String> {
    let solutions = system.solve(&qp(7, 20)).unwrap();
    assert_eq!(solutions.outside_field(), 0);
    let mut points = Vec::new();
    for solution in solutions.iter() {
        let coordinates = solution.rational().unwrap().iter();
        let coordinates: Vec<_> = coordinates.map(Rational::to_string).collect();
        points.push(match solution.multiplicity() {
            1 => coordinates.join(" "),
            multiplicity => format!("{} ^{multiplicity}", coordinates.join(" ")),
        });
    }
    points.sort();
    points
}

/// The line y = 0 and the point (a, 1), as equations and as fractions.
fn a_point_is_found_off_a_line<C: Case>(a: (i8, i8, u8)) {
    let field = C::field();
    let a = text::<C>((a.0 % 10, a.1 % 2, a.2 % 3));
    let expected = [parse_element(&field, &a).unwrap(), field.integer(1)];
    for text in [
        format!("y*(x - {a}), y*(y - 1), y != 0"),
        format!("(x*y - {a}*y)/y, (y^2 - y)/y^3"),
    ] {
        let solutions = system(&text).solve(&field).unwrap();
        assert_eq!(solutions.variables(), ["x", "y"]);
        assert_eq!((solutions.degree(), solutions[0].point().len()), (1, 2));
        assert!(solutions[0].is_certified());
        for (found, wanted) in solutions[0].point().iter().zip(&expected) {
            assert!(is_small::<C>(&(found.clone() - wanted.clone())), "{text}");
        }
    }
}

properties!(every field: a_point_is_found_off_a_line);

#[test]
fn a_pole_is_no_solution() {
    for (text, expected) in [
        ("(x^2 - 4)/(x - 2)", &["-2"][..]),
        ("x/x - 1, x^2 - x", &["1"]),
        ("1/(1/x) + x^2", &["-1"]),
        ("(x/y)^-1 - 2, x^2 - x", &["1 2"]),
        ("(1/x)^0 - 1, x^2 - x", &["1"]),
        ("x^0 - 1, x^2 - x", &["0", "1"]),
        ("1/(x - 1) + 2/(x - 1) = 1", &["4"]),
        ("1/(x + 1/(x - 1)) = 1/3, x != 5", &["2 ^2"]),
        ("x^3*(x - 1)^2/x", &["1 ^2"]),
        ("x^2 - x, x != x", &[]),
        ("x^2 - x, 1 != 2", &["0", "1"]),
        ("x^2 - x, x != 0, x != 1", &[]),
        ("x*(y - 1), x*(z - 2), x*(x - 3), x != 0", &["3 1 2"]),
    ] {
        assert_eq!(points(&system(text)), expected, "{text}");
    }
}

#[test]
fn a_denominator_may_vanish_in_one_characteristic_only() {
    let f5t = Fqt::new(galois(5, 1), 6).unwrap();
    let system = system("(x^2 - 1)/(x + 4)");
    assert_eq!(system.solve(&f5t).unwrap().degree(), 1);
    assert_eq!(system.solve(&qp(5, 6)).unwrap().degree(), 2);
}

#[test]
fn a_divisor_is_a_constant_or_an_unknown_as_the_field_says() {
    let f5t = Fqt::new(galois(5, 1), 6).unwrap();
    assert_eq!(system("x = 1/t").solve(&f5t).unwrap().variables(), ["x"]);
    assert_eq!(points(&system("x = 1/t, t^2 = 2*t")), ["2 1/2"]);
    let listed = system("x = 1/t, t^2 = 2*t").with_variables(["x", "t"]);
    assert_eq!(points(&listed.unwrap()), ["1/2 2"]);
}

#[test]
fn the_added_unknown_shows_nowhere() {
    let error = system("x*(x - 1), x*z, x != 1, y - z")
        .solve(&Reals)
        .unwrap_err();
    assert_eq!(error.dimension(), Some(1));
    assert!(error.message().ends_with("(the unknowns are x, y, z)"));

    // It is 10⁴⁰ here, which must not set the scale of the balls.
    let tiny = system("x*(10^40*x - 1), x != 0").solve(&Reals).unwrap();
    let radius = tiny[0].balls().unwrap()[0].re().radius();
    assert!(radius.to_f64().value() < 1e-49);
    assert_eq!(tiny[0].errors().unwrap().len(), 1);
    let origin = system("x*(x - 1), x != 1").solve(&Reals).unwrap();
    assert_eq!(origin[0].point(), [0.0]);

    // It tells these two apart at once, and their own digits must too.
    let close = system("(x - 1)*(x - 1 - 7^9)*(x - 1 - 2*7^9), x != 1");
    let close = close.solve(&qp(7, 3)).unwrap();
    assert!(!close[0].point()[0].agrees_with(&close[1].point()[0]));
}

#[test]
fn every_question_leaves_out_the_same_points() {
    let q7 = qp(7, 10);
    let options = Options::new();
    let off_a_line = system("x*(x - 49), x*(7*y - 1), x != 0");
    let tropical = off_a_line.tropical(&q7, &options).unwrap();
    let valuations = tropical.points()[0].valuations().iter();
    let valuations: Vec<_> = valuations.map(ToString::to_string).collect();
    assert_eq!(
        (tropical.degree(), valuations.join(" ")),
        (1, "2 -1".into())
    );

    let projective = system("x*(x - 2*z), x*(y - 4*z), x != 0").projective();
    assert_eq!(points(&projective), ["1 2 1/2"]);
    let real = projective.solve(&Reals).unwrap();
    assert!((real[0].point()[0] - 0.5).abs() < 1e-12 && real[0].point()[1] == 1.0);

    let rounded = system("3/x + 1/y = 4, 3/x - 1/y = 2").inexact();
    let balls = rounded.solve(&q7).unwrap();
    assert_eq!((balls.degree(), balls[0].point().len()), (1, 2));
    assert_eq!(balls[0].point()[0].to_string(), "1 + O(7^10)");
    assert!(balls[0].is_certified());
    assert_eq!(
        rounded.tropical(&q7, &options).unwrap().variables(),
        ["x", "y"]
    );

    // A condition that excludes nothing leaves the normal form as it is.
    assert_eq!(
        system("x + 1/x = 3")
            .normal_form(&q7, &options)
            .unwrap()
            .basis()
            .len(),
        2
    );
}

#[test]
fn what_has_no_meaning_is_refused_at_the_condition() {
    let q7 = qp(7, 10);
    let text = "x*y, y^2 - x^2\nx != 0";
    for error in [
        system(text).normal_form(&q7, &Options::new()).unwrap_err(),
        system(text)
            .groebner(MonomialOrder::Lex)
            .solve(&q7)
            .unwrap_err(),
        system(text).projective().inexact().solve(&q7).unwrap_err(),
        system("x*y\nx != 1").projective().solve(&q7).unwrap_err(),
    ] {
        assert_eq!((error.kind(), error.line()), (ErrorKind::Shape, Some(2)));
    }
    // Some systems within these balls have a second solution, next to the pole.
    let doubtful = system("(x^2 - 9)/(x - 3)").inexact().solve(&q7).unwrap();
    assert_eq!((doubtful.len(), doubtful.is_complete()), (1, false));
}
