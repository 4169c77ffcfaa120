//! A matrix is cut into cells before any is read, so that no layout can change its entries.

use ErrorKind::{Field, Shape, Syntax};
use nalgebra::DMatrix;
use num_complex::Complex;
use ostrowski::*;

use crate::cases::*;

fn read(text: &str) -> Result<DMatrix<Complex<f64>>> {
    text.parse::<ExactMatrix>()?.to_matrix(&Complexes)
}

fn real(rows: usize, entries: &[f64]) -> DMatrix<Complex<f64>> {
    DMatrix::from_row_slice(rows, entries.len() / rows, entries).map(Complex::from)
}

#[track_caller]
fn assert_all_read_as(expected: &DMatrix<Complex<f64>>, texts: &[&str]) {
    for text in texts {
        assert_eq!(read(text).as_ref(), Ok(expected), "{text}");
    }
}

#[track_caller]
fn assert_refused(cases: &[(&str, ErrorKind, usize, usize)]) {
    for &(text, kind, line, column) in cases {
        let error = read(text).expect_err(text);
        let found = (error.kind(), error.line(), error.column());
        assert_eq!(found, (kind, Some(line), Some(column)), "{text}: {error}");
    }
}

#[test]
fn separators_and_wrappers_leave_the_entries_alone() {
    assert_all_read_as(
        &real(2, &[8.0, -0.5, 0.0, 4.0, 7.0, 12.0]),
        &[
            "8 -0.5 0;\n4 7 12;",
            "\t8 -0.5 0\n\t4 7 12\t",
            "8\t\t-0.5\t0\n4\t\t7\t12",
            "8\t-0,5\t0\n4\t7\t12",
            "8,\t-0.5,\t0\n4,\t7,\t12",
            ",8,-0.5,0,,\n,4,7,12,,\n,,,,,",
            "8,\"-0,5\",0\n4,7,12",
            "% MATLAB\nB =\n\n   8.0000  -0.5000        0\n   4.0000   7.0000  12.0000",
            "B = [8, -0.5, 0\n     4, 7, 12];",
            "[[8. -0.5\n   0.]\n [4. 7.\n   12.]]",
            "[8 -5.0 E-1 0]\n\n[4 7 12]",
            "{{8, -5.*^-1, 0}, {4, 7, 3 (2 + 2)}}",
            "2×3 SparseMatrixCSC{Float64, Int64} with 5 stored entries:\n 8  -0.5  ⋅\n 4  7  12",
            "```csv\n// weights\n8,-0.5,0\n4,7,12\n```",
            "2 x 3\n8 -0.5 0\n4 7 12",
            "Float64[8 -1//2 0; 4 7 12]",
            "M = matrix(RDF, 2, 3, [8, -1/2, 0, 4, 7, 12], sparse=True)",
            "Matrix([\n[8, -1/2, 0],\n[4, 7, 12]])",
            "matrix([8, -1/2, 0], [4, 7, 12]);",
            "The weights\nnumpy.array([[8, -0.5, 0], [4, 7, 12]], dtype=np.float64)",
            "$B = \\begin{bmatrix} 2^{3} & -\\tfrac{1}{2} & 0 \\\\ % top\n\
             4 & 7 & 3 \\cdot 4 \\\\ \\end{bmatrix}$",
            "\\left(\\begin{array}{rrr}\n8 & -0.5 & 0 \\\\\n4 & 7 & 12\n\\end{array}\\right)",
        ],
    );
}

#[test]
fn titles_and_labels_are_passed_over() {
    assert_all_read_as(
        &real(2, &[8.0, -0.5, 0.0, 4.0, 7.0, 12.0]),
        &[
            "Edge weights\n8 -0.5 0\n4 7 12",
            "A matrix of weights, from run 5; final\n8 -0.5 0\n4 7 12",
            "Table 4\n\n8 -0.5 0\n4 7 12",
            "Weights, final\n8,-0.5,0\n4,7,12",
            "A 2 by 3 example\n8 -0.5 0\n4 7 12",
            ",2001,2005,2009\nnorth,8,-0.5,0\nsouth,4,7,12",
            "a,b,c\n8,-0.5,0\n4,7,12",
            "mass (kg)\tspeed\tx_1\n8\t-0.5\t0\n4\t7\t12",
            "north 8 -0.5 0\nsouth 4 7 12",
            ",0,1,2\n0,8,-0.5,0\n1,4,7,12",
            ",u,v,w\n1999-12-30,8,-0.5,0\n1999-12-31,4,7,12",
            "   0    1   2\n0  8 -0.5   0\n1  4  7.0  12",
            "  V1   V2 V3\n1  8 -0.5  0\n2  4  7.0 12",
            "\"V1\" \"V2\" \"V3\"\n\"1\" 8 -0.5 0\n\"2\" 4 7 12",
            "     [,1] [,2] [,3]\n[1,]    8 -0.5    0\n[2,]    4  7.0   12",
            "Survey 1999;;;\n;;;\nsite;u;v;w\nnorth;8;-0,5;0\nsouth;4;7;12",
        ],
    );
}

