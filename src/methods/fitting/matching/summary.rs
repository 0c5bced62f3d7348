//! What a sample and a law are matched on: three moments, or three L-moments.

use crate::numeric::math::square;
use crate::results::LMoments;

/// A value, and how many units have it.
pub type Counted = (f64, f64);

#[derive(Clone, Copy, PartialEq)]
pub enum Statistics {
    /// The mean, the standard deviation over n - 1, and the skew times n² / ((n - 1)(n - 2)).
    Moments,
    /// The mean, the L-scale and the L-skewness, by Hosking's unbiased estimators (1990).
    LMoments,
}

#[derive(Clone, Copy)]
pub struct Summary {
    pub mean: f64,
    pub spread: f64,
    pub skewness: f64,
}

impl Summary {
    pub const UNDEFINED: Self = Self { mean: f64::NAN, spread: f64::NAN, skewness: f64::NAN };
}

impl Statistics {
    /// Of values in rising order.
    pub fn of(self, values: &[Counted]) -> Summary {
        match self {
            Self::Moments => moments(values),
            Self::LMoments => {
                let LMoments { mean, scale, skewness, .. } = l_moments(values);
                Summary { mean, spread: scale, skewness }
            }
        }
    }
}

pub fn units_in(values: &[Counted]) -> f64 {
    values.iter().map(|(_, count)| count).sum()
}

fn mean_of(values: &[Counted], units: f64) -> f64 {
    values.iter().map(|(x, count)| x * (count / units)).sum()
}

fn moments(values: &[Counted]) -> Summary {
    let ([(least, _), ..], [.., (greatest, _)]) = (values, values) else { return Summary::UNDEFINED };
    let units = units_in(values);
    let mean = mean_of(values, units);
    // Powers of deviations in ranges cannot overflow.
    let range = greatest - least;
    let mut squares = 0.0;
    let mut cubes = 0.0;
    for (x, count) in values {
        let deviation = (x - mean) / range;
        squares += count * square(deviation);
        cubes += count * square(deviation) * deviation;
    }
    let variance = squares / (units - 1.0);
    let third = cubes * units / ((units - 1.0) * (units - 2.0));
    Summary { mean, spread: range * variance.sqrt(), skewness: third / (variance * variance.sqrt()) }
}

/// Of values in rising order. One of an order above the number of units is NaN.
pub fn l_moments(values: &[Counted]) -> LMoments {
    let units = units_in(values);
    let mean = mean_of(values, units);
    // The expected greatest of 2, 3 and 4 units drawn without replacement, less the mean.
    let mut greatest = [0.0; 3];
    let mut chances_before = [0.0; 3];
    let mut rank = 0.0;
    for (x, count) in values {
        rank += count;
        // That all those drawn are among the first `rank`.
        let mut chance = rank / units;
        for order in 0..3 {
            let drawn = (order + 1) as f64;
            chance *= (rank - drawn) / (units - drawn);
            greatest[order] += (x - mean) * (chance - chances_before[order]);
            chances_before[order] = chance;
        }
    }
    let [of_two, of_three, of_four] = greatest;
    LMoments {
        mean,
        scale: of_two,
        skewness: 2.0 * of_three / of_two - 3.0,
        kurtosis: (5.0 * of_four - 10.0 * of_three) / of_two + 6.0,
    }
}
