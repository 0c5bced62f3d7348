//! The interned expression graph. Constants fold and repeated subexpressions merge as it is built.

use std::cell::{Ref, RefCell};
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::operations::{self, Binary, Unary};
use super::term::{Expr, Term};

pub const MOST_NODES: usize = 10_000_000;

/// A function that is not a formula: a root, a chart, a costly quantile.
pub trait Opaque: Send + Sync {
    fn outputs(&self) -> usize {
        1
    }

    /// Of one evaluation, in elementary operations; it sets how much searching a model can afford.
    fn cost(&self) -> usize {
        20
    }

    /// The shortest step in standard space over which its slopes change by more than their own noise.
    fn resolution(&self) -> f64 {
        0.0
    }

    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]);

    /// For an external program, which has no derivatives of its own: the step of its differences, in standard space.
    fn difference_step(&self) -> Option<f64> {
        None
    }

    /// The values of the first argument at which the output is known to peak or dip.
    fn peaks(&self) -> Vec<f64> {
        Vec::new()
    }

    /// Sets `slopes` to the derivatives, by each argument, of the outputs' sum weighted by `weights`.
    fn pull_back(&self, arguments: &[f64], outputs: &[f64], weights: &[f64], slopes: &mut [f64]);

    /// Why an output is undefined at these arguments.
    fn explain(&self, arguments: &[f64]) -> String;

    /// Evaluates many samples. A sample's value must not depend on the others in the batch.
    fn evaluate_columns(&self, arguments: &[&[f64]], outputs: &mut [&mut [f64]]) {
        let mut point = vec![0.0; arguments.len()];
        let mut values = vec![0.0; outputs.len()];
        for lane in 0..outputs.first().map_or(0, |column| column.len()) {
            point.iter_mut().zip(arguments).for_each(|(x, column)| *x = column[lane]);
            self.evaluate(&point, &mut values);
            outputs.iter_mut().zip(&values).for_each(|(column, y)| column[lane] = *y);
        }
    }
}

#[derive(Clone)]
pub struct Call {
    pub function: Arc<dyn Opaque>,
    pub arguments: Vec<Term>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    /// A value given from outside, told apart by its number.
    Input(u32),
    /// A copy that merges with nothing, so that a derivative can be read at it.
    Mark(u32, Term),
    Unary(Unary, Term),
    Binary(Binary, Term, Term),
    Select(Term, Term, Term),
    /// The number of a reason, a condition and the value that needs it.
    Require(u32, Term, Term),
    /// The number of a call and of one of its outputs.
    Output(u32, u32),
}

impl Node {
    pub fn map(self, mut f: impl FnMut(Term) -> Term) -> Self {
        match self {
            Self::Input(_) | Self::Output(..) => self,
            Self::Mark(id, a) => Self::Mark(id, f(a)),
            Self::Unary(operation, a) => Self::Unary(operation, f(a)),
            Self::Binary(operation, a, b) => Self::Binary(operation, f(a), f(b)),
            Self::Select(condition, a, b) => Self::Select(f(condition), f(a), f(b)),
            Self::Require(reason, condition, a) => Self::Require(reason, f(condition), f(a)),
        }
    }

