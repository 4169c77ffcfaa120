//! Square roots and π: exact in every field, with the signs that the field gives them.

use ostrowski::*;

use crate::cases::*;

/// ⌊10⁹⁰·π⌋, from PARI.
const PI_DIGITS: &str =
    "3141592653589793238462643383279502884197169399375105820974944592307816406286208998628034825";

fn system(text: &str) -> System {
    text.parse().unwrap()
}

fn exact(text: &str) -> ExactMatrix {
    text.parse().unwrap()
}

fn multiplicities<K: Field>(text: &str, field: &K) -> Vec<usize> {
    let solutions = system(text).solve(field).unwrap();
    let mut list: Vec<_> = solutions.iter().map(Solution::multiplicity).collect();
    list.sort_unstable();
    list
}

/// The first integer from `start` on that is a square in the field, and not zero there.
fn square_from<C: Case>(start: i8) -> i64 {
    let is_square = |q: &i64| {
        let root = parse_element(&C::field(), &format!("sqrt({q})"));
        root.is_ok_and(|root| !is_small::<C>(&root))
    };
    (i64::from(start % 40)..).find(is_square).unwrap()
}

fn a_root_exists_if_its_equation_has_one<C: Case>(q: i8) {
    let field = C::field();
    let solutions = system(&format!("x^2 = {q}")).solve(&field).unwrap();
    match parse_element(&field, &format!("sqrt({q})")) {
        Ok(root) => {
            let is_root =
                |x: &Solution<_>| is_small::<C>(&(root.clone() - Clone::clone(&x.point()[0])));
            assert!(
                solutions.iter().any(is_root),
                "{root} is not in {solutions}"
            );
        }
        Err(error) => assert_eq!((error.kind(), solutions.len()), (ErrorKind::Field, 0)),
    }
}

/// The digits say whether √p·√q is √(pq), and the shadow must say the same.
fn the_shadow_follows_the_signs<C: Case>((p, q): (i8, i8)) {
    let field = C::field();
    let [p, q] = [p, q].map(square_from::<C>);
    let difference = format!("sqrt({p})*sqrt({q}) - sqrt({p}*{q})");
    let are_equal = is_small::<C>(&parse_element(&field, &difference).unwrap());

    let both = system(&format!("x = sqrt({p})*sqrt({q}), x = sqrt({p}*{q})"));
    assert_eq!(both.solve(&field).unwrap().degree(), usize::from(are_equal));
    let a = exact(&format!("[1, sqrt({p}); sqrt({q}), sqrt({p}*{q})]"));
    let kernel = a.nullspace(&field, &Options::new()).unwrap();
    assert_eq!(kernel.basis().ncols(), usize::from(are_equal));
}

fn a_tangent_meets_twice<C: Case>(q: i8) {
    let field = C::field();
    let q = square_from::<C>(q);
    let x = format!("(sqrt({q}) + {})", C::GENERATOR);
    let tangency = system(&format!("y = x^2, y = 2*{x}*x - {x}^2"));
    let solutions = tangency.solve(&field).unwrap();
    assert_eq!((solutions.len(), solutions[0].multiplicity()), (1, 2));
    let expected = parse_element(&field, &x).unwrap();
    assert!(is_small::<C>(&(solutions[0].point()[0].clone() - expected)));
}

properties!(
    every field: a_root_exists_if_its_equation_has_one, the_shadow_follows_the_signs,
    a_tangent_meets_twice
);

#[test]
fn the_product_of_two_roots_has_the_sign_of_the_field() {
    // Modulo 23 the roots of least digit are 5, 7 and 11, and 5·7 = −11.
    let text = "(x - sqrt(2)*sqrt(3))*(x - sqrt(6))";
    assert_eq!(multiplicities(text, &Reals), [2]);
    assert_eq!(multiplicities(text, &qp(23, 10)), [1, 1]);
    assert_eq!(
        multiplicities("(x - sqrt(-2)*sqrt(-3))*(x + sqrt(6))", &Complexes),
        [2]
    );
    assert_eq!(
        multiplicities("(x - sqrt(-8))*(x - 2*i*sqrt(2))", &Complexes),
        [2]
    );
    // The least first digit of a root of 4 is that of −2.
    assert_eq!(multiplicities("(x - sqrt(4))*(x + 2)", &qp(3, 10)), [2]);
}

