//! The few solutions that the eigenvectors missed, from the many that they gave.
//!
//! The solutions of f(x) = c lie on the graph of f, which is irreducible. So as c goes round loops
//! from 0, they are permuted transitively, and the shadow's count says when to stop. See Duff, Hill,
//! Jensen, Lee, Leykin and Sommars, *Solving polynomial systems via homotopy continuation and
//! monodromy*.

use std::f64::consts::TAU;

use num_traits::Zero;

use super::enclosure::Enclosure;
use super::paths::{Complex, Paths, extent};
use super::square::SquareSystem;
use super::starts::enclose;
use crate::enclosure::ball::{ExactComplex, Midpoint};
use crate::enclosure::roots::Symmetry;
use crate::error::Result;
use crate::field::{ArchimedeanField, Cx, FloatField};
use crate::kernel::share;
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::Sparse;
use crate::random::Rng;
use crate::scalars::{DoubleDouble, DoubleDoubles, Reals};

/// Points that agree so far are taken for one. If they are two, wider floats will tell.
const SAME_POINT: f64 = 1e-8;

/// After a loop that finds nothing, the next passes through a point so many times further out.
const GROWTH: f64 = 6.0;
const MOST_FRUITLESS_LOOPS: i32 = 4;

/// Enough to keep the threads busy, and few enough that little is done past the last solution.
const PATHS_BETWEEN_REPORTS: usize = 16;

/// Enclosures of distinct solutions.
struct Known {
    /// Whether the equations are.
    are_real: bool,
    enclosures: Vec<Enclosure>,
    /// Their midpoints, and the conjugate of each that stands for a pair.
    points: Vec<Vec<Complex>>,
}

/// Those of the `enclosures` that are distinct, and as many more as loops give, up to the `degree`.
pub fn completed(
    centres: &[Sparse<ExactComplex>],
    are_real: bool,
    enclosures: Vec<Enclosure>,
    degree: usize,
    options: &Options,
) -> Result<Vec<Enclosure>> {
    let (Some(machine), Some(wider)) = (
        SquareSystem::<f64>::new(&Reals, centres, &[]),
        SquareSystem::<DoubleDouble>::new(&DoubleDoubles, centres, &[]),
    ) else {
        return Ok(enclosures);
    };
    let certified = |point: &[Complex]| {
        let long = |x: &Complex| Cx {
            re: x.re.to_long(),
            im: x.im.to_long(),
        };
        let start = point.iter().map(long).listed();
        enclose(&machine, &start, are_real).or_else(|| enclose(&wider, &start, are_real))
    };
    let mut known = Known {
        are_real,
        enclosures: Vec::new(),
        points: Vec::new(),
    };
    enclosures.into_iter().for_each(|each| known.insert(each));

    let mut rng = options.rng();
    let mut fruitless = 0;
    while (1..degree).contains(&known.points.len()) && fruitless < MOST_FRUITLESS_LOOPS {
        let before = known.points.len();
        let far = known.random_point(GROWTH.powi(fruitless), &mut rng);
        let paths = Paths::through(&machine.midpoints.polynomials, &far);
        let triangle = [Cx::real(1.0), on_circle(1.0, 1.0 / 3.0), Cx::zero()];

        // A new solution goes round the same loop.
        let mut done = 0;
        while done < known.points.len() && known.points.len() < degree {
            options.report("monodromy", known.points.len(), Some(degree))?;
            let count = PATHS_BETWEEN_REPORTS.min(known.points.len() - done);
            let found = share(count, 1, |k| {
                let end = paths.follow(&known.points[done + k], &triangle);
                certified(&end.filter(|end| !known.holds(end))?)
            });
            for enclosure in found.into_iter().flatten() {
                known.insert(enclosure);
            }
            done += count;
        }
        fruitless += i32::from(known.points.len() == before);
    }
    Ok(known.enclosures)
}

impl Known {
    fn holds(&self, point: &[Complex]) -> bool {
        let reach = SAME_POINT * extent(point.iter().copied());
        let is_near = |(&x, &y): (&Complex, &Complex)| (x - y).abs_sum() <= reach;
        let mut others = self.points.iter();
        others.any(|other| point.iter().zip(other).all(is_near))
    }

    fn insert(&mut self, mut enclosure: Enclosure) {
        let midpoints = enclosure.balls.iter().map(|ball| Cx {
            re: ball.midpoint.re.to_f64(),
            im: ball.midpoint.im.to_f64(),
        });
        let point = midpoints.listed();
        if self.holds(&point) {
            return;
        }
        if self.are_real && enclosure.symmetry != Symmetry::Real {
            enclosure.symmetry = Symmetry::Pair;
            self.points.push(point.iter().map(Cx::conj).listed());
        }
        self.points.push(point);
        self.enclosures.push(enclosure);
    }

    /// Each coordinate is so many `times` as large as it is in the median.
    fn random_point(&self, times: f64, rng: &mut Rng) -> Vec<Complex> {
        let mut point = Vec::new();
        for i in 0..self.points[0].len() {
            let mut norms = self.points.iter().map(|x| x[i].abs()).listed();
            let (_, &mut median, _) =
                norms.select_nth_unstable_by(self.points.len() / 2, f64::total_cmp);
            let usual = if median > 0.0 { median } else { 1.0 };
            point.push(on_circle(times * usual, rng.fraction()));
        }
        point
    }
}

fn on_circle(radius: f64, turns: f64) -> Complex {
    let (sine, cosine) = (TAU * turns).sin_cos();
    Cx {
        re: radius * cosine,
        im: radius * sine,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::enclosure::ball::Gaussian;
    use crate::poly::Monomial;
    use crate::solver::certify::krawczyk::enclose_all;

    fn polynomial(terms: &[(i64, [u32; 2])]) -> Sparse<ExactComplex> {
        let term = |&(c, exponents): &(i64, [u32; 2])| {
            let coefficient = ExactComplex::Gaussian(Gaussian::real(c.into()));
            (Monomial(exponents[..].into()), coefficient)
        };
        Sparse(terms.iter().map(term).listed())
    }

    /// Where y = x² and y⁴ = x²·y² + 8, y is a root of y⁴ − y³ − 8, such as 2.
    #[test]
    fn one_solution_leads_to_all() {
        let equations = [
            polynomial(&[(-1, [0, 1]), (1, [2, 0])]),
            polynomial(&[(-8, [0, 0]), (1, [0, 4]), (-1, [2, 2])]),
        ];
        let options = Options::new();
        for are_real in [true, false] {
            let start = [2.0_f64.sqrt(), 2.0].map(|x| Cx::real(x.to_long()));
            let known = enclose_all(&equations, are_real, vec![start.to_vec()], &options).unwrap();
            assert_eq!(known.len(), 1);
            let all = completed(&equations, are_real, known, 8, &options).unwrap();
            assert_eq!(all.iter().map(Enclosure::count).sum::<usize>(), 8);
            for Enclosure { balls, .. } in all {
                let Cx { re, im } = &balls[1].midpoint;
                let y = Cx {
                    re: re.to_f64(),
                    im: im.to_f64(),
                };
                assert!((y * y * y * (y - Cx::real(1.0)) - Cx::real(8.0)).abs() < 1e-9);
            }
        }
    }
}
