//! Validates a scenario against its schema, and puts each finding in a user's words.

use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Kind;
use serde_json::Value as Json;

use super::Schema;
use crate::diagnostic::Fault;
use crate::message::{listed, nearest};
use crate::results::FORMAT;
use crate::source::{Focus, Place, Problem};

/// The keys whose value selects a branch of the schema.
const TAGS: [&str; 2] = ["method", "kind"];

pub fn against_schema(root: &Schema, scenario: &Json) -> Vec<Problem> {
    let Some(validator) = &root.validator else {
        return vec![Place::ROOT.problem(Fault::new("the built-in schema is damaged").hint("reinstall betaline"))];
    };
    let mut problems = Vec::new();
    validator.iter_errors(scenario).for_each(|error| explain(root, &error, &mut problems));
    problems
}

fn path_of(error: &ValidationError) -> Vec<String> {
    let steps = error.instance_path().as_str().split('/').skip(1);
    steps.map(|step| step.replace("~1", "/").replace("~0", "~")).collect()
}

/// The schema object that holds the failed keyword.
fn schema_at<'s>(root: &'s Schema, error: &ValidationError) -> &'s Json {
    let parent = error.schema_path().as_str().rsplit_once('/').map_or("", |(parent, _)| parent);
    root.json.pointer(parent).unwrap_or(&Json::Null)
}

fn branches<'s>(root: &'s Schema, schema: &'s Json) -> impl Iterator<Item = &'s Json> {
    ["oneOf", "anyOf"]
        .into_iter()
        .filter_map(|key| schema[key].as_array())
        .flatten()
        .map(|branch| root.resolved(branch))
}

/// The texts that a schema allows, if it is a choice of them.
fn choices<'s>(root: &'s Schema, schema: &'s Json) -> Vec<&'s str> {
    let own = schema["enum"].as_array().into_iter().flatten().chain([&schema["const"]]).filter_map(Json::as_str);
    own.chain(branches(root, schema).flat_map(|branch| choices(root, branch))).collect()
}

fn forms(root: &Schema, schema: &Json, found: &mut Vec<&'static str>) {
    let types = schema["type"].as_array().map_or(std::slice::from_ref(&schema["type"]), Vec::as_slice);
    for name in types.iter().filter_map(Json::as_str) {
        let form = match name {
            "string" if schema.get("pattern").is_some() => continue,
            "string" if types.contains(&"number".into()) && types.len() > 1 => "a formula in quotes",
            "string" => "text in quotes",
            "number" => "a number",
            "integer" => "a whole number",
            "boolean" => "true or false",
            "array" => "a list in [ ]",
            _ => "a table in { }",
        };
        if !found.contains(&form) {
            found.push(form);
        }
    }
    branches(root, schema).for_each(|branch| forms(root, branch, found));
}

fn wrong_form(root: &Schema, error: &ValidationError, path: &[String]) -> Fault {
    let mut expected = Vec::new();
    forms(root, schema_at(root, error), &mut expected);
    let (found, hint) = match &**error.instance() {
        Json::String(text) if text.trim().parse::<f64>().is_ok() => {
            ("text", "remove the quotes round the number".into())
        }
        Json::String(_) if path.first().is_some_and(|section| section == "parameters") => {
            ("text", "a parameter is a plain number or a list of them; a formula goes under [quantities]".into())
        }
        Json::Number(_) if path.last().is_some_and(|key| key == "target") => {
            ("a bare number", "write { pf = 1e-3 } or { beta = 3.8 }".into())
        }
        other => {
            let found = match other {
                Json::String(_) => "text",
                Json::Array(_) => "a list",
                Json::Object(_) => "a table",
                Json::Bool(_) => "true or false",
                _ => "this number",
            };
            (found, format!("write {}", crate::message::listed(expected, "or").replace('`', "")))
        }
    };
    Fault::new(format!("{} cannot be {found}", subject(path))).hint(hint)
}

fn subject(path: &[String]) -> String {
    match path.iter().rposition(|step| step.parse::<usize>().is_err()) {
        Some(last) if last + 1 == path.len() => format!("`{}`", path[last]),
        Some(last) => format!("an item of `{}`", path[last]),
        None => "the scenario".into(),
    }
}

fn unknown_choice(root: &Schema, text: &str, schema: &Json, path: &[String]) -> Fault {
    Fault::new(format!("{} cannot be `{text}`", subject(path))).hint(nearest(text, choices(root, schema), "choices"))
}

