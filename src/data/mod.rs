//! Tables, from a file or written in the scenario.

mod account;
mod aligned;
mod builder;
mod calendar;
mod cell_keys;
mod delimited;
mod formats;
mod grid;
mod hashes;
mod head;
mod heading;
mod layout;
mod mending;
mod records;
mod sections;
mod separator;
mod statistics;
mod table;
mod workbook;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

pub use self::account::Omission;
pub use self::calendar::Calendar;
pub use self::table::Table;
use crate::cells::{column, date, number};
use crate::diagnostic::{Fault, fault};
use crate::files::Files;
use crate::formula::Formula;
use crate::message::Key;
use crate::numeric::sorting;
use crate::source::{Document, Labels, Place, Problem};

/// In bytes; for a workbook, also once unpacked.
const LARGEST_FILE: u64 = 1 << 30;

#[derive(Deserialize, JsonSchema)]
pub struct DataSpec {
    /// A CSV, TSV, text, xlsx or ods file, or an ESRI ASCII grid, relative to the scenario.
    pub file: Option<String>,
    /// Instead of `file`: the columns themselves, each a list of numbers or texts.
    #[schemars(with = "Option<IndexMap<String, Vec<Cell>>>")]
    pub values: Option<IndexMap<String, Vec<serde_json::Value>>>,
    /// The names of the columns, for a file that has no header.
    #[schemars(length(min = 1))]
    pub header: Option<Vec<String>>,
    /// Short names for awkward headers, as in `{ length = "L part (m)" }`.
    #[serde(default)]
    pub columns: IndexMap<String, String>,
    /// With `units = "checked"`: the unit of each column that has one, as in `{ length = "km" }`.
    #[serde(default)]
    pub units: IndexMap<String, String>,
    /// A formula of the columns; only rows where it holds are kept.
    #[serde(rename = "where")]
    pub filter: Option<Formula>,
    /// The workbook's sheet, or the text file's `[section]`. Default: the one that has the columns used.
    pub sheet: Option<String>,
    /// Whether 01/02/2024 has the day or the month first, if no date in the column tells.
    pub date_order: Option<date::DateOrder>,
    /// The decimal mark, if no number in the file tells.
    pub decimal: Option<number::Decimal>,
    /// One character, "tab" or "space". Default: found from the file.
    pub delimiter: Option<String>,
    /// Such as "windows-1250". Default: UTF-8 or UTF-16 if the file is either, else Windows-1252.
    pub encoding: Option<String>,
    #[serde(flatten)]
    pub cells: cell_keys::CellKeys,
    #[serde(flatten)]
    pub labels: Labels,
}

impl DataSpec {
    fn conventions(&self) -> column::Conventions {
        column::Conventions { decimal: self.decimal, date_order: self.date_order, ..Default::default() }
    }

    /// The headers, folded, that the scenario could ask of the table, of which formulas `read` some. They show where
    /// its header is, and which columns are worth keeping.
    fn wanted(&self, read: &[&str]) -> Vec<String> {
        let mut names = read.to_vec();
        if let Some(filter) = &self.filter {
            names.extend(filter.names());
        }
        names.extend(self.columns.values().map(String::as_str));
        let mut wanted: Vec<String> = names.into_iter().map(table::folded).collect();
        sorting::sort_by(&mut wanted, String::cmp);
        wanted.dedup();
        wanted
    }
}

/// A number or a text.
#[derive(JsonSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "only its schema is used")]
enum Cell {
    Number(f64),
    Text(String),
}

/// The table in a file's bytes, with cells only in the `wanted` columns, whose headers are folded.
pub fn read(file: &str, bytes: Vec<u8>, spec: &DataSpec, wanted: &[String]) -> Result<Table, Fault> {
    formats::check(file, &bytes)?;
    if workbook::is_workbook(&bytes) {
        let mut table = workbook::read(file, &bytes, spec, wanted)?;
        table.has_sheets = true;
        Ok(table)
    } else if grid::is_grid(&bytes) {
        grid::read(file, bytes, spec)
    } else {
        delimited::read(file, bytes, spec, wanted)
    }
}

/// Reads the entry `name`, with its columns renamed; its `where` is applied when the model is built.
pub fn load(
    name: &str,
    spec: &DataSpec,
    columns_read: &[&str],
    document: &Document,
    files: &mut Files,
) -> Result<Table, Problem> {
    let place = Place::entry("data", name);
    let mut table = match (&spec.file, &spec.values) {
        (Some(file), None) => {
            let place = place.key("file");
            let path = document.source_of(place).folder.join(file);
            let bytes =
                files.read(&path, LARGEST_FILE, Key("data-file-limit")).map_err(|fault| place.problem(fault))?;
            read(file, bytes, spec, &spec.wanted(columns_read)).map_err(|fault| place.problem(fault))?
        }
        (None, Some(values)) => {
            Table::inline(name, values, spec.conventions()).map_err(|fault| place.key("values").problem(fault))?
        }
        _ => return Err(place.problem(fault!("data-file-or-values", name = name))),
    };
    for (alias, header) in &spec.columns {
        table.add_alias(alias, header).map_err(|fault| place.key("columns").key(alias).problem(fault))?;
    }
    Ok(table)
}
