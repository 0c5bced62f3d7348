//! The reference page of the manual, written from the schema so that the two cannot part.

use serde_json::Value as Json;

use super::validate::resolved;
use crate::formula::function_help;

fn help(schema: &Json) -> String {
    schema["description"]
        .as_str()
        .or(resolved(schema)["description"].as_str())
        .unwrap_or("")
        .replace('\n', " ")
        .replace('|', "\\|")
}

fn keys(schema: &Json) -> impl Iterator<Item = (&String, &Json)> {
    schema["properties"].as_object().into_iter().flatten()
}

fn table(title: &str, rows: impl Iterator<Item = (String, String)>) -> String {
    let rows: String = rows.map(|(name, meaning)| format!("| {name} | {meaning} |\n")).collect();
    if rows.is_empty() { rows } else { format!("\n| {title} | Meaning |\n|---|---|\n{rows}") }
}

/// A key's row, and those of the keys inside it.
fn rows(prefix: &str, owner: &Json, key: &str, schema: &Json, depth: usize) -> Vec<(String, String)> {
    let is_required = owner["required"].as_array().is_some_and(|required| required.iter().any(|name| name == key));
    let inner = resolved(schema);
    let choices = inner["oneOf"].as_array().into_iter().flatten().filter_map(|choice| choice["const"].as_str());
    let choices: Vec<&str> =
        choices.chain(inner["enum"].as_array().into_iter().flatten().filter_map(Json::as_str)).collect();
    let choices = if (1..8).contains(&choices.len()) {
        format!(" One of {}.", crate::diagnostic::listed(choices, "or"))
    } else {
        String::new()
    };
    let own = (format!("`{prefix}{key}`{}", if is_required { " (required)" } else { "" }), help(schema) + &choices);
    let nested = keys(inner)
        .filter(|_| depth < 2)
        .flat_map(|(name, schema)| rows(&format!("{prefix}{key}."), inner, name, schema, depth + 1));
    [own].into_iter().chain(nested).collect()
}

fn key_table(schema: &Json, is_shown: impl Fn(&str) -> bool) -> String {
    table("Key", keys(schema).filter(|(key, _)| is_shown(key)).flat_map(|(key, own)| rows("", schema, key, own, 0)))
}

/// The keys that all the branches share, then each branch with its own.
fn branches(schema: &Json, tag: &str) -> String {
    let all = schema["oneOf"].as_array().map_or(&[][..], Vec::as_slice);
    let is_common = |key: &str| all.iter().all(|branch| branch["properties"].get(key).is_some());
    let own = |branch: &Json| {
        let name = branch["properties"][tag]["const"].as_str().unwrap_or("");
        format!("\n### `{name}`\n\n{}\n{}", help(branch), key_table(branch, |key| !is_common(key)))
    };
    all.iter().take(1).map(|first| key_table(first, is_common)).chain(all.iter().map(own)).collect()
}

pub fn page(schema: &Json) -> String {
    let entry = |section: &str| resolved(&schema["properties"][section]["additionalProperties"]);
    let laws = schema["definitions"]["LawName"]["oneOf"].as_array().into_iter().flatten();
    let sections = [
        ("The file", key_table(schema, |_| true)),
        ("Variables", key_table(entry("variables"), |_| true)),
        ("Laws", table("Law", laws.map(|law| (format!("`{}`", law["const"].as_str().unwrap_or("")), help(law))))),
        ("Correlations", key_table(resolved(&schema["properties"]["correlations"]["items"]), |_| true)),
        ("Functions", table("Function", function_help().map(|(call, meaning)| (format!("`{call}`"), meaning.into())))),
        ("Data", key_table(entry("data"), |_| true)),
        ("Limit states", key_table(entry("limit_states"), |_| true)),
        ("Systems", branches(entry("systems"), "kind")),
        ("Methods", branches(entry("analyses"), "method")),
    ];
    let contents = sections
        .each_ref()
        .map(|(title, _)| format!("[{title}](#{})", title.to_lowercase().replace(' ', "-")))
        .join(" · ");
    let body: String = sections.iter().map(|(title, text)| format!("\n## {title}\n{text}")).collect();
    format!("# Reference\n\n`betaline schema --markdown` writes this page from the schema.\n\n{contents}\n{body}")
}
