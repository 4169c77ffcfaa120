//! Seeded generated and mutated text: no panic, no overflow, and every syntax error has a place.

use fastrand::Rng;
use ostrowski::*;

use crate::cases::*;

const SEEDS: [&str; 10] = [
    "x^2 + y^2 = 10\nx*y - 1/2",
    "x,y\n5\nx^2-t,\ny*x-1",
    "2 2\n x**2 - 1.5E+00;\n y - x;\nTITLE",
    "ring r = (0,t),(x,y(1..2)),dp; poly f = x2; ideal I = f-1,y(1),2xy(2)-1;",
    "[x² − 2 + O(5^4), Mod(2,5)*y - 1/t]",
    "[1, 2/3; -4e2, t^-1 + O(t^3)]",
    "1,5;2\n\"3\";4",
    "{{1, 2 + i}, {a, 4}}",
    "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1\n2 1 -2.5",
    "A = Mat([1 2\n3 4])",
];

const PIECES: [&str; 44] = [
    "x",
    "y",
    "t",
    "a",
    "i",
    "e",
    "0",
    "1",
    "2",
    "5",
    "17",
    ".",
    "99999999999999999999",
    "+",
    "-",
    "*",
    "/",
    "^",
    "**",
    "=",
    "(",
    ")",
    "[",
    "]",
    "{",
    ",",
    ";",
    "\n",
    "\r",
    " ",
    "\"",
    "#",
    "//",
    "O(",
    "Mod(",
    "²",
    "⁻",
    "−",
    "\u{a0}",
    "\u{feff}",
    "é",
    "..",
    "%",
    "\0",
];

fn mutated(rng: &mut Rng) -> Vec<u8> {
    let mut bytes = if rng.u8(..5) == 0 {
        Vec::new()
    } else {
        SEEDS[rng.usize(..SEEDS.len())].as_bytes().to_vec()
    };
    for _ in 0..rng.usize(1..if bytes.is_empty() { 14 } else { 4 }) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..3));
        let piece = match rng.u8(..10) {
            0 => vec![rng.u8(..)],
            1 => bytes[start / 2..start].to_vec(),
            2 => Vec::new(),
            _ => PIECES[rng.usize(..PIECES.len())].into(),
        };
        bytes.splice(start..end, piece);
    }
    bytes
}

fn exercise<K: Field>(text: &str, field: &K, rng: &mut Rng) -> [Result<()>; 3] {
    let (options, inexact) = (Options::new().max_memory(1 << 17), rng.bool());
    let solve = |system: System| {
        if inexact { system.inexact() } else { system }
            .solve_with(field, &options)
            .map(drop)
    };
    let factor = |a: ExactMatrix| {
        if inexact { a.inexact() } else { a }
            .eigen(field, &options)
            .map(drop)
    };
    [
        text.parse().and_then(solve),
        text.parse().and_then(factor),
        parse_element(field, text).map(drop),
    ]
}

#[test]
fn no_text_panics() {
    let (mut rng, mut answered) = (Rng::with_seed(7), 0);
    for _ in 0..rounds(4000) {
        let bytes = mutated(&mut rng);
        let text = decode(&bytes);
        let run = std::panic::AssertUnwindSafe(|| match rng.u8(..3) {
            0 => exercise(&text, &qp(5, 6), &mut rng),
            1 => exercise(&text, &Fqt::new(galois(5, 1), 6).unwrap(), &mut rng),
            _ => exercise(&text, &Complexes, &mut rng),
        });
        for result in std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("{text:?} panicked"))
        {
            answered += usize::from(result.is_ok());
            assert!(
                !result.is_err_and(|error| error.kind() == ErrorKind::Syntax && error.line().is_none()),
                "{text:?} has no place"
            );
        }
    }
    assert!(
        answered > 100,
        "the mutations should leave some inputs valid"
    );
}
