//! The eigenvalues outside a field with a valuation, each with an eigenvector.

use nalgebra::{DMatrix, DVector};
use num_traits::One;

use super::optimal::simple_orbits;
use super::orbit::{AllEigenvalues, EigenOrbit, InClosure, Outer};
use super::parametrized::{Parametrized, random_column};
use super::representative::{Powers, Representative, Valued, digits_apart_from};
use super::search::{Exactness, OrbitSearch};
use crate::eigen::{Eigen, Eigenvalue};
use crate::error::Result;
use crate::field::{ResidueField, Valuation};
use crate::input::ExactMatrix;
use crate::kernel::Frame;
use crate::linalg::{
    Nullspace, characteristic_polynomial, is_even, lifted, minus_scalar, multiply,
    working_polynomial,
};
use crate::lists::Listed;
use crate::options::Options;
use crate::precision::require_digits;
use crate::questions::{
    Eigenpairs, Inquiry, Setting, checked_entries, cut_to_precision, with_working_digits,
};
use crate::random::Rng;
use crate::request::{Attempt, Stop, if_proven, too_few_digits};

pub fn of_written<K: Valued>(
    matrix: &ExactMatrix,
    field: &K,
    options: &Options,
) -> Result<AllEigenvalues<K>> {
    let entries = checked_entries::<K, Eigenpairs>(matrix, field, options)?;
    if matrix.shape() == (0, 0) {
        return of_approximate(&DMatrix::zeros(0, 0), options);
    }
    let inquiry = Inquiry::<_, Eigenpairs>::new(matrix, &entries, field, options);
    if let Some(a) = inquiry.approximate_matrix()? {
        return with_final_digits(&a, field, options);
    }
    let setting = &inquiry.setting;
    let mut rng = options.rng();
    inquiry.climb(|a| {
        let mut in_field = with_working_digits(a, setting)?;
        let (orbits, least) = orbits(a, &in_field, field, Some(setting), &mut rng, options)?;
        cut_to_precision(&mut in_field, a, field, &least)?;
        Ok(in_closure(in_field, orbits))
    })
}

pub fn of_approximate<K: Valued>(
    a: &DMatrix<K::Element>,
    options: &Options,
) -> Result<AllEigenvalues<K>> {
    if a.is_empty() {
        let in_field = Eigen::new_with(a, options)?;
        let orbits = Vec::new();
        return Ok(InClosure { in_field, orbits });
    }
    let frame = Frame::of(a.as_slice())?;
    let field = K::Element::field_with_precision(&frame.field, frame.precision.max(1));
    with_final_digits(a, &field, options)
}

fn with_final_digits<K: Valued>(
    a: &DMatrix<K::Element>,
    field: &K,
    options: &Options,
) -> Result<AllEigenvalues<K>> {
    let in_field = Eigen::new_with(a, options)?;
    let found = orbits(a, &in_field, field, None, &mut options.rng(), options);
    match found {
        Ok((orbits, _)) => Ok(in_closure(in_field, orbits)),
        // The discs of a graded matrix may be finer than its χ can match.
        Err(Stop::Request(_)) if !is_even(a) => {
            let flat = lifted(a, field, Frame::of(a.as_slice())?.precision);
            with_final_digits(&flat, field, options)
        }
        Err(stop) => Err(stop.into_error()),
    }
}

/// An orbit, and its eigenvalue with all the working digits.
pub type Found<K> = (EigenOrbit<K>, Outer<K>);

fn in_closure<K: Valued>(in_field: Eigen<K::Element>, found: Vec<Found<K>>) -> AllEigenvalues<K> {
    let orbits = found.into_iter().map(|(orbit, _)| orbit).listed();
    InClosure { in_field, orbits }
}

