//! Krawczyk's test for every member of approximate equations.

use num_traits::One;

use super::enclosure::{Enclosure, crowded};
use super::leading_forms::vanish_only_at_origin;
use super::presentation::present;
use super::prover::over_complexes;
use super::starts::{Coefficients, enclose_in, starts};
use crate::enclosure::ball::{ExactComplex, Gaussian, Goal, LongBall, rounded_equations};
use crate::enclosure::roots::Symmetry;
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, Cx, FinitePrecisionField, FloatField, Norm, Rational};
use crate::input::{ApproximateSystem, ExactEquations, Space};
use crate::limits;
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::{Monomial, Sparse};
use crate::scalars::{LongComplex, LongFloat, LongReals, Reals};
use crate::solver::newton::{Equations, length};
use crate::solver::solutions::Solution;

/// Working bits beyond those of the data.
const GUARD_BITS: u32 = 64;

/// A coordinate with this share of the largest norm ties with it.
const TIE: f64 = 1.0 - 1e-9;

/// Equations of R or C whose coefficients are discs, or intervals if they are real.
pub struct Members {
    /// The equations of the input, and then those of its conditions.
    centres: Vec<Sparse<ExactComplex>>,
    radii: Vec<Sparse<Norm>>,
    /// How many unknowns the input has.
    shown: usize,
    space: Space,
    are_real: bool,
    /// Those of the most accurate coefficient that is not exact, or of the field.
    pub bits: u32,
    /// The largest radius of an equation over its largest coefficient.
    pub relative_error: Norm,
}

impl Members {
    pub fn new<F: ArchimedeanField>(system: &ApproximateSystem<F>) -> Result<Self> {
        let bits = F::Real::significant_bits(&F::reals(&system.field));
        let are_real = F::IS_REAL || system.has_real_members;
        Self::of_written(
            system.written()?,
            system.relative_error(),
            system.space,
            are_real,
            bits,
        )
    }

    fn of_written(
        mut written: ExactEquations,
        relative: Norm,
        space: Space,
        are_real: bool,
        field_bits: u32,
    ) -> Result<Self> {
        let shown = written.variables.len();
        written.impose_all()?;
        let field = &written.binding.field;
        if !field.names_only_i() && written.coefficients().any(|c| c.names().next().is_some()) {
            let message = format!("the constants of {} have no proven balls", field.name);
            return ErrorKind::Field.refuse(message);
        }
        let centres = over_complexes(&written.list, &written.binding)?;
        let sizes_and_radii = written.sizes_and_radii(relative)?;

        let mut bits = field_bits.max(f64::MANTISSA_DIGITS);
        let mut relative_error = Norm::ZERO;
        for f in &sizes_and_radii {
            let sizes = f.coefficients().map(|&[size, _]| size);
            let largest = sizes.fold(Norm::ZERO, Norm::max);
            for &[size, radius] in f.coefficients() {
                if radius > Norm::ZERO {
                    bits = bits.max((size / radius).log(2.0) as u32);
                    relative_error = relative_error.max(radius / largest);
                }
            }
        }
        Ok(Self {
            centres,
            radii: sizes_and_radii
                .iter()
                .map(|f| f.map(|&[_, radius]| radius))
                .collect(),
            shown,
            space,
            are_real,
            bits: bits.min(limits::PRECISION),
            relative_error,
        })
    }

    /// Those of some rough `points` that lead to one solution of every member, and to different
    /// ones. Of a point that is too long, only the unknowns of the input count.
    fn enclose(&self, points: &[Vec<LongComplex>], options: &Options) -> Result<Vec<Enclosure>> {
        let mut enclosures = Vec::new();
        if self.space == Space::Affine {
            enclosures = self.enclose_affine(&self.centres, points, options)?;
        }
        for chart in (0..self.shown).filter(|_| self.space == Space::Projective) {
            enclosures.append(&mut self.enclose_in_chart(chart, points, options)?);
        }
        // Of two that may be the same, the first stays.
        let pairs = crowded(&enclosures);
        let later = pairs.chunks(2).map(|pair| pair[0].max(pair[1])).listed();
        let places = enclosures.into_iter().enumerate();
        let apart = places.filter(|(place, _)| !later.contains(place));
        Ok(apart.map(|(_, enclosure)| enclosure).collect())
    }

