//! Factoring, against polynomials that are built from their fields.

use std::ops::ControlFlow;

use nalgebra::{DMatrix, DVector};
use num_traits::{One, Zero};
use ostrowski::{
    ErrorKind, Factor, Factorization, Field, FiniteResidues, Fqt, GaloisField, Local, Options,
    Padic, Qq, System, Valuation, characteristic_polynomial, determinant, limits, parse_element,
};
use quickcheck::TestResult;

use crate::cases::{check, galois, qp};

/// Enough to split every product of the tests.
const DIGITS: u32 = 90;

fn series(prime: u64, degree: u32, digits: u32) -> Fqt {
    Fqt::new(galois(prime, degree), digits).unwrap()
}

fn times<K: FiniteResidues>(f: &[Local<K>], g: &[Local<K>]) -> Vec<Local<K>> {
    let mut product = vec![Local::zero(); f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        for (j, b) in g.iter().enumerate() {
            product[i + j] = &product[i + j] + a * b;
        }
    }
    product
}

fn agree<K: FiniteResidues>(f: &[Local<K>], g: &[Local<K>]) -> bool {
    f.len() == g.len() && f.iter().zip(g).all(|(a, b)| a.agrees_with(b))
}

/// An irreducible polynomial, with its e and f.
struct Known<K: FiniteResidues> {
    coefficients: Vec<Local<K>>,
    invariants: (usize, usize),
}

/// Random data over a field whose residue field is F_p^`degree`.
struct Source<K> {
    field: K,
    prime: u64,
    degree: usize,
    rng: fastrand::Rng,
}

impl<K: FiniteResidues> Source<K> {
    /// An integer of a few digits, times π^`valuation`.
    fn element(&mut self, valuation: i64) -> Local<K> {
        let mut sum = Local::zero();
        for place in valuation..valuation + 3 {
            let mut digit = self.field.integer(self.rng.i64(0..self.prime as i64));
            if self.degree > 1 && self.rng.bool() {
                digit += parse_element(&self.field, "a").unwrap();
            }
            sum += digit.shifted(&self.field, place);
        }
        sum
    }

    /// The matrices of a and π on the basis aⁱ·πʲ of a random extension.
    fn generators(&mut self, e: usize, f: usize) -> [DMatrix<Local<K>>; 2] {
        let modulus = galois(self.prime, f as u32).modulus().to_vec();
        let one = self.field.integer(1);
        let mut a = DMatrix::from_element(e * f, e * f, Local::zero());
        let mut pi = a.clone();
        for column in 0..e * f {
            if column % f + 1 < f {
                a[(column + 1, column)] = one.clone();
            } else {
                for i in 0..f {
                    a[(column + 1 - f + i, column)] = self.field.integer(-modulus[i]);
                }
            }
            if column + f < e * f {
                pi[(column + f, column)] = one.clone();
            }
        }
        // π^e is a unit times the uniformizer, and is often inseparable or nearly so.
        let mut top = DMatrix::from_fn(e * f, 1, |_, _| {
            let valuation = [1, 1, 3, DIGITS.into()][self.rng.usize(..4)];
            self.element(valuation)
        });
        top[(self.rng.usize(..f), 0)] = one.shifted(&self.field, 1) + self.element(2);
        for i in 0..f {
            pi.set_column((e - 1) * f + i, &top.column(0));
            top = &a * &top;
        }
        [a, pi]
    }

