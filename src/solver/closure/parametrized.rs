//! All the solutions as functions of the roots of one polynomial, with coefficients in the field.
//!
//! Let M be the matrix of a linear form that separates the solutions, and θ a root of its χ. Then
//! adj(θ − M)·u is the eigenvector of θ, so a coordinate there is r·Mᵢ·adj(θ − M)·u over
//! r·adj(θ − M)·u, for almost any row r and column u. By the matrix determinant lemma
//! r·adj(T − M)·u is χ less the χ of M + u·r, and so it has the proven digits of those two.

use nalgebra::DMatrix;

use crate::error::Result;
use crate::field::{Field, FieldExt, Geometry, ResidueField};
use crate::linalg::{multiply, working_polynomial};
use crate::modular::shadow::Multiplicities;
use crate::options::Options;
use crate::poly::{Branch, Coordinate};
use crate::quotient::NormalForm;
use crate::random::Rng;
use crate::request::Attempt;
use crate::solver::routes::solve_qp_system::linear_form;
use crate::solver::routes::ultrametric::Combination;

/// The random digits of an entry of r or u. More would hardly ever save a digit.
const RANDOM_DIGITS: i64 = 16;

/// A branch of a parametrization, whose roots are distinct if the input is exact, and what else is
/// known of it.
pub struct Parametrized<F: ResidueField> {
    pub branch: Branch<Vec<F>>,
    /// If the multiplicities differ, a polynomial whose roots repeat as the solutions do.
    repeats: Option<Vec<F>>,
    /// The coordinates give these powers of the solutions. It is 1, unless the characteristic
    /// divides a multiplicity.
    pub frobenius: u64,
    /// The linear form that T is, if it is known. Its weights are integral in any case.
    pub combination: Option<Combination<F>>,
}

impl<F: ResidueField> Parametrized<F> {
    /// The solutions of a quotient. Only exact input has `multiplicities`.
    pub fn of_quotient(
        form: &NormalForm<F>,
        multiplicities: Option<&Multiplicities>,
        rng: &mut Rng,
        options: &Options,
    ) -> Attempt<Self> {
        let weights = linear_form(form, rng);
        let Some(multiplicities) = multiplicities.filter(|m| m.has_multiple_root()) else {
            return Ok(Self::of_form(form, &weights, rng, options)?);
        };
        let frobenius = multiplicities.frobenius(form.field.characteristic());
        let radical = form.radical(multiplicities.distinct_roots(), frobenius)?;
        let whole = Combination::new(&radical.whole, &weights);
        Ok(Self {
            repeats: Some(working_polynomial(&whole.matrix)?),
            frobenius,
            ..Self::of_form(&radical.reduced, &weights, rng, options)?
        })
    }

    /// The roots of a monic polynomial whose coefficients have up to so many significant `digits`.
    pub fn of_polynomial(
        field: &F::Context,
        digits: i64,
        monic: &[F],
        multiplicities: Option<&Multiplicities>,
        options: &Options,
    ) -> Attempt<Self> {
        if !multiplicities.is_some_and(Multiplicities::has_multiple_root) {
            return Ok(Self::of_roots(monic.to_vec()));
        }
        let degree = monic.len() - 1;
        let bytes = (degree as f64).powi(2) * 2.0 * size_of::<F>() as f64;
        options.afford(bytes, || format!("a companion matrix of order {degree}"))?;
        let form = NormalForm::of_polynomial(field, digits, monic);
        Self::of_quotient(&form, multiplicities, &mut options.rng(), options)
    }

    pub fn of_branch(branch: Branch<Vec<F>>) -> Self {
        Self {
            branch,
            repeats: None,
            frobenius: 1,
            combination: None,
        }
    }

    /// The roots of a polynomial, each taken once.
    pub fn of_roots(polynomial: Vec<F>) -> Self {
        let degree = polynomial.len() - 1;
        Self::of_branch(Branch::of_roots(polynomial, degree, 1))
    }

