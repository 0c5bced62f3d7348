//! A fit as the results record it: estimates with their intervals, and the curves for its figures.

use indexmap::IndexMap;

use super::chart::Chart;
use super::intervals::{Care, Intervals};
use super::matching::Resampled;
use super::options::Options;
use super::sample::Sample;
use super::{Fitted, Regression, goodness, mle, modes};
use crate::message::message;
use crate::methods::Context;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{exp, round_significant};
use crate::numeric::{normal, parallel};
use crate::results::{Bootstrap, Estimate, Fit, LawPoint, Warning, finite};

/// Above this size the band of a figure comes from the standard errors, which by then give nearly the same.
const LARGEST_PROFILED_BAND: usize = 250;
/// A curve has this many steps, even in normal scores, and its band one point in every few.
const CURVE_STEPS: usize = 48;
const BAND_STRIDE: usize = 4;
const CURVE_DIGITS: usize = 8;

/// Only the best fit, which is not `headline_only`, gets a band.
pub fn describe(fit: &Fitted, sample: &Sample, options: &Options, context: Context) -> (Fit, Vec<Warning>) {
    let chart = Chart::new(fit, sample);
    let intervals = Intervals::new(fit, sample, &chart);
    let resampled = fit.matched.as_ref().map(|matched| Resampled::of(matched, context));
    let estimator = Estimator { fit, sample, intervals: intervals.as_ref(), resampled: resampled.as_ref() };
    let (parameters, is_cut) = estimator.parameters();
    let (mean, std) = fit.distribution.moments();
    let described = Fit {
        parameters,
        fixed: Some(held_parameters(fit)),
        log_likelihood: finite(fit.log_likelihood),
        aic: finite(fit.aic()),
        mean: Some(finite(mean)),
        std: Some(finite(std)),
        quantiles: Some(estimator.quantiles(&options.probabilities)),
        return_levels: Some(estimator.return_levels(options)),
        per_year: options.per_year,
        ks: sample.is_complete().then(|| goodness::test(fit, sample, options, context)),
        max_deviation: options.estimation.regression().map(|regression| max_deviation(fit, sample, regression)),
        bootstrap: resampled.as_ref().map(Resampled::tally),
        weighted_skew: fit.matched.as_ref().and_then(|matched| matched.weights.clone()),
        curve: context.detailed.then(|| estimator.curve(options, !context.headline_only)),
        ..Fit::default()
    };
    let mut warnings = Vec::from_iter(irregularity(fit, sample, is_cut));
    if let Some(resampled) = &resampled {
        warnings.extend(excluded_value(fit, sample));
        warnings.extend(missing_intervals(fit, resampled));
    }
    (described, warnings)
}

/// Gives estimates, with intervals if the fit has any.
struct Estimator<'f> {
    fit: &'f Fitted,
    sample: &'f Sample,
    /// From maximum likelihood.
    intervals: Option<&'f Intervals<'f>>,
    /// From moments.
    resampled: Option<&'f Resampled>,
}

