//! From observed values or lifetimes to laws.

mod arms;
mod chart;
mod curves;
mod empirical;
mod goodness;
mod intervals;
mod keys;
pub mod lending;
mod likelihood;
mod mle;
mod modes;
mod regression;
mod rows;
mod sample;

use indexmap::IndexMap;
use rayon::prelude::*;

pub use keys::FittingKeys;
pub use regression::Regression;
pub use rows::Fitter;
pub use sample::{Record, Sample};

use super::Context;
use crate::laws::{Coordinates, Distribution, LawName};
use crate::numeric::incomplete::gamma_tails;
use crate::numeric::newton::Maximum;
use crate::results::{Fit, FitStatus, GroupTest, Run, Warning};

const FEW_FAILURES: f64 = 5.0;

pub struct Options {
    pub laws: Vec<LawName>,
    /// `None` for maximum likelihood.
    pub regression: Option<Regression>,
    /// Parameters held at a value, in every law that can hold them.
    pub fixed: IndexMap<String, f64>,
    pub probabilities: Vec<f64>,
    pub return_periods: Vec<f64>,
}

/// A law fitted to a sample.
pub struct Fitted {
    pub name: LawName,
    pub distribution: Distribution,
    pub log_likelihood: f64,
    /// The positions of the parameters that were fitted.
    pub adjusted: Vec<usize>,
    /// From maximum likelihood.
    pub peak: Option<(Coordinates, Maximum)>,
}

impl Fitted {
    /// Infinite for a regression whose law rules out one of the values.
    pub fn aic(&self) -> f64 {
        2.0 * (self.adjusted.len() as f64 - self.log_likelihood)
    }
}

impl Options {
    /// The law's parameters that are held, and NaN for those to fit.
    fn held(&self, name: LawName, sample: &Sample) -> Vec<f64> {
        let outline = sample.outline();
        let is_free =
            name == LawName::Weibull3 || name == LawName::Beta && (outline.least < 0.0 || outline.greatest > 1.0);
        let value = |name: &str, default: f64| self.fixed.get(name).copied().or((!is_free).then_some(default));
        name.law()
            .parameters()
            .iter()
            .map(|parameter| parameter.default.and_then(|default| value(parameter.name, default)).unwrap_or(f64::NAN))
            .collect()
    }

    /// Names the laws that are ranked beside the others although they cannot hold a `fixed` parameter.
    fn not_held(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for key in self.fixed.keys() {
            let holds = |name: &&LawName| name.law().parameters().iter().any(|p| p.name == key && p.default.is_some());
            let others: Vec<String> = self.laws.iter().filter(|name| !holds(name)).map(|name| name.text()).collect();
            if !others.is_empty() {
                let message = format!(
                    "`fixed.{key}` does not apply to {}, fitted without it. To give every law a threshold, subtract it from the values.",
                    crate::message::listed(&others, "and")
                );
                warnings.push(Warning::new("not_held", message));
            }
        }
        warnings
    }

    /// The fit of one law, or why there is none.
    pub fn fit(&self, name: LawName, sample: &Sample) -> Result<Fitted, String> {
        if sample.failures() == 0.0 {
            return Err("no unit has failed, so the likelihood only grows as the law moves beyond the data".into());
        }
        let held = self.held(name, sample);
        match self.regression {
            Some(regression) => regression.fit(name, &held, sample),
            None => mle::fit(name, &held, sample),
        }
    }

    /// Every law's fit: by rising AIC, and then those that failed.
    pub fn fit_all(&self, sample: &Sample) -> Vec<(LawName, Result<Fitted, String>)> {
        let mut fits: Vec<_> = self.laws.par_iter().map(|name| (*name, self.fit(*name, sample))).collect();
        let rank = |fit: &Result<Fitted, String>| fit.as_ref().map_or(f64::INFINITY, |fit| fit.aic().min(f64::MAX));
        fits.sort_by(|a, b| rank(&a.1).total_cmp(&rank(&b.1)));
        fits
    }
}

pub fn run(sample: &Sample, options: &Options, context: Context) -> Run {
    let fits = options.fit_all(sample);
    let describe = |(rank, (_, fit)): (usize, &(LawName, Result<Fitted, String>))| match fit {
        Ok(fit) => curves::describe(fit, sample, options, Context { headline_only: rank > 0, ..context }),
        Err(message) => (Fit { status: FitStatus::Failed, message: Some(message.clone()), ..Fit::default() }, None),
    };
    let described: Vec<_> = fits.par_iter().enumerate().map(describe).collect();
    let mut run = Run::default();
    for ((name, _), (fit, warning)) in fits.iter().zip(described) {
        run.fits.insert(name.text(), fit);
        run.warnings.extend(warning);
    }
    match fits.first() {
        Some((name, Ok(_))) => run.best = Some(name.text()),
        Some((name, Err(message))) => run.error = Some(format!("any law. For {}, {message}.", name.text())),
        None => {}
    }
    if sample.failures() < FEW_FAILURES {
        let message =
            format!("The fit rests on {} failures: read the intervals, not the estimates.", sample.failures());
        run.warnings.push(Warning::new("few_failures", message));
    }
    run.warnings.extend(options.not_held());
    run.sample = Some(empirical::summary(sample, options.regression, context.detailed));
    run
}

/// The likelihood-ratio test that groups differ, from their fits together and apart.
pub fn group_test(model: String, groups: Vec<String>, together: (f64, usize), apart: (f64, usize)) -> GroupTest {
    let statistic = (2.0 * (apart.0 - together.0)).max(0.0);
    let degrees = apart.1.saturating_sub(together.1).max(1);
    let p_value = gamma_tails(0.5 * degrees as f64, 0.5 * statistic).1;
    GroupTest { at: IndexMap::new(), model, groups, statistic, degrees, p_value, regions_overlap: None }
}

/// One test for each law that has a maximum in every group.
pub fn compare_groups(whole: &Sample, groups: &[(String, Sample)], options: &Options) -> Vec<GroupTest> {
    let test = |name: &LawName| {
        let score =
            |sample: &Sample| options.fit(*name, sample).ok().map(|fit| (fit.log_likelihood, fit.adjusted.len()));
        let apart = groups
            .iter()
            .try_fold((0.0, 0), |sum, (_, sample)| score(sample).map(|own| (sum.0 + own.0, sum.1 + own.1)))?;
        Some(group_test(name.text(), groups.iter().map(|group| group.0.clone()).collect(), score(whole)?, apart))
    };
    options.laws.iter().filter(|_| options.regression.is_none() && groups.len() > 1).filter_map(test).collect()
}
