//! Results and input through serde. The oracle is the value before it was stored.

use std::fmt::Debug;

use ostrowski::prelude::*;
use ostrowski::{Extensible, MonomialOrder, QrIteration, VectorIteration};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::cases::{Case, Element, galois, qp};

trait Stored: Serialize + DeserializeOwned {}
impl<T: Serialize + DeserializeOwned> Stored for T {}

fn stored<T: Stored>(value: &T) -> T {
    let form = serde_json::to_value(value).unwrap();
    let read = serde_json::from_value(form.clone()).unwrap();
    assert_eq!(serde_json::to_value(&read).unwrap(), form);
    read
}

fn assert_whole<T: Stored + Debug>(value: &T) {
    assert_eq!(format!("{:?}", stored(value)), format!("{value:?}"));
}

fn results_read_back<C: Case<Field: Stored + Field<Element: Stored>>>(seed: u8) {
    let field = C::field();
    let options = Options::new();
    let text = format!("[[1, {}], [0, {seed}*{1}*{1}]]", C::GENERATOR, C::SMALL);
    let exact: ExactMatrix = stored(&text.parse().unwrap());
    let a: DMatrix<Element<C>> = exact.to_matrix(&field).unwrap();
    let b = a.column(1).into_owned();

    let qr = Qr::with_pivoting(&a).unwrap();
    assert_eq!(
        stored(&qr).solve(&b).unwrap().x(),
        stored(&qr.solve(&b).unwrap()).x()
    );
    let svd = Svd::new(&a).unwrap();
    assert_eq!(
        stored(&svd).solve(&a).unwrap().x(),
        stored(&svd.solve(&a).unwrap()).x()
    );
    let eigen = exact.eigen(&field, &options).unwrap();
    assert_eq!(stored(&eigen).to_string(), eigen.to_string());
    let determinant = exact.determinant_ball(&field, &options).unwrap();
    assert_eq!(stored(&determinant).balls(), determinant.balls());

    let system: System = format!("(x - 1)^2*(x - {seed}*{}), y = 1/3*x", C::SMALL)
        .parse()
        .unwrap();
    let answer = system.solve(&field);
    assert_eq!(
        stored(&answer).map(|x| x.to_string()),
        answer.map(|x| x.to_string())
    );
}
properties!([Q7 q7, F4t f4t, Q2Wild q2_wild, R r, C64 c64] [results_read_back]);

fn every_result_is_whole<K: Stored + Field<Element: Stored>>(field: &K) -> Result<()> {
    let options = Options::new();
    let exact: ExactMatrix = "[2, 7; 14, 1/3]".parse()?;
    let a = exact.to_matrix(field)?;
    assert_whole(&Lu::new(&a)?);
    assert_whole(&Hessenberg::new(&a)?);
    assert_whole(&Schur::new(&a)?);
    assert_whole(&QrIteration::lr(&a)?);
    assert_whole(&VectorIteration::power(&a, &a.column(0))?);
    assert_whole(&exact.eigen(field, &options)?);
    assert_whole(&exact.generalized_eigen(&"[1, 0; 0, 0]".parse()?, field, &options)?);
    assert_whole(&ExactMatrix::joint_eigen(
        [&exact, &exact],
        field,
        &options,
    )?);
    let nullspace = Nullspace::new(&a.rows(0, 1))?;
    assert_eq!(stored(&nullspace).basis(), nullspace.basis());

    let system: System = "x^2 = 2, x*y = 1".parse()?;
    assert_whole(&system.solve(field)?);
    assert_whole(&system.clone().inexact().solve(field)?);
    let form = system.normal_form(field, &options)?;
    assert_eq!(stored(&form).basis(), form.basis());
    assert_eq!(
        stored(&form).multiplication_matrix(1),
        form.multiplication_matrix(1)
    );
    assert_whole(&"x*y".parse::<System>()?.solve(field).unwrap_err());
    Ok(())
}

#[test]
fn results_are_whole() -> Result<()> {
    every_result_is_whole(&Reals)?;
    let q7 = qp(7, 10);
    every_result_is_whole(&q7)?;
    let system: System = "(x^2 - 7)^2*(x^2 + 1)*x".parse()?;
    assert_whole(&system.tropical(&q7, &Options::new())?);
    assert_whole(&ostrowski::slopes(&crate::cases::matrix(
        &q7,
        "[1, 1; 7, 0]",
    ))?);
    let factorization = system.factor(&q7)?;
    for (read, factor) in stored(&factorization)
        .factors()
        .iter()
        .zip(factorization.factors())
    {
        assert_eq!(read.coefficients(), factor.coefficients());
        assert_eq!(read.ramification_index(), factor.ramification_index());
        assert_eq!(read.residue_degree(), factor.residue_degree());
    }
    for norm in [Norm::ZERO, Norm::INFINITY, Norm::new(0.3).powi(9000)] {
        assert_eq!(stored(&norm), norm);
    }
    Ok(())
}

fn orbits_are_whole<K>(field: &K, text: &str, element: &str) -> Result<()>
where
    K: Stored + Extensible<Element: Stored, Extension: Stored + Field<Element: Stored>>,
{
    let all = text
        .parse::<System>()?
        .solve_in_closure(field, &Options::new())?;
    let read = stored(&all);
    assert!(!all.orbits().is_empty() && read.to_string() == all.to_string());
    let x = ostrowski::parse_element(field, element)?;
    for (read, orbit) in read.orbits().iter().zip(all.orbits()) {
        assert_eq!(read.extension().embed(&x), orbit.extension().embed(&x));
        assert_eq!(read.solution().point(), orbit.solution().point());
    }
    let rotation: ExactMatrix = "[0, -3; 1, 0]".parse()?;
    let all = rotation.eigen_in_closure(field, &Options::new())?;
    assert_eq!(stored(&all).to_string(), all.to_string());
    let all = ExactMatrix::joint_eigen_in_closure([&rotation], field, &Options::new())?;
    assert_eq!(stored(&all).to_string(), all.to_string());
    Ok(())
}

