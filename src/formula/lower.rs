//! Turns a formula's tree into graph nodes, with vectors unrolled.

use std::ops::Range;

use super::graph::Graph;
use super::measure::{self, Measure, Measured, Operand};
use super::operations::{Binary, Unary};
use super::tree::{Formula, FormulaError, Kind, Tree, WrittenUnit, continues_name};
use super::value::Value;
use super::{dates, functions, solve, texts};
use crate::cells::Remarks;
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

    fn checks_units(&self) -> bool {
        false
    }

    /// That of a name that `look_up` has found.
    fn measure(&self, _name: &str, _member: Option<&str>) -> Measure {
        Measure::Bare
    }

    /// Where to leave a doubt about a text or a date.
    fn remarks(&self) -> Option<&Remarks> {
        None
    }

    /// Whether the scenario gives this word a meaning.
    fn knows(&self, _name: &str) -> bool {
        false
    }
}

/// The formula's value. Each of its own mistakes goes to `report`.
pub fn lower(
    formula: &Formula,
    graph: &Graph,
    scope: &dyn Scope,
    report: &dyn Fn(FormulaError) -> Reported,
) -> Checked<Measured> {
    match &formula.tree {
        Ok(tree) => {
            let tree = dates::tree_with_dates(formula, scope).unwrap_or(tree);
            let checks_units = scope.checks_units();
            Lowering { graph, scope, report, checks_units, unknowns: Vec::new() }.value(tree)
        }
        Err(error) => Err(report(error.clone())),
    }
}

/// One vector of `parts`, in one unit. The fault has no place among them.
pub fn join(graph: &Graph, parts: Vec<Measured>) -> Result<Measured, Fault> {
    let mut operands: Vec<Operand> = parts.into_iter().map(|measured| Operand { measured, span: 0..0 }).collect();
    let measure = measure::unify(graph, &mut operands).map_err(|error| error.fault)?;
    Ok(Measured { value: functions::concatenate(&values_of(operands))?, measure })
}

fn values_of(operands: Vec<Operand>) -> Vec<Value> {
    operands.into_iter().map(|operand| operand.measured.value).collect()
}

struct Lowering<'a> {
    graph: &'a Graph,
    scope: &'a dyn Scope,
    report: &'a dyn Fn(FormulaError) -> Reported,
    checks_units: bool,
    /// The unknowns of the enclosing `solve` calls.
    unknowns: Vec<(&'a str, Measured)>,
}

impl<'a> Lowering<'a> {
    fn refuse<T>(&self, span: &Range<usize>, fault: Fault) -> Checked<T> {
        Err((self.report)(FormulaError { span: span.clone(), fault }))
    }

    /// The value of `outcome`, or else its fault reported at `span`.
    fn at<T>(&self, span: &Range<usize>, outcome: Result<T, Fault>) -> Checked<T> {
        outcome.or_else(|fault| self.refuse(span, fault))
    }

    /// Applies a `rule` of units, if they are checked.
    fn measure(&self, rule: impl FnOnce() -> Result<Measure, FormulaError>) -> Checked<Measure> {
        if self.checks_units { rule().map_err(self.report) } else { Ok(Measure::Bare) }
    }

    fn operand(&self, measured: Measured, span: &Range<usize>) -> Checked<Operand> {
        Ok(Operand { measured: self.at(span, measured.numeric())?, span: span.clone() })
    }

    fn number(&mut self, tree: &'a Tree) -> Checked<Operand> {
        let measured = self.value(tree)?;
        self.operand(measured, &tree.span)
    }

    fn numbers(&mut self, trees: &'a [Tree]) -> Checked<Vec<Operand>> {
        all_of(trees.iter().map(|tree| self.number(tree)))
    }

    fn value(&mut self, tree: &'a Tree) -> Checked<Measured> {
        let span = &tree.span;
        match &tree.kind {
            Kind::Number(value) => Ok(Measured::literal(*value)),
            Kind::Measured(value, written) => self.with_unit(span, *value, written),
            Kind::Text(text) => Ok(Measured::bare(Value::Text(text.as_str().into()))),
            Kind::Name(name, member) => self.name(span, name, member.as_deref()),
            Kind::Unary(operation, operand) => self.unary(*operation, operand),
            Kind::Chain(first, rest) => self.chain(first, rest),
            Kind::Index(vector, index) => self.index(span, vector, index),
            Kind::Array(items) => self.array(span, items),
            Kind::Call(name, arguments) => self.call(span, name, arguments),
        }
    }

    fn with_unit(&self, span: &Range<usize>, value: f64, written: &WrittenUnit) -> Checked<Measured> {
        let first_word = written.text.split(|c| !continues_name(c)).next().unwrap_or_default();
        let is_formula = match &written.unit {
            Ok(unit) => !self.checks_units && (unit.is_percentage() || self.scope.knows(first_word)),
            Err(_) => !self.checks_units || self.scope.knows(first_word) || written.text.contains('('),
        };
        match (&written.as_formula, &written.unit) {
            (Some(mistake), _) if is_formula => Err((self.report)(mistake.clone())),
            _ if !self.checks_units => self.refuse(span, measure::needs_checked_units()),
            (_, unit) => Ok(Measured { value: value.into(), measure: self.at(span, unit.clone())?.into() }),
        }
    }

    fn unary(&mut self, operation: Unary, tree: &'a Tree) -> Checked<Measured> {
        let operand = self.number(tree)?;
        let is_literal = matches!(tree.kind, Kind::Measured(..));
        let measure = self.measure(|| measure::prepare_unary(operation, &operand, is_literal))?;
        Ok(Measured { value: operand.measured.value.map(|term| self.graph.unary(operation, term)), measure })
    }

