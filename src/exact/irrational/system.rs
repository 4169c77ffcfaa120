//! Rouillier's representation of the solutions, in balls.

use super::points::{BallParametrization, BallPoints};
use super::shadowed::{Shadowed, ShadowedBalls, Written, written_numbers};
use crate::error::Result;
use crate::exact::equations::ExactEquations;
use crate::kernel::{Arithmetic, WideRing};
use crate::options::Options;
use crate::parametrization::{Traces, trace};
use crate::poly::{Dense, FiniteField, Sparse};
use crate::quotient::{Border, Echelon, Quotient, unlucky};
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
            let coefficients = f.map(|c| ring.load(c)).to_dense(ring.zero());
            gcd = Dense(&ring).gcd(&coefficients, &gcd);
        }
        Ok(BallParametrization::of_roots(ring.factor(&gcd)?))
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
            let weights = (0..self.variables).map(|_| rng.integer(1..WEIGHT_BOUND));
            let weights: Vec<_> = weights.collect();
            let traces = Traces::new(&ring, &quotient, &trace, &weights, &self.options)?;
            if traces.square_free.len() - 1 < shadow.multiplicities()?.distinct_roots() {
                continue;
            }
            let numerators = traces.numerators();
            let numerators = numerators.iter().map(|numerator| ring.balls(numerator));
            return Ok(BallParametrization {
                factors: ring.factor_balls(&traces.factors)?,
                numerators: numerators.collect::<Attempt<_>>()?,
                denominator: ring.balls(&traces.denominator())?,
            });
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
