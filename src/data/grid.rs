//! ESRI ASCII grids, as a table of `x`, `y` and `z` at the centres of the cells that have a value.

use std::sync::Arc;

use super::DataSpec;
use super::table::Table;
use crate::cells::column::{Column, Origin};
use crate::cells::is_usual_code;
use crate::diagnostic::{Fault, fault};
use crate::formula::MOST_ELEMENTS;
use crate::message::{Message, message};

/// The keywords of a header, in lower case.
const KEYWORDS: [&str; 11] = [
    "ncols",
    "nrows",
    "xllcorner",
    "yllcorner",
    "xllcenter",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
    "nodata",
];
/// The format's own code for no data. It and the lower codes are voids whatever the header names.
const NO_DATA: f64 = -9999.0;
/// A higher code, such as -999, may be a depth if another value is within this share of it.
const NEAR_A_CODE: f64 = 0.1;
/// The extreme of a 32-bit float also stands for no data, and is written with any number of digits.
const GREATEST_VALUE: f64 = 1e30;
/// A grid is known by this many bytes at its start.
const OPENING_BYTES: usize = 200;
/// A message quotes at most this many bytes of a word.
const LONGEST_QUOTE: usize = 40;

/// Whether the file opens with two keywords of a grid, each with its number.
pub fn is_grid(bytes: &[u8]) -> bool {
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(OPENING_BYTES)]);
    let mut words = opening.trim_start_matches('\u{feff}').split_ascii_whitespace();
    (0..2).all(|_| words.next().and_then(keyword).is_some() && words.next().and_then(number).is_some())
}

fn keyword(word: &str) -> Option<&'static str> {
    let word = word.to_ascii_lowercase().replace("centre", "center");
    KEYWORDS.into_iter().find(|known| *known == word)
}

/// With either decimal mark; a grid never sets off thousands.
fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| word.replacen(',', ".", 1).parse().ok())
}

/// Each word of a text, with the number of its line.
fn words_of(text: &str) -> impl Iterator<Item = (u32, &str)> {
    (1..).zip(text.lines()).flat_map(|(line, text)| text.split_ascii_whitespace().map(move |word| (line, word)))
}

/// The keywords that open a grid, with their numbers.
struct Header<'f> {
    file: &'f str,
    entries: Vec<(&'static str, f64)>,
}

/// The cells along x or y.
struct Axis {
    count: usize,
    /// That of the western or southern cell.
    first_centre: f64,
    step: f64,
}

impl Axis {
    fn centre(&self, index: usize) -> f64 {
        self.first_centre + self.step * index as f64
    }
}

impl Header<'_> {
    fn get(&self, key: &str) -> Option<f64> {
        self.entries.iter().find(|(known, _)| *known == key).map(|(_, value)| *value)
    }

    fn lacks(&self, key: &str) -> Fault {
        fault!("grid-header-lacks", file = self.file, key = key)
    }

    /// From the keywords for its count, corner, centre and step.
    fn axis(&self, [count_key, corner, centre, step]: [&str; 4]) -> Result<Axis, Fault> {
        let count = self.get(count_key).filter(|count| *count >= 1.0 && count.fract() == 0.0);
        let count = count.ok_or_else(|| self.lacks(count_key))? as usize;
        let step = self.get(step).or(self.get("cellsize")).filter(|step| *step > 0.0 && step.is_finite());
        let step = step.ok_or_else(|| self.lacks("cellsize"))?;
        let first_centre = self.get(centre).or(self.get(corner).map(|edge| edge + step / 2.0));
        let first_centre = first_centre.filter(|centre| centre.is_finite()).ok_or_else(|| self.lacks(corner))?;
        Ok(Axis { count, first_centre, step })
    }
}

