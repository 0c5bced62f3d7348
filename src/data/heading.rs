//! Which rows are the header, and the names that they give the columns.

use std::cmp::Reverse;
use std::ops::Range;

use super::layout::{Row, is_text, is_units, opens_with_values, stands_for_value};
use super::table::folded;

/// A header has at most this many rows.
const MOST_ROWS: usize = 3;

/// What a column is called.
#[derive(Clone)]
pub struct Name {
    pub header: String,
    /// What else it answers to, under a header of several rows.
    pub synonyms: Vec<String>,
}

impl Name {
    pub fn plain(header: &str) -> Self {
        Self { header: header.into(), synonyms: Vec::new() }
    }

    fn spellings(&self) -> impl Iterator<Item = String> {
        self.synonyms.iter().chain([&self.header]).map(|name| folded(name))
    }

    pub fn is_among(&self, wanted: &[String]) -> bool {
        self.spellings().any(|name| wanted.contains(&name))
    }
}

pub struct Header {
    /// That of its most telling row.
    pub position: usize,
    /// The positions of all its rows.
    pub rows: Range<usize>,
    pub names: Vec<Name>,
    /// How many of the wanted names it has.
    pub wanted_names: usize,
}

/// A row's claim to be the header. The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    wanted_names: usize,
    is_wide: bool,
    is_no_comment: bool,
    position: Reverse<usize>,
}

/// The `wanted` names are the surest sign of the header; without any, it is the first row that is about as wide as
/// the widest. The rows next to it join it if they complete it.
pub fn find_header(rows: &[Row], wanted: &[String]) -> Option<Header> {
    let widest = rows.iter().filter(|row| !row.is_comment()).map(|row| row.filled().count()).max()?;
    let claims = rows.iter().enumerate().map(|(position, row)| Claim {
        wanted_names: count_wanted(row.names().map(folded), wanted),
        is_wide: 2 * row.filled().count() > widest && !is_merged_title(row),
        is_no_comment: !row.is_comment(),
        position: Reverse(position),
    });
    let Reverse(position) = claims.max()?.position;
    let mut header = Header::over(rows, position, position..position + 1, wanted);
    while header.rows.len() < MOST_ROWS {
        let Some(taller) = header.with_row_below(rows, wanted).or_else(|| header.with_row_above(rows, wanted)) else {
            break;
        };
        header = taller;
    }
    Some(header)
}

fn count_wanted(names: impl Iterator<Item = String>, wanted: &[String]) -> usize {
    let names: Vec<String> = names.collect();
    wanted.iter().filter(|name| names.contains(name)).count()
}

/// One text across several columns.
fn is_merged_title(row: &Row) -> bool {
    row.cells.len() > 1 && is_text(row.cell(0)) && row.cells.iter().all(|cell| cell == row.cell(0))
}

impl Header {
    fn over(all: &[Row], position: usize, rows: Range<usize>, wanted: &[String]) -> Self {
        let names = names_of(&all[rows.clone()]);
        let wanted_names = count_wanted(names.iter().flat_map(Name::spellings), wanted);
        Self { position, rows, names, wanted_names }
    }

    /// How many columns have a name that no other has.
    fn distinct_names(&self) -> usize {
        let mut counts = indexmap::IndexMap::<&str, usize>::new();
        for name in self.names.iter().filter(|name| !name.header.is_empty()) {
            *counts.entry(&name.header).or_default() += 1;
        }
        counts.values().filter(|count| **count == 1).count()
    }

    fn with_row_below(&self, rows: &[Row], wanted: &[String]) -> Option<Self> {
        let [row, later @ ..] = &rows[self.rows.end..] else { return None };
        let is_name = |column: usize| is_text(row.cell(column)) && !stands_for_value(row.cell(column), column);
        let over_values = |column: &usize| is_name(*column) && opens_with_values(later, *column);
        let names_over_values = (0..row.cells.len()).filter(over_values).count();
        if row.is_comment() || row.has_values() || names_over_values == 0 || row.cells == rows[self.position].cells {
            return None;
        }
        let taller = Self::over(rows, self.position, self.rows.start..self.rows.end + 1, wanted);
        let tells_apart = taller.distinct_names() > self.distinct_names();
        let is_names = taller.wanted_names > self.wanted_names || names_over_values > 1;
        let is_header = if is_units(row, later) {
            taller.wanted_names > self.wanted_names || tells_apart && self.wanted_names == 0
        } else {
            tells_apart || is_names
        };
        is_header.then_some(taller)
    }

    fn with_row_above(&self, rows: &[Row], wanted: &[String]) -> Option<Self> {
        let above = self.rows.start.checked_sub(1)?;
        let row = &rows[above];
        if row.is_comment() || row.number.saturating_add(1) != rows[self.rows.start].number {
            return None;
        }
        let taller = Self::over(rows, self.position, above..self.rows.end, wanted);
        let is_title = row.cells.len() == 1 || is_merged_title(row) || row.has_values();
        let tells_apart = !is_title && taller.distinct_names() > self.distinct_names();
        (tells_apart || taller.wanted_names > self.wanted_names).then_some(taller)
    }
}

/// A column takes its lowest name. Where another has the same, it takes all of them, from the top.
fn names_of(rows: &[Row]) -> Vec<Name> {
    if let [row] = rows {
        return row.names().map(Name::plain).collect();
    }
    let stacks = stacks_of(rows);
    let mut counts = indexmap::IndexMap::<Option<&&str>, usize>::new();
    for stack in &stacks {
        *counts.entry(stack.last()).or_default() += 1;
    }
    let mut names = Vec::new();
    for stack in &stacks {
        let whole = stack.join(" ");
        let mut synonyms: Vec<String> = stack.iter().map(|part| part.to_string()).collect();
        synonyms.push(whole.replace(' ', "_"));
        synonyms.push(whole.clone());
        let lowest = stack.last().filter(|_| counts.get(&stack.last()) == Some(&1));
        names.push(Name { header: lowest.map_or(whole, |name| name.to_string()), synonyms });
    }
    names
}

/// The texts above each column, from the top. A title reaches over the empty cells to its right that have a name
/// under them.
fn stacks_of(rows: &[Row]) -> Vec<Vec<&str>> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let mut stacks = vec![Vec::new(); width];
    for (level, row) in rows.iter().enumerate() {
        let mut names = row.names();
        let mut title = "";
        for (column, stack) in stacks.iter_mut().enumerate() {
            let own = names.next().unwrap_or("");
            let has_name_under = rows[level + 1..].iter().any(|lower| !lower.cell(column).is_empty());
            let name = if own.is_empty() && has_name_under { title } else { own };
            title = if has_name_under { name } else { "" };
            if !name.is_empty() && stack.last() != Some(&name) {
                stack.push(name);
            }
        }
    }
    stacks
}
