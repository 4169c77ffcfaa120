//! Approximate systems: what is printed holds for every member of the balls, or nothing is printed.

use ostrowski::{
    Complexes, Construction, ErrorKind, Field, Options, Padic, Qp, Reals, Result, RootValuation,
    Solutions, Status, System, Tropical, TropicalPoint, Valuation,
};

use crate::cases::rounds;

/// The digits that a member is solved to: more than any ball of its system has.
const DIGITS_OF_A_MEMBER: u32 = 40;

/// How many members are drawn from the balls of each system.
const MEMBERS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Affine,
    Projective,
    Macaulay,
}

/// Two equations in x and y, as their coefficients and the exponents of x and y.
#[derive(Clone, Debug)]
struct Curves {
    kind: Kind,
    equations: Vec<Vec<(i64, [u32; 2])>>,
}

impl Curves {
    /// Sparse, with coefficients that the prime often divides, so that roots are large and close.
    fn random(kind: Kind, prime: i64, rng: &mut fastrand::Rng) -> Self {
        let mut equations = Vec::new();
        for degree in [rng.u32(1..=2), 2] {
            let mut terms = Vec::new();
            for i in 0..=degree {
                for j in 0..=degree - i {
                    let coefficient = rng.i64(1..=9) * prime.pow(rng.u32(0..4) / 2);
                    if i == degree || j == degree || rng.u8(..4) > 0 {
                        terms.push((
                            if rng.bool() {
                                coefficient
                            } else {
                                -coefficient
                            },
                            [i, j],
                        ));
                    }
                }
            }
            equations.push(terms);
        }
        Self { kind, equations }
    }

    fn member(&self, modulus: i64, rng: &mut fastrand::Rng) -> Self {
        let mut member = self.clone();
        for (coefficient, _) in member.equations.iter_mut().flatten() {
            *coefficient += modulus * rng.i64(-6..=6);
        }
        member
    }

    fn system(&self) -> System {
        let mut lines = Vec::new();
        for equation in &self.equations {
            let degree = equation.iter().map(|(_, [i, j])| i + j).max().unwrap();
            let mut terms = Vec::new();
            for (coefficient, [i, j]) in equation {
                terms.push(format!("({coefficient})*x^{i}*y^{j}"));
                if self.kind == Kind::Projective {
                    *terms.last_mut().unwrap() += &format!("*z^{}", degree - i - j);
                }
            }
            lines.push(terms.join(" + "));
        }
        let system: System = lines.join("\n").parse().unwrap();
        match self.kind {
            Kind::Projective => system.projective(),
            _ => system,
        }
    }
}

/// Whether each item can be put in a place that `holds` it, so that every place is just filled.
fn fills(room: &mut [usize], items: &[usize], holds: &dyn Fn(usize, usize) -> bool) -> bool {
    let Some((&item, rest)) = items.split_first() else {
        return room.iter().all(|&left| left == 0);
    };
    (0..room.len()).any(|place| {
        if room[place] == 0 || !holds(place, item) {
            return false;
        }
        room[place] -= 1;
        let is_filled = fills(room, rest, holds);
        room[place] += 1;
        is_filled
    })
}

fn holds(balls: &[Padic], point: &[Padic]) -> bool {
    balls.iter().zip(point).all(|(ball, x)| ball.agrees_with(x))
}

fn assert_holds_member(printed: &Solutions<Padic>, exact: &Solutions<Padic>, case: &str) {
    assert_eq!(printed.degree(), exact.degree(), "{case}");
    let is_held = |point: &[Padic]| printed.iter().any(|ball| holds(ball.point(), point));
    let unlisted = exact.iter().filter(|solution| !is_held(solution.point()));
    assert!(
        unlisted.count() <= printed.undetermined(),
        "{case}: a solution is in no ball\n{printed}\n{exact}"
    );
    for ball in printed
        .iter()
        .filter(|ball| ball.status() == Status::Simple)
    {
        let has_root = exact
            .iter()
            .any(|solution| holds(ball.point(), solution.point()));
        assert!(
            has_root,
            "{case}: a ball has no solution\n{printed}\n{exact}"
        );
    }
}

fn allows(printed: RootValuation, exact: RootValuation) -> bool {
    match (printed, exact) {
        (RootValuation::AtLeast(bound), RootValuation::Exactly(value)) => value >= bound,
        (RootValuation::AtLeast(_), RootValuation::Infinite) => true,
        _ => printed == exact,
    }
}

