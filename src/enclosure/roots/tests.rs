//! Planted roots and exact values, against rational arithmetic.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_int::{IBig, UBig};

use super::point::{Point, power_of_two};
use super::*;
use crate::enclosure::ball::{Gaussian, LongBall};
use crate::error::ErrorKind;
use crate::field::{Norm, Rational};
use crate::options::Options;
use crate::random::Rng;
use crate::scalars::{LongFloat, LongReals};

fn two_to(exponent: i64) -> Rational {
    let power = Rational::from(UBig::ONE << exponent.unsigned_abs() as usize);
    if exponent < 0 {
        Rational::ONE / power
    } else {
        power
    }
}

fn exactly(x: &LongFloat) -> Rational {
    let (mantissa, exponent) = x.to_exact().unwrap();
    Rational::from(mantissa) * two_to(exponent)
}

fn exact_radius(ball: &LongBall) -> Rational {
    if ball.radius() == Norm::ZERO {
        return Rational::ZERO;
    }
    let exponent = ball.radius().log(2.0) as i64;
    let mantissa = ball.radius().times_two_to(-exponent).to_f64();
    Rational::try_from(mantissa).unwrap() * two_to(exponent)
}

fn holds(ball: &LongBall, x: &Gaussian) -> bool {
    let re = exactly(&ball.midpoint.re) - &x.re;
    let im = exactly(&ball.midpoint.im) - &x.im;
    re.sqr() + im.sqr() <= exact_radius(ball).sqr()
}

/// a·b + c.
fn multiply_add(a: &Gaussian, b: &Gaussian, c: &Gaussian) -> Gaussian {
    Gaussian {
        re: &a.re * &b.re - &a.im * &b.im + &c.re,
        im: &a.re * &b.im + &a.im * &b.re + &c.im,
    }
}

fn with_roots(roots: &[Gaussian]) -> IntegerPolynomial {
    let mut coefficients = vec![Gaussian::real(Rational::ONE)];
    for root in roots {
        let opposite = Gaussian {
            re: -&root.re,
            im: -&root.im,
        };
        coefficients.insert(0, Gaussian::default());
        for k in 1..coefficients.len() {
            coefficients[k - 1] = multiply_add(&opposite, &coefficients[k], &coefficients[k - 1]);
        }
    }
    IntegerPolynomial::clearing_denominators(&coefficients)
}

fn real_polynomial(coefficients: &[i64]) -> IntegerPolynomial {
    IntegerPolynomial {
        re: coefficients.iter().map(|&c| c.into()).collect(),
        im: Vec::new(),
    }
}

fn integer(n: i64) -> Gaussian {
    Gaussian::real(n.into())
}

/// Zero, or a small fraction times `scale`.
fn random_part(rng: &mut Rng, scale: &Rational) -> Rational {
    if rng.below(3) == 0 {
        return Rational::ZERO;
    }
    Rational::from(rng.integer(-20..21)) / Rational::from(rng.integer(1..8)) * scale
}

/// Distinct numbers: ordinary, huge, tiny, zero, or close to an earlier one.
fn random_roots(rng: &mut Rng, count: usize, largest_shift: i64) -> Vec<Gaussian> {
    let mut roots: Vec<Gaussian> = Vec::new();
    while roots.len() < count {
        let mut root = Gaussian::default();
        let shift = match rng.below(3) {
            0 => 0,
            1 => rng.integer(-largest_shift..largest_shift),
            _ => {
                root = roots.last().cloned().unwrap_or_default();
                rng.integer(-largest_shift..0)
            }
        };
        root.re += random_part(rng, &two_to(shift));
        root.im += random_part(rng, &two_to(shift));
        if !roots.contains(&root) {
            roots.push(root);
        }
    }
    roots
}

fn with_conjugates(mut roots: Vec<Gaussian>) -> Vec<Gaussian> {
    for mut root in roots.clone() {
        root.im = -root.im;
        if !roots.contains(&root) {
            roots.push(root);
        }
    }
    roots
}

