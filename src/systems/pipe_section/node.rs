//! The finite elements as a node of the graph. Loads and strengths stay outside it, as plain formulas, so a change
//! in them alone costs no solve.

use std::sync::Arc;

use super::condense::{Borders, Layout, RESPONSES};
use super::mesh::{Dimensions, REACH};
use super::solve::{Factorised, Loads, Moduli};
use crate::formula::Opaque;
use crate::numeric::linear::{add_to, dot};
use crate::numeric::math::brief;
use crate::numeric::recent::Recent;

/// The arguments that fix the mesh and its condensed zones; the six moduli follow them.
pub const SHAPING: usize = 9;
/// Of the central differences by the shaping arguments, as a share of each.
const STEP: f64 = 2e-4;

/// Shared by all the runs of a scenario.
#[derive(Default)]
pub struct Solved {
    borders: Recent<Option<Arc<Borders>>, 3>,
    factors: Recent<Option<Arc<Factorised>>, 3>,
    responses: Recent<Arc<[f64]>, 20_000>,
}

/// Its outputs are the responses to each case of loads in turn.
pub struct Ring {
    pub name: String,
    pub cases: Vec<Loads>,
    pub refinement: usize,
    /// Which of the shaping arguments vary.
    pub random: [bool; SHAPING],
    pub solved: Arc<Solved>,
}

/// The key at fault in the shaping arguments, what is wrong, and the remedy.
pub fn fault(arguments: &[f64]) -> Option<(&'static str, String, &'static str)> {
    let layout = layout(arguments, 1)?;
    let diameter = 2.0 * layout.dimensions.outer_radius();
    let width = layout.dimensions.trench_width;
    let [outer, given] = [diameter, width].map(brief);
    let mut ratios = [("pipe_poisson", layout.pipe_poisson), ("soil_poisson", layout.soil_poisson)].into_iter();
    if let Some((message, remedy)) = crate::systems::pipe::narrow_trench(width, diameter) {
        Some(("trench_width", message, remedy))
    } else if width > 1.9 * REACH * diameter {
        let message = format!("the trench, {given} m wide, is over 19 times the pipe's outer diameter of {outer} m");
        Some(("trench_width", message, "the model ends 10 diameters from the axis; narrow the trench"))
    } else if layout.load_width > 2.0 * REACH * diameter {
        let message = format!("the load, {} m wide, is wider than the model", brief(layout.load_width));
        Some(("load_width", message, "the model is 20 diameters wide; give a wider load as `surface_pressure`"))
    } else if !(1e-4..0.49).contains(&(layout.dimensions.wall / diameter)) {
        let message =
            format!("a wall of {} m is out of proportion to a diameter of {outer} m", brief(layout.dimensions.wall));
        Some(("wall", message, "give both in metres"))
    } else {
        let (key, ratio) = ratios.find(|(_, ratio)| !(0.0..=0.499).contains(ratio))?;
        Some((key, format!("`{key}` is {}", brief(ratio)), "Poisson's ratio must lie from 0 to 0.499"))
    }
}

fn layout(arguments: &[f64], refinement: usize) -> Option<Layout> {
    let [
        inner_diameter,
        wall,
        cover,
        trench_width,
        bedding_depth,
        surround_cover,
        load_width,
        pipe_poisson,
        soil_poisson,
    ] = *arguments.first_chunk::<SHAPING>()?;
    let dimensions = Dimensions { inner_diameter, wall, cover, trench_width, bedding_depth, surround_cover };
    Some(Layout { dimensions, load_width, pipe_poisson, soil_poisson, refinement })
}

impl Ring {
    fn key(&self, arguments: &[f64]) -> Vec<f64> {
        [arguments, &[self.refinement as f64]].concat()
    }

    fn factorised(&self, arguments: &[f64]) -> Option<Arc<Factorised>> {
        self.solved.factors.get(&self.key(arguments), || {
            let mesh = || Some(Arc::new(Borders::new(&layout(arguments, self.refinement)?)?));
            let borders = self.solved.borders.get(&self.key(&arguments[..SHAPING]), mesh)?;
            Factorised::new(borders, Moduli::try_from(&arguments[SHAPING..]).ok()?).map(Arc::new)
        })
    }

    fn responses(&self, arguments: &[f64]) -> Vec<f64> {
        let mut factorised = None;
        let of_case = |loads: &Loads| {
            self.solved.responses.get(&[&self.key(arguments), &loads[..]].concat(), || {
                let factorised = factorised.get_or_insert_with(|| self.factorised(arguments));
                factorised.as_ref().map_or(vec![f64::NAN; RESPONSES], |found| found.responses(loads)).into()
            })
        };
        self.cases.iter().map(of_case).collect::<Vec<_>>().concat()
    }
}

impl Opaque for Ring {
    fn outputs(&self) -> usize {
        self.cases.len() * RESPONSES
    }

    fn cost(&self) -> usize {
        (if self.random.contains(&true) { 8_000_000 } else { 1_000_000 }) * self.refinement.pow(3)
    }

    fn resolution(&self) -> f64 {
        if self.random.contains(&true) { 1e-3 } else { 1e-5 }
    }

    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        match arguments.iter().all(|x| x.is_finite()) && fault(arguments).is_none() {
            true => outputs.copy_from_slice(&self.responses(arguments)),
            false => outputs.fill(f64::NAN),
        }
    }

    fn pull_back(&self, arguments: &[f64], outputs: &[f64], weights: &[f64], slopes: &mut [f64]) {
        let Some(factorised) = outputs[0].is_finite().then(|| self.factorised(arguments)).flatten() else {
            return slopes.fill(f64::NAN);
        };
        for (loads, weights) in self.cases.iter().zip(weights.chunks(RESPONSES)) {
            add_to(&mut slopes[SHAPING..], 1.0, &factorised.slopes(loads, weights));
        }
        for index in (0..SHAPING).filter(|index| self.random[*index]) {
            let step = STEP * arguments[index].max(1e-3);
            let [below, above] = [-step, step].map(|step| {
                let mut moved = arguments.to_vec();
                moved[index] += step;
                dot(weights, &self.responses(&moved))
            });
            slopes[index] = (above - below) / (2.0 * step);
        }
    }

    fn explain(&self, arguments: &[f64]) -> String {
        let singular = "the stiffness is singular to rounding: the moduli or the dimensions are too far apart";
        format!("in `{}`, {}", self.name, fault(arguments).map_or(singular.into(), |(_, message, _)| message))
    }
}
