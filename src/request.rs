//! What a stage of the pipeline gives the driver: a result, a step towards one, or a request.

use std::ops::ControlFlow;

use crate::error::{Error, ErrorKind};

/// A choice that the driver can make again, from the cheapest to the dearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// Another construction of the normal form, and so another basis.
    Basis,
    /// A higher working precision.
    Digits,
    /// Another chart of projective space.
    Chart,
    /// The next route of the plan.
    Route,
}

/// What a stage needs, and why.
#[derive(Clone, Debug)]
pub struct Request {
    pub need: Need,
    /// How many digits the result lacked, if there was a result.
    pub shortfall: Option<i64>,
    /// What the user is told if the need cannot be met.
    refusal: Error,
}

/// Why a stage has no result.
#[derive(Clone, Debug)]
pub enum Stop {
    /// Another choice may give one.
    Request(Request),
    /// No choice can.
    Refusal(Error),
}

/// The result of a stage.
pub type Attempt<T> = Result<T, Stop>;

impl Need {
    /// The request for this. The `reason` is the message of the refusal if it cannot be had.
    #[inline(never)]
    pub fn because(self, reason: impl Into<String>) -> Stop {
        // Only a route that was forced has none after it.
        let kind = match self {
            Self::Route => ErrorKind::Shape,
            _ => ErrorKind::Precision,
        };
        Stop::Request(Request {
            need: self,
            shortfall: None,
            refusal: kind.because(reason),
        })
    }

    pub fn request<T>(self, reason: impl Into<String>) -> Attempt<T> {
        Err(self.because(reason))
    }
}

/// Asks for a higher working precision, for a result that lacked `shortfall` digits if it is known.
pub fn too_few_digits<T>(shortfall: Option<i64>) -> Attempt<T> {
    let reason = "the working precision did not prove the digits that were asked for";
    Err(Stop::Request(Request {
        need: Need::Digits,
        shortfall,
        refusal: ErrorKind::Precision.because(reason),
    }))
}

/// `None` in place of a request, which approximate input cannot meet.
pub fn if_proven<T>(attempt: Attempt<T>) -> Attempt<Option<T>> {
    match attempt {
        Ok(result) => Ok(Some(result)),
        Err(Stop::Request(_)) => Ok(None),
        Err(refusal) => Err(refusal),
    }
}

impl Request {
    /// Whether an iteration ran out of steps, and not of digits.
    pub fn is_for_convergence(&self) -> bool {
        self.refusal.kind() == ErrorKind::NoConvergence
    }

    pub fn into_refusal(self) -> Error {
        self.refusal
    }
}

impl Stop {
    /// Where this asks for digits, asks first for a `cheaper` choice, which may lose fewer.
    pub fn needing(mut self, cheaper: Need) -> Self {
        if let Self::Request(request) = &mut self
            && request.need == Need::Digits
        {
            request.need = cheaper;
        }
        self
    }

    /// Where this is a limit, asks for another route, which may stay within it.
    pub fn rerouted_at_limit(self) -> Self {
        match self {
            Self::Refusal(refusal) if refusal.kind() == ErrorKind::Limit => {
                Self::Request(Request {
                    need: Need::Route,
                    shortfall: None,
                    refusal,
                })
            }
            other => other,
        }
    }

    /// The refusal, where no other choice can be made.
    pub fn into_error(self) -> Error {
        match self {
            Self::Request(request) => request.refusal,
            Self::Refusal(error) => error,
        }
    }
}

/// The linear algebra takes the digits of its input as final, and refuses if they are too few. To a
/// stage they are only working digits, so there such a refusal becomes a request.
impl From<Error> for Stop {
    #[inline(never)]
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::Precision | ErrorKind::NoConvergence => Self::Request(Request {
                need: Need::Digits,
                shortfall: None,
                refusal: error,
            }),
            _ => Self::Refusal(error),
        }
    }
}

/// A result in the making, which goes a step at a time so that another route can take turns.
pub struct Making<'a, T>(Box<dyn FnMut() -> Attempt<ControlFlow<T, f64>> + 'a>);

impl<'a, T: 'a> Making<'a, T> {
    /// Each call of `step` gives the result, or else about how many products it took.
    pub fn new(step: impl FnMut() -> Attempt<ControlFlow<T, f64>> + 'a) -> Self {
        Self(Box::new(step))
    }

    /// One that needs no more steps.
    pub fn done(outcome: Attempt<T>) -> Self {
        let mut outcome = Some(outcome.map(ControlFlow::Break));
        Self::new(move || outcome.take().expect("no step follows the last"))
    }

    pub fn step(&mut self) -> Attempt<ControlFlow<T, f64>> {
        (self.0)()
    }

    /// All the steps that are left.
    pub fn finish(mut self) -> Attempt<T> {
        loop {
            if let ControlFlow::Break(result) = self.step()? {
                return Ok(result);
            }
        }
    }

    /// The same steps, and then `next` on their outcome.
    pub fn then<U: 'a>(mut self, next: impl Fn(Attempt<T>) -> Attempt<U> + 'a) -> Making<'a, U> {
        Making::new(move || match self.step() {
            Ok(ControlFlow::Continue(work)) => Ok(ControlFlow::Continue(work)),
            Ok(ControlFlow::Break(result)) => next(Ok(result)).map(ControlFlow::Break),
            Err(stop) => next(Err(stop)).map(ControlFlow::Break),
        })
    }
}
