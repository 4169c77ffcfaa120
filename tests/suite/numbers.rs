//! Roots, exponentials, digits, operators and random elements.

use num_traits::{One, Zero};
use ostrowski::{
    Eisenstein, ErrorKind, Field, FinitePrecisionField, Fqt, Laurent, Norm, Padic, Qt, Random,
    Rational, ResidueField, Valuation, numbers, parse_element,
};

use crate::cases::{Case, Element, Measured, galois, is_small, qp};

/// A random unit of the field.
fn unit<C: Case<Field: Field<Element: ResidueField>>>(seed: u64) -> Element<C> {
    let mut random = Random::new(seed);
    loop {
        let x = random.element(&C::field());
        if x.valuation() == Some(0) {
            return x;
        }
    }
}

/// xⁿ by the definition.
fn repeated<F: FinitePrecisionField>(x: &F, n: u32) -> F {
    (0..n).fold(F::one(), |product, _| product * x.clone())
}

fn powers_are_products<C: Case>((seed, n): (u64, u8)) {
    let field = C::field();
    let x = Random::new(seed).element(&field);
    // The inverse of what is no unit has fewer digits, and |π| may be close to 1.
    if x.norm() < Norm::new(0.7) || x.order() > Some(0) {
        return;
    }
    let n = u32::from(n % 7);
    let product = repeated(&x, n);
    assert!(is_small::<C>(
        &(numbers::pow(&x, n.into()) - product.clone())
    ));
    let inverse = numbers::pow(&x, -i64::from(n));
    assert!(is_small::<C>(&(inverse * product - field.integer(1))));
}

fn a_seed_fixes_the_elements<C: Case>(seed: u64) {
    let field = C::field();
    let a = Random::new(seed).matrix(&field, 3, 2);
    assert_eq!(a, Random::new(seed).matrix(&field, 3, 2));
    assert_ne!(a, Random::new(seed ^ 1).matrix(&field, 3, 2));
    assert_eq!(a[0], Random::new(seed).element(&field));
    for x in &a {
        assert!(x.norm() <= Norm::new(2f64.sqrt()));
        assert_eq!(x.context().unwrap().precision(), field.precision());
    }
}

fn a_power_has_a_root<C: Case<Field: Field<Element: ResidueField>>>(
    (seed, n, shift): (u64, u8, i8),
) {
    let field = C::field();
    let n = 1 + u32::from(n % 9);
    let x = unit::<C>(seed).shifted(&field, i64::from(shift % 3));
    let power = repeated(&x, n);
    let root = numbers::nth_root(&power, n).unwrap();
    assert!(repeated(&root, n).agrees_with(&power));
    let significant = root.precision().unwrap() - root.valuation().unwrap();
    match field.integer(n.into()).valuation() {
        Some(lost) => assert_eq!(significant, C::digits() - lost),
        None => assert!(significant * i64::from(n) >= C::digits()),
    }

    // Every digit is proven: another member of the ball has a root in the same one.
    let tail = unit::<C>(!seed).shifted(&field, x.precision().unwrap());
    let member = x.with_precision(&field, 2 * C::digits()) + tail;
    let longer = numbers::nth_root(&repeated(&member, n), n).unwrap();
    assert!(longer.agrees_with(&root), "{longer} is not in {root}");

    if n > 1 {
        let refusal = numbers::nth_root(&power.shifted(&field, 1), n).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::Field);
    }
}

fn exp_is_its_series<C: Case<Field: Field<Element: ResidueField>>>(seed: u64) {
    let field = C::field();
    let digits = C::digits().min(30);
    let x = unit::<C>(seed).shifted(&field, 2).truncated(&field, digits);
    if field.characteristic() > 0 {
        assert_eq!(numbers::exp(&x).unwrap_err().kind(), ErrorKind::Field);
        assert_eq!(numbers::log(&x).unwrap_err().kind(), ErrorKind::Field);
        return;
    }
    let mut sum = field.integer(0);
    let mut term = field.integer(1);
    for k in 1..=digits {
        sum = sum + term.clone();
        term = term * x.clone() / field.integer(k);
    }
    let exponential = numbers::exp(&x).unwrap();
    assert_eq!(exponential, sum.truncated(&field, digits));
    assert_eq!(numbers::log(&exponential).unwrap(), x);
}

