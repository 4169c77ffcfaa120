//! The solutions in a field with a valuation, as a tree that branches where their digits differ.

use std::collections::BTreeMap;

use plotters::prelude::{Circle, Color, PathElement};

use super::chart::{Area, Axis, BLUE, Drawn, Point, SKY_BLUE, Ticks, chart, draw_label};

/// With more solutions than this, the digits would be written over each other.
const MOST_LABELLED: usize = 16;

pub struct DigitTree {
    pub variables: String,
    /// The place of the first digit.
    pub first: i64,
    /// For each solution and each place, the digits of its coordinates.
    pub paths: Vec<Vec<String>>,
}

/// Where each node is drawn: at the mean height of the solutions that begin with its digits.
fn nodes(tree: &DigitTree) -> BTreeMap<&[String], Point> {
    let mut paths: Vec<_> = tree.paths.iter().collect();
    paths.sort();
    let mut heights = BTreeMap::<&[String], Vec<f64>>::new();
    for (height, path) in paths.into_iter().enumerate() {
        for depth in 0..=path.len() {
            let through_node = heights.entry(&path[..depth]).or_default();
            through_node.push(height as f64);
        }
    }

    let mut nodes = BTreeMap::new();
    for (digits, heights) in heights {
        let place = tree.first + digits.len() as i64 - 1;
        let mean = heights.iter().sum::<f64>() / heights.len() as f64;
        nodes.insert(digits, (place as f64, mean));
    }
    nodes
}

pub fn draw(area: &Area<'_>, field: &str, tree: &DigitTree) -> Drawn {
    let first = tree.first as f64;
    let depth = tree.paths.first().map_or(1, Vec::len) as f64;
    let x = Axis {
        range: first - 1.2..first + depth - 0.5,
        name: "place of the digit",
        ticks: Ticks::Integers,
    };
    let y = Axis {
        range: -0.6..tree.paths.len().max(1) as f64 - 0.3,
        name: "",
        ticks: Ticks::None,
    };
    let title = if tree.paths.is_empty() {
        format!("No solution in {field}")
    } else {
        format!("Digits of ({}) in {field}", tree.variables)
    };
    let mut chart = chart(area, &title, x, y)?;

    let nodes = nodes(tree);
    for (digits, &point) in &nodes {
        if let Some((_, parent)) = digits.split_last() {
            let branch = PathElement::new([nodes[parent], point], SKY_BLUE.stroke_width(2));
            chart.draw_series([branch])?;
        }
    }
    for &point in nodes.values() {
        chart.draw_series([Circle::new(point, 3, BLUE.filled())])?;
    }
    if tree.paths.len() <= MOST_LABELLED {
        for (digits, &point) in &nodes {
            if let Some(digit) = digits.last() {
                draw_label(&mut chart, digit.clone(), point, 5)?;
            }
        }
    }
    Ok(())
}
