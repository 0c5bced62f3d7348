//! A fit's estimates with their standard errors and 95% intervals.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::chart::Chart;
use super::sample::Sample;
use super::{Fitted, arms, mle, modes};
use crate::laws::{Coordinates, LawName, Role};
use crate::numeric::incomplete::Tail;
use crate::numeric::linear::norm;
use crate::numeric::math::{exp, ln};
use crate::numeric::newton::Maximum;
use crate::numeric::profile::{DROP_95, End, Profile};
use crate::numeric::region::Region;
use crate::results::{Estimate, finite};

/// From this many failures on, a smooth likelihood is near enough to a paraboloid for its profile to be followed.
const MANY_FAILURES: f64 = 250.0;
/// Likelihoods for one followed profile. One that takes more is crawling along a ridge, and is left to the region.
const MOST_FOLLOWED: usize = 20_000;
/// A shape this near to its least value has reached it.
const AT_THE_LEAST: f64 = 0.005;
/// Of a search of the region, for a table and for a figure.
const FULL_TOLERANCE: f64 = 1e-4;
const ROUGH_TOLERANCE: f64 = 5e-3;
/// Two ends agree if they differ by no more than this share of their distance from the estimate.
const AGREEMENT: f64 = 1e-3;
/// The ends of a normal 95% interval, in standard errors.
const NORMAL_ENDS: [f64; 2] = [-1.96, 1.96];

/// How closely an interval is worked out.
#[derive(Clone, Copy, PartialEq)]
pub enum Care {
    /// For a table.
    Full,
    /// For a figure.
    Rough,
    /// For a figure of a large sample.
    FromStandardError,
}

type Likelihood<'f> = Box<dyn Fn(&[f64]) -> f64 + Sync + 'f>;

/// The laws whose likelihood is near enough to the maximum, and the range of any quantity over them.
pub struct Intervals<'f> {
    fit: &'f Fitted,
    sample: &'f Sample,
    coordinates: &'f Coordinates,
    maximum: &'f Maximum,
    chart: &'f Chart<'f>,
    /// Of the region. They are explored from the start only where a followed profile is not to be trusted.
    parts: Vec<Region<Likelihood<'f>>>,
}

impl<'f> Intervals<'f> {
    /// `None` unless the fit is by maximum likelihood.
    pub fn new(fit: &'f Fitted, sample: &'f Sample, chart: &'f Chart<'f>) -> Option<Self> {
        let (coordinates, maximum) = fit.peak.as_ref()?;
        let mut intervals = Self { fit, sample, coordinates, maximum, chart, parts: Vec::new() };
        let has_free_shape = fit.adjusted.len() > 2 || fit.name == LawName::GeneralizedPareto;
        // Late entries let a law slide far back, until only its tail is seen.
        let has_arms = has_free_shape || fit.adjusted.len() > 1 && sample.has_late_entries();
        if mle::is_rough(fit.name) || has_arms && sample.failures() < MANY_FAILURES {
            intervals.parts = intervals.explore();
        }
        if fit.adjusted.len() == 2 && sample.has_late_entries() && !mle::is_rough(fit.name) {
            intervals.add_arms();
        }
        Some(intervals)
    }

    /// The least log-likelihood in the region.
    fn floor(&self) -> f64 {
        self.fit.log_likelihood - self.drop()
    }

