//! The irreducible factors over Z of a square-free polynomial.
//!
//! The degrees of its factors modulo a few primes show most to be irreducible. For the others, those
//! of one prime are lifted by Hensel's lemma, and a lattice tells which belong together.

use dashu_base::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::berlekamp::factors_over_prime_field;
use super::integers::{Integers, Poly, from_words};
use super::knapsack::{Knapsack, WINDOW, coefficient_bounds};
use super::lifting::lift_simple_factors;
use crate::error::Result;
use crate::field::Digits;
use crate::kernel::{Arithmetic, Residues};
use crate::lists::{Arrange, Listed};
use crate::options::Options;
use crate::poly::{Dense, FiniteField, is_prime};
use crate::scalars::GaloisField;

/// The primes whose degrees are compared.
const PRIMES: usize = 7;

/// How often the coefficients of all the f·g′/g are held at once.
const COPIES: f64 = 3.0;

/// Integer coefficients, constant term first.
type Coefficients = Vec<IBig>;

/// Those of a square-free `f` that is not constant. Each is primitive, and ends in a positive
/// coefficient.
pub fn factors_over_z(f: &[IBig], options: &Options) -> Result<Vec<Coefficients>> {
    let mut factors = Vec::new();
    let mut rest = primitive_part(f.to_vec());
    if rest[0].is_zero() {
        factors.push(vec![IBig::ZERO, IBig::ONE]);
        rest.remove(0);
    }
    while rest.len() > 1 {
        let found = match best_reduction(&rest, options)? {
            Some((prime, local)) => recombined(&rest, prime, &local, options)?,
            None => vec![rest.clone()],
        };
        for factor in found {
            rest = exact_quotient(&rest, &factor).expect("it was found to divide");
            factors.push(factor);
        }
    }
    Ok(factors)
}

pub fn primitive_part(f: Coefficients) -> Coefficients {
    let nonzero = f.iter().filter(|c| !c.is_zero());
    let content = nonzero.fold(UBig::ZERO, |content, c| c.unsigned_abs().gcd(content));
    let divisor = content * f[f.len() - 1].signum();
    f.into_iter().map(|c| c / &divisor).listed()
}

/// The prime with the fewest factors, and those. `None` if the degrees show `f` to be irreducible.
fn best_reduction(f: &[IBig], options: &Options) -> Result<Option<(u64, Vec<Vec<u64>>)>> {
    let degree = f.len() - 1;
    // The bit d is set while a factor of degree d is possible.
    let trivial = (UBig::ONE << degree) | UBig::ONE;
    let mut possible = (UBig::ONE << f.len()) - UBig::ONE;
    let mut reductions = Vec::new();
    for prime in (3..).filter(|&n| is_prime(n)) {
        if possible == trivial || reductions.len() == PRIMES {
            break;
        }
        options.report("factors modulo primes", reductions.len(), Some(PRIMES))?;
        let field = FiniteField::of_prime(prime);
        let image = f.iter().map(|c| field.ring.long_integer(c)).listed();
        if image[degree] == 0 || Dense(&field.ring).repeated_part(&image).len() > 1 {
            continue;
        }
        let powers = factors_over_prime_field(&field, &image, options)?;
        let factors = powers.into_iter().map(|(g, _)| g).listed();
        let add_degree = |sums: UBig, g: &Vec<u64>| (&sums << (g.len() - 1)) | sums;
        possible &= factors.iter().fold(UBig::ONE, add_degree);
        reductions.push((prime, factors));
    }
    let best = reductions
        .into_iter()
        .min_by_key(|(_, factors)| factors.len());
    Ok(best.filter(|_| possible != trivial))
}

/// At least one irreducible factor of `f`, from its `local` factors modulo a `prime`.
fn recombined(
    f: &[IBig],
    prime: u64,
    local: &[Vec<u64>],
    options: &Options,
) -> Result<Vec<Coefficients>> {
    let bounds = coefficient_bounds(f);
    let mut places = (0..bounds.len()).listed();
    places.arrange_by_key(|&j| bounds[j]);
    let mut bits = bounds[places[local.len().min(places.len()) - 1]] + 2 * WINDOW;
    let mut knapsack = Knapsack::new(local.len());
    loop {
        let lifts = Lifts::new(f, prime, local, bits, options)?;
        let mut tried = knapsack.groups();
        if let Some(found) = tried.as_ref().and_then(|groups| lifts.factors(groups)) {
            return Ok(found);
        }
        let derivatives = lifts.logarithmic_derivatives();
        let windows = (0..bits).step_by(WINDOW);
        let conditions = windows.flat_map(|shift| places.iter().map(move |&j| (j, shift)));
        let usable = conditions.filter(|&(j, shift)| bounds[j] + shift + WINDOW < bits);
        for (done, (j, shift)) in usable.enumerate() {
            options.report("recombining factors", done, None)?;
            let residue = |g: &Vec<UBig>| (&g[j] << shift) % &lifts.modulus;
            knapsack.impose(&derivatives.iter().map(residue).listed(), &lifts.modulus)?;
            let groups = knapsack.groups();
            if groups != tried
                && let Some(found) = groups.as_ref().and_then(|groups| lifts.factors(groups))
            {
                return Ok(found);
            }
            tried = groups;
        }
        bits *= 2;
    }
}

