//! From candidates to solutions, on the equations themselves. Nothing here knows which route found
//! a point.

pub mod estimates;
pub mod hensel;
pub mod krawczyk;
