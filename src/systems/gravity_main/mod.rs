//! A gravity main: segments in series under a fixed upstream level. Node i ends segment i.

mod chainage;
mod hammer;
mod steady;
mod surge;
mod transient;

use std::f64::consts::PI;

use schemars::JsonSchema;
use serde::Deserialize;

use self::chainage::Segments;
pub use self::hammer::Mesh;
use self::hammer::{HammerKeys, Valve};
use self::steady::{Steady, running_sum};
use self::surge::{Surge, WAVE_SPEEDS, check_wave_speeds};
pub use self::transient::Transient;
use super::inputs::{Inputs, spread};
use super::port::{IN_MILLIMETRES, Port};
use super::unit::PortUnit;
use super::{Built, System};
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
const WAVE_SPEED: Port = Port::positive("wave_speed", PortUnit::MetresPerSecond).between(
    *WAVE_SPEEDS.start(),
    *WAVE_SPEEDS.end(),
    Key("hammer-usual-wave-speed"),
);
const ALLIEVI_K: Port = Port::not_negative("allievi_k", PortUnit::Number).with_default(0.0);

/// m/s. Slower water drops its sediment; faster water wears the pipe and worsens a surge.
const USUAL_VELOCITY: [f64; 2] = [0.5, 1.5];
/// m/s. Beyond it, the flow is surely in another unit.
const GREATEST_VELOCITY: f64 = 100.0;
/// The segments that a warning names.
const MOST_LISTED: usize = 6;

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
        /// Without `closure_time`: the surge at the downstream valve, m, which is spread linearly.
        surge_head: Option<Numeric>,
        /// Instead of `surge_head`, with `allievi_k`: the wall's thickness, m.
        wall_thickness: Option<Numeric>,
        /// The material's coefficient in Allievi's wave speed: 0.5 for steel, 1 for grey iron.
        allievi_k: Option<Numeric>,
        /// Instead of `wall_thickness` and `allievi_k`: the speed of a pressure wave, m/s.
        wave_speed: Option<Numeric>,
        #[serde(flatten)]
        hammer: HammerKeys,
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
        let steady = main.steady(&chainage, &velocity);
        let surge = match (&main.valve, main.wave_speeds()) {
            (Some(valve), Some(speeds)) => Some(self.transient_surge(inputs, &main, valve, &steady, speeds)?),
            _ => main.linear_surge(inputs.name(), &chainage, &velocity),
        };
        let Surge { outputs: of_surge, max_pressure, warnings: on_surge, transient } =
            surge.unwrap_or_else(|| main.without_surge());
        warnings.extend(on_surge);
        let mut outputs = steady.outputs;
        outputs.extend(of_surge);
        if let Some(rating) = &main.rating {
            let margin = main.each(&|i| main.at(rating, i) - main.at(&max_pressure, i));
            outputs.push(("rating", PortUnit::MetresOfWater, spread(rating, main.segments)));
            outputs.push(("rating_margin", PortUnit::MetresOfWater, margin));
        }
        let drawing = Some(Drawing::Main { names, usual_velocity: USUAL_VELOCITY });
        Ok(Built { drawing, warnings, transient, ..Built::giving(inputs, outputs) })
    }
}

impl GravityMain {
    fn transient_surge<'m>(
        &self,
        inputs: &Inputs<'m>,
        main: &Main<'m>,
        valve: &Valve<'m>,
        steady: &Steady,
        speeds: Value,
    ) -> Checked<Surge> {
        check_wave_speeds(inputs, &speeds)?;
        let envelopes = self.hammer.solve(inputs, main, valve, steady, &speeds)?;
        Ok(main.transient_surge(inputs, envelopes, speeds))
    }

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
        } else if self.wave_speed.is_some() && self.wall_thickness.is_some() {
            inputs.report(WAVE_SPEED.key, fault!("hammer-wave-speed-set-twice"));
        } else if self.surge_head.is_some() && (self.wave_speed.is_some() || self.hammer.closure_time.is_some()) {
            inputs.report(SURGE_HEAD.key, fault!("hammer-surge-is-computed"));
        } else if self.hammer.closure_time.is_some() && self.wave_speed.is_none() && self.wall_thickness.is_none() {
            inputs.report("closure_time", fault!("hammer-needs-wave-speed"));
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
            wave_speed: segments.optional(WAVE_SPEED, &self.wave_speed),
            valve: self.hammer.read(inputs),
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
    wave_speed: Option<Value>,
    /// With a closure time.
    valve: Option<Valve<'m>>,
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