impl Estimator<'_> {
    /// Also whether an interval runs into the shapes for which the likelihood has no maximum.
    fn parameters(&self) -> (IndexMap<String, Estimate>, bool) {
        let Fitted { distribution, adjusted, .. } = self.fit;
        let estimates = parallel::map(adjusted.len(), |position| match self.intervals {
            Some(intervals) => intervals.parameter(position),
            None => (self.resampled_estimate(&|parameters| parameters[adjusted[position]]), false),
        });
        let mut parameters = IndexMap::new();
        let mut is_any_cut = false;
        for (index, (estimate, is_cut)) in adjusted.iter().zip(estimates) {
            parameters.insert(distribution.law.parameters()[*index].name.to_string(), estimate);
            is_any_cut |= is_cut;
        }
        (parameters, is_any_cut)
    }

    fn quantile(&self, tail: Tail, p: f64, care: Care) -> Estimate {
        match self.intervals {
            Some(intervals) => intervals.quantile(tail, p, care),
            None => {
                let law = self.fit.distribution.law;
                let (tail, p) = tail.nearer(p);
                self.resampled_estimate(&|parameters| law.quantile(parameters, tail, p))
            }
        }
    }

    /// Of a function of the parameters; without resamples it has no interval.
    fn resampled_estimate(&self, quantity: &dyn Fn(&[f64]) -> f64) -> Estimate {
        let estimate = quantity(&self.fit.distribution.parameters);
        self.resampled.map_or(Estimate::plain(estimate), |resampled| resampled.estimate(estimate, quantity))
    }

    fn quantiles(&self, probabilities: &[f64]) -> Vec<Estimate> {
        parallel::map(probabilities.len(), |index| {
            let p = probabilities[index];
            Estimate { probability: Some(p), ..self.quantile(Tail::Lower, p, Care::Full) }
        })
    }

    fn return_levels(&self, options: &Options) -> Vec<Estimate> {
        parallel::map(options.return_periods.len(), |index| {
            let period = options.return_periods[index];
            Estimate { period: Some(period), ..self.quantile(Tail::Upper, 1.0 / options.events_in(period), Care::Full) }
        })
    }

    fn curve(&self, options: &Options, wants_band: bool) -> Vec<LawPoint> {
        let (first, last) = score_range(self.sample, options);
        let band_care = if wants_band { self.band_care() } else { None };
        let points = parallel::map(CURVE_STEPS + 1, |step| {
            let score = first + (last - first) * step as f64 / CURVE_STEPS as f64;
            self.point(score, band_care.filter(|_| step.is_multiple_of(BAND_STRIDE)))
        });
        points.into_iter().flatten().collect()
    }

    /// `None` if the band could only come from standard errors, and the law has none.
    fn band_care(&self) -> Option<Care> {
        if self.sample.size() <= LARGEST_PROFILED_BAND || self.resampled.is_some() {
            Some(Care::Rough)
        } else if mle::is_rough(self.fit.name) {
            None
        } else {
            Some(Care::FromStandardError)
        }
    }

    fn point(&self, score: f64, band_care: Option<Care>) -> Option<LawPoint> {
        let distribution = &self.fit.distribution;
        let x = distribution.at_score(score);
        let survival = normal::cdf(-score);
        let band = band_care.and_then(|care| self.quantile(Tail::Upper, survival, care).interval);
        let rounded = |x: f64| round_significant(x, CURVE_DIGITS);
        Some(LawPoint {
            x: finite(rounded(x))?,
            score: rounded(score),
            hazard: finite(rounded(exp(distribution.ln_pdf(x)) / survival)),
            band: band.map(|ends| ends.map(|end| end.map(rounded))),
        })
    }
}

/// The normal scores between which a curve runs: from a little before the first failure to beyond the longest return
/// period.
fn score_range(sample: &Sample, options: &Options) -> (f64, f64) {
    let units = sample.units();
    let mut lower_tail = 0.2 / units;
    for p in &options.probabilities {
        lower_tail = lower_tail.min(*p);
    }
    let mut upper_tail = 1.0 / (4.0 * units);
    for period in &options.return_periods {
        upper_tail = upper_tail.min(0.7 / options.events_in(*period));
    }
    (normal::quantile(lower_tail), -normal::quantile(upper_tail))
}

fn held_parameters(fit: &Fitted) -> IndexMap<String, f64> {
    let mut held = IndexMap::new();
    for (index, parameter) in fit.distribution.law.parameters().iter().enumerate() {
        if !fit.adjusted.contains(&index) {
            held.insert(parameter.name.to_string(), fit.distribution.parameters[index]);
        }
    }
    held
}

/// The widest gap between the law and the plotting positions.
fn max_deviation(fit: &Fitted, sample: &Sample, regression: Regression) -> f64 {
    let points = regression.points(sample);
    let gaps = points.iter().map(|(x, position)| (fit.distribution.tails(*x).0 - position).abs());
    gaps.fold(0.0, f64::max)
}

/// Why the intervals may be too short, if they may.
fn irregularity(fit: &Fitted, sample: &Sample, is_cut: bool) -> Option<Warning> {
    let message = if is_cut {
        message!("fit-singular-shapes", law = fit.name.text())
    } else if modes::has_mode(fit.name) && sample.has_late_entries() {
        message!("fit-many-peaks", law = fit.name.text())
    } else {
        return None;
    };
    Some(Warning::new("irregular_fit", message))
}

/// Moments can put a law's bound among the values.
fn excluded_value(fit: &Fitted, sample: &Sample) -> Option<Warning> {
    let law = fit.name.text();
    let is_excluded = |x: f64| fit.distribution.ln_pdf(x) == f64::NEG_INFINITY;
    let [lower, upper] = [Tail::Lower, Tail::Upper].map(|tail| fit.distribution.quantile(tail, 0.0));
    let least = sample.first_failure();
    let greatest = sample.last_alive();
    let message = if greatest >= upper && is_excluded(greatest) {
        message!("moments-above-bound", law = law, bound = upper, value = greatest)
    } else if least <= lower && is_excluded(least) {
        message!("moments-below-bound", law = law, bound = lower, value = least)
    } else {
        return None;
    };
    Some(Warning::new("value_excluded", message))
}

fn missing_intervals(fit: &Fitted, resampled: &Resampled) -> Option<Warning> {
    let Bootstrap { resamples, failed } = resampled.tally();
    let message = message!("moments-no-intervals", law = fit.name.text(), failed = failed, resamples = resamples);
    resampled.is_void().then(|| Warning::new("irregular_fit", message))
}
