//! Every spelling reads as the clean file does, or is refused with its place.

use ostrowski::*;

use crate::cases::*;

fn solved(bytes: &[u8]) -> Result<String> {
    let solutions = decode(bytes).parse::<System>()?.solve(&qp(11, 5))?;
    Ok(format!(
        "{:?}",
        solutions.iter().map(Solution::point).collect::<Vec<_>>()
    ))
}

#[test]
fn systems_read_alike() {
    let clean = solved(b"x^2 - y^2 - 3\nx*y - 2/5*y - 8/5").unwrap();
    assert!(clean.contains("2 + O(11^5), 1 + O(11^5)"));
    for text in [
        "x**2 == y**2 + 3; x*y - 0.4*y = 16e-1;",
        "[x*x - y*y - 3,\n (x - 2/5)y - 1.6]",
        "# a comment\n\nx² − y² − 3 // another\r\n5x·y − 2y − 8\r\n",
        "x^2 -\n y^2\n - 3\n-x*y + y/2.5 + 2^3*5^-1",
        "\u{feff}x,\u{a0}y\n0\nx^2\n-y^2-3,\nx*y-2/5*y-8/5",
        "2\n x**2 - y**2\n-3;\n x*y - 4.0E-01*y - 1.6;\nTITLE: $ any ( text\n z - 1;",
        "LIB \"solve.lib\";\nring r = 0,(x,y),dp;\npoly f = x2-y2; /* c */\n\
         ideal I = f-3,\n 5xy-2y-8;\nideal J = std(I); solve(J);",
        "ring r = 0, x(1..2), lp; ideal I = x(1)^2 - x(2)^2 - 3, 5*x(1)*x(2) - 2*x(2) - 8;",
        "x[2]^2 - x[10]^2 - 3, 5*x[2]*x[10] - 2*x[10] - 2^3^1",
        "α^2 - β^2 - 3 + 0*β^9, -(-(5 α β)) - 2β - 8",
    ] {
        assert_eq!(solved(text.as_bytes()).as_ref(), Ok(&clean), "{text}");
    }
    let text = "x^2 - y^2 - 3\rx*y - 2/5*y - 8/5";
    let unmarked: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let mut marked = vec![0xff, 0xfe];
    marked.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(solved(&unmarked).as_ref(), Ok(&clean));
    assert_eq!(solved(&marked).as_ref(), Ok(&clean));
    assert_eq!(
        solved(b"# B\xe9zout\nx\xb2 - y\xb2 - 3\n5x\xb7y - 2y - 8"),
        Ok(clean)
    );
}

#[test]
fn matrices_read_alike() {
    let field = qp(7, 5);
    let clean = matrix(&field, "3/2 -4\n-4 10");
    for text in [
        "1.5\t-4\r\n-4\t1e1\r\n\r\n",
        "sep=;\n1,5;-4\n-4,0;10;\n;\n",
        "\"1.5\",\"-4\"\n\"-4\",\"5 + 5\"",
        "#NOTE: two rows\n(3)/2 -(4) #N\n-4 (5) + 5",
        "[3/2    -4]\n[ -4 2 * 5]",
        "%1 =\n[3/2 -4]\n\n[-4 10]\n",
        "A = Mat([3/2, -4;\n -4, 10]);",
        "2×2 Matrix{Rational{Int64}}:\n 3//2  -4//1\n -4//1  10//1",
        "np.array([[ 1.5, -4. ],\n [-4. , 10. ]])",
        "{{1 + 1/2, -4}, {3 - 7, 10}}",
        "[5 + 3*7 + 3*7^2 + 3*7^3 + 3*7^4 + O(7^5)   -4 + O(7^5)]\n[-4   3*7^0 + 1*7^1 + O(7^5)]",
        "%%MatrixMarket matrix array real symmetric\n% c\n2 2\n1.5\n-4\n10",
        "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n2 2 10\n1 1 1.5\n2 1 -4\n",
    ] {
        assert_eq!(
            text.parse::<ExactMatrix>()
                .and_then(|a| a.to_matrix(&field))
                .as_ref(),
            Ok(&clean),
            "{text}"
        );
    }
    assert_eq!(
        matrix(
            &Reals,
            "%%MatrixMarket matrix array integer skew-symmetric\n2 2\n3"
        ),
        matrix(&Reals, "[0 -3; 3 0]")
    );
    assert_eq!(
        matrix(
            &Complexes,
            "%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 1 2"
        ),
        matrix(&Complexes, "[0 1-2i; 1+2I 0]")
    );
    assert_eq!(
        matrix(&Reals, "12345678901234567890123 0.000000000000000000000125")[1],
        1.25e-22
    );
}

#[test]
fn integers_of_every_length_are_read() {
    for length in 1..320 {
        let nines = matrix(
            &qp(7, 400),
            &format!("{} 10^{length}-1", "9".repeat(length)),
        );
        assert_eq!(nines[0], nines[1]);
    }
}

#[test]
fn a_long_decimal_is_exact() {
    let places = 20_000;
    let text = format!("0.{}5 1/3+1/6/10^{places}", "3".repeat(places));
    let entries = matrix(&qp(7, 30), &text);
    assert_eq!(entries[0], entries[1]);
}

#[test]
fn integers_have_the_determinant_of_their_balls() {
    let mut rng = fastrand::Rng::with_seed(0);
    for (prime, digits, length) in [(2, 9, 3), (2, 70, 30), (7, 17, 40), (7, 100, 90)] {
        let mut text = String::new();
        for _ in 0..9 {
            for _ in 0..9 {
                let number: String = (0..rng.usize(1..length)).map(|_| rng.digit(10)).collect();
                let sign = if rng.bool() { "-" } else { "" };
                text += &format!("{sign}{number}0 ");
            }
            text.push('\n');
        }
        let a = text.parse::<ExactMatrix>().unwrap().inexact();
        let field = qp(prime, digits);
        assert_eq!(
            a.determinant(&field, &Options::new()),
            determinant(&a.to_matrix(&field).unwrap())
        );
    }
}

