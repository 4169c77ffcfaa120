//! An exact system in one chart, with its shadow.

use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::chart::choose_chart;
use super::isolated::isolating_condition;
use super::linear::{Constants, substitute_linear};
use super::way_back::{Reduction, Reductions};
use crate::error::Result;
use crate::field::{FinitePrecisionField, Rational};
use crate::input::{
    ApproximateSystem, Equation, ExactEquations, Shadower, Space, System, is_solution,
    require_homogeneous, separability,
};
use crate::modular::shadow::{Separability, Shadow, random_eliminant};
use crate::options::Options;
use crate::poly::Multiplicative;
use crate::quotient::{MonomialOrder, Order};
use crate::random::Rng;

/// How often the equations are held at once: exactly, in the shadow and at a working precision.
const COPIES: f64 = 6.0;

const HINT: &str = "--isolated gives the isolated ones";

/// What may be done to exact equations beyond what they need.
#[derive(Clone, Copy)]
pub struct Liberties {
    /// Linear equations may be substituted, if their constant terms are of this kind.
    pub substitution: Option<Constants>,
    /// Triangular equations may be taken for a Gröbner basis.
    pub triangular: bool,
}

/// Exact equations that are known to have finitely many solutions.
pub struct Exact<'a> {
    pub options: &'a Options,
    /// With no term that is zero in the field.
    pub equations: ExactEquations,
    pub reductions: Reductions,
    /// An order for which they are a Gröbner basis.
    pub groebner: Option<Order>,
    pub shadow: Box<dyn Shadow>,
    /// What the primes are drawn from: the seed and the text.
    pub seed: u64,
    separability: OnceCell<Separability>,
}

impl<'a> Exact<'a> {
    /// Reduces the `equations` that a `system` has over some field.
    pub fn of_system(
        system: &System,
        equations: ExactEquations,
        liberties: Liberties,
        options: &'a Options,
    ) -> Result<Self> {
        let seed = options.seed ^ system.fingerprint;
        let reduced =
            |equations, order| Self::new(equations, system.space, order, seed, liberties, options);
        if !system.is_isolated {
            return reduced(equations, system.groebner).map_err(|error| error.advising(Some(HINT)));
        }
        let dimension = match reduced(equations.clone(), system.groebner) {
            Err(error) => error.dimension().ok_or(error)?,
            finite => return finite,
        };
        let mut equations = equations;
        let rng = &mut Rng::with_seed(!seed);
        let condition = isolating_condition(&mut equations, system.space, rng, options)?;
        equations.nonzero.push(condition);
        let mut exact = reduced(equations, None)?;
        exact.reductions.dimension = dimension;
        Ok(exact)
    }

    /// Reduces `equations` of some field, whose solutions lie in a `space`, and which may be said to
    /// be a Gröbner basis for an `order`.
    ///
    /// # Errors
    /// If they have infinitely many solutions.
    fn new(
        mut equations: ExactEquations,
        space: Space,
        order: Option<MonomialOrder>,
        seed: u64,
        liberties: Liberties,
        options: &'a Options,
    ) -> Result<Self> {
        let mut rng = Rng::with_seed(seed);
        let mut reductions = Reductions::new(&equations.variables, space);
        let is_affine = space == Space::Affine;
        let is_free = is_affine && order.is_none();
        if !is_affine {
            require_homogeneous(&equations.nonzero)?;
        }

        if let Some(constants) = liberties.substitution.filter(|_| is_free) {
            equations.drop_rational_zeros();
            let substitution = substitute_linear(&mut equations, constants, options)?;
            let reduction = substitution.map(Rc::new).map(Reduction::Substitution);
            reductions.stack.extend(reduction);
        }
        equations.afford(COPIES, options)?;

        equations.impose_where_needed(options, &mut rng)?;
        if equations.conditions > 0 {
            let shown = equations.shown_variables().len();
            reductions.stack.push(Reduction::Conditions(shown));
        }
        if order.is_some() {
            equations.require_no_conditions("a Gröbner basis")?;
        }

        let mut groebner = order.filter(|_| is_affine).map(Order::Given);
        if is_free && liberties.triangular {
            groebner = equations.triangular();
        }
        let shadow = if is_affine {
            equations.reduce_to_shadow(groebner.as_ref(), options, &mut rng)?
        } else {
            choose_chart(&mut equations, options, &mut rng)?
        };
        Ok(Self {
            options,
            equations,
            reductions,
            groebner,
            shadow,
            seed,
            separability: OnceCell::new(),
        })
    }

