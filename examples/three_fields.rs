//! One system has different numbers of solutions over R, Q_p and F_p((t)).

use ostrowski::{Field, Fqt, GaloisField, Qp, Reals, Result, System};

fn count<K: Field>(system: &System, field: &K) -> Result<usize> {
    let solutions = system.solve(field)?;
    println!("{solutions}\n");
    Ok(solutions.len())
}

fn main() -> Result<()> {
    // Modulo 7 the first equation loses its leading term, and with it the root 1/7. Over R, −3 is
    // no square.
    let system: System = "(7*x - 1)*(x^2 + 3), y^2 = x^2 + 4".parse()?;
    let counts = [
        count(&system, &Reals)?,
        count(&system, &Qp::new(7, 6)?)?,
        count(&system, &Fqt::new(GaloisField::new(7, 1)?, 6)?)?,
    ];
    assert_eq!(counts, [2, 6, 4]);
    Ok(())
}