    fn index(&mut self, span: &Range<usize>, vector: &'a Tree, index: &'a Tree) -> Checked<Measured> {
        let vector = self.number(vector);
        let mut index = self.number(index)?;
        let vector = vector?.measured;
        index.make_pure(self.graph, "[]").map_err(self.report)?;
        Ok(Measured { value: self.at(span, element(&vector.value, &index.measured.value))?, ..vector })
    }

    fn array(&mut self, span: &Range<usize>, items: &'a [Tree]) -> Checked<Measured> {
        let mut items = self.numbers(items)?;
        let measure = self.measure(|| measure::unify(self.graph, &mut items))?;
        Ok(Measured { value: self.at(span, functions::concatenate(&values_of(items)))?, measure })
    }

    fn name(&self, span: &Range<usize>, name: &str, member: Option<&str>) -> Checked<Measured> {
        if member.is_none()
            && let Some((_, unknown)) = self.unknowns.iter().rfind(|(unknown, _)| *unknown == name)
        {
            return Ok(unknown.clone());
        }
        match self.scope.look_up(name, member) {
            Ok(value) if self.checks_units => Ok(Measured { value, measure: self.scope.measure(name, member) }),
            Ok(value) => Ok(Measured::bare(value)),
            // It is no keyword, so that a scenario's own `inf` keeps its meaning.
            Err(Unresolved::Fault(_)) if name == "inf" && member.is_none() && !self.scope.knows(name) => {
                Ok(Measured::literal(f64::INFINITY))
            }
            Err(Unresolved::Fault(fault)) => self.refuse(span, fault),
            Err(Unresolved::Reported(reported)) => Err(reported),
        }
    }

    fn call(&mut self, span: &Range<usize>, name: &str, arguments: &'a [Tree]) -> Checked<Measured> {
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
                let length = self.value(vector)?.value.length().unwrap_or(1);
                Ok(Measured::bare((length as f64).into()))
            }
            ("is_empty", [tested]) => Ok(Measured::bare(texts::is_empty(self.graph, &self.value(tested)?.value))),
            ("contains", [whole, part]) => {
                let whole = self.value(whole);
                let part = self.value(part);
                self.at(span, texts::contains(&whole?.value, &part?.value, self.scope.remarks())).map(Measured::bare)
            }
            _ => {
                let arguments = self.numbers(arguments);
                accepted?;
                let mut arguments = arguments?;
                let measure = self.measure(|| measure::prepare_call(self.graph, name, &mut arguments))?;
                Ok(Measured {
                    value: self.at(span, functions::call(self.graph, name, &values_of(arguments)))?,
                    measure,
                })
            }
        }
    }

    fn chain(&mut self, first: &'a Tree, rest: &'a [(Binary, Tree)]) -> Checked<Measured> {
        let mut total = self.value(first);
        let mut so_far = first.span.clone();
        for (operation, operand) in rest {
            let right = self.value(operand);
            total = total.and_then(|left| self.link(*operation, left, &so_far, right?, &operand.span));
            so_far.end = operand.span.end;
        }
        total
    }

    /// One operation of a chain.
    fn link(
        &self,
        operation: Binary,
        left: Measured,
        left_span: &Range<usize>,
        right: Measured,
        right_span: &Range<usize>,
    ) -> Checked<Measured> {
        let span = left_span.start..right_span.end;
        let of_cells = dates::beside_column(operation, &left.value, &right.value, self.scope.remarks())
            .or_else(|| texts::compare(operation, &left.value, &right.value, self.scope.remarks()));
        if let Some(result) = of_cells {
            return self.at(&span, result).map(Measured::bare);
        }
        let left = self.operand(left, left_span);
        let right = self.operand(right, right_span);
        let mut operands = [left?, right?];
        let measure = self.measure(|| measure::prepare_binary(self.graph, operation, &mut operands))?;
        let [left, right] = operands.map(|operand| operand.measured.value);
        Ok(Measured { value: self.at(&span, functions::combine(self.graph, operation, &left, &right))?, measure })
    }

    fn solve(&mut self, span: &Range<usize>, arguments: &'a [Tree]) -> Checked<Measured> {
        let [unknown, equation, bounds @ ..] = arguments else {
            return self.refuse(span, functions::miscalled("solve"));
        };
        let Kind::Name(name, None) = &unknown.kind else {
            return self.refuse(&unknown.span, fault!("solve-unknown-not-a-name"));
        };
        if self.unknowns.len() == DEEPEST_SOLVE {
            return self.refuse(&unknown.span, fault!("solve-too-deep", most = DEEPEST_SOLVE));
        }
        let mut bounds = self.numbers(bounds);
        // The unknown is in the unit of its bounds.
        let measure = match &mut bounds {
            Ok(bounds) => self.measure(|| measure::unify(self.graph, bounds))?,
            Err(reported) if self.checks_units => return Err(*reported),
            Err(_) => Measure::Bare,
        };
        let measure = if measure.unit().is_some() { measure } else { Measure::Bare };
        let term = self.graph.input();
        self.unknowns.push((name, Measured { value: Value::Scalar(term), measure: measure.clone() }));
        let residual = self.number(equation);
        self.unknowns.pop();
        let root = solve::lower(self.graph, name, term, &residual?.measured.value, &values_of(bounds?));
        Ok(Measured { value: self.at(&equation.span, root)?, measure })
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