fn assert_holds_valuations(printed: &Tropical, exact: &Tropical, case: &str) {
    let mut room: Vec<_> = printed
        .points()
        .iter()
        .map(TropicalPoint::multiplicity)
        .collect();
    room.push(printed.undetermined());
    let mut items = Vec::new();
    for (index, point) in exact.points().iter().enumerate() {
        items.extend(std::iter::repeat_n(index, point.multiplicity()));
    }
    let is_filled = fills(&mut room, &items, &|place, item| {
        let values = exact.points()[item].valuations();
        printed.points().get(place).is_none_or(|point| {
            let mut pairs = point.valuations().iter().zip(values);
            pairs.all(|(&bound, &value)| allows(bound, value))
        })
    });
    assert!(is_filled, "{case}\n{printed}\n{exact}");
}

/// The answer, unless it is a refusal that the balls may call for.
fn answered<T>(result: Result<T>, kind: Kind) -> Option<T> {
    match result {
        Ok(answer) => Some(answer),
        Err(error) if error.kind() == ErrorKind::Precision => None,
        Err(error) if error.kind() == ErrorKind::Shape && kind == Kind::Macaulay => None,
        Err(error) => panic!("{error}"),
    }
}

fn members_lie_in_what_is_printed(kind: Kind, prime: u64) {
    let mut rng = fastrand::Rng::with_seed(prime);
    let fine = Qp::new(prime, DIGITS_OF_A_MEMBER).unwrap();
    let mut answers = 0;
    for seed in 0..rounds(16) {
        let digits = rng.u32(3..=9);
        let field = Qp::new(prime, digits).unwrap();
        let curves = Curves::random(kind, prime as i64, &mut rng);
        let mut options = Options::new().seed(seed);
        if kind == Kind::Macaulay {
            options = options.construction(Construction::Macaulay);
        }
        let balls = curves.system().inexact();
        let solutions = answered(balls.solve_with(&field, &options), kind);
        let tropical = answered(balls.tropical(&field, &options), kind);
        answers += u64::from(solutions.is_some()) + u64::from(tropical.is_some());
        for _ in 0..MEMBERS {
            let member = curves.member((prime as i64).pow(digits), &mut rng);
            let case = format!("seed {seed}, {digits} digits, {curves:?}, {member:?}");
            if let Some(printed) = &solutions {
                assert_holds_member(printed, &member.system().solve(&fine).unwrap(), &case);
            }
            if let Some(printed) = &tropical {
                let exact = member.system().tropical(&fine, &Options::new()).unwrap();
                assert_holds_valuations(printed, &exact, &case);
            }
        }
    }
    assert!(answers >= rounds(16), "more than half were refused");
}

#[test]
fn members_of_an_affine_system_lie_in_what_is_printed() {
    members_lie_in_what_is_printed(Kind::Affine, 2);
    members_lie_in_what_is_printed(Kind::Affine, 3);
}

#[test]
fn members_of_a_projective_system_lie_in_what_is_printed() {
    members_lie_in_what_is_printed(Kind::Projective, 2);
    members_lie_in_what_is_printed(Kind::Projective, 3);
}

#[test]
fn members_lie_in_what_the_macaulay_matrix_gives() {
    members_lie_in_what_is_printed(Kind::Macaulay, 2);
    members_lie_in_what_is_printed(Kind::Macaulay, 3);
}

fn system(text: &str) -> System {
    text.parse().unwrap()
}

#[test]
fn no_chart_loses_a_projective_point() {
    let lines = system("x - 3*z, y + z, x + 3*y").projective().inexact();
    let q2 = Qp::new(2, 3).unwrap();
    for seed in 0..40 {
        let options = Options::new().seed(seed);
        let solutions = lines.solve_with(&q2, &options).unwrap();
        assert_eq!(solutions.degree(), 1, "seed {seed}");
        // (3 : −1 : 1), as 3·3 = 1 modulo 8.
        assert!(holds(
            solutions[0].point(),
            &[1, -3, 3].map(|x| q2.integer(x))
        ));
        assert_eq!(
            lines.tropical(&q2, &options).unwrap().degree(),
            1,
            "seed {seed}"
        );
    }
}

