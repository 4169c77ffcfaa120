//! serde, and the numbers of `num-bigint` and `num-rational`.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use ostrowski::{
    Eisenstein, ExactPolynomial, Field, Padic, Polynomial, Qp, Random, Rational, convert,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::cases::{Case, Element, check};

fn stored<T: Serialize + DeserializeOwned>(value: &T) -> T {
    let text = serde_json::to_value(value).unwrap();
    serde_json::from_value(text).unwrap()
}

fn what_is_stored_reads_back<C: Case<Field: Serialize + DeserializeOwned>>(seed: u64)
where
    Element<C>: Serialize + DeserializeOwned,
{
    let field = C::field();
    let read = stored(&field);
    assert_eq!(
        (read.to_string(), read.precision()),
        (field.to_string(), field.precision())
    );

    let mut a = Random::new(seed).matrix(&field, 2, 3);
    let small = ostrowski::parse_element(&field, C::SMALL).unwrap();
    a[0] = Element::<C>::zero();
    a[1] = -Element::<C>::one();
    a[2] = field.integer(0);
    a[3] = a[3].clone() * ostrowski::numbers::pow(&small, -20);
    assert_eq!(stored(&a), a);
    let f = Polynomial::from_coefficients(a.iter().cloned());
    assert_eq!(stored(&f), f);
}

#[test]
fn an_extension_reads_back() {
    let unramified = r#"{"base": {"prime": 2, "precision": 9}, "polynomial": "", "precision": 9}"#;
    let fields = [
        Eisenstein::new(&Qp::new(2, 9).unwrap(), "pi^2 + 2*pi - 6", 9).unwrap(),
        serde_json::from_str(unramified).unwrap(),
    ];
    for (field, degree) in fields.iter().zip([2, 1]) {
        assert_eq!(stored(field).degree(), degree);
        let x = Random::new(0).element(field) / 2;
        assert_eq!(stored(&x), x);
    }
}

#[test]
fn what_was_not_stored_is_refused() {
    let element = |text: &str| serde_json::from_str::<Padic>(text);
    let good = r#"{"field": {"prime": 7, "precision": 3}, "value": "10 + O(7^3)"}"#;
    assert_eq!(element(good).unwrap(), Qp::new(7, 3).unwrap().integer(10));
    assert!(element(&good.replace("7,", "6,")).is_err());
    assert!(element(&good.replace("7^3", "5^3")).is_err());
    assert!(element(r#"{"field": null, "value": "1/0"}"#).is_err());
    let repeated = r#"{"terms": [[[1], "2"], [[1], "3"]]}"#;
    assert!(serde_json::from_str::<ExactPolynomial>(repeated).is_err());
    let f = ExactPolynomial::variable(1) / 3 - 1;
    assert_eq!(stored(&f), f);
}

#[test]
fn big_numbers_keep_their_values() {
    fn property((numerator, denominator, power): (i64, u64, u8)) {
        let numerator = BigInt::from(numerator).pow(u32::from(power % 6));
        let big = BigRational::new(numerator.clone(), BigInt::from(denominator) + 1);
        let ours: Rational = big.to_string().parse().unwrap();
        assert_eq!(convert::from_ratio(&big), ours);
        assert_eq!(convert::to_big_rational(&ours), big);
        assert_eq!(Padic::from(big), Padic::from(ours));
        assert_eq!(
            Padic::from(numerator.clone()).to_string(),
            numerator.to_string()
        );
    }
    check(property as fn(_) -> _);
}

properties!(every field: what_is_stored_reads_back);
