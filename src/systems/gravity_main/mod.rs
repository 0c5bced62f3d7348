//! A gravity main: segments in series under a fixed upstream level. Node i ends segment i.

mod chainage;

use std::f64::consts::{LN_10, PI};

use schemars::JsonSchema;
use serde::Deserialize;

use self::chainage::Segments;
use super::inputs::{Inputs, spread};
use super::port::{IN_MILLIMETRES, Port};
use super::unit::PortUnit;
use super::{Built, GRAVITY, Outputs, System};
use crate::diagnostic::{Checked, fault};
use crate::formula::{Expr, Value};
use crate::message::{Key, Message, message};
use crate::results::{Drawing, Warning};
use crate::source::{Numeric, keys};

const SOURCE_HEAD: Port = Port::any("source_head", PortUnit::MetresOfWater);
const LENGTH: Port = Port::positive("length", PortUnit::Metres);
const ELEVATION: Port = Port::any("elevation", PortUnit::Metres);
const FLOW: Port = Port::not_negative("flow", PortUnit::CubicMetresPerSecond);
const DIAMETER: Port = Port::positive("diameter", PortUnit::Metres).at_most(15.0, IN_MILLIMETRES);
const HAZEN_WILLIAMS: Port =
    Port::positive("hazen_williams", PortUnit::Number).between(10.0, 200.0, Key("main-usual-hazen-williams"));
const LOSS_CONSTANT: Port = Port::positive("loss_constant", PortUnit::Si).with_default(10.667);
const ROUGHNESS: Port =
    Port::not_negative("roughness", PortUnit::Metres).at_most(0.04, IN_MILLIMETRES).with_default(0.0);
const VISCOSITY: Port = Port::positive("viscosity", PortUnit::SquareMetresPerSecond)
    .at_most(0.1, Key("main-usual-viscosity"))
    .with_default(1e-6);
const MINOR_LOSSES: Port =
    Port::not_negative("minor_losses", PortUnit::Share).at_most(3.0, Key("main-losses-in-percent")).with_default(0.0);
const REQUIRED_PRESSURE: Port = Port::any("required_pressure", PortUnit::MetresOfWater).with_default(10.0);
const RATING: Port = Port::positive("rating", PortUnit::MetresOfWater);
const SURGE_HEAD: Port = Port::not_negative("surge_head", PortUnit::MetresOfWater);
const WALL_THICKNESS: Port = Port::positive("wall_thickness", PortUnit::Metres).at_most(0.9, IN_MILLIMETRES);
const ALLIEVI_K: Port = Port::not_negative("allievi_k", PortUnit::Number).with_default(0.0);

/// m/s. Slower water drops its sediment; faster water wears the pipe and worsens a surge.
const USUAL_VELOCITY: [f64; 2] = [0.5, 1.5];
/// m/s. Beyond it, the flow is surely in another unit.
const GREATEST_VELOCITY: f64 = 100.0;
/// The segments that a warning names.
const MOST_LISTED: usize = 6;
/// A Reynolds number.
const LAMINAR_BELOW: f64 = 2000.0;

