//! Isolated solutions and inequalities, against points that are planted.

use ostrowski::prelude::*;
use ostrowski::{ErrorKind, ExactPolynomial, Rational, Solutions, parse_element};

use crate::cases::{Case, check, galois, qp};

fn system(text: &str) -> System {
    text.parse().unwrap()
}

/// The products of the polynomials of one list with those of another, which have the zeros of both.
fn union(first: &[String], second: &[String]) -> Vec<String> {
    let products = |f| second.iter().map(move |g| format!("({f})*({g})"));
    first.iter().flat_map(products).collect()
}

/// A curve or a surface through the origin, and points on it, near it and off it.
#[test]
fn just_the_points_off_a_curve_or_a_surface_come_back() {
    fn property(seed: u64) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let [b, c, d] = [(); 3].map(|()| rng.i64(1..9));
        let mut variety = vec![format!("z - {b}*x^2 - {c}*x*y")];
        variety.extend(rng.bool().then(|| format!("y - {d}*x")));

        let mut equations = variety;
        let mut expected = Vec::new();
        for x in 0..rng.i64(1..4) {
            let y = d * x;
            let distance = match rng.u8(0..3) {
                0 => Rational::ZERO,
                1 => Rational::from(10).pow(-30),
                _ => Rational::from(rng.i64(1..9)),
            };
            let z = Rational::from(b * x * x + c * x * y) + &distance;
            let multiplicity = rng.usize(1..3);
            let first = format!("(x - {x})^{multiplicity}");
            equations = union(&equations, &[first, format!("y - {y}"), format!("z - {z}")]);
            if !distance.is_zero() {
                expected.push((vec![x.into(), y.into(), z], multiplicity));
            }
        }
        let isolated = system(&equations.join(", ")).isolated();
        let found = isolated.solve_over_q(&Options::new()).unwrap();
        let classes = found.classes().iter();
        let points = classes.map(|class| (class.rational().unwrap(), class.multiplicity()));
        assert_eq!(points.collect::<Vec<_>>(), expected);
        assert_eq!(found.outside_field(), 0);
    }
    check(property as fn(u64));
}

/// The curve has the field's own constants in its coefficients.
fn a_point_beside_a_curve_is_certified<C: Case>(seed: u8) {
    let (field, small, generator) = (C::field(), C::SMALL, C::GENERATOR);
    let curve = format!("y - {generator}*x^2 - {small}*x/(1 + {small})");
    let height = format!("{small}^{}", 1 + seed % 3);
    let text = format!("({curve})*x*(x - 1), ({curve})*(y - {height})");
    let solutions = system(&text).isolated().solve(&field).unwrap();
    assert_eq!((solutions.degree(), solutions.dimension()), (2, Some(1)));
    assert!(solutions.iter().all(|solution| solution.is_certified()));
    let height = parse_element(&field, &height).unwrap();
    for solution in &solutions {
        assert!((solution.point()[1].clone() - height.clone()).norm() <= Norm::new(C::TOLERANCE));
    }
}
properties!([Q7 q7, F4t f4t, R r, C64 c64] [a_point_beside_a_curve_is_certified]);

#[test]
fn a_curve_may_have_any_constants() {
    let beside = |curve: &str| system(&format!("({curve})*(x - 1)^2, ({curve})*y")).isolated();
    let count = |degree: usize, dimension| assert_eq!((degree, dimension), (2, Some(1)));
    let real = beside("x^2 - sqrt(6)*y + sqrt(2)*pi/sqrt(3)")
        .solve(&Reals)
        .unwrap();
    count(real.degree(), real.dimension());
    let series = ostrowski::Qt::new(5).unwrap();
    let tropical = beside("t*x^2 + y/t - 3")
        .tropical(&series, &Options::new())
        .unwrap();
    count(tropical.degree(), tropical.dimension());
    let binary = ostrowski::Fqt::new(galois(2, 1), 5).unwrap();
    let all = beside("x^2 + y")
        .solve_in_closure(&binary, &Options::new())
        .unwrap();
    count(all.in_field().degree(), all.in_field().dimension());

    // The point lies on this one, as √2·√3 is √6.
    let embedded = beside("sqrt(2)*sqrt(3)*x - sqrt(6) + y").solve(&Reals);
    assert_eq!(embedded.unwrap().degree(), 0);
}

