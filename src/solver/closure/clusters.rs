//! What the digits of approximate input cannot place: balls that hold several roots.

use nalgebra::DMatrix;
use num_traits::Zero;

use super::orbit::{Extension, Outer};
use super::parametrized::Parametrized;
use super::representative::{Representative, Valued};
use crate::eigen::{Status, split_by_valuation};
use crate::error::Result;
use crate::field::{ResidueField, Valuation};
use crate::linalg::{minus_scalar, multiply, working_polynomial};
use crate::lists::Arrange;
use crate::poly::{Polygon, RootValuation, residue_classes, taylor};
use crate::request::{Attempt, too_few_digits};
use crate::solver::certify::hensel::ALONE;
use crate::solver::solutions::Solution;

/// The solutions at those roots of a monic `factor` that lie nearest to a `centre`. The roots must
/// fall into one group for each conjugate of its field.
pub fn cluster<K: Valued>(
    part: &Parametrized<K::Element>,
    factor: &[K::Element],
    extension: Extension<K>,
    centre: &Outer<K>,
) -> Attempt<Representative<K>> {
    let field = &extension.field;
    let degree = factor.len() - 1;
    let count = degree / extension.degree();
    let mut parameter = ball_of_nearest(field, &extension.embed_all(factor), centre, count)?;
    // The whole polynomial has more digits than its factor.
    let whole = extension.embed_all(&part.branch.polynomial);
    if has_no_more_roots(field, &whole, &parameter, count) {
        parameter = ball_of_nearest(field, &whole, &parameter, count)?;
    }

    let mut point = Vec::new();
    if let Some(combination) = &part.combination {
        let mut family = vec![combination.matrix.clone()];
        for variable in 0..part.branch.coordinates.len() {
            family.push(combination.variable(variable));
        }
        // First to the subspace of the factor, so that little is left to do in the extension.
        let family = on_smallest(value_at(factor, &family[0])?, family, degree)?;
        let family: Vec<_> = family.iter().map(|a| extension.embed_matrix(a)).collect();
        let exact_centre = as_precise_as(field, &parameter, family[0].as_slice());
        let family = on_smallest(minus_scalar(&family[0], &exact_centre), family, count)?;
        for matrix in &family[1..] {
            let chi = working_polynomial(matrix)?;
            point.push(ball_of_nearest(field, &chi, &Outer::<K>::zero(), count)?);
        }
    } else {
        point.push(parameter);
    }
    Ok(Representative {
        extension,
        solution: Solution::new(point, count, Status::of(count, Status::Cluster)),
        isolation: ALONE,
        region: None,
    })
}

/// Takes from the `orbits` the roots that are `listed` in the field, each with its multiplicity.
/// The two were found by different linear forms, so either may have split what the other could not.
pub fn remove_listed<K: Valued>(
    orbits: &mut Vec<Representative<K>>,
    listed: &[(&[K::Element], usize)],
) {
    // The narrow claims come first, as a wide ball may also cover a root that is listed apart.
    let mut listed = listed.to_vec();
    listed.arrange_by_key(|&(_, multiplicity)| multiplicity);
    orbits.arrange_by_key(|orbit| (orbit.extension.degree(), orbit.solution.multiplicity));

    for (point, mut unmatched) in listed {
        for orbit in orbits.iter_mut() {
            let degree = orbit.extension.degree();
            let shared = orbit.solution.multiplicity.min(unmatched / degree);
            if shared > 0 && meets(orbit, point) {
                orbit.solution.multiplicity -= shared;
                unmatched -= shared * degree;
            }
        }
    }
    orbits.retain(|orbit| orbit.solution.multiplicity > 0);
}

fn meets<K: Valued>(orbit: &Representative<K>, point: &[K::Element]) -> bool {
    let point = orbit.extension.embed_all(point);
    let mut pairs = point.iter().zip(&orbit.solution.point);
    pairs.all(|(x, y)| x.agrees_with(y))
}

