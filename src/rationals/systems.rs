//! The solutions of a system over Q, and the factors of a polynomial.

use dashu_int::IBig;

use super::classes::{
    Class, HIGHEST_DEGREE_WITHOUT_DENOMINATOR, OverQ, fingerprint, reconstructed, scaled_to_one,
};
use super::number_field::{Element, Image};
use crate::enclosure::ball::Gaussian;
use crate::enclosure::roots::IntegerPolynomial;
use crate::error::{ErrorKind, Result};
use crate::factor::factors_over_z;
use crate::field::{Integer, Rational};
use crate::input::{Space, System};
use crate::lists::{Arrange, Listed};
use crate::modular::lifting::Lifting;
use crate::options::Options;
use crate::poly::{Branch, Coordinate, Monomial, Sparse};
use crate::random::Rng;
use crate::solver::{Parametrized, Rationally, require_one_polynomial};

impl System {
    /// All the rational solutions, and the number of the others.
    ///
    /// ```
    /// use ostrowski::{Options, System};
    ///
    /// let system: System = "y^2 = x^3 - 2, 10*y = 27*x - 31".parse()?;
    /// let found = system.solve_over_q(&Options::new())?;
    /// assert_eq!(found.classes()[0].rational().unwrap()[1].to_string(), "383/1000");
    /// assert_eq!((found.classes()[1].multiplicity(), found.outside_field()), (2, 0));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Field`] for approximate or irrational input, and
    /// [`ErrorKind::PositiveDimension`] if there are infinitely many solutions over the closure.
    pub fn solve_over_q(&self, options: &Options) -> Result<OverQ> {
        self.classes(false, options)
    }

    /// The same, and each class of conjugates outside Q. See [`OverQ`] for an example.
    pub fn solve_over_q_in_closure(&self, options: &Options) -> Result<OverQ> {
        self.classes(true, options)
    }

    fn classes(&self, all: bool, options: &Options) -> Result<OverQ> {
        let is_projective = self.space == Space::Projective;
        self.require_affine_inequalities()?;
        let (reductions, found) = Rationally::solve(self, all, options)?;
        let (degree, classes) = match found {
            Rationally::Points(points, degree) => {
                let class = |(x, count)| Class::of_rationals(x, count);
                (degree, points.into_iter().map(class).listed())
            }
            Rationally::All(parametrized) => (
                parametrized.parametrization.degree(),
                parametrized.classes(all, is_projective, options)?,
            ),
        };
        let mut kept = Vec::new();
        let mut excluded = 0;
        for class in classes {
            match class.rational() {
                Some(point) if !self.inequalities_hold_at(&point)? => {
                    excluded += class.multiplicity
                }
                _ => kept.push(class),
            }
        }
        Ok(OverQ {
            is_projective,
            excluded,
            dimension: reductions.dimension_with(degree),
            ..OverQ::new(reductions.variables, degree, kept)
        })
    }

    /// The irreducible factors of a system of one polynomial in one variable, by their degree, each
    /// with its multiplicity. They are written as a [`Class::modulus`] is.
    ///
    /// ```
    /// use ostrowski::{Options, System};
    ///
    /// let factors = "(4*x^4 + 1)^3".parse::<System>()?.factor_over_q(&Options::new())?;
    /// assert_eq!(factors[0], ([1, -2, 2].map(Into::into).to_vec(), 3));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn factor_over_q(&self, options: &Options) -> Result<Vec<(Vec<Integer>, usize)>> {
        self.require_no_inequalities()?;
        let equations = self.over_rationals()?;
        require_one_polynomial(&equations)?;
        let f = equations.list[0]
            .polynomial
            .map(|c| c.as_rational().unwrap_or_default());
        if f.0.is_empty() {
            return ErrorKind::Shape.refuse("the zero polynomial has no factorization");
        }
        factors(&f, options)
    }
}

