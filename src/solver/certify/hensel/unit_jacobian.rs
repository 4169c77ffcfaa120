//! Hensel's lemma as he stated it: where the Jacobian is invertible modulo π, a solution modulo π^N
//! is that of exactly one solution.
//!
//! Most points are such. They need no balls, so the work is in the packed rings, and each step of
//! Newton's iteration has only the digits that it gains.

use std::cell::OnceCell;
use std::ops::Range;

use super::square::{Certificate, Lift};
use crate::factor::{converted, doublings, shifted};
use crate::field::{Field, Norm, Packing, Valuation};
use crate::kernel::{Arithmetic, Carries, Mat, Residues, Sign, View, Wide, WideRing};
use crate::linalg::unit_pivots;
use crate::lists::Listed;
use crate::poly::{Monomial, MonomialMap, Sparse};

/// As many equations as unknowns, over a packed field.
pub struct PackedSystem<'a, F: Valuation> {
    field: &'a F::Context,
    packing: Packing,
    equations: &'a [Sparse<F>],
    /// The power of π that each is divided by.
    contents: Vec<i64>,
    shape: Shape,
    /// From one digit to the most. Each is made when a point first gets so far.
    images: Vec<(i64, OnceCell<Image>)>,
}

impl<'a, F: Valuation> PackedSystem<'a, F> {
    /// `None` unless the field is packed, and the equations give the `wanted` digits.
    pub fn new(field: &'a F::Context, equations: &'a [Sparse<F>], wanted: i64) -> Option<Self> {
        let packing = field.packing().filter(|_| F::PACKED)?;
        let mut contents = Vec::new();
        for f in equations {
            let content = f.coefficients().filter_map(F::valuation_bound).min()?;
            if f.coefficients().filter_map(F::precision).min()? - content < wanted {
                return None;
            }
            contents.push(content);
        }
        let digits = [1].into_iter().chain(doublings(wanted));
        Some(Self {
            field,
            packing,
            equations,
            contents,
            shape: Shape::new(&equations.iter().map(|f| f.map(|_| ())).listed()),
            images: digits.map(|digits| (digits, OnceCell::new())).listed(),
        })
    }

    /// `None` unless the `start` has norm 1, and is a simple solution modulo π.
    pub fn lift(&self, start: &[F]) -> Option<Lift<F>> {
        let is_unit = |x: &F| x.valuation() == Some(0);
        if !start.iter().any(is_unit) || start.iter().filter_map(F::valuation_bound).min()? < 0 {
            return None;
        }
        let last = self.images.len() - 1;
        let from = |first: usize| {
            let ring = &self.image(first).ring;
            let point = start.iter().map(|x| ring.load(self.field, x, 0)).listed();
            self.shape
                .newton(point, first..last, &|step| self.image(step))
        };
        // The digits of the start save steps, if they are right.
        let known = start.iter().filter_map(F::precision).min().unwrap_or(0);
        let point = match self.images[..last].partition_point(|&(digits, _)| digits <= known) {
            0 | 1 => from(0)?,
            count => from(count - 1).or_else(|| from(0))?,
        };

        let ring = &self.image(last).ring;
        let digits = ring.digits();
        let ball = |x| ring.store(self.field, x, 0, digits);
        let balls = point.iter().map(ball).listed();
        Some(Lift {
            point: balls.clone(),
            lost: 0,
            certificate: Some(Certificate {
                balls,
                digits,
                condition: Norm::ONE,
            }),
        })
    }

    fn image(&self, step: usize) -> &Image {
        let (digits, image) = &self.images[step];
        image.get_or_init(|| {
            let ring = WideRing::new(&self.packing, *digits);
            let mut coefficients = Vec::new();
            for (f, &content) in self.equations.iter().zip(&self.contents) {
                let loaded = f.coefficients().map(|c| ring.load(self.field, c, content));
                coefficients.push(loaded.listed());
            }
            Image { ring, coefficients }
        })
    }
}

/// The equations modulo one power of π.
struct Image {
    ring: WideRing,
    coefficients: Vec<Vec<Wide>>,
}

/// The monomials of the equations and of their derivatives, which are evaluated once for them all.
#[derive(Default)]
struct Shape {
    /// Each but 1, which has the place 0, as the place of an earlier one and a variable to multiply by.
    products: Vec<(usize, usize)>,
    places: MonomialMap<usize>,
    /// For each equation, the place of each term's monomial.
    terms: Vec<Vec<usize>>,
    /// For each equation and each variable, the terms that hold it.
    derivatives: Vec<Vec<Vec<Derivative>>>,
}

/// That of one term: its coefficient, times the `exponent` and the monomial at a `place`.
#[derive(Clone)]
struct Derivative {
    term: usize,
    exponent: u32,
    place: usize,
}

