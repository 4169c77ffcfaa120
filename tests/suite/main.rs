//! One test binary, so that the generic code is compiled once for each field.

#[macro_use]
mod cases;

#[path = "../../examples/custom_ramified.rs"]
#[expect(dead_code, reason = "only its field is needed")]
mod pairs;
#[path = "../../examples/custom_short_float.rs"]
#[expect(dead_code, reason = "only its field is needed")]
mod short_float;

mod approximate;
mod built;
mod closure;
#[cfg(feature = "cli")]
mod command_line;
mod conditions;
mod constants;
mod determined;
#[cfg(feature = "dynamic")]
mod dynamic;
mod eigen;
mod everyday_matrices;
mod factoring;
mod fields;
mod floats;
mod fuzz;
mod graded;
mod input;
mod inseparable;
#[cfg(all(feature = "serde", feature = "num-rational", feature = "dynamic"))]
mod interop;
mod laws;
mod linalg;
mod long_floats;
mod long_products;
#[cfg(feature = "cli")]
mod manual;
mod matrix_balls;
mod measured_matrices;
mod members;
mod memory;
mod notation;
mod numbers;
mod overflow;
mod own_algorithms;
mod paper;
mod parts;
mod precision;
#[cfg(feature = "cli")]
mod proven_output;
mod radii;
mod ramified;
mod rationals;
mod rough_points;
mod routes;
mod scaled;
mod selected;
mod several_matrices;
mod short_cuts;
mod slips;
mod solution_balls;
mod solver;
mod statements;
#[cfg(feature = "serde")]
mod stored;
mod tables;
mod unknowns;
mod unlawful;
