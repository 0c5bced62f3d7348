//! What a closure of the downstream valve does to the pressures: by the transient, or by the linear envelope.

use std::ops::RangeInclusive;

use super::Main;
use super::hammer::Solution;
use super::transient::Transient;
use crate::diagnostic::{Checked, fault};
use crate::formula::{Expr, Value};
use crate::message::message;
use crate::results::Warning;
use crate::systems::inputs::Inputs;
use crate::systems::unit::PortUnit;
use crate::systems::{GRAVITY, Outputs};

/// m/s: from a soft hose to a rock tunnel.
pub const WAVE_SPEEDS: RangeInclusive<f64> = 100.0..=1600.0;
/// m: the atmosphere, less the vapour pressure of cold water.
const VACUUM: f64 = 10.1;

pub struct Surge {
    pub outputs: Outputs,
    pub max_pressure: Value,
    pub warnings: Vec<Warning>,
    pub transient: Option<Transient>,
}

impl<'m> Main<'m> {
    /// As given, or by Allievi's formula; `None` without either.
    pub(super) fn wave_speeds(&self) -> Option<Value> {
        let Some(wall) = &self.wall_thickness else {
            return self.wave_speed.as_ref().map(|speed| self.each(&|i| self.at(speed, i)));
        };
        Some(self.each(&|i| {
            let flexibility = self.at(&self.allievi_k, i) * self.at(&self.diameter, i) / self.at(wall, i);
            9900.0 / (48.3 + flexibility).sqrt()
        }))
    }

    /// The surge at the valve, falling in a straight line to the source; `None` if no key gives one.
    pub(super) fn linear_surge(&self, system: &str, chainage: &[Expr<'m>], velocity: &Value) -> Option<Surge> {
        let at_valve = match self.wave_speeds() {
            // Joukowsky's a V / g, of the segment where it is greatest.
            Some(speed) => {
                (0..self.segments).map(|i| self.at(&speed, i) * self.at(velocity, i) / GRAVITY).reduce(Expr::max)?
            }
            None => self.surge_head?,
        };
        let surge = self.each(&|i| at_valve * (chainage[i] / chainage[self.segments - 1]));
        let max_pressure = self.each(&|i| self.static_pressure(i) + self.at(&surge, i));
        let min_pressure = self.each(&|i| self.static_pressure(i) - self.at(&surge, i));
        let outputs = in_metres_of_water([
            ("surge", surge),
            ("max_pressure", max_pressure.clone()),
            ("min_pressure", min_pressure),
        ]);
        let warning = Warning::new("surge_envelope", message!("hammer-linear-envelope", system = system));
        Some(Surge { outputs, max_pressure, warnings: vec![warning], transient: None })
    }

    pub(super) fn transient_surge(&self, inputs: &Inputs, solution: Solution, wave_speed: Value) -> Surge {
        let Solution { max_head, min_head, time, valve_head, mesh } = solution;
        let pressures = |heads: &Value| self.each(&|i| self.at(heads, i) - self.at(&self.elevation, i));
        let max_pressure = pressures(&max_head);
        let min_pressure = pressures(&min_head);
        let cavitation_margin = self.each(&|i| self.at(&min_pressure, i) + VACUUM);
        let cells = mesh.grid.cells as f64;
        let transient = Transient {
            system: inputs.name().into(),
            mesh,
            envelopes: [&max_head, &min_head].map(|heads| heads.terms().to_vec()),
            margins: cavitation_margin.terms().to_vec(),
        };
        let separation = transient.separation(&inputs.at_centre(&transient.margins), message!("hammer-at-the-means"));
        let surge = self.each(&|i| self.at(&max_head, i) - self.source_head);
        let mut outputs = in_metres_of_water([
            ("max_head", max_head),
            ("min_head", min_head),
            ("surge", surge),
            ("max_pressure", max_pressure.clone()),
            ("min_pressure", min_pressure),
            ("cavitation_margin", cavitation_margin),
            ("valve_head", valve_head),
        ]);
        outputs.push(("time", PortUnit::Seconds, time));
        outputs.push(("wave_speed", PortUnit::MetresPerSecond, wave_speed));
        outputs.push(("cells", PortUnit::Number, cells.into()));
        let warnings = separation.into_iter().chain(transient.unsettled()).collect();
        Surge { outputs, max_pressure, warnings, transient: Some(transient) }
    }

    pub(super) fn without_surge(&self) -> Surge {
        let max_pressure = self.each(&|i| self.static_pressure(i));
        Surge { outputs: Vec::new(), max_pressure, warnings: Vec::new(), transient: None }
    }
}

fn in_metres_of_water<const N: usize>(heads: [(&'static str, Value); N]) -> Outputs {
    heads.into_iter().map(|(name, value)| (name, PortUnit::MetresOfWater, value)).collect()
}

/// Refuses a wall that gives a wave speed which no pipe has.
pub fn check_wave_speeds(inputs: &Inputs, speeds: &Value) -> Checked<()> {
    let speeds = inputs.at_centre(speeds.terms());
    match speeds.iter().position(|speed| speed.is_finite() && !WAVE_SPEEDS.contains(speed)) {
        Some(row) => {
            inputs.refuse("wall_thickness", fault!("hammer-wall-gives-speed", speed = speeds[row], row = row + 1))
        }
        None => Ok(()),
    }
}
