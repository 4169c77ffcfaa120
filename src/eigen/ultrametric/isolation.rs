//! The eigenvalues from one Hessenberg form, in O(n³) steps in all, for a caller who can come back
//! with more digits.
//!
//! The discs are proven, but may have fewer digits than the matrix determines. The work comes in
//! steps, so that the caller can decide between them what a cluster means.

use std::borrow::Cow;
use std::cmp::Reverse;

use nalgebra::DMatrix;

use super::eigenspace::Eigenspace;
use super::hessenberg_form::{HessenbergForm, Residual, hessenberg_form};
use super::lattice::{LatticeChange, saturate};
use super::optimal_polynomial::OptimalPolynomial;
use crate::error::{ErrorKind, Result};
use crate::field::{FieldExt, ResidueField};
use crate::kernel::Frame;
use crate::linalg::{Lifted, coefficient_precisions};
use crate::lists::{Arrange, Listed};
use crate::options::Options;
use crate::poly::{Disc, isolate, isolate_within, polish, taylor};

/// To separate a cluster, χ may get this many times the digits of the matrix on top of its own.
/// More would take far more memory than the caller has counted on.
const MAX_EXTRA_DIGITS: i64 = 8;

/// Discs that hold the eigenvalues in the field of a square matrix that is not empty.
///
/// After [`new`](Self::new), a caller who sees a [cluster](Self::has_cluster) and knows that all
/// eigenvalues are simple calls [`separate_clusters`](Self::separate_clusters). The last step is
/// [`into_eigenspaces`](Self::into_eigenspaces).
pub struct Isolation<'a, F: ResidueField> {
    /// The matrix, in the basis that the `changes` lead to.
    a: Cow<'a, DMatrix<F>>,
    changes: Vec<LatticeChange<F>>,
    frame: Frame<F>,
    form: Box<dyn HessenbergForm<F>>,
    /// χ of one member of the ball, if it was needed yet.
    member: Option<Lifted<F>>,
    discs: Vec<Disc<F>>,
}

impl<'a, F: ResidueField> Isolation<'a, F> {
    /// The Hessenberg form of `a`, its χ, and the discs of the roots. The method of the options
    /// plays no part.
    pub fn new(a: &'a DMatrix<F>, options: &Options) -> Result<Self> {
        let (a, changes) = saturate(a, options)?;
        let frame = Frame::of(a.as_slice())?;
        options.report("eigenvalues", 0, Some(a.nrows()))?;
        let form = hessenberg_form(&frame, &a);

        let mut member = None;
        let chi = flat_polynomial_if_good(&frame, form.as_ref()).unwrap_or_else(|| {
            let member = member.insert(Lifted::new(&frame, form.h()));
            member.capped(&member.coefficients, &coefficient_precisions(&frame, &a))
        });
        let (discs, _) = isolate(
            &frame.field,
            a.nrows(),
            frame.precision,
            &mut |centre: &F, count| taylor(&chi, centre, count),
        );
        Ok(Self {
            a,
            changes,
            frame,
            form,
            member,
            discs,
        })
    }

    /// One for each simple eigenvalue in the field, and one for each cluster.
    pub fn discs(&self) -> &[Disc<F>] {
        &self.discs
    }

    /// Whether a disc holds several eigenvalues.
    pub fn has_cluster(&self) -> bool {
        self.discs().iter().any(|disc| disc.multiplicity > 1)
    }

    /// Splits every cluster into simple eigenvalues, with all the digits of χ that the matrix
    /// determines. That costs a factorization for each centre, and nothing if there is no cluster.
    ///
    /// # Errors
    /// [`ErrorKind::Precision`] at the first cluster that remains.
    pub fn separate_clusters(mut self, options: &Options) -> Result<Self> {
        if !self.has_cluster() {
            return Ok(self);
        }
        let frame = &self.frame;
        let member = match self.member.take() {
            Some(member) => member,
            None => Lifted::new(frame, self.form.h()),
        };
        let max_digits = frame.precision + MAX_EXTRA_DIGITS * frame.digits();
        let mut chi = OptimalPolynomial::new(frame, &self.a, member, max_digits);

        let mut clusters = self
            .discs
            .extract_if(.., |disc| disc.multiplicity > 1)
            .listed();
        // The largest needs the most digits, and is the most likely to fail.
        clusters.arrange_by_key(|cluster| Reverse(cluster.multiplicity));
        let total = clusters.len();
        for (done, cluster) in clusters.into_iter().enumerate() {
            options.report("clusters", done, Some(total))?;
            let (parts, _) = isolate_within(
                &frame.field,
                cluster,
                frame.precision,
                &mut |centre: &F, count| chi.expand(centre, count),
            );
            if parts.iter().any(|disc| disc.multiplicity > 1) {
                return ErrorKind::Precision
                    .refuse("the digits cannot separate the eigenvalues; give more digits");
            }
            self.discs.extend(parts);
        }

        // The member's own eigenvalues are the shifts that give the best vectors.
        for disc in &mut self.discs {
            let root = polish(
                &frame.field,
                disc.centre.clone(),
                disc.isolation,
                frame.precision,
                &mut |centre: &F, count| chi.member.around(centre, count),
            );
            disc.centre = root.centre;
        }
        drop(chi);
        Ok(self)
    }

    /// One for each of the discs, in their order. A cluster gets no vector. That of a simple
    /// eigenvalue is as good as it comes: [`eigenvector_digits`](super::eigenvector_digits) tells.
    pub fn into_eigenspaces(self, options: &Options) -> Result<Vec<Eigenspace<F>>> {
        let mut simple = self.discs.clone();
        simple.retain(|disc| disc.multiplicity == 1);
        let mut vectors = self.form.eigenvectors(&simple, Residual::Small, options)?;
        for change in self.changes.iter().rev() {
            vectors = change.restore(vectors)?;
        }

        let mut eigenspaces = Vec::new();
        let mut next_column = 0;
        for disc in self.discs {
            let count = usize::from(disc.multiplicity == 1);
            eigenspaces.push(Eigenspace {
                disc,
                vectors: vectors.columns(next_column, count).into_owned(),
                vector_digits: None,
            });
            next_column += count;
        }
        Ok(eigenspaces)
    }
}

/// The [`Isolation::discs`] of `a`, whose clusters are left as they are.
pub fn eigenvalue_discs<F: ResidueField>(
    a: &DMatrix<F>,
    options: &Options,
) -> Result<Vec<Disc<F>>> {
    Ok(Isolation::new(a, options)?.discs)
}

/// χ at the working modulus, if the matrix is integral and its determinant keeps over half of the
/// digits. Otherwise the singular values prove enough further digits to be worth their cost.
fn flat_polynomial_if_good<F: ResidueField>(
    frame: &Frame<F>,
    form: &dyn HessenbergForm<F>,
) -> Option<Vec<F>> {
    if frame.exponent < 0 {
        return None;
    }
    let chi = form.polynomial();
    let determinant_valuation = -chi[0].size();
    (2.0 * determinant_valuation < frame.precision as f64).then_some(chi)
}
