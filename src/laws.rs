//! The laws that a field must obey, as a test that anyone can run.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::field::{
    ArchimedeanField, Branches, Field, FieldExt, FinitePrecisionField, FloatField, Geometry, Norm,
    Rational, ResidueField, Truth, power,
};
use crate::random::Rng;

/// A law that a field breaks, and the elements that show it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the law `{law}` fails for {}", .elements.join(", "))]
pub struct BrokenLaw {
    law: &'static str,
    elements: Vec<String>,
}

impl BrokenLaw {
    /// The law, such as `a·(b + c) = a·b + a·c`.
    pub fn law(&self) -> &str {
        self.law
    }

    /// The elements, printed, in the order of the law's letters.
    pub fn elements(&self) -> &[String] {
        &self.elements
    }
}

type Checked = Result<(), BrokenLaw>;

/// Checks that a field obeys the laws that the algorithms rely on: on `samples`, and on seeded
/// elements of its own making. Call it in a test of your field.
///
/// Balls are equal if they overlap, and floats if they differ by a few roundings. No law
/// can tell whether the [symbols](Field::symbols) are independent, as they must be.
///
/// ```
/// use ostrowski::{Field, Qp, check_laws};
///
/// let q7 = Qp::new(7, 20)?;
/// assert_eq!(check_laws(&q7, &[q7.integer(343)]), Ok(()));
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn check_laws<K: Field>(field: &K, samples: &[K::Element]) -> Result<(), BrokenLaw> {
    let mut laws = Laws {
        field,
        elements: samples.to_vec(),
        rng: Rng::with_seed(0),
    };
    laws.constants()?;
    laws.bare_constants()?;
    laws.make_elements();
    laws.for_triples(Laws::arithmetic)?;
    laws.for_triples(Laws::norms)?;
    <K::Element as FinitePrecisionField>::Geometry::branch(laws)
}

fn require<F: FinitePrecisionField>(holds: bool, law: &'static str, elements: &[&F]) -> Checked {
    if holds {
        Ok(())
    } else {
        Err(BrokenLaw {
            law,
            elements: elements.iter().map(ToString::to_string).collect(),
        })
    }
}

/// A sum of ones, which has met no field.
fn bare_integer<F: FinitePrecisionField>(value: i64) -> F {
    let magnitude = (0..value.abs()).fold(F::zero(), |sum, _| sum + F::one());
    if value < 0 { -magnitude } else { magnitude }
}

struct Laws<'a, F: FinitePrecisionField> {
    field: &'a F::Context,
    elements: Vec<F>,
    rng: Rng,
}

