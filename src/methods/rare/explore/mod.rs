//! Looks for every region of an event, in ways that fail differently: design points, which follow slopes; the margin's
//! sides, axes, switches and pockets, which show what slopes hide; a short subset simulation, which needs no slopes; and
//! widened samples, which follow nothing.

mod axes;
pub mod clusters;
mod corner;
mod landmarks;
mod pockets;
mod regions;
mod scout;
mod strays;
mod structure;
mod switches;

pub use self::regions::Caps;
use self::regions::{Centre, Regions, Source};
use self::structure::Structure;
use super::Subject;
use super::margin::Sampled;
use super::mixture::{Block, Component, Family, Gaussian, Product, Shape, normalised};
use crate::formula::Term;
use crate::methods::form::Plane;
use crate::methods::reliability::design_points::Options;
use crate::methods::reliability::modes::Modes;
use crate::methods::reliability::section;
use crate::methods::subset::Descent;
use crate::methods::{form, subset};
use crate::numeric::math::{exp, ln};
use crate::numeric::normal;
use crate::numeric::sparse::Sparse;
use crate::results::Assessment;

/// Up to this many centres from one source each get a normal law of their own, which can learn its region's shape.
const MOST_SEPARATE: usize = 24;
/// The same in many dimensions, where each would learn little but noise.
const MOST_SEPARATE_IF_LARGE: usize = 6;
const LARGE_DIMENSION: usize = 12;
const MOST_PATTERNS: usize = 4;
/// A component with less than this share of the centres' probability is left to the defensive samples.
const NEGLIGIBLE: f64 = 1e-5;
/// The first shares of the samples: round the centres, round the descent's last level, round the strays, and in the
/// pockets.
const SHARES: [f64; 4] = [0.5, 0.35, 0.15, 0.5];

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
    (400_000_000 / (margin.cost() + 20 * margin.dimension()) as u64).clamp(3000, 60_000)
}

/// A subset simulation of the size that `effort` suits, within `allowance` calls.
pub fn short_descent(margin: &Sampled, effort: u64, allowance: u64) -> Descent {
    let samples = (effort / 12).clamp(20, (5_000_000 / margin.dimension() as u64).max(20)) as usize;
    subset::descend(margin, subset::Options { samples, level_probability: 0.1 }, margin.calls.get() + allowance)
}

/// Spends about `effort` calls, and never goes past `budget` in all. A descent is made unless one is `given`.
pub fn survey(
    margin: &Sampled,
    subject: Subject,
    effort: u64,
    budget: u64,
    given: Option<Descent>,
) -> (Survey, Descent) {
    let mut regions = Regions::new(margin);
    regions.allow(effort / 6, budget);
    let form = search_modes(&mut regions, subject);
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

    let at_centres = around_centres(&regions, &blocks);
    let design_points = regions.centres.len().min(at_centres.iter().map(Component::regions).sum());
    let groups = [
        at_centres,
        clusters::components(&descent.hits, &blocks),
        clusters::components(&strays, &[]),
        in_pockets(&regions),
    ];
    let components = groups.iter().zip(SHARES).flat_map(|(group, share)| normalised(group, share)).collect();
    (Survey { components, blocks, form, design_points, caps: regions.caps }, descent)
}

/// FORM alone, within `allowance` calls.
pub fn first_order(margin: &Sampled, subject: Subject, allowance: u64) -> Assessment {
    let mut regions = Regions::new(margin);
    regions.allow(allowance, u64::MAX);
    search_modes(&mut regions, subject)
}

