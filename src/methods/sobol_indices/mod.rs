//! Sobol' indices: the share of an output's variance due to each variable alone, and with all its interactions.
//!
//! Two points A and B are drawn, and for each variable a third that takes it from B and the rest from A. The
//! estimators are Saltelli's (2010) for the first order and Jansen's (1999) for the total. All are written into
//! the graph, where what a variable does not touch is computed once.

mod tail;
mod unseen;

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::Deserialize;

use self::tail::{Extremes, Weight};
use super::monte_carlo::across;
use super::reliability::{Points, REPLICATES, ScrambledSobol, visit};
use super::{Context, Keys, MOST_SAMPLES, Method, Solver, solver};
use crate::diagnostic::Checked;
use crate::formula::{Formula, Tape, Term, Unary, Value};
use crate::model::{Model, Space};
use crate::results::{Output, Run, Values, Warning, finite};
use crate::source::{Numeric, keys};

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct SobolIndices {
        /// The quantities to explain. Default: every limit state's margin.
        #[serde(default)]
        pub outputs: Vec<Formula>,
        /// Base samples; the model is called this many times for each variable, and twice more. Default: 65,536.
        pub samples: Option<Numeric>,
    }
}

impl Method for SobolIndices {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let samples = keys.count("samples", &self.samples, 4 * REPLICATES..=MOST_SAMPLES);
        let margins = keys.model.limit_states.iter().map(|(name, state)| (name.to_string(), Value::Scalar(state.g)));
        let wanted = if self.outputs.is_empty() { margins.collect() } else { keys.outputs(&self.outputs)? };
        if keys.model.blueprint.spec.limit_states.is_empty() && wanted.is_empty() {
            return keys.refuse("method", "this analysis has no output to explain", "name quantities in `outputs`");
        }
        let mut outputs = Vec::new();
        for (name, value) in wanted {
            let Value::Scalar(term) = value else {
                return keys.refuse(
                    "outputs",
                    &format!("`{name}` is a vector"),
                    "take one element, or its `sum`, `min` or `max`",
                );
            };
            let space = Space::of(keys.model, &[term]);
            if let Some((variable, _)) = space.variables.iter().find(|(variable, _)| keys.model.is_dependent(variable))
            {
                let message =
                    format!("Sobol' indices need independent variables, but `{variable}` is correlated or conditional");
                return keys.refuse(
                    "method",
                    &message,
                    "remove the dependence, or read the importance factors of `form`",
                );
            }
            outputs.push((name, term));
        }
        let options = Options { outputs, samples: samples?.unwrap_or(1 << 16) };
        Some(solver(move |problem| run(problem.model, &options, problem.context)))
    }
}

pub struct Options {
    pub outputs: Vec<(String, Term)>,
    pub samples: u64,
}

/// A scatter under so many times the rounding of one value is no scatter.
const ROUNDINGS: f64 = 4.0;
/// Beyond the samples there may lie up to this share of the variance that they see.
const MOST_UNSEEN: f64 = 0.1;
/// The position, among the sampled terms, of the output at A.
const DEPARTURE: usize = 2;
/// That of the first variable's three terms.
const FIRST_VARIABLE: usize = 3;

pub fn run(model: &Model, options: &Options, context: Context) -> Run {
    let advance = |share: f64| (context.advance)(share / options.outputs.len() as f64);
    let mut run = Run::default();
    for (name, term) in &options.outputs {
        let output = match indices(model, *term, options.samples, Context { advance: &advance, ..context }) {
            Ok((output, Weight::Light)) => output,
            Ok((output, weight)) => {
                let message = if weight == Weight::Unseen {
                    format!(
                        "Much of the variance of `{name}` comes from values too rare for these samples, and its indices leave that out. They get no interval. Raise `samples`, or cap it with `min`."
                    )
                } else {
                    format!(
                        "`{name}` has so heavy a tail that a few samples carry its variance, if it has one. Its indices are rough, and get no interval. Explain its logarithm, or cap it with `min`."
                    )
                };
                run.warnings.push(Warning::new("heavy_tail", message));
                Output { first_order_interval: IndexMap::new(), total_interval: IndexMap::new(), ..output }
            }
            Err(message) => Output { message: Some(message), ..Output::default() },
        };
        run.outputs.insert(name.clone(), output);
    }
    run
}

/// What rounding adds to the output at typical points.
fn rounding(space: &Space, output: Term) -> f64 {
    let function = space.function(&[output]);
    let at = |score: f64| function.at(&vec![score; space.dimension()]).rounding(0);
    if function.is_external() { at(0.0) } else { at(-0.7).min(at(0.6)) }
}

