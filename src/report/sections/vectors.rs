//! The vector variables and quantities of `evaluate`.

use indexmap::IndexMap;

use super::points::{PointColumns, at_phrase, point_text};
use super::{Subject, titled};
use crate::report::csv::Csv;
use crate::report::language::tr;
use crate::report::number;
use crate::report::table::{Row, Table, row};
use crate::report::view::Page;
use crate::results::{Run, Values};

/// For each length: a file with every run, and a table of the run `shown`.
pub fn add(page: &mut Page, subject: Subject, shown: &Run) {
    let at =
        if subject.analysis.runs.len() > 1 { at_phrase(&point_text(subject.study, &shown.at)) } else { String::new() };
    for (length, names) in names_by_length(shown) {
        let file = page.csv(&format!("{} {}", subject.name, names[0]), csv(subject, &names));
        let mut titles = vec![tr!("title-element")];
        titles.extend(names.iter().map(|name| titled(subject.study, name)));
        let vectors = vectors_in(shown, &names);
        let rows = element_rows(&vectors, length);
        page.table(Table::new(tr!("caption-vectors", at = &at), titles, rows).with_file(&file));
    }
}

/// A system's outputs have their own tables, and are left out.
fn names_by_length(run: &Run) -> IndexMap<usize, Vec<&str>> {
    let mut names: IndexMap<usize, Vec<&str>> = IndexMap::new();
    for (name, values) in &run.values {
        if let Values::Many(numbers) = values
            && !name.contains('.')
        {
            names.entry(numbers.len()).or_default().push(name);
        }
    }
    names
}

fn vectors_in(run: &Run, names: &[&str]) -> Vec<Vec<f64>> {
    names.iter().map(|name| run.values.get(*name).map_or(Vec::new(), Values::numbers)).collect()
}

/// One row stands for all if they are the same, as the means of a random field are.
fn element_rows(vectors: &[Vec<f64>], length: usize) -> Box<dyn Iterator<Item = Row> + '_> {
    if length > 1 && vectors.iter().all(|vector| vector.iter().all(|x| *x == vector[0])) {
        let mut row = element_row(vectors, 0);
        row[0] = number::range([1, length].map(|element| element.to_string())).into();
        return Box::new([row].into_iter());
    }
    Box::new((0..length).map(|index| element_row(vectors, index)))
}

fn element_row(vectors: &[Vec<f64>], index: usize) -> Row {
    let mut row = row![(index + 1).to_string()];
    row.extend(vectors.iter().map(|vector| number::value(vector[index]).into()));
    row
}

fn csv(subject: Subject, names: &[&str]) -> Csv {
    let columns = PointColumns::of(subject.analysis);
    let mut csv = columns.csv(&[&["element"], names].concat());
    for run in &subject.analysis.runs {
        columns.add_elements(&mut csv, run, &vectors_in(run, names));
    }
    csv
}
