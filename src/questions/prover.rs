//! Takes an exact matrix of R or C through the ways to a proof, whatever the caller's floats are.

use nalgebra::DMatrix;
use num_complex::Complex;

use super::irrational::IrrationalMatrix;
use crate::driver::{Allowance, drive};
use crate::enclosure::ball::Goal;
use crate::enclosure::matrices::ShortFloat;
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, FloatField};
use crate::input::{Entries, EntryDigits, LazyShadow, Members};
use crate::kernel::Mat;
use crate::modular::shadow::Layout;
use crate::modular::{IntegerMatrix, Primes};
use crate::options::Options;
use crate::precision::{Width, Widths};
use crate::request::Attempt;
use crate::scalars::DoubleDouble;

/// About how many matrices of balls a proof in floats holds at once.
const COPIES_IN_FLOATS: usize = 12;

/// About the bytes of an exact entry that is short: as a fraction, as an integer and as a ball.
pub const BYTES_OF_AN_EXACT_ENTRY: usize = 256;

/// An exact result is rounded to so many bits more than are needed, so that its floats are the
/// nearest but for rare ties.
const GUARD_BITS: u32 = 16;

/// How a number is proven.
#[derive(Clone, Copy)]
enum Way {
    /// In short floats, with a bound on every error. It may fail.
    Floats,
    Exactly,
}

/// What can be proven in either way.
pub trait Proof {
    type Output;

    /// From the entries, each rounded once.
    fn in_floats<W: ShortFloat>(
        &self,
        prover: &MatrixProver,
        a: DMatrix<W>,
    ) -> Attempt<Self::Output>;

    fn exactly(&self, prover: &MatrixProver) -> Result<Self::Output>;
}

/// An exact matrix that is not empty, and the accuracy that is asked of it.
pub struct MatrixProver<'a> {
    pub entries: &'a Entries<'a>,
    pub shadow: LazyShadow<'a>,
    pub options: &'a Options,
    pub goal: Goal,
    /// Those of the caller's floats.
    pub field_bits: u32,
    /// Whether every entry is.
    pub is_real: bool,
    pub seed: u64,
}

impl<'a> MatrixProver<'a> {
    pub fn new<F: ArchimedeanField>(
        entries: &'a Entries<'a>,
        field: &F::Context,
        options: &'a Options,
        seed: u64,
    ) -> Self {
        Self {
            entries,
            shadow: LazyShadow::new(entries, seed),
            options,
            goal: Goal::new::<F>(field, options),
            field_bits: F::Real::significant_bits(&F::reals(field)),
            is_real: entries.are_real(),
            seed,
        }
    }

    /// The same work on the centre of other `members`, which are written with the same names.
    pub fn on<T>(
        &self,
        members: &Members,
        layout: Layout,
        work: impl FnOnce(&MatrixProver) -> Result<T>,
    ) -> Result<T> {
        let (rows, cols) = members.shape();
        let entries = &Entries {
            storage: &members.storage(),
            rows,
            cols,
            layout,
            ..self.entries.clone()
        };
        work(&MatrixProver {
            entries,
            shadow: LazyShadow::new(entries, self.seed),
            is_real: entries.are_real(),
            ..*self
        })
    }

    pub fn order(&self) -> usize {
        self.entries.rows
    }

    /// The first of the short floats that has the bits of the goal.
    pub fn cheapest_floats(&self) -> Option<Width> {
        let mut short = [Width::Own, Width::DoubleDouble].into_iter();
        short.find(|width| self.goal.bits() < width.bits())
    }

    /// In floats from the `first` on, and then exactly.
    pub fn prove<P: Proof>(&self, proof: &P, first: Option<Width>) -> Result<P::Output> {
        let mut ways = Vec::new();
        ways.extend(first.map(|first| (Way::Floats, Allowance::of(Widths::short(first)))));
        ways.push((Way::Exactly, Allowance::of(Widths::own())));
        drive(&ways, self.options, |way, choices| {
            match (way, choices.precision, self.is_real) {
                (Way::Floats, Width::Own, true) => self.attempt::<f64, P>(proof),
                (Way::Floats, Width::Own, false) => self.attempt::<Complex<f64>, P>(proof),
                (Way::Floats, _, true) => self.attempt::<DoubleDouble, P>(proof),
                (Way::Floats, _, false) => self.attempt::<Cx<DoubleDouble>, P>(proof),
                (Way::Exactly, ..) => Ok(proof.exactly(self)?),
            }
        })
    }

    fn attempt<W: ShortFloat, P: Proof>(&self, proof: &P) -> Attempt<P::Output> {
        self.afford(COPIES_IN_FLOATS * (size_of::<W>() + size_of::<f64>()))?;
        let a = self.entries.evaluate(&W::FIELD, EntryDigits::all(0))?;
        proof.in_floats::<W>(self, a)
    }

    pub fn integer_matrix(&self) -> Result<IntegerMatrix> {
        self.afford(BYTES_OF_AN_EXACT_ENTRY)?;
        Ok(IntegerMatrix::new(&self.entries.gaussians()?))
    }

    /// What takes the place of the integer matrix, if there is none.
    pub fn irrational_matrix(&self) -> Result<Option<IrrationalMatrix>> {
        if !self.entries.are_irrational() {
            return Ok(None);
        }
        self.in_balls().map(Some)
    }

    /// The same for any entries.
    pub fn in_balls(&self) -> Result<IrrationalMatrix> {
        self.afford(BYTES_OF_AN_EXACT_ENTRY)?;
        IrrationalMatrix::new(self.entries, self.seed, self.options)
    }

    pub fn primes(&self) -> Primes<'a> {
        Primes::new(self.seed, self.is_real, self.options)
    }

    /// The bits that an exact result is rounded to.
    pub fn result_bits(&self) -> u32 {
        let needed = self.goal.bits().max(self.field_bits);
        needed.max(f64::MANTISSA_DIGITS) + GUARD_BITS
    }

    pub fn afford(&self, bytes_of_an_entry: usize) -> Result<()> {
        let Entries { rows, cols, .. } = *self.entries;
        let bytes = rows as f64 * cols as f64 * bytes_of_an_entry as f64;
        let what = || format!("a proof for a dense matrix of {rows} by {cols}");
        self.options.afford(bytes, what)
    }
}

pub fn to_mat<W: Clone>(a: &DMatrix<W>) -> Mat<W> {
    Mat {
        rows: a.nrows(),
        cols: a.ncols(),
        data: a.as_slice().to_vec(),
    }
}
