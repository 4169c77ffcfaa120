//! Polynomials, systems and matrices that are built in code, and their text.

use nalgebra::{DMatrix, Matrix2};
use ostrowski::{
    ErrorKind, ExactMatrix, ExactPolynomial, Field, FinitePrecisionField, Fqt, Norm, Options,
    Polynomial, Random, Rational, Reals, Status, System,
};

use crate::cases::{Case, Element, Grid, assert_close, galois, is_small, qp};

/// A random polynomial of degree at most 2 in each of two variables.
fn random<C: Case>(random: &mut Random) -> Polynomial<Element<C>> {
    let monomials = [[0, 0], [1, 0], [0, 2], [2, 1]];
    Polynomial::from_terms(monomials.map(|m| (m.to_vec(), random.element(&C::field()))))
}

fn operators_commute_with_evaluation<C: Case>(seed: u64) {
    let field = C::field();
    let mut source = Random::new(seed);
    let [f, g] = [(); 2].map(|()| random::<C>(&mut source));
    let point = [(); 2].map(|()| source.element(&field));
    let value = |f: &Polynomial<_>| f.evaluate(&point).unwrap();
    let [x, y] = [&f, &g].map(value);

    let mut h = 3 * f.pow(2) - &f * &g + (1 - &g) / 11;
    h += [&f, &g].into_iter().sum::<Polynomial<_>>();
    let n = |value| field.integer(value);
    let product = (n(3) * x.clone() - y.clone()) * x.clone();
    let expected = product + (n(1) - y.clone()) / n(11) + x.clone() + y.clone();
    assert!(is_small::<C>(&(value(&h) - expected)));

    let leibniz = value(&f.derivative(1)) * y + x * value(&g.derivative(1));
    assert!(is_small::<C>(&(value(&(&f * &g).derivative(1)) - leibniz)));
}

fn roots_are_those_of_the_factors<C: Case>(multiplicity: u8) {
    let field = C::field();
    let multiplicity = 1 + u32::from(multiplicity % 3);
    let is_near = |x: &Element<C>, n| (x.clone() - field.integer(n)).norm() <= Norm::new(1e-4);

    let x = ExactPolynomial::variable(1);
    let f = (&x - 1).pow(multiplicity) * (&x - 2);
    let mut found = Vec::new();
    for root in f.roots_in(&field).unwrap() {
        assert!(root.status() != Status::Cluster);
        found.push((is_near(&root.point()[0], 1), root.multiplicity()));
    }
    found.sort();
    assert_eq!(found, [(false, 1), (true, multiplicity as usize)]);

    let coefficients = [2, -3, 1].map(|c| field.integer(c));
    let roots = Polynomial::from_coefficients(coefficients).roots().unwrap();
    for n in [1, 2] {
        assert!(roots.iter().any(|root| is_near(&root.point()[0], n)));
    }
}

fn a_built_matrix_has_its_entries<C: Case>(grid: Grid) {
    let field = C::field();
    let integers = DMatrix::from_fn(grid.0.len(), grid.0[0].len(), |i, j| grid.0[i][j].0);
    let expected = integers.map(|x| field.integer(x.into()));
    let rows = grid.0.iter().map(|row| row.iter().map(|entry| entry.0));
    let constants = integers.map(|x| ExactPolynomial::constant(x.into()));
    let matrices = [
        ExactMatrix::from(&integers),
        ExactMatrix::from_rows(rows).unwrap(),
        ExactMatrix::from_polynomials([""; 0], &constants).unwrap(),
    ];
    for matrix in matrices {
        assert_close::<C>(&matrix.to_matrix(&field).unwrap(), &expected);
    }
}

/// The text of a system gives the same answer or the same refusal.
#[track_caller]
fn assert_reads_back<K: Field>(system: &System, field: &K) {
    let text = system.to_string();
    let read: System = text
        .parse()
        .unwrap_or_else(|error| panic!("{text}: {error}"));
    let answer = |system: &System| {
        let solutions = system.solve(field).map_err(|error| error.kind())?;
        let mut multiplicities: Vec<_> = solutions.iter().map(|x| x.multiplicity()).collect();
        multiplicities.sort();
        Ok::<_, ErrorKind>((
            solutions.variables().to_vec(),
            solutions.degree(),
            multiplicities,
        ))
    };
    assert_eq!(answer(&read), answer(system), "{text}");
    assert_eq!(read.implied_field(), system.implied_field(), "{text}");
}

