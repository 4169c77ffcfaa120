//! The orbits over R: of the answer over C, the member of each conjugate pair in the upper half.

use std::sync::Arc;

use num_traits::Zero;

use super::orbit::{
    AllEigenvalues, AllJointEigenvalues, AllSolutions, EigenOrbit, Extensible, Extension,
    InClosure, JointOrbit, Outer, SolutionOrbit,
};
use crate::eigen::Eigen;
use crate::enclosure::ball::Ball;
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, Field, FinitePrecisionField, Rational};
use crate::input::{ApproximateSystem, ExactMatrix};
use crate::options::Options;
use crate::solver::inequalities::Selection;
use crate::solver::reduce::Given;
use crate::solver::solutions::Solutions;

/// R, in floats of some length.
pub trait Real: Extensible<Extension: Field<Element: ArchimedeanField>> {
    /// C, in the same floats.
    fn complexes(&self) -> Self::Extension;

    fn complex(x: &Self::Element) -> Outer<Self>;

    fn real_part(z: &Outer<Self>) -> Self::Element;
}

/// The solutions over C of a real system, as those in the field and the pairs outside it.
pub fn solve<K: Real>(given: Given<K::Element>, options: &Options) -> Result<AllSolutions<K>> {
    let field = given.field();
    if let Some(selection) = Selection::of(given)? {
        let mut all = solve::<K>(selection.without_inequalities(given), options)?;
        selection.select(&mut all.in_field, options)?;
        return Ok(all);
    }
    if given.is_integral() {
        // It has the refusal, with the name of this field.
        crate::solver::solve(given, options)?;
    }
    let over_c = match (given.approximate(options)?, given) {
        // Over R, `i` may be an unknown.
        (None, Given::Written(system, _)) => {
            let named = system.clone().with_variables(&system.variables(field)?)?;
            named.solve_with(&field.complexes(), options)?
        }
        (system, _) => {
            let system = system.expect("only the solver asks for a centre");
            complexified::<K>(&system).solve_with(options)?
        }
    };
    let mut in_field = Solutions {
        assumes_ranks: over_c.assumes_ranks,
        undetermined: over_c.undetermined,
        dimension: over_c.dimension,
        is_complete: over_c.is_complete,
        warnings: over_c.warnings,
        ..Solutions::new(field, &over_c.variables, over_c.degree, over_c.route)
    };
    let mut orbits = Vec::new();
    for solution in over_c.solutions {
        let is_real = match solution.balls() {
            Some(balls) => balls.iter().all(Ball::is_real),
            None => solution.point().iter().all(|x| x.parts().im.is_zero()),
        };
        if is_real {
            in_field.solutions.push(solution.map(K::real_part));
        } else if is_upper(solution.point(), solution.balls()) {
            let extension = extension(field);
            orbits.push(SolutionOrbit {
                extension,
                solution,
            });
        }
    }
    let count = orbits.iter().map(|x| x.solution.multiplicity()).sum();
    require_pairs(count, in_field.outside_field())?;
    Ok(InClosure { in_field, orbits })
}

/// The eigenvalues `in_field`, with the pairs among those `over_c`, which are asked for if any are
/// missing.
pub fn with_pairs_of_eigenvalues<K: Real>(
    field: &K,
    in_field: Eigen<K::Element>,
    over_c: impl FnOnce() -> Result<Eigen<Outer<K>>>,
) -> Result<AllEigenvalues<K>> {
    let mut orbits = Vec::new();
    if in_field.outside_field() > 0 {
        let eigen = over_c()?;
        for (index, eigenvalue) in eigen.eigenvalues.into_iter().enumerate() {
            let balls = eigenvalue.ball().map(std::slice::from_ref);
            if is_upper(std::slice::from_ref(eigenvalue.value()), balls) {
                let pair = eigen.pairs.iter().find(|pair| pair.owner == index);
                orbits.push(EigenOrbit {
                    extension: extension(field),
                    eigenvalue,
                    vector: pair.map(|pair| pair.vector.clone()),
                });
            }
        }
    }
    let count = orbits.iter().map(|x| x.eigenvalue.multiplicity()).sum();
    require_pairs(count, in_field.outside_field())?;
    Ok(InClosure { in_field, orbits })
}

/// The joint eigenvalues of real `matrices`, with the pairs among those over C.
pub fn joint<K: Real>(
    matrices: &[&ExactMatrix],
    field: &K,
    options: &Options,
) -> Result<AllJointEigenvalues<K>> {
    let matrices = || matrices.iter().copied();
    let in_field = ExactMatrix::joint_eigen(matrices(), field, options)?;
    let mut orbits = Vec::new();
    if in_field.outside_field() > 0 {
        for eigenvalue in
            ExactMatrix::joint_eigen(matrices(), &field.complexes(), options)?.eigenvalues
        {
            // Rounding leaves the values of a real point some imaginary part.
            let errors = eigenvalue.errors.iter().flatten();
            let is_real = eigenvalue
                .values
                .iter()
                .zip(errors)
                .all(|(x, &error)| x.parts().im.norm() <= error);
            if !is_real && is_upper(eigenvalue.values(), eigenvalue.balls()) {
                let extension = extension(field);
                orbits.push(JointOrbit {
                    extension,
                    eigenvalue,
                });
            }
        }
    }
    let count = orbits.iter().map(|x| x.eigenvalue.multiplicity()).sum();
    require_pairs(count, in_field.outside_field())?;
    Ok(InClosure { in_field, orbits })
}

/// The same system, over C.
fn complexified<K: Real>(system: &ApproximateSystem<K::Element>) -> ApproximateSystem<Outer<K>> {
    ApproximateSystem {
        field: system.field.complexes(),
        variables: system.variables.clone(),
        equations: system.equations.iter().map(|f| f.map(K::complex)).collect(),
        exact_values: system.exact_values.clone(),
        groebner: system.groebner,
        space: system.space,
        written: system.written.clone(),
        is_rounded: system.is_rounded,
        tolerance: system.tolerance,
        has_real_members: true,
        is_integral: system.is_integral,
    }
}

pub fn extension<K: Real>(field: &K) -> Extension<K> {
    Extension {
        field: field.complexes(),
        ramification_index: 1,
        residue_degree: 2,
        modulus: None,
        generator: None,
        eisenstein: None,
        origin: (field.clone(), Vec::new()),
        embedding: Arc::new(|xs| xs.iter().map(K::complex).collect()),
    }
}

/// Whether a point is the chosen one of two conjugates. The first ball that is proven not to be
/// real decides, and without balls the largest imaginary part.
fn is_upper<F: ArchimedeanField>(point: &[F], balls: Option<&[Ball]>) -> bool {
    if let Some(balls) = balls {
        let mut parts = balls.iter().map(Ball::im);
        let first = parts.find(|im| !im.contains(&Rational::ZERO));
        return first.is_some_and(|im| im.midpoint() > Rational::ZERO);
    }
    let mut largest = F::Real::zero();
    for x in point {
        let im = x.parts().im;
        if im.norm() > largest.norm() {
            largest = im;
        }
    }
    largest > F::Real::zero()
}

fn require_pairs(count: usize, outside: usize) -> Result<()> {
    if 2 * count == outside {
        return Ok(());
    }
    ErrorKind::Precision.refuse("rounding hides which roots are conjugate; give the input exactly")
}
