//! One operation of a graph, or one step of a tape.

use super::opaque::Call;
use super::operations::{Binary, Unary};
use super::term::Term;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    /// A value given from outside, told apart by its number.
    Input(u32),
    /// A copy that merges with nothing, so that a derivative can be read at it.
    Mark(u32, Term),
    Unary(Unary, Term),
    Binary(Binary, Term, Term),
    /// A condition, the value where it holds and the value elsewhere.
    Select(Term, Term, Term),
    /// The number of a reason, a condition and the value that needs it.
    Require(u32, Term, Term),
    /// The number of a call and of one of its outputs.
    Output(u32, u32),
}

impl Node {
    /// The same operation on other operands. A call's arguments are not among them.
    pub fn map(self, mut replace: impl FnMut(Term) -> Term) -> Self {
        match self {
            Self::Input(_) | Self::Output(..) => self,
            Self::Mark(id, a) => Self::Mark(id, replace(a)),
            Self::Unary(operation, a) => Self::Unary(operation, replace(a)),
            Self::Binary(operation, a, b) => Self::Binary(operation, replace(a), replace(b)),
            Self::Select(condition, a, b) => Self::Select(replace(condition), replace(a), replace(b)),
            Self::Require(reason, condition, a) => Self::Require(reason, replace(condition), replace(a)),
        }
    }

    /// Visits the operands from left to right. A call's arguments belong to its first output, on which the
    /// other outputs depend; `index` is this node's own.
    pub fn for_operands(self, index: usize, calls: &[Call], mut visit: impl FnMut(Term)) {
        match self {
            Self::Output(call, 0) => {
                for argument in &calls[call as usize].arguments {
                    visit(*argument);
                }
            }
            Self::Output(_, output) => visit(Term::Node(index as u32 - output)),
            _ => {
                self.map(|term| {
                    visit(term);
                    term
                });
            }
        }
    }
}
