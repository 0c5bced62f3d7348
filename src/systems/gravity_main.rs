//! A gravity main: segments in series under a fixed upstream level. Node i ends segment i.

use std::f64::consts::{LN_10, PI};

use schemars::JsonSchema;
use serde::Deserialize;

use super::inputs::{IN_MILLIMETRES, Inputs, Rule};
use super::{Built, GRAVITY, System, named};
use crate::diagnostic::{Checked, Fault};
use crate::formula::{Expr, Value};
use crate::numeric::math::brief;
use crate::results::{Drawing, Warning};
use crate::source::{Numeric, keys};

/// m/s. Slower water drops its sediment; faster water wears the pipe and worsens a surge.
const USUAL_VELOCITY: [f64; 2] = [0.5, 1.5];
const LAMINAR_BELOW: f64 = 2000.0;

keys! {
    /// Inputs are single values or one value a segment; any may be random.
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct GravityMain {
        /// The water level upstream, m.
        source_head: Numeric,
        /// Each segment's length along the pipe, m.
        length: Numeric,
        /// The elevation of each segment's downstream node, m.
        elevation: Numeric,
        /// The flow in each segment, m³/s.
        flow: Numeric,
        /// The inner diameter, m.
        diameter: Numeric,
        /// The Hazen-Williams coefficient C.
        hazen_williams: Option<Numeric>,
        /// K in: loss a metre = K Q^1.852 / (C^1.852 D^4.871). Default: 10.667.
        loss_constant: Option<Numeric>,
        /// Instead of `hazen_williams`: the wall's roughness for Darcy-Weisbach and Colebrook, m.
        roughness: Option<Numeric>,
        /// With `roughness`: the kinematic viscosity, m²/s. Default: 1e-6.
        viscosity: Option<Numeric>,
        /// The share added to the friction loss for bends and fittings. Default: 0.
        minor_losses: Option<Numeric>,
        /// The pressure that each node needs, m; the report marks those under it. Default: 10.
        required_pressure: Option<Numeric>,
        /// The pressure rating, m of water.
        rating: Option<Numeric>,
        /// The surge at the downstream valve, m.
        surge_head: Option<Numeric>,
        /// Instead of `surge_head`, with `allievi_k`: the wall's thickness, m.
        wall_thickness: Option<Numeric>,
        /// The material's coefficient in Allievi's wave speed: 0.5 for steel, 1 for grey iron.
        allievi_k: Option<Numeric>,
        /// A text column that names the nodes in the report.
        names: Option<Numeric>,
    }
}

/// Darcy-Weisbach's loss a metre.
fn darcy_gradient<'g>(velocity: Expr<'g>, diameter: Expr<'g>, roughness: Expr<'g>, viscosity: Expr<'g>) -> Expr<'g> {
    let reynolds = velocity * diameter / viscosity;
    // Colebrook, with x = 1 / sqrt(f): x = -c ln(a + b x). From one fixed-point step, three of Newton's give
    // full precision for any turbulent flow.
    let a = roughness / (3.7 * diameter);
    let b = 2.51 / reynolds.max(LAMINAR_BELOW);
    let c = 2.0 / LN_10;
    let mut x = -c * (a + 7.0 * b).ln();
    for _ in 0..3 {
        let inside = a + b * x;
        x = x - (x + c * inside.ln()) * inside / (inside + c * b);
    }
    let turbulent = (velocity / x).pow(2.0) / (2.0 * GRAVITY * diameter);
    let laminar = 32.0 * viscosity * velocity / (GRAVITY * diameter * diameter);
    reynolds.at_least(LAMINAR_BELOW).select(turbulent, laminar)
}

fn running_sum<'g>(parts: impl Iterator<Item = Expr<'g>>) -> Vec<Expr<'g>> {
    let mut total: Option<Expr> = None;
    parts.map(|part| *total.insert(total.map_or(part, |total| total + part))).collect()
}

