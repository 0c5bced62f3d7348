//! Statistics of sampled quantities.

use super::assessment::values_text;
use super::sweep::{self, Curve, Grid};
use super::{Subject, map, titled};
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::tr;
use crate::report::number::NONE;
use crate::report::table::{self, Cell, Field, Table};
use crate::report::view::Page;
use crate::results::{Output, Run, Values};

const TITLES: [&str; 7] = ["Mean", "Std", "1%", "5%", "Median", "95%", "99%"];

fn statistics(output: &Output) -> [Option<&Values>; 7] {
    let [a, b, c, d, e] = ["0.01", "0.05", "0.5", "0.95", "0.99"].map(|p| output.quantiles.get(p));
    [output.mean.as_ref(), output.std.as_ref(), a, b, c, d, e]
}

pub fn add(page: &mut Page, subject: Subject) {
    let runs = &subject.analysis.runs;
    let keys = &sweep::keys(subject.analysis);
    for (name, first) in runs.iter().take(1).flat_map(|run| &run.outputs).filter(|(_, output)| output.mean.is_some()) {
        page.heading(3, name);
        let stem = format!("{} {name}", subject.name);
        let title = titled(subject.study, name);
        let found = || runs.iter().filter_map(|run| Some((run, statistics(run.outputs.get(name)?))));
        let rows = found().flat_map(|(run, statistics)| {
            let columns = statistics.map(|values| values.map_or(Vec::new(), Values::numbers));
            (0..columns[0].len()).map(move |i| {
                let own = columns.iter().map(|column| Field::from(column.get(i).copied()));
                sweep::key_fields(keys, run).into_iter().chain([((i + 1) as f64).into()]).chain(own).collect()
            })
        });
        let file = page.csv(
            &stem,
            table::csv([keys, &["element", "mean", "std", "q01", "q05", "q50", "q95", "q99"][..]].concat(), rows),
        );
        let rows = found().map(|(run, statistics)| {
            let own = statistics.map(|values| Cell::from(values.map_or(NONE.into(), values_text)));
            sweep::key_cells(keys, run).into_iter().chain(own).collect()
        });
        let titles = keys.iter().map(|key| titled(subject.study, key)).chain(TITLES.map(|title| tr!(title).into()));
        page.table(Table { file: Some(file), ..Table::new(tr!("Statistics of `{title}`."), titles, rows) });

        let at = |run: &Run, index: usize| statistics(run.outputs.get(name)?)[index].map(Values::numbers);
        let spread = tr!("Mean of `{name}`, in a band from its 5% to its 95% quantile.");
        match (Grid::of(subject.analysis), &first.mean) {
            (Some(grid), Some(Values::One(_))) => {
                let one = |run: &Run, index| at(run, index)?.first().copied();
                let mean = tr!("the mean of `{name}`");
                map::add(page, subject, &map::Relief { stem: name, title: mean, of: &|run| one(run, 0), marked: None });
                let band = |(index, (_, runs)): (usize, (&String, &Curve))| {
                    Series::band(
                        "",
                        &format!("c{}", index % 6),
                        runs.iter().filter_map(|(x, run)| Some((*x, one(run, 3)?, one(run, 5)?))),
                    )
                };
                let series = grid.shown().map(band).chain(grid.series(|run| one(run, 0))).collect();
                page.figure(&stem, spread, Chart::new(grid.x_axis(subject.study), Axis::linear(title), series).draw());
            }
            (None, Some(Values::Many(_))) => {
                let [mean, low, high] = [0, 3, 5].map(|index| at(&runs[0], index).unwrap_or_default());
                let elements = || (1..).map(f64::from);
                let band = Series::band("", "c0", elements().zip(low).zip(high).map(|((x, low), high)| (x, low, high)));
                let series = vec![band, Series::numbered("", Mark::LineAndDots, 0, elements().zip(mean))];
                page.figure(
                    &stem,
                    spread,
                    Chart::new(Axis::linear(tr!("Element")), Axis::linear(title), series).draw(),
                );
            }
            _ => {
                let chart = first.histogram.as_ref().map(|found| histogram(&title, &found.edges, &found.shares));
                page.figure(&stem, tr!("Histogram of `{name}`."), chart.and_then(|chart| chart.draw()));
            }
        }
    }
}

pub fn histogram(title: &str, edges: &[f64], shares: &[f64]) -> Chart {
    let bar = |(ends, share): (&[f64], &f64)| {
        Series::band("", "c0 solid", [(ends[0], 0.0, 100.0 * share), (ends[1], 0.0, 100.0 * share)])
    };
    let bars = edges.windows(2).zip(shares).map(bar).collect();
    Chart { height: 200.0, ..Chart::new(Axis::linear(title), Axis::linear(tr!("Share of samples (%)")), bars) }
}