impl<F: FinitePrecisionField> Laws<'_, F> {
    /// The relative error that a short computation may have.
    fn slack(&self) -> Norm {
        Norm::from_log2(F::Geometry::rounding(self.field) + 4.0)
    }

    /// Whether two results are equal, but for the rounding of terms as large as `scale`.
    fn equal(&self, left: F, right: F, scale: Norm) -> bool {
        let scale = scale.max(left.norm());
        (left - right).norm() <= self.slack() * scale
    }

    fn make_elements(&mut self) {
        let field = self.field;
        let rng = &mut self.rng;
        let symbols: Vec<_> = field
            .symbols()
            .into_iter()
            .map(|symbol| symbol.value)
            .collect();
        for _ in 0..24 {
            let mut rational = || {
                field
                    .rational(
                        &(Rational::from(rng.integer(-200..200))
                            / Rational::from(rng.integer(1..30))),
                    )
                    .unwrap_or_else(|| field.integer(1))
            };
            let element = symbols
                .iter()
                .fold(rational(), |sum, symbol| sum + rational() * symbol.clone());
            self.elements.push(
                (element + F::Geometry::random(field, 6, rng)).scaled(field, rng.integer(-2..3)),
            );
        }
        self.elements.extend(
            [field.integer(0), field.integer(1), field.integer(-1)]
                .into_iter()
                .chain(symbols),
        );
    }

    fn for_triples(&mut self, law: impl Fn(&Self, &F, &F, &F) -> Checked) -> Checked {
        (0..self.elements.len() * 8).try_for_each(|round| {
            let [b, c] = [0; 2].map(|_| self.rng.index(self.elements.len()));
            law(
                self,
                &self.elements[round % self.elements.len()],
                &self.elements[b],
                &self.elements[c],
            )
        })
    }

    fn constants(&self) -> Checked {
        let field = self.field;
        let zero = F::zero();
        let one = F::one();
        require(
            zero.zero_test() == Truth::Yes && zero.norm() == Norm::ZERO,
            "zero() is exactly zero",
            &[&zero],
        )?;
        require(
            one.zero_test() == Truth::No && one.norm() == Norm::ONE,
            "one() has norm 1",
            &[&one],
        )?;
        for (m, n) in [(0, 1), (2, 3), (-7, 12), (30, -11), (49, 50)] {
            let a = field.integer(m);
            let b = field.integer(n);
            require(
                a.context().is_some(),
                "an element of the field knows its field",
                &[&a],
            )?;
            require(
                self.equal(a.clone() + b.clone(), field.integer(m + n), b.norm()),
                "integer(m) + integer(n) = integer(m + n)",
                &[&a, &b],
            )?;
            require(
                self.equal(a.clone() * b.clone(), field.integer(m * n), Norm::ZERO),
                "integer(m)·integer(n) = integer(m·n)",
                &[&a, &b],
            )?;
            if let Some(quotient) = field.rational(&(Rational::from(m) / Rational::from(n))) {
                require(
                    self.equal(quotient.clone() * b.clone(), a.clone(), Norm::ZERO),
                    "rational(m/n)·integer(n) = integer(m)",
                    &[&quotient, &b, &a],
                )?;
            }
        }
        let characteristic = field.integer(field.characteristic() as i64);
        require(
            !characteristic.is_nonzero(),
            "the characteristic is zero in the field",
            &[&characteristic],
        )?;
        self.symbols()
    }

    fn symbols(&self) -> Checked {
        let symbols = self.field.symbols();
        for symbol in &symbols {
            let Some(polynomial) = &symbol.minimal_polynomial else {
                continue;
            };
            let mut sum = power(&symbol.value, polynomial.degree() as u64);
            let mut scale = sum.norm();
            for (terms, exponent) in polynomial.lower.iter().zip(0..) {
                for coefficient in terms.iter().filter_map(|x| x.value(self.field, &symbols)) {
                    let term = coefficient * power(&symbol.value, exponent);
                    scale = scale.max(term.norm());
                    sum = sum + term;
                }
            }
            require(
                self.equal(sum, F::zero(), scale),
                "a symbol is a root of its polynomial",
                &[&symbol.value],
            )?;
        }
        Ok(())
    }

    /// The algorithms compute with `zero()` and `one()` before any field is at hand.
    fn bare_constants(&self) -> Checked {
        for (m, n) in [(1, 1), (-1, 1), (1, 2), (2, 3), (-5, 3), (3, -7)] {
            let a = self.field.integer(m);
            let b = self.field.integer(n);
            let x = bare_integer::<F>(m);
            let y = bare_integer::<F>(n);
            let difference = x.clone() - y.clone() + b.clone();
            let product = x.clone() * y.clone() * self.field.integer(1);
            require(
                self.equal(difference, a.clone(), b.norm())
                    && self.equal(product, a.clone() * b.clone(), Norm::ZERO),
                "constants with no field add and multiply as integers",
                &[&x, &y],
            )?;
            if a.is_nonzero() && b.is_nonzero() {
                // A type that has no such quotient most likely panics for want of a field.
                let quotient = catch_unwind(AssertUnwindSafe(|| x.clone() / y.clone()));
                let divides = quotient.is_ok_and(|quotient| {
                    quotient.is_nonzero() && self.equal(quotient * b, a, Norm::ZERO)
                });
                require(
                    divides,
                    "(m/n)·integer(n) = integer(m) for constants with no field",
                    &[&x, &y],
                )?;
            }
        }
        Ok(())
    }

    fn arithmetic(&self, a: &F, b: &F, c: &F) -> Checked {
        let all = [a, b, c];
        let [x, y, z] = [a, b, c].map(|element| move || element.clone());
        let size = a.norm().max(b.norm()).max(c.norm());
        require(
            self.equal(x() + F::zero(), x(), Norm::ZERO)
                && self.equal(x() * F::one(), x(), Norm::ZERO),
            "a + 0 = a·1 = a",
            &[a],
        )?;
        require(
            self.equal(x() + y(), y() + x(), size),
            "a + b = b + a",
            &[a, b],
        )?;
        require(
            self.equal(x() * y(), y() * x(), Norm::ZERO),
            "a·b = b·a",
            &[a, b],
        )?;
        require(
            self.equal((x() + y()) + z(), x() + (y() + z()), size),
            "(a + b) + c = a + (b + c)",
            &all,
        )?;
        require(
            self.equal((x() * y()) * z(), x() * (y() * z()), Norm::ZERO),
            "(a·b)·c = a·(b·c)",
            &all,
        )?;
        require(
            self.equal(x() * (y() + z()), x() * y() + x() * z(), a.norm() * size),
            "a·(b + c) = a·b + a·c",
            &all,
        )?;
        require(
            self.equal(x() + -x(), F::zero(), size),
            "a + (−a) = 0",
            &[a],
        )?;
        require(
            self.equal((x() - y()) + y(), x(), size),
            "(a − b) + b = a",
            &[a, b],
        )?;
        require(
            !b.is_nonzero() || self.equal(x() / y() * y(), x(), Norm::ZERO),
            "(a/b)·b = a",
            &[a, b],
        )
    }

    fn norms(&self, a: &F, b: &F, _: &F) -> Checked {
        let margin = Norm::new(1.0 + 1e-9 + self.slack().to_f64());
        let sum = (a.clone() + b.clone()).norm();
        let product = (a.clone() * b.clone()).norm();
        let expected = a.norm() * b.norm();
        require(
            a.is_nonzero() == (a.norm() > Norm::ZERO),
            "the norm is zero exactly where a cannot be told from zero",
            &[a],
        )?;
        require(
            product <= expected * margin && expected <= product * margin,
            "|a·b| = |a|·|b|",
            &[a, b],
        )?;
        require(
            sum <= a.norm().plus(b.norm()) * margin,
            "|a + b| ≤ |a| + |b|",
            &[a, b],
        )
    }

    fn valuations(&self, a: &F, b: &F, _: &F) -> Checked
    where
        F: ResidueField,
    {
        let field = self.field;
        let v = a.valuation();
        let w = b.valuation();
        let sum = a.clone() + b.clone();
        let product = a.clone() * b.clone();
        let moved = a.shifted(field, 3);
        require(
            product.valuation() == v.zip(w).map(|(v, w)| v + w),
            "val(a·b) = val a + val b",
            &[a, b],
        )?;
        require(
            sum.valuation()
                .is_none_or(|u| Some(u) >= v.into_iter().chain(w).min()),
            "val(a + b) ≥ min(val a, val b)",
            &[a, b],
        )?;
        require(
            v.zip(w)
                .is_none_or(|(v, w)| (v < w) == (a.norm() > b.norm())),
            "the norm falls as the valuation rises",
            &[a, b],
        )?;
        let shifts = moved.valuation() == v.map(|v| v + 3)
            && a.precision()
                .is_none_or(|digits| moved.precision() == Some(digits + 3));
        require(
            shifts && moved.agrees_with(&(a.clone() * field.integer(1).shifted(field, 3))),
            "shifted(a, k) = a·π^k, with k more digits",
            &[a],
        )?;
        for digits in [-1, 0, 1, 2, 5, 40] {
            let changed = a.with_precision(field, digits);
            require(
                changed.precision() == Some(digits) && changed.agrees_with(a),
                "with_precision(a, N) is a to exactly N digits",
                &[a, &changed],
            )?;
        }
        // Other members of the balls must give results that the first ones' balls hold.
        let member = |x: &F| {
            x.precision().map_or_else(
                || x.clone(),
                |digits| {
                    x.with_precision(field, digits + 20)
                        + F::one().with_precision(field, 20).shifted(field, digits)
                },
            )
        };
        let coarse = a.truncated(field, v.unwrap_or(0) + 2);
        let other = member(b);
        let holds = |operation: fn(F, F) -> F| {
            [member(&coarse), a.clone()].into_iter().all(|x| {
                operation(coarse.clone(), b.clone()).agrees_with(&operation(x, other.clone()))
            })
        };
        require(
            holds(|x, y| x + y),
            "a + b claims no digit that a or b lacks",
            &[&coarse, b],
        )?;
        require(
            holds(|x, y| x * y),
            "a·b claims no digit that a or b lacks",
            &[&coarse, b],
        )?;
        require(
            w.is_none() || holds(|x, y| x / y),
            "a/b claims no digit that a or b lacks",
            &[&coarse, b],
        )
    }

    fn residues(&self, a: &F, b: &F, _: &F) -> Checked
    where
        F: ResidueField,
    {
        let field = self.field;
        let [a, b] = [a, b].map(|x| {
            x.valuation().map_or_else(
                || field.integer(0),
                |valuation| x.shifted(field, -valuation),
            )
        });
        let lifts_back = a.residue(field).is_some_and(|residue| {
            (F::lift(field, &residue) - a.clone())
                .valuation()
                .is_none_or(|valuation| valuation > 0)
        });
        require(lifts_back, "lift(residue(a)) = a modulo π", &[&a])?;
        let residues = |xs: &[F]| {
            xs.iter()
                .filter_map(|x| x.residue(field))
                .collect::<Vec<_>>()
        };
        let roots = F::residue_roots(
            field,
            &residues(&[
                a.clone() * b.clone(),
                -(a.clone() + b.clone()),
                field.integer(1),
            ]),
        );
        let mut expected = residues(&[a.clone(), b.clone()]);
        expected.dedup();
        require(
            roots.len() == expected.len() && expected.iter().all(|root| roots.contains(root)),
            "the residue roots of (x − a)·(x − b) are those of a and b",
            &[&a, &b],
        )
    }
}