/// The monic factors of `f` modulo a power of a prime.
struct Lifts<'a> {
    f: &'a [IBig],
    integers: Integers,
    modulus: UBig,
    image: Poly,
    /// In the same order at every precision.
    factors: Vec<Poly>,
}

impl<'a> Lifts<'a> {
    fn new(
        f: &'a [IBig],
        prime: u64,
        local: &[Vec<u64>],
        bits: usize,
        options: &Options,
    ) -> Result<Self> {
        let bytes = COPIES * (local.len() * f.len()) as f64 * bits as f64 / 8.0;
        options.afford(bytes, || format!("{} factors of {bits} bits", local.len()))?;
        let digits = (bits as f64 / (prime as f64).log2()) as usize + 2;
        let integers = Integers::new(
            GaloisField::of_irreducible(prime, &[0, 1]),
            0,
            digits as i64,
        );
        let image = f.iter().map(|c| integers.ring.long_integer(c)).listed();
        let reductions = local.iter().map(|g| from_words(g)).listed();
        Ok(Self {
            f,
            modulus: UBig::from(prime).pow(digits),
            factors: lift_simple_factors(&integers, &image, reductions, options)?,
            image,
            integers,
        })
    }

    fn residues(&self, g: &Poly) -> Vec<UBig> {
        let residue = |c| match self.integers.unpack(c) {
            Digits::Integer(residue) => residue.into_owned(),
            _ => unreachable!("Z_p has one coordinate"),
        };
        g.iter().map(residue).listed()
    }

    /// Each f·g′/g.
    fn logarithmic_derivatives(&self) -> Vec<Vec<UBig>> {
        let polynomials = self.integers.polynomials();
        let mut derivatives = Vec::new();
        for g in &self.factors {
            let (cofactor, _) = polynomials.div_rem(self.image.clone(), g);
            let mut derivative = polynomials.mul(&cofactor, &polynomials.derivative(g));
            derivative.resize(self.f.len() - 1, self.integers.ring.zero());
            derivatives.push(self.residues(&derivative));
        }
        derivatives
    }

    /// The factors over Z among the products of some `groups`, if there are any. As no factor parts
    /// a group, they are irreducible.
    fn factors(&self, groups: &[Vec<usize>]) -> Option<Vec<Coefficients>> {
        let degree = |group: &[usize]| {
            group
                .iter()
                .map(|&i| self.factors[i].len() - 1)
                .sum::<usize>()
        };
        let mut groups = groups.to_vec();
        groups.arrange_by_key(|group| degree(group));
        let mut rest = self.f.to_vec();
        let mut found = Vec::new();
        for group in &groups {
            let is_all = degree(group) == rest.len() - 1;
            let candidate = if is_all {
                rest.clone()
            } else {
                self.product(group)
            };
            if let Some(quotient) = exact_quotient(&rest, &candidate) {
                rest = quotient;
                found.push(candidate);
            }
        }
        (!found.is_empty()).then_some(found)
    }

    /// The factor that a `group` gives if it is one, and the modulus is long enough.
    fn product(&self, group: &[usize]) -> Coefficients {
        let polynomials = self.integers.polynomials();
        let leading = vec![self.image[self.f.len() - 1].clone()];
        let product = group
            .iter()
            .fold(leading, |g, &i| polynomials.mul(&g, &self.factors[i]));
        let nearest_to_zero = |c: UBig| match c > &self.modulus >> 1 {
            true => IBig::from(c) - &self.modulus,
            false => c.into(),
        };
        primitive_part(
            self.residues(&product)
                .into_iter()
                .map(nearest_to_zero)
                .listed(),
        )
    }
}

/// `f`/`g`, if that has integer coefficients. The constant term of `f` is not zero.
fn exact_quotient(f: &[IBig], g: &[IBig]) -> Option<Coefficients> {
    let degree = g.len() - 1;
    if g[0].is_zero() || !(&f[0] % &g[0]).is_zero() {
        return None;
    }
    // By Mignotte's bound no factor has longer coefficients.
    let longest = f.iter().map(IBig::bit_len).max()? + 2 * f.len();
    let mut rest = f.to_vec();
    for top in (degree..f.len()).rev() {
        let (quotient, remainder) = (&rest[top]).div_rem(&g[degree]);
        if !remainder.is_zero() || quotient.bit_len() > longest {
            return None;
        }
        for (c, term) in rest[top - degree..top].iter_mut().zip(g) {
            *c -= &quotient * term;
        }
        rest[top] = quotient;
    }
    let quotient = rest.split_off(degree);
    rest.iter().all(IBig::is_zero).then_some(quotient)
}
