//! Ramified extensions, against polynomials over Q and against fields whose structure is known.

use nalgebra::DMatrix;
use ostrowski::*;

use crate::cases::{check, galois, matrix, product};

type Extension = Eisenstein<Qq>;

/// Over Q_p as a `Qq`, whose extensions the generic tests compile anyway.
fn over_qp(prime: u64, polynomial: &str, digits: u32) -> Result<Extension> {
    Eisenstein::new(&Qq::new(galois(prime, 1), 1)?, polynomial, digits)
}

fn over_series(prime: u64, polynomial: &str, digits: u32) -> Result<Eisenstein<Fqt>> {
    Eisenstein::new(&Fqt::new(galois(prime, 1), 1)?, polynomial, digits)
}

fn solutions<K: Field>(field: &K, system: &str) -> Solutions<K::Element> {
    system.parse::<System>().unwrap().solve(field).unwrap()
}

fn element<K: Field>(field: &K, text: &str) -> K::Element {
    parse_element(field, text).unwrap()
}

/// A random extension of Q_2 or Q_3 of degree up to 9, with the lower coefficients of its
/// polynomial.
fn random_extension(rng: &mut fastrand::Rng) -> (Extension, Vec<Rational>) {
    let prime = rng.i64(2..=3);
    let degree = rng.usize(1..=9);
    let mut lower: Vec<_> = (0..degree).map(|_| prime * rng.i64(-4..=4)).collect();
    lower[0] = prime * (prime * rng.i64(-2..=2) + 1);
    let mut text = format!("pi^{degree}");
    for (exponent, c) in lower.iter().enumerate() {
        text += &format!(" + ({c})*pi^{exponent}");
    }
    // From fewer digits than the degree to more than a word holds.
    let digits = [rng.u32(1..8), rng.u32(8..60), 70 * degree as u32 + 1][rng.usize(..3)];
    let field = over_qp(prime as u64, &text, digits).unwrap();
    (field, lower.into_iter().map(Rational::from).collect())
}

/// f·g modulo the monic polynomial with these `lower` coefficients.
fn exact_product(f: &[Rational], g: &[Rational], lower: &[Rational]) -> Vec<Rational> {
    let mut product = vec![Rational::ZERO; f.len() + g.len()];
    for (i, x) in f.iter().enumerate() {
        for (j, y) in g.iter().enumerate() {
            product[i + j] += x * y;
        }
    }
    while product.len() > lower.len() {
        let top = product.pop().unwrap();
        let start = product.len() - lower.len();
        for (sum, c) in product[start..].iter_mut().zip(lower) {
            *sum -= &top * c;
        }
    }
    product
}

fn random_coordinates(rng: &mut fastrand::Rng, degree: usize) -> Vec<Rational> {
    let mut coordinates = Vec::new();
    for _ in 0..degree {
        let numerator = rng.i64(1..50) * 6i64.pow(rng.u32(..4));
        coordinates.push(Rational::from(numerator) / Rational::from(rng.i64(1..20)));
    }
    coordinates
}

fn in_field(field: &Extension, coordinates: &[Rational]) -> Ramified<Qq> {
    let exact: Vec<_> = coordinates.iter().cloned().map(Qadic::from).collect();
    field.from_coordinates(&exact)
}

#[track_caller]
fn assert_holds(field: &Extension, x: &Ramified<Qq>, exact: &[Rational]) {
    for (ball, value) in field.coordinates(x).iter().zip(exact) {
        assert!(ball.agrees_with(&value.clone().into()), "{x} in {field:?}");
    }
}

#[test]
fn arithmetic_is_that_of_polynomials_over_the_rationals() {
    fn property(seed: u64) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (field, lower) = random_extension(rng);
        let f = random_coordinates(rng, field.degree());
        let g = random_coordinates(rng, field.degree());
        let sum: Vec<_> = f.iter().zip(&g).map(|(x, y)| x + y).collect();
        let product = exact_product(&f, &g, &lower);
        let x = in_field(&field, &f);
        let y = in_field(&field, &g);

        assert_eq!((&x + &y).precision(), Some(field.precision()));
        assert_holds(&field, &(&x + &y), &sum);
        assert_holds(&field, &(&x * &y), &product);
        if y.valuation().is_some() {
            assert_holds(&field, &(in_field(&field, &product) / y), &f);
        }

        let places = rng.usize(..30);
        let mut power = vec![Rational::ZERO; places];
        power.push(Rational::ONE);
        let moved = x.shifted(&field, places as i64);
        assert_holds(&field, &moved, &exact_product(&f, &power, &lower));
        assert_eq!(field.from_coordinates(&field.coordinates(&moved)), moved);
        assert_eq!(element(&field, &moved.to_string()), moved);
    }
    check(property as fn(_));
}

