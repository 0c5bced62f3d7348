//! A table: columns found by their headers, whatever the case, accents or outer spaces.

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::Value as Json;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::cells::column::{Cells, Column, Conventions, Origin};
use crate::diagnostic::Fault;
use crate::formula::MOST_ELEMENTS;
use crate::message::{listed, nearest};
use crate::source::Real;

#[derive(Clone)]
pub struct Table {
    pub origin: Arc<Origin>,
    /// How the file was read, in a few words each.
    reading: Vec<String>,
    columns: Vec<Arc<Column>>,
    aliases: IndexMap<String, usize>,
}

pub fn folded(header: &str) -> String {
    let plain: String = header.nfkd().filter(|c| !is_combining_mark(*c)).flat_map(char::to_lowercase).collect();
    plain.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Table {
    pub fn new(
        file: &str,
        columns: impl Iterator<Item = (String, Cells)>,
        rows: Vec<u32>,
        conventions: Conventions,
        reading: Vec<String>,
    ) -> Result<Self, Fault> {
        if rows.is_empty() {
            return Err(
                Fault::new(format!("{file} has no rows of data")).hint("a table is a header row and rows below it")
            );
        }
        if rows.len() > MOST_ELEMENTS {
            return Err(Fault::new(format!("{file} has too many rows: a vector is limited to 10 million elements"))
                .hint("split the table, or group equal rows with a column of counts"));
        }
        let origin = Arc::new(Origin { file: file.into(), rows, conventions });
        let columns = columns.map(|(header, cells)| Arc::new(Column::new(header, origin.clone(), cells))).collect();
        Ok(Self { origin, reading, columns, aliases: IndexMap::new() })
    }

    pub fn inline(name: &str, values: &IndexMap<String, Vec<Json>>, conventions: Conventions) -> Result<Self, Fault> {
        let length = values.values().next().map_or(0, Vec::len);
        if let Some((header, other)) = values.iter().find(|(_, column)| column.len() != length) {
            let message = format!("the column `{header}` has {} values, but the first has {length}", other.len());
            return Err(Fault::new(message).hint("give every column one value a row; `nan` stands for an empty cell"));
        }
        let columns = values.iter().map(|(header, column)| {
            let mut cells = Cells::default();
            column.iter().for_each(|cell| match Real::from_json(cell) {
                Some(Real(value)) if value.is_nan() => cells.push(""),
                Some(Real(value)) if value.is_infinite() => cells.push(&value.to_string()),
                _ => cells.push(&cell.as_str().map_or_else(|| cell.to_string(), |text| text.trim().into())),
            });
            (header.clone(), cells)
        });
        Self::new(
            &format!("data `{name}`"),
            columns,
            (1..=length as u32).collect(),
            Conventions { decimal: conventions.decimal.or(Some(crate::cells::number::Decimal::Point)), ..conventions },
            Vec::new(),
        )
    }

    /// How the file, and the columns used so far, were read.
    pub fn reading(&self) -> Vec<String> {
        let columns =
            self.columns.iter().filter_map(|column| Some(format!("{}: {}", column.header, column.reading.get()?)));
        self.reading.iter().cloned().chain(columns).collect()
    }

    pub fn rows(&self) -> usize {
        self.origin.rows.len()
    }

    /// The position of the column with this header; an exact match wins over one up to case and accents.
    fn position(&self, header: &str) -> Result<usize, Fault> {
        let matching = |same: &dyn Fn(&str) -> bool| -> Vec<usize> {
            (0..self.columns.len()).filter(|index| same(&self.columns[*index].header)).collect()
        };
        let mut found = matching(&|other| other == header);
        if found.is_empty() {
            found = matching(&|other| folded(other) == folded(header));
        }
        match found[..] {
            [index] => Ok(index),
            [] => {
                let names = self.aliases.keys().chain(self.columns.iter().map(|column| &column.header));
                let mut hint = nearest(header, names.filter(|name| !name.is_empty()), "columns");
                if hint
                    .split('`')
                    .skip(1)
                    .step_by(2)
                    .any(|name| name.contains(|c: char| !c.is_alphanumeric() && c != '_'))
                {
                    hint += " (name a header with spaces or signs in `columns = { name = \"header\" }`)";
                }
                Err(Fault::new(format!("{} has no column `{header}`", self.origin.file)).hint(hint))
            }
            _ => {
                let headers = listed(found.iter().map(|index| &self.columns[*index].header), "and");
                Err(Fault::new(format!("in {}, `{header}` could be any of {headers}", self.origin.file))
                    .hint("give the columns different headers"))
            }
        }
    }

    pub fn add_alias(&mut self, alias: &str, header: &str) -> Result<(), Fault> {
        self.aliases.insert(alias.into(), self.position(header)?);
        Ok(())
    }

    pub fn column(&self, name: &str) -> Result<&Arc<Column>, Fault> {
        let index = self.aliases.get(name).map_or_else(|| self.position(name), |index| Ok(*index))?;
        Ok(&self.columns[index])
    }

    pub fn select(&self, rows: &[usize]) -> Self {
        let numbers = rows.iter().map(|row| self.origin.rows[*row]).collect();
        let origin =
            Arc::new(Origin { file: self.origin.file.clone(), rows: numbers, conventions: self.origin.conventions });
        let columns = self.columns.iter().map(|column| Arc::new(column.select(rows, origin.clone()))).collect();
        Self { origin, columns, ..self.clone() }
    }
}
