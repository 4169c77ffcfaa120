//! Greatest common divisors and square-free factors, in every characteristic.
//!
//! Euclid's algorithm must know the degree of each remainder. An exact field sees it, and balls are
//! told it by their shadow.

use super::Dense;
use crate::kernel::Arithmetic;

/// Square-free and coprime polynomials, each with its exponent.
pub type Factors<E> = Vec<(Vec<E>, usize)>;

/// The number of coefficients up to the last that is not zero, if one can divide by that.
pub type Length<'a, E> = &'a mut dyn FnMut(&[E]) -> Option<usize>;

impl<A: Arithmetic> Dense<'_, A> {
    /// The monic greatest common divisor.
    pub fn gcd(&self, f: &[A::Elem], g: &[A::Elem]) -> Vec<A::Elem> {
        let gcd = self.gcd_by(f, g, &mut |f| Some(self.length(f)));
        gcd.expect("every length is known")
    }

    fn gcd_by(
        &self,
        f: &[A::Elem],
        g: &[A::Elem],
        length: Length<A::Elem>,
    ) -> Option<Vec<A::Elem>> {
        let mut monic = |mut f: Vec<A::Elem>| {
            f.truncate(length(&f)?);
            Some(self.monic(f))
        };
        let mut f = monic(f.to_vec())?;
        let mut g = monic(g.to_vec())?;
        while !g.is_empty() {
            let remainder = monic(self.div_rem(f, &g).1)?;
            f = g;
            g = remainder;
        }
        Some(f)
    }

    /// The square-free factors of a monic `f` over an exact field, whose characteristic is 0 or
    /// above the degree.
    pub fn separable_factors(&self, f: &[A::Elem]) -> Factors<A::Elem> {
        let factors = self.square_free_factors(f, 1, &mut |f| Some(self.length(f)), &|_| None);
        factors.expect("the characteristic divides no exponent")
    }

    /// Those of a monic `f`, by Musser's algorithm. In the characteristic `prime` it needs the p-th
    /// `root` of some coefficients, which they have if the roots of `f` are separable.
    pub fn square_free_factors(
        &self,
        f: &[A::Elem],
        prime: usize,
        length: Length<A::Elem>,
        root: &dyn Fn(&A::Elem) -> Option<A::Elem>,
    ) -> Option<Factors<A::Elem>> {
        let mut repeated = self.gcd_by(f, &self.derivative(f), length)?;
        let mut distinct = self.div_rem(f.to_vec(), &repeated).0;
        let mut factors = Vec::new();
        let mut multiplicity = 1;
        while distinct.len() > 1 {
            let surviving = self.gcd_by(&distinct, &repeated, length)?;
            repeated = self.div_rem(repeated, &surviving).0;
            let factor = self.div_rem(distinct, &surviving).0;
            if factor.len() > 1 {
                factors.push((factor, multiplicity));
            }
            distinct = surviving;
            multiplicity += 1;
        }
        if repeated.len() > 1 {
            // What the derivative cannot see is a p-th power.
            let base: Vec<_> = repeated
                .iter()
                .step_by(prime)
                .map(root)
                .collect::<Option<_>>()?;
            let of_base = self.square_free_factors(&base, prime, length, root)?;
            factors.extend(of_base.into_iter().map(|(factor, m)| (factor, m * prime)));
        }
        Some(factors)
    }
}