/// The orbits of the eigenvalues of `a` that `eigen` only counts. An `exact` matrix also gets the
/// digits that tell each eigenvalue in the field from them.
pub fn orbits<K: Valued>(
    a: &DMatrix<K::Element>,
    eigen: &Eigen<K::Element>,
    field: &K,
    exact: Option<&Setting<K::Element>>,
    rng: &mut Rng,
    options: &Options,
) -> Attempt<(Vec<Found<K>>, Vec<i64>)> {
    if eigen.outside_field() == 0 {
        return Ok((Vec::new(), Vec::new()));
    }
    let frame = Frame::of(a.as_slice())?;
    let digits = frame.digits().max(frame.precision);
    let chi = match exact {
        Some(_) => working_polynomial(a)?,
        None => characteristic_polynomial(a)?,
    };
    let input = exact.map_or(Exactness::Approximate, |_| Exactness::Exact);
    let shadow = exact.map(|setting| setting.shadow.get()).transpose()?;
    let repeats = shadow.map(|shadow| shadow.multiplicities());
    let part = Parametrized::of_polynomial(field, 2 * digits, &chi, repeats.as_ref(), options)?;
    let search = OrbitSearch {
        field,
        parts: &[part],
        digits,
        input,
        options,
    };
    let mut representatives = representatives(&search, a, eigen)?;
    let mut least = Vec::new();
    if let Some(setting) = exact {
        let values = eigen.eigenvalues().iter().map(Eigenvalue::value);
        let points = values.map(std::slice::from_ref).listed();
        let separability = || setting.shadow.separability(options);
        search.require_whole_fields(&representatives, points.len(), &separability)?;
        least = digits_apart_from(&mut representatives, &points)?;
    }

    let column = random_column(field, a.nrows(), digits, rng);
    let vectors = Vectors {
        a,
        adjugate: adjugate_times(a, &chi, column)?,
        lost: -frame.exponent.min(0),
        input,
    };
    let total = representatives.len();
    let mut orbits = Vec::new();
    for representative in representatives {
        options.report("eigenvectors", orbits.len(), Some(total))?;
        let value = representative.solution.point[0].clone();
        orbits.push((vectors.attach(representative)?, value));
    }
    Ok((orbits, least))
}

/// One member of each orbit, by the `search` on the χ of `a` or, if that is better, on a member's.
fn representatives<K: Valued>(
    search: &OrbitSearch<K>,
    a: &DMatrix<K::Element>,
    eigen: &Eigen<K::Element>,
) -> Attempt<Vec<Representative<K>>> {
    let mut listed = Vec::new();
    for eigenvalue in eigen.eigenvalues() {
        let value = std::slice::from_ref(eigenvalue.value());
        listed.push((value, eigenvalue.multiplicity()));
    }
    let outside = eigen.outside_field();
    let mut orbits = search.representatives()?;
    let accounted = search.account(&mut orbits, &listed, outside);

    if search.input == Exactness::Approximate {
        let digits = Frame::of(a.as_slice())?.precision;
        let is_optimal = accounted.is_ok() && orbits.iter().all(|orbit| has_digits(orbit, digits));
        if !is_optimal
            && let Some(mut optimal) = if_proven(simple_orbits(a, search.field, search.options))?
            && search.account(&mut optimal, &[], outside).is_ok()
        {
            return Ok(optimal);
        }
    }
    accounted.map(|()| orbits)
}

/// Whether an eigenvalue is simple and has so many `digits` of the base.
fn has_digits<K: Valued>(orbit: &Representative<K>, digits: i64) -> bool {
    let digits = orbit.extension.digits_for(digits);
    !orbit.is_cluster() && require_digits(&orbit.solution.point, digits).is_ok()
}

/// What gives the eigenvectors of a matrix in every extension.
struct Vectors<'a, K: Valued> {
    a: &'a DMatrix<K::Element>,
    /// The coefficients of adj(T − A)·u as columns, for a random u. At an eigenvalue whose
    /// eigenspace is a line it is an eigenvector.
    adjugate: DMatrix<K::Element>,
    /// A·v loses as many digits as A has in its denominators.
    lost: i64,
    input: Exactness,
}

