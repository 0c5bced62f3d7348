//! Under checked units, a bare number in a base scenario must not take on a unit that a later file gives its entry.

use crate::diagnostic::{Diagnostic, Fault, fault};
use crate::source::document::{Content, Document, Item};
use crate::units::{Unit, split_amount};

/// The keys of a variable or a parameter whose bare numbers are in its unit.
const KEYS_IN_UNIT: [&str; 15] = [
    "value",
    "mean",
    "std",
    "log_mean",
    "log10_mean",
    "location",
    "scale",
    "rate",
    "lower",
    "mode",
    "upper",
    "values",
    "truncate",
    "quantiles",
    "return_levels",
];

/// The unit that a base scenario gives an entry.
pub struct Inherited {
    section: &'static str,
    name: String,
    unit: String,
}

fn entries(item: Option<&Item>) -> impl Iterator<Item = (&String, &Item)> {
    let table = item.and_then(|item| if let Content::Table(entries) = &item.content { Some(entries) } else { None });
    table.into_iter().flatten()
}

fn children(item: &Item) -> Vec<&Item> {
    match &item.content {
        Content::Leaf(_) => Vec::new(),
        Content::Array(items) => items.iter().collect(),
        Content::Table(entries) => entries.values().collect(),
    }
}

/// That of an entry, and the item that gives it.
fn unit_of(entry: &Item) -> Option<(&str, &Item)> {
    if let Some(unit) = entry.child("unit") {
        return Some((unit.text()?, unit));
    }
    let value = entry.child("value").unwrap_or(entry);
    let first = value.child("0").unwrap_or(value);
    Some((split_amount(first.text()?)?.1, first))
}

pub fn inherited_units(base: &Item) -> Vec<Inherited> {
    let mut found = Vec::new();
    for section in ["parameters", "variables"] {
        for (name, entry) in entries(base.child(section)) {
            found.extend(unit_of(entry).map(|(unit, _)| Inherited { section, name: name.clone(), unit: unit.into() }));
        }
    }
    found
}

/// A bare number under `item` that comes from a file further back than `source`.
fn older_number(item: &Item, source: usize) -> Option<&Item> {
    let is_bare = |json: &serde_json::Value| json.as_f64().is_some_and(|number| number != 0.0);
    match &item.content {
        Content::Leaf(json) => (item.source > source && is_bare(json)).then_some(item),
        _ => children(item).into_iter().find_map(|child| older_number(child, source)),
    }
}

/// What analyses give to the parameter `name`.
fn values_given<'d>(root: &'d Item, name: &str) -> Vec<&'d Item> {
    let mut given = Vec::new();
    for (_, analysis) in entries(root.child("analyses")) {
        given.extend(analysis.child("sweep").and_then(|sweep| sweep.child(name)));
        given.extend(analysis.child("cases").into_iter().flat_map(children).filter_map(|case| case.child(name)));
        let find = analysis.child("find").filter(|find| find.child("parameter").and_then(Item::text) == Some(name));
        given.extend(find.and_then(|find| find.child("between")));
    }
    given
}

impl Inherited {
    /// The item at fault, and why.
    fn objection<'d>(&self, document: &'d Document) -> Option<(&'d Item, Fault)> {
        let entry = document.root.child(self.section)?.child(&self.name)?;
        let is_parameter = self.section == "parameters";
        let before = Unit::parse(&self.unit).ok()?;
        let Some((unit, giver)) = unit_of(entry) else {
            let fault = fault!("units-lost-in-extension", name = &self.name, unit = &self.unit);
            return (is_parameter && !before.is_one()).then_some((entry, fault));
        };
        if Unit::parse(unit).ok()? == before {
            return None;
        }
        let mut holders: Vec<&Item> = KEYS_IN_UNIT.iter().filter_map(|key| entry.child(key)).collect();
        if is_parameter {
            holders.extend(values_given(&document.root, &self.name));
        }
        let number = holders.into_iter().find_map(|holder| older_number(holder, giver.source))?;
        let file = &document.sources[giver.source].name;
        Some((
            number,
            fault!("units-changed-in-extension", name = &self.name, unit = &self.unit, other = unit, file = file),
        ))
    }
}

pub fn check(document: &Document, inherited: &[Inherited]) -> Result<(), Vec<Diagnostic>> {
    if document.root.child("units").and_then(Item::text) != Some("checked") {
        return Ok(());
    }
    let mut mistakes = Vec::new();
    for (item, fault) in inherited.iter().filter_map(|unit| unit.objection(document)) {
        mistakes.push(document.sources[item.source].diagnostic(fault, item.value.clone()));
    }
    if mistakes.is_empty() { Ok(()) } else { Err(mistakes) }
}
