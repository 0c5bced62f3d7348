//! The functions that formulas can call.

use super::graph::Graph;
use super::interp::{self, Outside};
use super::operations::{Binary, Unary};
use super::term::Term;
use super::value::{MOST_ELEMENTS, Value, too_many_elements};
use super::{habits, sorting};
use crate::diagnostic::{Fault, fault};
use crate::message::{Message, message, nearest};

/// How each function is called, and what it gives. A closing `...` allows more arguments.
const FUNCTIONS: [(&str, &str); 46] = [
    ("sqrt(x)", "Square root"),
    ("cbrt(x)", "Cube root"),
    ("exp(x)", "Exponential"),
    ("expm1(x)", "exp(x) - 1, exact for small x"),
    ("ln(x)", "Natural logarithm"),
    ("log1p(x)", "ln(1 + x), exact for small x"),
    ("log10(x)", "Logarithm to base 10"),
    ("abs(x)", "Absolute value"),
    ("sign(x)", "-1, 0 or 1"),
    ("floor(x)", "Rounds down"),
    ("ceil(x)", "Rounds up"),
    ("round(x)", "Rounds to the nearest whole number, halves away from zero"),
    ("sin(x)", "Sine, of radians"),
    ("cos(x)", "Cosine, of radians"),
    ("tan(x)", "Tangent, of radians"),
    ("asin(x)", "Arc sine, in radians"),
    ("acos(x)", "Arc cosine, in radians"),
    ("atan(x)", "Arc tangent, in radians"),
    ("atan2(y, x)", "The angle of the point (x, y), from -pi to pi"),
    ("sinh(x)", "Hyperbolic sine"),
    ("cosh(x)", "Hyperbolic cosine"),
    ("tanh(x)", "Hyperbolic tangent"),
    ("radians(x)", "From degrees to radians"),
    ("degrees(x)", "From radians to degrees"),
    ("erf(x)", "The error function"),
    ("gamma_fn(x)", "Euler's gamma function"),
    ("normal_cdf(x)", "The standard normal probability under x"),
    ("normal_quantile(x)", "Its inverse"),
    ("hypot(x, y)", "sqrt(x^2 + y^2)"),
    ("clamp(x, lower, upper)", "x, held between the bounds"),
    ("if(condition, a, b)", "a where the condition is not zero, else b; the other may be undefined"),
    ("min(a, ...)", "The least element of one vector, or the least of several values element by element"),
    ("max(a, ...)", "Likewise the greatest"),
    ("sum(v)", "The sum of the elements"),
    ("mean(v)", "Their mean"),
    ("len(v)", "Their number"),
    ("first(v)", "The first element"),
    ("last(v)", "The last element"),
    ("cumsum(v)", "The running sums"),
    ("diff(v)", "Each element less the one before it: one element fewer"),
    ("sort(v)", "The elements in rising order; all are undefined if one is"),
    ("is_empty(x)", "1 for an empty cell, a missing value or an undefined number, else 0"),
    ("contains('text', 'part')", "1 where the text, usually a column, holds the part"),
    ("interp(x, xs, ys)", "Straight lines through a chart; undefined outside it"),
    ("extrapolate(x, xs, ys)", "The same, with the first and last lines continued"),
    ("solve(y, equation, lower, upper)", "The y at which the equation is zero; it must change sign between the bounds"),
];

/// Each function's signature and meaning, for the reference manual.
pub fn function_help() -> impl Iterator<Item = (&'static str, &'static str)> {
    FUNCTIONS.into_iter()
}

fn name_in(signature: &str) -> &str {
    signature.split('(').next().unwrap_or(signature)
}

/// How the function of that name is called.
pub(super) fn signature(name: &str) -> Option<&'static str> {
    function_help().map(|(signature, _)| signature).find(|signature| name_in(signature) == name)
}

fn unary(name: &str) -> Option<Unary> {
    Unary::ALL.iter().copied().find(|operation| operation.name() == name)
}

/// Whether there is such a function, and it takes so many arguments.
pub fn check_call(name: &str, arguments: usize) -> Result<(), Fault> {
    let Some(signature) = signature(name) else { return Err(unknown_function(name)) };
    let expected = signature.matches(',').count() + 1;
    if arguments == expected || signature.ends_with("...)") {
        return Ok(());
    }
    Err(fault!("function-argument-count", name = name, count = expected, given = arguments, signature = signature))
}

fn unknown_function(name: &str) -> Fault {
    if name.eq_ignore_ascii_case("log") {
        return fault!("function-log-ambiguous");
    }
    let remedy = habits::for_function(name).unwrap_or_else(|| nearest_function(name));
    fault!("function-unknown", name = name).hint(remedy)
}

/// The function that `name` resembles, or else all of them.
pub(super) fn nearest_function(name: &str) -> Message {
    let names = function_help().map(|(signature, _)| name_in(signature));
    nearest(name, names, message!("known-formula-functions"))
}

