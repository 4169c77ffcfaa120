//! The invariant subspace of each valuation, for a matrix as it was written.

use super::ask::{Inquiry, checked_entries};
use super::eigen_in_balls::recognize_zeros;
use super::spectrum::SchurForm;
use crate::eigen::{Slopes, slopes_of_member, valuations_by_polygon};
use crate::error::Result;
use crate::field::{ResidueField, precompiled_with_valuation};
use crate::input::ExactMatrix;
use crate::options::Options;

pub fn slopes<F: ResidueField>(
    matrix: &ExactMatrix,
    field: &F::Context,
    options: &Options,
) -> Result<Slopes<F>> {
    // They are a block Schur form, and take about its memory.
    let entries = checked_entries::<_, SchurForm>(matrix, field, options)?;
    if entries.rows == 0 {
        return Ok(Vec::new());
    }
    let inquiry = Inquiry::<F, SchurForm>::new(matrix, &entries, field, options);
    if let Some(a) = inquiry.approximate_matrix()? {
        return precompiled_with_valuation!(F, slopes(&a, options));
    }
    inquiry.climb(|a| {
        let mut valuations = valuations_by_polygon(a)?;
        recognize_zeros(&mut valuations, || {
            Ok(inquiry.setting.shadow.get()?.zero_eigenvalues())
        })?;
        slopes_of_member(a, &valuations, F::field_precision(field), options)
    })
}