impl System for GravityMain {
    fn build<'m>(&self, inputs: &Inputs<'m>) -> Checked<Built> {
        self.check_choices(inputs);
        let metres = Rule::positive("in metres");
        let source_head = inputs.scalar("source_head", &self.source_head, Rule::any("in metres"));
        let length = inputs.get("length", &self.length, metres);
        let elevation = inputs.get("elevation", &self.elevation, Rule::any("in metres"));
        let flow = inputs.get("flow", &self.flow, Rule::not_negative("in m³/s"));
        let diameter = inputs.get("diameter", &self.diameter, metres.at_most(15.0, IN_MILLIMETRES));
        let coefficient = Rule::positive("a pure number").between(10.0, 200.0, "usual values are 80 to 150");
        let hazen_williams = inputs.optional("hazen_williams", &self.hazen_williams, coefficient);
        let loss_constant = inputs.or("loss_constant", &self.loss_constant, Rule::positive("in SI units"), 10.667);
        let roughness = Rule::not_negative("in metres").at_most(0.04, IN_MILLIMETRES);
        let roughness = inputs.or("roughness", &self.roughness, roughness, 0.0);
        let viscosity = Rule::positive("in m²/s").at_most(0.1, "water's is 1e-6");
        let viscosity = inputs.or("viscosity", &self.viscosity, viscosity, 1e-6);
        let share = Rule::not_negative("a share").at_most(3.0, "write 0.15 for 15%");
        inputs.forget_default(if self.roughness.is_some() { "loss_constant" } else { "viscosity" });
        let minor_losses = inputs.or("minor_losses", &self.minor_losses, share, 0.0);
        let required = inputs.or("required_pressure", &self.required_pressure, Rule::any("in metres of water"), 10.0);
        let rating = inputs.optional("rating", &self.rating, Rule::positive("in metres of water"));
        let surge_head =
            self.surge_head.as_ref().map(|b| inputs.scalar("surge_head", b, Rule::not_negative("in metres")));
        let wall = inputs.optional("wall_thickness", &self.wall_thickness, metres.at_most(0.9, IN_MILLIMETRES));
        let allievi_k = inputs.or("allievi_k", &self.allievi_k, Rule::not_negative("a pure number"), 0.0);
        let nodes = 0..inputs.common_length("segment")?;
        let names = self.node_names(inputs, nodes.len())?;

        let at = |value: &Value, node: usize| inputs.expr(value.element(node));
        let each = |f: &dyn Fn(usize) -> Expr<'m>| -> Value { nodes.clone().map(|node| f(node).term).collect() };
        let chainage = running_sum(nodes.clone().map(|i| at(&length, i)));
        let velocity: Value = nodes.clone().map(|i| at(&flow, i) / (PI / 4.0 * at(&diameter, i).pow(2.0))).collect();
        let warnings = check_velocity(inputs, &velocity)?;

        // With one C for the whole main its power is a common factor, so the running sum holds only constants.
        let common = match &hazen_williams {
            Some(Value::Scalar(c)) => inputs.expr(*c).pow(-1.852),
            _ => inputs.expr(1.0),
        };
        let resistance: Vec<Expr> = (nodes.clone())
            .map(|i| {
                let d = at(&diameter, i);
                let run = (1.0 + at(&minor_losses, i)) * at(&length, i);
                let Some(c) = &hazen_williams else {
                    return run * darcy_gradient(at(&velocity, i), d, at(&roughness, i), at(&viscosity, i));
                };
                let own = if c.length().is_some() { at(c, i).pow(-1.852) } else { inputs.expr(1.0) };
                run * at(&loss_constant, i) * at(&flow, i).pow(1.852) / d.pow(4.871) * own
            })
            .collect();
        let head: Value =
            running_sum(resistance.iter().copied()).into_iter().map(|sum| source_head - sum * common).collect();
        let static_pressure = each(&|i| source_head - at(&elevation, i));
        let mut outputs = indexmap::IndexMap::from([
            ("source_head", Value::Scalar(source_head.term)),
            ("length", each(&|i| at(&length, i))),
            ("chainage", each(&|i| chainage[i])),
            ("elevation", each(&|i| at(&elevation, i))),
            ("flow", each(&|i| at(&flow, i))),
            ("diameter", each(&|i| at(&diameter, i))),
            ("economic_diameter", each(&|i| at(&flow, i).sqrt())),
            ("velocity", velocity.clone()),
            ("loss", each(&|i| resistance[i] * common)),
            ("head", head.clone()),
            ("pressure", each(&|i| at(&head, i) - at(&elevation, i))),
            ("static_pressure", static_pressure.clone()),
            ("required_pressure", each(&|i| at(&required, i))),
        ]);

        // Joukowsky's a V / g, with Allievi's wave speed.
        let of_segment = |wall: &Value, i: usize| {
            9900.0 / (48.3 + at(&allievi_k, i) * at(&diameter, i) / at(wall, i)).sqrt() * at(&velocity, i) / GRAVITY
        };
        let computed = wall.and_then(|wall| nodes.clone().map(|i| of_segment(&wall, i)).reduce(Expr::max));
        let mut greatest = static_pressure.clone();
        if let Some(at_valve) = surge_head.or(computed) {
            let surge = each(&|i| at_valve * (chainage[i] / chainage[nodes.len() - 1]));
            greatest = each(&|i| at(&static_pressure, i) + at(&surge, i));
            let least = each(&|i| at(&static_pressure, i) - at(&surge, i));
            outputs.extend([("surge", surge), ("max_pressure", greatest.clone()), ("min_pressure", least)]);
        }
        if let Some(rating) = rating {
            outputs.insert("rating", each(&|i| at(&rating, i)));
            outputs.insert("rating_margin", each(&|i| at(&rating, i) - at(&greatest, i)));
        }
        Some(Built {
            outputs: named(outputs),
            drawing: Some(Drawing::Main { names, usual_velocity: USUAL_VELOCITY }),
            warnings,
            ..Built::default()
        })
    }
}