/// Each ball holds one of the roots, the same at every precision, and each root is in one ball.
fn check_roots(planted: &[Gaussian], precisions: &[u32]) {
    let polynomial = with_roots(planted);
    let is_real = polynomial.im.is_empty();
    let mut roots = IsolatedRoots::new(polynomial, &Options::new()).unwrap();
    let mut found = Vec::new();
    for index in 0..roots.len() {
        let first = roots.root(index, 0).unwrap();
        let held = the_one_in(&first, planted);
        found.push(held);
        let symmetry = roots.symmetry(index);
        assert_eq!(symmetry == Symmetry::Alone, !is_real);
        assert_eq!(
            symmetry == Symmetry::Real,
            is_real && planted[held].is_real()
        );
        if symmetry == Symmetry::Pair {
            found.push(the_one_in(&first.conjugate(), planted));
        }
        for &bits in precisions {
            let ball = roots.root(index, bits).unwrap();
            assert!(holds(&ball, &planted[held]), "{planted:?} at {bits} bits");
            let square = planted[held].re.sqr() + planted[held].im.sqr();
            assert!((exact_radius(&ball) * two_to(bits.into())).sqr() <= square);
            assert!(symmetry != Symmetry::Real || exactly(&ball.midpoint.im).is_zero());
        }
    }
    found.sort_unstable();
    assert!(found.into_iter().eq(0..planted.len()), "{planted:?}");
}

fn the_one_in(ball: &LongBall, planted: &[Gaussian]) -> usize {
    let held: Vec<_> = (0..planted.len())
        .filter(|&k| holds(ball, &planted[k]))
        .collect();
    assert_eq!(held.len(), 1, "{ball:?} among {planted:?}");
    held[0]
}

#[test]
fn planted_roots_are_in_their_balls() {
    let mut rng = Rng::with_seed(1);
    for largest_shift in [4, 70, 1500] {
        for count in (0..7).cycle().take(21) {
            let roots = random_roots(&mut rng, count, largest_shift);
            let precisions = [rng.below(100) as u32, rng.below(3000) as u32];
            check_roots(&roots, &precisions);
            check_roots(&with_conjugates(roots), &precisions);
        }
    }
}

#[test]
fn wilkinsons_roots_are_real() {
    let roots: Vec<_> = (1..=40).map(integer).collect();
    check_roots(&roots, &[30, 200]);
}

#[test]
fn a_tight_cluster_takes_few_steps() {
    let mut planted = vec![integer(-5)];
    for k in 0..8 {
        planted.push(Gaussian::real(
            Rational::ONE / Rational::from(3) + two_to(-1000) * Rational::from(k),
        ));
    }
    check_roots(&planted, &[1100]);
    let steps = AtomicUsize::new(0);
    let options = Options::new().on_progress(move |_| {
        // At 50/8 bits a round it would take 160 rounds, of about 15 sweeps each.
        assert!(steps.fetch_add(1, Ordering::Relaxed) < 600);
        ControlFlow::Continue(())
    });
    assert_eq!(refusal(with_roots(&planted), &options), None);
}

#[test]
fn long_roots_are_in_their_balls() {
    let third = Rational::ONE / Rational::from(3);
    let root = Gaussian {
        re: third.clone(),
        im: third.clone(),
    };
    check_roots(&[root, Gaussian::real(third), integer(2)], &[20_000]);
}

#[test]
fn a_value_holds_that_at_every_member() {
    let mut rng = Rng::with_seed(2);
    for case in 0..300 {
        let largest_shift = [4, 200][case % 2];
        let mut coefficients = random_roots(&mut rng, case % 9, largest_shift);
        for coefficient in &mut coefficients {
            if case % 4 < 2 {
                coefficient.im = Rational::ZERO;
            }
            if case % 5 == 0 && rng.below(3) > 0 {
                *coefficient = Gaussian::default();
            }
        }
        let polynomial = IntegerPolynomial::clearing_denominators(&coefficients);
        let mut x = random_roots(&mut rng, 1, largest_shift).remove(0);
        let field = LongReals(2 + rng.below(600) as u32);
        let mut ball = LongBall::enclosing(&field, &x).unwrap();
        if case % 3 == 0 {
            let exponent = rng.integer(-300..3);
            ball = ball.widened(Norm::ONE.times_two_to(exponent));
            x.re += two_to(exponent);
        }
        let mut expected = Gaussian::default();
        for k in (0..coefficients.len()).rev() {
            let coefficient = Gaussian {
                re: polynomial.re[k].clone().into(),
                im: polynomial.im.get(k).cloned().unwrap_or_default().into(),
            };
            expected = multiply_add(&expected, &x, &coefficient);
        }
        let value = polynomial.value(&ball, rng.below(600) as u32);
        assert!(holds(&value, &expected), "{polynomial:?} at {x:?}");
    }
}

