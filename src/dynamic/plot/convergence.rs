//! The convergence of QR iteration, with a curve for each field.

use plotters::prelude::{Circle, LineSeries, PathElement};

use super::chart::{Area, Axis, Drawn, Point, Ticks, chart, draw_legend, span, stroke};

const TITLE: &str = "QR iteration; a ring at the bottom is a block that split";

/// The share of the height that is added at the bottom, so that the rings there are whole.
const ROOM_FOR_RINGS: f64 = 0.04;

/// The steps are stretched by this factor, to leave room for the legend.
const ROOM_FOR_LEGEND: f64 = 1.15;

pub fn draw(area: &Area<'_>, curves: &[(&str, &[f64])]) -> Drawn {
    let lengths = curves.iter().map(|(_, curve)| curve.len());
    let steps = lengths.fold(2, usize::max) as f64;
    let logarithms = curves.iter().flat_map(|(_, curve)| curve.iter().copied());
    let heights = span(logarithms.filter(|y| y.is_finite()));
    // It stands for −∞.
    let floor = heights.start;

    let x = Axis {
        range: 0.0..ROOM_FOR_LEGEND * steps + 1.0,
        name: "step",
        ticks: Ticks::Integers,
    };
    let y = Axis {
        range: floor - ROOM_FOR_RINGS * (heights.end - floor)..heights.end,
        name: "log₁₀ of the subdiagonal's norm",
        ticks: Ticks::All,
    };
    let mut chart = chart(area, TITLE, x, y)?;

    for (index, &(field, curve)) in curves.iter().enumerate() {
        let style = stroke(index);
        let mut points: Vec<Point> = Vec::new();
        for (step, logarithm) in (1..).zip(curve) {
            points.push((f64::from(step), logarithm.max(floor)));
        }
        let label = if curve.is_empty() {
            format!("{field}: no step")
        } else {
            field.to_owned()
        };
        chart
            .draw_series(LineSeries::new(points.clone(), style))?
            .label(label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));

        let splits = points.into_iter().filter(|&(_, y)| y == floor);
        chart.draw_series(splits.map(|point| Circle::new(point, 4, style)))?;
    }
    draw_legend(&mut chart)
}
