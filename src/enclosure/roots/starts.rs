//! First guesses at the roots, from the Newton polygon of log|cₖ|.
//!
//! Bini, *Numerical computation of polynomial zeros by means of Aberth's method*.

use std::f64::consts::TAU;

use super::point::Point;
use super::polynomial::IntegerPolynomial;
use super::scaled::Scaled;

/// Each circle is turned so much further, lest its points lie on a line of symmetry.
const TURN: f64 = 0.7;

/// (k, log₂|cₖ|).
pub type Vertex = (usize, f64);

pub fn starting_points(polynomial: &IntegerPolynomial) -> Vec<Point> {
    let mut vertices = Vec::new();
    for k in 0..=polynomial.degree() {
        let coefficient = polynomial.coefficient(k);
        if !coefficient.is_zero() {
            vertices.push((k, coefficient.norm().log(2.0)));
        }
    }
    on_circles(&vertices)
}

/// An edge of width m and slope −s stands for m roots of modulus about 2ˢ. The smallest come first.
pub fn on_circles(vertices: &[Vertex]) -> Vec<Point> {
    let mut points = Vec::new();
    for (circle, edge) in upper_hull(vertices).windows(2).enumerate() {
        let width = edge[1].0 - edge[0].0;
        let log = -slope(edge[0], edge[1]);
        for k in 0..width {
            let angle = TAU * k as f64 / width as f64 + TURN * (circle + 1) as f64;
            points.push(Point::from_scaled(Scaled::polar(log, angle)));
        }
    }
    points
}

fn upper_hull(vertices: &[Vertex]) -> Vec<Vertex> {
    let mut hull: Vec<Vertex> = Vec::new();
    for &vertex in vertices {
        while let [.., before, last] = hull[..]
            && slope(before, last) <= slope(last, vertex)
        {
            hull.pop();
        }
        hull.push(vertex);
    }
    hull
}

fn slope(left: Vertex, right: Vertex) -> f64 {
    (right.1 - left.1) / (right.0 - left.0) as f64
}
