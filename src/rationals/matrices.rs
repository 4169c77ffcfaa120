//! What is asked of a matrix over Q.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use nalgebra::DMatrix;

use super::classes::{
    Class, HIGHEST_DEGREE_WITHOUT_DENOMINATOR, OverQ, constants, fingerprint, reconstructed,
    scaled_to_one, trimmed,
};
use super::linear::Reduced;
use super::number_field::Image;
use super::systems::factors;
use crate::enclosure::ball::Gaussian;
use crate::error::{ErrorKind, Result};
use crate::field::Rational;
use crate::input::ExactMatrix;
use crate::kernel::{Arithmetic, Mat};
use crate::linalg::{require_same_rows, require_square_shape};
use crate::lists::Listed;
use crate::modular::{Fractions, GaussianFractions, IntegerMatrix, Primes};
use crate::options::Options;
use crate::poly::{Monomial, Rationals, Sparse, common_denominator, numerator_over};

/// Which eigenvalues are listed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    #[cfg(feature = "dynamic")]
    Rational,
    All,
}

/// Over Q the input must be exact and rational. Any other is refused as [`ErrorKind::Field`].
///
/// ```
/// use ostrowski::{ExactMatrix, Options};
///
/// let a: ExactMatrix = "[1, 1/2; 1/2, 1/3]".parse()?;
/// assert_eq!(a.determinant_over_q(&Options::new())?.to_string(), "1/12");
/// assert_eq!(a.inverse_over_q(&Options::new())?[(1, 1)].to_string(), "12");
/// assert!(a.eigen_over_q(&Options::new())?.to_string().contains("(4 ± sqrt(13))/6"));
/// # Ok::<(), ostrowski::Error>(())
/// ```
impl ExactMatrix {
    /// The determinant.
    pub fn determinant_over_q(&self, options: &Options) -> Result<Rational> {
        let a = self.square("a determinant", options)?;
        Ok(exactly(&a, IntegerMatrix::determinant, options)?.remove(0))
    }

    /// The inverse, or [`ErrorKind::Singular`].
    pub fn inverse_over_q(&self, options: &Options) -> Result<DMatrix<Rational>> {
        let a = self.square("an inverse", options)?;
        if exactly(&a, IntegerMatrix::determinant, options)?[0].is_zero() {
            return ErrorKind::Singular.refuse("the matrix is singular");
        }
        let entries = exactly(&a, IntegerMatrix::inverse, options)?;
        Ok(DMatrix::from_vec(a.rows, a.cols, entries))
    }

    /// The monic characteristic polynomial, constant term first.
    pub fn characteristic_polynomial_over_q(&self, options: &Options) -> Result<Vec<Rational>> {
        let a = self.square("a characteristic polynomial", options)?;
        exactly(&a, IntegerMatrix::characteristic_polynomial, options)
    }

    /// A basis of the nullspace, as columns. Some of its rows are the identity.
    pub fn nullspace_over_q(&self, options: &Options) -> Result<DMatrix<Rational>> {
        Ok(to_nalgebra(kernel(&self.rationals(options)?, options)?))
    }

    /// An X with A·X = `b`, whose free unknowns are zero, or [`ErrorKind::Singular`].
    pub fn solve_over_q(&self, b: &Self, options: &Options) -> Result<DMatrix<Rational>> {
        Ok(self.solution_and_rank(b, options)?.0)
    }

    pub(crate) fn solution_and_rank(
        &self,
        b: &Self,
        options: &Options,
    ) -> Result<(DMatrix<Rational>, usize)> {
        require_same_rows(self.shape().0, b.shape().0)?;
        let [a, b] = [self.rationals(options)?, b.rationals(options)?];
        let Reduced { x, rank, .. } = Reduced::new(&a, &b, false, options)?;
        match x {
            Some(x) => Ok((to_nalgebra(x), rank)),
            None => ErrorKind::Singular.refuse("the equations have no common solution"),
        }
    }

    /// The rational eigenvalues and the classes of the others, with their
    /// [`vectors`](Class::vectors).
    pub fn eigen_over_q(&self, options: &Options) -> Result<OverQ> {
        self.eigenvalues(Wanted::All, options)
    }

    pub(crate) fn eigenvalues(&self, wanted: Wanted, options: &Options) -> Result<OverQ> {
        let a = self.square("an eigenvalue", options)?;
        let chi = exactly(&a, IntegerMatrix::characteristic_polynomial, options)?;
        let terms = chi.into_iter().zip(0..).filter(|(c, _)| !c.is_zero());
        let chi = Sparse(terms.map(|(c, k)| (Monomial([k][..].into()), c)).listed());
        let factors = factors(&chi, options)?;
        let mut classes = Vec::new();
        for (place, (g, multiplicity)) in factors.iter().enumerate() {
            options.report("eigenvectors", place, Some(factors.len()))?;
            if let [constant, leading] = &g[..] {
                let value = Rational::from_parts_signed(-constant, leading.clone());
                let basis = kernel(&Rationals.minus_scalar(&a, &value), options)?;
                let vectors = (0..basis.cols).map(|j| constants(basis.col(j).to_vec()));
                classes.push(Class {
                    vectors: vectors.listed(),
                    ..Class::of_rationals(vec![value], *multiplicity)
                });
            } else if wanted == Wanted::All {
                classes.push(Class {
                    modulus: g.clone(),
                    point: vec![vec![Rational::ZERO, Rational::ONE]],
                    denominator: vec![IBig::ONE],
                    multiplicity: *multiplicity,
                    vectors: vec![Operator::new(&a).eigenvector(&factors, place, options)?],
                });
            }
        }
        Ok(OverQ::new(Vec::new(), a.rows, classes))
    }

