//! The choice of how to build a normal form.

use std::cell::LazyCell;

use crate::error::{Error, ErrorKind, Result};
use crate::field::FinitePrecisionField;
use crate::kernel::{Arithmetic, Frame, NEGLIGIBLE, with_balls};
use crate::options::{Construction, Options};
use crate::poly::{Monomial, Sparse};
use crate::quotient::NormalForm;
use crate::quotient::Quotient;
use crate::quotient::border::Border;
use crate::quotient::echelon::{Echelon, undecided};
use crate::quotient::groebner::{self, Order};
use crate::quotient::macaulay;
use crate::shadow::{Guide, Plan, Shadow, unlucky};

/// All that the solver knows of a system but its coefficients in the field.
pub struct Setup {
    pub variables: usize,
    /// Without one, the field's own zero test decides.
    pub shadow: Option<Box<dyn Shadow>>,
    pub groebner: Option<Order>,
    pub options: Options,
    /// Whether to give up at the first rule that is not integral, which would cost digits.
    pub has_better_chart: LazyCell<bool, Box<dyn FnOnce() -> bool>>,
}

impl Setup {
    pub fn new(
        variables: usize,
        shadow: Option<Box<dyn Shadow>>,
        groebner: Option<Order>,
        options: &Options,
    ) -> Self {
        Self {
            variables,
            shadow,
            groebner,
            options: options.clone(),
            has_better_chart: LazyCell::new(Box::new(|| false)),
        }
    }

    /// Refuses at once what would fill the memory before any relation could appear.
    pub fn afford<C>(variables: usize, equations: &[Sparse<C>], options: &Options) -> Result<()> {
        let linear = equations.iter().filter(|f| f.degree() <= 1).count();
        let lowest = equations
            .iter()
            .map(Sparse::degree)
            .filter(|&degree| degree > 1)
            .min()
            .unwrap_or(1);
        let size = Monomial::count_up_to(variables.saturating_sub(linear), lowest - 1);
        options.afford(64.0 * size * size, || {
            format!("a normal form in {variables} variables of degree {lowest}")
        })
    }

    /// The normal form, with up to `digits` significant digits.
    pub fn normal_form<F: FinitePrecisionField>(
        &self,
        field: &F::Context,
        equations: &[Sparse<F>],
        digits: i64,
        construction: Construction,
    ) -> Result<NormalForm<F>> {
        let frame = Frame::tracked(field);
        with_balls!(F, field, digits, |ring| {
            let equations: Vec<_> = equations
                .iter()
                .map(|f| f.map(|c| frame.load_one(ring, c)))
                .collect();
            Ok(NormalForm::new(
                field,
                digits,
                ring,
                self.build(ring, equations, construction)?,
            ))
        })
    }

    /// The constructions to try in floats. A basis by degrees can be badly conditioned where degrees are
    /// high, and just there the Macaulay matrix, whose basis QR chooses freely, is small.
    pub fn float_constructions<C>(&self, equations: &[Sparse<C>]) -> Vec<Construction> {
        let (solutions, degree) = (
            self.shadow
                .as_ref()
                .and_then(|shadow| shadow.basis().ok())
                .map_or(0, <[_]>::len) as f64,
            macaulay::bound(self.variables, equations),
        );
        let complete = self.groebner.is_none()
            && equations.len() == self.variables
            && self.variables > 1
            && solutions == bezout(equations);
        match self.options.construction {
            Construction::Auto
                if complete && Monomial::count_up_to(self.variables, degree) <= 6.0 * solutions =>
            {
                let mut both = vec![Construction::Auto, Construction::Macaulay];
                both.rotate_left(usize::from(degree > 20));
                both
            }
            chosen => vec![chosen],
        }
    }

    fn build<A: Arithmetic>(
        &self,
        ring: &A,
        equations: Vec<Sparse<A::Elem>>,
        construction: Construction,
    ) -> Result<Quotient<A::Elem>> {
        match (&self.shadow, &self.groebner) {
            (Some(shadow), _) if shadow.is_known_empty() => Ok(Quotient::empty(self.variables)),
            // The shadow has checked the basis, so a failure here is the rounding's.
            (Some(_), Some(order)) => {
                groebner::normal_form(ring, self.variables, &equations, order, &self.options)
                    .map_err(|error| {
                        if error.kind() == ErrorKind::Shape {
                            undecided()
                        } else {
                            error
                        }
                    })
            }
            (None, Some(order)) => {
                groebner::normal_form(ring, self.variables, &equations, order, &self.options)
            }
            _ if construction == Construction::Macaulay => self.by_macaulay(ring, equations),
            (Some(shadow), None) => {
                let mut guide = shadow.guide();
                Border::new(ring, self.variables, equations)
                    .complete(&self.options, |border| self.guided(border, &mut *guide))
            }
            (None, None) => self.unguided(ring, equations, true),
        }
    }