#[test]
fn constants_are_never_labels() {
    let field = F4t::field();
    for text in ["t a\n1 0", "t,1\na,0", "a*t t^2\n1 0", "O(t^2) 1\nO(t) 0"] {
        assert_eq!(matrix(&field, text).shape(), (2, 2), "{text}");
    }
}

#[test]
fn imaginary_parts_stay_with_their_numbers() {
    let entries = [(1.0, -4.0), (0.0, 10.0), (5.0, 0.0), (-2.0, 1.0)];
    let entries = entries.map(|(re, im)| Complex::new(re, im));
    assert_all_read_as(
        &DMatrix::from_row_slice(2, 2, &entries),
        &[
            "[[ 1. -4.j  0.+10.j]\n [ 5. +0.j -2. +1.j]]",
            "array([[ 1. -4.j,  0.+10.j],\n [ 5. +0.j, -2. +1.j]])",
            "[[(1-4j), 10j], [5, (-2+1j)]]",
            "2×2 Matrix{Complex{Int64}}:\n 1-4im   0+10im\n 5+0im  -2+1im",
            "   1 -  4i    0 + 10i\n   5 +  0i   -2 +  1i",
            "{{1 - 4 I, 10 I}, {5, -2 + I}}",
            "1 - 4 I, 10 I\n5, -2 + I",
        ],
    );
}

#[test]
fn cells_are_never_joined_or_dropped() {
    assert_refused(&[
        ("1.0e-02 *\n\n5 1\n2 8", Syntax, 1, 1),
        ("5  ⋅  1\n2  ⋅  8", Syntax, 1, 4),
        ("5   -   1\n2   -   8", Syntax, 1, 5),
        ("5\t-\t1\n2\t-\t8", Syntax, 1, 3),
        ("5 1- 4\n2 8- 4", Syntax, 1, 3),
        ("5;1-\n2;8", Syntax, 1, 3),
        ("5\t\t1\n\t2\t8", Syntax, 1, 3),
        ("5\t\n\t8", Syntax, 2, 1),
        ("5,####\n2,####", Syntax, 1, 3),
        ("[5 -1, 2 -8]", Syntax, 1, 4),
        ("[5, 1,\n 2, 8]", Syntax, 1, 6),
        ("[5 1\n 4]\n[2 8\n 4]", Syntax, 2, 2),
        ("[[5, 1] [2, 8]]", Syntax, 1, 10),
        ("[[5, 1], []]", Shape, 1, 11),
        ("[5 1; 2 8]'", Syntax, 1, 11),
        ("[[5 ... 1]\n [2 ... 8]]", Syntax, 1, 5),
        ("[5;; 1]", Syntax, 1, 3),
        ("5.25-1.50 4\n2.75-8.00 4", Syntax, 1, 1),
        ("n = 2\n5\n8", Syntax, 1, 1),
    ]);
}

#[test]
fn what_only_looks_like_a_number_is_refused() {
    assert_refused(&[
        ("5,1;\n2,8;", Syntax, 1, 1),
        ("5 100\t1 200\n2\t8", Syntax, 1, 3),
        ("5\u{202f}100 1\n2\u{202f}300 8", Syntax, 1, 2),
        ("5\u{a0}100 1\n2\u{a0}300 8", Syntax, 1, 2),
        ("5 000 1\n2 500 8", Syntax, 1, 3),
        ("5,000,1\n2,500,8", Syntax, 1, 3),
        ("\"5,100\",1\n2,8", Syntax, 1, 2),
        ("5.100;1,5\n2;8", Syntax, 1, 1),
        ("\"5,1\"\n\"2,8\"", Syntax, 1, 2),
        ("1999-12-30,5\n1999-12-31,8", Syntax, 1, 1),
        ("5 12/30/99\n8 12/31/99", Syntax, 1, 3),
        ("5;1999-11\n8;1999-12", Syntax, 1, 3),
    ]);
}

