//! Counts the nodes and elements that the formulas will need, from the lengths of their vectors alone. A model past the
//! limits is thus refused at once, where building it would take seconds and a gigabyte to find that out.
//!
//! The count is meant to err on the low side; the graph still stops at its limit by itself.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Model;
use crate::diagnostic::{Fault, fault};
use crate::formula::{Binary, Kind, MOST_ELEMENTS, MOST_NODES, Scope, Tree, Value, too_many_elements};
use crate::resolve::Step;
use crate::source::{Numeric, Problem};

pub fn too_many_nodes() -> Fault {
    fault!("model-too-many-nodes")
}

/// The steps before which to count: the first formula, and the first one once every variable and system is known.
pub fn look_aheads(steps: &[Step]) -> [Option<usize>; 2] {
    let is_formula = |step: &Step| matches!(step, Step::Quantity(_) | Step::LimitState(_));
    let first_formula = steps.iter().position(is_formula);
    let last_other = steps.iter().rposition(|step| !is_formula(step));
    [first_formula, last_other.map(|last| last + 1)]
}

/// What is known of a value before it is built.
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
    /// The identities whose nodes are in the count.
    counted: FxHashSet<u64>,
    nodes: usize,
    /// The length of the longest vector.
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

    fn of_number(number: f64) -> Self {
        Self::of(&number.into(), identity(number.to_bits()))
    }

    /// The result of an operation element by element.
    fn of_operation(operation: impl Hash, operands: &[Self]) -> Self {
        let identities: Vec<u64> = operands.iter().map(|size| size.identity).collect();
        Self {
            identity: identity((operation, identities)),
            length: operands.iter().map(|size| size.length).max().unwrap_or(0),
            distinct: operands.iter().map(|size| size.distinct).max().unwrap_or(0),
            is_random: operands.iter().any(|size| size.is_random),
            is_neutral: false,
        }
    }

    fn scalar(self) -> Self {
        Self { length: 1, distinct: 1, ..self }
    }
}

impl<'a> Sizer<'a> {
    fn new(model: &'a Model<'a>) -> Self {
        Self { model, names: FxHashMap::default(), counted: FxHashSet::default(), nodes: 0, longest: 0 }
    }

    /// Adds the nodes of a value to the count, unless they are in it.
    fn count(&mut self, size: Size) -> Size {
        self.longest = self.longest.max(size.length);
        if size.is_random && size.distinct > 1 && self.counted.insert(size.identity) {
            self.nodes = self.nodes.saturating_add(size.distinct);
        }
        size
    }

    fn joined(&mut self, parts: &[Size]) -> Size {
        let whole = Size::of_operation("[]", parts);
        let length = parts.iter().fold(0, |sum: usize, part| sum.saturating_add(part.length));
        self.longest = self.longest.max(length);
        Size { length, is_random: parts.iter().all(|part| part.is_random), ..whole }
    }

    fn binary(&mut self, operation: Binary, left: Size, right: Size) -> Size {
        use Binary::{Add, Divide, Multiply, Power, Subtract};
        let size = Size::of_operation(operation, &[left, right]);
        if left.is_neutral || right.is_neutral {
            return size;
        }
        let is_arithmetic = matches!(operation, Add | Subtract | Multiply | Divide | Power);
        let distinct = if is_arithmetic || size.is_random { size.distinct } else { 1 };
        self.count(Size { distinct, ..size })
    }

    fn name(&mut self, name: &'a str, member: Option<&'a str>) -> Size {
        let key = (name, member);
        if let Some(known) = self.names.get(&key) {
            return *known;
        }
        // An unknown name is costly to look up, for the sake of its hint.
        let is_bound = self.model.bindings.contains_key(name);
        let value = if is_bound { self.model.look_up(name, member).ok() } else { None };
        let size = value.map_or(Size::default().scalar(), |value| Size::of(&value, identity(key)));
        self.names.insert(key, size);
        size
    }

