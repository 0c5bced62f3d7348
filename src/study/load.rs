//! From a scenario's file to a plan. Every run is built and read, so that no mistake waits for a long computation.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::assess::Assessor;
use super::grid::{self, Point};
use super::review::{self, Review};
use super::{Options, Plan, SCHEMA, options, templates};
use crate::diagnostic::{Diagnostic, Fault, fault};
use crate::files::Files;
use crate::message::{Message, message, nearest};
use crate::methods::Analyses;
use crate::model::{Blueprint, Model, Setting, View};
use crate::resolve::{Commas, is_value};
use crate::results::{self, FORMAT, Warning, describe_point};
use crate::scenario;
use crate::source::Problem;

impl Plan {
    pub fn load(path: &Path, options: &Options) -> Result<Self, Vec<Diagnostic>> {
        Self::load_as(path, None, options)
    }

    /// With a `text`, that stands for the content of the file, which need not exist.
    pub fn load_as(path: &Path, text: Option<&str>, options: &Options) -> Result<Self, Vec<Diagnostic>> {
        let files = Files::new(path, options.root.as_deref(), options.trail.clone());
        let mut files = files.map_err(|fault| vec![fault.into()])?;
        let (parsed, analyses) = scenario::parse(path, text, &mut files, &SCHEMA)?;
        let analyses = Arc::new(Analyses(analyses));
        let templates = templates::load(&parsed, &mut files);
        let (blueprint, mut problems) = Blueprint::new(parsed, files, &analyses.formulas(), analyses.clone());
        let mut faults = Vec::new();
        let base = options::base_setting(&blueprint, &options.set, &mut faults);
        faults.extend(unknown_analyses(&blueprint, &analyses, &options.only, path));

        let model = Model::build(&blueprint, Setting { view: View::Moments, sizes_first: true, ..base.clone() });
        let at_base = model.take_problems();
        let mut chosen = Vec::new();
        for (name, analysis) in analyses.0.iter().filter(|_| !model.is_too_large) {
            let assessor = Assessor { blueprint: &blueprint, name, analysis };
            let points = grid::points(assessor, &base, &mut problems);
            problems.extend(check_runs(assessor, &points, &at_base));
            if options.only.is_empty() || options.only.contains(name) {
                chosen.push((name.clone(), points));
            }
        }
        problems.extend(at_base);
        problems.extend(analyses.unknown_warning_codes(&blueprint.spec));
        let commas = Commas::in_arrays(&blueprint.document);
        for problem in &mut problems {
            blueprint.resolved.blame_collision(problem);
            commas.blame(problem);
        }

        let mut mistakes: Vec<Diagnostic> = faults.into_iter().map(Diagnostic::from).collect();
        mistakes.extend(blueprint.document.diagnose(problems));
        let templates = templates.unwrap_or_else(|in_templates| {
            mistakes.extend(in_templates);
            Vec::new()
        });
        if !mistakes.is_empty() {
            return Err(mistakes);
        }
        let mut header = results::Study { templates, ..header(&model, &analyses, path, options) };
        let Review { warnings, ratios } = Review::of(&model, &analyses);
        drop(model);
        header.warnings.extend(commas.warnings());
        header.warnings.extend(warnings);
        for (name, _) in &chosen {
            let assessor = Assessor { blueprint: &blueprint, name, analysis: &analyses.0[name] };
            header.warnings.extend(review::unused_parameters(assessor));
        }
        analyses.accepted(&blueprint.spec).mark(&mut header);
        Ok(Self { blueprint, analyses, chosen, header, ratios, foreseen: OnceLock::new() })
    }
}

fn unknown_analyses(blueprint: &Blueprint, analyses: &Analyses, wanted: &[String], path: &Path) -> Vec<Fault> {
    let mut faults = Vec::new();
    for name in wanted {
        if !analyses.0.contains_key(name) && !blueprint.is_rejected("analyses", name) {
            let fault = fault!("only-unknown", path = path.display().to_string(), name = name);
            faults.push(fault.hint(nearest(name, analyses.0.keys(), message!("known-analyses"))));
        }
    }
    faults
}