#[test]
fn orbits_keep_their_embeddings() -> Result<()> {
    orbits_are_whole(&Reals, "x^3 - 2", "1/3")?;
    orbits_are_whole(
        &qp(2, 10),
        "(x^4 - 2)*(x^2 + x + 1)*(x^4 + 2*x^2 + 4)",
        "1/3",
    )?;
    orbits_are_whole(
        &Qq::new(galois(3, 2), 6)?,
        "(x^3 - x - 1)*(x^2 - 3*a)",
        "a + 3",
    )?;
    orbits_are_whole(
        &Fqt::new(galois(2, 2), 6)?,
        "(x^2 + x + a)*(x^3 - t)",
        "a + t",
    )
}

#[test]
fn a_system_keeps_what_was_said_of_it() -> Result<()> {
    let q7 = qp(7, 10);
    let double: System = "x^2 - 2*x + 1".parse()?;
    let listed = double.clone().with_variables(["x"])?;
    let conics: System = "x^2 - y*z, y^2 - 4*z^2".parse()?;
    let systems = [
        double.clone().inexact(),
        listed.inexact(),
        "7*x^2 - x + 1".parse::<System>()?.integral(),
        conics.projective(),
        "x - y, y - x^2"
            .parse::<System>()?
            .groebner(MonomialOrder::DegLex),
        double.tolerance(1e-7 / 3.0)?,
        "x = 0.1, x = 0.1001".parse()?,
    ];
    let answers = |system: &System| {
        let text = |answer: Result<String>| answer.map_err(|error| error.kind());
        let valued = system.solve(&q7).map(|x| x.to_string());
        (
            text(valued),
            text(system.solve(&Reals).map(|x| x.to_string())),
        )
    };
    for system in &systems {
        assert_eq!(answers(&stored(system)), answers(system), "{system}");
    }
    for system in &systems[..6] {
        assert_eq!(
            answers(&system.to_string().parse()?),
            answers(system),
            "{system}"
        );
    }
    let error = "[x - 1]\n.inexact().exact()".parse::<System>().unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(2), Some(11)));
    Ok(())
}

#[test]
fn a_matrix_keeps_its_errors() -> Result<()> {
    let options = Options::new();
    let q7 = qp(7, 10);
    let sparse = "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 0.5\n2 1 -3\n";
    let texts = [
        "[1/3, 2 + O(7^3); 0, 7^-2 + O(7^4)]",
        "[1.5 +/- 0.01, sqrt(2); -pi, 1e-30]",
        "[Mod(3, 7), t; 1, 2]",
        "[123456789012345678901234567890]",
        sparse,
    ];
    let answers = |a: &ExactMatrix| {
        let valued = a.inverse(&q7, &options).map_err(|error| error.kind());
        let real = a
            .determinant_ball(&Reals, &options)
            .map_err(|error| error.kind());
        (
            valued,
            real.map(|x| x.balls().map(Vec::from)),
            a.implied_field(),
        )
    };
    for text in texts {
        let a: ExactMatrix = text.parse()?;
        for a in [a.clone().inexact(), a.clone().tolerance(1e-5)?, a] {
            assert_eq!(answers(&stored(&a)), answers(&a), "{text}");
        }
    }
    let huge: ExactMatrix = sparse.replace("2 2 2", "90000 90000 2").parse()?;
    assert_eq!(stored(&huge).shape(), (90000, 90000));
    assert_eq!(
        stored(&ExactMatrix::from_fn(0, 3, |_, _| 0)).shape(),
        (0, 3)
    );
    Ok(())
}

#[test]
fn parts_that_do_not_fit_are_refused() -> Result<()> {
    fn is_refused<T: Stored>(value: &T, key: &str, other: Value) -> bool {
        let mut form = serde_json::to_value(value).unwrap();
        *form.pointer_mut(key).unwrap() = other;
        serde_json::from_value::<T>(form).is_err()
    }
    let a = DMatrix::from_row_slice(2, 2, &[1.0, 2.0, 3.0, 4.0]);
    assert!(is_refused(&Qr::new(&a)?, "/columns", json!([0, 2])));
    assert!(is_refused(&Svd::new(&a)?, "/rank", json!({"Exactly": 3})));
    assert!(is_refused(&Eigen::new(&a)?, "/order", json!(1)));
    let system: System = "x^3 - x - 1".parse()?;
    assert!(is_refused(&system.solve(&Reals)?, "/variables", json!([])));
    let all = system.solve_in_closure(&Qq::new(galois(3, 2), 6)?, &Options::new())?;
    assert!(is_refused(
        &all,
        "/orbits/0/extension/image_of_generator",
        json!([1])
    ));
    assert!(is_refused(
        &"[1, 2]".parse::<ExactMatrix>()?,
        "/shape",
        json!([2, 2])
    ));
    Ok(())
}

#[test]
fn classes_over_q_are_whole() -> Result<()> {
    let system: System = "x*(x^9 - x - 1)*(x^2 - 2)^2, y^2 = x + 1/9".parse()?;
    assert_whole(&system.solve_over_q_in_closure(&Options::new())?);
    let matrix: ExactMatrix = "[1, 2, 0; 3, 4, 0; 0, 0, 1/2]".parse()?;
    assert_whole(&matrix.eigen_over_q(&Options::new())?);
    Ok(())
}