    fn of_form(
        form: &NormalForm<F>,
        weights: &[F],
        rng: &mut Rng,
        options: &Options,
    ) -> Result<Self> {
        options.report("the characteristic polynomial", 0, None)?;
        let combination = Combination::new(form, weights);
        let chi = working_polynomial(&combination.matrix)?;
        if form.variables == 1 {
            return Ok(Self::of_roots(chi));
        }

        let column = random_column(&form.field, form.degree(), form.digits, rng);
        let row = random_column(&form.field, form.degree(), form.digits, rng).transpose();
        let adjugate = Adjugate {
            field: &form.field,
            matrix: &combination.matrix,
            chi: &chi,
            column: &column,
        };
        let denominator = adjugate.paired_with(&row)?;
        let mut coordinates = Vec::new();
        for variable in 0..form.variables {
            options.report("coordinates", variable, Some(form.variables))?;
            let row = multiply(&row, &combination.variable(variable))?;
            coordinates.push(Coordinate::Fraction(adjugate.paired_with(&row)?));
        }
        let mut part = Self::of_roots(chi);
        part.branch.denominator = denominator;
        part.branch.coordinates = coordinates;
        part.combination = Some(combination);
        Ok(part)
    }

    /// A bound from above on the multiplicity of the solutions at the roots of a monic `factor`.
    /// Such bounds are exact once they add up to the degree.
    pub fn multiplicity(&self, factor: &[F]) -> usize {
        let Some(mut rest) = self.repeats.clone() else {
            return self.branch.multiplicity;
        };
        let mut count = 0;
        while let Some(quotient) = exact_quotient(rest, factor) {
            rest = quotient;
            count += 1;
        }
        count
    }
}

/// Integral entries, so precise that they cost a matrix of so many `digits` none.
pub fn random_column<F: ResidueField>(
    field: &F::Context,
    length: usize,
    digits: i64,
    rng: &mut Rng,
) -> DMatrix<F> {
    let field = F::field_with_precision(field, RANDOM_DIGITS);
    DMatrix::from_fn(length, 1, |_, _| {
        F::Geometry::random(&field, RANDOM_DIGITS, rng).with_precision(&field, 2 * digits)
    })
}

/// adj(T − M)·u.
struct Adjugate<'a, F: ResidueField> {
    field: &'a F::Context,
    matrix: &'a DMatrix<F>,
    chi: &'a [F],
    column: &'a DMatrix<F>,
}

impl<F: ResidueField> Adjugate<'_, F> {
    /// The polynomial r·adj(T − M)·u.
    fn paired_with(&self, row: &DMatrix<F>) -> Result<Vec<F>> {
        // A large row would cost M its digits.
        let exponent = row.iter().filter_map(F::valuation_bound).fold(0, i64::min);
        let row = row.map(|x| x.shifted(self.field, -exponent));
        let mut updated = self.matrix.clone();
        for (j, r) in row.iter().enumerate() {
            for (i, u) in self.column.iter().enumerate() {
                updated[(i, j)] = updated[(i, j)].clone() + u.clone() * r.clone();
            }
        }

        let mut polynomial = working_polynomial(&updated)?;
        polynomial.pop();
        for (c, original) in polynomial.iter_mut().zip(self.chi) {
            *c = (original.clone() - c.clone()).shifted(self.field, exponent);
        }
        Ok(polynomial)
    }
}

/// The quotient by a monic `divisor`, unless the digits show a remainder.
fn exact_quotient<F: ResidueField>(mut f: Vec<F>, divisor: &[F]) -> Option<Vec<F>> {
    let degree = divisor.len() - 1;
    if f.len() <= degree {
        return None;
    }
    for top in (degree..f.len()).rev() {
        for (k, c) in (top - degree..top).zip(divisor) {
            f[k] = f[k].clone() - f[top].clone() * c.clone();
        }
    }
    let quotient = f.split_off(degree);
    (!f.iter().any(F::is_nonzero)).then_some(quotient)
}
