//! The binary.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};

const CONICS: &str = "x^2 + y^2 = 10, x*y = 1/2";
const NO_COLUMNS: &str = "%%MatrixMarket matrix coordinate real general\n900000 0 0\n";

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ostrowski"));
    command
        .args(arguments.split(' '))
        .current_dir(env!("CARGO_TARGET_TMPDIR"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn feed(command: &mut Command, input: &str) -> Output {
    let mut child = command.spawn().unwrap();
    // It may refuse its arguments before it reads.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap()
}

pub fn text(arguments: &str, input: &str) -> String {
    String::from_utf8(feed(&mut command(arguments), input).stdout).unwrap()
}

pub fn answers(arguments: &str, input: &str) -> (Vec<Value>, i32) {
    let output = feed(&mut command(&format!("{arguments} --json")), input);
    let lines = String::from_utf8(output.stdout).unwrap();
    (
        lines
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect(),
        output.status.code().unwrap(),
    )
}

#[test]
fn every_command_has_its_keys() {
    for (name, keys) in [
        ("solve", "variables degree solutions outside_field"),
        ("tropical", "variables degree points"),
        ("eigen", "eigenvalues outside_field pairs valuations"),
        ("schur", "t v blocks"),
        ("qr", "q r columns"),
        ("svd", "u sigma v rank rank_certain"),
        ("det", "det"),
        ("inverse", "inverse"),
        ("nullspace", "basis rank_certain"),
        ("charpoly", "coefficients"),
        ("slopes", "valuations blocks"),
        ("joint", "eigenvalues outside_field"),
    ] {
        let (lines, status) = answers(
            &format!("{name} - --field Q_7"),
            if keys.starts_with("var") {
                CONICS
            } else {
                "[0 2; 1 0]"
            },
        );
        assert!(
            status == 0
                && lines[0]["field"] == "Q7"
                && keys.split(' ').all(|key| !lines[0][key].is_null()),
            "{name}: {lines:?}"
        );
        assert!(text(&format!("{name} --help"), "").contains(&format!("ostrowski {name} ")));
    }
}

#[test]
fn a_second_matrix_comes_from_a_file() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(folder.join("second.txt"), "[1, 0; 0, 0]").unwrap();
    std::fs::write(folder.join("broken.txt"), "[1, 0;\n0, )]").unwrap();
    let answer = |arguments: &str| {
        answers(&format!("{arguments} --field R"), "[4, 0; 0, 2]")
            .0
            .remove(0)
    };

    assert_eq!(
        answer("linsolve - --rhs second.txt")["x"],
        json!([[0.25, 0.0], [0.0, 0.0]])
    );
    let pencil = answer("eigen - --pencil second.txt");
    assert_eq!(
        (&pencil["eigenvalues"][0]["value"], &pencil["infinite"]),
        (&json!(4.0), &json!(1))
    );
    assert_eq!(
        answer("joint - second.txt")["eigenvalues"][1]["values"],
        json!([4.0, 1.0])
    );

    assert_eq!(answer("linsolve -")["error"]["kind"], "syntax");
    assert_eq!(
        answer("det - --rhs second.txt")["warnings"][0],
        "--rhs has no effect except on linsolve"
    );
    let error = &answer("linsolve - --rhs broken.txt")["error"];
    assert!(
        error["message"]
            .as_str()
            .unwrap()
            .starts_with("in broken.txt: ")
            && error["line"] == 2
    );
}

#[test]
fn a_polynomial_is_factored_in_each_field() {
    let (lines, _) = answers(
        "factor - --field R,C,Q2,Q((t))",
        "(2*x - 1)^2*(x^2 + 2*x + 5)",
    );
    let degrees = |line: &Value| -> Vec<_> {
        let factors = line["factors"].as_array().unwrap().iter();
        factors
            .map(|g| {
                (
                    g["coefficients"].as_array().unwrap().len() - 1,
                    g["multiplicity"].as_u64().unwrap(),
                )
            })
            .collect()
    };
    assert_eq!(
        [degrees(&lines[0]), degrees(&lines[2])],
        [[(1, 2), (2, 1)]; 2]
    );
    assert_eq!(
        lines[0]["factors"][1]["coefficients"],
        json!([5.0, 2.0, 1.0])
    );
    assert_eq!(
        (degrees(&lines[1]).len(), &lines[2]["factors"][1]["e"]),
        (3, &json!(2))
    );
    assert_eq!(lines[3]["error"]["kind"], "field");
    assert_eq!(
        answers("factor - --field R", "x*y").0[0]["error"]["kind"],
        "shape"
    );
}

#[test]
fn fields_stand_side_by_side() {
    let (lines, status) = answers(
        "solve - --field RR,CC,Q2..Q5,Qq(7^2),GF(9)((t)),F2((t)),Q((t))",
        CONICS,
    );
    let names: Vec<_> = lines
        .iter()
        .map(|line| line["field"].as_str().unwrap())
        .collect();
    assert_eq!(
        names,
        [
            "R", "C", "Q2", "Q3", "Q5", "Q49", "F9((t))", "F2((t))", "Q((t))"
        ]
    );
    assert_eq!(
        (
            status,
            &lines[7]["error"]["kind"],
            &lines[5]["modulus"],
            &lines[8]["degree"]
        ),
        (2, &json!("field"), &json!("a^2 + 6*a + 3"), &json!(4))
    );
    assert!(
        text("det - --field R,Q7", "[1 2; 3 55]")
            .lines()
            .any(|line| line.split_whitespace().take(3).eq(["Q7", "49", "2.0"]))
    );
}

#[test]
fn refusals_have_their_status() {
    for (arguments, input, kind, status) in [
        ("solve - --field Q6", CONICS, "field", 2),
        ("solve - --field Q49 --modulus a^2-2", CONICS, "field", 2),
        ("solve - --method fast", CONICS, "syntax", 2),
        ("solve no-such-file", "", "io", 2),
        ("solve -", "x*y - 1", "positive_dimension", 3),
        ("inverse -", "[1 2; 2 4]", "singular", 3),
        (
            "inverse - --inexact --field Q3",
            "[1 2; 2 4]",
            "precision",
            4,
        ),
        ("solve - --field Q7 --prec 99999999999", CONICS, "limit", 5),
        ("solve - --max-memory 20", CONICS, "limit", 5),
        ("qr - --field R", NO_COLUMNS, "limit", 5),
    ] {
        let (lines, found) = answers(arguments, input);
        assert_eq!(
            (&lines[0]["error"]["kind"], found),
            (&json!(kind), status),
            "{arguments}"
        );
    }
    let message = String::from_utf8(feed(&mut command("solve -"), "x - 1\ny $ 2").stderr).unwrap();
    assert!(
        message.contains("line 2, column 3") && message.ends_with(" 2 | y $ 2\n   |   ^\n"),
        "{message}"
    );
}

#[test]
fn printed_matrices_read_back() {
    for field in ["R", "C", "Q7", "Q9", "F4((t))", "Q((t))"] {
        let arguments = format!("inverse - --field {field} --prec 4");
        let (inverse, expected) = (
            text(&arguments, "[1 0; 0 -1]"),
            answers(&arguments, "[1 0; 0 -1]").0,
        );
        assert_eq!(answers(&arguments, &inverse).0, expected, "{inverse}");
        assert!(
            field == "C" || answers(&arguments, &expected[0]["inverse"].to_string()).0 == expected
        );
    }
}

#[test]
fn scripts_name_their_fields() {
    assert_eq!(
        text("det - --field F5((t)) --prec 2 --format gp", "t"),
        "t = 't; one = Mod(1, 5);\n\
         result = Map(Mat([\"field\", \"F5((t))\"; \"det\", (t + O(t^2))*one]));\n"
    );
    assert_eq!(
        text("det - --field Q7 --prec 2 --format sage", "1/7"),
        "K = Qp(7, 3)\nresult = {\"field\": \"Q7\", \"det\": K(1/7).add_bigoh(2)}\n"
    );
}

#[test]
fn one_seed_gives_one_output() {
    let mut rng = fastrand::Rng::with_seed(2);
    let a: String = (0..110)
        .map(|_| {
            (0..110)
                .map(|_| format!("{} ", rng.i32(-999..999)))
                .collect::<String>()
                + "\n"
        })
        .collect();
    for arguments in [
        "inverse - --field Q7 --prec 17",
        "charpoly - --field Q2 --prec 70 --inexact",
        "qr - --field R",
    ] {
        let expected = text(&format!("{arguments} --threads 1"), &a);
        assert!(expected.len() > 100 && text(&format!("{arguments} --threads 3"), &a) == expected);
        for simd in ["portable", "avx2"]
            .into_iter()
            .filter(|_| !arguments.ends_with('R'))
        {
            assert!(
                feed(command(arguments).env("OSTROWSKI_SIMD", simd), &a).stdout
                    == expected.as_bytes()
            );
        }
    }
}

#[test]
fn plots_are_written_or_refused() {
    for (arguments, input, word) in [
        ("solve - --field C,Q7", "α^2 - 2", "α"),
        ("tropical - --field Q7", "x^2 - 7, y", "2 × (1/2, inf)"),
        (
            "eigen - --method qr --field R,Q7",
            "[1 2 0; 1 0 3; 0 1 1]",
            "Q7",
        ),
    ] {
        assert_eq!(answers(&format!("{arguments} --plot plot.svg"), input).1, 0);
        assert!(
            std::fs::read_to_string(concat!(env!("CARGO_TARGET_TMPDIR"), "/plot.svg"))
                .unwrap()
                .contains(word)
        );
    }
    let (lines, status) = answers("solve - --plot no/such/folder.svg", CONICS);
    assert_eq!(
        (status, &lines[0]["degree"], &lines[1]["error"]["kind"]),
        (2, &json!(4), &json!("io"))
    );
}

#[test]
fn a_large_file_is_read_whole() {
    let gap = " ".repeat(9 << 20);
    std::fs::write(
        concat!(env!("CARGO_TARGET_TMPDIR"), "/large.txt"),
        format!("1{gap}2\n3{gap}11"),
    )
    .unwrap();
    assert_eq!(
        text("det large.txt --field Q7 --prec 2", ""),
        "5 + O(7^2)\n"
    );
    assert_eq!(answers("det large.txt --max-memory 40M", "").1, 5);
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let mut child = command("solve -").spawn().unwrap();
    drop(child.stdout.take());
    child
        .stdin
        .take()
        .unwrap()
        .write_all(CONICS.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(0), &b""[..])
    );
}

