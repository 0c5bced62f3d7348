//! The reference page of the manual, written from the schema so that the two cannot part.

use serde_json::Value as Json;

use super::Schema;
use crate::formula::function_help;

fn help(root: &Schema, schema: &Json) -> String {
    schema["description"]
        .as_str()
        .or(root.resolved(schema)["description"].as_str())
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
fn rows(root: &Schema, prefix: &str, owner: &Json, key: &str, schema: &Json, depth: usize) -> Vec<(String, String)> {
    let is_required = owner["required"].as_array().is_some_and(|required| required.iter().any(|name| name == key));
    let inner = root.resolved(schema);
    let choices = inner["oneOf"].as_array().into_iter().flatten().filter_map(|choice| choice["const"].as_str());
    let choices: Vec<&str> =
        choices.chain(inner["enum"].as_array().into_iter().flatten().filter_map(Json::as_str)).collect();
    let choices = if (1..8).contains(&choices.len()) {
        format!(" One of {}.", crate::message::listed(choices, "or"))
    } else {
        String::new()
    };
    let own =
        (format!("`{prefix}{key}`{}", if is_required { " (required)" } else { "" }), help(root, schema) + &choices);
    let nested = keys(inner)
        .filter(|_| depth < 2)
        .flat_map(|(name, schema)| rows(root, &format!("{prefix}{key}."), inner, name, schema, depth + 1));
    [own].into_iter().chain(nested).collect()
}

fn key_table(root: &Schema, schema: &Json, is_shown: impl Fn(&str) -> bool) -> String {
    table(
        "Key",
        keys(schema).filter(|(key, _)| is_shown(key)).flat_map(|(key, own)| rows(root, "", schema, key, own, 0)),
    )
}

/// The keys that all the branches share, then each branch with its own.
fn branches(root: &Schema, schema: &Json, tag: &str) -> String {
    let all = schema["oneOf"].as_array().map_or(&[][..], Vec::as_slice);
    let is_common = |key: &str| all.iter().all(|branch| branch["properties"].get(key).is_some());
    let own = |branch: &Json| {
        let name = branch["properties"][tag]["const"].as_str().unwrap_or("");
        format!("\n### `{name}`\n\n{}\n{}", help(root, branch), key_table(root, branch, |key| !is_common(key)))
    };
    all.iter().take(1).map(|first| key_table(root, first, is_common)).chain(all.iter().map(own)).collect()
}

pub fn page(root: &Schema) -> String {
    let schema = &root.json;
    let entry = |section: &str| root.resolved(&schema["properties"][section]["additionalProperties"]);
    let laws = schema["definitions"]["LawName"]["oneOf"].as_array().into_iter().flatten();
    let sections = [
        ("The file", key_table(root, schema, |_| true)),
        ("Variables", key_table(root, entry("variables"), |_| true)),
        ("Laws", table("Law", laws.map(|law| (format!("`{}`", law["const"].as_str().unwrap_or("")), help(root, law))))),
        ("Correlations", key_table(root, root.resolved(&schema["properties"]["correlations"]["items"]), |_| true)),
        ("Functions", table("Function", function_help().map(|(call, meaning)| (format!("`{call}`"), meaning.into())))),
        ("Data", key_table(root, entry("data"), |_| true)),
        ("Limit states", key_table(root, entry("limit_states"), |_| true)),
        ("Systems", branches(root, entry("systems"), "kind")),
        ("Methods", branches(root, entry("analyses"), "method")),
    ];
    let contents = sections
        .each_ref()
        .map(|(title, _)| format!("[{title}](#{})", title.to_lowercase().replace(' ', "-")))
        .join(" · ");
    let body: String = sections.iter().map(|(title, text)| format!("\n## {title}\n{text}")).collect();
    format!("# Reference\n\n`betaline schema --markdown` writes this page from the schema.\n\n{contents}\n{body}")
}
