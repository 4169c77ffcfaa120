//! Roots, π, denominators and conditions, as people write them and as programs print them.

use ostrowski::*;

#[test]
fn every_spelling_of_a_system_has_the_same_solution() {
    let x = std::f64::consts::PI / 2f64.sqrt();
    for text in [
        "x^2 = pi*x/sqrt(2), 1/y = x, x != 0",
        "x² = π·x/√2\ny⁻¹ = x\nx ≠ 0",
        "x = pi*2^(-1/2) ∧ x*y = 1",
        "x = pi*0.5**0.5; y = x^-1; x <> y",
        // SymPy
        "[Eq(x**2, sqrt(2)*pi*x/2), Eq(1/y, x), Ne(x, 0)]",
        "(Eq(x, sqrt(2)*pi/2), Eq(y, 1/x))",
        "Eq(x, sqrt(2)*pi*Rational(1, 2)) & Eq(y, 1/x) & Ne(x, y)",
        "\\left[ x = \\frac{\\sqrt{2} \\pi}{2}, \\  y = \\frac{1}{x}, \\  x \\neq y\\right]",
        "x = \\frac{\\pi}{\\sqrt2} \\wedge x y = 1",
        // Sage
        "[x == 1/2*sqrt(2)*pi, y == 1/x, x != 0]",
        "Ideal (x - 1/2*sqrt(2)*pi, x*y - 1) of Multivariate Polynomial Ring in x, y over Rational \
         Field",
        // Mathematica
        "{x == Pi/Sqrt[2], y == x^(-1), Unequal[x, 0]}",
        "(Sqrt[2] x == \\[Pi]) && (Pi y == 2 Sqrt[1/2])",
        // Julia and MATLAB
        "x - (1//2)*sqrt(2)*π\ny - 1 ./ x\nx.^2 ~= 0",
        "System of length 2\n 2 variables: x, y\n\n -pi + sqrt(2)*x\n -1 + x*y",
        // LaTeX
        "$\\sqrt{2}\\,x = \\pi$, $xy = 1$, $x \\ne 0$",
        "\\begin{cases} \\sqrt{2} x^2 = \\pi x, & x \\neq 0 \\\\ y = x^{-1} \\end{cases}",
        "\\begin{equation}\\sqrt{2} x = \\pi\\end{equation}\n\
         \\begin{equation}xy = 1\\end{equation}",
        // PHCpack and Bertini
        "2\n sqrt(2)*x - pi;\n y - 1/x;",
        "variable_group x, y; function f, g; f = 2^0.5*x - Pi; g = y - 1/x;",
    ] {
        let system = text.parse::<System>();
        let system = system.unwrap_or_else(|error| panic!("{text}: {error}"));
        let read_back = system.to_string().parse().unwrap();
        for system in [system, read_back] {
            let solutions = system.solve(&Reals).unwrap();
            assert_eq!(solutions.variables(), ["x", "y"], "{text}");
            assert_eq!(solutions.degree(), 1, "{text}");
            let point = solutions[0].point();
            let error = (point[0] - x).abs() + (point[1] - 1.0 / x).abs();
            assert!(error < 1e-12, "{text}");
        }
    }
}

#[test]
fn every_spelling_of_a_matrix_has_the_same_entries() {
    let expected = [2f64.sqrt(), 0.5, -std::f64::consts::PI, 2.0 * 3f64.sqrt()];
    for text in [
        "sqrt(2) -pi\n1/2 2*sqrt(3)",
        ",left,right\n0,sqrt(2),-pi\n1,1/2,2*sqrt(3)",
        "Matrix([[sqrt(2), -pi], [1/2, 2*sqrt(3)]])",
        "[  sqrt(2)       -pi]\n[      1/2 2*sqrt(3)]",
        "[√2 -π; 1//2 2√3]",
        "{{Sqrt[2], -\\[Pi]}, {1/2, 2 Sqrt[3]}}",
        "Matrix([[2^(1/2), -Pi], [1/2, 12^(1/2)]], storage = rectangular)",
        "\\begin{pmatrix} \\sqrt{2} & -\\pi \\\\ \\frac{1}{2} & 2 \\sqrt{3} \\end{pmatrix}",
        "array([[sqrt(2), -pi], [Fraction(1, 2), sqrt(12)]], dtype=object)",
        "[[sqrt(2), -pi], [np.float64(0.5), np.int64(2)*sqrt(3)]]",
    ] {
        let a = text
            .parse::<ExactMatrix>()
            .and_then(|a| a.to_matrix(&Reals));
        let a = a.unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(a.as_slice(), expected, "{text}");
    }
}

#[test]
fn what_is_doubtful_or_no_polynomial_is_refused_with_its_cause() {
    for (text, column, cause) in [
        ("x - sqrt(y)", 5, "rational number"),
        ("x - sqrt(1 + sqrt(2))", 5, "rational number"),
        ("x - 2^(1/3)", 6, "half of one"),
        ("x - \\sqrt[3]{2}", 5, "only square roots"),
        ("x - \\sqrt23", 10, "under the root"),
        ("x - √2y", 6, "under the root"),
        ("x - Sqrt[2)", 11, "`]`"),
        ("x - 1/2pi", 8, "in the divisor"),
        ("x - 1/2 sqrt(3)", 9, "in the divisor"),
        ("1/x y = 1", 5, "divisor"),
        ("1/(x + 1)(x - 1) = 1", 10, "divisor"),
        ("x/(y - y)", 2, "division by zero"),
        ("x = 1, 2*(x > 0)", 13, "a statement of its own"),
        ("x = 1, x != 0 != 2", 15, "only one"),
        ("x - (y/3//2)", 9, "comment"),
        ("x - np.int64(2.5)", 7, "`.`"),
        ("⎡x + 1⎤", 1, "drawn"),
        ("ring r = 0,(x,y),dp; ideal I = x/y;", 33, "remainder"),
        (
            "System of length 3\n 1 variables: x\n\n x",
            18,
            "1 polynomials",
        ),
    ] {
        let error = text.parse::<System>().unwrap_err();
        assert_eq!(
            (error.kind(), error.column()),
            (ErrorKind::Syntax, Some(column)),
            "{text}"
        );
        assert!(error.message().contains(cause), "{text}: {error}");
    }
    for text in ["x = sqrt(10^30000 + 1)", "x = sqrt(10^3000 + 1)^1000000"] {
        assert_eq!(text.parse::<System>().unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[cfg(feature = "dynamic")]
#[test]
fn the_name_of_a_field_may_carry_its_precision() {
    use ostrowski::dynamic::{Command, Settings, Task};

    let mut settings = Settings::default();
    settings.field = vec!["Qp(5,3),Qp(7, prec=2),Q3".into()];
    settings.prec = Some(4);
    let task = Task::new(Command::Det, settings).unwrap();
    let problem = task.read("[1]").unwrap();
    let report = problem
        .run(|_, _| std::ops::ControlFlow::Continue(()))
        .unwrap();
    assert_eq!(report.answers().len(), 3);
    for (answer, det) in report
        .answers()
        .iter()
        .zip(["1 + O(5^3)", "1 + O(7^2)", "1 + O(3^4)"])
    {
        assert!(format!("{:?}", answer.value()).contains(det), "{answer:?}");
    }
}
