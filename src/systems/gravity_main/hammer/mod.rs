//! Water hammer in a gravity main: the envelopes of head as the valve at its end closes.

mod adjoint;
mod closure;
mod grid;
mod march;
mod node;
mod pipe;
mod refine;

use std::f64::consts::PI;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use self::closure::{CROSSINGS_AFTER, steps_of};
use self::node::{Envelopes, Scheme, TIMES, ValveHead, shares_of_time};
use self::pipe::{Law, Pipe};
pub use self::refine::Choice as Mesh;
pub use self::refine::DOUBTFUL;
use self::refine::MOST_STEPS;
use super::Main;
use super::steady::Steady;
use crate::diagnostic::{Checked, fault};
use crate::formula::{Expr, Term, Value};
use crate::message::Key;
use crate::numeric::recent::Recent;
use crate::source::{Kept, Numeric, keys, no_formulas};
use crate::systems::GRAVITY;
use crate::systems::inputs::Inputs;
use crate::systems::port::Port;
use crate::systems::unit::PortUnit;

const CLOSURE_TIME: Port = Port::not_negative("closure_time", PortUnit::Seconds);
const OPENING: Port = Port::not_negative("opening", PortUnit::Share).at_most(1.0, Key("hammer-opening-is-a-share"));
const OUTLET_HEAD: Port = Port::any("outlet_head", PortUnit::MetresOfWater);

keys! {
    #[derive(Deserialize, JsonSchema)]
    pub struct HammerKeys {
        /// The time in which the downstream valve closes, s; zero is instantaneous. With it the transient is solved.
        pub closure_time: Option<Numeric>,
        /// What falls during the closure. Default: "valve".
        closure: Option<Closing>,
        /// Instead of a straight line from 1 to 0: the opening at equal steps of the closure time, starting with 1.
        opening: Option<Numeric>,
        /// The level beyond the valve, m. Default: the last node's elevation.
        outlet_head: Option<Numeric>,
        #[serde(skip)]
        meshes: Kept<Recent<Option<Arc<Mesh>>, 64>>,
    }
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
enum Closing {
    /// The opening of the valve, through which the flow goes as the square root of the head.
    Valve,
    /// The flow itself.
    Flow,
}

no_formulas!(Closing);

/// The checked keys.
pub struct Valve<'m> {
    closure_time: Expr<'m>,
    opening: Value,
    outlet_head: Option<Expr<'m>>,
}

pub struct Solution {
    pub max_head: Value,
    pub min_head: Value,
    /// The times of `valve_head`.
    pub time: Value,
    pub valve_head: Value,
    pub mesh: Arc<Mesh>,
}

impl HammerKeys {
    fn law(&self) -> Law {
        if self.closure == Some(Closing::Flow) { Law::Flow } else { Law::Valve }
    }

