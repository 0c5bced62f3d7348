//! Runs a scenario: checks every run first, then runs each analysis over its sweep and cases.

mod assess;
mod confirm;
mod find;
mod grid;
mod overrides;
pub mod shard;
mod templates;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock};

use rayon::prelude::*;

use self::assess::Assessor;
use self::find::Search;
use self::grid::Point;
pub use self::overrides::as_arguments;
use crate::diagnostic::{Diagnostic, Fault};
use crate::files::Files;
use crate::message::nearest;
use crate::methods::{Analyses, Analysis, Context, Find, Method, Task};
use crate::model::{Blueprint, Model, Setting, View};
use crate::results::{self, FORMAT, Warning, describe_point};
use crate::scenario;
use crate::scenario::Schema;
use crate::source::{Formulas, Place, Problem};
use crate::systems::command::{Program, Workshop};

/// The schema of scenarios, with every method and system in it.
pub static SCHEMA: LazyLock<Schema> = LazyLock::new(Schema::new::<Analysis>);

/// Up to this many runs, an analysis keeps its curves and histograms.
const MOST_DETAILED_RUNS: usize = 12;

/// What can be changed without editing the scenario.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The folder that the scenario's files must stay under. Default: the enclosing git work tree, else the
    /// scenario's own folder.
    pub root: Option<PathBuf>,
    /// Replaces the scenario's seed.
    pub seed: Option<u64>,
    /// Parameter values, each as `NAME=VALUE`.
    pub set: Vec<String>,
    /// The analyses to run. Default: all.
    pub only: Vec<String>,
    /// Whether the scenario may start external programs. Default: no.
    pub allow_commands: bool,
    pub(crate) trail: crate::files::Trail,
}

/// Told the analysis in hand and the share of it that is done.
pub type Observer<'a> = &'a (dyn Fn(&str, f64) + Sync);

/// One point of one analysis.
#[derive(Clone, Copy)]
struct Job<'a> {
    assessor: Assessor<'a>,
    point: &'a Point,
    /// Among all the points of the study.
    number: usize,
    /// The analysis's number of points.
    siblings: usize,
}

/// A scenario that has passed every check.
pub struct Plan {
    blueprint: Blueprint,
    /// All that the scenario has.
    written: Arc<Analyses>,
    /// The analyses to run, with their points.
    analyses: Vec<(String, Vec<Point>)>,
    /// The results before any analysis has run.
    header: results::Study,
}

impl Plan {
    pub fn load(path: &Path, options: &Options) -> Result<Self, Vec<Diagnostic>> {
        let mut files =
            Files::new(path, options.root.as_deref(), options.trail.clone()).map_err(|fault| vec![fault.into()])?;
        let (parsed, written) = scenario::parse(path, &mut files, &SCHEMA)?;
        let written = Arc::new(Analyses(written));
        let (templates, mistakes) =
            templates::load(&parsed, &mut files).map_or_else(|found| (Vec::new(), found), |read| (read, Vec::new()));
        let (blueprint, mut problems) = Blueprint::new(parsed, files, &written.formulas(), written.clone());
        let (base, mut faults) = overrides::apply(&blueprint, &options.set);
        let spec = &blueprint.spec;
        for name in options
            .only
            .iter()
            .filter(|name| !written.0.contains_key(*name) && !blueprint.is_rejected("analyses", name))
        {
            let fault = Fault::new(format!("`--only`: {} has no analysis `{name}`", path.display()));
            faults.push(fault.hint(nearest(name, written.0.keys(), "analyses")));
        }

        let model = Model::build(&blueprint, Setting { view: View::Moments, sizes_first: true, ..base.clone() });
        let at_base = model.take_problems();
        let mut analyses = Vec::new();
        for (name, analysis) in written.0.iter().filter(|_| !model.is_too_large) {
            let points = grid::points(&blueprint, name, analysis, &base, &mut problems);
            problems.extend(check_runs(&blueprint, name, analysis, &points, &at_base));
            if options.only.is_empty() || options.only.contains(name) {
                analyses.push((name.clone(), points));
            }
        }
        problems.extend(at_base);
        if !(problems.is_empty() && faults.is_empty() && mistakes.is_empty()) {
            return Err(faults
                .into_iter()
                .map(Diagnostic::from)
                .chain(blueprint.document.diagnose(problems))
                .chain(mistakes)
                .collect());
        }

        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let systems =
            spec.systems.keys().filter_map(|name| model.system(name)).flat_map(|built| built.warnings.clone());
        let header = results::Study {
            format: FORMAT,
            engine: format!("betaline {}", env!("CARGO_PKG_VERSION")),
            title: spec.title.clone().unwrap_or(stem.into()),
            description: spec.description.clone(),
            language: spec.report.language,
            templates,
            seed: options.seed.or(spec.seed).unwrap_or(0),
            inputs: blueprint.inputs.clone(),
            options: as_arguments(options),
            warnings: unused_variables(&blueprint, &written)
                .into_iter()
                .chain(blueprint.resolved.warnings.clone())
                .chain(model.unshared_fit_errors())
                .chain(systems)
                .collect(),
            model: model.describe(),
            analyses: Default::default(),
            translations: Default::default(),
        };
        drop(model);
        Ok(Self { blueprint, written, analyses, header })
    }