fn log_turns_products_to_sums<C: Case<Field: Field<Element: ResidueField>>>(seed: u64) {
    let field = C::field();
    if field.characteristic() > 0 {
        return;
    }
    let [x, y] = [seed, !seed].map(|seed| match field.prime() {
        Some(_) => unit::<C>(seed).shifted(&field, (seed % 5) as i64 - 2),
        None => field.integer(1) + unit::<C>(seed).shifted(&field, 1),
    });
    let sum = numbers::log(&x).unwrap() + numbers::log(&y).unwrap();
    assert_eq!(sum.precision(), Some(C::digits()));
    assert_eq!(numbers::log(&(x * y)).unwrap(), sum);
}

fn teichmuller_is_multiplicative<C: Case<Field: Field<Element: ResidueField>>>(seed: u64) {
    let field = C::field();
    let [x, y] = [seed, !seed].map(unit::<C>);
    let lift = |x: &Element<C>| numbers::teichmuller(x).unwrap();
    assert_eq!(lift(&x).residue(&field), x.residue(&field));
    assert_eq!(lift(&x).precision(), x.precision());
    assert_eq!(lift(&(x.clone() * y.clone())), lift(&x) * lift(&y));
    assert_eq!(lift(&(x.clone() + y.shifted(&field, 1))), lift(&x));
}

fn digits_sum_to_the_number<C: Case<Field: Field<Element: ResidueField>>>(
    (seed, shift): (u64, i8),
) {
    let field = C::field();
    let x = unit::<C>(seed).shifted(&field, shift.into());
    let digits = numbers::digits(&x).unwrap();
    assert_eq!(digits.len() as i64, field.precision());
    let mut sum = Element::<C>::zero();
    for (place, digit) in (shift.into()..).zip(&digits) {
        sum = sum + Element::<C>::lift(&field, digit).shifted(&field, place);
    }
    assert_eq!(sum, x);
}

/// Here the terms of the logarithm grow before they shrink, and v(2) is past the first digits.
#[test]
fn few_digits_are_true_under_wild_ramification() {
    let field = Eisenstein::new(&qp(2, 1), "pi^4 - 6", 30).unwrap();
    let mut random = Random::new(0);
    for round in 0..60 {
        let unit = 1 + random.element(&field).shifted(&field, 1 + round % 2);
        let x = unit.shifted(&field, round % 3);
        let rough = x.truncated(&field, round % 3 + 1 + round / 6);
        assert!(rough.log().unwrap().agrees_with(&x.log().unwrap()));
        let square = unit.pow(2);
        let rough = square.truncated(&field, 9 + round / 6).sqrt().unwrap();
        assert!(rough.agrees_with(&square.sqrt().unwrap()));
    }
}

#[test]
fn the_square_root_has_the_least_first_digit() {
    let cases = [
        ("2 + O(7^4)", "3 + 7 + 2*7^2 + 6*7^3 + O(7^4)"),
        ("25/49 + O(7^0)", "2*7^-1 + 6 + O(7)"),
        ("9 + O(2^6)", "1 + 2 + O(2^5)"),
        ("49 + O(2^6)", "1 + 2^3 + 2^4 + O(2^5)"),
        ("1 + O(2^3)", "1 + O(2)"),
        ("9 + O(2^4)", "1 + 2 + O(2^3)"),
        ("O(7^5)", "O(7^3)"),
        ("O(7^-5)", "O(7^-2)"),
    ];
    for (square, root) in cases {
        let square: Padic = square.parse().unwrap();
        assert_eq!(square.sqrt().unwrap().to_string(), root);
    }
    let series = Qt::new(4).unwrap();
    assert_eq!(series.integer(9).sqrt().unwrap(), series.integer(3));
    assert_eq!(series.integer(-8).nth_root(3).unwrap(), series.integer(-2));
}

