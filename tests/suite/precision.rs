//! No digit that is not proven, and none wasted.

use nalgebra::DMatrix;
use ostrowski::*;

use crate::cases::*;

properties!(
    [Q2 q2, Q7 q7, F5t f5t]
    [results_hold_for_every_member, digits_follow_the_singular_values]
);

const DIGITS: i64 = 8;

/// A member of the ball, to far more digits.
fn member<F: Valuation>(field: &F::Context, x: &F, rng: &mut fastrand::Rng) -> F {
    let digits = x.precision().unwrap();
    let fine = F::field_with_precision(field, 80);
    (0..3).fold(x.with_precision(field, 80), |sum, place| {
        sum + fine
            .integer(rng.i64(..).rem_euclid(1000))
            .shifted(field, digits + place)
    })
}

/// Not always integral.
fn coarse<C: Case<Field: Field<Element: ResidueField>>>(
    grid: &Grid,
    seed: u8,
) -> DMatrix<Element<C>> {
    let field = C::field();
    grid.matrix::<C>().map(|x| {
        x.shifted(&field, -i64::from(seed % 3 == 1))
            .with_precision(&field, DIGITS)
    })
}

#[track_caller]
fn assert_holds<'a, F: Valuation>(
    balls: impl IntoIterator<Item = &'a F>,
    values: impl IntoIterator<Item = &'a F>,
) {
    let balls: Vec<_> = balls.into_iter().collect();
    let values: Vec<_> = values.into_iter().collect();
    assert_eq!(balls.len(), values.len());
    for (ball, value) in balls.into_iter().zip(values) {
        assert!(
            ball.agrees_with(value)
                && (value.precision() >= ball.precision() || value.precision().is_none()),
            "{value:?} is not in {ball:?}"
        );
    }
}

/// How many simple roots χ has modulo π, if A is integral. Each lifts to a simple eigenvalue.
fn simple_residues<F: ResidueField>(field: &F::Context, a: &DMatrix<F>) -> usize {
    if a.iter().any(|x| x.valuation_bound() < Some(0)) {
        return 0;
    }
    let chi = characteristic_polynomial(a).unwrap();
    let residues: Vec<_> = chi.iter().map(|c| c.residue(field).unwrap()).collect();
    let mut count = 0;
    for root in F::residue_roots(field, &residues) {
        let mut value = F::zero();
        let mut slope = F::zero();
        for c in chi.iter().rev() {
            slope = slope * F::lift(field, &root) + value.clone();
            value = value * F::lift(field, &root) + c.clone();
        }
        count += usize::from(slope.valuation() == Some(0));
    }
    count
}

fn results_hold_for_every_member<C: Case<Field: Field<Element: ResidueField>>>(
    (Square(grid), seed): (Square, u8),
) {
    let field = C::field();
    let a = coarse::<C>(&grid, seed);
    let mut rng = fastrand::Rng::with_seed(seed.into());
    let rhs = a.columns(0, 1).map(|x| x + field.integer(1));
    for _ in 0..4 {
        let b = a.map(|x| member(&field, &x, &mut rng));
        let other_rhs = rhs.map(|x| member(&field, &x, &mut rng));
        assert_holds([&determinant(&a).unwrap()], [&determinant(&b).unwrap()]);
        assert_holds(
            &characteristic_polynomial(&a).unwrap(),
            &characteristic_polynomial(&b).unwrap(),
        );
        // The inverse is refused only if the ball holds a singular matrix.
        if Svd::new(&a).unwrap().rank().count() < a.nrows() {
            assert_eq!(inverse(&a).unwrap_err().kind(), ErrorKind::Precision);
        } else {
            assert_holds(&inverse(&a).unwrap(), &inverse(&b).unwrap());
            assert_holds(
                solve(&a, &rhs).unwrap().x(),
                solve(&b, &other_rhs).unwrap().x(),
            );
        }
        let truth = Eigen::new(&b).unwrap();
        for method in METHODS {
            let eigen = Eigen::new_with(&a, &Options::new().method(method)).unwrap();
            let simple = eigen
                .eigenvalues()
                .iter()
                .filter(|ball| ball.status() == Status::Simple);
            assert!(simple.count() >= simple_residues(&field, &a), "{method:?}");
            assert!(truth.eigenvalues().iter().all(|value| {
                eigen
                    .eigenvalues()
                    .iter()
                    .any(|ball| ball.value().agrees_with(value.value()))
            }));
            for ball in eigen
                .eigenvalues()
                .iter()
                .filter(|ball| ball.status() == Status::Simple)
            {
                let pair = truth
                    .pairs()
                    .iter()
                    .find(|pair| ball.value().agrees_with(pair.value()))
                    .unwrap();
                if let Some(vector) = ball.proven_vector() {
                    let unit = vector
                        .iter()
                        .position(|x| x.valuation() == Some(0))
                        .unwrap();
                    let scale =
                        vector[unit].with_precision(&field, 60) / pair.vector()[unit].clone();
                    assert_holds(vector, &pair.vector().map(|x| x * scale.clone()));
                }
            }
            let decided = eigen
                .valuations()
                .iter()
                .filter(|(valuation, _)| matches!(valuation, RootValuation::Exactly(_)));
            assert!(
                decided
                    .into_iter()
                    .all(|known| truth.valuations().contains(known))
            );
        }
    }
    assert_eq!(
        valuations_by_iteration(&a).unwrap(),
        valuations_by_polygon(&a).unwrap()
    );
}

