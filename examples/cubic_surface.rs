//! The 27 lines on a cubic surface over Q_5: the field of definition of each, and their valuations.

use ostrowski::{Options, Qp, Result, System};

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

    let field = Qp::new(5, 4)?;
    let all = lines.solve_in_closure(&field, &Options::new())?;
    let valuations = lines.tropical(&field, &Options::new())?;
    println!("27 = {}\n\n{all}\n\n{valuations}", all.splitting());

    // The degree of its field is the number of lines in an orbit.
    let mut count = all.in_field().len();
    for orbit in all.orbits() {
        assert!(orbit.solution().is_certified());
        count += orbit.extension().degree();
    }
    assert_eq!((count, valuations.degree()), (27, 27));
    Ok(())
}
