//! The results of a fitting analysis: one run a group, and the tests between the groups.

use super::options::{Estimation, Options};
use super::sample::Sample;
use super::{Attempt, Fitting, compare, curves, dropped, empirical, law_in_words};
use crate::message::message;
use crate::methods::Context;
use crate::numeric::parallel;
use crate::results::{Analysis, Coordinate, Fit, FitStatus, GroupTest, Run, Warning};

/// A fit on fewer failures gets a warning.
const FEW_FAILURES: f64 = 5.0;
/// More groups than this get no curves.
const MOST_DRAWN: usize = 12;

impl Fitting {
    pub fn run(&self, context: Context) -> Analysis {
        let samples = self.samples();
        let context = Context { detailed: context.detailed && samples.len() <= MOST_DRAWN, ..context };
        let runs = parallel::map(samples.len(), |index| {
            if (context.is_cancelled)() {
                return Run::default();
            }
            let (label, sample) = &samples[index];
            let mut run = run_of(sample, &self.options, context);
            if self.is_grouped {
                run.at.insert("group".into(), Coordinate::Label(label.clone()));
            }
            run.warnings.extend(self.dropped_rows(label, index == 0));
            (context.advance)(1.0 / samples.len() as f64);
            run
        });
        Analysis { runs, group_tests: self.group_tests(&samples, context), ..Analysis::default() }
    }

    /// With their labels. The rows that have no group make no sample.
    fn samples(&self) -> Vec<(String, Sample)> {
        let labelled = self.groups.iter().filter(|(label, _)| !self.is_grouped || !label.is_empty());
        labelled.map(|(label, group)| (label.clone(), group.sample())).collect()
    }

    /// The rows that have no group are told with the first group.
    fn dropped_rows(&self, label: &str, is_first: bool) -> Option<Warning> {
        let mut left_out = vec![&self.groups[label].dropped];
        if self.is_grouped
            && is_first
            && let Some(strays) = self.groups.get("")
        {
            left_out.push(&strays.dropped);
        }
        Some(Warning::new("rows_dropped", dropped::describe(&left_out)?))
    }

    /// One test for each law that has a maximum in every group.
    fn group_tests(&self, samples: &[(String, Sample)], context: Context) -> Vec<GroupTest> {
        let options = &self.options;
        if !matches!(options.estimation, Estimation::Likelihood) || samples.len() < 2 {
            return Vec::new();
        }
        let whole = Sample::new(self.groups.values().flat_map(|group| group.records.iter().copied()));
        let test = |name| compare::test_with_law(name, &whole, samples, options, context);
        options.laws.iter().copied().filter_map(test).collect()
    }
}

fn run_of(sample: &Sample, options: &Options, context: Context) -> Run {
    let attempts = options.fit_all(sample, context.is_cancelled);
    let described = parallel::map(attempts.len(), |rank| {
        describe(&attempts[rank], sample, options, Context { headline_only: rank > 0, ..context })
    });
    let mut run = Run::default();
    for (attempt, (fit, warnings)) in attempts.iter().zip(described) {
        run.fits.insert(attempt.name.text(), fit);
        run.warnings.extend(warnings);
    }
    if let Some(Attempt { name, fit }) = attempts.first() {
        match fit {
            Ok(_) => run.best = Some(name.text()),
            Err(reason) => run.error = Some(message!("fit-of-no-law", law = law_in_words(*name), reason = reason)),
        }
    }
    if sample.failures() < FEW_FAILURES {
        let message = message!("fit-few-failures", count = sample.failures() as usize);
        run.warnings.push(Warning::new("few_failures", message));
    }
    run.warnings.extend(options.not_held());
    run.sample = Some(empirical::summary(sample, options, context.detailed));
    run
}

fn describe(attempt: &Attempt, sample: &Sample, options: &Options, context: Context) -> (Fit, Vec<Warning>) {
    match &attempt.fit {
        Ok(_) if (context.is_cancelled)() => (Fit::default(), Vec::new()),
        Ok(fit) => curves::describe(fit, sample, options, context),
        Err(reason) => (Fit { status: FitStatus::Failed, message: Some(reason.clone()), ..Fit::default() }, Vec::new()),
    }
}
