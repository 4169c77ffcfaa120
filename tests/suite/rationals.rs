//! Questions over Q, against answers that are planted.

use nalgebra::DMatrix;
use ostrowski::{Class, ErrorKind, ExactMatrix, Integer, Options, OverQ, Rational, Reals, System};

use crate::cases::{check, qp};

type Polynomial = Vec<Integer>;

fn system(text: &str) -> System {
    text.parse().unwrap()
}

fn closure(text: &str) -> OverQ {
    let found = system(text).solve_over_q_in_closure(&Options::new());
    found.unwrap()
}

fn integers(coefficients: &[i64]) -> Polynomial {
    coefficients.iter().map(|&c| c.into()).collect()
}

fn written(f: &Polynomial) -> String {
    let terms = f.iter().enumerate().map(|(k, c)| format!("({c})*x^{k}"));
    terms.collect::<Vec<_>>().join(" + ")
}

/// Irreducible by Eisenstein's criterion, and primitive.
fn irreducible(rng: &mut fastrand::Rng) -> Polynomial {
    let prime = [2, 3, 5][rng.usize(..3)];
    let mut f = vec![prime * (1 + prime * rng.i64(-1000..1000))];
    f.extend((1..rng.usize(1..10)).map(|_| prime * rng.i64(-1000..1000)));
    f.push(1);
    if rng.bool() {
        f.reverse();
    }
    let sign = f[f.len() - 1].signum();
    f.iter().map(|c| (sign * c).into()).collect()
}

#[test]
fn a_product_of_irreducible_polynomials_gives_them_back() {
    fn property(seed: u64) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut planted: Vec<_> = (0..rng.usize(1..8))
            .map(|_| (irreducible(rng), rng.usize(1..4)))
            .collect();
        planted.sort_by_key(|(f, _)| (f.len(), f.clone()));
        planted.dedup_by_key(|(f, _)| f.clone());
        let powers = planted.iter().map(|(f, k)| format!("({})^{k}", written(f)));
        let product = format!("3/7*{}", powers.collect::<Vec<_>>().join("*"));
        assert_eq!(system(&product).factor_over_q(&Options::new()), Ok(planted));
    }
    check(property as fn(u64));
}

#[test]
fn polynomials_that_split_modulo_every_prime_are_factored() {
    // The sums of square roots have only linear and quadratic factors modulo a prime.
    let sum = |last: u8| {
        let roots = format!("u^2 = 2, v^2 = 3, w^2 = 5, y^2 = 7, z^2 = {last}");
        let found = closure(&format!("x = u + v + w + y + z, {roots}"));
        let [class] = found.classes() else {
            panic!("{found}");
        };
        let x = found.variables().iter().position(|name| name == "x");
        class.minimal_polynomials(&Options::new()).unwrap()[x.unwrap()].clone()
    };
    let (f, g) = (sum(11), sum(13));
    assert_eq!(f[0], "2000989041197056".parse().unwrap());
    let product = system(&format!("({})*({})", written(&f), written(&g)));
    let factors = product.factor_over_q(&Options::new()).unwrap();
    assert!(factors.len() == 2 && factors.contains(&(f, 1)) && factors.contains(&(g, 1)));

    let cyclotomic = system("x^105 - 1").factor_over_q(&Options::new()).unwrap();
    let degrees: Vec<_> = cyclotomic.iter().map(|(f, _)| f.len() - 1).collect();
    assert_eq!(degrees, [1, 2, 4, 6, 8, 12, 24, 48]);
}

