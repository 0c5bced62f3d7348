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
            let unknown = STATIONS.into_iter().filter(|station| !is_known(held, side * station));
            let mut best = unknown.map(|station| best_across(chart, held, side * station));
            found.extend(best.find(|point| chart.log_likelihood(point) >= floor));
        }
    }
    found
}

/// The likeliest point with the coordinate `held` at `station`.
fn best_across(chart: &Chart, held: usize, station: f64) -> Vec<f64> {
    let point_at = |other: f64| if held == 0 { vec![station, other] } else { vec![other, station] };
    let mut best = 0.0;
    let mut highest = f64::NEG_INFINITY;
    let mut best_of = |candidates: &[f64]| {
        for &other in candidates {
            let value = chart.log_likelihood(&point_at(other));
            if value > highest {
                highest = value;
                best = other;
            }
        }
        best
    };
    let scan: Vec<f64> = (-SCAN_STEPS..=SCAN_STEPS).map(|index| f64::from(index) * SCAN_STEP).collect();
    let mut other = best_of(&scan);
    let mut step = SCAN_STEP;
    for _ in 0..HALVINGS {
        step /= 2.0;
        other = best_of(&[other - step, other + step]);
    }
    point_at(other)
}
