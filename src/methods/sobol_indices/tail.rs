//! Tells from the largest samples whether an output has a variance.

use crate::numeric::math::ln;
use crate::numeric::sorting::sort_numbers;

/// The most samples that the tail's exponent is estimated from; its error is then 6%.
const MOST_KEPT: usize = 256;
/// With fewer the estimate says nothing.
const FEWEST_KEPT: usize = 16;
/// The tail is taken to begin at this share of the samples.
const TAIL_SHARE: usize = 50;
/// No sample carries this share of a variance that the samples have settled.
const TELLING_SHARE: f64 = 0.01;
/// A tail that falls as x^-a has a variance only for a > 2, and one that settles in practice only above this.
const SETTLING_EXPONENT: f64 = 2.6;

/// Of an output's tail.
#[derive(Clone, Copy, PartialEq)]
pub enum Weight {
    Light,
    /// A few samples carry the variance.
    Heavy,
    /// Light in the samples, but not beyond them.
    Unseen,
    NoVariance,
}

/// The largest departures from a central value.
#[derive(Default)]
pub struct Extremes {
    largest: Vec<f64>,
    /// No smaller one can be among those kept.
    floor: f64,
    samples: usize,
    squares: f64,
}

impl Extremes {
    pub fn add(&mut self, departures: &[f64]) {
        self.samples += departures.len();
        self.squares += departures.iter().map(|x| x * x).sum::<f64>();
        self.largest.extend(departures.iter().map(|x| x.abs()).filter(|size| *size > self.floor));
        if self.largest.len() > 4 * MOST_KEPT {
            self.trim();
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.samples += other.samples;
        self.squares += other.squares;
        self.largest.extend(other.largest);
        self.trim();
    }

    fn trim(&mut self) {
        sort_numbers(&mut self.largest);
        self.largest.reverse();
        self.largest.truncate(MOST_KEPT + 1);
        self.floor = self.largest.get(MOST_KEPT).copied().unwrap_or(0.0);
    }

    /// Hill's estimate (1975) from the `count` largest.
    fn exponent(&self, count: usize) -> f64 {
        count as f64 / self.largest[..count].iter().map(|size| ln(size / self.largest[count])).sum::<f64>()
    }

    /// After a merge.
    pub fn weight(&self) -> Weight {
        let count = (self.samples / TAIL_SHARE).min(self.largest.len().saturating_sub(1));
        if count < FEWEST_KEPT || self.largest[0] * self.largest[0] < TELLING_SHARE * self.squares {
            return Weight::Light;
        }
        // A rare but bounded load looks heavy from below, and ends abruptly at its top.
        let at_the_top = self.exponent(count / 4);
        if at_the_top > 2.0 * SETTLING_EXPONENT {
            return Weight::Light;
        }
        let exponent = self.exponent(count);
        let two_errors = 2.0 / (count as f64).sqrt();
        if exponent.max(at_the_top) * (1.0 + two_errors) < 2.0 {
            Weight::NoVariance
        } else if exponent < SETTLING_EXPONENT {
            Weight::Heavy
        } else {
            Weight::Light
        }
    }
}
