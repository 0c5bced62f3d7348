//! Validates a scenario against its schema, and puts each finding in a user's words.

use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Kind;
use serde_json::{Map, Value as Json};

use super::{Schema, habits};
use crate::diagnostic::{Fault, fault};
use crate::message::{Joint, Key, Message, listed, message, nearest};
use crate::results::FORMAT;
use crate::source::{Focus, Place, Problem};

/// The keys whose value selects a branch of the schema.
const TAGS: [&str; 2] = ["method", "kind"];
/// Keys of the whole file. Written below a section's header, they fall into that section.
const TOP_KEYS: [&str; 5] = ["format", "seed", "title", "extends", "accept_warnings"];

pub fn against_schema(root: &Schema, scenario: &Json) -> Vec<Problem> {
    let Some(validator) = &root.validator else {
        return vec![Place::ROOT.problem(fault!("schema-damaged"))];
    };
    let mut problems = Vec::new();
    for error in validator.iter_errors(scenario) {
        Finding::new(root, &error).explain(&mut problems);
    }
    problems
}

/// One error of the validator.
struct Finding<'a> {
    root: &'a Schema,
    error: &'a ValidationError<'a>,
    /// The keys that lead to the value at fault.
    path: Vec<String>,
    value: &'a Json,
    /// The schema object that holds the failed keyword.
    schema: &'a Json,
}

impl<'a> Finding<'a> {
    fn new(root: &'a Schema, error: &'a ValidationError<'a>) -> Self {
        // Both paths are JSON pointers.
        let steps = error.instance_path().as_str().split('/').skip(1);
        let path = steps.map(|step| step.replace("~1", "/").replace("~0", "~")).collect();
        let parent = error.schema_path().as_str().rsplit_once('/').map_or("", |(parent, _)| parent);
        let schema = root.json.pointer(parent).unwrap_or(&Json::Null);
        Self { root, error, path, value: error.instance(), schema }
    }

    fn problem(&self, fault: Fault) -> Problem {
        Problem { path: self.path.clone(), fault, focus: Focus::Value, run: None }
    }

    fn path_to(&self, key: &str) -> Vec<String> {
        let mut path = self.path.clone();
        path.push(key.into());
        path
    }

    fn explain(&self, problems: &mut Vec<Problem>) {
        match self.error.kind() {
            Kind::AnyOf { context } | Kind::OneOfNotValid { context } => self.explain_choice(context, problems),
            Kind::AdditionalProperties { unexpected } => {
                for key in unexpected {
                    problems.push(self.unknown_key(key));
                }
            }
            _ => problems.push(self.problem(self.fault())),
        }
    }

    /// For an error that is about one value.
    fn fault(&self) -> Fault {
        if self.path == ["format"] {
            return fault!("schema-wrong-format", format = FORMAT, written = self.value.to_string());
        }
        let subject = subject(&self.path);
        match (self.error.kind(), self.value) {
            (Kind::Required { property }, _) => {
                let key = property.as_str().unwrap_or("");
                let schema = &self.schema["properties"][key];
                let choices = self.root.choices(self.root.resolved(schema));
                missing_key(&self.path, key, &choices, schema["description"].as_str())
            }
            (Kind::Enum { .. } | Kind::Constant { .. }, Json::String(text)) => {
                unknown_choice(&self.path, text, &self.root.choices(self.schema))
            }
            (Kind::Minimum { limit }, _) => {
                fault!("schema-too-small", subject = subject, limit = Message::numbers(limit.to_string()))
            }
            (Kind::Maximum { limit }, _) => {
                fault!("schema-too-large", subject = subject, limit = Message::numbers(limit.to_string()))
            }
            (Kind::MinItems { limit } | Kind::MaxItems { limit }, _) => self.wrong_length(*limit),
            _ => self.wrong_form(),
        }
    }

