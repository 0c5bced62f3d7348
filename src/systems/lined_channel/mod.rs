//! A channel lined with stone or a Reno mattress, in uniform flow, and its six ways to fail.

mod reach;
mod section;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use self::reach::Reach;
use self::section::SectionShape;
use super::inputs::Inputs;
use super::port::{IN_MILLIMETRES, Port};
use super::unit::PortUnit;
use super::{Built, Outputs, System};
use crate::diagnostic::{Checked, fault};
use crate::formula::Value;
use crate::message::{Joint, Key, listed, message};
use crate::results::{Drawing, Warning};
use crate::source::{Numeric, keys};

const DISCHARGE: Port = Port::any("discharge", PortUnit::CubicMetresPerSecond);
const SLOPE: Port = Port::positive("slope", PortUnit::MetresPerMetre).at_most(0.999, Key("channel-slope-in-percent"));
const BOTTOM_WIDTH: Port = Port::not_negative("bottom_width", PortUnit::Metres);
const TOP_WIDTH: Port = Port::positive("top_width", PortUnit::Metres);
const BANK_ANGLE: Port = angle("bank_angle");
const MANNING: Port = manning("manning");
const D90: Port = grain_size("d90");
const STONE_SIZE: Port = grain_size("stone_size");
const THICKNESS: Port = Port::positive("thickness", PortUnit::Metres).at_most(10.0, IN_MILLIMETRES);
const STONE_DENSITY: Port = Port::positive("stone_density", PortUnit::KilogramsPerCubicMetre)
    .between(1001.0, 12000.0, Key("channel-usual-density"))
    .with_default(2500.0);
const SHIELDS: Port =
    Port::positive("shields", PortUnit::Number).at_most(1.0, Key("channel-usual-shields")).with_default(0.10);
const FRICTION_ANGLE: Port = angle("friction_angle").with_default(41.0);
const CRITICAL_VELOCITY: Port = Port::positive("critical_velocity", PortUnit::MetresPerSecond);
const SOIL_SIZE: Port = Port::positive("soil_size", PortUnit::Metres).at_most(0.2, IN_MILLIMETRES);
const FILTER_MANNING: Port = manning("filter_manning").with_default(0.02);
const FILTER_FACTOR: Port = Port::not_negative("filter_factor", PortUnit::Share)
    .at_most(2.0, Key("channel-share-in-percent"))
    .with_default(1.0);
const FILTER_SIZE: Port = grain_size("filter_size");

const fn angle(key: &'static str) -> Port {
    Port::positive(key, PortUnit::Degrees).between(1.6, 90.0, Key("channel-angle-not-in-degrees"))
}

const fn manning(key: &'static str) -> Port {
    Port::positive(key, PortUnit::Manning).at_most(1.0, Key("channel-looks-like-strickler"))
}

const fn grain_size(key: &'static str) -> Port {
    Port::positive(key, PortUnit::Metres).at_most(3.0, IN_MILLIMETRES)
}

keys! {
    /// Any input may be random. Vectors stand for several reaches or floods, element by element.
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct LinedChannel {
        /// The shape of the cross-section. Default: "trapezoid".
        section: Option<SectionShape>,
        /// m³/s; zero or less is a dry channel.
        discharge: Numeric,
        /// The bed's slope, m/m.
        slope: Numeric,
        /// For a trapezoid or a rectangle, m.
        bottom_width: Option<Numeric>,
        /// For a parabola: its width where the bank has `bank_angle`, m.
        top_width: Option<Numeric>,
        /// From the horizontal, in degrees; not for a rectangle.
        bank_angle: Option<Numeric>,
        /// Manning's n.
        manning: Option<Numeric>,
        /// Instead of `manning`: the size that 90% of the stones pass, m; n = d90^(1/6) / 26.
        d90: Option<Numeric>,
        /// The stones' median size, m.
        stone_size: Numeric,
        /// The lining's thickness, m; needed for the deformation margins.
        thickness: Option<Numeric>,
        /// kg/m³. Default: 2500.
        stone_density: Option<Numeric>,
        /// Shields's number. Default: 0.10, for a mattress; 0.047 suits loose riprap.
        shields: Option<Numeric>,
        /// The stones' angle of friction, in degrees. Default: 41.
        friction_angle: Option<Numeric>,
        /// From the maker's chart, m/s; needed for the velocity margin.
        critical_velocity: Option<Numeric>,
        /// The subsoil's grain size, m; needed for the subsoil margin.
        soil_size: Option<Numeric>,
        /// Manning's n under the lining. Default: 0.02.
        filter_manning: Option<Numeric>,
        /// The share of the velocity that a filter lets through: 0.25 to 0.5 for a geotextile. Default: 1.
        filter_factor: Option<Numeric>,
        /// The median size of a gravel filter, m; gives its thickness.
        filter_size: Option<Numeric>,
    }
}

