//! Every operation against exact rational arithmetic.

use dashu_int::UBig;

use super::*;
use crate::field::{Cx, Norm, Rational};
use crate::scalars::{DoubleDouble, DoubleDoubles, LongFloat, LongReals, Reals};

fn random_rational(rng: &mut fastrand::Rng, largest_shift: usize) -> Rational {
    let fraction = Rational::from(rng.i64(..)) / Rational::from(rng.u64(1..));
    let scale = Rational::from(UBig::ONE << rng.usize(..=largest_shift));
    match rng.u8(..8) {
        0 => Rational::ZERO,
        1..4 => fraction * scale,
        _ => fraction / scale,
    }
}

fn product(a: &Gaussian, b: &Gaussian) -> Gaussian {
    Gaussian {
        re: &a.re * &b.re - &a.im * &b.im,
        im: &a.re * &b.im + &a.im * &b.re,
    }
}

fn difference(a: &Gaussian, b: &Gaussian) -> Gaussian {
    Gaussian {
        re: &a.re - &b.re,
        im: &a.im - &b.im,
    }
}

/// Whether it was a ball that says something, which must then hold the value.
fn check<T: Midpoint>(ball: &ComplexBall<T>, value: &Gaussian) -> bool {
    let Some(shown) = Ball::enclosing(&ball.to_long()) else {
        return false;
    };
    assert!(shown.re().contains(&value.re), "{shown} lacks {value:?}");
    assert!(shown.im().contains(&value.im), "{shown} lacks {value:?}");
    true
}

fn operations_hold_the_exact_results<T: Midpoint>(field: &T::Context, largest_shift: usize) {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut checked = 0;
    for _ in 0..300 {
        let [a, b] = [(); 2].map(|()| Gaussian {
            re: random_rational(&mut rng, largest_shift),
            im: random_rational(&mut rng, largest_shift),
        });
        let [Some(x), Some(y)] = [&a, &b].map(|value| ComplexBall::<T>::enclosing(field, value))
        else {
            continue;
        };
        check(&x, &a);
        check(&(x.clone() - y.clone()), &difference(&a, &b));
        check(&(x.clone() - x.clone()), &Gaussian::default());
        check(&ComplexBall::<f64>::from_long(&Reals, &x.to_long()), &a);
        if let Some(inverse) = y.inverse() {
            check(&(x.clone() * inverse), &a.over(&b).unwrap());
        }
        let cube = x.clone() * y.clone() * x;
        checked += usize::from(check(&cube, &product(&product(&a, &b), &a)));
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn operations_hold_the_exact_results_in_every_width() {
    // The longer shifts overflow and underflow the machine's floats.
    for largest_shift in [0, 40, 600] {
        operations_hold_the_exact_results::<f64>(&Reals, largest_shift);
        operations_hold_the_exact_results::<DoubleDouble>(&DoubleDoubles, largest_shift);
        operations_hold_the_exact_results::<LongFloat>(&LongReals(53), largest_shift);
        operations_hold_the_exact_results::<LongFloat>(&LongReals(333), largest_shift);
    }
}

#[test]
fn balls_print_as_in_arb() {
    let shown = |midpoint: f64, radius: f64| {
        let ball = ComplexBall::<f64>::around(Cx::real(midpoint), Norm::new(radius));
        Ball::enclosing_real(&ball.to_long()).unwrap().to_string()
    };
    assert_eq!(shown(1.5, 0.0), "1.5");
    assert_eq!(shown(-1200.0, 0.0), "-1200");
    assert_eq!(shown(0.0, 0.0), "0");
    assert_eq!(shown(0.0, 3.21e-30), "[+/- 3.3e-30]");
    assert_eq!(shown(-0.03125, 2.5e-7), "[-0.03125000 +/- 2.6e-7]");
    assert_eq!(shown(6.02e23, 4e20), "[6.0200e23 +/- 4.1e20]");
}
