//! An answer to approximate input holds for every member of its balls. The oracle is the solver of
//! exact input, on members that are drawn at random and at the corners.

use fastrand::Rng;
use ostrowski::{
    Ball, Complexes, ErrorKind, Field, Fqt, Options, Qp, Reals, Route, Solution, Solutions, System,
    Valuation,
};

use crate::cases::{galois, qp, rounds};

const MEMBERS: usize = 4;

/// The digits that members are solved to, and that of the balls at most.
const MANY_DIGITS: u32 = 60;
const MOST_DIGITS: u32 = 12;

/// How the balls of one field are written, and drawn from.
trait Balls {
    type Field: Field;

    fn field(&self) -> Self::Field;

    /// A coefficient, which may be small, so that solutions are large or close.
    fn centre(&self, rng: &mut Rng) -> String;

    fn ball(&self, centre: &str, digits: u32) -> String;

    /// What a member adds to a centre.
    fn error(&self, digits: u32, rng: &mut Rng) -> String;

    fn holds(&self, ball: &SolutionOf<Self>, of_member: &SolutionOf<Self>) -> bool;
}

type SolutionOf<B> = Solution<<<B as Balls>::Field as Field>::Element>;
type SolutionsOf<B> = Solutions<<<B as Balls>::Field as Field>::Element>;

/// A field, and the directions of the corners of its balls.
struct Floats<K>(K, &'static [&'static str]);

impl<K: Field> Balls for Floats<K> {
    type Field = K;

    fn field(&self) -> K {
        self.0.clone()
    }

    fn centre(&self, rng: &mut Rng) -> String {
        format!("{}e-{}", rng.i32(-9..=9), [0, 0, 0, 3, 7][rng.usize(..5)])
    }

    fn ball(&self, centre: &str, digits: u32) -> String {
        format!("({centre} +/- 1e-{digits})")
    }

    fn error(&self, digits: u32, rng: &mut Rng) -> String {
        let share = [100, 100, -100, -100, rng.i32(-99..=99)][rng.usize(..5)];
        let direction = self.1[rng.usize(..self.1.len())];
        format!("({share}/100)*{direction}/10^{digits}")
    }

    fn holds(&self, ball: &SolutionOf<Self>, of_member: &SolutionOf<Self>) -> bool {
        let holds = |(wide, narrow): (&Ball, &Ball)| {
            wide.re().contains(&narrow.re().midpoint())
                && wide.im().contains(&narrow.im().midpoint())
        };
        let balls = ball.balls().expect("a certified solution has balls");
        balls.iter().zip(of_member.balls().unwrap()).all(holds)
    }
}