impl Shape {
    fn new(equations: &[Sparse<()>]) -> Self {
        let mut shape = Self::default();
        shape.places.insert(Monomial::one(equations.len()), 0);
        for Sparse(terms) in equations {
            let mut places = Vec::new();
            let mut derivatives = vec![Vec::new(); equations.len()];
            for (term, (monomial, ())) in terms.iter().enumerate() {
                places.push(shape.place(monomial));
                for (variable, parent) in monomial.parents() {
                    derivatives[variable].push(Derivative {
                        term,
                        exponent: monomial.0[variable],
                        place: shape.place(&parent),
                    });
                }
            }
            shape.terms.push(places);
            shape.derivatives.push(derivatives);
        }
        shape
    }

    fn place(&mut self, monomial: &Monomial) -> usize {
        let mut missing = Vec::new();
        let mut divisor = monomial.clone();
        while !self.places.contains_key(&divisor) {
            let (variable, parent) = divisor.parents().next_back().expect("1 has a place");
            missing.push((std::mem::replace(&mut divisor, parent), variable));
        }
        let mut place = self.places[&divisor];
        for (multiple, variable) in missing.into_iter().rev() {
            self.products.push((place, variable));
            place = self.products.len();
            self.places.insert(multiple, place);
        }
        place
    }

    /// From a solution in the first image to the one in the last, if its Jacobian is invertible.
    fn newton<'a>(
        &self,
        mut point: Vec<Wide>,
        steps: Range<usize>,
        image: &dyn Fn(usize) -> &'a Image,
    ) -> Option<Vec<Wide>> {
        let first = image(steps.start);
        let monomials = self.monomials_if_solution(first, &point)?;
        let mut inverse = inverted(&first.ring, self.jacobian(first, &monomials))?;
        for step in steps.clone() {
            let (known, next) = (image(step), image(step + 1));
            let (short, long) = (&known.ring, &next.ring);
            point = converted(short, long, &point);
            let monomials = self.monomials(long, &point);
            if step > steps.start {
                inverse.data = converted(&image(step - 1).ring, short, &inverse.data);
                let jacobian = self.jacobian(known, &converted(long, short, &monomials));
                inverse = refined(short, inverse, &jacobian);
            }
            // The known digits of the values are zero, so the step needs only as many again.
            let values = shifted(long, &self.values(next, &monomials), -short.digits());
            let values = converted(long, short, &values);
            let change = short.multiply(inverse.view(), View::column(&values)).data;
            let change = shifted(long, &converted(short, long, &change), short.digits());
            point = point
                .iter()
                .zip(&change)
                .map(|(x, y)| long.sub(x, y))
                .collect();
        }
        self.monomials_if_solution(image(steps.end), &point)?;
        Some(point)
    }

    fn monomials(&self, ring: &WideRing, point: &[Wide]) -> Vec<Wide> {
        let mut monomials = vec![ring.one()];
        for &(place, variable) in &self.products {
            monomials.push(ring.mul(&monomials[place], &point[variable]));
        }
        monomials
    }

    fn monomials_if_solution(&self, image: &Image, point: &[Wide]) -> Option<Vec<Wide>> {
        let monomials = self.monomials(&image.ring, point);
        let values = self.values(image, &monomials);
        values
            .iter()
            .all(|x| image.ring.is_zero(x))
            .then_some(monomials)
    }

    fn values(&self, image: &Image, monomials: &[Wide]) -> Vec<Wide> {
        let mut values = Vec::new();
        for (coefficients, places) in image.coefficients.iter().zip(&self.terms) {
            let factors: Vec<_> = places.iter().map(|&k| monomials[k].clone()).collect();
            values.push(image.ring.dot(coefficients, &factors));
        }
        values
    }

    fn jacobian(&self, image: &Image, monomials: &[Wide]) -> Mat<Wide> {
        let Image { ring, coefficients } = image;
        Mat::from_fn(coefficients.len(), coefficients.len(), |i, j| {
            let mut weights = Vec::new();
            let mut factors = Vec::new();
            for &Derivative {
                term,
                exponent,
                place,
            } in &self.derivatives[i][j]
            {
                let c = &coefficients[i][term];
                weights.push(match exponent {
                    1 => c.clone(),
                    _ => ring.mul(&ring.integer(exponent.into()), c),
                });
                factors.push(monomials[place].clone());
            }
            ring.dot(&weights, &factors)
        })
    }
}

/// `None` unless every pivot is a unit.
fn inverted(ring: &WideRing, matrix: Mat<Wide>) -> Option<Mat<Wide>> {
    let order = matrix.rows;
    let factors = unit_pivots(ring, matrix);
    (factors.rank == order).then(|| factors.solve(ring, ring.identity(order)))
}

/// Y + Y·(I − J·Y), which has twice as many digits of J⁻¹ as Y has.
fn refined(ring: &WideRing, inverse: Mat<Wide>, jacobian: &Mat<Wide>) -> Mat<Wide> {
    let mut defect = ring.identity(inverse.rows);
    ring.product(
        defect.view_mut(),
        Sign::Minus,
        jacobian.view(),
        inverse.view(),
    );
    let mut better = inverse.clone();
    ring.product(better.view_mut(), Sign::Plus, inverse.view(), defect.view());
    better
}
