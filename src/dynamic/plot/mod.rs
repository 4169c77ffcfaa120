//! Pictures of answers, as SVG.

mod chart;
mod convergence;
mod data;
mod marks;
mod plane;
mod tree;
mod tropical;

use plotters::prelude::{IntoDrawingArea, SVGBackend, WHITE};

use crate::field::Norm;
use crate::solver::Tropical;
use chart::{Drawn, Point};
pub use tree::DigitTree;

const WIDTH: u32 = 820;
const HEIGHT_OF_ONE_PANEL: u32 = 460;
const HEIGHT_OF_A_ROW: u32 = 330;
const PANELS_IN_A_ROW: usize = 2;

/// What is drawn for one field.
pub enum Figure {
    /// The log₁₀ of the subdiagonal's norm after each step; −∞ where a block split.
    Convergence(Vec<f64>),
    /// Each variable's values in the complex plane.
    Plane(Vec<(String, Vec<Point>)>),
    /// Real solutions, by the first two of their unknowns or the only one.
    Points(Vec<String>, Vec<Point>),
    Tree(DigitTree),
    Tropical(Tropical),
}

impl Figure {
    /// The figure of QR iteration, given the subdiagonal's norm after each step.
    pub fn convergence(norms: &[Norm]) -> Self {
        Self::Convergence(norms.iter().map(|norm| norm.log(10.0)).collect())
    }

    pub fn real_points(variables: &[String], points: impl Iterator<Item = Vec<f64>>) -> Self {
        let projected = points.map(|point| (point[0], point.get(1).copied().unwrap_or(0.0)));
        Self::Points(
            variables.iter().take(2).cloned().collect(),
            projected.collect(),
        )
    }
}

/// One chart with a curve for each field, or else a panel for each. There must be a figure.
pub fn svg(figures: &[(&str, &Figure)]) -> Drawn<String> {
    let mut curves = Vec::new();
    for &(field, figure) in figures {
        if let Figure::Convergence(curve) = figure {
            curves.push((field, curve.as_slice()));
        }
    }
    let panels = if curves.is_empty() { figures.len() } else { 1 };
    let columns = panels.min(PANELS_IN_A_ROW);
    let rows = panels.div_ceil(columns);
    let height = if panels == 1 {
        HEIGHT_OF_ONE_PANEL
    } else {
        HEIGHT_OF_A_ROW * rows as u32
    };

    let mut text = String::new();
    let root = SVGBackend::with_string(&mut text, (WIDTH, height)).into_drawing_area();
    root.fill(&WHITE)?;
    for (area, (field, figure)) in root.split_evenly((rows, columns)).iter().zip(figures) {
        match figure {
            Figure::Convergence(_) => convergence::draw(area, &curves)?,
            Figure::Plane(series) => plane::draw(area, field, series)?,
            Figure::Points(names, points) => plane::draw_real(area, field, names, points)?,
            Figure::Tree(digits) => tree::draw(area, field, digits)?,
            Figure::Tropical(points) => tropical::draw(area, field, points)?,
        }
    }
    root.present()?;
    drop(root);
    Ok(text)
}
