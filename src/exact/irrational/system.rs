//! Rouillier's representation of the solutions, in balls.

use super::points::{BallParametrization, BallPoints};
use super::shadowed::{Factors, Shadowed, ShadowedBalls, Written, written_numbers};
use crate::ball::LongBall;
use crate::error::Result;
use crate::exact::equations::ExactEquations;
use crate::kernel::{Arithmetic, Mat, WideRing};
use crate::options::Options;
use crate::parametrization::from_power_sums;
use crate::poly::{Dense, FiniteField, Sparse};
use crate::quotient::{Border, Echelon, Quotient, Slot, unlucky};
use crate::request::Attempt;
use crate::shadow::{Shadow, system_shadow};

/// With weights below this, a linear form hardly ever has one value at two solutions.
const WEIGHT_BOUND: i64 = 1 << 30;

const MOST_LINEAR_FORMS: usize = 8;

/// About how many polynomials are held at once while a gcd is found.
const COPIES_FOR_A_GCD: f64 = 8.0;

/// All the solutions in C of some equations that have finitely many.
pub fn solutions_in_balls(
    equations: &ExactEquations,
    seed: u64,
    options: &Options,
) -> Result<BallPoints> {
    let coefficients: Vec<_> = equations.coefficients().collect();
    let (field, numbers) = written_numbers(&coefficients, &equations.binding, seed)?;
    let is_real = numbers.iter().all(|number| number.value.is_real());
    let mut numbers = numbers.into_iter();
    let mut list = Vec::new();
    for Sparse(terms) in equations.polynomials() {
        let monomials = terms.iter().map(|(monomial, _)| monomial.clone());
        list.push(Sparse(monomials.zip(&mut numbers).collect()));
    }
    let system = System {
        field,
        variables: equations.variables.len(),
        equations: list,
        options: options.clone(),
    };
    if system.variables == 1 {
        let source = move |bits| system.common_roots(bits);
        return BallPoints::new(Box::new(source), is_real, options);
    }
    let shadow = system.shadow()?;
    let source = move |bits| system.parametrization(&*shadow, bits);
    BallPoints::new(Box::new(source), is_real, options)
}

struct System {
    field: FiniteField<WideRing>,
    variables: usize,
    equations: Vec<Sparse<Written>>,
    options: Options,
}

impl System {
    fn shadow(&self) -> Result<Box<dyn Shadow>> {
        let images = self.equations.iter().map(|f| f.map(|c| c.residue.clone()));
        let field = self.field.clone();
        system_shadow(field, self.variables, images.collect(), None, &self.options)
    }

    /// In one variable, which needs no matrix.
    fn common_roots(&self, bits: u32) -> Attempt<BallParametrization> {
        let ring = ShadowedBalls::new(&self.field, bits);
        let mut gcd = Vec::new();
        for f in &self.equations {
            let degree = f.degree();
            let bytes = COPIES_FOR_A_GCD * degree as f64 * ring.bytes() as f64;
            let what = || format!("a polynomial of degree {degree} with {bits} bits");
            self.options.afford(bytes, what)?;
            let mut coefficients = vec![ring.zero(); degree + 1];
            for (monomial, c) in &f.0 {
                coefficients[monomial.degree()] = ring.load(c);
            }
            gcd = Dense(&ring).gcd(&coefficients, &gcd);
        }
        let factors = ring.square_free_factors(gcd, &self.options)?;
        Ok(BallParametrization::of_roots(ring.factor_balls(&factors)?))
    }

    fn parametrization(&self, shadow: &dyn Shadow, bits: u32) -> Attempt<BallParametrization> {
        let ring = ShadowedBalls::new(&self.field, bits);
        let quotient = self.normal_form(&ring, shadow)?;
        let size = quotient.basis.len();
        if size == 0 {
            return Ok(BallParametrization::of_roots(Vec::new()));
        }
        let bytes = (self.variables + 2) as f64 * (size * size * ring.bytes()) as f64;
        let what = || format!("{size} solutions with {bits} bits");
        self.options.afford(bytes, what)?;

        let trace = trace(&ring, &quotient, &self.options)?;
        let mut rng = self.options.rng();
        for _ in 0..MOST_LINEAR_FORMS {
            let weights = (0..self.variables).map(|_| ring.integer(rng.integer(1..WEIGHT_BOUND)));
            let form = quotient.combination(&ring, &weights.collect::<Vec<_>>());
            let traces = Traces::new(&ring, &form, trace.clone(), &self.options)?;
            if traces.square_free.len() - 1 == shadow.multiplicities()?.distinct_roots() {
                return traces.parametrization(&quotient);
            }
        }
        Err(unlucky().into())
    }

