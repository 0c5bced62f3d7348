//! A fit as the results record it: estimates with their intervals, and the curves for its figures.

use indexmap::IndexMap;

use super::chart::Chart;
use super::intervals::{Care, Intervals};
use super::options::Options;
use super::sample::Sample;
use super::{Fitted, Regression, goodness, mle, modes};
use crate::message::message;
use crate::methods::Context;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{exp, round_significant};
use crate::numeric::{normal, parallel};
use crate::results::{Estimate, Fit, LawPoint, Warning, finite};

/// Above this size the band of a figure comes from the standard errors, which by then give nearly the same.
const LARGEST_PROFILED_BAND: usize = 250;
/// A curve has this many steps, even in normal scores, and its band one point in every few.
const CURVE_STEPS: usize = 48;
const BAND_STRIDE: usize = 4;
const CURVE_DIGITS: usize = 8;

/// Only the best fit, which is not `headline_only`, gets a band.
pub fn describe(fit: &Fitted, sample: &Sample, options: &Options, context: Context) -> (Fit, Option<Warning>) {
    let chart = Chart::new(fit, sample);
    let intervals = Intervals::new(fit, sample, &chart);
    let estimator = Estimator { fit, sample, intervals: intervals.as_ref() };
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
        return_levels: Some(estimator.return_levels(&options.return_periods)),
        ks: sample.is_complete().then(|| goodness::test(fit, sample, options, context)),
        max_deviation: options.regression.map(|regression| max_deviation(fit, sample, regression)),
        curve: context.detailed.then(|| estimator.curve(options, !context.headline_only)),
        ..Fit::default()
    };
    (described, irregularity(fit, sample, is_cut))
}

/// Gives estimates, with intervals if the fit has any.
struct Estimator<'f> {
    fit: &'f Fitted,
    sample: &'f Sample,
    intervals: Option<&'f Intervals<'f>>,
}

impl Estimator<'_> {
    /// Also whether an interval runs into the shapes for which the likelihood has no maximum.
    fn parameters(&self) -> (IndexMap<String, Estimate>, bool) {
        let Fitted { distribution, adjusted, .. } = self.fit;
        let estimates = parallel::map(adjusted.len(), |position| match self.intervals {
            Some(intervals) => intervals.parameter(position),
            None => (Estimate::plain(distribution.parameters[adjusted[position]]), false),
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
            None => Estimate::plain(self.fit.distribution.quantile(tail, p)),
        }
    }

    fn quantiles(&self, probabilities: &[f64]) -> Vec<Estimate> {
        parallel::map(probabilities.len(), |index| {
            let p = probabilities[index];
            Estimate { probability: Some(p), ..self.quantile(Tail::Lower, p, Care::Full) }
        })
    }

    fn return_levels(&self, periods: &[f64]) -> Vec<Estimate> {
        parallel::map(periods.len(), |index| {
            let period = periods[index];
            Estimate { period: Some(period), ..self.quantile(Tail::Upper, 1.0 / period, Care::Full) }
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
        if self.sample.size() <= LARGEST_PROFILED_BAND {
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
        upper_tail = upper_tail.min(0.7 / period);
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
