//! The 27 lines on a cubic surface: their number field, how it splits at several places, and over Q_5
//! the field of definition and the valuations of each line.

use ostrowski::{Options, Qp, Reals, Result, System};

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
    let options = Options::new();

    let over_q = lines.solve_over_q_in_closure(&options)?;
    for class in over_q.classes() {
        let modulus: Vec<_> = class.modulus().iter().map(ToString::to_string).collect();
        println!("Q: {} conjugate lines, over the field of", class.degree());
        println!("  [{}]", modulus.join(", "));
    }
    println!(
        "R: 27 = {}",
        lines.solve_in_closure(&Reals, &options)?.splitting()
    );
    for prime in [2, 3, 5, 7, 11, 13] {
        let local = lines.solve_in_closure(&Qp::new(prime, 4)?, &options)?;
        println!("Q{prime}: 27 = {}", local.splitting());
    }

    let field = Qp::new(5, 4)?;
    let all = lines.solve_in_closure(&field, &options)?;
    let valuations = lines.tropical(&field, &options)?;
    println!("\n{all}\n\n{valuations}");

    // The degree of its field is the number of lines in an orbit.
    let mut count = all.in_field().len();
    for orbit in all.orbits() {
        assert!(orbit.solution().is_certified());
        count += orbit.extension().degree();
    }
    assert_eq!([count, valuations.degree(), over_q.degree()], [27; 3]);
    Ok(())
}
