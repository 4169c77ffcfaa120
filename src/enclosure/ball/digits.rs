//! The digits that a ball proves, for tables.

use dashu_base::{DivEuclid, UnsignedAbs};
use dashu_int::IBig;

use super::decimal::{Ball, RealBall, decimal};
use crate::field::joined_parts;

impl RealBall {
    /// The midpoint at the last place whose unit is more than twice the radius, and that place.
    /// Every member is then less than one unit away, and one that ends there prints as itself.
    fn rounded(&self) -> (IBig, i64) {
        if self.radius.is_zero() {
            return (self.midpoint.clone(), self.exponent);
        }
        let dropped = (&self.radius * 2u8).to_string().len();
        let unit = IBig::from(10).pow(dropped);
        let magnitude = IBig::from((&self.midpoint).unsigned_abs());
        let units = (magnitude + &unit / 2u8).div_euclid(unit);
        (units * self.midpoint.sign(), self.exponent + dropped as i64)
    }

    /// A decimal that is right to within one unit of its last place. Zero shows that place as its
    /// exponent, as in `0e-15`.
    pub(crate) fn proven_digits(&self) -> String {
        if self.radius.is_zero() {
            return self.to_string();
        }
        match self.rounded() {
            (units, place) if units.is_zero() => format!("0e{place}"),
            (units, place) => decimal(&units, place),
        }
    }

    /// The midpoint and the radius as exact expressions, such as `14142*10^-4`.
    #[cfg(feature = "dynamic")]
    pub(crate) fn to_fractions(&self) -> [String; 2] {
        let radius = IBig::from(self.radius.clone());
        [&self.midpoint, &radius].map(|units| match self.exponent {
            exponent if exponent == 0 || units.is_zero() => units.to_string(),
            exponent => format!("{units}*10^{exponent}"),
        })
    }

    /// The bits of the midpoint as it is printed.
    #[cfg(feature = "dynamic")]
    pub(crate) fn bits(&self) -> usize {
        dashu_base::BitTest::bit_len(&self.midpoint)
    }

    fn shows_no_digit(&self) -> bool {
        let (units, _) = self.rounded();
        units.is_zero()
    }
}

impl Ball {
    /// The proven digits of both parts, less a part that is zero at the last place of the other.
    pub(crate) fn proven_digits(&self) -> String {
        let re = self.re().proven_digits();
        if self.im().shows_no_digit() {
            return re;
        }
        let re = (!self.re().shows_no_digit()).then_some(re);
        joined_parts(re, &self.im().proven_digits())
    }
}

#[cfg(test)]
mod tests {
    use crate::enclosure::ball::{Ball, LongBall, Midpoint};
    use crate::field::{Cx, Norm};

    #[test]
    fn only_proven_digits_are_shown() {
        for (re, im, radius, digits) in [
            (1.23456789, 0.0, 3e-5, "1.2346"),
            (1.23456789, 0.0, 6e-5, "1.235"),
            (-0.99999, 0.0, 3e-4, "-1.000"),
            (123456.0, 0.0, 30.0, "1.235e5"),
            (2e-9, 0.0, 3e-9, "0e-8"),
            (1.5, -0.25, 0.0, "1.5 - 0.25*i"),
            (1e-9, -2.0, 3e-4, "-2.000*i"),
        ] {
            let midpoint = Cx {
                re: re.to_long(),
                im: im.to_long(),
            };
            let ball = Ball::enclosing(&LongBall::around(midpoint, Norm::new(radius))).unwrap();
            assert_eq!(ball.proven_digits(), digits);
        }
    }
}
