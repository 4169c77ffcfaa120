//! The first Newton polygon, which is that of the balls. It cuts the roots into slices of one
//! valuation, and each slice gets the scale at which it loses no digit.

use super::base::{FiniteResidues, integers_of};
use super::integers::{Integers, Poly};
use crate::error::Result;
use crate::field::Valuation;
use crate::kernel::{Arithmetic, Carries};
use crate::options::Options;
use crate::poly::{Fraction, Polygon, RootValuation, Side};
use crate::scalars::Local;

/// About how many polynomials as long as the input are alive at once, some with twice its digits.
pub const COPIES: f64 = 16.0;

/// Which roots a slice is about.
#[derive(Clone, Copy)]
pub enum Extent {
    /// Those of one side.
    Side(Side),
    /// So many that the digits cannot tell from zero. The valuation of each is above the slope.
    Inside(usize),
}

/// The scale of a slice, and how well the polynomial is known at it.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// The variable is y = x/π^`exponent`.
    pub exponent: i64,
    /// The valuation of y at the roots, from 0 to below 1.
    pub slope: Fraction,
    /// A lower bound on the valuation, at those roots, of any change within the balls.
    pub error: Fraction,
}

pub struct Slice {
    pub extent: Extent,
    pub scale: Scale,
    pub integers: Integers,
    /// The polynomial in y, made primitive.
    pub f: Poly,
}

/// min (`heights[i]` + i·`slope`).
fn lowest(heights: &[Option<i64>], slope: Fraction) -> Fraction {
    let points = (0..).zip(heights);
    let denominator = slope.denominator();
    let scaled =
        points.filter_map(|(i, &height)| Some(height? * denominator + i * slope.numerator()));
    let least = scaled.min().expect("the leading coefficient is a ball");
    Fraction::new(least, denominator as usize)
}

/// The slices from the largest roots inward, each with its slope.
fn extents(
    polygon: &Polygon,
    precisions: &[Option<i64>],
    heights: &[Option<i64>],
) -> Vec<(Extent, Fraction)> {
    let mut extents = Vec::new();
    let mut inside = match polygon.rest {
        Some((count, RootValuation::AtLeast(bound))) => Some((count, bound)),
        _ => None,
    };
    for side in &polygon.sides {
        if lowest(precisions, side.valuation) <= lowest(heights, side.valuation) {
            // A ball around zero lies on the side, and hides its residual polynomial.
            inside = Some((side.high, side.valuation));
            break;
        }
        extents.push((Extent::Side(*side), side.valuation));
    }
    if let Some((count, bound)) = inside {
        // Any slope between the last side and the bound is valid. One root is known best at the
        // largest; the coefficients of several at the one nearest to 0.
        let below = bound.ceil() - 1;
        let mut slope = Fraction::from(if count == 1 { below } else { below.min(0) });
        if let Some(&(_, outer)) = extents.last() {
            slope = slope.max(outer);
        }
        extents.push((Extent::Inside(count), slope));
    }
    extents
}

/// Hands each slice of `f` to `visit`. Every coefficient is a ball or an exact zero, the first is a
/// ball, and the last is told from zero.
pub fn for_each_slice<K: FiniteResidues>(
    field: &K,
    f: &[Local<K>],
    options: &Options,
    visit: &mut dyn FnMut(Slice) -> Result<()>,
) -> Result<()> {
    let heights: Vec<_> = f.iter().map(Valuation::valuation_bound).collect();
    let precisions: Vec<_> = f.iter().map(Valuation::precision).collect();
    for (extent, slope) in extents(&Polygon::of(f), &precisions, &heights) {
        let exponent = slope.floor();
        let content = lowest(&heights, exponent.into());
        let scale = Scale {
            exponent,
            slope: slope.minus(exponent.into()),
            error: lowest(&precisions, slope).minus(content),
        };
        let integers = integers_of(field, scale.error.ceil());
        let bytes = COPIES * f.len() as f64 * integers.ring.bytes() as f64;
        options.afford(bytes, || format!("factoring in degree {}", f.len() - 1))?;
        let load = |(i, c)| {
            integers
                .ring
                .load(field, c, content.floor() - i as i64 * exponent)
        };
        visit(Slice {
            f: integers
                .polynomials()
                .trim(f.iter().enumerate().map(load).collect()),
            extent,
            scale,
            integers,
        })?;
    }
    Ok(())
}
