//! Systems whose solutions are known.

use ostrowski::*;

use crate::cases::*;

properties!(every field: planted_solutions_are_found);

/// Lines x + s·y = uᵢ crossed with y = vⱼ, one of them doubled on demand, with the equations mixed.
fn planted_solutions_are_found<C: Case>((shear, start, doubled): (i8, i8, bool)) {
    let (field, small, shear) = (C::field(), C::SMALL, text::<C>((shear % 3, 1, 0)));
    let (us, vs) = (
        [format!("{}", start % 4), format!("{} + {small}", start % 4)],
        [format!("1/{small}"), "1".to_owned()],
    );
    let first = format!(
        "(x + {shear}*y - ({}))^{} * (x + {shear}*y - ({}))",
        us[0],
        1 + u8::from(doubled),
        us[1]
    );
    let second = format!("(y - {}) * (y - {})", vs[0], vs[1]);
    let solutions = format!("{first} + (1 + {small})*{second}, {second}")
        .parse::<System>()
        .unwrap()
        .solve(&field)
        .unwrap();
    assert_eq!((solutions.len(), solutions.outside_field()), (4, 0));
    for ((i, u), v) in us
        .iter()
        .enumerate()
        .flat_map(|u| vs.iter().map(move |v| (u, v)))
    {
        let point =
            [format!("{u} - {shear}*{v}"), v.clone()].map(|x| parse_element(&field, &x).unwrap());
        let found = solutions
            .iter()
            .find(|solution| {
                solution
                    .point()
                    .iter()
                    .zip(&point)
                    .all(|(a, b)| is_small::<C>(&(a.clone() - b.clone())))
            })
            .unwrap();
        assert_eq!(found.multiplicity(), if doubled && i == 0 { 2 } else { 1 });
        assert_eq!(found.is_certified(), found.multiplicity() == 1);
    }
}

fn system(text: &str) -> System {
    text.parse().unwrap()
}

fn points<F: FinitePrecisionField>(solutions: &Solutions<F>) -> Vec<String> {
    solutions
        .iter()
        .map(|solution| {
            solution
                .point()
                .iter()
                .map(|x| format!("{x:#}"))
                .collect::<Vec<_>>()
                .join(", ")
        })
        .collect()
}

fn katsura(n: i32) -> System {
    let equation = |m: i32| {
        (1 - n..n)
            .filter(|k| (m - k).abs() < n)
            .map(|k| format!("x{}*x{} + ", k.abs(), (m - k).abs()))
            .collect::<String>()
            + &format!("-x{m}, ")
    };
    system(
        &((0..n - 1).map(equation).collect::<String>()
            + &(1 - n..n)
                .map(|k| format!("x{} + ", k.abs()))
                .collect::<String>()
            + "-1"),
    )
}

const CYCLIC: &str =
    "v + w + x + y + z, v*w + w*x + x*y + y*z + z*v, v*w*x + w*x*y + x*y*z + y*z*v + z*v*w,
    v*w*x*y + w*x*y*z + x*y*z*v + y*z*v*w + z*v*w*x, v*w*x*y*z - 1";

#[test]
fn classical_families_have_their_counts() {
    assert_eq!(
        [qp(11, 10), qp(3, 10)].map(|field| system(CYCLIC).solve(&field).unwrap().len()),
        [70, 0]
    );
    assert_eq!(
        (
            system(CYCLIC).solve(&Reals).unwrap().len(),
            system(CYCLIC).solve(&Complexes).unwrap().len()
        ),
        (10, 70)
    );
    assert_eq!(katsura(6).solve(&Reals).unwrap().len(), 16);
}

/// Some of its solutions are large over these fields, which sends it to another chart and another
/// lattice.
#[test]
fn large_solutions_do_not_change_the_answer() {
    for field in [qp(3, 12), qp(7, 12)] {
        let solutions = katsura(7).solve(&field).unwrap();
        assert_eq!(
            points(&solutions),
            points(
                &katsura(7)
                    .solve_with(&field, &Options::new().seed(5).method(Method::Power))
                    .unwrap()
            )
        );
        assert!(
            solutions.degree() == 64
                && solutions
                    .iter()
                    .any(|solution| solution.rational().is_some_and(|point| point[0].is_one()))
        );
    }
}

/// Its Hessenberg matrix is reducible, so an eigenvector shows only for some right-hand sides.
#[test]
fn a_grid_of_solutions_is_found() {
    let solutions = system("x*(x - 7) + 8*(y - 1/7)*(y - 1), (y - 1/7)*(y - 1)")
        .solve(&qp(7, 16))
        .unwrap();
    let found: Vec<_> = solutions
        .iter()
        .flat_map(|solution| solution.rational().unwrap())
        .map(ToString::to_string)
        .collect();
    assert_eq!(found, ["7", "1/7", "7", "1", "0", "1/7", "0", "1"]);
}

