//! The exact route over fields with a valuation, on solutions that are planted close together.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ostrowski::{Field, Method, Options, Qp, Rational, Solution, System, Valuation};

use crate::cases::rounds;

/// Options that note whether the exact route got as far as its roots.
fn watching(options: Options) -> (Options, Arc<AtomicBool>) {
    let was_taken = Arc::new(AtomicBool::new(false));
    let flag = was_taken.clone();
    let options = options.on_progress(move |progress| {
        flag.fetch_or(progress.stage == "roots of a polynomial", Ordering::Relaxed);
        ControlFlow::Continue(())
    });
    (options, was_taken)
}

/// Two numbers that agree to many digits and may be large, each with a multiplicity.
fn close_values(prime: u64, rng: &mut fastrand::Rng) -> [(Rational, usize); 2] {
    let prime = Rational::from(prime);
    let first = Rational::from(rng.i32(-4..=4)) * prime.pow([0, 0, -9][rng.usize(..3)]);
    let second = &first + prime.pow(rng.isize(60..90));
    [first, second].map(|value| (value, [1, 1, 2][rng.usize(..3)]))
}

fn product(form: &str, values: &[(Rational, usize)]) -> String {
    let factors = values
        .iter()
        .map(|(value, m)| format!("({form} - ({value}))^{m}"));
    factors.collect::<Vec<_>>().join("*")
}

fn holds<K: Field<Element: Valuation>>(
    field: &K,
    solution: &Solution<K::Element>,
    point: &[Rational],
) -> bool {
    let fine = K::Element::field_with_precision(field, 1000);
    let mut pairs = solution.point().iter().zip(point);
    pairs.all(|(ball, x)| ball.agrees_with(&fine.rational(x).unwrap()))
}

#[test]
fn close_solutions_are_found_and_told_apart() {
    let mut taken = 0;
    for seed in 0..rounds(12) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let prime = [2, 3, 7][rng.usize(..3)];
        let field = Qp::new(prime, 20).unwrap();
        let sums = close_values(prime, &mut rng);
        let ys = close_values(prime, &mut rng);
        let f = product("x + y", &sums);
        // The last factor has no root in the field.
        let g = format!("{}*(y^2 - {prime})", product("y", &ys));
        let is_square = rng.bool();
        let mut text = format!("{f} + x*{g}, {g}");
        if !is_square {
            text += &format!(", y*{f}");
        }

        let (options, was_taken) = watching(Options::new().seed(seed));
        let system: System = text.parse().unwrap();
        let solutions = system.solve_with(&field, &options).unwrap();
        taken += u64::from(was_taken.load(Ordering::Relaxed));
        assert_eq!(solutions.iter().count(), 4, "{text}");
        for (sum, m) in &sums {
            for (y, n) in &ys {
                let point = [sum - y, y.clone()];
                let holding: Vec<_> = solutions
                    .iter()
                    .filter(|s| holds(&field, s, &point))
                    .collect();
                assert_eq!(holding.len(), 1, "{text}");
                assert_eq!(holding[0].multiplicity(), m * n);
                assert_eq!(holding[0].is_certified(), is_square && m * n == 1);
            }
        }
    }
    assert!(2 * taken > rounds(12));
}

#[test]
fn a_method_that_is_asked_for_keeps_to_the_matrices_and_agrees() {
    let field = Qp::new(2, 20).unwrap();
    let system: System = "(x - 1)*(x - 1 - 2^70)*(x^2 + 7), y^2*(y - x)"
        .parse()
        .unwrap();
    let mut tables = Vec::new();
    for method in [Method::Auto, Method::Classical] {
        let (options, was_taken) = watching(Options::new().method(method));
        tables.push(system.solve_with(&field, &options).unwrap().to_string());
        assert_eq!(was_taken.load(Ordering::Relaxed), method == Method::Auto);
    }
    assert_eq!(tables[0], tables[1]);
}
