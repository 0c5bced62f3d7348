//! A route over surveyed ground: the long profile that a main would follow.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::inputs::{Inputs, Rule};
use super::surface::{Corners, Surface};
use super::{Built, System, named};
use crate::diagnostic::{Checked, Fault};
use crate::formula::{Binary, Expr, MOST_ELEMENTS, Value};
use crate::numeric::math::brief;
use crate::numeric::recent::Recent;
use crate::results::{Drawing, Map};
use crate::source::{Kept, Numeric, keys};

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

/// A node of the route; the first is its start.
struct Station {
    chainage: f64,
    at: [f64; 2],
    corners: Corners,
}

/// A triangulation is too costly to repeat at every point of a sweep. An error names the key at fault.
type Surveys = Recent<Arc<Result<Survey, (&'static str, Fault)>>, 4>;

struct Survey {
    stations: Vec<Station>,
    map: Map,
}

type KeyFault = (&'static str, Fault);

impl System for Terrain {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let metres = Rule::any("in metres").between(-1e9, 1e9, "this is off the Earth");
        let [x, y, z] =
            [("x", &self.x), ("y", &self.y), ("z", &self.z)].map(|(key, field)| inputs.get(key, field, metres));
        let [route_x, route_y] = [("route_x", &self.route_x), ("route_y", &self.route_y)]
            .map(|(key, field)| inputs.list(key, field, metres));
        let step = Value::Scalar(inputs.scalar("step", &self.step, Rule::positive("in metres")).term);
        let count = inputs.common_length("survey point")?;
        let spread = |value: &Value| Value::from_fn(Some(count), |index| value.element(index));
        let plan =
            [("x", &spread(&x)), ("y", &spread(&y)), ("route_x", &route_x), ("route_y", &route_y), ("step", &step)];
        let [x, y, route_x, route_y, step] = plan.map(|(key, value)| inputs.numbers(key, value.clone()));
        let x = x?;
        let y = y?;
        let route_x = route_x?;
        let route_y = route_y?;
        let step = step?;
        let central_z = inputs.reader.graph.at_centre(spread(&z).terms());

        let survey = self.surveys.0.get_by_digest(&[&x, &y, &central_z, &route_x, &route_y, &step], || {
            Arc::new(
                Surface::new(&x, &y, &central_z).and_then(|surface| Survey::new(&surface, &route_x, &route_y, step[0])),
            )
        });
        let Survey { stations, map } =
            survey.as_ref().as_ref().map_or_else(|(key, fault)| inputs.refuse(key, fault.clone()), Some)?;
        let elevation = |station: &Station| -> Expr {
            // From one corner, so that level ground stays exactly level.
            let [first, second, third] = station.corners.map(|(point, _)| inputs.expr(z.element(point)));
            first + station.corners[1].1 * (second - first) + station.corners[2].1 * (third - first)
        };
        let (elevations, nodes): (Vec<Expr>, _) = (stations.iter().map(elevation).collect(), &stations[1..]);
        let lengths = (1..stations.len()).map(|i| {
            (elevations[i] - elevations[i - 1]).with(Binary::Hypot, stations[i].chainage - stations[i - 1].chainage)
        });
        let outputs = [
            ("start_elevation", Value::Scalar(elevations[0].term)),
            ("chainage", nodes.iter().map(|node| node.chainage).collect()),
            ("x", nodes.iter().map(|node| node.at[0]).collect()),
            ("y", nodes.iter().map(|node| node.at[1]).collect()),
            ("elevation", elevations[1..].iter().copied().collect()),
            ("length", lengths.collect()),
        ];
        Some(Built {
            outputs: named(outputs),
            drawing: Some(Drawing::Terrain(Box::new(map.clone()))),
            ..Built::default()
        })
    }
}

impl Survey {
    fn new(surface: &Surface, route_x: &[f64], route_y: &[f64], step: f64) -> Result<Self, KeyFault> {
        let fault = |key, message: String, hint: &str| (key, Fault::new(message).hint(hint));
        if route_x.len() != route_y.len() {
            let message = format!("`route_y` has {} values, but `route_x` has {}", route_y.len(), route_x.len());
            return Err(fault("route_y", message, "give both for each vertex"));
        }
        let route: Vec<[f64; 2]> = route_x.iter().zip(route_y).map(|(x, y)| [*x, *y]).collect();
        let station = |chainage: f64, at: [f64; 2], what: &dyn Fn() -> String| match surface.corners(at) {
            Some(corners) => Ok(Station { chainage, at, corners }),
            None => {
                let [[west, south], [east, north]] = surface.bounds.map(|corner| corner.map(|x| x.to_string()));
                let hint = format!(
                    "the survey spans x from {west} to {east} and y from {south} to {north}; move the route inside its outline, or add points"
                );
                Err(fault(
                    "route_x",
                    format!("{}, at ({}, {}), lies outside the surveyed area", what(), at[0], at[1]),
                    &hint,
                ))
            }
        };
        for (index, vertex) in route.iter().enumerate() {
            station(0.0, *vertex, &|| format!("vertex {} of the route", index + 1))?;
        }
        let leg_length = |leg: &[[f64; 2]]| libm::hypot(leg[1][0] - leg[0][0], leg[1][1] - leg[0][1]);
        let total: f64 = route.windows(2).map(leg_length).sum();
        if total == 0.0 {
            return Err(fault("route_x", "the route has no length".into(), "give at least two different vertices"));
        } else if total < 1.0 && total < step {
            let message = format!("the whole route is {} long, so its coordinates look like degrees", brief(total));
            return Err(fault("route_x", message, "x and y are projected coordinates in metres, such as UTM"));
        } else if total / step > MOST_ELEMENTS as f64 {
            return Err(fault("step", "a vector is limited to 10 million elements".into(), "take a longer `step`"));
        }
        let mut stations = vec![station(0.0, route[0], &String::new)?];
        let mut start = 0.0;
        for (index, leg) in route.windows(2).enumerate().filter(|(_, leg)| leg_length(leg) > 0.0) {
            let length = leg_length(leg);
            let what = || format!("the route after vertex {}", index + 1);
            // A multiple of the step that falls on a vertex is that vertex.
            let steps = ((start / step + 1e-7).floor() as u64 + 1..).map(|count| count as f64 * step);
            for chainage in steps.take_while(|chainage| *chainage < start + length - 1e-7 * step) {
                let at = [0, 1].map(|axis| leg[0][axis] + (leg[1][axis] - leg[0][axis]) * (chainage - start) / length);
                stations.push(station(chainage, at, &what)?);
            }
            start += length;
            stations.push(station(start, leg[1], &what)?);
        }
        Ok(Self { stations, map: surface.map(route) })
    }
}
