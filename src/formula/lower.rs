//! Turns a formula's tree into graph nodes, with vectors unrolled.

use std::ops::Range;

use super::graph::Graph;
use super::operations::Binary;
use super::term::Term;
use super::tree::{Formula, FormulaError, Kind, Tree};
use super::value::Value;
use super::{functions, solve};
use crate::diagnostic::{Checked, Fault, Reported, all_of, fault};

/// Each level multiplies the work by the steps of a root search.
const DEEPEST_SOLVE: usize = 4;

/// Why a name has no value.
#[derive(Clone, Debug)]
pub enum Unresolved {
    /// A mistake in this use of the name, still to be reported.
    Fault(Fault),
    /// The name's own definition is at fault.
    Reported(Reported),
}

impl From<Fault> for Unresolved {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<Reported> for Unresolved {
    fn from(reported: Reported) -> Self {
        Self::Reported(reported)
    }
}

/// Gives names their meaning.
pub trait Scope {
    /// The value of `name`, or of `name.member`.
    fn look_up(&self, name: &str, member: Option<&str>) -> Result<Value, Unresolved>;
}

/// The formula's value. Each of its own mistakes goes to `report`.
pub fn lower(
    formula: &Formula,
    graph: &Graph,
    scope: &dyn Scope,
    report: &dyn Fn(FormulaError) -> Reported,
) -> Checked<Value> {
    match &formula.tree {
        Ok(tree) => Lowering { graph, scope, report, unknowns: Vec::new() }.value(tree),
        Err(error) => Err(report(error.clone())),
    }
}

struct Lowering<'a> {
    graph: &'a Graph,
    scope: &'a dyn Scope,
    report: &'a dyn Fn(FormulaError) -> Reported,
    /// The unknowns of the enclosing `solve` calls.
    unknowns: Vec<(&'a str, Term)>,
}

impl<'a> Lowering<'a> {
    fn refuse<T>(&self, span: &Range<usize>, fault: Fault) -> Checked<T> {
        Err((self.report)(FormulaError { span: span.clone(), fault }))
    }

    /// The value of `outcome`, or else its fault reported at `span`.
    fn at<T>(&self, span: &Range<usize>, outcome: Result<T, Fault>) -> Checked<T> {
        outcome.or_else(|fault| self.refuse(span, fault))
    }

    fn number(&mut self, tree: &'a Tree) -> Checked<Value> {
        let value = self.value(tree)?;
        self.at(&tree.span, value.numeric())
    }

    fn numbers(&mut self, trees: &'a [Tree]) -> Checked<Vec<Value>> {
        all_of(trees.iter().map(|tree| self.number(tree)))
    }

    fn value(&mut self, tree: &'a Tree) -> Checked<Value> {
        let span = &tree.span;
        match &tree.kind {
            Kind::Number(value) => Ok((*value).into()),
            Kind::Text(text) => Ok(Value::Text(text.as_str().into())),
            Kind::Name(name, member) => self.name(span, name, member.as_deref()),
            Kind::Unary(operation, operand) => {
                let operand = self.number(operand)?;
                Ok(operand.map(|term| self.graph.unary(*operation, term)))
            }
            Kind::Chain(first, rest) => self.chain(first, rest),
            Kind::Index(vector, index) => {
                let vector = self.number(vector);
                let index = self.number(index);
                self.at(span, element(&vector?, &index?))
            }
            Kind::Array(items) => {
                let items = self.numbers(items)?;
                self.at(span, functions::concatenate(&items))
            }
            Kind::Call(name, arguments) => self.call(span, name, arguments),
        }
    }

    fn name(&self, span: &Range<usize>, name: &str, member: Option<&str>) -> Checked<Value> {
        if member.is_none()
            && let Some((_, term)) = self.unknowns.iter().rfind(|(unknown, _)| *unknown == name)
        {
            return Ok(Value::Scalar(*term));
        }
        match self.scope.look_up(name, member) {
            Ok(value) => Ok(value),
            Err(Unresolved::Fault(fault)) => self.refuse(span, fault),
            Err(Unresolved::Reported(reported)) => Err(reported),
        }
    }