fn indices(model: &Model, output: Term, samples: u64, context: Context) -> Result<(Output, Weight), String> {
    let graph = &model.graph;
    let space = Space::of(model, &[output]);
    let dimension = space.dimension();
    let uniforms: Vec<Term> = (0..2 * dimension).map(|_| graph.input()).collect();
    // Input i of A is coordinate 2 i, and of B, 2 i + 1.
    let mixed = |from_b: &dyn Fn(&str) -> bool| {
        let score = |i: usize| {
            graph.unary(Unary::NormalQuantile, uniforms[2 * i + usize::from(from_b(&space.inputs[i].variable))])
        };
        let scores: FxHashMap<Term, Term> =
            space.terms().iter().enumerate().map(|(i, term)| (*term, score(i))).collect();
        graph.expr(graph.substitute(&[output], scores)[0])
    };
    // Measured from a central value, so that a large mean costs no precision.
    let centre = model.graph.at_centre(&[output])[0];
    let centre = if centre.is_finite() { centre } else { 0.0 };
    let a = mixed(&|_| false) - centre;
    let b = mixed(&|_| true) - centre;
    let mut terms = vec![0.5 * (a + b), 0.5 * (a * a + b * b), a];
    for (name, _) in &space.variables {
        let change = mixed(&|variable| variable == *name) - centre - a;
        terms.extend([change, b * change, 0.5 * change * change]);
    }
    if graph.is_full() {
        return Err(
            "a copy of the model for each variable passes the limit of 10 million nodes; group variables in vectors"
                .into(),
        );
    }
    let count = terms.len();
    let function = Tape::compile(graph, &uniforms, &terms.iter().map(|term| term.term).collect::<Vec<_>>());
    let design = |replicate: u64| {
        let [a, b] = ["A", "B"].map(|side| space.streams(context.seed, &format!("#indices {side} {replicate}")));
        ScrambledSobol(a.into_iter().zip(b).flat_map(<[_; 2]>::from).collect())
    };
    let designs: Vec<ScrambledSobol> = (0..REPLICATES).map(design).collect();
    let average = |(replicate, design): (usize, &ScrambledSobol)| {
        let size = (samples + replicate as u64) / REPLICATES;
        let mut sums = vec![0.0; count];
        let mut undefined = None;
        let mut extremes = Extremes::default();
        visit(&function, design, 0..size, |term, first, values| {
            if term == DEPARTURE {
                extremes.add(values);
            }
            let sum: f64 = values.iter().sum();
            sums[term] += sum;
            if !sum.is_finite() {
                undefined = undefined.or(values.iter().position(|x| !x.is_finite()).map(|lane| first + lane as u64));
            }
        });
        (context.advance)(1.0 / REPLICATES as f64);
        let means: Vec<f64> = sums.iter().map(|sum| sum / size as f64).collect();
        undefined.map_or(Ok((means, extremes)), |sample| Err(design.scores(sample)))
    };
    let mut averages = Vec::new();
    let mut extremes = Extremes::default();
    for replicate in designs.par_iter().enumerate().map(average).collect::<Vec<_>>() {
        let (means, own) = replicate.map_err(|both| explain(&space, output, &both))?;
        averages.push(means);
        extremes.merge(own);
    }

    let pooled = |term: usize| across(&averages.iter().map(|replicate| replicate[term]).collect::<Vec<_>>()).0;
    let mean = pooled(0);
    let variance = pooled(1) - mean * mean;
    if !(variance.sqrt() > ROUNDINGS * rounding(&space, output) && variance.is_finite()) {
        if unseen::variance(&space, output, samples).map(f64::sqrt) > Some(ROUNDINGS * rounding(&space, output)) {
            return Err("it varies only with values too rare for these samples. Raise `samples`.".into());
        }
        return Err("it does not vary, so there is no variance to share out".into());
    }
    let mut weight = extremes.weight();
    if weight == Weight::Light && unseen::variance(&space, output, samples) > Some(MOST_UNSEEN * variance) {
        weight = Weight::Unseen;
    }
    if weight == Weight::NoVariance {
        return Err(
            "its tail is so heavy that its variance is infinite, or beyond these samples, so it cannot be shared out. Explain its logarithm, or cap it with `min`."
                .into(),
        );
    }
    // A ratio of pooled sums, whose error is that of the replicates' residuals.
    let index = |part: &dyn Fn(&[f64]) -> f64| {
        let index = across(&averages.iter().map(|replicate| part(replicate)).collect::<Vec<_>>()).0 / variance;
        let residual = |r: &Vec<f64>| (part(r) - index * (r[1] - 2.0 * mean * r[0] + mean * mean)) / variance;
        let reach = across(&averages.iter().map(residual).collect::<Vec<_>>()).2;
        (index, [index - reach, index + reach])
    };
    let by_variable = |part: &dyn Fn(&[f64]) -> f64| -> (IndexMap<_, _>, IndexMap<_, _>) {
        let one = |(position, (name, _)): (usize, &(&str, _))| {
            let (index, interval) = index(&|replicate| part(&replicate[FIRST_VARIABLE + 3 * position..]));
            ((name.to_string(), index), (name.to_string(), interval))
        };
        space.variables.iter().enumerate().map(one).unzip()
    };
    let (first_order, first_order_interval) = by_variable(&|own| own[1] - mean * own[0]);
    let (total, total_interval) = by_variable(&|own| own[2]);
    let output = Output {
        mean: Some(Values::One(finite(mean + centre))),
        std: Some(Values::One(finite(variance.sqrt()))),
        calls: Some(samples.saturating_mul(space.variables.len() as u64 + 2)),
        first_order,
        first_order_interval,
        total,
        total_interval,
        ..Output::default()
    };
    Ok((output, weight))
}

/// Finds which of the points made from A and B is undefined.
fn explain(space: &Space, output: Term, both: &[f64]) -> String {
    let point = |from_b: &dyn Fn(&str) -> bool| -> Vec<f64> {
        space.inputs.iter().enumerate().map(|(i, input)| both[2 * i + usize::from(from_b(&input.variable))]).collect()
    };
    let crossed = space.variables.iter().map(|(name, _)| point(&|variable| variable == *name));
    let function = space.function(&[output]);
    match [point(&|_| false), point(&|_| true)].into_iter().chain(crossed).find(|u| function.at(u).output(0).is_nan()) {
        Some(u) => format!(
            "a sample is undefined: {}. Keep the inputs in range with a truncated law.",
            space.explain_undefined(output, &u)
        ),
        None => "a sample is infinite, so the variance does not exist".into(),
    }
}
