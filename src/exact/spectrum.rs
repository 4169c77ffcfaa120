//! The eigenvalues of an exact matrix, which has multiple ones in place of clusters.

use nalgebra::DMatrix;
use num_traits::Zero;

use super::ladder::{separating_digits, too_few_digits};
use super::questions::{Oracle, Question, ill_conditioned, round, round_matrix};
use crate::eigen::{Eigen, Eigenpair, Eigenvalue, Group, Modes, Schur, Status};
use crate::error::Result;
use crate::field::{
    ArchimedeanField, Cx, FinitePrecisionField, Norm, ResidueField, power, rounded,
};
use crate::kernel::{Frame, NEGLIGIBLE};
use crate::linalg::{Nullspace, characteristic_polynomial, minus_scalar};
use crate::options::{Method, Options};
use crate::poly::{RootValuation, tally};
use crate::quotient::distinct_roots;
use crate::shadow::MatrixShadow;
use crate::shadow::Multiplicities;
use crate::solver::tolerance;

/// Marks the clusters as multiple eigenvalues, unless their eigenspaces are larger than the shadow allows.
fn into_multiples<F: FinitePrecisionField>(
    mut eigen: Eigen<F>,
    facts: &dyn MatrixShadow,
) -> Result<Eigen<F>> {
    let inside = eigen
        .eigenvalues
        .iter()
        .filter(|value| value.multiplicity > 1)
        .count();
    if inside > 0 {
        let outside = facts
            .census()
            .multiplicities
            .iter()
            .filter(|&&multiplicity| multiplicity > 1)
            .count()
            .saturating_sub(inside);
        let dimensions = eigen
            .pairs
            .iter()
            .filter(|pair| eigen.eigenvalues[pair.owner].multiplicity > 1)
            .count();
        let (all, paired) = (facts.multiple_eigenspaces(), |owner| {
            eigen.pairs.iter().any(|pair| pair.owner == owner)
        });
        if dimensions + outside > all
            || (outside == 0 && dimensions < all)
            || !(0..eigen.eigenvalues.len()).all(paired)
        {
            return too_few_digits();
        }
    }
    eigen
        .eigenvalues
        .iter_mut()
        .for_each(|value| value.status = Status::of(value.multiplicity, Status::Multiple));
    Ok(eigen)
}

/// The groups of eigenvalues, if they are those of the shadow and each in the field is accurate.
fn exact_groups<W: ArchimedeanField, F: ArchimedeanField>(
    modes: &Modes<W>,
    facts: &dyn MatrixShadow,
    field: &F::Context,
) -> Result<Vec<Group<W::Real>>> {
    let mut groups = modes.groups()?;
    if Multiplicities::new(groups.iter().map(|group| group.multiplicity)) != facts.census() {
        return ill_conditioned();
    }
    let largest = groups
        .iter()
        .map(|group| group.mean.norm())
        .fold(modes.rounding(), Norm::max);
    // The members of a multiple eigenvalue scatter by a root of the rounding, and their mean far less.
    groups
        .iter_mut()
        .filter(|group| group.multiplicity > 1)
        .for_each(|group| {
            let mean_error = (modes.rounding() * largest).sqrt();
            group.radius = if mean_error < group.radius {
                mean_error
            } else {
                group.radius
            };
        });
    let zeros = facts.zero_eigenvalues();
    if zeros > 0 {
        match groups
            .iter_mut()
            .min_by(|a, b| a.mean.norm().log(2.0).total_cmp(&b.mean.norm().log(2.0)))
        {
            Some(zero) if zero.multiplicity == zeros => {
                (zero.mean, zero.radius) = (Cx::zero(), Norm::ZERO)
            }
            _ => return ill_conditioned(),
        }
    }
    let is_accurate = |group: &Group<W::Real>| {
        group.radius <= group.mean.norm() * Norm::new(8.0 * tolerance::<F>(field))
    };
    if groups
        .iter()
        .filter(|group| !F::IS_REAL || group.mean.im.is_zero())
        .all(is_accurate)
    {
        Ok(groups)
    } else {
        ill_conditioned()
    }
}

