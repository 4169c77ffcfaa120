//! Every route that applies gives the same answer, and the plan takes the one that it should.

use ostrowski::{
    Complexes, ErrorKind, Field, Method, Options, Qp, Rational, Reals, Route, Solution, Solutions,
    System, Valuation, parse_element,
};

use crate::cases::{Case, Element, is_small, qp, rounds};

const ROUTES: [Route; 4] = [
    Route::NormalForm,
    Route::Parametrization,
    Route::ParametrizationInBalls,
    Route::Polynomial,
];

properties!(every field: every_route_finds_the_planted_solutions);

/// A system, and its solutions with their multiplicities.
struct Planted {
    text: String,
    solutions: Vec<(Vec<String>, usize)>,
}

/// The roots u and u + 1, the first perhaps doubled, in one of several settings that take
/// different reductions.
fn planted(u: i8, is_doubled: bool, setting: u8) -> Planted {
    let multiplicity = 1 + usize::from(is_doubled);
    let f = |x: &str| format!("({x} - ({u}))^{multiplicity}*({x} - ({u}) - 1)");
    let crossed = format!("{} + x*(y^2 - y), y^2 - y", f("x + y"));
    let (text, ys) = match setting % 5 {
        0 => (f("x"), &[][..]),
        1 => (crossed, &[0, 1][..]),
        2 => (format!("{crossed}, y != 0"), &[1][..]),
        3 => (format!("{crossed}, y*{}", f("x + y")), &[0, 1][..]),
        _ => (format!("{}, x*{}", f("x"), f("x")), &[][..]),
    };
    let mut solutions = Vec::new();
    for (root, multiplicity) in [(u, multiplicity), (u + 1, 1)] {
        if ys.is_empty() {
            solutions.push((vec![root.to_string()], multiplicity));
        }
        for y in ys {
            solutions.push((vec![(root - y).to_string(), y.to_string()], multiplicity));
        }
    }
    Planted { text, solutions }
}

fn assert_planted<C: Case>(found: &Solutions<Element<C>>, planted: &Planted) {
    let context = format!("{} by {}", planted.text, found.route());
    let counts = (found.len(), found.outside_field());
    assert_eq!(counts, (planted.solutions.len(), 0), "{context}");
    for (point, multiplicity) in &planted.solutions {
        let is_there = |solution: &&Solution<_>| {
            let point = point.iter().map(|x| parse_element(&C::field(), x).unwrap());
            let mut pairs = point.zip(solution.point());
            pairs.all(|(x, y): (Element<C>, &Element<C>)| is_small::<C>(&(x - y.clone())))
        };
        let solution = found.iter().find(is_there).expect(&context);
        assert_eq!(solution.multiplicity(), *multiplicity, "{context}");
    }
}

fn every_route_finds_the_planted_solutions<C: Case>((u, is_doubled, setting): (i8, bool, u8)) {
    let planted = planted(u % 3, is_doubled, setting);
    let system: System = planted.text.parse().unwrap();
    let unforced = system.solve(&C::field()).unwrap();
    assert_planted::<C>(&unforced, &planted);
    for route in ROUTES {
        match system.solve_with(&C::field(), &Options::new().route(route)) {
            Ok(found) => {
                assert_eq!(found.route(), route);
                assert_planted::<C>(&found, &planted);
                for (a, b) in found.iter().zip(&unforced) {
                    assert_eq!(a.is_certified(), b.is_certified(), "{}", planted.text);
                    assert_eq!(a.rational(), b.rational(), "{}", planted.text);
                }
            }
            Err(error) => {
                assert_ne!(route, unforced.route());
                assert_eq!(error.kind(), ErrorKind::Shape, "{}: {error}", planted.text);
            }
        }
    }
}

