//! What stands above a table's data: its titles, its units, and its names, which the scenario may give instead.

use super::account::{Account, OmissionReason};
use super::heading::{Header, Name, find_header};
use super::layout::{Row, is_text, is_units, is_value, usual_width};
use super::table::folded;
use crate::diagnostic::{Fault, fault};
use crate::message::message;

/// Under the header there can be a row of units and one of field widths.
const MOST_UNIT_ROWS: usize = 2;
/// The columns of a survey that has no header.
const COORDINATES: [&str; 3] = ["x", "y", "z"];

/// What the scenario says of a table's columns.
#[derive(Clone, Copy)]
pub struct Naming<'a> {
    /// The headers that it could ask for, folded.
    pub wanted: &'a [String],
    /// The key `header`.
    pub given: Option<&'a [String]>,
}

pub struct Head {
    pub names: Vec<Name>,
    /// The rows of names in the file, which may come again further down.
    pub rows: Vec<Row>,
    /// The position of the first row under it.
    pub body: usize,
    /// Whether the names are not the file's own.
    pub is_given: bool,
}

impl Naming<'_> {
    /// The names for rows that have no `header` of use: those given, or x, y and z over three columns of numbers.
    pub fn instead_of(self, header: &Header, opening: &[Row]) -> Option<Vec<String>> {
        if let Some(given) = self.given {
            return Some(given.to_vec());
        }
        let is_wanted = |name: &str| self.wanted.iter().any(|wanted| wanted == name);
        if header.wanted_names > 0 || !(is_wanted("z") || is_wanted("x") && is_wanted("y")) {
            return None;
        }
        let (above, body) = opening.split_at(first_of_data(opening)?);
        let has_names = above.last().is_some_and(|row| is_names(row, COORDINATES.len()));
        let is_survey = usual_width(body) == COORDINATES.len() && !body[0].filled().any(is_text);
        (is_survey && !has_names).then(|| COORDINATES.map(String::from).to_vec())
    }
}

impl Head {
    /// Finds it among the `opening` rows, and accounts for those above the data.
    pub fn find(file: &str, opening: &[Row], naming: Naming, account: &mut Account) -> Result<Self, Fault> {
        let header = find_header(opening, naming.wanted).ok_or_else(|| fault!("table-empty", file = file))?;
        if let Some(names) = naming.instead_of(&header, opening) {
            return Self::given(file, opening, &names, account);
        }
        let telling = &opening[header.position];
        let is_data = if naming.wanted.is_empty() { telling.filled().all(is_value) } else { telling.has_values() };
        if header.wanted_names == 0 && is_data && first_of_data(opening).is_some_and(|first| first <= header.position) {
            return Err(fault!("table-no-header", file = file, row = telling.number));
        }
        for row in &opening[..header.rows.start] {
            account.omit(reason_above(row), row.number);
        }
        let rows = opening[header.rows.clone()].to_vec();
        if let [first, .., last] = &rows[..] {
            account.reading.push(message!("reading-header-rows", first = first.number, last = last.number));
        } else if telling.number > 1 {
            account.reading.push(message!("reading-header-row", row = telling.number));
        }
        let body = under_units(opening, header.rows.end, account);
        Ok(Self { names: header.names, rows, body, is_given: false })
    }

    fn given(file: &str, opening: &[Row], names: &[String], account: &mut Account) -> Result<Self, Fault> {
        let body = first_of_data(opening).ok_or_else(|| fault!("table-no-rows", file = file))?;
        let mut rows = Vec::new();
        for (position, row) in opening[..body].iter().enumerate() {
            let reason = if is_units(row, &opening[position + 1..]) && !rows.is_empty() {
                OmissionReason::Units
            } else if is_names(row, names.len()) && (names.len() > 1 || position + 1 == body) {
                check_order(file, row, names)?;
                rows.push(row.clone());
                OmissionReason::ReplacedHeader
            } else {
                reason_above(row)
            };
            if reason == OmissionReason::Title && row.cells.len() == names.len() && position + 1 == body {
                account.doubts.push(message!("doubt-title-or-data", file = file, row = row.number));
            }
            account.omit(reason, row.number);
        }
        account.reading.push(message!("reading-names-given", names = names.join(", ")));
        Ok(Self { names: names.iter().map(|name| Name::plain(name)).collect(), rows, body, is_given: true })
    }
}

fn reason_above(row: &Row) -> OmissionReason {
    if row.is_comment() { OmissionReason::Comment } else { OmissionReason::Title }
}

fn is_names(row: &Row, width: usize) -> bool {
    row.cells.len() == width && !row.is_comment() && !row.has_values()
}

/// Refuses names that the file's own header has in other columns.
fn check_order(file: &str, row: &Row, names: &[String]) -> Result<(), Fault> {
    let own: Vec<String> = row.names().map(folded).collect();
    for (given, name) in names.iter().enumerate() {
        let Some(found) = own.iter().position(|own| *own == folded(name)) else { continue };
        if own[given] != own[found] {
            return Err(fault!(
                "table-header-disagrees",
                file = file,
                row = row.number,
                name = name,
                found = found + 1,
                given = given + 1
            ));
        }
    }
    Ok(())
}

/// The position of the first row from `start` on that gives no units.
fn under_units(opening: &[Row], start: usize, account: &mut Account) -> usize {
    let mut position = start;
    while let [row, later @ ..] = &opening[position..]
        && position < start + MOST_UNIT_ROWS
        && is_units(row, later)
    {
        account.omit(OmissionReason::Units, row.number);
        position += 1;
    }
    position
}

/// The position of the first row that has values where most rows have them.
pub fn first_of_data(opening: &[Row]) -> Option<usize> {
    let width = usual_width(opening);
    let full: Vec<&Row> = opening.iter().filter(|row| !row.is_comment() && row.cells.len() == width).collect();
    let with_values: Vec<&&Row> = full.iter().filter(|row| row.has_values()).collect();
    let is_numeric = |column: &usize| {
        let values = with_values.iter().filter(|row| is_value(row.cell(*column))).count();
        let texts = with_values.iter().filter(|row| is_text(row.cell(*column))).count();
        values > texts
    };
    let numeric: Vec<usize> = (0..width).filter(is_numeric).collect();
    opening.iter().position(|row| {
        let is_full = row.cells.len() == width;
        let Some(first) = numeric.first() else { return is_full && !row.is_comment() };
        let has_text = numeric.iter().any(|column| is_text(row.cell(*column)));
        // A slip in one cell must not turn the first row into a title.
        let fits = !has_text || is_full && is_value(row.cell(*first));
        fits && !row.is_comment_in_table(usize::MAX) && (row.has_values() || is_full)
    })
}
