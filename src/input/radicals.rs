//! The relations among the square roots of some rationals, such as √2·√3 = ±√6.
//!
//! By Kummer's theory there are no others: roots whose squares are independent modulo squares
//! generate a field of the full degree.

use dashu_base::{Gcd, Sign, SquareRoot, UnsignedAbs};
use dashu_int::UBig;

use crate::field::Rational;
use crate::kernel::Arithmetic;
use crate::poly::FiniteField;

/// A square root, as a rational multiple of a product of independent ones.
#[derive(Clone, Debug)]
pub struct Root {
    pub factor: Rational,
    /// Their indices, increasing.
    pub generators: Vec<usize>,
}

/// The roots of some numbers, up to sign, in terms of the first that are independent.
#[derive(Default)]
pub struct Relations {
    /// The indices of those among the numbers.
    pub generators: Vec<usize>,
    pub roots: Vec<Root>,
}

impl Relations {
    /// Of rationals that are not zero.
    pub fn over_rationals(squares: &[Rational]) -> Self {
        let base = coprime_base(squares);
        let mut span = Span::default();
        let mut relations = Self::default();
        for (index, square) in squares.iter().enumerate() {
            let Some(generators) = span.express(odd_exponents(square, &base)) else {
                relations.add_generator(index);
                continue;
            };
            let mut rest = square.clone();
            for &generator in &generators {
                rest /= &squares[relations.generators[generator]];
            }
            let numerator = rest.numerator().unsigned_abs().sqrt();
            let factor = Rational::from_parts(numerator.into(), rest.denominator().sqrt());
            relations.roots.push(Root { factor, generators });
        }
        relations
    }

    /// Of residues modulo a prime. The quotient of two that are no squares is one.
    pub fn modulo(prime: u64, squares: &[u64]) -> Self {
        let field = FiniteField::of_prime(prime);
        let ring = &field.ring;
        let root_of = |square: u64| field.roots(&[ring.neg(&square), 0, 1]).pop();
        let mut relations = Self::default();
        for (index, &square) in squares.iter().enumerate() {
            let (factor, generators) = match (root_of(square), relations.generators.first()) {
                (Some(root), _) => (Some(root), Vec::new()),
                (None, Some(&first)) => (root_of(ring.div(&square, &squares[first])), vec![0]),
                (None, None) => (None, Vec::new()),
            };
            match factor.map(Rational::from) {
                Some(factor) => relations.roots.push(Root { factor, generators }),
                None => relations.add_generator(index),
            }
        }
        relations
    }

    fn add_generator(&mut self, index: usize) {
        self.roots.push(Root {
            factor: Rational::ONE,
            generators: vec![self.generators.len()],
        });
        self.generators.push(index);
    }
}

/// The span over F_2 of some independent vectors, each held as the bits of an integer.
#[derive(Default)]
pub struct Span {
    /// An echelon basis, each with the set of the given vectors that it is the sum of.
    rows: Vec<(UBig, UBig)>,
}

impl Span {
    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    /// The indices of the vectors whose sum is `vector`. If there are none, it joins them.
    pub fn express(&mut self, mut vector: UBig) -> Option<Vec<usize>> {
        let mut summands = UBig::ZERO;
        for (row, row_summands) in &self.rows {
            // It is the smaller if it has lost the leading bit of the row.
            let reduced = &vector ^ row;
            if reduced < vector {
                vector = reduced;
                summands ^= row_summands;
            }
        }
        if vector.is_zero() {
            let is_summand = |&index: &usize| dashu_base::BitTest::bit(&summands, index);
            return Some((0..self.rows.len()).filter(is_summand).collect());
        }
        summands.set_bit(self.rows.len());
        self.rows.push((vector, summands));
        None
    }
}

/// The positive integer in the class of |q| modulo squares.
fn integer_class(q: &Rational) -> UBig {
    q.numerator().unsigned_abs() * q.denominator()
}

/// Coprime integers, none a square, that generate the classes of the `squares` up to sign. They do
/// the work of primes, and are found with no factoring.
fn coprime_base(squares: &[Rational]) -> Vec<UBig> {
    let mut base: Vec<UBig> = Vec::new();
    let mut waiting: Vec<UBig> = squares.iter().map(integer_class).collect();
    while let Some(number) = waiting.pop() {
        if number.is_one() {
            continue;
        }
        match base.iter().position(|other| !other.gcd(&number).is_one()) {
            Some(index) => {
                let other = base.swap_remove(index);
                let common = (&other).gcd(&number);
                waiting.extend([other / &common, number / &common, common]);
            }
            None => base.push(number),
        }
    }
    base.retain(|number| number.sqrt().sqr() != *number);
    base
}

/// A bit for each member of the `base` that divides `q` to an odd power, and then one for its sign.
fn odd_exponents(q: &Rational, base: &[UBig]) -> UBig {
    let mut rest = integer_class(q);
    let mut bits = UBig::ZERO;
    for (index, member) in base.iter().enumerate() {
        if rest.remove(member).is_some_and(|power| power % 2 == 1) {
            bits.set_bit(index);
        }
    }
    if q.sign() == Sign::Negative {
        bits.set_bit(base.len());
    }
    bits
}