#[test]
fn planted_rational_solutions_are_found_among_others_however_long_they_are() {
    fn property(seed: u64) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut fraction = || {
            let long = Integer::from(rng.i64(2..99)).pow(rng.usize(0..40));
            (Rational::from(long) - Rational::from(rng.i64(0..99)))
                / Rational::from(rng.i64(1..999))
        };
        let [r, s, c] = [(); 3].map(|()| fraction());
        let multiplicity = rng.usize(1..3);
        // Some of these square roots lie in every Q_p.
        let others = "(u^2 - 2)*(u^2 - 3)*(u^2 - 6)";
        let text = format!("(u - ({r}))^{multiplicity}*{others}, (y - ({s}))*(y^2 + 1)");
        let text = text.replace('u', &format!("(x + ({c})*y)"));
        let planted = system(&text).with_variables(["x", "y"]).unwrap();
        let found = planted.solve_over_q(&Options::new()).unwrap();

        let [class] = found.classes() else {
            panic!("{found}");
        };
        assert_eq!(class.rational(), Some(vec![&r - &c * &s, s]));
        assert_eq!(class.multiplicity(), multiplicity);
        assert_eq!(found.degree(), 3 * (6 + multiplicity));
        assert_eq!(found.outside_field(), found.degree() - multiplicity);
    }
    check(property as fn(u64));
}

#[test]
fn a_point_that_is_only_near_a_fraction_is_not_rational() {
    let found = system("x^2 = 1 + 4099^300*3, y = x^3").solve_over_q(&Options::new());
    assert_eq!(found.unwrap().outside_field(), 2);
}

#[test]
fn classes_have_their_degrees_and_minimal_polynomials() {
    let found = closure("x*(x^3 - 2)^2, y^2 = x + 4");
    let shape = |class: &Class| (class.degree(), class.multiplicity());
    let shapes: Vec<_> = found.classes().iter().map(shape).collect();
    assert_eq!(shapes, [(1, 1), (1, 1), (6, 2)]);
    assert_eq!(
        found.classes()[2].minimal_polynomials(&Options::new()),
        Ok(vec![
            integers(&[-2, 0, 0, 1]),
            integers(&[-66, 0, 48, 0, -12, 0, 1])
        ])
    );
    let conics = closure("x^2 + y^2 = 10, x*y = 1/2").to_string();
    assert!(conics.contains("x = (3 ± sqrt(11))/2\n  y = (-3 ± sqrt(11))/2"));
}

#[test]
fn conditions_and_projective_space_hold_over_q() {
    let points = |system: System| {
        let found = system.solve_over_q(&Options::new()).unwrap();
        let point = |class: &Class| format!("{}", class.rational().unwrap()[1]);
        found.classes().iter().map(point).collect::<Vec<_>>()
    };
    assert_eq!(points(system("x^2 = 4, x*y = 1, x != 2")), ["-1/2"]);
    assert_eq!(
        points(system("9*x^2 - 4*y^2").projective()),
        ["-3/2", "3/2"]
    );
}

#[test]
fn each_local_root_names_its_class() {
    let options = Options::new();
    // The two classes agree to five digits at 7.
    let input = system("(x^2 - 2)*(x^2 - 2 - 7^5)*(x^3 - 5), y = x^2");
    let over_q = input.solve_over_q_in_closure(&options).unwrap();
    let y_is_two = |k: usize| {
        over_q.classes()[k].minimal_polynomials(&options).unwrap()[1] == integers(&[-2, 1])
    };

    let real = input.solve_in_closure(&Reals, &options).unwrap();
    let classes = over_q.classes_at(&real, &options).unwrap();
    for (solution, &k) in real.in_field().iter().zip(&classes) {
        assert_eq!((solution.point()[1] - 2.0).abs() < 1e-6, y_is_two(k));
    }
    assert_eq!(classes[real.in_field().len()..], [2]);

    let local = input.solve_in_closure(&qp(7, 20), &options).unwrap();
    let classes = over_q.classes_at(&local, &options).unwrap();
    assert_eq!(local.in_field().len(), 4);
    for (solution, &k) in local.in_field().iter().zip(&classes) {
        let is_two = solution.point()[1].to_rational() == Some(2.into());
        assert_eq!(is_two, y_is_two(k));
    }

    let other = system("x^2 = 3, y = x").solve_in_closure(&Reals, &options);
    let refusal = over_q.classes_at(&other.unwrap(), &options).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Field);
}