#[test]
fn the_kernels_agree_with_the_operators() {
    fn property(seed: u64) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (field, _) = random_extension(rng);
        let mut entry = |_, _| {
            let integers = (0..field.degree()).map(|_| Rational::from(rng.i64(..)));
            in_field(&field, &Vec::from_iter(integers))
        };
        let a = DMatrix::from_fn(5, 5, &mut entry);
        let b = DMatrix::from_fn(5, 2, &mut entry);
        let digits = field.precision();
        let expected = product(&a, &b).map(|x| x.truncated(&field, digits));
        let found = multiply(&a, &b).unwrap();
        assert_eq!(found.map(|x| x.truncated(&field, digits)), expected);

        // Triangular factors with ones, and then powers of π, on their diagonals.
        let mut lower = a.lower_triangle();
        let mut upper = a.upper_triangle();
        lower.fill_diagonal(field.integer(1));
        upper.fill_diagonal(field.integer(1));
        upper[(3, 3)] = field.uniformizer();
        let determinant = determinant(&product(&upper, &lower)).unwrap();
        assert!(determinant.agrees_with(&field.uniformizer()));
        assert!(determinant.precision() >= Some(digits));
    }
    check(property as fn(_));
}

#[test]
fn a_cyclotomic_field_holds_its_roots_of_unity() {
    let field = over_qp(3, "x^6 + 6*x^5 + 15*x^4 + 21*x^3 + 18*x^2 + 9*x + 3", 25).unwrap();
    let roots = solutions(&field, "x^9 - 1");
    assert_eq!(roots.len(), 9);
    for k in 0..9 {
        let zeta = element(&field, &format!("(1 + pi)^{k}"));
        assert!(roots.iter().any(|root| root.point()[0] == zeta), "{zeta}");
    }
}

#[test]
fn the_shadow_knows_the_polynomial_of_pi() {
    let field = over_qp(2, "pi^2 + 2*pi + 2", 10).unwrap();
    let singular: ExactMatrix = "[pi, -2; 1 + pi, pi]".parse().unwrap();
    let nullspace = singular.nullspace(&field, &Options::new()).unwrap();
    assert_eq!(nullspace.basis().ncols(), 1);

    // Here the shadow solves for t.
    let field = over_series(7, "pi^6 + t^2*pi - t", 10).unwrap();
    let roots = solutions(&field, "(x - pi^6)*(x - t + t^2*pi)");
    assert_eq!((roots.len(), roots[0].multiplicity()), (1, 2));
}

#[test]
fn t_is_a_square_only_in_the_inseparable_extension() {
    let inseparable = over_series(2, "pi^2 + t", 10).unwrap();
    let roots = solutions(&inseparable, "x^2 - t");
    assert_eq!(roots[0].point(), [inseparable.uniformizer()]);
    assert_eq!(roots[0].multiplicity(), 2);

    // Here t is π² to a hundred digits.
    let separable = over_series(2, "pi^2 + t^50*pi + t", 10).unwrap();
    assert_eq!(solutions(&separable, "x^2 - t").len(), 0);
}

#[test]
fn an_error_term_in_p_counts_e_times() {
    let field = over_qp(7, "pi^5 - 7", 4).unwrap();
    assert_eq!(element(&field, "1 + O(7^30)").precision(), Some(150));
    let entry = &matrix(&field, "3/7 + 5*pi + O(pi^40)")[0];
    assert_eq!(entry.to_string(), "3/7 + 5*pi + O(pi^40)");
    assert_eq!(element(&field, "1/pi").to_string(), "1/7*pi^4 + O(pi^4)");
}

