//! Small synthetic samples, observed in each of the ways that a fit accepts.

use super::laws::Law;
use crate::generator::chance::Chance;

pub const KINDS: [&str; 5] = ["complete", "censored", "few of a fleet", "late entries", "inspections"];
pub const PROBABILITIES: [f64; 2] = [0.05, 0.999];

/// `count` units that failed between `lower` and `upper`, and were seen from `entry` on.
#[derive(Clone, Copy)]
pub struct Row {
    pub lower: f64,
    pub upper: f64,
    pub entry: f64,
    pub count: f64,
}

pub struct Sample {
    pub law: &'static Law,
    pub kind: &'static str,
    pub rows: Vec<Row>,
}

fn exact(x: f64) -> Row {
    Row { lower: x, upper: x, entry: f64::NEG_INFINITY, count: 1.0 }
}

fn running(x: f64, count: f64) -> Row {
    Row { upper: f64::INFINITY, count, ..exact(x) }
}

impl Sample {
    pub fn draw(law: &'static Law, kind: &'static str, chance: &mut Chance) -> Self {
        let mut shapes = [1.0; 2];
        for (value, shape) in shapes.iter_mut().zip(law.shapes) {
            *value = chance.between(shape.drawn[0], shape.drawn[1]);
        }
        // Between 0 and 1 a beta law's bounds are held, not fitted.
        let least_scale = if law.name() == "beta" { 1.0 } else { 1e-3 };
        let scale = if law.has_scale { chance.spanning(least_scale, 1e5) } else { 1.0 };
        let location = if law.has_location { scale * chance.spanning(1.5, 300.0) } else { 0.0 };
        let at = |p: f64| location + scale * law.quantile(shapes, p);
        // Four parameters seldom have a maximum under 40 values.
        let size = match law.parameters.len() {
            4 => chance.count(40, 80),
            3 => chance.count(11, 40),
            _ => chance.count(6, 40),
        };
        let stop = chance.between(0.4, 0.9);
        let fleet = chance.spanning(1e3, 1e6).round();
        let mut rows = Vec::new();
        for _ in 0..size {
            let p = chance.uniform();
            rows.push(match kind {
                "censored" if p > stop => running(at(stop), 1.0),
                "few of a fleet" => exact(at(p * size as f64 / fleet)),
                "late entries" => {
                    let entered = chance.between(0.02, stop);
                    Row { entry: at(entered), ..exact(at(entered + (1.0 - entered) * p)) }
                }
                "inspections" => {
                    let after = (p * 8.0).floor() / 8.0;
                    let lower = if after == 0.0 { f64::NEG_INFINITY } else { at(after) };
                    Row { upper: if after == 0.875 { f64::INFINITY } else { at(after + 0.125) }, ..exact(lower) }
                }
                _ => exact(at(p)),
            });
        }
        if kind == "few of a fleet" {
            rows.push(running(at(size as f64 / fleet), fleet));
        }
        Self { law, kind, rows }
    }

    pub fn scenario(&self) -> String {
        let column = |cell: fn(&Row) -> f64| {
            let cells: Vec<String> = self.rows.iter().map(|row| format!("{:e}", cell(row))).collect();
            format!("[{}]", cells.join(", "))
        };
        let lines = [
            "format = 1\n[analyses.a]\nmethod = 'mle'".to_string(),
            format!("laws = ['{}']", self.law.name()),
            format!("probabilities = {PROBABILITIES:?}"),
            format!("lower = {}", column(|row| row.lower)),
            format!("upper = {}", column(|row| row.upper)),
            format!("entry = {}", column(|row| row.entry)),
            format!("counts = {}\n", column(|row| row.count)),
        ];
        lines.join("\n")
    }
}
