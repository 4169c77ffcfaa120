//! Systems whose coefficients are approximate: the paper's model, in which no more digits can be had.

use num_traits::Zero;

use super::floats::solve_floats;
use super::setup::{Setup, require_homogeneous};
use super::solutions::{Solution, Solutions};
use super::tropical::{Tropical, valuation_vectors};
use super::valued::Valued;
use crate::eigen::Status;
use crate::error::{ErrorKind, Result};
use crate::field::{
    ArchimedeanField, Branches, Cx, Field, FieldExt, FinitePrecisionField, Geometry, Rational,
    ResidueField,
};
use crate::kernel::Frame;
use crate::limits;
use crate::options::Options;
use crate::poly::{Polynomial, Sparse};
use crate::quotient::NormalForm;
use crate::quotient::groebner::{MonomialOrder, Order};
use crate::shadow::Image;
use crate::shadow::{ShadowField, with_finite};

/// How many random combinations are tried before a cluster, or a failure, is put down to the input.
const ATTEMPTS: usize = 6;

/// A system of [`Polynomial`]s over a field. Its answers hold for every system within their balls.
///
/// ```
/// use ostrowski::{ApproximateSystem, Field, Polynomial, Qp, Valuation};
///
/// let q3 = Qp::new(3, 10)?;
/// let x = Polynomial::variable(0);
/// let solutions = ApproximateSystem::new(1, [x.clone() * x - q3.integer(81)])?.solve()?;
/// // Roots that agree to two digits lose two.
/// assert_eq!(solutions[0].point()[0].precision(), Some(8));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ApproximateSystem<F: FinitePrecisionField> {
    pub(crate) field: F::Context,
    pub(crate) variables: Vec<String>,
    pub(crate) equations: Vec<Sparse<F>>,
    /// For each coefficient, its value if that is exactly a rational.
    pub(crate) certain: Vec<Sparse<Option<Rational>>>,
    pub(crate) groebner: Option<MonomialOrder>,
    pub(crate) projective: bool,
}

impl<F: FinitePrecisionField> ApproximateSystem<F> {
    /// The system in the variables x0, x1, …, of which there are `variables`.
    pub fn new(
        variables: usize,
        equations: impl IntoIterator<Item = Polynomial<F>>,
    ) -> Result<Self> {
        let equations: Vec<_> = equations
            .into_iter()
            .filter(|f| f.terms().next().is_some())
            .collect();
        let terms = || equations.iter().flat_map(Polynomial::terms);
        if variables == 0 || terms().any(|(exponents, _)| exponents.len() > variables) {
            return ErrorKind::Shape.refuse(format!(
                "the equations need more than the {variables} variables that were declared"
            ));
        } else if variables > limits::VARIABLES
            || terms().any(|(exponents, _)| exponents.iter().any(|&e| e > limits::EXPONENT))
        {
            return ErrorKind::Limit.refuse(format!(
                "a system may have {} variables and exponents up to {}",
                limits::VARIABLES,
                limits::EXPONENT
            ));
        }
        let field = Frame::of(&terms().map(|(_, c)| c.clone()).collect::<Vec<_>>())?.field;
        let names = (0..variables).map(|i| format!("x{i}")).collect();
        let equations: Vec<_> = equations.iter().map(|f| f.to_sparse(variables)).collect();
        let certain = equations.iter().map(|f| f.map(F::exact_value)).collect();
        Ok(Self {
            field,
            variables: names,
            equations,
            certain,
            groebner: None,
            projective: false,
        })
    }