/// The routes that answer, each of which must print the same table as the first.
fn agreeing_routes<K: Field>(system: &System, field: &K) -> Vec<Route> {
    let solve = |route| system.solve_with(field, &Options::new().route(route).digits(12));
    let answers: Vec<_> = ROUTES.into_iter().flat_map(solve).collect();
    for answer in &answers {
        assert_eq!(answer.to_string(), answers[0].to_string());
    }
    answers.iter().map(Solutions::route).collect()
}

#[test]
fn each_route_applies_where_it_says() {
    use Route::{NormalForm, Parametrization, ParametrizationInBalls as InBalls, Polynomial};
    let all: [(&str, &[Route], &[Route]); 6] = [
        (
            "x^3 - 2*x",
            &[NormalForm, Parametrization, InBalls, Polynomial],
            &[NormalForm, Parametrization, InBalls],
        ),
        (
            "(x^2 - 2)^2*x",
            &[NormalForm, Parametrization, InBalls],
            &[Parametrization, InBalls],
        ),
        (
            "x^2 + y^2 - 6, x*y - 1",
            &[NormalForm, Parametrization],
            &[NormalForm, Parametrization, InBalls],
        ),
        (
            "x^2 - 2, y - x, x*y - 2",
            &[NormalForm, Parametrization],
            &[Parametrization, InBalls],
        ),
        (
            "x^2 - 4*y^2, x*y - sqrt(2)",
            &[NormalForm],
            &[NormalForm, InBalls],
        ),
        ("x^2 + y^2 - 1, x + y - sqrt(2)", &[NormalForm], &[InBalls]),
    ];
    for (text, with_valuation, in_floats) in all {
        let system: System = text.parse().unwrap();
        assert_eq!(
            agreeing_routes(&system, &qp(7, 20)),
            with_valuation,
            "{text}"
        );
        assert_eq!(agreeing_routes(&system, &Reals), in_floats, "{text}");
        assert_eq!(agreeing_routes(&system, &Complexes), in_floats, "{text}");
    }
}

#[test]
fn the_way_back_is_the_same_on_every_route() {
    let projective: System = "x^2 - 2*y*z, y^2 - 4*z^2, x != 0".parse().unwrap();
    let mut chain = "x0^2 - 2*x1".to_owned();
    for i in 1..18 {
        chain += &format!(", x{i} - x{} - 1", i - 1);
    }
    for system in [projective.projective(), chain.parse().unwrap()] {
        assert!(agreeing_routes(&system, &qp(11, 20)).len() >= 2);
        assert_eq!(agreeing_routes(&system, &Reals).len(), 3);
    }
}

#[test]
fn a_rational_solution_is_recognized_in_both_geometries() {
    let system: System = "2*x - 1, 3*y - 2*x".parse().unwrap();
    let point = ["1/2", "1/3"].map(|x| x.parse::<Rational>().unwrap());
    assert_eq!(
        system.solve(&qp(7, 20)).unwrap()[0].rational().unwrap(),
        point
    );
    assert_eq!(system.solve(&Reals).unwrap()[0].rational().unwrap(), point);
    assert_eq!(
        system.solve(&Complexes).unwrap()[0].rational().unwrap(),
        point
    );

    // The floats of both roots are 1/2, but only one is that.
    let close: System = "(2*x - 1)*(2*x - 1 - 1/10^40)".parse().unwrap();
    let solutions = close.solve(&Reals).unwrap();
    let recognized: Vec<_> = solutions.iter().map(Solution::rational).collect();
    assert_eq!(recognized, [Some(&point[..1]), None]);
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

        let options = Options::new().seed(seed);
        let system: System = text.parse().unwrap();
        let solutions = system.solve_with(&field, &options).unwrap();
        taken += u64::from(solutions.route() == Route::Parametrization);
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

/// The points where x + y and y each take one of so many values, some of them tiny, large or zero.
fn grid_of_points(prime: u64, count: i32, rng: &mut fastrand::Rng) -> (System, Vec<[Rational; 2]>) {
    let prime = Rational::from(prime);
    let mut values = || {
        let odd_ones = [
            rng.i32(0..=1).into(),
            prime.pow([30, 2, 2, -1][rng.usize(..4)]),
        ];
        let others = (2..count).map(|k| Rational::from(-10 * k - rng.i32(0..10)));
        let all = odd_ones.into_iter().chain(others);
        all.map(|value| (value, 1)).collect::<Vec<_>>()
    };
    let (sums, ys) = (values(), values());
    let (f, g) = (product("x + y", &sums), product("y", &ys));
    let mut points = Vec::new();
    for (sum, _) in &sums {
        points.extend(ys.iter().map(|(y, _)| [sum - y, y.clone()]));
    }
    (format!("{f} + {g}, {g}").parse().unwrap(), points)
}

/// From 64 solutions on, such a normal form is found among residues, where a tiny entry looks like zero.
#[test]
fn a_normal_form_with_unit_pivots_keeps_every_solution() {
    for seed in 0..rounds(8) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let prime = [3, 7, 31][rng.usize(..3)];
        let field = qp(prime, 40);
        let (system, points) = grid_of_points(prime, 8, &mut rng);
        let options = Options::new().seed(seed).route(Route::NormalForm);
        let solutions = system.solve_with(&field, &options).unwrap();
        assert_eq!(solutions.len(), points.len(), "{system}");
        for point in &points {
            let holding = solutions.iter().filter(|x| holds(&field, x, point));
            assert_eq!(holding.count(), 1, "{system}");
        }
    }
}

