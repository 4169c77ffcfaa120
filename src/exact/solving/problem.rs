//! An exact system in one field and one chart, with its shadow.

use std::cell::OnceCell;
use std::rc::Rc;

use super::chart::choose_chart;
use crate::error::Result;
use crate::exact::conditions::require_homogeneous;
use crate::exact::equations::{Equation, ExactEquations};
use crate::exact::linear::{Constants, Substitution, substitute_linear};
use crate::exact::separability::separability;
use crate::exact::shadower::Shadower;
use crate::exact::system::System;
use crate::field::{Field, FinitePrecisionField};
use crate::options::{Construction, Method, Options};
use crate::quotient::{Order, bezout};
use crate::random::Rng;
use crate::shadow::{Separability, Shadow, random_eliminant};
use crate::solver::{Found, LargeRules, Ranks, Recipe, Solution, Solutions, Space};

/// Below this Bézout number, more digits are cheaper than another chart.
const FEWEST_SOLUTIONS_TO_CHANGE_CHART: f64 = 64.0;

/// How often the equations are held at once: exactly, in the shadow and at a working precision.
const COPIES: f64 = 6.0;

/// How the solutions of the equations at hand relate to those that were asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Affine,
    /// They are projective points, in the chart of the last equation.
    Projective,
    /// The same, of an affine system that the last variable made homogeneous.
    Homogenized,
}

/// An exact system that is known to have finitely many solutions.
pub struct Problem<'a, F: FinitePrecisionField> {
    pub field: &'a F::Context,
    pub options: &'a Options,
    /// With no term that is zero in the field.
    pub equations: ExactEquations,
    /// The way back to the input, if the equations are what remained of it.
    pub substitution: Option<Rc<Substitution>>,
    pub shadow: Box<dyn Shadow>,
    separability: OnceCell<Separability>,
    pub view: View,
    groebner: Option<Order>,
    /// What the primes are drawn from: the seed and the text.
    pub seed: u64,
}

impl<'a, F: FinitePrecisionField> Problem<'a, F> {
    /// For a question whose answer depends on all the unknowns being there.
    ///
    /// # Errors
    /// If the system has infinitely many solutions.
    pub fn new(system: &System, field: &'a F::Context, options: &'a Options) -> Result<Self> {
        Self::substituting(system, field, None, options)
    }

    /// The same, but linear equations whose constant terms are such `constants` may be substituted.
    pub fn substituting(
        system: &System,
        field: &'a F::Context,
        constants: Option<Constants>,
        options: &'a Options,
    ) -> Result<Self> {
        Self::with_shadow(system, field, constants, options)
            .map_err(|error| system.listing_unknowns(field, error))
    }

    fn with_shadow(
        system: &System,
        field: &'a F::Context,
        constants: Option<Constants>,
        options: &'a Options,
    ) -> Result<Self> {
        let mut equations = system.bind(field)?;
        if field.characteristic() > 0 {
            // This names the place of a number that the field lacks, as the shadow would not.
            equations.evaluate::<F>(field, 1)?;
        }
        let seed = options.seed ^ system.fingerprint;
        let mut rng = Rng::with_seed(seed);
        if system.space() == Space::Projective {
            require_homogeneous(&equations.nonzero)?;
        }
        let mut substitution = None;
        if let Some(constants) = constants
            && system.space() == Space::Affine
            && system.groebner.is_none()
            && options.construction == Construction::Auto
        {
            equations.drop_rational_zeros();
            let characteristic = field.characteristic();
            substitution = substitute_linear(&mut equations, characteristic, constants, options)?;
        }
        equations.afford(COPIES, options)?;
        equations.impose_where_needed(options, &mut rng)?;
        if system.groebner.is_some() {
            equations.require_no_conditions("a Gröbner basis")?;
        }
        let mut groebner = None;
        let (view, shadow) = match system.space() {
            Space::Projective => {
                let shadow = choose_chart(&mut equations, options, &mut rng)?;
                (View::Projective, shadow)
            }
            Space::Affine => {
                groebner = system.groebner.map(Order::Given);
                if groebner.is_none() && options.construction == Construction::Auto {
                    groebner = equations.triangular();
                }
                let shadow = equations.reduce_to_shadow(groebner.as_ref(), options, &mut rng)?;
                (View::Affine, shadow)
            }
        };
        Ok(Self {
            field,
            options,
            equations,
            substitution: substitution.map(Rc::new),
            shadow,
            separability: OnceCell::new(),
            view,
            groebner,
            seed,
        })
    }

