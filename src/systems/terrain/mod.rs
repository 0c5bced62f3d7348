//! A route over surveyed ground: the long profile that a main would follow.

mod map;
mod route;
mod surface;

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use self::route::Station;
use self::surface::Surface;
use super::inputs::{Inputs, Refusal, spread};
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
    map: Map,
}

impl System for Terrain {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let x = inputs.get(X, &self.x);
        let y = inputs.get(Y, &self.y);
        let z = inputs.get(Z, &self.z);
        let route_x = inputs.list(ROUTE_X, &self.route_x);
        let route_y = inputs.list(ROUTE_Y, &self.route_y);
        let step = inputs.scalar(STEP, &self.step);
        let points = inputs.common_length(Key("terrain-one-value-a-point"))?;

        // Only the elevations may be random.
        let x = inputs.numbers(X.key, spread(&x, points));
        let y = inputs.numbers(Y.key, spread(&y, points));
        let route_x = inputs.numbers(ROUTE_X.key, route_x);
        let route_y = inputs.numbers(ROUTE_Y.key, route_y);
        let step = inputs.numbers(STEP.key, Value::Scalar(step.term));
        let plan = Plan { x: x?, y: y?, route_x: route_x?, route_y: route_y?, step: step?[0] };
        let central_z = inputs.at_centre(spread(&z, points).terms());

        let arguments: [&[f64]; 6] = [&plan.x, &plan.y, &central_z, &plan.route_x, &plan.route_y, &[plan.step]];
        let survey = inputs.accept(self.surveys.0.get_by_digest(&arguments, || plan.survey(&central_z)))?;
        Ok(Built {
            drawing: Some(Drawing::Terrain(Box::new(survey.map.clone()))),
            ..Built::giving(inputs, profile(inputs, &survey.stations, &z))
        })
    }
}

/// The survey points and the route, seen from above.
struct Plan {
    x: Vec<f64>,
    y: Vec<f64>,
    route_x: Vec<f64>,
    route_y: Vec<f64>,
    step: f64,
}

impl Plan {
    fn survey(&self, z: &[f64]) -> Result<Arc<Survey>, Refusal> {
        let surface = Surface::new(&self.x, &self.y, z)?;
        let vertices = route::vertices(&self.route_x, &self.route_y)?;
        let stations = route::stations(&surface, &vertices, self.step)?;
        Ok(Arc::new(Survey { stations, map: map::draw(&surface, vertices) }))
    }
}

/// Each station after the first is a node, which ends a segment.
fn profile(inputs: &Inputs, stations: &[Station], z: &Value) -> Outputs {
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
fn elevation<'m>(inputs: &Inputs<'m>, station: &Station, z: &Value) -> Expr<'m> {
    let [first, second, third] = station.corners.map(|corner| inputs.expr(z.element(corner.point)));
    first + station.corners[1].weight * (second - first) + station.corners[2].weight * (third - first)
}
