//! The eigenvalues in C of an exact matrix, in disjoint balls: Gershgorin's discs, or else the
//! roots of the exact χ.

use std::cmp::Ordering;

use nalgebra::DMatrix;
use num_complex::Complex;
use num_traits::Zero;

use super::eigenvectors::{ProvenEigenvalue, Vectors, attach_vectors};
use super::irrational::IrrationalMatrix;
use super::prover::{MatrixProver, Proof, to_mat};
use crate::driver::climb;
use crate::eigen::ComplexSpectrum;
use crate::enclosure::ball::{LongBall, Midpoint, meeting_pairs};
use crate::enclosure::matrices::{ShortFloat, gershgorin_discs};
use crate::enclosure::points::{ComplexPoints, Points};
use crate::enclosure::roots::Symmetry;
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, FinitePrecisionField, FloatField, Norm};
use crate::input::{EntryDigits, GUARD_BITS};
use crate::lists::Arrange;
use crate::modular::lifting::Lifting;
use crate::options::Options;
use crate::precision::{Width, Widths, bytes_of_a_long_float};
use crate::random::Rng;
use crate::request::{Attempt, Stop, too_few_digits};
use crate::scalars::{DoubleDouble, LongFloat, LongReals};

/// About how many real matrices are held while eigenvectors are found.
const COPIES_FOR_VECTORS: usize = 12;

impl MatrixProver<'_> {
    /// The distinct eigenvalues, by their real and then their imaginary parts.
    pub fn eigenvalues(&self, vectors: Vectors) -> Result<Vec<ProvenEigenvalue>> {
        let proof = Eigenvalues {
            vectors,
            accurate: vectors,
        };
        self.prove(&proof, self.cheapest_floats()).map(in_order)
    }

    /// The same with no vectors, and yet each to the goal.
    pub fn accurate_eigenvalues(&self) -> Result<Vec<ProvenEigenvalue>> {
        let proof = Eigenvalues {
            vectors: Vectors::None,
            accurate: Vectors::All,
        };
        self.prove(&proof, self.cheapest_floats()).map(in_order)
    }

    /// The finite eigenvalues of a regular pencil, as the roots of its determinant.
    pub fn roots_of_pencil(&self) -> Result<Vec<ProvenEigenvalue>> {
        let roots = Roots::Of(Box::new(self.in_balls()?));
        ExactSpectrum::of(roots, self).eigenvalues(0).map(in_order)
    }
}

/// By their real and then their imaginary parts.
pub fn in_order(mut eigenvalues: Vec<ProvenEigenvalue>) -> Vec<ProvenEigenvalue> {
    eigenvalues.arrange_by(|a, b| {
        let [a, b] = [a, b].map(|x| (&x.ball.midpoint.re, &x.ball.midpoint.im));
        a.partial_cmp(&b).unwrap_or(Ordering::Equal)
    });
    eigenvalues
}

struct Eigenvalues {
    vectors: Vectors,
    /// Which must meet the goal.
    accurate: Vectors,
}

impl Proof for Eigenvalues {
    type Output = Vec<ProvenEigenvalue>;

    fn in_floats<W: ShortFloat>(
        &self,
        prover: &MatrixProver,
        a: DMatrix<W>,
    ) -> Attempt<Self::Output> {
        let (spectrum, discs) = simple_eigenvalues(prover, &a, prover.options)?;
        let mut eigenvalues = Vec::new();
        for disc in discs {
            // A disc that is its own mirror image holds the conjugate of its one eigenvalue.
            let is_real = disc.is_zero() || (W::IS_REAL && disc.midpoint.im.is_zero());
            let eigenvalue = ProvenEigenvalue::new(disc, 1, is_real);
            let is_accurate = prover.goal.is_met(std::slice::from_ref(&eigenvalue.ball));
            if self.accurate.are_for(&eigenvalue) && !is_accurate {
                return too_few_digits(None);
            }
            eigenvalues.push(eigenvalue);
        }
        if !are_apart(&eigenvalues) {
            return too_few_digits(None);
        }
        let wanted = eigenvalues.iter_mut().filter(|x| self.vectors.are_for(x));
        attach_vectors(&a, &spectrum, wanted.collect())?;
        Ok(eigenvalues)
    }

