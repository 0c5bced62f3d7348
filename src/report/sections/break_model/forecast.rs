//! The breaks to expect in the coming years, and the pipes to renew first.

use super::breaks_text;
use crate::numeric::math::round_significant;
use crate::report::csv::Csv;
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::tr;
use crate::report::number::{count, fixed, range};
use crate::report::sections::first_and_last;
use crate::report::sections::points::at_text;
use crate::report::table::{Cell, Row, Table, row};
use crate::report::view::Page;
use crate::results::{Forecast, ForecastYear, Ranking, Study};

/// The file has the others.
const LISTED_PIPES: usize = 20;

/// For its first and its last year.
pub fn findings(forecast: &Forecast) -> Vec<String> {
    first_and_last(&forecast.years).into_iter().map(finding).collect()
}

fn finding(year: &ForecastYear) -> String {
    let [low, high] = year.interval;
    tr!(
        "finding-breaks-expected",
        breaks = breaks_text(year.expected),
        year = year.year,
        low = breaks_text(low),
        high = breaks_text(high)
    )
}

pub fn add(page: &mut Page, study: &Study, name: &str, Forecast { at, years, ranking }: &Forecast) {
    page.heading(3, tr!("heading-forecast", at = at_text(study, at)));
    let caption = tr!("caption-forecast");
    page.figure(&format!("{name} forecast"), caption, chart(years).draw());
    let titles = vec![tr!("title-year"), tr!("title-expected"), tr!("title-interval")];
    page.table(Table::new(tr!("caption-breaks-a-year"), titles, years.iter().map(year_row)));
    let file = page.csv(&format!("{name} ranking"), csv(ranking));
    page.table(renewal_list(ranking, years.len()).with_file(&file));
}

fn year_row(year: &ForecastYear) -> Row {
    row![year.year.to_string(), breaks_text(year.expected), range(year.interval.map(breaks_text))]
}

fn chart(years: &[ForecastYear]) -> Chart {
    let mut intervals = Vec::new();
    let mut expected = Vec::new();
    let mut x = Axis::linear(tr!("title-year"));
    for year in years {
        let position = f64::from(year.year);
        intervals.push((position, year.interval.map(|end| end.unwrap_or(f64::NAN))));
        expected.push((position, year.expected.unwrap_or(f64::NAN)));
        x.ticks.push((position, year.year.to_string()));
    }
    let series = vec![
        Series::band(tr!("title-interval"), "c0", intervals),
        Series::numbered(tr!("legend-expected"), Mark::LineAndDots, 0, expected),
        Series::zero_line(),
    ];
    Chart::new(x, Axis::linear(tr!("title-breaks")), series).with_height(220.0)
}

/// One row of a ranking.
struct Pipe<'r> {
    /// From 1.
    rank: usize,
    id: &'r str,
    group: &'r str,
    laid: f64,
    length: f64,
    past_breaks: f64,
    expected: f64,
}

impl<'r> Pipe<'r> {
    fn at(ranking: &'r Ranking, index: usize) -> Option<Self> {
        Some(Self {
            rank: index + 1,
            id: ranking.id.get(index)?,
            group: ranking.groups.get(*ranking.group.get(index)? as usize).map_or("", String::as_str),
            laid: f64::from(*ranking.laid.get(index)?),
            length: *ranking.length.get(index)?,
            past_breaks: f64::from(*ranking.past_breaks.get(index)?),
            expected: ranking.expected.get(index)?.unwrap_or(f64::NAN),
        })
    }

    fn expected_per_kilometre(&self) -> f64 {
        round_significant(1000.0 * self.expected / self.length, 5)
    }

    fn row(&self) -> Row {
        row![
            self.rank.to_string(),
            Cell::code(self.id),
            self.group,
            fixed(self.laid, 0),
            fixed(self.length, 1),
            fixed(self.past_breaks, 0),
            fixed(self.expected, 2),
            fixed(self.expected_per_kilometre(), 1),
        ]
    }
}

fn pipes(ranking: &Ranking) -> impl Iterator<Item = Pipe<'_>> {
    (0..ranking.id.len()).map_while(|index| Pipe::at(ranking, index))
}

fn csv(ranking: &Ranking) -> Csv {
    let mut csv = Csv::new(&[
        "rank",
        "id",
        "group",
        "laid",
        "length_m",
        "past_breaks",
        "expected_breaks",
        "expected_per_km",
        "cumulative_length_m",
    ]);
    let mut length_so_far = 0_f64;
    for pipe in pipes(ranking) {
        length_so_far += pipe.length;
        csv.row(&[
            (pipe.rank as f64).into(),
            pipe.id.into(),
            pipe.group.into(),
            pipe.laid.into(),
            pipe.length.into(),
            pipe.past_breaks.into(),
            pipe.expected.into(),
            pipe.expected_per_kilometre().into(),
            length_so_far.round().into(),
        ]);
    }
    csv
}

fn renewal_list(ranking: &Ranking, years: usize) -> Table {
    let caption =
        tr!("caption-renewal-list", number = count(ranking.id.len()), pipes = ranking.id.len(), years = years);
    let titles = vec![
        tr!("title-rank"),
        tr!("title-pipe"),
        tr!("title-group"),
        tr!("title-laid"),
        tr!("title-length"),
        tr!("title-past-breaks"),
        tr!("title-expected"),
        tr!("title-per-km"),
    ];
    Table::new(caption, titles, pipes(ranking).take(LISTED_PIPES).map(|pipe| pipe.row()))
}
