//! The roots of a polynomial in a valued field, by Newton polygons and Hensel's lemma.
//!
//! A side of the polygon with an integer slope gives, once rescaled, a polynomial over the residue
//! field. Each of its roots is a smaller disc, in which the same is done again.

use super::{Expansions, Polygon, RootValuation};
use crate::field::{ResidueField, Valuation};
use crate::lists::Listed;

/// A ball and the roots that it stands for, for every polynomial within the input's balls.
#[derive(Clone, Debug)]
pub struct Disc<F> {
    /// One root of the field or, if there are several, a cluster that the digits cannot separate.
    pub ball: F,
    pub multiplicity: usize,
    /// A simple root is the only one that agrees with the centre to more digits than this.
    pub isolation: i64,
    /// The centre, with the digits that make it a root of one of the polynomials, if it is one.
    pub centre: F,
}

impl<F: Valuation> Disc<F> {
    /// Whether all of `ball` lies where this simple root is the only one.
    pub fn isolates(&self, ball: &F) -> bool {
        self.multiplicity == 1
            && (ball.clone() - self.ball.clone())
                .valuation_bound()
                .is_none_or(|digits| digits > self.isolation)
    }
}

/// Gives the first `count` coefficients of a polynomial around an exact centre, as balls.
pub type Expand<'a, F> = dyn FnMut(&F, usize) -> Vec<F> + 'a;

/// Lifts of the distinct roots of an integral polynomial modulo π, each with its multiplicity, and
/// `None` if some coefficient is not known to one digit.
pub fn residue_classes<F: ResidueField>(field: &F::Context, f: &[F]) -> Option<Vec<(F, usize)>> {
    let residues = f
        .iter()
        .map(|c| c.residue(field))
        .collect::<Option<Vec<_>>>()?;
    let f = f.iter().map(|c| c.with_precision(field, 1)).listed();
    let mut expansions = Expansions::new(field, &f);
    let residue_field = F::field_with_precision(field, 1);
    let mut classes = Vec::new();
    for root in F::residue_roots(&residue_field, &residues) {
        let root = F::lift(&residue_field, &root);
        let centre = root.with_precision(field, 1);
        let multiplicity = (1..usize::BITS).find_map(|doublings| {
            let first = expansions.around(&centre, 1 << doublings);
            first.iter().position(|c| c.valuation() == Some(0))
        });
        classes.push((root, multiplicity.unwrap_or(0)));
    }
    Some(classes)
}

/// Every root in the field of the polynomial of this `degree` behind `expand`, and the polygon of
/// all its roots. Centres are carried to the absolute precision `digits`.
pub fn isolate<F: ResidueField>(
    field: &F::Context,
    degree: usize,
    digits: i64,
    expand: &mut Expand<'_, F>,
) -> (Vec<Disc<F>>, Polygon) {
    let centre = F::zero().with_precision(field, digits);
    isolate_within(
        field,
        Disc {
            ball: centre.clone(),
            multiplicity: degree,
            isolation: i64::MIN / 2,
            centre,
        },
        digits,
        expand,
    )
}

/// The same for the roots in one disc.
pub fn isolate_within<F: ResidueField>(
    field: &F::Context,
    Disc {
        centre,
        multiplicity,
        isolation,
        ..
    }: Disc<F>,
    digits: i64,
    expand: &mut Expand<'_, F>,
) -> (Vec<Disc<F>>, Polygon) {
    let mut discs = Vec::new();
    let mut outermost = None;
    let mut pending = vec![(centre, multiplicity, isolation)];
    while let Some((centre, multiplicity, isolation)) = pending.pop() {
        if multiplicity == 1 && outermost.is_some() {
            discs.push(polish(field, centre, isolation, digits, expand));
            continue;
        }
        let coefficients = expand(&centre, multiplicity + 1);
        if coefficients[multiplicity].valuation().is_none() {
            discs.push(Disc {
                ball: centre.with_precision(field, isolation),
                multiplicity,
                isolation,
                centre,
            });
            continue;
        }
        let polygon = Polygon::of_roots_in_field(&coefficients);
        let mut unresolved = polygon.rest.map(|(count, valuation)| match valuation {
            RootValuation::AtLeast(bound) => (count, bound.floor().max(isolation)),
            _ => (count, digits),
        });
        let mut outer = isolation;
        for side in &polygon.sides {
            let slope = side.valuation.floor();
            if slope >= digits {
                unresolved = Some((side.high, digits));
                break;
            }
            if side.valuation.denominator() == 1 {
                let height = coefficients[side.low].valuation().unwrap_or(0);
                let rescaled = (0..)
                    .zip(&coefficients[side.low..=side.high])
                    .map(|(i, c)| c.shifted(field, i * slope - height))
                    .listed();
                let Some(classes) = residue_classes(field, &rescaled) else {
                    unresolved = Some((side.high, slope));
                    break;
                };
                let step = |class: &F| class.shifted(field, slope).with_precision(field, digits);
                pending.extend(
                    classes
                        .iter()
                        .map(|(class, count)| (centre.clone() + step(class), *count, slope)),
                );
            }
            outer = slope;
        }
        if let Some((multiplicity, radius)) = unresolved {
            let ball = centre.with_precision(field, radius.min(digits));
            discs.push(Disc {
                ball,
                multiplicity,
                isolation: outer,
                centre,
            });
        }
        outermost.get_or_insert_with(|| Polygon::of(&coefficients));
    }
    (
        discs,
        outermost.unwrap_or(Polygon {
            sides: Vec::new(),
            rest: None,
        }),
    )
}

/// Newton's iteration on the only root that differs from `centre` by more than `isolation`.
pub fn polish<F: Valuation>(
    field: &F::Context,
    mut centre: F,
    isolation: i64,
    digits: i64,
    expand: &mut Expand<'_, F>,
) -> Disc<F> {
    let mut radius = isolation + 1;
    // Each step at least doubles the distance from the edge of the disc, so this bound is not met.
    for _ in 0..i64::BITS {
        let [value, derivative] = &expand(&centre, 2)[..] else {
            break;
        };
        let Some(slope) = derivative.valuation() else {
            break;
        };
        radius = value
            .valuation_bound()
            .map_or(digits, |height| height - slope)
            .max(radius)
            .min(digits);
        if value.valuation().is_none() || radius >= digits {
            break;
        }
        centre = centre - (value.clone() / derivative.clone()).with_precision(field, digits);
    }
    Disc {
        ball: centre.with_precision(field, radius),
        multiplicity: 1,
        isolation,
        centre,
    }
}
