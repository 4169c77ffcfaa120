//! The coordinates of the solutions in the complex plane.

use plotters::prelude::Circle;

use super::chart::{Area, Axis, Drawn, Point, Ticks, chart, draw_legend, extended, span, stroke};

/// The share of the width that is added for the legend.
const ROOM_FOR_LEGEND: f64 = 0.15;

/// Rings of different sizes stay visible where variables share a value.
const RADII: [i32; 3] = [3, 5, 7];

pub fn draw(area: &Area<'_>, field: &str, series: &[(String, Vec<Point>)]) -> Drawn {
    let all_points = series.iter().flat_map(|(_, points)| points);
    let real_parts = span(all_points.clone().map(|point| point.0));
    let x = Axis {
        range: extended(real_parts, ROOM_FOR_LEGEND),
        name: "real part",
        ticks: Ticks::All,
    };
    let y = Axis {
        range: span(all_points.map(|point| point.1)),
        name: "imaginary part",
        ticks: Ticks::All,
    };
    let mut chart = chart(area, &format!("Solutions in {field}"), x, y)?;

    for (index, (variable, points)) in series.iter().enumerate() {
        let style = stroke(index);
        let radius = RADII[index % RADII.len()];
        let rings = points.iter().map(|&z| Circle::new(z, radius, style));
        chart
            .draw_series(rings)?
            .label(variable)
            .legend(move |(x, y)| Circle::new((x + 9, y), radius, style));
    }
    draw_legend(&mut chart)
}
