//! A system as it is given to the solver, and what the reductions leave of it.

use std::borrow::Cow;
use std::rc::Rc;

use super::approximate::Approximate;
use super::exact::{Exact, Liberties};
use super::way_back::Reductions;
use crate::error::{Error, Result};
use crate::field::FinitePrecisionField;
use crate::input::{ApproximateSystem, Equation, Space, System, named};
use crate::lists::Listed;
use crate::modular::shadow::{Multiplicities, Shadow};
use crate::options::Options;
use crate::poly::Sparse;
use crate::quotient::{Order, afford_normal_form};

/// How often the input is held at once: as polynomials, in the field, and rounded for a residual.
const COPIES: f64 = 3.0;

/// A system over a field.
pub enum Given<'a, F: FinitePrecisionField> {
    Written(&'a System, &'a F::Context),
    Approximate(&'a ApproximateSystem<F>),
    /// The exact system that an approximate one lies around.
    Centre(&'a ApproximateSystem<F>),
}

impl<F: FinitePrecisionField> Clone for Given<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: FinitePrecisionField> Copy for Given<'_, F> {}

impl<'a, F: FinitePrecisionField> Given<'a, F> {
    pub fn field(&self) -> &'a F::Context {
        match *self {
            Self::Written(_, field) => field,
            Self::Approximate(system) | Self::Centre(system) => &system.field,
        }
    }

    /// Whether only integral solutions are wanted.
    pub fn is_integral(&self) -> bool {
        match self {
            Self::Written(system, _) => system.is_integral,
            Self::Approximate(system) | Self::Centre(system) => system.is_integral,
        }
    }

    pub fn space(&self) -> Space {
        match self {
            Self::Written(system, _) => system.space,
            Self::Approximate(system) | Self::Centre(system) => system.space,
        }
    }

    /// Its balls, unless it is exact.
    pub fn approximate(&self, options: &Options) -> Result<Option<Cow<'a, ApproximateSystem<F>>>> {
        Ok(match *self {
            Self::Written(system, field) => {
                system.require_no_inequalities()?;
                afford_terms(system, options)?;
                let balls = system
                    .is_approximate()
                    .then(|| system.to_approximate(field));
                balls.transpose()?.map(Cow::Owned)
            }
            Self::Approximate(system) => Some(Cow::Borrowed(system)),
            Self::Centre(_) => None,
        })
    }

    /// Whether it is written with decimals, and has more equations than unknowns.
    pub fn may_be_measurements(&self) -> Result<bool> {
        let Self::Written(system, field) = *self else {
            return Ok(false);
        };
        Ok(system.has_decimals && system.unknowns_fixed() > system.variables(field)?.len())
    }

    /// Adds what the text may have meant to a refusal about the dimension.
    pub fn advising(&self, error: Error) -> Error {
        match self {
            Self::Written(system, _) => error.advising(system.vocabulary.advice.as_deref()),
            Self::Approximate(_) | Self::Centre(_) => error,
        }
    }
}

/// Affine equations over a field, with the way back from their solutions to those that were asked
/// for.
pub struct Problem<'a, F: FinitePrecisionField> {
    pub field: &'a F::Context,
    pub options: &'a Options,
    pub input: Input<'a, F>,
}

pub enum Input<'a, F: FinitePrecisionField> {
    /// It can be had to any number of digits.
    Exact(Box<Exact<'a>>),
    /// The paper's model: its digits are final.
    Approximate(Approximate<F>),
}

impl<'a, F: FinitePrecisionField> Problem<'a, F> {
    /// # Errors
    /// If the system is seen to have infinitely many solutions.
    pub fn new(given: Given<'a, F>, liberties: Liberties, options: &'a Options) -> Result<Self> {
        let field = given.field();
        let input = match (given.approximate(options)?, given) {
            (Some(system), _) => Self::of_approximate(system.into_owned(), options),
            (None, Given::Written(system, _)) => {
                Self::of_written(system, field, liberties, options)
            }
            (None, Given::Approximate(system) | Given::Centre(system)) => {
                Exact::of_centre(system, liberties, options)
                    .map(Box::new)
                    .map(Input::Exact)
            }
        };
        let input = input.map_err(|error| given.advising(error))?;
        Ok(Self {
            field,
            options,
            input,
        })
    }

