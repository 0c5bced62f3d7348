//! Kolmogorov and Smirnov's test for a complete sample. The tabled p-value ignores that the law was fitted to the
//! same values, so it comes from samples drawn from the fit and fitted again.

use super::options::Options;
use super::sample::Sample;
use super::{Fitted, mle};
use crate::laws::Distribution;
use crate::methods::Context;
use crate::numeric::parallel;
use crate::numeric::random::Stream;
use crate::results::KolmogorovSmirnov;

/// Larger samples are simulated at this size, since the statistic times the root of the size barely depends on it.
const LARGEST_SIMULATED: f64 = 600.0;
/// A smooth law on a sample up to this size is quick to fit, and gets the larger number of replicates.
const LARGEST_QUICK: f64 = 150.0;
const MANY_REPLICATES: usize = 999;
const FEW_REPLICATES: usize = 199;
/// There is no p-value if fewer replicates have a fit.
const FEWEST_FITTED: usize = 50;

/// The widest gap between the law's distribution function and the sample's.
pub fn statistic(distribution: &Distribution, sample: &Sample) -> f64 {
    let total = sample.exact.total;
    let mut below = 0.0;
    let mut widest: f64 = 0.0;
    for (x, count) in sample.exact.iter() {
        let fitted = distribution.tails(x).0;
        let before = below / total;
        below += count;
        let gap = (fitted - before).max(below / total - fitted);
        widest = widest.max(gap);
    }
    widest
}

/// The law of `fit`, fitted in the same way to a sample `drawn` from it.
fn refit(fit: &Fitted, drawn: &Sample, options: &Options) -> Option<Distribution> {
    let Some((coordinates, estimate)) = &fit.peak else {
        return Some(options.fit(fit.name, drawn).ok()?.distribution);
    };
    let maximum = mle::climb(fit.name, coordinates, &estimate.point, drawn);
    if !maximum.is_peak {
        return None;
    }
    Some(Distribution::new(coordinates.law, coordinates.parameters(&maximum.point)?))
}

pub fn test(fit: &Fitted, sample: &Sample, options: &Options, context: Context) -> KolmogorovSmirnov {
    let observed = statistic(&fit.distribution, sample);
    let size = sample.exact.total.min(LARGEST_SIMULATED);
    let is_quick = size <= LARGEST_QUICK && !mle::is_rough(fit.name);
    let stream = Stream::new(context.seed, "#bootstrap");
    let outcomes = parallel::map(if is_quick { MANY_REPLICATES } else { FEW_REPLICATES }, |replicate| {
        if (context.is_cancelled)() {
            return None;
        }
        let mut stream = stream.at(replicate as u64, 0);
        let drawn = Sample::of_values((0..size as usize).map(|_| fit.distribution.at_score(stream.normal())));
        let refitted = refit(fit, &drawn, options)?;
        Some(statistic(&refitted, &drawn) * size.sqrt() >= observed * sample.exact.total.sqrt())
    });
    // Like the sample itself, a replicate counts only if it has a fit.
    let replicates = outcomes.iter().flatten().count();
    let exceeding = outcomes.iter().filter(|outcome| **outcome == Some(true)).count();
    let p_value = (exceeding + 1) as f64 / (replicates + 1) as f64;
    KolmogorovSmirnov { statistic: observed, p_value: (replicates >= FEWEST_FITTED).then_some(p_value), replicates }
}
