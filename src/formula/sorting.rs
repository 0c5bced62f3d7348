//! `sort`: the elements of a vector in rising order. If one is undefined its rank is unknown, and so all are.

use std::sync::Arc;

use super::graph::Graph;
use super::opaque::Opaque;
use super::operations::Binary;
use super::term::Term;
use super::value::Value;
use crate::message::{Message, message};
use crate::numeric::sorting;

/// Up to so many random elements are sorted by `min` and `max`, in which searches can see the sides of a margin.
/// That takes about 3,000 nodes, and grows faster than the length.
const LONGEST_NETWORK: usize = 128;

pub fn lower(graph: &Graph, vector: &Value) -> Value {
    let terms = vector.terms();
    if terms.len() < 2 {
        return vector.clone();
    }
    let is_random = terms.iter().any(|term| term.node().is_some());
    let sorted = if is_random && terms.len() <= LONGEST_NETWORK {
        by_network(graph, terms.to_vec())
    } else {
        graph.call(Arc::new(Sort { length: terms.len() }), terms.to_vec())
    };
    sorted.into_iter().collect()
}

/// Batcher's odd-even merge sort. Every output reads every input, and `min` and `max` pass an undefined value on.
fn by_network(graph: &Graph, mut terms: Vec<Term>) -> Vec<Term> {
    let mut run = 1;
    while run < terms.len() {
        let mut gap = run;
        while gap > 0 {
            merge_step(graph, &mut terms, run, gap);
            gap /= 2;
        }
        run *= 2;
    }
    terms
}

/// Orders the elements `gap` apart, within each pair of sorted runs of `run` elements.
fn merge_step(graph: &Graph, terms: &mut [Term], run: usize, gap: usize) {
    let end = terms.len() - gap;
    for start in (gap % run..end).step_by(2 * gap) {
        for low in start..end.min(start + gap) {
            let high = low + gap;
            if low / (2 * run) != high / (2 * run) {
                continue;
            }
            let (a, b) = (terms[low], terms[high]);
            // At a tie each takes the slope of its first operand, so in this order neither slope is lost.
            terms[low] = graph.binary(Binary::Min, a, b);
            terms[high] = graph.binary(Binary::Max, b, a);
        }
    }
}

struct Sort {
    length: usize,
}

impl Opaque for Sort {
    fn outputs(&self) -> usize {
        self.length
    }

    fn cost(&self) -> usize {
        self.length * self.length.ilog2() as usize
    }

    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        if arguments.iter().any(|x| x.is_nan()) {
            outputs.fill(f64::NAN);
            return;
        }
        outputs.copy_from_slice(arguments);
        sorting::sort_numbers(outputs);
    }

    fn pull_back(&self, arguments: &[f64], _: &[f64], weights: &[f64], slopes: &mut [f64]) {
        let sources = sorting::order(arguments.len(), &|a, b| arguments[a].total_cmp(&arguments[b]));
        for (source, weight) in sources.into_iter().zip(weights) {
            slopes[source] = *weight;
        }
    }

    fn explain(&self, _: &[f64]) -> Message {
        message!("sort-undefined-element")
    }
}