/// Those of a polynomial in one variable that has terms, none of them zero.
pub fn factors(f: &Sparse<Rational>, options: &Options) -> Result<Vec<(Vec<IBig>, usize)>> {
    let mut rng = Rng::with_seed(options.seed ^ fingerprint(&f.coefficients().listed()));
    let mut lifting = Lifting::new(1, &[f.map(|c| Gaussian::real(c.clone()))], None, options)?;
    let square_free = loop {
        if let Some(found) = lifting.step(&mut rng)? {
            break found.branches;
        }
    };
    let mut factors = Vec::new();
    for part in square_free {
        let irreducible = factors_over_z(&part.polynomial.re, options)?;
        factors.extend(irreducible.into_iter().map(|g| (g, part.multiplicity)));
    }
    factors.arrange_by_key(|(g, _)| (g.len(), g.clone()));
    Ok(factors)
}

impl Parametrized {
    /// One for each irreducible factor of a branch: `all`, or those of degree 1.
    fn classes(&self, all: bool, is_projective: bool, options: &Options) -> Result<Vec<Class>> {
        let mut classes = Vec::new();
        for branch in &self.parametrization.branches {
            for modulus in factors_over_z(&branch.polynomial.re, options)? {
                if all || modulus.len() == 2 {
                    classes.push(self.class(branch, modulus, is_projective, options)?);
                }
            }
        }
        Ok(classes)
    }

    fn class(
        &self,
        branch: &Branch<IntegerPolynomial>,
        modulus: Vec<IBig>,
        is_projective: bool,
        options: &Options,
    ) -> Result<Class> {
        let divides = is_projective || branch.coordinates.iter().any(is_fraction);
        let denominator = if divides && modulus.len() - 1 > HIGHEST_DEGREE_WITHOUT_DENOMINATOR {
            IntegerPolynomial::new(modulus.clone(), Vec::new())
                .derivative()
                .re
        } else {
            vec![IBig::ONE]
        };
        let numerators = |image: &Image| {
            let mut point = self.point_in(branch, image)?;
            if is_projective {
                point = scaled_to_one(image, &point)?;
            }
            let denominator = image.of_integers(&denominator);
            Some(point.iter().map(|x| image.mul(x, &denominator)).listed())
        };
        let class = Class {
            point: reconstructed(&modulus, &numerators, options)?,
            modulus,
            denominator,
            multiplicity: branch.multiplicity,
            vectors: Vec::new(),
        };
        Ok(match class.rational() {
            Some(point) => Class::of_rationals(point, class.multiplicity),
            None => class,
        })
    }

    /// The solution at the root a of a factor of a `branch`, in the unknowns of the input.
    fn point_in(&self, branch: &Branch<IntegerPolynomial>, image: &Image) -> Option<Vec<Element>> {
        let mut inverse = Vec::new();
        if branch.coordinates.iter().any(is_fraction) {
            inverse = image.inverse(&image.of_integers(&branch.denominator.re))?;
        }
        let mut point: Vec<Element> = Vec::new();
        for coordinate in &branch.coordinates {
            point.push(match coordinate {
                Coordinate::Zero => Vec::new(),
                Coordinate::Parameter => image.of_integers(&[IBig::ZERO, IBig::ONE]),
                Coordinate::Twin(place) => point[*place].clone(),
                Coordinate::Fraction(above) => image.mul(&image.of_integers(&above.re), &inverse),
            });
        }

        let one = vec![1];
        let value = |monomial: &Monomial| monomial.first_variable().map_or(&one, |k| &point[k]);
        let unknown = |Sparse(terms): &Sparse<Rational>| {
            let terms = terms
                .iter()
                .map(|(m, c)| Some((image.field.rational(c)?, value(m))));
            Some(image.combination(terms.collect::<Option<Vec<_>>>()?.into_iter()))
        };
        self.unknowns.iter().map(unknown).collect()
    }
}

fn is_fraction(coordinate: &Coordinate<IntegerPolynomial>) -> bool {
    matches!(coordinate, Coordinate::Fraction(_))
}