    /// The characteristic polynomial of a sparse random element, if that generates its field. Its
    /// first terms often lie in subfields, which is what takes polygons of higher order.
    fn irreducible(&mut self) -> Option<Known<K>> {
        let e = [1, 1, 2, 2, 3, 4, 4, 6, 8, 9][self.rng.usize(..10)];
        // A modulus over F_p stays irreducible if the degrees are coprime.
        let f = match self.degree {
            1 => self.rng.usize(1..=4),
            _ => [1, 3][self.rng.usize(..2)],
        };
        let n = e * f;
        if n > 9 {
            return None;
        }
        let [a, pi] = self.generators(e, f);
        let mut theta = DMatrix::zeros(n, n);
        let mut column = DVector::from_fn(n, |_, _| {
            let valuation = [0, 0, 1, 2, DIGITS.into()][self.rng.usize(..5)];
            self.element(valuation)
        });
        for j in 0..n {
            theta.set_column(j, &column);
            column = match (j + 1) % f {
                0 => &pi * theta.column(j + 1 - f),
                _ => &a * column,
            };
        }
        let mut krylov = DMatrix::zeros(n, n);
        let mut power = DVector::zeros(n);
        power[0] = self.field.integer(1);
        for j in 0..n {
            krylov.set_column(j, &power);
            power = &theta * power;
        }
        determinant(&krylov)
            .unwrap()
            .valuation()
            .filter(|&index| index < 40)?;
        let scale = [0, 0, 0, -1, -2][self.rng.usize(..5)];
        let chi = characteristic_polynomial(&theta).unwrap();
        let scaled = |(i, c): (usize, &Local<K>)| c.shifted(&self.field, scale * (n - i) as i64);
        Some(Known {
            coefficients: chi.iter().enumerate().map(scaled).collect(),
            invariants: (e, f),
        })
    }

    /// Three different irreducible polynomials, and their product with a constant.
    fn product(&mut self) -> (Vec<Known<K>>, Vec<Local<K>>) {
        let mut factors: Vec<Known<K>> = Vec::new();
        let mut product = vec![
            self.field
                .integer(-1)
                .shifted(&self.field, self.rng.i64(-2..3)),
        ];
        while factors.len() < 3 {
            if let Some(g) = self.irreducible()
                && !factors
                    .iter()
                    .any(|h| agree(&h.coefficients, &g.coefficients))
            {
                product = times(&product, &g.coefficients);
                factors.push(g);
            }
        }
        (factors, product)
    }
}

fn invariants<K: FiniteResidues>(factor: &Factor<K>) -> (usize, usize) {
    (factor.ramification_index(), factor.residue_degree())
}

fn known_factors_come_back<K: FiniteResidues>(mut source: Source<K>) -> TestResult {
    let (known, product) = source.product();
    let found = Factorization::new(&product).unwrap();
    assert!(found.is_complete());
    assert_eq!(found.factors().len(), known.len());
    for g in &known {
        let mut factors = found.factors().iter();
        let factor = factors
            .find(|h| agree(h.coefficients(), &g.coefficients))
            .unwrap();
        assert_eq!(invariants(factor), g.invariants);
        let digits = factor
            .coefficients()
            .iter()
            .filter_map(Valuation::precision);
        assert!(digits.min().unwrap() >= i64::from(DIGITS) / 5, "{factor}");
    }
    TestResult::passed()
}

/// Whether the `known` factors can be shared out so that each of those `found` holds its product.
fn can_be_grouped<K: FiniteResidues>(known: &[Known<K>], found: &[Factor<K>]) -> bool {
    let count = found.len();
    (0..count.pow(known.len() as u32)).any(|choice| {
        found.iter().enumerate().all(|(place, factor)| {
            let (e, f) = invariants(factor);
            let mut product = vec![Local::one()];
            for (i, g) in known.iter().enumerate() {
                if choice / count.pow(i as u32) % count == place {
                    if g.invariants.0 % e != 0 || g.invariants.1 % f != 0 {
                        return false;
                    }
                    product = times(&product, &g.coefficients);
                }
            }
            agree(&product, factor.coefficients())
        })
    })
}

fn few_digits_prove_nothing_false<K: FiniteResidues>(mut source: Source<K>) -> TestResult {
    let (known, product) = source.product();
    let leading = product[product.len() - 1].valuation().unwrap();
    for digits in [1, 2, 3, 5, 8, 12, 18, 27, 40] {
        let cut =
            |c: &Local<K>| c.truncated(&source.field, leading + digits + source.rng.i64(0..3));
        let found = Factorization::new(&product.iter().map(cut).collect::<Vec<_>>()).unwrap();
        assert!(
            can_be_grouped(&known, found.factors()),
            "at {digits} digits"
        );
    }
    TestResult::passed()
}

