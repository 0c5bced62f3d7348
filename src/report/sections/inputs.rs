//! The inputs of the study, as tables.

use indexmap::IndexMap;

use super::methods::gives_margins;
use super::row_numbers;
use super::systems::{self, State};
use super::units::{checked_unit, in_unit, titled};
use crate::message::Message;
use crate::report::figure;
use crate::report::language::{decimals, say, tr};
use crate::report::number::{self, NONE};
use crate::report::table::{Cell, Row, Table, row};
use crate::report::view::Page;
use crate::results::{
    Coordinate, DataInput, Labelled, LimitStateInput, ModelInputs, Number, ParameterInput, Study, SystemInput, Values,
    VariableInput,
};
use crate::units::Unit;

pub fn add(page: &mut Page, study: &Study) {
    let model = &study.model;
    page.heading(2, tr!("heading-inputs"));
    page.table(parameters(model));
    page.table(variables(study).stacked());
    add_densities(page, study);
    page.table(data(model).stacked());
    page.table(quantities(model).stacked());
    page.table(limit_states(model).stacked());
    page.table(correlations(model));
    add_systems(page, study);
}

/// Each row opens with an entry's name, and closes with its unit and its description.
fn entries<T>(
    caption: String,
    own_titles: Vec<String>,
    entries: &IndexMap<String, Labelled<T>>,
    own_cells: &dyn Fn(&str, &T) -> Row,
) -> Table {
    let titles = [vec![tr!("title-name")], own_titles, vec![tr!("title-unit"), tr!("title-description")]].concat();
    let mut rows = Vec::new();
    for (name, Labelled { content, unit, description }) in entries {
        let mut row = vec![Cell::code(name)];
        row.extend(own_cells(name, content));
        row.extend(row![unit.as_deref().unwrap_or(""), description.as_deref().unwrap_or("")]);
        rows.push(row);
    }
    Table::new(caption, titles, rows)
}

fn are_numbers(text: &str) -> bool {
    text.trim_matches(['[', ']']).split(", ").all(|part| part.parse::<f64>().is_ok())
}

/// A key's text: numbers are set as numbers, and anything else as it was written.
fn written(text: &str) -> Cell {
    if are_numbers(text) { Cell { style: "", ..Cell::code(&decimals(text)) } } else { Cell::code(text) }
}

fn parameters(model: &ModelInputs) -> Table {
    let caption = tr!("caption-parameters");
    entries(caption, vec![tr!("title-value")], &model.parameters, &|_, input| parameter_cells(input))
}

fn parameter_cells(input: &ParameterInput) -> Row {
    vec![written(&Coordinate::Value(input.value.clone()).to_string())]
}

fn variables(study: &Study) -> Table {
    let caption = tr!("caption-variables");
    let titles = vec![
        tr!("title-law"),
        tr!("title-given"),
        tr!("title-derived"),
        tr!("title-mean"),
        tr!("title-std"),
        tr!("title-cov"),
        number::percent(0.05, 0),
        number::percent(0.95, 0),
    ];
    entries(caption, titles, &study.model.variables, &|name, input| variable_cells(input, checked_unit(study, name)))
}

fn variable_cells(input: &VariableInput, unit: Option<&str>) -> Row {
    let mut law = say(&Message::named("law", &input.law));
    if let Some(size) = input.size {
        law += &format!(" × {size}");
    }
    let given: Vec<String> = input.given.iter().map(|(key, text)| format!("{key} = {}", written(text).text)).collect();
    let mut derived = Vec::new();
    for (key, value) in &input.parameters {
        let has_own_column = key == "mean" || key == "std";
        if !has_own_column && !input.given.contains_key(key) {
            derived.push(format!("{key}\u{a0}=\u{a0}{}", number::value(*value)));
        }
    }
    let separator = number::separator();
    row![
        law,
        Cell::code(&given.join(&separator)),
        derived.join(&separator),
        moment(input, input.mean),
        moment(input, input.std),
        coefficient_of_variation(input, unit),
        input.q05.as_ref().map_or(NONE.into(), number::values),
        input.q95.as_ref().map_or(NONE.into(), number::values),
    ]
}

/// A variable with one fixed law lacks a moment only if its tail is too heavy.
fn moment(input: &VariableInput, value: Number) -> Cell {
    let has_one_law = matches!(input.q05, Some(Values::One(Some(_))));
    if value.is_none() && has_one_law {
        return Cell { is_no_result: true, ..tr!("cell-not-finite").into() };
    }
    number::optional(value).into()
}

/// There is none for a mean that is as good as zero, nor in a unit such as °C, whose zero is a convention.
fn coefficient_of_variation(input: &VariableInput, unit: Option<&str>) -> String {
    if unit.is_some_and(|text| Unit::parse(text).is_ok_and(|unit| unit.has_offset())) {
        return NONE.into();
    }
    match (input.mean, input.std) {
        (Some(mean), Some(std)) if mean.abs() > 1e-6 * std => number::trimmed(std / mean.abs(), 3),
        _ => NONE.into(),
    }
}

