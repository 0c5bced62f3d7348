//! Evaluation of a tape over many samples at once: one dispatch an operation, one vector loop a column.

use std::mem::take;

use super::graph::Node;
use super::operations::{self, Binary, Lanes};
use super::tape::Tape;
use super::term::Term;
use crate::numeric::simd::vectorised;

/// Samples in a column: 2 kB, so that the live columns stay in the first-level cache.
pub const LANES: usize = 256;

/// Where each step keeps its column. A slot is reused once its value has been read for the last time.
pub struct Layout {
    slot_of_step: Vec<u32>,
    slots: usize,
    /// Products with a constant that only the next step, a sum or a difference, reads. That step computes them.
    is_deferred: Vec<bool>,
    /// (step, output), in the order of the steps.
    deliveries: Vec<(usize, usize)>,
}

/// The constant and the other factor, if the step is their product.
fn scaling(step: Node) -> Option<(f64, Term)> {
    match step {
        Node::Binary(Binary::Multiply, Term::Constant(factor), x @ Term::Node(_))
        | Node::Binary(Binary::Multiply, x @ Term::Node(_), Term::Constant(factor)) => Some((factor, x)),
        _ => None,
    }
}

impl Layout {
    fn of(tape: &Tape) -> Self {
        let mut last_use: Vec<usize> = (0..tape.steps.len()).collect();
        for (index, step) in tape.steps.iter().enumerate() {
            step.for_operands(index, &tape.calls, |operand| {
                operand.node().into_iter().for_each(|operand| last_use[operand] = index);
            });
        }
        let mut is_deferred: Vec<bool> = (tape.steps.windows(2).enumerate())
            .map(|(index, pair)| {
                let is_taken = matches!(pair[1], Node::Binary(Binary::Add | Binary::Subtract, a, b) if a != b && b.node() == Some(index));
                is_taken && last_use[index] == index + 1 && scaling(pair[0]).is_some()
            })
            .chain([false])
            .collect();
        tape.outputs.iter().filter_map(|term| term.node()).for_each(|output| is_deferred[output] = false);
        let deferred_factor = |index: usize| scaling(tape.steps[index]).filter(|_| is_deferred[index]).map(|(_, x)| x);
        for (index, factor) in (0..tape.steps.len()).filter_map(|index| Some((index, deferred_factor(index)?.node()?)))
        {
            last_use[factor] = last_use[factor].max(index + 1);
        }
        let mut slot_of_step = Vec::new();
        let mut free = Vec::new();
        let mut slots = 0;
        for (index, step) in tape.steps.iter().enumerate() {
            // A call writes all its outputs at its first step.
            let written = match *step {
                Node::Output(call, 0) => tape.calls[call as usize].function.outputs(),
                Node::Output(..) => 0,
                _ => 1,
            };
            for _ in 0..written {
                slot_of_step.push(free.pop().unwrap_or_else(|| {
                    slots += 1;
                    slots - 1
                }));
            }
            let mut release = |term: Term| {
                if let Some(done) = term.node().filter(|done| last_use[*done] == index) {
                    last_use[done] = usize::MAX;
                    free.push(slot_of_step[done]);
                }
            };
            step.for_operands(index, &tape.calls, &mut release);
            index.checked_sub(1).and_then(deferred_factor).into_iter().for_each(&mut release);
            release(Term::Node(index as u32));
        }
        let mut deliveries: Vec<_> =
            tape.outputs.iter().enumerate().filter_map(|(output, term)| Some((term.node()?, output))).collect();
        deliveries.sort_unstable();
        Self { slot_of_step, slots: slots as usize, is_deferred, deliveries }
    }
}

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
        let constants: Vec<Vec<f64>> =
            call.arguments.iter().map(|term| term.constant().map_or_else(Vec::new, |x| vec![x; count])).collect();
        let arguments: Vec<&[f64]> = (call.arguments.iter().zip(&constants))
            .map(|(term, constant)| term.node().map_or(&constant[..], |step| self.column(step, count)))
            .collect();
        let mut views: Vec<_> = outputs.iter_mut().map(|column| &mut column.0[..count]).collect();
        call.function.evaluate_columns(&arguments, &mut views);
        for (slot, column) in slots.iter().zip(outputs) {
            self.slots[*slot as usize] = Some(column);
        }
    }
}

#[inline(always)]
fn copy(out: &mut [f64], from: Lanes) {
    match from {
        Lanes::Same(value) => out.fill(value),
        Lanes::Each(values) => out.copy_from_slice(values),
    }
}
