//! Dense polynomials modulo a monic one.

use dashu_base::BitTest;
use dashu_int::UBig;

use super::Dense;
use crate::kernel::{Arithmetic, Monic};

/// A monic polynomial over `A`, which keeps its reciprocal from one division to the next.
pub struct Modulus<'a, A: Arithmetic> {
    ring: &'a A,
    monic: Monic<A::Elem>,
}

impl<'a, A: Arithmetic> Modulus<'a, A> {
    pub fn div_rem(&self, mut f: Vec<A::Elem>) -> (Vec<A::Elem>, Vec<A::Elem>) {
        self.monic.divide(self.ring, &mut f);
        let quotient = f.split_off(self.monic.degree().min(f.len()));
        (quotient, Dense(self.ring).trim(f))
    }

    pub fn reduce(&self, f: Vec<A::Elem>) -> Vec<A::Elem> {
        self.div_rem(f).1
    }

    pub fn mul(&self, f: &[A::Elem], g: &[A::Elem]) -> Vec<A::Elem> {
        self.reduce(Dense(self.ring).mul(f, g))
    }

    /// A step of Newton's iteration from an `inverse` of f, times `scale`, to a better one, times
    /// the square of `scale`.
    pub fn refine_inverse(
        &self,
        f: Vec<A::Elem>,
        inverse: &[A::Elem],
        scale: &A::Elem,
    ) -> Vec<A::Elem> {
        let twice = vec![self.ring.add(scale, scale)];
        let product = self.mul(&self.reduce(f), inverse);
        self.mul(inverse, &Dense(self.ring).sub(twice, &product))
    }

    pub fn power(&self, base: &[A::Elem], exponent: &UBig) -> Vec<A::Elem> {
        let mut power = vec![self.ring.one()];
        for bit in (0..exponent.bit_len()).rev() {
            power = self.mul(&power, &power);
            if exponent.bit(bit) {
                power = self.mul(base, &power);
            }
        }
        power
    }

    /// f(`point`), by Brent and Kung's method: Horner's rule on blocks of √deg f terms, each a
    /// linear combination of the same few powers.
    pub fn compose(&self, f: &[A::Elem], point: &[A::Elem]) -> Vec<A::Elem> {
        let ring = self.ring;
        let block = f.len().isqrt().max(1);
        let mut powers = vec![self.reduce(vec![ring.one()])];
        for exponent in 0..block {
            powers.push(self.mul(&powers[exponent], point));
        }
        let mut sum = Vec::new();
        for coefficients in f.chunks(block).rev() {
            sum = self.mul(&sum, &powers[block]);
            sum.resize(self.monic.degree(), ring.zero());
            for (c, power) in coefficients.iter().zip(&powers) {
                ring.axpy(&mut sum[..power.len()], c, power);
            }
        }
        Dense(ring).trim(sum)
    }
}

impl<'a, A: Arithmetic> Dense<'a, A> {
    /// For many divisions by one `monic` polynomial.
    pub fn modulo(&self, monic: &[A::Elem]) -> Modulus<'a, A> {
        Modulus {
            ring: self.0,
            monic: Monic::new(self.0, monic),
        }
    }

    /// Over the integers modulo π^k: the monic factor of `f` that is (x − `root`)^`multiplicity`
    /// modulo π, which must be all of that root. Newton's iteration refines it and an inverse of
    /// its cofactor together.
    pub fn local_factor(&self, f: &[A::Elem], root: &A::Elem, multiplicity: usize) -> Vec<A::Elem> {
        let ring = self.0;
        let linear = [ring.neg(root), ring.one()];
        let mut factor = vec![ring.one()];
        for _ in 0..multiplicity {
            factor = self.mul(&factor, &linear);
        }
        let (cofactor, _) = self.div_rem(f.to_vec(), &factor);
        let mut inverse = vec![ring.div(&ring.one(), &ring.evaluate(&cofactor, root))];
        // Each step doubles the digits, once the nilpotent x − root has died out, so this bound is
        // not met.
        for _ in 0..u64::BITS {
            let modulus = self.modulo(&factor);
            let (cofactor, remainder) = modulus.div_rem(f.to_vec());
            if remainder.is_empty() {
                break;
            }
            inverse = modulus.refine_inverse(cofactor, &inverse, &ring.one());
            let step = modulus.mul(&remainder, &inverse);
            ring.axpy(&mut factor[..step.len()], &ring.one(), &step);
        }
        factor
    }
}