/// For arguments that `check_call` would have refused.
pub fn miscalled(name: &str) -> Fault {
    fault!("function-miscalled", name = name)
}

/// An operation element by element; a scalar serves for every element.
pub fn combine(graph: &Graph, operation: Binary, a: &Value, b: &Value) -> Result<Value, Fault> {
    let length = Value::common_length([a, b])?;
    Ok(Value::from_fn(length, |i| graph.binary(operation, a.element(i), b.element(i))))
}

/// One vector of all the elements of numeric `parts`.
pub fn concatenate(parts: &[Value]) -> Result<Value, Fault> {
    if parts.iter().map(|part| part.terms().len()).sum::<usize>() > MOST_ELEMENTS {
        return Err(too_many_elements());
    }
    Ok(parts.iter().flat_map(|part| part.terms().iter().copied()).collect())
}

/// Applies a function that `check_call` has accepted to numeric arguments.
pub fn call(graph: &Graph, name: &str, arguments: &[Value]) -> Result<Value, Fault> {
    let of_elements =
        |term: Option<Term>| term.map(Value::Scalar).ok_or_else(|| fault!("function-of-empty-vector", name = name));
    match (name, arguments) {
        ("min", [vector]) => of_elements(reduce(graph, Binary::Min, vector)),
        ("max", [vector]) => of_elements(reduce(graph, Binary::Max, vector)),
        ("min", [first, rest @ ..]) => combine_all(graph, Binary::Min, first, rest),
        ("max", [first, rest @ ..]) => combine_all(graph, Binary::Max, first, rest),
        ("sum", [vector]) => Ok(Value::Scalar(reduce(graph, Binary::Add, vector).unwrap_or(0.0.into()))),
        ("mean", [vector]) => of_elements(mean(graph, vector)),
        ("first", [vector]) => of_elements(vector.terms().first().copied()),
        ("last", [vector]) => of_elements(vector.terms().last().copied()),
        ("cumsum", [vector]) => Ok(running_sums(graph, vector)),
        ("diff", [vector]) => differences(graph, vector),
        ("sort", [vector]) => Ok(sorting::lower(graph, vector)),
        ("hypot", [x, y]) => combine(graph, Binary::Hypot, x, y),
        ("atan2", [y, x]) => combine(graph, Binary::Atan2, y, x),
        ("clamp", [x, lower, upper]) => clamp(graph, x, lower, upper),
        ("if", [condition, a, b]) => choose(graph, condition, a, b),
        ("interp", [x, xs, ys]) => interp::lower(graph, x, xs, ys, Outside::Undefined),
        ("extrapolate", [x, xs, ys]) => interp::lower(graph, x, xs, ys, Outside::Continued),
        _ => match (unary(name), arguments) {
            (Some(operation), [x]) => Ok(x.map(|term| graph.unary(operation, term))),
            _ => Err(miscalled(name)),
        },
    }
}

/// From left to right; `None` for an empty vector.
fn reduce(graph: &Graph, operation: Binary, vector: &Value) -> Option<Term> {
    vector.terms().iter().copied().reduce(|a, b| graph.binary(operation, a, b))
}

fn combine_all(graph: &Graph, operation: Binary, first: &Value, rest: &[Value]) -> Result<Value, Fault> {
    let mut total = first.clone();
    for next in rest {
        total = combine(graph, operation, &total, next)?;
    }
    Ok(total)
}

fn mean(graph: &Graph, vector: &Value) -> Option<Term> {
    let sum = reduce(graph, Binary::Add, vector)?;
    Some((graph.expr(sum) / vector.terms().len() as f64).term)
}

fn running_sums(graph: &Graph, vector: &Value) -> Value {
    let mut sum = graph.expr(0.0);
    vector.map(|term| {
        sum = sum + term;
        sum.term
    })
}

fn differences(graph: &Graph, vector: &Value) -> Result<Value, Fault> {
    if vector.length().is_none() {
        return Err(fault!("function-diff-of-number"));
    }
    Ok(vector.terms().windows(2).map(|pair| graph.binary(Binary::Subtract, pair[1], pair[0])).collect())
}

fn clamp(graph: &Graph, x: &Value, lower: &Value, upper: &Value) -> Result<Value, Fault> {
    let length = Value::common_length([x, lower, upper])?;
    let reason = message!("function-clamp-bounds-crossed");
    Ok(Value::from_fn(length, |i| {
        let lower = graph.expr(lower.element(i));
        let upper = graph.expr(upper.element(i));
        let held = graph.expr(x.element(i)).max(lower).min(upper);
        held.provided(upper.at_least(lower), || reason.clone()).term
    }))
}

fn choose(graph: &Graph, condition: &Value, a: &Value, b: &Value) -> Result<Value, Fault> {
    let length = Value::common_length([condition, a, b])?;
    Ok(Value::from_fn(length, |i| graph.select(condition.element(i), a.element(i), b.element(i))))
}
