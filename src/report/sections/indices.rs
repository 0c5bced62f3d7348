//! Sobol' indices.

use super::answer::at_text;
use super::{Subject, sweep};
use crate::report::figure;
use crate::report::language::tr;
use crate::report::number::{NONE, fixed};
use crate::report::table::{self, Cell, Field, Table, row};
use crate::report::view::Page;
use crate::results::Output;

const MOST_SHOWN: usize = 6;

/// For each variable: the first-order index with its interval, then the total with its own.
fn rows(output: &Output) -> impl Iterator<Item = (&String, [f64; 6])> {
    output.first_order.iter().filter_map(|(variable, first)| {
        let [a, b] = output.first_order_interval.get(variable).copied().unwrap_or([f64::NAN; 2]);
        let [c, d] = output.total_interval.get(variable).copied().unwrap_or([f64::NAN; 2]);
        Some((variable, [*first, a, b, *output.total.get(variable)?, c, d]))
    })
}

pub fn add(page: &mut Page, subject: Subject) {
    let keys = &sweep::keys(subject.analysis);
    let outputs = || {
        subject.analysis.runs.iter().flat_map(|run| run.outputs.iter().map(move |(name, output)| (run, name, output)))
    };
    let fields = outputs().flat_map(|(run, name, output)| {
        rows(output).map(move |(variable, numbers)| {
            [
                sweep::key_fields(keys, run),
                vec![name.as_str().into(), variable.as_str().into()],
                numbers.map(Field::from).to_vec(),
            ]
            .concat()
        })
    });
    let titles = [
        "output",
        "variable",
        "first_order",
        "first_order_low",
        "first_order_high",
        "total",
        "total_low",
        "total_high",
    ];
    let file = page.csv(subject.name, table::csv([keys, &titles[..]].concat(), fields));
    for (run, name, output) in outputs().take(MOST_SHOWN) {
        let at = at_text(run);
        let cells = rows(output).map(|(variable, numbers)| {
            let [first, a, b, total, c, d] = numbers.map(|x| fixed(x, 3));
            if numbers[1].is_nan() {
                return row![Cell::code(variable), first, NONE, total, NONE];
            }
            row![Cell::code(variable), first, tr!("{a} to {b}"), total, tr!("{c} to {d}")]
        });
        let titles = ["Variable", tr!("First order"), tr!("95% interval"), tr!("Total"), tr!("95% interval")];
        page.table(Table {
            file: Some(file.clone()),
            ..Table::new(tr!("Sobol' indices of `{name}`{at}."), titles, cells)
        });
        let bars = figure::bars(
            &[tr!("First order"), tr!("Total")],
            rows(output).map(|(variable, x)| (variable.clone(), vec![x[0], x[3]])).collect(),
        );
        page.figure(&format!("{} {name}{at}", subject.name), tr!("Shares of the variance of `{name}`{at}."), bars);
    }
}