#[test]
fn a_bound_may_hide_the_largest_coordinate() {
    let text = "(7*x+7*y-6*w)*(7*x-6*y+0*w), (7*x+2*y+6*w)^2";
    let conics = system(text).projective();
    let exact = conics
        .tropical(&Qp::new(2, 20).unwrap(), &Options::new())
        .unwrap();
    let mut answers = 0;
    for digits in 4..=9 {
        for seed in 0..12 {
            let options = Options::new().seed(seed);
            let result = conics
                .clone()
                .inexact()
                .tropical(&Qp::new(2, digits).unwrap(), &options);
            if let Some(printed) = answered(result, Kind::Projective) {
                assert_holds_valuations(&printed, &exact, &format!("{digits} digits, seed {seed}"));
                answers += 1;
            }
        }
    }
    assert!(answers >= 24, "{answers}");
}

#[test]
fn a_coefficient_cannot_be_made_for_the_prime_of_a_seed() {
    let quadratic = system("1688316740213569*7^40*x^2 + x - 1 + O(7^5)");
    assert_eq!(
        quadratic.solve(&Qp::new(7, 60).unwrap()).unwrap().degree(),
        2
    );
}

#[test]
fn lines_that_may_coincide_are_not_said_to_miss() {
    let lines = system("2*x - y - 3 + O(5^4), 2*x - y - 3 + O(5^4)");
    let q5 = Qp::new(5, 4).unwrap();
    for construction in [Construction::Auto, Construction::Macaulay] {
        let options = Options::new().construction(construction);
        assert_eq!(
            lines.solve_with(&q5, &options).unwrap_err().kind(),
            ErrorKind::Precision
        );
        assert_eq!(
            lines.tropical(&q5, &options).unwrap_err().kind(),
            ErrorKind::Precision
        );
    }
}

/// Every planted root of a rounded polynomial is within the errors of a solution.
#[test]
fn the_errors_of_a_cluster_reach_its_roots() {
    let mut rng = fastrand::Rng::with_seed(11);
    let mut plantings = vec![vec![0.0, -4e-25, 1e-5], [vec![0.2; 6], vec![1.0]].concat()];
    for _ in 0..rounds(60) {
        let centre = f64::from(rng.i32(-9..=9)) / 7.0;
        let spread = 10f64.powi(-rng.i32(2..30));
        let mut roots = vec![2.0 + rng.f64()];
        for _ in 0..rng.usize(2..=6) {
            roots.push(centre + spread * f64::from(rng.i32(-2..=2)));
        }
        plantings.push(roots);
    }
    let mut answers = 0;
    for roots in &plantings {
        let factors: Vec<_> = roots
            .iter()
            .map(|root| format!("(x - ({root:e}))"))
            .collect();
        let result = system(&factors.join("*")).inexact().solve(&Complexes);
        let Some(solutions) = answered(result, Kind::Affine) else {
            continue;
        };
        answers += usize::from(solutions.undetermined() == 0);
        let mut room: Vec<_> = solutions.iter().map(|s| s.multiplicity()).collect();
        room.push(solutions.undetermined());
        let items: Vec<_> = (0..roots.len()).collect();
        let is_filled = fills(&mut room, &items, &|place, item| {
            let Some(solution) = solutions.get(place) else {
                return true;
            };
            let gap = solution.point()[0] - roots[item];
            gap.norm() <= solution.errors().unwrap()[0] + f64::EPSILON * roots[item].abs()
        });
        assert!(is_filled, "{roots:?}\n{solutions:?}");
    }
    assert!(5 * answers >= 4 * plantings.len(), "{answers}");
}

#[test]
fn a_solution_below_the_floats_is_not_zero() {
    for text in ["x - 4e-400", "x^2 - 1e-700", "1e200*x - 1e-200"] {
        assert_eq!(
            system(text).solve(&Reals).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
}

/// Three species that bind with constants twenty orders apart. There are as many solutions as for
/// any other constants.
#[test]
fn rounding_does_not_hide_every_solution() {
    let equilibrium = system(
        "u*v - 3e-14*p, u*w - 7e4*q, p*w - 2e-9*r, \
         u + p + q + r - 1e-3, v + p + r - 2e-5, w + q + r - 4e-11",
    );
    let degree = equilibrium
        .solve(&Qp::new(101, 5).unwrap())
        .unwrap()
        .degree();
    let rounded = answered(equilibrium.inexact().solve(&Complexes), Kind::Affine);
    assert!(rounded.is_none_or(|solutions| solutions.degree() == degree));

    // These meet at (1 − 10²⁰, 10²⁰), but are parallel in floats.
    let lines = system("x + y - 1, x + (1 + 1e-20)*y - 2").inexact();
    assert_eq!(
        lines.solve(&Reals).unwrap_err().kind(),
        ErrorKind::Precision
    );
}