macro_rules! over {
    ($($name:ident: $field:expr, $prime:literal, $degree:literal;)*) => {$(
        mod $name {
            use super::*;

            fn source(seed: u64) -> Source<impl FiniteResidues> {
                let rng = fastrand::Rng::with_seed(seed);
                Source { field: $field, prime: $prime, degree: $degree, rng }
            }

            #[test]
            fn known_factors_come_back() {
                check((|seed| super::known_factors_come_back(source(seed))) as fn(_) -> _);
            }

            #[test]
            fn few_digits_prove_nothing_false() {
                check((|seed| super::few_digits_prove_nothing_false(source(seed))) as fn(_) -> _);
            }
        }
    )*};
}

over! {
    q2: qp(2, DIGITS), 2, 1;
    q3: qp(3, DIGITS), 3, 1;
    q4: Qq::new(galois(2, 2), DIGITS).unwrap(), 2, 2;
    f2t: series(2, 1, DIGITS), 2, 1;
}

fn factor<K: FiniteResidues>(field: &K, text: &str) -> ostrowski::Result<Factorization<K>> {
    text.parse::<System>().unwrap().factor(field)
}

/// The e, f and multiplicity of each factor, sorted.
fn shape<K: FiniteResidues>(field: &K, text: &str) -> Vec<[usize; 3]> {
    let found = factor(field, text).unwrap();
    assert!(found.is_complete());
    let triple = |g: &Factor<K>| [g.ramification_index(), g.residue_degree(), g.multiplicity()];
    let mut shape: Vec<_> = found.factors().iter().map(triple).collect();
    shape.sort_unstable();
    shape
}

#[test]
fn roots_of_unity_split_as_their_orders_say() {
    // An order 2^k·m has e = φ(2^k), and f is the order of 2 modulo m.
    let mut expected = Vec::new();
    for e in [1, 1, 2, 4, 8] {
        expected.extend([[e, 1, 1], [e, 3, 1], [e, 3, 1]]);
    }
    expected.sort_unstable();
    assert_eq!(shape(&qp(2, 10), "x^112 - 1"), expected);
    // 263 has the order 4 modulo 5, and 2 modulo 3.
    let expected = [1, 2, 4, 4, 4].map(|f| [1, f, 1]);
    assert_eq!(shape(&qp(263, 10), "x^15 - 1"), expected);
    // 2 has the orders 2, 6, 18, 54 and 162 modulo the powers of 3, and 4 has half of each.
    assert_eq!(
        shape(&qp(2, 70), "x^243 - 1"),
        [1, 2, 6, 18, 54, 162].map(|f| [1, f, 1])
    );
    let halves = [1, 1, 1, 3, 3, 9, 9, 27, 27].map(|f| [1, f, 1]);
    assert_eq!(shape(&series(2, 2, 5), "x^81 - 1"), halves);
}

#[test]
fn exact_input_has_multiplicities() {
    let text = "x^3 * (x^2 - 2)^2 * (2*x^2 + 2*x + 2)^3 * (4*x - 1)";
    assert_eq!(
        shape(&qp(2, 10), text),
        [[1, 1, 1], [1, 1, 3], [1, 2, 3], [2, 1, 2]]
    );
    let q2 = qp(2, 10);
    let found = factor(&q2, "12*(x^2 - 2)^2").unwrap();
    let expected = [-2, 0].map(|c| q2_integer(c, 10));
    assert_eq!(found.factors()[0].coefficients()[..2], expected);
    assert_eq!(*found.leading_coefficient(), q2_integer(12, 10));
    assert!(factor(&q2, "0*x + 3").unwrap().factors().is_empty());
}

fn q2_integer(value: i64, digits: u32) -> Padic {
    qp(2, digits).integer(value)
}

#[test]
fn close_factors_get_the_digits_that_part_them() {
    let found = factor(&qp(2, 5), "(x^2 - 2)*(x^2 - 2 - 2^70)").unwrap();
    let mut constants = found.factors().iter().map(|g| &g.coefficients()[0]);
    assert!(constants.any(|c| *c == q2_integer(-2, 71)));
    assert_eq!(found.factors().len(), 2);
}

