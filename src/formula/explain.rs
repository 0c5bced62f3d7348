//! Says why a value is undefined.

use super::node::Node;
use super::operations::{Binary, Unary};
use super::term::Term;
use super::trace::Trace;
use crate::message::{Message, message};
use crate::numeric::math::brief;

/// All that can be said of a NaN whose cause is no longer known.
pub fn some_undefined_constant() -> Message {
    message!("formula-undefined-constant")
}

pub fn undefined_unary(operation: Unary, x: f64) -> Message {
    undefined(format!("{}({})", operation.name(), brief(x)))
}

/// It shows the operation as a user would write it.
pub fn undefined_binary(operation: Binary, a: f64, b: f64) -> Message {
    let name = operation.name();
    if name.starts_with(char::is_alphabetic) {
        return undefined(format!("{name}({}, {})", brief(a), brief(b)));
    }
    let operand = |x: f64| if x < 0.0 { format!("({})", brief(x)) } else { brief(x) };
    undefined(format!("{} {name} {}", operand(a), operand(b)))
}

fn undefined(operation: String) -> Message {
    message!("formula-undefined-operation", operation = Message::numbers(operation))
}

impl Trace<'_> {
    /// Follows a NaN output back to the operation that first gave it. `None` if the cause is a constant that was
    /// already undefined when it was folded, of which `Graph::undefined_constant` tells.
    pub fn explain(&self, output: usize) -> Option<Message> {
        let mut index = self.tape.outputs[output].node()?;
        loop {
            if let Node::Require(reason, condition, _) = self.tape.steps[index]
                && self.value(condition) == 0.0
            {
                return Some(self.tape.reasons[&reason].clone());
            }
            match self.undefined_operand(index) {
                Some(operand) => index = operand.node()?,
                None => return self.explain_step(index),
            }
        }
    }

    /// The operand from which a step takes its NaN: the branch chosen, or else the first that is undefined.
    fn undefined_operand(&self, index: usize) -> Option<Term> {
        let step = self.tape.steps[index];
        if let Node::Select(condition, a, b) = step
            && !self.value(condition).is_nan()
        {
            return Some(if self.value(condition) != 0.0 { a } else { b });
        }
        let mut first = None;
        step.for_operands(index, &self.tape.calls, |operand| {
            if first.is_none() && self.value(operand).is_nan() {
                first = Some(operand);
            }
        });
        first
    }

    /// Why a step is undefined although its operands are not.
    fn explain_step(&self, index: usize) -> Option<Message> {
        match self.tape.steps[index] {
            Node::Unary(operation, a) => Some(undefined_unary(operation, self.value(a))),
            Node::Binary(operation, a, b) => Some(undefined_binary(operation, self.value(a), self.value(b))),
            Node::Output(call, _) => {
                let call = &self.tape.calls[call as usize];
                Some(call.function.explain(&self.arguments(call)))
            }
            _ => None,
        }
    }
}
