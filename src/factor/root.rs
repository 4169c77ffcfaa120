//! The field of a factor, and one root in it.

use num_traits::Zero;

use super::base::{FiniteResidues, integers_of};
use super::branch::{Branch, Centre};
use super::factorization::Factor;
use super::inclusion::Inclusion;
use super::integers::{Integers, Poly};
use super::krasner::root_next_to_uniformizer;
use super::montes::Shape;
use crate::error::Result;
use crate::field::{Field, FinitePrecisionField, Valuation};
use crate::kernel::{Arithmetic, Carries, Residues, Wide, WideRing};
use crate::options::Options;
use crate::poly::Fraction;
use crate::request::{Attempt, Need, Stop, too_few_digits};
use crate::scalars::{Eisenstein, GaloisField, Local, LocalField, Ramified, check_ramification};

/// A root of a factor, in the smallest extension that holds it.
pub struct Root<K: FiniteResidues> {
    pub field: Eisenstein<K::Unramified>,
    /// It holds a root of every polynomial within the balls that were factored.
    pub value: Ramified<K::Unramified>,
    pub embedding: Embedding<K>,
}

/// The map of the base into an unramified extension. It is exact, and serves at any precision.
#[derive(Clone, Debug)]
pub struct Embedding<K: FiniteResidues> {
    base: K,
    field: K::Unramified,
    inclusion: Inclusion,
}

impl<K: FiniteResidues> Embedding<K> {
    fn new(base: &K, inclusion: Inclusion) -> Self {
        Self {
            base: base.clone(),
            field: base.unramified(inclusion.large.clone()),
            inclusion,
        }
    }

    pub fn identity(base: &K) -> Self {
        Self::new(base, Inclusion::identity(&base.galois_field()))
    }

    /// Into the field whose residues are `large`, where the base's generator has this `image`.
    pub fn with_image(base: &K, large: GaloisField, image: &[u64]) -> Result<Self> {
        let inclusion = Inclusion::with_image(base.galois_field(), large, image)?;
        Ok(Self::new(base, inclusion))
    }

    pub fn image_of_generator(&self) -> &[u64] {
        &self.inclusion.generator
    }

    pub fn field(&self) -> &K::Unramified {
        &self.field
    }

    /// The image of the base's `a`, if it has one.
    pub fn generator(&self, digits: i64) -> Option<Local<K::Unramified>> {
        let mut symbols = self.base.at(digits).symbols().into_iter();
        let a = symbols.find(|symbol| symbol.minimal_polynomial.is_some())?;
        self.map(&[a.value]).pop()
    }

    /// The images of some elements, each with its own precision.
    pub fn map(&self, xs: &[Local<K>]) -> Vec<Local<K::Unramified>> {
        // Q_p has the same digits in every extension.
        if K::Element::PADIC {
            return xs.iter().map(|x| self.with_same_digits(x)).collect();
        }
        let significant = xs
            .iter()
            .filter_map(|x| Some(x.precision()? - x.valuation()?));
        let small = integers_of(&self.base, significant.max().unwrap_or(1));
        let shift = |x: &Local<K>| x.valuation_bound().unwrap_or(0);
        let balls = xs.iter().filter(|x| x.precision().is_some());
        let units: Vec<_> = balls
            .map(|x| small.ring.load(&self.base, x, shift(x)))
            .collect();
        let map = self.inclusion.lifted(&small);
        let mut units = map.images(&units).into_iter();

        let mut images = Vec::new();
        for x in xs {
            images.push(match (x.exact_value(), x.precision()) {
                (None, Some(precision)) => {
                    let unit = units.next().expect("each ball has a unit part");
                    Local::from_digits(&self.field, map.large.unpack(&unit), shift(x), precision)
                }
                (value, _) => value.unwrap_or_default().into(),
            });
        }
        images
    }

    fn with_same_digits(&self, x: &Local<K>) -> Local<K::Unramified> {
        match (x.unit_digits(), x.precision()) {
            (Some((valuation, unit)), Some(precision)) => {
                Local::from_digits(&self.field, unit, valuation, precision)
            }
            (None, Some(precision)) => Local::zero().with_precision(&self.field, precision),
            (_, None) => x.exact_value().unwrap_or_default().into(),
        }
    }
}

/// A root over the unramified field `U`.
struct Relative<U: FiniteResidues> {
    field: Eisenstein<U>,
    value: Ramified<U>,
}

fn undecided_field() -> Stop {
    Need::Digits.because("the digits of a factor do not decide which field it defines")
}

impl<K: FiniteResidues> Factor<K> {
    /// A root in its field, to at most `digits` digits of the base.
    ///
    /// For a cluster it is a ball in the nearest field of degree e·f, which holds one in e·f of the
    /// roots. An inseparable factor always asks for digits, as it is next to separable ones of many
    /// fields: its roots are the p-th roots of those of a separable polynomial.
    pub(crate) fn root(&self, digits: i64, options: &Options) -> Attempt<Root<K>> {
        check_ramification(self.ramification_index())?;
        let (inclusion, Relative { field, value }) = self.relative_root(digits, options)?;
        let field = field.at(digits * field.degree() as i64);
        Ok(Root {
            value: value.truncated(&field, field.digits()),
            field,
            embedding: Embedding::new(&self.field, inclusion),
        })
    }

