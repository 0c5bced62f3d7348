//! The reference page of the manual, written from the schema so that the two cannot part.

use indexmap::IndexMap;
use serde_json::Value as Json;

use super::Schema;
use crate::formula::function_help;
use crate::message::{Joint, listed};

/// A key's choices are spelt out in its row up to this many.
const MOST_CHOICES: usize = 7;
/// Keys inside keys get rows of their own, down to this depth.
const DEEPEST: usize = 2;
/// A key is given once when this many branches have it; for two, a link costs the reader more than the repeat.
const FEWEST_OWNERS: usize = 3;

#[derive(PartialEq, Eq, Hash)]
struct Row {
    name: String,
    meaning: String,
}

/// Keys that mean the same in several branches.
struct SharedKeys<'a> {
    /// The names of those branches; at least `FEWEST_OWNERS`.
    owners: Vec<&'a str>,
    keys: Vec<&'a str>,
    rows: Vec<Row>,
}

impl SharedKeys<'_> {
    fn title(&self) -> String {
        format!("Keys shared by `{}` and {} others", self.owners[0], self.owners.len() - 1)
    }
}

/// The whole page, in Markdown.
pub fn page(root: &Schema) -> String {
    let schema = &root.json;
    let entry = |section: &str| root.resolved(&schema["properties"][section]["additionalProperties"]);
    let correlation = root.resolved(&schema["properties"]["correlations"]["items"]);
    let sections = [
        ("The file", all_keys(root, schema)),
        ("Variables", all_keys(root, entry("variables"))),
        ("Laws", laws(root)),
        ("Correlations", all_keys(root, correlation)),
        ("Functions", functions()),
        ("Data", all_keys(root, entry("data"))),
        ("Limit states", all_keys(root, entry("limit_states"))),
        ("Systems", branches(root, entry("systems"), "kind")),
        ("Methods", branches(root, entry("analyses"), "method")),
    ];
    let mut links = Vec::new();
    let mut body = String::new();
    for (title, text) in sections {
        links.push(format!("[{title}](#{})", anchor(title)));
        body += &format!("\n## {title}\n{text}");
    }
    let contents = links.join(" · ");
    format!("# Reference\n\n`betaline schema --markdown` writes this page from the schema.\n\n{contents}\n{body}")
}

fn laws(root: &Schema) -> String {
    let mut rows = Vec::new();
    for law in items(&root.json["definitions"]["LawName"]["oneOf"]) {
        let name = law["const"].as_str().unwrap_or("");
        rows.push(Row { name: format!("`{name}`"), meaning: help(root, law) });
    }
    table("Law", &rows)
}

fn functions() -> String {
    let mut rows = Vec::new();
    for (call, meaning) in function_help() {
        rows.push(Row { name: format!("`{call}`"), meaning: meaning.into() });
    }
    table("Function", &rows)
}

/// The keys that all the branches share, then those that several share, then each branch with its own.
fn branches(root: &Schema, schema: &Json, tag: &str) -> String {
    let all = items(&schema["oneOf"]);
    let Some(first) = all.first() else { return String::new() };
    let is_common = |key: &str| all.iter().all(|branch| branch["properties"].get(key).is_some());
    let mut text = key_table(root, first, &is_common);
    let groups = shared_keys(root, all, tag, &is_common);
    for group in &groups {
        let owners = listed(group.owners.iter().copied(), Joint::And);
        text += &format!("\n### {}\n\nFor {owners}.\n{}", group.title(), table("Key", &group.rows));
    }
    for branch in all {
        let name = branch_name(branch, tag);
        text += &format!("\n### `{name}`\n\n{}\n", help(root, branch));
        let own_groups: Vec<&SharedKeys> = groups.iter().filter(|group| group.owners.contains(&name)).collect();
        for group in &own_groups {
            let shared = listed(group.keys.iter().copied(), Joint::And);
            text += &format!("\n[Shared keys](#{}): {shared}.\n", anchor(&group.title()));
        }
        let is_shared = |key: &str| own_groups.iter().any(|group| group.keys.contains(&key));
        text += &key_table(root, branch, &|key| !is_common(key) && !is_shared(key));
    }
    text
}

