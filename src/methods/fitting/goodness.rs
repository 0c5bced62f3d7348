//! Kolmogorov and Smirnov's test for a complete sample. The tabled p-value ignores that the law was fitted to the
//! same values, so it comes from samples drawn from the fit and fitted again.

use rayon::prelude::*;

use super::sample::Sample;
use super::{Fitted, Options, mle};
use crate::laws::Distribution;
use crate::numeric::random::Stream;
use crate::results::KolmogorovSmirnov;

/// Larger samples are simulated at this size, since the statistic times the root of the size barely depends on it.
const LARGEST_SIMULATED: f64 = 600.0;

fn statistic(distribution: &Distribution, sample: &Sample) -> f64 {
    let mut below = 0.0;
    let total = sample.exact.total;
    let gap = |(x, count): (f64, f64)| {
        let fitted = distribution.tails(x).0;
        let before = below / total;
        below += count;
        (fitted - before).max(below / total - fitted)
    };
    sample.exact.iter().map(gap).fold(0.0, f64::max)
}

pub fn test(fit: &Fitted, sample: &Sample, options: &Options, seed: u64) -> KolmogorovSmirnov {
    let observed = statistic(&fit.distribution, sample);
    let size = sample.exact.total.min(LARGEST_SIMULATED);
    let replicates = if size <= 150.0 && !mle::is_rough(fit.name) { 999 } else { 199 };
    let stream = Stream::new(seed, "#bootstrap");
    let exceeds = |replicate: u64| {
        let mut stream = stream.at(replicate, 0);
        let drawn = Sample::of_values((0..size as usize).map(|_| fit.distribution.at_score(stream.normal())));
        let refitted = match &fit.peak {
            Some((coordinates, maximum)) => {
                let maximum = Some(mle::climb(fit.name, coordinates, &maximum.point, &drawn))
                    .filter(|maximum| maximum.is_peak)?;
                Distribution::new(coordinates.law, coordinates.parameters(&maximum.point)?)
            }
            None => options.fit(fit.name, &drawn).ok()?.distribution,
        };
        Some(statistic(&refitted, &drawn) * size.sqrt() >= observed * sample.exact.total.sqrt())
    };
    // Like the sample itself, a replicate counts only if it has a fit.
    let outcomes: Vec<bool> = (0..replicates).into_par_iter().filter_map(exceeds).collect();
    let p_value = (outcomes.iter().filter(|exceeds| **exceeds).count() + 1) as f64 / (outcomes.len() + 1) as f64;
    KolmogorovSmirnov {
        statistic: observed,
        p_value: (outcomes.len() >= 50).then_some(p_value),
        replicates: outcomes.len(),
    }
}