/// The results before any analysis has run, from the model at the scenario's own parameters.
fn header(model: &Model, analyses: &Analyses, path: &Path, options: &Options) -> results::Study {
    let blueprint = model.blueprint;
    let spec = &blueprint.spec;
    let mut warnings = Vec::new();
    warnings.extend(review::unused_variables(blueprint, analyses));
    warnings.extend(blueprint.resolved.warnings.clone());
    warnings.extend(blueprint.warnings_on_cells());
    warnings.extend(ambiguous_outputs(blueprint, analyses));
    warnings.extend(model.unshared_fit_errors());
    warnings.extend(analyses.laws_of_events(spec));
    for built in spec.systems.keys().filter_map(|name| model.system(name)) {
        warnings.extend(built.warnings.clone());
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    results::Study {
        format: FORMAT,
        engine: format!("betaline {}", env!("CARGO_PKG_VERSION")),
        title: spec.title.clone().unwrap_or(stem.into()),
        description: spec.description.clone(),
        title_block: spec.report.title_block(),
        language: spec.report.language,
        templates: Vec::new(),
        seed: options.seed.or(spec.seed).unwrap_or(0),
        inputs: blueprint.inputs.clone(),
        options: options.as_arguments(),
        warnings,
        model: model.describe(),
        analyses: Default::default(),
        translations: Default::default(),
    }
}

/// The mistakes that show only with an analysis's options or at its parameter values; those of its first bad run.
fn check_runs(assessor: Assessor, points: &[Point], at_base: &[Problem]) -> Vec<Problem> {
    points.par_iter().find_map_first(|point| check_run(assessor, point, at_base).err()).unwrap_or_default()
}

/// A search needs the model to be valid at only one of its landmarks.
fn check_run(assessor: Assessor, point: &Point, at_base: &[Problem]) -> Result<(), Vec<Problem>> {
    let mut first_failure = None;
    for landmark in check_point(assessor, point, at_base)? {
        match check_point(assessor, &landmark, at_base) {
            Ok(_) => return Ok(()),
            Err(problems) => _ = first_failure.get_or_insert(problems),
        }
    }
    first_failure.map_or(Ok(()), Err)
}

/// Gives the landmarks of the analysis's `find`, if it has one. The error leaves out what is known `at_base`.
fn check_point(assessor: Assessor, point: &Point, at_base: &[Problem]) -> Result<Vec<Point>, Vec<Problem>> {
    let is_swept = !point.at.is_empty();
    let setting = Setting { sizes_first: is_swept, ..point.setting(assessor.analysis.method()) };
    let model = Model::build(assessor.blueprint, setting);
    let is_sound = assessor.task(&model).is_ok();
    let search = assessor.search(&model);
    let mut problems = model.take_problems();
    if let (Ok(search), true) = (search, is_sound && problems.is_empty()) {
        return Ok(search.map_or(Vec::new(), |search| search.landmarks(point).to_vec()));
    }
    problems.retain(|problem| !at_base.iter().any(|known| known.path == problem.path && known.focus == problem.focus));
    for problem in &mut problems {
        if is_swept && problem.path.first().is_some_and(|section| section != "analyses") {
            let at = Message::verbatim(describe_point(&point.at));
            problem.run = Some(message!("in-the-run", analysis = assessor.name, point = at));
        }
    }
    Err(problems)
}

/// The outputs that name both a value and a limit state whose margin is something else.
fn ambiguous_outputs(blueprint: &Blueprint, analyses: &Analyses) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (analysis, entry) in &analyses.0 {
        for name in entry.method().outputs().iter().map(|output| &output.text) {
            let Some(limit_state) = blueprint.spec.limit_states.get(name) else { continue };
            let is_its_margin = limit_state.g.as_ref().is_some_and(|g| g.to_string() == *name);
            if is_value(&blueprint.spec, name) && !is_its_margin {
                let message = message!("output-hides-limit-state", analysis = analysis, name = name);
                warnings.push(Warning::new("shadowed_name", message).about_analysis(analysis));
            }
        }
    }
    warnings
}