#[test]
fn isolated_points_go_with_the_other_options() {
    let field = qp(7, 10);
    let shape = |system: System| {
        let solutions = system.isolated().solve(&field).unwrap();
        (solutions.degree(), solutions.dimension())
    };
    assert_eq!(shape(system("x*(x^2 - 4), x*y, x != 2")), (1, Some(1)));
    assert_eq!(
        shape(system("x*(x - 1)*(7*x - 1), x*y").integral()),
        (1, Some(1))
    );
    assert_eq!(shape(system("x*y*(x - y), x*z").projective()), (2, Some(1)));
    assert_eq!(shape(system("x*y - z, x + y")), (0, Some(1)));
    assert_eq!(shape(system("x^2 = 2")), (2, Some(0)));
    assert_eq!(shape(system("x = 1, x = 2")), (0, None));

    let curve = system("x*(x - 2), x*(y - 1)");
    assert!(
        curve
            .solve(&field)
            .unwrap_err()
            .message()
            .contains("--isolated")
    );
    let rounded = curve.inexact().isolated().solve(&field);
    assert_eq!(rounded.unwrap_err().kind(), ErrorKind::Shape);
}

#[test]
fn a_point_of_the_curve_is_not_taken_for_one_beside_it() {
    let near = system("(y - x)*(x - 1), (y - x)*(y - 1 - 1e-40)").isolated();
    let solutions = near.solve(&Reals).unwrap();
    assert_eq!(solutions.len(), 1);
    assert_ne!(
        solutions[0].rational(),
        Some(&[Rational::ONE, Rational::ONE][..])
    );
}

fn first_coordinates(solutions: &Solutions<f64>) -> Vec<f64> {
    let rounded = solutions.iter().map(|x| x.point()[0].round());
    rounded.collect()
}

#[test]
fn inequalities_select_as_integers_compare() {
    fn property(seed: u64) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (bound, pole) = (rng.i64(-3..4), 2 * rng.i64(-3..3) + 1);
        let sign = ["<", "<=", ">", "≥"][rng.usize(..4)];
        let holds = |x: &i64| match (x - bound) * (2 * x - pole) {
            0 => sign == "<=" || sign == "≥",
            product => (product < 0) == sign.starts_with('<'),
        };
        let expected: Vec<_> = (-2..3).filter(holds).map(|x| x as f64).collect();
        let equations = "x^2*(x^2 - 1)*(x^2 - 4)*(x^2 + 1), y = x";
        let input = system(&format!(
            "{equations}, (y - {bound})/(2*x - {pole}) {sign} 0"
        ));

        for input in [system(&input.to_string()), input] {
            let solutions = input.solve(&Reals).unwrap();
            assert_eq!(first_coordinates(&solutions), expected);
            let excluded = 6 - expected.len() - usize::from(holds(&0));
            assert_eq!(
                (solutions.excluded(), solutions.outside_field()),
                (excluded, 2)
            );
            let over_q = input.solve_over_q(&Options::new()).unwrap();
            assert_eq!(
                (over_q.classes().len(), over_q.excluded()),
                (expected.len(), excluded)
            );
            let all = input.solve_in_closure(&Reals, &Options::new()).unwrap();
            assert_eq!(
                (first_coordinates(all.in_field()), all.orbits().len()),
                (expected.clone(), 1)
            );
        }
    }
    check(property as fn(u64));
}

