//! Solutions in a plane: that of two real unknowns, or the complex one.

use super::chart::{Area, Axis, Drawn, Point, Ticks, chart, draw_legend, extended, span};
use super::marks::draw_markers;

/// The share of the width that is added for the legend.
const ROOM_FOR_LEGEND: f64 = 0.15;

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
        draw_markers(&mut chart, index, points, Some(variable))?;
    }
    draw_legend(&mut chart)
}

/// With one name only, the points lie on a line.
pub fn draw_real(area: &Area<'_>, field: &str, names: &[String], points: &[Point]) -> Drawn {
    let x = Axis {
        range: span(points.iter().map(|point| point.0)),
        name: &names[0],
        ticks: Ticks::All,
    };
    let y = Axis {
        range: span(points.iter().map(|point| point.1)),
        name: names.get(1).map_or("", String::as_str),
        ticks: if names.len() > 1 {
            Ticks::All
        } else {
            Ticks::None
        },
    };
    let title = match points {
        [] => format!("No solution in {field}"),
        _ => format!("Solutions in {field}"),
    };
    draw_markers(&mut chart(area, &title, x, y)?, 0, points, None)
}