/// Exactly one of ±`symbolic` is the `root`, and the digits say which.
fn assert_is_tied<K: Field>(field: &K, root: &str, symbolic: &str) {
    let difference = parse_element(field, &format!("{root} - ({symbolic})")).unwrap();
    let is_plus = difference.norm() == Norm::ZERO;
    for (sign, is_double) in [('-', is_plus), ('+', !is_plus)] {
        let text = format!("(x - {root})*(x {sign} ({symbolic}))");
        assert_eq!(multiplicities(&text, field) == [2], is_double, "{text}");
    }
}

#[test]
fn a_root_may_lie_among_the_symbols() {
    let q49 = Qq::new(galois(7, 2), 10).unwrap();
    assert_is_tied(&q49, "sqrt(6)", "a + 3");
    assert_is_tied(&q49, "sqrt(3)", "(a + 3)/sqrt(2)");
    assert_is_tied(&Qq::new(galois(2, 2), 10).unwrap(), "sqrt(-3)", "2*a + 1");
    assert_is_tied(&Fqt::new(galois(3, 2), 10).unwrap(), "sqrt(2)", "a + 1");
    let ramified = Eisenstein::new(&q49, "pi^2 - 7", 10).unwrap();
    assert_is_tied(&ramified, "sqrt(42)", "pi*(a + 3)");

    let read_back = system("(1 + O(pi^9))*x = pi").solve(&ramified).unwrap();
    assert_eq!(read_back[0].point()[0].to_string(), "pi + O(pi^10)");

    // Past degree 2 such a relation is found, and refused.
    let quartic = Eisenstein::new(&q49, "pi^4 - 7", 10).unwrap();
    let error = system("x = pi^2 - sqrt(7)").solve(&quartic).unwrap_err();
    assert_eq!((error.kind(), error.column()), (ErrorKind::Field, Some(12)));
    assert_eq!(multiplicities("(x - pi - sqrt(2))^2", &quartic), [2]);
    let f81t = Fqt::new(galois(3, 4), 5).unwrap();
    let error = system("x = a - sqrt(2)").solve(&f81t).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Field);
}

#[test]
fn many_independent_roots_have_a_shadow() {
    let roots: Vec<_> = (2..60).map(|n| format!("sqrt({n})")).collect();
    let sum = roots.join(" + ");
    let text = format!("(x - y)^2, y = {sum}");
    let solutions = system(&text).solve(&Reals).unwrap();
    assert_eq!((solutions.len(), solutions[0].multiplicity()), (1, 2));
    let expected: f64 = (2..60).map(|n| f64::from(n).sqrt()).sum();
    assert!((solutions[0].point()[0] - expected).abs() < 1e-11);
}

/// The ends of a real ball.
fn ends(ball: &Ball) -> [Rational; 2] {
    let ball = ball.re();
    [
        ball.midpoint() - ball.radius(),
        ball.midpoint() + ball.radius(),
    ]
}

fn power_of_ten(exponent: usize) -> Rational {
    format!("1{}", "0".repeat(exponent)).parse().unwrap()
}

/// It has 80 digits, and meets the interval that PARI gives.
fn assert_is_pi(ball: &Ball) {
    let [low, high] = ends(ball).map(|end| end * power_of_ten(90));
    let floor: Rational = PI_DIGITS.parse().unwrap();
    assert!(low <= &floor + Rational::ONE && floor <= high, "{ball}");
    assert!(high - low < power_of_ten(11), "{ball}");
}

fn assert_is_root_of_two(ball: &Ball) {
    let [low, high] = ends(ball);
    assert!(
        &low * &low <= 2.into() && &high * &high >= 2.into(),
        "{ball}"
    );
    assert!((high - low) * power_of_ten(79) < Rational::ONE, "{ball}");
}

#[test]
fn solutions_are_proven_to_any_digits() {
    let options = Options::new().digits(80);
    for (text, multiplicity) in [
        ("x*y = sqrt(2)*pi, x + y = sqrt(2) + pi, x != pi", 1),
        ("(x - sqrt(2))^2 + (y - pi)^2 = 0, y = pi", 2),
        (
            "x^2 = 2, x*y = sqrt(2)*pi, y^2 = pi^2, x + y = pi + 2/sqrt(2)",
            1,
        ),
        ("(x - sqrt(2))^3, (1 + sqrt(2))*(y - pi)/(sqrt(3) - pi)", 3),
    ] {
        let system = system(text).with_variables(["x", "y"]).unwrap();
        let solutions = system.solve_with(&Reals, &options).unwrap();
        assert_eq!(solutions.degree(), multiplicity, "{text}");
        assert_eq!(solutions[0].multiplicity(), multiplicity, "{text}");
        let balls = solutions[0].balls().unwrap();
        assert_is_root_of_two(&balls[0]);
        assert_is_pi(&balls[1]);
    }
}

