//! Turns a formula's tree into graph nodes, with vectors unrolled.

use std::ops::Range;

use super::graph::Graph;
use super::operations::Binary;
use super::term::Term;
use super::tree::{Formula, FormulaError, Kind, Tree};
use super::value::Value;
use super::{functions, solve};
use crate::diagnostic::Fault;
use crate::numeric::math::brief;

/// Each level multiplies the work by the steps of a root search.
const DEEPEST_SOLVE: usize = 4;

/// Gives names their meaning.
pub trait Scope {
    /// An error of `None` means that the name's own definition is at fault, and has been reported.
    fn look_up(&self, name: &str, member: Option<&str>) -> Result<Value, Option<Fault>>;
}

/// The formula's value, or all of its mistakes (none, if they lie in definitions that it uses).
pub fn lower(formula: &Formula, graph: &Graph, scope: &dyn Scope) -> Result<Value, Vec<FormulaError>> {
    let tree = formula.tree.as_ref().map_err(|error| vec![error.clone()])?;
    let mut lowering = Lowering { graph, scope, unknowns: Vec::new(), errors: Vec::new() };
    lowering.value(tree).ok_or(lowering.errors)
}

struct Lowering<'a> {
    graph: &'a Graph,
    scope: &'a dyn Scope,
    /// The unknowns of the enclosing `solve` calls.
    unknowns: Vec<(&'a str, Term)>,
    errors: Vec<FormulaError>,
}

impl<'a> Lowering<'a> {
    fn check<T>(&mut self, span: &Range<usize>, result: Result<T, Fault>) -> Option<T> {
        let located = |Fault { message, hint }| FormulaError { span: span.clone(), message, hint };
        result.map_err(|fault| self.errors.push(located(fault))).ok()
    }

    fn number(&mut self, tree: &'a Tree) -> Option<Value> {
        let value = self.value(tree)?;
        self.check(&tree.span, value.numeric())
    }

    /// Lowers every tree, even after a mistake, so that all are reported.
    fn numbers(&mut self, trees: &'a [Tree]) -> Option<Vec<Value>> {
        trees.iter().map(|tree| self.number(tree)).collect::<Vec<_>>().into_iter().collect()
    }

    fn value(&mut self, tree: &'a Tree) -> Option<Value> {
        let graph = self.graph;
        let result = match &tree.kind {
            Kind::Number(value) => Ok((*value).into()),
            Kind::Text(text) => Ok(Value::Text(text.as_str().into())),
            Kind::Name(name, member) => match self.unknowns.iter().rfind(|(unknown, _)| unknown == name) {
                Some((_, term)) if member.is_none() => Ok(Value::Scalar(*term)),
                _ => {
                    self.scope.look_up(name, member.as_deref()).map_or_else(|fault| fault.map(Err), |v| Some(Ok(v)))?
                }
            },
            Kind::Unary(operation, operand) => Ok(self.number(operand)?.map(|term| graph.unary(*operation, term))),
            Kind::Chain(first, rest) => return self.chain(first, rest),
            Kind::Index(vector, index) => {
                let vector = self.number(vector);
                let index = self.number(index);
                element(&vector?, &index?)
            }
            Kind::Array(items) => functions::concatenate(&self.numbers(items)?),
            Kind::Call(name, arguments) => {
                let name_span = tree.span.start..tree.span.start + name.len();
                let known = self.check(&name_span, functions::check_call(name, arguments.len()));
                match (known, name.as_str()) {
                    (_, "solve") => return known.and_then(|()| self.solve(arguments)),
                    (Some(()), "len") => Ok((self.value(&arguments[0])?.length().unwrap_or(1) as f64).into()),
                    _ => {
                        let arguments = self.numbers(arguments);
                        functions::call(graph, name, &known.and(arguments)?)
                    }
                }
            }
        };
        self.check(&tree.span, result)
    }

    fn chain(&mut self, first: &'a Tree, rest: &'a [(Binary, Tree)]) -> Option<Value> {
        let mut total = self.value(first);
        for (operation, operand) in rest {
            total = total.zip(self.value(operand)).and_then(|(left, right)| {
                let result = match operation {
                    Binary::Equal | Binary::NotEqual if is_text_comparison(&left, &right) => {
                        compare_text(&left, &right, *operation == Binary::Equal)
                    }
                    _ => {
                        let left = self.check(&first.span, left.numeric());
                        let right = self.check(&operand.span, right.numeric());
                        functions::combine(self.graph, *operation, &left?, &right?)
                    }
                };
                self.check(&(first.span.start..operand.span.end), result)
            });
        }
        total
    }

    fn solve(&mut self, arguments: &'a [Tree]) -> Option<Value> {
        let [unknown, equation, bounds @ ..] = arguments else { return None };
        let Kind::Name(name, None) = &unknown.kind else {
            let fault = Fault::new("the first argument of `solve` names the unknown");
            return self.check(&unknown.span, Err(fault.hint("for example `solve(y, y^2 - 2, 0, 5)`")));
        };
        if self.unknowns.len() == DEEPEST_SOLVE {
            let fault = Fault::new(format!("`solve` can be nested at most {DEEPEST_SOLVE} deep"));
            return self.check(&unknown.span, Err(fault.hint("eliminate an unknown by hand")));
        }
        let bounds = self.numbers(bounds);
        let term = self.graph.input();
        self.unknowns.push((name, term));
        let residual = self.number(equation);
        self.unknowns.pop();
        let residual = residual?;
        let bounds = bounds?;
        self.check(&equation.span, solve::lower(self.graph, name, term, &residual, &bounds))
    }
}

fn element(vector: &Value, index: &Value) -> Result<Value, Fault> {
    let length =
        vector.length().ok_or_else(|| Fault::new("this is a single number, not a vector").hint("remove the index"))?;
    let positions = index
        .constants()
        .ok_or_else(|| Fault::new("an index cannot be random").hint("choose between elements with `if` or `interp`"))?;
    match positions.iter().find(|position| position.fract() != 0.0 || !(1.0..=length as f64).contains(*position)) {
        Some(position) => Err(Fault::new(format!("there is no element {} among {length}", brief(*position)))
            .hint("elements count from 1: `v[1]` is the first and `last(v)` the last")),
        None => Ok(Value::from_fn(index.length(), |i| vector.element(positions[i] as usize - 1))),
    }
}

fn is_text_comparison(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Text(_) | Value::Column(_), Value::Text(_)) | (Value::Text(_), Value::Column(_)) => true,
        (Value::Column(a), Value::Column(b)) => a.numbers().is_err() && b.numbers().is_err(),
        _ => false,
    }
}

fn compare_text(left: &Value, right: &Value, equal: bool) -> Result<Value, Fault> {
    fn text(value: &Value, row: usize) -> &str {
        match value {
            Value::Column(column) => column.text(row),
            Value::Text(text) => text,
            _ => "",
        }
    }
    let length = Value::common_length([left, right])?;
    Ok(Value::from_fn(length, |row| f64::from((text(left, row) == text(right, row)) == equal).into()))
}