pub fn read(file: &str, bytes: Vec<u8>, spec: &DataSpec) -> Result<Table, Fault> {
    let text = String::from_utf8_lossy(&bytes);
    // Old programs end a file with Ctrl-Z.
    let mut words = words_of(text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0'])).peekable();
    let parsed = |(line, word): (u32, &str)| {
        let quoted = || &word[..word.floor_char_boundary(LONGEST_QUOTE)];
        number(word).ok_or_else(|| fault!("grid-not-a-number", file = file, line = line, word = quoted()))
    };
    let mut header = Header { file, entries: Vec::new() };
    while let Some(key) = words.peek().and_then(|(_, word)| keyword(word)) {
        let value = words.nth(1).ok_or_else(|| header.lacks(key))?;
        header.entries.push((key, parsed(value)?));
    }
    let east = header.axis(["ncols", "xllcorner", "xllcenter", "dx"])?;
    let north = header.axis(["nrows", "yllcorner", "yllcenter", "dy"])?;
    let rules = spec.cells.rules(Default::default());
    let is_code = |z: f64| is_usual_code(z) && !rules.real_numbers.contains(&z);
    let mut no_data: Vec<f64> = Vec::new();
    no_data.extend(header.get("nodata_value").or(header.get("nodata")));
    no_data.extend(&rules.missing_numbers);

    let expected = east.count.saturating_mul(north.count);
    let mut points = Points::default();
    let mut count = 0;
    for (line, word) in words {
        let z = parsed((line, word))?;
        let is_void = no_data.contains(&z) || z <= NO_DATA && is_code(z);
        if count < expected && z.abs() < GREATEST_VALUE && !is_void {
            // Rows run from the north.
            points.push(line, [east.centre(count % east.count), north.centre(north.count - 1 - count / east.count), z]);
        }
        if points.lines.len() > MOST_ELEMENTS {
            return Err(fault!("grid-too-large", file = file));
        }
        count += 1;
    }
    if count != expected {
        return Err(fault!("grid-wrong-count", file = file, count = count, columns = east.count, rows = north.count));
    }
    let doubtful_code = points.drop_codes(&is_code);
    let mut reading = vec![message!("reading-grid", columns = east.count, rows = north.count)];
    if points.lines.len() < count {
        reading.push(message!("reading-grid-no-data", count = count - points.lines.len()));
    }
    let mut table = points.into_table(file, spec, reading)?;
    table.doubts.extend(doubtful_code.map(|code| message!("doubt-void-or-depth", file = file, code = code)));
    Ok(table)
}

fn retain<T>(items: &mut Vec<T>, stays: &[bool]) {
    let mut stays = stays.iter();
    items.retain(|_| stays.next() == Some(&true));
}

/// The cells that have a value.
#[derive(Default)]
struct Points {
    lines: Vec<u32>,
    coordinates: [Vec<f64>; 3],
}

impl Points {
    fn push(&mut self, line: u32, point: [f64; 3]) {
        self.lines.push(line);
        for (column, coordinate) in self.coordinates.iter_mut().zip(point) {
            column.push(coordinate);
        }
    }

    /// Leaves out the codes that no other value comes near, and gives one that stays.
    fn drop_codes(&mut self, is_code: &dyn Fn(f64) -> bool) -> Option<f64> {
        let levels = &self.coordinates[2];
        let mut codes = Vec::new();
        for &z in levels {
            if is_code(z) && !codes.contains(&z) {
                codes.push(z);
            }
        }
        let is_near = |code: &f64| levels.iter().any(|z| (z / code - 1.0).abs() < NEAR_A_CODE && !is_code(*z));
        let (depths, voids): (Vec<f64>, Vec<f64>) = codes.into_iter().partition(is_near);
        if !voids.is_empty() {
            let stays: Vec<bool> = levels.iter().map(|z| !voids.contains(z)).collect();
            retain(&mut self.lines, &stays);
            for column in &mut self.coordinates {
                retain(column, &stays);
            }
        }
        depths.first().copied()
    }

    fn into_table(self, file: &str, spec: &DataSpec, reading: Vec<Message>) -> Result<Table, Fault> {
        if self.lines.is_empty() {
            return Err(fault!("grid-has-no-value", file = file));
        }
        let origin =
            Arc::new(Origin { file: Message::verbatim(file), rows: self.lines, conventions: spec.conventions() });
        let mut columns = Vec::new();
        for (header, numbers) in ["x", "y", "z"].into_iter().zip(self.coordinates) {
            columns.push(Arc::new(Column::of_numbers(header.into(), origin.clone(), numbers)));
        }
        Ok(Table::of_columns(origin, columns, reading))
    }
}
