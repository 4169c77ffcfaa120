//! Every statement of a system is understood or refused: none is passed over, and no label becomes
//! a factor.

use num_complex::Complex;
use ostrowski::*;

use crate::cases::*;

/// The solutions, which are rational in these tests, as sorted text.
fn points(text: &str) -> Result<Vec<String>> {
    let solutions = text.parse::<System>()?.solve(&qp(11, 12))?;
    assert_eq!(solutions.outside_field(), 0, "{text}");
    let mut points = Vec::new();
    for solution in solutions.iter() {
        let coordinates = solution.rational().expect(text).iter();
        let coordinates: Vec<String> = coordinates.map(ToString::to_string).collect();
        points.push(coordinates.join(" "));
    }
    points.sort();
    Ok(points)
}

/// Each text is u·v = 6, v = 2u + 1.
#[track_caller]
fn assert_all_are_the_hyperbola_and_the_line(texts: &[&str]) {
    let expected = vec!["-2 -3".to_owned(), "3/2 4".to_owned()];
    for text in texts {
        assert_eq!(points(text).as_ref(), Ok(&expected), "{text}");
    }
}

#[track_caller]
fn assert_refused(cases: &[(&str, usize, usize)]) {
    for &(text, line, column) in cases {
        let error = text.parse::<System>().expect_err(text);
        let found = (error.kind(), error.line(), error.column());
        let expected = (ErrorKind::Syntax, Some(line), Some(column));
        assert_eq!(found, expected, "{text}: {error}");
    }
}

#[test]
fn titles_labels_and_wrappers_are_passed_over() {
    assert_all_are_the_hyperbola_and_the_line(&[
        "A hyperbola and a line (Example 2)\n\nu*v = 6\nv = 2u + 1",
        "Problem 12\nEquations:\nu*v = 6\nv = 2u + 1",
        "Small test\nu, v\n0\nu*v-6,\n2*u-v+1",
        "% two curves\nhyperbola: u*v = 6\nline 1:\n  v = 2u + 1",
        "1) u*v = 6\n2) v = 2u + 1",
        "[1] u*v = 6\n[2] v = 2u + 1",
        "p(u, v) := u*v - 6;\nq(u, v) := 2*u - v + 1;",
        "eqs = [Eq(u*v, 6), Eq(v - 1, 2*u)]",
        "u v == 6 &&\n v == 2 u + 1",
        "['u*v - 6', '2*u - v + 1']",
        "u*v-6,2*u-v+1",
        "2\nu*v - 6;\n2*u - v + 1;\n\nw^2*u - 1;\n\\begin{remarks} 5% of w",
        "\\[ \\begin{cases} uv = 6, \\\\ \\frac{v - 1}{2} = u. \\end{cases} \\]",
        "\\begin{align*} x_{1}x_2 &= 6 \\\\ x_{2} &= 2\\left(x_1 + 1\\right) - 1 \\end{align*}",
        "CONFIG\nMPType: 2;\nEND;\nINPUT\nvariable_group u; variable_group v;\nfunction p, q;\n\
         constant k; k = 2; % the slope\ns = k*u;\nq = s - v + 1;\np = u*v - 3*k;\nEND;",
    ]);
}

#[test]
fn no_label_becomes_a_factor() {
    assert_refused(&[
        ("(7) u*v = 6\n(9) v = 2u + 1", 1, 5),
        ("(a) u*v = 6\n(b) v = 2u + 1", 1, 5),
        ("(1) -u*v + 6\n(2) -v + 2u + 1", 1, 1),
        ("1.u*v = 6\n2.v = 2u + 1", 1, 1),
        ("4. u*v = 6\n5. v = 2u + 1", 1, 4),
        ("1 u*v = 6\n2 v = 2u + 1", 1, 1),
        ("4\tu*v = 6\n5\tv = 2u + 1", 1, 3),
        ("u*v = 6 (2.1)\nv = 2u + 1 (2.2)", 1, 9),
        ("u*v = 6\n(3)\nv = 2u + 1", 2, 1),
        ("u*v = 6(1)\nv - 2u = 1(2)", 1, 1),
        ("u*v - 6 --- (4)\nv - 2u - 1 --- (5)", 1, 9),
        ("Eq1 u*v = 6\nEq2 v = 2u + 1", 1, 5),
        ("u*v = 6 hyperbola\nv = 2u + 1", 1, 9),
        ("u:3 = v\nv = 2u + 1", 1, 2),
        ("u*v - 6    v - 2u - 1", 1, 12),
    ]);
}

#[test]
fn no_heading_becomes_an_equation() {
    assert_refused(&[
        ("2\nu*v = 6\nv = 2u + 1", 1, 1),
        ("u,v\nu*v = 6\nv = 2u + 1", 1, 1),
        ("u v\nu*v = 6\nv = 2u + 1", 1, 1),
        ("u\nu^2 = 6", 1, 1),
        ("unknowns: u, v\nu*v = 6\nv = 2u + 1", 1, 11),
        ("Hyperbola\nu*v = 6\nv = 2u + 1", 1, 1),
        ("Conics-2\nu*v = 6\nv = 2u + 1", 1, 1),
        ("prime: 7\nu*v = 6\nv = 2u + 1", 1, 8),
        ("u*v = 6\nv = 2u + 1\nprime: 7", 3, 1),
        ("k := 2*u;\nu*v = 6;\nv = k + 1;", 1, 1),
    ]);
}

