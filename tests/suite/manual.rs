//! The commands of the manual print what it shows.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// As a shell splits them, where only single quotes are used.
fn words(line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for (index, part) in line.split('\'').enumerate() {
        match index % 2 {
            0 => words.extend(part.split_whitespace()),
            _ => words.push(part),
        }
    }
    words
}

fn output(line: &str) -> String {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR"));
    let words = words(line);
    let (input, arguments) = match &words[..] {
        ["cat", file] => return fs::read_to_string(checkout.join(file)).unwrap(),
        ["ostrowski", arguments @ ..] => ("", arguments),
        ["echo", input, "|", "ostrowski", arguments @ ..] => (*input, arguments),
        _ => panic!("the manual runs `{line}`"),
    };
    let mut command = Command::new(env!("CARGO_BIN_EXE_ostrowski"));
    command.args(arguments).current_dir(checkout);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
}

#[test]
fn each_console_shows_what_its_commands_print() {
    for page in [
        include_str!("../../README.md"),
        include_str!("../../docs/guide.md"),
        include_str!("../../docs/rationals.md"),
        include_str!("../../docs/closure.md"),
        include_str!("../../docs/fields.md"),
    ] {
        let consoles: Vec<_> = page.split("```console\n$ ").skip(1).collect();
        assert!(!consoles.is_empty());
        for console in consoles {
            for run in console.split_once("\n```").unwrap().0.split("\n$ ") {
                let (line, shown) = run.split_once('\n').unwrap();
                assert_eq!(output(line).trim_end(), shown, "{line}");
            }
        }
    }
}
