//! The fields that every generic test runs over, and the random data that it gets.

use nalgebra::DMatrix;
use num_complex::Complex;
use ostrowski::{
    Complexes, Eisenstein, ExactMatrix, Field, FinitePrecisionField, Fqt, GaloisField, Laurent,
    LongComplex, LongComplexes, LongFloat, LongReals, Method, Norm, Padic, Qadic, Qp, Qq, Qt,
    Ramified, RationalLaurent, Reals, Reals32, Valuation,
};
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

pub const METHODS: [Method; 5] = [
    Method::Auto,
    Method::Qr,
    Method::Power,
    Method::Inverse,
    Method::Classical,
];

pub type Element<C> = <<C as Case>::Field as Field>::Element;

/// The valuation and the precision of a ball, for a test that also runs over floats.
pub trait Measured: FinitePrecisionField {
    fn order(&self) -> Option<i64> {
        None
    }

    fn known_digits(&self) -> Option<i64> {
        None
    }
}

impl Measured for f64 {}
impl Measured for f32 {}
impl Measured for Complex<f64> {}
impl Measured for LongFloat {}
impl Measured for LongComplex {}
impl Measured for crate::short_float::Short {}

macro_rules! measured {
    ($($ball:ty),*) => {$(
        impl Measured for $ball {
            fn order(&self) -> Option<i64> {
                self.valuation()
            }

            fn known_digits(&self) -> Option<i64> {
                self.precision()
            }
        }
    )*};
}
measured!(
    Padic,
    Qadic,
    Laurent,
    RationalLaurent,
    Ramified<Qq>,
    Ramified<Fqt>,
    crate::pairs::Pair
);

pub trait Case {
    type Field: Field<Element: Measured>;
    /// Something small, and something outside the prime field, as text.
    const SMALL: &str;
    const GENERATOR: &str;
    /// The error that an identity may have, for entries up to a few dozen.
    const TOLERANCE: f64;
    fn field() -> Self::Field;

    /// The same field with other digits.
    fn field_at(digits: i64) -> Self::Field
    where
        Self::Field: Field<Element: Valuation>,
    {
        Element::<Self>::field_with_precision(&Self::field(), digits)
    }

    /// The N of the field, or 0 for floats.
    fn digits() -> i64 {
        Self::field().integer(1).known_digits().unwrap_or(0)
    }
}

macro_rules! cases {
    ($(
        $name:ident: $field:ty = $make:expr,
        $small:literal, $generator:literal, $tolerance:literal;
    )*) => {$(
        pub struct $name;

        impl Case for $name {
            type Field = $field;
            const SMALL: &str = $small;
            const GENERATOR: &str = $generator;
            const TOLERANCE: f64 = $tolerance;

            fn field() -> $field {
                $make
            }
        }
    )*};
}

pub fn galois(prime: u64, degree: u32) -> GaloisField {
    GaloisField::new(prime, degree).unwrap()
}

cases! {
    Q2: Qp = Qp::new(2, 40).unwrap(), "2", "1", 0.0;
    Q7: Qp = Qp::new(7, 16).unwrap(), "7", "1", 0.0;
    Q3Pair: Qp = Qp::new(3, 60).unwrap(), "3", "3^30", 0.0;
    Q7Wide: Qp = Qp::new(7, 200).unwrap(), "7", "7^50", 0.0;
    QLarge: Qp = Qp::new((1 << 62) - 57, 4).unwrap(), "(2^62 - 57)", "1", 0.0;
    Q9: Qq = Qq::new(galois(3, 2), 24).unwrap(), "3", "a", 0.0;
    F3t: Fqt = Fqt::new(galois(3, 1), 16).unwrap(), "t", "t^3", 0.0;
    F5t: Fqt = Fqt::new(galois(5, 1), 16).unwrap(), "t", "t^3", 0.0;
    F4t: Fqt = Fqt::new(galois(2, 2), 16).unwrap(), "t", "a", 0.0;
    RationalSeries: Qt = Qt::new(6).unwrap(), "t", "t", 0.0;
    Q2Wild: Eisenstein<Qq> = {
        let base = Qq::new(galois(2, 1), 1).unwrap();
        Eisenstein::new(&base, "pi^4 + 2*pi^3 + 6", 43).unwrap()
    }, "pi", "(1 + pi)", 0.0;
    F4tInseparable: Eisenstein<Fqt> = {
        let base = Fqt::new(galois(2, 2), 1).unwrap();
        Eisenstein::new(&base, "pi^2 + a*t + t^2", 15).unwrap()
    }, "pi", "(a + t)", 0.0;
    R: Reals = Reals, "(1/2)", "1", 1e-11;
    R32: Reals32 = Reals32, "(1/2)", "1", 4e-3;
    C: Complexes = Complexes, "(1/2)", "i", 1e-11;
    R70: LongReals = LongReals::new(70).unwrap(), "(1/2)", "1", 1e-15;
    C64: LongComplexes = LongComplexes::new(64).unwrap(), "(1/2)", "i", 1e-14;
    OwnFloats: crate::short_float::Bits = crate::short_float::Bits(40), "(1/2)", "1", 1e-8;
    OwnPairs: crate::pairs::Ramified = crate::pairs::Ramified { base: qp(7, 8), digits: 16 },
        "pi", "1", 0.0;
}

