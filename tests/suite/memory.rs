//! Under any limit on memory, a problem gets its whole answer or a refusal.

use ostrowski::{ErrorKind, ExactMatrix, Field, Fqt, Options, Reals, Result, System};

use crate::cases::{galois, qp};

/// Doubles the limit from one that no problem fits in, until `count` gives the `expected` answer.
#[track_caller]
fn assert_refused_until_whole(expected: usize, count: impl Fn(&Options) -> Result<usize>) {
    const LEAST: u32 = 8;
    for exponent in LEAST..30 {
        match count(&Options::new().max_memory(1 << exponent)) {
            Ok(found) => return assert_eq!((found, exponent > LEAST), (expected, true)),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Limit, "{error}"),
        }
    }
    panic!("no limit is enough");
}

/// Systems that take each stage of the solver, with the number of their distinct solutions. Those
/// are the same modulo 5.
const SYSTEMS: [(&str, usize); 5] = [
    ("x*(x - 1)^2*(x - 2)*(x - 4)^3", 4),
    ("x*(x - 2)*(x - 4), (y - x)*(y - 1)", 6),
    ("x^2*(x - 2)^2, (y - x)^2*(y - 4)", 4),
    ("x*y - 2, x*(y - 1)*(y - 2)", 2),
    ("x*y*(x - 4), x*y - x, (y - 2)*(y - 1), z - x - y + 1", 3),
];

fn solves_or_refuses<K: Field>(field: &K) {
    for (text, solutions) in SYSTEMS {
        let system: System = text.parse().unwrap();
        assert_refused_until_whole(solutions, |options| {
            Ok(system.solve_with(field, options)?.len())
        });
    }
}

#[test]
fn no_limit_costs_a_solution() {
    solves_or_refuses(&qp(2, 10));
    solves_or_refuses(&qp(31, 10));
    solves_or_refuses(&Fqt::new(galois(5, 1), 6).unwrap());
    solves_or_refuses(&Reals);
}

#[test]
fn no_limit_costs_an_orbit_or_a_valuation() {
    let field = qp(7, 10);
    let system: System = "x^2 - 7, y^3 - x".parse().unwrap();
    assert_refused_until_whole(6, |options| {
        let all = system.solve_in_closure(&field, options)?;
        Ok(all.orbits().iter().map(|x| x.extension().degree()).sum())
    });
    assert_refused_until_whole(6, |options| {
        let tropical = system.tropical(&field, options)?;
        Ok(tropical.points().iter().map(|x| x.multiplicity()).sum())
    });
}

#[test]
fn no_limit_costs_an_eigenvalue() {
    let a: ExactMatrix = "1 1 0\n0 1 0\n0 0 129".parse().unwrap();
    assert_refused_until_whole(2, |options| {
        Ok(a.eigen(&qp(2, 10), options)?.eigenvalues().len())
    });
    assert_refused_until_whole(2, |options| {
        Ok(a.eigen(&Reals, options)?.eigenvalues().len())
    });
}

#[test]
fn a_normal_form_that_swells_past_the_limit_gives_way_to_the_parametrization() {
    let text = "x*(x^3 - y - 1), x*(y^3 - z - 2), x*(z^3 - x), x^6 + x*y^5*z != 0";
    let options = Options::new().max_memory(500_000);
    let solutions = text
        .parse::<System>()
        .unwrap()
        .solve_with(&qp(31, 20), &options);
    assert_eq!(solutions.unwrap().degree(), 27);
}
