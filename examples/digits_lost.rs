//! The digits that a linear system loses, against those of its condition number.
//!
//! Both are counted in decimals. Over R the loss is measured, as a float does not know it. Over Q_p
//! the solution says how many digits it has.

use ostrowski::prelude::*;

/// A bound on the error of the entries of a computed `x`, whose true value is `planted`.
type ErrorOf<F> = fn(x: &DVector<F>, planted: &DVector<F>) -> Norm;

fn measured(x: &DVector<f64>, planted: &DVector<f64>) -> Norm {
    vector_norm(&(x - planted))
}

fn proven(x: &DVector<Padic>, _: &DVector<Padic>) -> Norm {
    let fields = x.iter().filter_map(Padic::context);
    fields
        .map(|field| field.epsilon())
        .fold(Norm::ZERO, Norm::max)
}

/// Hilbert's matrix with its denominators cleared, so that its p-adic norm is 1.
fn hilbert<K: Field<Element: Number>>(field: &K, n: usize) -> Result<DMatrix<K::Element>> {
    let multiple: Rational = (1..2 * n).map(Rational::from).fold(Rational::ONE, lcm);
    ExactMatrix::from_fn(n, n, |i, j| &multiple / Rational::from(i + j + 1)).to_matrix(field)
}

fn lcm(a: Rational, b: Rational) -> Rational {
    Rational::from((&a / b).denominator().clone()) * a
}

fn table<K: Field<Element: Number>>(field: &K, error_of: ErrorOf<K::Element>) -> Result<()> {
    println!("\n{:<14}{:>10}{:>10}", field.to_string(), "log κ", "lost");
    let mut random = Random::new(1);
    for n in [4, 7, 10] {
        for (name, a) in [
            ("Hilbert", hilbert(field, n)?),
            ("random", random.matrix(field, n, n)),
        ] {
            let planted = DVector::from_fn(n, |_, _| random.element(field));
            let x = Lu::new(&a)?.solve(&(&a * &planted))?.unpack();
            let relative = error_of(&x, &planted) / vector_norm(&planted);
            let lost = (relative / field.epsilon()).log(10.0).max(0.0);
            let allowed = condition_number(&a)?.log(10.0);
            println!("{name:<10}{n:>4}{allowed:>10.1}{lost:>10.1}");
            assert!(lost < allowed + 1.0);
        }
    }
    Ok(())
}

fn main() -> Result<()> {
    table(&Reals, measured)?;
    table(&Qp::new(2, 50)?, proven)?;
    table(&Qp::new(7, 20)?, proven)?;
    // Neither the entries nor the determinants of these Hilbert matrices know so large a prime.
    table(&Qp::new(23, 12)?, proven)
}
