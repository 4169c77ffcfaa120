//! Matrices whose entries differ in precision, and the subspace of each valuation. The oracle is a
//! random member with many digits, and Laplace's expansion.

use nalgebra::DMatrix;
use ostrowski::*;
use quickcheck::{Arbitrary, Gen};

use crate::cases::*;

properties!(with a valuation: results_hold_for_every_member, slopes_are_invariant);

/// For each entry, how far it is shifted and how many digits it then has; and a seed.
#[derive(Clone, Debug)]
struct Graded(Square, Vec<(i64, i64)>, u64);

impl Arbitrary for Graded {
    fn arbitrary(g: &mut Gen) -> Self {
        let mut below = |bound| i64::from(u8::arbitrary(g) % bound);
        let [rows, columns] = [(); 2].map(|()| [(); 5].map(|()| below(9) - 2));
        let is_ragged = below(3) == 0;
        let mut entry = |k: usize| {
            (
                rows[k % 5] + columns[k / 5],
                if is_ragged { 2 + below(12) } else { 10 },
            )
        };
        let entries = (0..25).map(&mut entry).collect();
        Self(Square::arbitrary(g), entries, u64::arbitrary(g))
    }
}

impl Graded {
    /// The balls, and a member of them with many digits.
    fn balls_and_member<C: Case<Field: Field<Element: ResidueField>>>(
        &self,
    ) -> [DMatrix<Element<C>>; 2] {
        let field = &C::field_at(150);
        let centre = self.0.0.exact::<C>().to_matrix(field).unwrap();
        let mut random = Random::new(self.2);
        let member = centre.map_with_location(|i, j, x| {
            let (shift, digits) = self.1[i + 5 * j];
            (x + random.element(field).shifted(field, digits)).shifted(field, shift)
        });
        let balls = member.map_with_location(|i, j, x| {
            let (shift, digits) = self.1[i + 5 * j];
            x.with_precision(field, shift + digits)
        });
        [balls, member]
    }
}

fn laplace<F: FinitePrecisionField>(a: &DMatrix<F>) -> F {
    let order = a.nrows().saturating_sub(1);
    let minor = |row| {
        DMatrix::from_fn(order, order, |i, j| {
            a[(i + usize::from(i >= row), j + 1)].clone()
        })
    };
    let term = |i| a[(i, 0)].clone() * laplace(&minor(i));
    match a.nrows() {
        0 => F::one(),
        n => (0..n).rev().fold(F::zero(), |rest, i| term(i) - rest),
    }
}

/// Each of the `balls` holds its `truth`, and has the digits that it has at the `flat` precision.
#[track_caller]
fn assert_holds<F: Valuation>(balls: &[F], truth: &[F], flat: Option<&[F]>) {
    assert!(
        balls.iter().zip(truth).all(|(x, y)| x.agrees_with(y)),
        "{balls:?} miss {truth:?}"
    );
    let digits = |x: &F| x.precision().unwrap_or(i64::MAX);
    let mut pairs = balls.iter().zip(flat.unwrap_or_default());
    assert!(
        pairs.all(|(x, y)| digits(x) >= digits(y)),
        "{balls:?} against {flat:?}"
    );
}

fn results_hold_for_every_member<C: Case<Field: Field<Element: ResidueField>>>(graded: Graded) {
    let [a, member] = &graded.balls_and_member::<C>();
    let flat = &a.map(|x| x.with_precision(&C::field(), flat_precision(a).unwrap()));
    let det = |a| [determinant(a).unwrap()];
    assert_holds(&det(a), &[laplace(member)], Some(&det(flat)));
    let chi = |a| characteristic_polynomial(a).unwrap();
    assert_holds(&chi(a), &chi(member), Some(&chi(flat)));

    let of_flat = inverse(flat).ok();
    match inverse(a) {
        Ok(x) => assert_holds(
            x.as_slice(),
            inverse(member).unwrap().as_slice(),
            of_flat.as_ref().map(|x| x.as_slice()),
        ),
        Err(_) => assert!(of_flat.is_none()),
    }
    let solution = |a: &DMatrix<_>| solve(a, &a.rows(0, 1).transpose()).unwrap();
    if solution(a).rank().is_certain() {
        assert_holds(
            solution(a).x().as_slice(),
            solution(member).x().as_slice(),
            None,
        );
    }

    let [eigen, of_member, of_flat] = [a, member, flat].map(|a| Eigen::new(a).unwrap());
    let count = |eigen: &Eigen<Element<C>>, ball: &Element<C>| {
        let inside = eigen
            .eigenvalues()
            .iter()
            .filter(|x| x.value().agrees_with(ball));
        inside.map(|x| x.multiplicity()).sum::<usize>()
    };
    for simple in eigen
        .eigenvalues()
        .iter()
        .filter(|x| x.status() == Status::Simple)
    {
        assert!(
            count(&of_member, simple.value()) > 0,
            "{eigen} and {of_member}"
        );
    }
    for root in of_member.eigenvalues() {
        assert!(count(&eigen, root.value()) > 0, "{eigen} and {of_member}");
    }
    for root in of_flat
        .eigenvalues()
        .iter()
        .filter(|x| x.status() == Status::Simple)
    {
        let is_finer = |x: &Eigenvalue<Element<C>>| {
            x.value().agrees_with(root.value()) && x.value().precision() >= root.value().precision()
        };
        assert!(
            eigen.eigenvalues().iter().any(is_finer),
            "{eigen} and {of_flat}"
        );
    }
    for (valuation, count) in eigen.valuations() {
        if matches!(valuation, RootValuation::Exactly(_)) {
            assert!(
                of_member.valuations().contains(&(*valuation, *count)),
                "{eigen} and {of_member}"
            );
        }
    }
    for pair in eigen.pairs() {
        let v = DMatrix::from_columns(std::slice::from_ref(pair.vector()));
        assert_eq!(vector_norm(&v), Norm::ONE);
        let multiple = v.map(|x| x * pair.value().clone());
        assert_congruent(
            &product(member, &v),
            &multiple,
            flat_precision(a).unwrap(),
            small(a),
        );
    }
}

