//! What a user's generic code builds on. The oracles are nalgebra's own products.

use ostrowski::prelude::*;

use crate::cases::{Case, Element, Measured, assert_close, assert_congruent, qp};

macro_rules! with_own_fields_too {
    ($($property:ident),*) => {
        properties!(every field: $($property),*);
        properties!([OwnFloats own_floats, OwnPairs own_pairs] [$($property),*]);
    };
}
with_own_fields_too!(
    operators_agree,
    squares_have_roots,
    normalized_vectors_have_norm_one,
    a_basis_stays_orthonormal,
    lu_factors_and_solves
);

fn small<C: Case>() -> Element<C> {
    ostrowski::parse_element(&C::field(), C::SMALL).unwrap()
}

fn as_matrix<F: Number>(v: &DVector<F>) -> DMatrix<F> {
    DMatrix::from_column_slice(v.len(), 1, v.as_slice())
}

fn is_near_one<C: Case>(norm: Norm) -> bool {
    (norm.to_f64() - 1.0).abs() <= C::TOLERANCE + 1e-14
}

fn operators_agree<C: Case<Field: Field<Element: Number>>>(seed: u64) {
    let field = C::field();
    let mut random = Random::new(seed);
    let x = random.element(&field);
    let y = random.element(&field) * small::<C>() + field.integer(1);
    let mut z = x.clone();
    z *= &y;
    z += &x;
    z /= y.clone();
    z -= &y;
    let expected = (x.clone() * y.clone() + x.clone()) / y.clone() - y.clone();
    assert_eq!(z, expected);
    assert_eq!((x.clone() * &y + &x) / &y - &y, expected);

    assert_eq!(Element::<C>::IS_ARCHIMEDEAN, C::digits() == 0);
    let square = x.conj() * &x;
    assert!(square.conj() == square && x.conj().conj() == x);
    // One digit is |π|, and a float has one before the point.
    let places = field.precision() - i64::from(Element::<C>::IS_ARCHIMEDEAN);
    assert!(is_near_one::<C>(
        field.epsilon() / small::<C>().norm().powi(places)
    ));

    let a = random.matrix(&field, 3, 2);
    let v = DVector::from_vec(vec![x, y]);
    assert_close::<C>(
        &as_matrix(&multiply_vector(&a, &v).unwrap()),
        &as_matrix(&(&a * &v)),
    );
    assert_eq!(adjoint(&a), a.transpose().map(|x| x.conj()));
}

fn squares_have_roots<C: Case<Field: Field<Element: Number>>>(seed: u64) {
    let field = C::field();
    let x = Random::new(seed).element(&field) * small::<C>() + field.integer(1);
    let root = sqrt(&(x.clone() * &x)).unwrap();
    let distance = |y: Element<C>| (y - &x).norm();
    assert!(distance(root.clone()) <= C::TOLERANCE || distance(-root) <= C::TOLERANCE);
}

fn normalized_vectors_have_norm_one<C: Case<Field: Field<Element: Number>>>(seed: u64) {
    let field = C::field();
    let mut v = Random::new(seed).matrix(&field, 4, 1);
    v[2] = field.integer(1);
    let v = v * small::<C>();
    let unit = normalized(&v).unwrap();
    assert!(is_near_one::<C>(vector_norm(&unit)));
    let significant = |x: &Element<C>| Some(x.known_digits()? - x.order()?);
    assert_eq!(significant(&unit[2]), significant(&v[2]));
    assert_close::<C>(&(&unit * v[2].clone()), &(&v * unit[2].clone()));
    assert!(normalized(&v.map(|x| x.clone() - x)).is_err());
}

fn a_basis_stays_orthonormal<C: Case<Field: Field<Element: Number>>>(seed: u64) {
    let field = C::field();
    let mut random = Random::new(seed);
    let mut vectors = random.matrix(&field, 4, 6);
    // One vector is near the span before it, one lies in it, and two come after a whole basis.
    let near = vectors.column(0) + vectors.column(1) * small::<C>() * small::<C>();
    vectors.set_column(1, &near);
    vectors.set_column(2, &(near + vectors.column(0)));

    let mut basis = OrthonormalBasis::new();
    for (j, v) in vectors.column_iter().enumerate() {
        let c = basis.extend(&v).unwrap();
        assert_eq!(basis.q().shape(), (4, 4.min(j + 1)));
        let [image, v] = [basis.q() * &c, v.into_owned()].map(|x| as_matrix(&x));
        assert_congruent(&image, &v, C::digits(), C::TOLERANCE);
        assert!(j != 2 || c[2].norm() <= C::TOLERANCE);

        let mut weights = random.matrix(&field, c.len(), 1);
        weights[0] = field.integer(1);
        let stretched = vector_norm(&(basis.q() * &weights));
        assert!(is_near_one::<C>(stretched / vector_norm(&weights)));
    }
    assert!(is_near_one::<C>(determinant(basis.q()).unwrap().norm()));
    if let Ok(first) = normalized(&vectors.columns(0, 1)) {
        // The basis has chosen the digits that the division leaves open.
        let digits = first[0].known_digits().unwrap_or(0);
        let chosen = basis.q().columns(0, 1).into_owned();
        assert_congruent(&chosen, &first, digits, C::TOLERANCE);
    }
    let short = random.matrix(&field, 3, 1);
    assert_eq!(basis.extend(&short).unwrap_err().kind(), ErrorKind::Shape);
}

