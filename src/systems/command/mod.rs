//! A user's own solver, run as an external program with a fresh folder for each call.

mod call;
mod outputs;
mod process;
mod program;
mod workshop;

use std::sync::Arc;

pub use call::last_lines;
use indexmap::IndexMap;
pub use process::end_all;
pub use program::Program;
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::Deserialize;
pub use workshop::Workshop;

use super::inputs::Inputs;
use super::{Built, System};
use crate::diagnostic::{Checked, Fault};
use crate::files::Files;
use crate::formula::{Opaque, Term, Value};
use crate::source::{Document, Kept, Numeric, Place, Problem, keys, no_formulas};

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct Command {
        /// The program and its arguments. It never goes through a shell, and runs in a fresh folder for each call.
        #[schemars(length(min = 1))]
        command: Vec<String>,
        /// Formulas, whose values are written to inputs.json and given to the templates.
        #[serde(default)]
        inputs: IndexMap<String, Numeric>,
        /// Files to copy into that folder.
        #[serde(default)]
        files: Vec<String>,
        /// For each file to write there, the template that gives it.
        #[serde(default)]
        templates: IndexMap<String, String>,
        /// The names to read from outputs.json; or for each name, where to find it.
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
        program: Kept<Option<Arc<Program>>>,
    }
}

no_formulas!(outputs::Outputs);

/// The program as a node of the graph. Its arguments are the inputs' elements, in order.
struct Node {
    program: Arc<Program>,
    /// Of each input that is a vector.
    lengths: Vec<Option<usize>>,
}

impl Opaque for Node {
    fn outputs(&self) -> usize {
        self.program.output_count()
    }

    fn cost(&self) -> usize {
        100_000_000
    }

    fn resolution(&self) -> f64 {
        0.2
    }

    fn difference_step(&self) -> Option<f64> {
        Some(self.program.step)
    }

    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        match self.program.call(&self.lengths, arguments) {
            Ok(values) => outputs.copy_from_slice(&values),
            Err(_) => outputs.fill(f64::NAN),
        }
    }

    fn evaluate_columns(&self, arguments: &[&[f64]], outputs: &mut [&mut [f64]]) {
        let call = |lane: usize| {
            self.program.call(&self.lengths, &arguments.iter().map(|column| column[lane]).collect::<Vec<_>>())
        };
        let lanes = 0..outputs.first().map_or(0, |column| column.len());
        for (lane, found) in lanes.into_par_iter().with_max_len(1).map(call).collect::<Vec<_>>().into_iter().enumerate()
        {
            outputs
                .iter_mut()
                .enumerate()
                .for_each(|(k, column)| column[lane] = found.as_ref().map_or(f64::NAN, |values| values[k]));
        }
    }

    /// The tape takes differences instead.
    fn pull_back(&self, _: &[f64], _: &[f64], _: &[f64], slopes: &mut [f64]) {
        slopes.fill(f64::NAN);
    }

    fn explain(&self, arguments: &[f64]) -> String {
        self.program.call(&self.lengths, arguments).err().unwrap_or_default()
    }
}

impl System for Command {
    fn load(&mut self, name: &str, document: &Document, files: &mut Files) -> Result<(), Problem> {
        self.program.0 = Some(Arc::new(self.read_program(name, document, files)?));
        Ok(())
    }

    fn program(&self) -> Option<&Program> {
        self.program.0.as_deref()
    }

    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let reader = inputs.reader;
        let place = Place::entry("systems", inputs.name()).key("inputs");
        let values: Vec<_> = self.inputs.iter().map(|(name, field)| reader.value(place.key(name), field)).collect();
        let values: Vec<Value> = values.into_iter().collect::<Option<_>>()?;
        let is_unfit = |value: &Value| value.terms().iter().any(|term| term.constant().is_some_and(|x| !x.is_finite()));
        if let Some((name, _)) = self.inputs.keys().zip(&values).find(|(_, value)| is_unfit(value)) {
            return reader.refuse(
                place.key(name),
                Fault::new(format!("`{name}` is not a finite number")).hint("check its formula and its data"),
            );
        }
        let program = self.program.0.as_ref()?;
        let node = Node { program: program.clone(), lengths: values.iter().map(Value::length).collect() };
        let arguments: Vec<Term> = values.iter().flat_map(|value| value.terms().iter().copied()).collect();
        // Never folded, even with fixed inputs: building a model must not start a program.
        let mut terms = reader.graph.deferred_call(Arc::new(node), arguments).into_iter();
        let output = |reader: &outputs::Reader| {
            (reader.name.clone().into(), Value::from_fn(reader.size, |_| terms.next().unwrap_or(f64::NAN.into())))
        };
        Some(Built { outputs: program.readers.iter().map(output).collect(), ..Built::default() })
    }
}
