//! How well a model fitted on the earlier record ranked the pipes that broke later.

use super::breaks_text;
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::{add_sentence, tr};
use crate::report::number::{count, percent};
use crate::report::sections::points::at_text;
use crate::report::table::{Row, Table, row};
use crate::report::view::Page;
use crate::results::{Backtest, Catch, Study};

/// What fell on the top 10% of length, which is the third of the shares that a test holds.
fn top_tenth(test: &Backtest) -> Option<&Catch> {
    test.found.get(2)
}

pub fn finding(test: &Backtest) -> Option<String> {
    let tenth = top_tenth(test)?;
    Some(tr!(
        "finding-backtest",
        date = &test.from,
        model = percent(tenth.model, 0),
        past = percent(tenth.by_past_breaks, 0),
        age = percent(tenth.by_age, 0)
    ))
}

pub fn add(page: &mut Page, study: &Study, name: &str, test: &Backtest) {
    page.heading(3, tr!("heading-backtest", at = at_text(study, &test.at)));
    page.paragraph(summary(test));
    let titles = vec![
        tr!("title-share-of-length"),
        tr!("title-model"),
        tr!("title-by-past-breaks-a-metre"),
        tr!("title-by-age"),
    ];
    page.table(Table::new(tr!("caption-backtest-shares"), titles, test.found.iter().map(shares)));
    page.figure(&format!("{name} backtest"), tr!("caption-backtest-curves"), chart(test).draw());
}

fn summary(test: &Backtest) -> String {
    let mut text = tr!(
        "text-backtest",
        date = &test.from,
        expected = breaks_text(test.expected),
        observed = count(test.observed),
        count = test.observed
    );
    if let Some(tenth) = top_tenth(test) {
        let verdict = if tenth.model > tenth.by_past_breaks.max(tenth.by_age) {
            tr!("text-backtest-better")
        } else {
            tr!("text-backtest-no-better")
        };
        add_sentence(&mut text, &verdict);
    }
    text
}

fn shares(catch: &Catch) -> Row {
    row![
        percent(catch.length_share, 0),
        percent(catch.model, 0),
        percent(catch.by_past_breaks, 0),
        percent(catch.by_age, 0)
    ]
}

fn line(test: &Backtest, label: String, index: usize, share: fn(&Catch) -> f64) -> Series {
    let points = test.curve.iter().map(|catch| (100.0 * catch.length_share, 100.0 * share(catch)));
    Series::numbered(label, Mark::Line, index, points)
}

fn chart(test: &Backtest) -> Chart {
    let series = vec![
        line(test, tr!("legend-model"), 0, |catch| catch.model),
        line(test, tr!("legend-by-past-breaks"), 1, |catch| catch.by_past_breaks),
        line(test, tr!("legend-by-age"), 2, |catch| catch.by_age),
        Series::new(tr!("legend-at-random"), Mark::Line, "muted dashed", [(0.0, 0.0), (100.0, 100.0)]),
    ];
    let x = Axis::linear(tr!("title-top-ranked-share-of-length")).between(0.0, 100.0);
    let y = Axis::linear(tr!("title-share-of-breaks-found")).between(0.0, 100.0);
    Chart::new(x, y, series)
}
