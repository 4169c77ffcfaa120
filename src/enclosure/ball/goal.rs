//! How small the balls of an answer must be, and how many of their digits are shown.

use super::complex_ball::LongBall;
use super::separation::meeting_pairs;
use crate::field::{ArchimedeanField, Field, FinitePrecisionField, FloatField, Norm};
use crate::options::Options;

/// The significant digits of a ball unless more are asked for. Machine floats can prove as many of
/// an ordinary problem.
const USUAL_DIGITS: u32 = 9;

/// Floats that are longer than the machine's lose no more bits than these in an answer.
const BITS_LOST_IN_LONG_FLOATS: i64 = 2;

/// What the radius of a ball is measured against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scale {
    /// The number itself.
    Own,
    /// The largest entry of its point or matrix.
    LargestEntry,
}

/// The accuracy that is asked of exact input in R or C.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// The largest radius, against the scale.
    relative: Norm,
    scale: Scale,
    /// A ball that is smaller still is shown with this radius, against its own number.
    finest: Norm,
}

impl Goal {
    /// That of approximate input: any ball will do, and none is widened.
    pub const AS_FOUND: Self = Self {
        relative: Norm::INFINITY,
        scale: Scale::LargestEntry,
        finest: Norm::ZERO,
    };

    /// Whether exact input is proven in this field. A user's float that does not widen is to show
    /// its own behaviour, and nothing is known of the accuracy of its constants.
    pub fn applies_to<F: ArchimedeanField>(field: &F::Context) -> bool {
        let has_own_symbols = F::IS_REAL && !field.symbols().is_empty();
        <F::Real as FloatField>::WIDENS && !has_own_symbols
    }

    pub fn new<F: ArchimedeanField>(field: &F::Context, options: &Options) -> Self {
        let digits = options.digits.unwrap_or(USUAL_DIGITS);
        // Half, as the decimals round outward.
        let mut relative = Norm::new(10.0).powi(-i64::from(digits)).times_two_to(-1);
        let bits = F::Real::significant_bits(&F::reals(field));
        let rounding = Norm::ONE.times_two_to(-i64::from(bits));
        let mut finest = relative.times_two_to(-1);
        if options.digits.is_none() {
            finest = finest.min(rounding);
        }
        if bits > f64::MANTISSA_DIGITS {
            relative = relative.min(rounding.times_two_to(BITS_LOST_IN_LONG_FLOATS));
            finest = finest.min(rounding);
        }
        let scale = match options.digits {
            Some(_) => Scale::Own,
            None => Scale::LargestEntry,
        };
        Self {
            relative,
            scale,
            finest,
        }
    }

    /// The same, with radii of at most this `relative` size.
    pub fn refined(self, relative: Norm) -> Self {
        Self {
            relative: self.relative.min(relative),
            ..self
        }
    }

    /// The bits that a result must have. Working floats need more, for the problem's condition.
    pub fn bits(&self) -> u32 {
        (-self.relative.log(2.0)).ceil() as u32
    }

    /// Whether each entry is measured by itself, so that one which is zero must be known to be.
    pub fn is_entrywise(&self) -> bool {
        self.scale == Scale::Own
    }

    /// Whether the balls of one number, point or matrix are small enough. A ball around zero is so
    /// only if it is exactly zero, or beside a larger entry that it is measured against.
    pub fn is_met(&self, balls: &[LongBall]) -> bool {
        let sizes = balls.iter().map(LongBall::lower_bound);
        let largest = sizes.fold(Norm::ZERO, Norm::max);
        balls.iter().all(|ball| match self.scale {
            Scale::Own => ball.radius() <= self.relative * ball.lower_bound(),
            Scale::LargestEntry => ball.radius() <= self.relative * largest,
        })
    }

    /// The ball with no more digits than were asked for, or than the field's floats have.
    pub fn coarsened(&self, ball: &LongBall) -> LongBall {
        if ball.radius() == Norm::ZERO {
            return ball.clone();
        }
        let radius = ball.radius().max(self.finest * ball.midpoint.norm());
        LongBall::around(ball.midpoint.clone(), radius)
    }

    /// The same for points that are not among the [`meeting_pairs`]. Those that it would bring too
    /// close keep all their digits.
    pub fn coarsened_apart(&self, points: &[&[LongBall]]) -> Vec<Vec<LongBall>> {
        let mut shown: Vec<Vec<_>> = Vec::new();
        for point in points {
            shown.push(point.iter().map(|ball| self.coarsened(ball)).collect());
        }
        let slices: Vec<_> = shown.iter().map(Vec::as_slice).collect();
        for (i, j) in meeting_pairs(&slices) {
            shown[i] = points[i].to_vec();
            shown[j] = points[j].to_vec();
        }
        shown
    }
}