    /// Exact equations over any `field` that has the symbols of their own.
    pub fn of_exact(exact: Box<Exact<'a>>, field: &'a F::Context) -> Self {
        Self {
            field,
            options: exact.options,
            input: Input::Exact(exact),
        }
    }

    fn of_written(
        system: &System,
        field: &F::Context,
        liberties: Liberties,
        options: &'a Options,
    ) -> Result<Input<'a, F>> {
        let exact = system.bind(field).and_then(|equations| {
            if equations.binding.field.characteristic > 0 {
                // This names the place of a number that the field lacks, as the shadow would not.
                equations.evaluate::<F>(field, 1)?;
            }
            Exact::of_system(system, equations, liberties, options)
        });
        let exact = exact.map_err(|error| system.listing_unknowns(field, error))?;
        Ok(Input::Exact(Box::new(exact)))
    }

    fn of_approximate(system: ApproximateSystem<F>, options: &Options) -> Result<Input<'a, F>> {
        afford_normal_form(system.variables.len(), &system.equations, options)?;
        let system = Rc::new(system);
        Approximate::new(Rc::clone(&system), options, options.rng())
            .map(Input::Approximate)
            .map_err(|error| error.listing_unknowns(named(&system.variables)))
    }

    /// The same solutions, in another random chart of projective space.
    pub fn in_another_chart(&self) -> Result<Self> {
        let input = match &self.input {
            Input::Exact(exact) => Input::Exact(Box::new(exact.in_random_chart()?)),
            Input::Approximate(balls) => Input::Approximate(balls.in_another_chart(self.options)?),
        };
        Ok(Self { input, ..*self })
    }

    pub fn exact(&self) -> Option<&Exact<'a>> {
        match &self.input {
            Input::Exact(exact) => Some(exact),
            Input::Approximate(_) => None,
        }
    }

    /// The equations, to so many `digits` if they are exact. Floats have their own.
    pub fn equations(&self, digits: i64) -> Result<Vec<Sparse<F>>> {
        match &self.input {
            Input::Exact(exact) => exact.equations.evaluate(self.field, digits),
            Input::Approximate(balls) => Ok(balls.equations.clone()),
        }
    }

    /// The degree of each equation.
    pub fn degrees(&self) -> Vec<usize> {
        match &self.input {
            Input::Exact(exact) => exact.equations.polynomials().map(Sparse::degree).listed(),
            Input::Approximate(balls) => balls.equations.iter().map(Sparse::degree).listed(),
        }
    }

    /// How many unknowns the equations have.
    pub fn variables(&self) -> usize {
        match &self.input {
            Input::Exact(exact) => exact.variables(),
            Input::Approximate(balls) => balls.variables(),
        }
    }

    pub fn reductions(&self) -> &Reductions {
        match &self.input {
            Input::Exact(exact) => &exact.reductions,
            Input::Approximate(balls) => &balls.reductions,
        }
    }

    /// An order for which the equations are a Gröbner basis.
    pub fn groebner(&self) -> Option<&Order> {
        match &self.input {
            Input::Exact(exact) => exact.groebner.as_ref(),
            Input::Approximate(balls) => balls.groebner.as_ref(),
        }
    }

    /// Those of the solutions of exact input.
    pub fn multiplicities(&self) -> Result<Option<&Multiplicities>> {
        let of_exact = self.exact().map(|exact| exact.shadow.multiplicities());
        of_exact.transpose()
    }

    pub fn shadow(&self) -> Option<&dyn Shadow> {
        match &self.input {
            Input::Exact(exact) => Some(&*exact.shadow),
            Input::Approximate(balls) => balls.shadow.as_deref(),
        }
    }
}

/// Refuses before the terms of the text become those of polynomials.
fn afford_terms(system: &System, options: &Options) -> Result<()> {
    let unknowns = system.vocabulary.names.len();
    let terms = || {
        system
            .equations
            .iter()
            .flat_map(|(f, _)| &f.numerator.terms)
    };
    let count = terms().count();
    // Exact linear terms share their exponents.
    let sharing = match system.is_approximate() {
        true => 0,
        false => terms()
            .filter(|term| matches!(term.powers[..], [(_, 1)]))
            .count(),
    };
    let bytes = sharing as f64 * Equation::bytes_of_a_term(0)
        + (count - sharing) as f64 * Equation::bytes_of_a_term(unknowns);
    options.afford(COPIES * bytes, || {
        format!("{count} terms in {unknowns} unknowns")
    })
}