#[test]
fn no_equation_is_dropped_or_cut() {
    assert_refused(&[
        ("mass speed\nmass - 1\nspeed - 2", 1, 1),
        ("cos u\nv - 1", 1, 1),
        ("mod 7\nv - 1", 1, 5),
        ("u = 1,5*v\nv = 2", 1, 6),
        ("u - 0,5*v,v - 2", 1, 6),
        ("u,v\n0\nu-2,25,\nv", 3, 4),
        ("u - (v + 1)//2\nv", 1, 12),
        ("u - 1 // 2\nv", 1, 7),
        ("u*v\n-6\nv - 1", 2, 1),
        ("d + 3e-1\nd - e", 1, 6),
        ("u - Log[5]", 1, 5),
        ("2\nu - 1;\nv - 2;\nu - v;", 4, 1),
        ("variable u;\nfunction p, q;\np = u;", 2, 13),
        ("variable u;\nfunction p;\np = u - k;\nk = 2;", 3, 9),
        ("variable u;\nfunction p;\npathvariable s;\np = u;", 3, 1),
        ("\\begin{array}{cc} u - 1 & v - 2 \\end{array}", 1, 25),
    ]);
}

#[test]
fn a_script_has_singulars_meaning() {
    assert_all_are_the_hyperbola_and_the_line(&[
        "ring r = 0,(d,e),dp; ideal I = 1de-6, 1e-2d-1;",
        "ring r = 0,(d,e),dp; ideal I = 1/2e2-1/2e-6, 1e-1-2d;",
        "ring r = QQ[u,v]; int i = 12 / 4; number t = 1/2; ideal I = t*uv-i, 2u-v+1;",
        "int n = 2; ring r = (real,30),(u,v),(lp(1),dp(1));\nideal I = u*v-0.6e+1, n*u-v+1;",
        "ring r = 0,x(2..1),wp(1,2); ideal I = ideal(x(2)*x(1)-6, (2*x(2))^1-x(1)+1);",
        "ring r = 0,(u,v),dp; option(redSB); short = 0; \"a; b\"; // ideal K = u;\n\
         ideal I = uv-6, 2u-v+1; I = std(I); vdim(std(I));\n\
         def R = solve(I, 20, \"nodisplay\"); setring R; SOL; quit; I = u;",
    ]);
}

#[test]
fn a_script_names_its_constants() {
    let script = "ring r = (complex,20,j),(i),dp; ideal I = i-3*j;";
    let solutions = script.parse::<System>().unwrap().solve(&Complexes).unwrap();
    assert!((solutions[0].point()[0] - Complex::new(0.0, 3.0)).norm_sqr() < 1e-24);

    let field = F4t::field();
    let with_minpoly = "ring r = (2,a),(u),dp; minpoly = a2+a+1; ideal I = u-a2;";
    let solutions = with_minpoly.parse::<System>().unwrap().solve(&field);
    let expected = parse_element(&field, "a + 1").unwrap();
    assert_eq!(solutions.unwrap()[0].point()[0], expected);

    let other: System = with_minpoly.replace("a2+a", "a3+a").parse().unwrap();
    assert_eq!(other.solve(&field).unwrap_err().kind(), ErrorKind::Field);
}

#[test]
fn what_singular_reads_otherwise_is_refused() {
    for (polynomial, column) in [
        ("3u^2", 3),
        ("uv^2", 3),
        ("2/3^2*u", 4),
        ("u^2^3", 4),
        ("u/2/3", 2),
        ("u/-2/3", 2),
        ("u^4/2", 2),
        ("u-7 / 2", 5),
        ("u-(3+4)/2", 8),
        ("u-n/2", 4),
        ("u-2^35", 4),
        ("u-70000*70000", 8),
        ("u-t", 3),
        ("u-2(v+1)", 4),
        ("u==v", 2),
        ("diff(u,v)", 1),
    ] {
        let script = format!("ring r = 0,(u,v),dp; int n = 7; ideal I = v,\n{polynomial};");
        assert_refused(&[(&script, 2, column)]);
    }
}

#[test]
fn a_statement_that_may_change_the_ideal_is_refused() {
    for (statement, column) in [
        ("while (0) { I = u; }", 1),
        ("proc p() { return(1); }", 1),
        ("execute(\"I = u;\");", 1),
        ("I = I, u-v;", 1),
        ("I[2] = u;", 2),
        ("ideal J = std(I) + u;", 1),
        ("ideal J = radical(I);", 1),
        ("std(I, u);", 8),
        ("solve(I + u);", 9),
        ("qring q = std(I);", 1),
        ("ring s = 0,(u),dp;", 1),
        ("poly u = 3;", 6),
        ("degBound = 1;", 1),
    ] {
        let script = format!("ring r = 0,(u,v),dp; ideal I = u2-1, v2-1;\n{statement}");
        assert_refused(&[(&script, 2, column)]);
    }
    assert_refused(&[
        ("ring r = 0,(u),ds; ideal I = u-u2;", 1, 16),
        ("ring r = integer,(u),dp; ideal I = 2u;", 1, 10),
        ("ring r = (3,a),(u),dp; ideal I = u-a;", 1, 13),
    ]);
}
