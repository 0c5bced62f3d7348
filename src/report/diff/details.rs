//! Compares what lies outside the figures: every other value of the analyses.

use serde_json::{Value as Json, json};

use crate::report::changes::{Change, changes_between};
use crate::results::{Analysis, Assessment, BreakRun, Run, Scatter, Study};

/// Each value that differs.
pub fn all_changes(old: &Study, new: &Study) -> Vec<Change> {
    let has_alpha = [old, new].into_iter().all(gives_alpha);
    changes_between(&comparable(old, has_alpha), &comparable(new, has_alpha))
}

/// Results from before there was an `alpha` have none.
fn gives_alpha(study: &Study) -> bool {
    study.runs().flat_map(|run| run.limit_states.values()).any(is_with_alpha)
}

fn is_with_alpha(found: &Assessment) -> bool {
    found.alpha.is_some() || found.elements.iter().flatten().any(is_with_alpha)
}

fn remove_alpha(found: &mut Assessment) {
    found.alpha = None;
    found.elements.iter_mut().flatten().for_each(remove_alpha);
}

/// The analyses, less the marks on accepted warnings, which are no result.
fn comparable(study: &Study, keeps_alpha: bool) -> Json {
    let mut analyses = study.analyses.clone();
    for run in analyses.values_mut().flat_map(|analysis| &mut analysis.runs) {
        for warning in &mut run.warnings {
            warning.accepted = false;
        }
        if !keeps_alpha {
            run.limit_states.values_mut().for_each(remove_alpha);
        }
    }
    json!(analyses)
}

/// Each value that differs, and that no seed could have moved.
pub fn changes_beyond_sampling(old: &Study, new: &Study) -> Vec<Change> {
    all_changes(&blanked(old), &blanked(new))
}

fn blanked(study: &Study) -> Study {
    let mut study = study.clone();
    for analysis in study.analyses.values_mut() {
        blank_analysis(analysis);
    }
    study
}

fn blank_analysis(analysis: &mut Analysis) {
    // Two samplers may stand for each other, and prose is no result.
    analysis.method.clear();
    analysis.title = None;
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
        blank_simulated(&mut run.breaks);
    }
}

fn blank_simulated(run: &mut BreakRun) {
    run.samples = None;
    run.no_maximum = None;
    run.survival = None;
    run.exponent = None;
    for (_, scatter) in run.parameters.iter_mut().flatten() {
        *scatter = Scatter { truth: scatter.truth, ..Scatter::default() };
    }
}
