//! Primes, and polynomials over finite fields.

use std::borrow::Cow;

use dashu_int::UBig;

use super::Dense;
use super::square_free::Factors;
use crate::field::Digits;
use crate::kernel::{Arithmetic, Residues, Word};
use crate::random::Rng;

/// About one polynomial in a hundred has no factor up to this degree, and Rabin's test costs about
/// as much as so many steps.
const MOST_STEPS_OF_BEN_OR: usize = 64;

/// The bits of a random prime: the most that the fastest kernels take.
pub const PRIME_BITS: u32 = 51;

/// A random prime of [`PRIME_BITS`] bits.
pub fn random_prime(rng: &mut Rng) -> u64 {
    let least = 1 << (PRIME_BITS - 1);
    loop {
        let candidate = least + rng.below(least);
        if is_prime(candidate) {
            return candidate;
        }
    }
}

/// Miller and Rabin's test, with bases that make it a proof for every `n` below 2⁶³.
pub fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if !(2..1 << 63).contains(&n) || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let ring = Word::field(n);
    let twos = (n - 1).trailing_zeros();
    BASES.iter().all(|base| {
        let odd_power = ring.power(base, (n - 1) >> twos);
        odd_power == 1
            || std::iter::successors(Some(odd_power), |x| Some(ring.mul(x, x)))
                .take(twos as usize)
                .any(|x| x == n - 1)
    })
}

/// The prime p and the exponent f with `q` = p^f, if f is at most 128.
pub fn prime_power(q: &UBig) -> Option<(u64, u32)> {
    (1..=u128::BITS).find_map(|degree| {
        let root = q.nth_root(degree as usize);
        let prime = u64::try_from(&root).ok().filter(|&prime| is_prime(prime))?;
        (root.pow(degree as usize) == *q).then_some((prime, degree))
    })
}

/// A packed ring that is the field of `prime`^`degree` elements.
#[derive(Clone, Debug)]
pub struct FiniteField<A> {
    pub ring: A,
    pub prime: u64,
    pub degree: usize,
}

impl FiniteField<Word> {
    pub fn of_prime(prime: u64) -> Self {
        Self {
            ring: Word::field(prime),
            prime,
            degree: 1,
        }
    }

    /// A random prime field, and where i goes: to 0 if the numbers `are_real`, and otherwise to a
    /// square root of −1.
    pub fn for_gaussians(are_real: bool, rng: &mut Rng) -> (Self, u64) {
        loop {
            let field = Self::of_prime(random_prime(rng));
            let i = if are_real {
                Some(0)
            } else {
                field.roots(&[1, 0, 1]).pop()
            };
            if let Some(i) = i {
                return (field, i);
            }
        }
    }
}

impl<A: Residues> FiniteField<A> {
    pub fn order(&self) -> UBig {
        UBig::from(self.prime).pow(self.degree)
    }

    pub fn random(&self, rng: &mut Rng) -> A::Elem {
        let mut coordinate = || UBig::from(rng.below(self.prime));
        self.ring.pack(&match self.degree {
            1 => Digits::Integer(Cow::Owned(coordinate())),
            degree => Digits::Coordinates((0..degree).map(|_| coordinate()).collect()),
        })
    }

    /// The distinct roots of `f`, by Cantor and Zassenhaus's method: the field may be far too large
    /// to search.
    pub fn roots(&self, f: &[A::Elem]) -> Vec<A::Elem> {
        let polynomials = Dense(&self.ring);
        let mut rng = Rng::with_seed(0);
        let f = polynomials.monic(f.to_vec());
        if f.len() < 2 {
            return Vec::new();
        }
        let frobenius = polynomials
            .modulo(&f)
            .power(&polynomials.x(), &self.order());
        let mut pending = vec![polynomials.gcd(&f, &polynomials.sub(frobenius, &polynomials.x()))];
        let mut roots = Vec::new();
        while let Some(f) = pending.pop() {
            if f.len() == 2 {
                roots.push(self.ring.neg(&f[0]));
            } else if f.len() > 2 {
                let c = self.random(&mut rng);
                let linear = match self.prime {
                    2 => [self.ring.zero(), c],
                    _ => [c, self.ring.one()],
                };
                let factor = polynomials.gcd(&f, &self.vanishing_on_half(&linear, &f));
                pending.extend([polynomials.div_rem(f, &factor).0, factor]);
            }
        }
        roots
    }

