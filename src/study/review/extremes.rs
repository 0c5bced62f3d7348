//! Limit states with a target that are nowhere near it: they fail at the means, or can hardly fail at all.

use std::cell::OnceCell;

use indexmap::IndexMap;

use super::{implausible, reach};
use crate::formula::Tape;
use crate::message::message;
use crate::model::{Model, Setting, View};
use crate::results::{self, Assessment, Warning};
use crate::study::Plan;
use crate::study::assess::Assessor;
use crate::study::grid::Point;

/// A failure probability of 6e-16, far beyond any code's target and any law's evidence.
const LARGEST_BETA: f64 = 8.0;
/// A margin that fails at the means and yet less often than this has an odd shape, and no slip.
const LEAST_FAILING_PF: f64 = 0.25;
/// Of a longer sweep, so many points are looked at, evenly spread.
const MOST_POINTS: usize = 50;

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Fails,
    Remote,
    /// Or unknown.
    Ordinary,
}

/// How much an analysis says of the design itself. Only those of the first rank that occurs are heard.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// It assesses the scenario's own parameters.
    Plain,
    /// It is meant to pass through extremes, so it tells only if it never leaves one.
    Swept,
    /// It replaces a parameter, and says itself if it finds no crossing.
    Search,
    Deterministic,
}

impl Rank {
    fn of(assessor: Assessor) -> Self {
        let analysis = assessor.analysis;
        if assessor.find().is_some() {
            Self::Search
        } else if analysis.method().is_deterministic() {
            Self::Deterministic
        } else if analysis.sweep.is_empty() && analysis.cases.is_empty() {
            Self::Plain
        } else {
            Self::Swept
        }
    }
}

/// A limit state, and what the points seen so far agree on.
struct Suspect<'p> {
    /// The analyses that are heard.
    witnesses: Vec<&'p str>,
    standing: Option<Standing>,
}

/// At most one warning a limit state. What has been `computed` counts first, and an estimate serves where that says
/// nothing.
pub fn extreme_limit_states(plan: &Plan, computed: &IndexMap<String, results::Analysis>) -> Vec<Warning> {
    let mut suspects = suspects(plan);
    for (analysis, points) in &plan.chosen {
        let runs = computed.get(analysis).map_or(&[][..], |found| &found.runs);
        for index in spread(points.len()) {
            let site = Site::new(plan.assessor(analysis), &points[index]);
            for (name, suspect) in &mut suspects {
                if suspect.standing == Some(Standing::Ordinary) || !suspect.witnesses.contains(&analysis.as_str()) {
                    continue;
                }
                let here = site.standing(name, runs.get(index).and_then(|run| run.limit_states.get(*name)));
                let agrees = suspect.standing.is_none_or(|so_far| so_far == here);
                suspect.standing = Some(if agrees { here } else { Standing::Ordinary });
            }
        }
    }
    let mut warnings = Vec::new();
    for (name, Suspect { witnesses, standing }) in suspects {
        let message = match standing {
            Some(Standing::Fails) => message!("review-fails-at-means", name = name),
            Some(Standing::Remote) => message!("review-beta-too-high", name = name, beta = LARGEST_BETA),
            Some(Standing::Ordinary) | None => continue,
        };
        let warning = implausible(message);
        // It stands until every analysis that shows it has accepted it.
        let objects = |analysis: &&&str| !plan.assessor(analysis).analysis.accept_warnings.contains(&warning.code);
        if let Some(analysis) = witnesses.iter().find(objects).or(witnesses.first()) {
            warnings.push(warning.about_analysis(analysis));
        }
    }
    warnings
}

fn suspects(plan: &Plan) -> IndexMap<&str, Suspect<'_>> {
    let mut suspects = IndexMap::new();
    for (name, entry) in &plan.blueprint.spec.limit_states {
        if entry.target.is_none() || plan.ratios.contains(name) {
            continue;
        }
        let mut witnesses: Vec<&str> = plan.analyses().collect();
        witnesses.retain(|analysis| assesses(plan.assessor(analysis), name));
        let rank = |analysis: &str| Rank::of(plan.assessor(analysis));
        let first = witnesses.iter().map(|analysis| rank(analysis)).min();
        witnesses.retain(|analysis| Some(rank(analysis)) == first);
        if first != Some(Rank::Search) {
            suspects.insert(name.as_str(), Suspect { witnesses, standing: None });
        }
    }
    suspects
}

fn assesses(assessor: Assessor, limit_state: &str) -> bool {
    let Some(subject) = assessor.analysis.method().subject() else { return false };
    subject.limit_states.as_ref().is_none_or(|names| names.iter().any(|name| name == limit_state))
}

/// Positions among `count`, with both ends.
fn spread(count: usize) -> Vec<usize> {
    if count <= MOST_POINTS {
        return (0..count).collect();
    }
    (0..MOST_POINTS).map(|step| step * (count - 1) / (MOST_POINTS - 1)).collect()
}

/// A point of an analysis. Its models are built only if a result leaves a question open.
struct Site<'p> {
    assessor: Assessor<'p>,
    point: &'p Point,
    by_moments: OnceCell<Model<'p>>,
    by_laws: OnceCell<Model<'p>>,
}

impl<'p> Site<'p> {
    fn new(assessor: Assessor<'p>, point: &'p Point) -> Self {
        Self { assessor, point, by_moments: OnceCell::new(), by_laws: OnceCell::new() }
    }

    fn model(&self, view: View) -> &Model<'p> {
        let Assessor { blueprint, analysis, .. } = self.assessor;
        let kept = if view == View::Moments { &self.by_moments } else { &self.by_laws };
        kept.get_or_init(|| Model::build(blueprint, Setting { view, ..self.point.setting(analysis.method()) }))
    }

    fn standing(&self, name: &str, found: Option<&Assessment>) -> Standing {
        let pf = found.and_then(|found| found.pf);
        if pf.is_none_or(|pf| pf >= LEAST_FAILING_PF) && self.fails_at_means(name, found) {
            return Standing::Fails;
        }
        let is_remote = match found.and_then(|found| found.beta) {
            // Cornell's index knows nothing of tails, and may be far too high.
            Some(beta) if self.assessor.analysis.method().view() == View::Moments => {
                beta > LARGEST_BETA && self.seems_remote(name) != Some(false)
            }
            Some(beta) => beta > LARGEST_BETA,
            // A sampler that saw no failure cannot tell 5 from 50.
            None => pf.is_none_or(|pf| pf == 0.0) && self.seems_remote(name) == Some(true),
        };
        if is_remote { Standing::Remote } else { Standing::Ordinary }
    }

    fn fails_at_means(&self, name: &str, found: Option<&Assessment>) -> bool {
        let model = self.model(View::Moments);
        let Some(state) = model.limit_states.get(name) else { return false };
        // Such a target allows for it.
        if state.target.as_ref().is_none_or(|target| target.pf >= 0.5) {
            return false;
        }
        let inputs = model.graph.inputs_of(&[state.g]);
        let tape = Tape::compile(&model.graph, &inputs, &[state.g]);
        if !tape.is_external() {
            return tape.at(&vec![0.0; inputs.len()]).output(0) <= 0.0;
        }
        // The program is not started for this. Many modes may fail more often than not, though each holds at the means.
        let Some(found) = found else { return false };
        found.g.flatten().is_some_and(|g| g <= 0.0) || state.is_single() && found.pf.is_some_and(|pf| pf > 0.5)
    }

    fn seems_remote(&self, name: &str) -> Option<bool> {
        let model = self.model(View::Laws);
        reach::is_beyond(model, model.limit_states.get(name)?, LARGEST_BETA)
    }
}
