//! A system of polynomial equations, as it was written.

use std::collections::BTreeMap;

use super::bound::Bound;
use super::expression::{Expression, Powers, Term};
use super::ladder::wanted;
use super::solving::Exact;
use super::vocabulary::Vocabulary;
use crate::error::{ErrorKind, Position, Result};
use crate::field::{Field, FieldExt, FinitePrecisionField, ResidueField};
use crate::options::Options;
use crate::poly::{Monomial, Sparse};
use crate::quotient::{MonomialOrder, NormalForm};
use crate::solver::{ApproximateSystem, Solutions, Tropical};

/// Polynomial equations that belong to no field yet, made with [`str::parse`] from the plain, msolve,
/// PHCpack or Singular format. A number is exact unless it has an `O(…)`.
///
/// ```
/// use ostrowski::{Qp, Reals, System};
///
/// let system: System = "x^2 + y^2 = 10, x*y = 1/2".parse()?;
/// assert_eq!(system.solve(&Reals)?.len(), 4);
/// let over_q5 = system.solve(&Qp::new(5, 20)?)?;
/// assert_eq!((over_q5.len(), over_q5.outside_field()), (4, 0));
/// assert!(over_q5[0].is_certified());
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct System {
    pub(crate) vocabulary: Vocabulary,
    pub(crate) equations: Vec<(Expression, Position)>,
    /// A hash of the text, which with the seed chooses the shadow.
    pub(crate) fingerprint: u64,
    pub(super) inexact: bool,
    pub(super) projective: bool,
    pub(super) groebner: Option<MonomialOrder>,
}

/// Orders `x2` before `x10`.
fn natural_key(name: &str) -> Vec<(usize, String)> {
    let characters: Vec<_> = name.chars().collect();
    let runs = characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| {
        (
            if run[0].is_ascii_digit() {
                run.len()
            } else {
                0
            },
            run.iter().collect(),
        )
    })
    .collect()
}

impl System {
    pub(crate) fn new(
        vocabulary: Vocabulary,
        equations: Vec<(Expression, Position)>,
        fingerprint: u64,
    ) -> Self {
        Self {
            vocabulary,
            equations,
            fingerprint,
            inexact: false,
            projective: false,
            groebner: None,
        }
    }

    /// The paper's model: every coefficient that is written is known only to the field's precision,
    /// or over R and C is rounded. A term that is not written is exactly zero.
    #[must_use]
    pub fn inexact(self) -> Self {
        Self {
            inexact: true,
            ..self
        }
    }

    /// Says that the equations are homogeneous. Each point is scaled so that its first coordinate of
    /// largest norm is 1.
    #[must_use]
    pub fn projective(self) -> Self {
        Self {
            projective: true,
            ..self
        }
    }

    /// Says that the equations are a Gröbner basis, which is checked and then gives the normal form.
    /// The variables are in the order declared or, if they are not, in alphabetical order.
    #[must_use]
    pub fn groebner(self, order: MonomialOrder) -> Self {
        Self {
            groebner: Some(order),
            ..self
        }
    }

    /// The name of the field that the text implies, such as `Q7` for an `O(7^6)` term.
    pub fn implied_field(&self) -> Option<String> {
        self.vocabulary.implied_field()
    }

    /// The solutions in `field`, with the default options.
    pub fn solve<K: Field>(&self, field: &K) -> Result<Solutions<K::Element>> {
        self.solve_with(field, &Options::new())
    }

    /// The solutions in `field`. From exact input each has the field's precision, and more digits
    /// where those would not tell two apart; the working precision is raised as needed.
    ///
    /// # Errors
    /// [`ErrorKind::PositiveDimension`] if there are infinitely many, and [`ErrorKind::Precision`] if
    /// the digits of approximate input, or the widest floats, cannot decide.
    pub fn solve_with<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Solutions<K::Element>> {
        let solutions = match self.approximate(field)? {
            Some(system) => system.solve_with(options),
            None => Exact::new(self, field, options).and_then(|exact| exact.solve()),
        };
        solutions.map_err(|error| self.listing_unknowns(field, error))
    }

    /// The valuations of all solutions over the algebraic closure.
    ///
    /// ```
    /// use ostrowski::{Options, Qp, System};
    ///
    /// let tropical = "x^2 - 7, x*y - 1".parse::<System>()?.tropical(&Qp::new(7, 20)?, &Options::new())?;
    /// let valuations = tropical.points()[0].valuations();
    /// assert_eq!(format!("{} {}", valuations[0], valuations[1]), "1/2 -1/2");
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn tropical<K: Field<Element: ResidueField>>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Tropical> {
        let tropical = match self.approximate::<K::Element>(field)? {
            Some(system) => system.tropical(options),
            None => Exact::<K::Element>::new(self, field, options)
                .and_then(|exact| exact.tropical(!(options.seed ^ self.fingerprint))),
        };
        tropical.map_err(|error| self.listing_unknowns(field, error))
    }

