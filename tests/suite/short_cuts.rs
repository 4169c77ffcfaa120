//! Systems that need no normal form in all their unknowns: one unknown, linear equations, and too
//! few equations.

use std::ops::ControlFlow;

use fastrand::Rng;
use ostrowski::{
    ErrorKind, Field, Fqt, Method, Options, Rational, Reals, Route, Solution, System, Valuation,
    parse_element,
};

use crate::cases::*;

properties!(every field:
    planted_roots_are_found,
    high_multiplicities_are_counted,
    a_divisor_cancels_the_roots_that_it_shares,
    linear_equations_are_substituted
);

fn system(text: &str) -> System {
    text.parse().unwrap()
}

fn is_at<C: Case>(solution: &Solution<Element<C>>, point: &[String]) -> bool {
    let mut pairs = solution.point().iter().zip(point);
    solution.point().len() == point.len()
        && pairs.all(|(x, text)| {
            is_small::<C>(&(x.clone() - parse_element(&C::field(), text).unwrap()))
        })
}

/// Zero, two roots that are close, and one that is large. One of them may be multiple.
fn planted_roots_are_found<C: Case>((unit, multiple): (i8, u8)) {
    let small = C::SMALL;
    let unit = format!("(1 + {}*{small}^2)", text::<C>((unit % 2, 1, 0)));
    let close = format!("{unit} + {small}^3");
    let roots = ["0".to_owned(), unit, close, format!("1/{small}^2")];
    let multiplicity = |index: usize| 1 + usize::from(index == usize::from(multiple % 6));
    let mut factors = Vec::new();
    for (index, root) in roots.iter().enumerate() {
        factors.push(format!("(x - ({root}))^{}", multiplicity(index)));
    }
    let solutions = system(&factors.join("*")).solve(&C::field()).unwrap();
    assert_eq!((solutions.len(), solutions.outside_field()), (4, 0));
    for (index, root) in roots.chunks(1).enumerate() {
        let found = solutions.iter().find(|x| is_at::<C>(x, root)).unwrap();
        assert_eq!(found.multiplicity(), multiplicity(index));
        assert_eq!(found.is_certified(), found.multiplicity() == 1);
    }
}

/// Three roots that differ in every field.
fn three_roots<C: Case>() -> [String; 3] {
    let small = C::SMALL;
    [small.to_owned(), "1".to_owned(), format!("1 + {small}")]
}

fn with_roots(roots: &[String], exponents: [usize; 3]) -> String {
    let factors = roots.iter().zip(exponents);
    let factors = factors.map(|(root, exponent)| format!("(x - ({root}))^{exponent}"));
    factors.collect::<Vec<_>>().join("*")
}

#[track_caller]
fn assert_multiplicities<C: Case>(text: &str, roots: &[String], expected: [usize; 3]) {
    let solutions = system(text).solve(&C::field()).unwrap();
    assert_eq!(solutions.degree(), expected.iter().sum::<usize>(), "{text}");
    for (root, expected) in roots.chunks(1).zip(expected) {
        let found = solutions.iter().find(|x| is_at::<C>(x, root));
        assert_eq!(found.map_or(0, Solution::multiplicity), expected, "{text}");
    }
}

/// The characteristic often divides one.
fn high_multiplicities_are_counted<C: Case>(seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let roots = three_roots::<C>();
    let exponents = [rng.usize(1..=10), rng.usize(1..=5), rng.usize(1..=2)];
    assert_multiplicities::<C>(&with_roots(&roots, exponents), &roots, exponents);
}

fn a_divisor_cancels_the_roots_that_it_shares<C: Case>(seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let roots = three_roots::<C>();
    let above = [(); 3].map(|()| rng.usize(1..=3));
    let below = [rng.usize(1..=3), rng.usize(..2), 0];
    let [f, g] = [above, below].map(|exponents| with_roots(&roots, exponents));
    let left = [0, 1, 2].map(|k| if below[k] == 0 { above[k] } else { 0 });
    assert_multiplicities::<C>(&format!("({f})/({g})"), &roots, left);
}

#[test]
fn a_high_multiplicity_or_a_cancelled_divisor_takes_no_matrix() {
    let field = Fqt::new(galois(2, 1), 20).unwrap();
    let solutions = system("(x + t)^160*(x + 1)").solve(&field).unwrap();
    assert_eq!(solutions.route(), Route::ParametrizationInBalls);
    let found = solutions
        .iter()
        .map(|x| (x.point()[0].to_string(), x.multiplicity()));
    let expected = [("1 + O(t^20)", 1), ("t + O(t^20)", 160)];
    assert!(found.eq(expected.map(|(x, m)| (x.to_owned(), m))));

    // The cube roots of 1 and their negatives, but for 1 itself.
    let options = Options::new().max_memory(8 << 20);
    let solutions = system("(x^1200 - 1)/(x - 1)").solve_with(&qp(7, 10), &options);
    let solutions = solutions.unwrap();
    assert_eq!((solutions.len(), solutions.degree()), (5, 1199));
}

