//! A pipe network's records: what was left out, and the break rates.

use super::row_numbers;
use crate::message::{Message, message};
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::{decimals, say, tr};
use crate::report::number::{count, fixed, percent};
use crate::report::table::{Cell, Table, row, titles};
use crate::report::view::Page;
use crate::results::{ClassRate, LeftOut, NetworkSummary, Verdict};

// The highest rate of each grade, in whole breaks per 100 km and year.
const GOOD: u32 = 19;
const ACCEPTABLE: u32 = 39;

fn grade(rate: f64) -> Cell {
    if rate.round() <= f64::from(GOOD) {
        Cell::judged(tr!("cell-good"), Some(Verdict::Met))
    } else if rate.round() <= f64::from(ACCEPTABLE) {
        Cell::judged(tr!("cell-acceptable"), Some(Verdict::Undecided))
    } else {
        Cell::judged(tr!("cell-poor"), Some(Verdict::Missed))
    }
}

pub fn add(page: &mut Page, name: &str, summary: &NetworkSummary) {
    let whole = &summary.whole;
    page.paragraph(tr!(
        "text-network",
        breaks = count(whole.breaks),
        break_count = whole.breaks,
        pipes = count(whole.pipes),
        pipe_count = whole.pipes,
        kilometres = fixed(whole.kilometres, 1),
        rate = fixed(whole.rate, 1),
        grade = grade(whole.rate).text,
    ));
    if let Some(share) = summary.repeat_within_a_year {
        page.paragraph(tr!("text-repeat-breaks", share = percent(share, 1)));
    }
    page.table(left_out(&summary.left_out));
    for (key, rates) in &summary.by_class {
        page.table(by_class(key, rates));
    }
    let caption = tr!("caption-break-rate-by-year");
    page.figure(&format!("{name} years"), caption, by_year(&summary.by_year).draw());
}

fn left_out(reasons: &[LeftOut]) -> Table {
    let rows =
        reasons.iter().map(|reason| row![say(&reason.what), count(reason.count), row_numbers(&reason.first_rows)]);
    let titles = vec![tr!("title-rows"), tr!("title-count"), tr!("title-first-rows-in-the-file")];
    Table::new(tr!("caption-rows-left-out"), titles, rows)
}

/// What the pipes are classed by, from its key in the results.
fn trait_name(key: &str) -> Message {
    // This one is no identifier, so it cannot be part of an entry's name.
    if key == "length, m" { message!("pipe-trait-length") } else { Message::named("pipe-trait", key) }
}

/// Materials and diameters are the user's own labels, even one that reads like a word of ours.
fn class_name(key: &str, class: &Message) -> String {
    match key {
        "material" => class.english().into(),
        "diameter" => decimals(class.english()),
        _ => say(class),
    }
}

fn by_class(key: &str, rates: &[ClassRate]) -> Table {
    let mut rows = Vec::new();
    for rate in rates {
        rows.push(row![
            class_name(key, &rate.class),
            count(rate.pipes),
            fixed(rate.kilometres, 1),
            count(rate.breaks),
            fixed(rate.rate, 1),
            grade(rate.rate)
        ]);
    }
    let caption = tr!("caption-breaks-by-class", name = trait_name(key), good = GOOD, acceptable = ACCEPTABLE);
    let titles = titles![
        tr!("title-class"),
        tr!("title-pipes"),
        "km",
        tr!("title-breaks"),
        tr!("title-break-rate"),
        tr!("title-state")
    ];
    Table::new(caption, titles, rows)
}

fn by_year(rates: &[ClassRate]) -> Chart {
    // Here a class is the number of its year.
    let points = rates.iter().filter_map(|year| Some((year.class.english().parse().ok()?, year.rate)));
    let series = vec![Series::numbered("", Mark::LineAndDots, 0, points), Series::zero_line()];
    Chart::new(Axis::linear(tr!("title-year")), Axis::linear(tr!("title-break-rate")), series).with_height(200.0)
}
