//! The shadow of equations in one unknown, which needs no matrix.

use crate::error::{Error, ErrorKind, Result};
use crate::kernel::Residues;
use crate::options::Options;
use crate::poly::{Dense, Monomial, Sparse};
use crate::quotient::Quotient;

/// Greatest common divisors and complex roots take the square of the degree, which past this is
/// hours.
const HIGHEST_DEGREE: usize = 100_000;

/// How many polynomials, or lists of their monomials, are held at once.
const COPIES: f64 = 4.0;

/// The quotient by the greatest common divisor of the `equations`.
pub fn by_gcd<S: Residues>(
    ring: &S,
    equations: &[Sparse<S::Elem>],
    options: &Options,
) -> Result<Quotient<S::Elem>> {
    let mut gcd = Vec::new();
    for f in equations {
        let degree = f.degree();
        if degree > HIGHEST_DEGREE {
            return ErrorKind::Limit.refuse(format!(
                "a polynomial of degree {degree} is past the limit of {HIGHEST_DEGREE}"
            ));
        }
        let bytes = COPIES * degree as f64 * (ring.bytes() as f64 + Monomial::bytes(1));
        options.afford(bytes, || format!("a polynomial of degree {degree}"))?;
        gcd = Dense(ring).gcd(&f.to_dense(ring.zero()), &gcd);
    }
    if gcd.is_empty() {
        return Err(Error::positive_dimension(1));
    }
    Ok(Quotient::of_polynomial(ring, &gcd))
}
