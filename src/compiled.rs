//! The heavy entry points of the built-in fields, compiled once, here.
//!
//! Generic code is compiled in the crate that names its types, so a user's program would compile
//! the whole solver again after each edit. Instead every heavy entry point calls through a table
//! of its field. The default table is the generic code. That of a built-in field holds plain
//! functions of this crate, which run the same generic code.
//!
//! This is the one file that the layers below it name: the traits hold its tables.

use nalgebra::DMatrix;
use num_complex::Complex;

use crate::eigen::{
    self, Eigen, GeneralizedEigen, InvariantBlock, JointEigen, QrIteration, Schur, Slopes,
    VectorIteration,
};
use crate::error::Result;
use crate::field::{FinitePrecisionField, Norm, ResidueField, Valuation};
use crate::input::ExactMatrix;
use crate::kernel::Frame;
use crate::linalg::{
    self, Effort, Factored, Hessenberg, LinearSolution, Nullspace, Pivoting, Qr, Rank, Svd,
    Tolerance,
};
use crate::options::Options;
use crate::poly::RootValuation;
use crate::questions;
use crate::questions::Enclosed;
use crate::quotient::NormalForm;
use crate::scalars::{LongComplex, LongFloat};
use crate::solver::{self, Given, Solutions, Tropical, Verdicts};

type Context<F> = <F as FinitePrecisionField>::Context;

