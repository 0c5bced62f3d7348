//! The functions that formulas can call.

use super::graph::Graph;
use super::interp;
use super::operations::{Binary, Unary};
use super::term::Term;
use super::value::{MOST_ELEMENTS, Value, too_many_elements};
use crate::diagnostic::Fault;
use crate::message::nearest;

/// How each function is called, and what it gives. A closing `...` allows more arguments.
const FUNCTIONS: [(&str, &str); 41] = [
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
    ("interp(x, xs, ys)", "Straight lines through a chart; undefined outside it"),
    ("solve(y, equation, lower, upper)", "The y at which the equation is zero; it must change sign between the bounds"),
];

pub fn function_help() -> impl Iterator<Item = (&'static str, &'static str)> {
    FUNCTIONS.into_iter()
}

fn name_in(signature: &str) -> &str {
    signature.split('(').next().unwrap_or(signature)
}

fn unary(name: &str) -> Option<Unary> {
    Unary::ALL.iter().copied().find(|operation| operation.name() == name)
}

pub fn check_call(name: &str, arguments: usize) -> Result<(), Fault> {
    let Some((signature, _)) = function_help().find(|(signature, _)| name_in(signature) == name) else {
        let unknown = Fault::new(format!("there is no function `{name}`"));
        return Err(match name {
            "log" => Fault::new("`log` could mean either base").hint("write `ln` for base e or `log10` for base 10"),
            "pow" | "power" => unknown.hint("write `x^y`"),
            _ => unknown.hint(nearest(name, FUNCTIONS.map(|function| name_in(function.0)), "functions")),
        });
    };
    let expected = signature.matches(',').count() + 1;
    if arguments == expected || signature.ends_with("...)") {
        return Ok(());
    }
    let noun = if expected == 1 { "argument" } else { "arguments" };
    Err(Fault::new(format!("`{name}` takes {expected} {noun}, not {arguments}")).hint(format!("write `{signature}`")))
}

pub fn combine(graph: &Graph, operation: Binary, a: &Value, b: &Value) -> Result<Value, Fault> {
    Ok(Value::from_fn(Value::common_length([a, b])?, |i| graph.binary(operation, a.element(i), b.element(i))))
}

pub fn concatenate(parts: &[Value]) -> Result<Value, Fault> {
    if parts.iter().map(|part| part.terms().len()).sum::<usize>() > MOST_ELEMENTS {
        return Err(too_many_elements());
    }
    Ok(parts.iter().flat_map(|part| part.terms().iter().copied()).collect())
}

/// Applies a function that `check_call` has accepted to numeric arguments.
pub fn call(graph: &Graph, name: &str, arguments: &[Value]) -> Result<Value, Fault> {
    let empty = || Fault::new(format!("`{name}` of an empty vector has no value")).hint("check the data's `where`");
    let reduce = |operation, v: &Value| v.terms().iter().copied().reduce(|a, b| graph.binary(operation, a, b));
    let scalar = |term: Option<Term>| term.map(Value::Scalar).ok_or_else(empty);
    let extreme = if name == "min" { Binary::Min } else { Binary::Max };
    match (name, arguments) {
        ("min" | "max", [v]) => scalar(reduce(extreme, v)),
        ("min" | "max", [first, rest @ ..]) => {
            rest.iter().try_fold(first.clone(), |best, next| combine(graph, extreme, &best, next))
        }
        ("sum", [v]) => scalar(reduce(Binary::Add, v).or(Some(0.0.into()))),
        ("mean", [v]) => scalar(reduce(Binary::Add, v).map(|sum| (graph.expr(sum) / v.terms().len() as f64).term)),
        ("first", [v]) => scalar(v.terms().first().copied()),
        ("last", [v]) => scalar(v.terms().last().copied()),
        ("cumsum", [v]) => {
            let mut sum = graph.expr(0.0);
            Ok(v.map(|term| {
                sum = sum + term;
                sum.term
            }))
        }
        ("hypot", [x, y]) => combine(graph, Binary::Hypot, x, y),
        ("atan2", [y, x]) => combine(graph, Binary::Atan2, y, x),
        ("clamp", [x, lower, upper]) => Ok(Value::from_fn(Value::common_length(arguments)?, |i| {
            let [x, lower, upper] = [x, lower, upper].map(|value| graph.expr(value.element(i)));
            let reason = || "`clamp` has a lower bound above its upper bound".into();
            x.max(lower).min(upper).provided(upper.at_least(lower), reason).term
        })),
        ("if", [condition, a, b]) => Ok(Value::from_fn(Value::common_length(arguments)?, |i| {
            graph.select(condition.element(i), a.element(i), b.element(i))
        })),
        ("interp", [x, xs, ys]) => interp::lower(graph, x, xs, ys),
        _ => match (unary(name), arguments) {
            (Some(operation), [x]) => Ok(x.map(|term| graph.unary(operation, term))),
            _ => Err(Fault::new(format!("`{name}` cannot be called so"))),
        },
    }
}
