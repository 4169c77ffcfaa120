//! χ to optimal precision: with every digit that the matrix determines.

use nalgebra::DMatrix;

use crate::field::Valuation;
use crate::kernel::{EXACT, Frame};
use crate::linalg::{Graded, Lifted, coefficient_precisions, minus_scalar};
use crate::poly::taylor;

/// How many digits of each coefficient of χ(centre + x) hold for all members of a ball.
type DigitsAround<'a, F> = dyn Fn(&F) -> Vec<i64> + 'a;

/// χ is taken from one member of the ball. Around each centre c, the Smith form of A − c says how
/// many of its digits hold for all the others. That costs a factorization for each centre.
pub struct OptimalPolynomial<'a, F: Valuation> {
    digits_around: Box<DigitsAround<'a, F>>,
    /// χ of the member.
    pub member: Lifted<F>,
    max_digits: i64,
    /// The last centre whose Smith form was taken, and the digits that it gave each coefficient.
    last: Option<(F, Vec<i64>)>,
}

impl<'a, F: Valuation> OptimalPolynomial<'a, F> {
    /// No coefficient gets more than `max_digits`.
    pub fn new(frame: &'a Frame<F>, a: &'a DMatrix<F>, member: Lifted<F>, max_digits: i64) -> Self {
        let digits_around =
            move |centre: &F| coefficient_precisions(frame, &minus_scalar(a, centre));
        Self {
            digits_around: Box::new(digits_around),
            member,
            max_digits,
            last: None,
        }
    }

    /// For a matrix whose entries differ in precision, and χ of its member.
    pub fn of_graded(graded: &'a Graded<F>, mut member: Lifted<F>) -> Self {
        let zero = F::zero();
        let chi = member.expand(&zero, &graded.precisions_around(&zero));
        // A large centre swamps the small rows, and then χ's own balls may prove more.
        let digits_around = move |centre: &F| {
            let mut digits = graded.precisions_around(centre);
            for (digits, c) in digits.iter_mut().zip(taylor(&chi, centre, chi.len())) {
                *digits = c.precision().map_or(*digits, |own| own.max(*digits));
            }
            digits
        };
        Self {
            digits_around: Box::new(digits_around),
            member,
            max_digits: EXACT,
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
            let gains = precisions.windows(2).map(|pair| pair[0] - pair[1]);
            let step = (centre.clone() - last_centre.clone()).valuation();
            if step.is_some() && step <= gains.max() {
                self.last = None;
            }
        }
        let first_here = || (centre.clone(), (self.digits_around)(centre));
        let (_, precisions) = self.last.get_or_insert_with(first_here);
        precisions
    }
}
