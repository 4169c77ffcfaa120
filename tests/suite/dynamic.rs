//! The layer that front ends share.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use ostrowski::ErrorKind;
use ostrowski::dynamic::{Command, Format, Report, Settings, Task, Value};

type Change = fn(&mut Settings);

fn over(fields: &str) -> Settings {
    let mut settings = Settings::default();
    settings.field = vec![fields.to_owned()];
    settings
}

fn run(command: Command, settings: Settings, text: &str) -> Report {
    let problem = Task::new(command, settings).unwrap().read(text).unwrap();
    problem.run(|_, _| ControlFlow::Continue(())).unwrap()
}

fn get<'a>(record: &'a Value, key: &str) -> &'a Value {
    let Value::Record(keys) = record else {
        panic!("{record:?} is no record");
    };
    &keys.iter().find(|(name, _)| *name == key).unwrap().1
}

fn name(text: &str) -> Option<String> {
    Some(text.to_owned())
}

#[test]
fn each_field_has_its_answer_or_its_refusal() {
    let report = run(Command::Det, over("RR,q7,Q6"), "[1, 2; 3, 55]");
    let [real, padic, refused] = report.answers() else {
        panic!("{report:?}");
    };
    assert_eq!(padic.field(), "Q7");
    assert!(matches!(get(real.value(), "det"), Value::Real(det) if (det - 49.0).abs() < 1e-12));
    assert!(matches!(
        get(padic.value(), "det"),
        Value::Ball { text, valuation: Some(2), precision: Some(20), .. } if text == "49 + O(7^20)"
    ));
    assert_eq!(refused.error().unwrap().kind(), ErrorKind::Field);
    let kind = get(get(refused.value(), "error"), "kind");
    assert_eq!(kind, &Value::Text("field".to_owned()));
}

#[test]
fn a_sweep_shares_one_parametrization_and_gives_what_each_field_would() {
    let text = "x^3 + 2*x*y - y^2 - 5, y^3 - x^2*y + 3*x - 1";
    let sweep = run(Command::Solve, over("Q2..Q200"), text);
    for answer in sweep.answers() {
        let alone = run(Command::Solve, over(answer.field()), text);
        let [shared, alone] = [answer, &alone.answers()[0]].map(|answer| answer.value());
        assert_eq!(
            get(shared, "route"),
            &Value::Text("parametrization".to_owned())
        );
        for key in ["degree", "solutions", "outside_field", "complete"] {
            assert_eq!(get(shared, key), get(alone, key), "{}", answer.field());
        }
    }
}

#[test]
fn the_memory_of_an_answer_is_counted() {
    // Its inverse takes about 6 MB as proven balls, and a quarter of that without them.
    let row = |i: usize| {
        (0..100)
            .map(move |j| if i == j { "200 " } else { "1 " })
            .chain(["\n"])
    };
    let text: String = (0..100).flat_map(row).collect();
    let refusal = |inexact: bool, megabytes: u64| {
        let mut settings = over("R");
        settings.inexact = inexact;
        settings.max_memory = Some(megabytes << 20);
        let report = run(Command::Inverse, settings, &text);
        report.answers()[0].error().map(|error| error.kind())
    };
    assert_eq!(refusal(false, 4), Some(ErrorKind::Limit));
    assert_eq!([refusal(false, 8), refusal(true, 4)], [None, None]);
}

#[test]
fn a_report_can_cross_threads() {
    let report = std::thread::spawn(|| run(Command::Solve, over("Q7"), "x^2 - 2"));
    let text = report.join().unwrap().render(Format::Text);
    assert!(text.starts_with("2 solutions"), "{text}");
}

#[test]
fn a_choice_that_does_not_exist_is_refused() {
    let changes: [Change; 5] = [
        |settings| settings.method = name("fast"),
        |settings| settings.shift = name("fast"),
        |settings| settings.normal_form = name("fast"),
        |settings| settings.groebner = name("fast"),
        |settings| settings.plot = true,
    ];
    for change in changes {
        let mut settings = Settings::default();
        change(&mut settings);
        let error = Task::new(Command::Det, settings).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
    }
}

