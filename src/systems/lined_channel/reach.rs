//! One reach of a lined channel: its uniform flow, what that does to the lining and the subsoil, and the margins.

use super::section::{Geometry, SectionShape, Wetted};
use super::{
    BANK_ANGLE, BOTTOM_WIDTH, CRITICAL_VELOCITY, D90, DISCHARGE, FILTER_FACTOR, FILTER_MANNING, FILTER_SIZE,
    FRICTION_ANGLE, Given, MANNING, SHIELDS, SLOPE, SOIL_SIZE, STONE_DENSITY, STONE_SIZE, THICKNESS, TOP_WIDTH,
};
use crate::formula::{Expr, Graph, Term, Unary};
use crate::systems::GRAVITY;
use crate::systems::port::Port;
use crate::systems::unit::PortUnit;

/// kg/m³.
const WATER_DENSITY: f64 = 1000.0;
/// The stress on the banks, as a share of that on the bed.
const BANK_STRESS_SHARE: f64 = 0.75;
/// m, of a gravel filter where one is needed at all.
const THINNEST_FILTER: f64 = 0.15;

/// One element of the inputs.
pub struct Reach<'a> {
    pub graph: &'a Graph,
    pub shape: SectionShape,
    pub given: &'a Given,
    pub index: usize,
}

/// Uniform flow by Manning's equation.
struct Flow<'a> {
    manning: Expr<'a>,
    geometry: Geometry<'a>,
    is_wet: Expr<'a>,
    /// For a nominal flow, if the channel is dry.
    water: Wetted<'a>,
    depth: Expr<'a>,
    velocity: Expr<'a>,
}

impl<'a> Flow<'a> {
    fn zero_if_dry(&self, value: Expr<'a>) -> Expr<'a> {
        self.is_wet.select(value, 0.0)
    }
}

/// The lining on the bed, or on the banks.
struct Lining<'a> {
    /// Pa.
    stress: Expr<'a>,
    /// Pa.
    resistance: Expr<'a>,
    /// m.
    deformation: Expr<'a>,
}

/// What lies under the lining.
struct Subsoil<'a> {
    interface_velocity: Expr<'a>,
    erosion_velocity: Option<Expr<'a>>,
    filter_thickness: Option<Expr<'a>>,
}

/// An output, unless an input that it needs is absent.
type Optional<'a> = (&'static str, PortUnit, Option<Expr<'a>>);

