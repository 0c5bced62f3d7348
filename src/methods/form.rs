//! First-order reliability method: pf = Phi(-beta), with beta the signed distance to the nearest design point.

use indexmap::IndexMap;

pub use super::reliability::design_points::Options;
use schemars::JsonSchema;
use serde::Deserialize;

use super::reliability::design_points::{Directions, Finder};
use super::reliability::modes::{Linearised, Modes};
use super::reliability::search::{Metered, Probe};
use super::reliability::{Problem, section, sensitivity, sides};
use super::{Keys, Method, Solver, Subject, solver};
use crate::diagnostic::Checked;
use crate::formula::Term;
use crate::model::{Input, Space};
use crate::numeric::incomplete::Tail;
use crate::numeric::linear::{dot, norm, scaled};
use crate::numeric::math::{exp, square};
use crate::numeric::normal;
use crate::results::{Assessment, DesignPoint, Run, Values, Warning};
use crate::scenario::spec::OnUndefined;
use crate::source::{Numeric, keys};

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct Form {
        /// Starting points of the search for design points. Default: up to 16, fewer for a costly model, one for an external program.
        pub starts: Option<Numeric>,
        /// Steps allowed from each start. Default: 200.
        pub max_iterations: Option<Numeric>,
        #[serde(flatten)]
        pub subject: Subject,
    }
}

impl Form {
    pub fn options(&self, keys: Keys) -> Option<Options> {
        let starts = keys.count("starts", &self.starts, 1..=10_000);
        let max_iterations = keys.count("max_iterations", &self.max_iterations, 1..=1_000_000);
        let defaults = Options::default();
        Some(Options {
            starts: starts?,
            max_iterations: max_iterations?.unwrap_or(defaults.max_iterations),
            ..defaults
        })
    }
}

impl Method for Form {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let options = self.options(keys)?;
        Some(solver(move |problem| run(problem, options)))
    }

    fn subject(&self) -> Option<&Subject> {
        Some(&self.subject)
    }

    fn is_checked_by_sampling(&self) -> bool {
        true
    }
}

/// The results list so many design points; each holds every variable.
const MOST_LISTED: usize = 32;
/// A design point with less than this share of the nearest one's probability does not matter by itself.
const TELLING_SHARE: f64 = 0.01;

/// A mode's nearest design point, with the coordinates that it is written in.
pub struct Plane {
    pub inputs: Vec<Input>,
    pub probe: Probe,
    /// Whether g becomes undefined there, instead of zero.
    pub is_edge_of_domain: bool,
}

impl Plane {
    /// The cosine between two normals. Both lists of inputs are sorted.
    pub fn correlation(&self, other: &Self) -> f64 {
        if self.inputs == other.inputs {
            return dot(&self.probe.normal, &other.probe.normal);
        }
        let theirs = |input: &Input| other.inputs.binary_search(input).map_or(0.0, |index| other.probe.normal[index]);
        self.inputs.iter().zip(&self.probe.normal).map(|(input, ours)| ours * theirs(input)).sum()
    }
}

pub fn run(problem: Problem, options: Options) -> Run {
    run_with(problem, |g| search(problem, g, options, |space, finder| conclude(space, g, finder)))
}

/// A run of a method built on design points, with their sensitivities and figures.
pub fn run_with(problem: Problem, mut linearise: impl FnMut(Term) -> Linearised<Plane>) -> Run {
    let mut modes = Modes::new(&mut linearise);
    let margins = problem.limit_states.iter().flat_map(|(name, state)| {
        let whole = state.is_single().then_some((None, state.g));
        let elements = state.elements.iter().enumerate().map(|(index, g)| (Some(index), *g));
        whole.into_iter().chain(elements).map(|(element, g)| sensitivity::Named { limit_state: name, element, g })
    });
    if !problem.context.headline_only {
        sensitivity::add_to(&mut modes, problem.model, margins.collect());
    }
    problem.assess_each(|name, state, warnings| {
        let mut found = modes.assess(name, state, warnings, Plane::correlation);
        if problem.context.detailed
            && state.is_single()
            && let Some(plane) = &modes.get(state.g).plane
        {
            found.section = section::through(&Space::of(problem.model, &[state.g]), state.g, &plane.probe.u);
        }
        found
    })
}

/// Searches for the design points of `g`, and hands them to `finish`.
pub fn search(
    problem: Problem,
    g: Term,
    options: Options,
    finish: impl FnOnce(&Space, &Finder) -> Linearised<Plane>,
) -> Linearised<Plane> {
    let space = Space::of(problem.model, &[g]);
    if let Some(name) = space.discrete_variable() {
        let message = format!("the variable `{name}` is discrete, and this method needs slopes. Use `auto`.");
        return Linearised::failed(message, 0);
    }
    let function = space.function(&[g]);
    let margin = Metered::new(&function, options.budget);
    let mut finder = Finder::search(&margin, Directions::of(&space, g), options);
    sides::add_sides(&mut finder, &space, g);
    if problem.on_undefined == OnUndefined::Fail {
        sides::add_domain_edges(&mut finder, &space, g);
    }
    finish(&space, &finder)
}

