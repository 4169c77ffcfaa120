//! The balls of exact systems in R and C, against exact arithmetic.

use ostrowski::{
    Ball, Complexes, ErrorKind, Options, Rational, RealBall, Reals, Reals32, Solution, Status,
    System,
};

use crate::cases::rounds;

fn system(text: &str) -> System {
    text.parse().unwrap()
}

fn ten_to(exponent: i32) -> Rational {
    Rational::from(10).pow(exponent as isize)
}

fn absolute(x: Rational) -> Rational {
    if x < Rational::ZERO { -x } else { x }
}

/// Whether the interval holds the positive square root of `square`.
fn holds_root(ball: &RealBall, square: &Rational) -> bool {
    let low = ball.midpoint() - ball.radius();
    let high = ball.midpoint() + ball.radius();
    low > Rational::ZERO && low.sqr() <= *square && *square <= high.sqr()
}

fn are_apart(a: &[Ball], b: &[Ball]) -> bool {
    let is_gap = |x: &RealBall, y: &RealBall| {
        absolute(x.midpoint() - y.midpoint()) > x.radius() + y.radius()
    };
    a.iter()
        .zip(b)
        .any(|(x, y)| is_gap(x.re(), y.re()) || is_gap(x.im(), y.im()))
}

/// Distinct numbers, some very close and some far from 1, each with a multiplicity.
fn planted_roots(rng: &mut fastrand::Rng) -> Vec<(Rational, usize)> {
    let scale = ten_to([0, 0, -30, 25][rng.usize(..4)]);
    let mut roots: Vec<(Rational, usize)> = Vec::new();
    for _ in 0..rng.usize(1..=3) {
        let root = match roots.last() {
            Some((last, _)) if rng.u8(..3) == 0 => last + &scale * ten_to(-rng.i32(5..40)),
            _ => &scale * Rational::from(rng.i32(-4..=4)) / Rational::from(rng.i32(1..=3)),
        };
        if roots.iter().all(|(other, _)| *other != root) {
            roots.push((root, if rng.u8(..6) == 0 { 2 } else { 1 }));
        }
    }
    roots
}

fn product(form: &str, roots: &[(Rational, usize)]) -> String {
    let factors = roots
        .iter()
        .map(|(root, multiplicity)| format!("({form} - ({root}))^{multiplicity}"));
    factors.collect::<Vec<_>>().join("*")
}

/// A grid of lines x + y = u and x − 2y = v, with some equations that follow from those.
#[test]
fn planted_solutions_lie_in_their_balls() {
    let mut rng = fastrand::Rng::with_seed(13);
    for round in 0..rounds(30) {
        let us = planted_roots(&mut rng);
        let vs = planted_roots(&mut rng);
        let mut equations = vec![product("x + y", &us), product("x - 2*y", &vs)];
        if round % 5 == 0 {
            equations.push(format!("x*{} + {}", equations[0], equations[1]));
        }
        let text = equations.join(", ");
        let digits = rng.u32(1..60);
        let options = Options::new().digits(digits).seed(round);
        let solutions = system(&text).solve_with(&Reals, &options).unwrap();
        assert_eq!(
            (solutions.len(), solutions.outside_field()),
            (us.len() * vs.len(), 0),
            "{text}"
        );

        for (u, u_multiplicity) in &us {
            for (v, v_multiplicity) in &vs {
                let y = (u - v) / Rational::from(3);
                let point = [u - &y, y];
                let holds = |solution: &&Solution<f64>| {
                    let balls = solution.balls().unwrap();
                    balls
                        .iter()
                        .zip(&point)
                        .all(|(ball, x)| ball.is_real() && ball.re().contains(x))
                };
                let solution = solutions.iter().find(holds).expect(&text);
                let multiplicity = u_multiplicity * v_multiplicity;
                assert_eq!(solution.multiplicity(), multiplicity, "{text}");
                assert_eq!(
                    solution.is_certified(),
                    multiplicity == 1 && equations.len() == 2,
                    "{text}"
                );
                for (ball, x) in solution.balls().unwrap().iter().zip(point) {
                    assert!(
                        ball.re().radius() <= absolute(x) * ten_to(-(digits as i32)),
                        "{text}: {ball}"
                    );
                }
            }
        }
        for (index, a) in solutions.iter().enumerate() {
            for b in &solutions[..index] {
                assert!(are_apart(a.balls().unwrap(), b.balls().unwrap()), "{text}");
            }
        }
    }
}

