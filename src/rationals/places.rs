//! Which class over Q a root at a place belongs to.
//!
//! A random function t of the point has another minimal polynomial on each class, and the digits of a
//! root show where that cannot vanish. If the roots at which it may are just as many as the class
//! has, they are the class. The largest class gets the rest, and needs no polynomial.

use dashu_int::IBig;
use num_traits::Zero;

use super::classes::{Class, OverQ, primes_for};
use super::number_field::{Element, Image};
use crate::enclosure::ball::{Ball, Gaussian, LongBall};
use crate::enclosure::roots::IntegerPolynomial;
use crate::error::{ErrorKind, Result};
use crate::field::{
    Branches, Field, FieldExt, FinitePrecisionField, Geometry, Rational, ResidueField,
};
use crate::kernel::Arithmetic;
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::horner;
use crate::quotient::unlucky;
use crate::scalars::LongReals;
use crate::solver::{Extensible, InClosure, Solution, SolutionOrbit, Solutions};

/// Each function has weights up to twice those of the one before.
const MOST_FUNCTIONS: u32 = 24;

/// t = ℓ(x), or ℓ(x)/ℓ₀(x) for a projective point.
struct Function {
    above: Vec<i64>,
    below: Option<Vec<i64>>,
}

/// What tells the classes apart.
pub struct Sieve<'a> {
    all: &'a OverQ,
    function: Function,
    /// That of t on each class but a largest one.
    polynomials: Vec<Option<Vec<IBig>>>,
}

/// A root in a local field, or an orbit over it.
pub struct LocalRoot {
    /// How many roots it stands for.
    degree: usize,
    /// The classes with a polynomial that it may belong to.
    candidates: Vec<usize>,
}