    /// The same equations and shadow over a field that has the same symbols.
    pub fn over<G: FinitePrecisionField>(self, field: &'a G::Context) -> Problem<'a, G> {
        Problem {
            field,
            options: self.options,
            equations: self.equations,
            substitution: self.substitution,
            shadow: self.shadow,
            separability: self.separability,
            view: self.view,
            groebner: self.groebner,
            seed: self.seed,
        }
    }

    /// That of the solutions.
    pub fn separability(&self) -> Result<Separability> {
        if let Some(&known) = self.separability.get() {
            return Ok(known);
        }
        let eliminant = |shadower: &Shadower<_>| {
            let images = self.equations.polynomials().map(|f| shadower.polynomial(f));
            let Some(images) = images.collect() else {
                return Ok(None);
            };
            let field = shadower.field.clone();
            let order = self.groebner.as_ref();
            random_eliminant(field, self.variable_count(), images, order, self.options).map(Some)
        };
        let found = separability(
            &self.equations.binding,
            self.shadow.multiplicities()?,
            &mut Rng::with_seed(self.seed),
            &eliminant,
        )?;
        Ok(*self.separability.get_or_init(|| found))
    }

    pub fn variable_count(&self) -> usize {
        self.equations.variables.len()
    }

    pub fn is_square(&self) -> bool {
        self.equations.list.len() == self.variable_count()
    }

    /// Whether there is one unknown, and no option asks how to treat a matrix.
    pub fn needs_no_matrix(&self) -> bool {
        self.variable_count() == 1
            && self.options.method == Method::Auto
            && self.options.construction == Construction::Auto
    }

    /// Where the solutions that were asked for lie.
    pub fn space(&self) -> Space {
        match self.view {
            View::Affine | View::Homogenized => Space::Affine,
            View::Projective => Space::Projective,
        }
    }

    /// The equations of the input, without those of the conditions and the chart.
    pub fn given_equations(&self) -> &[Equation] {
        if let Some(substitution) = &self.substitution {
            return &substitution.input.list;
        }
        let list = &self.equations.list;
        let added = self.equations.conditions + usize::from(self.view != View::Affine);
        &list[..list.len() - added]
    }

    /// By the construction of the options.
    pub fn recipe(&self) -> Recipe<'_> {
        Recipe {
            variables: self.variable_count(),
            ranks: Ranks::Exact(&*self.shadow),
            groebner: self.groebner.as_ref(),
            construction: self.options.construction,
            large_rules: LargeRules::Accept,
            rival: None,
            options: self.options,
        }
    }

    /// Whether the system is square, affine and large enough for its digits to matter, with nothing
    /// chosen that ties it to its variables, and no solution at infinity that a chart would gain.
    pub fn may_change_chart(&self) -> bool {
        self.view == View::Affine
            && self.shadow.is_regular()
            && self.equations.conditions == 0
            && self.variable_count() > 1
            && bezout(self.equations.polynomials()) >= FEWEST_SOLUTIONS_TO_CHANGE_CHART
            && self.groebner.is_none()
            && self.options.construction == Construction::Auto
    }

    /// The same system in a random chart of projective space, where its large solutions are
    /// integral and cost no digits.
    pub fn in_random_chart(&self) -> Result<Self> {
        let mut equations = self.equations.homogenized();
        let mut rng = Rng::with_seed(self.seed);
        let shadow = choose_chart(&mut equations, self.options, &mut rng)?;
        Ok(Self {
            equations,
            substitution: self.substitution.clone(),
            shadow,
            separability: OnceCell::new(),
            view: View::Homogenized,
            groebner: None,
            ..*self
        })
    }

    pub fn answer(&self, found: Found<Solution<F>>) -> Solutions<F> {
        Solutions {
            field: self.field.clone(),
            variables: self.input().variables.clone(),
            degree: found.degree,
            solutions: found.solutions,
            assumes_ranks: false,
        }
        .in_named_variables()
    }
}