impl<F: FinitePrecisionField> Branches<F> for Laws<'_, F> {
    type Output = Checked;

    fn archimedean(mut self) -> Checked
    where
        F: ArchimedeanField,
    {
        let reals = F::reals(self.field);
        let step = F::from_real(
            <F::Real as num_traits::One>::one()
                .times_power_of_two(&reals, 1 - i64::from(F::Real::significant_bits(&reals))),
        );
        let above = self.field.integer(1) + step.clone();
        require(
            (above.clone() - self.field.integer(1)).is_nonzero(),
            "1 + 2^(1 − significant_bits) is not 1",
            &[&step],
        )?;
        self.for_triples(|laws, a, b, _| {
            require((a.clone() - a.clone()).is_zero(), "a − a = 0", &[a])?;
            let root = F::from_real(a.abs_sum().sqrt());
            let [x, y] = [a, b].map(|element| element.parts().re);
            require(
                laws.equal(root.clone() * root, F::from_real(a.abs_sum()), Norm::ZERO),
                "sqrt(|a|)² = |a|",
                &[a],
            )?;
            require(
                x.to_f64() >= y.to_f64() || x < y,
                "the order is that of to_f64",
                &[a, b],
            )?;
            require(
                laws.equal(
                    a.scaled(laws.field, -3),
                    a.clone() * laws.field.integer(8),
                    Norm::ZERO,
                ),
                "times_power_of_two(a, 3) = 8·a",
                &[a],
            )
        })
    }

    fn ultrametric(mut self) -> Checked
    where
        F: ResidueField,
    {
        let one = F::field_with_precision(self.field, 7).integer(1);
        require(
            one.precision() == Some(7)
                && F::field_precision(&F::field_with_precision(self.field, 7)) == 7,
            "a field makes its elements at its precision",
            &[&one],
        )?;
        self.for_triples(Self::valuations)?;
        self.for_triples(Self::residues)
    }
}