#[test]
fn cancelling_stops_the_remaining_fields() {
    let task = Task::new(Command::Solve, over("Q3,Q5,Q7")).unwrap();
    let problem = task.read("x^2 - 2").unwrap();
    let last_field = Arc::new(Mutex::new(String::new()));
    let seen = Arc::clone(&last_field);
    let result = problem.run(move |field, _| {
        field.clone_into(&mut seen.lock().unwrap());
        if field == "Q5" {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(*last_field.lock().unwrap(), "Q5");
}

/// The options that are warned about.
fn unused(command: Command, fields: &str, change: Change) -> Vec<String> {
    let mut settings = over(fields);
    change(&mut settings);
    let input = if matches!(command, Command::Solve | Command::Tropical) {
        "x - 1"
    } else {
        "[2]"
    };
    let mut options = Vec::new();
    for warning in run(command, settings, input).warnings() {
        let (option, _) = warning.split_once(" has no effect ").unwrap();
        options.push(option.to_owned());
    }
    options
}

#[test]
fn an_option_is_warned_about_just_where_it_has_no_effect() {
    use Command::{Det, Eigen, Qr, Solve, Tropical};
    let cases: [(&str, Change, Command, Command); 7] = [
        ("--pivot", |s| s.pivot = true, Qr, Det),
        ("--method", |s| s.method = name("power"), Eigen, Tropical),
        ("--degree", |s| s.degree = Some(2), Solve, Qr),
        ("--groebner", |s| s.groebner = name("lex"), Solve, Det),
        ("--projective", |s| s.projective = true, Tropical, Det),
        (
            "--variables",
            |s| s.variables = Some(vec!["x".into()]),
            Solve,
            Det,
        ),
        (
            "--normal-form",
            |s| s.normal_form = name("auto"),
            Solve,
            Det,
        ),
    ];
    for (option, change, with_effect, without) in cases {
        assert!(unused(with_effect, "Q7", change).is_empty(), "{option}");
        assert_eq!(unused(without, "Q7", change), [option]);
    }

    let shift: Change = |settings| settings.shift = name("constant");
    let shifted_qr: Change = |settings| {
        settings.method = name("qr");
        settings.shift = name("constant");
    };
    assert_eq!(unused(Eigen, "Q7", shift), ["--shift"]);
    assert_eq!(unused(Eigen, "R", shifted_qr), ["--shift"]);
    assert!(unused(Eigen, "R,Q7", shifted_qr).is_empty());

    let basis_and_degree: Change = |settings| {
        settings.groebner = name("lex");
        settings.degree = Some(3);
    };
    assert_eq!(unused(Solve, "Q7", basis_and_degree), ["--degree"]);
}

/// The parsers of Sage and GP recurse on a sum, so a long one must be a list.
#[test]
fn a_long_series_is_a_list_in_scripts() {
    for (field, series, period) in [
        ("F5((t))", "1/(t^2 - 2*t^4)", "1, 0, 2, 0, 4, 0, 3, 0"),
        ("F4((t))", "(a + 1)/(t^2 + t^4)", "(a + 1), 0"),
        ("Q((t))", "-1/(t^2 + t^3)", "-1, 1"),
    ] {
        let mut settings = over(field);
        settings.prec = Some(398);
        let report = run(Command::Det, settings, series);
        let repeats = 400 / period.split(',').count();
        let coefficients = vec![period; repeats].join(", ");
        let list = format!("[{}]", coefficients.trim_end_matches(", 0"));

        let sage = format!("K({list}).shift(-2).add_bigoh(398)");
        let gp = format!("(Polrev({list}, t) + O(t^(398 - (-2))))*t^-2");
        for (format, expected) in [(Format::Sage, sage), (Format::Gp, gp)] {
            // Spaces, and brackets around one coefficient, are of no consequence.
            let script = report.render(format).replace(['(', ')', ' '], "");
            assert!(
                script.contains(&expected.replace(['(', ')', ' '], "")),
                "{script}"
            );
        }
    }
}

#[test]
fn gp_is_given_the_stack_that_its_series_need() {
    for (field, entries, needs_more) in [
        ("F5((t))", 290, false),
        ("F5((t))", 310, true),
        ("F4((t))", 110, true),
        ("Q((t))", 90, false),
        ("Q((t))", 110, true),
    ] {
        let mut settings = over(field);
        settings.prec = Some(100);
        let script = run(Command::Qr, settings, &"1+t ".repeat(entries)).render(Format::Gp);
        assert_eq!(script.contains("parisizemax"), needs_more, "{field}");
    }
}

/// The words of the line of a text that starts with this one.
fn row(text: &str, first: &str) -> String {
    let mut lines = text.lines().map(|line| line.split_whitespace());
    let found = lines.find(|words| words.clone().next() == Some(first));
    found.unwrap().collect::<Vec<_>>().join(" ")
}

#[test]
fn past_three_fields_a_summary_shows_how_each_class_splits() {
    let text = |fields: &str, summary: Option<bool>| {
        let mut settings = over(fields);
        (settings.closure, settings.summary) = (true, summary);
        run(Command::Solve, settings, "(x^2 + 1)*(x^3 - 2)").render(Format::Text)
    };
    let table = text("Q,R,Q2,Q5,Q6", None);
    assert!(row(&table, "Q").starts_with("Q 0 5 degree 2 degree 3"));
    assert!(row(&table, "R").starts_with("R 1 4 (1,2) (1,1) (1,2)"));
    assert!(row(&table, "Q2").starts_with("Q2 0 5 (2,1) (3,1)"));
    assert!(row(&table, "Q5").starts_with("Q5 3 2 2×(1,1) (1,1) (1,2)"));
    assert!(row(&table, "Q6").starts_with("Q6 refused"));
    assert!(table.contains("--no-summary") && !table.contains("O(5^20)"));

    assert!(text("Q,R,Q2,Q5", Some(false)).contains("O(5^20)"));
    assert!(text("R,Q2,Q5", None).contains("O(5^20)"));
    assert!(!text("Q5", Some(true)).contains("O(5^20)"));
}

#[test]
fn real_solutions_are_plotted_in_the_plane_of_two_unknowns() {
    let mut settings = over("R");
    settings.plot = true;
    let report = run(Command::Solve, settings, "x^2 = 4, y = x + 1");
    let figure = get(report.answers()[0].value(), "figure");
    let figure: serde_json::Value = serde_json::from_str(&figure.json()).unwrap();
    let points = [[-2.0, -1.0], [2.0, 3.0]];
    assert_eq!(figure["kind"], "real_plane");
    assert_eq!(figure["names"], serde_json::json!(["x", "y"]));
    for (k, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        assert_eq!(figure["xy"][k][j].as_f64(), Some(points[k][j]));
    }
}
