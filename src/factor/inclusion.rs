//! Unramified extensions: how one finite field lies in another, and the same for the integers above
//! them.

use super::integers::{Integers, Poly, Residue, doublings, solve};
use crate::error::{ErrorKind, Result};
use crate::kernel::{Arithmetic, Mat, Wide, Word};
use crate::options::Options;
use crate::poly::Dense;
use crate::random::Rng;
use crate::scalars::{GaloisField, checked_degree};

/// A finite field in a larger one. By Hensel's lemma it fixes a map of the fields above them.
#[derive(Clone, Debug)]
pub struct Inclusion {
    pub small: GaloisField,
    pub large: GaloisField,
    /// The image of the small field's `a`.
    pub generator: Residue,
}

fn generator_of(field: &GaloisField) -> Residue {
    let ring = &field.finite().ring;
    match field.modulus() {
        &[constant, _] => ring.neg(&ring.integer(constant)),
        _ => ring.element([0, 1]),
    }
}

impl Inclusion {
    pub fn identity(field: &GaloisField) -> Self {
        Self {
            small: field.clone(),
            large: field.clone(),
            generator: generator_of(field),
        }
    }

    /// The one that sends the generator to `image`, which must be a root of its polynomial.
    pub fn with_image(small: GaloisField, large: GaloisField, image: &[u64]) -> Result<Self> {
        let ring = &large.finite().ring;
        let fits = small.prime() == large.prime()
            && image.len() <= large.degree()
            && image.iter().all(|&digit| digit < large.prime());
        let modulus: Vec<_> = small.modulus().iter().map(|&c| ring.integer(c)).collect();
        let generator = fits.then(|| ring.element(image.iter().copied()));
        match generator.filter(|x| ring.is_zero(&ring.evaluate(&modulus, x))) {
            Some(generator) => Ok(Self {
                small,
                large,
                generator,
            }),
            None => ErrorKind::Field.refuse("the extension does not hold its base"),
        }
    }

    /// The extension of `field` by a root of the monic irreducible `psi`, and that root.
    pub fn adjoining(
        field: &GaloisField,
        psi: &[Residue],
        options: &Options,
    ) -> Result<(Self, Residue)> {
        if let [constant, _] = psi {
            return Ok((Self::identity(field), field.finite().ring.neg(constant)));
        }
        let degree = field.degree() * (psi.len() - 1);
        checked_degree(degree)?;
        let [modulus, generator, root] = if field.degree() == 1 {
            let modulus = psi.iter().map(|c| c[0]).collect();
            [modulus, generator_of(field).to_vec(), vec![0, 1]]
        } else {
            let bytes = 2.0 * (size_of::<u64>() * degree * degree) as f64;
            options.afford(bytes, || format!("an extension of degree {degree}"))?;
            by_primitive_element(field, psi, options)?
        };
        let modulus: Vec<_> = modulus.iter().map(|&c| c as i64).collect();
        let large = GaloisField::of_irreducible(field.prime(), &modulus);
        let root = large.finite().ring.element(root);
        let inclusion = Self {
            small: field.clone(),
            generator: large.finite().ring.element(generator),
            large,
        };
        Ok((inclusion, root))
    }

    pub fn degree(&self) -> usize {
        self.large.degree() / self.small.degree()
    }

    /// This inclusion, and then `next`.
    pub fn followed_by(&self, next: &Map) -> Self {
        Self {
            small: self.small.clone(),
            large: next.large.residues.clone(),
            generator: next.residue(&self.generator),
        }
    }

    /// The generator of the Galois group, as an inclusion of the large field in itself.
    fn frobenius(&self) -> Self {
        let ring = &self.large.finite().ring;
        let mut this = Self::identity(&self.large);
        for _ in 0..self.small.degree() {
            this.generator = ring.power(&this.generator, self.small.prime());
        }
        this
    }

    /// The map of the integers that have the kind and the digits of `model`.
    pub fn lifted(&self, model: &Integers) -> Map {
        let large = model.with_residues(&self.large);
        let prime_ring = model.prime_ring();
        let mut map = Map {
            powers: vec![large.ring.one()],
            small: prime_ring.clone(),
            prime_ring,
            large,
        };
        if self.small.degree() > 1 {
            let modulus = self.small.modulus().iter();
            let modulus: Poly = modulus.map(|&c| map.small.ring.integer(c)).collect();
            let generator = match model.characteristic {
                0 => map.root(&modulus, &self.generator),
                _ => map.large.lift(&self.generator),
            };
            for j in 1..self.small.degree() {
                let power = map.large.ring.mul(&map.powers[j - 1], &generator);
                map.powers.push(power);
            }
        }
        map.small = model.with_residues(&self.small);
        map
    }

    /// The product of the conjugates of a monic `g` over the `large` integers, over the small ones.
    pub fn norm(&self, large: &Integers, g: &[Wide], options: &Options) -> Result<Poly> {
        if self.degree() == 1 {
            return Ok(g.to_vec());
        }
        let frobenius = self.frobenius().lifted(large);
        let mut conjugate = g.to_vec();
        // Partial products, whose degrees fall, so that each product is of two alike.
        let mut products: Vec<Poly> = Vec::new();
        for done in 1..=self.degree() {
            options.report("conjugates", done, Some(self.degree()))?;
            let is_last = done == self.degree();
            let mut product = conjugate.clone();
            while let Some(other) = products.pop_if(|other| is_last || other.len() <= product.len())
            {
                product = large.polynomials().mul(&product, &other);
            }
            products.push(product);
            conjugate = frobenius.images(&conjugate);
        }
        Ok(self.lifted(large).preimages(&products[0]))
    }
}

