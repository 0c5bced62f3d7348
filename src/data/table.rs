//! A table: columns found by their headers, whatever the case, accents or outer spaces.

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::Value as Json;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::account::Omission;
use crate::cells::column::{Cells, Column, Conventions, Origin};
use crate::cells::number::Decimal;
use crate::diagnostic::{Fault, fault};
use crate::formula::MOST_ELEMENTS;
use crate::message::{Joint, Message, listed, message, nearest, resembling, spelt_out};
use crate::source::Real;

/// Its copies share their columns.
#[derive(Clone)]
pub struct Table {
    pub origin: Arc<Origin>,
    /// Whether it comes from a workbook, or from a text file in sections.
    pub has_sheets: bool,
    /// The rows of its file that are no data.
    pub omitted: Vec<Omission>,
    /// What else each column answers to, under a header of several rows.
    pub(super) synonyms: Vec<Vec<String>>,
    /// Whether its header has none of the names that the scenario uses.
    pub(super) may_lack_header: bool,
    /// What may have been misread. Each becomes a warning.
    pub doubts: Vec<Message>,
    /// How the file was read, in a few words each.
    reading: Vec<Message>,
    columns: Vec<Arc<Column>>,
    /// Other names for columns, with their positions.
    aliases: IndexMap<String, usize>,
}

/// A header in lower case, without accents, and with single spaces between its words.
pub fn folded(header: &str) -> String {
    let plain: String = header.nfkd().filter(|c| !is_combining_mark(*c)).flat_map(char::to_lowercase).collect();
    let words: Vec<&str> = plain.split_whitespace().collect();
    words.join(" ")
}

impl Table {
    /// Each column comes with its header, and `rows` holds the number of each row in the file.
    pub fn new(
        file: Message,
        columns: Vec<(String, Cells)>,
        rows: Vec<u32>,
        conventions: Conventions,
        reading: Vec<Message>,
    ) -> Result<Self, Fault> {
        if rows.is_empty() {
            return Err(fault!("table-no-rows", file = file));
        }
        if rows.len() > MOST_ELEMENTS {
            return Err(fault!("table-too-many-rows", file = file));
        }
        let origin = Arc::new(Origin { file, rows, conventions });
        let mut shared = Vec::new();
        for (header, cells) in columns {
            shared.push(Arc::new(Column::new(header, origin.clone(), cells)));
        }
        Ok(Self::of_columns(origin, shared, reading))
    }

    pub fn of_columns(origin: Arc<Origin>, columns: Vec<Arc<Column>>, reading: Vec<Message>) -> Self {
        Self {
            origin,
            has_sheets: false,
            omitted: Vec::new(),
            synonyms: Vec::new(),
            may_lack_header: false,
            doubts: Vec::new(),
            reading,
            columns,
            aliases: IndexMap::new(),
        }
    }

    /// A table written in the scenario, as the entry `name`.
    pub fn inline(name: &str, values: &IndexMap<String, Vec<Json>>, conventions: Conventions) -> Result<Self, Fault> {
        let length = values.values().next().map_or(0, Vec::len);
        let mut columns = Vec::new();
        for (header, column) in values {
            if column.len() != length {
                return Err(fault!("table-uneven-columns", header = header, count = column.len(), first = length));
            }
            let mut cells = Cells::default();
            for value in column {
                cells.push(&inline_cell(value));
            }
            columns.push((header.clone(), cells));
        }
        let rows = (1..=length as u32).collect();
        let conventions = Conventions { decimal: conventions.decimal.or(Some(Decimal::Point)), ..conventions };
        Self::new(message!("table-inline", name = name), columns, rows, conventions, Vec::new())
    }

    /// How the file, and the columns used so far, were read.
    pub fn reading(&self) -> Vec<Message> {
        let mut reading = self.reading.clone();
        reading.extend(self.columns.iter().filter_map(|column| column.reading()));
        reading
    }

    pub fn columns(&self) -> &[Arc<Column>] {
        &self.columns
    }

