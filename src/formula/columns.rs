//! Evaluation of a tape over many samples at once: one dispatch an operation, one vector loop a column.

use std::mem::take;

use super::layout::{Layout, scaling};
use super::node::Node;
use super::operations::{self, Binary, Lanes};
use super::tape::Tape;
use super::term::Term;
use crate::numeric::simd::vectorised;

/// Samples in a column: 2 kB, so that the live columns stay in the first-level cache.
pub const LANES: usize = 256;

/// A column aligned to a cache line, so that no vector load straddles two.
#[derive(Clone)]
#[repr(align(64))]
struct Column([f64; LANES]);

/// One thread's working space for a tape.
pub struct Columns<'t> {
    tape: &'t Tape,
    layout: &'t Layout,
    /// A slot is empty only while its step is being written.
    slots: Vec<Option<Box<Column>>>,
}

impl<'t> Columns<'t> {
    pub fn new(tape: &'t Tape) -> Self {
        let layout = tape.layout.get_or_init(|| Layout::of(tape));
        Self { tape, layout, slots: vec![Some(Box::new(Column([0.0; LANES]))); layout.slots] }
    }

    /// Evaluates `count` samples, at most `LANES`. `fill` writes an input's column when it is first needed, and
    /// `deliver` gets each output's column as soon as it exists, so that few columns are alive at once.
    pub fn evaluate(
        &mut self,
        count: usize,
        fill: &mut dyn FnMut(usize, &mut [f64]),
        deliver: &mut dyn FnMut(usize, &[f64]),
    ) {
        for (output, term) in self.tape.outputs.iter().enumerate() {
            if let Term::Constant(value) = term {
                deliver(output, &[*value; LANES][..count]);
            }
        }
        let mut deliveries = self.layout.deliveries.iter().peekable();
        for (index, step) in self.tape.steps.iter().enumerate() {
            match *step {
                Node::Output(call, 0) => self.call(call as usize, index, count),
                Node::Output(..) => {}
                _ if self.layout.is_deferred[index] => {}
                _ => {
                    let slot = self.layout.slot_of_step[index] as usize;
                    let Some(mut out) = take(&mut self.slots[slot]) else { continue };
                    match *step {
                        Node::Input(position) => fill(position as usize, &mut out.0[..count]),
                        Node::Binary(operation, a, _)
                            if self.layout.is_deferred[index.saturating_sub(1)] && index > 0 =>
                        {
                            self.add_product(operation, a, self.tape.steps[index - 1], &mut out.0[..count]);
                        }
                        _ => self.compute(*step, &mut out.0[..count]),
                    }
                    self.slots[slot] = Some(out);
                }
            }
            while let Some((_, output)) = deliveries.next_if(|(step, _)| *step == index) {
                deliver(*output, self.column(index, count));
            }
        }
    }

    #[inline(always)]
    fn column(&self, step: usize, count: usize) -> &[f64] {
        self.slots[self.layout.slot_of_step[step] as usize].as_ref().map_or(&[], |column| &column.0[..count])
    }

    #[inline(always)]
    fn lanes(&self, term: Term, count: usize) -> Lanes<'_> {
        match term {
            Term::Constant(value) => Lanes::Same(value),
            Term::Node(step) => Lanes::Each(self.column(step as usize, count)),
        }
    }

    fn compute(&self, step: Node, out: &mut [f64]) {
        let count = out.len();
        let lanes = |term| self.lanes(term, count);
        vectorised(
            #[inline(always)]
            || match step {
                Node::Unary(operation, a) => match lanes(a) {
                    Lanes::Each(a) => operation.apply_to_column(out, a),
                    Lanes::Same(a) => out.fill(operation.apply(a)),
                },
                Node::Binary(operation, a, b) => operation.apply_to_columns(out, lanes(a), lanes(b)),
                Node::Mark(_, a) => copy(out, lanes(a)),
                Node::Require(_, condition, a) => operations::zip(out, lanes(condition), lanes(a), operations::require),
                Node::Select(condition, a, b) => operations::select_columns(out, lanes(condition), lanes(a), lanes(b)),
                Node::Input(_) | Node::Output(..) => {}
            },
        );
    }

    /// One pass instead of two, with the same two roundings.
    fn add_product(&self, operation: Binary, a: Term, product: Node, out: &mut [f64]) {
        let Some((factor, x)) = scaling(product) else { return };
        let factor = if operation == Binary::Add { factor } else { -factor };
        let count = out.len();
        vectorised(
            #[inline(always)]
            || operations::zip(out, self.lanes(a, count), self.lanes(x, count), |a, x| a + factor * x),
        );
    }

    fn call(&mut self, call: usize, first_step: usize, count: usize) {
        let call = &self.tape.calls[call];
        let slots = &self.layout.slot_of_step[first_step..first_step + call.function.outputs()];
        let mut outputs: Vec<_> = slots.iter().filter_map(|slot| take(&mut self.slots[*slot as usize])).collect();
        let constants: Vec<Vec<f64>> = call.arguments.iter().map(|term| repeated_constant(*term, count)).collect();
        let mut arguments: Vec<&[f64]> = Vec::with_capacity(constants.len());
        for (term, constant) in call.arguments.iter().zip(&constants) {
            arguments.push(term.node().map_or(&constant[..], |step| self.column(step, count)));
        }
        let mut views: Vec<_> = outputs.iter_mut().map(|column| &mut column.0[..count]).collect();
        call.function.evaluate_columns(&arguments, &mut views);
        for (slot, column) in slots.iter().zip(outputs) {
            self.slots[*slot as usize] = Some(column);
        }
    }
}

/// A column of `count` copies, or an empty one if the term is no constant.
fn repeated_constant(term: Term, count: usize) -> Vec<f64> {
    term.constant().map_or_else(Vec::new, |value| vec![value; count])
}

#[inline(always)]
fn copy(out: &mut [f64], from: Lanes) {
    match from {
        Lanes::Same(value) => out.fill(value),
        Lanes::Each(values) => out.copy_from_slice(values),
    }
}
