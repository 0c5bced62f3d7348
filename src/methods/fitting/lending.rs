//! The law that a fitting analysis lends to a variable.

use std::sync::Arc;

use super::options::{Estimation, Options};
use super::rows::Group;
use super::{Attempt, Fitter, Fitting, law_in_words, mle};
use crate::diagnostic::{Checked, fault};
use crate::message::{Joint, Message, listed, message, nearest};
use crate::methods::{Analyses, Analysis, Keys};
use crate::model::{FittedLaw, Loan, Model};
use crate::numeric::recent::Recent;
use crate::results::Warning;
use crate::scenario::spec;
use crate::source::Place;

/// A fit is too costly to repeat at every point of a sweep.
pub(super) type Remembered = Recent<Arc<Vec<Attempt>>, 8>;

/// The law that a variable takes from its `fit`, or why that fit has none.
pub fn fitted_law(analyses: &Analyses, model: &Model, variable: &str, entry: &spec::Variable) -> Checked<Loan> {
    let place = Place::entry("variables", variable);
    // The model asks only for a variable that has a `fit`.
    let Some(fit_name) = &entry.fit else { return Err(model.already_reported(place)) };
    let request = Request { model, variable, entry, fit_name };
    let (analysis, fitter) = request.analysis(analyses)?;
    let keys = Keys { model, place: Place::entry("analyses", fit_name) };
    let fitting = fitter.read(keys)?;
    let unit = fitter.keys.yardstick(keys)?.unit;
    let group = request.group(&fitting)?;
    request.check(analysis, &fitting.options)?;
    let attempts = remembered_fits(&fitter.keys.remembered.0, &fitting.options, group);
    let is_wanted = |attempt: &&Attempt| entry.law.is_none_or(|wanted| wanted == attempt.name);
    match attempts.iter().find(is_wanted) {
        Some(attempt) => Ok(Loan { law: request.lend(attempt), unit }),
        // The schema refuses an empty list of laws, and `check` a law that is not in it.
        None => Err(model.already_reported(place.key("fit"))),
    }
}

/// Names the variables whose law is that of one event among several a year.
pub fn laws_of_events(analyses: &Analyses, spec: &spec::Scenario) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (variable, entry) in &spec.variables {
        let Some(fit) = &entry.fit else { continue };
        let fitter = analyses.0.get(fit).and_then(|analysis| analysis.method().fitter());
        if fitter.is_some_and(|fitter| fitter.keys.per_year.is_some()) {
            warnings.push(Warning::new("per_event", message!("lending-one-event", variable = variable, fit = fit)));
        }
    }
    warnings
}

/// A variable that asks for a law.
struct Request<'r> {
    model: &'r Model<'r>,
    variable: &'r str,
    entry: &'r spec::Variable,
    fit_name: &'r str,
}

impl Request<'_> {
    fn place(&self, key: &'static str) -> Place<'_> {
        Place::entry("variables", self.variable).key(key)
    }

    fn is_uncertain(&self) -> bool {
        self.entry.parameter_uncertainty == Some(true)
    }

    fn analysis<'a>(&self, analyses: &'a Analyses) -> Checked<(&'a Analysis, Fitter<'a>)> {
        let name = self.fit_name;
        if let Some(analysis) = analyses.0.get(name) {
            if let Some(fitter) = analysis.method().fitter() {
                return Ok((analysis, fitter));
            }
        } else if self.model.blueprint.is_rejected("analyses", name) {
            return Err(self.model.already_reported(self.place("fit")));
        }
        let fits = analyses.0.iter().filter(|(_, analysis)| analysis.method().fitter().is_some());
        let remedy = nearest(name, fits.map(|(name, _)| name), message!("known-fitting-analyses"));
        self.model.refuse(self.place("fit"), fault!("lending-unknown-fit", fit = name).hint(remedy))
    }

    fn group<'f>(&self, fitting: &'f Fitting) -> Checked<&'f Group> {
        let wanted = self.entry.group.as_deref();
        if fitting.is_grouped == wanted.is_some()
            && let Some(group) = fitting.groups.get(wanted.unwrap_or(""))
        {
            return Ok(group);
        }
        let remedy = if fitting.is_grouped {
            message!("lending-set-group", groups = listed(fitting.groups.keys(), Joint::Or))
        } else {
            message!("lending-remove-group")
        };
        self.model.refuse(self.place("group"), fault!("lending-no-single-law", fit = self.fit_name).hint(remedy))
    }

    /// Refuses what the analysis cannot give.
    fn check(&self, analysis: &Analysis, options: &Options) -> Checked<()> {
        if !(analysis.sweep.is_empty() && analysis.cases.is_empty()) {
            return self.model.refuse(self.place("fit"), fault!("lending-several-runs", fit = self.fit_name));
        }
        if let Some(law) = self.entry.law
            && !options.laws.contains(&law)
        {
            let fault = fault!("lending-law-not-fitted", fit = self.fit_name, law = law_in_words(law));
            return self.model.refuse(self.place("law"), fault);
        }
        let fault = match options.estimation {
            Estimation::Regression(_) if self.is_uncertain() => fault!("lending-regression-uncertainty"),
            Estimation::Matching(_) if self.is_uncertain() => {
                fault!("lending-moments-uncertainty", fit = self.fit_name)
            }
            _ => return Ok(()),
        };
        self.model.refuse(self.place("parameter_uncertainty"), fault)
    }

    fn lend(&self, attempt: &Attempt) -> Result<FittedLaw, Message> {
        let reason = match &attempt.fit {
            Err(reason) => reason.clone(),
            Ok(_) if self.is_uncertain() && mle::is_rough(attempt.name) => message!("lending-no-standard-errors"),
            Ok(fit) => {
                let uncertainty = if self.is_uncertain() { fit.peak.clone() } else { None };
                return Ok(FittedLaw { distribution: fit.distribution.clone(), uncertainty });
            }
        };
        let law = law_in_words(attempt.name);
        Err(message!("lending-no-law", variable = self.variable, fit = self.fit_name, law = law, reason = reason))
    }
}

fn remembered_fits(remembered: &Remembered, options: &Options, group: &Group) -> Arc<Vec<Attempt>> {
    let mut numbers = Vec::new();
    for record in &group.records {
        numbers.extend([record.lower, record.upper, record.entry, record.count]);
    }
    numbers.extend(options.fixed.values());
    if let Estimation::Matching(matching) = options.estimation {
        numbers.extend(matching.regional.iter().flat_map(|regional| [regional.skew, regional.mse]));
    }
    // What is remembered must be whole, so these fits are never cancelled.
    remembered.get_by_digest(&[&numbers], || Arc::new(options.fit_all(&group.sample(), &|| false)))
}
