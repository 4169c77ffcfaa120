//! Eigenvalues, solutions, factors, and their orbits in the closure.

use nalgebra::{DMatrix, DVector};

use super::decompositions::has_order;
use super::{Stored, require};
use crate::eigen::{
    Eigen, Eigenpair, Eigenvalue, GeneralizedEigen, JointEigen, JointEigenvalue, Status,
};
use crate::enclosure::ball::Ball;
use crate::error::Result;
use crate::factor::{Factor, Factorization, FiniteResidues};
use crate::field::{Field, FinitePrecisionField, Integer, Norm, Rational};
use crate::input::Warning;
use crate::options::Route;
use crate::poly::RootValuation;
use crate::questions::Enclosed;
use crate::quotient::NormalForm;
use crate::rationals::{Class, OverQ};
use crate::scalars::Local;
use crate::solver::{
    EigenOrbit, Estimates, Extensible, Extension, JointOrbit, Solution, SolutionOrbit, Solutions,
};

type Outer<K> = <<K as Extensible>::Extension as Field>::Element;

stored_by_fields! {
    [F: FinitePrecisionField + Stored] "Eigenvalue", Eigenvalue<F>,
        {
            value: F, multiplicity: usize, status: Status, vector: Option<DVector<F>>,
            error: Option<Norm>, ball: Option<Ball>
        }
        if multiplicity > 0;
    [F: FinitePrecisionField + Stored] "Eigenpair", Eigenpair<F>,
        { value: F, vector: DVector<F>, owner: usize }
        if !vector.is_empty();
    [F: FinitePrecisionField + Stored] "Eigen", Eigen<F>,
        {
            eigenvalues: Vec<Eigenvalue<F>>, pairs: Vec<Eigenpair<F>>, order: usize,
            valuations: Vec<(RootValuation, usize)>
        }
        if fit_in(order, eigenvalues.iter().map(|x| x.multiplicity))
            && pairs.iter().all(|pair| pair.owner < eigenvalues.len());
    [F: FinitePrecisionField + Stored] "GeneralizedEigen", GeneralizedEigen<F>,
        { finite: Eigen<F>, infinite: usize }
        if fit_in(usize::MAX, [finite.order, infinite]);
    [F: FinitePrecisionField + Stored] "JointEigenvalue", JointEigenvalue<F>,
        {
            values: Vec<F>, multiplicity: usize, status: Status, vectors: DMatrix<F>,
            errors: Option<Vec<Norm>>, balls: Option<Vec<Ball>>
        }
        if covers(&errors, &values) && covers(&balls, &values);
    [F: FinitePrecisionField + Stored] "JointEigen", JointEigen<F>,
        { eigenvalues: Vec<JointEigenvalue<F>>, order: usize }
        if fit_in(order, eigenvalues.iter().map(|x| x.multiplicity));

    [F: FinitePrecisionField + Stored] "Solution", Solution<F>,
        {
            point: Vec<F>, multiplicity: usize, status: Status, certified: bool,
            condition: Option<Norm>, estimates: Option<Estimates>, balls: Option<Vec<Ball>>,
            rational: Option<Vec<Rational>>
        }
        if covers(&balls, &point)
            && covers(&rational, &point)
            && estimates.iter().all(|x: &Estimates| x.errors.len() >= point.len());
    [F: FinitePrecisionField<Context: Stored> + Stored] "Solutions", Solutions<F>,
        {
            field: F::Context, variables: Vec<String>, degree: usize, solutions: Vec<Solution<F>>,
            assumes_ranks: bool, route: Route, undetermined: usize, excluded: usize,
            dimension: Option<usize>, is_complete: bool, warnings: Vec<Warning>
        }
        if fit_in(degree, solutions.iter().map(|x| x.multiplicity).chain([undetermined, excluded]))
            && solutions.iter().all(|x| x.point.len() == variables.len());

    [K: FiniteResidues + Stored] "Factor", Factor<K>,
        {
            field: K, coefficients: Vec<Local<K>>, multiplicity: usize, ramification_index: usize,
            residue_degree: usize
        }
        without leaf
        if ramification_index.saturating_mul(residue_degree) < coefficients.len();
    [K: FiniteResidues + Stored] "Factorization", Factorization<K>,
        { leading: Local<K>, factors: Vec<Factor<K>> }
        if leading.norm() > Norm::ZERO;

    [K: Extensible<Extension: Field<Element: Stored> + Stored> + Stored]
        "SolutionOrbit", SolutionOrbit<K>,
        { extension: Extension<K>, solution: Solution<Outer<K>> }
        if !solution.point.is_empty();
    [K: Extensible<Extension: Field<Element: Stored> + Stored> + Stored]
        "EigenOrbit", EigenOrbit<K>,
        {
            extension: Extension<K>, eigenvalue: Eigenvalue<Outer<K>>,
            vector: Option<DVector<Outer<K>>>
        }
        if vector.iter().all(|vector| !vector.is_empty());
    [K: Extensible<Extension: Field<Element: Stored> + Stored> + Stored]
        "JointOrbit", JointOrbit<K>,
        { extension: Extension<K>, eigenvalue: JointEigenvalue<Outer<K>> }
        if !eigenvalue.values.is_empty();
}

