//! A route over surveyed ground: the long profile that a main would follow.

mod lattice;
mod map;
mod points;
mod route;
mod surface;
mod triangles;

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use self::points::{Coordinate, Numbers};
use self::route::{Gaps, Station};
use self::surface::{Corner, Surface};
use super::inputs::{Inputs, Refusal};
use super::port::Port;
use super::unit::PortUnit;
use super::{Built, Outputs, System};
use crate::diagnostic::Checked;
use crate::formula::{Binary, Expr, Value};
use crate::message::Key;
use crate::numeric::recent::Recent;
use crate::results::{Drawing, Map};
use crate::source::{Kept, Numeric, keys};

const X: Port = coordinate("x");
const Y: Port = coordinate("y");
const Z: Port = coordinate("z");
const ROUTE_X: Port = coordinate("route_x");
const ROUTE_Y: Port = coordinate("route_y");
const STEP: Port = Port::positive("step", PortUnit::Metres);

const fn coordinate(key: &'static str) -> Port {
    Port::any(key, PortUnit::Metres).between(-1e9, 1e9, Key("terrain-off-the-earth"))
}

keys! {
    /// Coordinates are projected, in metres.
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct Terrain {
        /// The survey points' eastings.
        x: Numeric,
        /// The survey points' northings.
        y: Numeric,
        /// The survey points' elevations.
        z: Numeric,
        /// The eastings of the route's vertices, from upstream.
        route_x: Numeric,
        /// The northings of the route's vertices.
        route_y: Numeric,
        /// The horizontal distance between nodes; each vertex is a node too.
        step: Numeric,
        #[serde(skip)]
        surveys: Kept<Surveys>,
    }
}

/// A triangulation is too costly to repeat at every point of a sweep.
type Surveys = Recent<Result<Arc<Survey>, Refusal>, 4>;

/// The route laid out on the ground.
struct Survey {
    stations: Vec<Station>,
    gaps: Option<Gaps>,
    map: Map,
}

impl System for Terrain {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let x = Coordinate::read(inputs, X, &self.x);
        let y = Coordinate::read(inputs, Y, &self.y);
        let z = Coordinate::read_with_voids(inputs, Z, &self.z);
        let route_x = inputs.list(ROUTE_X, &self.route_x);
        let route_y = inputs.list(ROUTE_Y, &self.route_y);
        let step = inputs.scalar(STEP, &self.step);
        let points = inputs.common_length(Key("terrain-one-value-a-point"))?;
        let is_grid = x.is_of_grid && y.is_of_grid;

        // Only the elevations may be random.
        let x = x.fixed(inputs, points);
        let y = y.fixed(inputs, points);
        let route_x = inputs.numbers(ROUTE_X.key, route_x);
        let route_y = inputs.numbers(ROUTE_Y.key, route_y);
        let step = inputs.numbers(STEP.key, Value::Scalar(step.term));
        let plan = Plan { x: x?, y: y?, is_grid, route_x: route_x?, route_y: route_y?, step: step?[0] };
        let central_z = z.central(inputs, points);

        let arguments = [plan.x.all(), plan.y.all(), central_z.all(), &plan.route_x, &plan.route_y, &[plan.step]];
        let survey = inputs.accept(self.surveys.0.get_by_digest(&arguments, || plan.survey(central_z.all())))?;
        Ok(Built {
            drawing: Some(Drawing::Terrain(Box::new(survey.map.clone()))),
            warnings: survey.gaps.iter().map(|gaps| gaps.warning(inputs.name())).collect(),
            ..Built::giving(inputs, profile(inputs, &survey.stations, &z))
        })
    }
}

/// The survey points and the route, seen from above.
struct Plan {
    x: Numbers,
    y: Numbers,
    is_grid: bool,
    route_x: Vec<f64>,
    route_y: Vec<f64>,
    step: f64,
}

impl Plan {
    fn survey(&self, z: &[f64]) -> Result<Arc<Survey>, Refusal> {
        let surface = Surface::new(self.x.all(), self.y.all(), z, self.is_grid)?;
        let vertices = route::vertices(&self.route_x, &self.route_y)?;
        let stations = route::stations(&surface, &vertices, self.step)?;
        let gaps = Gaps::along(&surface, &stations);
        Ok(Arc::new(Survey { stations, gaps, map: map::draw(&surface, vertices) }))
    }
}

/// Each station after the first is a node, which ends a segment.
fn profile(inputs: &Inputs, stations: &[Station], z: &Coordinate) -> Outputs {
    let elevations: Vec<Expr> = stations.iter().map(|station| elevation(inputs, station, z)).collect();
    let mut lengths = Vec::new();
    for i in 1..stations.len() {
        let rise = elevations[i] - elevations[i - 1];
        lengths.push(rise.with(Binary::Hypot, stations[i].chainage - stations[i - 1].chainage));
    }
    let nodes = &stations[1..];
    vec![
        ("start_elevation", PortUnit::Metres, Value::Scalar(elevations[0].term)),
        ("chainage", PortUnit::Metres, nodes.iter().map(|node| node.chainage).collect()),
        ("x", PortUnit::Metres, nodes.iter().map(|node| node.at[0]).collect()),
        ("y", PortUnit::Metres, nodes.iter().map(|node| node.at[1]).collect()),
        ("elevation", PortUnit::Metres, elevations[1..].iter().copied().collect()),
        ("length", PortUnit::Metres, lengths.into_iter().collect()),
    ]
}

/// Interpolated from one corner, so that level ground stays exactly level.
fn elevation<'m>(inputs: &Inputs<'m>, station: &Station, z: &Coordinate) -> Expr<'m> {
    let level = |corner: &Corner| inputs.expr(z.of_point(corner.point));
    let first = level(&station.corners[0]);
    station.corners[1..].iter().fold(first, |sum, corner| sum + corner.weight * (level(corner) - first))
}