fn missing(root: &Schema, key: &str, schema: &Json, path: &[String]) -> Fault {
    let options = choices(root, root.resolved(schema));
    let hint = match schema["description"].as_str() {
        _ if key == "format" => format!("start the file with `format = {FORMAT}`"),
        _ if !options.is_empty() => format!("add it; the choices are {}", listed(options, "and")),
        Some(description) => format!("add it. {}", description.replace('\n', " ")),
        None => "add it".into(),
    };
    Fault::new(format!("{} lacks the key `{key}`", subject(path))).hint(hint)
}

fn explain(root: &Schema, error: &ValidationError, problems: &mut Vec<Problem>) {
    let path = path_of(error);
    let schema = schema_at(root, error);
    let instance = &**error.instance();
    let name = subject(&path);
    let fault = match error.kind() {
        Kind::AnyOf { context } | Kind::OneOfNotValid { context } => {
            return explain_choice(root, error, context, problems);
        }
        Kind::AdditionalProperties { unexpected } => {
            for key in unexpected {
                let known = schema["properties"].as_object().into_iter().flat_map(|keys| keys.keys());
                let hint = if !path.is_empty() && ["format", "seed", "title", "extends"].contains(&key.as_str()) {
                    "move it to the top of the file, above the first [section]".into()
                } else {
                    nearest(key, known, "keys here")
                };
                let fault = Fault::new(format!("{name} has no key `{key}`")).hint(hint);
                problems.push(Problem {
                    path: [&path[..], std::slice::from_ref(key)].concat(),
                    fault,
                    focus: Focus::Key,
                });
            }
            return;
        }
        _ if path == ["format"] => {
            Fault::new(format!("this version of betaline reads format {FORMAT}, not {instance}"))
                .hint(format!("write `format = {FORMAT}`, or upgrade betaline if the file comes from a newer one"))
        }
        Kind::Required { property } => {
            let key = property.as_str().unwrap_or("");
            missing(root, key, &schema["properties"][key], &path)
        }
        Kind::Enum { .. } | Kind::Constant { .. } if instance.is_string() => {
            unknown_choice(root, instance.as_str().unwrap_or(""), schema, &path)
        }
        Kind::Minimum { limit } => {
            Fault::new(format!("{name} is too small")).hint(format!("it must be {limit} or more"))
        }
        Kind::Maximum { limit } => {
            Fault::new(format!("{name} is too large")).hint(format!("it must be {limit} or less"))
        }
        Kind::MinItems { limit } | Kind::MaxItems { limit } => {
            let bound = if schema["minItems"] == schema["maxItems"] { "exactly" } else { "at least" };
            let count = instance.as_array().map_or(0, Vec::len);
            Fault::new(format!("{name} has the wrong number of items, {count}")).hint(format!("give {bound} {limit}"))
        }
        _ => wrong_form(root, error, &path),
    };
    problems.push(Problem { path, fault, focus: Focus::Value });
}

/// Reports on the one branch that the user meant: the one that the tag selects, or that has the value's form.
fn explain_choice(
    root: &Schema,
    error: &ValidationError,
    context: &[Vec<ValidationError>],
    problems: &mut Vec<Problem>,
) {
    let mut path = path_of(error);
    let schema = schema_at(root, error);
    let instance = &**error.instance();
    let tag = TAGS.into_iter().find(|tag| schema["oneOf"][0]["properties"][tag]["const"].is_string());
    let has_other_form = |found: &ValidationError| {
        found.instance_path() == error.instance_path()
            && matches!(found.kind(), Kind::Type { .. } | Kind::Pattern { .. } | Kind::Constant { .. })
    };
    let meant = match tag {
        Some(tag) => branches(root, schema).position(|branch| branch["properties"][tag]["const"] == instance[tag]),
        None => context.iter().position(|errors| !errors.iter().any(has_other_form)),
    };
    if let Some(errors) = meant.and_then(|branch| context.get(branch)) {
        return errors.iter().for_each(|error| explain(root, error, problems));
    }
    let fault = match (tag, instance) {
        (_, Json::String(text)) if !choices(root, schema).is_empty() => unknown_choice(root, text, schema, &path),
        (Some(tag), Json::Object(keys)) => {
            let tags: Vec<_> = branches(root, schema).map(|branch| branch["properties"][tag].clone()).collect();
            let tags = serde_json::json!({ "oneOf": tags });
            match keys.get(tag) {
                Some(value) => {
                    path.push(tag.into());
                    unknown_choice(root, &value.as_str().map_or(value.to_string(), String::from), &tags, &path)
                }
                None => missing(root, tag, &tags, &path),
            }
        }
        _ => wrong_form(root, error, &path),
    };
    problems.push(Problem { path, fault, focus: Focus::Value });
}
