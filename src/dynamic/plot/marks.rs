//! The shapes and dashes that tell series apart where colour is lost.

use std::f64::consts::TAU;

use plotters::prelude::{DashedLineSeries, EmptyElement, LineSeries, PathElement};

use super::chart::{Chart, Drawn, Point, stroke};

/// The corners of a polygon, and where the first one stands, in turns from the top. The first is
/// round, and a step of 2 makes a star.
const SHAPES: [(u32, u32, f64); 7] = [
    (24, 1, 0.0),
    (3, 1, 0.0),
    (4, 1, 0.125),
    (3, 1, 0.5),
    (4, 1, 0.0),
    (5, 2, 0.0),
    (3, 1, 0.25),
];

/// A dash and a gap, in pixels. There are fewer than shapes, so that pairs repeat only after 28.
const DASHES: [Option<(i32, i32)>; 4] = [None, Some((9, 5)), Some((2, 4)), Some((16, 6))];

const RADIUS: f64 = 5.5;

/// Where a marker stands in its line of the legend.
const REACH: i32 = 12;

/// The outline of the marker of a series, around a `centre`.
fn outline(series: usize, (x, y): (i32, i32)) -> Vec<(i32, i32)> {
    let (corners, step, turn) = SHAPES[series % SHAPES.len()];
    let radius = if corners > 5 {
        RADIUS - 1.5
    } else {
        RADIUS + 0.5
    };
    let corner = |k: u32| {
        let angle = TAU * (turn + f64::from(k * step) / f64::from(corners));
        let [right, up] = [angle.sin(), angle.cos()].map(|part| (radius * part).round() as i32);
        (x + right, y - up)
    };
    (0..corners + 2).map(corner).collect()
}

/// Marks the `points` of a series, and enters it in the legend if it has a `label`.
pub fn draw_markers(
    chart: &mut Chart<'_, '_>,
    series: usize,
    points: &[Point],
    label: Option<&str>,
) -> Drawn {
    let marker = move |centre| PathElement::new(outline(series, centre), stroke(series));
    let drawn = chart.draw_series(
        points
            .iter()
            .map(|&at| EmptyElement::at(at) + marker((0, 0))),
    )?;
    if let Some(label) = label {
        drawn
            .label(label)
            .legend(move |(x, y)| marker((x + REACH, y)));
    }
    Ok(())
}

pub fn draw_line(chart: &mut Chart<'_, '_>, series: usize, points: Vec<Point>) -> Drawn {
    let style = stroke(series);
    match DASHES[series % DASHES.len()] {
        Some((dash, gap)) => chart.draw_series(DashedLineSeries::new(points, dash, gap, style))?,
        None => chart.draw_series(LineSeries::new(points, style))?,
    };
    Ok(())
}
