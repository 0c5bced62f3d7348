//! The profile likelihood by brute force: nested scans of one parameter each.

use libm::{exp, log, log1p, sinh};

use super::laws::{Law, Shape};
use super::sample::Sample;
use crate::generator::exact::falling_to;

/// What is held while the rest is scanned.
#[derive(Clone, Copy)]
pub enum Held {
    Nothing,
    Shape(usize, f64),
    Scale(f64),
    /// The law has this value at this z.
    At(f64, f64),
    Mode(f64),
    /// It has this value with this probability below.
    Quantile(f64, f64),
}

/// The highest point met.
#[derive(Clone, Copy)]
pub struct Top {
    pub value: f64,
    pub shapes: [f64; 2],
    pub scale: f64,
    pub location: f64,
}

/// A grid, then golden sections round its best point.
fn scan([low, high]: [f64; 2], points: usize, f: &dyn Fn(f64) -> Top) -> Top {
    let step = (high - low) / points as f64;
    let grid = (0..=points).map(|index| low + step * index as f64).map(|x| (x, f(x)));
    let (mut middle, mut best) = grid.max_by(|a, b| a.1.value.total_cmp(&b.1.value)).unwrap();
    let (mut left, mut right) = ((middle - step).max(low), (middle + step).min(high));
    for _ in 0..if best.value.is_finite() { 28 } else { 0 } {
        let far = if middle - left > right - middle { left } else { right };
        let x = middle + 0.382 * (far - middle);
        let trial = f(x);
        let outer = if trial.value > best.value {
            best = trial;
            std::mem::replace(&mut middle, x)
        } else {
            x
        };
        if outer < middle { left = outer } else { right = outer }
    }
    best
}

pub struct Brute<'s> {
    sample: &'s Sample,
    law: &'static Law,
    first_failure: f64,
    last_alive: f64,
    pub range: f64,
}

impl<'s> Brute<'s> {
    pub fn new(sample: &'s Sample) -> Self {
        let first_failure = sample.rows.iter().map(|row| row.upper).fold(f64::INFINITY, f64::min);
        let last_alive = sample.rows.iter().map(|row| row.lower).fold(f64::NEG_INFINITY, f64::max);
        Self { sample, law: sample.law, first_failure, last_alive, range: (last_alive - first_failure).abs() }
    }

    fn at(&self, shapes: [f64; 2], scale: f64, location: f64) -> Top {
        let density = self.law.density(shapes);
        let [low, high] = self.law.support(shapes);
        let tails = |x: f64| self.law.tails(shapes, (x - location) / scale);
        let mut value = 0.0;
        for row in &self.sample.rows {
            let z = (row.lower - location) / scale;
            let seen = if row.lower < row.upper {
                match (tails(row.lower), tails(row.upper)) {
                    ([before, _], [_, 0.0]) if before < 0.5 => log1p(-before),
                    ([before, _], [by_then, _]) if before < 0.5 => log(by_then - before),
                    ([_, after], [_, beyond]) => log(after - beyond),
                }
            } else if low < z && z < high {
                density(z) - log(scale)
            } else {
                f64::NEG_INFINITY
            };
            let entered = tails(row.entry)[1];
            value += row.count * (seen - log(entered));
            if !value.is_finite() || entered < 1e-250 {
                value = f64::NEG_INFINITY;
                break;
            }
        }
        Top { value, shapes, scale, location }
    }

    /// Only where the law's bounds leave room for the data.
    fn over_locations(&self, shapes: [f64; 2], scale: f64) -> Top {
        let [low, high] = self.law.support(shapes);
        let (least, greatest) = (self.last_alive - scale * high, self.first_failure - scale * low);
        let location = |x: f64| match (least.is_finite(), greatest.is_finite()) {
            _ if !self.law.has_location => 0.0,
            (true, true) => least + (greatest - least) / (1.0 + exp(x)),
            (true, false) => least + scale * exp(x),
            (false, true) => greatest - scale * exp(x),
            (false, false) => self.last_alive + scale * sinh(x),
        };
        if !self.law.has_location || least > greatest {
            return self.at(shapes, scale, location(0.0));
        }
        scan([-16.0, 16.0], 16, &|x| self.at(shapes, scale, location(x)))
    }

    fn over_scales(&self, f: &dyn Fn(f64) -> Top) -> Top {
        if self.law.has_scale { scan([-4.6, 4.6], 23, &|x| f(self.range * exp(sinh(x)))) } else { f(1.0) }
    }

    fn for_shapes(&self, shapes: [f64; 2], held: Held) -> Top {
        let (value, z) = match held {
            Held::Nothing | Held::Shape(..) => return self.over_scales(&|scale| self.over_locations(shapes, scale)),
            Held::Scale(scale) => return self.over_locations(shapes, scale),
            Held::At(value, z) => (value, z),
            Held::Mode(value) => (value, shapes[0]),
            Held::Quantile(value, p) => (value, self.law.quantile(shapes, p)),
        };
        if self.law.has_location {
            return self.over_scales(&|scale| self.at(shapes, scale, value - scale * z));
        }
        self.at(shapes, value / z, 0.0)
    }

    fn over_shape(&self, index: usize, held: Held, f: &dyn Fn(f64) -> Top) -> Top {
        let points = if self.law.title == "triangular" { 300 } else { 40 / self.law.shapes.len().max(1) };
        match (self.law.shapes.get(index), held) {
            (None, _) => f(1.0),
            (_, Held::Shape(which, value)) if which == index => f(value),
            (Some(Shape { scanned, on_logarithms: true, .. }), _) => scan(scanned.map(log), points, &|x| f(exp(x))),
            (Some(shape), _) => scan(shape.scanned, points, f),
        }
    }

    pub fn best(&self, held: Held) -> Top {
        if let (Held::Quantile(value, p), false) = (held, self.law.has_scale) {
            let alpha = |beta: f64| exp(falling_to(p, -12.0, 12.0, |x| self.law.tails([exp(x), beta], value)[0]));
            return self.over_shape(1, held, &|beta| self.at([alpha(beta), beta], 1.0, 0.0));
        }
        self.over_shape(0, held, &|a| self.over_shape(1, held, &|b| self.for_shapes([a, b], held)))
    }
}
