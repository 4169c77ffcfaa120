//! Arnoldi's method, written once, over R, C, Q_7 and F_5((t)).
//!
//! A few products with A give a small Hessenberg matrix H, whose largest eigenvalue is nearly that
//! of A. What "largest" means is up to the field.

use ostrowski::parse_element;
use ostrowski::prelude::*;

const ORDER: usize = 30;

/// The H of A·Q = Q·H + r·eᵀ, where Q is an orthonormal basis of v, A·v, A²·v, ….
fn arnoldi<F: Number>(a: &DMatrix<F>, v: &DVector<F>, steps: usize) -> Result<DMatrix<F>> {
    let mut basis = OrthonormalBasis::new();
    basis.extend(v)?;
    let mut h = DMatrix::zeros(steps + 1, steps);
    for j in 0..steps {
        let coefficients = basis.extend(&(a * basis.q().column(j)))?;
        h.view_mut((0, j), (coefficients.len(), 1))
            .copy_from(&coefficients);
    }
    Ok(h.rows(0, steps).into_owned())
}

fn largest_eigenvalue<F: Number>(a: &DMatrix<F>) -> Result<F> {
    let eigen = Eigen::new(a)?;
    let values = eigen.eigenvalues().iter().map(|x| x.value().clone());
    Ok(values.fold(F::zero(), |x, y| if y.norm() > x.norm() { y } else { x }))
}

/// On a matrix with one eigenvalue near 1, and the others `small`.
fn watch<K: Field<Element: Number>>(field: &K, small: &str) -> Result<()> {
    let mut random = Random::new(1);
    let mut a = random.matrix(field, ORDER, ORDER) * parse_element(field, small)?;
    a[(0, 0)] += field.integer(1);
    let mut start = DVector::from_fn(ORDER, |_, _| random.element(field));
    start[0] = field.integer(1);

    let eigenvalue = largest_eigenvalue(&a)?;
    print!("{:>8}", field.to_string());
    let mut error = Norm::INFINITY;
    for steps in [2, 4, 6, 8, 10, 12] {
        error = (largest_eigenvalue(&arnoldi(&a, &start, steps)?)? - &eigenvalue).norm();
        print!("{error:>10.1e}");
    }
    println!();
    assert!(error < 1e-7);
    Ok(())
}

fn main() -> Result<()> {
    println!("The error of the largest eigenvalue after 2, 4, …, 12 steps");
    watch(&Reals, "1/25")?;
    watch(&Complexes, "1/35")?;
    watch(&Qp::new(7, 20)?, "7")?;
    watch(&Fqt::new(GaloisField::new(5, 1)?, 20)?, "t")
}
