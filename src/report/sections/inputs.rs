//! The inputs of the study, as tables.

use super::systems;
use crate::report::figure;
use crate::report::language::{decimals, say, tr};
use crate::report::number::{self, NONE};
use crate::report::table::{Cell, Table, row};
use crate::report::view::Page;
use crate::results::{Coordinate, DataInput, Labelled, LimitStateInput, Study, SystemInput, VariableInput};

/// A row that opens with the name and closes with the unit and the description.
fn entry<T>(name: &str, labelled: &Labelled<T>, middle: Vec<Cell>) -> Vec<Cell> {
    let labels = [&labelled.unit, &labelled.description].map(|label| Cell::from(label.clone().unwrap_or_default()));
    [Cell::code(name)].into_iter().chain(middle).chain(labels).collect()
}

fn variable(input: &VariableInput) -> Vec<Cell> {
    let law = say(&input.law);
    let law = input.size.map_or(law.clone(), |size| format!("{law} × {size}"));
    let given: Vec<String> = input.given.iter().map(|(key, text)| format!("{key} = {}", written(text).text)).collect();
    let derived = input
        .parameters
        .iter()
        .filter(|(key, _)| !input.given.contains_key(*key) && !["mean", "std"].contains(&key.as_str()));
    let derived: Vec<String> =
        derived.map(|(key, value)| format!("{key}\u{a0}=\u{a0}{}", number::value(*value))).collect();
    let cov =
        input.mean.zip(input.std).filter(|(mean, std)| mean.abs() > 1e-6 * std).map(|(mean, std)| std / mean.abs());
    let cov = cov.map_or(NONE.into(), |cov| number::trimmed(cov, 3));
    row![
        law,
        Cell::code(&given.join(tr!(", "))),
        derived.join(tr!(", ")),
        number::optional(input.mean),
        number::optional(input.std),
        cov
    ]
}

fn data(input: &DataInput) -> Vec<Cell> {
    let rows: Vec<String> = input.first_left_out.iter().map(u32::to_string).collect();
    let more = if input.left_out > rows.len() { ", …" } else { "" };
    let left_out = if rows.is_empty() {
        String::new()
    } else {
        tr!("{} (rows {}{more})", number::count(input.left_out), rows.join(", "))
    };
    row![
        input.file.as_deref().map_or(tr!("in the scenario").into(), Cell::code),
        number::count(input.rows),
        input.reading.iter().map(|how| say(how)).collect::<Vec<_>>().join("; "),
        Cell::code(input.filter.as_deref().unwrap_or("")),
        left_out,
    ]
}

fn failure(input: &LimitStateInput) -> Cell {
    let parts =
        |names: &Option<Vec<String>>, joint: &str| names.as_ref().map(|names| names.join(&format!(" {joint} ")));
    match &input.g {
        Some(g) => Cell::formula(&format!("{g} ≤ 0")),
        None => Cell::code(&parts(&input.any, tr!("or")).or_else(|| parts(&input.all, tr!("and"))).unwrap_or_default()),
    }
}

/// A key's text: numbers are set as numbers, and anything else as it was written.
fn written(text: &str) -> Cell {
    let are_numbers = text.trim_matches(['[', ']']).split(", ").all(|part| part.parse::<f64>().is_ok());
    if are_numbers { Cell { style: "", ..Cell::code(&decimals(text)) } } else { Cell::code(text) }
}

fn densities(page: &mut Page, study: &Study) {
    let drawn = study.model.variables.iter().filter_map(|(name, Labelled { content, .. })| {
        let [mean, std] = [content.mean, content.std].map(number::optional);
        let hover = tr!("Mean {mean}, standard deviation {std}");
        Some((name.clone(), figure::density(&super::titled(study, name), content.density.as_ref()?, &hover)?))
    });
    page.gallery("density", tr!("The law of each variable, without its far tails."), drawn);
}

fn system_inputs(name: &str, system: &SystemInput) -> Table {
    let unit = |key: &str| system.units.get(key).cloned().unwrap_or_default();
    let is_formula = |key: &str| system.kind != "command" || key.starts_with("inputs.");
    let given = system.inputs.iter().map(|(key, text)| {
        let value = Some(written(text))
            .filter(|cell| cell.style.is_empty() || !is_formula(key) || !text.contains(['*', '/', '^', '+']));
        row![Cell::code(key), value.unwrap_or_else(|| Cell::formula(text)), unit(key), ""]
    });
    let defaults = system
        .defaults
        .iter()
        .map(|(key, value)| row![Cell::code(key), number::exact(*value), unit(key), tr!("default")]);
    Table::new(
        tr!("Inputs of `{name}`."),
        [tr!("Input"), tr!("Value"), tr!("Unit"), tr!("Note")],
        given.chain(defaults),
    )
}

pub fn add(page: &mut Page, study: &Study) {
    let model = &study.model;
    page.heading(2, tr!("Inputs"));
    let table = |page: &mut Page, caption: &str, middle: &[&str], rows: Vec<Vec<Cell>>| {
        page.table(Table::new(caption, [&[tr!("Name")], middle, &[tr!("Unit"), "Description"]].concat(), rows));
    };
    let rows = model
        .parameters
        .iter()
        .map(|(name, p)| entry(name, p, row![written(&Coordinate::Value(p.content.value.clone()).to_string())]));
    table(page, tr!("Parameters, before any sweep or case."), &[tr!("Value")], rows.collect());
    let rows = model.variables.iter().map(|(name, v)| entry(name, v, variable(&v.content)));
    let caption =
        tr!("Random variables. Mean and scatter are at the parameters' own values, and after any truncation.");
    table(
        page,
        caption,
        &[tr!("Law"), tr!("Given"), tr!("Derived"), tr!("Mean"), tr!("Std"), tr!("CoV")],
        rows.collect(),
    );
    densities(page, study);
    let rows = model.data.iter().map(|(name, d)| entry(name, d, data(&d.content)));
    table(
        page,
        tr!("Data."),
        &[tr!("File"), tr!("Rows"), tr!("Read as"), tr!("Kept where"), tr!("Left out")],
        rows.collect(),
    );
    let rows = model.quantities.iter().map(|(name, q)| entry(name, q, row![Cell::formula(&q.content.formula)]));
    table(page, tr!("Quantities."), &[tr!("Formula")], rows.collect());
    let rows = model.limit_states.iter().map(|(name, l)| entry(name, l, vec![failure(&l.content)]));
    table(page, tr!("Limit states."), &[tr!("Fails when")], rows.collect());
    let rows =
        model.correlations.iter().map(|c| row![Cell::code(&c.between.join(", ")), &c.measure, written(&c.value)]);
    page.table(Table::new(tr!("Correlations."), [tr!("Between"), tr!("Measure"), tr!("Value")], rows));

    let is_evaluated = study.analyses.values().any(|analysis| analysis.method == "evaluate" && !analysis.is_search());
    for (name, system) in &model.systems {
        page.heading(3, tr!("System {name}: {}", systems::kind_name(&system.content.kind)));
        page.prose(system.description.as_ref());
        page.table(system_inputs(name, &system.content));
        systems::introduce(page, name, &system.content);
        if !is_evaluated {
            systems::add(page, name, &system.content, &[systems::State::at_base(&system.content)]);
        }
    }
}
