//! The terms of the estimators, and their means over each replicate.
//!
//! Two points A and B are drawn, and for each variable a third that takes it from B and the rest from A. All the terms
//! are written into the graph, where what a variable does not touch is computed once.

use rustc_hash::FxHashMap;

use super::tail::Extremes;
use crate::formula::{Expr, Tape, Term, Unary};
use crate::message::{Message, message};
use crate::methods::Context;
use crate::methods::reliability::designs::{REPLICATES, ScrambledSobol, share_of_replicate};
use crate::methods::reliability::tally::{Points, visit_until};
use crate::model::Space;
use crate::numeric::parallel;

/// The position, among the sampled terms, of the mean of the output at A and at B.
const VALUE: usize = 0;
/// That of the mean of their squares.
const SQUARE: usize = 1;
/// That of the output at A.
const DEPARTURE: usize = 2;
/// That of the first variable's terms, which are those of `Changes`.
const FIRST_VARIABLE: usize = 3;
const TERMS_A_VARIABLE: usize = 3;

/// Which of A and B gives each variable its value.
#[derive(Clone, Copy)]
enum Mix<'n> {
    AllOfA,
    AllOfB,
    /// This variable from B, and the rest from A.
    Crossed(&'n str),
}

impl Mix<'_> {
    /// Where an input takes its value from: input i of A is coordinate 2 i, and of B, 2 i + 1.
    fn coordinate(self, space: &Space, input: usize) -> usize {
        let is_from_b = match self {
            Self::AllOfA => false,
            Self::AllOfB => true,
            Self::Crossed(variable) => space.inputs[input].variable == variable,
        };
        2 * input + usize::from(is_from_b)
    }
}

/// The terms of one output, as a function of the uniform numbers of A and B.
pub struct Estimators {
    function: Tape,
    term_count: usize,
    /// The output is measured from this central value, so that a large mean costs no precision.
    pub centre: f64,
}

/// The means of the terms over one replicate.
pub struct Means(Vec<f64>);

/// Means of the output's change from A, when one variable is taken from B.
pub struct Changes {
    pub plain: f64,
    /// Times the output at B.
    pub times_b: f64,
    pub half_square: f64,
}

impl Means {
    /// Of the output, from its centre.
    pub fn value(&self) -> f64 {
        self.0[VALUE]
    }

    pub fn square(&self) -> f64 {
        self.0[SQUARE]
    }

    /// For the variable at this position in the space.
    pub fn changes(&self, variable: usize) -> Changes {
        let own = &self.0[FIRST_VARIABLE + TERMS_A_VARIABLE * variable..];
        Changes { plain: own[0], times_b: own[1], half_square: own[2] }
    }
}

/// What all the replicates found.
pub struct Sampled {
    pub replicates: Vec<Means>,
    pub extremes: Extremes,
}

/// What one found.
struct Replicate {
    means: Means,
    extremes: Extremes,
    /// The first sample at which a term was not finite.
    undefined: Option<u64>,
}

/// A copy of `output` that reads its variables from A and B.
fn copy_at<'m>(mix: Mix, space: &Space<'m>, output: Term, uniforms: &[Term]) -> Expr<'m> {
    let graph = &space.model.graph;
    let mut scores = FxHashMap::default();
    for (input, term) in space.terms().iter().enumerate() {
        scores.insert(*term, graph.unary(Unary::NormalQuantile, uniforms[mix.coordinate(space, input)]));
    }
    graph.expr(graph.substitute(&[output], scores)[0])
}

impl Estimators {
    pub fn of(space: &Space, output: Term) -> Result<Self, Message> {
        let graph = &space.model.graph;
        let uniforms: Vec<Term> = (0..2 * space.dimension()).map(|_| graph.input()).collect();
        let at_centre = graph.at_centre(&[output])[0];
        let centre = if at_centre.is_finite() { at_centre } else { 0.0 };
        let a = copy_at(Mix::AllOfA, space, output, &uniforms) - centre;
        let b = copy_at(Mix::AllOfB, space, output, &uniforms) - centre;
        let mut expressions = vec![0.5 * (a + b), 0.5 * (a * a + b * b), a];
        for (name, _) in &space.variables {
            let change = copy_at(Mix::Crossed(name), space, output, &uniforms) - centre - a;
            expressions.extend([change, b * change, 0.5 * change * change]);
        }
        if graph.is_full() {
            return Err(message!("sobol-too-many-nodes"));
        }
        let terms: Vec<Term> = expressions.iter().map(|expression| expression.term).collect();
        Ok(Self { function: Tape::compile(graph, &uniforms, &terms), term_count: terms.len(), centre })
    }

    /// Shares `samples` out among the replicates. It fails if one is undefined.
    pub fn sample(&self, space: &Space, output: Term, samples: u64, context: Context) -> Result<Sampled, Message> {
        let designs: Vec<ScrambledSobol> =
            (0..REPLICATES).map(|replicate| design(space, context.seed, replicate)).collect();
        let replicates = parallel::map(designs.len(), |replicate| {
            self.average(&designs[replicate], share_of_replicate(samples, replicate as u64), context)
        });
        let mut sampled = Sampled { replicates: Vec::new(), extremes: Extremes::default() };
        for (replicate, design) in replicates.into_iter().zip(&designs) {
            if let Some(sample) = replicate.undefined {
                return Err(explain(space, output, &design.scores(sample)));
            }
            sampled.replicates.push(replicate.means);
            sampled.extremes.merge(replicate.extremes);
        }
        Ok(sampled)
    }

    fn average(&self, design: &ScrambledSobol, size: u64, context: Context) -> Replicate {
        let mut sums = vec![0.0; self.term_count];
        let mut undefined = None;
        let mut extremes = Extremes::default();
        visit_until(&self.function, design, 0..size, context.is_cancelled, |term, first, values| {
            if term == DEPARTURE {
                extremes.add(values);
            }
            let sum: f64 = values.iter().sum();
            sums[term] += sum;
            if !sum.is_finite() && undefined.is_none() {
                undefined = values.iter().position(|x| !x.is_finite()).map(|lane| first + lane as u64);
            }
        });
        (context.advance)(1.0 / REPLICATES as f64);
        let means = Means(sums.iter().map(|sum| sum / size as f64).collect());
        Replicate { means, extremes, undefined }
    }
}

/// The coordinates of A and of B take turns.
fn design(space: &Space, seed: u64, replicate: u64) -> ScrambledSobol {
    let of_a = space.streams(seed, &format!("#indices A {replicate}"));
    let of_b = space.streams(seed, &format!("#indices B {replicate}"));
    let mut streams = Vec::new();
    for (a, b) in of_a.into_iter().zip(of_b) {
        streams.extend([a, b]);
    }
    ScrambledSobol(streams)
}

/// Finds which of the points made from A and B is undefined. `both` holds their scores.
fn explain(space: &Space, output: Term, both: &[f64]) -> Message {
    let function = space.function(&[output]);
    let crossed = space.variables.iter().map(|(name, _)| Mix::Crossed(name));
    for mix in [Mix::AllOfA, Mix::AllOfB].into_iter().chain(crossed) {
        let point: Vec<f64> = (0..space.dimension()).map(|input| both[mix.coordinate(space, input)]).collect();
        if function.at(&point).output(0).is_nan() {
            return message!("sobol-undefined-sample", cause = space.explain_undefined(output, &point));
        }
    }
    message!("sobol-infinite-sample")
}
