//! Which names are unknowns and which are constants, and the moduli of PARI's `Mod`.

use ostrowski::{
    Complexes, ErrorKind, ExactMatrix, Field, Fqt, GaloisField, Options, Qp, Qq, Reals, System,
    Warning,
};

const EPIDEMIC: &str = "0.1 - 4*S*I - 0.1*S, 4*S*I - 0.6*I, 0.5*I - 0.1*R";

fn system(text: &str) -> System {
    text.parse().unwrap()
}

fn q49() -> Qq {
    Qq::new(GaloisField::new(7, 2).unwrap(), 10).unwrap()
}

fn f9t() -> Fqt {
    Fqt::new(GaloisField::new(3, 2).unwrap(), 10).unwrap()
}

/// The constants that are warned about.
fn doubtful_names(system: &System, field: &impl Field) -> Vec<String> {
    let mut names = Vec::new();
    for warning in system.warnings(field).unwrap() {
        assert!(warning.to_string().contains("--variables"));
        if let Warning::ConstantMayBeUnknown { name, .. } = warning {
            names.push(name);
        }
    }
    names
}

#[test]
fn listed_variables_are_unknowns_in_their_order() {
    let epidemic = system(EPIDEMIC).with_variables(["S", "I", "R"]).unwrap();
    let solutions = epidemic.solve(&Complexes).unwrap();
    assert_eq!(solutions.variables(), ["S", "I", "R"]);
    assert_eq!(solutions.len(), 2);
    for expected in [[1.0, 0.0, 0.0], [3.0 / 20.0, 17.0 / 120.0, 17.0 / 24.0]] {
        let is_found = solutions.iter().any(|solution| {
            let mut pairs = solution.point().iter().zip(expected);
            pairs.all(|(found, wanted)| (found - wanted).norm() < 1e-12)
        });
        assert!(is_found, "{expected:?} is not in {solutions}");
    }
}

#[test]
fn listed_variables_replace_those_of_the_text() {
    let listed = system("x,y\n0\nx*y^2 - 18,\nx - 2*y + 4,\ny - 3").with_variables(["y", "x"]);
    let solutions = listed.unwrap().solve(&Qp::new(7, 10).unwrap()).unwrap();
    assert_eq!(solutions[0].rational().unwrap(), [3.into(), 2.into()]);
}

#[test]
fn a_wrong_list_of_variables_is_refused() {
    for (text, names) in [
        ("x - y", &["x", "x"][..]),
        ("x - y", &["x", ""]),
        ("x - 1 + O(t^3)", &["x", "t"]),
    ] {
        let error = system(text).with_variables(names).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax, "{names:?}");
    }
    let partial = system("x - y").with_variables(["x"]).unwrap();
    let error = partial.solve(&Reals).unwrap_err();
    assert_eq!((error.kind(), error.column()), (ErrorKind::Syntax, Some(5)));
}

#[test]
fn a_constant_that_leaves_too_many_equations_is_warned_about() {
    assert_eq!(doubtful_names(&system(EPIDEMIC), &Complexes), ["I"]);
    assert_eq!(doubtful_names(&system("a + b = 8, a = b"), &q49()), ["a"]);
    assert_eq!(doubtful_names(&system("s + t = 4, s = t"), &f9t()), ["t"]);
    let conic = system("x^2 - I^2, x - y").projective();
    assert_eq!(doubtful_names(&conic, &Complexes), ["I"]);

    assert!(doubtful_names(&system(EPIDEMIC), &Reals).is_empty());
    assert!(doubtful_names(&system("x^2 = I"), &Complexes).is_empty());
    let settled = system(EPIDEMIC).with_variables(["S", "R"]).unwrap();
    assert!(doubtful_names(&settled, &Complexes).is_empty());
}

#[test]
fn a_refusal_about_the_dimension_lists_the_unknowns() {
    let q7 = Qp::new(7, 10).unwrap();
    let options = Options::new();
    let slip = system("xy - 1, x - y");
    for error in [
        slip.solve(&Reals).unwrap_err(),
        slip.solve(&q7).unwrap_err(),
        slip.tropical(&q7, &options).unwrap_err(),
        slip.normal_form(&q7, &options).unwrap_err(),
        slip.clone().inexact().solve(&q7).unwrap_err(),
    ] {
        assert_eq!(error.dimension(), Some(1));
        let lists = error.message().matches("the unknowns are x, xy, y");
        assert_eq!(lists.count(), 1, "{error}");
    }
}

/// Whether `field` takes `modulus` for that of its generator.
fn accepts(field: &impl Field, modulus: &str) -> bool {
    let text = format!("[Mod(a, {modulus}), 0; 0, Mod(1, {modulus})]");
    let matrix: ExactMatrix = text.parse().unwrap();
    match matrix.determinant(field, &Options::new()) {
        Ok(_) => true,
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::Field, "{error}");
            false
        }
    }
}

#[test]
fn a_modulus_is_checked_exactly() {
    assert!(accepts(&q49(), "a^2 + 6*a + 3"));
    assert!(accepts(&q49(), "2*a^2 + 12*a + 6"));
    assert!(accepts(&q49(), "a^2 + 6*a + 3 + 7^5 + O(7^5)"));
    assert!(!accepts(&q49(), "a^2 + 6*a + 3 + 7^4 + O(7^5)"));
    assert!(!accepts(&q49(), "a^2 + 6*a + 3 + 7^500"));
    assert!(!accepts(&q49(), "(a^2 + 6*a + 3)*(a - 1)"));

    assert!(accepts(&f9t(), "a^2 + 2*a + 2"));
    assert!(accepts(&f9t(), "a^2 - a - 1"));
    assert!(!accepts(&f9t(), "a^8 - 1"));
    assert!(!accepts(&f9t(), "3*a^2 + 6*a + 6"));
}