#[test]
fn a_polmod_is_read_if_its_modulus_is_the_fields() {
    let field = Qq::new(galois(7, 2), 3).unwrap();
    assert_eq!(
        parse_element(&field, "Mod((1 + O(7^2))*a + (3 + O(7^2)), a^2 + 6*a + 3)"),
        parse_element(&field, "a + 3 + O(7^2)")
    );
    assert_eq!(
        parse_element(&field, "2*Mod(a, (1 + O(7^3))*a^2 + 6*a + 3)^2"),
        parse_element(&field, "2*a^2")
    );
    for (text, kind) in [
        ("Mod(a, a^2 - a + 3)", ErrorKind::Field),
        ("Mod(x, x^2 + 6*x + 3)", ErrorKind::Syntax),
        ("Mod(a, 1/2)", ErrorKind::Syntax),
        ("Mod(a, a, a)", ErrorKind::Syntax),
    ] {
        assert_eq!(
            parse_element(&field, text).unwrap_err().kind(),
            kind,
            "{text}"
        );
    }
    let series = Fqt::new(galois(2, 2), 5).unwrap();
    let polmod = "Mod(Mod(1, 2)*a, Mod(1, 2)*a^2 + Mod(1, 2)*a + Mod(1, 2))*t";
    assert_eq!(
        parse_element(&series, polmod).unwrap(),
        parse_element(&series, "a*t").unwrap()
    );
}

#[test]
fn the_text_may_imply_its_field() {
    for (text, field) in [
        ("O(49)", "Q7"),
        ("Mod(1,5)*t + O(t^3)", "F5((t))"),
        ("O(t^2)", "Q((t))"),
    ] {
        let matrix: ExactMatrix = text.parse().unwrap();
        assert_eq!(matrix.implied_field().unwrap(), field);
    }
    let system: System = "x^2 - t*a*i".parse().unwrap();
    assert_eq!(
        (
            system.variables(&F4t::field()).unwrap(),
            system.variables(&Complexes).unwrap().len()
        ),
        (vec!["i".to_owned(), "x".to_owned()], 3)
    );
}

#[test]
fn mistakes_are_refused_with_their_place() {
    use ErrorKind::{Field, Limit, Shape, Syntax};
    let deep = "(".repeat(limits::NESTING + 1);
    for (text, kind, line, column) in [
        ("x - 1\n(y + 2", Syntax, 2, 1),
        ("x - 1/(y + 1) x", Syntax, 1, 15),
        ("x^1.5", Syntax, 1, 2),
        ("x/(2 - 2)", Syntax, 1, 2),
        ("x - 1/t x", Syntax, 1, 9),
        ("cos(x)", Syntax, 1, 1),
        ("x - 1 2", Syntax, 1, 7),
        ("x = y = 1", Syntax, 1, 7),
        ("x - 0,5", Syntax, 1, 6),
        ("x - 1//2", Syntax, 1, 6),
        ("x^2\n+y^2,\nx - y", Syntax, 2, 1),
        ("x - 1\ntwo conics", Syntax, 2, 5),
        ("x,y\n0\nx - 1\ny - 2", Syntax, 4, 1),
        ("x,x\n0\nx", Syntax, 1, 3),
        ("1\nx - y;", Syntax, 1, 1),
        ("x\n6\nx", Field, 2, 1),
        ("x + O(7^2)", Field, 1, 5),
        ("x^1000001", Limit, 1, 2),
        ("x - 9^9^9", Limit, 1, 6),
        (&deep, Limit, 1, limits::NESTING + 1),
    ] {
        let error = solved(text.as_bytes()).unwrap_err();
        assert_eq!(
            (error.kind(), error.line(), error.column()),
            (kind, Some(line), Some(column)),
            "{text}: {error}"
        );
    }
    for (text, kind, line) in [
        ("1 2\n3", Shape, 2),
        ("1,,2", Syntax, 1),
        ("1,(2)", Syntax, 1),
        ("#N/A,1\n2,3", Syntax, 1),
        ("1;2\n#DIV/0!;3", Syntax, 2),
        ("1,5 2,5", Syntax, 1),
        ("1.234,5;2", Syntax, 1),
        ("1 2\n3 inf", Syntax, 2),
        ("[1 2; 3 4", Syntax, 1),
        ("1 1/5", Field, 1),
        ("1\n1/(t - t^2 - t*(1 + 4*t))", Field, 2),
        (
            "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n1 1 2",
            Shape,
            4,
        ),
        ("%%MatrixMarket matrix array real general\n2 2\n1", Shape, 2),
    ] {
        let error = text
            .parse::<ExactMatrix>()
            .and_then(|a| a.to_matrix(&F5t::field()))
            .unwrap_err();
        assert_eq!(
            (error.kind(), error.line()),
            (kind, Some(line)),
            "{text}: {error}"
        );
    }
}

#[test]
fn what_is_within_the_limits_is_read() {
    let nested = format!(
        "{}x - 2{}, y - 1",
        "(".repeat(limits::NESTING),
        ")".repeat(limits::NESTING)
    );
    assert_eq!(
        solved(nested.as_bytes()),
        solved(format!("x - 2, {}y - 1", "+-".repeat(10_000)).as_bytes())
    );
    assert!("(x + y + 1)^60 - x^1000000".parse::<System>().is_ok());
}
