//! The choices that a caller can make.

use std::any::Any;
use std::fmt;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::random::Rng;

/// How eigenvalues and eigenvectors are found. Every method gives the same proven digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fastest: one Hessenberg form, then O(n²) steps for each eigenvector.
    #[default]
    Auto,
    /// QR iteration, with the [`Shift`] of the options.
    Qr,
    /// Power iteration by repeated squaring: the paper's Eigvecs.
    Power,
    /// Inverse iteration with Rayleigh quotients.
    Inverse,
    /// The roots of the characteristic polynomial, then a nullspace for each.
    Classical,
}

/// The shift of QR iteration over a field with a valuation. R and C use Wilkinson's and Francis's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shift {
    /// The last diagonal entry, once it is close to an eigenvalue: the digits double at each step.
    #[default]
    Rayleigh,
    /// The lift of a residue, as in the paper: about one digit a step.
    Constant,
}

/// How the solver builds its normal form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// Degree by degree, which takes any system with finitely many solutions.
    #[default]
    Auto,
    /// The cokernel of the paper's Macaulay matrix, refused where its degree does not suffice.
    Macaulay,
}

/// A way from a system to its solutions. All that apply give the same answer, and the solver takes
/// the one that is likely to be the fastest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Route {
    /// The paper's: the eigenvectors of multiplication matrices. In R and C, exact input needs as
    /// many equations as unknowns, and simple solutions.
    NormalForm,
    /// A rational univariate representation, found modulo primes. For exact input whose
    /// coefficients are rational or, in C, Gaussian, in characteristic 0.
    Parametrization,
    /// The same in balls, which also takes `sqrt(2)` and `pi`. For exact input in R and C and,
    /// with a valuation, for one exact polynomial whose roots are separable.
    ParametrizationInBalls,
    /// Newton polygons. For one exact polynomial with a valuation, whose roots in the field are
    /// simple or zero.
    Polynomial,
    /// The solutions of the centre of approximate input, each then proven for every member. For as
    /// many equations as unknowns; in R and C more are first combined to as many.
    Centre,
    /// The reduction modulo π, and then Hensel's lemma. For the
    /// [`integral`](crate::System::integral) solutions of as many equations as unknowns.
    Polydisc,
}

/// Its name in JSON, such as `normal_form`.
impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NormalForm => "normal_form",
            Self::Parametrization => "parametrization",
            Self::ParametrizationInBalls => "parametrization_in_balls",
            Self::Polynomial => "polynomial",
            Self::Centre => "centre",
            Self::Polydisc => "polydisc",
        })
    }
}

/// What the progress callback is told.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The work at hand, such as `"normal form"`. For people: the words may change.
    pub stage: &'static str,
    /// How far the stage has come.
    pub done: usize,
    /// Where it ends, if that is known.
    pub total: Option<usize>,
}

