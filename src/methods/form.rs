//! First-order reliability method: pf = Phi(-beta), with beta the signed distance to the nearest design point.

use schemars::JsonSchema;
use serde::Deserialize;

use super::reliability::caveat::Caveat;
pub use super::reliability::design_points::Options;
use super::reliability::design_points::{Directions, Finder};
use super::reliability::factors::Factors;
use super::reliability::modes::{Linearised, Modes};
pub use super::reliability::plane::Plane;
use super::reliability::search::Metered;
use super::reliability::{Problem, section, sensitivity, sides};
use super::{Keys, Method, Solver, Subject, solver};
use crate::diagnostic::Checked;
use crate::formula::Term;
use crate::message::{Message, message};
use crate::model::Space;
use crate::numeric::linear::{norm, scaled};
use crate::numeric::math::exp;
use crate::numeric::normal;
use crate::results::{Assessment, DesignPoint, Run};
use crate::scenario::spec::OnUndefined;
use crate::source::{Numeric, keys};

const MOST_STARTS: u64 = 10_000;
const MOST_ITERATIONS: u64 = 1_000_000;
/// The results list so many design points; each holds every variable.
const MOST_LISTED: usize = 32;
/// A design point with less than this share of the nearest one's probability does not matter by itself.
const TELLING_SHARE: f64 = 0.01;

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
    pub fn options(&self, keys: Keys) -> Checked<Options> {
        let starts = keys.count("starts", &self.starts, 1..=MOST_STARTS);
        let max_iterations = keys.count("max_iterations", &self.max_iterations, 1..=MOST_ITERATIONS);
        let defaults = Options::default();
        Ok(Options { starts: starts?, max_iterations: max_iterations?.unwrap_or(defaults.max_iterations), ..defaults })
    }
}

impl Method for Form {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let options = self.options(keys)?;
        Ok(solver(move |problem| run(problem, options)))
    }

    fn subject(&self) -> Option<&Subject> {
        Some(&self.subject)
    }

    fn is_checked_by_sampling(&self) -> bool {
        true
    }
}

fn run(problem: Problem, options: Options) -> Run {
    run_with(problem, &|g| search(problem, g, options, |space, finder| conclude(space, g, finder)))
}

/// A run of a method built on design points, with their sensitivities and figures.
pub fn run_with(problem: Problem, linearise: &dyn Fn(Term) -> Linearised<Plane>) -> Run {
    let context = problem.context;
    // One limit state can have thousands of modes.
    let mut modes =
        Modes::new(|g| if (context.is_cancelled)() { Linearised::failed(Message::default(), 0) } else { linearise(g) });
    if !context.headline_only {
        sensitivity::add_to(&mut modes, problem);
    }
    problem.assess_each(|name, state, warnings| {
        let mut found = modes.assess(name, state, warnings, Plane::correlation);
        if context.detailed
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
        return Linearised::failed(message!("form-discrete-variable", name = name), 0);
    }
    let function = space.function(&[g]);
    let metered = Metered::new(&function, options.budget);
    let mut finder = Finder::search(&metered, Directions::of(&space, g), options);
    sides::add_sides(&mut finder, &space, g);
    if problem.on_undefined == OnUndefined::Fail {
        sides::add_domain_edges(&mut finder, &space, g);
    }
    finish(&space, &finder)
}

/// The result of a finished search.
pub fn conclude(space: &Space, g: Term, finder: &Finder) -> Linearised<Plane> {
    if let Some(complaint) = finder.complaint() {
        return without_design_point(space, g, finder, complaint);
    }
    let nearest = &finder.points[0];
    let beta = nearest.probe.beta();
    let is_edge_of_domain = nearest.edge.is_some();
    let plane = Plane { inputs: space.inputs.clone(), probe: nearest.probe.clone(), is_edge_of_domain };
    let mut found = Linearised::new(record(space, g, finder), beta, plane);
    if is_edge_of_domain {
        let cause = space.explain_undefined(g, &scaled(&nearest.probe.u, sides::BEYOND));
        found.caveats.push(Caveat::UndefinedAtDesignPoint { cause });
    }
    weigh_other_points(&mut found, finder);
    if finder.is_cut_short {
        found.caveats.push(Caveat::SidesUnsearched);
        found.record.doubt_up_to(if beta > 0.0 { 1.0 } else { 0.0 });
    }
    found
}

fn without_design_point(space: &Space, g: Term, finder: &Finder, complaint: Message) -> Linearised<Plane> {
    let metered = finder.metered;
    let calls = metered.calls.get();
    let Some(origin_fails) = finder.origin_fails else {
        if metered.is_spent() {
            return Linearised::failed(complaint, calls);
        }
        let cause = space.explain_undefined(g, &vec![0.0; space.dimension()]);
        return Linearised::failed(message!("margin-undefined-at-medians", cause = cause), calls);
    };
    if space.dimension() == 0 {
        return Linearised::certain(origin_fails);
    }
    let mut failed = Linearised::failed(complaint, calls);
    if !metered.is_spent() {
        let crossing = metered.nearest(!origin_fails).map_or(f64::INFINITY, |u| norm(&u));
        failed.out_of_reach = Some(if origin_fails { -crossing } else { crossing });
    }
    failed
}

/// For a search that found a design point.
fn record(space: &Space, g: Term, finder: &Finder) -> Assessment {
    let mut listed = Vec::new();
    for point in finder.points.iter().take(MOST_LISTED) {
        listed.push(DesignPoint { beta: point.probe.beta(), point: space.physical(&point.probe.u) });
    }
    let nearest = &finder.points[0];
    let design = listed[0].point.clone();
    let factors = Factors::at(space, nearest.edge.unwrap_or(g), &nearest.probe, &design);
    Assessment {
        design_point: Some(design),
        importance: Some(factors.importance),
        alpha: Some(factors.alpha),
        design_points: Some(listed),
        partial_factors: Some(factors.partial),
        ..Assessment::of_beta(nearest.probe.beta(), finder.metered.calls.get())
    }
}

/// Warns if design points other than the nearest add much to the probability.
fn weigh_other_points(found: &mut Linearised<Plane>, finder: &Finder) {
    let ln_nearest = normal::ln_cdf(-found.beta.abs());
    let followed = finder.points.iter().map(|point| point.probe.beta().abs());
    let distances = followed.chain(finder.further.iter().copied());
    let shares: Vec<f64> = distances.map(|distance| exp(normal::ln_cdf(-distance) - ln_nearest)).collect();
    let total: f64 = shares.iter().sum();
    if total < 1.0 + TELLING_SHARE {
        return;
    }
    // If no other matters by itself, they all do together.
    let telling = shares.iter().filter(|share| **share > TELLING_SHARE).count();
    let count = if telling > 1 { telling } else { shares.len() };
    found.caveats.push(Caveat::OnlyNearestCounted { count, factor: total });
    let beyond = (total * exp(ln_nearest)).min(1.0);
    found.record.doubt_up_to(if found.beta > 0.0 { beyond } else { 1.0 - beyond });
}