    fn call(&mut self, span: &Range<usize>, name: &str, arguments: &'a [Tree]) -> Checked<Value> {
        let name_span = span.start..span.start + name.len();
        let accepted = self.at(&name_span, functions::check_call(name, arguments.len()));
        match (name, arguments) {
            ("solve", _) => {
                accepted?;
                self.solve(span, arguments)
            }
            // A column of text has a length too.
            ("len", [vector]) => {
                accepted?;
                let length = self.value(vector)?.length().unwrap_or(1);
                Ok((length as f64).into())
            }
            _ => {
                let arguments = self.numbers(arguments);
                accepted?;
                self.at(span, functions::call(self.graph, name, &arguments?))
            }
        }
    }

    fn chain(&mut self, first: &'a Tree, rest: &'a [(Binary, Tree)]) -> Checked<Value> {
        let mut total = self.value(first);
        for (operation, operand) in rest {
            let right = self.value(operand);
            total = total.and_then(|left| self.link(*operation, left, &first.span, right?, &operand.span));
        }
        total
    }

    /// One operation of a chain.
    fn link(
        &self,
        operation: Binary,
        left: Value,
        left_span: &Range<usize>,
        right: Value,
        right_span: &Range<usize>,
    ) -> Checked<Value> {
        let span = left_span.start..right_span.end;
        if matches!(operation, Binary::Equal | Binary::NotEqual) && is_text_comparison(&left, &right) {
            return self.at(&span, compare_text(&left, &right, operation == Binary::Equal));
        }
        let left = self.at(left_span, left.numeric());
        let right = self.at(right_span, right.numeric());
        self.at(&span, functions::combine(self.graph, operation, &left?, &right?))
    }

    fn solve(&mut self, span: &Range<usize>, arguments: &'a [Tree]) -> Checked<Value> {
        let [unknown, equation, bounds @ ..] = arguments else {
            return self.refuse(span, functions::miscalled("solve"));
        };
        let Kind::Name(name, None) = &unknown.kind else {
            return self.refuse(&unknown.span, fault!("solve-unknown-not-a-name"));
        };
        if self.unknowns.len() == DEEPEST_SOLVE {
            return self.refuse(&unknown.span, fault!("solve-too-deep", most = DEEPEST_SOLVE));
        }
        let bounds = self.numbers(bounds);
        let term = self.graph.input();
        self.unknowns.push((name, term));
        let residual = self.number(equation);
        self.unknowns.pop();
        self.at(&equation.span, solve::lower(self.graph, name, term, &residual?, &bounds?))
    }
}

/// `vector[index]`, counted from 1. A vector of indices picks a vector.
fn element(vector: &Value, index: &Value) -> Result<Value, Fault> {
    let length = vector.length().ok_or_else(|| fault!("vector-index-on-number"))?;
    let positions = index.constants().ok_or_else(|| fault!("vector-index-random"))?;
    for position in &positions {
        if position.fract() != 0.0 || !(1.0..=length as f64).contains(position) {
            return Err(fault!("vector-no-such-element", position = *position, length = length));
        }
    }
    Ok(Value::from_fn(index.length(), |i| vector.element(positions[i] as usize - 1)))
}

fn is_text_comparison(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Text(_) | Value::Column(_), Value::Text(_)) | (Value::Text(_), Value::Column(_)) => true,
        (Value::Column(a), Value::Column(b)) => a.numbers().is_err() && b.numbers().is_err(),
        _ => false,
    }
}

fn text_at(value: &Value, row: usize) -> &str {
    match value {
        Value::Column(column) => column.text(row),
        Value::Text(text) => text,
        _ => "",
    }
}

/// 1 where the texts are the same, if that is what `wants_equal` asks, or else where they differ; 0 elsewhere.
fn compare_text(left: &Value, right: &Value, wants_equal: bool) -> Result<Value, Fault> {
    let length = Value::common_length([left, right])?;
    Ok(Value::from_fn(length, |row| {
        let is_equal = text_at(left, row) == text_at(right, row);
        f64::from(is_equal == wants_equal).into()
    }))
}
