//! Walks over the graph: what some terms need, and those terms built again with other parts.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::graph::{Graph, USUAL_NODES};
use super::node::Node;
use super::opaque::Call;
use super::operations::Unary;
use super::term::Term;

impl Graph {
    /// The nodes that `roots` need, operands first, without looking behind those that `is_leaf` accepts.
    /// The order follows the formulas and not the order of building, so rearranging a file changes no sum.
    pub fn needed_by(&self, roots: &[Term], is_leaf: impl Fn(usize) -> bool) -> Vec<usize> {
        self.depth_first(roots, &is_leaf)
    }

    /// Not generic, so that it is compiled once.
    fn depth_first(&self, roots: &[Term], is_leaf: &dyn Fn(usize) -> bool) -> Vec<usize> {
        let store = self.store();
        let room = store.nodes.len().min(USUAL_NODES);
        let mut order = Vec::with_capacity(room);
        let mut seen = FxHashSet::with_capacity_and_hasher(room, FxBuildHasher);
        let mut stack: Vec<_> = roots.iter().rev().filter_map(|root| root.node()).map(|index| (index, false)).collect();
        while let Some((index, operands_done)) = stack.pop() {
            if operands_done {
                order.push(index);
                continue;
            }
            if !seen.insert(index) {
                continue;
            }
            stack.push((index, true));
            if is_leaf(index) {
                continue;
            }
            let first = stack.len();
            store.nodes[index].for_operands(index, &store.calls, |operand| {
                if let Some(operand) = operand.node() {
                    stack.push((operand, false));
                }
            });
            // The leftmost operand must be the first to leave the stack.
            stack[first..].reverse();
        }
        order
    }

    /// The inputs on which `roots` depend.
    pub fn inputs_of(&self, roots: &[Term]) -> Vec<Term> {
        let needed = self.needed_by(roots, |_| false).into_iter().map(|index| Term::Node(index as u32));
        needed.filter(|term| matches!(self.node(*term), Some(Node::Input(_)))).collect()
    }

    /// The operation and the operand of `term`, if it is the result of a unary one.
    pub fn unary_of(&self, term: Term) -> Option<(Unary, Term)> {
        if let Node::Unary(operation, operand) = self.node(term)? { Some((operation, operand)) } else { None }
    }

    /// The terms of which `term` passes one on unchanged; none if it computes something.
    pub fn choices_of(&self, term: Term) -> Vec<Term> {
        match self.node(term) {
            Some(Node::Select(_, a, b)) => vec![a, b],
            Some(Node::Mark(_, a) | Node::Require(_, _, a)) => vec![a],
            _ => Vec::new(),
        }
    }

    /// `roots` rebuilt with some nodes replaced.
    pub fn substitute(&self, roots: &[Term], replacements: FxHashMap<Term, Term>) -> Vec<Term> {
        let order = self.needed_by(roots, |index| replacements.contains_key(&Term::Node(index as u32)));
        self.rebuild(roots, &order, replacements)
    }

    /// As `substitute`, but only the nodes of `order` are built again.
    pub(super) fn rebuild(
        &self,
        roots: &[Term],
        order: &[usize],
        mut replacements: FxHashMap<Term, Term>,
    ) -> Vec<Term> {
        for &index in order {
            let old = Term::Node(index as u32);
            if replacements.contains_key(&old) {
                continue;
            }
            let replaced = |term: Term| replacements.get(&term).copied().unwrap_or(term);
            let node = self.store().nodes[index];
            let new = match node.map(replaced) {
                Node::Mark(_, a) => a,
                Node::Unary(operation, a) => self.unary(operation, a),
                Node::Output(call, _) => {
                    let Call { function, arguments } = self.store().calls[call as usize].clone();
                    let outputs = self.deferred_call(function, arguments.into_iter().map(replaced).collect());
                    let old_outputs = (index as u32..).map(Term::Node);
                    replacements.extend(old_outputs.zip(outputs));
                    continue;
                }
                other => self.intern(other),
            };
            replacements.insert(old, new);
        }
        roots.iter().map(|root| replacements.get(root).copied().unwrap_or(*root)).collect()
    }
}
