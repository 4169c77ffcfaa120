//! Certificates for points that the solver did not find.

use ostrowski::*;

use crate::cases::*;

properties!(every field: a_rough_point_is_refined_to_its_solution);

fn system(text: &str) -> System {
    text.parse().unwrap()
}

fn kinds<F: FinitePrecisionField>(verdicts: &[Result<Solution<F>>]) -> Vec<Option<ErrorKind>> {
    let kind = |verdict: &Result<_>| verdict.as_ref().err().map(Error::kind);
    verdicts.iter().map(kind).collect()
}

/// The solutions are (u, 0), (u, 1), (u + 1, 0) and (u + 1, 1), sheared.
fn a_rough_point_is_refined_to_its_solution<C: Case>((u, shear, is_inexact): (i8, i8, bool)) {
    let field = C::field();
    let u = text::<C>((u % 3, 1, 0));
    let x = format!("x + ({})*y - ({u})", shear % 2);
    let mut system = system(&format!("({x})*({x} - 1) + y^2 - y, y^2 - y"));
    if is_inexact {
        system = system.inexact();
    }
    let parse = |x: String| parse_element(&field, &x).unwrap();
    let solution = [format!("{u} - ({})", shear % 2), "1".to_owned()];
    let rough = solution
        .clone()
        .map(|x| parse(format!("{x} + {}^4", C::SMALL)));

    let verdicts = system
        .certify(&field, &[rough.clone(), rough], &Options::new())
        .unwrap();
    assert_eq!(kinds(&verdicts), [None, Some(ErrorKind::Precision)]);
    let found = verdicts[0].as_ref().unwrap();
    assert!(found.is_certified());
    for (x, y) in found.point().iter().zip(solution.map(parse)) {
        assert!(is_small::<C>(&(x.clone() - y)), "{x}");
    }
}

#[test]
fn each_point_that_fails_says_why() {
    let options = Options::new();
    let system = system("(x^2 + 1)*(x - 3)^2*(x - 5)*(x - 7)/(x - 7)");
    let points = [
        vec![5.01],
        vec![3.0],
        vec![3.01],
        vec![7.0],
        vec![f64::NAN],
        vec![],
    ];
    let verdicts = system.certify(&Reals, &points, &options).unwrap();
    assert_eq!(verdicts[0].as_ref().unwrap().point(), [5.0]);
    let kinds = kinds(&verdicts);
    use ErrorKind::{Precision, Shape, Singular};
    assert_eq!(
        kinds[..4],
        [None, Some(Singular), Some(Precision), Some(Singular)]
    );
    assert!(kinds[4].is_some() && kinds[5] == Some(Shape));
}

#[test]
fn no_certificate_is_given_where_the_field_has_no_root() {
    let options = Options::new();
    let q7 = qp(7, 10);
    let points: Vec<_> = (0..7).map(|x| [q7.integer(x)]).collect();
    let verdicts = system("x^2 - 3").certify(&q7, &points, &options).unwrap();
    assert!(verdicts.iter().all(Result::is_err));
    let verdicts = system("x^2 + 1").certify(&Reals, &[[0.3], [-2.0]], &options);
    assert!(verdicts.unwrap().iter().all(Result::is_err));

    let foreign = system("x - 1").certify(&q7, &[[qp(5, 10).integer(1)]], &options);
    assert_eq!(kinds(&foreign.unwrap()), [Some(ErrorKind::Field)]);
    let too_few = system("x - y").certify(&Reals, &[[1.0, 1.0]], &options);
    assert_eq!(too_few.unwrap_err().kind(), ErrorKind::Shape);
}

#[test]
fn a_point_beside_a_curve_gets_the_digits_that_are_asked_for() {
    let system = system("y*(x^2 - 2), y*(y - 1)");
    let verdicts = system.certify(&Reals, &[[1.4, 1.1]], &Options::new().digits(60));
    let solution = verdicts.unwrap().remove(0).unwrap();
    let x = solution.balls().unwrap()[0].re();
    let [lower, upper] = [x.midpoint() - x.radius(), x.midpoint() + x.radius()];
    assert!(lower.sqr() < Rational::from(2) && Rational::from(2) < upper.sqr());
    assert!(x.radius() < Rational::from(10).pow(-60));
}

#[test]
fn the_balls_of_rounded_data_hold_the_root_of_every_member() {
    let x = Polynomial::variable(0);
    let system = ApproximateSystem::new(1, [x * 3.0 - 1.0]).unwrap();
    let solution = system
        .certify(&[[0.3]], &Options::new())
        .unwrap()
        .remove(0)
        .unwrap();
    let ball = solution.balls().unwrap()[0].re();
    let epsilon = Rational::try_from(f64::EPSILON).unwrap();
    let ratio = (Rational::ONE + &epsilon) / (Rational::ONE - epsilon);
    let third = Rational::ONE / Rational::from(3);
    assert!(ball.contains(&(&third * &ratio)) && ball.contains(&(third / ratio)));
}
