//! `break_window_study`: how long a record is needed? Each history is simulated once and fitted under every window.

use rayon::prelude::*;
use schemars::JsonSchema;
use serde::Deserialize;

use super::breaks::design::{Design, History, REFERENCE_AGE};
use super::breaks::fit::{BreakFit, natural};
use super::breaks::{BreakLaw, positive_list};
use super::monte_carlo::histogram;
use super::{Context, Keys, Method, Solver, solver};
use crate::diagnostic::{Checked, Fault};
use crate::model::Model;
use crate::numeric::math::{exp, ln, pow};
use crate::numeric::random::Stream;
use crate::numeric::sketch::Sketch;
use crate::numeric::summary::{Moments, sorted_quantile};
use crate::results::{Analysis, BreakRun, Coordinate, Run, Scatter, finite};
use crate::source::{Numeric, Place, keys};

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
        let options = options(keys.model, keys.place, self)?;
        Some(solver(move |problem| run(&options, problem.context)))
    }
}

fn options(model: &Model, place: Place, keys: &WindowStudy) -> Option<Options> {
    let truth = [&keys.first_rate, &keys.first_shape, &keys.repeat_rate];
    let [rate, shape, repeat] = [0, 1, 2].map(|index| model.reader().positive(place.key(NAMES[index]), truth[index]));
    let laid = positive_list(model, place.key("laid"), &keys.laid);
    let windows = positive_list(model, place.key("windows"), &keys.windows);
    let histories = keys
        .histories
        .as_ref()
        .map_or(Some(200), |field| model.reader().count(place.key("histories"), field, 2..=1_000_000));
    // As in the records, a bare year of laying is its middle, and the last year counts whole.
    let end = model
        .reader()
        .positive(place.key("until"), &keys.until)
        .map(|year| if year.fract() == 0.0 { year + 1.0 } else { year })?;
    let mut ages: Vec<f64> = laid?
        .iter()
        .map(|year| end - if year.fract() == 0.0 { year + 0.5 } else { *year })
        .filter(|age| *age > 0.0)
        .collect();
    ages.sort_by(f64::total_cmp);
    if ages.is_empty() {
        return model.refuse(
            place.key("until"),
            Fault::new("every pipe is laid after `until`").hint("both are calendar years"),
        );
    } else if repeat? * ages.iter().sum::<f64>() > 1e8 {
        return model.refuse(
            place.key("repeat_rate"),
            Fault::new("a history is limited to 100 million breaks").hint("rates are per pipe and year"),
        );
    }
    Some(Options { ages, truth: [rate?, shape?, repeat?], windows: windows?, histories: histories? })
}

pub const NAMES: [&str; 3] = ["first_rate", "first_shape", "repeat_rate"];

pub struct Options {
    /// Each pipe's age at the end of the record, in rising order.
    pub ages: Vec<f64>,
    pub truth: [f64; 3],
    pub windows: Vec<f64>,
    pub histories: u64,
}

impl Options {
    /// Each pipe's ages at its breaks.
    fn simulate(&self, mut stream: Stream) -> Vec<Vec<f64>> {
        let [rate, shape, repeat] = self.truth;
        let of_pipe = |end: &f64| {
            let first = pow(-ln(stream.uniform()), 1.0 / shape) / rate;
            std::iter::successors(Some(first), |age| Some(age - ln(stream.uniform()) / repeat))
                .take_while(|age| age < end)
                .collect()
        };
        self.ages.iter().map(of_pipe).collect()
    }

    fn refit(&self, breaks: &[Vec<f64>], window: f64) -> Option<[f64; 3]> {
        let mut design = Design::new(0);
        let mut unbroken = 0.0;
        for (index, (to, breaks)) in self.ages.iter().copied().zip(breaks).enumerate() {
            let from = (to - window).max(0.0);
            match &breaks[breaks.partition_point(|age| *age <= from)..] {
                [] => unbroken += 1.0,
                breaks => design.push(History { from, to, breaks, count: 1.0, covariates: &[] }),
            }
            if unbroken > 0.0 && self.ages.get(index + 1) != Some(&to) {
                design.push(History { from, to, breaks: &[], count: std::mem::take(&mut unbroken), covariates: &[] });
            }
        }
        let [rate, shape, repeat] = self.truth;
        let start = [shape * ln(rate * REFERENCE_AGE), ln(shape), ln(repeat)];
        let fit =
            (!design.ln_break.is_empty()).then(|| BreakFit::from(BreakLaw::WeibullExponential, &design, &start))?;
        let found = natural(&fit.point, &[]);
        fit.loose.is_empty().then(|| [0, 1, 2].map(|index| exp(found[index])))
    }
}

fn scatter(truth: f64, mut estimates: Vec<f64>) -> Scatter {
    let moments = Moments::of(&estimates);
    let mut sketch = Sketch::suited_to(&estimates);
    estimates.iter().for_each(|estimate| sketch.add(*estimate));
    estimates.sort_by(f64::total_cmp);
    let quantile = |p: f64| finite(sorted_quantile(&estimates, p));
    let mean = finite(moments.mean).filter(|_| !estimates.is_empty());
    Scatter {
        truth,
        mean,
        std: mean.and(finite(moments.std())),
        median: quantile(0.5),
        range: [0.05, 0.95].map(quantile),
        histogram: histogram(&moments, &sketch),
    }
}

pub fn run(options: &Options, context: Context) -> Analysis {
    let stream = Stream::new(context.seed, "#histories");
    let fits_of = |history: u64| {
        let breaks = options.simulate(stream.at(history, 0));
        (context.advance)(1.0 / options.histories as f64);
        options.windows.iter().map(|window| options.refit(&breaks, *window)).collect::<Vec<_>>()
    };
    let fits: Vec<_> = (0..options.histories).into_par_iter().map(fits_of).collect();
    let run = |(index, window): (usize, &f64)| {
        let found = || fits.iter().filter_map(|history| history[index]);
        let parameters = (0..3).map(|which| {
            (NAMES[which].to_string(), scatter(options.truth[which], found().map(|fit| fit[which]).collect()))
        });
        let breaks = BreakRun {
            samples: Some(options.histories),
            parameters: Some(parameters.collect()),
            no_maximum: Some(fits.len() - found().count()),
            ..BreakRun::default()
        };
        Run { at: [("window".into(), Coordinate::of(*window))].into(), breaks, ..Run::default() }
    };
    Analysis { runs: options.windows.iter().enumerate().map(run).collect(), ..Analysis::default() }
}
