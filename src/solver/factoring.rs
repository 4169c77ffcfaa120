//! The factors of a polynomial as it was written.
//!
//! The digits of an exact polynomial are raised until each factor is irreducible or a power of one.
//! Digits alone cannot show a power, so the shadow gives the degree of the radical: when the
//! degrees e·f add up to that, no cluster hides two different factors.

use num_traits::Zero;

use super::pipeline::reduce;
use super::plan::Question;
use super::reduce::Given;
use crate::driver::{WorkingDigits, climb};
use crate::error::{ErrorKind, Result};
use crate::factor::{Factor, Factorization, FiniteResidues};
use crate::field::{Field, Valuation};
use crate::input::{ExactEquations, Space, System, require_no_conditions};
use crate::lists::Arrange;
use crate::options::Options;
use crate::precision::{afford_elements, require_digits, separating_digits, truncate};
use crate::request::{Attempt, too_few_digits};
use crate::scalars::Local;

/// Most polynomials lose no more digits than this, and so are factored once.
const GUARD_DIGITS: i64 = 4;

impl System {
    /// The factors over `field` of a system of one polynomial in one variable, with the default
    /// options.
    ///
    /// ```
    /// use ostrowski::{Qp, System};
    ///
    /// let system: System = "(x^2 + 1)^3 * (3*x^2 - 1)".parse()?;
    /// let factorization = system.factor(&Qp::new(3, 4)?)?;
    /// let [ramified, unramified] = factorization.factors() else { unreachable!() };
    /// assert_eq!((unramified.residue_degree(), unramified.multiplicity()), (2, 3));
    /// assert_eq!(format!("{ramified:#}"), "x^2 + (O(3^4))*x + (242/3 + O(3^4))");
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn factor<K: FiniteResidues>(&self, field: &K) -> Result<Factorization<K>> {
        self.factor_with(field, &Options::new())
    }

    /// The factors over `field`. From exact input each is irreducible and has its multiplicity. Its
    /// coefficients have the field's precision, and more digits where those would not tell two
    /// factors apart. Approximate input is factored as by [`Factorization::new_with`].
    ///
    /// # Errors
    /// [`ErrorKind::Shape`] unless the system is one polynomial in one variable, and not zero.
    pub fn factor_with<K: FiniteResidues>(
        &self,
        field: &K,
        options: &Options,
    ) -> Result<Factorization<K>> {
        let degree = self.one_polynomial(field)?.list[0].polynomial.degree();
        let digits = field.digits();
        let what = || format!("a polynomial of degree {degree}");
        afford_elements(field, degree as f64, digits, options, what)?;
        if self.is_approximate() {
            let equations = self.to_approximate::<Local<K>>(field)?.equations;
            let coefficients = equations.first().map(|f| f.to_dense(Local::zero()));
            return Factorization::new_with(&coefficients.unwrap_or_default(), options);
        }
        // These say nothing of the one polynomial.
        let mut affine = self.clone();
        affine.space = Space::Affine;
        affine.groebner = None;
        let given = Given::<Local<K>>::Written(&affine, field);
        let problem = match reduce(Question::Valuations, given, options) {
            // The zero polynomial has a refusal of its own.
            Err(error) if error.kind() == ErrorKind::PositiveDimension => {
                return Factorization::new(&[]);
            }
            problem => problem?,
        };
        let exact = problem.exact().expect("the input is exact");

        let ladder = WorkingDigits::Doubling(digits + GUARD_DIGITS);
        climb(ladder, options, |working| {
            afford_elements(field, degree as f64, working, options, what)?;
            let coefficients = problem.equations(working)?[0].to_dense(Local::zero());
            let mut found = Factorization::new_with(&coefficients, options)?;
            if !found.is_complete() {
                let radical = exact.separability()?.radical_degree;
                found.factors = as_powers(&found.factors, radical, options)?;
            }
            cut_to_digits(found, field)
        })
    }

    /// The equations, if they are one polynomial in one variable.
    pub(crate) fn one_polynomial<K: Field>(&self, field: &K) -> Result<ExactEquations> {
        self.require_no_inequalities()?;
        let written = self.bind(field)?;
        require_one_polynomial(&written)?;
        Ok(written)
    }
}

pub fn require_one_polynomial(written: &ExactEquations) -> Result<()> {
    require_no_conditions(&written.nonzero, "a factorization")?;
    let equations = written.list.len();
    if equations != 1 {
        let message = format!("only one polynomial can be factored, and there are {equations}");
        return ErrorKind::Shape.refuse(message);
    }
    let variables = match &written.variables[..] {
        [_] => return Ok(()),
        [] => "none".to_owned(),
        several => several.join(", "),
    };
    let message =
        format!("only a polynomial in one variable can be factored, and this one has {variables}");
    Err(ErrorKind::Shape
        .because(message)
        .at(written.list[0].position))
}

/// Each cluster as a power of one factor, if that accounts for the whole radical.
fn as_powers<K: FiniteResidues>(
    factors: &[Factor<K>],
    radical_degree: usize,
    options: &Options,
) -> Attempt<Vec<Factor<K>>> {
    let least_degree = |g: &Factor<K>| g.ramification_index() * g.residue_degree();
    if factors.iter().map(least_degree).sum::<usize>() < radical_degree {
        return too_few_digits(None);
    }
    let powers = factors.iter().map(|factor| factor.as_power(options));
    let mut powers = powers.collect::<Result<Vec<_>>>()?;
    powers.arrange_by_key(Factor::degree);
    Ok(powers)
}

/// The factorization with the digits that are shown.
fn cut_to_digits<K: FiniteResidues>(
    Factorization {
        leading,
        mut factors,
    }: Factorization<K>,
    field: &K,
) -> Attempt<Factorization<K>> {
    for alike in factors.chunk_by_mut(|a, b| a.degree() == b.degree()) {
        let lists: Vec<_> = alike.iter().map(Factor::coefficients).collect();
        let digits = separating_digits(&lists, field.digits(), &[])?;
        for (factor, digits) in alike.iter_mut().zip(digits) {
            truncate(&mut factor.coefficients, field, digits)?;
        }
    }
    let digits = field.digits().max(leading.valuation().unwrap_or(0) + 1);
    require_digits(std::slice::from_ref(&leading), digits)?;
    Ok(Factorization {
        leading: leading.truncated(field, digits),
        factors,
    })
}
