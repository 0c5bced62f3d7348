//! Counts the nodes and elements that the formulas will need, from the lengths of their vectors alone. A model past the
//! limits is thus refused at once, where building it would take seconds and a gigabyte to find that out.
//!
//! The count is meant to err on the low side; the graph still stops at its limit by itself.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Model;
use crate::diagnostic::Fault;
use crate::formula::{Binary, Kind, MOST_ELEMENTS, MOST_NODES, Scope, Tree, Value};
use crate::resolve::Step;
use crate::source::{Numeric, Problem};

pub fn too_many_nodes() -> Fault {
    Fault::new("the model is limited to 10 million nodes in its graph")
        .hint("use shorter vectors, or fewer operations on them")
}

#[derive(Clone, Copy, Default)]
struct Size {
    /// Equal for two values only if they are computed alike, and so share their nodes.
    identity: u64,
    length: usize,
    /// Of its elements.
    distinct: usize,
    is_random: bool,
    /// Whether it is a zero or a one, with which an operation may fold away.
    is_neutral: bool,
}

struct Sizer<'a> {
    model: &'a Model<'a>,
    names: FxHashMap<(&'a str, Option<&'a str>), Size>,
    counted: FxHashSet<u64>,
    nodes: usize,
    longest: usize,
}

fn identity(what: impl Hash) -> u64 {
    FxBuildHasher.hash_one(what)
}

impl Size {
    fn of(value: &Value, identity: u64) -> Self {
        /// Distinct elements are counted among so many.
        const SAMPLED: usize = 1 << 20;
        let terms = value.terms();
        let distinct = match value {
            Value::Column(column) => {
                (0..column.len().min(SAMPLED)).map(|row| column.text(row)).collect::<FxHashSet<_>>().len()
            }
            _ => terms.iter().take(SAMPLED).collect::<FxHashSet<_>>().len(),
        };
        let is_neutral = matches!(value, Value::Scalar(term) if matches!(term.constant(), Some(0.0 | 1.0)));
        let is_random = !terms.is_empty() && terms.iter().all(|term| term.node().is_some());
        Self { identity, length: value.length().unwrap_or(1), distinct, is_random, is_neutral }
    }
}

impl<'a> Sizer<'a> {
    /// The result of an operation element by element.
    fn apply(&self, operation: impl Hash, operands: &[Size]) -> Size {
        let most = |of: fn(&Size) -> usize| operands.iter().map(of).max().unwrap_or(0);
        let identity = identity((operation, operands.iter().map(|size| size.identity).collect::<Vec<_>>()));
        let is_random = operands.iter().any(|size| size.is_random);
        Size {
            identity,
            length: most(|size| size.length),
            distinct: most(|size| size.distinct),
            is_random,
            is_neutral: false,
        }
    }

    fn counted(&mut self, size: Size) -> Size {
        self.longest = self.longest.max(size.length);
        if size.is_random && size.distinct > 1 && self.counted.insert(size.identity) {
            self.nodes = self.nodes.saturating_add(size.distinct);
        }
        size
    }

    fn joined(&mut self, parts: &[Size]) -> Size {
        let whole = self.apply("[]", parts);
        let length = parts.iter().fold(0, |sum: usize, part| sum.saturating_add(part.length));
        self.longest = self.longest.max(length);
        Size { length, is_random: parts.iter().all(|part| part.is_random), ..whole }
    }

    fn binary(&mut self, operation: Binary, left: Size, right: Size) -> Size {
        use Binary::{Add, Divide, Multiply, Power, Subtract};
        let size = self.apply(operation, &[left, right]);
        match operation {
            _ if left.is_neutral || right.is_neutral => size,
            Add | Subtract | Multiply | Divide | Power => self.counted(size),
            _ => self.counted(Size { distinct: if size.is_random { size.distinct } else { 1 }, ..size }),
        }
    }

