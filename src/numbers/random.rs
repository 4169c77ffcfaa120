//! Random elements and matrices.

use dashu_int::{IBig, UBig};
use nalgebra::DMatrix;
use num_traits::{One, Zero};

use crate::field::{Branches, Field, FieldExt, FinitePrecisionField, Geometry, Norm, Rational};
use crate::random::Rng;

/// The coefficients of a series over Q are the integers up to this size.
const LARGEST_COEFFICIENT: i64 = 9;

/// A source of random elements of any field. A seed gives the same ones on every machine and in
/// every release.
///
/// | Field | An element is uniform among |
/// | --- | --- |
/// | Q_p, F_q((t)) and their extensions | the integral ones, to the field's precision |
/// | Q((t)) | the power series with integer coefficients from −9 to 9 |
/// | R | the numbers from −1 to 1, to the field's precision |
/// | C | those with both parts so |
///
/// ```
/// use ostrowski::{Qp, Random, Valuation};
///
/// let q7 = Qp::new(7, 20)?;
/// let mut random = Random::new(1);
/// assert_eq!(random.element(&q7).precision(), Some(20));
/// assert_eq!(random.matrix(&q7, 2, 3).shape(), (2, 3));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Random(Rng);

impl Random {
    /// The source that this `seed` determines.
    pub fn new(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    /// The next element.
    pub fn element<K: Field>(&mut self, field: &K) -> K::Element {
        self.on_basis(field, &basis(field))
    }

    /// A matrix of the next elements, column by column.
    pub fn matrix<K: Field>(
        &mut self,
        field: &K,
        rows: usize,
        columns: usize,
    ) -> DMatrix<K::Element> {
        let basis = basis(field);
        DMatrix::from_fn(rows, columns, |_, _| self.on_basis(field, &basis))
    }

    fn on_basis<K: Field>(&mut self, field: &K, basis: &[K::Element]) -> K::Element {
        let mut sum = K::Element::zero();
        for vector in basis {
            let coordinate =
                <K::Element as FinitePrecisionField>::Geometry::branch(RandomEntry(self, field));
            sum = sum + coordinate * vector.clone();
        }
        sum
    }

    /// Σ cₖ·πᵏ + O(π^`count`) with integers cₖ, by halves, so that a long number stays quick.
    fn digits<K: Field>(&mut self, field: &K, count: i64) -> K::Element {
        if count <= 1 {
            let digit = match field.prime().unwrap_or(field.characteristic()) {
                0 => self
                    .0
                    .integer(-LARGEST_COEFFICIENT..LARGEST_COEFFICIENT + 1),
                prime => self.0.below(prime) as i64,
            };
            return field.integer(digit).at(field, count);
        }
        let half = count / 2;
        let low = self.digits(field, half);
        let high = self.digits(field, count - half);
        low.at(field, count) + high.scaled(field, half)
    }

    /// A multiple of 2^−`bits` from −1 up to 1.
    fn fraction(&mut self, bits: usize) -> Rational {
        let bytes: Vec<_> = (0..=bits / 8).map(|_| self.0.below(256) as u8).collect();
        let one = UBig::ONE << bits;
        let below_two = UBig::from_le_bytes(&bytes) >> (8 * bytes.len() - bits - 1);
        Rational::from_parts(IBig::from(below_two) - &one, one)
    }
}

/// The products of powers of the field's algebraic units, such as 1 and i, or 1, a, a², ….
fn basis<K: Field>(field: &K) -> Vec<K::Element> {
    let mut basis = vec![K::Element::one()];
    for symbol in field.symbols() {
        let Some(relation) = &symbol.minimal_polynomial else {
            continue;
        };
        if symbol.value.norm() < Norm::ONE {
            continue;
        }
        let degree = relation.degree();
        let known = basis.len();
        for index in known..known * degree {
            basis.push(basis[index - known].clone() * symbol.value.clone());
        }
    }
    basis
}

/// The next coordinate of an element of a field.
struct RandomEntry<'a, K>(&'a mut Random, &'a K);

impl<K: Field> Branches<K::Element> for RandomEntry<'_, K> {
    type Output = K::Element;

    fn archimedean(self) -> K::Element {
        let Self(random, field) = self;
        let fraction = random.fraction(field.precision() as usize);
        field.rational(&fraction).unwrap_or_else(K::Element::zero)
    }

    fn ultrametric(self) -> K::Element {
        let Self(random, field) = self;
        random.digits(field, field.precision())
    }
}