    fn exactly(&self, prover: &MatrixProver) -> Result<Self::Output> {
        let mut roots = ExactSpectrum::new(prover)?;
        if self.vectors == Vectors::None {
            return roots.eigenvalues(0);
        }
        let widths = Widths::with_at_least(prover.field_bits);
        climb(widths, prover.options, |width| {
            let work = WithVectors {
                prover,
                roots: &mut roots,
                vectors: self.vectors,
            };
            work.attempt(width)
        })
    }
}

/// The eigenvalues by the method of `options`, and a disc for each.
pub fn simple_eigenvalues<W: ShortFloat>(
    prover: &MatrixProver,
    a: &DMatrix<W>,
    options: &Options,
) -> Attempt<(ComplexSpectrum<W>, Vec<LongBall>)> {
    // Only machine floats are worth trying before it is known that all eigenvalues are simple.
    if W::bits() > f64::bits() && prover.shadow.get()?.multiplicities().has_multiple_root() {
        return too_few_digits(None);
    }
    let spectrum = ComplexSpectrum::new(a, options)?;
    options.report("Gershgorin's discs", 0, None)?;
    let discs = gershgorin_discs(&to_mat(a), &spectrum.values(), &spectrum.vectors());
    let Some(mut discs) = discs else {
        return too_few_digits(None);
    };
    recognize_zero(&mut discs, prover)?;
    Ok((spectrum, discs))
}

/// Makes a disc exactly zero if it alone may be, and the matrix is singular.
fn recognize_zero(discs: &mut [LongBall], prover: &MatrixProver) -> Result<()> {
    let mut around_zero = discs.iter_mut().filter(|disc| disc.may_be_zero());
    if let Some(disc) = around_zero.next()
        && around_zero.next().is_none()
        && prover.shadow.get()?.rank() < prover.order()
    {
        *disc = LongBall::zero();
    }
    Ok(())
}

fn are_apart(eigenvalues: &[ProvenEigenvalue]) -> bool {
    let points = eigenvalues.iter().map(|x| std::slice::from_ref(&x.ball));
    meeting_pairs(&points.collect::<Vec<_>>()).is_empty()
}

/// The roots of χ, which can be had to any precision.
struct ExactSpectrum<'a> {
    roots: Roots,
    /// The most that were needed so far.
    bits: u32,
    options: &'a Options,
}

enum Roots {
    Isolated(ComplexPoints),
    /// They are found afresh for each precision.
    Of(Box<IrrationalMatrix>),
}

impl<'a> ExactSpectrum<'a> {
    fn new(prover: &MatrixProver<'a>) -> Result<Self> {
        let roots = match prover.irrational_matrix()? {
            Some(matrix) => Roots::Of(Box::new(matrix)),
            None => Roots::Isolated(Self::of_integer_matrix(prover)?),
        };
        Ok(Self::of(roots, prover))
    }

    fn of(roots: Roots, prover: &MatrixProver<'a>) -> Self {
        Self {
            roots,
            bits: prover.result_bits(),
            options: prover.options,
        }
    }

    fn of_integer_matrix(prover: &MatrixProver) -> Result<ComplexPoints> {
        let matrix = prover.integer_matrix()?;
        let chi = matrix.characteristic_polynomial(&mut prover.primes())?;
        let mut lifting = Lifting::new(1, &[chi.polynomial()], None, prover.options)?;
        let mut rng = Rng::with_seed(!prover.seed);
        let roots = loop {
            if let Some(roots) = lifting.step(&mut rng)? {
                break roots;
            }
        };
        // The one coordinate is real wherever the polynomial is.
        ComplexPoints::new(roots, true, prover.options)
    }

    /// With at least so many `bits`, and enough for the goal and to tell them apart.
    fn eigenvalues(&mut self, bits: u32) -> Result<Vec<ProvenEigenvalue>> {
        self.bits = self.bits.max(bits);
        loop {
            let bits = self.bits;
            let eigenvalues = match &mut self.roots {
                Roots::Isolated(roots) => listed(roots, bits).map_err(Stop::into_error)?,
                Roots::Of(matrix) => {
                    let widths = Widths::with_at_least(bits + GUARD_BITS);
                    let attempt =
                        |width: Width| listed(&mut matrix.eigenvalues(width.bits())?, bits);
                    climb(widths, self.options, attempt)?
                }
            };
            if are_apart(&eigenvalues) {
                return Ok(eigenvalues);
            }
            self.bits = bits.saturating_mul(2);
        }
    }
}