impl OverQ {
    /// For each solution at a `place` of Q, and then for each orbit there, the index of its class.
    /// Both answers are those of one system, in the closure.
    ///
    /// ```
    /// use ostrowski::{Options, Qp, System};
    ///
    /// let (system, options) = ("(x^2 - 3)*(x^2 - 2)".parse::<System>()?, Options::new());
    /// let over_q = system.solve_over_q_in_closure(&options)?;
    /// let at_7 = system.solve_in_closure(&Qp::new(7, 20)?, &options)?;
    /// assert_eq!(over_q.classes_at(&at_7, &options)?, [1, 1, 0]);
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Precision`] if the digits at the place do not tell, and [`ErrorKind::Field`] if
    /// the answers do not fit together.
    pub fn classes_at<K: Extensible>(
        &self,
        place: &InClosure<Solutions<K::Element>, SolutionOrbit<K>>,
        options: &Options,
    ) -> Result<Vec<usize>> {
        let listed = self
            .classes
            .iter()
            .map(|class| class.degree() * class.multiplicity);
        let is_whole = listed.sum::<usize>() == self.degree;
        let sieve = is_whole.then(|| Sieve::new(self, options)).transpose()?;
        match sieve.filter(|sieve| sieve.fits(place.in_field())) {
            Some(sieve) => sieve.assign(&sieve.solutions(place.in_field(), place.orbits())),
            None => ErrorKind::Field.refuse(
                "these are not all the solutions of one system, over Q and at a place of Q",
            ),
        }
    }
}

impl Function {
    fn value(&self, image: &Image, point: &[Element]) -> Option<Element> {
        let ring = &image.field.ring;
        let form = |weights: &[i64]| {
            let weights = weights.iter().map(|&w| ring.integer(w));
            image.combination(weights.zip(point))
        };
        match &self.below {
            Some(below) => Some(image.mul(&form(&self.above), &image.inverse(&form(below))?)),
            None => Some(form(&self.above)),
        }
    }

    /// Whether its minimal polynomials on the `classes` differ, as they do if they do modulo a prime.
    fn separates(&self, classes: &[Class], options: &Options) -> Result<bool> {
        primes_for(&classes[0].modulus, options).first_lucky(|prime| {
            let mut polynomials = Vec::new();
            for class in classes {
                let image = Image::new(&prime.field, &class.modulus)?;
                let Some(value) = self.value(&image, &class.point_in(&image)?) else {
                    return Some(false);
                };
                polynomials.push(image.minimal_polynomial(&value));
            }
            polynomials.sort_unstable();
            Some(polynomials.is_sorted_by(|f, g| f < g))
        })
    }

    /// The one with the least weights that was found to separate.
    fn separating(all: &OverQ, options: &Options) -> Result<Self> {
        let mut rng = options.rng();
        let count = all.classes.first().map_or(0, |class| class.point.len());
        for bits in 0..MOST_FUNCTIONS {
            let mut weights = || (0..count).map(|_| 1 + rng.below(1 << bits) as i64).listed();
            let function = Self {
                above: weights(),
                below: all.is_projective.then(weights),
            };
            if all.classes.len() < 2 || function.separates(&all.classes, options)? {
                return Ok(function);
            }
        }
        Err(unlucky())
    }
}

impl<'a> Sieve<'a> {
    pub fn new(all: &'a OverQ, options: &Options) -> Result<Self> {
        let function = Function::separating(all, options)?;
        let mut polynomials = Vec::new();
        for class in &all.classes[..all.classes.len().saturating_sub(1)] {
            options.report("classes over Q", polynomials.len(), Some(all.classes.len()))?;
            let value = |image: &Image, point: &[Element]| function.value(image, point);
            polynomials.push(Some(class.minimal_polynomial(&value, options)?));
        }
        polynomials.resize(all.classes.len(), None);
        Ok(Self {
            all,
            function,
            polynomials,
        })
    }

    /// Whether `local` solutions are the images of those over Q. A name may be a constant there.
    pub fn fits<F: FinitePrecisionField>(&self, local: &Solutions<F>) -> bool {
        // The count that tells the classes apart needs every solution.
        local.field.characteristic() == 0
            && local.excluded() + self.all.excluded == 0
            && (local.variables(), local.degree()) == (self.all.variables(), self.all.degree)
    }

    /// Those in the field, and then the `orbits`.
    pub fn solutions<K: Extensible>(
        &self,
        in_field: &[Solution<K::Element>],
        orbits: &[SolutionOrbit<K>],
    ) -> Vec<LocalRoot> {
        let mut roots = in_field.iter().map(|x| self.solution(x, 1)).listed();
        roots.extend(
            orbits
                .iter()
                .map(|x| self.solution(x.solution(), x.extension().degree())),
        );
        roots
    }

    pub fn solution<F: FinitePrecisionField>(&self, x: &Solution<F>, degree: usize) -> LocalRoot {
        self.root(x.point(), x.balls(), x.multiplicity(), degree)
    }

    #[cfg(feature = "dynamic")]
    pub fn eigenvalue<F: FinitePrecisionField>(
        &self,
        x: &crate::eigen::Eigenvalue<F>,
        degree: usize,
    ) -> LocalRoot {
        let ball = x.ball().map(std::slice::from_ref);
        self.root(
            std::slice::from_ref(x.value()),
            ball,
            x.multiplicity(),
            degree,
        )
    }

    /// A `point`, with its `balls` in R or C, in an extension of this `degree`.
    fn root<F: FinitePrecisionField>(
        &self,
        point: &[F],
        balls: Option<&[Ball]>,
        multiplicity: usize,
        degree: usize,
    ) -> LocalRoot {
        let is_candidate = |&k: &usize| {
            let class = &self.all.classes[k];
            let may_vanish = |f| F::Geometry::branch(MayVanish(f, &self.function, point, balls));
            class.multiplicity == multiplicity
                && class.degree() >= degree
                && self.polynomials[k].as_deref().is_some_and(may_vanish)
        };
        LocalRoot {
            degree,
            candidates: (0..self.all.classes.len()).filter(is_candidate).listed(),
        }
    }

    /// The class of each of all the `roots` at a place.
    pub fn assign(&self, roots: &[LocalRoot]) -> Result<Vec<usize>> {
        let mut sizes = vec![0; self.all.classes.len()];
        let mut labels = Vec::new();
        for LocalRoot { degree, candidates } in roots {
            labels.push(
                candidates
                    .first()
                    .map_or(sizes.len().saturating_sub(1), |&k| k),
            );
            candidates.iter().for_each(|&k| sizes[k] += degree);
        }
        let mut tested = self.all.classes.iter().zip(sizes).rev().skip(1);
        if tested.all(|(class, size)| class.degree() == size) {
            return Ok(labels);
        }
        ErrorKind::Precision.refuse("the digits do not tell the classes over Q apart; give more")
    }
}

/// Whether a polynomial may vanish at the function of a point, or of its balls.
struct MayVanish<'a, F>(&'a [IBig], &'a Function, &'a [F], Option<&'a [Ball]>);

impl<F: FinitePrecisionField> Branches<F> for MayVanish<'_, F> {
    type Output = bool;

    fn archimedean(self) -> bool {
        let Self(f, function, _, balls) = self;
        balls
            .and_then(|balls| value_on_balls(f, function, balls))
            .is_none_or(|value| value.may_be_zero())
    }

    fn ultrametric(self) -> bool
    where
        F: ResidueField,
    {
        let Self(f, function, point, _) = self;
        let Some(field) = point.iter().find_map(F::context) else {
            return true;
        };
        let digits = point.iter().filter_map(F::precision).max().unwrap_or(1);
        let field = F::field_with_precision(&field, digits.max(1));
        let form = |weights: &[i64]| {
            let terms = weights
                .iter()
                .zip(point)
                .map(|(&w, x)| field.integer(w) * x.clone());
            terms.fold(F::zero(), |sum, term| sum + term)
        };
        let below = function.below.as_deref().map_or_else(F::one, form);
        let coefficients = f
            .iter()
            .filter_map(|c| field.rational(&Rational::from(c.clone())));
        !below.is_nonzero()
            || !horner(&coefficients.listed(), &(form(&function.above) / below)).is_nonzero()
    }
}

fn value_on_balls(f: &[IBig], function: &Function, balls: &[Ball]) -> Option<LongBall> {
    let discs = balls.iter().map(Ball::disc).collect::<Option<Vec<_>>>()?;
    let bits = balls.iter().map(Ball::bits_of_disc).max()?;
    let form = |weights: &[i64]| {
        let mut sum = LongBall::zero();
        for (&w, x) in weights.iter().zip(&discs) {
            sum =
                sum + LongBall::enclosing(&LongReals(bits), &Gaussian::real(w.into()))? * x.clone();
        }
        Some(sum)
    };
    let mut t = form(&function.above)?;
    if let Some(below) = &function.below {
        t = t * form(below)?.inverse()?;
    }
    Some(IntegerPolynomial::new(f.to_vec(), Vec::new()).value(&t, 2 * bits))
}