    /// The projective `points` whose first coordinate of largest norm is that of the `chart`.
    fn enclose_in_chart(
        &self,
        chart: usize,
        points: &[Vec<LongComplex>],
        options: &Options,
    ) -> Result<Vec<Enclosure>> {
        let mut scaled = Vec::new();
        for point in points {
            let threshold = length(point) * Norm::new(TIE);
            if point.iter().position(|x| x.norm() >= threshold) == Some(chart) {
                scaled.push(
                    point
                        .iter()
                        .map(|x| x.clone() / point[chart].clone())
                        .listed(),
                );
            }
        }
        let one = Monomial::one(self.shown);
        let number = |value| ExactComplex::Gaussian(Gaussian::real(value));
        let coordinate = (one.times_variable(chart), number(Rational::ONE));
        let mut centres = self.centres.clone();
        centres.push(Sparse(vec![(one, number(-Rational::ONE)), coordinate]));
        let mut enclosures = self.enclose_affine(&centres, &scaled, options)?;
        for enclosure in &mut enclosures {
            enclosure.balls[chart] = LongBall::one();
        }
        Ok(enclosures)
    }

    fn enclose_affine(
        &self,
        centres: &[Sparse<ExactComplex>],
        points: &[Vec<LongComplex>],
        options: &Options,
    ) -> Result<Vec<Enclosure>> {
        let reals = LongReals(self.bits + GUARD_BITS);
        let mut points = points.iter().map(|x| x[..self.shown].to_vec()).listed();
        if centres.len() > self.shown {
            let complexes = Cx::<LongFloat>::field(&reals);
            let Some(rounded) = rounded_equations::<LongComplex>(centres, &complexes) else {
                return Ok(Vec::new());
            };
            let equations = Equations::new(&complexes, centres.len(), &rounded, Cx::clone);
            points = points
                .iter()
                .filter_map(|x| equations.with_reciprocals(x))
                .collect();
        }

        // Around a real centre, the conjugate of a member is one too.
        let mut all_centres = centres.iter().flat_map(Sparse::coefficients);
        let mut starts = starts(points, all_centres.all(ExactComplex::is_real));
        let coefficients = Coefficients {
            centres,
            radii: &self.radii,
            are_real: self.are_real,
        };
        if self.bits <= f64::MANTISSA_DIGITS {
            enclose_in::<f64>(&Reals, coefficients, &mut starts, options)?;
        }
        enclose_in::<LongFloat>(&reals, coefficients, &mut starts, options)?;
        let mut enclosures = starts.into_iter().filter_map(|x| x.enclosure).listed();
        for enclosure in &mut enclosures {
            enclosure.balls.truncate(self.shown);
        }
        Ok(enclosures)
    }

    /// The solutions in `field` that some `points` lead to, and how many they lead to in all of C.
    pub fn certify<F: ArchimedeanField>(
        &self,
        points: &[Vec<LongComplex>],
        field: &F::Context,
        options: &Options,
    ) -> Result<(Vec<Solution<F>>, usize)> {
        let mut enclosures = self.enclose(points, options)?;
        let count = enclosures.iter().map(Enclosure::count).sum();
        enclosures.retain(|enclosure| !F::IS_REAL || enclosure.symmetry == Symmetry::Real);
        let solutions = present(&enclosures, self.given(), Goal::AS_FOUND, field)?;
        Ok((solutions, count))
    }

    fn given(&self) -> &[Sparse<ExactComplex>] {
        &self.centres[..self.shown.min(self.centres.len())]
    }

    /// Whether it is proven that no member has a solution at infinity.
    pub fn are_regular(&self) -> bool {
        self.space == Space::Affine && vanish_only_at_origin(self.given(), &self.radii)
    }
}

/// The same point exactly, in long floats.
pub fn in_long_floats<T: FloatField>(reals: &T::Context, point: &[Cx<T>]) -> Vec<LongComplex> {
    let floats = LongReals(T::significant_bits(reals).max(f64::MANTISSA_DIGITS));
    let long = |part| LongFloat::from_float(&floats, part);
    let pairs = point.iter().map(|x| (long(&x.re), long(&x.im)));
    pairs.map(|(re, im)| Cx { re, im }).listed()
}
