//! Compares what lies outside the figures: every other value of the analyses.

use serde_json::json;

use crate::report::verify::compare_values;
use crate::results::{Analysis, Assessment, Run, Study};

/// A line for each value that differs.
pub fn all_changes(old: &Study, new: &Study) -> Vec<String> {
    let mut changes = Vec::new();
    compare_values("", &json!(old.analyses), &json!(new.analyses), &mut changes);
    changes
}

/// A line for each value that differs, and that no seed could have moved.
pub fn changes_beyond_sampling(old: &Study, new: &Study) -> Vec<String> {
    let [old, new] = [old, new].map(|study| {
        let mut study = study.clone();
        for analysis in study.analyses.values_mut() {
            blank_analysis(analysis);
        }
        study
    });
    all_changes(&old, &new)
}

fn blank_analysis(analysis: &mut Analysis) {
    // Two samplers may stand for each other, and prose is no result.
    analysis.method.clear();
    analysis.description = None;
    for run in &mut analysis.runs {
        blank_sampled(run);
    }
}

/// Leaves out what moves with the samples. The figures judge it, against its error.
fn blank_sampled(run: &mut Run) {
    let is_sampled = !run.outputs.is_empty() || run.limit_states.values().any(|found| found.interval.is_some());
    if is_sampled {
        run.warnings.clear();
        run.outputs.clear();
        if let Some(found) = run.find.take() {
            run.at.shift_remove(found.key_in(&run.at).as_str());
        }
        for found in run.limit_states.values_mut() {
            let elements = found.elements.as_ref().map(|elements| vec![Assessment::default(); elements.len()]);
            *found = Assessment { target: found.target.take(), elements, ..Assessment::default() };
        }
    }
    for test in run.fits.values_mut().filter_map(|fit| fit.ks.as_mut()) {
        test.p_value = None;
        test.replicates = 0;
    }
    if run.breaks.samples.is_some() {
        run.breaks.samples = None;
        run.breaks.no_maximum = None;
        run.breaks.survival = None;
        run.breaks.exponent = None;
        for scatter in run.breaks.parameters.iter_mut().flat_map(|parameters| parameters.values_mut()) {
            *scatter = crate::results::Scatter { truth: scatter.truth, ..Default::default() };
        }
    }
}