    /// That of an approximate `system`. It is a Gröbner basis at best nearly.
    pub fn of_centre<F: FinitePrecisionField>(
        system: &ApproximateSystem<F>,
        liberties: Liberties,
        options: &'a Options,
    ) -> Result<Self> {
        let centre = system.written()?.centre();
        // As for a text, no input can be made to suit the primes of a seed.
        let mut hasher = Multiplicative::default();
        centre.coefficients().for_each(|c| c.hash(&mut hasher));
        let seed = options.seed ^ hasher.finish();
        Self::new(centre, system.space, None, seed, liberties, options)
    }

    /// The same affine system in a random chart of projective space, where its large solutions are
    /// integral and cost no digits.
    pub(super) fn in_random_chart(&self) -> Result<Self> {
        let mut equations = self.equations.homogenized();
        let mut rng = Rng::with_seed(self.seed);
        let shadow = choose_chart(&mut equations, self.options, &mut rng)?;
        let mut reductions = self.reductions.clone();
        reductions.stack.push(Reduction::Homogenization);
        Ok(Self {
            equations,
            reductions,
            groebner: None,
            shadow,
            separability: OnceCell::new(),
            ..*self
        })
    }

    pub fn variables(&self) -> usize {
        self.equations.variables.len()
    }

    pub fn is_square(&self) -> bool {
        self.equations.list.len() == self.variables()
    }

    /// The equations of the input, without those of the conditions and the chart.
    pub fn given_equations(&self) -> &[Equation] {
        if let Some(substitution) = self.reductions.substitution() {
            return &substitution.input.list;
        }
        let list = &self.equations.list;
        let added = self.equations.conditions + usize::from(self.reductions.has_chart());
        &list[..list.len() - added]
    }

    /// The point with the coordinates of a `guess`, if it has them all and solves the input exactly.
    pub fn rational_solution(
        &self,
        guess: impl IntoIterator<Item = Option<Rational>>,
    ) -> Option<Vec<Rational>> {
        let point: Vec<_> = guess.into_iter().collect::<Option<_>>()?;
        let is_admitted = self.unsubstituted().admits(&point);
        (is_admitted && is_solution(&point, self.given_equations())).then_some(point)
    }

    /// The equations, with their conditions, in the unknowns of the input.
    pub fn unsubstituted(&self) -> &ExactEquations {
        let substitution = self.reductions.substitution();
        substitution.map_or(&self.equations, |substitution| &substitution.input)
    }

    /// How many solutions, with multiplicity, have this unknown of the input zero.
    pub fn zeros(&self, variable: usize) -> Result<usize> {
        let Some(substitution) = self.reductions.substitution() else {
            return self.shadow.zeros(variable);
        };
        let mut others = self.equations.clone();
        others.impose(&substitution.values.list[variable])?;
        let mut rng = Rng::with_seed(self.seed);
        let shadow = others.reduce_to_shadow(None, self.options, &mut rng)?;
        let all = self.shadow.basis()?.len();
        Ok(all.saturating_sub(shadow.basis()?.len()))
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
            random_eliminant(field, self.variables(), images, order, self.options).map(Some)
        };
        let found = separability(
            &self.equations.binding,
            self.shadow.multiplicities()?,
            &mut Rng::with_seed(self.seed),
            &eliminant,
        )?;
        Ok(*self.separability.get_or_init(|| found))
    }
}
