//! The field of a factor, and one root in it.

use num_traits::Zero;

use super::base::{FiniteResidues, integers_of};
use super::factorization::Factor;
use super::inclusion::Inclusion;
use super::integers::Integers;
use super::montes::{Branch, Centre, Shape};
use crate::field::{FinitePrecisionField, Valuation};
use crate::fields::{Eisenstein, Local, LocalField, Ramified, check_ramification};
use crate::kernel::{Carries, Residues, Wide};
use crate::options::Options;
use crate::poly::{Fraction, polish, taylor};
use crate::request::{Attempt, Need, Stop, too_few_digits};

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
    /// No digits fix the field of an inseparable factor, which is near separable ones of many fields.
    /// For a cluster it is a ball in the field of degree e·f that lies nearest, and holds one in e·f of
    /// the roots.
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
    /// The point that is found is only a candidate. If φ is small enough both there and at θ, both are
    /// next to a root of φ, and by Krasner's lemma all three have one field.
    fn of_branch(
        base: &U,
        branch: &Branch,
        closeness: Fraction,
        digits: i64,
        options: &Options,
    ) -> Attempt<Self> {
        let integers = &branch.extension.integers;
        let key = balls(base, integers, &branch.key);
        if let [constant, _] = &key[..] {
            let root = -constant.truncated(base, closeness.ceil());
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
        let mut candidate = Self::candidate(base, branch, wanted.floor() + 1, options)?;

        let field = &candidate.field;
        let e = field.degree() as i64;
        let key: Vec<_> = key.iter().map(|c| field.embed(c)).collect();
        let residual = taylor(&key, &candidate.value, 1)[0].valuation_bound();
        let order = closeness.times(e).ceil().min(residual.unwrap_or(i64::MAX));
        if Fraction::from(order) <= bound.times(e) {
            return too_few_digits(None);
        }
        let precision = order - slope.times(e).floor();
        candidate.value = candidate.value.with_precision(field, precision);
        Ok(candidate)
    }

    /// A point where the key vanishes to about so many `digits`, in the field of a short Eisenstein
    /// polynomial. Newton's iteration leads from its root to that of the long one.
    fn candidate(base: &U, branch: &Branch, digits: i64, options: &Options) -> Attempt<Self> {
        options.report("the field of a factor", 0, None)?;
        let presentation = branch.presentation(digits).ok_or_else(undecided_field)?;
        let decisive = presentation.decisive_digits().ok_or_else(undecided_field)?;
        let long = balls(base, &presentation.integers, &presentation.eisenstein);
        let cut = |(c, digits): (&Local<U>, i64)| c.truncated(base, digits);
        let lower: Vec<_> = long.iter().zip(decisive).map(cut).collect();
        let digits = digits * lower.len() as i64;
        let field = Eisenstein::from_coefficients(base, &lower, digits)?;

        let long: Vec<_> = long.iter().map(|c| field.embed(c)).collect();
        let mut around = |centre: &Ramified<U>, count| taylor(&long, centre, count);
        let uniformizer = polish(&field, field.uniformizer(), 1, digits, &mut around).centre;
        let root = balls(base, &presentation.integers, &presentation.root);
        let root: Vec<_> = root.iter().map(|c| field.embed(c)).collect();
        Ok(Self {
            value: taylor(&root, &uniformizer, 1)[0].with_precision(&field, digits),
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
