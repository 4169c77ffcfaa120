//! Adapters for the callers of `Setup`, to be deleted with it.
#![allow(dead_code)]

use super::{MatrixShadow, Multiplicities, Shadow};
use crate::error::Result;

impl dyn Shadow + '_ {
    pub fn census(&self) -> Result<&Multiplicities> {
        self.multiplicities()
    }
}

impl dyn MatrixShadow + '_ {
    pub fn census(&self) -> Multiplicities {
        self.multiplicities()
    }
}