    pub fn warnings(&self) -> &[Warning] {
        &self.header.warnings
    }

    pub fn has_analyses(&self) -> bool {
        !self.analyses.is_empty()
    }

    pub fn run(&self, observer: Observer) -> results::Study {
        self.assemble(self.at_each_point(observer, |job, context| self.run_point(job, context)))
    }

    /// For each analysis, the result of `work` at each of its points.
    fn at_each_point<T: Send>(&self, observer: Observer, work: impl Fn(Job, Context) -> T + Sync) -> Vec<Vec<T>> {
        let mut before = 0;
        let of_analysis = |(name, points): &(String, Vec<Point>)| {
            let assessor = self.assessor(name);
            let first = before;
            before += points.len();
            // Progress is counted in millionths of a run.
            let done = AtomicU64::new(0);
            let advance_by = |parts: u64| {
                let parts = done.fetch_add(parts, Ordering::Relaxed) + parts;
                observer(name, parts as f64 / (1e6 * points.len() as f64));
            };
            advance_by(0);
            let at_point = |(index, point): (usize, &Point)| {
                let own = std::sync::Mutex::new(0.0f64);
                let advance = |share: f64| {
                    let mut own = own.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
                    let after = (*own + 1e6 * share).min(1e6);
                    advance_by(after as u64 - std::mem::replace(&mut *own, after) as u64);
                };
                let detailed = points.len() <= MOST_DETAILED_RUNS;
                let context = Context { seed: self.header.seed, detailed, advance: &advance, ..Context::UNWATCHED };
                let found = work(Job { assessor, point, number: first + index, siblings: points.len() }, context);
                advance(1.0);
                found
            };
            points.par_iter().enumerate().map(at_point).collect()
        };
        self.analyses.iter().map(of_analysis).collect()
    }

    fn assemble(&self, parts: Vec<Vec<results::Analysis>>) -> results::Study {
        let mut study = self.header.clone();
        for ((name, points), parts) in self.analyses.iter().zip(parts) {
            let analysis = &self.written.0[name];
            let method = analysis.kind.name().into();
            let description = analysis.description.clone();
            let mut whole =
                results::Analysis { method, description, map: grid::mapped(analysis), ..Default::default() };
            parts.into_iter().for_each(|part| whole.extend(part));
            if analysis.method().is_checked_by_sampling() {
                confirm::some_runs(self.assessor(name), points, &mut whole.runs);
            }
            for run in &mut whole.runs {
                run.explain_doubts();
            }
            study.analyses.insert(name.clone(), whole);
        }
        study
    }

    /// Refuses a scenario that has external programs, unless they are `allowed`.
    pub fn check_permission(&self, allowed: bool) -> Result<(), Vec<Diagnostic>> {
        self.for_each_program(|program| {
            let fault = Fault::new(format!("this scenario starts an external program: {}", program.shown()));
            let hint = "it can do whatever you can. If you trust it, add `--allow-commands`";
            if allowed { Ok(()) } else { Err(fault.hint(hint)) }
        })
    }

