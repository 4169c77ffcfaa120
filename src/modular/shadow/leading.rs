//! The leading forms of as many equations as unknowns.
//!
//! If they vanish only at the origin, no solution lies at infinity. Then the solutions are as many
//! as Bézout's number, no relation falls, and the leading forms alone have the basis, the ranks and
//! the useful commutators of the whole system, at a fraction of its cost.

use std::cell::RefCell;

use super::guide::{Script, Step};
use super::search::search;
use crate::error::Result;
use crate::kernel::Residues;
use crate::options::Options;
use crate::poly::{FiniteField, Monomial, Sparse};
use crate::quotient::{Border, Eliminated, leading_forms};
use crate::random::Rng;

/// With up to so many variables, every coordinate subspace is looked at.
const MOST_VARIABLES_FOR_SUBSPACES: usize = 14;

/// Leading forms that vanish only at the origin.
pub struct LeadingForms<E> {
    pub basis: Vec<Monomial>,
    pub script: Script<E>,
}

impl<E: Clone> LeadingForms<E> {
    /// `None` unless the equations are as many as the `variables`, with no solution at infinity.
    pub fn if_regular<S: Residues<Elem = E>>(
        field: &FiniteField<S>,
        variables: usize,
        equations: &[Sparse<E>],
        options: &Options,
    ) -> Result<Option<Self>> {
        let degrees: Vec<_> = equations.iter().map(Sparse::degree).collect();
        if degrees.len() != variables || degrees.contains(&0) {
            return Ok(None);
        }
        let forms = leading_forms(equations);
        let supports: Vec<_> = forms.iter().map(|f| f.map(|_| ())).collect();
        if vanish_in_a_coordinate_subspace(&supports) {
            return Ok(None);
        }

        let mut rng = Rng::with_seed(field.prime);
        let mut border =
            Border::new(&field.ring, variables, forms).with(Eliminated::AsCombinations);
        let mut steps = Vec::new();
        while border.advance(options)? {
            let relations = search(field, &border, &mut rng, options)?;
            border.close(&relations.echelon);
            if border.levels.last().len() != hilbert_function(&degrees, border.degree()) {
                return Ok(None);
            }
            let pivots = relations.echelon.pivot_monomials();
            steps.push(Step { relations, pivots });
        }
        Ok(Some(Self {
            basis: border.quotient.basis,
            script: RefCell::new(steps),
        }))
    }
}

/// Whether, with some variables set to zero, fewer `forms` are left than variables. That is why
/// most sparse systems have solutions at infinity, and it takes no arithmetic to see.
fn vanish_in_a_coordinate_subspace(forms: &[Sparse<()>]) -> bool {
    let variables = forms.len();
    let survivors = |kept: &dyn Fn(usize) -> bool| {
        let survives =
            |Monomial(exponents): &Monomial| (0..variables).all(|i| exponents[i] == 0 || kept(i));
        let forms = forms.iter();
        forms
            .filter(|f| f.0.iter().any(|(m, ())| survives(m)))
            .count()
    };
    if variables > MOST_VARIABLES_FOR_SUBSPACES {
        return (0..variables).any(|axis| survivors(&|i| i == axis) == 0);
    }
    (1..1_usize << variables)
        .any(|subset| survivors(&|i| subset >> i & 1 == 1) < subset.count_ones() as usize)
}

/// The dimension in one `degree` of the quotient by a regular sequence of forms of these `degrees`:
/// a coefficient of the product of the (1 − t^d)/(1 − t).
fn hilbert_function(degrees: &[usize], degree: usize) -> usize {
    let mut series = vec![0; degree + 1];
    series[0] = 1;
    for &d in degrees {
        for k in 1..=degree {
            series[k] += series[k - 1];
        }
        for k in (d..=degree).rev() {
            series[k] -= series[k - d];
        }
    }
    series[degree]
}