    /// Visits the operands from left to right. A call's arguments belong to its first output, on which the
    /// other outputs depend; `index` is this node's own.
    pub fn for_operands(self, index: usize, calls: &[Call], mut visit: impl FnMut(Term)) {
        match self {
            Self::Output(call, 0) => calls[call as usize].arguments.iter().copied().for_each(visit),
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

#[derive(Default)]
pub struct Store {
    pub nodes: IndexSet<Node, FxBuildHasher>,
    pub calls: Vec<Call>,
    pub reasons: IndexSet<Arc<str>, FxBuildHasher>,
    /// Why the latest undefined constant was undefined.
    last_undefined: Option<String>,
}

pub struct Graph(RefCell<Store>);

/// A sweep builds thousands of small graphs, which would otherwise spend much of their time growing.
const USUAL_NODES: usize = 56;

impl Default for Graph {
    fn default() -> Self {
        Self(Store { nodes: IndexSet::with_capacity_and_hasher(USUAL_NODES, FxBuildHasher), ..Store::default() }.into())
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

    fn intern(&self, node: Node) -> Term {
        if self.is_full() {
            return f64::NAN.into();
        }
        Term::Node(self.0.borrow_mut().nodes.insert_full(node).0 as u32)
    }

    fn folded(&self, value: f64, operands: &[f64], describe: impl FnOnce() -> String) -> Term {
        if value.is_nan() && !operands.iter().any(|x| x.is_nan()) {
            self.0.borrow_mut().last_undefined = Some(describe());
        }
        value.into()
    }

    /// Why a constant came out undefined, if one has.
    pub fn undefined_constant(&self) -> Option<String> {
        self.store().last_undefined.clone()
    }

    pub fn input(&self) -> Term {
        self.intern(Node::Input(self.len() as u32))
    }

    pub fn mark(&self, term: Term) -> Term {
        self.intern(Node::Mark(self.len() as u32, term))
    }

    pub fn unary(&self, operation: Unary, a: Term) -> Term {
        if let Term::Constant(x) = a {
            return self.folded(operation.apply(x), &[x], || super::tape::describe_unary(operation, x));
        }
        match (operation, self.uniform_behind(a)) {
            (Unary::NormalCdf, Some(uniform)) => uniform(),
            (Unary::NormalLnCdf, Some(uniform)) => self.unary(Unary::Ln, uniform()),
            _ => self.intern(Node::Unary(operation, a)),
        }
    }

    /// When sampling, a normal score is the quantile of a uniform input, and most laws want that uniform back.
    fn uniform_behind(&self, score: Term) -> Option<impl Fn() -> Term> {
        let (negated, score) = match self.node(score)? {
            Node::Unary(Unary::Negate, inner) => (true, inner),
            _ => (false, score),
        };
        let Node::Unary(Unary::NormalQuantile, uniform) = self.node(score)? else { return None };
        matches!(self.node(uniform)?, Node::Input(_))
            .then_some(move || if negated { self.binary(Binary::Subtract, 1.0.into(), uniform) } else { uniform })
    }

    pub fn binary(&self, operation: Binary, a: Term, b: Term) -> Term {
        use Binary::{Add, Divide, Multiply, Power, Subtract};
        let times = |a, b| self.binary(Multiply, a, b);
        match (operation, a.constant(), b.constant()) {
            (Power, _, Some(2.0)) => times(a, a),
            (Power, _, Some(3.0)) => times(times(a, a), a),
            (Power, _, Some(4.0)) => times(times(a, a), times(a, a)),
            (Power, _, Some(0.5)) => self.unary(Unary::Sqrt, a),
            (_, Some(x), Some(y)) => {
                self.folded(operation.apply(x, y), &[x, y], || format!("{} is undefined", operation.describe(x, y)))
            }
            (Add | Subtract, _, Some(0.0)) | (Multiply | Divide | Power, _, Some(1.0)) => a,
            (Add, Some(0.0), _) | (Multiply, Some(1.0), _) => b,
            _ => self.intern(Node::Binary(operation, a, b)),
        }
    }

    pub fn select(&self, condition: Term, a: Term, b: Term) -> Term {
        match condition.constant() {
            Some(known) if known.is_nan() => condition,
            Some(known) => *(if known != 0.0 { &a } else { &b }),
            None => self.intern(Node::Select(condition, a, b)),
        }
    }

    pub fn require(&self, condition: Term, value: Term, reason: impl FnOnce() -> String) -> Term {
        match condition.constant() {
            Some(known) if !operations::require(known, 0.0).is_nan() => value,
            Some(known) => self.folded(f64::NAN, &[known], reason),
            None => self.intern(Node::Require(self.reason_number(reason()), condition, value)),
        }
    }

    fn reason_number(&self, reason: String) -> u32 {
        self.0.borrow_mut().reasons.insert_full(reason.into()).0 as u32
    }

    /// The outputs of `function`, computed at once if every argument is constant.
    pub fn call(&self, function: Arc<dyn Opaque>, arguments: Vec<Term>) -> Vec<Term> {
        let Some(known) = arguments.iter().map(|term| term.constant()).collect::<Option<Vec<_>>>() else {
            return self.deferred_call(function, arguments);
        };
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

    /// The nodes that `roots` need, operands first, without looking behind those that `is_leaf` accepts.
    /// The order follows the formulas and not the order of building, so rearranging a file changes no sum.
    pub fn needed_by(&self, roots: &[Term], is_leaf: impl Fn(usize) -> bool) -> Vec<usize> {
        let store = self.store();
        let room = store.nodes.len().min(USUAL_NODES);
        let mut order = Vec::with_capacity(room);
        let mut seen = rustc_hash::FxHashSet::with_capacity_and_hasher(room, FxBuildHasher);
        let mut stack: Vec<_> = roots.iter().rev().filter_map(|root| root.node()).map(|index| (index, false)).collect();
        while let Some((index, operands_done)) = stack.pop() {
            if operands_done {
                order.push(index);
            } else if seen.insert(index) {
                stack.push((index, true));
                if !is_leaf(index) {
                    let first = stack.len();
                    store.nodes[index].for_operands(index, &store.calls, |operand| {
                        stack.extend(operand.node().map(|operand| (operand, false)));
                    });
                    stack[first..].reverse();
                }
            }
        }
        order
    }

    /// The inputs on which `roots` depend.
    pub fn inputs_of(&self, roots: &[Term]) -> Vec<Term> {
        let needed = self.needed_by(roots, |_| false).into_iter().map(|index| Term::Node(index as u32));
        needed.filter(|term| matches!(self.node(*term), Some(Node::Input(_)))).collect()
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
                    replacements.extend((index as u32..).map(Term::Node).zip(outputs));
                    continue;
                }
                other => self.intern(other),
            };
            replacements.insert(old, new);
        }
        roots.iter().map(|root| replacements.get(root).copied().unwrap_or(*root)).collect()
    }

    /// The two sides of `term`, if it is the result of `operation`.
    pub fn operands_of(&self, term: Term, operation: Binary) -> Option<[Term; 2]> {
        match self.node(term)? {
            Node::Binary(found, a, b) if found == operation => Some([a, b]),
            _ => None,
        }
    }
}
