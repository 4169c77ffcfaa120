//! Roots over Q, as classes of conjugates.

use dashu_int::IBig;

use super::number_field::{Element, Image};
use crate::error::Result;
use crate::field::{Integer, Rational};
use crate::lists::{Arrange, Listed};
use crate::modular::Primes;
use crate::options::Options;
use crate::poly::trim_zeros;

/// Past this degree a polynomial in a is far longer than its product with the derivative of the
/// modulus.
pub const HIGHEST_DEGREE_WITHOUT_DENOMINATOR: usize = 8;

/// The solutions of a system over Q, or the eigenvalues of a matrix. It prints as text for people.
///
/// ```
/// use ostrowski::{Options, System};
///
/// let system: System = "(2*x - 1)*(x^2 - 2), y = x^2".parse()?;
/// let all = system.solve_over_q_in_closure(&Options::new())?;
/// let [rational, quadratic] = all.classes() else { unreachable!() };
/// assert_eq!(rational.rational().unwrap()[1].to_string(), "1/4");
/// assert_eq!(quadratic.minimal_polynomials(&Options::new())?[0], [-2, 0, 1].map(Into::into));
/// assert!(all.to_string().contains("x = ±sqrt(2)"));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OverQ {
    pub(crate) variables: Vec<String>,
    pub(crate) degree: usize,
    pub(crate) is_projective: bool,
    pub(crate) excluded: usize,
    pub(crate) dimension: Option<usize>,
    pub(crate) classes: Vec<Class>,
}

/// A root in a number field Q(a), which stands for all its conjugates. A rational root is a class of
/// degree 1.
///
/// A polynomial in a is the list of its coefficients, constant term first, with no zero at its end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    pub(crate) modulus: Vec<Integer>,
    pub(crate) point: Vec<Vec<Rational>>,
    pub(crate) denominator: Vec<Integer>,
    pub(crate) multiplicity: usize,
    pub(crate) vectors: Vec<Vec<Vec<Rational>>>,
}

impl OverQ {
    /// It puts the classes in order.
    pub(super) fn new(variables: Vec<String>, degree: usize, mut classes: Vec<Class>) -> Self {
        classes.arrange_by_key(|class| (class.degree(), class.rational(), class.modulus.clone()));
        Self {
            variables,
            degree,
            is_projective: false,
            excluded: 0,
            dimension: (degree > 0).then_some(0),
            classes,
        }
    }

    /// The names of the coordinates. Eigenvalues have none.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The number of roots over the algebraic closure, with multiplicity.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The rational roots in increasing order and then, if the closure was asked for, the other
    /// classes by their degree.
    pub fn classes(&self) -> &[Class] {
        &self.classes
    }

    /// How many rational solutions fail an inequality. They are in no class.
    pub fn excluded(&self) -> usize {
        self.excluded
    }

    /// See [`Solutions::dimension`](crate::Solutions::dimension).
    pub fn dimension(&self) -> Option<usize> {
        self.dimension
    }

    /// How many roots are not rational.
    pub fn outside_field(&self) -> usize {
        let rational = self.classes.iter().filter(|class| class.degree() == 1);
        self.degree - self.excluded - rational.map(Class::multiplicity).sum::<usize>()
    }
}

impl Class {
    pub(super) fn of_rationals(point: Vec<Rational>, multiplicity: usize) -> Self {
        Self {
            modulus: vec![IBig::ZERO, IBig::ONE],
            point: constants(point),
            denominator: vec![IBig::ONE],
            multiplicity,
            vectors: Vec::new(),
        }
    }

    /// The number of its roots, which is the degree of the field that one generates.
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// That of each of its roots.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// The irreducible polynomial of a, with no common factor and a positive leading coefficient.
    pub fn modulus(&self) -> &[Integer] {
        &self.modulus
    }

    /// The coordinates, or the one eigenvalue, each times the [`denominator`](Self::denominator).
    /// The first coordinate of a projective point that is not zero is 1.
    pub fn point(&self) -> &[Vec<Rational>] {
        &self.point
    }