#[test]
fn a_root_in_characteristic_p_has_fewer_digits() {
    let field = Fqt::new(galois(2, 2), 7).unwrap();
    let element = |text| -> Laurent { parse_element(&field, text).unwrap() };
    let root = element("a + t^2 + a*t^6").sqrt().unwrap();
    assert_eq!(root.to_string(), "(a + 1) + t + (a + 1)*t^3 + O(t^4)");
    let refusal = element("1 + t^5").sqrt().unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Field);
    assert_eq!(field.integer(1).nth_root(3).unwrap(), field.integer(1));
}

#[test]
fn what_has_no_value_is_refused() {
    let x = |text: &str| text.parse::<Padic>().unwrap();
    let constant = Padic::from(Rational::from(2));
    let refusals = [
        (x("3 + O(7^9)").sqrt(), ErrorKind::Field),
        (x("5 + O(2^9)").sqrt(), ErrorKind::Field),
        (x("1 + O(2^2)").sqrt(), ErrorKind::Precision),
        (x("1 + O(7)").nth_root(7), ErrorKind::Precision),
        (x("1 + O(7)").nth_root(0), ErrorKind::Shape),
        (x("1 + O(7)").nth_root(u32::MAX), ErrorKind::Limit),
        (x("2 + O(2^9)").exp(), ErrorKind::Field),
        (x("O(2)").exp(), ErrorKind::Precision),
        (x("O(7^9)").log(), ErrorKind::Precision),
        (Padic::zero().log(), ErrorKind::Field),
        (x("1/7 + O(7^9)").teichmuller(), ErrorKind::Field),
        (x("O(7^0)").teichmuller(), ErrorKind::Precision),
        (constant.sqrt(), ErrorKind::Field),
    ];
    for (result, kind) in refusals {
        assert_eq!(result.unwrap_err().kind(), kind);
    }
    assert!(Qt::new(4).unwrap().integer(2).log().is_err());
    assert!(Padic::zero().exp().unwrap().is_one());
}

#[test]
fn operators_take_values_references_and_integers() {
    let q7 = qp(7, 10);
    let root = q7.integer(2).sqrt().unwrap();
    let three: Padic = [&root * 2, root.pow(-2) * 6 - &root, -&root]
        .into_iter()
        .sum();
    assert_eq!(three, q7.integer(3));
    assert_eq!([&root, &root].into_iter().product::<Padic>(), q7.integer(2));
    assert_eq!(1 - 6 / &three + &three / three.clone(), q7.integer(0));
    let mut x = three.clone();
    x *= &three;
    x -= 4;
    assert_eq!(x.lift_to_integer(), Some(5.into()));
    assert_eq!((&x / 49).lift_to_rational().to_string(), "5/49");
    assert_eq!("O(7^-1)".parse::<Padic>().unwrap().lift_to_integer(), None);
    // An integer is exact, so dividing by p loses no significant digit.
    assert_eq!((x / 7).to_string(), "5*7^-1 + O(7^9)");
}

#[test]
fn random_digits_are_uniform() {
    let field = Fqt::new(galois(3, 2), 1800).unwrap();
    let digits = Random::new(0).element(&field).digits().unwrap();
    for class in 0..9 {
        let digit = [class % 3, class / 3];
        let count = digits.iter().filter(|found| **found == digit).count();
        assert!((150..250).contains(&count), "{digit:?} came {count} times");
    }
}

properties!(every field: powers_are_products, a_seed_fixes_the_elements);

mod valued {
    use super::*;

    properties!(
        [Q2 q2, Q7 q7, Q3Pair q3_pair, QLarge q_large, Q9 q9, F5t f5t, F4t f4t, RationalSeries qt]
        [
            a_power_has_a_root, exp_is_its_series, log_turns_products_to_sums,
            teichmuller_is_multiplicative, digits_sum_to_the_number
        ]
    );
}