    /// A polynomial modulo `f` that vanishes where `g` takes a value in one half of the field.
    pub fn vanishing_on_half(&self, g: &[A::Elem], f: &[A::Elem]) -> Vec<A::Elem> {
        let polynomials = Dense(&self.ring);
        let modulus = polynomials.modulo(f);
        if self.prime > 2 {
            let symbol = modulus.power(g, &(self.order() >> 1));
            return polynomials.sub(symbol, &[self.ring.one()]);
        }
        // Every element is a square in characteristic 2, so the trace takes the place of the
        // symbol.
        (0..self.degree).fold(Vec::new(), |sum, _| {
            polynomials.sub(modulus.power(&sum, &UBig::from(2u8)), g)
        })
    }

    /// The monic `f` as a product of powers of coprime square-free factors, with their exponents.
    pub fn square_free_factors(&self, f: &[A::Elem]) -> Factors<A::Elem> {
        let ring = &self.ring;
        let root =
            |c: &A::Elem| (1..self.degree).fold(c.clone(), |c, _| ring.power(&c, self.prime));
        self.by_musser(f, &mut |_| {}, &root)
    }

    /// The same up to an automorphism of the field for each factor, which saves the p-th roots. The
    /// length of each polynomial that Euclid's algorithm meets is shown to `observe`.
    pub fn conjugates_of_square_free_factors(
        &self,
        f: &[A::Elem],
        observe: &mut dyn FnMut(usize),
    ) -> Factors<A::Elem> {
        self.by_musser(f, observe, &Clone::clone)
    }

    fn by_musser(
        &self,
        f: &[A::Elem],
        observe: &mut dyn FnMut(usize),
        root: &dyn Fn(&A::Elem) -> A::Elem,
    ) -> Factors<A::Elem> {
        let polynomials = Dense(&self.ring);
        let length = &mut |f: &[A::Elem]| Some(polynomials.length(f)).inspect(|&n| observe(n));
        let prime = self.prime as usize;
        let factors = polynomials.square_free_factors(f, prime, length, &|c| Some(root(c)));
        factors.expect("a finite field is exact and perfect")
    }

    /// Whether the monic `f` is irreducible. Most polynomials have a small factor, which Ben-Or's
    /// test finds at once; Rabin's test, by compositions, decides the others.
    pub fn is_irreducible(&self, f: &[A::Elem]) -> bool {
        let polynomials = Dense(&self.ring);
        let modulus = polynomials.modulo(f);
        let degree = f.len() - 1;
        let x = polynomials.x();
        let fixes_a_root = |map: &[A::Elem]| {
            let difference = polynomials.sub(map.to_vec(), &x);
            polynomials.gcd(f, &difference).len() > 1
        };
        let order = self.order();
        let mut power = x.clone();
        for _ in 0..(degree / 2).min(MOST_STEPS_OF_BEN_OR) {
            power = modulus.power(&power, &order);
            if fixes_a_root(&power) {
                return false;
            }
        }
        if degree / 2 <= MOST_STEPS_OF_BEN_OR {
            return true;
        }

        let frobenius = modulus.power(&x, &order);
        let iterate = |count: usize| {
            let mut map = frobenius.clone();
            for bit in (0..count.ilog2()).rev() {
                map = modulus.compose(&map, &map);
                if count >> bit & 1 == 1 {
                    map = modulus.compose(&map, &frobenius);
                }
            }
            map
        };
        let mut primes = (2..=degree).filter(|&r| degree.is_multiple_of(r) && is_prime(r as u64));
        polynomials.sub(iterate(degree), &x).is_empty()
            && !primes.any(|r| fixes_a_root(&iterate(degree / r)))
    }

