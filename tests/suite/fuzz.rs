//! Seeded generated and mutated text: no panic, no overflow, and every syntax error has a place.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use ostrowski::*;

use crate::cases::*;

const SEEDS: &[&str] = &[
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
    "Two lines\neq1: x + y = 3\neq2: Eq(x, y) && z == 1",
    "INPUT\nvariable_group x; function f;\nc = 2; f = x^2 - c; END;",
    "\\begin{cases} x_{1}^2 &= \\frac{1}{2} \\\\ y = 2 \\end{cases}",
    "ring r = QQ[x]; int n = 2; ideal I = x^n-1/2; vdim(std(I));",
    "A 2x2 test;;\nname;u;v\nnorth;1,5;2\nsouth;3;4",
    "\"\",\"V1\"\n\"1\",5",
    "2×2 Diagonal{Int64}:\n 1  ⋅\n ⋅  2+1im",
    "matrix(GF(5), 2, [1, 2, 3, 4], sparse=True)",
    "\\begin{pmatrix} 1 & t^{2} \\\\ 3 & 4 \\end{pmatrix}",
    "x^2 = sqrt(6)*pi*x, 1/(y - sqrt(-1)) = x^-2, x != y",
    "Eq(x/y, 2**(1/2)) & Ne(x, 0) & Eq(y, Rational(1, 2))",
    "{(x - Sqrt[11])^2 == 0, y ≠ √6, y^2 == 6}",
    "\\left[ \\frac{1}{x} = \\sqrt{4} \\pi, \\  x \\neq 0\\right]",
    "Ideal (x^2 - 1, y/x) of Multivariate Polynomial Ring in x, y over Rational Field",
    "System of length 1\n 1 variables: x\n\n (1//2)*x.^2 - 1",
    "{{Sqrt[6], \\[Pi]}, {0, 1/Sqrt[1/6]}}",
    "[[np.float64(1.5), sqrt(-4)], [Fraction(1, 2), 1/(1 + sqrt(11))]]",
];

/// What a mutation may insert, with `|` between the pieces.
const PIECES: &str = "x|y|t|a|i|e|0|1|2|5|17|.|99999999999999999999|+|-|*|/|^|**|=|(|)|[|]|{|}|,|;|\
                      \n|\r| |\t|\"|#|//|O(|Mod(|²|⁻|−|⋅|\u{a0}|\u{feff}|é|..|%|\0|:|&|\\|_|word|\
                      sqrt(|Sqrt[|√|\\sqrt|^(1/2)|pi|π|\\pi|!=|≠|\\neq|Ne(|/x|^-1|∧|$|\\left(|<";

fn mutated(rng: &mut Rng) -> Vec<u8> {
    let pieces: Vec<&str> = PIECES.split('|').collect();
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
            _ => pieces[rng.usize(..pieces.len())].into(),
        };
        bytes.splice(start..end, piece);
    }
    bytes
}

/// Reads the text as a system, a matrix and an element, and works with what it gets.
fn exercise<K: Field>(text: &str, field: &K, rng: &mut Rng) -> [Result<()>; 3] {
    let options = Options::new().max_memory(1 << 17);
    let mut system = text.parse::<System>();
    let mut matrix = text.parse::<ExactMatrix>();
    if rng.bool() {
        system = system.map(System::inexact);
        matrix = matrix.map(ExactMatrix::inexact);
    }
    [
        system.and_then(|system| system.solve_with(field, &options).map(drop)),
        matrix.and_then(|matrix| matrix.eigen(field, &options).map(drop)),
        parse_element(field, text).map(drop),
    ]
}

fn exercise_in_some_field(text: &str, rng: &mut Rng) -> [Result<()>; 3] {
    match rng.u8(..3) {
        0 => exercise(text, &qp(5, 6), rng),
        1 => exercise(text, &Fqt::new(galois(5, 1), 6).unwrap(), rng),
        _ => exercise(text, &Complexes, rng),
    }
}

#[test]
fn no_text_panics() {
    let mut rng = Rng::with_seed(7);
    let mut answered = 0;
    for _ in 0..rounds(4000) {
        let bytes = mutated(&mut rng);
        let text = decode(&bytes);
        let outcome = catch_unwind(AssertUnwindSafe(|| exercise_in_some_field(&text, &mut rng)));
        let Ok(results) = outcome else {
            panic!("{text:?} panicked");
        };
        for result in results {
            match result {
                Ok(()) => answered += 1,
                Err(error) if error.kind() == ErrorKind::Syntax => {
                    assert!(error.line().is_some(), "{text:?} has no place");
                }
                Err(_) => {}
            }
        }
    }
    assert!(
        answered > 100,
        "the mutations should leave some inputs valid"
    );
}
