//! A fit as the results record it: estimates with their intervals, and the curves for its figures.

use rayon::prelude::*;

use super::chart::Chart;
use super::intervals::{Care, Intervals};
use super::sample::Sample;
use super::{Fitted, Options, goodness, mle};
use crate::laws::LawName;
use crate::methods::Context;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{exp, round_significant};
use crate::numeric::normal;
use crate::results::{Estimate, Fit, LawPoint, Warning, finite};

/// Above this size the band of a figure comes from the standard errors, which by then give nearly the same.
const LARGEST_PROFILED_BAND: usize = 250;

/// Why the intervals may be too short, if they may.
fn irregularity(fit: &Fitted, sample: &Sample, is_cut: bool) -> Option<Warning> {
    let law = fit.name.text();
    let has_mode = matches!(fit.name, LawName::Triangular | LawName::Pert);
    let message = if is_cut {
        format!(
            "For `{law}`, the data allow shapes with an infinite density at the law's bound, where the likelihood has no maximum. The intervals leave those shapes out, and may be too short. Prefer a law with fewer parameters."
        )
    } else if has_mode && sample.entries.total > 0.0 {
        format!(
            "For `{law}`, late entries give the likelihood many separate peaks. The intervals may miss one, and be too short. Prefer a law without bounds."
        )
    } else {
        return None;
    };
    Some(Warning::new("irregular_fit", message))
}

/// Only the best fit, which is not `headline_only`, gets a band.
pub fn describe(fit: &Fitted, sample: &Sample, options: &Options, context: Context) -> (Fit, Option<Warning>) {
    let chart = Chart::new(fit, sample);
    let intervals = Intervals::new(fit, sample, &chart);
    let is_rough = mle::is_rough(fit.name);
    let distribution = &fit.distribution;
    let names = fit.distribution.law.parameters();
    let parameter = |position: usize| match &intervals {
        Some(intervals) => intervals.parameter(position),
        None => (Estimate::plain(distribution.parameters[fit.adjusted[position]]), false),
    };
    let estimate = |tail: Tail, p: f64, care: Care| match &intervals {
        Some(intervals) => intervals.quantile(tail, p, care),
        None => Estimate::plain(distribution.quantile(tail, p)),
    };
    let (parameters, are_cut): (Vec<Estimate>, Vec<bool>) =
        (0..fit.adjusted.len()).into_par_iter().map(parameter).unzip();
    let held = (0..names.len()).filter(|index| !fit.adjusted.contains(index));
    let quantile = |p: &f64| Estimate { probability: Some(*p), ..estimate(Tail::Lower, *p, Care::Full) };
    let level = |period: &f64| Estimate { period: Some(*period), ..estimate(Tail::Upper, 1.0 / period, Care::Full) };

    // From a little before the first failure to beyond the longest return period.
    let units = sample.failures() + sample.right.total;
    let rarest = options.return_periods.iter().fold(1.0 / (4.0 * units), |rarest, period| rarest.min(0.7 / period));
    let first = normal::quantile(options.probabilities.iter().fold(0.2 / units, |least, p| least.min(*p)));
    let last = -normal::quantile(rarest);
    let care = if sample.size() <= LARGEST_PROFILED_BAND { Care::Rough } else { Care::FromStandardError };
    let point = |step: u32| {
        let z = first + (last - first) * f64::from(step) / 48.0;
        let x = distribution.at_score(z);
        let survival = normal::cdf(-z);
        let has_band =
            step.is_multiple_of(4) && !context.headline_only && (!is_rough || sample.size() <= LARGEST_PROFILED_BAND);
        let band = has_band.then(|| estimate(Tail::Upper, survival, care).interval).flatten();
        let tidy = |x: f64| round_significant(x, 8);
        Some(LawPoint {
            x: finite(tidy(x))?,
            score: tidy(z),
            hazard: finite(tidy(exp(distribution.ln_pdf(x)) / survival)),
            band: band.map(|ends| ends.map(|end| end.map(tidy))),
        })
    };
    let deviation = |regression: super::Regression| {
        regression.points(sample).iter().map(|(x, p)| (distribution.tails(*x).0 - p).abs()).fold(0.0, f64::max)
    };
    let (mean, std) = distribution.moments();
    let described = Fit {
        parameters: fit.adjusted.iter().map(|index| names[*index].name.to_string()).zip(parameters).collect(),
        fixed: Some(held.map(|index| (names[index].name.to_string(), distribution.parameters[index])).collect()),
        log_likelihood: finite(fit.log_likelihood),
        aic: finite(fit.aic()),
        mean: Some(finite(mean)),
        std: Some(finite(std)),
        quantiles: Some(options.probabilities.par_iter().map(quantile).collect()),
        return_levels: Some(options.return_periods.par_iter().map(level).collect()),
        ks: sample.is_complete().then(|| goodness::test(fit, sample, options, context.seed)),
        max_deviation: options.regression.map(deviation),
        curve: context.detailed.then(|| (0..=48).into_par_iter().filter_map(point).collect()),
        ..Fit::default()
    };
    (described, irregularity(fit, sample, are_cut.contains(&true)))
}