#[test]
fn an_inseparable_factor_is_told_from_a_power() {
    let field = series(2, 1, 8);
    assert_eq!(shape(&field, "x^2 - t^2"), [[1, 1, 2]]);
    assert_eq!(shape(&field, "x^2 - t^2 - t^201"), [[2, 1, 1]]);
    assert_eq!(shape(&field, "x^8 - t^2 - t^60"), [[4, 1, 2]]);
    assert_eq!(
        shape(&field, "(x^2 - 1/t)^3*(x^4 + x^2 + 1 + t)"),
        [[2, 1, 3], [2, 2, 1]]
    );
    assert_eq!(
        shape(&series(3, 2, 8), "3*x^10 + (x^3 - a)*(x^3 - a*t)^2"),
        [[1, 1, 3], [3, 1, 2]]
    );
}

#[test]
fn a_cluster_keeps_all_its_digits() {
    let found = factor(&qp(3, 20), "(x - 1)*(x^2 - 3)^2 + O(3^12)").unwrap();
    let [root, cluster] = found.factors() else {
        panic!("{found:?}");
    };
    assert!(root.is_irreducible() && !cluster.is_irreducible() && !found.is_complete());
    assert_eq!((cluster.degree(), invariants(cluster)), (4, (2, 1)));
    assert_eq!(cluster.coefficients()[0].to_string(), "3^2 + O(3^12)");
}

#[test]
fn what_cannot_be_factored_is_refused() {
    let kind = |text| factor(&qp(5, 10), text).unwrap_err().kind();
    assert_eq!(kind("x*y - 1"), ErrorKind::Shape);
    assert_eq!(kind("x - 1, x - 2"), ErrorKind::Shape);
    assert_eq!(kind("x - x"), ErrorKind::Shape);
    assert_eq!(kind("(x^2 - 1)/(x - 1)"), ErrorKind::Shape);
    assert_eq!(kind("O(5^3)*x^2 + x + 1"), ErrorKind::Precision);

    let kind = |f: &[Padic]| Factorization::new(f).unwrap_err().kind();
    assert_eq!(kind(&[]), ErrorKind::Shape);
    assert_eq!(kind(&[Padic::one(), Padic::one()]), ErrorKind::Field);
    assert_eq!(
        kind(&[q2_integer(1, 5), "1 + O(3^5)".parse().unwrap()]),
        ErrorKind::Field
    );
}

#[test]
fn factoring_can_be_cancelled_and_keeps_to_its_memory() {
    let system: System = "x^300 + x + 1".parse().unwrap();
    let kind = |options: Options| system.factor_with(&qp(7, 10), &options).unwrap_err().kind();
    let cancelling = Options::new().on_progress(|progress| match progress.stage {
        "Frobenius map" => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    });
    assert_eq!(kind(cancelling), ErrorKind::Cancelled);
    assert_eq!(kind(Options::new().max_memory(100_000)), ErrorKind::Limit);
}

#[test]
fn a_long_modulus_is_tested_and_a_longer_one_refused() {
    let trinomial = |degree: usize, middle: usize| {
        let modulus: Vec<_> = (0..=degree)
            .map(|i| [0, middle, degree].contains(&i).into())
            .collect();
        GaloisField::with_modulus(2, &modulus)
    };
    // Over F_2, x^(2m) + x^m + 1 is irreducible just if m is a power of 3.
    assert_eq!(trinomial(486, 243).unwrap().degree(), 486);
    assert_eq!(trinomial(294, 147).unwrap_err().kind(), ErrorKind::Field);
    assert_eq!(trinomial(4374, 2187).unwrap_err().kind(), ErrorKind::Limit);
    // The cyclotomic polynomial of 263 has two factors of degree 131.
    assert_eq!(
        GaloisField::with_modulus(2, &[1; 263]).unwrap_err().kind(),
        ErrorKind::Field
    );
    let unsought = GaloisField::new(2, limits::DEFAULT_MODULUS_DEGREE + 1);
    assert_eq!(unsought.unwrap_err().kind(), ErrorKind::Limit);
}