/// Of either sign, with up to so many times 63 bits.
fn random_integer(rng: &mut Rng, most_words: u64) -> IBig {
    let mut integer = IBig::ZERO;
    for _ in 0..rng.below(most_words + 1) {
        integer = (integer << 63) + rng.integer(i64::MIN..i64::MAX);
    }
    integer
}

#[test]
fn horners_rule_keeps_its_tolerance() {
    let mut rng = Rng::with_seed(3);
    for most_words in [1, 4, 250] {
        for count in 0..40 {
            let mut z = Point::real(random_integer(&mut rng, most_words), 0);
            z.im = random_integer(&mut rng, most_words);
            z.exponent = rng.integer(-3..4) - z.bits() as i64;
            let mut polynomial = IntegerPolynomial::default();
            for _ in 0..count % 13 {
                polynomial.re.push(random_integer(&mut rng, 3));
                polynomial.im.push(random_integer(&mut rng, count % 2));
            }
            let mut exact = Point::default();
            for k in (0..=polynomial.degree()).rev() {
                exact = &(&exact * &z) + &polynomial.coefficient(k);
            }
            let tolerance = rng.integer(-100 * most_words as i64..150);
            let error = &polynomial.value_within(&z, tolerance) - &exact;
            assert!(
                error.norm() <= power_of_two(tolerance),
                "{polynomial:?} at {z:?}"
            );
        }
    }
}

#[test]
fn a_value_has_about_the_bits_asked_for() {
    let third = Gaussian::real(Rational::ONE / Rational::from(3));
    let x = LongBall::enclosing(&LongReals(300), &third).unwrap();
    let value = real_polynomial(&[1, 3, 9]).value(&x, 300);
    assert!(holds(&value, &integer(3)));
    assert!(value.radius() < Norm::ONE.times_two_to(-285));
}

#[test]
fn denominators_are_cleared_by_their_least_multiple() {
    let [sixth, quarter] = [6, 4].map(|n| Gaussian::real(Rational::ONE / Rational::from(n)));
    let cleared = IntegerPolynomial::clearing_denominators(&[sixth, quarter]);
    assert_eq!(cleared, real_polynomial(&[2, 3]));
}

fn refusal(polynomial: IntegerPolynomial, options: &Options) -> Option<ErrorKind> {
    IsolatedRoots::new(polynomial, options)
        .err()
        .map(|error| error.kind())
}

#[test]
fn multiple_roots_are_refused() {
    let i = Gaussian {
        re: Rational::ZERO,
        im: Rational::ONE,
    };
    for polynomial in [
        with_roots(&[integer(3), integer(1), integer(3)]),
        with_roots(&[integer(0), integer(0), integer(1)]),
        with_roots(&[i.clone(), i, integer(1)]),
        real_polynomial(&[0, 0]),
        real_polynomial(&[]),
    ] {
        assert_eq!(refusal(polynomial, &Options::new()), Some(ErrorKind::Limit));
    }
}

#[test]
fn leading_zeros_do_not_count() {
    let mut polynomial = real_polynomial(&[-6, 2, 0]);
    polynomial.im = vec![IBig::ZERO; 3];
    let mut roots = IsolatedRoots::new(polynomial, &Options::new()).unwrap();
    assert_eq!(roots.len(), 1);
    assert_eq!(roots.symmetry(0), Symmetry::Real);
    assert!(holds(&roots.root(0, 100).unwrap(), &integer(3)));
}

#[test]
fn the_options_can_stop_the_work() {
    let polynomial = real_polynomial(&[-2, 1, 0, 1]);
    let cancelling = Options::new().on_progress(|_| ControlFlow::Break(()));
    assert_eq!(
        refusal(polynomial.clone(), &cancelling),
        Some(ErrorKind::Cancelled)
    );
    let tiny = Options::new().max_memory(100);
    assert_eq!(refusal(polynomial.clone(), &tiny), Some(ErrorKind::Limit));
    let small = Options::new().max_memory(1 << 16);
    let mut roots = IsolatedRoots::new(polynomial, &small).unwrap();
    assert_eq!(roots.root(0, 1 << 24).unwrap_err().kind(), ErrorKind::Limit);
}
