//! The irreducible factors of a polynomial over a finite field: by degrees, with baby steps and
//! giant steps, and then by Cantor and Zassenhaus's method.

use dashu_base::BitTest;

use super::{Dense, FiniteField, Modulus};
use crate::error::Result;
use crate::kernel::{Arithmetic, Mat, Residues};
use crate::options::Options;
use crate::random::Rng;

/// Some monic polynomials, each with a count: its multiplicity, or the degree of its factors.
pub type Counted<E> = Vec<(Vec<E>, usize)>;

/// The map g ↦ g(h) modulo a polynomial, by Brent and Kung's method, for many g.
struct Composition<'a, A: Arithmetic> {
    ring: &'a A,
    modulus: Modulus<'a, A>,
    /// The columns 1, h, …, h^(k−1).
    powers: Mat<A::Elem>,
    /// h^k.
    stride: Vec<A::Elem>,
}

impl<'a, A: Arithmetic> Composition<'a, A> {
    /// The k for which the table costs as many products as its `uses` do.
    fn table_size(degree: usize, uses: usize) -> usize {
        (degree * uses).isqrt().clamp(1, degree)
    }

    fn new(polynomials: &'a Dense<'a, A>, h: &[A::Elem], f: &[A::Elem], uses: usize) -> Self {
        let ring = polynomials.0;
        let modulus = polynomials.modulo(f);
        let degree = f.len() - 1;
        let mut powers = ring.zeros(degree, Self::table_size(degree, uses));
        let mut power = vec![ring.one()];
        for k in 0..powers.cols {
            powers.col_mut(k)[..power.len()].clone_from_slice(&power);
            power = modulus.mul(&power, h);
        }
        Self {
            ring,
            modulus,
            powers,
            stride: power,
        }
    }

    fn apply(&self, g: &[A::Elem]) -> Vec<A::Elem> {
        let k = self.powers.cols;
        let mut blocks = self.ring.zeros(k, g.len().div_ceil(k));
        blocks.data[..g.len()].clone_from_slice(g);
        let values = self.ring.multiply(self.powers.view(), blocks.view());
        let mut sum = Vec::new();
        for j in (0..values.cols).rev() {
            sum = Dense(self.ring).add(self.modulus.mul(&sum, &self.stride), values.col(j));
        }
        sum
    }
}

impl<A: Residues> FiniteField<A> {
    /// The monic irreducible factors of `f`, with their multiplicities.
    pub fn factors(&self, f: &[A::Elem], options: &Options) -> Result<Counted<A::Elem>> {
        let f = Dense(&self.ring).monic(f.to_vec());
        let mut factors = Vec::new();
        for (square_free, multiplicity) in self.square_free_factors(&f) {
            for (product, degree) in self.distinct_degrees(&square_free, options)? {
                for factor in self.equal_degrees(product, degree, options)? {
                    factors.push((factor, multiplicity));
                }
            }
        }
        Ok(factors)
    }

    /// Whether the monic `f` is irreducible.
    pub fn is_irreducible(&self, f: &[A::Elem]) -> bool {
        let polynomials = Dense(&self.ring);
        let degree = f.len() - 1;
        // Most polynomials have a small factor, which Ben-Or's test finds at once.
        let small = (degree / 2).min(2 * degree.isqrt());
        let order = self.order();
        let mut frobenius = polynomials.x();
        for _ in 0..small {
            frobenius = polynomials.power(&frobenius, &order, f);
            let fixed = polynomials.sub(frobenius.clone(), &polynomials.x());
            if polynomials.gcd(f, &fixed).len() > 1 {
                return false;
            }
        }
        if small == degree / 2 {
            return true;
        }
        let parts = self.distinct_degrees(f, &Options::new());
        parts.is_ok_and(|parts| parts[0].1 == degree)
    }

    /// g, g^q, …, g^(q^`count`) modulo `f`, each handed to `visit`.
    fn conjugates(
        &self,
        g: Vec<A::Elem>,
        f: &[A::Elem],
        count: usize,
        visit: &mut dyn FnMut(&[A::Elem]) -> Result<()>,
    ) -> Result<()> {
        let polynomials = Dense(&self.ring);
        let modulus = polynomials.modulo(f);
        let order = self.order();
        // Both are numbers of products modulo f.
        let by_powers = count * order.bit_len();
        let by_table = order.bit_len() + 2 * Composition::<A>::table_size(f.len() - 1, count);
        let table = (by_table < by_powers).then(|| {
            let frobenius = modulus.power(&polynomials.x(), &order);
            Composition::new(&polynomials, &frobenius, f, count)
        });
        let mut conjugate = modulus.reduce(g);
        for _ in 0..count {
            visit(&conjugate)?;
            conjugate = match &table {
                Some(table) => table.apply(&conjugate),
                None => modulus.power(&conjugate, &order),
            };
        }
        visit(&conjugate)
    }