#[test]
fn nearly_parallel_lines_keep_their_real_solutions() {
    let text = "x + y/3 - 1, x + (1/3 + 1e-20)*y - 1 - 1e-20, (z^2 - y + 1 - 1e-15)^2";
    let solutions = system(text).solve(&Reals).unwrap();
    assert_eq!((solutions.len(), solutions.outside_field()), (2, 0));
    assert_eq!(solutions[1].status(), Status::Multiple);
    assert!(holds_root(
        solutions[1].balls().unwrap()[2].re(),
        &ten_to(-15)
    ));
}

#[test]
fn a_solution_is_real_or_not_however_close_the_call() {
    let real = system("x^2 + y^2 - 1, y - 1 + 1e-70")
        .solve(&Reals)
        .unwrap();
    let square = Rational::ONE - (Rational::ONE - ten_to(-70)).sqr();
    assert_eq!(real.len(), 2);
    assert!(holds_root(real[1].balls().unwrap()[0].re(), &square));
    let complex = system("x^2 + y^2 - 1, y - 1 - 1e-70")
        .solve(&Reals)
        .unwrap();
    assert_eq!((complex.len(), complex.outside_field()), (0, 2));
}

#[test]
fn powers_of_i_are_reduced_before_rounding() {
    let solutions = system("x - (1 + i)^120, y - x*i")
        .solve(&Complexes)
        .unwrap();
    let [x, y] = solutions[0].balls().unwrap() else {
        panic!("two coordinates");
    };
    let power = Rational::from(1u64 << 60);
    assert!(x.re().contains(&power) && x.im().contains(&Rational::ZERO));
    assert!(y.im().contains(&power) && y.re().contains(&Rational::ZERO));
    assert_eq!(solutions[0].point()[0].re, 2f64.powi(60));
}

#[test]
fn any_number_of_digits_can_be_had() {
    let conics = system("x^2 + y^2 = 5, x^2 - y^2 = 1");
    let solutions = conics
        .solve_with(&Reals32, &Options::new().digits(1500))
        .unwrap();
    let last = solutions[3].balls().unwrap();
    assert!(solutions.iter().all(Solution::is_certified));
    assert!(holds_root(last[0].re(), &3.into()) && holds_root(last[1].re(), &2.into()));
    assert!(last[0].re().radius() < ten_to(-1500));
    assert_eq!(solutions[3].point(), [3f32.sqrt(), 2f32.sqrt()]);
    let too_many = conics.solve_with(&Reals, &Options::new().digits(u32::MAX));
    assert_eq!(too_many.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_projective_point_is_scaled_in_its_balls() {
    let conics = system("x^2 - 2*z^2, y^2 - x*y").projective();
    let solutions = conics
        .solve_with(&Reals, &Options::new().digits(40))
        .unwrap();
    assert_eq!(solutions.len(), 4);
    for solution in &solutions {
        let [x, y, z] = solution.balls().unwrap() else {
            panic!("three coordinates");
        };
        assert_eq!(x.to_string(), "1");
        assert!(
            y.to_string() == "0" || y.re().contains(&Rational::ONE),
            "{y}"
        );
        let is_positive = z.re().midpoint() > Rational::ZERO;
        assert_eq!(
            holds_root(z.re(), &(Rational::ONE / Rational::from(2))),
            is_positive
        );
    }
}

#[test]
fn the_error_of_a_subnormal_solution_reaches_it() {
    let solutions = system("3e41*x = 1").solve(&Reals32).unwrap();
    let gap = f64::from(solutions[0].point()[0]) - 1.0 / 3e41;
    assert!(gap.abs() < 1e-45 && gap.abs() <= solutions[0].errors().unwrap()[0]);
}