/// The `roots` to so many `bits`, with both members of each pair.
fn listed(roots: &mut dyn Points, bits: u32) -> Attempt<Vec<ProvenEigenvalue>> {
    let mut eigenvalues = Vec::new();
    for index in 0..roots.len() {
        let ball = roots.point(index, bits)?.remove(0);
        let multiplicity = roots.multiplicity(index);
        let symmetry = roots.symmetry(index);
        if symmetry == Symmetry::Pair {
            eigenvalues.push(ProvenEigenvalue::new(ball.conjugate(), multiplicity, false));
        }
        let is_real = symmetry == Symmetry::Real;
        eigenvalues.push(ProvenEigenvalue::new(ball, multiplicity, is_real));
    }
    Ok(eigenvalues)
}

/// One attempt to find the vectors of exact eigenvalues in floats.
struct WithVectors<'a, 'b> {
    prover: &'a MatrixProver<'b>,
    roots: &'a mut ExactSpectrum<'b>,
    vectors: Vectors,
}

impl WithVectors<'_, '_> {
    fn attempt(self, width: Width) -> Attempt<Vec<ProvenEigenvalue>> {
        let is_real = self.prover.is_real;
        match width {
            Width::Own if is_real => self.in_floats::<f64>(&f64::FIELD),
            Width::Own => self.in_floats::<Complex<f64>>(&Complex::FIELD),
            Width::DoubleDouble if is_real => self.in_floats::<DoubleDouble>(&DoubleDouble::FIELD),
            Width::DoubleDouble => self.in_floats::<Cx<DoubleDouble>>(&Cx::FIELD),
            Width::Bits(bits) => {
                let bytes = COPIES_FOR_VECTORS * bytes_of_a_long_float(bits);
                self.prover.afford(bytes)?;
                let reals = LongReals(bits);
                if is_real {
                    self.in_floats::<LongFloat>(&reals)
                } else {
                    self.in_floats::<Cx<LongFloat>>(&Cx::<LongFloat>::field(&reals))
                }
            }
        }
    }

    fn in_floats<W: ArchimedeanField<Real: Midpoint>>(
        self,
        floats: &W::Context,
    ) -> Attempt<Vec<ProvenEigenvalue>> {
        let prover = self.prover;
        let bits = W::Real::significant_bits(&W::reals(floats));
        let mut eigenvalues = self.roots.eigenvalues(bits)?;
        if !eigenvalues.iter().any(|x| self.vectors.are_for(x)) {
            return Ok(eigenvalues);
        }

        // Rounding turns a vector towards that of the nearest eigenvalue. Half its bits must stay.
        let a: DMatrix<W> = prover.entries.evaluate(floats, EntryDigits::all(0))?;
        let largest = a.iter().map(W::norm).fold(Norm::ZERO, Norm::max);
        let spare_bits = i64::from(bits - prover.field_bits / 2);
        let gap = least_gap(&eigenvalues, self.vectors);
        if gap < largest.times_two_to(-spare_bits) {
            return too_few_digits(None);
        }

        // The shadow knows only the sum of the dimensions, so those outside the field count too.
        let mut spectrum = ComplexSpectrum::without_values(&a, prover.options)?;
        let are_simple = eigenvalues.len() == a.nrows();
        if are_simple
            && gap
                > spectrum
                    .rounding()
                    .times_two_to(prover.result_bits().into())
        {
            spectrum = spectrum.with_separate_vectors();
        }
        let all = eigenvalues.iter_mut();
        let wanted = all.filter(|x| x.multiplicity > 1 || self.vectors.are_for(x));
        attach_vectors(&a, &spectrum, wanted.collect())?;
        let multiple = eigenvalues.iter().filter(|x| x.multiplicity > 1);
        let dimension: usize = multiple.map(|x| x.vectors.len()).sum();
        if dimension > 0 && dimension != prover.shadow.get()?.multiple_eigenspaces() {
            return too_few_digits(None);
        }
        Ok(eigenvalues)
    }
}

/// About the least distance from an eigenvalue that is to have vectors to any other.
fn least_gap(eigenvalues: &[ProvenEigenvalue], vectors: Vectors) -> Norm {
    let mut least = Norm::INFINITY;
    for (i, a) in eigenvalues.iter().enumerate() {
        for b in &eigenvalues[..i] {
            let gap = (a.ball.midpoint.clone() - b.ball.midpoint.clone()).norm();
            if gap < least && (vectors.are_for(a) || vectors.are_for(b)) {
                least = gap;
            }
        }
    }
    least
}