#[test]
fn extensions_stack() {
    let quadratic = over_qp(2, "pi^2 - 2", 1).unwrap();
    let field = Eisenstein::new(&quadratic, "x^3 + pi*x - pi", 25).unwrap();
    assert_eq!(field.polynomial(), "pi2^3 + pi*pi2 - pi");
    assert_eq!(check_laws(&field, &[]), Ok(()));
    assert_eq!(field.integer(2).valuation(), Some(6));
    let a = matrix(&field, "[pi2^2, pi; 1 - pi2, pi2 + 1]");
    assert_eq!(
        determinant(&a).unwrap().truncated(&field, 25),
        element(&field, "pi2^2")
    );
}

#[test]
fn elements_of_two_extensions_do_not_mix() {
    let one = |prime, polynomial| over_qp(prime, polynomial, 5).unwrap().integer(1);
    assert!(one(7, "pi^2 - 7").is_compatible(&one(7, "-7 + x^2")));
    assert!(!one(7, "pi^2 - 7").is_compatible(&one(7, "pi^2 + 7")));
    assert!(!one(7, "pi^2 - 35").is_compatible(&one(5, "pi^2 - 35")));
}

#[test]
fn what_is_not_eisenstein_is_refused() {
    for (polynomial, cause) in [
        ("pi^2 - 3", "valuation 0"),
        ("pi^2 - 49", "above 1"),
        ("pi^2", "above 1"),
        ("pi^3 + pi^2/7 + 7", "pi^2 has valuation -1"),
        ("2*pi^2 - 7", "monic"),
        ("pi^2 - 7 + O(7^9)", "exact"),
        ("pi^2 - 7/pi", "denominators"),
        ("pi^2 - t", "`t`"),
        ("7", "a power of pi"),
    ] {
        let error = over_qp(7, polynomial, 5).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Field, "{error}");
        let message = error.message();
        assert!(
            message.contains("Eisenstein") && message.contains(cause),
            "{error}"
        );
    }
    let kind = |error: Error| error.kind();
    assert_eq!(
        over_series(5, "pi^2 - t/5", 5).map_err(kind).err(),
        Some(ErrorKind::Field)
    );
    assert_eq!(
        over_qp(7, "pi^1000000 - 7", 5).map_err(kind).err(),
        Some(ErrorKind::Limit)
    );
}

#[cfg(feature = "dynamic")]
mod commands {
    use std::ops::ControlFlow;

    use ostrowski::dynamic::{Command, Format, Report, Settings, Task};

    fn run(command: Command, fields: &str, polynomial: &str, input: &str) -> Report {
        let mut settings = Settings::default();
        settings.field = vec![fields.to_owned()];
        settings.eisenstein = Some(polynomial.to_owned());
        settings.prec = Some(4);
        let problem = Task::new(command, settings).unwrap().read(input).unwrap();
        problem.run(|_, _| ControlFlow::Continue(())).unwrap()
    }

    #[test]
    fn an_answer_names_the_base_and_the_polynomial() {
        let report = run(Command::Det, "Q5", "x^2-5", "[1/pi, 1; 1, 2]");
        assert_eq!(
            report.answers()[0].value().json(),
            r#"{"field":"Q5","eisenstein":"pi^2 - 5","det":"24 + 2/5*pi + O(pi^4)"}"#
        );
        assert!(
            report
                .render(Format::Text)
                .contains("pi is a root of pi^2 - 5")
        );
    }

    #[test]
    fn each_field_judges_the_polynomial() {
        let report = run(Command::Det, "Q2,Q3,Q5,R", "pi^2 - 6", "[pi]");
        let refused: Vec<_> = report
            .answers()
            .iter()
            .map(|x| x.error().is_some())
            .collect();
        assert_eq!(refused, [false, false, true, true]);
    }

    #[test]
    fn the_valuations_of_puiseux_series_count_powers_of_pi() {
        let system = "x^2 = pi^3 - t, y = t^2";
        let report = run(Command::Tropical, "Q((t))", "pi^3 + t*pi^2 - t", system);
        let json = report.answers()[0].value().json();
        assert!(json.contains(r#""valuations":["5/2","6"]"#), "{json}");
    }
}
