//! The commands of the manual print what it shows.

use std::fs;
use std::path::Path;
use std::process::Command;

fn output(line: &str) -> String {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR"));
    match line.split_once(' ').unwrap() {
        ("cat", file) => fs::read_to_string(checkout.join(file)).unwrap(),
        ("ostrowski", arguments) => {
            let mut command = Command::new(env!("CARGO_BIN_EXE_ostrowski"));
            let output = command
                .args(arguments.split(' '))
                .current_dir(checkout)
                .output();
            String::from_utf8(output.unwrap().stdout).unwrap()
        }
        (other, _) => panic!("the manual runs `{other}`"),
    }
}

#[test]
fn each_console_shows_what_its_commands_print() {
    for page in [
        include_str!("../../README.md"),
        include_str!("../../docs/guide.md"),
        include_str!("../../docs/rationals.md"),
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
