//! The codes of warnings, and the marking of those that a scenario's author has looked at.

use indexmap::IndexMap;

use super::{Study, Warning};
use crate::diagnostic::{Fault, fault};
use crate::message::{message, nearest};

/// Every code that a warning can have. A test holds the list to the source.
const WARNING_CODES: &[&str] = &[
    "boundary",
    "chainage",
    "coarse_record",
    "column_separation",
    "constant_covariate",
    "curvature",
    "few_failures",
    "few_weights",
    "fit_error_not_shared",
    "form_disagrees",
    "heavy_tail",
    "implausible",
    "irregular_fit",
    "jump",
    "large_deflection",
    "mode_without_design_point",
    "near_target",
    "no_sensitivity",
    "not_confirmed",
    "not_held",
    "not_stationary",
    "not_yearly",
    "per_event",
    "region_missed",
    "repeated_dates",
    "rows_dropped",
    "search_capped",
    "several_crossings",
    "several_design_points",
    "shadowed_name",
    "steep_bank",
    "subset_replaced",
    "surge_envelope",
    "surge_unsettled",
    "survey_gap",
    "table_reading",
    "target_cov_missed",
    "undecided",
    "undefined",
    "units",
    "unmatched_breaks",
    "unmatched_text",
    "unused_input",
    "unused_key",
    "unused_parameter",
    "unused_variable",
    "value_excluded",
    "velocity",
    "void_haunch",
    "years_left_out",
];

/// Why `accept_warnings` cannot hold `code`, if no warning has it.
pub fn unknown_warning_code(code: &str) -> Option<Fault> {
    if WARNING_CODES.contains(&code) {
        return None;
    }
    let remedy = nearest(code, WARNING_CODES, message!("known-warning-codes"));
    Some(fault!("warning-code-unknown", code = code).hint(remedy))
}

/// The codes in a scenario's `accept_warnings`.
pub struct Accepted<'s> {
    /// At the top of the scenario.
    pub everywhere: &'s [String],
    pub by_analysis: IndexMap<&'s str, &'s [String]>,
}

impl Accepted<'_> {
    fn covers(&self, code: &String, analysis: Option<&str>) -> bool {
        let own = analysis.and_then(|name| self.by_analysis.get(name));
        self.everywhere.contains(code) || own.is_some_and(|codes| codes.contains(code))
    }

    /// Marks the warnings that are accepted, and changes nothing else.
    pub fn mark(&self, study: &mut Study) {
        for warning in &mut study.warnings {
            warning.accepted = self.covers(&warning.code, warning.analysis.as_deref());
        }
        for (name, analysis) in &mut study.analyses {
            for warning in analysis.runs.iter_mut().flat_map(|run| &mut run.warnings) {
                warning.accepted = self.covers(&warning.code, Some(name));
            }
        }
    }
}

impl Study {
    /// Those on the scenario, then those of every run.
    pub fn all_warnings(&self) -> impl Iterator<Item = &Warning> {
        self.warnings.iter().chain(self.runs().flat_map(|run| &run.warnings))
    }
}