    fn tree(&mut self, tree: &'a Tree) -> Size {
        let scalar = |size: Size| Size { length: 1, distinct: 1, ..size };
        match &tree.kind {
            Kind::Number(value) => Size::of(&(*value).into(), identity(value.to_bits())),
            Kind::Text(_) => scalar(Size::default()),
            Kind::Name(name, member) => {
                let key = (name.as_str(), member.as_deref());
                // An unknown name is costly to look up, for the sake of its hint.
                let known =
                    || self.model.bindings.contains_key(key.0).then(|| self.model.look_up(key.0, key.1).ok()).flatten();
                *self
                    .names
                    .entry(key)
                    .or_insert_with(|| known().map_or(scalar(Size::default()), |value| Size::of(&value, identity(key))))
            }
            Kind::Unary(operation, operand) => {
                let operand = self.tree(operand);
                let size = self.apply(operation, &[operand]);
                self.counted(size)
            }
            Kind::Chain(first, rest) => rest.iter().fold(self.tree(first), |left, (operation, right)| {
                let right = self.tree(right);
                self.binary(*operation, left, right)
            }),
            Kind::Index(vector, index) => {
                let [vector, index] = [vector, index].map(|part| self.tree(part));
                Size { length: index.length, distinct: 1, ..self.apply("[i]", &[vector, index]) }
            }
            Kind::Array(items) => {
                let parts: Vec<Size> = items.iter().map(|item| self.tree(item)).collect();
                self.joined(&parts)
            }
            Kind::Call(function, arguments) => {
                let arguments: Vec<Size> = arguments.iter().map(|argument| self.tree(argument)).collect();
                let size = self.apply(function, &arguments);
                match (function.as_str(), &arguments[..]) {
                    ("len", _) => Size { is_random: false, ..scalar(size) },
                    ("first" | "last", _) => scalar(size),
                    // Each element adds a node, even one that repeats.
                    ("sum" | "mean" | "min" | "max", [_]) => {
                        scalar(self.counted(Size { distinct: size.length - size.length.min(1), ..size }))
                    }
                    ("cumsum", _) => self.counted(Size { distinct: size.length, ..size }),
                    ("interp", [x, ..]) => self.counted(Size { length: x.length, distinct: x.distinct, ..size }),
                    ("if", [condition, ..]) if !condition.is_random => Size { distinct: 1, ..size },
                    ("floor" | "ceil" | "round" | "sign" | "clamp" | "min" | "max", _) if !size.is_random => {
                        Size { distinct: 1, ..size }
                    }
                    _ => self.counted(size),
                }
            }
        }
    }

    fn field(&mut self, field: &'a Numeric) -> Size {
        match field {
            Numeric::Number(value) => Size::of(&(*value).into(), identity(value.to_bits())),
            Numeric::Formula(formula) => formula.tree().map_or(Size::default(), |tree| self.tree(tree)),
            Numeric::Array(items) => {
                let parts: Vec<Size> = items.iter().map(|item| self.field(item)).collect();
                self.joined(&parts)
            }
        }
    }
}

impl Model<'_> {
    /// The first of the `steps` still to be taken that would pass a limit.
    pub(super) fn foreseen_excess(&self, steps: &[Step]) -> Option<Problem> {
        let spec = &self.blueprint.spec;
        let mut sizer =
            Sizer { model: self, names: FxHashMap::default(), counted: FxHashSet::default(), nodes: 0, longest: 0 };
        steps.iter().find_map(|step| {
            match step {
                Step::Quantity(index) => {
                    let size = sizer.field(spec.quantities[*index].formula());
                    sizer.names.insert((step.place(spec).name(), None), size);
                }
                Step::LimitState(index) => _ = sizer.field(spec.limit_states[*index].g.as_ref()?),
                _ => return None,
            }
            let too_long = (sizer.longest > MOST_ELEMENTS).then(crate::formula::too_many_elements);
            Some(
                step.place(spec)
                    .problem(too_long.or((self.graph.len() + sizer.nodes > MOST_NODES).then(too_many_nodes))?),
            )
        })
    }
}
