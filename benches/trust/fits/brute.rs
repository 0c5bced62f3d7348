//! The profile likelihood by brute force: nested scans of one parameter each.

use libm::{exp, log, log1p, sinh};

use super::laws::Law;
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
fn scan([low, high]: [f64; 2], points: usize, sections: usize, f: &dyn Fn(f64) -> Top) -> Top {
    let step = (high - low) / points as f64;
    let grid = (0..=points).map(|index| low + step * index as f64).map(|x| (x, f(x)));
    let (mut middle, mut best) = grid.max_by(|a, b| a.1.value.total_cmp(&b.1.value)).unwrap();
    let mut left = (middle - step).max(low);
    let mut right = (middle + step).min(high);
    for _ in 0..if best.value.is_finite() { sections } else { 0 } {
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
    /// A fleet's failures lie in a sliver of the law's width, which takes more sections to find.
    sections: usize,
}

impl<'s> Brute<'s> {
    pub fn new(sample: &'s Sample) -> Self {
        let first_failure = sample.rows.iter().map(|row| row.upper).fold(f64::INFINITY, f64::min);
        let last_alive = sample.rows.iter().map(|row| row.lower).fold(f64::NEG_INFINITY, f64::max);
        let sections = if sample.kind == "few of a fleet" { 48 } else { 28 };
        Self { sample, law: sample.law, first_failure, last_alive, range: (last_alive - first_failure).abs(), sections }
    }

    /// The range of a shape. It stops short of an infinite density only at a bound that is free to meet a failure.
    pub fn scanned(&self, index: usize) -> [f64; 2] {
        let [least, greatest] = self.law.shapes[index].scanned;
        let is_exact = |x: f64| self.sample.rows.iter().any(|row| row.lower == x && row.upper == x);
        match (self.law.title, index) {
            ("gev" | "generalized_pareto", _) if !is_exact(self.last_alive) => [-8.0, greatest],
            ("beta with bounds", 1) if !is_exact(self.last_alive) => [0.05, greatest],
            ("weibull3" | "beta with bounds", 0) if !is_exact(self.first_failure) => [0.05, greatest],
            ("student", _) if self.sample.kind == "inspections" => [0.05, greatest],
            _ => [least, greatest],
        }
    }

    /// Whether the scans ran out of range or of digits, so that the true profile may be higher.
    pub fn is_at_its_limit(&self, top: Top) -> bool {
        let is_at_an_edge = |index: usize| {
            let is_artificial = |edge: &f64| ![-1.0, 0.0, 1.0].contains(edge) && *edge < 1e3;
            let mut edges = self.scanned(index).into_iter().filter(is_artificial);
            edges.any(|edge| (top.shapes[index] / edge - 1.0).abs() < 0.02)
        };
        let survival = |entry: f64| self.law.tails(top.shapes, (entry - top.location) / top.scale)[1];
        (0..self.law.shapes.len()).any(is_at_an_edge)
            || log(top.scale / self.range).abs() > 45.0
            || self.sample.rows.iter().any(|row| survival(row.entry) < 1e-180)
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
        let least = self.last_alive - scale * high;
        let greatest = self.first_failure - scale * low;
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
        scan([-16.0, 16.0], 16, self.sections, &|x| self.at(shapes, scale, location(x)))
    }

    fn over_scales(&self, f: &dyn Fn(f64) -> Top) -> Top {
        if self.law.has_scale {
            scan([-4.6, 4.6], if self.law.shapes.is_empty() { 230 } else { 23 }, self.sections, &|x| {
                f(self.range * exp(sinh(x)))
            })
        } else {
            f(1.0)
        }
    }

    /// With the value at `z` held, by the value at the lower bound or at zero. It keeps its digits when z is far out.
    fn over_feet(&self, shapes: [f64; 2], value: f64, z: f64) -> Top {
        let bound = self.law.support(shapes)[0];
        let with_foot = |x: f64| {
            let (foot, at) = match bound.is_finite() {
                true => (self.first_failure - self.range * exp(1.5 * x), bound),
                false => (self.last_alive + self.range * sinh(x), 0.0),
            };
            let scale = ((value - foot) / (z - at)).max(0.0);
            self.at(shapes, scale, foot - scale * at)
        };
        scan([-10.0, 10.0], 30, self.sections, &with_foot)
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
            let by_scale = self.over_scales(&|scale| self.at(shapes, scale, value - scale * z));
            let by_foot = self.over_feet(shapes, value, z);
            return if by_foot.value > by_scale.value { by_foot } else { by_scale };
        }
        self.at(shapes, value / z, 0.0)
    }

    fn over_shape(&self, index: usize, held: Held, f: &dyn Fn(f64) -> Top) -> Top {
        let points = if self.law.title == "triangular" { 300 } else { 40 / self.law.shapes.len().max(1) };
        match (self.law.shapes.get(index), held) {
            (None, _) => f(1.0),
            (_, Held::Shape(which, value)) if which == index => f(value),
            (Some(shape), _) if shape.on_logarithms => scan(self.scanned(index).map(log), points, 24, &|x| f(exp(x))),
            (Some(_), _) => scan(self.scanned(index), points, self.sections, f),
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
