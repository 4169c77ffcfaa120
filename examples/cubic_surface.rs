//! The 27 lines on a cubic surface over Q_5, and their valuations.

use ostrowski::{GaloisField, Options, Qp, Qq, Result, System};

/// A smooth cubic whose reduction modulo 5 is singular.
fn cubic([x, y, z, w]: [&str; 4]) -> String {
    format!(
        "{x}*{y}*{z} + {x}*{y}*{w} + {x}*{z}*{w} + {y}*{z}*{w} \
         + 5*{x}^3 - 5*{y}^3 + 25*{z}^3 + 10*{w}^3 + 5*{x}^2*{z} - 25*{y}*{w}^2"
    )
}

fn main() -> Result<()> {
    // The line through (1, 0, p, q) and (0, 1, r, s) lies on a cubic once four of its points do.
    let equations = [(1, 0), (0, 1), (1, 1), (1, -1)].map(|(u, v)| {
        cubic([
            &format!("({u})"),
            &format!("({v})"),
            &format!("({u}*p + {v}*r)"),
            &format!("({u}*q + {v}*s)"),
        ])
    });
    let lines: System = equations.join(", ").parse()?;

    let field = Qp::new(5, 8)?;
    let over_q5 = lines.solve(&field)?;
    let over_q25 = lines.solve(&Qq::new(GaloisField::new(5, 2)?, 8)?)?;
    let valuations = lines.tropical(&field, &Options::new())?;
    println!(
        "{over_q5}\n\n{} of them lie in Q25.\n\n{valuations}",
        over_q25.len()
    );
    assert_eq!((over_q5.degree(), valuations.degree()), (27, 27));
    assert!(over_q5.iter().all(|line| line.is_certified()) && over_q5.len() <= over_q25.len());
    Ok(())
}
