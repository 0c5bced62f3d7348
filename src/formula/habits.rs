//! What users of spreadsheets, Python, R and MATLAB write in a formula, and what to write here instead.

use std::ops::Range;

use super::functions;
use super::tree::{FormulaError, Tree, continues_name};
use crate::diagnostic::fault;
use crate::message::{Joint, Message, listed, message};

/// What other languages put before the dot of a function or a constant.
const MODULES: [&str; 10] = ["np", "numpy", "math", "cmath", "jnp", "torch", "scipy", "sp", "stats", "special"];

/// Other names, in lower case, and the formula that does the same here.
const FORMULAS: &[(&[&str], &str)] = &[
    (&["pi"], "pi"),
    (&["pow", "power", "puissance"], "x^y"),
    (&["square"], "x^2"),
    (&["racine"], "sqrt(x)"),
    (&["log2"], "ln(x) / ln(2)"),
    (&["fabs", "absolute"], "abs(x)"),
    (&["sgn", "signe"], "sign(x)"),
    (&["ceiling"], "ceil(x)"),
    (&["trunc", "fix"], "sign(x) * floor(abs(x))"),
    (&["mod"], "x - y * floor(x / y)"),
    (&["arcsin"], "asin(x)"),
    (&["arccos"], "acos(x)"),
    (&["arctan"], "atan(x)"),
    (&["arctan2"], "atan2(y, x)"),
    (&["cot"], "1 / tan(x)"),
    (&["sind"], "sin(radians(x))"),
    (&["cosd"], "cos(radians(x))"),
    (&["tand"], "tan(radians(x))"),
    (&["deg2rad"], "radians(x)"),
    (&["rad2deg", "degres"], "degrees(x)"),
    (&["gamma", "tgamma"], "gamma_fn(x)"),
    (&["fact", "factorial"], "gamma_fn(n + 1)"),
    (&["erfc"], "2 * normal_cdf(-sqrt(2) * x)"),
    (&["normsinv", "norm.s.inv", "norm.ppf", "ndtri", "qnorm", "probit"], "normal_quantile(p)"),
    (&["loi.normale.standard.inverse", "loi.normale.standard.inverse.n"], "normal_quantile(p)"),
    (&["norminv", "norm.inv", "loi.normale.inverse", "loi.normale.inverse.n"], "mean + std * normal_quantile(p)"),
    (&["norm.isf"], "-normal_quantile(p)"),
    (&["normsdist", "norm.cdf", "ndtr", "pnorm", "normcdf", "phi", "loi.normale.standard"], "normal_cdf(z)"),
    (&["norm.sf"], "normal_cdf(-z)"),
    (&["norm.pdf", "dnorm", "normpdf"], "exp(-z^2 / 2) / sqrt(2 * pi)"),
    (&["where", "ifelse", "iif", "si"], "if(condition, a, b)"),
    (&["and", "et", "logical_and"], "a and b"),
    (&["or", "ou", "logical_or"], "a or b"),
    (&["not", "non", "logical_not"], "not a"),
    (&["clip"], "clamp(x, lower, upper)"),
    (&["minimum", "fmin", "amin", "pmin"], "min(a, b)"),
    (&["maximum", "fmax", "amax", "pmax"], "max(a, b)"),
    (&["somme", "fsum"], "sum([a, b, c])"),
    (&["average", "avg", "moyenne"], "mean([a, b, c])"),
    (&["sumproduct", "sommeprod", "dot"], "sum(a * b)"),
    (&["sumsq"], "sum(v^2)"),
    (&["stdev", "stdev.s", "sd", "ecartype"], "sqrt(sum((v - mean(v))^2) / (len(v) - 1))"),
    (&["count", "length", "numel", "size", "nb"], "len(v)"),
    (&["countif", "nb.si"], "sum(v > x)"),
    (&["array"], "[a, b, c]"),
    (&["index"], "v[k]"),
    (&["sorted"], "sort(v)"),
    (&["small", "petite.valeur"], "sort(v)[k]"),
    (&["large", "grande.valeur"], "sort(v)[len(v) + 1 - k]"),
    (&["interp1", "interp1d", "approx"], "interp(x, xs, ys)"),
];

/// A spreadsheet's functions that give the cumulative probability or the density, by their last argument.
const NORMAL_LAWS: [&str; 5] = ["norm.s.dist", "norm.dist", "normdist", "loi.normale", "loi.normale.standard.n"];
const DRAWS: [&str; 9] = ["rand", "randn", "randbetween", "random", "alea", "rnorm", "runif", "normrnd", "norm.rvs"];

/// In lower case, and without the modules before it.
fn bare(name: &str) -> String {
    let name = name.to_lowercase();
    let mut rest = name.as_str();
    while let Some((module, inner)) = rest.split_once('.')
        && MODULES.contains(&module)
    {
        rest = inner;
    }
    rest.into()
}

