//! The figures of a fit: probability paper, and either survival and hazard or, for extremes, return levels.

mod lead_in;

use super::fits::{rate_of_events, unit_of_values};
use super::units::{amount, in_unit};
use crate::numeric::math::ln;
use crate::numeric::normal;
use crate::report::figure::{Axis, Chart, Mark, Point, Series};
use crate::report::language::tr;
use crate::report::number::{exact, trimmed, with_percent_sign};
use crate::report::view::Page;
use crate::results::{LawPoint, Run, SampleSummary};

const MOST_LAWS: usize = 4;
/// The ticks of probability paper.
const PERCENTS: [f64; 15] = [1e-4, 1e-3, 0.01, 0.1, 1.0, 5.0, 10.0, 25.0, 50.0, 75.0, 90.0, 99.0, 99.9, 99.99, 99.9999];

/// Puts a value and its normal score on a chart.
type Placement<'p> = &'p dyn Fn(f64, f64) -> Point;

/// The ordinate, from a normal score, that makes `law` a straight line.
fn paper_ordinate(law: &str) -> fn(f64) -> f64 {
    match law {
        "weibull" | "weibull3" | "exponential" | "rayleigh" | "gumbel_min" => |z| ln(-normal::ln_cdf(-z)),
        "gumbel" | "gev" | "frechet" => |z| -ln(-normal::ln_cdf(z)),
        "logistic" | "loglogistic" => |z| normal::ln_cdf(z) - normal::ln_cdf(-z),
        _ => |z| z,
    }
}

/// Whether `law` is a straight line against the logarithms of the values.
fn has_logarithmic_paper(law: &str) -> bool {
    matches!(law, "weibull" | "exponential" | "rayleigh" | "frechet" | "lognormal" | "loglogistic" | "log_pearson3")
}

/// A list such as `[hours, 660]` goes by the first name in it; one of numbers alone has none.
fn name_of(values: &str) -> Option<&str> {
    let Some(list) = values.strip_prefix('[') else { return Some(values) };
    let is_name = |item: &&str| {
        item.starts_with(char::is_alphabetic) && item.chars().all(|c| c.is_alphanumeric() || ['_', '.'].contains(&c))
    };
    list.trim_end_matches(']').split(',').map(str::trim).find(is_name)
}

/// The fitted laws of one run, and their data.
struct Plots<'r> {
    run: &'r Run,
    /// That of the values.
    unit: Option<&'r str>,
    sample: &'r SampleSummary,
    /// Each law with its curve, best first.
    curves: Vec<(&'r str, &'r [LawPoint])>,
    /// The two ends of the best law's curve.
    first: &'r LawPoint,
    last: &'r LawPoint,
    /// The range of that curve and of the data.
    least: f64,
    greatest: f64,
}

impl<'r> Plots<'r> {
    fn new(run: &'r Run, sample: &'r SampleSummary) -> Option<Self> {
        let with_curve = run.fits.iter().filter_map(|(law, fit)| Some((law.as_str(), fit.curve.as_deref()?)));
        let curves: Vec<_> = with_curve.take(MOST_LAWS).collect();
        let &(_, [first, .., last]) = curves.first()? else { return None };
        let mut least = first.x;
        let mut greatest = last.x;
        for [x, _] in &sample.positions {
            least = least.min(*x);
            greatest = greatest.max(*x);
        }
        Some(Self { run, unit: unit_of_values(run), sample, curves, first, last, least, greatest })
    }

