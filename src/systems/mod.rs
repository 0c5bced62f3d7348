//! Built-in systems. Each reads its inputs and adds its outputs to the graph, in SI units.

mod break_rates;
mod break_records;
mod channel_section;
pub mod command;
mod drip_line;
mod gravity_main;
mod inputs;
mod lined_channel;
mod pipe;
mod pipe_section;
mod pipe_span;
mod recent;
mod surface;
mod terrain;
mod trench_load;

use std::borrow::Cow;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

pub use break_rates::class_of;

use self::inputs::Inputs;
use crate::formula::Value;
use crate::model::Model;
use crate::results::{Drawing, Warning};
use crate::scenario::Place;

/// m/s², as in the studies.
const GRAVITY: f64 = 9.81;

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum SystemKind {
    /// A pipeline fed by gravity: heads and pressures at the end of each segment.
    GravityMain(Box<gravity_main::GravityMain>),
    /// A stone-lined channel in uniform flow: its depth and six failure margins.
    LinedChannel(Box<lined_channel::LinedChannel>),
    /// A route over survey points: the profile for a gravity main, and a map.
    Terrain(Box<terrain::Terrain>),
    /// Drip emitters under test: indicators of wear and the service life.
    DripLine(Box<drip_line::DripLine>),
    /// A table of pipes and a table of their breaks, joined for `break_model`.
    BreakRecords(Box<break_records::BreakRecords>),
    /// Across a buried pipe: the moment and thrust round the ring, by finite elements.
    PipeSection(Box<pipe_section::PipeSection>),
    /// Along a buried pipe: a jointed beam on springs between two manholes.
    PipeSpan(Box<pipe_span::PipeSpan>),
    /// Marston's load on a pipe in a trench, and Spangler's deflection.
    TrenchLoad(Box<trench_load::TrenchLoad>),
    /// Your own solver, as an external program. It runs only with `--allow-commands`.
    Command(Box<command::Command>),
}

#[derive(Clone, Default)]
pub struct Built {
    pub outputs: IndexMap<Cow<'static, str>, Value>,
    /// What a figure needs besides the outputs.
    pub drawing: Option<Drawing>,
    /// Doubts about the design, with the variables at their centre.
    pub warnings: Vec<Warning>,
    pub keys: Vec<(&'static str, inputs::Key)>,
    /// The joined records, of `break_records`.
    pub network: Option<std::sync::Arc<crate::solvers::breaks::Network>>,
}

fn named(outputs: impl IntoIterator<Item = (&'static str, Value)>) -> IndexMap<Cow<'static, str>, Value> {
    outputs.into_iter().map(|(name, value)| (name.into(), value)).collect()
}

impl SystemKind {
    pub fn name(&self) -> &'static str {
        match self {
            Self::GravityMain(_) => "gravity_main",
            Self::LinedChannel(_) => "lined_channel",
            Self::Terrain(_) => "terrain",
            Self::DripLine(_) => "drip_line",
            Self::BreakRecords(_) => "break_records",
            Self::PipeSection(_) => "pipe_section",
            Self::PipeSpan(_) => "pipe_span",
            Self::TrenchLoad(_) => "trench_load",
            Self::Command(_) => "command",
        }
    }

    /// `None` once a mistake has been reported to the model.
    pub fn build(&self, model: &Model, place: Place) -> Option<Built> {
        let inputs = Inputs::new(model, place);
        let built = match self {
            Self::GravityMain(system) => system.build(&inputs),
            Self::LinedChannel(system) => system.build(&inputs),
            Self::Terrain(system) => system.build(&inputs),
            Self::DripLine(system) => system.build(&inputs),
            Self::BreakRecords(system) => system.build(&inputs),
            Self::PipeSection(system) => system.build(&inputs),
            Self::PipeSpan(system) => system.build(&inputs),
            Self::TrenchLoad(system) => system.build(&inputs),
            Self::Command(system) => system.build(&inputs),
        };
        Some(Built { keys: inputs.keys.take(), ..built? })
    }
}
