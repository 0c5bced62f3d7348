//! Plans the evaluation of a tape by columns: where each step keeps its column, and which steps are fused.

use super::node::Node;
use super::operations::Binary;
use super::tape::Tape;
use super::term::Term;

/// Where each step keeps its column. A slot is reused once its value has been read for the last time.
pub struct Layout {
    pub slot_of_step: Vec<u32>,
    pub slots: usize,
    /// Products with a constant that only the next step, a sum or a difference, reads. That step computes them.
    pub is_deferred: Vec<bool>,
    /// (step, output), in the order of the steps.
    pub deliveries: Vec<(usize, usize)>,
}

/// The constant and the other factor, if the step is their product.
pub fn scaling(step: Node) -> Option<(f64, Term)> {
    match step {
        Node::Binary(Binary::Multiply, Term::Constant(factor), x @ Term::Node(_))
        | Node::Binary(Binary::Multiply, x @ Term::Node(_), Term::Constant(factor)) => Some((factor, x)),
        _ => None,
    }
}

impl Layout {
    pub fn of(tape: &Tape) -> Self {
        let mut last_use = last_uses(tape);
        let is_deferred = deferred_products(tape, &last_use);
        for index in 0..tape.steps.len() {
            if let Some(Term::Node(factor)) = inherited_factor(tape, &is_deferred, index) {
                last_use[factor as usize] = last_use[factor as usize].max(index);
            }
        }
        let mut slots = Slots { of_step: Vec::new(), free: Vec::new(), count: 0, last_use };
        for (index, step) in tape.steps.iter().enumerate() {
            for _ in 0..columns_written(tape, *step) {
                slots.assign_next();
            }
            step.for_operands(index, &tape.calls, |operand| slots.release(operand, index));
            if let Some(factor) = inherited_factor(tape, &is_deferred, index) {
                slots.release(factor, index);
            }
            slots.release(Term::Node(index as u32), index);
        }
        Self { slot_of_step: slots.of_step, slots: slots.count as usize, is_deferred, deliveries: deliveries(tape) }
    }
}

/// For each step, the last one that reads it; itself if none does.
fn last_uses(tape: &Tape) -> Vec<usize> {
    let mut last_use: Vec<usize> = (0..tape.steps.len()).collect();
    for (index, step) in tape.steps.iter().enumerate() {
        step.for_operands(index, &tape.calls, |operand| {
            if let Some(operand) = operand.node() {
                last_use[operand] = index;
            }
        });
    }
    last_use
}

fn deferred_products(tape: &Tape, last_use: &[usize]) -> Vec<bool> {
    let mut is_deferred = vec![false; tape.steps.len()];
    for (index, pair) in tape.steps.windows(2).enumerate() {
        let Node::Binary(Binary::Add | Binary::Subtract, a, b) = pair[1] else { continue };
        let is_right_operand = a != b && b.node() == Some(index);
        is_deferred[index] = is_right_operand && last_use[index] == index + 1 && scaling(pair[0]).is_some();
    }
    // An output needs a column of its own.
    for output in tape.outputs.iter().filter_map(|term| term.node()) {
        is_deferred[output] = false;
    }
    is_deferred
}

/// What the step `index` reads on behalf of the one before it, if that is a deferred product.
fn inherited_factor(tape: &Tape, is_deferred: &[bool], index: usize) -> Option<Term> {
    let product = index.checked_sub(1).filter(|before| is_deferred[*before])?;
    let (_, factor) = scaling(tape.steps[product])?;
    Some(factor)
}

/// A call writes all its outputs at its first step.
fn columns_written(tape: &Tape, step: Node) -> usize {
    match step {
        Node::Output(call, 0) => tape.calls[call as usize].function.outputs(),
        Node::Output(..) => 0,
        _ => 1,
    }
}

fn deliveries(tape: &Tape) -> Vec<(usize, usize)> {
    let mut deliveries = Vec::new();
    for (output, term) in tape.outputs.iter().enumerate() {
        if let Some(step) = term.node() {
            deliveries.push((step, output));
        }
    }
    // The standard sort, since a vector can have millions of elements.
    deliveries.sort_unstable();
    deliveries
}

/// Hands out slots to the steps in turn.
struct Slots {
    of_step: Vec<u32>,
    free: Vec<u32>,
    count: u32,
    last_use: Vec<usize>,
}

impl Slots {
    fn assign_next(&mut self) {
        if let Some(slot) = self.free.pop() {
            self.of_step.push(slot);
        } else {
            self.of_step.push(self.count);
            self.count += 1;
        }
    }

    /// Frees the slot of `term` if the step `reader` is the last to need it.
    fn release(&mut self, term: Term, reader: usize) {
        if let Some(step) = term.node()
            && self.last_use[step] == reader
        {
            // A step may read one operand twice, and must free it once.
            self.last_use[step] = usize::MAX;
            self.free.push(self.of_step[step]);
        }
    }
}
