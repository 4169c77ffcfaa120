//! Elements.

use nalgebra::DMatrix;
use num_traits::{CheckedAdd, CheckedDiv, One, Zero};
use ostrowski::*;

use crate::cases::*;

properties!(every field: laws_hold, printed_matrices_read_back);

fn laws_hold<C: Case>(grid: Grid) {
    assert_eq!(
        check_laws(&C::field(), grid.matrix::<C>().as_slice()),
        Ok(())
    );
}

fn printed_matrices_read_back<C: Case>(grid: Grid) {
    let field = C::field();
    let divisor = parse_element(&field, &format!("{0} + 13*{0}^2", C::SMALL)).unwrap();
    let a = grid.matrix::<C>().map(|x| x / divisor.clone());
    assert_eq!(matrix(&field, &a.to_string()), a);
    assert!(
        a.iter()
            .all(|x| parse_element(&field, &format!("{x:#}")).as_ref() == Ok(x))
    );
}

#[test]
fn the_papers_interval_arithmetic() {
    for p in [2u64, 7, (1 << 62) - 57] {
        let [a, b, c]: [Padic; 3] = [
            format!("1 + {p}^99 + O({p}^100)"),
            format!("1 + O({p}^100)"),
            format!("{p}^100 + O({p}^200)"),
        ]
        .map(|x| x.parse().unwrap());
        assert_eq!(((a - b) / c).to_string(), format!("{p}^-1 + O({p}^0)"));
    }
}

#[test]
fn constants_adopt_a_field_and_fields_do_not_mix() {
    let seven = qp(7, 3).integer(3);
    let two = Padic::one() + Padic::one();
    assert_eq!((&two / &seven).to_string(), "3 + 2*7 + 2*7^2 + O(7^3)");
    assert!((Padic::zero() * seven.clone()).is_zero() && !qp(7, 3).integer(0).is_zero());
    assert_eq!(
        (
            seven.checked_add(&qp(5, 3).integer(1)),
            seven.checked_div(&qp(7, 3).integer(343))
        ),
        (None, None)
    );
    let a = matrix(&qp(7, 3), "[1 2; 3 4]");
    assert_eq!(
        &a * DMatrix::identity(2, 2) + a.transpose(),
        matrix(&qp(7, 3), "[2 5; 5 8]")
    );
}

#[test]
fn fields_that_do_not_exist_are_refused() {
    assert_eq!(
        [Qp::new(6, 5), Qp::new(1 << 62, 5), Qp::new(7, 0)].map(|field| field.unwrap_err().kind()),
        [ErrorKind::Field; 3]
    );
    assert_eq!(Qp::new(7, u32::MAX).unwrap_err().kind(), ErrorKind::Limit);
    assert!(
        GaloisField::of_order(12).is_err() && GaloisField::parse_modulus(5, "a^2 + 1").is_err()
    );
    assert_eq!(
        GaloisField::parse_modulus(7, "x^2 - 3").unwrap().modulus(),
        [-3, 0, 1]
    );
}

/// Stored elements mean nothing without these, so no release may change them.
#[test]
fn default_moduli_are_fixed() {
    let expected = [
        (2, 8, "a^8 + a^4 + a^3 + a^2 + 1"),
        (2, 16, "a^16 + a^5 + a^3 + a^2 + 1"),
        (3, 6, "a^6 + 2*a^4 + a^2 + 2*a + 2"),
        (5, 4, "a^4 + 4*a^2 + 4*a + 2"),
        (2, 17, "a^17 + a^3 + 1"),
        (32003, 2, "a^2 + 1"),
    ];
    for (prime, degree, modulus) in expected {
        assert_eq!(galois(prime, degree).to_string(), modulus);
    }
}

#[test]
fn elements_print_as_in_sage() {
    let q9 = Q9::field();
    let series = RationalSeries::field();
    assert_eq!(
        parse_element(&q9, "(4*a + 2)/3 + O(3^1)")
            .unwrap()
            .to_string(),
        "(a + 2)*3^-1 + a + O(3)"
    );
    assert_eq!(
        parse_element(&series, "1/(2 + t) + O(t^2)")
            .unwrap()
            .to_string(),
        "1/2 - 1/4*t + O(t^2)"
    );
    assert_eq!(
        format!("{:#}", parse_element(&qp(7, 2), "123/49").unwrap()),
        "123/7^2 + O(7^2)"
    );
}

#[test]
fn rationals_are_reconstructed() {
    let rational = |text: &str, digits| {
        parse_element(&qp(7, digits), text)
            .unwrap()
            .to_rational()
            .map(|value| value.to_string())
    };
    assert_eq!(
        [rational("-22/147", 6), rational("0", 3)],
        [Some("-22/147".into()), Some("0".into())]
    );
    let guess = |text: &str| {
        text.parse::<System>().unwrap().solve(&qp(7, 6)).unwrap()[0]
            .rational()
            .is_some()
    };
    assert_eq!((guess("3*x - 2"), guess("x^2 - 1 - 7^9")), (true, false));
}

#[cfg(feature = "alga")]
#[test]
fn alga_sees_a_field() {
    use alga::general::{Multiplicative, TwoSidedInverse};

    fn solve<F: alga::general::Field>(a: F, b: F) -> F {
        TwoSidedInverse::<Multiplicative>::two_sided_inverse(&a) * b
    }
    assert_eq!(
        solve(qp(7, 5).integer(3), qp(7, 5).integer(6)),
        qp(7, 5).integer(2)
    );
}