/// FORM on each mode. Its design points become centres.
fn search_modes(regions: &mut Regions, subject: Subject) -> Assessment {
    /// Above this many modes each gets one start.
    const FEW_MODES: usize = 8;
    let margin = regions.margin;
    let mut modes = indexmap::IndexMap::new();
    subject.state.event.modes(&mut modes);
    let starts = (modes.len() > FEW_MODES).then_some(1);
    let budget = (0.9 * regions.left() / modes.len() as f64) as u64;
    let options = Options { starts, max_iterations: 60, budget, second_order: false };
    let positions = margin.space.positions();
    let mut candidates = Vec::new();
    let linearise = |g: Term| {
        let found = form::search(margin.problem, g, options, |space, finder| {
            for point in &finder.points {
                let placed = space
                    .terms()
                    .iter()
                    .zip(&point.probe.u)
                    .filter_map(|(input, u)| Some((*positions.get(input)?, *u)));
                candidates.push(Sparse::from_entries(placed));
            }
            form::conclude(space, g, finder)
        });
        margin.count_calls(found.record.calls);
        found
    };
    let form = Modes::new(linearise).assess(subject.name, subject.state, &mut Vec::new(), Plane::correlation);
    regions.admit(candidates, Source::Slope);
    // What is left out here comes up again among the sides.
    regions.caps.regions = false;
    let is_drawn = margin.problem.context.detailed && subject.elements_beside == 0;
    let nearest = regions.nearest().filter(|_| is_drawn).map(|centre| centre.point.dense(margin.dimension()));
    Assessment { section: nearest.and_then(|point| section::through(&margin.space, margin.g, &point)), ..form }
}

fn in_pockets(regions: &Regions) -> Vec<Component> {
    let mut components = Vec::new();
    for pocket in &regions.pockets {
        // By the root of its probability, which is only rough.
        let weight = exp(0.5 * (pocket.ln_probability - regions.ln_known)).max(NEGLIGIBLE);
        let law = Gaussian::pinned(pocket.mean.clone(), pocket.axes.clone());
        components.push(Component { weight, shape: Shape::Gaussian(law) });
    }
    components
}

fn around_centres(regions: &Regions, blocks: &[Block]) -> Vec<Component> {
    let Some(nearest) = regions.nearest() else { return Vec::new() };
    let dimension = regions.margin.dimension();
    let relative = |ln_probability: f64| exp(ln_probability - normal::ln_cdf(-nearest.distance));
    let weight_of = |centre: &Centre| relative(normal::ln_cdf(-centre.distance));
    let most_separate = if dimension > LARGE_DIMENSION { MOST_SEPARATE_IF_LARGE } else { MOST_SEPARATE };
    let mut patterns: Vec<(Vec<f64>, f64)> =
        regions.patterns.iter().map(|(point, ln_all)| (point.clone(), relative(*ln_all))).collect();
    let mut components = Vec::new();
    for source in [Source::Slope, Source::Axis, Source::Switch] {
        let mut centres: Vec<&Centre> = regions.centres.iter().filter(|centre| centre.source == source).collect();
        centres.retain(|centre| weight_of(centre) * regions.centres.len() as f64 > NEGLIGIBLE);
        centres.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        if centres.len() <= most_separate {
            components
                .extend(centres.iter().map(|centre| Component::unit(centre.point.dense(dimension), weight_of(centre))));
            continue;
        }
        let points: Vec<&Sparse> = centres.iter().map(|centre| &centre.point).collect();
        let weight: f64 = centres.iter().map(|centre| weight_of(centre)).sum();
        components.push(Component { weight, shape: Shape::Family(Family::of(&points, dimension)) });
        // Where two vectors each give their worst element, the sides hold only some of the pairs.
        patterns.push((points[0].dense(dimension), 0.3 * weight));
    }
    patterns.sort_by(|a, b| b.1.total_cmp(&a.1));
    for (point, weight) in patterns.into_iter().take(if blocks.is_empty() { 0 } else { MOST_PATTERNS }) {
        components.push(Component { weight, shape: Shape::Product(Product::around(&point, blocks)) });
    }
    let mut components = normalised(&components, 1.0);
    components.retain(|component| component.weight > NEGLIGIBLE);
    // A distance is a poor measure of a region, so the first samples are spread more evenly.
    for component in &mut components {
        component.weight = component.weight.sqrt();
    }
    components
}