type Callback = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// Options for the eigensolvers, the polynomial solver and exact matrices. Each ignores those that
/// do not concern it.
///
/// They are always the last argument. Where a function `f` takes the defaults, `f_with` takes these.
///
/// ```
/// use std::ops::ControlFlow;
/// use ostrowski::{ErrorKind, Method, Options, Qp, System};
///
/// let options = Options::new().method(Method::Power).on_progress(|_| ControlFlow::Break(()));
/// let stopped = "x^2 - 2".parse::<System>()?.solve_with(&Qp::new(7, 20)?, &options);
/// assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) shift: Shift,
    pub(crate) construction: Construction,
    pub(crate) macaulay_degree: Option<u32>,
    pub(crate) route: Option<Route>,
    pub(crate) digits: Option<u32>,
    rank_tolerance: Option<f64>,
    pub(crate) seed: u64,
    max_memory: u64,
    callback: Option<Arc<Callback>>,
    /// What one call has found that another may use. The solver knows its type.
    shared: Option<Arc<OnceLock<Box<dyn Any + Send + Sync>>>>,
    /// How many fields after this one would use it in place of a normal form.
    pub(crate) later_fields: usize,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self {
            method: Method::default(),
            shift: Shift::default(),
            construction: Construction::default(),
            macaulay_degree: None,
            route: None,
            digits: None,
            rank_tolerance: None,
            seed: 0,
            max_memory: limits::MEMORY,
            callback: None,
            shared: None,
            later_fields: 0,
        }
    }

    /// Chooses the eigen method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Chooses the shift of [`Method::Qr`].
    pub fn shift(self, shift: Shift) -> Self {
        Self { shift, ..self }
    }

    /// Chooses how the normal form is built.
    pub fn construction(self, construction: Construction) -> Self {
        Self {
            construction,
            ..self
        }
    }

    /// Chooses [`Construction::Macaulay`], at this degree in place of Macaulay's bound.
    pub fn macaulay_degree(self, degree: u32) -> Self {
        Self {
            macaulay_degree: Some(degree),
            ..self.construction(Construction::Macaulay)
        }
    }

    /// Makes the solver take this route and no other. One that does not apply is refused as
    /// [`ErrorKind::Shape`].
    pub fn route(self, route: Route) -> Self {
        Self {
            route: Some(route),
            ..self
        }
    }

    /// Asks that each [`Ball`](crate::Ball) of exact input in R or C have a radius of at most
    /// 10^−`digits` of its number. Without it the radius is at most 10⁻⁹ of the number or, in a
    /// point or an inverse, of the largest entry. A field with a valuation has its own precision.
    pub fn digits(self, digits: u32) -> Self {
        Self {
            digits: Some(digits),
            ..self
        }
    }

    /// In R and C, drops from the rank of rounded data what is no larger than this share of the
    /// equilibrated matrix. In floats of b bits and at order n it is 4√n·2^(1−b) by default.
    ///
    /// A function that uses it refuses one that is not in [0, 1), as [`ErrorKind::Syntax`].
    pub fn rank_tolerance(self, share: f64) -> Self {
        Self {
            rank_tolerance: Some(share),
            ..self
        }
    }

    pub(crate) fn tolerance_of_ranks(&self) -> Result<Option<f64>> {
        match self.rank_tolerance {
            Some(share) if !(0.0..1.0).contains(&share) => ErrorKind::Syntax.refuse(format!(
                "the tolerance of a rank is at least 0 and below 1, such as 1e-10, and not {share}"
            )),
            tolerance => Ok(tolerance),
        }
    }

    /// Seeds every random choice. One seed gives one answer, whatever the number of threads and the
    /// kernel that `OSTROWSKI_SIMD` chooses. With a valuation that holds on every machine. Floats
    /// may round otherwise on another CPU or system library.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Refuses work whose estimated memory exceeds this many bytes, before taking it.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self {
            max_memory: bytes,
            ..self
        }
    }

    /// Calls `callback` between steps. [`ControlFlow::Break`] ends the work with
    /// [`ErrorKind::Cancelled`].
    pub fn on_progress(
        self,
        callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self {
            callback: Some(Arc::new(callback)),
            ..self
        }
    }

    #[inline(never)]
    pub(crate) fn report(
        &self,
        stage: &'static str,
        done: usize,
        total: Option<usize>,
    ) -> Result<()> {
        match &self.callback {
            Some(callback) if callback(Progress { stage, done, total }).is_break() => {
                ErrorKind::Cancelled.refuse(format!("cancelled during the stage `{stage}`"))
            }
            _ => Ok(()),
        }
    }

    /// Checks an estimate against the limit. It is a float because it may dwarf any integer.
    pub(crate) fn afford(&self, bytes: f64, what: impl FnOnce() -> String) -> Result<()> {
        if bytes <= self.max_memory as f64 {
            return Ok(());
        }
        Err(self.too_large(bytes, &what()))
    }

    #[cold]
    #[inline(never)]
    fn too_large(&self, bytes: f64, what: &str) -> Error {
        ErrorKind::Limit.because(format!(
            "{what} would need about {} of memory, past the limit of {}; \
             raise the limit, or give a smaller problem",
            megabytes(bytes),
            megabytes(self.max_memory as f64),
        ))
    }

    pub(crate) fn require_digits_within_limit(&self) -> Result<()> {
        match self.digits {
            Some(digits) if digits > limits::PRECISION => ErrorKind::Limit.refuse(format!(
                "{digits} digits are past the limit of {}",
                limits::PRECISION
            )),
            _ => Ok(()),
        }
    }

    /// Those for the centre of approximate input, whose solutions are only a means.
    pub(crate) fn for_centre(&self) -> Self {
        Self {
            route: None,
            digits: None,
            ..self.clone()
        }
    }

    /// The same, whose copies keep for each other what does not depend on the field.
    pub(crate) fn sharing(&self) -> Self {
        Self {
            shared: Some(self.shared.clone().unwrap_or_default()),
            ..self.clone()
        }
    }

    /// Only the first is kept.
    pub(crate) fn share<T: Any + Send + Sync>(&self, found: impl FnOnce() -> T) {
        if let Some(shared) = &self.shared {
            shared.get_or_init(|| Box::new(found()));
        }
    }

    pub(crate) fn shared<T: Any>(&self) -> Option<&T> {
        self.shared.as_ref()?.get()?.downcast_ref()
    }

    pub(crate) fn rng(&self) -> Rng {
        Rng::with_seed(self.seed)
    }
}

fn megabytes(bytes: f64) -> String {
    match bytes / 1048576.0 {
        huge if huge > 1e7 => format!("{huge:.1e} MB"),
        small => format!("{small:.1} MB"),
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("shift", &self.shift)
            .field("construction", &self.construction)
            .field("macaulay_degree", &self.macaulay_degree)
            .field("route", &self.route)
            .field("digits", &self.digits)
            .field("rank_tolerance", &self.rank_tolerance)
            .field("seed", &self.seed)
            .field("max_memory", &self.max_memory)
            .finish_non_exhaustive()
    }
}
