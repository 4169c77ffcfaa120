//! The commands over R and C.

use num_complex::Complex;

use super::element::Element;
use super::plot::Figure;
use super::value::Value;
use crate::eigen::{Eigen, Eigenvalue};
use crate::error::{ErrorKind, Result};
use crate::exact::System;
use crate::field::FinitePrecisionField;
use crate::options::Options;
use crate::poly::RootValuation;
use crate::solver::{Solutions, Tropical};

/// The decimal digits of an `f64`, which are all that it can lose.
const FLOAT_DIGITS: f64 = 16.0;

macro_rules! float_element {
    ($float:ty, $to_value:path) => {
        impl Element for $float {
            fn to_value(&self) -> Value {
                $to_value(*self)
            }

            fn base(_: &Self::Context) -> f64 {
                10.0
            }

            fn digits_lost(_: &Self::Context, eigenvalue: &Eigenvalue<Self>) -> f64 {
                let size = FinitePrecisionField::norm(eigenvalue.value()).to_f64();
                let error = eigenvalue.error().unwrap_or(0.0);
                (error / (f64::EPSILON * size)).log10().min(FLOAT_DIGITS)
            }

            fn valuations(_: &Eigen<Self>) -> Option<&[(RootValuation, usize)]> {
                None
            }

            fn tropical(_: &System, field: &Self::Context, _: &Options) -> Result<Tropical> {
                let message = format!("{field} has no valuation; give a field such as --field Q7");
                ErrorKind::Field.refuse(message)
            }

            fn figure(_: &Self::Context, solutions: &Solutions<Self>) -> Figure {
                complex_plane(solutions)
            }
        }
    };
}

float_element!(f64, Value::Real);
float_element!(Complex<f64>, Value::Complex);

fn complex_plane<F>(solutions: &Solutions<F>) -> Figure
where
    F: FinitePrecisionField + Copy + Into<Complex<f64>>,
{
    let mut series = Vec::new();
    for (i, variable) in solutions.variables().iter().enumerate() {
        let mut points = Vec::new();
        for solution in solutions.iter() {
            let z: Complex<f64> = solution.point()[i].into();
            points.push((z.re, z.im));
        }
        series.push((variable.clone(), points));
    }
    Figure::Plane(series)
}
