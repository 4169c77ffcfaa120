//! Text that is near to a notation is read as its author meant it, or refused with a true hint.

use num_complex::Complex;
use ostrowski::*;

use crate::cases::*;

fn solved<K: Field>(field: &K, text: &str) -> Result<Solutions<K::Element>> {
    text.parse::<System>()?.solve(field)
}

#[track_caller]
fn assert_only_solution(text: &str, variables: &[&str], point: &[(f64, f64)]) {
    let solutions = solved(&Complexes, text).unwrap_or_else(|error| panic!("{text}: {error}"));
    assert_eq!(solutions.variables(), variables, "{text}");
    assert_eq!(solutions.degree(), 1, "{text}");
    for (found, &(re, im)) in solutions[0].point().iter().zip(point) {
        assert!((found - Complex::new(re, im)).norm() < 1e-12, "{text}");
    }
}

#[track_caller]
fn assert_syntax(error: &Error, place: (usize, usize), hint: &str) {
    let found = (error.kind(), error.line().zip(error.column()));
    assert_eq!(found, (ErrorKind::Syntax, Some(place)), "{error}");
    assert!(error.message().contains(hint), "{error}");
}

/// Each system is one line.
#[track_caller]
fn assert_systems_refused(hint: &str, cases: &[(&str, usize)]) {
    for &(text, column) in cases {
        assert_syntax(
            &solved(&Complexes, text).expect_err(text),
            (1, column),
            hint,
        );
    }
}

#[track_caller]
fn assert_matrix_refused(text: &str, place: (usize, usize), hint: &str) {
    assert_syntax(&text.parse::<ExactMatrix>().expect_err(text), place, hint);
}

#[test]
fn no_line_that_names_a_format_is_passed_over() {
    let banner = "%%MatrixMarket matrix coordinate real general";
    let entries = "2 2 2\n1 2 5\n2 1 7";
    for head in [
        "%MatrixMarket matrix coordinate real general",
        "%% MatrixMarket matrix coordinate real general",
        "%%Matrix Market matrix coordinate real general",
        "%%MatrixMarkt matrix coordinate integer general",
        "# matrix-market",
        "MATRIXMARKET file",
    ] {
        assert_matrix_refused(&format!("{head}\n{entries}"), (1, 1), "%%MatrixMarket");
    }
    let below_comment = format!("% saved today\n{banner}\n{entries}");
    assert_matrix_refused(&below_comment, (2, 1), "first line");
    let twice = format!("{banner}\n%%MatrixMarket matrix coordinate real symmetric\n{entries}");
    assert_matrix_refused(&twice, (2, 1), "second");
    let of_octave = format!("# name: A\n# type: sparse matrix\n{entries}");
    assert_matrix_refused(&of_octave, (2, 1), "Octave");

    let expected = matrix(&Reals, "[0, 5; 7, 0]");
    for text in [
        &format!("{banner}\n% in the Matrix Market format\n{entries}"),
        "% a sparse matrix of market prices\n0 5\n7 0",
        "# name: A\n# type: matrix\n0 5\n7 0",
    ] {
        assert_eq!(matrix(&Reals, text), expected, "{text}");
    }
}

#[test]
fn macaulay2_and_continued_lines_are_read() {
    for text in [
        "m = matrix{{1,2},{3,5}};",
        "matrix {{1, 2},\n {3, 5}}",
        "Matrix([[1, 2], \\\n [3, 5]])",
        "A = \\\n [[1, \\ \r\n 2], [3, 5]]",
        "[1, 2; \\\n 3, 5]",
    ] {
        assert_eq!(matrix(&Reals, text), matrix(&Reals, "1 2\n3 5"), "{text}");
    }
    // Each is one row, which must not become two.
    for text in ["[1 2 \\\n 3 5]", "[1, 2, \\\n 3, 5]", "1,2,\\\n3,5,\\\n"] {
        let error = text.parse::<ExactMatrix>().expect_err(text);
        assert_eq!((error.kind(), error.line()), (ErrorKind::Syntax, Some(1)));
    }
}

#[test]
fn no_exponent_becomes_an_unknown() {
    assert_systems_refused(
        "exponent of the number",
        &[
            ("x - 1.0 E-5", 9),
            ("x^2 - 2.50 E7*x", 12),
            ("x - 1.0 e5", 9),
            ("x - 3 E+2", 7),
            ("x - 1.0e−5", 8),
            ("x - 1.5D0", 8),
            ("x - 1.5f-3", 8),
            ("x - 1.0 E-5, E - 2", 9),
        ],
    );
    let point = [(2.0, 0.0), (8.0, 0.0)];
    assert_only_solution("x - 1.5 E - 5, E - 2", &["E", "x"], &point);
    assert_only_solution("x = 4 e1, e1 = 2", &["e1", "x"], &point);
    assert_only_solution("x = 4.0 d1, d1 = 2", &["d1", "x"], &point);
}