    fn square(&self, what: &str, options: &Options) -> Result<Mat<Rational>> {
        require_square_shape(self.shape(), what)?;
        self.rationals(options)
    }
}

fn exactly(
    a: &Mat<Rational>,
    question: fn(&IntegerMatrix, &mut Primes) -> Result<GaussianFractions>,
    options: &Options,
) -> Result<Vec<Rational>> {
    let mut primes = Primes::new(options.seed ^ fingerprint(&a.data), true, options);
    let found = question(
        &IntegerMatrix::new(&a.map(|x| Gaussian::real(x.clone()))),
        &mut primes,
    )?;
    let fractions = Fractions {
        numerators: found.numerators.into_iter().map(|x| x.re).listed(),
        denominator: found.denominator,
    };
    Ok(fractions.into_rationals())
}

fn kernel(a: &Mat<Rational>, options: &Options) -> Result<Mat<Rational>> {
    Ok(Reduced::new(a, &Mat::with_rows(a.rows), true, options)?.kernel)
}

fn to_nalgebra(a: Mat<Rational>) -> DMatrix<Rational> {
    DMatrix::from_vec(a.rows, a.cols, a.data)
}

/// A = B/d, with B of integers.
struct Operator {
    b: Mat<IBig>,
    d: UBig,
}

impl Operator {
    fn new(a: &Mat<Rational>) -> Self {
        let d = common_denominator(&a.data);
        let b = a.map(|x| numerator_over(x, &d));
        Self { b, d }
    }

    /// The steps of Horner's rule for g(A)·u, from the leading term on. The k-th is scaled by dᵏ.
    fn horner(&self, g: &[IBig], u: &[IBig]) -> Vec<Vec<IBig>> {
        let mut steps: Vec<Vec<IBig>> = Vec::new();
        for (k, c) in g.iter().rev().enumerate() {
            let weight = c * self.d.pow(k);
            let mut sum = u.iter().map(|x| x * &weight).listed();
            for (j, x) in steps.last().into_iter().flatten().enumerate() {
                for (sum, entry) in sum.iter_mut().zip(self.b.col(j)) {
                    *sum += entry * x;
                }
            }
            steps.push(sum);
        }
        steps
    }

    /// A multiple of g(A)·u.
    fn apply(&self, g: &[IBig], u: &[IBig]) -> Vec<IBig> {
        self.horner(g, u).pop().unwrap_or_default()
    }

    /// One for a root a of the factor g at a `place` among the `factors` of χ. If g(A)·u = 0, then
    /// g(T)/(T − a) sends u to one, and its coefficients are the steps of Horner's rule.
    fn eigenvector(
        &self,
        factors: &[(Vec<IBig>, usize)],
        place: usize,
        options: &Options,
    ) -> Result<Vec<Vec<Rational>>> {
        let g = &factors[place].0;
        let (n, degree) = (self.b.rows, g.len() - 1);
        let longest = self
            .b
            .data
            .iter()
            .map(IBig::bit_len)
            .fold(self.d.bit_len(), usize::max);
        let bits = n * (longest + n.ilog2() as usize);
        options.afford(n as f64 * degree as f64 * bits as f64 / 4.0, || {
            "an exact eigenvector".into()
        })?;

        let steps = self.horner(g, &self.annihilated(factors, place, options)?);
        let coefficient =
            |i: usize, k: usize| Rational::from_parts(steps[k][i].clone(), self.d.pow(k));
        let entry = |i| trimmed(&(0..degree).rev().map(|k| coefficient(i, k)).listed());
        let vector = (0..n).map(entry).listed();
        if degree > HIGHEST_DEGREE_WITHOUT_DENOMINATOR {
            return Ok(vector);
        }
        let shortened = |image: &Image| {
            let entries = vector.iter().map(|x| image.of_fractions(x));
            scaled_to_one(image, &entries.collect::<Option<Vec<_>>>()?)
        };
        reconstructed(g, &shortened, options)
    }

    /// A u that is not zero, with g(A)·u = 0 for the factor g at a `place`.
    fn annihilated(
        &self,
        factors: &[(Vec<IBig>, usize)],
        place: usize,
        options: &Options,
    ) -> Result<Vec<IBig>> {
        let is_zero = |u: &[IBig]| u.iter().all(IBig::is_zero);
        let mut rng = options.rng();
        let mut u = (0..self.b.rows)
            .map(|i| IBig::from(u8::from(i == 0)))
            .listed();
        loop {
            for (other, (h, multiplicity)) in factors.iter().enumerate() {
                for _ in (0..*multiplicity).filter(|_| other != place) {
                    options.report("eigenvectors", place, Some(factors.len()))?;
                    u = self.apply(h, &u);
                }
            }
            if !is_zero(&u) {
                break;
            }
            u.fill_with(|| rng.integer(-9..10).into());
        }
        for _ in 1..factors[place].1 {
            let next = self.apply(&factors[place].0, &u);
            if is_zero(&next) {
                break;
            }
            u = next;
        }
        Ok(u)
    }
}