impl<K: Valued> Vectors<'_, K> {
    fn attach(&self, mut orbit: Representative<K>) -> Attempt<EigenOrbit<K>> {
        let value = orbit.solution.point[0].clone();
        if self.input != Exactness::Approximate {
            orbit.cut_to_precision()?;
        }
        let shown = orbit.solution.point[0].clone();
        let digits = shown.precision().unwrap_or(0) + orbit.extension.digits_for(self.lost);

        let is_simple = orbit.solution.multiplicity == 1;
        let proven = is_simple.then(|| self.by_adjugate(&orbit, &value));
        let proven = proven.flatten();
        let mut vector = proven.clone();
        if let Some(entries) = &vector
            && require_digits(entries.as_slice(), digits).is_err()
        {
            vector = None;
        }
        // An elimination in the extension is dear, and more digits in the base are not.
        if vector.is_none() && (!is_simple || self.input == Exactness::Approximate) {
            vector = self.by_nullspace(&orbit, &value)?;
        }
        if self.input != Exactness::Approximate {
            let Some(entries) = &mut vector else {
                return too_few_digits(None);
            };
            require_digits(entries.as_slice(), digits)?;
            entries.apply(|x| *x = x.truncated(&orbit.extension.field, digits));
        }

        Ok(EigenOrbit {
            eigenvalue: Eigenvalue {
                value: shown,
                multiplicity: orbit.solution.multiplicity,
                status: orbit.solution.status,
                vector: proven,
                error: None,
                ball: None,
            },
            extension: orbit.extension,
            vector,
        })
    }

    /// Balls that hold an eigenvector of norm 1, unless the digits run out.
    fn by_adjugate(
        &self,
        orbit: &Representative<K>,
        value: &Outer<K>,
    ) -> Option<DVector<Outer<K>>> {
        let powers = Powers::of(value, self.a.nrows());
        let mut entries = Vec::new();
        for row in self.adjugate.row_iter() {
            let polynomial: Vec<_> = row.iter().cloned().collect();
            entries.push(powers.value_of(orbit.extension.embed_all(&polynomial)));
        }
        let exponent = entries.iter().filter_map(Valuation::valuation).min()?;
        let field = &orbit.extension.field;
        let unit: Vec<_> = entries
            .iter()
            .map(|x| x.shifted(field, -exponent))
            .collect();
        require_digits(&unit, 1).ok()?;
        let largest = unit.iter().find(|x| x.valuation() == Some(0))?;
        let reciprocal = Outer::<K>::one() / largest.clone();
        Some(DVector::from_vec(unit).map(|x| x * reciprocal.clone()))
    }

    fn by_nullspace(
        &self,
        orbit: &Representative<K>,
        value: &Outer<K>,
    ) -> Result<Option<DVector<Outer<K>>>> {
        let shifted = minus_scalar(&orbit.extension.embed_matrix(self.a), value);
        let basis = Nullspace::new(&shifted)?.unpack();
        Ok((basis.ncols() > 0).then(|| basis.column(0).into_owned()))
    }
}

/// The coefficients of adj(T − A)·u, as columns. That of Tᵏ is the sum of the χⱼ₊ₖ₊₁·Aʲ·u.
fn adjugate_times<F: ResidueField>(a: &DMatrix<F>, chi: &[F], u: DMatrix<F>) -> Result<DMatrix<F>> {
    let n = a.nrows();
    // Keller-Gehrig's doubling: `power` is A to the number of columns.
    let mut krylov = u;
    let mut power = a.clone();
    loop {
        let count = krylov.ncols().min(n - krylov.ncols());
        let next = multiply(&power, &krylov.columns(0, count).into_owned())?;
        let entries = krylov.iter().chain(&next).cloned();
        krylov = DMatrix::from_iterator(n, krylov.ncols() + count, entries);
        if krylov.ncols() == n {
            break;
        }
        power = multiply(&power, &power)?;
    }
    let hankel = DMatrix::from_fn(n, n, |j, k| {
        chi.get(j + k + 1).map_or_else(F::zero, F::clone)
    });
    multiply(&krylov, &hankel)
}