/// The keys whose rows are the same in several branches, grouped by those branches.
fn shared_keys<'a>(root: &Schema, all: &'a [Json], tag: &str, is_common: &dyn Fn(&str) -> bool) -> Vec<SharedKeys<'a>> {
    let mut owners_of: IndexMap<(&str, Vec<Row>), Vec<&str>> = IndexMap::new();
    for branch in all {
        for key in keys(branch).filter(|key| !is_common(key)) {
            let mut rows = Vec::new();
            add_rows(root, "", branch, key, 0, &mut rows);
            owners_of.entry((key.as_str(), rows)).or_default().push(branch_name(branch, tag));
        }
    }
    owners_of.retain(|_, owners| owners.len() >= FEWEST_OWNERS);
    let mut groups: Vec<SharedKeys> = Vec::new();
    for ((key, rows), owners) in owners_of {
        if let Some(group) = groups.iter_mut().find(|group| group.owners == owners) {
            group.keys.push(key);
            group.rows.extend(rows);
        } else {
            groups.push(SharedKeys { owners, keys: vec![key], rows });
        }
    }
    groups
}

fn branch_name<'a>(branch: &'a Json, tag: &str) -> &'a str {
    branch["properties"][tag]["const"].as_str().unwrap_or("")
}

/// The fragment that links to a heading.
fn anchor(title: &str) -> String {
    title.to_lowercase().replace('`', "").replace(' ', "-")
}

fn all_keys(root: &Schema, owner: &Json) -> String {
    key_table(root, owner, &|_| true)
}

fn key_table(root: &Schema, owner: &Json, is_shown: &dyn Fn(&str) -> bool) -> String {
    let mut rows = Vec::new();
    for key in keys(owner).filter(|key| is_shown(key)) {
        add_rows(root, "", owner, key, 0, &mut rows);
    }
    table("Key", &rows)
}

/// Adds the row of one of `owner`'s keys, and those of the keys inside it.
fn add_rows(root: &Schema, prefix: &str, owner: &Json, key: &str, depth: usize, rows: &mut Vec<Row>) {
    let schema = &owner["properties"][key];
    let inner = root.resolved(schema);
    let is_required = items(&owner["required"]).iter().any(|name| name == key);
    let note = if is_required { " (required)" } else { "" };
    rows.push(Row { name: format!("`{prefix}{key}`{note}"), meaning: help(root, schema) + &choices(inner) });
    if depth < DEEPEST {
        for name in keys(inner) {
            add_rows(root, &format!("{prefix}{key}."), inner, name, depth + 1, rows);
        }
    }
}

/// A sentence on the texts that a key allows; empty if there are none, or many.
fn choices(schema: &Json) -> String {
    let described = items(&schema["oneOf"]).iter().map(|choice| &choice["const"]);
    let choices: Vec<&str> = described.chain(items(&schema["enum"])).filter_map(Json::as_str).collect();
    if choices.is_empty() || choices.len() > MOST_CHOICES {
        return String::new();
    }
    format!(" One of {}.", listed(choices, Joint::Or))
}

/// A description, fit for the cell of a table.
fn help(root: &Schema, schema: &Json) -> String {
    let description = schema["description"].as_str().or(root.resolved(schema)["description"].as_str());
    description.unwrap_or("").replace('\n', " ").replace('|', "\\|")
}

/// Empty if there are no rows.
fn table(title: &str, rows: &[Row]) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let mut text = format!("\n| {title} | Meaning |\n|---|---|\n");
    for Row { name, meaning } in rows {
        text += &format!("| {name} | {meaning} |\n");
    }
    text
}

fn keys(schema: &Json) -> impl Iterator<Item = &String> {
    schema["properties"].as_object().into_iter().flat_map(|properties| properties.keys())
}

/// None unless it is an array.
fn items(array: &Json) -> &[Json] {
    array.as_array().map_or(&[], Vec::as_slice)
}
