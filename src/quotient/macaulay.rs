//! The paper's truncated normal form: the cokernel of the Macaulay matrix, on a basis that QR chooses.

use super::algebra::Quotient;
use super::echelon::undecided;
use crate::error::Result;
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE};
use crate::linalg::{Factorization, Pivoting};
use crate::poly::{Monomial, Sparse};

/// Macaulay's bound, from the highest degrees if there are more equations than variables.
pub fn bound<C>(variables: usize, equations: &[Sparse<C>]) -> usize {
    let mut degrees: Vec<_> = equations.iter().map(Sparse::degree).collect();
    degrees.sort_unstable();
    1 + degrees
        .iter()
        .rev()
        .take(variables)
        .map(|degree| degree.saturating_sub(1))
        .sum::<usize>()
}

/// How many entries the matrix has.
pub fn entries<C>(variables: usize, equations: &[Sparse<C>], degree: usize) -> f64 {
    let multiples = equations
        .iter()
        .filter_map(|f| degree.checked_sub(f.degree()))
        .map(|room| Monomial::count_up_to(variables, room));
    let monomials = Monomial::count_up_to(variables, degree);
    multiples.sum::<f64>().max(monomials) * monomials
}

/// The resultant map: a column for each multiple of an equation, a row for each of the `monomials`.
fn matrix<A: Arithmetic>(
    ring: &A,
    equations: &[Sparse<A::Elem>],
    monomials: &[Monomial],
    degree: usize,
) -> Mat<A::Elem> {
    let mut matrix = Mat::with_rows(monomials.len());
    for f in equations {
        let size = f
            .coefficients()
            .map(|c| ring.size(c))
            .fold(NEGLIGIBLE, f64::max);
        let f = f.map(|c| ring.rescaled(c, if size.is_finite() { size as i64 } else { 0 }));
        for factor in monomials
            .iter()
            .take_while(|factor| factor.degree() + f.degree() <= degree)
        {
            let mut column = vec![ring.zero(); monomials.len()];
            f.0.iter().for_each(|(monomial, c)| {
                column[place(monomials, &monomial.times(factor))] = c.clone()
            });
            matrix.push_col(&column);
        }
    }
    matrix
}

fn place(monomials: &[Monomial], monomial: &Monomial) -> usize {
    monomials.partition_point(|other| other < monomial)
}

/// The rank at a degree, as far as the arithmetic can tell it.
pub fn rank<A: Arithmetic>(
    ring: &A,
    variables: usize,
    equations: &[Sparse<A::Elem>],
    degree: usize,
) -> usize {
    Factorization::new(
        ring,
        matrix(ring, equations, &Monomial::up_to(variables, degree), degree),
        Pivoting::Largest,
        0.6 * ring.rounding(),
    )
    .rank
}

/// Steps 1 to 5 of SolveQpSystem, at a degree where the cokernel has the dimension `solutions` and the
/// monomials of lower degree span it.
pub fn normal_form<A: Arithmetic>(
    ring: &A,
    variables: usize,
    equations: &[Sparse<A::Elem>],
    degree: usize,
    solutions: usize,
) -> Result<Quotient<A::Elem>> {
    let monomials = Monomial::up_to(variables, degree);
    let (resultant, rank) = (
        matrix(ring, equations, &monomials, degree),
        monomials.len() - solutions,
    );
    let pivoting = if ring.reflects() && resultant.cols == rank {
        Pivoting::None
    } else {
        Pivoting::Largest
    };
    let image = Factorization::new(ring, resultant, pivoting, NEGLIGIBLE);
    if pivoting == Pivoting::Largest && image.rank < rank {
        return Err(undecided());
    }
    let mut inverse = ring.identity(monomials.len());
    image.q.reduce(ring, 0, inverse.view_mut());
    let cokernel = inverse.block(rank..monomials.len(), 0..monomials.len());

    let lower = monomials.partition_point(|monomial| monomial.degree() < degree);
    let mut choice = Factorization::new(
        ring,
        cokernel.block(0..solutions, 0..lower).to_mat(),
        Pivoting::Largest,
        NEGLIGIBLE,
    );
    if choice.rank < solutions {
        return Err(undecided());
    }
    let mut highest = cokernel
        .block(0..solutions, lower..monomials.len())
        .to_mat();
    choice.q.reduce(ring, 0, highest.view_mut());
    choice.r.append(highest);
    choice.columns.extend(lower..monomials.len());

    // The kernel of the cokernel is the ideal, with one relation for each monomial outside the basis.
    let (relations, (basis, others)) = (
        choice.kernel(ring, solutions),
        choice.columns.split_at(solutions),
    );
    let mut relation_of = vec![0; monomials.len()];
    others
        .iter()
        .enumerate()
        .for_each(|(j, &m)| relation_of[m] = j);
    let rule = |monomial: &Monomial| {
        basis
            .iter()
            .map(|&b| ring.neg(&relations[(b, relation_of[place(&monomials, monomial)])]))
            .collect()
    };
    Ok(Quotient::from_rules(
        variables,
        basis.iter().map(|&b| monomials[b].clone()).collect(),
        rule,
    ))
}
