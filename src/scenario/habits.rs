//! The keys and the names of laws that other tools use, and what to write here instead.

use serde_json::Value as Json;

use crate::message::{Message, message};

/// Other words for the key `law`, as `folded` leaves them.
const LAW_KEYS: [&str; 9] = ["distribution", "dist", "distr", "distrib", "type", "kind", "family", "pdf", "loi"];
const LOWER_KEYS: [&str; 7] = ["min", "minimum", "low", "lb", "lowerbound", "left", "xmin"];
const UPPER_KEYS: [&str; 7] = ["max", "maximum", "high", "ub", "upperbound", "right", "xmax"];
/// The laws whose own parameters are `lower` and `upper`.
const BOUNDED_LAWS: [&str; 4] = ["uniform", "triangular", "pert", "beta"];
/// The laws of which textbooks call the location μ and the scale σ, which are not their moments.
const LOCATED_LAWS: [&str; 8] =
    ["gumbel", "gumbel_min", "gev", "generalized_pareto", "logistic", "student", "frechet", "rayleigh"];

/// Each law with its other names, as `folded` leaves them.
const LAWS: &[(&str, &[&str])] = &[
    ("normal", &["gaussian", "gauss", "norm", "normale", "n"]),
    ("lognormal", &["lognorm", "lnorm", "logn", "ln", "lognormale", "galton"]),
    ("gumbel", &["gumbelr", "gumbelmax", "ev1", "evi", "type1largest", "typeilargest", "typeilargestvalue"]),
    ("gumbel_min", &["gumbell", "type1smallest", "typeismallest", "typeismallestvalue"]),
    ("frechet", &["invweibull", "ev2", "type2largest", "typeiilargest", "typeiilargestvalue", "fréchet"]),
    ("weibull", &["weibullmin", "wbl", "type3smallest", "typeiiismallest", "typeiiismallestvalue"]),
    ("exponential", &["exp", "expon", "exponentielle", "shiftedexponential"]),
    ("gamma", &["erlang"]),
    ("gev", &["generalizedextremevalue", "generalisedextremevalue"]),
    ("generalized_pareto", &["genpareto", "gpd", "gp", "generalisedpareto"]),
    ("pearson3", &["pe3", "p3", "pearson", "pearsoniii"]),
    ("log_pearson3", &["lp3", "logpearson", "logpearsoniii"]),
    ("uniform", &["unif", "uniforme", "rectangular"]),
    ("triangular", &["triang", "triangle", "triangulaire"]),
    ("pert", &["betapert"]),
    ("loglogistic", &["fisk"]),
    ("student", &["t", "studentt", "studentst"]),
    ("binomial", &["binom"]),
    ("discrete", &["categorical", "choice", "empirical", "userdefined"]),
    ("tabulated", &["histogram", "cumul", "cumulative"]),
];

/// In lower case, without what separates words.
fn folded(name: &str) -> String {
    name.to_lowercase().chars().filter(|character| character.is_alphanumeric()).collect()
}

/// Our name for the law that is `written`, if `LAWS` has it.
fn law_meant(written: &str) -> Option<&'static str> {
    let word = folded(written);
    let (law, _) = LAWS.iter().find(|(law, others)| folded(law) == word || others.contains(&word.as_str()))?;
    Some(law)
}

/// The law that a `variable` names, under whichever key; empty if it names none.
fn law_of(variable: &Json) -> String {
    let mut keys = variable.as_object().into_iter().flatten();
    let entry = keys.find(|(key, _)| folded(key) == "law" || LAW_KEYS.contains(&folded(key).as_str()));
    let written = entry.and_then(|(_, law)| law.as_str()).unwrap_or("");
    law_meant(written).map_or_else(|| folded(written), String::from)
}

fn write(key: &str) -> Message {
    message!("habit-write", formula = key)
}

fn bound_meant(word: &str) -> Option<&'static str> {
    if LOWER_KEYS.contains(&word) { Some("lower") } else { UPPER_KEYS.contains(&word).then_some("upper") }
}

