//! A channel lined with stone or a Reno mattress, in uniform flow, and its six ways to fail.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::channel_section::{Geometry, SectionShape};
use super::inputs::{IN_MILLIMETRES, Inputs, Rule};
use super::{Built, GRAVITY, System, named};
use crate::diagnostic::{Checked, Fault};
use crate::formula::{Expr, Term, Unary, Value};
use crate::results::{Drawing, Warning};
use crate::source::{Numeric, keys};

/// kg/m³.
const WATER: f64 = 1000.0;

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
struct Given(IndexMap<&'static str, Value>);

impl System for LinedChannel {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let given = self.read(inputs);
        let shape = self.section.unwrap_or_default();
        let mut warnings = Vec::new();
        for key in ["bottom_width", "top_width", "bank_angle"] {
            let implied =
                |value: &Value| value.constants().is_some_and(|all| all.iter().all(|x| [0.0, 90.0].contains(x)));
            match (shape.keys().contains(&key), given.0.get(key)) {
                (true, None) => {
                    let fault = Fault::new(format!("a {} section needs `{key}`", shape.name()));
                    inputs
                        .refuse::<()>(key, fault.hint(format!("give {}", crate::message::listed(shape.keys(), "and"))));
                }
                (false, Some(value)) if !implied(value) => {
                    let message =
                        format!("In `{}`, `{key}` has no effect on a {} section.", inputs.name(), shape.name());
                    warnings.push(Warning::new("unused_input", message));
                }
                _ => {}
            }
        }
        if self.manning.is_some() == self.d90.is_some() {
            inputs.refuse::<()>(
                "d90",
                Fault::new("a channel needs `manning` or `d90`").hint("give exactly one of the two"),
            );
        }
        if self.filter_size.is_some() && self.soil_size.is_none() {
            inputs.refuse::<()>(
                "filter_size",
                Fault::new("a filter's thickness depends on `soil_size`").hint("give it too"),
            );
        }
        let count = inputs.common_length("reach")?;
        let length = given.0.values().any(|value| value.length().is_some()).then_some(count);
        let reaches: Vec<_> = (0..count).map(|index| reach(inputs, shape, &given, index)).collect();
        let outputs: IndexMap<_, _> =
            reaches[0].keys().map(|name| (*name, Value::from_fn(length, |index| reaches[index][name]))).collect();

        if inputs.reader.graph.at_centre(outputs["depth"].terms()).iter().any(|depth| depth.is_nan())
            && outputs["depth"].constants().is_some()
        {
            return inputs.refuse(
                "bottom_width",
                Fault::new("this section has no width").hint("give a `bottom_width` or a sloping bank"),
            );
        }
        if inputs.reader.graph.at_centre(outputs["bank_resistance"].terms()).contains(&0.0) {
            let message = format!(
                "In `{}`, the bank is steeper than the stones' friction angle, so it has no resistance. Flatten it, or build it as a wall.",
                inputs.name()
            );
            warnings.push(Warning::new("steep_bank", message));
        }
        Some(Built {
            outputs: named(outputs),
            drawing: Some(Drawing::Channel { section: shape.name().into() }),
            warnings,
            ..Built::default()
        })
    }
}

impl LinedChannel {
    fn read(&self, inputs: &Inputs) -> Given {
        let metres = Rule::positive("in metres");
        let number = Rule::positive("a pure number");
        let grain = metres.at_most(3.0, IN_MILLIMETRES);
        let angle = Rule::positive("in degrees").between(
            1.6,
            90.0,
            "give the angle from the horizontal, not radians or a ratio",
        );
        let manning = Rule::positive("in s/m^(1/3)").at_most(1.0, "this looks like Strickler's K: n is 1 / K");
        let fields = [
            ("discharge", Some(&self.discharge), Rule::any("in m³/s"), None),
            ("slope", Some(&self.slope), Rule::positive("in m/m").at_most(0.999, "write 0.038 for 3.8%"), None),
            ("bottom_width", self.bottom_width.as_ref(), Rule::not_negative("in metres"), None),
            ("top_width", self.top_width.as_ref(), metres, None),
            ("bank_angle", self.bank_angle.as_ref(), angle, None),
            ("manning", self.manning.as_ref(), manning, None),
            ("d90", self.d90.as_ref(), grain, None),
            ("stone_size", Some(&self.stone_size), grain, None),
            ("thickness", self.thickness.as_ref(), metres.at_most(10.0, IN_MILLIMETRES), None),
            (
                "stone_density",
                self.stone_density.as_ref(),
                Rule::positive("in kg/m³").between(1001.0, 12000.0, "stone weighs about 2500"),
                Some(2500.0),
            ),
            ("shields", self.shields.as_ref(), number.at_most(1.0, "usual values are 0.047 to 0.10"), Some(0.10)),
            ("friction_angle", self.friction_angle.as_ref(), angle, Some(41.0)),
            ("critical_velocity", self.critical_velocity.as_ref(), Rule::positive("in m/s"), None),
            ("soil_size", self.soil_size.as_ref(), metres.at_most(0.2, IN_MILLIMETRES), None),
            ("filter_manning", self.filter_manning.as_ref(), manning, Some(0.02)),
            (
                "filter_factor",
                self.filter_factor.as_ref(),
                Rule::not_negative("a share").at_most(2.0, "write 0.25 for 25%"),
                Some(1.0),
            ),
            ("filter_size", self.filter_size.as_ref(), grain, None),
        ];
        let read = |(key, field, rule, default): (&'static str, Option<&Numeric>, Rule, Option<f64>)| {
            Some((
                key,
                field
                    .map(|field| inputs.get(key, field, rule))
                    .or_else(|| Some(inputs.default(key, rule, default?).into()))?,
            ))
        };
        Given(fields.into_iter().filter_map(read).collect())
    }
}