/// What to write for a function that formulas do not have, if another tool has it.
pub(super) fn for_function(name: &str) -> Option<Message> {
    let word = bare(name);
    let write = |formula: &str| message!("habit-write", formula = formula);
    match word.as_str() {
        // In a module it is always the natural logarithm.
        "log" if name.contains('.') => Some(write("ln(x)")),
        "atan2" if name == "ATAN2" => Some(message!("habit-atan2")),
        word if NORMAL_LAWS.contains(&word) => Some(message!("habit-normal-law")),
        word if DRAWS.contains(&word) || word.starts_with("random.") => Some(message!("habit-draw")),
        word => {
            let listed = FORMULAS.iter().find(|(names, _)| names.contains(&word)).map(|(_, formula)| *formula);
            listed.or_else(|| functions::signature(word)).map(write)
        }
    }
}

/// What to write for a name that the scenario does not define, if it is a constant in another tool.
pub fn for_name(name: &str, member: Option<&str>) -> Option<Message> {
    let word = match member {
        Some(member) => bare(&format!("{name}.{member}")),
        None => name.to_lowercase(),
    };
    match word.as_str() {
        "pi" | "π" | "m_pi" => Some(message!("habit-pi")),
        "e" if member.is_some() => Some(message!("habit-write", formula = "exp(1)")),
        "inf" | "infinity" => Some(message!("habit-write", formula = "∞")),
        "true" | "false" | "vrai" | "faux" => Some(message!("habit-truth")),
        _ => None,
    }
}

/// Refuses, in its own words, a call at byte `start` that has no place in the grammar: `np.sqrt(x)`, `v.sum()`, `PI()`.
pub(super) fn check_foreign_call(text: &str, start: usize) -> Result<(), FormulaError> {
    let rest = &text[start..];
    let length = rest.find(|character| !continues_name(character) && character != '.').unwrap_or(rest.len());
    let (name, after) = rest.split_at(length);
    let Some(inside) = after.trim_start().strip_prefix('(') else { return Ok(()) };
    let is_empty = inside.trim_start().starts_with(')');
    let remedy = match name.rsplit_once('.') {
        Some((owner, method)) => for_function(name).or_else(|| for_dotted(name, owner, method, is_empty)),
        None if is_empty && functions::signature(name).is_none() => for_function(name),
        None => None,
    };
    match remedy {
        Some(remedy) => {
            let fault = fault!("function-unknown", name = name).hint(remedy);
            Err(FormulaError { span: start..start + length, fault })
        }
        None => Ok(()),
    }
}

/// For `name`, which is `owner.method`. With arguments, it is more likely a column that lacks its `*`.
fn for_dotted(name: &str, owner: &str, method: &str, is_empty: bool) -> Option<Message> {
    let word = bare(name);
    if word != name.to_lowercase() {
        return Some(functions::nearest_function(&word));
    }
    let is_method = is_empty && functions::signature(method).is_some();
    is_method.then(|| message!("habit-write", formula = format!("{method}({owner})")))
}

/// The bytes of the number that the two neighbours in a list would form, if the comma between them were a decimal one.
pub fn decimal_comma(text: &str, left: &Range<usize>, right: &Range<usize>) -> Option<Range<usize>> {
    if text.get(left.end..right.start)? != "," {
        return None;
    }
    let before = text.get(left.clone())?.trim_end_matches(|c: char| c.is_ascii_digit());
    let after = text.get(right.clone())?.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = left.start + before.len()..right.end - after.len();
    let has_digits = number.start < left.end && number.end > right.start;
    let ends_exponent = before.strip_suffix(['+', '-']).and_then(|rest| rest.strip_suffix(['e', 'E']));
    let ends_longer_token = before.ends_with(|c| continues_name(c) || c == '.')
        || ends_exponent.is_some_and(|mantissa| mantissa.ends_with(|c: char| c.is_ascii_digit()));
    (has_digits && !ends_longer_token && !after.starts_with('.')).then_some(number)
}

/// Refuses a call that decimal commas have given too many arguments, as in `sqrt(0,5)`.
pub(super) fn check_commas(text: &str, name: &str, arguments: &[Tree]) -> Result<(), FormulaError> {
    let found = arguments.windows(2).filter_map(|pair| decimal_comma(text, &pair[0].span, &pair[1].span));
    let numbers: Vec<Range<usize>> = found.collect();
    let (Some(first), Some(last)) = (numbers.first(), numbers.last()) else { return Ok(()) };
    let Some(signature) = functions::signature(name) else { return Ok(()) };
    let has_too_many = arguments.len() > signature.split(',').count();
    match functions::check_call(name, arguments.len()) {
        Err(fault) if has_too_many => {
            let written = listed(numbers.iter().map(|number| &text[number.clone()]), Joint::Or);
            let decimal = text[last.clone()].replace(',', ".");
            let remedy = message!("comma-among-arguments", written = written, decimal = decimal, signature = signature);
            Err(FormulaError { span: first.start..last.end, fault: fault.hint(remedy) })
        }
        _ => Ok(()),
    }
}
