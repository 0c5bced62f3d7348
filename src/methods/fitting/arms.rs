//! With late entries the data may show no more than a level of hazard. A law then fits again far from its estimate,
//! where its hazard is flat over the ages seen. Such an arm of the region is too thin, or too far apart, to walk to.

use super::chart::Chart;

/// The coordinates at which each arm is sought, the nearest first.
const STATIONS: [f64; 3] = [3.0, 8.0, 15.0];
/// The other coordinate is scanned in so many steps of this size on each side.
const SCAN_STEPS: i32 = 10;
const SCAN_STEP: f64 = 1.6;
/// Of the step, which leaves 1e-4.
const HALVINGS: usize = 14;

/// For a law of two fitted parameters: far points whose log-likelihood reaches `floor`. `is_known` tells whether the
/// region is known to reach a value of a coordinate.
pub fn points(chart: &Chart, floor: f64, is_known: &dyn Fn(usize, f64) -> bool) -> Vec<Vec<f64>> {
    let mut found = Vec::new();
    for held in 0..2 {
        for side in [-1.0, 1.0] {
            for station in STATIONS {
                if is_known(held, side * station) {
                    continue;
                }
                let point = best_across(chart, held, side * station);
                if chart.log_likelihood(&point) >= floor {
                    found.push(point);
                    break;
                }
            }
        }
    }
    found
}

/// The likeliest point with the coordinate `held` at `station`.
fn best_across(chart: &Chart, held: usize, station: f64) -> Vec<f64> {
    let mut scan = Scan { chart, held, station, best: 0.0, highest: f64::NEG_INFINITY };
    for index in -SCAN_STEPS..=SCAN_STEPS {
        scan.visit(f64::from(index) * SCAN_STEP);
    }
    let mut step = SCAN_STEP;
    for _ in 0..HALVINGS {
        step /= 2.0;
        let centre = scan.best;
        scan.visit(centre - step);
        scan.visit(centre + step);
    }
    scan.point_at(scan.best)
}

/// A search along the coordinate that is not held.
struct Scan<'c> {
    chart: &'c Chart<'c>,
    held: usize,
    station: f64,
    /// The best value of that coordinate so far, and its log-likelihood.
    best: f64,
    highest: f64,
}

impl Scan<'_> {
    fn point_at(&self, other: f64) -> Vec<f64> {
        if self.held == 0 { vec![self.station, other] } else { vec![other, self.station] }
    }

    fn visit(&mut self, other: f64) {
        let value = self.chart.log_likelihood(&self.point_at(other));
        if value > self.highest {
            self.highest = value;
            self.best = other;
        }
    }
}