    fn unknown_key(&self, key: &str) -> Problem {
        let remedy = if !self.path.is_empty() && belongs_at_top(key, &self.value[key]) {
            message!("schema-remedy-move-to-top")
        } else if let Some(remedy) = habits::for_key(&self.path, self.value, key) {
            remedy
        } else {
            let known = self.schema["properties"].as_object().into_iter().flat_map(Map::keys);
            nearest(key, known, message!("known-schema-keys"))
        };
        let fault = fault!("schema-unknown-key", subject = subject(&self.path), key = key).hint(remedy);
        Problem { path: self.path_to(key), fault, focus: Focus::Key, run: None }
    }

    fn wrong_length(&self, limit: u64) -> Fault {
        let remedy = if self.schema["minItems"] == self.schema["maxItems"] {
            message!("schema-remedy-exactly", limit = limit)
        } else {
            message!("schema-remedy-at-least", limit = limit)
        };
        let items = self.value.as_array().map_or(0, Vec::len);
        fault!("schema-wrong-length", subject = subject(&self.path), items = items).hint(remedy)
    }

    /// For a value of a type that the schema does not allow.
    fn wrong_form(&self) -> Fault {
        let subject = subject(&self.path);
        let is_target = self.path.last().is_some_and(|key| key == "target");
        let fault = match self.value {
            Json::Number(_) if is_target => return fault!("schema-cannot-be-bare-number", subject = subject),
            Json::String(_) => fault!("schema-cannot-be-text", subject = subject),
            Json::Array(_) => fault!("schema-cannot-be-list", subject = subject),
            Json::Object(_) => fault!("schema-cannot-be-table", subject = subject),
            Json::Bool(_) => fault!("schema-cannot-be-boolean", subject = subject),
            Json::Number(_) | Json::Null => fault!("schema-cannot-be-this-number", subject = subject),
        };
        fault.hint(self.remedy_for_form())
    }

    fn remedy_for_form(&self) -> Message {
        let is_parameter = self.path.first().is_some_and(|section| section == "parameters");
        match self.value {
            Json::String(_) if matches!(&self.path[..], [_, key] if belongs_at_top(key, self.value)) => {
                message!("schema-remedy-move-to-top")
            }
            Json::Number(_) if matches!(&self.path[..], [section, _] if section == "variables") => {
                message!("habit-constant")
            }
            Json::String(text) if text.trim().parse::<f64>().is_ok() => message!("schema-remedy-unquote"),
            Json::String(_) if is_parameter => message!("schema-remedy-parameter"),
            _ => {
                let mut forms = Vec::new();
                add_forms(self.root, self.schema, &mut forms);
                message!("schema-remedy-write", forms = Joint::Or.join(forms.into_iter().map(Message::from).collect()))
            }
        }
    }

    /// Reports on the one branch that the user meant. `context` has the errors of each branch.
    fn explain_choice(&self, context: &[Vec<ValidationError>], problems: &mut Vec<Problem>) {
        let tag = TAGS.into_iter().find(|tag| self.schema["oneOf"][0]["properties"][tag]["const"].is_string());
        let Some(errors) = self.branch_meant(tag, context).and_then(|branch| context.get(branch)) else {
            problems.push(self.no_branch(tag));
            return;
        };
        for error in errors {
            Finding::new(self.root, error).explain(problems);
        }
    }

    /// The one that the `tag` selects or, without a tag, the first that has the value's form.
    fn branch_meant(&self, tag: Option<&str>, context: &[Vec<ValidationError>]) -> Option<usize> {
        match tag {
            Some(tag) => {
                self.root.branches(self.schema).position(|branch| branch["properties"][tag]["const"] == self.value[tag])
            }
            None => context.iter().position(|errors| !errors.iter().any(|error| self.wants_other_form(error))),
        }
    }

