//! Planted solutions against exact arithmetic, and random systems against the shadow.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use dashu_int::IBig;
use num_traits::Zero;

use super::{ExactParametrization, Lifting};
use crate::enclosure::ball::{Gaussian, LongBall};
use crate::enclosure::points::{ComplexPoints, Points};
use crate::enclosure::roots::Symmetry;
use crate::error::{ErrorKind, Result};
use crate::field::{Norm, Rational};
use crate::kernel::{Arithmetic, Residues, Word};
use crate::modular::Reconstruction;
use crate::modular::shadow::{Multiplicities, system_shadow};
use crate::options::Options;
use crate::poly::{FiniteField, Monomial, Sparse, random_prime};
use crate::quotient::f4::Recorder;
use crate::quotient::{MonomialOrder, Order};
use crate::random::Rng;
use crate::scalars::{LongFloat, LongReals};

/// Enough to tell all the planted points apart.
const BITS: u32 = 500;

/// A point and its multiplicity.
type Planted = (Vec<Gaussian>, usize);

fn number(re: impl Into<Rational>, im: i64) -> Gaussian {
    Gaussian {
        re: re.into(),
        im: im.into(),
    }
}

fn conjugate(z: &Gaussian) -> Gaussian {
    Gaussian {
        re: z.re.clone(),
        im: -&z.im,
    }
}

/// sum + a·b.
fn plus_product(sum: &Gaussian, a: &Gaussian, b: &Gaussian) -> Gaussian {
    Gaussian {
        re: &sum.re + &a.re * &b.re - &a.im * &b.im,
        im: &sum.im + &a.re * &b.im + &a.im * &b.re,
    }
}

/// f + g·h.
fn plus_multiple(
    f: &Sparse<Gaussian>,
    g: &Sparse<Gaussian>,
    h: &Sparse<Gaussian>,
) -> Sparse<Gaussian> {
    let mut terms: BTreeMap<_, _> = f.0.iter().cloned().collect();
    for (m, a) in &g.0 {
        for (n, b) in &h.0 {
            let sum = terms.entry(m.times(n)).or_default();
            *sum = plus_product(sum, a, b);
        }
    }
    Sparse(terms.into_iter().filter(|(_, c)| !c.is_zero()).collect())
}

/// Σ weightᵢ·xᵢ − value.
fn linear(weights: &[i64], value: &Gaussian) -> Sparse<Gaussian> {
    let constant = plus_product(&Gaussian::default(), &number(-1, 0), value);
    Sparse::linear(constant, weights.iter().map(|&w| number(w, 0)).collect())
}

fn product(factors: &[Sparse<Gaussian>]) -> Sparse<Gaussian> {
    let mut product = factors[0].clone();
    for factor in &factors[1..] {
        product = plus_multiple(&Sparse(Vec::new()), &product, factor);
    }
    product
}

/// With whether its equations are real.
type Parametrized = (ExactParametrization, bool);

fn parametrize(
    variables: usize,
    equations: &[Sparse<Gaussian>],
    groebner: Option<&Order>,
    options: &Options,
) -> Result<Parametrized> {
    let mut lifting = Lifting::new(variables, equations, groebner, options)?;
    let mut rng = options.rng();
    loop {
        if let Some(parametrization) = lifting.step(&mut rng)? {
            let mut coefficients = equations.iter().flat_map(Sparse::coefficients);
            return Ok((parametrization, coefficients.all(Gaussian::is_real)));
        }
    }
}

fn times_two_to(x: Rational, exponent: i64) -> Rational {
    x * Rational::from(2).pow(exponent as isize)
}

fn exactly(x: &LongFloat) -> Rational {
    let (mantissa, exponent) = x.to_exact().unwrap();
    times_two_to(mantissa.into(), exponent)
}

fn holds(ball: &LongBall, z: &Gaussian) -> bool {
    let mut radius = Rational::ZERO;
    if ball.radius() > Norm::ZERO {
        let exponent = ball.radius().log(2.0) as i64;
        let mantissa = ball.radius().times_two_to(-exponent).to_f64();
        radius = times_two_to(mantissa.try_into().unwrap(), exponent);
    }
    let across = exactly(&ball.midpoint.re) - &z.re;
    let up = exactly(&ball.midpoint.im) - &z.im;
    across.sqr() + up.sqr() <= radius.sqr()
}