keys! {
    /// Inputs are single values or one value a segment; any may be random.
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct GravityMain {
        /// The water level upstream, m.
        source_head: Numeric,
        /// Each segment's length along the pipe, m.
        length: Option<Numeric>,
        /// Instead of `length`: the distance along the pipe to each row of a profile whose first row is the source, m.
        chainage: Option<Numeric>,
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

impl System for GravityMain {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        self.check_choices(inputs);
        let (main, segments) = self.read(inputs)?;
        let names = self.node_names(inputs, main.segments, segments.rows())?;
        let chainage = running_sum((0..main.segments).map(|i| main.at(&main.length, i)));
        let velocity = main.each(&|i| main.at(&main.flow, i) / (PI / 4.0 * main.at(&main.diameter, i).pow(2.0)));
        let mut warnings = check_velocity(inputs, &velocity)?;
        warnings.extend(segments.doubt(&main.elevation));
        Ok(Built {
            drawing: Some(Drawing::Main { names, usual_velocity: USUAL_VELOCITY }),
            warnings,
            ..Built::giving(inputs, main.outputs(&chainage, &velocity))
        })
    }
}

impl GravityMain {
    fn check_choices(&self, inputs: &Inputs) {
        if self.hazen_williams.is_some() == self.roughness.is_some() {
            inputs.report(ROUGHNESS.key, fault!("main-needs-one-friction-law"));
        } else if self.roughness.is_some() && self.loss_constant.is_some() {
            inputs.report(LOSS_CONSTANT.key, fault!("main-loss-constant-unused"));
        } else if self.roughness.is_none() && self.viscosity.is_some() {
            inputs.report(VISCOSITY.key, fault!("main-viscosity-unused"));
        }
        if self.wall_thickness.is_some() && self.surge_head.is_some() {
            inputs.report(SURGE_HEAD.key, fault!("main-surge-set-twice"));
        } else if self.wall_thickness.is_some() != self.allievi_k.is_some() {
            inputs.report(WALL_THICKNESS.key, fault!("main-wave-speed-incomplete"));
        }
    }

    fn read<'a, 'm>(&self, inputs: &'a Inputs<'m>) -> Checked<(Main<'m>, Segments<'a, 'm>)> {
        let source_head = inputs.scalar(SOURCE_HEAD, &self.source_head);
        let segments = Segments::read(inputs, self)?;
        let main = Main {
            source_head,
            length: segments.length.clone(),
            elevation: segments.get(ELEVATION, &self.elevation),
            flow: segments.get(FLOW, &self.flow),
            diameter: segments.get(DIAMETER, &self.diameter),
            hazen_williams: segments.optional(HAZEN_WILLIAMS, &self.hazen_williams),
            loss_constant: segments.get_or_default(LOSS_CONSTANT, &self.loss_constant),
            roughness: segments.get_or_default(ROUGHNESS, &self.roughness),
            viscosity: segments.get_or_default(VISCOSITY, &self.viscosity),
            minor_losses: segments.get_or_default(MINOR_LOSSES, &self.minor_losses),
            required_pressure: segments.get_or_default(REQUIRED_PRESSURE, &self.required_pressure),
            rating: segments.optional(RATING, &self.rating),
            surge_head: inputs.optional_scalar(SURGE_HEAD, &self.surge_head),
            wall_thickness: segments.optional(WALL_THICKNESS, &self.wall_thickness),
            allievi_k: segments.get_or_default(ALLIEVI_K, &self.allievi_k),
            segments: segments.count()?,
        };
        inputs.forget_default(if self.roughness.is_some() { LOSS_CONSTANT } else { VISCOSITY });
        Ok((main, segments))
    }

    /// A profile by chainage has `rows`, of which the first names the source and no node.
    fn node_names(&self, inputs: &Inputs, nodes: usize, rows: Option<usize>) -> Checked<Vec<String>> {
        let Some(field) = &self.names else { return Ok(Vec::new()) };
        match inputs.raw("names", field)? {
            Value::Column(column) if column.len() == nodes || Some(column.len()) == rows => {
                Ok((column.len() - nodes..column.len()).map(|row| column.text(row).into()).collect())
            }
            _ => inputs.refuse("names", fault!("main-names-not-a-column", count = nodes)),
        }
    }
}

/// The checked inputs. Each `Value` is a single one, or one a segment.
struct Main<'m> {
    source_head: Expr<'m>,
    length: Value,
    elevation: Value,
    flow: Value,
    diameter: Value,
    hazen_williams: Option<Value>,
    loss_constant: Value,
    roughness: Value,
    viscosity: Value,
    minor_losses: Value,
    required_pressure: Value,
    rating: Option<Value>,
    surge_head: Option<Expr<'m>>,
    wall_thickness: Option<Value>,
    allievi_k: Value,
    segments: usize,
}