/// The result of a finished search.
pub fn conclude(space: &Space, g: Term, finder: &Finder) -> Linearised<Plane> {
    let calls = finder.margin.calls.get();
    let origin = vec![0.0; space.dimension()];
    match (finder.complaint(), finder.origin_fails) {
        (None, _) => {}
        (Some(complaint), None) if finder.margin.is_spent() => return Linearised::failed(complaint, calls),
        (Some(_), None) => {
            return Linearised::failed(
                format!("g is undefined at the medians: {}", space.explain_undefined(g, &origin)),
                calls,
            );
        }
        (Some(_), Some(fails)) if origin.is_empty() => return Linearised::certain(fails),
        (Some(complaint), Some(fails)) => {
            let crossing = finder.margin.nearest(!fails).map_or(f64::INFINITY, |u| norm(&u));
            return Linearised {
                out_of_reach: (!finder.margin.is_spent()).then_some(if fails { -crossing } else { crossing }),
                ..Linearised::failed(complaint, calls)
            };
        }
    }
    let nearest = &finder.points[0];
    let beta = nearest.probe.beta();
    let points = finder.points.iter().take(MOST_LISTED).map(|point| &point.probe);
    let listed: Vec<_> =
        points.map(|probe| DesignPoint { beta: probe.beta(), point: space.physical(&probe.u) }).collect();
    let (importance, partial_factors) = factors(space, nearest.edge.unwrap_or(g), &nearest.probe, &listed[0].point);
    let record = Assessment {
        design_point: Some(listed[0].point.clone()),
        importance: Some(importance),
        design_points: Some(listed),
        partial_factors: Some(partial_factors),
        ..Assessment::of_beta(beta, calls)
    };
    let is_edge_of_domain = nearest.edge.is_some();
    let plane = Plane { inputs: space.inputs.clone(), probe: nearest.probe.clone(), is_edge_of_domain };
    let mut found = Linearised::new(record, beta, plane);
    if is_edge_of_domain {
        let message = format!(
            "becomes undefined at its design point, which counts as failure: {}.",
            space.explain_undefined(g, &scaled(&nearest.probe.u, sides::BEYOND))
        );
        found.warnings.push(Warning::new("undefined", message));
    }
    weigh_other_points(&mut found, finder);
    if finder.is_cut_short {
        let message = "has more sides under `min` or `max` than could be searched, and a nearer design point may lie on one of them. Use `auto`.";
        found.warnings.push(Warning::new("search_capped", message));
        found.record.doubt_up_to(if beta > 0.0 { 1.0 } else { 0.0 });
    }
    found
}

/// Warns if design points other than the nearest add much to the probability.
fn weigh_other_points(found: &mut Linearised<Plane>, finder: &Finder) {
    let ln_nearest = normal::ln_cdf(-found.beta.abs());
    let distances = finder.points.iter().map(|point| point.probe.beta().abs()).chain(finder.further.iter().copied());
    let shares: Vec<f64> = distances.map(|distance| exp(normal::ln_cdf(-distance) - ln_nearest)).collect();
    let total: f64 = shares.iter().sum();
    if total < 1.0 + TELLING_SHARE {
        return;
    }
    let count = shares.iter().filter(|share| **share > TELLING_SHARE).count();
    let message = format!(
        "has {} design points that matter. The first-order result counts only the nearest; with all of them the probability could be {total:.2} times as large. Use `auto`.",
        if count > 1 { count } else { shares.len() },
    );
    found.warnings.push(Warning::new("several_design_points", message));
    let beyond = (total * exp(ln_nearest)).min(1.0);
    found.record.doubt_up_to(if found.beta > 0.0 { beyond } else { 1.0 - beyond });
}

/// Importance and partial factors. Importance comes from the slopes by the variables' own correlated scores
/// (Der Kiureghian's gamma), so it does not depend on the order of the variables.
fn factors(
    space: &Space,
    g: Term,
    point: &Probe,
    design: &IndexMap<String, Values>,
) -> (IndexMap<String, f64>, IndexMap<String, f64>) {
    let function = space.function(&[g]);
    let slopes = function.at(&point.u).slopes(0);
    let mut importance = IndexMap::new();
    let mut partial = IndexMap::new();
    for (name, variable) in &space.variables {
        let share_of = |terms: &[Term]| terms.iter().map(|term| square(slopes.by(*term) / point.slope)).sum::<f64>();
        let share = share_of(&variable.scores) + space.part_in_fit_error(variable) * share_of(&variable.fit_error);
        importance.insert(name.to_string(), share);
        if let (Values::One(Some(x)), [Some(law)]) = (&design[*name], &variable.distributions[..]) {
            let characteristic =
                variable.characteristic.map_or_else(|| law.moments().0, |p| law.quantile(Tail::Lower, p));
            // A load is a variable whose growth in size brings failure nearer.
            let is_load = slopes.by(variable.scores[0]) * characteristic < 0.0;
            let factor = if is_load { x / characteristic } else { characteristic / x };
            partial.extend((factor > 0.0 && factor.is_finite()).then(|| (name.to_string(), factor)));
        }
    }
    let mut shares: Vec<f64> = importance.values().copied().collect();
    shares.sort_by(f64::total_cmp);
    let total: f64 = shares.iter().sum();
    importance.values_mut().for_each(|share| *share /= total);
    (importance, partial)
}
