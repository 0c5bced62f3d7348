//! Where a formula jumps or loses its value, as terms that pass through zero there. No slope leads to such a place.

use indexmap::IndexSet;

use super::graph::{Graph, Node};
use super::operations::{Binary, Unary};
use super::term::Term;

impl Graph {
    /// The nodes that `root` needs, short of the variables: a law's own branches and domains are no concern.
    fn formula_nodes(&self, root: Term) -> Vec<Node> {
        let order = self.needed_by(&[root], |index| matches!(self.store().nodes[index], Node::Mark(..)));
        order.into_iter().map(|index| self.store().nodes[index]).collect()
    }

    /// The left side less the right, if the node is an inequality.
    fn gap_of(&self, node: Node) -> Option<Term> {
        use Binary::{Greater, GreaterOrEqual, Less, LessOrEqual};
        match node {
            Node::Binary(Less | LessOrEqual | Greater | GreaterOrEqual, a, b) => Some((self.expr(a) - b).term),
            _ => None,
        }
    }

    /// One term for each condition in `root`, which changes sign with it.
    pub fn gates(&self, root: Term) -> Vec<Term> {
        let gate = |node: Node| match node {
            Node::Unary(Unary::Sign, operand) => Some(operand),
            _ => self.gap_of(node),
        };
        distinct(self.formula_nodes(root).into_iter().filter_map(gate))
    }

    /// One term for each operation in `root` that has a domain, which changes sign at its edge.
    pub fn domain_edges(&self, root: Term) -> Vec<Term> {
        let is_whole = |exponent: Term| exponent.constant().is_some_and(|exponent| exponent.fract() == 0.0);
        let edge = |node: Node| match node {
            Node::Unary(Unary::Sqrt | Unary::Ln | Unary::Log10, operand) => Some(operand),
            Node::Unary(Unary::Log1p, operand) => Some((self.expr(operand) + 1.0).term),
            Node::Unary(Unary::Asin | Unary::Acos, operand) => Some((1.0 - self.expr(operand) * operand).term),
            Node::Unary(Unary::NormalQuantile, operand) => Some(((1.0 - self.expr(operand)) * operand).term),
            Node::Binary(Binary::Power, base, exponent) if !is_whole(exponent) => Some(base),
            Node::Require(_, condition, _) => self.gap_of(self.node(condition)?),
            _ => None,
        };
        distinct(self.formula_nodes(root).into_iter().filter_map(edge))
    }
}

fn distinct(terms: impl Iterator<Item = Term>) -> Vec<Term> {
    terms.filter(|term| term.node().is_some()).collect::<IndexSet<Term>>().into_iter().collect()
}
