//! The interned expression graph. Constants fold and repeated subexpressions merge as it is built.

use std::cell::{Ref, RefCell};
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::explain::{some_undefined_constant, undefined_binary, undefined_unary};
use super::node::Node;
use super::opaque::{Call, Opaque};
use super::operations::{self, Binary, Unary};
use super::term::{Expr, Term};
use crate::message::Message;
use crate::units::Conversion;

pub const MOST_NODES: usize = 10_000_000;

/// A sweep builds thousands of small graphs, which would otherwise spend much of their time growing.
pub const USUAL_NODES: usize = 56;

#[derive(Default)]
pub struct Store {
    pub nodes: IndexSet<Node, FxBuildHasher>,
    pub calls: Vec<Call>,
    /// Those of `Node::Require`.
    pub reasons: IndexSet<Message, FxBuildHasher>,
    /// Why the latest undefined constant was undefined.
    last_undefined: Option<Message>,
}

/// It only grows, so a term stays valid for as long as its graph lives.
pub struct Graph(RefCell<Store>);

impl Default for Graph {
    fn default() -> Self {
        let nodes = IndexSet::with_capacity_and_hasher(USUAL_NODES, FxBuildHasher);
        Self(RefCell::new(Store { nodes, ..Store::default() }))
    }
}

impl Graph {
    /// One that allocates nothing as long as everything folds.
    pub fn for_constants() -> Self {
        Self(RefCell::default())
    }