fn digits_follow_the_singular_values<C: Case<Field: Field<Element: ResidueField>>>(
    (Square(grid), seed): (Square, u8),
) {
    let field = C::field();
    let a = coarse::<C>(&grid, seed);
    let sigmas = |a: &DMatrix<Element<C>>| {
        Svd::new(a)
            .unwrap()
            .singular_values()
            .iter()
            .map(|value| value.valuation_bound().unwrap())
            .collect::<Vec<_>>()
    };
    let sigma = sigmas(&a);
    let n = a.nrows();
    assert_eq!(
        determinant(&a).unwrap().precision(),
        Some(DIGITS + sigma[..n - 1].iter().sum::<i64>())
    );
    assert_eq!(
        inverse(&a)
            .ok()
            .and_then(|inverse| flat_precision(&inverse)),
        (sigma[n - 1] < DIGITS).then(|| DIGITS - 2 * sigma[n - 1])
    );
    assert!(
        sigma[0] < 0
            || characteristic_polynomial(&a).unwrap()[..n]
                .iter()
                .all(|c| c.precision() >= Some(DIGITS))
    );
    for value in Eigen::new(&a)
        .unwrap()
        .eigenvalues()
        .iter()
        .filter(|value| value.status() == Status::Simple)
    {
        let shift = DMatrix::from_diagonal_element(n, n, value.value().with_precision(&field, 60));
        let shifted = a.zip_map(&shift, |x, c| x.with_precision(&field, 60) - c);
        let adjugate = sigmas(&shifted)[..n - 1].iter().sum::<i64>();
        let slope = characteristic_polynomial(&shifted).unwrap()[1]
            .valuation()
            .unwrap();
        assert_eq!(value.value().precision(), Some(DIGITS + adjugate - slope));
    }
}

#[test]
fn solutions_hold_for_every_member() {
    let systems = rounds(20);
    for check in [
        simple_solutions::<Q2>,
        simple_solutions::<Q7>,
        simple_solutions::<F5t>,
    ] {
        let answers: Vec<_> = (0..systems).filter_map(check).collect();
        // Random conics seldom meet badly, and have about one common point in the field.
        assert!(10 * answers.len() as u64 >= 9 * systems, "{answers:?}");
        assert!(
            2 * answers.iter().sum::<usize>() as u64 >= systems,
            "{answers:?}"
        );
    }
}

/// Checks the solutions of two random conics against those of a member of their balls. Returns how
/// many are simple, or `None` if the digits did not suffice.
fn simple_solutions<C: Case<Field: Field<Element: ResidueField>>>(seed: u64) -> Option<usize> {
    let field = C::field();
    let mut rng = fastrand::Rng::with_seed(seed);
    let monomials = [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]];
    let mut coefficient = || {
        member(
            &field,
            &field.integer(0).with_precision(&field, 0),
            &mut rng,
        )
        .with_precision(&field, 2 * DIGITS)
    };
    let balls = [(); 2].map(|()| monomials.map(|monomial| (monomial.to_vec(), coefficient())));
    let solutions = match ApproximateSystem::new(2, balls.clone().map(Polynomial::from_terms))
        .unwrap()
        .solve()
    {
        Ok(solutions) => solutions,
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::Precision);
            return None;
        }
    };
    let members = balls.map(|f| {
        Polynomial::from_terms(f.map(|(monomial, c)| (monomial, member(&field, &c, &mut rng))))
    });
    let truth = ApproximateSystem::new(2, members).unwrap().solve().unwrap();
    let inside = |ball: &Solution<_>, point: &Solution<_>| {
        ball.point()
            .iter()
            .zip(point.point())
            .all(|(a, b): (&Element<C>, _)| a.agrees_with(b))
    };
    assert!(
        truth
            .iter()
            .all(|point| solutions.iter().any(|ball| inside(ball, point)))
    );
    assert!(
        solutions.iter().all(|ball| ball.status() == Status::Cluster
            || truth.iter().any(|point| inside(ball, point)))
    );
    assert_eq!(solutions.degree(), truth.degree());
    Some(
        solutions
            .iter()
            .filter(|ball| ball.status() == Status::Simple)
            .count(),
    )
}