    /// The basis and the multiplication matrices, from exact input to the field's precision. Those of
    /// a projective system are in a random chart.
    pub fn normal_form<K: Field>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<NormalForm<K::Element>> {
        let form = match self.approximate(field)? {
            Some(system) => system.normal_form(options),
            None => Exact::new(self, field, options).and_then(|exact| exact.normal_form()),
        };
        form.map_err(|error| self.listing_unknowns(field, error))
    }

    /// The variables, in the order of the coordinates. It depends on the field whether `t` is one.
    pub fn variables<K: Field>(&self, field: &K) -> Result<Vec<String>> {
        Ok(self.bind(field)?.variables)
    }

    pub(super) fn bind<K: Field>(&self, field: &K) -> Result<Bound> {
        let (binding, names) = (self.vocabulary.bind(field)?, &self.vocabulary.names);
        let mut variables: Vec<_> = (0..names.len())
            .filter(|&name| binding[name].is_none())
            .collect();
        if !self.vocabulary.ordered {
            variables.sort_by_cached_key(|&name| natural_key(&names[name].text));
        }
        if variables.is_empty() {
            let error = ErrorKind::Syntax.because(format!(
                "the system has no variable over {field}; if a name that is a constant there is \
                 meant as one, list it with --variables or `System::with_variables`"
            ));
            return Err(self
                .equations
                .iter()
                .fold(error, |error, (_, position)| error.at(*position)));
        }
        let mut place = vec![0; names.len()];
        variables
            .iter()
            .enumerate()
            .for_each(|(i, &name)| place[name] = i);
        let separate = |term: &Term| {
            let (mut monomial, mut powers) = (Monomial::one(variables.len()), Powers::new());
            for &(name, exponent) in &term.powers {
                match binding[name as usize] {
                    None => monomial.0[place[name as usize]] = exponent.unsigned_abs(),
                    Some(_) => powers.push((name, exponent)),
                }
            }
            (
                monomial,
                Term {
                    powers,
                    coefficient: term.coefficient.clone(),
                },
            )
        };
        let collect = |expression: &Expression| {
            let mut coefficients = BTreeMap::<Monomial, Expression>::new();
            let empty = || Expression {
                denominator: expression.denominator.clone(),
                ..Default::default()
            };
            for (index, (monomial, term)) in expression.numerator.all().map(separate).enumerate() {
                let sum = &mut coefficients.entry(monomial).or_insert_with(empty).numerator;
                if index < expression.numerator.terms.len() {
                    sum.terms.push(term)
                } else {
                    sum.errors.push(term)
                }
            }
            Sparse(coefficients.into_iter().collect())
        };
        let equations = self
            .equations
            .iter()
            .map(|(expression, position)| (collect(expression), *position))
            .collect();
        Ok(Bound {
            variables: variables
                .iter()
                .map(|&name| names[name].text.clone())
                .collect(),
            binding,
            equations,
        })
    }

    /// The equations as balls, unless all of them are exact.
    fn approximate<F: FinitePrecisionField>(
        &self,
        field: &F::Context,
    ) -> Result<Option<ApproximateSystem<F>>> {
        if !self.inexact && self.vocabulary.errors.is_none() {
            return Ok(None);
        }
        let (mut bound, digits) = (self.bind(field)?, wanted::<F>(field));
        // A zero that is exact, or rounded, is no term. Nor is the 0 of a homogeneous `… = 0`, nor an equation 0.
        let has_radius = |monomial: &Monomial, alone| {
            self.inexact && F::ULTRAMETRIC && (monomial.degree() > 0 || !(self.projective || alone))
        };
        for (f, _) in &mut bound.equations {
            let alone = f.0.len() == 1;
            f.0.retain(|(monomial, c)| {
                has_radius(monomial, alone) || c.as_rational().is_none_or(|value| !value.is_zero())
            });
        }
        let room = self
            .vocabulary
            .errors
            .filter(|_| !self.inexact)
            .map_or(digits, |(.., exponent)| 2 * exponent.abs() + digits);
        let (mut equations, mut certain) = (Vec::new(), Vec::new());
        for (mut values, (f, _)) in bound
            .evaluate::<F>(field, room)?
            .into_iter()
            .zip(&bound.equations)
        {
            let mut rationals = f.map(|c| c.as_rational().filter(|_| !self.inexact));
            // Such as 5 in characteristic 5.
            let vanishes = |i: usize| {
                field.characteristic() > 0
                    && rationals.0[i].1.is_some()
                    && !values.0[i].1.is_nonzero()
            };
            let kept: Vec<_> = (0..f.0.len()).map(|i| !vanishes(i)).collect();
            let (mut first, mut second) = (kept.iter(), kept.iter());
            values.0.retain(|_| first.next() == Some(&true));
            rationals.0.retain(|_| second.next() == Some(&true));
            if !values.0.is_empty() {
                equations.push(values);
                certain.push(rationals);
            }
        }
        let (groebner, projective) = (self.groebner, self.projective);
        Ok(Some(ApproximateSystem {
            field: field.clone(),
            variables: bound.variables,
            equations,
            certain,
            groebner,
            projective,
        }))
    }
}
