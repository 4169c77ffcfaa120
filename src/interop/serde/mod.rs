//! The forms that serde stores. Their keys are kept for good.
//!
//! A value is read back through its constructor, or else its shapes are checked, so that no stored
//! data can cause a panic. A proof is not repeated: a stored result is believed.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{ErrorKind, Result};

/// What serde can write and read.
pub trait Stored: Serialize + DeserializeOwned {}

impl<T: Serialize + DeserializeOwned> Stored for T {}

/// Stores a type as a record: what is taken from a value, and how a record makes one again.
macro_rules! stored_as {
    ($(
        $([$parameter:ident: $($bound:tt)*])? $name:literal, $type:ty,
        |$value:pat_param| { $($key:ident: $kind:ty = $taken:expr),* } => $made:expr;
    )*) => {$(
        const _: () = {
            use serde::de::Error as _;
            use serde::{Deserialize, Deserializer, Serialize, Serializer};

            #[derive(Serialize, Deserialize)]
            #[serde(rename = $name, bound = "")]
            struct Record$(<$parameter: $($bound)*>)? {
                $($key: $kind,)*
            }

            impl$(<$parameter: $($bound)*>)? Serialize for $type {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    let $value = self;
                    Record$(::<$parameter>)? { $($key: $taken,)* }.serialize(serializer)
                }
            }

            impl<'de, $($parameter: $($bound)*)?> Deserialize<'de> for $type {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    let Record { $($key,)* } = Record$(::<$parameter>)?::deserialize(deserializer)?;
                    let made: Result<Self> = $made;
                    made.map_err(D::Error::custom)
                }
            }
        };
    )*};
}

/// Stores a struct as some of its fields, which must fit. The others take their defaults.
macro_rules! stored_by_fields {
    ($(
        $generics:tt $name:literal, $type:ty,
        { $($key:ident: $kind:ty),* } $(without $other:ident)? if $fits:expr;
    )*) => {
        stored_as! {$(
            $generics $name, $type, |value| { $($key: $kind = value.$key.clone()),* }
                => require($fits).map(|()| Self { $($key,)* $($other: Default::default())? });
        )*}
    };
}

mod answers;
mod decompositions;
mod input;
mod numbers;

fn require(fits: bool) -> Result<()> {
    if fits {
        Ok(())
    } else {
        ErrorKind::Shape.refuse("the parts of a stored value do not fit together")
    }
}
