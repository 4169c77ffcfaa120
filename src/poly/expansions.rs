//! The Taylor coefficients of one polynomial around many centres.

use super::Dense;
use crate::error::Result;
use crate::field::Valuation;
use crate::kernel::{Carries, with_packed};
use crate::options::Options;

/// The first `count` coefficients of f(`centre` + x).
pub fn taylor<F: Valuation>(f: &[F], centre: &F, count: usize) -> Vec<F> {
    let mut shifted = f.to_vec();
    if centre.valuation().is_some() {
        for k in 0..count.min(f.len()) {
            for i in (k..f.len() - 1).rev() {
                shifted[i] = shifted[i].clone() + shifted[i + 1].clone() * centre.clone();
            }
        }
    }
    shifted.truncate(count);
    shifted
}

/// Gives the first `count` coefficients around a centre of one valuation.
type OnCircle<'a, F> = Box<dyn Fn(&F, usize) -> Vec<F> + 'a>;

/// [`taylor`], in a packed ring if the field has one.
pub struct Expansions<'a, F: Valuation> {
    field: &'a F::Context,
    coefficients: &'a [F],
    /// For the valuation of the last centre. The next is likely to have the same.
    circle: Option<(i64, OnCircle<'a, F>)>,
}

impl<'a, F: Valuation> Expansions<'a, F> {
    pub fn new(field: &'a F::Context, coefficients: &'a [F]) -> Self {
        Self {
            field,
            coefficients,
            circle: None,
        }
    }

    /// The first `count` coefficients of f(c + x), for a member c of `centre`.
    pub fn around(&mut self, centre: &F, count: usize) -> Vec<F> {
        let Some(valuation) = centre.valuation() else {
            return self.coefficients[..count.min(self.coefficients.len())].to_vec();
        };
        let circle = match self.circle.take() {
            Some((last, circle)) if last == valuation => circle,
            _ => self.on_circle(valuation),
        };
        self.circle.insert((valuation, circle)).1(centre, count)
    }

    /// g(y) = f(π^`valuation`·y)/π^height is integral, and the centres become units.
    fn on_circle(&self, valuation: i64) -> OnCircle<'a, F> {
        let Self {
            field,
            coefficients,
            ..
        } = *self;
        let least = |measure: fn(&F) -> Option<i64>| {
            let terms = (0..).zip(coefficients);
            terms
                .filter_map(|(i, c)| Some(measure(c)? + i * valuation))
                .min()
        };
        if const { F::PACKED }
            && let (Some(height), Some(precision)) =
                (least(F::valuation_bound), least(F::precision))
            && precision > height
        {
            let digits = precision - height;
            let exponent = move |i: i64| height - i * valuation;
            return with_packed!(F, field, digits, |ring| {
                let mut g = Vec::with_capacity(coefficients.len());
                for (i, c) in (0..).zip(coefficients) {
                    g.push(ring.load(field, c, exponent(i)));
                }
                Box::new(move |centre, count| {
                    let unit = ring.load(field, centre, valuation);
                    let mut balls = Vec::new();
                    for (i, c) in (0..).zip(Dense(&ring).taylor(&g, &unit, count)) {
                        balls.push(ring.store(field, &c, exponent(i), exponent(i) + digits));
                    }
                    balls
                })
            });
        }
        Box::new(|centre, count| taylor(coefficients, centre, count))
    }
}

/// Runs `work` on the expansions of `f`, and reports each.
pub fn with_expansions<F: Valuation, T>(
    field: &F::Context,
    f: &[F],
    options: &Options,
    work: impl FnOnce(&mut dyn FnMut(&F, usize) -> Vec<F>) -> T,
) -> Result<T> {
    let mut expansions = Expansions::new(field, f);
    let mut progress = Ok(());
    let mut done = 0;
    let outcome = work(&mut |centre, count| {
        if progress.is_ok() {
            progress = options.report("roots of a polynomial", done, None);
            done += 1;
        }
        match progress {
            Ok(()) => expansions.around(centre, count),
            // Coefficients that say nothing end the work.
            Err(_) => vec![F::zero(); count],
        }
    });
    progress.map(|()| outcome)
}
