//! Newton polygons of polynomials whose coefficients are balls.

use std::cmp::Ordering;
use std::fmt;

use dashu_base::Gcd;

use crate::field::Valuation;

/// A fraction in lowest terms: a valuation in the algebraic closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    numerator: i64,
    denominator: i64,
}

impl Fraction {
    pub(crate) fn new(numerator: i64, denominator: usize) -> Self {
        let common = numerator.unsigned_abs().gcd(denominator as u64) as i64;
        Self {
            numerator: numerator / common,
            denominator: denominator as i64 / common,
        }
    }

    /// The numerator.
    pub fn numerator(self) -> i64 {
        self.numerator
    }

    /// The denominator, which is positive.
    pub fn denominator(self) -> i64 {
        self.denominator
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }

    pub(crate) fn floor(self) -> i64 {
        self.numerator.div_euclid(self.denominator)
    }

    pub(crate) fn ceil(self) -> i64 {
        -self.times(-1).floor()
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        let common = (self.denominator as u64).gcd(other.denominator as u64) as i64;
        let denominator = self.denominator / common * other.denominator;
        let numerator = self.numerator * (other.denominator / common)
            + other.numerator * (self.denominator / common);
        Self::new(numerator, denominator as usize)
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        self.plus(other.times(-1))
    }

    pub(crate) fn times(self, factor: i64) -> Self {
        let ratio = Self::new(factor, self.denominator as usize);
        Self {
            numerator: self.numerator * ratio.numerator,
            denominator: ratio.denominator,
        }
    }

    pub(crate) fn over(self, divisor: usize) -> Self {
        Self::new(self.numerator, self.denominator as usize * divisor)
    }
}

impl From<i64> for Fraction {
    fn from(integer: i64) -> Self {
        Self {
            numerator: integer,
            denominator: 1,
        }
    }
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        (i128::from(self.numerator) * i128::from(other.denominator))
            .cmp(&(i128::from(other.numerator) * i128::from(self.denominator)))
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.denominator {
            1 => f.pad(&self.numerator.to_string()),
            denominator => f.pad(&format!("{}/{denominator}", self.numerator)),
        }
    }
}

/// The valuation of an eigenvalue or of a coordinate, in the field or outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum RootValuation {
    /// Exactly this. Prints as `5/4`.
    Exactly(Fraction),
    /// The input's digits ran out here. Prints as `>=29`.
    AtLeast(Fraction),
    /// The number is exactly zero. Prints as `inf`.
    Infinite,
}

impl RootValuation {
    /// The valuation of the quotient by a number of the valuation `divisor`.
    pub(crate) fn over(self, divisor: Fraction) -> Self {
        match self {
            Self::Exactly(value) => Self::Exactly(value.minus(divisor)),
            Self::AtLeast(bound) => Self::AtLeast(bound.minus(divisor)),
            Self::Infinite => self,
        }
    }
}

impl fmt::Display for RootValuation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(value) => value.fmt(f),
            Self::AtLeast(bound) => f.pad(&format!(">={bound}")),
            Self::Infinite => f.pad("inf"),
        }
    }
}

/// Sorts counted items and merges the equal ones.
pub fn tally<T: Ord>(items: impl IntoIterator<Item = (T, usize)>) -> Vec<(T, usize)> {
    let mut counts = std::collections::BTreeMap::new();
    for (item, count) in items.into_iter().filter(|(_, count)| *count > 0) {
        *counts.entry(item).or_insert(0) += count;
    }
    counts.into_iter().collect()
}

/// A side of a polygon: `high` − `low` roots of one valuation.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    /// The degrees of the coefficients at its ends.
    pub low: usize,
    pub high: usize,
    pub valuation: Fraction,
}

/// What all polynomials in a ball have in common, from the largest roots inward.
#[derive(Clone, Debug)]
pub struct Polygon {
    pub sides: Vec<Side>,
    /// How many roots lie past the last side that the digits decide, and what is known of them.
    pub rest: Option<(usize, RootValuation)>,
}

impl Polygon {
    /// The polygon of Σ cᵢ·xⁱ, whose last coefficient is told from zero.
    pub fn of<F: Valuation>(coefficients: &[F]) -> Self {
        let heights: Vec<_> = coefficients.iter().map(F::valuation_bound).collect();
        Self::of_heights(&heights, &|i| coefficients[i].valuation().is_some())
    }

    /// The polygon of the points (i, `heights[i]`), where `None` is infinite. A height that is not
    /// exact is a lower bound.
    pub fn of_heights(heights: &[Option<i64>], is_exact: &dyn Fn(usize) -> bool) -> Self {
        let mut sides = Vec::new();
        let mut high = heights.len() - 1;
        while high > 0 {
            let slope = |low: usize| {
                Some((
                    Fraction::new(heights[low]? - heights[high]?, high - low),
                    low,
                ))
            };
            match (0..high).filter_map(slope).min() {
                Some((valuation, low)) if is_exact(low) => {
                    sides.push(Side {
                        low,
                        high,
                        valuation,
                    });
                    high = low;
                }
                undecided => {
                    let bound = undecided.map(|(bound, _)| RootValuation::AtLeast(bound));
                    let rest = Some((high, bound.unwrap_or(RootValuation::Infinite)));
                    return Self { sides, rest };
                }
            }
        }
        Self { sides, rest: None }
    }

    /// The same for one who seeks roots in the field. Those whose valuations the digits do not
    /// decide, but confine between two integers, are none; they get one side, at their bound.
    pub fn of_roots_in_field<F: Valuation>(coefficients: &[F]) -> Self {
        let mut polygon = Self::of(coefficients);
        while let Some((high, RootValuation::AtLeast(bound))) = polygon.rest
            && bound.denominator > 1
        {
            // The last coefficient to touch the line of the next integer slope counts the roots
            // from there on.
            let height = |k: usize| {
                Some((
                    coefficients[k].valuation_bound()? + k as i64 * (bound.floor() + 1),
                    k,
                ))
            };
            let touching = (0..high)
                .rev()
                .filter_map(height)
                .min_by_key(|&(height, _)| height);
            let Some((_, low)) =
                touching.filter(|&(_, low)| coefficients[low].valuation().is_some())
            else {
                break;
            };
            let inner = Self::of(&coefficients[..=low]);
            polygon.sides.extend(
                [Side {
                    low,
                    high,
                    valuation: bound,
                }]
                .into_iter()
                .chain(inner.sides),
            );
            polygon.rest = inner.rest;
        }
        polygon
    }

    /// The valuations of all the roots, with their multiplicities.
    pub fn valuations(&self) -> Vec<(RootValuation, usize)> {
        let sides = self
            .sides
            .iter()
            .map(|side| (RootValuation::Exactly(side.valuation), side.high - side.low));
        sides
            .chain(self.rest.map(|(count, valuation)| (valuation, count)))
            .collect()
    }
}
