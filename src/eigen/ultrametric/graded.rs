//! The eigenvalues of a matrix whose entries differ in precision.

use nalgebra::DMatrix;

use super::optimal_polynomial::OptimalPolynomial;
use crate::eigen::spectrum::{Eigen, Eigenvalue, Status};
use crate::error::Result;
use crate::field::ResidueField;
use crate::kernel::Frame;
use crate::linalg::{Graded, Lifted, Nullspace, lifted, minus_scalar};
use crate::lists::Arrange;
use crate::options::Options;
use crate::poly::{isolate, tally};

/// The discs are those of the roots of χ. The vectors are found `at_flat_precision`: of a member
/// that has many digits, and of the matrix itself where they are to be proven.
pub fn graded_eigen<F: ResidueField>(
    graded: &Graded<F>,
    at_flat_precision: &dyn Fn(&DMatrix<F>) -> Result<Eigen<F>>,
    options: &Options,
) -> Result<Eigen<F>> {
    let field = &graded.field;
    let (_, a, flat_digits) = &graded.forms[0];
    let member = graded.member();
    let frame = Frame::of(member.as_slice())?;
    let of_member = at_flat_precision(&member)?;
    let of_flat_ball = at_flat_precision(a)?;

    options.report("the characteristic polynomial", 0, None)?;
    let mut chi = OptimalPolynomial::of_graded(graded, Lifted::of_member(&member)?);
    let expand = &mut |centre: &F, count| chi.expand(centre, count);
    let (mut discs, polygon) = isolate(field, a.nrows(), frame.precision, expand);
    discs.arrange_by_key(|disc| (disc.ball.valuation_bound(), disc.ball.to_string()));

    let mut eigen = Eigen::none(a.nrows());
    eigen.valuations = tally(polygon.valuations());
    for disc in discs {
        let is_this = |x: &Eigenvalue<F>| {
            (x.multiplicity, disc.multiplicity) == (1, 1) && x.value.agrees_with(&disc.ball)
        };
        let owner = of_member.eigenvalues.iter().position(is_this);
        let (value, vectors) = match of_member.pairs.iter().find(|x| Some(x.owner) == owner) {
            Some(pair) => (&pair.value, of_member.vectors_of(pair.owner)),
            None => {
                let shifted = lifted(&minus_scalar(a, &disc.centre), field, *flat_digits);
                (&disc.centre, Nullspace::new(&shifted)?.unpack())
            }
        };
        let digits = disc.ball.precision().unwrap_or(0).max(*flat_digits);
        // A·v loses as many digits as A has in its denominators.
        let vectors = lifted(&vectors, field, (digits - frame.exponent.min(0)).max(1));
        let proven = of_flat_ball.eigenvalues.iter().find(|x| is_this(x));
        let eigenvalue = Eigenvalue {
            value: disc.ball.clone(),
            multiplicity: disc.multiplicity,
            status: Status::of(disc.multiplicity, Status::Cluster),
            vector: proven.and_then(|x| x.vector.clone()),
            error: None,
            ball: None,
        };
        eigen.push(eigenvalue, &value.with_precision(field, digits), &vectors);
    }
    Ok(eigen)
}