impl<'a> Reach<'a> {
    fn optional(&self, port: Port) -> Option<Expr<'a>> {
        self.given.get(port.key).map(|value| self.graph.expr(value.element(self.index)))
    }

    /// NaN for an input that is absent.
    fn get(&self, port: Port) -> Expr<'a> {
        self.optional(port).unwrap_or(self.graph.expr(f64::NAN))
    }

    /// Every reach of a channel gives the same names, in the same order.
    pub fn outputs(&self) -> Vec<(&'static str, PortUnit, Term)> {
        let flow = self.flow();
        let (bed, bank) = self.bed_and_bank(&flow);
        let subsoil = self.subsoil(&flow);
        let margins = self.margins(&flow, &bed, &bank, &subsoil);

        let mut outputs: Vec<Optional> = Vec::new();
        let dimensions =
            [BOTTOM_WIDTH, TOP_WIDTH, BANK_ANGLE].into_iter().filter(|port| self.shape.keys().contains(&port.key));
        for port in [DISCHARGE, STONE_SIZE, THICKNESS, CRITICAL_VELOCITY].into_iter().chain(dimensions) {
            outputs.push((port.key, port.unit, self.optional(port)));
        }
        let water = &flow.water;
        outputs.extend([
            ("manning", PortUnit::Manning, Some(flow.manning)),
            ("depth", PortUnit::Metres, Some(flow.depth)),
            ("area", PortUnit::SquareMetres, Some(flow.zero_if_dry(water.area))),
            ("surface_width", PortUnit::Metres, Some(flow.zero_if_dry(water.width))),
            ("hydraulic_radius", PortUnit::Metres, Some(flow.zero_if_dry(water.area / water.perimeter))),
            ("velocity", PortUnit::MetresPerSecond, Some(flow.velocity)),
            ("froude", PortUnit::Number, Some(flow.velocity / (GRAVITY * water.area / water.width).sqrt())),
            ("bed_stress", PortUnit::Pascals, Some(bed.stress)),
            ("bank_stress", PortUnit::Pascals, Some(bank.stress)),
            ("bed_resistance", PortUnit::Pascals, Some(bed.resistance)),
            ("bank_resistance", PortUnit::Pascals, Some(bank.resistance)),
            ("bed_deformation", PortUnit::Metres, Some(bed.deformation)),
            ("bank_deformation", PortUnit::Metres, Some(bank.deformation)),
            ("interface_velocity", PortUnit::MetresPerSecond, Some(subsoil.interface_velocity)),
            ("erosion_velocity", PortUnit::MetresPerSecond, subsoil.erosion_velocity),
            ("gravel_filter_thickness", PortUnit::Metres, subsoil.filter_thickness),
        ]);
        outputs.extend(margins);
        // The six are in three units, so only the sign of the least has a meaning.
        outputs.push((
            "margin",
            PortUnit::Number,
            margins.iter().filter_map(|(_, _, margin)| *margin).reduce(Expr::min),
        ));
        outputs.into_iter().filter_map(|(name, unit, value)| Some((name, unit, value?.term))).collect()
    }

    fn flow(&self) -> Flow<'a> {
        let manning = self.optional(MANNING).unwrap_or_else(|| self.get(D90).pow(1.0 / 6.0) / 26.0);
        let width = if self.shape == SectionShape::Parabola { TOP_WIDTH } else { BOTTOM_WIDTH };
        let geometry = Geometry::new(self.shape, self.get(width), self.get(BANK_ANGLE));
        // A dry channel is solved for a nominal flow, which keeps NaN out, and then set to zero.
        let is_wet = self.get(DISCHARGE).above(0.0);
        let discharge = is_wet.select(self.get(DISCHARGE), 1.0);
        let level = geometry.normal_depth(discharge * manning / self.get(SLOPE).sqrt());
        let water = geometry.at(level);
        let depth = is_wet.select(level, 0.0);
        let velocity = is_wet.select(discharge / water.area, 0.0);
        Flow { manning, geometry, is_wet, water, depth, velocity }
    }

    fn bed_and_bank(&self, flow: &Flow<'a>) -> (Lining<'a>, Lining<'a>) {
        let stone_size = self.get(STONE_SIZE);
        let weight = (self.get(STONE_DENSITY) - WATER_DENSITY) * GRAVITY * stone_size;
        let bed_stress = WATER_DENSITY * GRAVITY * self.get(SLOPE) * flow.depth;
        let bank_stress = BANK_STRESS_SHARE * bed_stress;
        let bed_resistance = self.get(SHIELDS) * weight;
        let friction_sine = self.get(FRICTION_ANGLE).apply(Unary::Radians).apply(Unary::Sin);
        let steepness = flow.geometry.bank_sine_squared(flow.depth) / friction_sine.pow(2.0);
        let bank_resistance = bed_resistance * (1.0 - steepness).max(0.0).sqrt();
        let bed_deformation = deformation(bed_stress - bed_resistance, weight, stone_size);
        let bank_deformation = deformation(bank_stress - bank_resistance, weight, stone_size);
        (
            Lining { stress: bed_stress, resistance: bed_resistance, deformation: bed_deformation },
            Lining { stress: bank_stress, resistance: bank_resistance, deformation: bank_deformation },
        )
    }

    fn subsoil(&self, flow: &Flow<'a>) -> Subsoil<'a> {
        // Manning's equation among the stones, with half their size as the hydraulic radius.
        let seepage = self.get(FILTER_FACTOR) * (self.get(STONE_SIZE) / 2.0).pow(2.0 / 3.0) * self.get(SLOPE).sqrt()
            / self.get(FILTER_MANNING);
        let interface_velocity = flow.zero_if_dry(seepage);
        let erosion_velocity = self.optional(SOIL_SIZE).map(|size| 16.1 * size.sqrt());
        let filter = self.optional(FILTER_SIZE).zip(erosion_velocity);
        let filter_thickness = filter.map(|(size, erosion)| filter_thickness(size, interface_velocity, erosion));
        Subsoil { interface_velocity, erosion_velocity, filter_thickness }
    }

    fn margins(
        &self,
        flow: &Flow<'a>,
        bed: &Lining<'a>,
        bank: &Lining<'a>,
        subsoil: &Subsoil<'a>,
    ) -> [Optional<'a>; 6] {
        let room = self.optional(THICKNESS).map(|thickness| thickness - self.get(STONE_SIZE));
        let velocity_margin = self.optional(CRITICAL_VELOCITY).map(|critical| critical - flow.velocity);
        let bed_margin = bed.resistance - bed.stress;
        // A dry bank holds even with no resistance.
        let bank_margin = flow.is_wet.select(bank.resistance - bank.stress, bank.resistance.max(f64::MIN_POSITIVE));
        [
            ("velocity_margin", PortUnit::MetresPerSecond, velocity_margin),
            ("bed_margin", PortUnit::Pascals, Some(bed_margin)),
            ("bank_margin", PortUnit::Pascals, Some(bank_margin)),
            ("bed_deformation_margin", PortUnit::Metres, room.map(|room| room - 0.5 * bed.deformation)),
            ("bank_deformation_margin", PortUnit::Metres, room.map(|room| room - 0.5 * bank.deformation)),
            (
                "subsoil_margin",
                PortUnit::MetresPerSecond,
                subsoil.erosion_velocity.map(|erosion| erosion - subsoil.interface_velocity),
            ),
        ]
    }
}

/// The maker's curve of stone movement against the excess stress, as the thesis fits it. The `weight` is that of a
/// layer of stones under water, in Pa.
fn deformation<'a>(excess_stress: Expr<'a>, weight: Expr<'a>, stone_size: Expr<'a>) -> Expr<'a> {
    stone_size * (0.306 * (excess_stress / weight).max(1e-300).ln() + 2.328).max(0.0)
}

/// Of the gravel that slows the water to what the subsoil bears; zero if it bears the flow as it is.
fn filter_thickness<'a>(gravel_size: Expr<'a>, interface_velocity: Expr<'a>, erosion_velocity: Expr<'a>) -> Expr<'a> {
    let thickness = gravel_size / 5.0 / 0.05 * (1.0 - (erosion_velocity / interface_velocity).pow(2.0));
    interface_velocity.above(erosion_velocity).select(thickness.max(THINNEST_FILTER), 0.0)
}