    fn call(&mut self, function: &str, arguments: &[Size]) -> Size {
        let size = Size::of_operation(function, arguments);
        match (function, arguments) {
            ("len", _) => Size { is_random: false, ..size.scalar() },
            ("first" | "last", _) => size.scalar(),
            // Each element after the first adds a node, even one that repeats.
            ("sum" | "mean" | "min" | "max", [_]) => {
                self.count(Size { distinct: size.length.saturating_sub(1), ..size }).scalar()
            }
            ("cumsum", _) => self.count(Size { distinct: size.length, ..size }),
            ("interp", [x, ..]) => self.count(Size { length: x.length, distinct: x.distinct, ..size }),
            ("if", [condition, ..]) if !condition.is_random => Size { distinct: 1, ..size },
            ("floor" | "ceil" | "round" | "sign" | "clamp" | "min" | "max", _) if !size.is_random => {
                Size { distinct: 1, ..size }
            }
            _ => self.count(size),
        }
    }

    fn tree(&mut self, tree: &'a Tree) -> Size {
        match &tree.kind {
            Kind::Number(number) | Kind::Measured(number, _) => Size::of_number(*number),
            Kind::Text(_) => Size::default().scalar(),
            Kind::Name(name, member) => self.name(name, member.as_deref()),
            Kind::Unary(operation, operand) => {
                let operand = self.tree(operand);
                self.count(Size::of_operation(operation, &[operand]))
            }
            Kind::Chain(first, rest) => {
                let mut total = self.tree(first);
                for (operation, operand) in rest {
                    let operand = self.tree(operand);
                    total = self.binary(*operation, total, operand);
                }
                total
            }
            Kind::Index(vector, index) => {
                let vector = self.tree(vector);
                let index = self.tree(index);
                Size { length: index.length, distinct: 1, ..Size::of_operation("[i]", &[vector, index]) }
            }
            Kind::Array(items) => {
                let parts = self.trees(items);
                self.joined(&parts)
            }
            Kind::Call(function, arguments) => {
                let arguments = self.trees(arguments);
                self.call(function, &arguments)
            }
        }
    }

    fn trees(&mut self, trees: &'a [Tree]) -> Vec<Size> {
        trees.iter().map(|tree| self.tree(tree)).collect()
    }

    fn field(&mut self, field: &'a Numeric) -> Size {
        match field {
            Numeric::Number(number) => Size::of_number(*number),
            Numeric::Formula(formula) => formula.tree().map_or(Size::default(), |tree| self.tree(tree)),
            Numeric::Array(items) => {
                let parts: Vec<Size> = items.iter().map(|item| self.field(item)).collect();
                self.joined(&parts)
            }
        }
    }

    /// The limit that the count so far passes, if any.
    fn excess(&self) -> Option<Fault> {
        if self.longest > MOST_ELEMENTS {
            Some(too_many_elements())
        } else if self.model.graph.len() + self.nodes > MOST_NODES {
            Some(too_many_nodes())
        } else {
            None
        }
    }
}

impl Model<'_> {
    /// The error is at the first of the `steps` still to be taken that would pass a limit.
    pub(super) fn check_size_of(&self, steps: &[Step]) -> Result<(), Problem> {
        let spec = &self.blueprint.spec;
        let mut sizer = Sizer::new(self);
        for step in steps {
            let place = step.place(spec);
            match step {
                Step::Quantity(index) => {
                    let size = sizer.field(spec.quantities[*index].formula());
                    sizer.names.insert((place.name(), None), size);
                }
                Step::LimitState(index) => {
                    let Some(g) = &spec.limit_states[*index].g else { continue };
                    sizer.field(g);
                }
                Step::Variables(_) | Step::Data(_) | Step::System(_) => continue,
            }
            if let Some(fault) = sizer.excess() {
                return Err(place.problem(fault));
            }
        }
        Ok(())
    }
}