    fn part_around(&self, centre: Vec<f64>) -> Region<Likelihood<'f>> {
        let chart = self.chart;
        Region::explore(Box::new(|point: &[f64]| chart.log_likelihood(point)), self.floor(), centre)
    }

    fn is_known_to_reach(&self, coordinate: usize, value: f64) -> bool {
        self.parts.iter().any(|part| part.passes(&|point| point[coordinate], value.signum(), value))
    }

    fn add_arms(&mut self) {
        let is_known = |coordinate: usize, value: f64| self.is_known_to_reach(coordinate, value);
        for point in arms::points(self.chart, self.floor(), &is_known) {
            if self.parts.is_empty() {
                self.parts = self.explore();
            }
            let arm = self.part_around(point);
            self.parts[0].absorb(arm);
        }
    }

    /// An end of a uniform law is not regular: twice its drop has two degrees of freedom.
    fn drop(&self) -> f64 {
        if self.fit.name == LawName::Uniform { ln(20.0) } else { DROP_95 }
    }

    /// From the maximum, and from the two outermost peaks that are high enough, which may be islands.
    fn explore(&self) -> Vec<Region<Likelihood<'f>>> {
        let chart = self.chart;
        let floor = self.floor();
        let peaks = modes::peaks(self.fit.name, self.sample);
        let points = peaks.iter().map(|parameters| chart.point_of_locations(parameters));
        let mut high = points.filter(|point| chart.log_likelihood(point) >= floor);
        let mut centres = vec![vec![0.0; self.fit.adjusted.len()]];
        centres.extend(high.next());
        centres.extend(high.next_back());
        centres.into_iter().map(|centre| self.part_around(centre)).collect()
    }

    /// The ends that `along` finds on the profile likelihood, which a rough law does not allow.
    fn follow(&self, along: &dyn Fn(&Profile) -> [End; 2]) -> [End; 2] {
        if mle::is_rough(self.fit.name) {
            return [End::Lost; 2];
        }
        let regular = mle::objective_above(self.chart.least_shapes(), self.coordinates, self.sample);
        let evaluations = AtomicUsize::new(0);
        let within_budget = |point: &[f64]| {
            if evaluations.fetch_add(1, Ordering::Relaxed) < MOST_FOLLOWED { regular(point) } else { f64::NEG_INFINITY }
        };
        let ends = along(&Profile { log_likelihood: &within_budget, maximum: self.maximum });
        if evaluations.into_inner() > MOST_FOLLOWED { [End::Lost; 2] } else { ends }
    }

    /// The ends for a function of the parameters, NaN where there is none. A search of the region settles each end that
    /// the `followed` profile leaves in doubt.
    fn settle(&self, quantity: &dyn Fn(&[f64]) -> f64, followed: [End; 2], care: Care) -> [f64; 2] {
        let estimate = quantity(&self.fit.distribution.parameters);
        let on_chart = |point: &[f64]| quantity(&self.chart.parameters(point));
        let lower = EndSearch { quantity: &on_chart, estimate, side: -1.0, care };
        let upper = EndSearch { side: 1.0, ..lower };
        [self.settle_end(&lower, followed[0]), self.settle_end(&upper, followed[1])]
    }

    fn settle_end(&self, search: &EndSearch, followed: End) -> f64 {
        if let End::Proven(end) = followed
            && (self.parts.is_empty() || search.care == Care::Rough && !search.passes(&self.parts, end))
        {
            return end;
        }
        let searched =
            if self.parts.is_empty() { search.extreme(&self.explore()) } else { search.extreme(&self.parts) };
        // Where the two agree, the followed end has more digits.
        let gain = search.side * (searched - followed.value());
        let slack = AGREEMENT * (searched - search.estimate).abs();
        let stands = gain.abs() <= slack || gain < 0.0 && matches!(followed, End::Proven(_));
        if stands { followed.value() } else { searched }
    }

    fn std_error(&self, error: f64) -> Option<f64> {
        if mle::is_rough(self.fit.name) { None } else { finite(error) }
    }

    /// Also whether the interval runs into the shapes for which the likelihood has no maximum.
    pub fn parameter(&self, position: usize) -> (Estimate, bool) {
        let index = self.fit.adjusted[position];
        let is_positive = self.fit.role(index) == Role::Positive;
        let freed = |value: f64| if is_positive { ln(value) } else { value };
        let value_at = |coordinate: f64| self.coordinates.value(position, coordinate);
        let followed = self.follow(&|profile| profile.of_coordinate(position, self.drop()));
        let followed = followed.map(|end| end.map(|coordinate| freed(value_at(coordinate))));
        let ends = self.settle(&|parameters| freed(parameters[index]), followed, Care::Full);
        let [mut low, high] = ends.map(|end| finite(if is_positive { exp(end) } else { end }));
        let is_cut = low.is_some_and(|low| self.is_at_least_shape(index, low));
        if is_cut || low.is_none() {
            // A positive parameter with no lower end reaches zero.
            low = is_positive.then_some(0.0);
        }
        let error = norm(&self.maximum.slopes(|point| value_at(point[position])));
        let estimate = Estimate {
            std_error: self.std_error(error),
            interval: Some([low, high]),
            ..Estimate::plain(self.fit.distribution.parameters[index])
        };
        (estimate, is_cut)
    }

    fn is_at_least_shape(&self, index: usize, value: f64) -> bool {
        self.chart.least_shapes().iter().any(|(shape, least)| *shape == index && value < least + AT_THE_LEAST)
    }

    /// The law's lower bound, if it has one that the fit does not move.
    fn fixed_bound(&self) -> Option<f64> {
        let has_location = self.fit.adjusted.iter().any(|index| self.fit.role(*index) == Role::Location);
        let bound = self.fit.distribution.quantile(Tail::Lower, 0.0);
        (bound.is_finite() && !has_location).then_some(bound)
    }

    /// The value that leaves the probability `p` in a `tail`.
    pub fn quantile(&self, tail: Tail, p: f64, care: Care) -> Estimate {
        let law = self.fit.distribution.law;
        let estimate = self.fit.distribution.quantile(tail, p);
        // On logarithms, a quantile that cannot pass the law's fixed lower bound is free.
        let bound = self.fixed_bound();
        let free = |x: f64| bound.map_or(x, |bound| ln(x - bound));
        let unfree = |x: f64| bound.map_or(x, |bound| bound + exp(x));
        let freed = |parameters: &[f64]| free(law.quantile(parameters, tail, p));
        let at_point = |point: &[f64]| self.coordinates.parameters(point).map_or(f64::NAN, |at| freed(&at));
        let error = norm(&self.maximum.slopes(at_point));
        let ends = if care == Care::FromStandardError {
            NORMAL_ENDS.map(|z| at_point(&self.maximum.point) + z * error)
        } else {
            let followed = self.follow(&|profile| profile.of_function(&at_point, self.drop()));
            self.settle(&freed, followed, care)
        };
        let [low, high] = ends.map(|end| finite(unfree(end)));
        Estimate {
            std_error: self.std_error(bound.map_or(error, |bound| error * (estimate - bound))),
            interval: Some([low.or(bound), high]),
            ..Estimate::plain(estimate)
        }
    }
}

/// The search of a region for one end of an interval.
#[derive(Clone, Copy)]
struct EndSearch<'q> {
    /// A function of a point on the chart.
    quantity: &'q dyn Fn(&[f64]) -> f64,
    estimate: f64,
    /// -1 for the lower end, and 1 for the upper.
    side: f64,
    care: Care,
}

impl EndSearch<'_> {
    /// Whether some part is known to reach beyond `end`.
    fn passes(&self, parts: &[Region<Likelihood>], end: f64) -> bool {
        parts.iter().any(|part| part.passes(self.quantity, self.side, end))
    }

    /// NaN if some part has no end.
    fn extreme(&self, parts: &[Region<Likelihood>]) -> f64 {
        let tolerance = if self.care == Care::Full { FULL_TOLERANCE } else { ROUGH_TOLERANCE };
        let mut farthest = self.estimate;
        for part in parts {
            let end = part.extreme(self.quantity, self.side, tolerance);
            if end.is_nan() || self.side * (end - farthest) > 0.0 {
                farthest = end;
            }
        }
        farthest
    }
}
