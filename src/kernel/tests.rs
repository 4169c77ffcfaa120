//! Every kernel, on every instruction set that this CPU has, against plain big integers.

use dashu_int::UBig;
use fastrand::Rng;

use super::simd::Simd;
use super::{
    Arithmetic, Limbs, Mat, Pair, Plain, Residues, Side, Sign, Tower, Tracked, Wide, Word,
};
use crate::field::Digits;
use crate::scalars::Reals;

/// Moduli at the edges of each path: a digit of 26, 51 or 52 bits, Shoup's bound, a word, a limb,
/// the inline storage and the schoolbook product.
const MODULI: [(u64, i64); 28] = [
    (2, 1),
    (2, 26),
    (2, 27),
    (67_108_879, 1),
    (2, 50),
    ((1 << 51) - 129, 1),
    (2, 51),
    (2, 52),
    ((1 << 52) - 47, 1),
    (7, 22),
    ((1 << 62) - 57, 1),
    (2, 63),
    (3, 40),
    (2, 64),
    (2, 101),
    (2, 102),
    (2, 103),
    (2, 104),
    ((1 << 52) - 47, 2),
    ((1 << 32) - 5, 2),
    ((1 << 32) - 5, 4),
    (3, 80),
    (2, 127),
    ((1 << 62) - 57, 2),
    (2, 128),
    (7, 100),
    (2, 448),
    (3, 2700),
];

/// Shapes that overhang a tile, take each of the small paths, and are too deep for one run of sums.
const SHAPES: [[usize; 3]; 7] = [
    [1, 1, 1],
    [13, 9, 1],
    [101, 19, 1],
    [7, 2, 5],
    [27, 11, 6],
    [6, 4200, 4],
    [25, 2100, 1],
];

fn check<R: Residues>(ring: &R, modulus: &UBig, rng: &mut Rng) {
    let pack = |x: &UBig| ring.pack(&Digits::Integer(std::borrow::Cow::Borrowed(x)));
    let value = |x: &R::Elem| {
        if let Digits::Integer(value) = ring.unpack(x) {
            value.into_owned()
        } else {
            unreachable!()
        }
    };
    let bytes = modulus.to_le_bytes().len();
    for ([rows, depth, cols], extreme) in SHAPES
        .into_iter()
        .flat_map(|shape| [(shape, false), (shape, true)])
    {
        let depth = if bytes > 100 { depth.min(60) } else { depth };
        let mut entry = |_, _| {
            if extreme {
                modulus - 1u8
            } else {
                UBig::from_le_bytes(&(0..=bytes).map(|_| rng.u8(..)).collect::<Vec<_>>()) % modulus
            }
        };
        let [a, b, c] = [(rows, depth), (depth, cols), (rows, cols)]
            .map(|(rows, cols)| Mat::from_fn(rows, cols, &mut entry));
        let product = |i: usize, j: usize| {
            (0..depth).map(|l| &a[(i, l)] * &b[(l, j)]).sum::<UBig>() % modulus
        };
        let mut found = c.map(pack);
        ring.accumulate(
            found.view_mut(),
            Sign::Minus,
            a.map(pack).view(),
            b.map(pack).view(),
        );
        assert!(
            found.map(value)
                == Mat::from_fn(rows, cols, |i, j| (&c[(i, j)] + modulus - product(i, j))
                    % modulus),
            "modulo {modulus}"
        );
        assert_eq!(
            value(&ring.dot(a.transpose().map(pack).col(0), b.map(pack).col(0))),
            product(0, 0)
        );

        // A sum that is a multiple of the modulus is where a quotient is most likely to fall short.
        let mut cancelled = ring.zeros(rows, cols);
        let [twice, opposite] = [
            Mat::from_fn(rows, 2 * depth, |i, l| pack(&a[(i, l % depth)])),
            Mat::from_fn(2 * depth, cols, |l, j| {
                pack(&if l < depth {
                    b[(l, j)].clone()
                } else {
                    modulus - &b[(l - depth, j)]
                })
            }),
        ];
        ring.accumulate(
            cancelled.view_mut(),
            Sign::Plus,
            twice.view(),
            opposite.view(),
        );
        cancelled
            .data
            .push(ring.dot(twice.transpose().col(0), opposite.col(0)));
        assert!(
            cancelled.data.iter().all(|x| ring.is_zero(x)),
            "modulo {modulus}"
        );

        let mut y = c.map(pack);
        ring.axpy(y.col_mut(0), &pack(&b[(0, 0)]), a.map(pack).col(0));
        assert!(
            (0..rows)
                .all(|i| value(&y[(i, 0)]) == (&c[(i, 0)] + &b[(0, 0)] * &a[(i, 0)]) % modulus)
        );
        if let Some((valuation, unit)) = ring.split(&y[(0, 0)]) {
            assert_eq!(value(&ring.shift(&unit, valuation)), value(&y[(0, 0)]));
            assert_eq!(value(&ring.mul(&unit, &ring.invert(&unit))), UBig::ONE);
        }
    }
}

