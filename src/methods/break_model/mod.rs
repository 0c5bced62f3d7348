//! `break_model`: one fit a group of pipes, the tests between groups, the forecast and the backtest.

mod grouping;
mod groups;
mod keys;

use std::sync::Arc;

use self::grouping::Partition;
use self::groups::{Group, outlooks};
pub use self::keys::BreakModel;
use super::Context;
use super::breaks::forecast::Forecaster;
use super::breaks::point::Covariate;
use super::breaks::{BreakLaw, Intervals, compare, slope};
use crate::message::{Joint, listed, message};
use crate::numeric::math::ln;
use crate::numeric::parallel;
use crate::results::{
    Analysis, Backtest, BreakRun, Coordinate, Fit, FitStatus, Forecast, GroupTest, LengthExponent, Run, Warning,
};
use crate::systems::network::Network;

/// Up to this many groups are compared pair by pair, and drawn.
const MOST_COMPARED: usize = 12;
/// A region's outline takes thousands of likelihoods, so a larger group has none.
const LARGEST_DRAWN: usize = 20_000;
/// The share of the progress that the groups' runs stand for.
const SHARE_OF_RUNS: f64 = 0.7;
/// The ages at which the exponent of length is given, in years.
const EXPONENT_AGES: [f64; 3] = [10.0, 20.0, 50.0];

/// A break model, read in one model.
struct Options {
    network: Arc<Network>,
    law: BreakLaw,
    partition: Partition,
    covariates: Vec<Covariate>,
    /// One standardised column a covariate, with one value a row of the pipe table.
    columns: Vec<Vec<f64>>,
    intervals: Intervals,
    forecast_years: Option<usize>,
    /// A day.
    backtest_from: Option<f64>,
}

impl Options {
    fn run(&self, context: Context) -> Analysis {
        let groups = self.groups(self.network.end, context);
        let mut runs = self.runs(&groups, context);
        let forecast = self.forecast_years.and_then(|years| self.forecast(&groups, years, context));
        let backtest = self.backtest_from.and_then(|from| self.backtest(from, context));
        if let Some(run) = runs.first_mut() {
            if self.forecast_years.is_some() && forecast.is_none() {
                run.error = Some(message!("break-no-forecast"));
            } else if self.backtest_from.is_some() && backtest.is_none() {
                run.error = Some(message!("break-no-backtest"));
            }
        }
        Analysis {
            runs,
            group_tests: group_tests(&groups, context),
            length_exponents: EXPONENT_AGES.into_iter().filter_map(|age| length_exponent(&groups, age)).collect(),
            forecast,
            backtest,
            ..Analysis::default()
        }
    }

    fn runs(&self, groups: &[Group], context: Context) -> Vec<Run> {
        let is_drawn = context.detailed && groups.len() <= MOST_COMPARED;
        let is_alone = groups.len() == 1;
        parallel::map(groups.len(), |index| {
            if (context.is_cancelled)() {
                return Run::default();
            }
            let run = self.run_of(&groups[index], is_drawn, is_alone);
            (context.advance)(SHARE_OF_RUNS / groups.len() as f64);
            run
        })
    }

    fn run_of(&self, group: &Group, is_drawn: bool, is_alone: bool) -> Run {
        let design = &group.design;
        let model = self.law.name();
        let mut run = counted_run(group, is_alone);
        let Some(fit) = &group.fit else {
            let reason = message!("break-none-to-fit");
            if is_alone {
                run.error = Some(message!("break-model-failed", model = model, reason = &reason));
            }
            run.fits.insert(model.into(), Fit { status: FitStatus::Failed, message: Some(reason), ..Fit::default() });
            return run;
        };
        let oldest = group.pipes.iter().map(|pipe| pipe.age_at(self.network.end)).fold(0.0, f64::max);
        let mut described = fit.describe(design, &self.covariates, self.intervals, is_drawn.then_some(oldest));
        let wants_regions = match self.intervals {
            Intervals::Joint => true,
            Intervals::Profile => !is_alone,
            Intervals::None => false,
        };
        if is_drawn && wants_regions && design.count.len() <= LARGEST_DRAWN {
            described.regions = Some(compare::regions(fit, design, &self.covariates));
        }
        if let Some(message) = &described.message {
            run.warnings.push(Warning::new("boundary", message.clone()));
        }
        run.warnings.extend(self.constant_covariates(group));
        run.best = Some(model.into());
        run.fits.insert(model.into(), described);
        run
    }