    /// The inverse of `f` modulo a monic polynomial that is coprime to it, by Euclid's algorithm.
    pub fn inverse_modulo(&self, f: &[A::Elem], modulus: &[A::Elem]) -> Vec<A::Elem> {
        let [(_, inverse), _] = self.euclid(f, modulus, |_| false);
        inverse
    }

    /// The last two remainders of Euclid's algorithm, once the smaller is zero or `suffices`.
    pub(super) fn euclid(
        &self,
        f: &[A::Elem],
        modulus: &[A::Elem],
        suffices: impl Fn(&Remainder<A::Elem>) -> bool,
    ) -> [Remainder<A::Elem>; 2] {
        let polynomials = Dense(&self.ring);
        let mut large = (modulus.to_vec(), Vec::new());
        let mut small = (
            polynomials.div_rem(f.to_vec(), modulus).1,
            vec![self.ring.one()],
        );
        while let Some(leading) = small.0.last().filter(|_| !suffices(&small)) {
            let inverse = self.ring.invert(leading);
            self.ring.scale(&mut small.0, &inverse);
            self.ring.scale(&mut small.1, &inverse);
            let (quotient, remainder) = polynomials.div_rem(large.0, &small.0);
            let weight = polynomials.sub(large.1, &polynomials.mul(&quotient, &small.1));
            large = std::mem::replace(&mut small, (remainder, weight));
        }
        [large, small]
    }
}

/// A remainder r of Euclid's algorithm on f and a modulus, and the weight w with r = w·f.
pub(super) type Remainder<E> = (Vec<E>, Vec<E>);

/// A monic irreducible polynomial over F_p: always the same, so that stored elements keep their
/// meaning.
pub fn irreducible_polynomial(prime: u64, degree: usize) -> Vec<u64> {
    let field = FiniteField::of_prime(prime);
    // Small coefficients first: the candidates count up in a base that grows when they run out.
    let candidates = (2..=prime).flat_map(|base| {
        (1..base.saturating_pow(degree as u32)).map(move |index| {
            let digits = std::iter::successors(Some(index), |rest| Some(rest / base))
                .map(|rest| rest % base);
            digits.take(degree).chain([1]).collect::<Vec<_>>()
        })
    });
    candidates
        .into_iter()
        .find(|f| field.is_irreducible(f))
        .expect("every degree has an irreducible polynomial")
}

/// The Conway polynomial of a field of at most 2¹⁶ elements, from its definition: the first
/// primitive polynomial whose root has the roots of the smaller Conway polynomials as its norms.
pub fn conway_polynomial(prime: u64, degree: u32) -> Vec<u64> {
    let ring = Word::field(prime);
    let units = prime.pow(degree) - 1;
    let polynomials = Dense(&ring);
    let factors: Vec<_> = (2..=units)
        .filter(|&r| units.is_multiple_of(r) && is_prime(r))
        .collect();
    let subfields: Vec<_> = (1..degree)
        .filter(|&d| degree.is_multiple_of(d))
        .map(|d| (d, conway_polynomial(prime, d)))
        .collect();
    let candidate = |index: u64| {
        let coefficient = |i: u32| index / prime.pow(i) % prime;
        let signed = |i| {
            if (degree - i) % 2 == 1 {
                ring.neg(&coefficient(i))
            } else {
                coefficient(i)
            }
        };
        (0..degree).map(signed).chain([1]).collect::<Vec<_>>()
    };
    let qualifies = |f: &Vec<u64>| {
        let modulus = polynomials.modulo(f);
        let power = |exponent: u64| modulus.power(&polynomials.x(), &exponent.into());
        subfields.iter().all(|(d, g)| {
            modulus
                .compose(g, &power(units / (prime.pow(*d) - 1)))
                .is_empty()
        }) && power(units) == [1]
            && factors.iter().all(|r| power(units / r) != [1])
    };
    (1..=units)
        .map(candidate)
        .find(qualifies)
        .expect("Conway polynomials exist")
}