    /// `None` without a closure time.
    pub fn read<'m>(&self, inputs: &Inputs<'m>) -> Option<Valve<'m>> {
        let Some(closure_time) = &self.closure_time else {
            let written = [self.closure.is_some(), self.opening.is_some(), self.outlet_head.is_some()];
            for (key, _) in ["closure", OPENING.key, OUTLET_HEAD.key].into_iter().zip(written).filter(|(_, is)| *is) {
                inputs.report(key, fault!("hammer-key-needs-closure-time", key = key));
            }
            return None;
        };
        if self.law() == Law::Flow && self.outlet_head.is_some() {
            inputs.report(OUTLET_HEAD.key, fault!("hammer-outlet-unused"));
        }
        let opening = match &self.opening {
            Some(field) => inputs.list(OPENING, field),
            None => [1.0, 0.0].into_iter().collect(),
        };
        let starts_open = matches!(opening.terms(), [Term::Constant(1.0), _, ..]);
        if !starts_open && inputs.outcome().is_ok() {
            inputs.report(OPENING.key, fault!("hammer-opening-starts-with-one"));
        }
        let closure_time = inputs.scalar(CLOSURE_TIME, closure_time);
        Some(Valve { closure_time, opening, outlet_head: inputs.optional_scalar(OUTLET_HEAD, &self.outlet_head) })
    }

    pub(super) fn solve<'m>(
        &self,
        inputs: &Inputs<'m>,
        main: &Main<'m>,
        valve: &Valve<'m>,
        steady: &Steady,
        speeds: &Value,
    ) -> Checked<Solution> {
        let graph = inputs.reader.graph;
        let last = main.segments - 1;
        let arriving = main.at(&steady.head, last);
        let outlet = valve.outlet_head.unwrap_or(main.at(&main.elevation, last));
        let valve_head = if self.law() == Law::Valve { arriving - outlet } else { inputs.expr(0.0) };
        let travel = main.each(&|i| main.at(&main.length, i) / main.at(speeds, i));
        let mut arguments = vec![valve.closure_time.term, valve_head.term];
        for list in
            [&travel, &impedances(main, speeds), &resistances(main, steady), &main.each(&|i| main.at(&main.flow, i))]
        {
            arguments.extend(list.terms());
        }
        arguments.extend(valve.opening.terms());

        let central = inputs.at_centre(&arguments);
        let pipe = Pipe::new(self.law(), main.segments, &central);
        if self.law() == Law::Valve && pipe.valve_head <= 0.0 {
            let levels = inputs.at_centre(&[outlet.term, arriving.term]);
            return inputs
                .refuse(OUTLET_HEAD.key, fault!("hammer-outlet-too-high", outlet = levels[0], head = levels[1]));
        }
        let mesh = self.mesh(inputs, &pipe, &central, travel_varies(&main.length, speeds))?;
        let cells = mesh.grid.cells;
        let scheme = Scheme {
            name: inputs.name().into(),
            law: self.law(),
            segments: main.segments,
            grid: mesh.grid.clone(),
            usual_steps: steps_of(pipe.closure_time / mesh.grid.time_step(&pipe), cells) as usize,
            random: arguments.iter().map(|term| term.constant().is_none()).collect(),
        };
        let changes = graph.call(Arc::new(Envelopes(scheme.clone())), arguments.clone());
        let at_valve = graph.call(Arc::new(ValveHead(scheme)), arguments);
        let crossing = travel.terms().iter().fold(inputs.expr(0.0), |total, time| total + *time);
        let time_of =
            |[during, after]: [f64; 2]| valve.closure_time * during + crossing * (after * CROSSINGS_AFTER as f64);
        Ok(Solution {
            max_head: main.each(&|i| main.at(&steady.head, i) + changes[i]),
            min_head: main.each(&|i| main.at(&steady.head, i) + changes[main.segments + i]),
            time: (0..TIMES).map(shares_of_time).map(time_of).collect(),
            valve_head: at_valve.into_iter().map(|change| arriving + change).collect(),
            mesh,
        })
    }

    fn mesh(&self, inputs: &Inputs, pipe: &Pipe, central: &[f64], travel_varies: bool) -> Checked<Arc<Mesh>> {
        if let Some(mesh) = &inputs.mesh_to_keep {
            return Ok(mesh.clone());
        }
        if !central.iter().all(|x| x.is_finite()) || !pipe.crossing_time().is_normal() {
            return inputs.refuse(CLOSURE_TIME.key, fault!("hammer-undefined-at-centre"));
        }
        let steps = refine::fewest_steps(pipe);
        if steps > MOST_STEPS {
            let fault = fault!(
                "hammer-too-many-steps",
                steps = steps.ceil(),
                most = MOST_STEPS,
                crossing = pipe.crossing_time()
            );
            return inputs.refuse(CLOSURE_TIME.key, fault);
        }
        match self.meshes.0.get(central, || refine::choose(pipe, travel_varies).map(Arc::new)) {
            Some(mesh) => Ok(mesh),
            None => inputs.refuse(CLOSURE_TIME.key, fault!("hammer-no-stable-grid")),
        }
    }
}

/// Whether the segments' shares of the crossing time may be random. One random value for all changes no share.
fn travel_varies(lengths: &Value, speeds: &Value) -> bool {
    [lengths, speeds]
        .iter()
        .any(|list| list.constants().is_none() && list.terms().windows(2).any(|pair| pair[0] != pair[1]))
}

/// a / (g A).
fn impedances(main: &Main, speeds: &Value) -> Value {
    main.each(&|i| main.at(speeds, i) / (GRAVITY * PI / 4.0 * main.at(&main.diameter, i).pow(2.0)))
}

/// Each segment keeps its steady loss, as a quadratic law. One at rest has no loss to keep.
fn resistances(main: &Main, steady: &Steady) -> Value {
    main.each(&|i| {
        let flow = main.at(&main.flow, i);
        flow.above(0.0).select(main.at(&steady.loss, i) / flow.pow(2.0), 0.0)
    })
}
