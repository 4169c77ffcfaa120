//! What a figure shows, as data that can be drawn again.

use super::Figure;
use super::chart::Point;
use crate::dynamic::value::Value;
use crate::lists::Listed;

impl Figure {
    /// The key `figure` of an answer.
    pub fn data(&self) -> Value {
        let (kind, keys) = match self {
            Self::Convergence(curve) => {
                let steps = (1..).zip(curve.iter().copied());
                let (norms, zeros): (Vec<_>, Vec<_>) = steps.partition(|(_, y)| y.is_finite());
                let norms = norms.iter().map(|&(step, y)| (step as f64, y)).listed();
                let zeros = zeros.iter().map(|&(step, _)| step).listed();
                (
                    "convergence",
                    vec![("xy", pairs(&norms)), ("zeros", Value::counts(&zeros))],
                )
            }
            Self::Plane(series) => {
                let names = series.iter().map(|(name, _)| name).listed();
                let points = series.iter().map(|(_, points)| pairs(points)).listed();
                (
                    "complex_plane",
                    vec![("names", Value::texts(&names)), ("xy", Value::List(points))],
                )
            }
            Self::Points(names, points) => (
                "real_plane",
                vec![("names", Value::texts(names)), ("xy", pairs(points))],
            ),
            Self::Tree(tree) => {
                let paths = tree.paths.iter().map(|path| Value::texts(path)).listed();
                let first = Value::Number(tree.first as f64);
                (
                    "digit_tree",
                    vec![("first_place", first), ("digits", Value::List(paths))],
                )
            }
            // All that it shows is under `points`.
            Self::Tropical(_) => ("valuations", Vec::new()),
        };
        Value::Record([vec![("kind", Value::text(kind))], keys].concat())
    }
}

/// A number out of the range of the floats is the largest of them.
fn pairs(points: &[Point]) -> Value {
    let number = |x: f64| Value::Number(x.clamp(f64::MIN, f64::MAX));
    Value::List(
        points
            .iter()
            .map(|&(x, y)| Value::List(vec![number(x), number(y)]))
            .listed(),
    )
}