fn round_eigen<W: ArchimedeanField, F: ArchimedeanField>(
    eigen: Eigen<W>,
    field: &F::Context,
) -> Result<Eigen<F>> {
    let value = |Eigenvalue {
                     value,
                     multiplicity,
                     status,
                     error,
                     ..
                 }: Eigenvalue<W>| {
        let error = error.map(|error| error.max(F::epsilon(field) * value.norm().to_f64()));
        Ok(Eigenvalue {
            value: rounded(&value.parts(), field)?,
            multiplicity,
            status,
            vector: None,
            error,
        })
    };
    let pair = |Eigenpair {
                    value,
                    vector,
                    owner,
                }: Eigenpair<W>| {
        Ok(Eigenpair {
            value: rounded(&value.parts(), field)?,
            vector: round(vector.as_slice(), field)?.into(),
            owner,
        })
    };
    let (eigenvalues, pairs) = (
        eigen
            .eigenvalues
            .into_iter()
            .map(value)
            .collect::<Result<_>>()?,
        eigen.pairs.into_iter().map(pair).collect::<Result<_>>()?,
    );
    Ok(Eigen {
        eigenvalues,
        pairs,
        ..Eigen::none(eigen.order)
    })
}

/// The eigenvalues, once each cluster is proven to be one point: it lies in the disc of a single root
/// of the radical of χ.
fn proven_eigen<F: ResidueField>(
    a: &DMatrix<F>,
    facts: Oracle<'_>,
    field: &F::Context,
    options: &Options,
) -> Result<Eigen<F>> {
    let eigen = Eigen::with_options(a, options)?;
    separating_digits(
        &eigen
            .eigenvalues
            .iter()
            .map(|value| std::slice::from_ref(&value.value))
            .collect::<Vec<_>>(),
        F::field_precision(field),
    )?;
    if eigen
        .eigenvalues
        .iter()
        .all(|value| value.multiplicity == 1)
    {
        return Ok(eigen);
    }
    let (census, excess) = (
        facts()?.census(),
        eigen
            .eigenvalues
            .iter()
            .map(|value| value.multiplicity - 1)
            .sum::<usize>(),
    );
    if a.nrows() - census.multiplicities.len() < excess {
        return too_few_digits();
    }
    // With as many balls as distinct eigenvalues and none outside, there is nothing left to prove.
    if eigen.outside_field() > 0 || eigen.eigenvalues.len() != census.multiplicities.len() {
        let (chi, digits) = (
            characteristic_polynomial(a)?,
            Frame::of(a.as_slice())?.digits(),
        );
        let (frobenius, discs) = distinct_roots(
            field,
            2 * digits,
            &chi,
            &census,
            &options.clone().method(Method::Auto),
        )?;
        let is_point = |value: &Eigenvalue<F>| {
            discs
                .iter()
                .any(|disc| disc.isolates(&power(&value.value, frobenius)))
        };
        if !eigen
            .eigenvalues
            .iter()
            .filter(|value| value.multiplicity > 1)
            .all(is_point)
        {
            return too_few_digits();
        }
    }
    // The centre of a defective eigenvalue is less accurate than the matrix, and so is its eigenspace.
    let mut whole = Eigen {
        valuations: eigen.valuations,
        ..Eigen::none(eigen.order)
    };
    for (owner, value) in eigen.eigenvalues.into_iter().enumerate() {
        match eigen
            .pairs
            .iter()
            .find(|pair| pair.owner == owner)
            .filter(|_| value.multiplicity == 1)
        {
            Some(pair) => whole.push(
                value,
                &pair.value,
                &DMatrix::from_columns(std::slice::from_ref(&pair.vector)),
            ),
            None => whole.push(
                value.clone(),
                &value.value,
                Nullspace::new(&minus_scalar(a, &value.value))?.basis(),
            ),
        }
    }
    into_multiples(whole, facts()?)
}

pub struct Eigenpairs;

impl Question for Eigenpairs {
    type Answer<F: FinitePrecisionField> = Eigen<F>;
    const SQUARE: Option<&'static str> = Some("an eigenproblem");

    fn ask<F: FinitePrecisionField>(&self, a: &DMatrix<F>, options: &Options) -> Result<Eigen<F>> {
        Eigen::with_options(a, options)
    }

