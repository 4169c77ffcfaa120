//! The normal form of a system that has no solution at infinity, even modulo π.
//!
//! Its quotient is a free module over the integers, and every pivot is a unit. So the normal form
//! can be found modulo π^N, where no entry needs a precision of its own.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::by_degrees::guided;
use super::recipe::Recipe;
use crate::error::Result;
use crate::field::FinitePrecisionField;
use crate::kernel::{Arithmetic, Frame, Residues, Tracked, TrackedBall, with_packed};
use crate::lists::Listed;
use crate::modular::shadow::Shadow;
use crate::options::Options;
use crate::poly::Sparse;
use crate::quotient::{NormalForm, Quotient, Slot, leading_forms};
use crate::request::{Attempt, Need, Stop};

/// With fewer entries than one in so many, rules are worth the balls that keep their zeros exact.
const SPARSEST: usize = 4;

/// That of `equations` whose `shadow` is regular, over a packed field. `None` if balls do better.
///
/// # Errors
/// It requests a chart if a solution is not integral.
pub fn normal_form<F: FinitePrecisionField>(
    field: &F::Context,
    equations: &[Sparse<F>],
    digits: i64,
    shadow: &dyn Shadow,
    recipe: Recipe<'_>,
) -> Attempt<Option<NormalForm<F>>> {
    let not_integral = || Need::Chart.request("a solution is not integral in this chart");
    with_packed!(F, field, digits, |ring| {
        let mut loaded = Vec::new();
        for f in equations {
            let frame = Frame::of(&f.coefficients().cloned().listed())?;
            if frame.digits() < ring.digits() {
                return Ok(None);
            }
            loaded.push(f.map(|c| frame.load_one(&ring, c)));
        }
        let has_unit = |form: &Sparse<_>| form.coefficients().any(|c| ring.size(c) == 0.0);
        if !leading_forms(&loaded).iter().all(has_unit) {
            return not_integral();
        }
        let quotient = match guided(&ring, loaded, shadow, recipe).finish() {
            Err(Stop::Request(_)) => return not_integral(),
            outcome => outcome?,
        };
        let ring = Tracked(ring);
        let quotient = in_balls(&ring, quotient, recipe.options)?;
        Ok(quotient.map(|quotient| NormalForm::new(field, digits, &ring, quotient)))
    })
}

/// What a rule lacks is zero only modulo π^N, so it gets a ball for each monomial up to its degree.
fn in_balls<R: Residues>(
    ring: &Tracked<R>,
    quotient: Quotient<R::Elem>,
    options: &Options,
) -> Result<Option<Quotient<TrackedBall<R::Elem>>>> {
    let Quotient {
        basis,
        mut table,
        rules,
    } = quotient;
    let degrees = basis.iter().map(|monomial| monomial.degree()).listed();
    let mut lengths = vec![0; rules.len()];
    for products in &table.products {
        for (slot, &degree) in products.iter().zip(&degrees) {
            if let Slot::Rule(rule) = *slot {
                lengths[rule] = degrees.partition_point(|&other| other <= degree + 1);
            }
        }
    }
    let entries: usize = lengths.iter().sum();
    let nonzero = rules.iter().flatten().filter(|x| !ring.0.is_zero(x));
    if SPARSEST * nonzero.count() < entries {
        return Ok(None);
    }
    options.afford((entries * ring.bytes()) as f64, || {
        format!("the normal form of {} solutions", basis.len())
    })?;

    let digits = ring.0.digits();
    let mut shared = BTreeMap::<usize, Arc<[usize]>>::new();
    let mut balls = Vec::new();
    for ((rule, support), length) in rules.into_iter().zip(&mut table.supports).zip(lengths) {
        let mut dense = vec![ring.around_zero(digits); length];
        for (x, &b) in rule.iter().zip(support.iter()) {
            dense[b] = ring.ball(x, 0, digits);
        }
        let whole = shared
            .entry(length)
            .or_insert_with(|| (0..length).collect());
        *support = Arc::clone(whole);
        balls.push(dense);
    }
    Ok(Some(Quotient {
        basis,
        table,
        rules: balls,
    }))
}
