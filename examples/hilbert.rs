//! The Hilbert matrix is ill-conditioned over R, and perfectly conditioned over Q_p for a large p.

use ostrowski::nalgebra::DMatrix;
use ostrowski::{Field, Norm, Qp, Reals, Result, condition_number};

fn hilbert_condition<K: Field>(field: &K, n: usize) -> Result<Norm> {
    let hilbert = DMatrix::from_fn(n, n, |i, j| {
        field.integer(1) / field.integer((i + j + 1) as i64)
    });
    let condition = condition_number(&hilbert)?;
    println!("{:>4}: {condition}", field.to_string());
    Ok(condition)
}

fn main() -> Result<()> {
    println!("The condition number of the 10 by 10 Hilbert matrix");
    assert!(hilbert_condition(&Reals, 10)? > Norm::new(1e13));
    assert!(hilbert_condition(&Qp::new(7, 20)?, 10)? > Norm::ONE);
    // Its determinant and its entries have no prime factor above 2n − 1.
    assert_eq!(hilbert_condition(&Qp::new(23, 20)?, 10)?, Norm::ONE);
    Ok(())
}