impl GravityMain {
    fn check_choices(&self, inputs: &Inputs) {
        let refuse = |key, message: &str, hint| _ = inputs.refuse::<()>(key, Fault::new(message).hint(hint));
        if self.hazen_williams.is_some() == self.roughness.is_some() {
            refuse("roughness", "a gravity main needs `hazen_williams` or `roughness`", "give exactly one of the two");
        } else if self.roughness.is_some() && self.loss_constant.is_some() {
            refuse("loss_constant", "`loss_constant` has no effect with `roughness`", "remove it");
        } else if self.roughness.is_none() && self.viscosity.is_some() {
            refuse("viscosity", "`viscosity` has no effect with `hazen_williams`", "remove it");
        }
        if self.wall_thickness.is_some() && self.surge_head.is_some() {
            refuse("surge_head", "`surge_head` and `wall_thickness` both set the surge", "give only one");
        } else if self.wall_thickness.is_some() != self.allievi_k.is_some() {
            let hint = "give both; `allievi_k` is 0.5 for steel and 1 for grey iron";
            refuse("wall_thickness", "the wave speed needs `wall_thickness` and `allievi_k`", hint);
        }
    }

    fn node_names(&self, inputs: &Inputs, nodes: usize) -> Option<Vec<String>> {
        let Some(field) = &self.names else { return Some(Vec::new()) };
        match inputs.raw("names", field)? {
            Value::Column(column) if column.len() == nodes => {
                Some((0..nodes).map(|row| column.text(row).into()).collect())
            }
            _ => inputs.refuse(
                "names",
                Fault::new(format!("`names` must be a data column of {nodes} rows"))
                    .hint("as in names = \"profile.name\""),
            ),
        }
    }
}

fn check_velocity(inputs: &Inputs, velocity: &Value) -> Option<Vec<Warning>> {
    let speeds = inputs.reader.graph.at_centre(velocity.terms());
    if let Some(row) = speeds.iter().position(|speed| *speed > 100.0) {
        let fault = Fault::new(format!("`flow` gives a velocity of {} m/s in row {}", brief(speeds[row]), row + 1));
        return inputs.refuse("flow", fault.hint("`flow` is in m³/s; divide litres a second by 1000, or m³/h by 3600"));
    }
    let [slowest, fastest] = USUAL_VELOCITY;
    let outside: Vec<usize> = (0..speeds.len()).filter(|i| speeds[*i] < slowest || speeds[*i] > fastest).collect();
    let shown: Vec<String> = outside.iter().take(6).map(|i| format!("{} ({:.2} m/s)", i + 1, speeds[*i])).collect();
    let message = format!(
        "In `{}`, the velocity is outside {slowest} to {fastest} m/s in {} of {} segments: {}{}",
        inputs.name(),
        outside.len(),
        speeds.len(),
        shown.join(", "),
        if outside.len() > shown.len() { ", ..." } else { "." },
    );
    Some(if outside.is_empty() { Vec::new() } else { vec![Warning::new("velocity", message)] })
}