    /// Their number.
    pub fn rows(&self) -> usize {
        self.origin.rows.len()
    }

    /// The position of the column with this header; an exact match wins over one up to case and accents.
    fn position(&self, header: &str) -> Result<usize, Fault> {
        let mut found = self.positions(&|other| other == header);
        if found.is_empty() {
            found = self.positions(&|other| folded(other) == folded(header));
        }
        let is_synonym = found.is_empty();
        if is_synonym {
            let answers = |index: &usize| self.synonyms[*index].iter().any(|name| folded(name) == folded(header));
            found = (0..self.synonyms.len()).filter(answers).collect();
        }
        let file = &self.origin.file;
        match found[..] {
            [index] => Ok(index),
            [] => Err(fault!("table-no-column", file = file, header = header).hint(self.remedy_for_unknown(header))),
            [first, second, ..] if self.columns[first].header == self.columns[second].header => {
                let numbers: Vec<String> = found.iter().map(|index| (index + 1).to_string()).collect();
                Err(fault!("table-repeated-column", file = file, header = header, numbers = numbers.join(", ")))
            }
            _ => {
                let choices = listed(found.iter().map(|index| &self.columns[*index].header), Joint::And);
                let fault = fault!("table-ambiguous-column", file = file, header = header, choices = choices);
                Err(if is_synonym { fault.hint(message!("table-name-under-titles")) } else { fault })
            }
        }
    }

    /// Those of the columns whose headers pass the test.
    fn positions(&self, test: &dyn Fn(&str) -> bool) -> Vec<usize> {
        (0..self.columns.len()).filter(|index| test(&self.columns[*index].header)).collect()
    }

    /// The names that could be meant, and how to use one that a formula cannot spell.
    fn remedy_for_unknown(&self, header: &str) -> Message {
        let mut names: Vec<&str> = self.aliases.keys().map(String::as_str).collect();
        names.extend(self.columns.iter().map(|column| column.header.as_str()));
        names.retain(|name| !name.is_empty());
        let is_slip = resembling(header, &names).is_some();
        let offers_awkward_name = match resembling(header, &names) {
            Some(name) => is_awkward(name),
            None => spelt_out(&names).iter().any(|name| is_awkward(name)),
        };
        let remedy = nearest(header, names, message!("known-table-columns"));
        let remedy = if offers_awkward_name { message!("table-awkward-header", remedy = remedy) } else { remedy };
        if self.may_lack_header && !is_slip { message!("table-may-lack-header", remedy = remedy) } else { remedy }
    }

    /// Lets `alias` stand for the column with this header.
    pub fn add_alias(&mut self, alias: &str, header: &str) -> Result<(), Fault> {
        self.aliases.insert(alias.into(), self.position(header)?);
        Ok(())
    }

    /// The column with this alias or header.
    pub fn column(&self, name: &str) -> Result<&Arc<Column>, Fault> {
        let index = match self.aliases.get(name) {
            Some(index) => *index,
            None => self.position(name)?,
        };
        Ok(&self.columns[index])
    }

    /// Only the rows at these positions. They keep their numbers in the file.
    pub fn select(&self, rows: &[usize]) -> Self {
        let numbers = rows.iter().map(|row| self.origin.rows[*row]).collect();
        let origin =
            Arc::new(Origin { file: self.origin.file.clone(), rows: numbers, conventions: self.origin.conventions });
        let columns = self.columns.iter().map(|column| Arc::new(column.select(rows, origin.clone()))).collect();
        Self { origin, columns, ..self.clone() }
    }
}

/// A value written in the scenario, as a file would hold it.
fn inline_cell(value: &Json) -> String {
    match Real::from_json(value) {
        Some(Real(number)) if number.is_nan() => String::new(),
        Some(Real(number)) if number.is_infinite() => number.to_string(),
        _ => value.as_str().map_or_else(|| value.to_string(), |text| text.trim().into()),
    }
}

/// Whether a header has spaces or signs.
fn is_awkward(header: &str) -> bool {
    header.contains(|c: char| !c.is_alphanumeric() && c != '_')
}
