//! Sets out stations along a route: at each vertex, and at each multiple of a step.

use super::surface::{Corners, Surface, in_full};
use super::{ROUTE_X, ROUTE_Y, STEP};
use crate::diagnostic::{Fault, fault};
use crate::formula::MOST_ELEMENTS;
use crate::message::{Key, message};
use crate::results::Warning;
use crate::systems::inputs::{Refusal, lengths_differ};

/// A multiple of the step that falls within this share of a step of a vertex is that vertex.
const SAME_STATION: f64 = 1e-7;
/// A station further than this many spacings from the points that give its elevation is in a gap of the survey.
const WIDEST_REACH: f64 = 2.5;

/// A node of the route; the first is its start.
pub struct Station {
    pub chainage: f64,
    pub at: [f64; 2],
    pub corners: Corners,
}

/// The stations that lie in gaps of the survey.
pub struct Gaps {
    count: usize,
    /// That of the station which is furthest from the survey, and how far it is.
    chainage: f64,
    reach: f64,
    spacing: f64,
}

impl Gaps {
    pub fn along(surface: &Surface, stations: &[Station]) -> Option<Self> {
        let spacing = surface.spacing();
        let mut gaps = Self { count: 0, chainage: 0.0, reach: 0.0, spacing };
        for station in stations {
            let reach = surface.reach(station.at, &station.corners);
            gaps.count += usize::from(reach > WIDEST_REACH * spacing);
            if reach > gaps.reach {
                gaps.reach = reach;
                gaps.chainage = station.chainage;
            }
        }
        (gaps.count > 0).then_some(gaps)
    }

    pub fn warning(&self, system: &str) -> Warning {
        let message = message!(
            "terrain-survey-gap",
            system = system,
            count = self.count,
            chainage = self.chainage,
            reach = self.reach,
            spacing = self.spacing,
        );
        Warning::new("survey_gap", message)
    }
}

/// A part of the route, by the index of its vertex.
#[derive(Clone, Copy)]
enum Part {
    Vertex(usize),
    LegAfter(usize),
}

pub fn vertices(x: &[f64], y: &[f64]) -> Result<Vec<[f64; 2]>, Refusal> {
    if x.len() != y.len() {
        let fault = lengths_differ(ROUTE_Y.key, y.len(), ROUTE_X.key, x.len());
        return Err(Refusal::new(ROUTE_Y.key, fault.hint(Key("terrain-give-both-coordinates"))));
    }
    Ok(x.iter().zip(y).map(|(x, y)| [*x, *y]).collect())
}

pub fn stations(surface: &Surface, vertices: &[[f64; 2]], step: f64) -> Result<Vec<Station>, Refusal> {
    for (index, vertex) in vertices.iter().enumerate() {
        station(surface, 0.0, *vertex, Part::Vertex(index))?;
    }
    check_length(vertices.windows(2).map(leg_length).sum(), step)?;
    let mut stations = vec![station(surface, 0.0, vertices[0], Part::Vertex(0))?];
    let mut start = 0.0;
    for (index, leg) in vertices.windows(2).enumerate().filter(|(_, leg)| leg_length(leg) > 0.0) {
        let length = leg_length(leg);
        let first_step = (start / step + SAME_STATION).floor() as u64 + 1;
        let multiples = (first_step..).map(|count| count as f64 * step);
        for chainage in multiples.take_while(|chainage| *chainage < start + length - SAME_STATION * step) {
            let at = [0, 1].map(|axis| leg[0][axis] + (leg[1][axis] - leg[0][axis]) * (chainage - start) / length);
            stations.push(station(surface, chainage, at, Part::LegAfter(index))?);
        }
        start += length;
        stations.push(station(surface, start, leg[1], Part::LegAfter(index))?);
    }
    Ok(stations)
}

fn leg_length(leg: &[[f64; 2]]) -> f64 {
    libm::hypot(leg[1][0] - leg[0][0], leg[1][1] - leg[0][1])
}

fn check_length(total: f64, step: f64) -> Result<(), Refusal> {
    if total == 0.0 {
        Err(Refusal::new(ROUTE_X.key, fault!("terrain-route-has-no-length")))
    } else if total < 1.0 && total < step {
        Err(Refusal::new(ROUTE_X.key, fault!("terrain-route-in-degrees", length = total)))
    } else if total / step > MOST_ELEMENTS as f64 {
        Err(Refusal::new(STEP.key, fault!("terrain-too-many-stations")))
    } else {
        Ok(())
    }
}

fn station(surface: &Surface, chainage: f64, at: [f64; 2], part: Part) -> Result<Station, Refusal> {
    match surface.corners(at) {
        Some(corners) => Ok(Station { chainage, at, corners }),
        None => Err(Refusal::new(ROUTE_X.key, outside_the_survey(surface, at, part))),
    }
}

fn outside_the_survey(surface: &Surface, at: [f64; 2], part: Part) -> Fault {
    let [x, y] = at.map(in_full);
    let fault = match part {
        Part::Vertex(index) => fault!("terrain-vertex-outside", vertex = index + 1, x = x, y = y),
        Part::LegAfter(index) => fault!("terrain-leg-outside", vertex = index + 1, x = x, y = y),
    };
    let [[west, south], [east, north]] = surface.bounds.map(|corner| corner.map(in_full));
    fault.hint(message!("terrain-survey-spans", west = west, east = east, south = south, north = north))
}
