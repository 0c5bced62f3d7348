//! Looks for every region of an event, in ways that fail differently: design points, which follow slopes; the margin's
//! sides, axes, switches and pockets, which show what slopes hide; a short subset simulation, which needs no slopes; and
//! widened samples, which follow nothing.

mod axes;
pub mod clusters;
mod combinations;
mod components;
mod corner;
mod expression;
mod gates;
mod kinds;
mod landmarks;
mod pockets;
mod regions;
mod scout;
mod strays;
mod structure;
mod switches;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

pub use self::expression::Expression;
pub use self::regions::Caps;
use self::regions::{Regions, Source};
use self::structure::Structure;
use super::Assessed;
use super::mixture::{Block, Component, normalised};
use super::sampled::Sampled;
use crate::formula::Term;
use crate::methods::form::{self, Plane};
use crate::methods::reliability::design_points::Options;
use crate::methods::reliability::modes::Modes;
use crate::methods::reliability::section;
use crate::methods::subset::{self, Descent};
use crate::model::Space;
use crate::numeric::math::ln;
use crate::numeric::sparse::Sparse;
use crate::results::Assessment;

/// Of a search for a design point that starts from the origin.
const MOST_ITERATIONS: u64 = 60;

// The first shares of the samples, in proportion, for what each kind of search has found.
const CENTRES_SHARE: f64 = 0.5;
const DESCENT_SHARE: f64 = 0.35;
const STRAYS_SHARE: f64 = 0.15;
const POCKETS_SHARE: f64 = 0.5;

/// What the exploration found.
pub struct Survey {
    /// Empty if no point of the event was found.
    pub components: Vec<Component>,
    pub blocks: Vec<Block>,
    /// The first-order result, found on the way.
    pub form: Assessment,
    pub design_points: usize,
    pub caps: Caps,
}

/// The calls that looking for regions deserves, by what one costs.
pub fn effort_for(margin: &Sampled) -> u64 {
    /// The elementary operations that it may take.
    const WORK: u64 = 400_000_000;
    /// What a call takes for each input, beside the model.
    const INPUT_COST: usize = 20;
    const IF_COSTLY: u64 = 3000;
    const IF_CHEAP: u64 = 60_000;
    let cost = margin.cost() + INPUT_COST * margin.dimension();
    (WORK / cost as u64).clamp(IF_COSTLY, IF_CHEAP)
}

/// A subset simulation of the size that `effort` suits, within `allowance` calls.
pub fn short_descent(margin: &Sampled, effort: u64, allowance: u64) -> Descent {
    /// The effort pays for so many levels.
    const LEVELS: u64 = 12;
    /// Of a level, which is held in memory.
    const MOST_COORDINATES: u64 = 5_000_000;
    let most = (MOST_COORDINATES / margin.dimension() as u64).max(subset::SMALLEST_LEVEL);
    let samples = (effort / LEVELS).clamp(subset::SMALLEST_LEVEL, most) as usize;
    subset::descend(margin, subset::Options::with_samples(samples), margin.calls.get() + allowance)
}

/// Spends about `effort` calls, and never goes past `budget` in all. A descent is made unless one is `given`.
pub fn survey(
    margin: &Sampled,
    assessed: Assessed,
    effort: u64,
    budget: u64,
    given: Option<Descent>,
) -> (Survey, Descent) {
    let mut regions = Regions::new(margin);
    regions.allow(effort / 6, budget);
    let form = search_modes(&mut regions, assessed);
    let mut structure = Structure::of(&mut regions);
    regions.allow(effort / 3, budget);
    structure.search_sides(&mut regions);

    // Design points make a long descent a luxury.
    let wanted = if regions.centres.is_empty() { 3 * effort / 2 } else { 2 * effort / 3 };
    let allowance = wanted.min(budget.saturating_sub(margin.calls.get()));
    let descent = given.unwrap_or_else(|| short_descent(margin, effort, allowance));
    if descent.reached {
        regions.ln_known = ln(descent.probability);
    }

    regions.allow(effort / 2, budget);
    let blocks = structure.search_beyond_slopes(&mut regions);
    let ln_probability = if descent.reached { ln(descent.probability) } else { regions.ln_known };
    let strays = strays::find(&mut regions, effort, budget, ln_probability);

    let at_centres = components::around_centres(&regions, &blocks);
    let design_points = regions.centres.len().min(at_centres.iter().map(Component::regions).sum());
    let mut components = normalised(&at_centres, CENTRES_SHARE);
    components.extend(normalised(&clusters::components(&descent.hits, &blocks), DESCENT_SHARE));
    components.extend(normalised(&clusters::components(&strays, &[]), STRAYS_SHARE));
    components.extend(normalised(&components::in_pockets(&regions), POCKETS_SHARE));
    (Survey { components, blocks, form, design_points, caps: regions.caps }, descent)
}

/// FORM alone, within `allowance` calls.
pub fn first_order(margin: &Sampled, assessed: Assessed, allowance: u64) -> Assessment {
    let mut regions = Regions::new(margin);
    regions.allow(allowance, u64::MAX);
    search_modes(&mut regions, assessed)
}

/// FORM on each mode. Its design points become centres.
fn search_modes(regions: &mut Regions, assessed: Assessed) -> Assessment {
    let margin = regions.margin;
    let expression = &margin.expression;
    let options = options_for_modes(assessed, regions.left());
    let positions = expression.space.positions();
    let mut candidates = Vec::new();
    let mut modes = Modes::new(|g: Term| {
        let found = form::search(margin.problem, g, options, |space, finder| {
            for point in &finder.points {
                candidates.push(placed(&point.probe.u, space, &positions));
            }
            form::conclude(space, g, finder)
        });
        margin.count_calls(found.record.calls);
        found
    });
    let form = modes.assess(assessed.name, assessed.state, &mut Vec::new(), Plane::correlation);
    regions.admit(candidates, Source::Slope);
    // What is left out here comes up again among the sides.
    regions.caps.regions = false;

    let is_drawn = margin.problem.context.detailed && assessed.is_whole();
    let nearest = regions.nearest().filter(|_| is_drawn).map(|centre| centre.point.dense(margin.dimension()));
    let section = nearest.and_then(|point| section::through(&expression.space, expression.g, &point));
    Assessment { section, ..form }
}

/// Shares `calls` out among the modes.
fn options_for_modes(assessed: Assessed, calls: f64) -> Options {
    /// Above this many modes each gets one start.
    const FEW_MODES: usize = 8;
    /// The rest is for admitting the design points, which takes a call each.
    const SEARCH_SHARE: f64 = 0.9;
    let mut modes = IndexMap::new();
    assessed.state.event.modes(&mut modes);
    Options {
        starts: (modes.len() > FEW_MODES).then_some(1),
        max_iterations: MOST_ITERATIONS,
        budget: (SEARCH_SHARE * calls / modes.len() as f64) as u64,
        second_order: false,
    }
}

/// A point of one mode's own `space`, in the whole space, whose inputs have these `positions`.
fn placed(point: &[f64], space: &Space, positions: &FxHashMap<Term, usize>) -> Sparse {
    let coordinates = space.terms().iter().zip(point);
    Sparse::from_entries(coordinates.filter_map(|(input, u)| Some((*positions.get(input)?, *u))))
}