    /// For each degree in turn, the product of the factors of the square-free `f` that have it.
    ///
    /// A factor of degree j − i divides x^(q^j) − x^(q^i), so one product of these over all the baby
    /// steps i tests a whole interval of degrees.
    fn distinct_degrees(&self, f: &[A::Elem], options: &Options) -> Result<Counted<A::Elem>> {
        let polynomials = Dense(&self.ring);
        let half = (f.len() - 1) / 2;
        if half == 0 {
            return Ok(vec![(f.to_vec(), 1)]);
        }
        let interval = half.isqrt();
        let columns = interval + 2 * Composition::<A>::table_size(f.len(), interval);
        let bytes = (columns * f.len()) as f64 * self.ring.bytes() as f64;
        options.afford(bytes, || "factoring over the residue field".to_owned())?;

        let mut babies = Vec::new();
        self.conjugates(polynomials.x(), f, interval, &mut |baby| {
            babies.push(baby.to_vec());
            options.report("baby steps", babies.len() - 1, Some(interval))
        })?;
        let mut giant = babies.pop().unwrap_or_default();
        let giant_step = Composition::new(&polynomials, &giant, f, interval);

        let mut parts = Vec::new();
        let mut rest = f.to_vec();
        let mut tested = 0;
        while rest.len() > 2 * (tested + 1) {
            options.report("degrees of factors", tested, Some(half))?;
            if tested > 0 {
                giant = giant_step.apply(&giant);
            }
            let modulus = polynomials.modulo(&rest);
            let reduced = modulus.reduce(giant.clone());
            let mut differences = Vec::new();
            let mut product = vec![self.ring.one()];
            for baby in babies.iter_mut().rev() {
                *baby = modulus.reduce(std::mem::take(baby));
                let difference = polynomials.sub(reduced.clone(), baby);
                product = modulus.mul(&product, &difference);
                differences.push(difference);
            }
            let found = polynomials.gcd(&rest, &product);
            rest = polynomials.div_rem(rest, &found).0;
            self.split_interval(found, tested + 1, &differences, &mut parts);
            tested += interval;
        }
        if rest.len() > 1 {
            let degree = rest.len() - 1;
            parts.push((rest, degree));
        }
        Ok(parts)
    }

    /// Sorts the factors of `found` by degree. Those of degree `least` + i divide `differences[i]`.
    fn split_interval(
        &self,
        mut found: Vec<A::Elem>,
        least: usize,
        differences: &[Vec<A::Elem>],
        parts: &mut Counted<A::Elem>,
    ) {
        let polynomials = Dense(&self.ring);
        for (degree, difference) in (least..).zip(differences) {
            if found.len() <= 2 * degree {
                break;
            }
            let part = polynomials.gcd(difference, &found);
            if part.len() > 1 {
                found = polynomials.div_rem(found, &part).0;
                parts.push((part, degree));
            }
        }
        if found.len() > 1 {
            let degree = found.len() - 1;
            parts.push((found, degree));
        }
    }

    /// The factors of a `product` of distinct irreducible polynomials of one `degree`.
    fn equal_degrees(
        &self,
        product: Vec<A::Elem>,
        degree: usize,
        options: &Options,
    ) -> Result<Vec<Vec<A::Elem>>> {
        let polynomials = Dense(&self.ring);
        let mut rng = Rng::with_seed(0);
        let mut factors = Vec::new();
        let mut pending = vec![product];
        while let Some(f) = pending.pop() {
            if f.len() == degree + 1 {
                factors.push(f);
            } else if f.len() > 1 {
                // A trace is a random constant modulo each factor.
                let random = (1..f.len()).map(|_| self.random(&mut rng)).collect();
                let mut trace = Vec::new();
                self.conjugates(random, &f, degree - 1, &mut |conjugate| {
                    trace = polynomials.add(std::mem::take(&mut trace), conjugate);
                    options.report("factors of one degree", factors.len(), None)
                })?;
                let part = polynomials.gcd(&f, &self.vanishing_on_half(&trace, &f));
                pending.extend([polynomials.div_rem(f, &part).0, part]);
            }
        }
        Ok(factors)
    }
}
