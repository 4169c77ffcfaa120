//! The parts of a quotient that can hold solutions in the field.
//!
//! The values of the basis at a solution are an eigenvector of the matrix of one variable x. Along
//! a chain b, x·b, x²·b, … they are the value of b times powers of x, so the values of the first
//! elements are a kernel of T(x), whose rows are the rules at the ends of the chains. T is much
//! smaller than the quotient, and few of its eigenvalues have their digits in the residue field.

use nalgebra::DMatrix;

use crate::eigen::{DigitSearch, InvariantPair, MatrixPolynomial, NextDigits, echelon_form};
use crate::error::Result;
use crate::field::{Field, ResidueField};
use crate::kernel::{Carries, EXACT, Frame, Mat, in_frame};
use crate::lists::Listed;
use crate::options::Options;
use crate::poly::residue_classes;
use crate::quotient::{Chains, NormalForm};

/// A smaller quotient has its Hessenberg form at once.
const LEAST_DEGREE: usize = 32;

/// A series has a term for each digit, so with more than these the search costs too much.
const MOST_DIGITS: i64 = 128;

/// A Hessenberg form of order n costs about as much as this many times n³ steps of a factorization,
/// which run on the product of matrices.
const COST_OF_HESSENBERG: f64 = 2.0;

/// How many times over the coefficients of T are held in the working arithmetic.
const COPIES: usize = 5;

/// Which eigenvalues a matrix polynomial stands for.
#[derive(Clone, Copy)]
enum Parameter {
    /// Those of the variable that are integral.
    Variable,
    /// The inverses of the others.
    Inverse,
}

/// Algebras that have no solution in common, and together have all those in the field. Only their
/// multiplication matrices mean anything.
///
/// `None` if the search for them would cost more than it saves, or does not end within the digits.
pub fn parts<F: ResidueField>(
    form: &NormalForm<F>,
    options: &Options,
) -> Result<Option<Vec<NormalForm<F>>>> {
    if !const { F::PACKED } || form.degree() < LEAST_DEGREE || form.digits > MOST_DIGITS {
        return Ok(None);
    }
    let Some(chains) = form.chains() else {
        return Ok(None);
    };
    let Some(residues) = Residues::of::<F>(&form.field, form.degree()) else {
        return Ok(None);
    };
    if !is_worthwhile(&chains, form.degree(), residues) {
        return Ok(None);
    }
    let rule_at_end = |chain: &[usize]| form.product(chains.variable, chain[chain.len() - 1]);

    // Each row of T is scaled to be integral.
    let mut exponents = Vec::new();
    let mut digits = form.digits;
    for chain in &chains.list {
        let (exponent, precision) = scale_and_precision(&rule_at_end(chain));
        exponents.push(exponent);
        digits = digits.min(precision - exponent);
    }
    // An eigenvalue is told from its residue by the second digit.
    if digits < 2 {
        return Ok(None);
    }

    let frame = Frame::<F>::integral(&form.field, digits);
    in_frame!(F, frame, |ring| {
        let search = PartSearch {
            form,
            chains: &chains,
            frame: &frame,
            ring,
            options,
        };
        search.parts(&rule_at_end, &exponents, residues)
    })
}

/// Whether to evaluate and factor T at the residues costs less than a Hessenberg form.
fn is_worthwhile(chains: &Chains, degree: usize, residues: Residues) -> bool {
    let points = match residues {
        Residues::Prime(count) | Residues::Extension(count) => count as f64,
        Residues::Many => (degree + 1) as f64,
    };
    let order = chains.list.len() as f64;
    let degree = degree as f64;
    let cost_of_one = COST_OF_HESSENBERG * order * degree + order.powi(3) / 3.0;
    points * cost_of_one <= COST_OF_HESSENBERG * degree.powi(3)
}

/// The elements of the residue field.
#[derive(Clone, Copy)]
enum Residues {
    /// So many, which are integers.
    Prime(usize),
    /// So many, which are not all integers.
    Extension(usize),
    /// Its characteristic exceeds the number of eigenvalues.
    Many,
}

impl Residues {
    /// `None` if they are not known, or are too many to list and yet have too few integers.
    fn of<F: ResidueField>(field: &F::Context, eigenvalues: usize) -> Option<Self> {
        let packing = field.packing()?;
        if packing.prime > eigenvalues as u64 {
            return Some(Self::Many);
        }
        let prime = packing.prime as usize;
        match packing.modulus.len() - 1 {
            1 => Some(Self::Prime(prime)),
            degree => {
                let count = prime.checked_pow(degree as u32)?;
                (count <= eigenvalues).then_some(Self::Extension(count))
            }
        }
    }
}

/// Lifts of the roots of an integral `polynomial` modulo π, unless it is zero there.
fn residue_roots<F: ResidueField>(field: &F::Context, polynomial: &[F]) -> Option<Vec<F>> {
    let degree = polynomial.iter().rposition(|c| c.valuation() == Some(0))?;
    if degree == 0 {
        return Some(Vec::new());
    }
    let classes = residue_classes(field, &polynomial[..=degree])?;
    Some(classes.into_iter().map(|(root, _)| root).listed())
}

/// The least valuation of a `rule` and of 1, and the least precision.
fn scale_and_precision<F: ResidueField>(rule: &[F]) -> (i64, i64) {
    let valuations = rule.iter().filter_map(F::valuation_bound);
    let precisions = rule.iter().filter_map(F::precision);
    (
        valuations.fold(0, i64::min),
        precisions.fold(EXACT, i64::min),
    )
}

