//! LR iteration is less stable than QR iteration over R. Over Q_p it is QR iteration, and stable.

use ostrowski::nalgebra::DMatrix;
use ostrowski::{Field, Norm, Qp, QrIteration, Reals, Result, condition_number};

type Start<F> = fn(&DMatrix<F>) -> Result<QrIteration<F>>;

/// The largest condition number that V reaches: by so much the iteration can amplify an error.
fn amplification<K: Field>(field: &K, name: &str, start: Start<K::Element>) -> Result<Norm> {
    let a = DMatrix::from_fn(8, 8, |i, j| {
        field.integer(((3 * i * i + 5 * j + i * j * j) % 19) as i64 - 9)
    });
    let mut iteration = start(&a)?;
    let mut worst = Norm::ONE;
    for _ in 0..60 {
        iteration.step(&field.integer(0))?;
        worst = worst.max(condition_number(iteration.v())?);
    }
    println!("{name} over {field}: {worst}");
    Ok(worst)
}

fn main() -> Result<()> {
    assert!(amplification(&Reals, "QR", QrIteration::new)? < Norm::new(1.0 + 1e-12));
    assert!(amplification(&Reals, "LR", QrIteration::lr)? > Norm::new(10.0));
    assert_eq!(
        amplification(&Qp::new(7, 20)?, "LR", QrIteration::lr)?,
        Norm::ONE
    );
    Ok(())
}
