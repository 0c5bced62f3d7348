//! `break_window_study`: how long a record is needed? Each history is simulated once and fitted under every window.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::breaks::design::{Design, History, REFERENCE_AGE};
use super::breaks::fit::BreakFit;
use super::breaks::point::{MAIN_PARAMETERS, natural};
use super::breaks::{BreakLaw, positive_list};
use super::monte_carlo::histogram;
use super::{Context, Keys, Method, Solver, solver};
use crate::diagnostic::{Checked, fault};
use crate::numeric::math::{exp, ln, pow};
use crate::numeric::random::Stream;
use crate::numeric::sketch::Sketch;
use crate::numeric::summary::{Moments, sorted_quantile};
use crate::numeric::{parallel, sorting};
use crate::results::{Analysis, BreakRun, Coordinate, Run, Scatter, finite};
use crate::source::{Numeric, keys};
use crate::units::Unit;

const LAW: BreakLaw = BreakLaw::WeibullExponential;
const DEFAULT_HISTORIES: u64 = 200;
const MOST_HISTORIES: u64 = 1_000_000;
/// In one history, if every pipe broke at the repeat rate all its life.
const MOST_BREAKS: f64 = 1e8;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct WindowStudy {
        /// Each pipe's laying year.
        pub laid: Numeric,
        /// The last year on record.
        pub until: Numeric,
        /// The true rate of the first break's Weibull law, a year.
        pub first_rate: Numeric,
        /// Its true shape.
        pub first_shape: Numeric,
        /// The true rate of later breaks, a year.
        pub repeat_rate: Numeric,
        /// The lengths of record to try, in years.
        pub windows: Numeric,
        /// The histories to simulate. Default: 200.
        pub histories: Option<Numeric>,
    }
}

impl Method for WindowStudy {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let options = self.read(keys)?;
        Ok(solver(move |problem| options.run(problem.context)))
    }
}

impl WindowStudy {
    fn read(&self, keys: Keys) -> Checked<Options> {
        let Keys { model, place } = keys;
        let [year, per_year] = ["year", "1/year"].map(Unit::known);
        let in_years = model.reader().wanting(Some(&year));
        let a_year = model.reader().wanting(Some(&per_year));
        let rate = a_year.positive(place.key("first_rate"), &self.first_rate);
        let shape = model.reader().positive(place.key("first_shape"), &self.first_shape);
        let repeat = a_year.positive(place.key("repeat_rate"), &self.repeat_rate);
        let laid = positive_list(in_years, place.key("laid"), &self.laid);
        let windows = positive_list(in_years, place.key("windows"), &self.windows);
        let histories = keys.count("histories", &self.histories, 2..=MOST_HISTORIES);
        let until = in_years.positive(place.key("until"), &self.until);
        let ages = final_ages(&laid?, until?);
        if ages.is_empty() {
            return keys.refuse("until", fault!("window-study-no-pipe"));
        }
        let repeat = repeat?;
        if repeat * ages.iter().sum::<f64>() > MOST_BREAKS {
            return keys.refuse("repeat_rate", fault!("window-study-too-many-breaks"));
        }
        let histories = histories?.unwrap_or(DEFAULT_HISTORIES);
        Ok(Options { ages, truth: [rate?, shape?, repeat], windows: windows?, histories })
    }
}

/// The ages of the pipes at the end of the record, in rising order; those laid later are left out.
fn final_ages(laid: &[f64], until: f64) -> Vec<f64> {
    // As in the records, a bare year of laying is its middle, and the last year counts whole.
    let end = if until.fract() == 0.0 { until + 1.0 } else { until };
    let mut ages = Vec::new();
    for &year in laid {
        let start = if year.fract() == 0.0 { year + 0.5 } else { year };
        let age = end - start;
        if age > 0.0 {
            ages.push(age);
        }
    }
    sorting::sort_numbers(&mut ages);
    ages
}

/// The first rate, the first shape and the repeat rate.
type Parameters = [f64; MAIN_PARAMETERS];

struct Options {
    /// Each pipe's age at the end of the record, in rising order.
    ages: Vec<f64>,
    truth: Parameters,
    windows: Vec<f64>,
    histories: u64,
}