/// xᵢ = uᵢ + vᵢ·y, each equation mixed with the one before it, and y one of two numbers.
fn linear_equations_are_substituted<C: Case>(seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let mut values = Vec::new();
    let mut equations = vec![format!("(y - 1)*(y - {})", C::SMALL)];
    let mut last = "0".to_owned();
    for i in 0..20 {
        // The last few may have the generator, which R and C do not substitute.
        let u = text::<C>((rng.i8(-3..=3), i8::from(i > 17), rng.u8(..2)));
        let v = rng.i8(-2..=2);
        let own = format!("(x{i} - {u} - ({v})*y)");
        equations.push(format!("{own} + ({})*{last}", rng.i8(-1..=1)));
        last = own;
        values.push((u, v));
    }
    rng.shuffle(&mut equations);
    let solutions = system(&equations.join(", ")).solve(&C::field()).unwrap();
    assert_eq!((solutions.len(), solutions.degree()), (2, 2));
    for y in ["1", C::SMALL] {
        let xs = values.iter().map(|(u, v)| format!("{u} + ({v})*{y}"));
        let point: Vec<_> = xs.chain([y.to_owned()]).collect();
        let found = solutions.iter().find(|x| is_at::<C>(x, &point)).unwrap();
        assert!(found.is_certified());
    }
}

fn wilkinson(degree: i64) -> System {
    let factors: Vec<_> = (1..=degree).map(|k| format!("(x - {k})")).collect();
    system(&factors.join("*"))
}

#[test]
fn one_polynomial_agrees_with_its_matrix() {
    let mut rng = Rng::with_seed(1);
    let by_matrix = Options::new().method(Method::Qr);
    for prime in [2, 3, 7] {
        let field = qp(prime, 12);
        for _ in 0..rounds(15) {
            let mut terms = Vec::new();
            for k in 0..=rng.u8(1..7) {
                terms.push(format!("{}*{prime}^{}*x^{k}", rng.u8(1..9), rng.u8(..4)));
            }
            let f = system(&terms.join(" + "));
            let found = f.solve(&field).unwrap();
            let expected = f.solve_with(&field, &by_matrix).unwrap();
            assert_eq!(found.len(), expected.len());
            for (x, y) in found.iter().zip(expected.iter()) {
                assert_eq!(x.point(), y.point());
                let [a, b] = [x, y].map(|x| x.condition().map(|c| c.log(prime as f64).round()));
                assert_eq!(a, b);
            }
            let valuations = f.tropical(&field, &Options::new()).unwrap();
            assert_eq!(valuations, f.tropical(&field, &by_matrix).unwrap());
        }
    }
}

#[test]
fn roots_that_agree_modulo_two_or_cancel_in_floats_are_told_apart() {
    let solutions = wilkinson(70).solve(&qp(2, 30)).unwrap();
    let mut roots: Vec<_> = solutions.iter().map(|x| x.rational().unwrap()).collect();
    roots.sort();
    assert_eq!(
        roots.concat(),
        (1..=70).map(Rational::from).collect::<Vec<_>>()
    );

    let solutions = wilkinson(40).solve(&Reals).unwrap();
    assert_eq!(solutions.len(), 40);
    for (solution, k) in solutions.iter().zip(1..) {
        assert!(solution.is_certified());
        assert!(solution.balls().unwrap()[0].re().contains(&k.into()));
    }
}

#[test]
fn a_high_degree_takes_no_room_for_a_matrix() {
    let options = Options::new().max_memory(40 << 20);
    let solutions = system("x^12000 - 1")
        .solve_with(&qp(7, 10), &options)
        .unwrap();
    assert_eq!((solutions.len(), solutions.degree()), (6, 12000));
    // All its roots are 1 modulo 2.
    let solutions = system("x^2048 - 1")
        .solve_with(&qp(2, 10), &options)
        .unwrap();
    assert_eq!(solutions.len(), 2);
    let common = system("x^9000 - 1, x^6004 - 1").solve_with(&qp(5, 10), &options);
    assert_eq!(common.unwrap().len(), 4);

    let refusal = system("x^90000 - 2").solve_with(&qp(7, 1000), &options);
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_search_for_roots_can_be_cancelled() {
    let options = Options::new().on_progress(|progress| match progress.done {
        20 => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    });
    let refusal = wilkinson(30).solve_with(&qp(2, 50), &options).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Cancelled);
}

