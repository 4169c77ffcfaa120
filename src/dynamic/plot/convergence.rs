//! The convergence of QR iteration, with a curve for each field.

use super::chart::{
    Area, Axis, Drawn, Point, Ticks, chart, draw_border, draw_label, draw_legend, span,
};
use super::marks::{draw_line, draw_markers};

const TITLE: &str = "QR iteration";

/// The share of the height that each field gets below the numbers, for the steps with a zero.
const ROOM_FOR_ZEROS: f64 = 0.055;

/// The steps are stretched by this factor, to leave room for the legend.
const ROOM_FOR_LEGEND: f64 = 1.2;

pub fn draw(area: &Area<'_>, curves: &[(&str, &[f64])]) -> Drawn {
    let lengths = curves.iter().map(|(_, curve)| curve.len());
    let end = ROOM_FOR_LEGEND * lengths.fold(2, usize::max) as f64 + 1.0;
    let logarithms = curves.iter().flat_map(|(_, curve)| curve.iter().copied());
    let heights = span(logarithms.filter(|y| y.is_finite()));
    let border = heights.start;
    let row = ROOM_FOR_ZEROS * (heights.end - border);

    let x = Axis {
        range: 0.0..end,
        name: "step",
        ticks: Ticks::Integers,
    };
    let y = Axis {
        range: border - (curves.len() + 1) as f64 * row..heights.end,
        name: "log₁₀ of the subdiagonal's norm",
        ticks: Ticks::Between(border, heights.end),
    };
    let mut chart = chart(area, TITLE, x, y)?;
    draw_border(&mut chart, (0.0, border), (end, border))?;
    draw_label(
        &mut chart,
        "zero: a split".to_owned(),
        (0.91 * end, border - row),
        -8,
    )?;

    for (index, &(field, curve)) in curves.iter().enumerate() {
        let points: Vec<Point> = (1..).map(f64::from).zip(curve.iter().copied()).collect();
        // After a split the norm is that of another entry, so no line joins the two.
        for run in points.split(|(_, y)| !y.is_finite()) {
            draw_line(&mut chart, index, run.to_vec())?;
        }
        let of_zeros = border - (index + 1) as f64 * row;
        let shown = |&(step, y): &Point| (step, if y.is_finite() { y } else { of_zeros });
        let markers: Vec<_> = points.iter().map(shown).collect();
        let label = if curve.is_empty() {
            format!("{field}: no step")
        } else {
            field.to_owned()
        };
        draw_markers(&mut chart, index, &markers, Some(&label))?;
    }
    draw_legend(&mut chart)
}