#[test]
fn degenerate_systems() {
    let field = qp(5, 6);
    assert_eq!(
        system("x + y - 1, x + y - 2")
            .solve(&field)
            .unwrap()
            .degree(),
        0
    );
    assert_eq!(
        system("x + y - 1, x + y - 2")
            .solve(&Reals)
            .unwrap()
            .degree(),
        0
    );
    assert_eq!(
        points(&system("x^2 - 4, x^3 - 8, y - x").solve(&field).unwrap()),
        ["2 + O(5^6), 2 + O(5^6)"]
    );
    assert_eq!(
        points(&system("x^3, y^2").solve(&field).unwrap()),
        ["O(5^6), O(5^6)"]
    );
    assert_eq!(
        system("x^3, y^2").solve(&Reals).unwrap()[0].multiplicity(),
        6
    );
    assert_eq!(
        system("x*y, x*z").solve(&field).unwrap_err().dimension(),
        Some(2)
    );
    assert_eq!(
        system("(x - 1)*(x - 1 - 5^40)").solve(&field).unwrap()[0].point()[0].precision(),
        Some(41)
    );
    assert_eq!(
        points(&system("(5^30*x - 1)*(x - 5^30)").solve(&field).unwrap()),
        ["1/5^30 + O(5^6)", "O(5^6)"]
    );
}

#[test]
fn inseparable_solutions_lie_outside() {
    let field = Fqt::new(galois(2, 1), 6).unwrap();
    let count = |text: &str| {
        system(text)
            .solve(&field)
            .map(|solutions| (solutions.len(), solutions.outside_field()))
            .unwrap()
    };
    assert_eq!(
        [
            count("x^2 - t"),
            count("x^4 - t^4 - 1"),
            count("x^2 - 1 - t^101")
        ],
        [(0, 2), (1, 0), (0, 2)]
    );
}