#[test]
fn a_long_series_is_a_square_root() {
    let field = Fqt::new(galois(5, 1), 3000).unwrap();
    let solutions = system("x^2 = 1 + t").solve(&field).unwrap();
    assert_eq!(solutions.len(), 2);
    for solution in solutions.iter() {
        let root = solution.point()[0].clone();
        assert_eq!(root.precision(), Some(3000));
        assert_eq!(root.clone() * root, field.integer(1) + field.t());
    }
}

/// 2·xᵢ − xᵢ₋₁ − xᵢ₊₁ = 1 for 0 < i < n, with x₀ = xₙ = 0, is solved by xᵢ = i·(n − i)/2.
fn laplace(n: i64) -> String {
    let inner = (1..n).map(|i| format!("2*x{i} - x{} - x{} = 1, ", i - 1, i + 1));
    format!("x0, {}x{n}", inner.collect::<String>())
}

#[test]
fn many_linear_equations_fit_in_little_memory() {
    let n = 301;
    let options = Options::new().max_memory(16 << 20).digits(30);
    let expected: Vec<_> = (0..=n).map(|i| Rational::from(i * (n - i) / 2)).collect();
    let equations = system(&laplace(n));
    let padic = equations.solve_with(&qp(7, 20), &options).unwrap();
    assert_eq!(padic[0].rational(), Some(&expected[..]));
    let real = equations.solve_with(&Reals, &options).unwrap();
    assert!(padic[0].is_certified() && real[0].is_certified());
    for (ball, x) in real[0].balls().unwrap().iter().zip(&expected) {
        assert!(ball.re().contains(x));
        assert!(ball.re().radius() * Rational::from(10).pow(30) <= *x);
    }

    let refusal = equations.solve_with(&Reals, &Options::new().max_memory(1 << 20));
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_terms_of_dense_linear_equations_share_their_exponents() {
    let n = 200;
    let mut rng = Rng::with_seed(2);
    let planted: Vec<_> = (0..n).map(|_| rng.i64(-9..=9)).collect();
    let mut equations = Vec::new();
    for _ in 0..n {
        let row: Vec<_> = (0..n).map(|_| rng.i64(1..=99)).collect();
        let side: i64 = row.iter().zip(&planted).map(|(a, x)| a * x).sum();
        let terms = row.iter().enumerate().map(|(i, a)| format!("{a}*x{i}"));
        equations.push(format!(
            "{} = {side}",
            terms.collect::<Vec<_>>().join(" + ")
        ));
    }
    // A list of exponents for each term would alone take 32 MB.
    let options = Options::new().max_memory(30 << 20);
    let solutions = system(&equations.join(", ")).solve_with(&qp(7, 20), &options);
    let planted: Vec<_> = planted.into_iter().map(Rational::from).collect();
    assert_eq!(solutions.unwrap()[0].rational(), Some(&planted[..]));
}

#[test]
fn solutions_with_long_fractions_are_exact() {
    // The first column of the inverse of Hilbert's matrix of order n starts with n².
    let mut equations = Vec::new();
    for i in 1..=20 {
        let terms: Vec<_> = (1..=20).map(|j| format!("x{j}/{}", i + j - 1)).collect();
        equations.push(format!("{} = {}/3^90", terms.join(" + "), u8::from(i == 1)));
    }
    let field = qp(3, 10);
    let solutions = system(&equations.join(", ")).solve(&field).unwrap();
    let first = parse_element(&field, "400/3^90").unwrap();
    assert_eq!(solutions[0].point()[0], first);
}

#[test]
fn dependent_linear_equations_are_counted_in_the_field() {
    let with = |more: &str| system(&format!("{}, {more}", laplace(20)));
    assert_eq!(with("x1 + x19 = 19").solve(&Reals).unwrap().len(), 1);
    assert_eq!(with("x1 + x19 = 22").solve(&Reals).unwrap().degree(), 0);
    let series = |prime| Fqt::new(galois(prime, 1), 5).unwrap();
    assert_eq!(with("x1 + x19 = 22").solve(&series(3)).unwrap().len(), 1);
    assert_eq!(with("x1 = t").solve(&series(3)).unwrap().degree(), 0);
    // The determinant is 20, and the equations stay consistent modulo 5.
    let refusal = system(&laplace(20)).solve(&series(5)).unwrap_err();
    assert_eq!(refusal.dimension(), Some(1));
}

#[test]
fn a_substituted_unknown_is_known_to_be_zero_or_not() {
    let text = "(y^2 - 2)*(3*y - 1)*(3*y - 1 - 1e-60), z = 3*y - 1";
    let equations = system(&format!("{}, {text}", laplace(20)));
    let solutions = equations.solve_with(&Reals, &Options::new().digits(12));
    let solutions = solutions.unwrap();
    let mut small = Vec::new();
    for solution in solutions.iter() {
        let z = solution.balls().unwrap().last().unwrap().re();
        if solution.point().last().unwrap().abs() < 1.0 {
            small.push((
                z.radius().is_zero(),
                z.contains(&Rational::from(10).pow(-60)),
            ));
        }
    }
    small.sort_unstable();
    assert_eq!(solutions.len(), 4);
    assert_eq!(small, [(false, true), (true, false)]);
}

#[test]
fn conditions_apply_after_a_substitution() {
    let equations = system(&format!("{}, y^2 = x2^2, y != x18", laplace(20)));
    let solutions = equations.solve(&qp(7, 20)).unwrap();
    assert_eq!((solutions.degree(), solutions.variables().len()), (1, 22));
    assert_eq!(solutions[0].rational().unwrap()[21], Rational::from(-18));
    assert_eq!(equations.solve(&Reals).unwrap()[0].point()[21], -18.0);
}

#[test]
fn solutions_outside_the_field_get_all_their_coordinates() {
    let equations = system(&format!("{}, y^2 = 7, z = x2 + y/49", laplace(20)));
    let all = equations.solve_in_closure(&qp(7, 10), &Options::new());
    let all = all.unwrap();
    let [orbit] = all.orbits() else {
        panic!("there is one orbit");
    };
    let [.., y, z] = orbit.solution().point() else {
        panic!("there are 23 coordinates");
    };
    let integer = |n| orbit.extension().field().integer(n);
    assert!((y.clone() * y.clone()).agrees_with(&integer(7)));
    assert!(((z.clone() - integer(18)) * integer(49)).agrees_with(y));
    assert_eq!((z.valuation(), z.precision()), (Some(-3), y.precision()));
}

#[test]
fn a_fixed_unknown_lowers_the_degrees_and_keeps_the_condition() {
    let equations = system("x^2*z^6 - 4, y^2*z^6 - x - 7*z, z - 1");
    let field = qp(3, 10);
    let found = equations.solve(&field).unwrap();
    assert_eq!((found.degree(), found.len()), (4, 2));
    // At (2, ±3, 1), y moves by 1/6 of what its equation does.
    for solution in found.iter() {
        assert_eq!(solution.condition().unwrap().log(3.0).round(), 1.0);
    }
}

#[test]
fn too_few_equations_have_no_solution_or_infinitely_many() {
    let product = "a*b*c*d*e*f*g*h*j*k*l*m";
    let dimension = |text: String| system(&text).solve(&qp(7, 10)).unwrap_err().dimension();
    assert_eq!(dimension(format!("{product} - 1")), Some(11));
    assert_eq!(
        dimension(format!("{product}*(a - 1), {product}*(b - 1)")),
        Some(11)
    );
    assert_eq!(
        dimension(format!("{product} - 1, a^2 - 3, b + c = 1")),
        Some(9)
    );
    assert_eq!(dimension(format!("{product} - a^9, b*c - d")), Some(10));
    // As many equations as unknowns, with a common factor.
    let multiples = (1..=12).map(|i| format!("({product} - 1)*(a^{i} - b)"));
    assert_eq!(
        dimension(multiples.collect::<Vec<_>>().join(", ")),
        Some(11)
    );

    for text in [
        format!("{product} - 1, {product} - 2"),
        format!("{product} - 1, a^2"),
        format!("{product} - 1, a + b = 1, 2*a + 2*b = 3"),
    ] {
        assert_eq!(system(&text).solve(&qp(7, 10)).unwrap().degree(), 0);
        assert_eq!(system(&text).solve(&Reals).unwrap().degree(), 0);
    }
}

/// Each equation is a product of powers of xᵢ − 1. So a component sets to 1 some unknowns that meet
/// every equation, and leaves the others free.
#[test]
fn the_dimension_of_a_large_system_is_that_of_its_largest_component() {
    const UNKNOWNS: u32 = 10;
    for seed in 0..rounds(6) {
        let mut rng = Rng::with_seed(seed);
        let pairs = (0..UNKNOWNS).map(|i| [i, (i + rng.u32(1..UNKNOWNS)) % UNKNOWNS]);
        let pairs: Vec<_> = pairs.collect();
        let meets_all = |set: &u32| pairs.iter().all(|[i, j]| (set >> i | set >> j) & 1 == 1);
        let fewest = (0..1 << UNKNOWNS)
            .filter(meets_all)
            .map(u32::count_ones)
            .min();

        let equations = pairs
            .iter()
            .map(|[i, j]| format!("(x{i} - 1)^2*(x{j} - 1)"));
        let text = equations.collect::<Vec<_>>().join(", ");
        let error = system(&text).solve(&qp(7, 10)).unwrap_err();
        let expected = fewest.map(|fewest| (UNKNOWNS - fewest) as usize);
        assert_eq!(error.dimension(), expected, "{text}: {error}");
    }
}