    pub(super) fn store(&self) -> Ref<'_, Store> {
        self.0.borrow()
    }

    /// Its number of nodes.
    pub fn len(&self) -> usize {
        self.store().nodes.len()
    }

    /// Past the limit every new node is NaN; whoever builds must check this and refuse.
    pub fn is_full(&self) -> bool {
        self.len() >= MOST_NODES
    }

    pub fn expr(&self, term: impl Into<Term>) -> Expr<'_> {
        Expr { graph: self, term: term.into() }
    }

    pub(super) fn node(&self, term: Term) -> Option<Node> {
        term.node().map(|index| self.store().nodes[index])
    }

    /// The two sides of `term`, if it is the result of `operation`.
    pub fn operands_of(&self, term: Term, operation: Binary) -> Option<[Term; 2]> {
        match self.node(term)? {
            Node::Binary(found, a, b) if found == operation => Some([a, b]),
            _ => None,
        }
    }

    pub(super) fn intern(&self, node: Node) -> Term {
        if self.is_full() {
            return f64::NAN.into();
        }
        let (index, _) = self.0.borrow_mut().nodes.insert_full(node);
        Term::Node(index as u32)
    }

    /// `value` as a constant. If it is undefined and its `operands` are not, the cause is kept.
    fn folded(&self, value: f64, operands: &[f64], cause: impl FnOnce() -> Message) -> Term {
        if value.is_nan() && !operands.iter().any(|x| x.is_nan()) {
            self.0.borrow_mut().last_undefined = Some(cause());
        }
        value.into()
    }

    /// Why a constant came out undefined, if one has.
    pub fn last_undefined(&self) -> Option<Message> {
        self.store().last_undefined.clone()
    }

    /// What to say of an undefined constant: the last such cause, or else a general sentence.
    pub fn undefined_constant(&self) -> Message {
        self.last_undefined().unwrap_or_else(some_undefined_constant)
    }

    /// A new value to be given from outside.
    pub fn input(&self) -> Term {
        self.intern(Node::Input(self.len() as u32))
    }

    /// A copy of `term` that merges with nothing, so that a derivative can be read at it.
    pub fn mark(&self, term: Term) -> Term {
        self.intern(Node::Mark(self.len() as u32, term))
    }

    pub fn unary(&self, operation: Unary, a: Term) -> Term {
        if let Term::Constant(x) = a {
            return self.folded(operation.apply(x), &[x], || undefined_unary(operation, x));
        }
        if matches!(operation, Unary::NormalCdf | Unary::NormalLnCdf)
            && let Some(uniform) = self.uniform_behind(a)
        {
            return if operation == Unary::NormalCdf { uniform } else { self.unary(Unary::Ln, uniform) };
        }
        self.intern(Node::Unary(operation, a))
    }

    /// When sampling, a normal score is the quantile of a uniform input, and most laws want that uniform back.
    fn uniform_behind(&self, score: Term) -> Option<Term> {
        if let Node::Unary(Unary::Negate, opposite) = self.node(score)? {
            // Φ(-Φ⁻¹(u)) = 1 - u
            let uniform = self.input_under_quantile(opposite)?;
            return Some(self.binary(Binary::Subtract, 1.0.into(), uniform));
        }
        self.input_under_quantile(score)
    }

    fn input_under_quantile(&self, score: Term) -> Option<Term> {
        let Node::Unary(Unary::NormalQuantile, uniform) = self.node(score)? else { return None };
        matches!(self.node(uniform)?, Node::Input(_)).then_some(uniform)
    }

    pub fn binary(&self, operation: Binary, a: Term, b: Term) -> Term {
        use Binary::{Add, Divide, Multiply, Power, Subtract};
        let times = |a, b| self.binary(Multiply, a, b);
        match (operation, a.constant(), b.constant()) {
            (Power, _, Some(2.0)) => times(a, a),
            (Power, _, Some(3.0)) => times(times(a, a), a),
            (Power, _, Some(4.0)) => times(times(a, a), times(a, a)),
            (Power, _, Some(0.5)) => self.unary(Unary::Sqrt, a),
            (_, Some(x), Some(y)) => self.folded(operation.apply(x, y), &[x, y], || undefined_binary(operation, x, y)),
            (Add | Subtract, _, Some(0.0)) | (Multiply | Divide | Power, _, Some(1.0)) => a,
            (Add, Some(0.0), _) | (Multiply, Some(1.0), _) => b,
            _ => self.intern(Node::Binary(operation, a, b)),
        }
    }

    /// `term` in another unit. The factor joins a constant that already multiplies it, and then costs nothing.
    pub fn converted(&self, term: Term, conversion: Conversion) -> Term {
        if let Term::Constant(value) = term {
            return conversion.apply(value).into();
        }
        if conversion.changes_nothing() {
            return term;
        }
        let factor = conversion.factor;
        let scaled = match self.with_factor_folded(term, factor) {
            Some(scaled) => scaled,
            None => self.binary(Binary::Multiply, term, factor.into()),
        };
        self.binary(Binary::Add, scaled, conversion.offset.into())
    }

    /// Whether a conversion of `term` adds no operation.
    pub fn converts_freely(&self, term: Term) -> bool {
        term.constant().is_some() || self.constant_factor(term).is_some()
    }

    /// The operation and the operands of `term`, if it is a product or a quotient with a constant.
    fn constant_factor(&self, term: Term) -> Option<(Binary, Term, Term)> {
        let Node::Binary(operation @ (Binary::Multiply | Binary::Divide), a, b) = self.node(term)? else { return None };
        a.constant().or(b.constant()).map(|_| (operation, a, b))
    }

    fn with_factor_folded(&self, term: Term, factor: f64) -> Option<Term> {
        let (operation, a, b) = self.constant_factor(term)?;
        Some(match (operation, a.constant(), b.constant()) {
            (_, Some(first), _) => self.binary(operation, (first * factor).into(), b),
            (Binary::Divide, _, divisor) => self.binary(operation, a, (divisor? / factor).into()),
            (_, _, second) => self.binary(operation, a, (second? * factor).into()),
        })
    }

    /// `a` where `condition` holds, `b` elsewhere.
    pub fn select(&self, condition: Term, a: Term, b: Term) -> Term {
        match condition.constant() {
            Some(known) if known.is_nan() => condition,
            Some(known) if known != 0.0 => a,
            Some(_) => b,
            None => self.intern(Node::Select(condition, a, b)),
        }
    }

    /// `value` where `condition` holds; elsewhere undefined, for the `reason` given.
    pub fn require(&self, condition: Term, value: Term, reason: impl FnOnce() -> Message) -> Term {
        match condition.constant() {
            Some(known) if !operations::require(known, 0.0).is_nan() => value,
            Some(known) => self.folded(f64::NAN, &[known], reason),
            None => self.intern(Node::Require(self.reason_number(reason()), condition, value)),
        }
    }

    fn reason_number(&self, reason: Message) -> u32 {
        let (number, _) = self.0.borrow_mut().reasons.insert_full(reason);
        number as u32
    }

    /// The outputs of `function`, computed at once if every argument is constant.
    pub fn call(&self, function: Arc<dyn Opaque>, arguments: Vec<Term>) -> Vec<Term> {
        let known: Option<Vec<f64>> = arguments.iter().map(|term| term.constant()).collect();
        let Some(known) = known else { return self.deferred_call(function, arguments) };
        let mut outputs = vec![0.0; function.outputs()];
        function.evaluate(&known, &mut outputs);
        outputs.into_iter().map(|value| self.folded(value, &known, || function.explain(&known))).collect()
    }

    /// The outputs of `function`, left for a tape to compute.
    pub fn deferred_call(&self, function: Arc<dyn Opaque>, arguments: Vec<Term>) -> Vec<Term> {
        let call = self.store().calls.len() as u32;
        let outputs = function.outputs() as u32;
        self.0.borrow_mut().calls.push(Call { function, arguments });
        (0..outputs).map(|output| self.intern(Node::Output(call, output))).collect()
    }
}
