//! Systems that are large enough for the solver to split their quotient, to ask only the leading
//! forms, or to give the parametrization its turns. Their solutions are planted.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use ostrowski::{ErrorKind, Field, Method, Options, Solutions, System, Valuation, parse_element};

use crate::cases::{Case, F4t, F5t, Q2, Q3Pair, Q7, Q9, qp, rounds};

/// Options that list the stages that were reported.
fn watching() -> (Options, Arc<Mutex<Vec<&'static str>>>) {
    let stages = Arc::new(Mutex::new(Vec::new()));
    let list = stages.clone();
    let options = Options::new().on_progress(move |progress| {
        list.lock().unwrap().push(progress.stage);
        ControlFlow::Continue(())
    });
    (options, stages)
}

/// A polynomial in `form`, whose roots in the field are the `roots`. It has so many `others`, which
/// are ramified, and are 1 modulo π.
fn with_roots(form: &str, roots: &[String], others: usize, small: &str) -> String {
    let mut factors: Vec<_> = roots.iter().map(|r| format!("({form} - ({r}))")).collect();
    factors.push(format!("(({form} - 1)^{others} - {small})"));
    factors.join("*")
}

/// Three distinct numbers: two that agree modulo π, and one that may be large.
fn values(small: &str, generator: &str, rng: &mut fastrand::Rng) -> Vec<String> {
    let third = match rng.u8(..3) {
        0 => format!("1/{small}"),
        1 => format!("{generator}*{small}"),
        _ => "0".to_owned(),
    };
    let second = format!("1 + {small}^{}", rng.u8(1..4));
    vec!["1".to_owned(), second, third]
}

#[track_caller]
fn assert_points<K: Field<Element: Valuation>>(
    field: &K,
    solutions: &Solutions<K::Element>,
    points: &[Vec<String>],
) {
    assert_eq!(solutions.len(), points.len());
    for point in points {
        let exact: Vec<_> = point
            .iter()
            .map(|x| parse_element(field, x).unwrap())
            .collect();
        let is_found = solutions.iter().any(|solution| {
            let mut pairs = solution.point().iter().zip(&exact);
            solution.is_certified() && pairs.all(|(x, y)| x.agrees_with(y))
        });
        assert!(is_found, "{point:?} is missing");
    }
}

/// The lines x + s·y = uᵢ crossed with y + r·(x + s·y) = vⱼ, on the plane z = x + y + 1. Where r or
/// s is zero, a variable has the same value at many solutions.
fn crossed_lines_are_found<K: Field<Element: Valuation>>(field: &K, small: &str, generator: &str) {
    let mut rng = fastrand::Rng::with_seed(15);
    // Series are dear, so they get fewer solutions and fewer systems.
    let (others, systems) = match field.characteristic() {
        0 => (5, 8),
        _ => (3, 1),
    };
    for _ in 0..rounds(systems) {
        let s = format!("({}*{generator})", rng.i8(-1..3));
        let r = rng.i8(0..2);
        let us = values(small, generator, &mut rng);
        let vs = values(small, generator, &mut rng);
        let first = with_roots(&format!("x + {s}*y"), &us, others, small);
        let second = with_roots(&format!("y + {r}*(x + {s}*y)"), &vs, others, small);
        let text = format!("{first} + {second}, {second}, z - x - y - 1");
        let system: System = text.parse().unwrap();

        let mut points = Vec::new();
        for u in &us {
            for v in &vs {
                let y = format!("(({v}) - {r}*({u}))");
                let x = format!("(({u}) - {s}*{y})");
                points.push(vec![x.clone(), y.clone(), format!("{x} + {y} + 1")]);
            }
        }
        let solutions = system.solve(field).unwrap();
        assert_eq!(solutions.degree(), (3 + others).pow(2), "{text}");
        assert_points(field, &solutions, &points);
    }
}

fn in_case<C: Case<Field: Field<Element: Valuation>>>() {
    crossed_lines_are_found(&C::field(), C::SMALL, C::GENERATOR);
}

macro_rules! in_cases {
    ($($case:ident $module:ident),*) => {$(
        mod $module {
            #[test]
            fn crossed_lines_are_found() {
                super::in_case::<super::$case>();
            }
        }
    )*};
}
in_cases!(Q2 q2, Q7 q7, Q3Pair q3_pair, Q9 q9, F5t f5t, F4t f4t);

/// The residues are then too many to try, and come from a determinant.
#[test]
fn crossed_lines_are_found_at_a_large_prime() {
    crossed_lines_are_found(&qp(101, 12), "101", "1");
}

fn dense_curve(degree: u32, rng: &mut fastrand::Rng) -> String {
    let mut terms = Vec::new();
    for i in 0..=degree {
        for j in 0..=degree - i {
            terms.push(format!("({})*x^{i}*y^{j}", rng.i32(-50..50)));
        }
    }
    terms.join(" + ")
}

/// The classical algorithm works on the whole matrices.
#[test]
fn the_parts_hold_what_the_whole_quotient_does() {
    let mut rng = fastrand::Rng::with_seed(15);
    let mut found = 0;
    for _ in 0..rounds(4) {
        let text = [6, 7].map(|degree| dense_curve(degree, &mut rng)).join(",");
        let system: System = text.parse().unwrap();
        for prime in [2, 3, 31, 1009] {
            let field = qp(prime, 10);
            let (options, stages) = watching();
            let split = system.solve_with(&field, &options).unwrap();
            assert!(stages.lock().unwrap().contains(&"residues"));
            let classical = Options::new().method(Method::Classical);
            let whole = system.solve_with(&field, &classical).unwrap();
            assert_eq!(split.to_string(), whole.to_string(), "{text} at {prime}");
            found += split.len();
        }
    }
    assert!(found > 0);
}

#[test]
fn a_multiple_solution_in_a_part_keeps_its_multiplicity() {
    let text = "(x - 1)^2*(x - 2)*(x^4 - 7) + (y - 3)*(y^5 - 7), (y - 3)*(y^5 - 7)";
    let solutions = text.parse::<System>().unwrap().solve(&qp(7, 10)).unwrap();
    let multiplicities: Vec<_> = solutions.iter().map(|s| s.multiplicity()).collect();
    assert_eq!((solutions.degree(), multiplicities), (42, vec![2, 1]));
}

#[test]
fn only_solutions_at_infinity_call_for_the_dimension() {
    let field = qp(7, 10);
    for (text, degree, is_asked) in [
        ("x^2 + y^2 - 5, x*y - 2", 4, false),
        ("x*y - 2, x^2*y - y - 3", 2, true),
        ("(x + y)^2 - x, (x + y)*(x - y) - 3", 3, true),
    ] {
        let (options, stages) = watching();
        let system: System = text.parse().unwrap();
        assert_eq!(
            system.solve_with(&field, &options).unwrap().degree(),
            degree
        );
        assert_eq!(stages.lock().unwrap().contains(&"dimension"), is_asked);
    }
}

#[test]
fn a_curve_is_refused_when_the_groebner_basis_ends_first() {
    let system: System = "x*y - z, x*y*z - z^2, x^2*y - x*z".parse().unwrap();
    let error = system.solve(&qp(7, 10)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::PositiveDimension);
}
