//! A pipe network's records: what was left out, and the break rates.

use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::{say, tr};
use crate::report::number::{count, fixed, percent};
use crate::report::table::{Cell, Table, row};
use crate::report::view::Page;
use crate::results::{ClassRate, NetworkSummary, Verdict};

/// By breaks per 100 km and year.
fn grade(rate: f64) -> Cell {
    match rate.round() {
        ..=19.0 => Cell::judged(tr!("good").into(), Some(Verdict::Met)),
        ..=39.0 => Cell::judged("acceptable".into(), Some(Verdict::Undecided)),
        _ => Cell::flagged(tr!("poor").into(), true),
    }
}

pub fn add(page: &mut Page, name: &str, summary: &NetworkSummary) {
    let whole = &summary.whole;
    page.paragraph(tr!(
        "The window holds {} breaks on {} pipes of {} km in all: {} per 100 km and year, which is {}.",
        count(whole.breaks),
        count(whole.pipes),
        fixed(whole.kilometres, 1),
        fixed(whole.rate, 1),
        grade(whole.rate).text
    ));
    if let Some(share) = summary.repeat_within_a_year {
        page.paragraph(tr!(
            "After a break, the chance of another on the same pipe within a year is {}.",
            percent(share, 1)
        ));
    }
    let rows = summary.left_out.iter().map(|reason| {
        row![
            say(&reason.what),
            count(reason.count),
            reason.first_rows.iter().map(u32::to_string).collect::<Vec<_>>().join(", ")
        ]
    });
    page.table(Table::new(
        tr!("Rows left out; each counts under the first reason that applies."),
        [tr!("Rows"), tr!("Count"), tr!("First rows in the file")],
        rows,
    ));
    for (key, rates) in &summary.by_class {
        let is_measure = key != "material";
        let line = |rate: &ClassRate| {
            row![
                if is_measure { say(&rate.class) } else { rate.class.clone() },
                count(rate.pipes),
                fixed(rate.kilometres, 1),
                count(rate.breaks),
                fixed(rate.rate, 1),
                grade(rate.rate)
            ]
        };
        let caption = tr!("Breaks by {}. Up to 19 per 100 km and year is good, and up to 39 acceptable.", say(key));
        page.table(Table::new(
            caption,
            [tr!("Class"), tr!("Pipes"), "km", tr!("Breaks"), tr!("Per 100 km and year"), tr!("State")],
            rates.iter().map(line),
        ));
    }
    let years = summary.by_year.iter().filter_map(|year| Some((year.class.parse().ok()?, year.rate)));
    let series = vec![Series::numbered("", Mark::LineAndDots, 0, years), Series::level("", "muted thin", 0.0)];
    let chart = Chart {
        height: 200.0,
        ..Chart::new(Axis::linear(tr!("Year")), Axis::linear(tr!("Per 100 km and year")), series)
    };
    page.figure(
        &format!("{name} years"),
        tr!("The break rate by year. A run of low years at the start suggests that the record begins later."),
        chart.draw(),
    );
}