fn lu_factors_and_solves<C: Case<Field: Field<Element: Number>>>(seed: u64) {
    let field = C::field();
    let mut random = Random::new(seed);
    let n = 4;
    // Near a cyclic permutation, so that it is well conditioned and its rows must move.
    let weight = ostrowski::numbers::pow(&small::<C>(), 3);
    let cycle = DMatrix::from_fn(n, n, |i, j| field.integer(i64::from(i == (j + 1) % n)));
    let a = random.matrix(&field, n, n) * weight + cycle;
    let lu = Lu::new(&a).unwrap();
    assert_eq!(lu.rows(), [1, 2, 3, 0]);
    let x = DVector::from_fn(n, |_, _| random.element(&field));
    let found = lu.solve(&(&a * &x)).unwrap().unpack();
    assert_congruent(
        &as_matrix(&found),
        &as_matrix(&x),
        C::digits(),
        C::TOLERANCE,
    );

    let a = random.matrix(&field, n, n);
    let lu = Lu::new(&a).unwrap();
    let product = lu.l() * lu.u();
    assert_congruent(
        &product,
        &a.select_rows(lu.rows()),
        C::digits(),
        C::TOLERANCE,
    );
    for (i, j) in (0..n).flat_map(|i| (0..i).map(move |j| (i, j))) {
        assert!(lu.u()[(i, j)].norm() == 0.0 && lu.l()[(j, i)].norm() == 0.0);
        assert!(lu.l()[(i, j)].norm() < 1.5);
    }
    assert!(Element::<C>::IS_ARCHIMEDEAN || lu.growth_factor() == 1.0);
}

#[test]
fn growth_costs_lu_the_digits_that_qr_keeps() {
    let entry = |i: usize, j: usize| match j {
        _ if j == i || j == 59 => 1.0,
        _ if j < i => -1.0,
        _ => 0.0,
    };
    let a = DMatrix::from_fn(60, 60, entry);
    let x = DVector::from_fn(60, |i, _| (i as f64).sin());
    let lu = Lu::new(&a).unwrap();
    assert_eq!(lu.growth_factor(), 2f64.powi(59));
    let by_lu = lu.solve(&(&a * &x)).unwrap().unpack();
    let by_qr = Qr::new(&a).unwrap().solve(&(&a * &x)).unwrap().unpack();
    assert!(vector_norm(&(by_lu - &x)) > 1e-3 && vector_norm(&(by_qr - &x)) < 1e-12);
}

#[test]
fn lu_does_not_divide_by_rounding() {
    let a = DMatrix::from_fn(3, 3, |i, j| (3 * i + j + 1) as f64);
    let solution = Lu::new(&a).unwrap().solve(&(&a * DVector::repeat(3, 1.0)));
    assert_eq!(solution.unwrap().rank(), Rank::AtLeast(2));
    assert_eq!(Lu::new(&a.rows(0, 2)).unwrap_err().kind(), ErrorKind::Shape);
    assert!(
        Lu::new(&DMatrix::<f64>::zeros(0, 0))
            .unwrap()
            .rows()
            .is_empty()
    );
}

fn power_method<F: Number>(a: &DMatrix<F>, start: &DVector<F>, steps: usize) -> Result<F> {
    let mut v = normalized(start)?;
    for _ in 0..steps {
        v = normalized(&(a * &v))?;
    }
    Ok(v.map(|x| x.conj()).dot(&(a * &v)) / &(adjoint(&v) * &v)[0])
}

fn dominant_eigenvalue<K: Field<Element: Number>>(field: &K) -> Result<K::Element> {
    let a = DMatrix::from_row_slice(2, 2, &[8, -1, 14, -1]).map(|x| field.integer(x));
    let b = DVector::from_vec(vec![field.integer(1), field.integer(0)]);
    let x = Lu::new(&(&a + &a))?.solve(&b)?.unpack();
    assert!(vector_norm(&(&a * &x + &a * &x - &b)) + field.epsilon() < 1e-8);
    power_method(&a, &b, 60)
}

#[test]
fn the_geometry_says_which_eigenvalue_dominates() -> Result<()> {
    assert!((dominant_eigenvalue(&Reals)? - 6.0).abs() < 1e-12);
    assert!((dominant_eigenvalue(&Complexes)? - 6.0).norm() < 1e-12);
    let q3 = qp(3, 30);
    assert_eq!(dominant_eigenvalue(&q3)?, q3.integer(1));
    let long = LongReals::new(100)?;
    assert!((dominant_eigenvalue(&long)? - long.integer(6)).abs().norm() < 1e-27);
    Ok(())
}

#[test]
fn roots_in_floats_are_principal() {
    assert_eq!(sqrt(&Complex::new(-4.0, 0.0)), Ok(Complex::new(0.0, 2.0)));
    assert_eq!(sqrt(&Complex::new(-3.0, -4.0)), Ok(Complex::new(1.0, -2.0)));
    assert_eq!(sqrt(&-4.0).unwrap_err().kind(), ErrorKind::Field);
}

#[test]
fn norms_compare_and_print_as_floats_do() {
    fn property((x, y): (f64, f64)) {
        if x.is_finite() {
            assert_eq!(Norm::new(x).partial_cmp(&y), x.abs().partial_cmp(&y));
        }
        if x.is_normal() {
            assert_eq!(
                format!("{:12.2e}", Norm::new(x)),
                format!("{:12.2e}", x.abs())
            );
        }
    }
    crate::cases::check(property as fn(_) -> _);
    let huge = Norm::new(10.0).powi(5000) * Norm::new(9.9999);
    assert_eq!(format!("{huge:10.1e}|{:e}", Norm::ZERO), "  1.0e5001|0e0");
}
