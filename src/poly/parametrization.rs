//! The rational univariate representation: all the solutions of a system, as rational functions of
//! the roots of polynomials in one variable. See Rouillier, *Solving zero-dimensional systems
//! through the rational univariate representation*.
//!
//! `P` is the type of a polynomial, whose coefficients may be integers or balls of any field.

use super::evaluation::Ring;

/// Each solution lies in one of the branches.
#[derive(Clone)]
pub struct Parametrization<P> {
    pub branches: Vec<Branch<P>>,
}

/// One solution for each root T of a polynomial.
#[derive(Clone)]
pub struct Branch<P> {
    pub polynomial: P,
    /// That of the polynomial.
    pub degree: usize,
    /// That of each solution.
    pub multiplicity: usize,
    pub coordinates: Vec<Coordinate<P>>,
    /// That of every fraction.
    pub denominator: P,
}

/// A coordinate, as a function of T.
#[derive(Clone, PartialEq)]
pub enum Coordinate<P> {
    Zero,
    /// T itself.
    Parameter,
    /// The same as the earlier one at this place.
    Twin(usize),
    /// This polynomial over the denominator.
    Fraction(P),
}

impl<P> Parametrization<P> {
    /// The number of solutions, with multiplicity.
    pub fn degree(&self) -> usize {
        let branches = self.branches.iter();
        branches.map(|b| b.multiplicity * b.degree).sum()
    }

    /// The image of each polynomial in another ring.
    pub fn map<Q>(&self, image: impl Fn(&P) -> Q) -> Parametrization<Q> {
        let mut branches = Vec::new();
        for branch in &self.branches {
            let coordinates = branch.coordinates.iter().map(|x| match x {
                Coordinate::Zero => Coordinate::Zero,
                Coordinate::Parameter => Coordinate::Parameter,
                Coordinate::Twin(place) => Coordinate::Twin(*place),
                Coordinate::Fraction(numerator) => Coordinate::Fraction(image(numerator)),
            });
            branches.push(Branch {
                polynomial: image(&branch.polynomial),
                degree: branch.degree,
                multiplicity: branch.multiplicity,
                coordinates: coordinates.collect(),
                denominator: image(&branch.denominator),
            });
        }
        Parametrization { branches }
    }
}

impl<P: Default> Branch<P> {
    /// The trivial case: the roots themselves.
    pub fn of_roots(polynomial: P, degree: usize, multiplicity: usize) -> Self {
        Self {
            polynomial,
            degree,
            multiplicity,
            coordinates: vec![Coordinate::Parameter],
            denominator: P::default(),
        }
    }

    /// The solution 0 in one unknown, as the root of the polynomial `t`.
    pub fn origin(t: P, multiplicity: usize) -> Self {
        Self {
            coordinates: vec![Coordinate::Zero],
            ..Self::of_roots(t, 1, multiplicity)
        }
    }

    /// The solution at a `root`, in the ring of that, where a polynomial has this `value`. `None`
    /// if the denominator has no `inverse` there.
    pub fn point_at<R: Ring>(
        &self,
        root: &R,
        zero: &R,
        value: impl Fn(&P) -> R,
        inverse: impl Fn(R) -> Option<R>,
    ) -> Option<Vec<R>> {
        let mut reciprocal = None;
        let mut point: Vec<R> = Vec::new();
        for coordinate in &self.coordinates {
            point.push(match coordinate {
                Coordinate::Zero => zero.clone(),
                Coordinate::Parameter => root.clone(),
                Coordinate::Twin(place) => point[*place].clone(),
                Coordinate::Fraction(numerator) => {
                    if reciprocal.is_none() {
                        reciprocal = inverse(value(&self.denominator));
                    }
                    reciprocal.clone()? * value(numerator)
                }
            });
        }
        Some(point)
    }
}
