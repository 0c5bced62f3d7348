//! `interp` and `extrapolate`: straight lines between the points of a chart.

use std::sync::Arc;

use super::graph::Graph;
use super::opaque::Opaque;
use super::term::Term;
use super::value::Value;
use crate::diagnostic::{Fault, fault};
use crate::message::{Message, message};
use crate::numeric::sorting;

/// A computed x may miss an end of the chart by a rounding error: this share of the segment there.
const END_TOLERANCE: f64 = 1e-12;
/// A measured curve has a peak at every other point; the sharpest stand for them.
const MOST_PEAKS: usize = 16;

/// What a chart gives beyond its ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Outside {
    Undefined,
    /// The segment at that end goes on.
    Continued,
}

impl Outside {
    fn function(self) -> &'static str {
        match self {
            Self::Undefined => "interp",
            Self::Continued => "extrapolate",
        }
    }
}

/// Its arguments are x, then the abscissas and the ordinates unless they are `fixed`.
struct Chart {
    fixed: Option<Vec<f64>>,
    outside: Outside,
}

/// The chart through `xs` and `ys`, read at each element of `x`.
pub fn lower(graph: &Graph, x: &Value, xs: &Value, ys: &Value, outside: Outside) -> Result<Value, Fault> {
    Value::common_length([xs, ys])?;
    if xs.terms().len() < 2 || ys.terms().len() < 2 {
        return Err(fault!("interp-too-few-points", function = outside.function()));
    }
    if let Some(position) = xs.constants().and_then(|xs| first_out_of_order(&xs)) {
        return Err(fault!("interp-abscissa-out-of-order", position = position));
    }
    let points = [xs.terms(), ys.terms()].concat();
    let fixed: Option<Vec<f64>> = points.iter().map(|term| term.constant()).collect();
    let variable: &[Term] = if fixed.is_some() { &[] } else { &points };
    let chart: Arc<dyn Opaque> = Arc::new(Chart { fixed, outside });
    Ok(x.map(|x| graph.call(chart.clone(), [&[x], variable].concat())[0]))
}

/// Counts from 1.
fn first_out_of_order(xs: &[f64]) -> Option<usize> {
    let rising = xs[0] < xs[1];
    let in_order = |pair: &[f64]| if rising { pair[0] < pair[1] } else { pair[0] > pair[1] };
    xs.windows(2).position(|pair| !in_order(pair)).map(|index| index + 2)
}

impl Chart {
    /// The abscissas and the ordinates.
    fn points<'a>(&'a self, arguments: &'a [f64]) -> (&'a [f64], &'a [f64]) {
        let points = self.fixed.as_deref().unwrap_or(&arguments[1..]);
        points.split_at(points.len() / 2)
    }

    /// The segment that gives the value at x, and how far along it x lies.
    fn locate(&self, arguments: &[f64]) -> Option<(usize, f64)> {
        let x = arguments[0];
        let (xs, _) = self.points(arguments);
        if self.fixed.is_none() && first_out_of_order(xs).is_some() {
            return None;
        }
        let rising = xs[0] < xs[1];
        let segment = xs.partition_point(|knot| (*knot <= x) == rising).clamp(1, xs.len() - 1) - 1;
        let share = (x - xs[segment]) / (xs[segment + 1] - xs[segment]);
        let has_value = is_on_segment(share) || self.outside == Outside::Continued && share.is_finite();
        has_value.then_some((segment, share))
    }
}

fn is_on_segment(share: f64) -> bool {
    (-END_TOLERANCE..=1.0 + END_TOLERANCE).contains(&share)
}

/// The point of the line from `start` to `end` at this `share` of the way.
fn along(start: f64, end: f64, share: f64) -> f64 {
    // The first form is exact at both ends, but far beyond them its terms cancel.
    if is_on_segment(share) { (1.0 - share) * start + share * end } else { start + share * (end - start) }
}

impl Opaque for Chart {
    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        let (_, ys) = self.points(arguments);
        outputs[0] = self.locate(arguments).map_or(f64::NAN, |(i, share)| along(ys[i], ys[i + 1], share));
    }

    fn peaks(&self) -> Vec<f64> {
        let Some(points) = &self.fixed else { return Vec::new() };
        let (xs, ys) = points.split_at(points.len() / 2);
        let mut peaks = Vec::new();
        for (y, x) in ys.windows(3).zip(&xs[1..]) {
            // Positive where the middle point is above both of its neighbours, or below both.
            let sharpness = (y[1] - y[0]) * (y[1] - y[2]);
            if sharpness > 0.0 {
                peaks.push((sharpness, *x));
            }
        }
        sorting::sort_by(&mut peaks, |(one, _), (other, _)| other.total_cmp(one));
        peaks.into_iter().take(MOST_PEAKS).map(|(_, x)| x).collect()
    }

    fn pull_back(&self, arguments: &[f64], _: &[f64], weights: &[f64], slopes: &mut [f64]) {
        let Some((i, share)) = self.locate(arguments) else {
            slopes.fill(f64::NAN);
            return;
        };
        let (xs, ys) = self.points(arguments);
        slopes[0] = weights[0] * (ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i]);
        if self.fixed.is_none() {
            for (point, part) in [(i, 1.0 - share), (i + 1, share)] {
                slopes[1 + point] = -slopes[0] * part;
                slopes[1 + xs.len() + point] = weights[0] * part;
            }
        }
    }

    fn explain(&self, arguments: &[f64]) -> Message {
        let (xs, _) = self.points(arguments);
        let function = self.outside.function();
        if first_out_of_order(xs).is_some() {
            return message!("interp-out-of-order", function = function);
        }
        if self.locate(arguments).is_some() {
            return message!("interp-empty-cell", function = function);
        }
        if self.outside == Outside::Continued {
            return message!("interp-infinitely-far", x = arguments[0]);
        }
        message!("interp-outside-chart", x = arguments[0], first = xs[0], last = xs[xs.len() - 1])
    }
}
