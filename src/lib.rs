//! x
#![allow(dead_code, unused_imports)]
mod error;
pub mod limits;
mod options;
mod field;
mod kernel;
pub use error::*;
pub use field::*;
pub use options::*;
mod poly;
mod fields;
pub use poly::*;
pub use fields::*;
mod linalg;
mod eigen;
pub use linalg::*;
pub use eigen::*;
