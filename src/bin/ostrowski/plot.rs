//! Pictures of answers, as SVG.

use std::collections::BTreeMap;
use std::error::Error;
use std::ops::Range;

use ostrowski::{RootValuation, Tropical};
use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub enum Figure {
    /// The log₁₀ of the subdiagonal's norm after each step; −∞ where a block split.
    Convergence(Vec<f64>),
    /// Each variable's values in the complex plane.
    Plane(Vec<(String, Vec<(f64, f64)>)>),
    /// The digits of each solution, from the place `first` on.
    Tree {
        variables: String,
        first: i64,
        paths: Vec<Vec<String>>,
    },
    Tropical(Tropical),
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn<T = ()> = Result<T, Box<dyn Error>>;

const WIDTH: u32 = 820;
const FONT: &str = "sans-serif";

/// Okabe and Ito's colours, which most colour-blind readers can tell apart.
fn colour(index: usize) -> RGBColor {
    let [_, r, g, b] = [
        0x0072b2u32,
        0xd55e00,
        0x009e73,
        0xcc79a7,
        0xe69f00,
        0x56b4e9,
        0x000000,
    ][index % 7]
        .to_be_bytes();
    RGBColor(r, g, b)
}

/// A range that holds `values` with a margin.
fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) = values
        .map(|x| x.clamp(-1e300, 1e300))
        .fold((0.0f64, 0.0f64), |(low, high), x| (low.min(x), high.max(x)));
    let margin = if high - low > 1e-300 {
        0.12 * (high - low)
    } else {
        1.0
    };
    low - margin..high + margin
}

fn number(x: &f64) -> String {
    let rounded: f64 = format!("{x:.3e}").parse().unwrap_or(*x);
    if rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}

fn integer(x: &f64) -> String {
    if (x - x.round()).abs() < 1e-9 {
        (x.round() + 0.0).to_string()
    } else {
        String::new()
    }
}

/// An axis: its range, its name, and how its ticks are written, if it has any.
struct Axis<'a>(Range<f64>, &'a str, Option<fn(&f64) -> String>);

fn chart<'a, 'b>(
    area: &'a Area<'b>,
    title: &str,
    x: Axis<'_>,
    y: Axis<'_>,
) -> Drawn<Chart<'a, 'b>> {
    let mut builder = ChartBuilder::on(area);
    builder
        .caption(title, (FONT, 20))
        .margin(12)
        .x_label_area_size(48)
        .y_label_area_size(if y.2.is_some() { 66 } else { 0 });
    let mut chart = builder.build_cartesian_2d(x.0, y.0)?;
    let (mut mesh, (across, up)) = (
        chart.configure_mesh(),
        (x.2.unwrap_or(number), y.2.unwrap_or(number)),
    );
    mesh.x_desc(x.1)
        .y_desc(y.1)
        .x_labels(8)
        .y_labels(if y.2.is_some() { 8 } else { 0 })
        .x_label_formatter(&across)
        .y_label_formatter(&up);
    mesh.label_style((FONT, 16))
        .axis_desc_style((FONT, 18))
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .draw()?;
    Ok(chart)
}

fn legend<'a, 'b: 'a>(chart: &mut Chart<'a, 'b>, position: SeriesLabelPosition) -> Drawn {
    let mut labels = chart.configure_series_labels();
    Ok(labels
        .position(position)
        .label_font((FONT, 17))
        .background_style(WHITE.mix(0.85))
        .border_style(BLACK.mix(0.3))
        .draw()?)
}

/// Writes each text centred, `raised` pixels above its point.
fn captions(chart: &mut Chart<'_, '_>, texts: Vec<(String, (f64, f64), i32)>) -> Drawn {
    let style = TextStyle::from((FONT, 16)).pos(Pos::new(HPos::Center, VPos::Bottom));
    chart.draw_series(texts.into_iter().map(|(text, at, raised)| {
        EmptyElement::at(at) + Text::new(text, (0, -raised), style.clone())
    }))?;
    Ok(())
}

