//! The first stage of the solver: from equations to their normal form.
#![allow(dead_code, reason = "the solver is being moved onto it")]

use crate::error::{ErrorKind, Result};
use crate::field::FinitePrecisionField;
use crate::kernel::{Arithmetic, Frame, NEGLIGIBLE, with_balls};
use crate::options::{Construction, Options};
use crate::poly::{Monomial, Sparse};
use crate::quotient::border::Border;
use crate::quotient::echelon::undecided;
use crate::quotient::{NormalForm, Order, Quotient, bezout, groebner, macaulay, require_finite};
use crate::request::{Attempt, Need};
use crate::shadow::{Shadow, unlucky};

/// Who decides the ranks of the eliminations, and with them the number of solutions.
#[derive(Clone, Copy)]
pub enum Ranks<'a> {
    /// The shadow of exact input.
    Exact(&'a dyn Shadow),
    /// The shadow of a random member of the balls of approximate input. No member has larger ranks,
    /// so pivots that are told from zero prove them for all.
    Generic(&'a dyn Shadow),
    /// The field's own zero test.
    Numerical,
}

impl<'a> Ranks<'a> {
    pub fn shadow(self) -> Option<&'a dyn Shadow> {
        match self {
            Self::Exact(shadow) | Self::Generic(shadow) => Some(shadow),
            Self::Numerical => None,
        }
    }
}

/// What to do at a rule that is not integral. It comes of a large solution, and costs digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LargeRules {
    Accept,
    /// Stop with [`Need::Chart`], unless a relation has fallen in degree. That comes of a solution
    /// at infinity, which another chart would gain. Floats accept every rule.
    RequestChart,
}

/// All that a normal form depends on but the coefficients and the working precision.
#[derive(Clone, Copy)]
pub struct Recipe<'a> {
    pub variables: usize,
    pub ranks: Ranks<'a>,
    /// The order for which the equations are a Gröbner basis. It overrides the `construction`.
    pub groebner: Option<&'a Order>,
    pub construction: Construction,
    pub large_rules: LargeRules,
    pub options: &'a Options,
}

/// The normal form, with up to `digits` significant digits.
///
/// # Errors
/// [`Need::Digits`] if a pivot or a zero cannot be told, and [`Need::Chart`] by [`LargeRules`].
pub fn normal_form<F: FinitePrecisionField>(
    field: &F::Context,
    equations: &[Sparse<F>],
    digits: i64,
    recipe: Recipe<'_>,
) -> Attempt<NormalForm<F>> {
    let frame = Frame::tracked(field);
    with_balls!(F, field, digits, |ring| {
        let equations: Vec<_> = equations
            .iter()
            .map(|f| f.map(|c| frame.load_one(ring, c)))
            .collect();
        let quotient = quotient(ring, equations, recipe)?;
        Ok(NormalForm::new(field, digits, ring, quotient))
    })
}