    /// A polynomial in a. Up to degree 8 it is 1.
    pub fn denominator(&self) -> &[Integer] {
        &self.denominator
    }

    /// The coordinates, if the degree is 1.
    pub fn rational(&self) -> Option<Vec<Rational>> {
        (self.degree() == 1).then(|| self.point.iter().map(|x| constant_term(x)).listed())
    }

    /// For a rational eigenvalue a basis of its eigenspace, and for any other one eigenvector.
    pub fn vectors(&self) -> &[Vec<Vec<Rational>>] {
        &self.vectors
    }

    /// That of each coordinate, with no common factor and a positive leading coefficient.
    pub fn minimal_polynomials(&self, options: &Options) -> Result<Vec<Vec<Integer>>> {
        let of_coordinate =
            |k: usize| self.minimal_polynomial(&|_, point| Some(point[k].clone()), options);
        (0..self.point.len()).map(of_coordinate).collect()
    }

    /// That of a `function` of the point.
    pub(super) fn minimal_polynomial(
        &self,
        function: &(dyn Fn(&Image, &[Element]) -> Option<Element> + Sync),
        options: &Options,
    ) -> Result<Vec<Integer>> {
        let monic = self.primes(options).rationals(&|prime| {
            let image = Image::new(&prime.field, &self.modulus)?;
            let value = function(&image, &self.point_in(&image)?)?;
            Some(image.minimal_polynomial(&value))
        })?;
        Ok(monic.numerators)
    }

    /// `None` if the prime is unlucky.
    pub(super) fn point_in(&self, image: &Image) -> Option<Vec<Element>> {
        let inverse = image.inverse(&image.of_integers(&self.denominator))?;
        let coordinate = |x: &Vec<Rational>| Some(image.mul(&image.of_fractions(x)?, &inverse));
        self.point.iter().map(coordinate).collect()
    }

    fn primes<'a>(&self, options: &'a Options) -> Primes<'a> {
        primes_for(&self.modulus, options)
    }
}

/// No input can be made to suit the primes of a seed, as they depend on its `modulus` too.
pub fn primes_for<'a>(modulus: &[IBig], options: &'a Options) -> Primes<'a> {
    Primes::new(options.seed ^ fingerprint(modulus), true, options)
}

pub fn fingerprint(numbers: &[impl std::hash::Hash]) -> u64 {
    let mut hasher = crate::poly::Multiplicative::default();
    numbers.iter().for_each(|x| x.hash(&mut hasher));
    std::hash::Hasher::finish(&hasher)
}

/// The polynomials in a root of `modulus` that have these `images`.
pub fn reconstructed(
    modulus: &[IBig],
    images: &(dyn Fn(&Image) -> Option<Vec<Element>> + Sync),
    options: &Options,
) -> Result<Vec<Vec<Rational>>> {
    let degree = modulus.len() - 1;
    let fractions = primes_for(modulus, options).rationals(&|prime| {
        let mut coefficients = Vec::new();
        for mut x in images(&Image::new(&prime.field, modulus)?)? {
            x.resize(degree, 0);
            coefficients.extend(x);
        }
        Some(coefficients)
    })?;
    Ok(fractions
        .into_rationals()
        .chunks(degree)
        .map(trimmed)
        .listed())
}

/// The point whose first coordinate that is not zero is 1.
pub fn scaled_to_one(image: &Image, point: &[Element]) -> Option<Vec<Element>> {
    let inverse = image.inverse(point.iter().find(|x| !x.is_empty())?)?;
    Some(point.iter().map(|x| image.mul(x, &inverse)).listed())
}

pub fn trimmed(coefficients: &[Rational]) -> Vec<Rational> {
    let mut f = coefficients.to_vec();
    trim_zeros(&mut f, Rational::is_zero);
    f
}

/// Each as a polynomial.
pub fn constants(values: Vec<Rational>) -> Vec<Vec<Rational>> {
    values.into_iter().map(|x| trimmed(&[x])).listed()
}

fn constant_term(f: &[Rational]) -> Rational {
    f.first().cloned().unwrap_or_default()
}