stored_as! {
    "Class", Class,
        |x| {
            modulus: Vec<Integer> = x.modulus.clone(), point: Vec<Vec<Rational>> = x.point.clone(),
            denominator: Vec<Integer> = x.denominator.clone(), multiplicity: usize = x.multiplicity,
            vectors: Vec<Vec<Vec<Rational>>> = x.vectors.clone()
        }
        => require(modulus.len() > 1 && !modulus[modulus.len() - 1].is_zero() && !point.is_empty())
            .map(|()| Class { modulus, point, denominator, multiplicity, vectors });
    "OverQ", OverQ,
        |x| {
            variables: Vec<String> = x.variables.clone(), degree: usize = x.degree,
            is_projective: bool = x.is_projective, excluded: usize = x.excluded,
            dimension: Option<usize> = x.dimension, classes: Vec<Class> = x.classes.clone()
        }
        => require(
            degree.checked_sub(excluded).is_some_and(|rest| {
                fit_in(rest, classes.iter().map(|x| x.degree().saturating_mul(x.multiplicity)))
            })
                && classes.iter().all(|x| x.point.len() == variables.len().max(1))
        )
        .map(|()| OverQ { variables, degree, is_projective, excluded, dimension, classes });
    "Estimates", Estimates, |x| { residual: Norm = x.residual, errors: Vec<Norm> = x.errors.clone() }
        => Ok(Estimates::new(residual, &errors));
    [T: Clone + Stored] "Enclosed", Enclosed<T>,
        |x| { value: T = x.value().clone(), balls: Option<Vec<Ball>> = x.balls().map(Vec::from) }
        => Ok(Enclosed::with_decimals(value, balls));
    [K: Extensible<Extension: Stored> + Stored] "Extension", Extension<K>,
        |x| {
            base: K = x.origin.0.clone(), field: K::Extension = x.field.clone(),
            image_of_generator: Vec<u64> = x.origin.1.clone()
        }
        => base.extended_to(&field, &image_of_generator);
    [F: FinitePrecisionField<Context: Stored> + Stored] "NormalForm", NormalForm<F>,
        |x| {
            field: F::Context = x.field.clone(),
            basis: Vec<Vec<u32>> = x.basis().into_iter().map(Vec::from).collect(),
            matrices: Vec<DMatrix<F>> = (0..).map_while(|i| x.multiplication_matrix(i)).collect()
        }
        => normal_form(&field, &basis, &matrices);
}

/// Whether some multiplicities add up to at most `total`.
fn fit_in(total: usize, parts: impl IntoIterator<Item = usize>) -> bool {
    let mut parts = parts.into_iter();
    parts.try_fold(total, usize::checked_sub).is_some()
}

/// Whether a list, if there is one, has an item for each coordinate.
fn covers<T, F>(list: &Option<Vec<T>>, coordinates: &[F]) -> bool {
    list.iter().all(|list| list.len() >= coordinates.len())
}

fn normal_form<F: FinitePrecisionField>(
    field: &F::Context,
    basis: &[Vec<u32>],
    matrices: &[DMatrix<F>],
) -> Result<NormalForm<F>> {
    let one = field.integer(1);
    let lies_in_field = |a: &DMatrix<F>| a.iter().all(|x| x.is_compatible(&one));
    let fits = |a: &DMatrix<F>| has_order(a, basis.len()) && lies_in_field(a);
    require(matrices.iter().all(fits))?;
    let basis: Vec<_> = basis.iter().map(Vec::as_slice).collect();
    let mut form = NormalForm::from_matrices(field, &basis, matrices);
    form.digits = field.precision();
    Ok(form)
}
