//! Calls through the tables of `compiled.rs`.
//!
//! The entry is picked in a constant, so that a user's own field compiles only what it calls.

/// Calls an entry of the [`Field::ROUTINES`](super::Field::ROUTINES) of an element type.
macro_rules! precompiled {
    ($F:ty, $routine:ident($($argument:expr),*)) => {{
        use $crate::field::{Field, FinitePrecisionField};
        let routine = const { <<$F as FinitePrecisionField>::Context as Field>::ROUTINES.$routine };
        routine($($argument),*)
    }};
}
pub(crate) use precompiled;

/// The same for an entry point that needs a [`Valuation`](super::Valuation).
macro_rules! precompiled_with_valuation {
    ($F:ty, $routine:ident($($argument:expr),*)) => {{
        let routine = const { <$F as $crate::field::Valuation>::VALUATION_ROUTINES.$routine };
        routine($($argument),*)
    }};
}
pub(crate) use precompiled_with_valuation;

/// The same for an entry point that needs a [`ResidueField`](super::ResidueField).
macro_rules! precompiled_with_residues {
    ($F:ty, $routine:ident($($argument:expr),*)) => {{
        let routine = const { <$F as $crate::field::ResidueField>::RESIDUE_ROUTINES.$routine };
        routine($($argument),*)
    }};
}
pub(crate) use precompiled_with_residues;
