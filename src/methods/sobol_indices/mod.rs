//! Sobol' indices: the share of an output's variance due to each variable alone, and with all its interactions.

mod sampling;
mod shares;
mod tail;
mod unseen;

use schemars::JsonSchema;
use serde::Deserialize;

use self::sampling::Estimators;
use self::shares::Shares;
use self::tail::{Extremes, Weight};
use super::reliability::REPLICATES;
use super::{Context, Keys, MOST_SAMPLES, Method, Solver, solver};
use crate::diagnostic::{Checked, fault};
use crate::formula::{Formula, Term, Value};
use crate::message::{Message, message};
use crate::model::{Model, Space};
use crate::results::{Output, Run, Values, Warning, finite};
use crate::source::{Numeric, keys};

const DEFAULT_SAMPLES: u64 = 1 << 16;
const FEWEST_SAMPLES: u64 = 4 * REPLICATES;
/// A scatter under so many times the rounding of one value is no scatter.
const ROUNDINGS: f64 = 4.0;
/// Beyond the samples there may lie up to this share of the variance that they see.
const MOST_UNSEEN: f64 = 0.1;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct SobolIndices {
        /// The quantities to explain. Default: every limit state's margin.
        #[serde(default)]
        #[schemars(extend("default" = []))]
        pub outputs: Vec<Formula>,
        /// Base samples; the model is called this many times for each variable, and twice more. Default: 65,536.
        pub samples: Option<Numeric>,
    }
}

impl Method for SobolIndices {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let samples = keys.count("samples", &self.samples, FEWEST_SAMPLES..=MOST_SAMPLES);
        let wanted = if self.outputs.is_empty() { margins(keys.model) } else { keys.outputs(&self.outputs)? };
        if keys.model.blueprint.spec.limit_states.is_empty() && wanted.is_empty() {
            return keys.refuse("method", fault!("sobol-without-output"));
        }
        let mut outputs = Vec::new();
        for (name, value) in wanted {
            let term = explicable(keys, &name, &value)?;
            outputs.push((name, term));
        }
        let options = Options { outputs, samples: samples?.unwrap_or(DEFAULT_SAMPLES) };
        Ok(solver(move |problem| run(problem.model, &options, problem.context)))
    }

    fn outputs(&self) -> &[Formula] {
        &self.outputs
    }
}

fn margins(model: &Model) -> Vec<(String, Value)> {
    model.limit_states.iter().map(|(name, state)| (name.to_string(), Value::Scalar(state.g))).collect()
}

/// An output must be a scalar of independent variables.
fn explicable(keys: Keys, name: &str, value: &Value) -> Checked<Term> {
    let &Value::Scalar(term) = value else {
        return keys.refuse("outputs", fault!("sobol-vector-output", name = name));
    };
    for (variable, _) in Space::of(keys.model, &[term]).variables {
        if keys.model.is_dependent(variable) {
            return keys.refuse("method", fault!("sobol-dependent-variable", name = variable));
        }
    }
    Ok(term)
}

struct Options {
    outputs: Vec<(String, Term)>,
    samples: u64,
}

fn run(model: &Model, options: &Options, context: Context) -> Run {
    let advance = |share: f64| (context.advance)(share / options.outputs.len() as f64);
    let mut run = Run::default();
    for (name, term) in &options.outputs {
        if (context.is_cancelled)() {
            break;
        }
        let output = match indices(model, *term, options.samples, Context { advance: &advance, ..context }) {
            Ok((output, Weight::Light)) => output,
            Ok((mut output, weight)) => {
                run.warnings.push(heavy_tail(name, weight));
                output.first_order_interval.clear();
                output.total_interval.clear();
                output
            }
            Err(message) => Output { message: Some(message), ..Output::default() },
        };
        run.outputs.insert(name.clone(), output);
    }
    run
}

fn heavy_tail(name: &str, weight: Weight) -> Warning {
    let message = if weight == Weight::Unseen {
        message!("sobol-unseen-variance", name = name)
    } else {
        message!("sobol-heavy-tail", name = name)
    };
    Warning::new("heavy_tail", message)
}

/// The indices of one output, and the weight of its tail.
fn indices(model: &Model, output: Term, samples: u64, context: Context) -> Result<(Output, Weight), Message> {
    let space = Space::of(model, &[output]);
    let estimators = Estimators::of(&space, output)?;
    let sampled = estimators.sample(&space, output, samples, context)?;
    if (context.is_cancelled)() {
        return Err(Message::default());
    }
    let shares = Shares::of(&sampled.replicates);
    check_scatter(&space, output, samples, shares.variance)?;
    let weight = weight_of_tail(&space, output, samples, shares.variance, &sampled.extremes)?;

    let mut found = Output {
        mean: Some(Values::One(finite(shares.mean + estimators.centre))),
        std: Some(Values::One(finite(shares.variance.sqrt()))),
        calls: Some(samples.saturating_mul(space.variables.len() as u64 + 2)),
        ..Output::default()
    };
    for (position, (name, _)) in space.variables.iter().enumerate() {
        let first_order = shares.first_order(position);
        found.first_order.insert(name.to_string(), first_order.value);
        found.first_order_interval.insert(name.to_string(), first_order.interval);
        let total = shares.total(position);
        found.total.insert(name.to_string(), total.value);
        found.total_interval.insert(name.to_string(), total.interval);
    }
    Ok((found, weight))
}

/// Fails unless the sampled `variance` is more than rounding.
fn check_scatter(space: &Space, output: Term, samples: u64, variance: f64) -> Result<(), Message> {
    let least_std = ROUNDINGS * rounding(space, output);
    if variance.sqrt() > least_std && variance.is_finite() {
        Ok(())
    } else if unseen::variance(space, output, samples).is_some_and(|unseen| unseen.sqrt() > least_std) {
        Err(message!("sobol-varies-only-rarely"))
    } else {
        Err(message!("sobol-constant"))
    }
}

/// What rounding adds to the output at typical points.
fn rounding(space: &Space, output: Term) -> f64 {
    let function = space.function(&[output]);
    let at = |score: f64| function.at(&vec![score; space.dimension()]).rounding(0);
    if function.is_external() { at(0.0) } else { at(-0.7).min(at(0.6)) }
}

/// Fails if the tail leaves the output without a variance.
fn weight_of_tail(
    space: &Space,
    output: Term,
    samples: u64,
    variance: f64,
    extremes: &Extremes,
) -> Result<Weight, Message> {
    match extremes.weight() {
        Weight::NoVariance => Err(message!("sobol-no-variance")),
        Weight::Light if unseen::variance(space, output, samples) > Some(MOST_UNSEEN * variance) => Ok(Weight::Unseen),
        weight => Ok(weight),
    }
}
