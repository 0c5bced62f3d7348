//! First-order reliability method: pf = Phi(-beta), with beta the signed distance to the nearest design point.

use indexmap::IndexMap;

use super::design_points::Finder;
pub use super::design_points::Options;
use super::modes::{Linearised, Modes};
use super::search::{Margin, Probe};
use super::{Problem, section, sensitivity};
use crate::formula::Term;
use crate::model::{Input, Model, Space};
use crate::numeric::incomplete::Tail;
use crate::numeric::linear::{dot, norm};
use crate::numeric::math::square;
use crate::numeric::normal;
use crate::results::{Assessment, DesignPoint, Run, Values, Warning};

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
    run_with(problem, |g| search(problem.model, g, options, |space, finder| conclude(space, g, finder)))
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
    model: &Model,
    g: Term,
    options: Options,
    finish: impl FnOnce(&Space, &Finder) -> Linearised<Plane>,
) -> Linearised<Plane> {
    let space = Space::of(model, &[g]);
    if let Some(name) = space.discrete_variable() {
        let message = format!("the variable `{name}` is discrete, and this method needs slopes. Use `auto`.");
        return Linearised::failed(message, 0);
    }
    let function = space.function(&[g]);
    let margin = Margin::new(&function, options.budget);
    finish(&space, &Finder::search(&margin, &space, function.cost(), options))
}

/// The result of a finished search.
pub fn conclude(space: &Space, g: Term, finder: &Finder) -> Linearised<Plane> {
    let (calls, origin) = (finder.margin.calls.get(), vec![0.0; space.dimension()]);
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
    let points: Vec<&Probe> = finder.points.iter().map(|point| &point.probe).collect();
    let (nearest, beta) = (points[0], points[0].beta());
    let listed = points.iter().map(|probe| DesignPoint { beta: probe.beta(), point: space.physical(&probe.u) });
    let listed: Vec<_> = listed.collect();
    let (importance, partial_factors) = factors(space, g, nearest, &listed[0].point);
    let record = Assessment {
        design_point: Some(listed[0].point.clone()),
        importance: Some(importance),
        design_points: Some(listed),
        partial_factors: Some(partial_factors),
        ..Assessment::of_beta(beta, calls)
    };
    let mut found = Linearised::new(record, beta, Plane { inputs: space.inputs.clone(), probe: nearest.clone(), is_edge_of_domain: false });
    let shares = points.iter().map(|probe| normal::ln_cdf(-probe.beta().abs()) - normal::ln_cdf(-beta.abs()));
    let shares: Vec<f64> = shares.map(libm::exp).filter(|share| *share > 0.01).collect();
    if shares.len() > 1 {
        let message = format!(
            "has {} design points that matter. The first-order result counts only the nearest; with all of them the probability could be {:.2} times as large. Use `auto`.",
            shares.len(),
            shares.iter().sum::<f64>()
        );
        found.warnings.push(Warning::new("several_design_points", message));
    }
    found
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
    let (mut importance, mut partial) = (IndexMap::new(), IndexMap::new());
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