/// Each point with its multiplicity, and both points of a pair.
fn all_points((parametrization, is_real): Parametrized) -> Vec<(Vec<LongBall>, usize)> {
    let mut points = ComplexPoints::new(parametrization, is_real, &Options::new()).unwrap();
    let mut all = Vec::new();
    for index in 0..points.len() {
        let balls = points.point(index, BITS).unwrap();
        let bounds = balls.iter().map(LongBall::lower_bound);
        let goal = bounds
            .fold(Norm::ZERO, Norm::max)
            .times_two_to(-i64::from(BITS));
        assert!(balls.iter().all(|ball| ball.radius() <= goal));
        let multiplicity = points.multiplicity(index);
        match points.symmetry(index) {
            Symmetry::Real => assert!(balls.iter().all(|ball| ball.midpoint.im.is_zero())),
            Symmetry::Pair => all.push((
                balls.iter().map(LongBall::conjugate).collect(),
                multiplicity,
            )),
            Symmetry::Alone => {}
        }
        all.push((balls, multiplicity));
    }
    all
}

fn assert_finds(parametrization: Parametrized, planted: &[Planted]) {
    let mut found = all_points(parametrization);
    for (point, multiplicity) in planted {
        let place = found.iter().position(|(balls, _)| {
            let mut pairs = balls.iter().zip(point);
            pairs.all(|(ball, z)| holds(ball, z) && ball.is_zero() == z.is_zero())
        });
        let place = place.unwrap_or_else(|| panic!("no ball holds {point:?}"));
        assert_eq!(found.swap_remove(place).1, *multiplicity);
    }
    assert!(found.is_empty());
}

/// Distinct numbers with multiplicities: some close, some far from 1, and perhaps some complex.
fn planted_values(rng: &mut Rng, is_real: bool) -> Vec<(Gaussian, usize)> {
    let scale = Rational::from(10).pow([0, 0, -20, 15][rng.index(4)]);
    let mut values: Vec<(Gaussian, usize)> = Vec::new();
    for _ in 0..1 + rng.index(2) {
        let re = match values.last() {
            Some((last, _)) if rng.index(3) == 0 => &last.re + times_two_to(scale.clone(), -90),
            _ => &scale * Rational::from(rng.integer(-3..4)) / Rational::from(rng.integer(1..4)),
        };
        let value = number(re, [0, 0, 0, 1][rng.index(4)]);
        let multiplicity = [1, 1, 2][rng.index(3)];
        if values.iter().any(|(other, _)| *other == value) {
            continue;
        }
        if is_real && !value.is_real() {
            values.push((conjugate(&value), multiplicity));
        }
        values.push((value, multiplicity));
    }
    values
}

/// Each equation gives some values to a variable plus multiples of the later ones, so they are a
/// Gröbner basis for lex. A point that is multiple in two of them is not curvilinear.
fn planted_system(variables: usize, rng: &mut Rng) -> (Vec<Sparse<Gaussian>>, Vec<Planted>) {
    let is_real = rng.index(3) > 0;
    let mut equations = Vec::new();
    let mut points = vec![(vec![Gaussian::default(); variables], 1)];
    for variable in (0..variables).rev() {
        let mut weights = vec![0; variables];
        weights[variable] = 1;
        for weight in &mut weights[variable + 1..] {
            *weight = rng.integer(-1..2);
        }
        let mut factors = Vec::new();
        let mut extended = Vec::new();
        for (value, multiplicity) in planted_values(rng, is_real) {
            factors.extend(vec![linear(&weights, &value); multiplicity]);
            for (point, so_far) in &points {
                let mut point = point.clone();
                point[variable] = value.clone();
                for later in variable + 1..variables {
                    let weight = number(-weights[later], 0);
                    point[variable] = plus_product(&point[variable], &weight, &point[later]);
                }
                extended.push((point, so_far * multiplicity));
            }
        }
        equations.push(product(&factors));
        points = extended;
    }
    (equations, points)
}