#[test]
fn clusters_are_counted_apart() {
    let system = "(x-1)^2*(x-2) + O(3^3)";
    let matrix = "[1, 1; O(3^3), 1]";
    let of_system = "3 solutions with multiplicity: 1 in Q3, 0 outside, 2 in unresolved clusters";
    let of_matrix = "0 in the field, 0 outside, 2 in unresolved clusters";
    for fields in ["Q3", "Q3,Q9"] {
        assert!(text(&format!("solve - --field {fields}"), system).contains(of_system));
        assert!(text(&format!("eigen - --field {fields}"), matrix).contains(of_matrix));
    }
    let exact = text("solve - --field Q3", "(x-1)^2");
    assert!(exact.starts_with("2 solutions with multiplicity: 2 in Q3, 0 outside\n"));
}

#[test]
fn a_doubtful_name_is_warned_about_in_three_places() {
    let circuit = "U = 6*I, U*I = 24";
    let output = feed(&mut command("solve -"), circuit);
    let summary = String::from_utf8(output.stdout).unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    let (lines, status) = answers("solve -", circuit);
    assert_eq!((status, &lines[0]["degree"]), (0, &json!(0)));
    for warning in [
        summary.lines().next().unwrap(),
        stderr.as_str(),
        lines[0]["warnings"][0].as_str().unwrap(),
    ] {
        assert!(warning.contains("`I`") && warning.contains("--variables"));
    }

    let (lines, _) = answers("solve - --variables U,I", circuit);
    assert_eq!(lines[0]["variables"], json!(["U", "I"]));
    assert_eq!(lines[0]["degree"], 2);
    assert!(lines[0]["warnings"].is_null());
}

#[test]
fn a_listed_variable_may_have_indices() {
    let arguments = "solve - --field Q7 --variables x[2],x[1]";
    let (lines, _) = answers(arguments, "x[1] - 3, x[2] - 5");
    assert_eq!(lines[0]["solutions"][0]["rational"], json!(["5", "3"]));
}

#[test]
fn an_option_with_no_effect_is_warned_about() {
    let arguments = "det - --pivot --format gp";
    let expected = [
        "--pivot has no effect except on qr",
        "--format has no effect with --json",
    ];
    let (lines, status) = answers(arguments, "[3]");
    assert_eq!((status, &lines[0]["warnings"]), (0, &json!(expected)));
    let stderr = feed(&mut command(arguments), "[3]").stderr;
    assert_eq!(stderr, format!("warning: {}\n", expected[0]).as_bytes());
}
