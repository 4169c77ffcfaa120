//! Dense polynomials over an exact field or a ring of residues, constant term first, with no
//! leading zero.

use std::ops::Mul;

use num_traits::Zero;

use crate::kernel::{Arithmetic, Monic, significant};

/// Up to so many Taylor coefficients, Horner's rule for each is quicker than products.
const FEW_COEFFICIENTS: usize = 16;

/// Σ cᵢ·xⁱ by Horner's rule, for numbers that have operators.
pub fn horner<T: Clone + Zero + Mul<Output = T>>(coefficients: &[T], x: &T) -> T {
    let mut sum = T::zero();
    for c in coefficients.iter().rev() {
        sum = sum * x.clone() + c.clone();
    }
    sum
}

/// Drops the zeros at the end of a list.
#[inline]
pub fn trim_zeros<T>(list: &mut Vec<T>, is_zero: impl Fn(&T) -> bool) {
    let last = list.iter().rposition(|c| !is_zero(c));
    list.truncate(last.map_or(0, |last| last + 1));
}

/// The polynomials over `A`.
pub struct Dense<'a, A>(pub &'a A);

impl<'a, A: Arithmetic> Dense<'a, A> {
    pub fn trim(&self, mut f: Vec<A::Elem>) -> Vec<A::Elem> {
        trim_zeros(&mut f, |c| self.0.is_zero(c));
        f
    }

    /// The number of coefficients up to the last that is not zero.
    pub fn length(&self, f: &[A::Elem]) -> usize {
        significant(self.0, f).len()
    }

    pub fn monic(&self, f: Vec<A::Elem>) -> Vec<A::Elem> {
        let mut f = self.trim(f);
        if let Some(leading) = f.last().cloned() {
            self.0.divide(&mut f, &leading);
        }
        f
    }

    pub fn x(&self) -> Vec<A::Elem> {
        vec![self.0.zero(), self.0.one()]
    }

    pub fn add(&self, mut f: Vec<A::Elem>, g: &[A::Elem]) -> Vec<A::Elem> {
        f.resize(f.len().max(g.len()), self.0.zero());
        for (f, g) in f.iter_mut().zip(g) {
            *f = self.0.add(f, g);
        }
        self.trim(f)
    }

    pub fn sub(&self, mut f: Vec<A::Elem>, g: &[A::Elem]) -> Vec<A::Elem> {
        f.resize(f.len().max(g.len()), self.0.zero());
        for (f, g) in f.iter_mut().zip(g) {
            *f = self.0.sub(f, g);
        }
        self.trim(f)
    }

    pub fn mul(&self, f: &[A::Elem], g: &[A::Elem]) -> Vec<A::Elem> {
        self.trim(self.0.convolve(f, g))
    }

    pub fn derivative(&self, f: &[A::Elem]) -> Vec<A::Elem> {
        self.trim(
            f.iter()
                .zip(0..)
                .skip(1)
                .map(|(c, i)| self.0.mul(c, &self.0.integer(i)))
                .collect(),
        )
    }

    /// gcd(f, f′), which is 1 if and only if `f` has no multiple root.
    pub fn repeated_part(&self, f: &[A::Elem]) -> Vec<A::Elem> {
        self.gcd(f, &self.derivative(f))
    }

    /// The first `count` coefficients of f(`centre` + x), but no more than `f` has.
    pub fn taylor(&self, f: &[A::Elem], centre: &A::Elem, count: usize) -> Vec<A::Elem> {
        let ring = self.0;
        let count = count.min(f.len());
        if count <= FEW_COEFFICIENTS {
            let mut shifted = f.to_vec();
            for k in 0..count {
                for i in (k..f.len() - 1).rev() {
                    shifted[i] = ring.add(&shifted[i], &ring.mul(&shifted[i + 1], centre));
                }
            }
            shifted.truncate(count);
            return shifted;
        }
        // Neighbouring blocks are joined as low + (centre + x)^length·high, until one is left.
        let times = |a: &[A::Elem], b: &[A::Elem]| {
            let mut product = ring.convolve(a, b);
            product.truncate(count);
            product
        };
        let mut blocks: Vec<_> = f.iter().map(|c| vec![c.clone()]).collect();
        let mut power = vec![centre.clone(), ring.one()];
        while blocks.len() > 1 {
            let joined = blocks.chunks(2).map(|pair| match pair {
                [low, high] => self.add(times(high, &power), low),
                _ => pair[0].clone(),
            });
            blocks = joined.collect();
            power = times(&power, &power);
        }
        blocks[0].resize(count, ring.zero());
        blocks.remove(0)
    }

    /// The quotient and remainder by a monic `divisor`.
    pub fn div_rem(
        &self,
        mut f: Vec<A::Elem>,
        divisor: &[A::Elem],
    ) -> (Vec<A::Elem>, Vec<A::Elem>) {
        let degree = divisor.len() - 1;
        Monic::new(self.0, divisor).divide_once(self.0, &mut f);
        let quotient = f.split_off(degree.min(f.len()));
        (quotient, self.trim(f))
    }
}