/// What to write for an unknown `key` of the `table` at `path`.
pub fn for_key(path: &[String], table: &Json, key: &str) -> Option<Message> {
    match path {
        [section, _] if section == "variables" => for_key_of_variable(&folded(key), &law_of(table)),
        [section, _, inner] if section == "variables" && inner == "truncate" => bound_meant(&folded(key)).map(write),
        _ => None,
    }
}

fn for_key_of_variable(word: &str, law: &str) -> Option<Message> {
    if let Some(bound) = bound_meant(word) {
        return Some(for_bound(bound, law));
    }
    let is_located = LOCATED_LAWS.contains(&law);
    Some(match word {
        _ if LAW_KEYS.contains(&word) => write("law"),
        "mu" | "μ" | "µ" if law == "lognormal" => message!("habit-lognormal-mean"),
        "mu" | "μ" | "µ" if is_located => message!("habit-mean-or-location"),
        "mu" | "μ" | "µ" | "average" | "avg" | "moyenne" => write("mean"),
        "sigma" | "σ" if is_located => message!("habit-std-or-scale"),
        "sigma" | "σ" | "sd" | "stdev" | "stddev" | "stdv" | "standarddeviation" | "ecarttype" => {
            if law == "lognormal" { message!("habit-lognormal-std") } else { write("std") }
        }
        "meanlog" | "mulog" | "logmu" | "muln" => write("log_mean"),
        "sdlog" | "sigmalog" | "logsigma" | "sigmaln" | "zeta" => write("log_std"),
        "skewness" | "cs" => write("skew"),
        "variance" | "var" | "sigma2" => message!("habit-variance"),
        "cv" | "coefficientofvariation" => message!("habit-cov"),
        "loc" if law == "normal" => message!("habit-loc-of-normal"),
        "loc" if law == "uniform" => message!("habit-loc-of-uniform"),
        "loc" | "shift" | "threshold" => write("location"),
        "lambda" | "lam" => match law {
            "exponential" => write("rate"),
            "poisson" => write("mean"),
            "lognormal" => write("log_mean"),
            _ => return None,
        },
        "df" | "nu" if law == "student" => write("dof"),
        "n" if law == "binomial" => write("trials"),
        "p" if law == "binomial" => write("probability"),
        "a" if law == "uniform" => write("lower"),
        "b" if law == "uniform" => write("upper"),
        "mostlikely" | "likely" | "peak" => write("mode"),
        "value" if law != "discrete" && law != "tabulated" => message!("habit-constant"),
        _ => return None,
    })
}

fn for_bound(bound: &str, law: &str) -> Message {
    if BOUNDED_LAWS.contains(&law) {
        return write(bound);
    }
    let truncation = format!("truncate = {{ {bound} = ... }}");
    message!("habit-truncate", truncation = truncation, bound = bound)
}

/// What to write for the `text` at `path`, which is none of the `choices`.
pub fn for_choice(path: &[String], text: &str, choices: &[&str]) -> Option<Message> {
    if !path.iter().skip(2).any(|key| key == "law" || key == "laws") {
        return None;
    }
    let has = |law: &str| choices.contains(&law);
    match folded(text).as_str() {
        "deterministic" | "constant" | "const" | "fixed" | "dirac" | "det" | "déterministe" | "constante" => {
            Some(message!("habit-constant"))
        }
        "truncnorm" | "truncatednormal" | "truncnormal" => Some(message!("habit-truncated-normal")),
        "genextreme" if has("gev") => Some(message!("habit-genextreme")),
        "weibullmax" => Some(message!("habit-weibull-max")),
        "bernoulli" if has("binomial") => Some(message!("habit-bernoulli")),
        "chi2" | "chisq" | "chisquare" | "chisquared" if has("gamma") => Some(message!("habit-chi-square")),
        _ => law_meant(text).filter(|law| has(law)).map(write),
    }
}
