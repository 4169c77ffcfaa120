//! χ to optimal precision: with every digit that the matrix determines.

use nalgebra::DMatrix;

use crate::field::Valuation;
use crate::kernel::{EXACT, Frame};
use crate::linalg::{Lifted, coefficient_precisions, minus_scalar};

/// χ is taken from one member of the ball. Around each centre c, the Smith form of A − c says how
/// many of its digits hold for all the others. That costs a factorization for each centre.
pub struct OptimalPolynomial<'a, F: Valuation> {
    frame: &'a Frame<F>,
    a: &'a DMatrix<F>,
    /// χ of the member.
    pub member: Lifted<F>,
    max_digits: i64,
    /// The last centre whose Smith form was taken, and the digits that it gave each coefficient.
    last: Option<(F, Vec<i64>)>,
}

impl<'a, F: Valuation> OptimalPolynomial<'a, F> {
    /// No coefficient gets more than `max_digits`.
    pub fn new(frame: &'a Frame<F>, a: &'a DMatrix<F>, member: Lifted<F>, max_digits: i64) -> Self {
        Self {
            frame,
            a,
            member,
            max_digits,
            last: None,
        }
    }

    /// The first `count` coefficients of χ(`centre` + x), as balls.
    pub fn expand(&mut self, centre: &F, count: usize) -> Vec<F> {
        let mut precisions = self.precisions_around(centre)[..count].to_vec();
        for digits in &mut precisions {
            if *digits != EXACT {
                *digits = self.max_digits.min(*digits);
            }
        }
        self.member.expand(centre, &precisions)
    }

    fn precisions_around(&mut self, centre: &F) -> &[i64] {
        // A move that is smaller than all singular values but the last leaves them as they are.
        if let Some((last_centre, precisions)) = &self.last {
            let last_but_one = precisions[0] - precisions[1];
            let step = centre.clone() - last_centre.clone();
            if step
                .valuation()
                .is_some_and(|digits| digits <= last_but_one)
            {
                self.last = None;
            }
        }
        let (_, precisions) = self.last.get_or_insert_with(|| {
            let shifted = minus_scalar(self.a, centre);
            (centre.clone(), coefficient_precisions(self.frame, &shifted))
        });
        precisions
    }
}