/// A field, and its uniformizer.
struct Digits<K>(K, &'static str);

impl<K: Field<Element: Valuation>> Digits<K> {
    /// An integer of the field, of a few digits.
    fn integer(&self, rng: &mut Rng) -> String {
        let digits = (0..5).map(|place| format!("({})*{}^{place}", rng.i32(-1..=1), self.1));
        format!("({})", digits.collect::<Vec<_>>().join(" + "))
    }
}

impl<K: Field<Element: Valuation>> Balls for Digits<K> {
    type Field = K;

    fn field(&self) -> K {
        self.0.clone()
    }

    fn centre(&self, rng: &mut Rng) -> String {
        let valuation = [0, 0, 0, 1, 2, 5][rng.usize(..6)];
        format!("{}*{}^{valuation}", self.integer(rng), self.1)
    }

    fn ball(&self, centre: &str, digits: u32) -> String {
        format!("({centre} + O({}^{digits}))", self.1)
    }

    fn error(&self, digits: u32, rng: &mut Rng) -> String {
        format!("{}*{}^{digits}", self.integer(rng), self.1)
    }

    fn holds(&self, ball: &SolutionOf<Self>, of_member: &SolutionOf<Self>) -> bool {
        let mut pairs = ball.point().iter().zip(of_member.point());
        pairs.all(|(x, y)| x.agrees_with(y))
    }
}

/// The centres of the coefficients of some equations in x, or in x and y, with their monomials.
struct Drawn {
    equations: Vec<Vec<(String, String)>>,
    digits: u32,
}

impl Drawn {
    fn new(balls: &impl Balls, rng: &mut Rng) -> Self {
        let unknowns = rng.usize(1..=2);
        let mut equations = Vec::new();
        for own in ["x", "y"].into_iter().take(unknowns) {
            let degree = rng.usize(1..=5 - unknowns);
            let mut terms = vec![(balls.centre(rng), format!("{own}^{degree}"))];
            for i in 0..=degree {
                for j in 0..=(degree - i) * (unknowns - 1) {
                    if rng.u8(..4) > 0 {
                        let y = if j > 0 {
                            format!("*y^{j}")
                        } else {
                            String::new()
                        };
                        terms.push((balls.centre(rng), format!("x^{i}{y}")));
                    }
                }
            }
            equations.push(terms);
        }
        let digits = rng.u32(2..=MOST_DIGITS);
        Self { equations, digits }
    }

    /// With each centre replaced by its `coefficient`, and a `tail` after each equation.
    fn text(&self, mut coefficient: impl FnMut(&str) -> String, tail: &str) -> String {
        let mut lines = Vec::new();
        for terms in &self.equations {
            let terms = terms.iter().map(|(c, m)| format!("{}*{m}", coefficient(c)));
            lines.push(terms.collect::<Vec<_>>().join(" + ") + tail);
        }
        lines.join(",\n")
    }

    fn system(&self, text: &str) -> System {
        let names = ["x", "y"].into_iter().take(self.equations.len());
        text.parse::<System>()
            .unwrap()
            .with_variables(names)
            .unwrap()
    }

    fn member(&self, balls: &impl Balls, tail: &str, rng: &mut Rng) -> String {
        self.text(
            |c| format!("({c} + {})", balls.error(self.digits, rng)),
            tail,
        )
    }
}

fn assert_holds<B: Balls>(
    balls: &B,
    found: &SolutionsOf<B>,
    of_member: &SolutionsOf<B>,
    context: &str,
) {
    for ball in found.iter().filter(|each| each.is_certified()) {
        let inside = of_member.iter().filter(|each| balls.holds(ball, each));
        let count: usize = inside.map(Solution::multiplicity).sum();
        assert_eq!(count, 1, "{context}");
    }
    assert!(
        of_member.outside_field() >= found.outside_field(),
        "{context}"
    );
    if !found.is_complete() {
        assert!(!found.warnings().is_empty(), "{context}");
        return;
    }
    assert_eq!(of_member.degree(), found.degree(), "{context}");
    if found.undetermined() == 0 {
        for solution in of_member {
            assert!(
                found.iter().any(|ball| balls.holds(ball, solution)),
                "{context}"
            );
        }
    }
}

/// `tail` is a further term that members may have, if only the integral solutions are wanted.
fn check_members<B: Balls>(balls: &B, tail: Option<&dyn Fn(u32) -> String>) {
    let field = balls.field();
    let options = Options::new().digits(MANY_DIGITS);
    let (mut certified, mut partial) = (0, 0);
    for seed in 0..rounds(60) {
        let mut rng = Rng::with_seed(seed);
        let drawn = Drawn::new(balls, &mut rng);
        let text = drawn.text(|c| balls.ball(c, drawn.digits), "");
        let asked = |text: &str| match tail {
            Some(_) => drawn.system(text).integral(),
            None => drawn.system(text),
        };
        let found = match asked(&text).solve(&field) {
            Ok(found) => found,
            Err(error) => {
                let expected = [ErrorKind::Precision, ErrorKind::PositiveDimension];
                assert!(expected.contains(&error.kind()), "{text}: {error}");
                continue;
            }
        };
        certified += found.iter().filter(|each| each.is_certified()).count() as u64;
        partial += u64::from(found.undetermined() > 0 || !found.is_complete());
        for _ in 0..MEMBERS {
            let tail = tail.map_or(String::new(), |tail| tail(drawn.digits));
            let member = drawn.member(balls, &tail, &mut rng);
            let context = format!("{text}\n{found}\n{member}");
            // The oracle selects among all the solutions, and does not take the polydisc's route.
            let forced = options.clone().route(Route::NormalForm);
            let oracle = if tail.is_empty() { &options } else { &forced };
            match asked(&member).solve_with(&field, oracle) {
                Ok(of_member) => assert_holds(balls, &found, &of_member, &context),
                // A curve may lie beside what was certified, or outside the polydisc.
                Err(error) => {
                    assert_eq!(error.kind(), ErrorKind::PositiveDimension, "{context}");
                    assert!(!found.is_complete() || !tail.is_empty(), "{context}");
                }
            }
        }
    }
    assert!(certified > rounds(20), "{certified}");
    assert!(tail.is_some() || partial > 0);
}

fn series() -> Digits<Fqt> {
    Digits(Fqt::new(galois(2, 1), MANY_DIGITS).unwrap(), "t")
}

fn padics(prime: &'static str) -> Digits<Qp> {
    Digits(qp(prime.parse().unwrap(), MANY_DIGITS), prime)
}

#[test]
fn real_balls_hold_for_every_member() {
    check_members(&Floats(Reals, &["1"]), None);
}

#[test]
fn complex_balls_hold_for_every_member() {
    check_members(&Floats(Complexes, &["1", "i", "(3/5 + 4/5*i)"]), None);
}

#[test]
fn padic_balls_hold_for_every_member() {
    check_members(&padics("2"), None);
    check_members(&padics("3"), None);
}

#[test]
fn balls_of_series_hold_for_every_member() {
    check_members(&series(), None);
}

#[test]
fn integral_solutions_hold_for_further_terms_too() {
    check_members(&padics("2"), Some(&|digits| format!(" + 2^{digits}*x^5")));
    check_members(&padics("3"), Some(&|digits| format!(" + 3^{digits}*x^5")));
    check_members(&series(), Some(&|digits| format!(" + t^{digits}*x^5")));
}