/// The norm of the errors of the vaguest entry.
fn small<F: Valuation>(a: &DMatrix<F>) -> f64 {
    let field = a[0].context().unwrap();
    F::one()
        .shifted(&field, flat_precision(a).unwrap())
        .norm()
        .to_f64()
        * 1.001
}

fn slopes_are_invariant<C: Case<Field: Field<Element: ResidueField>>>(Square(grid): Square) {
    let (exact, field) = (grid.exact::<C>(), C::field());
    let a = exact.to_matrix(&C::field_at(4 * C::digits())).unwrap();
    let valuations = exact
        .eigen(&field, &Options::new())
        .unwrap()
        .valuations()
        .to_vec();
    let of_exact = exact.slopes(&field, &Options::new()).unwrap();
    let sizes: Vec<_> = of_exact
        .iter()
        .map(|(valuation, block)| (*valuation, block.x().nrows()))
        .collect();
    assert_eq!(sizes, valuations);

    for blocks in [of_exact, slopes(&grid.matrix::<C>()).unwrap()] {
        assert_eq!(
            blocks
                .iter()
                .map(|(_, block)| block.v().ncols())
                .sum::<usize>(),
            a.nrows()
        );
        for (valuation, block) in blocks {
            let (v, x) = (block.v(), block.x());
            let residual = product(&a, v).zip_map(&product(v, x), |x, y| x - y);
            assert!(residual.iter().all(|r| {
                r.valuation_bound()
                    .is_none_or(|digits| digits >= C::digits())
            }));
            let pivots = Svd::new(v).unwrap();
            assert!(
                pivots
                    .singular_values()
                    .iter()
                    .all(|x| x.valuation() == Some(0))
            );
            if let RootValuation::Exactly(value) = valuation {
                let sum = value.numerator() * x.nrows() as i64 / value.denominator();
                assert_eq!(laplace(x).valuation(), Some(sum));
            }
        }
    }
}

#[test]
fn relative_precision_is_kept() {
    let a = matrix(&qp(2, 50), "[1 + O(2^10), 0; 0, 2^20 + O(2^30)]");
    assert_eq!(determinant(&a).unwrap().to_string(), "2^20 + O(2^30)");
    assert_eq!(inverse(&a).unwrap()[(1, 1)].to_string(), "2^-20 + O(2^-10)");
    let eigen = Eigen::new(&a).unwrap();
    let values: Vec<_> = eigen
        .eigenvalues()
        .iter()
        .map(|x| x.value().to_string())
        .collect();
    assert_eq!(values, ["1 + O(2^10)", "2^20 + O(2^30)"]);
}

#[test]
fn chi_has_the_digits_of_the_determinant() {
    let a = matrix(&qp(2, 7), "[1, 0, 0; 0, 8, 0; 0, 0, 16]");
    let digits: Vec<_> = characteristic_polynomial(&a)
        .unwrap()
        .iter()
        .map(Padic::precision)
        .collect();
    assert_eq!(digits, [Some(10), Some(7), Some(7), None]);
}

/// The matrix and its slopes are those of Buzzard and Calegari, *Slopes of overconvergent 2-adic
/// modular forms*.
#[test]
fn a_compact_operator_has_its_slopes_and_eigenvectors() {
    const ORDER: isize = 20;
    let factorial =
        |n: isize| (1..=n).fold(Rational::ONE, |product, k| product * Rational::from(k));
    let entry = |i: isize, j: isize| {
        if 2 * i < j || 2 * j < i {
            return Rational::ZERO;
        }
        let above = Rational::from(2).pow(8 * j - 4 * i - 1) * Rational::from(3 * i);
        above * factorial(i + j - 1) / (factorial(2 * i - j) * factorial(2 * j - i))
    };
    let row = |i| {
        (1..=ORDER)
            .map(|j| format!("{} ", entry(i, j)))
            .collect::<String>()
            + "\n"
    };
    let a: ExactMatrix = (1..=ORDER).map(row).collect::<String>().parse().unwrap();
    let eigen: Eigen<Padic> = a.eigen(&qp(2, 20), &Options::new()).unwrap();

    let fine = qp(2, 2000);
    let slope = |n| {
        let ratio = fine.rational(&(factorial(3 * n) / factorial(n))).unwrap();
        ratio.valuation().map(|valuation| 1 + 2 * valuation)
    };
    let mut slopes: Vec<_> = eigen
        .pairs()
        .iter()
        .map(|x| x.value().valuation())
        .collect();
    slopes.retain(Option::is_some);
    slopes.sort();
    // Later ones are zero to the digits that tell them apart, or feel the truncation.
    assert_eq!(slopes[..12], (1..=12).map(slope).collect::<Vec<_>>());

    assert_eq!(eigen.pairs().len(), ORDER as usize);
    let a = a.to_matrix(&fine).unwrap();
    for pair in eigen.pairs() {
        let v = DMatrix::from_column_slice(a.nrows(), 1, pair.vector().as_slice());
        assert!(v.iter().any(|x| x.valuation() == Some(0)));
        assert_congruent(
            &product(&a, &v),
            &v.map(|x| x * pair.value().clone()),
            20,
            0.0,
        );
    }
}