fn add_densities(page: &mut Page, study: &Study) {
    let mut drawings = Vec::new();
    for (name, Labelled { content, .. }) in &study.model.variables {
        let Some(density) = &content.density else { continue };
        let hover =
            tr!("hover-mean-and-std", mean = number::optional(content.mean), std = number::optional(content.std));
        if let Some(drawing) = figure::density(&titled(study, name), density, &hover) {
            drawings.push((name.clone(), drawing));
        }
    }
    page.gallery("density", tr!("caption-densities"), drawings);
}

fn data(model: &ModelInputs) -> Table {
    let titles = vec![
        tr!("title-file"),
        tr!("title-rows"),
        tr!("title-read-as"),
        tr!("title-kept-where"),
        tr!("title-left-out"),
        tr!("title-units-of-columns"),
    ];
    entries(tr!("caption-data"), titles, &model.data, &|_, input| data_cells(input))
}

fn data_cells(input: &DataInput) -> Row {
    let reading: Vec<String> = input.reading.iter().map(say).collect();
    let units: Vec<String> = input.units.iter().map(|(column, unit)| in_unit(column, Some(unit))).collect();
    row![
        input.file.as_deref().map_or_else(|| tr!("cell-in-the-scenario").into(), Cell::code),
        number::count(input.rows),
        reading.join("; "),
        Cell::code(input.filter.as_deref().unwrap_or("")),
        left_out(input),
        units.join(&number::separator()),
    ]
}

fn left_out(input: &DataInput) -> String {
    let mut parts = Vec::new();
    for (what, count, first_rows) in input.rows_left_out() {
        let mut rows = row_numbers(first_rows);
        if count > first_rows.len() {
            rows += ", …";
        }
        parts.push(if input.omitted.is_empty() {
            tr!("cell-rows-left-out", number = number::count(count), count = count, rows = rows)
        } else {
            tr!("omitted-at", what = what, count = count, rows = rows)
        });
    }
    parts.join("; ")
}

fn quantities(model: &ModelInputs) -> Table {
    entries(tr!("caption-quantities"), vec![tr!("title-formula")], &model.quantities, &|_, input| {
        vec![Cell::formula(&input.formula)]
    })
}

fn limit_states(model: &ModelInputs) -> Table {
    let titles = vec![tr!("title-fails-when"), tr!("title-margin-at-means")];
    entries(tr!("caption-limit-states"), titles, &model.limit_states, &|_, input| limit_state_cells(input))
}

fn limit_state_cells(input: &LimitStateInput) -> Row {
    let fails = input.at_means.is_some_and(|g| g <= 0.0);
    vec![failure(input), Cell::flagged(number::optional(input.at_means), fails)]
}

fn failure(input: &LimitStateInput) -> Cell {
    if let Some(g) = &input.g {
        Cell::formula(&format!("{g} ≤ 0"))
    } else if let Some(modes) = &input.any {
        Cell::code(&modes.join(&format!(" {} ", tr!("typeset-or"))))
    } else if let Some(modes) = &input.all {
        Cell::code(&modes.join(&format!(" {} ", tr!("typeset-and"))))
    } else {
        Cell::code("")
    }
}

fn correlations(model: &ModelInputs) -> Table {
    let mut rows = Vec::new();
    for correlation in &model.correlations {
        rows.push(row![Cell::code(&correlation.between.join(", ")), &correlation.measure, written(&correlation.value)]);
    }
    Table::new(tr!("caption-correlations"), vec![tr!("title-between"), tr!("title-measure"), tr!("title-value")], rows)
}

fn add_systems(page: &mut Page, study: &Study) {
    // Such an analysis draws the systems in its own section.
    let is_evaluated = study.analyses.values().any(|analysis| gives_margins(analysis) && !analysis.is_search());
    for (name, Labelled { content: system, description, .. }) in &study.model.systems {
        page.heading(3, tr!("heading-system", name = name, kind = Message::named("system", &system.kind)));
        page.prose(description.as_ref());
        page.table(system_inputs(name, system));
        systems::introduce(page, name, system);
        if !is_evaluated {
            systems::add(page, name, system, &[State::at_base(system)]);
        }
    }
}

fn system_input(system: &SystemInput, key: &str, text: &str) -> Cell {
    // The other keys of an external program hold paths and patterns.
    let takes_formula = system.kind != "command" || key.starts_with("inputs.");
    let is_formula = takes_formula && !are_numbers(text) && text.contains(['*', '/', '^', '+']);
    if is_formula { Cell::formula(text) } else { written(text) }
}

fn system_inputs(name: &str, system: &SystemInput) -> Table {
    let unit = |key: &str| system.units.get(key).cloned().unwrap_or_default();
    let mut rows = Vec::new();
    for (key, text) in &system.inputs {
        rows.push(row![Cell::code(key), system_input(system, key, text), unit(key), ""]);
    }
    for (key, value) in &system.defaults {
        rows.push(row![Cell::code(key), number::exact(*value), unit(key), tr!("cell-default")]);
    }
    let titles = vec![tr!("title-input"), tr!("title-value"), tr!("title-unit"), tr!("title-note")];
    Table::new(tr!("caption-system-inputs", name = name), titles, rows)
}