#[test]
fn what_could_be_a_label_or_data_is_refused() {
    assert_refused(&[
        ("id,u,v\n1,5,1\n2,2,8", Syntax, 1, 1),
        ("Two rows\n1 5 1\n2 2 8", Syntax, 2, 1),
        (",4,7\n3,5,1\n6,2,8", Syntax, 1, 1),
        ("NaN 5\nNA 8", Syntax, 1, 1),
        ("inf nan\n2 8", Syntax, 1, 1),
        ("five 1\n2 8", Syntax, 1, 1),
        ("u,v\n5,u", Syntax, 1, 1),
        ("site,u\nnorth,5\nTotal,5", Syntax, 3, 1),
        ("north 5\nsouth 2 8\neast 4 7", Shape, 2, 7),
        ("site,2001,2005\nnorth,5,1\nsouth,2,8", Syntax, 1, 1),
        ("north 5,1\nsouth 2,8", Syntax, 1, 7),
        ("1. 5 1\n2. 2 8", Syntax, 1, 1),
        ("top 5 1\n[2 8]", Syntax, 1, 1),
        ("times 100\n\n5 1\n2 8", Syntax, 1, 1),
        ("Matrix([5, 1])", Syntax, 1, 8),
    ]);
}

#[test]
fn what_a_header_declares_is_checked() {
    assert_refused(&[
        ("3×2 Matrix{Int64}:\n 5  1\n 2  8", Shape, 1, 1),
        ("2×3 Matrix{Int64}:\n 5 - 1 4\n 2 - 8 4", Shape, 1, 3),
        ("Weights (3x2)\n5 1\n2 8", Shape, 1, 10),
        ("sep=,\n5;1", Syntax, 2, 2),
        ("matrix(ZZ, 2, 3, [5, 1, 2, 8])", Shape, 1, 15),
        ("north,east,south\n5,1\n2,8", Shape, 1, 1),
        ("matrix(GF(5), [[1, 2]])", Field, 1, 11),
        ("matrix(Zmod(6), [[1, 2]])", Syntax, 1, 8),
        ("array([[1.5, 2]], dtype=int)", Syntax, 1, 19),
        (
            "\\begin{pmatrix} 2\\frac{1}{2} \\end{pmatrix}",
            Syntax,
            1,
            18,
        ),
        ("\\begin{pmatrix} 2^10 \\end{pmatrix}", Syntax, 1, 19),
        ("\\begin{pmatrix} 5 & 1 \\end{pmatrix}^T", Syntax, 1, 36),
        (
            "%%MatrixMarket matrix array complex hermitian\n1 1\n5 1",
            Shape,
            3,
            1,
        ),
    ]);
}

/// How a program writes a matrix: what opens it, ends a cell, ends a row, and closes it.
const LAYOUTS: [[&str; 4]; 9] = [
    ["", " ", "\n", "\n"],
    ["", "\t", "\r\n", ""],
    ["", ",", "\n", ""],
    ["", "; ", "\n", ""],
    ["\"", "\",\"", "\"\n\"", "\""],
    ["[", "  ", "]\n[", "]"],
    ["[", ", ", "; ", "]"],
    ["{{", ",", "},\n{", "}}"],
    ["\\begin{matrix}", "&", "\\\\", "\\end{matrix}"],
];

fn written(cells: &[Vec<String>], [open, separator, row_end, close]: [&str; 4]) -> String {
    let rows: Vec<String> = cells.iter().map(|row| row.join(separator)).collect();
    format!("{open}{}{close}", rows.join(row_end))
}

#[test]
fn every_layout_gives_the_matrix_and_a_spoilt_cell_gives_none() {
    const SPOILT: [&str; 9] = [
        "",
        "-",
        "7-",
        "NaN",
        "n/a",
        "#REF!",
        "5%",
        "2001-02-03",
        "1.2.3",
    ];
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..rounds(60) {
        let rows = rng.usize(2..5);
        let columns = rng.usize(2..5);
        let quarters = (0..rows * columns).map(|_| f64::from(rng.i16(..)) / 4.0);
        let entries: Vec<f64> = quarters.collect();
        let mut cells: Vec<Vec<String>> = Vec::new();
        for row in entries.chunks(columns) {
            cells.push(row.iter().map(f64::to_string).collect());
        }
        for layout in LAYOUTS {
            let text = written(&cells, layout);
            // The comment keeps it from the short cut for files of numbers alone.
            let commented = format!("# weights\n{text}");
            assert_all_read_as(&real(rows, &entries), &[&text, &commented]);
        }
        cells[rng.usize(..rows)][rng.usize(..columns)] = SPOILT[rng.usize(..SPOILT.len())].into();
        for layout in LAYOUTS {
            let text = written(&cells, layout);
            assert!(read(&text).is_err(), "{text}");
        }
    }
}