/// A monic polynomial at a matrix, by Horner's rule.
fn value_at<F: ResidueField>(monic: &[F], a: &DMatrix<F>) -> Result<DMatrix<F>> {
    let degree = monic.len() - 1;
    let mut value = minus_scalar(a, &-monic[degree - 1].clone());
    for c in monic[..degree - 1].iter().rev() {
        value = minus_scalar(&multiply(&value, a)?, &-c.clone());
    }
    Ok(value)
}

/// Commuting matrices on the subspace of the `count` smallest eigenvalues of one more, the `key`.
fn on_smallest<F: ResidueField>(
    key: DMatrix<F>,
    mut family: Vec<DMatrix<F>>,
    count: usize,
) -> Result<Vec<DMatrix<F>>> {
    let others = key.nrows() - count;
    if others == 0 {
        return Ok(family);
    }
    family.insert(0, key);
    let [_, mut small] = split_by_valuation(&family, others)?;
    Ok(small.split_off(1))
}

/// A member of the ball `x`, with so many digits that it costs the `others` none.
fn as_precise_as<F: Valuation>(field: &F::Context, x: &F, others: &[F]) -> F {
    let digits = others.iter().filter_map(F::precision).fold(1, i64::max);
    x.with_precision(field, 2 * digits)
}

/// The smallest ball that is proven to hold the `count` roots of `f` nearest to a `centre`.
fn ball_of_nearest<F: ResidueField>(
    field: &F::Context,
    f: &[F],
    centre: &F,
    count: usize,
) -> Attempt<F> {
    let mut centre = as_precise_as(field, centre, f);
    let most = centre.precision().unwrap_or(0);
    let mut ball = None;
    loop {
        let shifted = taylor(f, &centre, f.len());
        let Some(radius) = radius_of_smallest(&shifted, count) else {
            break;
        };
        let radius = radius.min(most);
        ball = Some(centre.with_precision(field, radius));
        let Some(digit) = common_digit(field, &shifted[..=count], radius).filter(|_| radius < most)
        else {
            break;
        };
        centre = centre + digit.shifted(field, radius).with_precision(field, most);
    }
    ball.map_or_else(|| too_few_digits(None), Ok)
}

/// Whether all but `count` roots of `f` are proven to lie outside a `ball`.
fn has_no_more_roots<F: Valuation>(field: &F::Context, f: &[F], ball: &F, count: usize) -> bool {
    let radius = ball.precision().unwrap_or(0);
    let shifted = taylor(f, &as_precise_as(field, ball, f), f.len());
    let mut sides = Polygon::of(&shifted).sides.into_iter();
    count + 1 == f.len() || sides.any(|side| side.low == count && side.valuation < radius.into())
}

/// A whole bound on the valuations of the `count` smallest roots, if all the others are larger.
pub fn radius_of_smallest<F: Valuation>(f: &[F], count: usize) -> Option<i64> {
    let sides = Polygon::of(f).sides;
    if count + 1 < f.len() && !sides.iter().any(|side| side.low == count) {
        return None;
    }
    Some(match Polygon::of(&f[..=count]).valuations().first()?.0 {
        RootValuation::Exactly(bound) | RootValuation::AtLeast(bound) => bound.floor(),
        RootValuation::Infinite => i64::MAX,
    })
}

/// The digit at this `place` that all roots of `f` begin with, if they do and it is not zero.
fn common_digit<F: ResidueField>(field: &F::Context, f: &[F], place: i64) -> Option<F> {
    let height = f[0].valuation()?;
    let mut rescaled = Vec::new();
    for (k, c) in (0..).zip(f) {
        rescaled.push(c.shifted(field, k * place - height));
    }
    match residue_classes(field, &rescaled)?.pop()? {
        (digit, count) if count == f.len() - 1 && digit.valuation().is_some() => Some(digit),
        _ => None,
    }
}