#[test]
fn every_route_finds_the_valuations() {
    for seed in 0..rounds(12) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let prime = [2, 3, 7][rng.usize(..3)];
        let (system, points) = grid_of_points(prime, 4, &mut rng);
        let valuation = |x: &Rational| match qp(prime, 100).rational(x).unwrap().valuation() {
            Some(valuation) => valuation.to_string(),
            None => "inf".to_owned(),
        };
        let expected = points.iter().map(|x| x.iter().map(valuation).collect());
        let mut expected: Vec<Vec<_>> = expected.collect();
        expected.sort();
        for route in [Route::NormalForm, Route::Parametrization] {
            let options = Options::new().seed(seed).route(route);
            let mut found = Vec::new();
            for point in system.tropical(&qp(prime, 20), &options).unwrap().points() {
                let texts: Vec<_> = point.valuations().iter().map(|v| v.to_string()).collect();
                found.extend(std::iter::repeat_n(texts, point.multiplicity()));
            }
            found.sort();
            assert_eq!(found, expected, "{system} by {route}");
        }
    }

    // Outside the field they are fractions.
    let system: System = "x^3 - 49, y^2 - 7*x".parse().unwrap();
    let options = Options::new().route(Route::Parametrization);
    let tropical = system.tropical(&qp(7, 20), &options).unwrap();
    let [point] = tropical.points() else {
        panic!("{tropical}");
    };
    let valuations = point.valuations().iter().map(|v| v.to_string());
    assert!(valuations.eq(["2/3", "5/6"]) && point.multiplicity() == 6);
}

#[test]
fn a_method_that_is_asked_for_gets_its_matrices_but_does_not_stop_the_race() {
    let field = Qp::new(2, 20).unwrap();
    let classical = Options::new().method(Method::Classical);
    let easy: System = "x^2 + 7".parse().unwrap();
    assert_eq!(easy.solve(&field).unwrap().route(), Route::Polynomial);
    let found = easy.solve_with(&field, &classical).unwrap();
    assert_eq!(found.route(), Route::NormalForm);

    let close = "(x - 1)*(x - 1 - 2^70)*(x^2 + 7), y^2*(y - x)";
    let close: System = close.parse().unwrap();
    let raced = close.solve_with(&field, &classical).unwrap();
    assert_eq!(raced.route(), Route::Parametrization);
    let forced = close.solve_with(&field, &classical.route(Route::NormalForm));
    assert_eq!(forced.unwrap().to_string(), raced.to_string());
}
