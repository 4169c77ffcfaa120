//! The functions of [`numbers`] as methods of the built-in elements.

use dashu_int::UBig;

use super::local::{Local, LocalField};
use super::padic::Padic;
use crate::error::Result;
use crate::field::{FinitePrecisionField, Integer, Rational, Valuation};
use crate::numbers;

impl<K: LocalField> Local<K> {
    /// This to the power `exponent`; see [`numbers::pow`].
    ///
    /// # Panics
    /// If the exponent is negative and this cannot be told from zero.
    ///
    /// ```
    /// # use ostrowski::{Field, Qp};
    /// assert_eq!(Qp::new(7, 3)?.integer(7).pow(-2).to_string(), "7^-2 + O(7^0)");
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    #[must_use]
    pub fn pow(&self, exponent: i64) -> Self {
        numbers::pow(self, exponent)
    }

    /// The square root whose first digit is least; see [`numbers::nth_root`].
    ///
    /// ```
    /// # use ostrowski::Qt;
    /// let t = Qt::new(3)?.t();
    /// assert_eq!((4 + t).sqrt()?.to_string(), "2 + 1/4*t - 1/64*t^2 + O(t^3)");
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn sqrt(&self) -> Result<Self> {
        numbers::sqrt(self)
    }

    /// An `n`-th root; see [`numbers::nth_root`].
    ///
    /// ```
    /// # use ostrowski::{Field, Qp};
    /// assert_eq!(Qp::new(5, 4)?.integer(27).nth_root(3)?.to_string(), "3 + O(5^4)");
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn nth_root(&self, n: u32) -> Result<Self> {
        numbers::nth_root(self, n)
    }

    /// The exponential; see [`numbers::exp`].
    ///
    /// ```
    /// # use ostrowski::Qt;
    /// assert_eq!(Qt::new(3)?.t().exp()?.to_string(), "1 + t + 1/2*t^2 + O(t^3)");
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn exp(&self) -> Result<Self> {
        numbers::exp(self)
    }

    /// The logarithm, with log p = 0; see [`numbers::log`].
    ///
    /// ```
    /// # use ostrowski::{Field, Qp};
    /// assert_eq!(Qp::new(7, 5)?.integer(-7).log()?.to_string(), "O(7^4)");
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn log(&self) -> Result<Self> {
        numbers::log(self)
    }

    /// The multiplicative lift of the first digit; see [`numbers::teichmuller`].
    ///
    /// ```
    /// # use ostrowski::{Field, Qp};
    /// let q5 = Qp::new(5, 20)?;
    /// assert_eq!(q5.integer(2).teichmuller()?.pow(2), q5.integer(-1));
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn teichmuller(&self) -> Result<Self> {
        numbers::teichmuller(self)
    }

    /// The known digits, from the valuation on; see [`numbers::digits`].
    ///
    /// ```
    /// # use ostrowski::{Field, Qp};
    /// assert_eq!(Qp::new(7, 3)?.integer(-2).digits()?, [5, 6, 6]);
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn digits(&self) -> Result<Vec<K::Residue>> {
        numbers::digits(self)
    }
}

impl Padic {
    /// The lift of x + O(p^N) to an integer from 0 up to p^N, or `None` unless it is known to be
    /// integral. An exact integer is its own lift.
    ///
    /// ```
    /// # use ostrowski::{Field, Qp};
    /// let q7 = Qp::new(7, 3)?;
    /// assert_eq!(q7.integer(-1).lift_to_integer(), Some(342.into()));
    /// assert_eq!(q7.integer(7).pow(-1).lift_to_integer(), None);
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn lift_to_integer(&self) -> Option<Integer> {
        let lift = self.lift_to_rational();
        let is_integral = lift.is_int() && self.valuation_bound().is_none_or(|least| least >= 0);
        is_integral.then(|| lift.into_parts().0)
    }

    /// The sum of the known digits, whose denominator is a power of p. An exact constant is its own
    /// lift. See [`to_rational`](Self::to_rational) for the smallest fraction in the ball.
    ///
    /// ```
    /// let x: ostrowski::Padic = "3*7^-1 + 2 + O(7^5)".parse()?;
    /// assert_eq!(x.lift_to_rational().to_string(), "17/7");
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn lift_to_rational(&self) -> Rational {
        let Some(ball) = self.ball().filter(|ball| ball.relative() > 0) else {
            return self.exact_value().unwrap_or_default();
        };
        let numerator = ball.field.times_power(&ball.unit, ball.valuation.max(0));
        let denominator = ball.field.times_power(&UBig::ONE, -ball.valuation.min(0));
        Rational::from_parts(numerator.into(), denominator)
    }
}