#[test]
fn integers_agree_with_big_integers() {
    let mut rng = Rng::with_seed(0);
    for (simd, (prime, digits)) in Simd::available()
        .into_iter()
        .flat_map(|simd| MODULI.map(|modulus| (simd, modulus)))
    {
        let modulus = UBig::from(prime).pow(digits as usize);
        if let Some(word) = Word::new(prime, digits, simd) {
            check(&word, &modulus, &mut rng);
            continue;
        }
        for pair in Limbs::<Pair>::new(prime, digits, simd).iter() {
            check(pair, &modulus, &mut rng);
        }
        check(
            &Limbs::<Wide>::new(prime, digits, simd).unwrap(),
            &modulus,
            &mut rng,
        );
    }
}

#[test]
fn products_of_series_agree_with_those_of_their_entries() {
    let mut rng = Rng::with_seed(0);
    for (simd, modulus) in Simd::available()
        .into_iter()
        .flat_map(|simd| [&[0, 1][..], &[2, 4, 1]].map(|modulus| (simd, modulus)))
    {
        let ring = Tower::extension(Word::new(5, 1, simd).unwrap(), modulus).series(7);
        let [a, b] = [(); 2].map(|()| {
            Mat::from_fn(9, 9, |_, _| {
                ring.element(std::iter::repeat_with(|| rng.u64(..5)))
            })
        });
        let entry = |i: usize, j: usize| {
            (0..9).fold(ring.zero(), |sum, l| {
                ring.add(&sum, &ring.mul(&a[(i, l)], &b[(l, j)]))
            })
        };
        assert!(ring.multiply(a.view(), b.view()) == Mat::from_fn(9, 9, entry));
    }
}

#[test]
fn tracked_products_claim_what_interval_arithmetic_does() {
    let ring = Tracked(Word::new(3, 30, Simd::chosen()).unwrap());
    let mut rng = Rng::with_seed(0);
    let mut entry = |_, _| match (rng.u8(..6), rng.i64(-4..5)) {
        (0, _) => ring.zero(),
        (_, exponent) => ring.ball(&rng.u64(..1000), exponent, exponent + rng.i64(0..9)),
    };
    let [a, b] = [(); 2].map(|()| Mat::from_fn(12, 12, &mut entry));
    let rows = a.transpose();
    let product = ring.multiply(a.view(), b.view());
    for (i, j) in (0..12).flat_map(|i| (0..12).map(move |j| (i, j))) {
        let expected = ring.dot(rows.col(i), b.col(j));
        assert!(
            product[(i, j)].precision == expected.precision
                && ring.size(&ring.sub(&product[(i, j)], &expected)) == super::NEGLIGIBLE
        );
    }
}

#[test]
fn floats_round_alike_on_every_instruction_set() {
    for [rows, depth, cols] in [[5, 3, 2], [40, 30, 20], [130, 300, 9]] {
        let mut rng = Rng::with_seed(0);
        let a = Mat::from_fn(rows, depth, |_, _| rng.f64() - 0.5);
        let b = Mat::from_fn(depth, cols, |_, _| rng.f64() - 0.5);
        let mut results = Vec::new();
        for simd in Simd::available() {
            let mut ring = Plain::<f64>::new(&Reals);
            ring.simd = simd;
            let mut c = ring.multiply(a.view(), b.view());
            ring.reflect(c.view_mut(), Side::Left, &0.3, a.col(0));
            ring.reflect(c.view_mut(), Side::Right, &0.3, &b.data[..cols]);
            ring.axpy(c.col_mut(0), &0.7, a.col(1));
            c.data.push(ring.dot(a.col(0), a.col(1)));
            c.data.push(ring.vector_size(a.col(0)));
            results.push(c.data);
        }
        assert!(results.iter().all(|result| *result == results[0]));
    }
}

#[test]
fn shared_work_keeps_its_order() {
    for (count, least) in [(0, 1), (1, 0), (7, 1), (100, 8), (100, 1000)] {
        let expected: Vec<_> = (0..count).map(|i| i.to_string()).collect();
        assert_eq!(super::share(count, least, |i| i.to_string()), expected);
    }
}
