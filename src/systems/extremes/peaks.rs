//! Peaks over a threshold, one for each cluster of exceedances.

use crate::numeric::critical;
use crate::numeric::sorting::sort_numbers;
use crate::numeric::summary::Moments;
use crate::results::MeanExcess;

/// In days: under a second, but far over the rounding of a time of day.
const TIME_TOLERANCE: f64 = 1e-6;
/// The mean excess is drawn at so many thresholds.
const THRESHOLDS: usize = 40;
/// A mean of fewer excesses is not drawn.
const FEWEST_PEAKS: usize = 6;

/// The time and value of the greatest reading of each cluster. The readings are in the order of time.
pub fn declustered(readings: &[[f64; 2]], threshold: f64, separation: f64) -> Vec<[f64; 2]> {
    let mut peaks: Vec<[f64; 2]> = Vec::new();
    let mut last_exceedance = f64::NEG_INFINITY;
    for &[time, value] in readings.iter().filter(|reading| reading[1] > threshold) {
        if time - last_exceedance > separation + TIME_TOLERANCE {
            peaks.push([time, value]);
        } else if let Some(peak) = peaks.last_mut().filter(|peak| value > peak[1]) {
            *peak = [time, value];
        }
        last_exceedance = time;
    }
    peaks
}

/// From the `lowest` threshold up to where the peaks run out. The clusters are found again at each.
pub fn mean_excess(readings: &[[f64; 2]], lowest: f64, separation: f64) -> Vec<MeanExcess> {
    let mut above: Vec<[f64; 2]> = readings.iter().copied().filter(|reading| reading[1] > lowest).collect();
    let mut heights: Vec<f64> = declustered(&above, lowest, separation).iter().map(|peak| peak[1]).collect();
    sort_numbers(&mut heights);
    let Some(&highest) = heights.iter().rev().nth(FEWEST_PEAKS) else { return Vec::new() };
    let mut points = Vec::new();
    for index in 0..THRESHOLDS {
        let threshold = lowest + (highest - lowest) * index as f64 / (THRESHOLDS - 1) as f64;
        above.retain(|reading| reading[1] > threshold);
        let peaks = declustered(&above, threshold, separation);
        let excesses: Vec<f64> = peaks.iter().map(|peak| peak[1] - threshold).collect();
        let moments = Moments::of(&excesses);
        let half_width = critical::student(moments.count - 1.0, 0.025) * moments.std() / moments.count.sqrt();
        if excesses.len() >= FEWEST_PEAKS && half_width.is_finite() {
            points.push(MeanExcess { threshold, mean: moments.mean, half_width });
        }
    }
    points
}