#[test]
fn digits_in_brackets_after_a_decimal_are_no_factor() {
    assert_systems_refused(
        "a period, an uncertainty",
        &[
            ("x = 0.(3)", 7),
            ("x = 0.1(6) + y", 8),
            ("1.25(3)*x = 1", 5),
            ("x = 6.674 (15)e-11", 11),
            ("x = 1.25(0.03)", 9),
        ],
    );
    assert_matrix_refused("[[1.25(3)]]", (1, 7), "a period");
    assert_matrix_refused("0,(3);1\n2;3", (1, 3), "a period");
    assert_only_solution("1.25(x + 1) = 1.25*(3)", &["x"], &[(2.0, 0.0)]);
}

#[test]
fn indexed_names_side_by_side_are_not_one_unknown() {
    assert_systems_refused(
        "one name, or a product",
        &[
            ("p₁p₂ = 6, p₁ = 2, p₁ + p₂ = 5", 1),
            ("2x₁₀y = 6", 2),
            ("xᵢxⱼ = 6", 1),
            ("x_1 = 2, x_2 = 3, x_1x_2 = 7", 19),
            ("x1 = 2, y1 = 3, x1y1 = 7", 17),
        ],
    );
    assert_only_solution(
        "p₁*p₂ = 6, p₁ = 2",
        &["p₁", "p₂"],
        &[(2.0, 0.0), (3.0, 0.0)],
    );
    assert_only_solution("h2o = 3", &["h2o"], &[(3.0, 0.0)]);
    let listed = "p₁p₂ = 6"
        .parse::<System>()
        .unwrap()
        .with_variables(["p₁p₂"]);
    assert_eq!(listed.unwrap().solve(&Reals).unwrap()[0].point()[0], 6.0);
}

#[test]
fn an_imaginary_literal_is_not_torn_apart_by_a_power() {
    for text in ["[[2j**2]]", "[[2J^2]]", "[[2j²]]"] {
        assert_matrix_refused(text, (1, 4), "in the power");
    }
    assert_matrix_refused("[[2**3j]]", (1, 7), "in the exponent");
    assert_matrix_refused("[1+2^-3im]", (1, 8), "in the exponent");
    let expected = matrix(&Complexes, "[-4, -2, -2]");
    assert_eq!(matrix(&Complexes, "[(2j)**2, 2*I^2, 2im^2]"), expected);
}

#[test]
fn im_is_imaginary_in_a_system_unless_it_may_be_an_unknown() {
    for text in [
        "z - (2 + 3im)",
        "z = 2.0 + 3.0*im",
        "z = im*(3 - 2im)",
        "System of length 1\n 1 variables: z\n\n z - (2 + 3*im)",
    ] {
        assert_only_solution(text, &["z"], &[(2.0, 3.0)]);
    }
    assert_only_solution("x = 3*im, im = 2", &["im", "x"], &[(2.0, 0.0), (6.0, 0.0)]);
    assert_only_solution("2j + k = 7, k = 3", &["j", "k"], &[(2.0, 0.0), (3.0, 0.0)]);
    let circle = solved(&Complexes, "re^2 + im^2 = 1").unwrap_err();
    assert_eq!(circle.dimension(), Some(1));

    assert_systems_refused("imaginary unit", &[("z - 3im, z^2 + 9", 6)]);
    assert_syntax(&solved(&Reals, "z - 3im").unwrap_err(), (1, 6), "of C");
}

#[test]
fn the_i_of_phcpack_is_imaginary_unless_it_is_counted() {
    let equations = "z - 2*i;\n z^2 + 4;";
    assert_only_solution(&format!("2\n {equations}"), &["z"], &[(0.0, 2.0)]);
    let [uncounted, counted] = ["2", "2 2"].map(|head| {
        let text = format!("{head}\n {equations}");
        text.parse::<System>().unwrap()
    });
    assert_eq!(uncounted.warnings(&Complexes).unwrap().len(), 1);
    assert_eq!(uncounted.variables(&Reals).unwrap(), ["i", "z"]);
    assert_eq!(counted.variables(&Complexes).unwrap(), ["i", "z"]);
}

