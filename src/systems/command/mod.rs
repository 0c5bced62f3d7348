//! A user's own solver, run as an external program with a fresh folder for each call.

mod call;
mod input;
mod load;
mod node;
mod outputs;
mod process;
mod program;
mod workshop;

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

pub use self::call::last_lines;
use self::input::{Input, named_unit};
use self::node::Node;
pub use self::process::end_all;
pub use self::program::{Program, find_on_path};
pub use self::workshop::Workshop;
use super::inputs::Inputs;
use super::{Built, System};
use crate::diagnostic::{Checked, all_of, fault};
use crate::files::Files;
use crate::formula::{Term, Value};
use crate::source::{Document, Kept, Place, Problem, keys, no_formulas};
use crate::units::Unit;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct Command {
        /// The program and its arguments. It never goes through a shell, and runs in a fresh folder for each call.
        #[schemars(length(min = 1))]
        command: Vec<String>,
        /// Formulas, whose values are written to inputs.json and given to the templates; each may name its unit.
        #[serde(default)]
        inputs: IndexMap<String, Input>,
        /// Files to copy into that folder.
        #[serde(default)]
        files: Vec<String>,
        /// For each file to write there, the template that gives it.
        #[serde(default)]
        templates: IndexMap<String, String>,
        /// The names to read from outputs.json; or for each name, where to find it and its unit.
        outputs: outputs::Outputs,
        /// The seconds after which a call is ended, with all its processes. Default: 3600.
        #[schemars(range(min = 0.001, max = 1e7))]
        timeout: Option<f64>,
        /// How many more times a failed call is tried. Default: 0.
        #[schemars(range(max = 100))]
        retries: Option<u32>,
        /// Of the finite differences, in standard deviations; it grows by itself if the output has few digits. Default: 0.01.
        #[schemars(range(min = 1e-8, max = 1))]
        step: Option<f64>,
        #[serde(skip)]
        program: Kept<Option<Result<Arc<Program>, Problem>>>,
    }
}

no_formulas!(outputs::Outputs);

impl System for Command {
    fn load(&mut self, name: &str, document: &Document, files: &mut Files) -> Result<(), Problem> {
        let loaded = self.read_program(name, document, files).map(Arc::new);
        self.program.0 = Some(loaded.clone());
        loaded.map(|_| ())
    }

    fn program(&self) -> Option<&Program> {
        self.program.0.as_ref()?.as_deref().ok()
    }

    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let values = self.read_inputs(inputs);
        let units = self.output_units(inputs);
        let values = values?;
        let program = self.loaded(inputs)?;
        let node = Node { program: program.clone(), lengths: values.iter().map(Value::length).collect() };
        let arguments: Vec<Term> = values.iter().flat_map(Value::terms).copied().collect();
        // Never folded, even with fixed inputs: building a model must not start a program.
        let mut terms = inputs.reader.graph.deferred_call(Arc::new(node), arguments).into_iter();
        let mut built = Built { units: units?, ..Built::default() };
        for reader in &program.readers {
            let value = Value::from_fn(reader.size, |_| terms.next().unwrap_or(f64::NAN.into()));
            built.outputs.insert(reader.name.clone().into(), value);
        }
        Ok(built)
    }
}

impl Command {
    fn read_inputs(&self, inputs: &Inputs) -> Checked<Vec<Value>> {
        let reader = inputs.reader;
        let place = Place::entry("systems", inputs.name()).key("inputs");
        let values = all_of(self.inputs.iter().map(|(name, input)| input.read(reader, place.key(name))))?;
        for (name, value) in self.inputs.keys().zip(&values) {
            if value.terms().iter().any(|term| term.constant().is_some_and(|number| !number.is_finite())) {
                return reader.refuse(place.key(name), fault!("command-input-not-finite", name = name));
            }
        }
        Ok(values)
    }

    /// Of the outputs that name one.
    fn output_units(&self, inputs: &Inputs) -> Checked<IndexMap<Cow<'static, str>, Unit>> {
        let outputs::Outputs::Sources(sources) = &self.outputs else { return Ok(IndexMap::new()) };
        let place = Place::entry("systems", inputs.name()).key("outputs");
        let mut units = Vec::new();
        for (name, source) in sources {
            let unit = named_unit(inputs.reader, place.key(name), source.unit.as_deref());
            units.push(unit.map(|unit| Some((Cow::Owned(name.clone()), unit?))));
        }
        Ok(all_of(units)?.into_iter().flatten().collect())
    }

    /// If loading failed, its problem is reported again; the user sees an exact repeat only once.
    fn loaded(&self, inputs: &Inputs) -> Checked<&Arc<Program>> {
        match &self.program.0 {
            Some(Ok(program)) => Ok(program),
            Some(Err(problem)) => Err(inputs.reader.report(problem.clone())),
            None => inputs.refuse("command", fault!("command-not-loaded", system = inputs.name())),
        }
    }
}
