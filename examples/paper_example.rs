//! The example of Kulkarni's paper: two matrices that agree to six 7-adic digits, and whose
//! eigenvectors do not.

use ostrowski::{Eigen, ExactMatrix, Options, Qp, Result, Status, Valuation};

fn main() -> Result<()> {
    let a: ExactMatrix = "[7^3, 1; 0, -7^3]".parse()?;
    let b: ExactMatrix = "[7^3, 1; 7^6, -7^3]".parse()?;
    let field = Qp::new(7, 6)?;
    let rounded = a.to_matrix(&field)?;
    assert_eq!(rounded, b.to_matrix(&field)?);

    // Version II: all that six digits prove of the eigenvalues is one ball that holds both.
    let eigen = Eigen::new(&rounded)?;
    println!("A + O(7^6) has {eigen}");
    assert_eq!(eigen.eigenvalues()[0].status(), Status::Cluster);

    // Version I: a pair with a small residual exists all the same.
    let pair = &eigen.pairs()[0];
    let residual = &rounded * pair.vector() - pair.vector() * pair.value().clone();
    println!(
        "The pair ({}, {}), {} leaves no residual.\n",
        pair.vector()[0],
        pair.vector()[1],
        pair.value()
    );
    assert!(residual.iter().all(|x| x.valuation_bound() >= Some(6)));

    // Taken as exact, the two matrices differ from the fourth digit of their eigenvectors on.
    for (name, exact) in [("A", a), ("B", b)] {
        for pair in exact.eigen(&Qp::new(7, 8)?, &Options::new())?.pairs() {
            let slope = pair.vector()[1].clone() / pair.vector()[0].clone();
            println!(
                "{name}: eigenvalue {}, eigenvector (1, {slope})",
                pair.value()
            );
            assert!(name == "A" || slope.valuation() == Some(3));
        }
    }
    Ok(())
}
