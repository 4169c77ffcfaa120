//! The valuations of the first two coordinates of the solutions.

use std::collections::BTreeMap;

use plotters::prelude::{Circle, Color};

use super::chart::{Area, Axis, BLUE, Drawn, Point, Ticks, chart, draw_label, extended, span};
use crate::dynamic::value::joined;
use crate::poly::RootValuation;
use crate::solver::Tropical;

/// The share of each axis that is added for the labels.
const ROOM_FOR_LABELS: f64 = 0.08;

/// One or two valuations, each with the number of solutions that have them.
type Multiplicities<'a> = BTreeMap<&'a [RootValuation], usize>;

struct Disc {
    centre: Point,
    radius: i32,
    label: String,
}

pub fn draw(area: &Area<'_>, field: &str, tropical: &Tropical) -> Drawn {
    let discs = discs(tropical);
    let mut names = Vec::new();
    for variable in tropical.variables() {
        names.push(format!("valuation of {variable}"));
    }
    let x = axis(names.first(), discs.iter().map(|disc| disc.centre.0));
    let y = axis(names.get(1), discs.iter().map(|disc| disc.centre.1));
    let title = format!("Valuations over {field}, with multiplicities");
    let mut chart = chart(area, &title, x, y)?;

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
fn axis(name: Option<&String>, values: impl Iterator<Item = f64>) -> Axis<'_> {
    let range = extended(span(values), ROOM_FOR_LABELS);
    let (name, ticks) = match name {
        Some(name) => (name.as_str(), Ticks::All),
        None => ("", Ticks::None),
    };
    Axis { range, name, ticks }
}

fn discs(tropical: &Tropical) -> Vec<Disc> {
    let mut multiplicities = Multiplicities::new();
    for point in tropical.points() {
        let shown = point.valuations().len().min(2);
        let valuations = &point.valuations()[..shown];
        *multiplicities.entry(valuations).or_default() += point.multiplicity();
    }

    let right = infinity(&multiplicities, 0);
    let top = infinity(&multiplicities, 1);
    let mut discs = Vec::new();
    for (valuations, multiplicity) in multiplicities {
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

/// Where a valuation that is infinite, or only bounded, is drawn on that axis: past all the others.
fn infinity(multiplicities: &Multiplicities<'_>, axis: usize) -> f64 {
    let mut finite = Vec::new();
    for valuations in multiplicities.keys() {
        if let Some(RootValuation::Exactly(value)) = valuations.get(axis) {
            finite.push(value.to_f64());
        }
    }
    span(finite.into_iter()).end + 0.5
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