/// Whether homogeneous equations have no projective solution: proven for every member of their
/// balls, or in floats numerically. `false` says only that this could not be shown.
pub fn has_only_the_origin<F: FinitePrecisionField>(
    field: &F::Context,
    equations: &[Sparse<F>],
    digits: i64,
    variables: usize,
    options: &Options,
) -> Attempt<bool> {
    let frame = Frame::tracked(field);
    let bound = macaulay::bound(variables, equations);
    with_balls!(F, field, digits, |ring| {
        let equations: Vec<_> = equations
            .iter()
            .map(|f| f.map(|c| frame.load_one(ring, c)))
            .collect();
        let mut border = Border::new(ring, variables, equations);
        for degree in 0..=bound {
            border.open(options)?;
            let echelon = border.eliminate(&border.commutators(), None, options)?;
            border.close(&echelon);
            if border.level(degree).is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    })
}

/// The constructions to try in floats, in order. The recipe's own is the user's choice.
///
/// A basis by degrees can be badly conditioned where degrees are high, and just there the Macaulay
/// matrix, whose basis QR chooses freely, is small.
pub fn float_constructions<C>(equations: &[Sparse<C>], recipe: Recipe<'_>) -> Vec<Construction> {
    let variables = recipe.variables;
    let basis = recipe.ranks.shadow().and_then(|shadow| shadow.basis().ok());
    let solutions = basis.map_or(0, <[_]>::len) as f64;
    let degree = macaulay::bound(variables, equations);
    let is_complete = recipe.groebner.is_none()
        && equations.len() == variables
        && variables > 1
        && solutions == bezout(equations);
    let is_small = Monomial::count_up_to(variables, degree) <= 6.0 * solutions;
    if recipe.construction != Construction::Auto || !is_complete || !is_small {
        vec![recipe.construction]
    } else if degree > 20 {
        vec![Construction::Macaulay, Construction::Auto]
    } else {
        vec![Construction::Auto, Construction::Macaulay]
    }
}

fn quotient<A: Arithmetic>(
    ring: &A,
    equations: Vec<Sparse<A::Elem>>,
    recipe: Recipe<'_>,
) -> Attempt<Quotient<A::Elem>> {
    let Recipe {
        variables, options, ..
    } = recipe;
    if matches!(recipe.ranks, Ranks::Exact(shadow) if shadow.is_known_empty()) {
        return Ok(Quotient::empty(variables));
    }
    if let Some(order) = recipe.groebner {
        return match groebner::normal_form(ring, variables, &equations, order, options) {
            // The shadow has checked the basis, so a failure here is the rounding's.
            Err(error) if error.kind() == ErrorKind::Shape && recipe.ranks.shadow().is_some() => {
                Err(undecided().into())
            }
            result => Ok(result?),
        };
    }
    match (recipe.construction, recipe.ranks.shadow()) {
        (Construction::Macaulay, _) => by_macaulay(ring, equations, recipe),
        (Construction::Auto, Some(shadow)) => guided(ring, equations, shadow, recipe),
        (Construction::Auto, None) => Ok(numerical(ring, equations, recipe, true)?),
    }
}

fn guided<A: Arithmetic>(
    ring: &A,
    equations: Vec<Sparse<A::Elem>>,
    shadow: &dyn Shadow,
    recipe: Recipe<'_>,
) -> Attempt<Quotient<A::Elem>> {
    let options = recipe.options;
    let mut guide = shadow.guide();
    let mut border = Border::new(ring, recipe.variables, equations);
    while !border.done {
        options.report("normal form", border.quotient.basis.len(), None)?;
        border.open(options)?;
        let mut plan = guide.plan(options)?;
        let spare = 16 + plan.needed.len() / if ring.reflects() { 2 } else { 8 };
        plan.needed.extend(plan.spare.into_iter().take(spare));
        let mut echelon = border.eliminate(&plan.needed, Some(&plan.ranks), options)?;
        let is_graded =
            !border.has_fallen && plan.ranks[..border.degree()].iter().all(|&rank| rank == 0);
        if recipe.large_rules == LargeRules::RequestChart
            && !ring.reflects()
            && is_graded
            && ring.largest(&echelon.matrix.data).1 > 0.0
        {
            return Need::Chart.request("the normal form is not integral in this chart");
        }
        let (pivots, columns): (Vec<_>, Vec<_>) = echelon.sorted_pivots().into_iter().unzip();
        for (j, zeros) in columns
            .into_iter()
            .zip(guide.follow(&pivots, &echelon.free)?)
        {
            for (entry, is_zero) in echelon.matrix.col_mut(j).iter_mut().zip(zeros) {
                if is_zero {
                    if !ring.reflects() && ring.size(entry) > NEGLIGIBLE {
                        return Err(unlucky().into());
                    }
                    *entry = ring.zero();
                }
            }
        }
        border.close(&echelon);
    }
    Ok(border.quotient)
}

fn numerical<A: Arithmetic>(
    ring: &A,
    equations: Vec<Sparse<A::Elem>>,
    recipe: Recipe<'_>,
    mut may_be_infinite: bool,
) -> Result<Quotient<A::Elem>> {
    let Recipe {
        variables, options, ..
    } = recipe;
    let mut rng = options.rng();
    let bound = if equations.len() < variables {
        0
    } else {
        macaulay::bound(variables, &equations) + 1
    };
    Border::new(ring, variables, equations.clone()).complete(options, |border| {
        if border.degree() > bound && std::mem::take(&mut may_be_infinite) {
            let random = || {
                ring.dot(
                    &[0, 1, 2, 3].map(|_| ring.integer(rng.integer(-1000..1000))),
                    &[0, 1, 2, 3].map(|k| ring.rescaled(&ring.one(), k)),
                )
            };
            require_finite(variables, &equations, random, |cut| {
                Ok(!numerical(ring, cut, recipe, false)?.basis.is_empty())
            })?;
        }
        let commutators = border.commutators();
        let entries = 3.0 * commutators.len() as f64 * border.quotient.basis.len() as f64;
        options.afford(entries * ring.bytes() as f64, || {
            format!(
                "the {} relations of an approximate system",
                commutators.len()
            )
        })?;
        border.eliminate(&commutators, None, options)
    })
}

fn by_macaulay<A: Arithmetic>(
    ring: &A,
    equations: Vec<Sparse<A::Elem>>,
    recipe: Recipe<'_>,
) -> Attempt<Quotient<A::Elem>> {
    let Recipe {
        variables, options, ..
    } = recipe;
    let degree = match options.macaulay_degree {
        Some(degree) => degree as usize,
        None => macaulay::bound(variables, &equations),
    };
    let entries = macaulay::entries(variables, &equations, degree);
    options.afford(4.0 * entries * ring.bytes() as f64, || {
        format!("the Macaulay matrix of degree {degree}")
    })?;
    options.report("Macaulay matrix", 0, None)?;
    let (basis, rank) = match recipe.ranks.shadow() {
        Some(shadow) => (shadow.basis()?.to_vec(), shadow.macaulay_rank(degree)),
        None => (
            numerical(ring, equations.clone(), recipe, true)?.basis,
            macaulay::rank(ring, variables, &equations, degree),
        ),
    };
    let solutions = basis.len();
    let cokernel = Monomial::count_up_to(variables, degree).round() as usize - rank;
    if solutions == 0 {
        return match recipe.ranks {
            Ranks::Generic(shadow) => guided(ring, equations, shadow, recipe),
            _ => Ok(Quotient::empty(variables)),
        };
    }
    if cokernel != solutions || basis.iter().any(|monomial| monomial.degree() >= degree) {
        let refusal = ErrorKind::Shape.because(format!(
            "the Macaulay matrix of degree {degree} gives no normal form: its cokernel has \
             dimension {cokernel}, and there are {solutions} solutions; the degree is too low or \
             some solutions lie at infinity, so use the default normal form"
        ));
        return Err(refusal.into());
    }
    Ok(macaulay::normal_form(
        ring, variables, &equations, degree, solutions,
    )?)
}
