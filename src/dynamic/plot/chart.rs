//! What all pictures share: axes, colours, legends and labels.

use std::error::Error;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

type Plane = Cartesian2d<RangedCoordf64, RangedCoordf64>;
pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Plane>;
pub type Drawn<T = ()> = Result<T, Box<dyn Error>>;
pub type Point = (f64, f64);

const FONT: &str = "sans-serif";
const TICKS_ON_AN_AXIS: usize = 8;

/// The share of an axis that is left free at each end.
const MARGIN: f64 = 0.12;

/// Coordinates are kept below this, and lengths above its inverse, so that no scale overflows.
const LARGEST: f64 = 1e300;

pub const BLUE: RGBColor = RGBColor(0x00, 0x72, 0xb2);
pub const SKY_BLUE: RGBColor = RGBColor(0x56, 0xb4, 0xe9);

/// Okabe and Ito's colours, which most colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    BLUE,
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0xe6, 0x9f, 0x00),
    SKY_BLUE,
    BLACK,
];

/// The line of the series with that index.
pub fn stroke(index: usize) -> ShapeStyle {
    COLOURS[index % COLOURS.len()].stroke_width(2)
}

/// A range that holds zero and the `values`, with a margin.
pub fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let mut low = 0.0f64;
    let mut high = 0.0f64;
    for value in values {
        let value = value.clamp(-LARGEST, LARGEST);
        low = low.min(value);
        high = high.max(value);
    }
    let margin = if high - low > 1.0 / LARGEST {
        MARGIN * (high - low)
    } else {
        1.0
    };
    low - margin..high + margin
}

/// `range`, longer at its end by that `share`.
pub fn extended(range: Range<f64>, share: f64) -> Range<f64> {
    range.start..range.end + share * (range.end - range.start)
}

/// Which ticks of an axis are labelled.
#[derive(Clone, Copy, PartialEq)]
pub enum Ticks {
    All,
    /// Those between two numbers. Beyond them stands what is no number.
    Between(f64, f64),
    Integers,
    None,
}

impl Ticks {
    fn label(self, x: f64) -> String {
        match self {
            Self::All => four_digits(x),
            Self::Between(low, high) if (low..=high).contains(&x) => four_digits(x),
            // Adding zero takes the sign from −0.
            Self::Integers if (x - x.round()).abs() < 1e-9 => (x.round() + 0.0).to_string(),
            Self::Between(..) | Self::Integers | Self::None => String::new(),
        }
    }
}

fn four_digits(x: f64) -> String {
    let rounded: f64 = format!("{x:.3e}").parse().unwrap_or(x);
    if rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}

pub struct Axis<'a> {
    pub range: Range<f64>,
    pub name: &'a str,
    pub ticks: Ticks,
}

/// An empty chart with its title and its grid.
pub fn chart<'a, 'b>(
    area: &'a Area<'b>,
    title: &str,
    x: Axis<'_>,
    y: Axis<'_>,
) -> Drawn<Chart<'a, 'b>> {
    let has_y_ticks = y.ticks != Ticks::None;
    let mut chart = ChartBuilder::on(area)
        .caption(title, (FONT, 20))
        .margin(12)
        .x_label_area_size(48)
        .y_label_area_size(if has_y_ticks { 66 } else { 0 })
        .build_cartesian_2d(x.range, y.range)?;
    chart
        .configure_mesh()
        .x_desc(x.name)
        .y_desc(y.name)
        .x_labels(TICKS_ON_AN_AXIS)
        .y_labels(if has_y_ticks { TICKS_ON_AN_AXIS } else { 0 })
        .x_label_formatter(&|value| x.ticks.label(*value))
        .y_label_formatter(&|value| y.ticks.label(*value))
        .label_style((FONT, 16))
        .axis_desc_style((FONT, 18))
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .draw()?;
    Ok(chart)
}

pub fn draw_legend<'a, 'b: 'a>(chart: &mut Chart<'a, 'b>) -> Drawn {
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperRight)
        .label_font((FONT, 17))
        .background_style(WHITE.mix(0.85))
        .border_style(BLACK.mix(0.3))
        .draw()?;
    Ok(())
}

/// Writes `text` centred, `raised` pixels above `point`.
pub fn draw_label(chart: &mut Chart<'_, '_>, text: String, point: Point, raised: i32) -> Drawn {
    let style = TextStyle::from((FONT, 16)).pos(Pos::new(HPos::Center, VPos::Bottom));
    chart.draw_series([EmptyElement::at(point) + Text::new(text, (0, -raised), style)])?;
    Ok(())
}

/// A line between the numbers of an axis and what is no number.
pub fn draw_border(chart: &mut Chart<'_, '_>, from: Point, to: Point) -> Drawn {
    chart.draw_series(DashedLineSeries::new(
        [from, to],
        3,
        3,
        BLACK.stroke_width(1),
    ))?;
    Ok(())
}
