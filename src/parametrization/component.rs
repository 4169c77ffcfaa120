//! The solutions at the roots of one polynomial, and how its rationals are listed.

use dashu_int::IBig;

use super::pieces::Piece;
use super::plan::Shape;
use crate::roots::IntegerPolynomial;

/// One solution for each root T of a square-free polynomial w.
#[derive(Clone)]
pub struct Component {
    pub multiplicity: usize,
    /// w.
    pub polynomial: IntegerPolynomial,
    pub coordinates: Vec<Coordinate>,
}

/// A coordinate, as a function of T. It is zero at all the roots or at none.
#[derive(Clone, PartialEq, Eq)]
pub enum Coordinate {
    Zero,
    /// T itself.
    Parameter,
    /// This polynomial over w′(T).
    Fraction(IntegerPolynomial),
}

/// The order of the rationals of a component: w, then the numerator of each variable that is not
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

    /// The component whose rationals have these `numerators` over any one denominator.
    pub fn component(&self, shape: Shape, numerators: Vec<IBig>) -> Component {
        let mut numerators = numerators.into_iter();
        let polynomial = self.take_polynomial(shape.degree + 1, &mut numerators);
        let mut coordinates = Vec::new();
        for variable in 0..self.variables {
            coordinates.push(if Some(variable) == self.parameter {
                Coordinate::root_of(&polynomial)
            } else {
                Coordinate::fraction(self.take_polynomial(shape.degree, &mut numerators))
            });
        }
        Component {
            multiplicity: shape.multiplicity,
            polynomial,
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
        if im.iter().all(IBig::is_zero) {
            im.clear();
        }
        IntegerPolynomial { re, im }
    }
}

impl Coordinate {
    /// The parameter. Its zero has been split off, so w is T or has a constant term.
    fn root_of(w: &IntegerPolynomial) -> Self {
        if w.re[0].is_zero() && w.im.is_empty() {
            Self::Zero
        } else {
            Self::Parameter
        }
    }

    fn fraction(numerator: IntegerPolynomial) -> Self {
        if numerator.re.iter().all(IBig::is_zero) && numerator.im.is_empty() {
            Self::Zero
        } else {
            Self::Fraction(numerator)
        }
    }
}

impl Component {
    /// The solution 0, in one variable.
    pub fn origin(multiplicity: usize) -> Self {
        let polynomial = IntegerPolynomial {
            re: vec![IBig::ZERO, IBig::ONE],
            im: Vec::new(),
        };
        Self {
            multiplicity,
            polynomial,
            coordinates: vec![Coordinate::Zero],
        }
    }

    /// How many distinct solutions it has.
    pub fn degree(&self) -> usize {
        self.polynomial.re.len() - 1
    }
}