/// The checked inputs, by key; an optional one without a default may be absent.
type Given = IndexMap<&'static str, Value>;

impl System for LinedChannel {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let given = self.read(inputs);
        let shape = self.section.unwrap_or_default();
        let mut warnings = check_shape(inputs, shape, &given);
        self.check_choices(inputs);
        let reaches = inputs.common_length(Key("channel-one-value-a-reach"))?;
        let built = Built::giving(inputs, outputs_of_all(inputs, shape, &given, reaches));

        let depth = &built.outputs["depth"];
        let is_undefined = inputs.at_centre(depth.terms()).iter().any(|depth| depth.is_nan());
        if is_undefined && depth.constants().is_some() {
            return inputs.refuse(BOTTOM_WIDTH.key, fault!("channel-has-no-width"));
        }
        if inputs.at_centre(built.outputs["bank_resistance"].terms()).contains(&0.0) {
            warnings.push(Warning::new("steep_bank", message!("channel-steep-bank", system = inputs.name())));
        }
        let drawing = Drawing::Channel { section: shape.name().into() };
        Ok(Built { drawing: Some(drawing), warnings, ..built })
    }
}

impl LinedChannel {
    fn read(&self, inputs: &Inputs) -> Given {
        let fields = [
            (DISCHARGE, Some(&self.discharge)),
            (SLOPE, Some(&self.slope)),
            (BOTTOM_WIDTH, self.bottom_width.as_ref()),
            (TOP_WIDTH, self.top_width.as_ref()),
            (BANK_ANGLE, self.bank_angle.as_ref()),
            (MANNING, self.manning.as_ref()),
            (D90, self.d90.as_ref()),
            (STONE_SIZE, Some(&self.stone_size)),
            (THICKNESS, self.thickness.as_ref()),
            (STONE_DENSITY, self.stone_density.as_ref()),
            (SHIELDS, self.shields.as_ref()),
            (FRICTION_ANGLE, self.friction_angle.as_ref()),
            (CRITICAL_VELOCITY, self.critical_velocity.as_ref()),
            (SOIL_SIZE, self.soil_size.as_ref()),
            (FILTER_MANNING, self.filter_manning.as_ref()),
            (FILTER_FACTOR, self.filter_factor.as_ref()),
            (FILTER_SIZE, self.filter_size.as_ref()),
        ];
        let mut given = Given::new();
        for (port, field) in fields {
            if let Some(field) = field {
                given.insert(port.key, inputs.get(port, field));
            } else if port.default.is_some() {
                given.insert(port.key, inputs.take_default(port).into());
            }
        }
        given
    }

    fn check_choices(&self, inputs: &Inputs) {
        if self.manning.is_some() == self.d90.is_some() {
            inputs.report(D90.key, fault!("channel-needs-one-roughness"));
        }
        if self.filter_size.is_some() && self.soil_size.is_none() {
            inputs.report(FILTER_SIZE.key, fault!("channel-filter-needs-soil"));
        }
    }
}

/// Refuses a section that lacks one of its dimensions, and warns of any that it does not use.
fn check_shape(inputs: &Inputs, shape: SectionShape, given: &Given) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for key in [BOTTOM_WIDTH.key, TOP_WIDTH.key, BANK_ANGLE.key] {
        let is_needed = shape.keys().contains(&key);
        match given.get(key) {
            None if is_needed => {
                let needed = listed(shape.keys(), Joint::And);
                inputs.report(key, fault!("channel-needs-dimension", shape = shape.name(), key = key, needed = needed));
            }
            Some(value) if !is_needed && !is_implied(value) => {
                let message =
                    message!("channel-dimension-unused", system = inputs.name(), key = key, shape = shape.name());
                warnings.push(Warning::new("unused_input", message));
            }
            _ => {}
        }
    }
    warnings
}

/// Whether a dimension only repeats what a shape implies: no width, or upright banks.
fn is_implied(dimension: &Value) -> bool {
    dimension.constants().is_some_and(|numbers| numbers.iter().all(|number| [0.0, 90.0].contains(number)))
}

/// Vectors with one element a reach; or single values, if no input is a vector.
fn outputs_of_all(inputs: &Inputs, shape: SectionShape, given: &Given, count: usize) -> Outputs {
    let graph = inputs.reader.graph;
    let reaches: Vec<_> = (0..count).map(|index| Reach { graph, shape, given, index }.outputs()).collect();
    let length = given.values().any(|value| value.length().is_some()).then_some(count);
    let mut outputs = Outputs::new();
    for (position, &(name, unit, _)) in reaches[0].iter().enumerate() {
        outputs.push((name, unit, Value::from_fn(length, |index| reaches[index][position].2)));
    }
    outputs
}
