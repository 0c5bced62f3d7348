//! A fit's estimates with their standard errors and 95% intervals.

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
/// A shape this near to its least value has reached it.
const AT_THE_LEAST: f64 = 0.005;

/// How closely an interval is worked out.
#[derive(Clone, Copy, PartialEq)]
pub enum Care {
    /// For a table.
    Full,
    /// For a figure.
    Rough,
    FromStandardError,
}

type Likelihood<'f> = Box<dyn Fn(&[f64]) -> f64 + Sync + 'f>;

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
    /// `None` for a regression.
    pub fn new(fit: &'f Fitted, sample: &'f Sample, chart: &'f Chart<'f>) -> Option<Self> {
        let (coordinates, maximum) = fit.peak.as_ref()?;
        let mut intervals = Self { fit, sample, coordinates, maximum, chart, parts: Vec::new() };
        let has_free_shape = fit.adjusted.len() > 2 || fit.name == LawName::GeneralizedPareto;
        // Late entries let a law slide far back, until only its tail is seen.
        let has_arms = has_free_shape || fit.adjusted.len() > 1 && sample.entries.total > 0.0;
        if mle::is_rough(fit.name) || has_arms && sample.failures() < MANY_FAILURES {
            intervals.parts = intervals.explore();
        }
        if fit.adjusted.len() == 2 && sample.entries.total > 0.0 && !mle::is_rough(fit.name) {
            intervals.add_arms();
        }
        Some(intervals)
    }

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
        let centres = [Some(vec![0.0; self.fit.adjusted.len()]), high.next(), high.next_back()];
        centres.into_iter().flatten().map(|centre| self.part_around(centre)).collect()
    }

    fn follow(&self, along: impl Fn(&Profile) -> [End; 2]) -> [End; 2] {
        if mle::is_rough(self.fit.name) {
            return [End::Lost; 2];
        }
        let regular = mle::objective_above(self.chart.least_shapes(), self.coordinates, self.sample);
        along(&Profile { log_likelihood: &regular, maximum: self.maximum })
    }

    /// The ends for a function of the parameters, NaN where there is none. A search of the region settles each end that
    /// the `followed` profile leaves in doubt.
    fn settle(&self, quantity: &dyn Fn(&[f64]) -> f64, followed: [End; 2], care: Care) -> [f64; 2] {
        let tolerance = if care == Care::Full { 1e-4 } else { 5e-3 };
        let estimate = quantity(&self.fit.distribution.parameters);
        let on_chart = |point: &[f64]| quantity(&self.chart.parameters(point));
        [(-1.0, followed[0]), (1.0, followed[1])].map(|(side, followed)| {
            let search = |parts: &[Region<Likelihood>]| {
                let extremes = parts.iter().map(|part| part.extreme(&on_chart, side, tolerance));
                extremes.fold(estimate, |best, end| if end.is_nan() || side * (end - best) > 0.0 { end } else { best })
            };
            let searched = match (&self.parts[..], followed) {
                ([], End::Proven(end)) => return end,
                (parts, End::Proven(end))
                    if care == Care::Rough && !parts.iter().any(|part| part.passes(&on_chart, side, end)) =>
                {
                    return end;
                }
                ([], _) => search(&self.explore()),
                (parts, _) => search(parts),
            };
            // Where the two agree, the followed end has more digits.
            let gain = side * (searched - followed.value());
            let slack = 1e-3 * (searched - estimate).abs();
            let stands = gain.abs() <= slack || gain < 0.0 && matches!(followed, End::Proven(_));
            if stands { followed.value() } else { searched }
        })
    }

    fn std_error(&self, error: f64) -> Option<f64> {
        finite(error).filter(|_| !mle::is_rough(self.fit.name))
    }

    /// Also whether the interval runs into the shapes for which the likelihood has no maximum.
    pub fn parameter(&self, position: usize) -> (Estimate, bool) {
        let index = self.fit.adjusted[position];
        let is_positive = self.fit.distribution.law.parameters()[index].role == Role::Positive;
        let freed = |value: f64| if is_positive { ln(value) } else { value };
        let value_at = |coordinate: f64| self.coordinates.value(position, coordinate);
        let followed = self.follow(|profile| profile.of_coordinate(position, self.drop()));
        let followed = followed.map(|end| end.map(|coordinate| freed(value_at(coordinate))));
        let ends = self.settle(&|parameters| freed(parameters[index]), followed, Care::Full);
        let [low, high] = ends.map(|end| finite(if is_positive { exp(end) } else { end }));
        let is_cut_at =
            |(shape, least): &(usize, f64)| *shape == index && low.is_some_and(|low| low < least + AT_THE_LEAST);
        let is_cut = self.chart.least_shapes().iter().any(is_cut_at);
        let estimate = Estimate {
            std_error: self.std_error(norm(&self.maximum.slopes(|point| value_at(point[position])))),
            // A positive parameter with no lower end reaches zero.
            interval: Some([low.filter(|_| !is_cut).or(is_positive.then_some(0.0)), high]),
            ..Estimate::plain(self.fit.distribution.parameters[index])
        };
        (estimate, is_cut)
    }

    pub fn quantile(&self, tail: Tail, p: f64, care: Care) -> Estimate {
        let law = self.fit.distribution.law;
        let estimate = self.fit.distribution.quantile(tail, p);
        // On logarithms, a quantile that cannot pass the law's fixed lower bound is free.
        let bound = self.fit.distribution.quantile(Tail::Lower, 0.0);
        let has_location = self.fit.adjusted.iter().any(|index| law.parameters()[*index].role == Role::Location);
        let has_bound = bound.is_finite() && !has_location;
        let freed = |parameters: &[f64]| {
            let x = law.quantile(parameters, tail, p);
            if has_bound { ln(x - bound) } else { x }
        };
        let at_point = |point: &[f64]| self.coordinates.parameters(point).map_or(f64::NAN, |at| freed(&at));
        let error = norm(&self.maximum.slopes(at_point));
        let ends = match care {
            Care::FromStandardError => [-1.96, 1.96].map(|z| at_point(&self.maximum.point) + z * error),
            _ => self.settle(&freed, self.follow(|profile| profile.of_function(&at_point, self.drop())), care),
        };
        let [low, high] = ends.map(|end| finite(if has_bound { bound + exp(end) } else { end }));
        Estimate {
            std_error: self.std_error(if has_bound { error * (estimate - bound) } else { error }),
            interval: Some([low.or(has_bound.then_some(bound)), high]),
            ..Estimate::plain(estimate)
        }
    }
}