    /// By degrees, with the relations that the shadow finds to be needed.
    fn normal_form(&self, ring: &ShadowedBalls, shadow: &dyn Shadow) -> Result<Quotient<Shadowed>> {
        let options = &self.options;
        let equations = self.equations.iter().map(|f| f.map(|c| ring.load(c)));
        let mut border = Border::new(ring, self.variables, equations.collect());
        let mut guide = shadow.guide();
        while border.advance(options)? {
            let plan = guide.plan(options)?;
            let (support, mut relations) = border.first_relations(options)?;
            border.append_commutators(&plan.needed, &support, &mut relations);
            let mut echelon = Echelon::empty(support);
            echelon.absorb(ring, relations, &mut |_, column| {
                column.iter().rposition(|c| !ring.is_zero(c))
            });
            echelon.take_open();
            guide.follow(&echelon.pivot_monomials(), &[])?;
            border.close(&echelon);
        }
        Ok(border.quotient)
    }
}

/// The functional u ↦ f(m·u), for the matrix of a product with m.
fn composite(ring: &ShadowedBalls, f: &[Shadowed], m: &Mat<Shadowed>) -> Vec<Shadowed> {
    (0..m.cols).map(|j| ring.dot(f, m.col(j))).collect()
}

/// The trace of each monomial of the basis, by Horner's rule along its tree.
fn trace(
    ring: &ShadowedBalls,
    quotient: &Quotient<Shadowed>,
    options: &Options,
) -> Result<Vec<Shadowed>> {
    let size = quotient.basis.len();
    let mut parents = vec![None; size];
    for (variable, products) in quotient.table.products.iter().enumerate() {
        for (parent, slot) in products.iter().enumerate() {
            if let Slot::Basis(child) = *slot {
                parents[child] = Some((variable, parent));
            }
        }
    }
    let mut sums = ring.identity(size);
    for child in (1..size).rev() {
        options.report("traces", size - child, Some(size))?;
        let (variable, parent) = parents[child].expect("the basis is connected to 1");
        let functional = sums.col(child).to_vec();
        let products = &quotient.table.products[variable];
        for (sum, &product) in sums.col_mut(parent).iter_mut().zip(products) {
            *sum = ring.add(sum, &quotient.pair(ring, &functional, product));
        }
    }
    Ok(sums.col(0).to_vec())
}

/// The traces that go with one linear form t.
struct Traces<'a> {
    ring: &'a ShadowedBalls,
    /// The k-th is u ↦ Tr(u·tᵏ).
    functionals: Vec<Vec<Shadowed>>,
    /// The square-free factors of χ, with their multiplicities.
    factors: Factors<Shadowed>,
    /// Their product w.
    square_free: Vec<Shadowed>,
}

impl<'a> Traces<'a> {
    fn new(
        ring: &'a ShadowedBalls,
        form: &Mat<Shadowed>,
        trace: Vec<Shadowed>,
        options: &Options,
    ) -> Result<Self> {
        let size = trace.len();
        let mut functionals = vec![trace];
        for k in 0..size {
            options.report("powers of a linear form", k, Some(size))?;
            functionals.push(composite(ring, &functionals[k], form));
        }
        let power_sums: Vec<_> = functionals[1..].iter().map(|f| f[0].clone()).collect();
        let factors = ring.square_free_factors(from_power_sums(ring, &power_sums), options)?;
        let mut square_free = vec![ring.one()];
        for (factor, _) in &factors {
            square_free = Dense(ring).mul(&square_free, factor);
        }
        Ok(Self {
            ring,
            functionals,
            factors,
            square_free,
        })
    }

    /// Each variable u is gᵤ/g₁ at the roots of w.
    fn parametrization(&self, quotient: &Quotient<Shadowed>) -> Attempt<BallParametrization> {
        let mut numerators = Vec::new();
        for products in &quotient.table.products {
            numerators.push(self.numerator(quotient, products[0])?);
        }
        Ok(BallParametrization {
            factors: self.ring.factor_balls(&self.factors)?,
            numerators,
            denominator: self.numerator(quotient, Slot::Basis(0))?,
        })
    }

    /// gᵤ = w·Σ Tr(u·tᵏ)/Tᵏ⁺¹.
    fn numerator(&self, quotient: &Quotient<Shadowed>, u: Slot) -> Attempt<Vec<LongBall>> {
        let ring = self.ring;
        let degree = self.square_free.len() - 1;
        let functionals = self.functionals[..degree].iter();
        let traces: Vec<_> = functionals.map(|f| quotient.pair(ring, f, u)).collect();
        let mut numerator = Vec::with_capacity(degree);
        for j in 0..degree {
            numerator.push(ring.dot(&self.square_free[j + 1..], &traces[..degree - j]));
        }
        ring.balls(&numerator)
    }
}
