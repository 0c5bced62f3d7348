//! Built-in systems. Each reads its inputs and adds its outputs to the graph, in SI units.

mod break_records;
pub mod command;
mod drip_line;
mod extremes;
mod gravity_main;
mod inputs;
mod lined_channel;
pub mod network;
mod pipe;
mod pipe_section;
mod pipe_span;
mod port;
mod range;
mod terrain;
mod trench_load;
mod unit;
mod yardstick;

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

pub use self::break_records::class_of;
pub use self::extremes::not_stationary;
pub use self::gravity_main::{Mesh, Transient};
use self::inputs::{Inputs, Reading};
use self::network::Network;
use self::unit::PortUnit;
pub use self::yardstick::Yardstick;
use crate::diagnostic::Checked;
use crate::files::Files;
use crate::formula::Value;
use crate::results::{Drawing, Warning};
use crate::source::{Document, Formulas, Place, Problem, Reader};
use crate::units::Unit;

/// m/s², as in the studies.
const GRAVITY: f64 = 9.81;

/// A kind of system. The type that implements it holds its keys, and its module declares a `Port` for each numeric one.
pub trait System: Formulas {
    /// Reads its files, once a scenario.
    fn load(&mut self, _name: &str, _document: &Document, _files: &mut Files) -> Result<(), Problem> {
        Ok(())
    }

    /// Adds its outputs to the graph, once for each set of parameter values.
    fn build(&self, inputs: &Inputs) -> Checked<Built>;

    /// The external program that it starts, which needs the user's permission.
    fn program(&self) -> Option<&command::Program> {
        None
    }
}

/// Declares the choices of `kind`. The comment on each is its help in the schema.
macro_rules! registry {
    ($($(#[$help:meta])* $name:literal => $variant:ident($keys:ty),)*) => {
        #[derive(Deserialize, JsonSchema)]
        #[serde(tag = "kind")]
        pub enum SystemKind {
            $($(#[$help])* #[serde(rename = $name)] $variant(Box<$keys>),)*
        }

        #[cfg(test)]
        const NAMES: &[&str] = &[$($name),*];

        impl SystemKind {
            /// As a scenario writes it.
            pub fn name(&self) -> &'static str {
                match self { $(Self::$variant(_) => $name,)* }
            }

            pub fn system(&self) -> &dyn System {
                match self { $(Self::$variant(keys) => keys.as_ref(),)* }
            }

            pub fn system_mut(&mut self) -> &mut dyn System {
                match self { $(Self::$variant(keys) => keys.as_mut(),)* }
            }
        }
    };
}

registry! {
    /// A pipeline fed by gravity: heads and pressures at the end of each segment.
    "gravity_main" => GravityMain(gravity_main::GravityMain),
    /// A stone-lined channel in uniform flow: its depth and six failure margins.
    "lined_channel" => LinedChannel(lined_channel::LinedChannel),
    /// A route over survey points: the profile for a gravity main, and a map.
    "terrain" => Terrain(terrain::Terrain),
    /// Drip emitters under test: indicators of wear and the service life.
    "drip_line" => DripLine(drip_line::DripLine),
    /// A table of pipes and a table of their breaks, joined for `break_model`.
    "break_records" => BreakRecords(break_records::BreakRecords),
    /// A dated series: its yearly maxima and minima, and its peaks over a threshold.
    "extremes" => Extremes(extremes::Extremes),
    /// Across a buried pipe: the moment and thrust round the ring, by finite elements.
    "pipe_section" => PipeSection(pipe_section::PipeSection),
    /// Along a buried pipe: a jointed beam on springs between two manholes.
    "pipe_span" => PipeSpan(pipe_span::PipeSpan),
    /// Marston's load on a pipe in a trench, and Spangler's deflection.
    "trench_load" => TrenchLoad(trench_load::TrenchLoad),
    /// Your own solver, as an external program. It runs only with `--allow-commands`.
    "command" => Command(command::Command),
}

impl SystemKind {
    /// Reads the system at `place`, and adds its outputs to the reader's graph.
    pub fn build(&self, reader: Reader, place: Place, mesh_to_keep: Option<Arc<Mesh>>) -> Checked<Built> {
        let inputs = Inputs::new(reader, place, mesh_to_keep);
        let built = self.system().build(&inputs)?;
        inputs.outcome()?;
        Ok(Built { keys: inputs.into_readings(), ..built })
    }
}

/// A system at one set of parameter values.
#[derive(Clone, Default)]
pub struct Built {
    pub outputs: IndexMap<Cow<'static, str>, Value>,
    /// Those of the outputs that have one.
    pub units: IndexMap<Cow<'static, str>, Unit>,
    /// What a figure needs besides the outputs.
    pub drawing: Option<Drawing>,
    /// Doubts about the design, with the variables at their centre.
    pub warnings: Vec<Warning>,
    /// Its ports, in the order in which they were read.
    pub keys: Vec<(&'static str, Reading)>,
    /// The joined records, of `break_records`.
    pub network: Option<Arc<Network>>,
    /// Of a `gravity_main` with a closure time.
    pub transient: Option<Transient>,
}

/// A built-in system's outputs, in the order of the results. None can be given without its unit.
type Outputs = Vec<(&'static str, PortUnit, Value)>;

impl Built {
    /// With these outputs, and nothing else.
    fn giving(inputs: &Inputs, outputs: Outputs) -> Self {
        let mut built = Self::default();
        for (name, unit, value) in outputs {
            built.outputs.insert(name.into(), value);
            if let Some(unit) = inputs.unit_of_output(unit) {
                built.units.insert(name.into(), unit);
            }
        }
        built
    }
}

#[cfg(test)]
mod tests {
    use crate::message::Message;

    #[test]
    fn every_kind_has_a_name_in_the_catalogue() {
        for kind in super::NAMES {
            // `Message::named` would hide a missing entry behind the identifier, which is also the name of `terrain`.
            let key: &'static str = format!("name-system-{kind}").leak();
            assert_ne!(Message::keyed(key, Vec::new()).english(), key);
        }
    }
}
