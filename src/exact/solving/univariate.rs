//! One polynomial over a field with a valuation. Its coefficients are its normal form and its χ, so
//! the stages from the quotient to the solutions need no matrix.

use super::problem::Problem;
use crate::eigen::Status;
use crate::error::Result;
use crate::exact::digits::afford_elements;
use crate::field::{FieldExt, Norm, ResidueField};
use crate::lists::Listed;
use crate::poly::{Disc, Expand, Expansions, Polygon, RootValuation, isolate, polish};
use crate::request::{Attempt, Need, too_few_digits};
use crate::solver::{Found, Solution, TropicalPoint};

/// How often the coefficients are held at once: as balls, packed, and in a long product.
const COPIES: f64 = 12.0;

/// Restoring other unknowns may cost digits, so a root gets this share of the working ones more.
const SPARE_SHARE: i64 = 4;

/// The only equation in the only unknown, at a working precision.
pub struct Univariate<'a, F: ResidueField> {
    problem: &'a Problem<'a, F>,
    /// Constant term first. The last is told from zero, and one that is absent is exactly zero.
    coefficients: Vec<F>,
    digits: i64,
}

impl<'a, F: ResidueField> Univariate<'a, F> {
    /// # Errors
    /// It requests a basis if there are several equations, as balls cannot find their gcd.
    pub fn new(problem: &'a Problem<F>, digits: i64) -> Attempt<Self> {
        let [equation] = &problem.equations.list[..] else {
            return Need::Basis.request("several equations need a normal form");
        };
        let degree = equation.polynomial.degree();
        let count = COPIES * (degree + 1) as f64;
        afford_elements(problem.field, count, digits, problem.options, || {
            format!("a polynomial of degree {degree} with {digits} digits")
        })?;
        let equations = problem.equations.evaluate::<F>(problem.field, digits)?;
        let coefficients = equations[0].to_dense(F::zero());
        if !coefficients.get(degree).is_some_and(F::is_nonzero) {
            return too_few_digits(None);
        }
        Ok(Self {
            problem,
            coefficients,
            digits,
        })
    }

    /// The roots in the field, to the `wanted` digits or more. The Newton polygon around each
    /// proves on the equation itself that it is simple, which is Hensel's lemma.
    ///
    /// # Errors
    /// It requests a basis if a multiple root other than zero may be what it cannot separate.
    pub fn solutions(&self, wanted: i64) -> Attempt<Found<Solution<F>>> {
        let field = self.problem.field;
        let cofactor = self.cofactor();
        let zeros = self.coefficients.len() - cofactor.len();
        let (discs, _) =
            self.search(|expand| isolate(field, cofactor.len() - 1, self.digits, expand))?;
        if discs.iter().any(|disc| disc.multiplicity > 1) {
            let multiplicities = self.problem.shadow.multiplicities()?;
            if multiplicities.multiple_roots() > usize::from(zeros > 1) {
                return Need::Basis.request("a multiple root needs the radical");
            }
            return too_few_digits(None);
        }

        let wanted = wanted + self.digits / SPARE_SHARE;
        let mut solutions = self.simple_solutions(discs, wanted)?;
        let origin = F::zero().with_precision(field, wanted.max(self.digits));
        match zeros {
            0 => {}
            1 => solutions.push(simple_root(origin, Norm::ONE)),
            _ => solutions.push(Solution::new(vec![origin], zeros, Status::Multiple)),
        }
        Ok(Found {
            degree: self.coefficients.len() - 1,
            solutions,
        })
    }

    /// The polynomial without its power of x.
    fn cofactor(&self) -> &[F] {
        let zeros = self.coefficients.iter().take_while(|c| c.is_zero()).count();
        &self.coefficients[zeros..]
    }

    /// Newton's iteration, at precisions that at most double, up to the `wanted` digits.
    fn simple_solutions(&self, discs: Vec<Disc<F>>, wanted: i64) -> Attempt<Vec<Solution<F>>> {
        let field = self.problem.field;
        let known = discs.iter().filter_map(|disc| disc.ball.precision()).min();
        if let Some(known) = known.filter(|&known| known < wanted) {
            let digits = self.digits + self.digits.min(wanted - known);
            let finer = Self::new(self.problem, digits)?;
            let discs = finer.search(|expand| {
                let polished = discs.iter().map(|disc| {
                    let centre = disc.centre.with_precision(field, digits);
                    polish(field, centre, disc.isolation, digits, expand)
                });
                polished.listed()
            })?;
            return finer.simple_solutions(discs, wanted);
        }
        let slopes: Vec<_> = self.search(|expand| {
            let slopes = discs.iter().map(|disc| expand(&disc.centre, 2).remove(1));
            slopes.listed()
        })?;
        let mut solutions = Vec::new();
        for (disc, slope) in discs.into_iter().zip(slopes) {
            if !slope.is_nonzero() {
                return too_few_digits(None);
            }
            let condition = condition(self.cofactor(), &disc.ball, &slope);
            solutions.push(simple_root(disc.ball, condition));
        }
        Ok(solutions)
    }

    /// Runs `work` on the expansions of the cofactor, and reports each.
    fn search<T>(&self, work: impl FnOnce(&mut Expand<'_, F>) -> T) -> Result<T> {
        let options = self.problem.options;
        let mut expansions = Expansions::new(self.problem.field, self.cofactor());
        let mut progress = Ok(());
        let mut done = 0;
        let outcome = work(&mut |centre, count| {
            if progress.is_ok() {
                progress = options.report("roots of a polynomial", done, None);
                done += 1;
            }
            match progress {
                Ok(()) => expansions.around(centre, count),
                // Coefficients that say nothing end the work.
                Err(_) => vec![F::zero(); count],
            }
        });
        progress.map(|()| outcome)
    }

    /// The valuations of all roots, which are the slopes of the Newton polygon.
    pub fn valuations(&self) -> Attempt<Vec<TropicalPoint>> {
        let mut points = Vec::new();
        for (valuation, multiplicity) in Polygon::of(&self.coefficients).valuations() {
            if let RootValuation::AtLeast(_) = valuation {
                return too_few_digits(None);
            }
            points.push(TropicalPoint {
                valuations: vec![valuation],
                multiplicity,
            });
        }
        Ok(points)
    }
}

fn simple_root<F: ResidueField>(ball: F, condition: Norm) -> Solution<F> {
    Solution {
        certified: true,
        condition: Some(condition),
        ..Solution::new(vec![ball], 1, Status::Simple)
    }
}

/// The largest term of f at a `root` x, over x·f′(x).
fn condition<F: ResidueField>(f: &[F], root: &F, slope: &F) -> Norm {
    let Some(valuation) = root.valuation() else {
        return Norm::ONE;
    };
    let terms = (0..).zip(f);
    let heights = terms.filter_map(|(i, c)| Some((c.valuation()? + i * valuation, i)));
    let (_, largest) = heights.min().unwrap_or_default();
    let ratio = f[largest as usize].norm() * root.norm().powi(largest - 1) / slope.norm();
    ratio.max(Norm::ONE)
}
