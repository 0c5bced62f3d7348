//! Reading results.

use std::collections::BTreeMap;
use std::fmt;

use super::{DesignPoint, Estimate, Fit, Found, Output, Warning};
use crate::diagnostic::Diagnostic;
use crate::results::{self, Coordinate, describe_point, displaced_key};

/// What a study found: the content of `results.json`.
#[derive(Clone)]
pub struct Results(pub(super) results::Study);

/// An analysis at one point of its sweep, in one case and one group.
#[derive(Clone, Copy)]
pub struct Run<'r>(&'r results::Run);

impl Results {
    /// Reads the text of a `results.json`.
    pub fn from_json(text: &str) -> Result<Self, Diagnostic> {
        Ok(Self(results::Study::from_json(text)?))
    }

    /// The text of `results.json`, which holds every result; `schemas/results.schema.json` describes it.
    pub fn to_json(&self) -> String {
        results::to_json(&self.0)
    }

    /// The names of the analyses, in the order of the scenario.
    pub fn analyses(&self) -> impl Iterator<Item = &str> {
        self.0.analyses.keys().map(String::as_str)
    }

    /// The runs of an analysis, in order; none if there is no such analysis.
    pub fn runs(&self, analysis: &str) -> impl Iterator<Item = Run<'_>> + use<'_> {
        self.0.analyses.get(analysis).into_iter().flat_map(|analysis| &analysis.runs).map(Run)
    }

    /// An analysis's run number `run`, counted from 0.
    pub fn run(&self, analysis: &str, run: usize) -> Option<Run<'_>> {
        self.0.analyses.get(analysis)?.runs.get(run).map(Run)
    }

    /// The result for a limit state in an analysis's run number `run`, counted from 0.
    pub fn estimate(&self, analysis: &str, run: usize, limit_state: &str) -> Option<Estimate> {
        self.run(analysis, run)?.estimate(limit_state)
    }

    /// Those on the scenario, then those of every run, accepted or not.
    pub fn warnings(&self) -> Vec<Warning> {
        self.0.all_warnings().map(Warning::of).collect()
    }
}

impl<'r> Run<'r> {
    /// The value of a scalar parameter that the sweep, the case or `find` has set.
    pub fn parameter(self, name: &str) -> Option<f64> {
        self.0.at.get(&displaced_key(name)).or(self.0.at.get(name))?.number()
    }

    /// The label of its case.
    pub fn label(self) -> Option<&'r str> {
        self.text_at("label")
    }

    /// Its group, under `group_by`.
    pub fn group(self) -> Option<&'r str> {
        self.text_at("group")
    }

    fn text_at(self, key: &str) -> Option<&'r str> {
        if let Coordinate::Label(text) = self.0.at.get(key)? { Some(text) } else { None }
    }

    /// The names of the limit states assessed.
    pub fn limit_states(self) -> impl Iterator<Item = &'r str> {
        self.0.limit_states.keys().map(String::as_str)
    }

    /// The result for a limit state.
    pub fn estimate(self, limit_state: &str) -> Option<Estimate> {
        self.0.limit_states.get(limit_state).map(Estimate::of)
    }

    /// A limit state's design points, nearest first; none if the method seeks none.
    pub fn design_points(self, limit_state: &str) -> Vec<DesignPoint> {
        let points = self.0.limit_states.get(limit_state).and_then(|found| found.design_points.as_ref());
        points.into_iter().flatten().map(DesignPoint::of).collect()
    }

    /// Each variable's share in the uncertainty of a limit state; empty if the method gives none.
    pub fn importance(self, limit_state: &str) -> BTreeMap<String, f64> {
        let mut shares = BTreeMap::new();
        if let Some(found) = self.0.limit_states.get(limit_state) {
            shares.extend(found.importance.clone().unwrap_or_default());
        }
        shares
    }

    /// Each variable's signed sensitivity factor at the design point, positive for a resistance; empty if the method
    /// gives none. A scalar has one element.
    pub fn alpha(self, limit_state: &str) -> BTreeMap<String, Vec<f64>> {
        let alpha = self.0.limit_states.get(limit_state).and_then(|found| found.alpha.as_ref());
        alpha.into_iter().flatten().map(|(name, values)| (name.clone(), values.numbers())).collect()
    }

    /// What its `find` gave.
    pub fn found(self) -> Option<Found> {
        self.0.find.as_ref().map(Found::of)
    }

    /// The fitted laws or break models, best first.
    pub fn fits(self) -> Vec<Fit> {
        self.0.fits.iter().map(|(law, fit)| Fit::of(law, fit)).collect()
    }

    /// From `evaluate`: a variable, quantity or system output, named as in formulas. A scalar has one element, and NaN
    /// stands for one that is undefined or infinite.
    pub fn value(self, name: &str) -> Option<Vec<f64>> {
        self.0.values.get(name).map(results::Values::numbers)
    }

    /// The statistics of an entry of `outputs`.
    pub fn output(self, name: &str) -> Option<Output> {
        self.0.outputs.get(name).map(Output::of)
    }

    /// The doubts about this run's results.
    pub fn warnings(self) -> Vec<Warning> {
        self.0.warnings.iter().map(Warning::of).collect()
    }

    /// Why parts of this run have no result, in English.
    pub fn failures(self) -> Vec<String> {
        self.0.failures().iter().map(ToString::to_string).collect()
    }
}

impl fmt::Debug for Results {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let analyses: Vec<&str> = self.analyses().collect();
        f.debug_struct("Results").field("title", &self.0.title).field("analyses", &analyses).finish_non_exhaustive()
    }
}

impl fmt::Debug for Run<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let estimates: Vec<_> = self.0.limit_states.iter().map(|(name, found)| (name, Estimate::of(found))).collect();
        f.debug_struct("Run")
            .field("at", &describe_point(&self.0.at))
            .field("limit_states", &estimates)
            .finish_non_exhaustive()
    }
}