fn convergence(area: &Area<'_>, curves: &[(&str, &[f64])]) -> Drawn {
    let steps = curves
        .iter()
        .map(|(_, curve)| curve.len())
        .max()
        .unwrap_or(0)
        .max(2) as f64;
    let range = span(
        curves
            .iter()
            .flat_map(|(_, curve)| curve.iter().copied().filter(|y| y.is_finite())),
    );
    let floor = range.start;
    let y = Axis(
        floor - 0.04 * (range.end - floor)..range.end,
        "log₁₀ of the subdiagonal's norm",
        Some(number),
    );
    let mut chart = chart(
        area,
        "QR iteration; a ring at the bottom is a block that split",
        Axis(0.0..1.15 * steps + 1.0, "step", Some(integer)),
        y,
    )?;
    for (index, (name, curve)) in curves.iter().enumerate() {
        let (style, points) = (
            colour(index).stroke_width(2),
            (1..).map(f64::from).zip(curve.iter().map(|y| y.max(floor))),
        );
        let line = chart.draw_series(LineSeries::new(points.clone(), style))?;
        let label = if curve.is_empty() {
            format!("{name}: no step")
        } else {
            name.to_string()
        };
        line.label(label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
        chart.draw_series(
            points
                .filter(|&(_, y)| y == floor)
                .map(|point| Circle::new(point, 4, style)),
        )?;
    }
    legend(&mut chart, SeriesLabelPosition::UpperRight)
}

fn plane(area: &Area<'_>, field: &str, series: &[(String, Vec<(f64, f64)>)]) -> Drawn {
    let points = || series.iter().flat_map(|(_, points)| points);
    let (x, y) = (
        span(points().map(|point| point.0)),
        span(points().map(|point| point.1)),
    );
    let x = x.start..x.end + 0.15 * (x.end - x.start);
    let mut chart = chart(
        area,
        &format!("Solutions in {field}"),
        Axis(x, "real part", Some(number)),
        Axis(y, "imaginary part", Some(number)),
    )?;
    for (index, (name, points)) in series.iter().enumerate() {
        // Rings of different sizes stay visible where variables share a value.
        let (style, size) = (colour(index).stroke_width(2), 3 + 2 * (index as i32 % 3));
        let rings =
            chart.draw_series(points.iter().map(|&point| Circle::new(point, size, style)))?;
        rings
            .label(name)
            .legend(move |(x, y)| Circle::new((x + 9, y), size, style));
    }
    legend(&mut chart, SeriesLabelPosition::UpperRight)
}

fn tree(area: &Area<'_>, field: &str, variables: &str, first: i64, paths: &[Vec<String>]) -> Drawn {
    let mut paths: Vec<_> = paths.iter().collect();
    paths.sort();
    // Each node sits at the mean height of the solutions that pass through it.
    let mut nodes = BTreeMap::<&[String], Vec<f64>>::new();
    for (height, path) in paths.iter().enumerate() {
        (0..=path.len())
            .for_each(|depth| nodes.entry(&path[..depth]).or_default().push(height as f64));
    }
    let place = |prefix: &[String]| {
        (
            (first + prefix.len() as i64 - 1) as f64,
            nodes[prefix].iter().sum::<f64>() / nodes[prefix].len() as f64,
        )
    };
    let depth = paths.first().map_or(1, |path| path.len()) as f64;
    let x = Axis(
        first as f64 - 1.2..first as f64 + depth - 0.5,
        "place of the digit",
        Some(integer),
    );
    let title = if paths.is_empty() {
        format!("No solution in {field}")
    } else {
        format!("Digits of ({variables}) in {field}")
    };
    let mut chart = chart(
        area,
        &title,
        x,
        Axis(-0.6..paths.len().max(1) as f64 - 0.3, "", None),
    )?;
    let branches = || nodes.keys().filter(|prefix| !prefix.is_empty());
    chart.draw_series(branches().map(|prefix| {
        PathElement::new(
            [place(&prefix[..prefix.len() - 1]), place(prefix)],
            colour(5).stroke_width(2),
        )
    }))?;
    chart.draw_series(
        nodes
            .keys()
            .map(|prefix| Circle::new(place(prefix), 3, colour(0).filled())),
    )?;
    let legible = branches().filter(|_| paths.len() <= 16);
    captions(
        &mut chart,
        legible
            .map(|prefix| (prefix[prefix.len() - 1].clone(), place(prefix), 5))
            .collect(),
    )
}

/// The first two coordinates. One that is infinite, or only bounded, is drawn past all the others.
fn tropical(area: &Area<'_>, field: &str, tropical: &Tropical) -> Drawn {
    let finite = |valuation: &RootValuation| {
        if let RootValuation::Exactly(value) = valuation {
            Some(value.to_f64())
        } else {
            None
        }
    };
    let mut points = BTreeMap::<&[RootValuation], usize>::new();
    for point in tropical.points() {
        *points
            .entry(&point.valuations()[..point.valuations().len().min(2)])
            .or_default() += point.multiplicity();
    }
    let edge = |i: usize| span(points.keys().filter_map(|point| finite(point.get(i)?))).end + 0.5;
    let coordinate = |point: &[RootValuation], i: usize| {
        point.get(i).map_or(0.0, |valuation| {
            finite(valuation).unwrap_or_else(|| edge(i))
        })
    };
    let place = |point: &[RootValuation]| (coordinate(point, 0), coordinate(point, 1));
    let names: Vec<_> = tropical
        .variables()
        .iter()
        .map(|name| format!("valuation of {name}"))
        .collect();
    let axis = |i: usize| {
        let range = span(points.keys().map(|point| coordinate(point, i)));
        Axis(
            range.start..range.end + 0.08 * (range.end - range.start),
            names.get(i).map_or("", |name| name),
            names.get(i).map(|_| number as fn(&f64) -> String),
        )
    };
    let mut chart = chart(
        area,
        &format!("Valuations over {field}, with multiplicities"),
        axis(0),
        axis(1),
    )?;
    let radius = |count: usize| (3.0 + 2.5 * (count as f64).sqrt()).min(30.0) as i32;
    chart.draw_series(points.iter().map(|(point, &count)| {
        Circle::new(place(point), radius(count), colour(0).mix(0.7).filled())
    }))?;
    let text = |point: &[RootValuation], count: usize| {
        format!(
            "{count} × ({})",
            point
                .iter()
                .map(ToString::to_string)
                .collect::<Vec<_>>()
                .join(", ")
        )
    };
    captions(
        &mut chart,
        points
            .iter()
            .map(|(point, &count)| (text(point, count), place(point), radius(count) + 3))
            .collect(),
    )
}

/// One chart with a curve for each field, or else a panel for each.
pub fn svg(figures: &[(&str, &Figure)]) -> Drawn<String> {
    let curves: Vec<_> = figures
        .iter()
        .filter_map(|&(name, figure)| {
            if let Figure::Convergence(curve) = figure {
                Some((name, &curve[..]))
            } else {
                None
            }
        })
        .collect();
    let panels = if curves.is_empty() {
        figures.len().max(1)
    } else {
        1
    };
    let (columns, mut text) = (panels.min(2), String::new());
    let rows = panels.div_ceil(columns);
    let root = SVGBackend::with_string(
        &mut text,
        (WIDTH, if panels == 1 { 460 } else { 330 * rows as u32 }),
    )
    .into_drawing_area();
    root.fill(&WHITE)?;
    for (area, (field, figure)) in root.split_evenly((rows, columns)).iter().zip(figures) {
        match figure {
            Figure::Convergence(_) => convergence(area, &curves)?,
            Figure::Plane(series) => plane(area, field, series)?,
            Figure::Tree {
                variables,
                first,
                paths,
            } => tree(area, field, variables, *first, paths)?,
            Figure::Tropical(points) => tropical(area, field, points)?,
        }
    }
    root.present()?;
    drop(root);
    Ok(text)
}
