use super::*;
use crate::error::ErrorKind;
use crate::field::{Field, FieldExt, Rational};
use crate::modular::shadow::{Shadow, generic_shadow};
use crate::poly::Monomial;
use crate::random::Rng;
use crate::request::{Need, Stop};
use crate::scalars::{Fqt, GaloisField, Qp, Reals};

/// A polynomial with integer coefficients, each with its exponents.
type Terms<'a> = &'a [(i64, &'a [u32])];

const ELIMINATIONS: [Elimination; 2] = [Elimination::ByDegrees, Elimination::Macaulay];
const DIGITS: i64 = 40;

/// The equations, with each coefficient as precise as the field.
fn rounded<K: Field>(field: &K, equations: &[Terms<'_>]) -> Vec<Sparse<K::Element>> {
    let mut rounded = Vec::new();
    for terms in equations {
        let mut terms: Vec<_> = terms
            .iter()
            .map(|&(c, exponents)| (Monomial(exponents.into()), field.integer(c)))
            .collect();
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        rounded.push(Sparse(terms));
    }
    rounded
}

fn variables<C>(equations: &[Sparse<C>]) -> usize {
    equations[0].0[0].0.0.len()
}

/// The shadow of equations in which no coefficient is exact.
fn shadow_of<C>(equations: &[Sparse<C>]) -> Box<dyn Shadow> {
    let unknown: Vec<_> = equations.iter().map(|f| f.map(|_| None)).collect();
    let options = Options::new();
    generic_shadow(
        0,
        variables(equations),
        &unknown,
        &options,
        &mut options.rng(),
    )
    .unwrap()
}

fn form<K: Field>(
    field: &K,
    equations: &[Sparse<K::Element>],
    ranks: Ranks<'_>,
    elimination: Elimination,
) -> Attempt<NormalForm<K::Element>> {
    let options = Options::new();
    let recipe = Recipe {
        variables: variables(equations),
        ranks,
        groebner: None,
        elimination,
        large_rules: LargeRules::Accept,
        options: &options,
    };
    normal_form(field, equations, DIGITS, recipe).finish()
}

/// The number of solutions, or what the stage needs to find it.
fn count<F: FinitePrecisionField>(form: Attempt<NormalForm<F>>) -> Result<usize, Need> {
    match form {
        Ok(form) => Ok(form.degree()),
        Err(Stop::Request(request)) => Err(request.need),
        Err(Stop::Refusal(error)) => panic!("{error}"),
    }
}

fn only_the_origin<K: Field>(field: &K, equations: &[Terms<'_>]) -> bool {
    let equations = rounded(field, equations);
    has_only_the_origin(field, &equations, DIGITS, &Options::new()).unwrap()
}

#[test]
fn no_solution_needs_more_than_a_generic_shadow() {
    fn check<K: Field>(field: &K) {
        // In x and y, two equations in x alone have no solution unless they agree.
        let first: Terms<'_> = &[(3, &[1, 0]), (-4, &[0, 0])];
        let same = rounded(field, &[first, &[(33, &[1, 0]), (-44, &[0, 0])]]);
        let other = rounded(field, &[first, &[(3, &[1, 0]), (-5, &[0, 0])]]);
        let shadow = shadow_of(&same);
        assert!(shadow.basis().unwrap().is_empty());
        let ranks = Ranks::Generic(&*shadow);
        for elimination in ELIMINATIONS {
            assert_eq!(count(form(field, &other, ranks, elimination)), Ok(0));
            let attempt = form(field, &same, ranks, elimination);
            let kind = attempt.unwrap_err().into_error().kind();
            assert!(matches!(
                kind,
                ErrorKind::Precision | ErrorKind::PositiveDimension
            ));
        }
    }
    check(&Qp::new(7, 5).unwrap());
    check(&Reals);
}

#[test]
fn rounding_does_not_prove_that_there_is_no_solution() {
    let f: Terms<'_> = &[(1, &[1, 0]), (-3, &[0, 0])];
    let mut equations = rounded(&Reals, &[f, f]);
    // In floats 0.1·3 is not 0.3.
    equations[0] = equations[0].map(|&c| if c > 0.0 { 0.1 } else { -0.3 });
    let shadow = shadow_of(&equations);
    for elimination in ELIMINATIONS {
        assert!(form(&Reals, &equations, Ranks::Generic(&*shadow), elimination).is_err());
    }
}

#[test]
fn lost_digits_are_not_zero() {
    // (−2x + 5y − 20)²·(2x − 12y + 6), (5x − 1)² and (20x + 4y + 3)·(−2x + 16y + 3).
    let equations: [Terms<'_>; 3] = [
        &[
            (8, &[3, 0]),
            (-88, &[2, 1]),
            (290, &[1, 2]),
            (-300, &[0, 3]),
            (184, &[2, 0]),
            (-1480, &[1, 1]),
            (2550, &[0, 2]),
            (1280, &[1, 0]),
            (-6000, &[0, 1]),
            (2400, &[0, 0]),
        ],
        &[(25, &[2, 0]), (-10, &[1, 0]), (1, &[0, 0])],
        &[
            (-40, &[2, 0]),
            (312, &[1, 1]),
            (64, &[0, 2]),
            (54, &[1, 0]),
            (60, &[0, 1]),
            (9, &[0, 0]),
        ],
    ];
    for elimination in ELIMINATIONS {
        for (precision, expected) in [(6, Err(Need::Digits)), (40, Ok(0))] {
            let field = Qp::new(2, precision).unwrap();
            let equations = rounded(&field, &equations);
            let attempt = form(&field, &equations, Ranks::Numerical, elimination);
            assert_eq!(count(attempt), expected);
        }
    }
}

#[test]
fn what_is_dropped_cannot_hide_a_solution() {
    // All three vanish at (3/2, 0).
    let line: Terms<'_> = &[(-16, &[1, 0]), (-8, &[0, 1]), (24, &[0, 0])];
    // 1, y, x, y², xy, x², y³, xy², x²y, x³.
    let monomials = Monomial::up_to(2, 3);
    let exponents = monomials.iter().map(|monomial| &monomial.0[..]);
    let f = [1320, 2318, 404, -3971, 969, -604, -6859, 1444, 1007, -168];
    let g = [
        -15504, 2201, -6023, 3059, 13128, 11989, -196, -994, -1520, -722,
    ];
    let f: Vec<_> = f.into_iter().zip(exponents.clone()).collect();
    let g: Vec<_> = g.into_iter().zip(exponents).collect();
    for (precision, expected) in [(8, Err(Need::Digits)), (40, Ok(1))] {
        let field = Qp::new(2, precision).unwrap();
        let equations = rounded(&field, &[line, &f, &g]);
        let attempt = form(&field, &equations, Ranks::Numerical, Elimination::ByDegrees);
        assert_eq!(count(attempt), expected);
    }
}

#[test]
fn large_solutions_may_be_redundant() {
    // Each of these has x = 7⁻⁸ to five digits, so what they leave is far wider than 1.
    let field = Qp::new(7, 5).unwrap();
    let f: Terms<'_> = &[(1, &[1]), (-1, &[0])];
    let mut equations = rounded(&field, &[f, f]);
    for Sparse(terms) in &mut equations {
        terms[0].1 = terms[0].1.scaled(&field, -8);
    }
    let attempt = form(&field, &equations, Ranks::Numerical, Elimination::ByDegrees);
    assert_eq!(count(attempt), Ok(1));
}

#[test]
fn an_exact_coefficient_cannot_aim_at_the_prime() {
    let options = Options::new();
    let prime = crate::poly::random_prime(&mut options.rng());
    let x = |exponent| Monomial([exponent][..].into());
    let leading = Some(Rational::from(prime));
    let f = Sparse(vec![(x(0), None), (x(1), None), (x(2), leading)]);
    let shadow = generic_shadow(0, 1, &[f], &options, &mut options.rng()).unwrap();
    assert_eq!(shadow.basis().unwrap().len(), 2);
}

#[test]
fn a_large_rule_requests_a_chart() {
    let field = Qp::new(7, 20).unwrap();
    for (leading, expected) in [(3, Ok(2)), (7, Err(Need::Chart))] {
        let equations = rounded(&field, &[&[(leading, &[2]), (1, &[1]), (-1, &[0])]]);
        let shadow = shadow_of(&equations);
        let recipe = Recipe {
            variables: 1,
            ranks: Ranks::Generic(&*shadow),
            groebner: None,
            elimination: Elimination::ByDegrees,
            large_rules: LargeRules::RequestChart,
            options: &Options::new(),
        };
        assert_eq!(
            count(normal_form(&field, &equations, DIGITS, recipe).finish()),
            expected
        );
    }
}

/// A form in three variables with small random coefficients, which vanishes at (1 : 1 : 1).
fn random_form(degree: usize, rng: &mut Rng) -> Vec<(i64, Vec<u32>)> {
    let mut terms = Vec::new();
    for monomial in Monomial::up_to(3, degree) {
        if monomial.degree() == degree {
            terms.push((rng.integer(-9..10), monomial.0.to_vec()));
        }
    }
    terms[0].0 -= terms.iter().map(|(c, _)| c).sum::<i64>();
    terms
}

#[test]
fn a_planted_point_is_never_overlooked() {
    fn check<K: Field>(field: &K) {
        let mut rng = Rng::with_seed(1);
        for degrees in [&[2, 3][..], &[1, 2, 2], &[3, 3, 1], &[2, 2, 2, 1]] {
            let forms: Vec<_> = degrees.iter().map(|&d| random_form(d, &mut rng)).collect();
            let terms: Vec<Vec<_>> = forms
                .iter()
                .map(|form| {
                    form.iter()
                        .map(|(c, exponents)| (*c, &exponents[..]))
                        .collect()
                })
                .collect();
            let equations: Vec<_> = terms.iter().map(Vec::as_slice).collect();
            assert!(!only_the_origin(field, &equations), "{field} {degrees:?}");
        }
    }
    for precision in [1, 3, 20] {
        check(&Qp::new(2, precision).unwrap());
    }
    check(&Fqt::new(GaloisField::new(3, 1).unwrap(), 6).unwrap());
    check(&Reals);
}

#[test]
fn a_line_that_misses_the_points_leaves_the_origin() {
    fn check<K: Field>(field: &K) {
        // The points are (±1 : ±1 : 1).
        let f: Terms<'_> = &[(1, &[2, 0, 0]), (-1, &[0, 0, 2])];
        let g: Terms<'_> = &[(1, &[0, 2, 0]), (-1, &[0, 0, 2])];
        let h: Terms<'_> = &[(1, &[2, 0, 0]), (-1, &[0, 2, 0])];
        let missing: Terms<'_> = &[(1, &[1, 0, 0]), (1, &[0, 1, 0]), (1, &[0, 0, 1])];
        let meeting: Terms<'_> = &[(1, &[1, 0, 0]), (2, &[0, 1, 0]), (3, &[0, 0, 1])];
        assert!(only_the_origin(field, &[f, g, missing]));
        assert!(only_the_origin(field, &[f, g, h, missing]));
        assert!(!only_the_origin(field, &[f, g, meeting]));
        assert!(!only_the_origin(field, &[f, g, h, meeting]));
    }
    check(&Qp::new(2, 3).unwrap());
    check(&Qp::new(7, 30).unwrap());
    check(&Reals);

    // x + 8y misses (0 : 1), but to three digits of Q₂ it may be x.
    let lines: [Terms<'_>; 2] = [&[(1, &[1, 0])], &[(1, &[1, 0]), (8, &[0, 1])]];
    assert!(only_the_origin(&Qp::new(2, 4).unwrap(), &lines));
    assert!(!only_the_origin(&Qp::new(2, 3).unwrap(), &lines));
}

#[test]
fn the_defect_tells_matrices_that_do_not_commute() {
    let f: Terms<'_> = &[(3, &[2, 0]), (1, &[1, 1]), (-5, &[0, 1]), (1, &[0, 0])];
    let g: Terms<'_> = &[(7, &[0, 3]), (-2, &[1, 1]), (1, &[1, 0]), (-4, &[0, 0])];
    let equations = rounded(&Reals, &[f, g]);
    let form = form(&Reals, &equations, Ranks::Numerical, Elimination::ByDegrees).unwrap();
    assert!(form.commutation_defect() < 1e-13);

    let mut matrices = [0, 1].map(|i| form.multiplication_matrix(i).unwrap());
    matrices[0][(1, 2)] += 1e-6;
    let spoilt = NormalForm::from_matrices(&Reals, &form.basis(), &matrices);
    assert!((1e-9..1e-4).contains(&spoilt.commutation_defect()));
}

#[test]
fn the_radical_of_a_polynomial_has_each_root_once() {
    // (x − 2)³·(x − 5).
    let field = Qp::new(7, 20).unwrap();
    let chi = [40, -68, 42, -11, 1].map(|c| field.integer(c));
    let radical = NormalForm::of_polynomial(&field, DIGITS, &chi)
        .radical(2, 1)
        .unwrap();
    assert_eq!(radical.whole.degree(), 4);
    let reduced = crate::linalg::characteristic_polynomial(&radical.reduced.variable(0)).unwrap();
    assert_eq!(reduced.len(), 3);
    for (c, expected) in reduced.into_iter().zip([10, -7, 1]) {
        let difference = c - field.integer(expected);
        assert!(!difference.is_nonzero());
        assert!(FieldExt::digits(&difference).is_none_or(|digits| digits >= 15));
    }
}