#[test]
fn a_boundary_is_told_from_what_is_next_to_it() {
    let count = |text: &str| {
        let input = system(&format!("x^2 = 2, 10*y = 1, {text}"));
        input.solve(&Reals).unwrap().len()
    };
    assert_eq!([count("x >= sqrt(2)"), count("x > sqrt(2)")], [1, 0]);
    assert_eq!(
        [count("x^2 < 2 + 1e-80"), count("x^2 <= 2 - 1e-80")],
        [2, 0]
    );
    assert_eq!(
        [count("y > 0.1 - 1e-200"), count("y >= 0.1 + 1e-200")],
        [2, 0]
    );
    assert_eq!(
        [
            count("-pi < x < 0"),
            count("1/x^3 > 0"),
            count("x - x >= 0")
        ],
        [1, 1, 2]
    );
}

#[test]
fn measured_data_leaves_a_solution_at_the_boundary_undetermined() {
    let measured = system("x*(x - 1)*(x + 1) = 0.001, x >= -0.001").tolerance(1e-3);
    let solutions = measured.unwrap().solve(&Reals).unwrap();
    assert_eq!(first_coordinates(&solutions), [1.0]);
    assert_eq!((solutions.excluded(), solutions.undetermined()), (1, 1));
    let loose = system("x = 1, x > (0.9 +/- 0.2)").solve(&Reals).unwrap();
    assert_eq!((loose.len(), loose.undetermined()), (0, 1));
}

#[test]
fn an_inequality_is_never_passed_over() {
    let (input, field, options) = (system("x^2 = 2, x > 0"), qp(7, 5), Options::new());
    for refusal in [
        input.solve(&Complexes).map(drop),
        input.solve(&field).map(drop),
        input.clone().integral().solve(&field).map(drop),
        input.solve_in_closure(&field, &options).map(drop),
        input.tropical(&field, &options).map(drop),
        input.normal_form(&Reals, &options).map(drop),
        input.certify(&Reals, &[[-1.4]], &options).map(drop),
        input.factor(&field).map(drop),
        input.factor_over_q(&options).map(drop),
    ] {
        assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Field);
    }
    let curve = system("x^2 + y^2 = 1, x >= 1").solve(&Reals).unwrap_err();
    assert!(curve.message().contains("cuts no curve"));
    let projective = system("x^2 = y^2, x > 0").projective().solve(&Reals);
    assert_eq!(projective.unwrap_err().kind(), ErrorKind::Shape);
}

#[test]
fn a_polynomial_has_a_ball_at_a_solution() {
    let [x, y] = ExactPolynomial::variables();
    let (f, input) = (3 * x.pow(2) * &y + 1, system("x^2 = 2, y = 5"));
    let real = input
        .solve_with(&Reals, &Options::new().digits(40))
        .unwrap();
    let value = real[0].evaluate(&f, &Reals).unwrap();
    let ball = value.balls().unwrap()[0].re();
    assert!(ball.contains(&31.into()) && ball.radius() < Rational::from(10).pow(-37));

    let field = qp(7, 10);
    let local = input.solve(&field).unwrap();
    let value = local[0].evaluate(&f, &field).unwrap();
    assert_eq!(value.value().to_string(), field.integer(31).to_string());
    let refusal = local[0].evaluate(&ExactPolynomial::variable(2), &field);
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Shape);
}

#[test]
fn a_union_of_coordinate_spaces_has_the_dimension_of_the_largest() {
    fn property(seed: u64) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let edges: Vec<_> = (0..10).map(|i| (i, (i + rng.u32(1..10)) % 10)).collect();
        let is_free = |set: &u32| edges.iter().all(|(i, j)| set >> i & set >> j & 1 == 0);
        let largest = (0..1 << 10).filter(is_free).map(u32::count_ones).max();

        let products = edges.iter().map(|(i, j)| format!("x{i}^3*x{j}^2"));
        let input = system(&products.collect::<Vec<_>>().join(", "));
        let refusal = input.solve(&qp(7, 5)).unwrap_err();
        assert_eq!(refusal.dimension(), largest.map(|count| count as usize));
    }
    check(property as fn(u64));
}
