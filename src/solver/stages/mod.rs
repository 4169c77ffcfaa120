//! What each stage of the pipeline does in each geometry.

mod traits;

mod with_estimates;
mod with_proofs;
mod with_valuation;

pub use traits::{Closure, Stages};
pub use with_estimates::WithEstimates;
pub use with_proofs::WithProofs;
pub use with_valuation::{
    Algebra, WithValuation, cut_to_precision, merit, one_polynomial, sort_by_digits,
    working_normal_form,
};
