//! A result in floats, with the balls that prove it.

use std::sync::OnceLock;

use nalgebra::DMatrix;
use num_traits::Zero;

use crate::enclosure::ball::{Ball, Goal, LongBall};
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, FinitePrecisionField, rounded};
use crate::lists::Listed;
use crate::precision::narrowed;
use crate::scalars::LongFloat;

/// A number, a polynomial or a matrix, with a proven [`Ball`] for each of its entries where there
/// are such balls.
///
/// ```
/// use ostrowski::{ExactMatrix, Options, Reals};
///
/// let a: ExactMatrix = "[1, 1; 1, 4/3]".parse()?;
/// let determinant = a.determinant_ball(&Reals, &Options::new().digits(30))?;
/// assert_eq!(*determinant.value(), 1.0 / 3.0);
/// let ball = &determinant.balls().unwrap()[0];
/// assert!(ball.to_string().starts_with("[0.333333333333333333333333333333"));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Enclosed<T> {
    value: T,
    proof: Option<ProvenNumbers>,
    /// Decimals are dear, so they are made when they are first asked for.
    decimals: OnceLock<Option<Vec<Ball>>>,
}

impl<T> Enclosed<T> {
    pub(crate) fn without_balls(value: T) -> Self {
        Self {
            value,
            proof: None,
            decimals: OnceLock::new(),
        }
    }

    pub(crate) fn new(value: T, proof: ProvenNumbers) -> Self {
        Self {
            proof: Some(proof),
            ..Self::without_balls(value)
        }
    }

    #[cfg(feature = "serde")]
    pub(crate) fn with_decimals(value: T, balls: Option<Vec<Ball>>) -> Self {
        Self {
            decimals: balls.into(),
            ..Self::without_balls(value)
        }
    }

    pub(crate) fn map<U>(self, convert: impl FnOnce(T) -> U) -> Enclosed<U> {
        Enclosed {
            value: convert(self.value),
            proof: self.proof,
            decimals: self.decimals,
        }
    }

    /// The result in the field. Where there are balls, these are their midpoints, rounded.
    pub fn value(&self) -> &T {
        &self.value
    }

    /// One ball for a number, one for each coefficient of a polynomial, or one for each entry of a
    /// matrix, down the columns.
    ///
    /// `None` with a valuation, where the elements are balls themselves; for rounded input; and for
    /// floats that do not [widen](crate::FloatField::WIDENS).
    pub fn balls(&self) -> Option<&[Ball]> {
        let decimals = self
            .decimals
            .get_or_init(|| self.proof.as_ref()?.decimals());
        decimals.as_deref()
    }

    /// The result in the field.
    pub fn unpack(self) -> T {
        self.value
    }
}

/// Balls that meet a goal.
#[derive(Clone, Debug)]
pub struct ProvenNumbers {
    pub balls: Vec<LongBall>,
    pub are_real: bool,
    pub goal: Goal,
}

impl ProvenNumbers {
    pub fn into_list<F: ArchimedeanField>(self, field: &F::Context) -> Result<Enclosed<Vec<F>>> {
        let mut midpoints = Vec::with_capacity(self.balls.len());
        for ball in &self.balls {
            midpoints.push(rounded(&plain_midpoint(ball), field)?);
        }
        Ok(Enclosed::new(midpoints, self))
    }

    pub fn into_number<F: ArchimedeanField>(self, field: &F::Context) -> Result<Enclosed<F>> {
        Ok(self.into_list(field)?.map(|mut list| list.remove(0)))
    }

    /// The balls run down the columns, of so many `rows`.
    pub fn into_matrix<F: ArchimedeanField>(
        self,
        rows: usize,
        field: &F::Context,
    ) -> Result<Enclosed<DMatrix<F>>> {
        let entries = narrowed(&self.balls.iter().map(plain_midpoint).listed(), field)?;
        Ok(Enclosed::new(
            DMatrix::from_vec(rows, entries.len() / rows, entries),
            self,
        ))
    }

    fn decimals(&self) -> Option<Vec<Ball>> {
        let shown = self.balls.iter().map(|ball| self.goal.coarsened(ball));
        shown.map(|ball| decimal(&ball, self.are_real)).collect()
    }
}

pub fn decimal(ball: &LongBall, is_real: bool) -> Option<Ball> {
    if is_real {
        Ball::enclosing_real(ball)
    } else {
        Ball::enclosing(ball)
    }
}

/// The midpoint, with zero for a part that is only noise beside the other.
pub fn plain_midpoint(ball: &LongBall) -> Cx<LongFloat> {
    let mut midpoint = ball.midpoint.clone();
    let smaller = if midpoint.re.norm() < midpoint.im.norm() {
        &mut midpoint.re
    } else {
        &mut midpoint.im
    };
    if smaller.norm() <= ball.radius() {
        *smaller = LongFloat::zero();
    }
    midpoint
}