/// For a generator γ of F_q\[y\]/(`psi`) over F_p: its minimal polynomial, and then `a` and y as
/// polynomials in γ.
fn by_primitive_element(
    field: &GaloisField,
    psi: &[Residue],
    options: &Options,
) -> Result<[Vec<u64>; 3]> {
    let finite = field.finite();
    let polynomials = Dense(&finite.ring);
    let modulus = polynomials.modulo(psi);
    let words = Word::field(field.prime());
    let degree = field.degree() * (psi.len() - 1);
    let push = |columns: &mut Mat<u64>, element: &[Residue]| {
        let mut column: Vec<_> = element.iter().flat_map(|c| c.to_vec()).collect();
        column.resize(degree, 0);
        columns.push_col(&column);
    };
    let mut rng = Rng::with_seed(0);
    let mut gamma = polynomials.x();
    // At least half of all elements generate the field.
    loop {
        let mut powers = Mat::with_rows(degree);
        let mut power = vec![finite.ring.one()];
        for done in 0..degree {
            options.report("powers of a generator", done, Some(degree))?;
            push(&mut powers, &power);
            power = modulus.mul(&power, &gamma);
        }
        let mut targets = Mat::with_rows(degree);
        push(&mut targets, &polynomials.sub(Vec::new(), &power));
        push(&mut targets, &[generator_of(field)]);
        push(&mut targets, &polynomials.x());
        if let Some(solution) = solve(&words, powers, targets) {
            let [mut minimal, a, y] = [0, 1, 2].map(|j| solution.col(j).to_vec());
            minimal.push(1);
            return Ok([minimal, a, y]);
        }
        gamma = (1..psi.len()).map(|_| finite.random(&mut rng)).collect();
    }
}

/// An [`Inclusion`] at one precision. It is linear over the prime ring.
pub struct Map {
    pub small: Integers,
    pub large: Integers,
    prime_ring: Integers,
    /// The images of 1, a, a², ….
    powers: Vec<Wide>,
}

impl Map {
    fn truncated(&self, digits: i64) -> Self {
        let large = self.large.at(digits);
        Self {
            powers: large.take(&self.large, &self.powers),
            small: self.small.at(digits),
            prime_ring: self.prime_ring.at(digits),
            large,
        }
    }

    /// The combinations of some large elements, one for each column of `weights`.
    fn combinations(&self, elements: &[Wide], weights: &Mat<Wide>) -> Vec<Wide> {
        let columns = self.large.coordinates(&self.prime_ring, elements);
        let sums = self
            .prime_ring
            .ring
            .multiply(columns.view(), weights.view());
        self.large.elements(&self.prime_ring, &sums)
    }

    pub fn images(&self, xs: &[Wide]) -> Vec<Wide> {
        self.combinations(&self.powers, &self.small.coordinates(&self.prime_ring, xs))
    }

    pub fn residue(&self, x: &Residue) -> Residue {
        self.large.reduce(&self.images(&[self.small.lift(x)])[0])
    }

    /// The small elements whose images are `ys`.
    fn preimages(&self, ys: &[Wide]) -> Vec<Wide> {
        let basis = self.large.coordinates(&self.prime_ring, &self.powers);
        let targets = self.large.coordinates(&self.prime_ring, ys);
        let weights = solve(&self.prime_ring.ring, basis, targets);
        let weights = weights.expect("a map of fields is injective");
        self.small.elements(&self.prime_ring, &weights)
    }

    /// g(`point`) and g′(`point`) for a small g and a large point, by Paterson and Stockmeyer's
    /// method: about √n products of large elements, and one product of matrices.
    fn value_and_slope(&self, g: &[Wide], point: &Wide) -> [Wide; 2] {
        let ring = &self.large.ring;
        let block = (2 * g.len() / self.powers.len()).isqrt().max(1);
        let mut basis = Vec::new();
        let mut stride = ring.one();
        for _ in 0..block {
            basis.push(stride.clone());
            basis.extend(self.powers[1..].iter().map(|a| ring.mul(a, &stride)));
            stride = ring.mul(&stride, point);
        }
        [g.to_vec(), self.small.polynomials().derivative(g)].map(|mut f| {
            f.resize(f.len().next_multiple_of(block), self.small.ring.zero());
            let mut weights = self.small.coordinates(&self.prime_ring, &f);
            weights.rows = basis.len();
            weights.cols = f.len() / block;
            ring.evaluate(&self.combinations(&basis, &weights), &stride)
        })
    }

    /// The large root of a small `g` above a simple root modulo π, by Newton's iteration.
    pub fn root(&self, g: &[Wide], residue: &Residue) -> Wide {
        let mut known = self.large.at(1);
        let mut root = known.lift(residue);
        for digits in doublings(self.large.digits()) {
            let map = self.truncated(digits);
            let ring = &map.large.ring;
            let point = &map.large.take(&known, &[root])[0];
            let [value, slope] = map.value_and_slope(&map.small.take(&self.small, g), point);
            root = ring.sub(point, &ring.div(&value, &slope));
            known = map.large;
        }
        root
    }
}
