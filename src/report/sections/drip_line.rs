//! Drip emitters: their indicators against their limits.

use super::systems::{State, element};
use super::units::in_unit;
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::tr;
use crate::report::number::{fixed, trimmed, value};
use crate::report::table::{Cell, Table, row};
use crate::report::view::Page;
use crate::results::SystemInput;

struct Indicator {
    title: String,
    /// One for each time.
    readings: Vec<f64>,
    limit: f64,
    /// When it reaches the limit; NaN if it never does.
    life: f64,
}

fn indicators(state: &State) -> [Indicator; 3] {
    [
        Indicator {
            title: tr!("title-variation"),
            readings: state.vector("variation"),
            limit: state.scalar("max_variation"),
            life: state.scalar("variation_life"),
        },
        Indicator {
            title: tr!("title-flow-ratio"),
            readings: state.vector("flow_ratio"),
            limit: state.scalar("min_flow_ratio"),
            life: state.scalar("flow_life"),
        },
        Indicator {
            title: tr!("title-uniformity"),
            readings: state.vector("uniformity"),
            limit: state.scalar("min_uniformity"),
            life: state.scalar("uniformity_life"),
        },
    ]
}

pub fn add(page: &mut Page, name: &str, system: &SystemInput, state: &State) {
    let time_title = in_unit(tr!("title-time"), system.output_units.get("time").map(String::as_str));
    let times = state.vector("time");
    let indicators = indicators(state);
    let caption = tr!("caption-indicators", name = name, at = state.at());
    page.figure(&format!("{} {name} indicators", state.stem), caption, chart(&time_title, &times, &indicators).draw());
    page.table(lives(name, &time_title, state, &indicators));
    page.table(readings(&time_title, &times, &indicators));
}

fn chart(time_title: &str, times: &[f64], indicators: &[Indicator]) -> Chart {
    let mut chart = Chart::new(Axis::linear(time_title), Axis::linear(tr!("title-indicator")), Vec::new());
    for (index, indicator) in indicators.iter().enumerate() {
        let points = times.iter().copied().zip(indicator.readings.iter().copied());
        chart.series.push(Series::numbered(&indicator.title, Mark::LineAndDots, index, points));
        chart.series.push(Series::level("", &format!("c{index} dashed"), indicator.limit));
        // The legend names the crossings once, after the lines.
        let label = if index + 1 == indicators.len() { tr!("legend-limit-reached") } else { String::new() };
        let crossing = (indicator.life, indicator.limit);
        chart.series.push(Series::new(label, Mark::Dots, "bad", [crossing]));
        chart.notes.push((crossing, trimmed(indicator.life, 3)));
    }
    chart
}

fn life_text(life: f64) -> String {
    if life.is_finite() { value(life) } else { tr!("cell-not-reached") }
}

fn lives(name: &str, time_title: &str, state: &State, indicators: &[Indicator]) -> Table {
    let mut rows = Vec::new();
    for indicator in indicators {
        rows.push(row![&indicator.title, value(indicator.limit), life_text(indicator.life)]);
    }
    rows.push(row![tr!("title-service-life"), "", life_text(state.scalar("service_life"))]);
    let caption = tr!("caption-limits-reached", name = name, at = state.at());
    Table::new(caption, vec![tr!("title-indicator"), tr!("title-limit"), time_title.into()], rows)
}

fn readings(time_title: &str, times: &[f64], indicators: &[Indicator]) -> Table {
    let mut titles = vec![time_title.to_string()];
    titles.extend(indicators.iter().map(|indicator| indicator.title.clone()));
    let mut rows = Vec::new();
    for (index, &time) in times.iter().enumerate() {
        let mut row = row![value(time)];
        for indicator in indicators {
            row.push(Cell::flagged(fixed(element(&indicator.readings, index), 3), time >= indicator.life));
        }
        rows.push(row);
    }
    Table::new(tr!("caption-readings"), titles, rows)
}