/// The outputs for one element of the inputs.
fn reach<'m>(inputs: &Inputs<'m>, shape: SectionShape, given: &Given, index: usize) -> IndexMap<&'static str, Term> {
    let optional = |key: &str| given.0.get(key).map(|value| inputs.expr(value.element(index)));
    let get = |key: &str| optional(key).unwrap_or(inputs.expr(f64::NAN));
    let discharge = get("discharge");
    let slope = get("slope");
    let stone = get("stone_size");
    let manning = optional("manning").unwrap_or_else(|| get("d90").pow(1.0 / 6.0) / 26.0);
    let geometry = Geometry::new(shape, &get);
    // A dry channel is solved for a nominal flow, which keeps NaN out, and then set to zero.
    let is_wet = discharge.above(0.0);
    let flow = is_wet.select(discharge, 1.0);
    let level = geometry.normal_depth(flow * manning / slope.sqrt());
    let water = geometry.at(level);
    let wet = |value: Expr<'m>| is_wet.select(value, 0.0);
    let depth = wet(level);
    let velocity = wet(flow / water.area);

    let weight = (get("stone_density") - WATER) * GRAVITY * stone;
    let bed_stress = WATER * GRAVITY * slope * depth;
    let bank_stress = 0.75 * bed_stress;
    let bed_resistance = get("shields") * weight;
    let friction = get("friction_angle").apply(Unary::Radians).apply(Unary::Sin);
    let bank_resistance =
        bed_resistance * (1.0 - geometry.bank_sine_squared(depth) / friction.pow(2.0)).max(0.0).sqrt();
    // The maker's curve of stone movement against the excess stress, as the thesis fits it.
    let deformation = |excess: Expr<'m>| stone * (0.306 * (excess / weight).max(1e-300).ln() + 2.328).max(0.0);
    let bed_deformation = deformation(bed_stress - bed_resistance);
    let bank_deformation = deformation(bank_stress - bank_resistance);
    let interface_velocity =
        wet(get("filter_factor") * (stone / 2.0).pow(2.0 / 3.0) * slope.sqrt() / get("filter_manning"));
    let erosion_velocity = optional("soil_size").map(|size| 16.1 * size.sqrt());
    let filter = optional("filter_size").zip(erosion_velocity).map(|(size, erosion)| {
        let thickness = size / 5.0 / 0.05 * (1.0 - (erosion / interface_velocity).pow(2.0));
        interface_velocity.above(erosion).select(thickness.max(0.15), 0.0)
    });
    let room = optional("thickness").map(|thickness| thickness - stone);

    let margins = [
        ("velocity_margin", optional("critical_velocity").map(|critical| critical - velocity)),
        ("bed_margin", Some(bed_resistance - bed_stress)),
        // A dry bank holds even with no resistance.
        ("bank_margin", Some(is_wet.select(bank_resistance - bank_stress, bank_resistance.max(f64::MIN_POSITIVE)))),
        ("bed_deformation_margin", room.map(|room| room - 0.5 * bed_deformation)),
        ("bank_deformation_margin", room.map(|room| room - 0.5 * bank_deformation)),
        ("subsoil_margin", erosion_velocity.map(|erosion| erosion - interface_velocity)),
    ];
    let results = [
        ("manning", manning),
        ("depth", depth),
        ("area", wet(water.area)),
        ("surface_width", wet(water.width)),
        ("hydraulic_radius", wet(water.area / water.perimeter)),
        ("velocity", velocity),
        ("froude", velocity / (GRAVITY * water.area / water.width).sqrt()),
        ("bed_stress", bed_stress),
        ("bank_stress", bank_stress),
        ("bed_resistance", bed_resistance),
        ("bank_resistance", bank_resistance),
        ("bed_deformation", bed_deformation),
        ("bank_deformation", bank_deformation),
        ("interface_velocity", interface_velocity),
    ];
    let echoed = ["discharge", "stone_size", "thickness", "critical_velocity"]
        .iter()
        .chain(shape.keys())
        .map(|key| (*key, optional(key)));
    let others = [("erosion_velocity", erosion_velocity), ("gravel_filter_thickness", filter)];
    let union = ("margin", margins.iter().filter_map(|margin| margin.1).reduce(Expr::min));
    let all =
        echoed.chain(results.map(|(name, value)| (name, Some(value)))).chain(others).chain(margins).chain([union]);
    all.filter_map(|(name, value)| Some((name, value?.term))).collect()
}