    /// Lets the external programs run, in `workshop`. Until then each call is an undefined value.
    pub fn equip(&self, workshop: &Arc<Workshop>) -> Result<(), Vec<Diagnostic>> {
        self.for_each_program(|program| program.equip(workshop))
    }

    fn for_each_program(&self, act: impl Fn(&Program) -> Result<(), Fault>) -> Result<(), Vec<Diagnostic>> {
        let mut problems = Vec::new();
        for (name, entry) in &self.blueprint.spec.systems {
            if let Some(Err(fault)) = entry.kind.system().program().map(&act) {
                problems.push(Place::entry("systems", name).key("command").problem(fault));
            }
        }
        if problems.is_empty() { Ok(()) } else { Err(self.blueprint.document.diagnose(problems)) }
    }

    /// The runs at one point of a sweep: one, or one for each group.
    fn run_point(&self, Job { assessor, point, .. }: Job, context: Context) -> results::Analysis {
        let Assessor { name, analysis, .. } = assessor;
        let search =
            find_of(analysis.method()).and_then(|keys| Search::read(&assessor.model_at(point), name, analysis, keys));
        match search {
            Some(search) => search.run(assessor, point, context).into(),
            None => assessor.assess(point, None, context),
        }
    }

    fn assessor<'s>(&'s self, name: &'s str) -> Assessor<'s> {
        Assessor { blueprint: &self.blueprint, name, analysis: &self.written.0[name] }
    }
}

fn find_of(method: &dyn Method) -> Option<&Find> {
    method.subject()?.find.as_ref()
}

/// The mistakes that show only with an analysis's options or at its parameter values; those of its first bad run.
fn check_runs(
    blueprint: &Blueprint,
    name: &str,
    analysis: &Analysis,
    points: &[Point],
    at_base: &[Problem],
) -> Vec<Problem> {
    let check_alone = |point: &Point, landmarks: &mut Vec<Point>| {
        let model =
            Model::build(blueprint, Setting { sizes_first: !point.at.is_empty(), ..point.setting(analysis.method()) });
        Task::read(&model, name, analysis.method());
        if let Some(search) = find_of(analysis.method()).and_then(|keys| Search::read(&model, name, analysis, keys)) {
            landmarks.extend(search.landmarks(point));
        }
        let mut problems = model.take_problems();
        let has_any = !problems.is_empty();
        problems
            .retain(|problem| !at_base.iter().any(|known| known.path == problem.path && known.focus == problem.focus));
        for problem in problems.iter_mut().filter(|problem| !point.at.is_empty() && problem.path[0] != "analyses") {
            problem.fault.message += &format!(" (in the analysis `{name}`, at {})", describe_point(&point.at));
        }
        has_any.then_some(problems)
    };
    let check = |point: &Point| {
        let mut landmarks = Vec::new();
        check_alone(point, &mut landmarks).or_else(|| {
            let problems = landmarks.iter().map(|landmark| check_alone(landmark, &mut Vec::new()));
            problems.collect::<Option<Vec<_>>>()?.into_iter().next()
        })
    };
    points.par_iter().find_map_first(check).unwrap_or_default()
}

fn unused_variables(blueprint: &Blueprint, analyses: &Analyses) -> Vec<Warning> {
    let spec = &blueprint.spec;
    let mut read = spec.limit_states.formulas();
    for analysis in analyses.0.values() {
        analysis.method().gather(&mut read);
    }
    if analyses.0.values().any(|analysis| analysis.method().is_deterministic()) {
        spec.quantities.gather(&mut read);
        spec.systems.gather(&mut read);
    }
    let used = blueprint.resolved.uses.behind(&read);
    let unused: Vec<_> = spec.variables.keys().filter(|name| !used.contains(name.as_str())).collect();
    let message = format!(
        "No limit state or output uses {}, so its scatter changes no result. Check the formulas.",
        crate::message::listed(&unused, "or")
    );
    if unused.is_empty() { Vec::new() } else { vec![Warning::new("unused_variable", message)] }
}
