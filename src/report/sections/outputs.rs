//! Statistics of sampled quantities.

use super::grid::Grid;
use super::lattice::Relief;
use super::points::PointColumns;
use super::units::output_title;
use super::{Subject, map};
use crate::report::csv::Csv;
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::tr;
use crate::report::number::{self, NONE};
use crate::report::table::{Row, Table, titles};
use crate::report::view::Page;
use crate::results::{Histogram, Output, Run, Values};

// The keys of the quantiles between which a band is drawn.
const LOW: &str = "0.05";
const HIGH: &str = "0.95";

/// The columns of the table and of the file.
fn statistics(output: &Output) -> Vec<Option<&Values>> {
    let mut statistics = vec![output.mean.as_ref(), output.std.as_ref()];
    statistics.extend(["0.01", LOW, "0.5", HIGH, "0.99"].map(|probability| output.quantiles.get(probability)));
    statistics
}

fn numbers(values: Option<&Values>) -> Vec<f64> {
    values.map_or(Vec::new(), Values::numbers)
}

pub fn add(page: &mut Page, subject: Subject) {
    let Some(first_run) = subject.analysis.runs.first() else { return };
    for (name, first) in &first_run.outputs {
        if first.mean.is_some() {
            add_output(page, subject, name, first);
        }
    }
}

/// `first` is the output in the first run.
fn add_output(page: &mut Page, subject: Subject, name: &str, first: &Output) {
    let stem = format!("{} {name}", subject.name);
    let title = output_title(subject.study, name, first);
    page.heading(3, name.into());
    let file = page.csv(&stem, csv(subject, name));
    page.table(table(subject, name, &title).with_file(&file));

    let spread = tr!("caption-mean-in-band", name = name);
    match (Grid::of(subject.study, subject.analysis), &first.mean) {
        (Some(grid), Some(Values::One(_))) => {
            let mean = |run: &Run| numbers(run.outputs.get(name)?.mean.as_ref()).first().copied();
            let relief = Relief { stem: name, title: tr!("relief-mean", name = name), of: &mean, marked: None };
            map::add(page, subject, &relief);
            let mut series = grid.bands(&|run| bands(run.outputs.get(name)?).first().copied());
            series.extend(grid.series(&mean));
            page.figure(&stem, spread, Chart::new(grid.x_axis(subject.study), Axis::linear(title), series).draw());
        }
        (None, Some(Values::Many(_))) => page.figure(&stem, spread, by_element(title, first).draw()),
        _ => {
            let drawing = first.histogram.as_ref().and_then(|bins| histogram(&title, bins).draw());
            page.figure(&stem, tr!("caption-histogram", name = name), drawing);
        }
    }
}

fn csv(subject: Subject, name: &str) -> Csv {
    let columns = PointColumns::of(subject.analysis);
    let mut csv = columns.csv(&["element", "mean", "std", "q01", "q05", "q50", "q95", "q99"]);
    for run in &subject.analysis.runs {
        if let Some(output) = run.outputs.get(name) {
            let vectors: Vec<Vec<f64>> = statistics(output).into_iter().map(numbers).collect();
            columns.add_elements(&mut csv, run, &vectors);
        }
    }
    csv
}

fn cells(output: &Output) -> Row {
    statistics(output).into_iter().map(|values| values.map_or(NONE.into(), number::values).into()).collect()
}

fn table(subject: Subject, name: &str, title: &str) -> Table {
    let columns = PointColumns::of(subject.analysis);
    let titles = titles![tr!("title-mean"), tr!("title-std"), "1%", "5%", tr!("title-median"), "95%", "99%"];
    let rows = subject.analysis.runs.iter().filter_map(|run| Some(columns.row(run, cells(run.outputs.get(name)?))));
    Table::new(tr!("caption-statistics", name = title), columns.titles(subject.study, titles), rows)
}

/// The low and the high quantile of each element.
fn bands(output: &Output) -> Vec<[f64; 2]> {
    let lows = numbers(output.quantiles.get(LOW));
    let highs = numbers(output.quantiles.get(HIGH));
    lows.into_iter().zip(highs).map(|(low, high)| [low, high]).collect()
}

fn by_element(title: String, output: &Output) -> Chart {
    let elements = (1..).map(f64::from);
    let series = vec![
        Series::band("", "c0", elements.clone().zip(bands(output))),
        Series::numbered("", Mark::LineAndDots, 0, elements.zip(numbers(output.mean.as_ref()))),
    ];
    Chart::new(Axis::linear(tr!("title-element")), Axis::linear(title), series)
}

/// `title` names the quantity.
pub fn histogram(title: &str, Histogram { edges, shares }: &Histogram) -> Chart {
    let mut bars = Vec::new();
    for (ends, share) in edges.windows(2).zip(shares) {
        bars.push(Series::band("", "c0 solid", ends.iter().map(|end| (*end, [0.0, 100.0 * share]))));
    }
    Chart::new(Axis::linear(title), Axis::linear(tr!("title-share-of-samples")), bars).with_height(200.0)
}