    fn constant_covariates(&self, group: &Group) -> Option<Warning> {
        let mut constant = Vec::new();
        for (index, covariate) in self.covariates.iter().enumerate() {
            if !group.design.varies(index) {
                constant.push(&covariate.name);
            }
        }
        if constant.is_empty() {
            return None;
        }
        let count = group.design.pipes() as usize;
        let message = message!("break-constant-in-group", count = count, covariates = listed(constant, Joint::And));
        Some(Warning::new("constant_covariate", message))
    }

    fn forecaster(&self, today: f64) -> Forecaster<'_> {
        Forecaster { network: &self.network, covariates: &self.columns, today }
    }

    /// `None` if some pipes have no fit.
    fn forecast(&self, groups: &[Group], years: usize, context: Context) -> Option<Forecast> {
        let today = self.network.end;
        let fallback = self.fallback_fit(groups, today, context);
        let outlooks = outlooks(groups, fallback.as_ref())?;
        Some(self.forecaster(today).forecast(&outlooks, years))
    }

    /// `None` if some pipes have no fit on the record before the day `from`.
    fn backtest(&self, from: f64, context: Context) -> Option<Backtest> {
        let groups = self.groups(from, context);
        let fallback = self.fallback_fit(&groups, from, context);
        let outlooks = outlooks(&groups, fallback.as_ref())?;
        Some(self.forecaster(from).backtest(&outlooks))
    }
}

/// A group's run before its fit: its label and its counts, with a warning if they are small.
fn counted_run(group: &Group, is_alone: bool) -> Run {
    let count = group.design.ln_break.len();
    let breaks = BreakRun { pipes: Some(group.design.pipes() as usize), breaks: Some(count), ..BreakRun::default() };
    let mut run = Run { breaks, ..Run::default() };
    if !group.label.is_empty() {
        run.at.insert("group".into(), Coordinate::Label(group.label.into()));
    }
    if group.has_few_breaks() {
        let message = if is_alone {
            message!("break-few-breaks", count = count)
        } else {
            message!("break-few-breaks-in-group", count = count)
        };
        run.warnings.push(Warning::new("few_failures", message));
    }
    run
}

/// One for each pair of groups that have a fit.
fn group_tests(groups: &[Group], context: Context) -> Vec<GroupTest> {
    if groups.len() > MOST_COMPARED {
        return Vec::new();
    }
    let sides: Vec<_> = groups.iter().filter_map(Group::side).collect();
    let mut pairs = Vec::new();
    for (index, first) in sides.iter().enumerate() {
        for second in &sides[index + 1..] {
            pairs.push([*first, *second]);
        }
    }
    let tests = parallel::map(pairs.len(), |index| (!(context.is_cancelled)()).then(|| compare::pair(pairs[index])));
    tests.into_iter().flatten().collect()
}

/// The power of length as which the first hazard grows at one age: a regression over the classes of length that have
/// an upper bound.
fn length_exponent(groups: &[Group], age: f64) -> Option<LengthExponent> {
    let mut points = Vec::new();
    for group in groups {
        if let Some(fit) = &group.fit
            && fit.loose.is_empty()
            && group.is_bounded_in_length
        {
            let mean_length = group.pipes.iter().map(|pipe| pipe.length).sum::<f64>() / group.pipes.len() as f64;
            points.push((ln(mean_length), ln(fit.first_hazard(&group.design, age).rate)));
        }
    }
    let exponent = slope(&points);
    exponent.is_finite().then_some(LengthExponent { age, exponent })
}
