//! Drip emitters: their indicators against their limits.

use super::systems::State;
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::tr;
use crate::report::number::{fixed, value};
use crate::report::table::{Cell, Table, row};
use crate::report::view::Page;

/// Title, output, limit, life.
const INDICATORS: [[&str; 4]; 3] = [
    ["Variation", "variation", "max_variation", "variation_life"],
    ["Flow ratio", "flow_ratio", "min_flow_ratio", "flow_life"],
    ["Uniformity", "uniformity", "min_uniformity", "uniformity_life"],
];

pub fn add(page: &mut Page, name: &str, state: &State) {
    let time = state.vector("time");
    let mut chart = Chart::new(Axis::linear(tr!("Time")), Axis::linear(tr!("Indicator")), Vec::new());
    for (index, [title, output, limit, life]) in INDICATORS.into_iter().enumerate() {
        let crossing = (state.scalar(life), state.scalar(limit));
        chart.series.push(Series::numbered(
            tr!(title),
            Mark::LineAndDots,
            index,
            time.iter().copied().zip(state.vector(output)),
        ));
        chart.series.push(Series::level("", &format!("c{index} dashed"), crossing.1));
        chart.series.push(Series::new(
            if index == 2 { tr!("limit reached") } else { "" },
            Mark::Dots,
            "bad",
            [crossing],
        ));
        chart.notes.push((crossing, crate::report::number::trimmed(crossing.0, 3)));
    }
    page.figure(
        &format!("{} {name} indicators", state.stem),
        tr!("The indicators of `{name}`{}, each with its limit dashed.", state.at()),
        chart.draw(),
    );

    let reached =
        |life: &str| Some(state.scalar(life)).filter(|life| life.is_finite()).map_or(tr!("not reached").into(), value);
    let rows =
        INDICATORS.iter().map(|[title, _, limit, life]| row![tr!(title), value(state.scalar(limit)), reached(life)]);
    let rows = rows.chain([row![tr!("Service life"), "", reached("service_life")]]);
    page.table(Table::new(
        tr!("When `{name}` reaches each limit{}.", state.at()),
        [tr!("Indicator"), tr!("Limit"), tr!("Time")],
        rows,
    ));
    let columns = INDICATORS.map(|[_, output, _, life]| (state.vector(output), state.scalar(life)));
    let reading = |(index, time): (usize, &f64)| {
        let cells = columns.iter().map(|(values, life)| {
            Cell::flagged(fixed(values.get(index).copied().unwrap_or(f64::NAN), 3), time >= life)
        });
        [value(*time).into()].into_iter().chain(cells).collect()
    };
    let titles = [tr!("Time")].into_iter().chain(INDICATORS.map(|indicator| tr!(indicator[0])));
    page.table(Table::new(
        tr!("The readings. Bold comes after the limit was first reached."),
        titles,
        time.iter().enumerate().map(reading),
    ));
}