#[test]
fn roots_that_almost_meet_are_told_apart() {
    let close = system("(x - 1)^2 = sqrt(2)/10^200").solve(&Reals).unwrap();
    assert_eq!((close.len(), close.outside_field()), (2, 0));
    let missed = system("(x - pi)^2 = -1/10^200").solve(&Reals).unwrap();
    assert_eq!((missed.len(), missed.outside_field()), (0, 2));
    // The terms of this power cancel in all but the last of 150 digits.
    let small = parse_element(&Reals, "(sqrt(2) - 1)^200").unwrap();
    assert!((small / (2f64.sqrt() - 1.0).powi(200) - 1.0).abs() < 1e-12);
}

#[test]
fn matrices_are_proven_to_any_digits() {
    let options = Options::new().digits(80);
    let a = exact("[sqrt(8), sqrt(3); 0, pi/sqrt(8)]");
    assert_is_pi(
        &a.determinant_ball(&Reals, &options)
            .unwrap()
            .balls()
            .unwrap()[0],
    );
    let chi = a.characteristic_polynomial_balls(&Reals, &options).unwrap();
    assert_is_pi(&chi.balls().unwrap()[0]);

    let inverse = exact("[0, 1/pi; 1/sqrt(2), 0]")
        .inverse_balls(&Reals, &options)
        .unwrap();
    let balls = inverse.balls().unwrap();
    assert_eq!(ends(&balls[0]), [Rational::ZERO, Rational::ZERO]);
    assert_is_pi(&balls[1]);
    assert_is_root_of_two(&balls[2]);

    let defective = exact("[sqrt(2) + 1, 1, 5; -1, sqrt(2) - 1, sqrt(7); 0, 0, pi]");
    let eigen = defective.eigen(&Reals, &options).unwrap();
    let [double, simple] = eigen.eigenvalues() else {
        panic!("{eigen}");
    };
    assert_eq!((double.multiplicity(), eigen.pairs().len()), (2, 2));
    assert_is_root_of_two(double.ball().unwrap());
    assert_is_pi(simple.ball().unwrap());
}

#[test]
fn pi_is_an_unknown_where_the_equations_can_fix_it() {
    assert_eq!(system("x = 2*pi").variables(&Reals).unwrap(), ["x"]);
    assert_eq!(
        system("x = 2*pi").variables(&qp(7, 5)).unwrap(),
        ["pi", "x"]
    );
    assert_eq!(
        system("x = pi, x = 1").variables(&Reals).unwrap(),
        ["pi", "x"]
    );
    assert_eq!(system("x = pi, x != 1").variables(&Reals).unwrap(), ["x"]);
    assert_eq!(
        system("x = pi*y").projective().variables(&Reals).unwrap(),
        ["x", "y"]
    );
    let listed = system("x = pi").with_variables(["x", "pi"]).unwrap();
    assert_eq!(listed.solve(&Reals).unwrap_err().dimension(), Some(1));
}

#[test]
fn what_a_field_lacks_is_refused_with_its_place() {
    let f5t = Fqt::new(galois(5, 1), 5).unwrap();
    for error in [
        system("x = sqrt(-2)").solve(&Reals).unwrap_err(),
        system("x = sqrt(3)").solve(&qp(7, 5)).unwrap_err(),
        system("x = sqrt(7)").solve(&qp(7, 5)).unwrap_err(),
        system("x = sqrt(1/5)").solve(&f5t).unwrap_err(),
    ] {
        assert_eq!((error.kind(), error.column()), (ErrorKind::Field, Some(5)));
    }
    let error = system("x = 1/sqrt(5)").solve(&f5t).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Field);
    let error = system("x = 1/(sqrt(8) - 2*sqrt(2))")
        .solve(&Reals)
        .unwrap_err();
    assert_eq!((error.kind(), error.column()), (ErrorKind::Field, Some(6)));
}