    fn in_balls<F: ResidueField>(
        &self,
        a: &DMatrix<F>,
        facts: Oracle<'_>,
        field: &F::Context,
        options: &Options,
    ) -> Result<Eigen<F>> {
        let mut eigen = proven_eigen(a, facts, field, options)?;
        let (known, unknown): (Vec<_>, Vec<_>) = eigen
            .valuations
            .iter()
            .partition(|(valuation, _)| matches!(valuation, RootValuation::Exactly(_)));
        let zeros = unknown.iter().map(|(_, count)| count).sum();
        if zeros > 0 && zeros != facts()?.zero_eigenvalues() {
            return too_few_digits();
        }
        eigen.valuations = tally(known.into_iter().chain([(RootValuation::Infinite, zeros)]));

        let wanted = F::field_precision(field);
        let digits = separating_digits(
            &eigen
                .eigenvalues
                .iter()
                .map(|value| std::slice::from_ref(&value.value))
                .collect::<Vec<_>>(),
            wanted,
        )?;
        let vector_digits = wanted - Frame::of(a.as_slice())?.exponent.min(0);
        eigen
            .eigenvalues
            .iter_mut()
            .zip(&digits)
            .for_each(|(value, &digits)| value.value = value.value.truncated(field, digits));
        for Eigenpair {
            value,
            vector,
            owner,
        } in &mut eigen.pairs
        {
            *value = value.truncated(field, digits[*owner]);
            vector.apply(|x| *x = x.truncated(field, vector_digits + digits[*owner] - wanted));
        }
        Ok(eigen)
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        &self,
        a: &DMatrix<W>,
        facts: Option<Oracle<'_>>,
        field: &F::Context,
        options: &Options,
    ) -> Result<Eigen<F>> {
        let (modes, facts) = (
            Modes::new(a, options)?,
            facts.map(|facts| facts()).transpose()?,
        );
        let groups = facts.map_or_else(
            || modes.groups(),
            |facts| exact_groups::<W, F>(&modes, facts, field),
        )?;
        // A multiple eigenvalue is known only to its error, and so is what its eigenspace sends to zero.
        let errors = groups
            .iter()
            .filter(|group| facts.is_some() && group.multiplicity > 1)
            .map(|group| group.radius.log(2.0) + 4.0);
        let ceiling = (modes.rounding()
            * Norm::new(F::epsilon(field) / W::epsilon(&Frame::of(a.as_slice())?.field)))
        .log(2.0)
            + 4.0;
        let noise = errors.fold(NEGLIGIBLE, f64::max).min(ceiling);
        let eigen = match F::IS_REAL {
            true => round_eigen(modes.eigen(a, &groups, noise)?, field)?,
            false => round_eigen(modes.eigen(&a.map(|x| x.parts()), &groups, noise)?, field)?,
        };
        facts.into_iter().try_fold(eigen, into_multiples)
    }
}

pub struct SchurForm;

impl Question for SchurForm {
    type Answer<F: FinitePrecisionField> = Schur<F>;
    const SQUARE: Option<&'static str> = Some("a Schur form");
    const COPIES: f64 = 6.0;
    const LEAVES_THE_REALS: bool = true;

    fn ask<F: FinitePrecisionField>(&self, a: &DMatrix<F>, options: &Options) -> Result<Schur<F>> {
        Schur::with_options(a, options)
    }

    /// At a precision that shows every simple eigenvalue, each gets a block of its own.
    fn in_balls<F: ResidueField>(
        &self,
        a: &DMatrix<F>,
        facts: Oracle<'_>,
        field: &F::Context,
        options: &Options,
    ) -> Result<Schur<F>> {
        proven_eigen(a, facts, field, &options.clone().method(Method::Auto))?;
        self.ask(a, options)
    }

    fn in_floats<W: ArchimedeanField, F: ArchimedeanField>(
        &self,
        a: &DMatrix<W>,
        facts: Option<Oracle<'_>>,
        field: &F::Context,
        options: &Options,
    ) -> Result<Schur<F>> {
        // Rounding may push two close real eigenvalues off the line, into one block.
        if let Some(facts) = facts.filter(|_| F::IS_REAL) {
            let groups = Modes::new(a, &options.clone().method(Method::Auto))?.groups()?;
            if Multiplicities::new(groups.iter().map(|group| group.multiplicity))
                != facts()?.census()
            {
                return ill_conditioned();
            }
        }
        let Schur {
            v,
            t,
            blocks,
            history,
        } = self.ask(a, options)?;
        Ok(Schur {
            v: round_matrix(&v, field)?,
            t: round_matrix(&t, field)?,
            blocks,
            history,
        })
    }
}
