//! `break_model`: one fit a group of pipes, the tests between groups, the forecast and the backtest.

mod keys;

use std::sync::Arc;

use rayon::prelude::*;

pub use self::keys::BreakModel;
use super::Context;
use super::breaks::design::Design;
use super::breaks::fit::BreakFit;
pub use super::breaks::fit::Covariate;
use super::breaks::forecast::{Forecaster, Outlook};
use super::breaks::{BreakLaw, Intervals, compare, slope};
use crate::message::listed;
use crate::numeric::math::ln;
use crate::results::{Analysis, BreakRun, Coordinate, Fit, FitStatus, LengthExponent, Run, Warning};
use crate::systems::network::{Network, Pipe};

/// A group with fewer breaks is pooled with others like it.
const FEWEST_BREAKS: usize = 20;
/// Up to this many groups are compared pair by pair, and drawn.
const MOST_COMPARED: usize = 12;
/// A region's outline takes thousands of likelihoods, so a larger group has none.
const LARGEST_DRAWN: usize = 20_000;

/// The groups' names in order, and for each row of the pipe table the position of its own. No names, no groups.
pub type Groups = (Vec<String>, Vec<usize>);

pub struct Options {
    pub network: Arc<Network>,
    pub law: BreakLaw,
    pub groups: Groups,
    /// Whether the groups are classes of length.
    pub by_length: bool,
    pub covariates: Vec<Covariate>,
    /// One standardised column a covariate, with one value a row of the pipe table.
    pub columns: Vec<Vec<f64>>,
    pub intervals: Intervals,
    pub forecast_years: Option<usize>,
    /// A day.
    pub backtest_from: Option<f64>,
}

struct Group<'n> {
    label: &'n str,
    pipes: Vec<&'n Pipe>,
    design: Design,
    fit: Option<BreakFit>,
}

impl Options {
    fn fitted<'n>(&self, label: &'n str, pipes: Vec<&'n Pipe>, until: f64) -> Group<'n> {
        let design = Design::of(pipes.iter().copied(), &self.columns, self.network.start, until);
        Group { label, fit: BreakFit::of(self.law, &design), design, pipes }
    }