    fn best_law(&self) -> &'r str {
        self.curves[0].0
    }

    /// Of an axis of values.
    fn title(&self) -> String {
        let name = self.run.fits.values().find_map(|fit| name_of(fit.values.as_deref()?));
        in_unit(name.map_or_else(|| tr!("title-value"), String::from), self.unit)
    }

    /// Round the best law. Where the data set no limit, it runs off the chart.
    fn band(&self, place: Placement) -> Series {
        let mut lower = Vec::new();
        let mut upper = Vec::new();
        for point in self.curves[0].1 {
            if let Some([low, high]) = point.band {
                lower.push(place(low.unwrap_or(f64::NEG_INFINITY), point.score));
                upper.push(place(high.unwrap_or(f64::INFINITY), point.score));
            }
        }
        let outline = lower.into_iter().chain(upper.into_iter().rev());
        Series::new(tr!("legend-band"), Mark::Area, "c0", outline.filter(|(x, y)| !x.is_nan() && !y.is_nan()))
    }

    /// The band, and then each law's line.
    fn laws(&self, place: Placement) -> Vec<Series> {
        let mut series = vec![self.band(place)];
        for (index, (law, curve)) in self.curves.iter().enumerate() {
            series.push(Series::numbered(
                *law,
                Mark::Line,
                index,
                curve.iter().map(|point| place(point.x, point.score)),
            ));
        }
        series
    }

    fn laws_and_data(&self, place: Placement) -> Vec<Series> {
        let mut series = self.laws(place);
        let points = self.sample.positions.iter().map(|[x, p]| place(*x, normal::quantile(*p)));
        series.push(Series::new(tr!("legend-data"), Mark::Dots, "ink", points));
        series
    }

    fn paper(&self) -> Chart {
        let ordinate = paper_ordinate(self.best_law());
        let is_logarithmic = has_logarithmic_paper(self.best_law());
        let mut x = Axis::linear(self.title()).between(self.least, self.greatest);
        x.logarithmic = is_logarithmic && self.least > 0.0;
        let mut y = Axis::linear(tr!("title-probability-of-a-lower-value"))
            .between(ordinate(self.first.score), ordinate(self.last.score));
        for percent in PERCENTS {
            y.ticks.push((ordinate(normal::quantile(percent / 100.0)), with_percent_sign(exact(percent))));
        }
        let place = |x: f64, score: f64| (if is_logarithmic { x.max(0.0) } else { x }, ordinate(score));
        Chart::new(x, y, self.laws_and_data(&place))
    }

    fn return_levels(&self, per_year: Option<f64>) -> Chart {
        let shortest = 1.0 / per_year.unwrap_or(1.0);
        let period = |score: f64| shortest / normal::cdf(-score);
        // The band may at most double the height of the chart.
        let top = match self.last.band {
            Some([_, Some(high)]) => high.clamp(self.greatest, 2.0 * self.greatest - self.least),
            _ => self.greatest,
        };
        let title = if per_year.is_some() { tr!("title-return-period-in-years") } else { tr!("title-return-period") };
        let x = Axis::logarithmic(title).between(shortest, period(self.last.score));
        let y = Axis::linear(in_unit(tr!("title-return-level"), self.unit)).between(self.least, top);
        Chart::new(x, y, self.laws_and_data(&|level, score| (period(score), level)))
    }

    /// From zero, if the values come near it.
    fn start(&self) -> f64 {
        if (0.0..0.5 * self.greatest).contains(&self.least) { 0.0 } else { self.least }
    }

    fn value_axis(&self) -> Axis {
        Axis::linear(self.title()).between(self.start(), self.greatest)
    }

    /// Each law's line over the whole of `value_axis`.
    fn whole_lines(&self, ordinate: fn(&LawPoint) -> Option<f64>) -> Vec<Series> {
        let mut series = Vec::new();
        for (index, &(law, curve)) in self.curves.iter().enumerate() {
            let early = lead_in::points(law, &self.run.fits[law], self.start()).unwrap_or_default();
            let points = early.iter().chain(curve).filter_map(|point| Some((point.x, ordinate(point)?)));
            series.push(Series::numbered(law, Mark::Line, index, points));
        }
        series
    }

    /// Whose estimate of survival the sample holds.
    fn estimator(&self) -> &'static str {
        if self.sample.interval_censored > 0.0 { "Turnbull" } else { "Kaplan-Meier" }
    }

    fn survival(&self) -> Chart {
        let mut steps = Vec::new();
        if !self.sample.survival.is_empty() {
            steps.push((self.start(), 1.0));
        }
        let mut before = 1.0;
        for &[x, after] in &self.sample.survival {
            steps.extend([(x, before), (x, after)]);
            before = after;
        }
        let mut series = vec![self.band(&|x, score| (x, normal::cdf(-score)))];
        series.extend(self.whole_lines(|point| Some(normal::cdf(-point.score))));
        series.push(Series::new(self.estimator(), Mark::Line, "ink", steps));
        Chart::new(self.value_axis(), Axis::linear(tr!("title-survival")).between(0.0, 1.0), series).with_height(240.0)
    }

    fn hazard(&self) -> Chart {
        /// A falling hazard that spans more than this factor gets a logarithmic axis.
        const WIDEST_LINEAR: f64 = 100.0;
        let mut series = self.whole_lines(|point| point.hazard);
        for line in &mut series {
            line.points.retain(|(x, _)| *x <= self.greatest);
        }
        let title = match self.unit {
            Some(unit) => tr!("title-per-unit", title = tr!("title-hazard"), unit = unit),
            None => tr!("title-hazard"),
        };
        let y = if self.first.hazard > self.last.hazard {
            let hazards = self.curves.iter().flat_map(|(_, curve)| curve.iter().filter_map(|point| point.hazard));
            Axis::suited_to(title, hazards, WIDEST_LINEAR)
        } else {
            Axis::linear(title)
        };
        Chart::new(self.value_axis(), y, series).with_height(200.0)
    }
}

/// `stem` opens the names of the files.
pub fn add(page: &mut Page, stem: &str, run: &Run, sample: &SampleSummary) {
    let Some(plots) = Plots::new(run, sample) else { return };
    let caption = tr!("caption-probability-paper", law = plots.best_law());
    page.figure(&format!("{stem} paper"), caption, plots.paper().draw());

    if run.fits.values().any(|fit| fit.return_levels.as_ref().is_some_and(|levels| !levels.is_empty())) {
        let chart = plots.return_levels(rate_of_events(run));
        page.figure(&format!("{stem} return levels"), tr!("caption-return-levels"), chart.draw());
        return;
    }
    let caption = tr!("caption-fitted-survival", estimator = plots.estimator());
    page.figure(&format!("{stem} survival"), caption, plots.survival().draw());

    let last_failure = sample.positions.last().map_or(f64::NAN, |[x, _]| *x);
    let caption = tr!("caption-fitted-hazard", last = amount(trimmed(last_failure, 4), plots.unit));
    page.figure(&format!("{stem} hazard"), caption, plots.hazard().draw());
}
