//! The points in C of a parametrization, whose coefficients are integers or balls.

mod of_integers;

mod of_balls;

pub use of_balls::BallPoints;
pub use of_integers::{ComplexPoints, Points, accuracy};
