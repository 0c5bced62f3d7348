//! Sums over weighted samples.

use crate::numeric::critical::student;
use crate::numeric::math::exp;

/// The heaviest of some samples.
#[derive(Clone, Default)]
pub struct Heaviest {
    pub weight: f64,
    pub point: Vec<f64>,
}

impl Heaviest {
    fn offer(&mut self, weight: f64, point: &[f64]) {
        if weight > self.weight {
            *self = Self { weight, point: point.to_vec() };
        }
    }
}

/// Weights are relative to the first, so that their squares do not vanish.
#[derive(Clone, Default)]
pub struct Sums {
    pub samples: f64,
    /// The weight that counts as 1.
    pub unit: f64,
    /// Of the weights in the event; then of their second and fourth powers.
    pub sum: f64,
    squares: f64,
    fourths: f64,
    pub heaviest: Heaviest,
    pub undefined_samples: u64,
    pub undefined_weight: f64,
    pub heaviest_undefined: Heaviest,
}

impl Sums {
    /// A sample in the event, with its relative weight.
    pub fn add(&mut self, weight: f64, point: &[f64], is_undefined: bool) {
        let square = weight * weight;
        self.sum += weight;
        self.squares += square;
        self.fourths += square * square;
        self.heaviest.offer(weight, point);
        if is_undefined {
            self.undefined_weight += weight;
            self.heaviest_undefined.offer(weight, point);
        }
    }

    /// The estimate, for the event sought.
    pub fn probability(&self) -> f64 {
        self.unit * self.sum / self.samples
    }

    /// Kish's effective number of samples in the event.
    pub fn effective(&self) -> f64 {
        if self.sum > 0.0 { self.sum * self.sum / self.squares } else { 0.0 }
    }

    /// The relative variance of one sample.
    pub fn unit_variance(&self) -> f64 {
        (self.samples / self.effective() - 1.0).max(0.0)
    }

    /// The relative standard error of the estimate.
    pub fn cov(&self) -> f64 {
        (self.unit_variance() / (self.samples - 1.0)).sqrt()
    }

    /// Log-normal, at 95%.
    pub fn interval(&self) -> [f64; 2] {
        // The variance rests on the heaviest weights; Satterthwaite's degrees of freedom count them.
        let degrees_of_freedom = (2.0 * self.squares * self.squares / self.fourths).max(2.0);
        let reach = student(degrees_of_freedom, 0.025) * self.cov();
        [-reach, reach].map(|offset| self.probability() * exp(offset))
    }

    /// Whether one sample carries much of the variance, and a visible part of the estimate.
    pub fn has_outlier(&self) -> bool {
        const OF_VARIANCE: f64 = 0.2;
        const OF_ESTIMATE: f64 = 0.01;
        let weight = self.heaviest.weight;
        weight * weight > OF_VARIANCE * self.squares && weight > OF_ESTIMATE * self.sum
    }
}