#[test]
fn the_settings_of_bertini_end_at_end_or_at_input() {
    let input = "variable_group u, v;\nfunction f, g;\nf = u - 2;\ng = u*v - 6;\nEND";
    for head in [
        "CONFIG\nTrackType: 0;\nEND\nINPUT\n",
        "CONFIG\nTrackType: 0;\nEND ;\n",
        "CONFIG\nEndGameNum: 2; % END\nINPUT\n",
        "CONFIG END INPUT ",
    ] {
        for end in ["", ";"] {
            let text = format!("{head}{input}{end}");
            assert_only_solution(&text, &["u", "v"], &[(2.0, 0.0), (3.0, 0.0)]);
        }
    }
    let unended = format!("CONFIG\nTrackType: 0;\n{input};").parse::<System>();
    assert_syntax(&unended.unwrap_err(), (3, 1), "`END;` or `INPUT`");
}

#[test]
fn only_a_likely_factor_is_advised_to_be_one() {
    for text in ["cos(x) = 1", "cos (x) = 1", "sin x = 1", "y - exp(x)"] {
        let error = text.parse::<System>().unwrap_err();
        assert!(error.message().contains("the only function"), "{error}");
        assert!(!error.message().contains('*'), "{error}");
    }
    assert_systems_refused("no call around", &[("ideal(x, y)", 1), ("I = Ideal(x)", 5)]);
    assert_systems_refused("`x*(`", &[("x(y + 1) = 2", 1)]);
    assert_systems_refused("`:=`", &[("f(x, y) = x + y", 1), ("c1 = x - 1 == 0", 12)]);
}

#[test]
fn a_refusal_names_what_the_text_is() {
    assert_systems_refused(
        "give only the polynomials",
        &[
            ("P<x,y> := PolynomialRing(Rationals(), 2);", 2),
            ("R.<x,y> = QQ[]", 2),
            ("I := ideal<P | x, y>;", 11),
        ],
    );
    assert_systems_refused("no meaning", &[("<x - 1, y>", 1), (">>> x - 1", 1)]);
    assert_systems_refused("inequality", &[("x = 1, (x<y) + 1", 10)]);
    assert_systems_refused("coefficients", &[("[1, -3, 2]", 2), ("[1,-3,2]", 6)]);
}

#[test]
fn infinitely_many_solutions_name_their_likely_cause() {
    let advice = |text| {
        let error = solved(&Complexes, text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::PositiveDimension, "{text}");
        let (_, advice) = error.message().split_once("); ")?;
        Some(advice.to_owned())
    };
    assert!(
        advice("f1 = x + y - 3\nf2 = x - 2*y")
            .unwrap()
            .ends_with("`f1 :=`")
    );
    assert!(advice("z - (2 + 3j)").unwrap().ends_with("`*I`"));
    assert_eq!(advice("x = y + z, x*y = 1"), None);
    let advised = "f1 := x + y - 3\nf2 := x - 2*y == 0";
    assert_only_solution(advised, &["x", "y"], &[(2.0, 0.0), (1.0, 0.0)]);
}

#[test]
fn an_overflow_names_the_field_that_answers() {
    let text = "1e-150*x = 1e250";
    let over_r = solved(&Reals, text).unwrap_err();
    assert!(over_r.message().contains("--field R53"), "{over_r}");
    let over_c = solved(&Complexes, text).unwrap_err();
    assert!(over_c.message().contains("--field C53"), "{over_c}");
    let solutions = solved(&LongReals::new(53).unwrap(), text).unwrap();
    assert_eq!(format!("{:.3e}", solutions[0].point()[0]), "1.000e400");

    let error = determinant(&matrix(&Reals, "[1e200, 0; 0, 1e200]")).unwrap_err();
    assert!(error.message().contains("--field R53"), "{error}");
}

#[cfg(feature = "dynamic")]
#[test]
fn a_prime_that_is_too_large_is_told_the_limit() {
    use ostrowski::dynamic::{Command, Settings, Task};

    let mut settings = Settings::default();
    let prime = "6277101735386680763835789423207666416083908700390324961279";
    let fields = format!(
        "Q{prime},F{prime}((t)),Qq({prime}^2),Qp(2^255 - 19),Q{}",
        u64::MAX
    );
    settings.field = vec![fields];
    let problem = Task::new(Command::Det, settings).unwrap().read("[1]");
    let report = problem
        .unwrap()
        .run(|_, _| std::ops::ControlFlow::Continue(()))
        .unwrap();
    let mut errors: Vec<_> = report
        .answers()
        .iter()
        .map(|x| x.error().unwrap().clone())
        .collect();
    for text in [
        format!("x\n{prime}\nx - 1"),
        format!("x - Mod(1, {prime})"),
        format!("x + O({prime}^2)"),
    ] {
        errors.push(text.parse::<System>().unwrap_err());
    }
    assert_eq!(errors.len(), 8);
    for error in errors {
        assert!(error.message().contains("below 2^62"), "{error}");
    }
}