fn product(a: &DMatrix<Rational>, b: &DMatrix<Rational>) -> DMatrix<Rational> {
    DMatrix::from_fn(a.nrows(), b.ncols(), |i, j| {
        let terms = (0..a.ncols()).map(|k| &a[(i, k)] * &b[(k, j)]);
        terms.fold(Rational::ZERO, |sum, term| sum + term)
    })
}

fn exact(a: &DMatrix<Rational>) -> ExactMatrix {
    let row = |i| a.row(i).iter().map(|x| x.to_string()).collect::<Vec<_>>();
    let rows: Vec<_> = (0..a.nrows()).map(|i| row(i).join(", ")).collect();
    format!("[[{}]]", rows.join("], [")).parse().unwrap()
}

#[test]
fn matrices_with_planted_triangular_factors_get_exact_answers() {
    fn property(seed: u64) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (n, options) = (rng.usize(1..7), &Options::new());
        let mut fraction = |_, _| Rational::from(rng.i64(1..50)) / Rational::from(rng.i64(1..9));
        let [mut l, mut u, x] = [(); 3].map(|()| DMatrix::from_fn(n, n, &mut fraction));
        for (i, j) in (0..n).flat_map(|j| (0..j).map(move |i| (i, j))) {
            (l[(i, j)], u[(j, i)]) = (Rational::ZERO, Rational::ZERO);
        }
        let a = product(&l, &u);
        let pivots = (0..n).map(|k| &l[(k, k)] * &u[(k, k)]);
        let determinant = pivots.fold(Rational::ONE, |product, pivot| product * pivot);
        assert_eq!(exact(&a).determinant_over_q(options), Ok(determinant));
        let b = product(&a, &x);
        assert_eq!(exact(&a).solve_over_q(&exact(&b), options), Ok(x.clone()));
        assert_eq!(product(&exact(&a).inverse_over_q(options).unwrap(), &b), x);

        // Its eigenvalues are the diagonal of U.
        let similar = product(
            &product(&l, &u),
            &exact(&l).inverse_over_q(options).unwrap(),
        );
        let roots = exact(&similar).eigen_over_q(options).unwrap();
        let mut values = Vec::new();
        for class in roots.classes() {
            let value = class.rational().unwrap().remove(0);
            let entry = |i: usize, _| class.vectors()[0][i].first().cloned().unwrap_or_default();
            let vector = DMatrix::from_fn(n, 1, entry);
            assert!(vector.iter().any(|x| !x.is_zero()));
            assert_eq!(product(&similar, &vector), vector.map(|x| x * &value));
            values.extend(vec![value; class.multiplicity()]);
        }
        let mut diagonal: Vec<_> = (0..n).map(|k| u[(k, k)].clone()).collect();
        diagonal.sort();
        assert_eq!(values, diagonal);

        let wide = a.rows(0, n.div_ceil(2)).into_owned();
        let kernel = exact(&wide).nullspace_over_q(options).unwrap();
        assert_eq!(kernel.shape(), (n, n / 2));
        assert!(product(&wide, &kernel).iter().all(Rational::is_zero));
    }
    check(property as fn(u64));
}

#[test]
fn what_q_cannot_answer_is_refused() {
    let options = Options::new();
    let kind = |system: System| system.solve_over_q(&options).unwrap_err().kind();
    for text in ["x^2 = sqrt(2)", "x = 1 + O(7^3)", "x = (2 +/- 0.1)"] {
        assert_eq!(kind(system(text)), ErrorKind::Field, "{text}");
    }
    assert_eq!(kind(system("x^2 = 1").inexact()), ErrorKind::Field);
    assert_eq!(kind(system("x*y = 1")), ErrorKind::PositiveDimension);

    let singular: ExactMatrix = "[1, 2; 2, 4]".parse().unwrap();
    let refusal = singular.inverse_over_q(&options).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Singular);
    let coefficients = singular.characteristic_polynomial_over_q(&options);
    assert_eq!(coefficients, Ok([0, -5, 1].map(Rational::from).to_vec()));
}