/// Defines a table of functions, its default, and the macro `$compile` that fills it for one type.
macro_rules! table {
    (
        $(#[$doc:meta])*
        $table:ident<F: $bound:path>, $compile:ident;
        $($name:ident($($argument:ident: $type:ty),*) -> $output:ty = $generic:path;)*
    ) => {
        $(#[$doc])*
        pub struct $table<F: $bound> {
            $(pub(crate) $name: fn($($type),*) -> $output,)*
        }

        impl<F: $bound> $table<F> {
            pub(crate) const GENERIC: Self = Self { $($name: $generic,)* };
        }

        macro_rules! $compile {
            ($element:ty) => {{
                type F = $element;
                $(
                    // Inlining would hand the generic code to the caller's crate after all.
                    #[inline(never)]
                    fn $name($($argument: $type),*) -> $output {
                        $generic($($argument),*)
                    }
                )*
                $table { $($name,)* }
            }};
        }
    };
}

table! {
    /// What every field has.
    Routines<F: FinitePrecisionField>, routines;

    multiply(a: &DMatrix<F>, b: &DMatrix<F>) -> Result<DMatrix<F>> = linalg::compute_product;
    times(frame: &Frame<F>, a: &DMatrix<F>, b: &DMatrix<F>) -> DMatrix<F> = linalg::compute_times;
    qr(a: &DMatrix<F>, pivoting: Pivoting) -> Result<(Qr<F>, usize)> = Qr::compute;
    pivots(frame: &Frame<F>, a: &DMatrix<F>, tolerance: Tolerance) -> (Vec<F>, usize)
        = linalg::compute_pivots;
    rank(a: &DMatrix<F>, tolerance: Tolerance) -> Result<Rank> = linalg::compute_rank;
    hermite(a: &DMatrix<F>) -> Result<Qr<F>> = Qr::compute_hermite;
    svd(a: &DMatrix<F>) -> Result<Svd<F>> = Svd::compute;
    nullspace(a: &DMatrix<F>, noise: f64, tolerance: Tolerance) -> Result<Nullspace<F>>
        = Nullspace::compute;
    factored(frame: &Frame<F>, a: &DMatrix<F>, tolerance: Tolerance) -> Box<dyn Factored<F>>
        = linalg::compute_factored;
    solve(a: &DMatrix<F>, b: &DMatrix<F>, tolerance: Tolerance) -> Result<LinearSolution<F>>
        = linalg::compute_solution;
    inverse(a: &DMatrix<F>, tolerance: Tolerance) -> Result<DMatrix<F>> = linalg::compute_inverse;
    determinant(a: &DMatrix<F>) -> Result<F> = linalg::compute_determinant;
    characteristic_polynomial(a: &DMatrix<F>, effort: Effort) -> Result<Vec<F>>
        = linalg::compute_characteristic_polynomial;
    hessenberg(a: &DMatrix<F>) -> Result<Hessenberg<F>> = Hessenberg::compute;

    eigen(a: &DMatrix<F>, lost_bits: Option<f64>, options: &Options) -> Result<Eigen<F>>
        = Eigen::compute;
    schur(a: &DMatrix<F>, options: &Options) -> Result<Schur<F>> = Schur::compute;
    qr_step(iteration: &mut QrIteration<F>, shift: &F) -> Result<()> = QrIteration::compute_step;
    vector_step(iteration: &mut VectorIteration<F>) -> Result<()> = VectorIteration::compute_step;
    settle_vector(iteration: &mut VectorIteration<F>, next: DMatrix<F>) -> Result<()>
        = VectorIteration::compute_settled;

    solve_system(given: Given<'_, F>, options: &Options) -> Result<Solutions<F>> = solver::solve;
    normal_form(given: Given<'_, F>, options: &Options) -> Result<NormalForm<F>>
        = solver::normal_form;
    certify(given: Given<'_, F>, points: &[&[F]], options: &Options) -> Result<Verdicts<F>>
        = solver::certify;

    exact_entries(a: &ExactMatrix, field: &Context<F>) -> Result<DMatrix<F>> = questions::to_matrix;
    exact_determinant(a: &ExactMatrix, field: &Context<F>, options: &Options)
        -> Result<Enclosed<F>> = questions::determinant;
    exact_inverse(a: &ExactMatrix, field: &Context<F>, options: &Options)
        -> Result<Enclosed<DMatrix<F>>> = questions::ask::<F, questions::Inverse>;
    exact_characteristic_polynomial(a: &ExactMatrix, field: &Context<F>, options: &Options)
        -> Result<Enclosed<Vec<F>>> = questions::ask::<F, questions::CharacteristicPolynomial>;
    exact_condition_number(a: &ExactMatrix, field: &Context<F>, options: &Options) -> Result<Norm>
        = questions::ask::<F, questions::ConditionNumber>;
    exact_qr(a: &ExactMatrix, field: &Context<F>, options: &Options) -> Result<Qr<F>>
        = questions::ask::<F, questions::QrFactors<false>>;
    exact_qr_with_pivoting(a: &ExactMatrix, field: &Context<F>, options: &Options) -> Result<Qr<F>>
        = questions::ask::<F, questions::QrFactors<true>>;
    exact_svd(a: &ExactMatrix, field: &Context<F>, options: &Options) -> Result<Svd<F>>
        = questions::ask::<F, questions::SingularValues>;
    exact_nullspace(a: &ExactMatrix, field: &Context<F>, options: &Options) -> Result<Nullspace<F>>
        = questions::ask::<F, questions::NullspaceBasis>;
    exact_eigen(a: &ExactMatrix, field: &Context<F>, options: &Options) -> Result<Eigen<F>>
        = questions::ask::<F, questions::Eigenpairs>;
    exact_schur(a: &ExactMatrix, field: &Context<F>, options: &Options) -> Result<Schur<F>>
        = questions::ask::<F, questions::SchurForm>;
    exact_solution(stack: &ExactMatrix, field: &Context<F>, options: &Options)
        -> Result<Enclosed<LinearSolution<F>>> = questions::ask::<F, questions::LinearSystem>;
    exact_generalized_eigen(stack: &ExactMatrix, field: &Context<F>, options: &Options)
        -> Result<GeneralizedEigen<F>> = questions::ask::<F, questions::Pencil>;
    exact_joint_eigen(stack: &ExactMatrix, field: &Context<F>, options: &Options)
        -> Result<JointEigen<F>> = questions::ask::<F, questions::Joint>;
}

table! {
    /// What needs a valuation.
    ValuationRoutines<F: Valuation>, valuation_routines;

    hessenberg_by_reflections(a: &DMatrix<F>) -> Result<Hessenberg<F>>
        = Hessenberg::compute_by_reflections;
    valuations_by_polygon(a: &DMatrix<F>) -> Result<Vec<(RootValuation, usize)>>
        = eigen::compute_by_polygon;
    valuations_by_iteration(a: &DMatrix<F>) -> Result<Vec<(RootValuation, usize)>>
        = eigen::compute_by_iteration;
    slopes(a: &DMatrix<F>, options: &Options) -> Result<Slopes<F>> = eigen::compute_slopes;
}

table! {
    /// What needs roots in the residue field.
    ResidueRoutines<F: ResidueField>, residue_routines;

    power_iteration_decomposition(a: &DMatrix<F>) -> Result<Vec<InvariantBlock<F>>>
        = eigen::compute_decomposition;
    cluster_point(family: Vec<DMatrix<F>>, count: usize) -> Result<Option<Vec<F>>>
        = eigen::cluster_point;
    exact_slopes(a: &ExactMatrix, field: &Context<F>, options: &Options) -> Result<Slopes<F>>
        = questions::slopes;
    tropical(given: Given<'_, F>, options: &Options) -> Result<Tropical> = solver::tropical;
}

pub const REAL: Routines<f64> = routines!(f64);
pub const REAL_32: Routines<f32> = routines!(f32);
pub const COMPLEX: Routines<Complex<f64>> = routines!(Complex<f64>);
pub const LONG_REAL: Routines<LongFloat> = routines!(LongFloat);
pub const LONG_COMPLEX: Routines<LongComplex> = routines!(LongComplex);

/// Defines a module with the three tables of a field with a valuation.
macro_rules! valued {
    ($module:ident, $element:ident) => {
        pub mod $module {
            use super::*;
            use crate::scalars::$element;

            pub const ROUTINES: Routines<$element> = routines!($element);
            pub const VALUATION_ROUTINES: ValuationRoutines<$element> =
                valuation_routines!($element);
            pub const RESIDUE_ROUTINES: ResidueRoutines<$element> = residue_routines!($element);
        }
    };
}

valued!(padic, Padic);
valued!(qadic, Qadic);
valued!(laurent, Laurent);
valued!(rational_laurent, RationalLaurent);