/// The same ideal from other generators, and perhaps one more.
fn disguise(variables: usize, equations: &mut Vec<Sparse<Gaussian>>, rng: &mut Rng) {
    if rng.index(3) == 0 {
        let factor = linear(&vec![1; variables], &number(7, 0));
        equations.push(product(&[equations[0].clone(), factor]));
    }
    for target in 1..equations.len() {
        let weights: Vec<_> = (0..variables).map(|_| rng.integer(-1..2)).collect();
        let factor = linear(&weights, &number(rng.integer(-2..3), 0));
        let source = rng.index(target);
        equations[target] = plus_multiple(&equations[target], &factor, &equations[source]);
    }
}

#[test]
fn planted_solutions_lie_in_their_balls() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let variables = [1, 2, 2, 2, 3][rng.index(5)];
        let (mut equations, planted) = planted_system(variables, &mut rng);
        let groebner = (rng.index(4) == 0).then_some(Order::Given(MonomialOrder::Lex));
        if groebner.is_none() {
            disguise(variables, &mut equations, &mut rng);
        }
        let options = Options::new().seed(seed);
        let found = parametrize(variables, &equations, groebner.as_ref(), &options);
        assert_finds(found.unwrap(), &planted);
    }
}

/// A few terms of degree at most 3, with coefficients of one digit.
fn random_equation(variables: usize, rng: &mut Rng) -> Sparse<i64> {
    let mut monomials = Monomial::up_to(variables, 2 + rng.index(2));
    rng.shuffle(&mut monomials);
    monomials.truncate(2 + rng.index(4));
    monomials.sort();
    let terms = monomials
        .into_iter()
        .map(|m| (m, [-3, -1, 1, 2][rng.index(4)]));
    Sparse(terms.collect())
}

fn value(f: &Sparse<Gaussian>, point: &[LongBall]) -> LongBall {
    let mut sum = LongBall::zero();
    for (Monomial(exponents), c) in &f.0 {
        let mut term = LongBall::enclosing(&LongReals(2 * BITS), c).unwrap();
        for (x, &exponent) in point.iter().zip(exponents) {
            for _ in 0..exponent {
                term = term * x.clone();
            }
        }
        sum = sum + term;
    }
    sum
}

#[test]
fn sparse_systems_have_the_solutions_that_the_shadow_counts() {
    let options = Options::new();
    let mut finite = 0;
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let variables = 2 + rng.index(2);
        let count = variables + usize::from(rng.index(5) == 0);
        let integral: Vec<_> = (0..count)
            .map(|_| random_equation(variables, &mut rng))
            .collect();
        let field = FiniteField::of_prime(random_prime(&mut rng));
        let images = integral.iter().map(|f| f.map(|&c| field.ring.integer(c)));
        let Ok(shadow) = system_shadow(field.clone(), variables, images.collect(), None, &options)
        else {
            continue;
        };
        finite += 1;

        let equations: Vec<_> = integral.iter().map(|f| f.map(|&c| number(c, 0))).collect();
        let points = all_points(parametrize(variables, &equations, None, &options).unwrap());
        let mut multiplicities = Vec::new();
        for (point, multiplicity) in points {
            assert!(equations.iter().all(|f| value(f, &point).may_be_zero()));
            multiplicities.push(multiplicity);
        }
        let expected = shadow.multiplicities().unwrap();
        assert_eq!(&Multiplicities::new(multiplicities), expected);
    }
    assert!(finite > 20);
}

