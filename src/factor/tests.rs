//! The fields of factors, which no public call shows on their own.

use super::{Factor, Factorization, FiniteResidues, Root};
use crate::field::{Field, Valuation};
use crate::options::Options;
use crate::poly::taylor;
use crate::request::{Need, Stop};
use crate::scalars::{Fqt, GaloisField, Qp, Qq};

fn only_factor<K: FiniteResidues>(field: &K, f: &[i64]) -> Factor<K> {
    let f: Vec<_> = f.iter().map(|&c| field.integer(c)).collect();
    let [factor] = &Factorization::new(&f).unwrap().factors[..] else {
        panic!("{f:?} splits");
    };
    factor.clone()
}

/// A root to 10 digits, at which the factor must vanish.
fn checked_root<K: FiniteResidues>(factor: &Factor<K>) -> Root<K> {
    let root = factor.root(10, &Options::new()).unwrap();
    let digits = 10 * factor.ramification_index() as i64;
    assert_eq!(root.value.precision(), Some(digits));
    let images = root.embedding.map(factor.coefficients());
    let images: Vec<_> = images.iter().map(|c| root.field.embed(c)).collect();
    assert_eq!(taylor(&images, &root.value, 1)[0].valuation(), None);
    root
}

#[test]
fn a_tame_field_has_a_binomial() {
    let q7 = Qp::new(7, 30).unwrap();
    let root = checked_root(&only_factor(&q7, &[-7 - 49, 14, 0, 1]));
    assert_eq!(root.field.polynomial(), "pi^3 - 7");
}

#[test]
fn a_root_lies_in_a_wild_field_of_the_third_order() {
    // ((x² − 2)² − 8x)² − 128x, whose roots are integral, and the same at 2x, whose roots are not.
    let f = [16, -192, 32, 64, 24, -16, -8, 0, 1];
    let scaled: Vec<_> = (0..).zip(f).map(|(i, c)| c << i).collect();
    for f in [&f[..], &scaled] {
        let root = checked_root(&only_factor(&Qp::new(2, 60).unwrap(), f));
        assert_eq!(root.field.degree(), 8);
    }
}

#[test]
fn the_generator_of_the_base_keeps_its_relation() {
    // (x³ + x + 1)² + 2 has f = 3 over Q_4.
    let q4 = Qq::new(GaloisField::new(2, 2).unwrap(), 30).unwrap();
    let root = checked_root(&only_factor(&q4, &[3, 2, 1, 2, 2, 0, 1]));
    let field = root.embedding.field();
    assert_eq!(field.residue_field().degree(), 6);
    let a = root.embedding.generator(100).unwrap();
    assert_eq!((&a * &a + &a + 1).valuation_bound(), Some(100));
}

#[test]
fn the_ball_of_a_cluster_holds_its_ramified_members() {
    // x² + O(3⁵) has the member x² − 3⁵, whose roots have the valuation 5/2.
    let cluster = only_factor(&Qp::new(3, 5).unwrap(), &[0, 0, 1]);
    let root = cluster.root(10, &Options::new()).unwrap();
    assert_eq!(root.value.to_string(), "O(3^2)");
}

#[test]
fn no_digits_fix_an_inseparable_field() {
    let field = Fqt::new(GaloisField::new(2, 1).unwrap(), 30).unwrap();
    let f = [field.t(), field.integer(0), field.integer(1)];
    let root = Factorization::new(&f).unwrap().factors[0].root(10, &Options::new());
    assert!(matches!(root, Err(Stop::Request(request)) if request.need == Need::Digits));
}
