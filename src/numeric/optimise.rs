//! Minimisation without derivatives.

use super::linear::{identity, plus, scaled};
use super::sorting;

/// A simplex can collapse early, so the search is repeated from its answer, up to this many times in all.
const MOST_SEARCHES: usize = 6;
/// A search that lowers the value by a smaller share is the last.
const LEAST_GAIN: f64 = 1e-12;
const MOST_STEPS_PER_COORDINATE: usize = 600;

type Cost<'a> = &'a dyn Fn(&[f64]) -> f64;

#[derive(Clone)]
struct Vertex {
    point: Vec<f64>,
    value: f64,
}

impl Vertex {
    fn at(point: Vec<f64>, cost: Cost) -> Self {
        let value = cost(&point);
        Self { point, value: if value.is_nan() { f64::INFINITY } else { value } }
    }

    fn is_near(&self, other: &Self, tolerance: f64) -> bool {
        self.point.iter().zip(&other.point).all(|(a, b)| (a - b).abs() <= tolerance)
    }
}

/// Nelder and Mead's simplex search from `start`, with first steps of `step`. A NaN counts as infinitely bad.
/// Gives the lowest point found, and the value there.
pub fn simplex(f: impl Fn(&[f64]) -> f64, start: &[f64], step: f64, tolerance: f64) -> (Vec<f64>, f64) {
    let best = repeated_search(&f, start, step, tolerance);
    (best.point, best.value)
}

fn repeated_search(cost: Cost, start: &[f64], step: f64, tolerance: f64) -> Vertex {
    let mut best = Vertex::at(start.to_vec(), cost);
    if start.is_empty() {
        return best;
    }
    for _ in 0..MOST_SEARCHES {
        let found = search(cost, &best, step, tolerance);
        let has_gained = found.value < best.value - LEAST_GAIN * found.value.abs();
        if found.value < best.value {
            best = found;
        }
        if !has_gained {
            break;
        }
    }
    best
}

fn search(cost: Cost, start: &Vertex, step: f64, tolerance: f64) -> Vertex {
    let dimension = start.point.len();
    let mut vertices = vec![start.clone()];
    for axis in identity(dimension) {
        vertices.push(Vertex::at(plus(&start.point, step, &axis), cost));
    }
    for _ in 0..MOST_STEPS_PER_COORDINATE * dimension {
        sorting::sort_by_number(&mut vertices, |vertex| vertex.value);
        if vertices.iter().all(|vertex| vertex.is_near(&vertices[0], tolerance)) {
            break;
        }
        match replacement_of_worst(cost, &vertices) {
            Some(vertex) => vertices[dimension] = vertex,
            None => shrink(cost, &mut vertices),
        }
    }
    vertices.swap_remove(0)
}

/// A better vertex on the line from the worst through the centre of the others. `vertices` has the best first.
fn replacement_of_worst(cost: Cost, vertices: &[Vertex]) -> Option<Vertex> {
    let dimension = vertices.len() - 1;
    let worst = &vertices[dimension];
    let mut centre = vec![0.0; dimension];
    for vertex in &vertices[..dimension] {
        centre = plus(&centre, 1.0 / dimension as f64, &vertex.point);
    }
    let away = plus(&centre, -1.0, &worst.point);
    let along = |share: f64| Vertex::at(plus(&centre, share, &away), cost);
    let reflected = along(1.0);
    if reflected.value < vertices[0].value {
        let expanded = along(2.0);
        return Some(if expanded.value < reflected.value { expanded } else { reflected });
    }
    if reflected.value < vertices[dimension - 1].value {
        return Some(reflected);
    }
    let contracted = along(if reflected.value < worst.value { 0.5 } else { -0.5 });
    (contracted.value < worst.value.min(reflected.value)).then_some(contracted)
}

/// Moves every other vertex half way to the first.
fn shrink(cost: Cost, vertices: &mut [Vertex]) {
    let [best, others @ ..] = vertices else { return };
    for vertex in others {
        *vertex = Vertex::at(scaled(&plus(&best.point, 1.0, &vertex.point), 0.5), cost);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::{assert_close, square};

    #[test]
    fn the_bottom_of_rosenbrocks_valley_is_found() {
        let (x, _) = simplex(|x| square(1.0 - x[0]) + 100.0 * square(x[1] - x[0] * x[0]), &[-1.2, 1.0], 0.5, 1e-10);
        assert_close(x[0], 1.0, 1e-8);
    }
}
