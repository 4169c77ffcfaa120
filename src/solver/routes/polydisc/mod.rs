//! The solutions in the closed unit polydisc, from the reduction modulo π.
//!
//! If as many primitive equations as unknowns have finitely many solutions modulo π, they have as
//! many integral ones. A simple one lifts by Hensel's lemma. At a multiple one a, the substitution
//! x = a + π·u poses the same problem again. The cost follows the degree of the reduction, whatever
//! that of the equations.

mod residues;
mod series;

pub use series::Series;

use residues::residue_points;
use series::interreduced;

use super::construction::modulo_uniformizer;
use crate::eigen::Status;
use crate::error::Result;
use crate::field::ResidueField;
use crate::input::Space;
use crate::lists::Listed;
use crate::options::{Options, Route};
use crate::solver::certify::hensel::BallEquations;
use crate::solver::solutions::{Solution, Solutions};

/// The points centre + π^depth·u for integral u, and the equations in u.
struct Disc<F> {
    centre: Vec<F>,
    depth: i64,
    equations: Vec<Series<F>>,
    /// How many solutions have the digits of the centre, over the closure.
    multiplicity: usize,
}

impl<F: ResidueField> Disc<F> {
    /// The balls of x, from those of u.
    fn point(&self, field: &F::Context, balls: &[F]) -> Vec<F> {
        let coordinate = |(a, u): (&F, &F)| {
            let digits = self.depth + u.precision().unwrap_or(0);
            a.with_precision(field, digits) + u.shifted(field, self.depth)
        };
        self.centre.iter().zip(balls).map(coordinate).listed()
    }

    /// Where its equations tell nothing more. Its roots outside the field may have part of its last
    /// digit only.
    fn cluster(&self, field: &F::Context) -> Solution<F> {
        let balls = self
            .centre
            .iter()
            .map(|a| a.with_precision(field, self.depth - 1));
        Solution::new(balls.listed(), self.multiplicity, Status::Cluster)
    }
}

/// Those of every member of as many `equations` as `variables`. `None` if the reduction does not
/// tell their number.
pub fn solve<F: ResidueField>(
    field: &F::Context,
    variables: &[String],
    equations: Vec<Series<F>>,
    options: &Options,
) -> Result<Option<Solutions<F>>> {
    let count = variables.len();
    let mut solutions = Solutions::new(field, variables, 0, Route::Polydisc);
    let mut pending = vec![Disc {
        centre: vec![F::zero(); count],
        depth: 0,
        equations,
        multiplicity: 0,
    }];
    while let Some(mut disc) = pending.pop() {
        options.report("digits in the polydisc", disc.depth as usize, None)?;
        let equations = interreduced(field, std::mem::take(&mut disc.equations));
        let balls = equations
            .iter()
            .flatten()
            .map(|f| f.to_balls(field, count, count));
        let balls = balls.listed();
        let form = match equations {
            Some(_) => modulo_uniformizer(field, count, &balls, options)?,
            None => None,
        };
        let Some((equations, form)) = equations.zip(form) else {
            if disc.depth == 0 {
                return Ok(None);
            }
            solutions.solutions.push(disc.cluster(field));
            continue;
        };
        if disc.depth == 0 {
            solutions.degree = form.degree();
        }

        let members = BallEquations {
            field,
            equations: &balls,
            variables,
            space: Space::Affine,
            options,
        };
        for (residue, multiplicity) in residue_points(&form, options)? {
            let residue = residue.iter().map(|a| a.with_precision(field, 1)).listed();
            if multiplicity > 1 {
                pending.push(Disc {
                    centre: disc.point(field, &residue),
                    depth: disc.depth + 1,
                    equations: equations.iter().map(|f| f.around(field, &residue)).listed(),
                    multiplicity,
                });
            } else if let Some(mut simple) = members.certify(&residue)? {
                simple.point = disc.point(field, &simple.point);
                solutions.solutions.push(simple);
            } else {
                solutions.undetermined += 1;
            }
        }
    }
    Ok(Some(solutions))
}