    fn relative_root(
        &self,
        digits: i64,
        options: &Options,
    ) -> Attempt<(Inclusion, Relative<K::Unramified>)> {
        let Some(leaf) = &self.leaf else {
            let residues = self.field.galois_field();
            let base = self.field.unramified(residues.clone());
            let zero = Local::zero().with_precision(&base, digits);
            return Ok((
                Inclusion::identity(&residues),
                Relative::unramified(&base, &zero),
            ));
        };
        let shift = leaf.scale.exponent;
        let digits = (digits - shift).max(1);
        let (branch, closeness) = match &leaf.shape {
            Shape::Branch { branch, closeness } => (branch, *closeness),
            Shape::Unramified => {
                let (inclusion, large, root) = unramified_root(&leaf.centre, digits, options)?;
                let base = self.field.unramified(inclusion.large.clone());
                let root = &balls(&base, &large, &[root])[0];
                return Ok((
                    inclusion,
                    Relative::unramified(&base, &root.shifted(&base, shift)),
                ));
            }
        };
        let inclusion = branch.extension.inclusion.clone();
        let base = self.field.unramified(inclusion.large.clone());
        let relative = Relative::of_branch(&base, branch, closeness, digits, options)?;
        Ok((inclusion, relative.scaled(shift)))
    }
}

/// The root of a factor that is irreducible modulo π, above the class of its variable.
fn unramified_root(
    factor: &Centre,
    digits: i64,
    options: &Options,
) -> Attempt<(Inclusion, Integers, Wide)> {
    let source = &factor.integers;
    let psi: Vec<_> = factor
        .coefficients
        .iter()
        .map(|c| source.reduce(c))
        .collect();
    let (inclusion, residue) = Inclusion::adjoining(&source.residues, &psi, options)?;
    options.report("the root of a factor", 0, None)?;
    let map = inclusion.lifted(&source.at(digits.min(source.digits())));
    let root = map.root(&map.small.take(source, &factor.coefficients), &residue);
    Ok((inclusion, map.large, root))
}

/// Packed elements as balls with all their digits.
fn balls<U: FiniteResidues>(field: &U, integers: &Integers, xs: &[Wide]) -> Vec<Local<U>> {
    let digits = integers.ring.digits();
    let ball = |x| Local::from_digits(field, integers.unpack(x), 0, digits);
    xs.iter().map(ball).collect()
}

impl<U: FiniteResidues> Relative<U> {
    fn unramified(base: &U, value: &Local<U>) -> Self {
        let field = Eisenstein::trivial(base);
        Self {
            value: field.embed(value),
            field,
        }
    }

    /// A root θ of the branch, at which the key φ has at least the valuation `closeness`.
    ///
    /// The point that is found is only a candidate. If φ is small enough both there and at θ, both
    /// are next to a root of φ, and by Krasner's lemma all three have one field.
    fn of_branch(
        base: &U,
        branch: &Branch,
        closeness: Fraction,
        digits: i64,
        options: &Options,
    ) -> Attempt<Self> {
        let integers = &branch.extension.integers;
        let key = balls(base, integers, &branch.key);
        let e = branch.chain.ramification() as i64;
        // The roots of a cluster may lie further out, where valuations are not integers.
        let order = match branch.count {
            1 => closeness.times(e).ceil(),
            _ => closeness.times(e).floor(),
        };
        if let [constant, _] = &key[..] {
            let root = -constant.truncated(base, order);
            return Ok(Self::unramified(base, &root));
        }
        let derivatives = branch.taylor();
        let bound = derivatives
            .krasner_bound()
            .filter(|&bound| bound < closeness);
        let (Some(slope), Some(bound)) = (derivatives.slope(), bound) else {
            return Err(undecided_field());
        };
        let wanted = slope.plus(digits.into()).min(closeness).max(bound);
        let digits = wanted.floor() + 1;
        options.report("the field of a factor", 0, None)?;
        let presentation = branch.presentation(digits).ok_or_else(undecided_field)?;
        let long = balls(base, &presentation.integers, &presentation.eisenstein);
        let decisive = presentation.decisive_digits().ok_or_else(undecided_field)?;
        let cut = |(c, digits): (&Local<U>, i64)| c.truncated(base, digits);
        let short: Vec<_> = long.iter().zip(decisive).map(cut).collect();
        let field = Eisenstein::from_coefficients(base, &short, e * digits)?;

        let packing = field.packing().expect("the base is packed");
        let ring = WideRing::new(&packing, e * digits);
        let load = |f: &[Local<U>]| -> Poly {
            f.iter()
                .map(|c| ring.load(&field, &field.embed(c), 0))
                .collect()
        };
        let uniformizer = root_next_to_uniformizer(&ring, &load(&long), options)?;
        let root = balls(base, &presentation.integers, &presentation.root);
        let point = ring.evaluate(&load(&root), &uniformizer);
        let residual = ring.split(&ring.evaluate(&load(&key), &point));
        let order = order.min(residual.map_or(ring.digits(), |(valuation, _)| valuation));
        if Fraction::from(order) <= bound.times(e) {
            return too_few_digits(None);
        }
        Ok(Self {
            value: ring.store(&field, &point, 0, order - slope.times(e).floor()),
            field,
        })
    }

    /// Times a power of the base's uniformizer.
    fn scaled(mut self, exponent: i64) -> Self {
        if exponent != 0 {
            let base = self.field.base();
            let coordinates = self.field.coordinates(&self.value);
            let scaled: Vec<_> = coordinates
                .iter()
                .map(|c| c.shifted(&base, exponent))
                .collect();
            self.value = self.field.from_coordinates(&scaled);
        }
        self
    }
}