    /// The groups as the record up to `until` makes them.
    fn groups(&self, until: f64) -> Vec<Group<'_>> {
        let (names, group_of) = &self.groups;
        let mut members: Vec<(&str, Vec<&Pipe>)> = names.iter().map(|name| (name.as_str(), Vec::new())).collect();
        let mut pooled = Vec::new();
        for pipe in self.network.pipes.iter().filter(|pipe| pipe.laid < until) {
            group_of.get(pipe.row).map_or(&mut pooled, |group| &mut members[*group].1).push(pipe);
        }
        let is_small = |(label, pipes): &mut (&str, Vec<&Pipe>)| {
            *label == "other" || pipes.iter().map(|pipe| pipe.breaks_before(until).len()).sum::<usize>() < FEWEST_BREAKS
        };
        pooled.extend(members.extract_if(.., is_small).flat_map(|(_, pipes)| pipes));
        members.extend((!pooled.is_empty()).then_some((if names.is_empty() { "" } else { "other" }, pooled)));
        members.into_par_iter().map(|(label, pipes)| self.fitted(label, pipes, until)).collect()
    }

    /// Hands `work` a fit for every pipe. A pool with too few breaks for its own takes the whole network's.
    fn with_outlooks<T>(
        &self,
        groups: &[Group],
        today: f64,
        work: impl FnOnce(&Forecaster, &[Outlook]) -> T,
    ) -> Option<T> {
        let is_thin =
            |group: &Group| group.fit.is_none() || group.design.ln_break.len() < FEWEST_BREAKS && groups.len() > 1;
        let whole = groups
            .iter()
            .any(is_thin)
            .then(|| self.fitted("", groups.iter().flat_map(|group| group.pipes.iter().copied()).collect(), today).fit);
        let outlooks = groups.iter().map(|group| {
            let fit = if is_thin(group) { whole.as_ref()?.as_ref() } else { group.fit.as_ref() }?;
            Some(Outlook { label: group.label, pipes: &group.pipes, fit })
        });
        Some(work(
            &Forecaster { network: &self.network, covariates: &self.columns, today },
            &outlooks.collect::<Option<Vec<_>>>()?,
        ))
    }

    fn run_of(&self, group: &Group, is_drawn: bool, is_alone: bool) -> Run {
        let design = &group.design;
        let model = self.law.name();
        let counts = BreakRun {
            pipes: Some(design.pipes() as usize),
            breaks: Some(design.ln_break.len()),
            ..BreakRun::default()
        };
        let mut run = Run { breaks: counts, ..Run::default() };
        run.at.extend((!group.label.is_empty()).then(|| ("group".into(), Coordinate::Label(group.label.into()))));
        if design.ln_break.len() < FEWEST_BREAKS {
            let fallback = if is_alone { "" } else { " Forecasts for these pipes use the fit of the whole network." };
            run.warnings.push(Warning::new(
                "few_failures",
                format!("The fit rests on {} breaks.{fallback}", design.ln_break.len()),
            ));
        }
        let Some(fit) = &group.fit else {
            let message = Some("there is no break to fit".to_string());
            run.error = message.as_ref().filter(|_| is_alone).map(|message| format!("`{model}`: {message}"));
            run.fits.insert(model.into(), Fit { status: FitStatus::Failed, message, ..Fit::default() });
            return run;
        };
        let oldest = group.pipes.iter().map(|pipe| pipe.age_at(self.network.end)).fold(0.0, f64::max);
        let mut described = fit.describe(design, &self.covariates, self.intervals, is_drawn.then_some(oldest));
        if is_drawn
            && (!is_alone && self.intervals != Intervals::None || self.intervals == Intervals::Joint)
            && design.count.len() <= LARGEST_DRAWN
        {
            described.regions = Some(compare::regions(fit, design, &self.covariates));
        }
        run.warnings.extend(described.message.iter().map(|message| Warning::new("boundary", message)));
        let constant: Vec<&String> = self
            .covariates
            .iter()
            .enumerate()
            .filter(|(index, _)| !design.varies(*index))
            .map(|(_, c)| &c.name)
            .collect();
        if !constant.is_empty() {
            let message = format!(
                "All {} pipes of this group have one value of {}, so its effect is part of the rate.",
                design.pipes(),
                listed(constant, "and")
            );
            run.warnings.push(Warning::new("constant_covariate", message));
        }
        run.best = Some(model.into());
        run.fits.insert(model.into(), described);
        run
    }

    /// The thesis's way to the exponent of length: a regression over the classes that have an upper bound.
    fn length_exponents(&self, groups: &[Group]) -> Vec<LengthExponent> {
        let at = |age: f64| {
            let point = |group: &Group| {
                let fit = group
                    .fit
                    .as_ref()
                    .filter(|fit| fit.loose.is_empty() && group.label != "other" && !group.label.ends_with("over"))?;
                let length = group.pipes.iter().map(|pipe| pipe.length).sum::<f64>() / group.pipes.len() as f64;
                Some((ln(length), ln(fit.first_hazard(&group.design, age).1)))
            };
            let exponent = slope(&groups.iter().filter_map(point).collect::<Vec<_>>());
            (self.by_length && exponent.is_finite()).then_some(LengthExponent { age, exponent })
        };
        [10.0, 20.0, 50.0].into_iter().filter_map(at).collect()
    }
}

pub fn run(options: &Options, context: Context) -> Analysis {
    let end = options.network.end;
    let groups = options.groups(options.network.end);
    let is_drawn = context.detailed && groups.len() <= MOST_COMPARED;
    let run_of = |group: &Group| {
        let run = options.run_of(group, is_drawn, groups.len() == 1);
        (context.advance)(0.7 / groups.len() as f64);
        run
    };
    let mut runs: Vec<Run> = groups.par_iter().map(run_of).collect();
    let pairs: Vec<[&Group; 2]> = (0..groups.len())
        .filter(|_| groups.len() <= MOST_COMPARED)
        .flat_map(|a| groups[a + 1..].iter().map(|b| [&groups[a], b]).collect::<Vec<_>>())
        .collect();
    let test = |[a, b]: &[&Group; 2]| {
        Some(compare::pair([a.label, b.label], [&a.design, &b.design], [a.fit.as_ref()?, b.fit.as_ref()?]))
    };
    let forecast = options.forecast_years.and_then(|years| {
        options.with_outlooks(&groups, end, |forecaster, outlooks| forecaster.forecast(outlooks, years))
    });
    let backtest = options.backtest_from.and_then(|from| {
        options.with_outlooks(&options.groups(from), from, |forecaster, outlooks| forecaster.backtest(outlooks))
    });
    let lacks = [
        ("forecast", options.forecast_years.is_some() && forecast.is_none()),
        ("backtest", options.backtest_from.is_some() && backtest.is_none()),
    ];
    if let (Some((what, _)), Some(run)) = (lacks.iter().find(|lack| lack.1), runs.first_mut()) {
        run.error = Some(format!("the {what}: the model could not be fitted for it"));
    }
    Analysis {
        runs,
        group_tests: pairs.par_iter().filter_map(test).collect(),
        length_exponents: options.length_exponents(&groups),
        forecast,
        backtest,
        ..Analysis::default()
    }
}
