//! The paper's truncated normal form: the cokernel of the Macaulay matrix, on a basis that QR
//! chooses.

use super::algebra::Quotient;
use super::geometry::{pivoting_at_full_rank, proves_nonzero};
use super::ranks::{noise, normalize, require_narrow, undecided, unlucky};
use crate::error::Result;
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE};
use crate::linalg::{Pivoting, WorkingQr};
use crate::lists::Listed;
use crate::poly::{Monomial, Sparse};

/// The size of the largest entries of the matrix, as the equations are normalized.
const SCALE: f64 = 0.0;

/// Macaulay's bound, from the highest degrees if there are more equations than variables.
pub fn bound<C>(variables: usize, equations: &[Sparse<C>]) -> usize {
    bound_of_degrees(variables, degrees(equations))
}

/// How many entries the matrix has, or its square isometry if that has more.
pub fn entries<C>(variables: usize, equations: &[Sparse<C>], degree: usize) -> f64 {
    let monomials = Monomial::count_up_to(variables, degree);
    let mut multiples = 0.0;
    for f in equations {
        if let Some(room) = degree.checked_sub(f.degree()) {
            multiples += Monomial::count_up_to(variables, room);
        }
    }
    monomials * monomials.max(multiples)
}

fn degrees<C>(equations: &[Sparse<C>]) -> Vec<usize> {
    equations.iter().map(Sparse::degree).listed()
}

pub fn bound_of_degrees(variables: usize, mut degrees: Vec<usize>) -> usize {
    degrees.sort_unstable();
    let highest = degrees.iter().rev().take(variables);
    let excess: usize = highest.map(|degree| degree.saturating_sub(1)).sum();
    excess + 1
}

/// The rank of the matrix of some `degree`, over an exact field.
pub fn rank<A: Arithmetic>(
    ring: &A,
    variables: usize,
    equations: &[Sparse<A::Elem>],
    degree: usize,
) -> usize {
    factor_up_to_rank(ring, variables, equations, degree).rank
}

/// The same rank, as far as floats or balls can tell it.
///
/// # Errors
/// If elimination leaves a ball that says nothing.
pub fn numerical_rank<A: Arithmetic>(
    ring: &A,
    variables: usize,
    equations: &[Sparse<A::Elem>],
    degree: usize,
) -> Result<usize> {
    let WorkingQr { r, rank, .. } = factor_up_to_rank(ring, variables, equations, degree);
    for j in rank..r.cols {
        require_narrow(ring, &r.col(j)[rank..], SCALE)?;
    }
    Ok(rank)
}

fn factor_up_to_rank<A: Arithmetic>(
    ring: &A,
    variables: usize,
    equations: &[Sparse<A::Elem>],
    degree: usize,
) -> WorkingQr<A::Elem> {
    let monomials = Monomial::up_to(variables, degree);
    let matrix = resultant_map(ring, equations, &monomials, degree);
    WorkingQr::up_to_rank(ring, matrix, Pivoting::Largest, noise(ring, SCALE))
}

/// Steps 1 to 5 of SolveQpSystem, at a `degree` where the cokernel has the dimension `solutions`
/// and the monomials of lower degree span it.
pub fn normal_form<A: Arithmetic>(
    ring: &A,
    variables: usize,
    equations: &[Sparse<A::Elem>],
    degree: usize,
    solutions: usize,
) -> Result<Quotient<A::Elem>> {
    let monomials = Monomial::up_to(variables, degree);
    let resultant = resultant_map(ring, equations, &monomials, degree);
    let cokernel = cokernel(ring, resultant, solutions)?;
    let choice = choose_basis(ring, &cokernel, count_below(&monomials, degree))?;
    let (basis, others) = choice.columns.split_at(solutions);

    // The kernel of the cokernel is the ideal. It has a relation for each of the other monomials.
    let relations = choice.kernel(ring, solutions);
    let relation_of = positions(monomials.len(), others);
    let basis_monomials = monomials_at(&monomials, basis);
    Ok(Quotient::from_rules(
        variables,
        basis_monomials,
        &mut |monomial| {
            let relation = relations.col(relation_of[place(&monomials, monomial)]);
            basis.iter().map(|&b| ring.neg(&relation[b])).listed()
        },
    ))
}

/// The Macaulay matrix: a row for each of the `monomials` up to a `degree`, and a column for each
/// multiple of an equation that they span.
fn resultant_map<A: Arithmetic>(
    ring: &A,
    equations: &[Sparse<A::Elem>],
    monomials: &[Monomial],
    degree: usize,
) -> Mat<A::Elem> {
    let mut matrix = Mat::with_rows(monomials.len());
    for f in equations {
        let mut f = f.clone();
        normalize(ring, &mut f, 0);
        let factors = count_below(monomials, (degree + 1).saturating_sub(f.degree()));
        for factor in &monomials[..factors] {
            let mut column = vec![ring.zero(); monomials.len()];
            for (monomial, c) in &f.0 {
                column[place(monomials, &monomial.times(factor))] = c.clone();
            }
            matrix.push_col(&column);
        }
    }
    matrix
}

/// The linear forms that vanish on the columns of `matrix`, as rows. They have this `dimension`.
fn cokernel<A: Arithmetic>(
    ring: &A,
    matrix: Mat<A::Elem>,
    dimension: usize,
) -> Result<Mat<A::Elem>> {
    let rows = matrix.rows;
    let rank = rows - dimension;
    let pivoting = if matrix.cols == rank {
        pivoting_at_full_rank(ring)
    } else {
        Pivoting::Largest
    };
    let image = WorkingQr::new(ring, matrix, pivoting, NEGLIGIBLE);
    if pivoting == Pivoting::Largest && image.rank < rank {
        return Err(undecided());
    }
    if proves_nonzero(ring) && image.rank > rank {
        return Err(unlucky());
    }
    let mut inverse = ring.identity(rows);
    image.q.reduce(ring, 0, inverse.view_mut());
    Ok(inverse.block(rank..rows, 0..rows).to_mat())
}

/// The factorization of the `cokernel` whose pivots, the basis, lie in its first `lower` columns.
fn choose_basis<A: Arithmetic>(
    ring: &A,
    cokernel: &Mat<A::Elem>,
    lower: usize,
) -> Result<WorkingQr<A::Elem>> {
    let Mat { rows, cols, .. } = *cokernel;
    let candidates = cokernel.block(0..rows, 0..lower).to_mat();
    let mut choice = WorkingQr::by_panels(ring, candidates);
    if choice.rank < rows {
        return Err(undecided());
    }
    let mut highest = cokernel.block(0..rows, lower..cols).to_mat();
    choice.q.reduce(ring, 0, highest.view_mut());
    choice.r.append(highest);
    choice.columns.extend(lower..cols);
    Ok(choice)
}

/// How many of the increasing `monomials` lie below a `degree`.
fn count_below(monomials: &[Monomial], degree: usize) -> usize {
    monomials.partition_point(|monomial| monomial.degree() < degree)
}

/// The index of one of the increasing `monomials`.
fn place(monomials: &[Monomial], monomial: &Monomial) -> usize {
    monomials.partition_point(|other| other < monomial)
}

fn monomials_at(monomials: &[Monomial], indices: &[usize]) -> Vec<Monomial> {
    indices.iter().map(|&i| monomials[i].clone()).listed()
}

/// For each number up to `count` that is among the `indices`, its position there.
fn positions(count: usize, indices: &[usize]) -> Vec<usize> {
    let mut positions = vec![0; count];
    for (position, &index) in indices.iter().enumerate() {
        positions[index] = position;
    }
    positions
}
