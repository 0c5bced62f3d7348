//! Sobol' indices.

use super::Subject;
use super::points::{PointColumns, at_text};
use crate::report::csv::{Csv, Field};
use crate::report::figure;
use crate::report::language::tr;
use crate::report::number::{NONE, fixed, range};
use crate::report::table::{Cell, Row, Table, row};
use crate::report::view::Page;
use crate::results::Output;

/// Outputs, over all the runs; the file has the others.
const MOST_SHOWN: usize = 6;
const PLACES: usize = 3;

/// One variable's shares in the variance of an output.
struct Indices<'o> {
    variable: &'o str,
    first_order: f64,
    first_order_interval: Option<[f64; 2]>,
    total: f64,
    total_interval: Option<[f64; 2]>,
}

impl Indices<'_> {
    fn row(&self) -> Row {
        let interval =
            |ends: Option<[f64; 2]>| ends.map_or(NONE.into(), |ends| range(ends.map(|end| fixed(end, PLACES))));
        row![
            Cell::code(self.variable),
            fixed(self.first_order, PLACES),
            interval(self.first_order_interval),
            fixed(self.total, PLACES),
            interval(self.total_interval),
        ]
    }

    fn fields(&self, output: &str) -> Vec<Field> {
        let mut fields = vec![output.into(), self.variable.into()];
        for (index, interval) in [(self.first_order, self.first_order_interval), (self.total, self.total_interval)] {
            let [low, high] = interval.unwrap_or([f64::NAN; 2]);
            fields.extend([index, low, high].map(Field::from));
        }
        fields
    }
}

fn indices_of(output: &Output) -> Vec<Indices<'_>> {
    let mut all = Vec::new();
    for (variable, &first_order) in &output.first_order {
        let Some(&total) = output.total.get(variable) else { continue };
        all.push(Indices {
            variable,
            first_order,
            first_order_interval: output.first_order_interval.get(variable).copied(),
            total,
            total_interval: output.total_interval.get(variable).copied(),
        });
    }
    all
}

fn csv(subject: Subject) -> Csv {
    let columns = PointColumns::of(subject.analysis);
    let mut csv = columns.csv(&[
        "output",
        "variable",
        "first_order",
        "first_order_low",
        "first_order_high",
        "total",
        "total_low",
        "total_high",
    ]);
    for run in &subject.analysis.runs {
        for (name, output) in &run.outputs {
            for indices in indices_of(output) {
                csv.row(&columns.fields(run, indices.fields(name)));
            }
        }
    }
    csv
}

pub fn add(page: &mut Page, subject: Subject) {
    let file = page.csv(subject.name, csv(subject));
    let outputs = subject.analysis.runs.iter().flat_map(|run| run.outputs.iter().map(move |output| (run, output)));
    for (run, (name, output)) in outputs.take(MOST_SHOWN) {
        let at = at_text(subject.study, &run.at);
        let all = indices_of(output);

        let caption = tr!("caption-sobol-indices", name = name, at = &at);
        let titles = vec![
            tr!("title-variable"),
            tr!("title-first-order"),
            tr!("title-interval"),
            tr!("title-total"),
            tr!("title-interval"),
        ];
        page.table(Table::new(caption, titles, all.iter().map(Indices::row)).with_file(&file));

        let shares = all.iter().map(|indices| (indices.variable.into(), vec![indices.first_order, indices.total]));
        let bars = figure::bars(&[tr!("title-first-order"), tr!("title-total")], shares.collect());
        let caption = tr!("caption-variance-shares", name = name, at = &at);
        page.figure(&format!("{} {name}{at}", subject.name), caption, bars);
    }
}
