//! How the rationals of a branch are listed.

use dashu_int::IBig;

use super::pieces::Piece;
use super::plan::Shape;
use crate::enclosure::roots::IntegerPolynomial;
use crate::poly::{Branch, Coordinate};

/// The order of the rationals of a branch: its polynomial w, then the numerator of each variable that is not
/// the parameter. Each polynomial starts at its leading term, where the short rationals are.
#[derive(Clone, Copy)]
pub struct Layout {
    pub variables: usize,
    pub parameter: Option<usize>,
    /// How many rationals a coefficient has: 2 if it has an imaginary part.
    pub parts: usize,
}

impl Layout {
    /// The coefficients of a piece, in this order.
    pub fn coefficients(&self, piece: &Piece) -> Vec<u64> {
        let mut coefficients: Vec<_> = piece.factor.iter().rev().copied().collect();
        for (variable, numerator) in piece.numerators.iter().enumerate() {
            if Some(variable) != self.parameter {
                coefficients.extend(std::iter::repeat_n(0, piece.degree() - numerator.len()));
                coefficients.extend(numerator.iter().rev());
            }
        }
        coefficients
    }

    /// The branch whose rationals have these `numerators` over any one denominator. A coordinate is
    /// a fraction over w′, and is zero at all the roots or at none.
    pub fn branch(&self, shape: Shape, numerators: Vec<IBig>) -> Branch<IntegerPolynomial> {
        let mut numerators = numerators.into_iter();
        let polynomial = self.take_polynomial(shape.degree + 1, &mut numerators);
        let mut coordinates = Vec::new();
        for variable in 0..self.variables {
            let coordinate = if Some(variable) == self.parameter {
                root_of(&polynomial)
            } else {
                fraction(self.take_polynomial(shape.degree, &mut numerators))
            };
            let twin = coordinates.iter().position(|other| *other == coordinate);
            coordinates.push(twin.map_or(coordinate, Coordinate::Twin));
        }
        Branch {
            denominator: polynomial.derivative(),
            polynomial,
            degree: shape.degree,
            multiplicity: shape.multiplicity,
            coordinates,
        }
    }

    fn take_polynomial(
        &self,
        length: usize,
        numerators: &mut std::vec::IntoIter<IBig>,
    ) -> IntegerPolynomial {
        let mut parts = [Vec::new(), Vec::new()];
        for (index, numerator) in numerators.take(length * self.parts).enumerate() {
            parts[index % self.parts].push(numerator);
        }
        let [mut re, mut im] = parts;
        re.reverse();
        im.reverse();
        IntegerPolynomial::new(re, im)
    }
}

/// The parameter. Its zero has been split off, so w is T or has a constant term.
fn root_of(w: &IntegerPolynomial) -> Coordinate<IntegerPolynomial> {
    if w.re[0].is_zero() && w.im.is_empty() {
        Coordinate::Zero
    } else {
        Coordinate::Parameter
    }
}

fn fraction(numerator: IntegerPolynomial) -> Coordinate<IntegerPolynomial> {
    if numerator.re.iter().all(IBig::is_zero) && numerator.im.is_empty() {
        Coordinate::Zero
    } else {
        Coordinate::Fraction(numerator)
    }
}