/// Makes a test of each generic property for each of the cases.
macro_rules! properties {
    ([$($case:ident $module:ident),*] $properties:tt) => {$(
        mod $module {
            properties!(@each $case $properties);
        }
    )*};
    (@each $case:ident [$($property:ident),*]) => {$(
        #[test]
        fn $property() {
            crate::cases::check(super::$property::<crate::cases::$case> as fn(_) -> _);
        }
    )*};
    (with a valuation: $($property:ident),*) => {
        properties!(
            [Q2 q2, Q7 q7, Q9 q9, F5t f5t, F4t f4t, Q2Wild q2_wild]
            [$($property),*]
        );
    };
    (every field: $($property:ident),*) => {
        properties!(
            [
                Q2 q2, Q7 q7, Q3Pair q3_pair, Q7Wide q7_wide, QLarge q_large, Q9 q9,
                F5t f5t, F4t f4t, RationalSeries qt, Q2Wild q2_wild, F4tInseparable f4t_inseparable,
                R r, R32 r32, C c, R70 r70, C64 c64
            ]
            [$($property),*]
        );
    };
}

/// Runs a property on seeded data; `OSTROWSKI_ROUNDS` asks for more of it.
pub fn check(property: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(5, 2026))
        .tests(rounds(20))
        .max_tests(u64::MAX)
        .quickcheck(property);
}

pub fn rounds(usual: u64) -> u64 {
    usual * std::env::var("OSTROWSKI_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

/// A matrix of entries (m + n·generator)·small^k, with many zeros and repeated rows.
#[derive(Clone, Debug)]
pub struct Grid(pub Vec<Vec<(i8, i8, u8)>>);

impl Grid {
    fn of_shape(g: &mut Gen, rows: usize, cols: usize) -> Self {
        let entry = |g: &mut Gen| {
            (
                i8::arbitrary(g) % 10 * i8::from(u8::arbitrary(g) % 5 > 0),
                i8::arbitrary(g) % 2,
                *g.choose(&[0, 0, 0, 1, 2]).unwrap(),
            )
        };
        let mut grid: Vec<Vec<_>> = (0..rows)
            .map(|_| (0..cols).map(|_| entry(g)).collect())
            .collect();
        if u8::arbitrary(g) % 4 == 1 {
            grid[0] = grid[rows - 1].clone();
        }
        Self(grid)
    }

    pub fn exact<C: Case>(&self) -> ExactMatrix {
        let row = |row: &Vec<_>| {
            row.iter()
                .map(|&entry| text::<C>(entry))
                .collect::<Vec<_>>()
                .join(", ")
        };
        self.0
            .iter()
            .map(row)
            .collect::<Vec<_>>()
            .join("\n")
            .parse()
            .unwrap()
    }

    pub fn matrix<C: Case>(&self) -> DMatrix<Element<C>> {
        self.exact::<C>().to_matrix(&C::field()).unwrap()
    }
}

pub fn text<C: Case>((m, n, k): (i8, i8, u8)) -> String {
    format!("({m} + {n}*{})*{}^{k}", C::GENERATOR, C::SMALL)
}

impl Arbitrary for Grid {
    fn arbitrary(g: &mut Gen) -> Self {
        let [rows, cols] = [(); 2].map(|()| 1 + usize::from(u8::arbitrary(g)) % g.size());
        Self::of_shape(g, rows, cols)
    }
}

#[derive(Clone, Debug)]
pub struct Square(pub Grid);

impl Arbitrary for Square {
    fn arbitrary(g: &mut Gen) -> Self {
        let n = 1 + usize::from(u8::arbitrary(g)) % g.size();
        Self(Grid::of_shape(g, n, n))
    }
}

pub fn product<F: FinitePrecisionField>(a: &DMatrix<F>, b: &DMatrix<F>) -> DMatrix<F> {
    DMatrix::from_fn(a.nrows(), b.ncols(), |i, j| {
        (0..a.ncols()).fold(F::zero(), |sum, l| {
            sum + a[(i, l)].clone() * b[(l, j)].clone()
        })
    })
}

/// A = B modulo π^N for the N of the field, or within the tolerance.
#[track_caller]
pub fn assert_close<C: Case>(a: &DMatrix<Element<C>>, b: &DMatrix<Element<C>>) {
    assert_congruent(a, b, C::digits(), C::TOLERANCE);
}

/// A = B modulo π^`digits`, or within the `tolerance`.
#[track_caller]
pub fn assert_congruent<F: Measured>(a: &DMatrix<F>, b: &DMatrix<F>, digits: i64, tolerance: f64) {
    assert_eq!(a.shape(), b.shape());
    for (x, y) in a.as_slice().iter().zip(b.as_slice()) {
        let difference = x.clone() - y.clone();
        assert!(
            vanishes(&difference, digits, tolerance),
            "{a:?} differs from {b:?} by {difference}, modulo π^{digits}"
        );
    }
}

/// Zero modulo π^N for the N of the field, or within the tolerance.
pub fn is_small<C: Case>(x: &Element<C>) -> bool {
    vanishes(x, C::digits(), C::TOLERANCE)
}

/// A ball with too few digits cannot be told from zero either, but shows nothing.
fn vanishes<F: Measured>(x: &F, digits: i64, tolerance: f64) -> bool {
    x.norm() <= Norm::new(tolerance) && x.known_digits().is_none_or(|known| known >= digits)
}

#[track_caller]
pub fn assert_isometry<C: Case>(q: &DMatrix<Element<C>>) {
    let stretch = ostrowski::operator_norm(q).unwrap();
    let condition = ostrowski::condition_number(q).unwrap();
    for norm in [stretch, condition] {
        assert!(
            (norm.to_f64() - 1.0).abs() <= C::TOLERANCE,
            "{q:?} is no isometry"
        );
    }
}

pub fn qp(prime: u64, digits: u32) -> Qp {
    Qp::new(prime, digits).unwrap()
}

pub fn matrix<K: Field>(field: &K, text: &str) -> DMatrix<K::Element> {
    text.parse::<ExactMatrix>()
        .unwrap()
        .to_matrix(field)
        .unwrap()
}
