//! Which roots are inseparable, in characteristic p.
//!
//! A digit can show that a series is no p-th power, but no number of digits shows that it is one.
//! So the shadow counts the inseparable roots, and the digits must show as many. The rest are
//! separable.

use nalgebra::DMatrix;

use super::binding::{Binding, Meaning};
use super::shadower::{Shadower, in_shadow_of_symbols};
use crate::error::{ErrorKind, Result};
use crate::field::{Field, ResidueField, power};
use crate::kernel::{Wide, WideRing};
use crate::linalg::{rank, working_polynomial};
use crate::modular::shadow::{Jets, Multiplicities, Separability};
use crate::numbers::frobenius::power_terms;
use crate::quotient::NormalForm;
use crate::random::Rng;
use crate::request::{Attempt, too_few_digits};

/// A monic polynomial in some shadow, unless that is plainly unlucky.
pub type InJets<'a> = &'a dyn Fn(&Shadower<WideRing>) -> Result<Option<Vec<Wide>>>;

/// Whether a root that counts so often may be inseparable.
pub fn may_be_inseparable<K: Field>(field: &K, multiplicity: usize) -> bool {
    (multiplicity as u64).is_multiple_of(field.characteristic())
}

/// That of a `polynomial` whose roots have these `multiplicities`.
pub fn separability(
    binding: &Binding,
    multiplicities: &Multiplicities,
    rng: &mut Rng,
    polynomial: InJets<'_>,
) -> Result<Separability> {
    let terms = multiplicities.terms_of_jets(binding.field.characteristic);
    if terms == 1 || names_only_constants(binding) {
        return Ok(Separability::of_separable(multiplicities.distinct_roots()));
    }
    // A symbol counts even if the text does not name it: where π² = t, the root of t is separable.
    let polynomials = &binding.field.polynomials;
    in_shadow_of_symbols(polynomials, binding, rng, |shadow, rng| {
        let Some(jets) = Jets::new(shadow, terms, rng) else {
            return Ok(None);
        };
        let shadower = Shadower::with_symbols(&jets.symbols, &jets.series, binding);
        Ok(polynomial(&shadower)?.map(|monic| jets.separability(&monic)))
    })
}

/// Whether a text lies over a finite field, which has no inseparable extension.
fn names_only_constants(binding: &Binding) -> bool {
    let polynomials = &binding.field.polynomials;
    binding.meanings.iter().all(|meaning| match meaning {
        Meaning::Symbol(index) => polynomials[*index]
            .as_ref()
            .is_some_and(|f| f.has_rational_coefficients()),
        _ => true,
    })
}

/// Proves that some `points` of a quotient are separable, by showing that so many others are
/// `inseparable` as the shadow counts.
///
/// Let g have for roots the values of a linear form at the q-th powers of the solutions, and write
/// g = Σ πʲ·gⱼ for j < q, where the coefficients of each gⱼ are q-th powers. The value at a
/// separable solution is a q-th power too, so every gⱼ vanishes there, and at an inseparable one
/// some does not.
pub fn require_separable<F: ResidueField>(
    form: &NormalForm<F>,
    multiplicities: &Multiplicities,
    points: &[&[F]],
    inseparable: usize,
    rng: &mut Rng,
) -> Attempt<()> {
    let q = multiplicities.frobenius(form.field.characteristic());
    let reduced = form.radical(multiplicities.distinct_roots(), q)?.reduced;
    let weights = match form.variables {
        1 => vec![F::one()],
        _ => form
            .random_weights(rng)
            .iter()
            .map(|w| power(w, q))
            .collect(),
    };
    let g = working_polynomial(&reduced.combination(&weights))?;
    let lower = &g[..g.len() - 1];

    let mut witness = mixture_of_components(form, lower, q, rng)?;
    for point in points {
        let terms = weights.iter().zip(*point);
        let value = terms.fold(F::zero(), |sum, (w, x)| sum + w.clone() * power(x, q));
        witness = times_linear(&witness, &value, lower);
    }

    // The rank of the product with it counts the roots of g at which it is not zero.
    let mut columns = Vec::new();
    for _ in lower {
        columns.extend_from_slice(&witness);
        witness = times_linear(&witness, &F::zero(), lower);
    }
    let product = DMatrix::from_vec(lower.len(), lower.len(), columns);
    if rank(&product)?.count() < inseparable {
        return too_few_digits(None);
    }
    Ok(())
}

/// A random combination of the πʲ·gⱼ for j ≥ 1, of a monic g with these `lower` coefficients.
fn mixture_of_components<F: ResidueField>(
    form: &NormalForm<F>,
    lower: &[F],
    q: u64,
    rng: &mut Rng,
) -> Result<Vec<F>> {
    let field = &form.field;
    let mut weights = vec![F::zero()];
    weights.extend((1..q).map(|_| form.random_weight(rng)));
    let mut mixture = Vec::new();
    for c in lower {
        let digits = c.precision().unwrap_or(form.digits);
        let Some(terms) = power_terms(field, &c.with_precision(field, digits), q) else {
            return ErrorKind::Field.refuse(format!(
                "an inseparable root cannot be placed in {field}, whose residue field is not \
                 perfect"
            ));
        };
        let mut sum = F::zero().with_precision(field, digits);
        for term in terms {
            let weight = &weights[term.exponent.rem_euclid(q as i64) as usize];
            sum = sum + weight.clone() * term.value;
        }
        mixture.push(sum);
    }
    Ok(mixture)
}

/// f·(T − `root`), modulo the monic polynomial with these `lower` coefficients.
fn times_linear<F: ResidueField>(f: &[F], root: &F, lower: &[F]) -> Vec<F> {
    let top = &f[f.len() - 1];
    let mut product = Vec::with_capacity(f.len());
    let mut below = F::zero();
    for (c, g) in f.iter().zip(lower) {
        product.push(below - root.clone() * c.clone() - top.clone() * g.clone());
        below = c.clone();
    }
    product
}