#[test]
fn floats_widen_until_the_checks_pass() {
    let wilkinson = (1..=22)
        .map(|k| format!("(x - {k})"))
        .collect::<Vec<_>>()
        .join("*");
    let solutions = system(&wilkinson).solve(&Reals).unwrap();
    assert_eq!(solutions.len(), 22);
    assert!(
        solutions
            .iter()
            .zip(1..)
            .all(|(solution, k)| (solution.point()[0] - f64::from(k)).abs()
                <= solution.errors().unwrap()[0])
    );
    assert_eq!(
        [
            system("x^2 - 2*x + 1 + 1e-60"),
            system("x^2 - 2*x + 1 - 1e-60")
        ]
        .map(|system| system.solve(&Reals).unwrap().len()),
        [0, 2]
    );
    assert_eq!(
        system("x - 1e400").solve(&Reals).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn approximate_input_gives_clusters_or_refuses() {
    let field = qp(3, 20);
    let solutions = system("(x - 1)^2*(x + 1) + O(3^6), y - x")
        .solve(&field)
        .unwrap();
    assert_eq!(
        solutions
            .iter()
            .map(|solution| (solution.status(), solution.multiplicity()))
            .collect::<Vec<_>>(),
        [(Status::Cluster, 2), (Status::Simple, 1)]
    );
    assert_eq!(
        system("x + y - 1, x + y - 2")
            .inexact()
            .solve(&field)
            .unwrap_err()
            .kind(),
        ErrorKind::Precision
    );
    assert_eq!(
        system("x*y - 1, x*y + x - 2 + O(3^9)")
            .solve(&field)
            .unwrap()
            .degree(),
        1
    );
    let overdetermined = system("x^2 - 4, x*y - 2, y^2 - 1").inexact();
    assert!(overdetermined.solve(&field).unwrap().assumes_ranks());
    assert_eq!(
        (
            overdetermined.solve(&field).unwrap().len(),
            overdetermined.solve(&Reals).unwrap().len()
        ),
        (2, 2)
    );
    assert_eq!(
        system("x^2 - 2*x + 1, y - x")
            .inexact()
            .solve(&Reals)
            .unwrap()[0]
            .status(),
        Status::Cluster
    );
    assert_eq!(
        system("x*y - 1, 2*x*y - 2, 3*x*y - 3")
            .inexact()
            .solve(&field)
            .unwrap_err()
            .dimension(),
        Some(1)
    );
}

#[test]
fn every_construction_gives_the_same_solutions() {
    let (field, conics) = (qp(7, 9), system("x^2 + y^2 - 10, x*y - 1/2"));
    let expected = points(&conics.solve(&field).unwrap());
    for method in METHODS {
        let options = Options::new()
            .method(method)
            .construction(Construction::Macaulay);
        assert_eq!(
            points(&conics.solve_with(&field, &options).unwrap()),
            expected
        );
        assert_eq!(conics.solve_with(&Reals, &options).unwrap().len(), 4);
    }
    assert_eq!(
        conics
            .solve_with(&field, &Options::new().macaulay_degree(2))
            .unwrap_err()
            .kind(),
        ErrorKind::Shape
    );
    let lex = system("x + 2*y^3 - 20*y, 4*y^4 - 40*y^2 + 1");
    assert_eq!(
        points(&lex.groebner(MonomialOrder::Lex).solve(&field).unwrap()),
        expected
    );
    assert_eq!(
        conics
            .groebner(MonomialOrder::DegRevLex)
            .solve(&field)
            .unwrap_err()
            .kind(),
        ErrorKind::Shape
    );
}

#[test]
fn projective_points_have_norm_one() {
    let conics = system("x*y, (x - 5*z)*(y - 2*z)").projective();
    assert_eq!(
        conics
            .solve(&Reals)
            .unwrap()
            .iter()
            .map(|solution| solution.point()[2])
            .filter(|z| (z - 0.2).abs() < 1e-12)
            .count(),
        1
    );
    assert!(
        points(&conics.solve(&qp(5, 3)).unwrap()).contains(&"5 + O(5^3), O(5^3), 1".to_owned())
    );
    assert_eq!(
        conics
            .solve(&Fqt::new(galois(3, 1), 5).unwrap())
            .unwrap()
            .len(),
        4
    );
    assert_eq!(conics.inexact().solve(&qp(7, 20)).unwrap().len(), 4);
    assert_eq!(
        system("x^2 - y, y*z")
            .projective()
            .solve(&Reals)
            .unwrap_err()
            .kind(),
        ErrorKind::Shape
    );
}

#[test]
fn a_costly_system_keeps_its_large_solutions() {
    let text = "1019*u^2 - u + v^2 + 2*w^2 + x*z + y^2,
        u*v + v^2 + 2*w^2 + z + 5*x,
        u*w + w^2 + 3*x*y + v + 7*z,
        u^3*x + x^4 + 2*v^4 + y + w,
        u^3*y + y^4 + 3*w^4 + z + 2*x,
        u^3*z + z^4 + 5*x^2*y^2 + v + y";
    let solutions = system(text).solve(&qp(1019, 3)).unwrap();
    assert_eq!(solutions.degree(), 512);
    assert!(
        solutions
            .iter()
            .any(|s| s.point()[0].to_string() == "1019^-1 + O(1019^3)")
    );
}

/// All 125 solutions are zero modulo 7, so χ needs many more digits than the matrix does.
#[test]
fn a_large_cluster_needs_no_wider_normal_form() {
    let options = Options::new().on_progress(|progress| match (progress.stage, progress.done) {
        ("working digits", 19..) => std::ops::ControlFlow::Break(()),
        _ => std::ops::ControlFlow::Continue(()),
    });
    let solutions = system("x^5 - 7*x, y^5 - 14*y, z^5 - 21*z")
        .solve_with(&qp(7, 4), &options)
        .unwrap();
    assert_eq!(
        (points(&solutions), solutions.outside_field()),
        (vec!["O(7^4), O(7^4), O(7^4)".to_owned()], 124)
    );
}

#[test]
fn valuations_are_paired() {
    let pairs = |system: System| {
        let tropical = system.tropical(&qp(2, 30), &Options::new()).unwrap();
        tropical
            .points()
            .iter()
            .map(|point| {
                format!(
                    "{} {} ×{}",
                    point.valuations()[0],
                    point.valuations()[1],
                    point.multiplicity()
                )
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(
        pairs(system("(x^2 - 2)*(x^3 - 4), x*y - 2")),
        ["1/2 1/2 ×2", "2/3 1/3 ×3"]
    );
    assert_eq!(
        pairs(system("x*(x - 2^70), y - x - 1/2")),
        ["70 -1 ×1", "inf -1 ×1"]
    );
    assert_eq!(
        pairs(system("x^2 - x + O(2^9), y - 2")),
        ["0 1 ×1", ">=9 1 ×1"]
    );
}

#[test]
fn valuations_of_exact_input_need_no_precision_of_the_field() {
    let system = system("(t^3*x - 1)*(x - 1)*(x - t^2), (y - x)*(t^2*y - 1)");
    let tropical = system
        .tropical(&ostrowski::Qt::new(1).unwrap(), &Options::new())
        .unwrap();
    let pair = |point: &ostrowski::TropicalPoint| {
        format!("{} {}", point.valuations()[0], point.valuations()[1])
    };
    assert_eq!(
        tropical.points().iter().map(pair).collect::<Vec<_>>(),
        ["-3 -3", "-3 -2", "0 -2", "0 0", "2 -2", "2 2"]
    );
}

#[test]
fn multiplication_matrices_satisfy_the_equations() {
    fn check<C: Case>() {
        let form = system("x^2 + y^2 - 3, x*y - 1")
            .normal_form(&C::field(), &Options::new())
            .unwrap();
        let [x, y] = [0, 1].map(|i| form.multiplication_matrix(i).unwrap());
        assert_close::<C>(&product(&x, &y), &nalgebra::DMatrix::identity(4, 4));
        assert_eq!(
            (form.basis()[0], form.multiplication_matrix(2)),
            (&[0, 0][..], None)
        );
    }
    check::<Q7>();
    check::<R>();
}

#[test]
fn memory_is_checked_before_it_is_taken() {
    assert_eq!(
        katsura(9)
            .solve_with(&Reals, &Options::new().max_memory(1 << 20))
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
    assert_eq!(
        system("x^900000 - 2").solve(&Reals).unwrap_err().kind(),
        ErrorKind::Limit
    );
}