    fn guided<A: Arithmetic>(
        &self,
        border: &Border<A>,
        guide: &mut dyn Guide,
    ) -> Result<Echelon<A::Elem>> {
        let (
            ring,
            Plan {
                mut needed,
                spare,
                ranks,
            },
        ) = (&border.ring, guide.plan(&self.options)?);
        // A poor pivot costs a ball a digit, but may cost floats the run.
        needed.extend(
            spare
                .into_iter()
                .take(16 + needed.len() / if ring.reflects() { 2 } else { 8 }),
        );
        let mut echelon = border.eliminate(&needed, Some(&ranks), &self.options)?;
        // A relation that falls in degree comes of a solution at infinity, which no other chart may gain.
        let is_graded =
            !border.has_fallen && ranks[..border.degree()].iter().all(|&rank| rank == 0);
        if !ring.reflects()
            && is_graded
            && ring.largest(&echelon.matrix.data).1 > 0.0
            && *self.has_better_chart
        {
            return Err(poor_chart());
        }
        let (pivots, columns): (Vec<_>, Vec<_>) = echelon.sorted_pivots().into_iter().unzip();
        for (j, zeros) in columns
            .into_iter()
            .zip(guide.follow(&pivots, &echelon.free)?)
        {
            for (entry, _) in echelon
                .matrix
                .col_mut(j)
                .iter_mut()
                .zip(zeros)
                .filter(|(_, is_zero)| *is_zero)
            {
                if !ring.reflects() && ring.size(entry) > NEGLIGIBLE {
                    return Err(unlucky());
                }
                *entry = ring.zero();
            }
        }
        Ok(echelon)
    }

    /// Past Macaulay's bound the solutions may be infinitely many, which is then checked once if `wary`.
    fn unguided<A: Arithmetic>(
        &self,
        ring: &A,
        equations: Vec<Sparse<A::Elem>>,
        mut wary: bool,
    ) -> Result<Quotient<A::Elem>> {
        let (variables, mut rng) = (self.variables, self.options.rng());
        let bound = if equations.len() < variables {
            0
        } else {
            macaulay::bound(variables, &equations) + 1
        };
        Border::new(ring, variables, equations.clone()).complete(&self.options, |border| {
            if border.degree() > bound && std::mem::take(&mut wary) {
                let random = || {
                    ring.dot(
                        &[0, 1, 2, 3].map(|_| ring.integer(rng.integer(-1000..1000))),
                        &[0, 1, 2, 3].map(|k| ring.rescaled(&ring.one(), k)),
                    )
                };
                require_finite(variables, &equations, random, |cut| {
                    Ok(!self.unguided(ring, cut, false)?.basis.is_empty())
                })?;
            }
            let commutators = border.commutators();
            let entries = 3.0 * commutators.len() as f64 * border.quotient.basis.len() as f64;
            self.options.afford(entries * ring.bytes() as f64, || {
                format!(
                    "the {} relations of an approximate system",
                    commutators.len()
                )
            })?;
            border.eliminate(&commutators, None, &self.options)
        })
    }

    /// The true number of solutions says whether the degree suffices, so the answer is never wrong.
    fn by_macaulay<A: Arithmetic>(
        &self,
        ring: &A,
        equations: Vec<Sparse<A::Elem>>,
    ) -> Result<Quotient<A::Elem>> {
        let variables = self.variables;
        let degree = self.options.macaulay_degree.map_or_else(
            || macaulay::bound(variables, &equations),
            |degree| degree as usize,
        );
        self.options.afford(
            4.0 * macaulay::entries(variables, &equations, degree) * ring.bytes() as f64,
            || format!("the Macaulay matrix of degree {degree}"),
        )?;
        self.options.report("Macaulay matrix", 0, None)?;
        let (basis, rank) = match &self.shadow {
            Some(shadow) => (shadow.basis()?.to_vec(), shadow.macaulay_rank(degree)),
            None => (
                self.unguided(ring, equations.clone(), true)?.basis,
                macaulay::rank(ring, variables, &equations, degree),
            ),
        };
        let (solutions, cokernel) = (
            basis.len(),
            Monomial::count_up_to(variables, degree).round() as usize - rank,
        );
        if solutions == 0 {
            return Ok(Quotient::empty(variables));
        } else if cokernel != solutions || basis.iter().any(|monomial| monomial.degree() >= degree)
        {
            return ErrorKind::Shape.refuse(format!(
                "the Macaulay matrix of degree {degree} gives no normal form: its cokernel has dimension {cokernel}, \
                 and there are {solutions} solutions; the degree is too low or some solutions lie at infinity, so use \
                 the default normal form"
            ));
        }
        macaulay::normal_form(ring, variables, &equations, degree, solutions)
    }
}

/// Cuts with h random hyperplanes, for h from the number of variables down to 1. The first cut that
/// leaves a solution gives the dimension, and in this order none leaves infinitely many.
pub fn require_finite<C: Clone>(
    variables: usize,
    equations: &[Sparse<C>],
    mut random: impl FnMut() -> C,
    mut is_consistent: impl FnMut(Vec<Sparse<C>>) -> Result<bool>,
) -> Result<()> {
    for dimension in (1..=variables).rev() {
        let hyperplanes = (0..dimension)
            .map(|_| Sparse::linear(random(), (0..variables).map(|_| random()).collect()));
        if is_consistent(equations.iter().cloned().chain(hyperplanes).collect())? {
            return Err(Error::positive_dimension(dimension));
        }
    }
    Ok(())
}

/// Bézout's number, the product of the degrees.
pub fn bezout<'a, C: 'a>(equations: impl IntoIterator<Item = &'a Sparse<C>>) -> f64 {
    equations.into_iter().map(|f| f.degree() as f64).product()
}

/// How a normal form ends once [`Setup::has_better_chart`].
pub fn poor_chart() -> Error {
    ErrorKind::Shape.because("the normal form is not integral in this chart")
}

pub fn require_homogeneous<C>(equations: &[Sparse<C>]) -> Result<()> {
    match equations.iter().position(|f| !f.is_homogeneous()) {
        Some(index) => ErrorKind::Shape.refuse(format!(
            "equation {} is not homogeneous, as those of a projective system must be",
            index + 1
        )),
        None => Ok(()),
    }
}