impl Options {
    fn run(&self, context: Context) -> Analysis {
        let stream = Stream::new(context.seed, "#histories");
        let histories = parallel::map(self.histories as usize, |history| {
            if (context.is_cancelled)() {
                return None;
            }
            let breaks = self.simulate(stream.at(history as u64, 0));
            (context.advance)(1.0 / self.histories as f64);
            Some(self.windows.iter().map(|window| self.refit(&breaks, *window)).collect::<Vec<_>>())
        });
        let mut runs = Vec::new();
        for (index, window) in self.windows.iter().enumerate() {
            let fits: Vec<Parameters> = histories.iter().flatten().filter_map(|by_window| by_window[index]).collect();
            runs.push(self.run_of(*window, &fits));
        }
        Analysis { runs, ..Analysis::default() }
    }

    /// `fits` are those of the histories that have a maximum under this window.
    fn run_of(&self, window: f64, fits: &[Parameters]) -> Run {
        let mut parameters = IndexMap::new();
        for (index, name) in LAW.main_names().into_iter().enumerate() {
            let estimates = fits.iter().map(|fit| fit[index]).collect();
            parameters.insert(name.to_string(), scatter(self.truth[index], estimates));
        }
        let breaks = BreakRun {
            samples: Some(self.histories),
            parameters: Some(parameters),
            no_maximum: Some(self.histories as usize - fits.len()),
            ..BreakRun::default()
        };
        Run { at: [("window".into(), Coordinate::of(window))].into(), breaks, ..Run::default() }
    }

    /// Each pipe's ages at its breaks.
    fn simulate(&self, mut stream: Stream) -> Vec<Vec<f64>> {
        let [rate, shape, repeat] = self.truth;
        let mut breaks = Vec::with_capacity(self.ages.len());
        for end in &self.ages {
            let first = pow(-ln(stream.uniform()), 1.0 / shape) / rate;
            let all_breaks = std::iter::successors(Some(first), |age| Some(age - ln(stream.uniform()) / repeat));
            breaks.push(all_breaks.take_while(|age| age < end).collect());
        }
        breaks
    }

    /// The last `window` years of a history. Unbroken pipes of one age share a row.
    fn record(&self, breaks: &[Vec<f64>], window: f64) -> Design {
        let mut design = Design::new(0);
        let mut unbroken = 0.0;
        for (index, (to, breaks)) in self.ages.iter().copied().zip(breaks).enumerate() {
            let from = (to - window).max(0.0);
            let seen = &breaks[breaks.partition_point(|age| *age <= from)..];
            if seen.is_empty() {
                unbroken += 1.0;
            } else {
                design.push(History { from, to, breaks: seen, count: 1.0, covariates: &[] });
            }
            let is_last_of_its_age = self.ages.get(index + 1) != Some(&to);
            if unbroken > 0.0 && is_last_of_its_age {
                design.push(History { from, to, breaks: &[], count: unbroken, covariates: &[] });
                unbroken = 0.0;
            }
        }
        design
    }

    /// Starts from the truth. `None` if the likelihood has no maximum.
    fn refit(&self, breaks: &[Vec<f64>], window: f64) -> Option<Parameters> {
        let design = self.record(breaks, window);
        if design.ln_break.is_empty() {
            return None;
        }
        let [rate, shape, repeat] = self.truth;
        let start = [shape * ln(rate * REFERENCE_AGE), ln(shape), ln(repeat)];
        let fit = BreakFit::from(LAW, &design, &start);
        if !fit.loose.is_empty() {
            return None;
        }
        let logarithms = natural(&fit.point, &[]);
        Some(std::array::from_fn(|index| exp(logarithms[index])))
    }
}

fn scatter(truth: f64, mut estimates: Vec<f64>) -> Scatter {
    let moments = Moments::of(&estimates);
    let mut sketch = Sketch::suited_to(&estimates);
    for estimate in &estimates {
        sketch.add(*estimate);
    }
    sorting::sort_numbers(&mut estimates);
    let quantile = |p: f64| finite(sorted_quantile(&estimates, p));
    let mean = if estimates.is_empty() { None } else { finite(moments.mean) };
    Scatter {
        truth,
        mean,
        std: mean.and(finite(moments.std())),
        median: quantile(0.5),
        range: [quantile(0.05), quantile(0.95)],
        histogram: histogram(&moments, &sketch),
    }
}
