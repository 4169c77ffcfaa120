//! The valuations of the first two coordinates of the solutions.

use std::collections::BTreeMap;

use plotters::prelude::{Circle, Color};

use super::chart::{
    Area, Axis, BLUE, Drawn, Point, Ticks, chart, draw_border, draw_label, extended, span,
};
use crate::dynamic::value::joined;
use crate::poly::RootValuation;
use crate::solver::Tropical;

/// The share of each axis that is added for the labels.
const ROOM_FOR_LABELS: f64 = 0.08;

const BEYOND_THE_BORDER: f64 = 0.5;

/// One or two valuations, each with the number of solutions that have them.
type Multiplicities<'a> = BTreeMap<&'a [RootValuation], usize>;

struct Disc {
    centre: Point,
    radius: i32,
    label: String,
}

pub fn draw(area: &Area<'_>, field: &str, tropical: &Tropical) -> Drawn {
    let multiplicities = multiplicities(tropical);
    let discs = discs(&multiplicities);
    let mut names = Vec::new();
    for variable in tropical.variables() {
        names.push(format!("valuation of {variable}"));
    }
    let [right, top] = [0, 1].map(|axis| border(&multiplicities, axis));
    let x = axis(names.first(), discs.iter().map(|disc| disc.centre.0), right);
    let y = axis(names.get(1), discs.iter().map(|disc| disc.centre.1), top);
    let (width, height) = (x.range.clone(), y.range.clone());
    let title = format!("Valuations over {field}, with multiplicities");
    let mut chart = chart(area, &title, x, y)?;
    if discs.iter().any(|disc| disc.centre.0 > right) {
        draw_border(&mut chart, (right, height.start), (right, height.end))?;
    }
    if discs.iter().any(|disc| disc.centre.1 > top) {
        draw_border(&mut chart, (width.start, top), (width.end, top))?;
    }

    let style = BLUE.mix(0.7).filled();
    for disc in &discs {
        chart.draw_series([Circle::new(disc.centre, disc.radius, style)])?;
    }
    for disc in discs {
        draw_label(&mut chart, disc.label, disc.centre, disc.radius + 3)?;
    }
    Ok(())
}

/// The axis of a variable. With one variable only, the second axis has no name.
fn axis(name: Option<&String>, values: impl Iterator<Item = f64>, border: f64) -> Axis<'_> {
    let range = extended(span(values), ROOM_FOR_LABELS);
    let (name, ticks) = match name {
        Some(name) => (name.as_str(), Ticks::Between(range.start, border)),
        None => ("", Ticks::None),
    };
    Axis { range, name, ticks }
}

fn multiplicities(tropical: &Tropical) -> Multiplicities<'_> {
    let mut multiplicities = Multiplicities::new();
    for point in tropical.points() {
        let shown = point.valuations().len().min(2);
        let valuations = &point.valuations()[..shown];
        *multiplicities.entry(valuations).or_default() += point.multiplicity();
    }
    multiplicities
}

fn discs(multiplicities: &Multiplicities<'_>) -> Vec<Disc> {
    let [right, top] = [0, 1].map(|axis| border(multiplicities, axis) + BEYOND_THE_BORDER);
    let mut discs = Vec::new();
    for (valuations, &multiplicity) in multiplicities {
        let x = coordinate(valuations.first(), right);
        let y = coordinate(valuations.get(1), top);
        let texts = joined(valuations, ", ", ToString::to_string);
        discs.push(Disc {
            centre: (x, y),
            radius: radius(multiplicity),
            label: format!("{multiplicity} × ({texts})"),
        });
    }
    discs
}

/// Where the numbers of that axis end. A valuation that is infinite, or only bounded, lies beyond.
fn border(multiplicities: &Multiplicities<'_>, axis: usize) -> f64 {
    let mut finite = Vec::new();
    for valuations in multiplicities.keys() {
        if let Some(RootValuation::Exactly(value)) = valuations.get(axis) {
            finite.push(value.to_f64());
        }
    }
    span(finite.into_iter()).end + BEYOND_THE_BORDER / 2.0
}

fn coordinate(valuation: Option<&RootValuation>, infinity: f64) -> f64 {
    match valuation {
        Some(RootValuation::Exactly(value)) => value.to_f64(),
        Some(_) => infinity,
        None => 0.0,
    }
}

/// In pixels. The area grows with the multiplicity, up to a size that leaves the others visible.
fn radius(multiplicity: usize) -> i32 {
    (3.0 + 2.5 * (multiplicity as f64).sqrt()).min(30.0) as i32
}
