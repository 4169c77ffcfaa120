//! From a box of decimals back to a disc, to compute on.

use dashu_base::BitTest;

use super::{Ball, Gaussian, LongBall};
use crate::scalars::LongReals;

/// The arithmetic on a disc has so many bits more than the decimals.
const GUARD_BITS: usize = 64;

impl Ball {
    pub(crate) fn bits_of_disc(&self) -> u32 {
        let lengths = [self.re(), self.im()].map(|part| part.midpoint.bit_len());
        (lengths[0].max(lengths[1]) + GUARD_BITS) as u32
    }

    /// One that holds it.
    pub(crate) fn disc(&self) -> Option<LongBall> {
        let reals = LongReals(self.bits_of_disc());
        let centre = Gaussian {
            re: self.re().midpoint(),
            im: self.im().midpoint(),
        };
        let corner = Gaussian {
            re: self.re().radius(),
            im: self.im().radius(),
        };
        let radius = LongBall::enclosing(&reals, &corner)?.upper_bound();
        Some(LongBall::enclosing(&reals, &centre)?.widened(radius))
    }
}
