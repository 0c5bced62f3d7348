//! A dated series: its outline with its peaks, its years, and the mean excess against the threshold.

use super::units::{amount, in_unit};
use crate::report::csv::{Csv, Field};
use crate::report::figure::{Axis, Chart, GAP, Mark, Series, extent};
use crate::report::language::tr;
use crate::report::number::{count, percent, trimmed, value};
use crate::report::table::{Cell, Table, row};
use crate::report::view::Page;
use crate::results::{RecordSummary, RecordYear, SystemInput};

pub fn add(page: &mut Page, name: &str, system: &SystemInput, record: &RecordSummary) {
    let unit = system.output_units.get("maximum").map(String::as_str);
    page.paragraph(sentences(system, record, unit).join(" "));
    let caption = tr!("caption-record-series", name = name);
    page.figure(&format!("{name} series"), caption, series_chart(record, in_unit(name_of_values(system), unit)).draw());
    let caption = tr!("caption-record-mean-excess", name = name, days = value(record.separation));
    page.figure(&format!("{name} mean excess"), caption, excess_chart(record, unit).draw());
    let file = page.csv(&format!("{name} years"), csv(&record.years));
    page.table(years_table(name, &record.years, unit).with_file(&file));
}

fn sentences(system: &SystemInput, record: &RecordSummary, unit: Option<&str>) -> Vec<String> {
    let mut sentences = vec![tr!(
        "record-extent",
        first = &record.first,
        last = &record.last,
        readings = count(record.readings),
        days = count(record.days_on_record as u64),
        years = count(record.years.iter().filter(|year| year.kept).count())
    )];
    let output = |name: &str| system.values.get(name).map_or(Vec::new(), |values| values.numbers());
    if let (Some(threshold), Some(rate)) = (record.threshold, output("rate").first()) {
        let threshold = amount(value(threshold), unit);
        let peaks = count(output("peak").len());
        sentences.push(tr!("record-peaks", threshold = threshold, peaks = peaks, rate = trimmed(*rate, 3)));
    }
    sentences.push(match &record.trend {
        Some(trend) => {
            tr!("record-trend", slope = amount(trimmed(trend.slope, 3), unit), p = trimmed(trend.p_value, 2))
        }
        None => tr!("record-trend-untested"),
    });
    sentences
}

fn maxima(label: String, class: &str, years: &[RecordYear], kept: bool) -> Series {
    let years = years.iter().filter(|year| year.kept == kept);
    let hovers = years.clone().map(|year| format!("{} ({})", value(year.maximum), year.date)).collect();
    Series::new(label, Mark::Dots, class, years.map(|year| (year.time, year.maximum))).with_hovers(hovers)
}

/// As the scenario writes them.
fn name_of_values(system: &SystemInput) -> String {
    system.inputs.get("value").cloned().unwrap_or_else(|| tr!("title-value"))
}

fn series_chart(record: &RecordSummary, title: String) -> Chart {
    let mut outline = Vec::new();
    for stretch in &record.outline {
        outline.extend(stretch.iter().map(|[time, level]| (*time, *level)));
        outline.push(GAP);
    }
    // A yearly maximum has a mark of its own.
    let is_maximum = |peak: &&[f64; 2]| record.years.iter().any(|year| [year.time, year.maximum] == **peak);
    let peaks = record.peaks.iter().filter(|peak| !is_maximum(peak)).map(|[time, level]| (*time, *level));
    let mut series = vec![
        Series::new(tr!("legend-record-readings"), Mark::Line, "c5 thin", outline),
        Series::new(tr!("legend-record-peaks"), Mark::Dots, "c1", peaks),
        maxima(tr!("legend-record-maxima"), "c0", &record.years, true).with_shape(3),
        maxima(tr!("legend-record-left-out"), "muted", &record.years, false).with_shape(5),
    ];
    if let Some(threshold) = record.threshold {
        series.push(Series::level(tr!("legend-record-threshold"), "ink dashed", threshold));
    }
    series.extend(trend_line(record));
    Chart::new(Axis::linear(tr!("title-year")), Axis::linear(title), series)
}

/// From the first maximum that is kept to the last.
fn trend_line(record: &RecordSummary) -> Option<Series> {
    let trend = record.trend.as_ref()?;
    let mut kept = record.years.iter().filter(|year| year.kept);
    let ends = [kept.next()?, kept.next_back()?];
    let [middle, median] = trend.centre;
    let points = ends.map(|year| (year.time, median + trend.slope * (f64::from(year.year) - middle)));
    Some(Series::new(tr!("legend-record-trend"), Mark::Line, "c3", points))
}

fn excess_chart(record: &RecordSummary, unit: Option<&str>) -> Chart {
    let points = record.mean_excess.iter();
    let ranges = points.clone().map(|at| (at.threshold, [at.mean - at.half_width, at.mean + at.half_width]));
    let band = Series::band(tr!("legend-band"), "c0", ranges);
    let (low, high) = extent(band.points.iter().map(|(_, excess)| *excess));
    let means = points.map(|at| (at.threshold, at.mean));
    let mut series = vec![band, Series::new(tr!("title-mean-excess"), Mark::Line, "c0", means)];
    if let Some(threshold) = record.threshold.filter(|_| !record.mean_excess.is_empty()) {
        let upright = [(threshold, low), (threshold, high)];
        series.push(Series::new(tr!("legend-record-threshold"), Mark::Line, "ink dashed", upright));
    }
    let x = Axis::linear(in_unit(tr!("legend-record-threshold"), unit));
    Chart::new(x, Axis::linear(in_unit(tr!("title-mean-excess"), unit)), series).with_height(220.0)
}

fn years_table(name: &str, years: &[RecordYear], unit: Option<&str>) -> Table {
    let titles = vec![
        tr!("title-year"),
        tr!("title-record-date"),
        in_unit(tr!("title-record-maximum"), unit),
        in_unit(tr!("title-record-minimum"), unit),
        tr!("title-record-coverage"),
    ];
    let mut rows = Vec::new();
    for year in years {
        let share = percent(year.coverage, 0);
        let coverage = if year.kept { share } else { tr!("cell-record-left-out", share = share) };
        let coverage = Cell::flagged(coverage, !year.kept);
        rows.push(row![year.year.to_string(), &year.date, value(year.maximum), value(year.minimum), coverage]);
    }
    Table::new(tr!("caption-record-years", name = name), titles, rows)
}

fn csv(years: &[RecordYear]) -> Csv {
    let mut csv = Csv::new(&["year", "date_of_maximum", "maximum", "minimum", "coverage", "kept"]);
    for year in years {
        let mut fields = vec![Field::from(f64::from(year.year)), year.date.as_str().into()];
        fields.extend([year.maximum, year.minimum, year.coverage, u8::from(year.kept).into()].map(Field::from));
        csv.row(&fields);
    }
    csv
}