fn a_system_reads_back<C: Case>(grid: Grid) {
    let entry = |k: usize| crate::cases::text::<C>(grid.0[0][k % grid.0[0].len()]);
    let text = format!(
        "y^2 = {} + x, x/y = {}, x != {}",
        entry(0),
        entry(1),
        entry(2)
    );
    let system: System = text.parse().unwrap();
    assert_reads_back(&system, &C::field());
    assert_reads_back(&system.with_variables(["y", "x"]).unwrap(), &C::field());
}

#[test]
fn a_printed_system_keeps_all_that_it_says() {
    let cases = [
        ("x", "[x]"),
        ("x*y = 0, x - y + y", "[x*y = 0, x + 0*y]"),
        ("x^2 - sqrt(2)*x", "[x^2 - x*sqrt(2)]"),
        (
            "(3 + O(7^4))*x^2 = 1/7 + O(7^0)",
            "[3*x^2 - 1/7 + O(7^4)*x^2 + O(7^0)]",
        ),
        ("x/x + x^2 + x = 1", "[x^2 + x = 0, x != 0]"),
        ("y^0*x - 1", "[y^0*(x - 1)]"),
        ("y, x\n0\nx - 1, y^2 - x", "y, x\n0\nx - 1,\ny^2 - x"),
    ];
    for (text, printed) in cases {
        let system: System = text.parse().unwrap();
        assert_reads_back(&system, &qp(7, 8));
        assert_reads_back(&system, &Reals);
        assert_eq!(system.to_string(), printed);
    }
    let series = Fqt::new(galois(3, 2), 8).unwrap();
    let texts = [
        "Mod(1, 3)*x^2 - Mod(a, a^2 + 2*a + 2)",
        "Mod(1, 3)*x^2 - Mod(a, a^2 + 1)",
        "x^2 - 1/(1 + t) + O(t^5)*x",
        "x - 1/t + O(t^0)",
        "1/x = 1/(x + 1) + 1/(x - t)",
    ];
    for text in texts {
        assert_reads_back(&text.parse().unwrap(), &series);
    }
}

#[test]
fn names_may_be_left_to_the_field() {
    let [x, t] = ExactPolynomial::variables();
    let system = System::from_polynomials(["x", "t"], [x.pow(2) - t.pow(2)]).unwrap();
    let field = Fqt::new(galois(5, 1), 8).unwrap();
    assert_eq!(system.solve(&field).unwrap_err().dimension(), Some(1));
    let roots = system.with_variables(["x"]).unwrap().solve(&field).unwrap();
    assert!(roots.len() == 2 && roots.iter().any(|root| root.point() == [field.t()]));
}

#[test]
fn what_cannot_be_built_is_refused() {
    let [x, y] = ExactPolynomial::variables();
    let system = |names: &[&str], f: &[ExactPolynomial]| {
        System::from_polynomials(names, f.to_vec()).unwrap_err()
    };
    let unnamed = system(&["x"], &[x.clone(), y.clone()]);
    assert_eq!(
        (unnamed.kind(), unnamed.line()),
        (ErrorKind::Shape, Some(2))
    );
    assert_eq!(system(&["x", "x"], &[x.pow(1)]).kind(), ErrorKind::Syntax);
    assert_eq!(system(&["x y"], &[x.pow(1)]).kind(), ErrorKind::Syntax);
    assert_eq!(system(&["x"], &[]).kind(), ErrorKind::Shape);
    assert_eq!(system(&["x"], &[x.pow(u32::MAX)]).kind(), ErrorKind::Limit);
    for f in [&x * &y, &x + &y, &x - x.clone()] {
        assert_eq!(f.roots_in(&Reals).unwrap_err().kind(), ErrorKind::Shape);
    }
    assert_eq!(x.pow(0).roots_in(&Reals).unwrap().degree(), 0);
    let ragged = ExactMatrix::from_rows([vec![1, 2], vec![3]]).unwrap_err();
    assert_eq!(ragged.kind(), ErrorKind::Shape);

    let extreme = ExactMatrix::from(&Matrix2::new(i64::MIN, 0, 0, 1));
    let determinant = extreme.determinant(&qp(2, 70), &Options::new()).unwrap();
    assert_eq!(determinant.to_rational(), Some(Rational::from(i64::MIN)));
    let empty = ExactMatrix::from_fn(0, 3, |_, _| 0);
    assert_eq!(empty.to_matrix(&Reals).unwrap().shape(), (0, 3));
}

properties!(
    every field: operators_commute_with_evaluation, roots_are_those_of_the_factors,
    a_built_matrix_has_its_entries, a_system_reads_back
);
