//! alga's field traits. Nothing else in the crate depends on them.

use alga::general::{
    AbstractField, AbstractGroup, AbstractGroupAbelian, AbstractLoop, AbstractMagma,
    AbstractMonoid, AbstractQuasigroup, AbstractRing, AbstractRingCommutative, AbstractSemigroup,
    Additive, Identity, Multiplicative, TwoSidedInverse,
};
use num_traits::{One, Zero};

use super::local::{Local, LocalField};

macro_rules! abelian_group {
    ($operator:ty, $identity:expr, |$a:ident, $b:ident| $operate:expr, $inverse:expr) => {
        impl<K: LocalField> AbstractMagma<$operator> for Local<K> {
            fn operate(&self, $b: &Self) -> Self {
                let $a = self;
                $operate
            }
        }

        impl<K: LocalField> Identity<$operator> for Local<K> {
            fn identity() -> Self {
                $identity
            }
        }

        impl<K: LocalField> TwoSidedInverse<$operator> for Local<K> {
            fn two_sided_inverse(&self) -> Self {
                let $a = self;
                $inverse
            }
        }

        impl<K: LocalField> AbstractQuasigroup<$operator> for Local<K> {}
        impl<K: LocalField> AbstractSemigroup<$operator> for Local<K> {}
        impl<K: LocalField> AbstractLoop<$operator> for Local<K> {}
        impl<K: LocalField> AbstractMonoid<$operator> for Local<K> {}
        impl<K: LocalField> AbstractGroup<$operator> for Local<K> {}
        impl<K: LocalField> AbstractGroupAbelian<$operator> for Local<K> {}
    };
}

abelian_group!(Additive, Self::zero(), |a, b| a + b, -a);
abelian_group!(Multiplicative, Self::one(), |a, b| a * b, &Self::one() / a);

impl<K: LocalField> AbstractRing for Local<K> {}
impl<K: LocalField> AbstractRingCommutative for Local<K> {}
impl<K: LocalField> AbstractField for Local<K> {}
