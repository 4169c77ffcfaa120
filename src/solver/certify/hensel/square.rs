//! Hensel's lemma, in Krawczyk's form: if x ↦ x − Y·f(x) contracts some balls, they hold exactly
//! one solution of every system within the balls of the coefficients.

use nalgebra::DMatrix;

use crate::field::{Norm, Valuation};
use crate::lists::Listed;
use crate::poly::{Polynomials, Sparse, image};
use crate::solver::newton::{Equations, Iterate};

/// As many equations as unknowns, at a working precision.
pub struct SquareSystem<F: Valuation> {
    field: F::Context,
    pub digits: i64,
    balls: Polynomials<F>,
    /// One system within the balls, with all the working digits.
    member: Equations<F>,
    /// The equations, if no more digits can be had of them.
    approximate: Option<Vec<Sparse<F>>>,
}

/// Where Newton's iteration led, and what is proven there.
pub struct Lift<F> {
    pub point: Vec<F>,
    /// How many of the working digits the iteration could not settle.
    pub lost: i64,
    pub certificate: Option<Certificate<F>>,
}

pub struct Certificate<F> {
    /// They hold exactly one solution.
    pub balls: Vec<F>,
    /// The least precision among them.
    pub digits: i64,
    pub condition: Norm,
}

impl<F: Valuation> SquareSystem<F> {
    pub fn new(field: &F::Context, equations: &[Sparse<F>], digits: i64, is_exact: bool) -> Self {
        let variables = equations.len();
        let member = Equations::new(field, variables, equations, |c| {
            c.with_precision(field, digits.max(c.precision().unwrap_or(0)))
        });
        Self {
            field: field.clone(),
            digits,
            balls: Polynomials::new(variables, equations, F::clone),
            member,
            approximate: (!is_exact).then(|| equations.to_vec()),
        }
    }

    /// `None` if Newton's iteration meets a singular Jacobian.
    pub fn lift(&self, start: &[F]) -> Option<Lift<F>> {
        let iterate = self.member.newton(start, self.digits)?;
        let settled = iterate.step.iter().filter_map(F::valuation_bound).min();
        Some(Lift {
            certificate: self.certify(&iterate),
            lost: self.digits - settled.unwrap_or(self.digits),
            point: iterate.point,
        })
    }

    fn certify(&self, iterate: &Iterate<F>) -> Option<Certificate<F>> {
        // The radii that the image of the centre needs, as valuations.
        let step = image(&iterate.inverse, &self.balls.values(&iterate.point));
        let mut radii = Vec::new();
        for (step, x) in step.iter().zip(&iterate.point) {
            let bounds = [step.valuation_bound(), x.precision()];
            radii.push(bounds.into_iter().flatten().min()?);
        }
        // Radii that differ widely may not contract where equal ones do.
        let equal_radii = vec![*radii.iter().min()?; radii.len()];
        let contracted_at = |balls: &Polynomials<F>, centre: &[F]| {
            [&radii, &equal_radii].into_iter().find_map(|trial| {
                let slopes = balls.jacobian(&self.around(centre, trial));
                contract(&iterate.inverse, &slopes, &radii, trial)
            })
        };
        let contracted = contracted_at(&self.balls, &iterate.point).or_else(|| {
            let translated = Polynomials::around(self.approximate.as_ref()?, &iterate.point)?;
            contracted_at(&translated, &vec![F::zero(); radii.len()])
        })?;
        Some(Certificate {
            balls: self.around(&iterate.point, &contracted),
            digits: *contracted.iter().min()?,
            condition: iterate.condition(),
        })
    }

    fn around(&self, point: &[F], radii: &[i64]) -> Vec<F> {
        let pairs = point.iter().zip(radii);
        pairs
            .map(|(x, &radius)| x.with_precision(&self.field, radius))
            .listed()
    }
}

/// The radii of the image of the balls with the `trial` radii, if the map contracts them. Over them
/// the Jacobian has these `slopes`, and the image of their centre has the radii of the `step`.
fn contract<F: Valuation>(
    inverse: &DMatrix<F>,
    slopes: &DMatrix<F>,
    step: &[i64],
    trial: &[i64],
) -> Option<Vec<i64>> {
    let mut radii = step.to_vec();
    for (j, column) in slopes.column_iter().enumerate() {
        // Column j of Y·J − I.
        let mut defects = image(inverse, column.as_slice());
        defects[j] = defects[j].clone() - F::one();
        for (i, defect) in defects.iter().enumerate() {
            let Some(valuation) = defect.valuation_bound() else {
                continue;
            };
            let reach = valuation + trial[j];
            if reach <= trial[i] {
                return None;
            }
            radii[i] = radii[i].min(reach);
        }
    }
    Some(radii)
}