struct PartSearch<'a, F: ResidueField, R> {
    form: &'a NormalForm<F>,
    chains: &'a Chains,
    frame: &'a Frame<F>,
    ring: &'a R,
    options: &'a Options,
}

impl<F: ResidueField, R: Carries<F>> PartSearch<'_, F, R> {
    fn parts(
        &self,
        rule_at_end: &dyn Fn(&[usize]) -> Vec<F>,
        exponents: &[i64],
        residues: Residues,
    ) -> Result<Option<Vec<NormalForm<F>>>> {
        let Self { frame, ring, .. } = *self;
        let degree = self.form.degree();
        let bytes = COPIES * self.chains.list.len() * degree * ring.bytes();
        self.options.afford(bytes as f64, || {
            format!("the eigenvalues of a matrix of order {degree}")
        })?;
        let roots = |polynomial: &[R::Elem]| {
            let roots = residue_roots(&frame.field, &frame.store_all(ring, polynomial))?;
            Some(roots.iter().map(|x| self.load_exactly(x)).listed())
        };
        let next_digits = match residues {
            Residues::Prime(count) => {
                NextDigits::Listed((0..count as i64).map(|k| ring.integer(k)).listed())
            }
            Residues::Extension(count) => {
                // They are the roots of x^q − x.
                let mut polynomial = vec![ring.zero(); count + 1];
                polynomial[1] = ring.integer(-1);
                polynomial[count] = ring.one();
                NextDigits::Listed(roots(&polynomial).expect("the polynomial is monic"))
            }
            Residues::Many => NextDigits::Roots {
                eigenvalues: degree,
                roots: &roots,
            },
        };
        let pi = F::one().with_precision(&frame.field, frame.precision);
        let search = DigitSearch {
            ring,
            pi: frame.load_one(ring, &pi.shifted(&frame.field, 1)),
            next_digits,
            options: self.options,
        };

        let mut t = self.polynomial(rule_at_end, exponents);
        let mut found = Vec::new();
        if exponents.iter().any(|&exponent| exponent < 0) {
            let Some(independent) = t.with_independent_rows(ring) else {
                return Ok(None);
            };
            t = independent;
            let Some(pairs) = search.small(&t.reversed())? else {
                return Ok(None);
            };
            found.extend(pairs.into_iter().map(|pair| (pair, Parameter::Inverse)));
        }
        let Some(pairs) = search.integral(&t)? else {
            return Ok(None);
        };
        found.extend(pairs.into_iter().map(|pair| (pair, Parameter::Variable)));

        let mut parts = Vec::new();
        for (pair, parameter) in &found {
            parts.push(self.part(pair, *parameter)?);
        }
        Ok(Some(parts))
    }

    fn load_exactly(&self, x: &F) -> R::Elem {
        let frame = self.frame;
        frame.load_one(self.ring, &x.with_precision(&frame.field, frame.precision))
    }

    /// T, with each row divided by π to its exponent.
    fn polynomial(
        &self,
        rule_at_end: &dyn Fn(&[usize]) -> Vec<F>,
        exponents: &[i64],
    ) -> MatrixPolynomial<R::Elem> {
        let Self { frame, ring, .. } = *self;
        let list = &self.chains.list;
        let mut terms = vec![ring.zeros(list.len(), list.len())];
        for length in 0..list[0].len() {
            terms.push(ring.zeros(list.len(), self.chains.longer_than(length)));
        }
        let minus_one = (-F::one()).with_precision(&frame.field, frame.precision);
        for (i, &exponent) in exponents.iter().enumerate() {
            let rule = rule_at_end(&list[i]);
            for (j, chain) in list.iter().enumerate() {
                for (k, &b) in chain.iter().enumerate() {
                    terms[k][(i, j)] = ring.load(&frame.field, &rule[b], exponent);
                }
            }
            terms[list[i].len()][(i, i)] = ring.load(&frame.field, &minus_one, exponent);
        }
        MatrixPolynomial {
            terms,
            digits: frame.precision,
        }
    }

    /// The quotient on the invariant subspace of a `pair`.
    fn part(&self, pair: &InvariantPair<R::Elem>, parameter: Parameter) -> Result<NormalForm<F>> {
        let Self { form, ring, .. } = *self;
        let dimension = pair.operator.rows;
        let entries = dimension * (form.degree() + form.variables * dimension);
        let bytes = entries * (size_of::<F>() + COPIES * ring.bytes());
        self.options.afford(bytes as f64, || {
            format!("an invariant subspace of dimension {dimension}")
        })?;

        // With the inverse as parameter, the powers rise from the end of a chain to its start.
        let element = |chain: &[usize], k: usize| match parameter {
            Parameter::Variable => chain[k],
            Parameter::Inverse => chain[chain.len() - 1 - k],
        };
        let list = &self.chains.list;
        let mut values = ring.zeros(dimension, form.degree());
        let mut power: Mat<R::Elem> = pair.vectors.clone();
        for k in 0..list[0].len() {
            let count = self.chains.longer_than(k);
            for (j, chain) in list[..count].iter().enumerate() {
                for i in 0..dimension {
                    values[(i, element(chain, k))] = power[(j, i)].clone();
                }
            }
            power = ring.multiply(power.block(0..count, 0..dimension), pair.operator.view());
        }
        // The part is read off the rules of its pivots, and those of low degree have the most
        // digits.
        let (values, free) = echelon_form(ring, values);
        let digits = pair
            .vector_digits
            .min(pair.operator_digits)
            .min(self.frame.precision);
        let values: DMatrix<F> = Frame::integral(&form.field, digits).store(ring, &values);
        Ok(form.restricted(&values, &free))
    }
}