#[test]
fn an_unlucky_first_prime_is_outvoted() {
    let options = Options::new();
    let p = random_prime(&mut options.rng()) as i64;
    let line = |x, y, value: i64| linear(&[x, y], &number(value, 0));
    let simple = |x: i64, y: i64| (vec![number(x, 0), number(y, 0)], 1);
    let cases = [
        // Modulo p two solutions meet, in either variable.
        (
            vec![product(&[line(1, 0, 1), line(1, 0, 1 + p)]), line(0, 1, 2)],
            vec![simple(1, 2), simple(1 + p, 2)],
        ),
        (
            vec![line(1, 0, 2), product(&[line(0, 1, 1), line(0, 1, 1 + p)])],
            vec![simple(2, 1), simple(2, 1 + p)],
        ),
        // There are infinitely many, none, or one too many.
        (
            vec![line(1, 1, 2), line(1, 1 + p, 2 + p)],
            vec![simple(1, 1)],
        ),
        (
            vec![line(1, p + 1, 2), line(1, 1, 2 - p)],
            vec![simple(1 - p, 1)],
        ),
        (
            vec![line(1, 0, 1), line(0, 1, 2), line(1, 1, 3 + p)],
            vec![],
        ),
        // A coordinate is zero.
        (vec![line(1, 1, 1 + p), line(0, 1, 1)], vec![simple(p, 1)]),
    ];
    for (equations, planted) in cases {
        assert_finds(
            parametrize(2, &equations, None, &options).unwrap(),
            &planted,
        );
    }
}

#[test]
fn a_replay_notices_another_leading_monomial() {
    let options = Options::new();
    let equations = |ring: &Word| {
        let lines = [[1, 1], [1, 8]].map(|[x, y]| Sparse::linear(y + 1, vec![x, y]));
        lines.map(|line| line.map(|&c| ring.integer(c)))
    };
    let first = FiniteField::of_prime(101);
    let recorder = Recorder::new(&first, 2, &equations(&first.ring), &options);
    let recording = recorder.finish(&mut options.rng()).unwrap().unwrap();
    for (prime, fits) in [(7, false), (11, true)] {
        let ring = Word::field(prime);
        let replayed = recording.replay(&ring, &equations(&ring), &options);
        assert_eq!(replayed.unwrap().is_some(), fits);
    }
}

fn random_integer(rng: &mut Rng) -> IBig {
    let mut integer = IBig::from(rng.integer(-9..10));
    for _ in 0..rng.index(12) {
        integer = (integer << 60) + rng.below(1 << 60);
    }
    integer
}

#[test]
fn rationals_of_any_shape_come_back_from_their_residues() {
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let mut list = Vec::new();
        for _ in 0..rng.index(6) {
            let denominator = 2 * random_integer(&mut rng) + 1;
            list.push(Rational::from_parts_signed(
                random_integer(&mut rng),
                denominator,
            ));
        }
        let mut reconstruction = Reconstruction::default();
        while !reconstruction.is_complete() {
            let field = FiniteField::of_prime(random_prime(&mut rng));
            let residues = list.iter().map(|x| field.rational(x).unwrap());
            reconstruction.push(&field.ring, residues.collect());
            reconstruction.advance(&Options::new()).unwrap();
        }
        let fractions = reconstruction.into_fractions();
        let denominator = Rational::from(fractions.denominator.clone());
        let numerators = fractions.numerators.iter().cloned().map(Rational::from);
        assert_eq!(
            numerators.map(|n| n / &denominator).collect::<Vec<_>>(),
            list
        );

        let fresh = FiniteField::of_prime(random_prime(&mut rng));
        let mut residues: Vec<_> = list.iter().map(|x| fresh.rational(x).unwrap()).collect();
        assert!(fractions.agree(&fresh.ring, &residues));
        if let Some(last) = residues.last_mut() {
            *last = fresh.ring.add(last, &fresh.ring.invert(&2));
            assert!(!fractions.agree(&fresh.ring, &residues));
        }
    }
}

#[test]
fn the_route_can_be_cancelled_and_keeps_to_its_memory() {
    let (equations, _) = planted_system(2, &mut Rng::with_seed(1));
    for stage in ["primes", "Gröbner basis", "normal form", "rational numbers"] {
        let options = Options::new().on_progress(move |progress| {
            if progress.stage == stage {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        });
        let refusal = parametrize(2, &equations, None, &options).err().unwrap();
        assert_eq!(refusal.kind(), ErrorKind::Cancelled);
    }
    let refusal = parametrize(2, &equations, None, &Options::new().max_memory(100));
    assert_eq!(refusal.err().unwrap().kind(), ErrorKind::Limit);
}