    /// Whether a branch's `error` is about the form of this very value, and not about something inside it.
    fn wants_other_form(&self, error: &ValidationError) -> bool {
        if error.instance_path() != self.error.instance_path() {
            return false;
        }
        match error.kind() {
            Kind::Type { .. } | Kind::Pattern { .. } | Kind::Constant { .. } => true,
            // A table is not meant as any of a choice of plain values.
            Kind::AnyOf { context } if self.value.is_object() => {
                context.iter().all(|branch| branch.iter().any(|error| self.wants_other_form(error)))
            }
            _ => false,
        }
    }

    fn no_branch(&self, tag: Option<&str>) -> Problem {
        let choices = self.root.choices(self.schema);
        match (tag, self.value) {
            (_, Json::String(text)) if !choices.is_empty() => self.problem(unknown_choice(&self.path, text, &choices)),
            (Some(tag), Json::Object(keys)) => self.wrong_tag(tag, keys.get(tag)),
            _ => self.problem(self.wrong_form()),
        }
    }

    fn wrong_tag(&self, tag: &str, written: Option<&Json>) -> Problem {
        let mut choices = Vec::new();
        for branch in self.root.branches(self.schema) {
            choices.extend(self.root.choices(self.root.resolved(&branch["properties"][tag])));
        }
        let Some(written) = written else { return self.problem(missing_key(&self.path, tag, &choices, None)) };
        let text = written.as_str().map_or(written.to_string(), String::from);
        let path = self.path_to(tag);
        let fault = unknown_choice(&path, &text, &choices);
        Problem { path, fault, focus: Focus::Value, run: None }
    }
}

/// A table has `units` of its own, so that key is told by its value.
fn belongs_at_top(key: &str, value: &Json) -> bool {
    TOP_KEYS.contains(&key) || key == "units" && value == "checked"
}

/// Adds the forms of value that `schema` allows, each once, as noun phrases.
fn add_forms(root: &Schema, schema: &Json, found: &mut Vec<Key>) {
    let types = schema["type"].as_array().map_or(std::slice::from_ref(&schema["type"]), Vec::as_slice);
    let takes_numbers = types.iter().any(|name| name == "number");
    for name in types.iter().filter_map(Json::as_str) {
        let form = match name {
            // Such texts are how infinities and NaN travel through JSON.
            "string" if schema.get("pattern").is_some() => continue,
            "string" if takes_numbers => Key("schema-form-formula"),
            "string" => Key("schema-form-text"),
            "number" => Key("schema-form-number"),
            "integer" => Key("schema-form-whole-number"),
            "boolean" => Key("schema-form-boolean"),
            "array" => Key("schema-form-list"),
            _ => Key("schema-form-table"),
        };
        if !found.contains(&form) {
            found.push(form);
        }
    }
    for branch in root.branches(schema) {
        add_forms(root, branch, found);
    }
}

/// What lies at `path`, as a noun phrase.
fn subject(path: &[String]) -> Message {
    let last_key = path.iter().rposition(|step| step.parse::<usize>().is_err());
    match last_key {
        Some(last) if last + 1 == path.len() => Message::verbatim(format!("`{}`", path[last])),
        Some(last) => message!("schema-subject-item", key = &path[last]),
        None => message!("schema-subject-scenario"),
    }
}

fn unknown_choice(path: &[String], text: &str, choices: &[&str]) -> Fault {
    let habit = habits::for_choice(path, text, choices);
    let remedy = habit.unwrap_or_else(|| nearest(text, choices, message!("known-schema-choices")));
    fault!("schema-unknown-choice", subject = subject(path), text = text).hint(remedy)
}

/// The `choices` and the `description` are those of the key.
fn missing_key(path: &[String], key: &str, choices: &[&str], description: Option<&str>) -> Fault {
    let remedy = if key == "format" {
        message!("schema-remedy-add-format", format = FORMAT)
    } else if !choices.is_empty() {
        message!("schema-remedy-add-choice", choices = listed(choices, Joint::And))
    } else if let Some(description) = description {
        message!("schema-remedy-add-described", description = description.replace('\n', " "))
    } else {
        message!("schema-remedy-add")
    };
    fault!("schema-missing-key", subject = subject(path), key = key).hint(remedy)
}
