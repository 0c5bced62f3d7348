//! Runs a scenario: checks every run first, then runs each analysis over its sweep and cases.

mod assess;
mod confirm;
mod find;
mod grid;
mod load;
mod options;
mod progress;
mod review;
pub mod shard;
mod templates;

use std::sync::{Arc, LazyLock, OnceLock};

use self::assess::Assessor;
use self::grid::Point;
pub use self::options::Options;
use self::progress::Meter;
pub use self::progress::{Unwatched, Watcher};
use crate::diagnostic::{Diagnostic, Fault, fault};
use crate::message::{Translations, translations_of};
use crate::methods::{Analyses, Analysis, Context};
use crate::model::Blueprint;
use crate::numeric::parallel;
use crate::results::{self, Warning};
use crate::scenario::Schema;
use crate::source::Place;
use crate::systems::command::{Program, Workshop};

/// The schema of scenarios, with every method and system in it.
pub static SCHEMA: LazyLock<Schema> = LazyLock::new(Schema::new::<Analysis>);

/// Up to this many runs, an analysis keeps its curves and histograms.
const MOST_DETAILED_RUNS: usize = 12;

/// One point of one analysis.
#[derive(Clone, Copy)]
struct Assignment<'a> {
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
    analyses: Arc<Analyses>,
    /// Those to run, with their points.
    chosen: Vec<(String, Vec<Point>)>,
    /// The results before any analysis has run.
    header: results::Study,
    /// The limit states that the review has found to be bare ratios.
    ratios: Vec<String>,
    /// The warnings before a run. They take estimates, which a run has no use for.
    foreseen: OnceLock<Vec<Warning>>,
}

impl Plan {
    pub fn title(&self) -> &str {
        &self.header.title
    }

    pub fn inputs(&self) -> &results::ModelInputs {
        &self.header.model
    }

    /// Those that need no run.
    pub fn warnings(&self) -> &[Warning] {
        self.foreseen.get_or_init(|| {
            let mut study = self.header.clone();
            self.settle_warnings(&mut study);
            study.warnings
        })
    }

    /// Adds those on extreme limit states, by whatever results the `study` has, and marks all that are accepted.
    fn settle_warnings(&self, study: &mut results::Study) {
        let extremes = review::extreme_limit_states(self, &study.analyses);
        study.warnings.extend(extremes);
        self.analyses.accepted(&self.blueprint.spec).mark(study);
    }

    /// The names of those to run.
    pub fn analyses(&self) -> impl Iterator<Item = &str> {
        self.chosen.iter().map(|(name, _)| name.as_str())
    }

    /// If the watcher has cancelled, the results are partial and must be thrown away.
    pub fn run(&self, watcher: &dyn Watcher) -> results::Study {
        let parts = self.at_each_point(watcher, |assignment, context| {
            if (context.is_cancelled)() {
                return results::Analysis::default();
            }
            assignment.assessor.run(assignment.point, context)
        });
        self.assemble(parts, &Translations::new(), watcher)
    }

    /// For each analysis, the result of `work` at each of its points.
    fn at_each_point<T: Send>(
        &self,
        watcher: &dyn Watcher,
        work: impl Fn(Assignment, Context) -> T + Sync,
    ) -> Vec<Vec<T>> {
        let mut results = Vec::new();
        let mut points_before = 0;
        for (name, points) in &self.chosen {
            let assessor = self.assessor(name);
            let siblings = points.len();
            let meter = Meter::start(watcher, name, siblings);
            results.push(parallel::map(siblings, |index| {
                let run_meter = meter.for_run();
                let context = Context {
                    seed: self.header.seed,
                    detailed: siblings <= MOST_DETAILED_RUNS,
                    headline_only: false,
                    advance: &|share| run_meter.advance(share),
                    is_cancelled: &|| watcher.is_cancelled(),
                };
                let assignment =
                    Assignment { assessor, point: &points[index], number: points_before + index, siblings };
                let found = work(assignment, context);
                run_meter.advance(1.0);
                found
            }));
            points_before += siblings;
        }
        results
    }

    /// `known` translates the messages of parts that were read back from shards.
    fn assemble(
        &self,
        parts: Vec<Vec<results::Analysis>>,
        known: &Translations,
        watcher: &dyn Watcher,
    ) -> results::Study {
        let mut study = self.header.clone();
        for ((name, points), parts) in self.chosen.iter().zip(parts) {
            let assessor = self.assessor(name);
            let analysis = assessor.analysis;
            let mut whole = results::Analysis {
                method: analysis.kind.name().into(),
                title: analysis.title.clone(),
                description: analysis.description.clone(),
                map: grid::mapped(assessor),
                ..Default::default()
            };
            for part in parts {
                whole.extend(part);
            }
            if analysis.method().is_checked_by_sampling() {
                confirm::some_runs(assessor, points, &mut whole.runs, &|| watcher.is_cancelled());
            }
            for run in &mut whole.runs {
                run.explain_doubts();
            }
            study.analyses.insert(name.clone(), whole);
        }
        self.settle_warnings(&mut study);
        study.translations = translations_of(&study, study.language.unwrap_or_default(), known);
        study
    }

    /// Refuses a scenario that has external programs, unless they are `allowed`.
    pub fn check_permission(&self, allowed: bool) -> Result<(), Vec<Diagnostic>> {
        if allowed {
            return Ok(());
        }
        self.for_each_program(&|program| Err(fault!("commands-not-allowed", program = program.shown())))
    }

    /// Lets the external programs run, in `workshop`. Until then each call is an undefined value.
    pub fn equip(&self, workshop: &Arc<Workshop>) -> Result<(), Vec<Diagnostic>> {
        self.for_each_program(&|program| program.equip(workshop))
    }

    fn for_each_program(&self, act: &dyn Fn(&Program) -> Result<(), Fault>) -> Result<(), Vec<Diagnostic>> {
        let mut problems = Vec::new();
        for (name, entry) in &self.blueprint.spec.systems {
            if let Some(Err(fault)) = entry.kind.system().program().map(act) {
                problems.push(Place::entry("systems", name).key("command").problem(fault));
            }
        }
        if problems.is_empty() { Ok(()) } else { Err(self.blueprint.document.diagnose(problems)) }
    }

    fn assessor<'s>(&'s self, name: &'s str) -> Assessor<'s> {
        Assessor { blueprint: &self.blueprint, name, analysis: &self.analyses.0[name] }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_method_has_a_section_in_the_report() {
        for name in crate::methods::MethodKind::NAMES {
            assert!(crate::report::knows_method(name), "{name}");
        }
    }
}
