//! The commands over R and C.

use std::f64::consts::LOG10_2;

use num_complex::Complex;

use super::element::Element;
use super::plot::Figure;
use super::value::Value;
use crate::eigen::{Eigen, Eigenvalue, Slopes};
use crate::enclosure::ball::Ball;
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, Field, FloatField, Norm};
use crate::input::{ExactMatrix, System};
use crate::options::Options;
use crate::poly::RootValuation;
use crate::scalars::{LongComplex, LongFloat};
use crate::solver::{Solutions, Tropical};

/// A norm prints three digits, and a bound must not be rounded down.
const MARGIN_OF_A_PRINTED_BOUND: f64 = 1.01;

macro_rules! float_element {
    ($float:ty, $to_value:expr, $error_value:path) => {
        impl Element for $float {
            fn to_value(&self) -> Value {
                $to_value(self.to_owned().into())
            }

            fn ball_value(ball: &Ball) -> Value {
                if Self::IS_REAL {
                    Value::RealBall(Box::new(ball.re().clone()))
                } else {
                    Value::ComplexBall(Box::new(ball.clone()))
                }
            }

            fn error_value(error: Norm) -> Value {
                $error_value(error)
            }

            fn base(_: &Self::Context) -> f64 {
                10.0
            }

            fn digits_lost(field: &Self::Context, eigenvalue: &Eigenvalue<Self>) -> f64 {
                digits_lost(field, eigenvalue)
            }

            fn valuations(_: &Eigen<Self>) -> Option<&[(RootValuation, usize)]> {
                None
            }

            fn tropical(_: &System, field: &Self::Context, _: &Options) -> Result<Tropical> {
                no_valuation(field)
            }

            fn slopes(_: &ExactMatrix, field: &Self::Context, _: &Options) -> Result<Slopes<Self>> {
                no_valuation(field)
            }

            fn figure(_: &Self::Context, solutions: &Solutions<Self>) -> Figure {
                in_a_plane(solutions)
            }
        }
    };
}

float_element!(f64, Value::Real, error_as_number);
float_element!(Complex<f64>, Value::Complex, error_as_number);
float_element!(LongFloat, Value::LongReal, error_as_text);
float_element!(LongComplex, Value::LongComplex, error_as_text);

fn no_valuation<T>(field: &impl Field) -> Result<T> {
    ErrorKind::Field.refuse(format!(
        "{field} has no valuation; give a field such as --field Q7"
    ))
}

fn error_as_number(error: Norm) -> Value {
    Value::Number(error.to_f64_error())
}

/// The error of a long float may be out of the range of a number in JSON.
fn error_as_text(error: Norm) -> Value {
    Value::text(error * Norm::new(MARGIN_OF_A_PRINTED_BOUND))
}

/// At most all that the floats have.
fn digits_lost<F: ArchimedeanField>(field: &F::Context, eigenvalue: &Eigenvalue<F>) -> f64 {
    let all = f64::from(F::Real::significant_bits(&F::reals(field))) * LOG10_2;
    let error = eigenvalue.error_norm().unwrap_or(Norm::ZERO);
    let rounding = field.epsilon() * eigenvalue.value().norm();
    (error / rounding).log(10.0).min(all.round())
}

fn in_a_plane<F: ArchimedeanField>(solutions: &Solutions<F>) -> Figure {
    if F::IS_REAL {
        let real = |x: &F| x.parts().re.to_f64();
        let points = solutions
            .iter()
            .map(|x| x.point().iter().map(real).collect());
        return Figure::real_points(solutions.variables(), points);
    }
    let mut series = Vec::new();
    for (i, variable) in solutions.variables().iter().enumerate() {
        let mut points = Vec::new();
        for solution in solutions.iter() {
            let z = solution.point()[i].parts();
            points.push((z.re.to_f64(), z.im.to_f64()));
        }
        series.push((variable.clone(), points));
    }
    Figure::Plane(series)
}
