//! Every operation against exact rationals, and at 53 bits against the machine.

use dashu_base::Abs;
use dashu_int::{IBig, UBig};
use num_traits::{One, Zero};

use super::{LongComplexes, LongFloat, LongReals};
use crate::error::ErrorKind;
use crate::field::{Cx, Field, FinitePrecisionField, FloatField, Norm, Rational, rounded};
use crate::random::Rng;
use crate::scalars::{DoubleDouble, DoubleDoubles, Reals};
use crate::text::parse_element;

const LENGTHS: [u32; 8] = [53, 63, 64, 65, 128, 256, 449, 4000];

/// Words of all ones and of all zeros make long carries, ties and cancellations.
fn random(field: &LongReals, rng: &mut Rng) -> LongFloat {
    let mut mantissa = IBig::ZERO;
    for _ in 0..=rng.index(field.0 as usize / 64 + 2) {
        let words = [0, 1, 1 << 63, u64::MAX, rng.below(u64::MAX)];
        mantissa = (mantissa << 64) + words[rng.index(words.len())];
    }
    let spread = [1, 70, 3 * i64::from(field.0)][rng.index(3)];
    let sign = [-1, 1][rng.index(2)];
    LongFloat::exact(mantissa * sign, rng.integer(-spread..spread)).in_field(field)
}

fn exactly(x: &LongFloat) -> Rational {
    x.to_rational().unwrap()
}

#[track_caller]
fn assert_rounded(found: &LongFloat, wanted: &Rational, bits: u32) {
    let error = (exactly(found) - wanted).abs() * Rational::from(UBig::ONE << bits as usize);
    assert!(error <= wanted.clone().abs(), "{found:?} is not {wanted}");
    assert_eq!(found.bits(), bits);
}

#[test]
fn every_operation_is_right_to_the_last_bit() {
    let mut rng = Rng::with_seed(1);
    for bits in LENGTHS.repeat(60) {
        let field = LongReals(bits);
        let x = random(&field, &mut rng);
        let y = random(&field, &mut rng);
        let a = exactly(&x);
        let b = exactly(&y);
        assert_rounded(&(x.clone() + y.clone()), &(&a + &b), bits);
        assert_rounded(&(x.clone() - y.clone()), &(&a - &b), bits);
        assert_rounded(&(x.clone() * y.clone()), &(&a * &b), bits);
        assert_eq!(x.partial_cmp(&y), a.partial_cmp(&b));
        assert_eq!(
            exactly(&x.times_power_of_two(&field, -3)),
            &a / Rational::from(8)
        );
        if !y.is_zero() {
            let quotient = x.clone() / y;
            assert_rounded(&quotient, &(&a / &b), bits);
            assert_eq!(field.rational(&(&a / &b)), Some(quotient));
        }
        if x >= LongFloat::zero() {
            let error = (exactly(&x.sqrt()).sqr() - &a).abs();
            assert!(error * Rational::from(UBig::ONE << bits as usize) <= a * Rational::from(3));
        }
    }
}

#[test]
fn fifty_three_bits_round_and_print_as_the_machine_does() {
    let field = LongReals(53);
    let mut rng = Rng::with_seed(2);
    for _ in 0..500 {
        let x = random(&field, &mut rng);
        let y = random(&field, &mut rng);
        let a = x.to_f64();
        let b = y.to_f64();
        assert_eq!((x.clone() + y.clone()).to_f64(), a + b);
        assert_eq!((x.clone() * y.clone()).to_f64(), a * b);
        if b > 0.0 {
            assert_eq!((x.clone() / y.clone()).to_f64(), a / b);
            assert_eq!(y.sqrt().to_f64(), b.sqrt());
        }
        assert_eq!(format!("{x:+12.3}"), format!("{a:+12.3}"));
        assert_eq!(format!("{x:.20e}"), format!("{a:.20e}"));
        assert_eq!(x.to_string().parse(), Ok(a));
    }
}

#[test]
fn decimals_read_back() {
    let mut rng = Rng::with_seed(3);
    for bits in LENGTHS.repeat(10) {
        let field = LongReals(bits);
        let x = random(&field, &mut rng);
        assert_eq!(parse_element(&field, &x.to_string()), Ok(x));
        for text in ["0", "0.1", "-1500", "1e-400", "9.99e5000"] {
            assert_eq!(parse_element(&field, text).unwrap().to_string(), text);
        }
    }
    let field = LongReals(64);
    let huge = field.integer(1).times_power_of_two(&field, 1 << 40);
    assert_eq!(format!("{huge:.3}"), "8.057e330985980541");
}

#[test]
fn constants_are_exact_until_they_meet_a_field() {
    let one = LongFloat::one;
    let three = one() + one() + one();
    let third = one() / three.clone();
    assert_eq!(third.clone() * three, one());
    let wanted = Rational::ONE / Rational::from(3);
    assert_rounded(&(third * LongReals(4000).integer(1)), &wanted, 4000);
}

#[test]
fn what_is_no_number_stays_so() {
    let field = LongReals(64);
    let one = field.integer(1);
    let overflow = one.times_power_of_two(&field, i64::MAX);
    for x in [one.clone() / field.integer(0), (-one).sqrt(), overflow] {
        let product = x * field.integer(0);
        assert_eq!(product.norm(), Norm::INFINITY);
        assert_eq!(product.to_rational(), None);
        assert_eq!(format!("{product:.2}"), "NaN");
    }
}

#[test]
fn floats_of_other_lengths_round_to_the_field() {
    let third = Rational::ONE / Rational::from(3);
    let tiny = LongReals(4000).rational(&third.pow(2000)).unwrap();
    let short: LongFloat = rounded(&Cx::real(tiny.clone()), &LongReals(100)).unwrap();
    assert_rounded(&short, &exactly(&tiny), 100);
    assert!(rounded::<f64>(&Cx::real(tiny), &Reals).is_err());

    let double: DoubleDouble = DoubleDoubles.rational(&third).unwrap();
    let long: LongFloat = rounded(&Cx::real(double), &LongReals(100)).unwrap();
    assert_rounded(&long, &third, 100);
    let back: DoubleDouble = rounded(&Cx::real(long), &DoubleDoubles).unwrap();
    assert!((back - double).norm() < Norm::new(1e-30));
}

#[test]
fn fields_have_their_names_and_limits() {
    assert_eq!(LongReals::new(256).unwrap().to_string(), "R256");
    assert_eq!(LongComplexes::new(53).unwrap().to_string(), "C53");
    assert_eq!(LongReals::new(52).unwrap_err().kind(), ErrorKind::Field);
    let too_long = LongComplexes::new(u32::MAX).unwrap_err();
    assert_eq!(too_long.kind(), ErrorKind::Limit);
}