impl<'m> Main<'m> {
    fn at(&self, value: &Value, segment: usize) -> Expr<'m> {
        self.source_head.graph.expr(value.element(segment))
    }

    /// A vector with one element a segment.
    fn each(&self, element: &dyn Fn(usize) -> Expr<'m>) -> Value {
        (0..self.segments).map(element).collect()
    }

    fn outputs(&self, chainage: &[Expr<'m>], velocity: &Value) -> Outputs {
        // With one C for the whole main its power is a common factor, so the running sum holds only constants.
        let graph = self.source_head.graph;
        let common = match &self.hazen_williams {
            Some(Value::Scalar(coefficient)) => graph.expr(*coefficient).pow(-1.852),
            _ => graph.expr(1.0),
        };
        let resistance: Vec<Expr> = (0..self.segments).map(|i| self.resistance(i, velocity)).collect();
        let total_resistance = running_sum(resistance.iter().copied());
        let head = self.each(&|i| self.source_head - total_resistance[i] * common);
        let static_pressure = self.each(&|i| self.source_head - self.at(&self.elevation, i));
        let mut outputs = vec![
            ("source_head", PortUnit::MetresOfWater, Value::Scalar(self.source_head.term)),
            ("length", PortUnit::Metres, spread(&self.length, self.segments)),
            ("chainage", PortUnit::Metres, self.each(&|i| chainage[i])),
            ("elevation", PortUnit::Metres, spread(&self.elevation, self.segments)),
            ("flow", PortUnit::CubicMetresPerSecond, spread(&self.flow, self.segments)),
            ("diameter", PortUnit::Metres, spread(&self.diameter, self.segments)),
            ("economic_diameter", PortUnit::Metres, self.each(&|i| self.at(&self.flow, i).sqrt())),
            ("velocity", PortUnit::MetresPerSecond, velocity.clone()),
            ("loss", PortUnit::MetresOfWater, self.each(&|i| resistance[i] * common)),
            ("head", PortUnit::MetresOfWater, head.clone()),
            ("pressure", PortUnit::MetresOfWater, self.each(&|i| self.at(&head, i) - self.at(&self.elevation, i))),
            ("static_pressure", PortUnit::MetresOfWater, static_pressure.clone()),
            ("required_pressure", PortUnit::MetresOfWater, spread(&self.required_pressure, self.segments)),
        ];

        let mut greatest = static_pressure.clone();
        if let Some(at_valve) = self.surge_at_valve(velocity) {
            let surge = self.each(&|i| at_valve * (chainage[i] / chainage[self.segments - 1]));
            greatest = self.each(&|i| self.at(&static_pressure, i) + self.at(&surge, i));
            let least = self.each(&|i| self.at(&static_pressure, i) - self.at(&surge, i));
            outputs.extend([
                ("surge", PortUnit::MetresOfWater, surge),
                ("max_pressure", PortUnit::MetresOfWater, greatest.clone()),
                ("min_pressure", PortUnit::MetresOfWater, least),
            ]);
        }
        if let Some(rating) = &self.rating {
            outputs.push(("rating", PortUnit::MetresOfWater, spread(rating, self.segments)));
            outputs.push((
                "rating_margin",
                PortUnit::MetresOfWater,
                self.each(&|i| self.at(rating, i) - self.at(&greatest, i)),
            ));
        }
        outputs
    }

    /// The loss of head in segment `i`, but for the power of a Hazen-Williams coefficient that all segments share.
    fn resistance(&self, i: usize, velocity: &Value) -> Expr<'m> {
        let diameter = self.at(&self.diameter, i);
        let run = (1.0 + self.at(&self.minor_losses, i)) * self.at(&self.length, i);
        let Some(coefficient) = &self.hazen_williams else {
            let roughness = self.at(&self.roughness, i);
            let viscosity = self.at(&self.viscosity, i);
            return run * darcy_gradient(self.at(velocity, i), diameter, roughness, viscosity);
        };
        let own =
            if coefficient.length().is_some() { self.at(coefficient, i).pow(-1.852) } else { run.graph.expr(1.0) };
        run * self.at(&self.loss_constant, i) * self.at(&self.flow, i).pow(1.852) / diameter.pow(4.871) * own
    }

    /// As given, or else the greatest that any segment's water can cause.
    fn surge_at_valve(&self, velocity: &Value) -> Option<Expr<'m>> {
        let Some(wall) = &self.wall_thickness else { return self.surge_head };
        (0..self.segments).map(|i| self.joukowsky_surge(i, wall, velocity)).reduce(Expr::max)
    }

    /// Joukowsky's a V / g in segment `i`, with Allievi's wave speed.
    fn joukowsky_surge(&self, i: usize, wall: &Value, velocity: &Value) -> Expr<'m> {
        let flexibility = self.at(&self.allievi_k, i) * self.at(&self.diameter, i) / self.at(wall, i);
        let wave_speed = 9900.0 / (48.3 + flexibility).sqrt();
        wave_speed * self.at(velocity, i) / GRAVITY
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
    let mut sums: Vec<Expr> = Vec::new();
    for part in parts {
        let sum = sums.last().map_or(part, |before| *before + part);
        sums.push(sum);
    }
    sums
}

/// Refuses a velocity that no pipe has, and warns of those outside the usual range.
fn check_velocity(inputs: &Inputs, velocity: &Value) -> Checked<Vec<Warning>> {
    let speeds = inputs.at_centre(velocity.terms());
    if let Some(row) = speeds.iter().position(|speed| *speed > GREATEST_VELOCITY) {
        let mut fault = fault!("main-flow-too-fast", velocity = speeds[row], row = row + 1);
        if inputs.was_converted(FLOW) {
            fault = fault.hint(Key("main-check-flow-and-diameter"));
        }
        return inputs.refuse(FLOW.key, fault);
    }
    let [slowest, fastest] = USUAL_VELOCITY;
    let outside: Vec<usize> = (0..speeds.len()).filter(|i| speeds[*i] < slowest || speeds[*i] > fastest).collect();
    if outside.is_empty() {
        return Ok(Vec::new());
    }
    let listed: Vec<String> =
        outside.iter().take(MOST_LISTED).map(|i| format!("{} ({:.2} m/s)", i + 1, speeds[*i])).collect();
    let message = message!(
        "main-unusual-velocity",
        system = inputs.name(),
        slowest = slowest,
        fastest = fastest,
        outside = outside.len(),
        count = speeds.len(),
        segments = Message::numbers(listed.join(", ")),
        unlisted = outside.len() - listed.len(),
    );
    Ok(vec![Warning::new("velocity", message)])
}