    /// Says that the equations are a Gröbner basis, which then gives the normal form.
    #[must_use]
    pub fn groebner(self, order: MonomialOrder) -> Self {
        Self {
            groebner: Some(order),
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

    /// The solutions, with the default options.
    pub fn solve(&self) -> Result<Solutions<F>> {
        self.solve_with(&Options::new())
    }

    /// The solutions, with the digits that the input determines; clusters where it cannot separate them.
    ///
    /// # Errors
    /// [`ErrorKind::Precision`] where the digits cannot decide how many there are.
    pub fn solve_with(&self, options: &Options) -> Result<Solutions<F>> {
        self.attempt(options, |setup, equations| {
            let (degree, solutions) = F::Geometry::branch(Solve {
                field: &self.field,
                setup,
                equations,
            })?;
            Solutions::new(
                &self.field,
                self.variables.clone(),
                degree,
                solutions,
                self.projective,
                setup.shadow.is_none(),
            )
        })
    }

    /// The valuations of all solutions, in the field or not.
    pub fn tropical(&self, options: &Options) -> Result<Tropical>
    where
        F: ResidueField,
    {
        self.attempt(options, |setup, equations| {
            let form = setup.normal_form(
                &self.field,
                equations,
                tracked_digits(equations),
                options.construction,
            )?;
            Tropical::new(
                self.variables.clone(),
                valuation_vectors(&form, true, options)?,
                self.projective,
                setup.shadow.is_none(),
            )
        })
    }

    /// The basis and the multiplication matrices; of a projective system, those in a random chart.
    pub fn normal_form(&self, options: &Options) -> Result<NormalForm<F>> {
        self.attempt(options, |setup, equations| {
            setup.normal_form(
                &self.field,
                equations,
                tracked_digits(equations),
                options.construction,
            )
        })
    }

    /// Runs `work` on the affine equations.
    ///
    /// If they are no more than the variables, a shadow with a random number for each ball has the
    /// ranks of almost every system in the balls, and pivots that are told from zero prove them for all.
    /// Otherwise almost no such system has a solution, and the field's own zero test must decide.
    fn attempt<T>(
        &self,
        options: &Options,
        work: impl Fn(&Setup, &[Sparse<F>]) -> Result<T>,
    ) -> Result<T> {
        let (variables, mut rng) = (self.variables.len(), options.rng());
        Setup::afford(variables, &self.equations, options)?;
        let mut once = || {
            let (mut equations, mut certain) = (self.equations.clone(), self.certain.clone());
            if self.projective {
                require_homogeneous(&equations)?;
                let digits = tracked_digits(&equations);
                let field = F::Geometry::field_at(&self.field, digits);
                equations.push(Sparse::linear(
                    -F::one(),
                    (0..variables)
                        .map(|_| F::Geometry::random(&field, 32, &mut rng).at(&field, digits))
                        .collect(),
                ));
                certain.push(Sparse::linear(None, vec![None; variables]));
            }
            let mut setup = Setup::new(
                variables,
                None,
                self.groebner.filter(|_| !self.projective).map(Order::Given),
                options,
            );
            if equations.len() > variables || setup.groebner.is_some() {
                return work(&setup, &equations);
            }
            let shadow = ShadowField::new(self.field.characteristic(), None, &mut rng)?;
            setup.shadow = Some(with_finite!(shadow, |finite| {
                let mut image = |c: &Option<Rational>| {
                    c.as_ref()
                        .and_then(|value| finite.rational(value))
                        .unwrap_or_else(|| finite.random(&mut rng))
                };
                let images = certain.iter().map(|f| f.map(&mut image)).collect();
                Image::boxed(finite.clone(), variables, images, None, options)?
            }));
            match work(&setup, &equations) {
                // Rounded data often stands for special values, such as 1, and then ranks are numerical.
                Err(error) if error.wants_digits() && !F::ULTRAMETRIC => work(
                    &Setup {
                        shadow: None,
                        ..setup
                    },
                    &equations,
                ),
                result => result,
            }
        };
        // A chart may pass close to a solution.
        let mut result = once();
        for _ in 1..ATTEMPTS {
            if self.projective && result.as_ref().is_err_and(|error| error.wants_digits()) {
                result = once();
            }
        }
        result
    }
}

/// Enough significant digits that the working arithmetic loses none of the input's.
fn tracked_digits<F: FinitePrecisionField>(equations: &[Sparse<F>]) -> i64 {
    let significant = |c: &F| c.digits().map(|digits| digits + c.size().max(0.0) as i64);
    2 * equations
        .iter()
        .flat_map(Sparse::coefficients)
        .filter_map(significant)
        .fold(1, i64::max)
        + 8
}

struct Solve<'a, F: FinitePrecisionField> {
    field: &'a F::Context,
    setup: &'a Setup,
    equations: &'a [Sparse<F>],
}

impl<F: FinitePrecisionField> Branches<F> for Solve<'_, F> {
    type Output = Result<(usize, Vec<Solution<F>>)>;

    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField,
    {
        let Self {
            field,
            setup,
            equations,
        } = self;
        let (reals, parts) = (
            F::reals(field),
            equations
                .iter()
                .map(|f| f.map(F::parts))
                .collect::<Vec<_>>(),
        );
        if parts
            .iter()
            .flat_map(Sparse::coefficients)
            .all(|c| c.im.is_zero())
        {
            let real: Vec<_> = parts.iter().map(|f| f.map(|c| c.re.clone())).collect();
            return solve_floats::<F::Real, F>(&reals, setup, &real, None, field);
        }
        solve_floats(&Cx::<F::Real>::field(&reals), setup, &parts, None, field)
    }

    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField,
    {
        solve_balls(self.field, self.setup, self.equations)
    }
}

/// The degree and the solutions, from the combination that separates the most.
fn solve_balls<F: ResidueField>(
    field: &F::Context,
    setup: &Setup,
    equations: &[Sparse<F>],
) -> Result<(usize, Vec<Solution<F>>)> {
    let (options, mut rng) = (&setup.options, setup.options.rng());
    let form = setup.normal_form(
        field,
        equations,
        tracked_digits(equations),
        options.construction,
    )?;
    let as_given = |_| Ok(equations.to_vec());
    let valued = Valued {
        form: &form,
        options,
        equations: (equations.len() == setup.variables).then_some(&as_given),
        wanted: None,
    };
    let clustered = |solutions: &[Solution<F>]| {
        solutions
            .iter()
            .filter(|s| s.status == Status::Cluster)
            .map(|s| s.multiplicity)
            .sum::<usize>()
    };
    let merit = |solutions: &[Solution<F>]| {
        (
            std::cmp::Reverse(clustered(solutions)),
            solutions
                .iter()
                .flat_map(|s| &s.point)
                .filter_map(F::precision)
                .sum::<i64>(),
        )
    };
    let mut best = Ok(Vec::new());
    for attempt in 0..ATTEMPTS {
        let weights = if setup.variables == 1 {
            vec![F::one()]
        } else {
            form.random_weights(&mut rng)
        };
        match valued
            .solve(&weights, &|| Ok(false))
            .map(Option::unwrap_or_default)
        {
            Ok(solutions) if solutions.iter().all(Solution::is_certified) => {
                return Ok((form.degree(), solutions));
            }
            Ok(solutions)
                if attempt == 0
                    || !best
                        .as_ref()
                        .is_ok_and(|best| merit(best) >= merit(&solutions)) =>
            {
                best = Ok(solutions)
            }
            Err(error) if !error.wants_digits() => return Err(error),
            Err(error) if attempt == 0 => best = Err(error),
            _ => {}
        }
    }
    Ok((form.degree(), best?))
}
