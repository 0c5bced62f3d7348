//! Where a formula jumps, peaks or loses its value, as terms that pass through zero there. No slope leads to such a place.

use indexmap::IndexSet;

use super::graph::Graph;
use super::node::Node;
use super::operations::{Binary, Unary};
use super::term::Term;

/// Inequalities joined by `and` are followed this deep.
const DEEPEST_CONJUNCTION: usize = 8;

impl Graph {
    /// The nodes that `roots` need, short of the variables: a law's own branches and domains are no concern.
    fn formula_nodes(&self, roots: &[Term]) -> Vec<Node> {
        let order = self.needed_by(roots, |index| matches!(self.store().nodes[index], Node::Mark(..)));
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
        distinct(self.formula_nodes(&[root]).into_iter().filter_map(|node| self.gate_of(node)))
    }

    /// For each rounded value in `root`, a term that changes sign at the step above its central value, and one below.
    pub fn rounding_steps(&self, root: Term) -> Vec<Term> {
        let roundings: Vec<_> = self.formula_nodes(&[root]).into_iter().filter_map(rounding).collect();
        let inners: Vec<Term> = roundings.iter().map(|(inner, _)| *inner).collect();
        let mut steps = Vec::new();
        for ((inner, offset), central) in roundings.into_iter().zip(self.at_centre(&inners)) {
            let middle = (central - offset).round() + offset;
            if middle.is_finite() {
                steps.extend([middle - 0.5, middle + 0.5].map(|step| (self.expr(inner) - step).term));
            }
        }
        distinct(steps.into_iter())
    }

    fn gate_of(&self, node: Node) -> Option<Term> {
        match node {
            Node::Unary(Unary::Sign, operand) => Some(operand),
            _ => self.gap_of(node),
        }
    }

    /// A term that is negative where all of a few inequalities joined by `and` hold.
    fn shortfall_of(&self, condition: Node, depth: usize) -> Option<Term> {
        use Binary::{And, Greater, GreaterOrEqual, Max};
        match condition {
            Node::Binary(And, a, b) => {
                let depth = depth.checked_sub(1)?;
                let a = self.shortfall_of(self.node(a)?, depth)?;
                let b = self.shortfall_of(self.node(b)?, depth)?;
                Some(self.binary(Max, a, b))
            }
            Node::Binary(Greater | GreaterOrEqual, a, b) => Some((self.expr(b) - a).term),
            _ => self.gap_of(condition),
        }
    }

    /// One term for each `and` of inequalities in `root`, which changes sign with it.
    pub fn conjunctions(&self, root: Term) -> Vec<Term> {
        let mut nodes = self.formula_nodes(&[root]);
        nodes.retain(|node| matches!(node, Node::Binary(Binary::And, ..)));
        distinct(nodes.into_iter().filter_map(|node| self.shortfall_of(node, DEEPEST_CONJUNCTION)))
    }

    /// Terms at whose zeros `root` may peak sharply: a chart's peaks, one step of a rounded value, and the squares and
    /// sizes within a divisor, a power or an exponential, as in a resonance or a bell.
    pub fn peaks(&self, root: Term) -> Vec<Term> {
        let mut peaks = Vec::new();
        let mut sharpened = Vec::new();
        for node in self.formula_nodes(&[root]) {
            match node {
                Node::Binary(Binary::Divide, _, inner)
                | Node::Binary(Binary::Power, inner, _)
                | Node::Unary(Unary::Exp, inner) => sharpened.push(inner),
                Node::Binary(Binary::Equal | Binary::NotEqual, a, b) => {
                    if let Some(middle) = self.middle_of_step(a, b).or_else(|| self.middle_of_step(b, a)) {
                        peaks.push(middle);
                    }
                }
                Node::Output(call, 0) => peaks.extend(self.peaks_of_call(call as usize)),
                _ => {}
            }
        }
        for node in self.formula_nodes(&sharpened) {
            match node {
                Node::Binary(Binary::Multiply, a, b) if a == b => peaks.push(a),
                Node::Binary(Binary::Hypot, a, b) => peaks.extend([a, b]),
                Node::Unary(Unary::Abs, a) => peaks.push(a),
                _ => {}
            }
        }
        distinct(peaks.into_iter())
    }

    /// A term that is zero in the middle of the range over which a `rounded` value is `level`.
    fn middle_of_step(&self, rounded: Term, level: Term) -> Option<Term> {
        let (inner, offset) = rounding(self.node(rounded)?)?;
        Some((self.expr(inner) - level - offset).term)
    }

    fn peaks_of_call(&self, call: usize) -> Vec<Term> {
        let peaks = self.store().calls[call].function.peaks();
        let Some(argument) = self.store().calls[call].arguments.first().copied() else { return Vec::new() };
        peaks.into_iter().map(|peak| (self.expr(argument) - peak).term).collect()
    }

    /// One term for each operation in `root` that has a domain, which changes sign at its edge.
    pub fn domain_edges(&self, root: Term) -> Vec<Term> {
        distinct(self.formula_nodes(&[root]).into_iter().filter_map(|node| self.domain_edge_of(node)))
    }

    fn domain_edge_of(&self, node: Node) -> Option<Term> {
        let is_whole = |exponent: Term| exponent.constant().is_some_and(|exponent| exponent.fract() == 0.0);
        match node {
            Node::Unary(Unary::Sqrt | Unary::Ln | Unary::Log10, operand) => Some(operand),
            Node::Unary(Unary::Log1p, operand) => Some((self.expr(operand) + 1.0).term),
            Node::Unary(Unary::Asin | Unary::Acos, operand) => Some((1.0 - self.expr(operand) * operand).term),
            Node::Unary(Unary::NormalQuantile, operand) => Some(((1.0 - self.expr(operand)) * operand).term),
            Node::Binary(Binary::Power, base, exponent) if !is_whole(exponent) => Some(base),
            Node::Require(_, condition, _) => self.gap_of(self.node(condition)?),
            _ => None,
        }
    }
}

/// Without constants and repeats, in the same order.
/// What a node rounds, and how far the middle of each step lies above the whole number that it gives.
fn rounding(node: Node) -> Option<(Term, f64)> {
    match node {
        Node::Unary(Unary::Floor, inner) => Some((inner, 0.5)),
        Node::Unary(Unary::Round, inner) => Some((inner, 0.0)),
        Node::Unary(Unary::Ceil, inner) => Some((inner, -0.5)),
        _ => None,
    }
}

fn distinct(terms: impl Iterator<Item = Term>) -> Vec<Term> {
    let nodes: IndexSet<Term> = terms.filter(|term| term.node().is_some()).collect();
    nodes.into_iter().collect()
}
