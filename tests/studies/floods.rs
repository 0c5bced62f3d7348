//! Dated series: yearly maxima, peaks over a threshold, and the warnings on records. All the data are synthetic.

use std::collections::BTreeMap;

use jiff::civil::{Date, date};
use serde_json::{Value, json};

use crate::harness::*;

const RECORD: &str = "data.t.file = 't.csv'\nanalyses.a.method = 'evaluate'
[systems.record]\nkind = 'extremes'\ndate = 't.date'\nvalue = 't.q'\n";
const FIT: &str = "data.t.file = 't.csv'
[analyses.fit]\nmethod = 'mle'\nlaws = ['gumbel']\nreturn_periods = [100]\n";
/// Of the years 2001 to 2014. By SciPy's `kendalltau` and `theilslopes`, S is 66 and the slope 1.3.
const RISING: [u32; 14] = [12, 15, 12, 18, 14, 20, 18, 18, 25, 21, 30, 25, 22, 31];

fn days(first: Date, last: Date) -> impl Iterator<Item = Date> {
    std::iter::successors(Some(first), |day| day.tomorrow().ok()).take_while(move |day| *day <= last)
}

/// From 1 to 2, with no pattern.
fn noise(day: Date) -> f64 {
    let index = i64::from(day.year()) * 366 + i64::from(day.day_of_year());
    1.0 + (index * index * 7919 % 1009) as f64 / 1009.0
}

fn table(header: &str, rows: impl IntoIterator<Item = String>) -> String {
    rows.into_iter().fold(format!("{header}\n"), |text, row| text + &row + "\n")
}

/// A flow of 1, but on the days given.
fn daily(first: Date, last: Date, floods: &[(Date, f64)]) -> Vec<String> {
    let flow = |day: Date| floods.iter().find(|(when, _)| *when == day).map_or(1.0, |(_, flow)| *flow);
    days(first, last).map(|day| format!("{day},{}", flow(day))).collect()
}

fn study(scenario: &str, csv: &str) -> Value {
    Folder::with(scenario).write("t.csv", csv).run(&[]).results()
}

fn output<'r>(results: &'r Value, name: &str) -> &'r Value {
    &first_run(results, "a")["values"][format!("record.{name}")]
}

/// The messages of the study's warnings with this code, one a line.
fn said(results: &Value, code: &str) -> String {
    let warnings = results["warnings"].as_array().unwrap().iter().filter(|warning| warning["code"] == code);
    warnings.map(|warning| warning["message"].as_str().unwrap().to_string() + "\n").collect()
}

#[track_caller]
fn warns(results: &Value, code: &str, words: &[&str]) {
    let text = said(results, code);
    assert!(words.iter().all(|word| text.contains(word)), "{words:?} in {}", results["warnings"]);
}

#[test]
fn water_years_are_named_after_their_end_and_thin_ones_are_left_out_by_name() {
    let floods =
        [(date(2000, 9, 30), 99.0), (date(2000, 10, 1), 7.0), (date(2001, 9, 30), 8.0), (date(2001, 10, 1), 0.5)];
    let mut rows = daily(date(2000, 7, 1), date(2002, 9, 30), &floods);
    rows.extend(daily(date(2004, 10, 1), date(2005, 9, 30), &[(date(2005, 1, 1), 3.0)]));
    rows.push("2002-10-01,".into());
    rows.reverse();
    let results = study(&format!("{RECORD}year_starts = 10"), &table("date,q", rows));
    assert_eq!(output(&results, "year"), &json!([2001.0, 2002.0, 2005.0]));
    assert_eq!(output(&results, "maximum"), &json!([8.0, 1.0, 3.0]));
    assert_eq!(output(&results, "minimum"), &json!([1.0, 0.5, 1.0]));
    warns(&results, "years_left_out", &["3 years", "2000, 2003–2004", "99 on 2000-09-30"]);
    warns(&results, "rows_dropped", &["1 row with no `value`"]);
}

#[test]
fn a_cluster_ends_after_more_than_the_separation_and_the_threshold_can_be_swept() {
    let floods = [(1, 6.0), (4, 9.0), (7, 7.0), (11, 8.0), (20, 5.0)].map(|(day, flow)| (date(2001, 3, day), flow));
    let scenario = RECORD.replace("analyses.a", "parameters.u = 5\nanalyses.a.sweep.u = [5, 4, 7.5, 50]\nanalyses.a");
    let csv = table("date,q", daily(date(2001, 1, 1), date(2001, 12, 31), &floods));
    let results = study(&format!("{scenario}threshold = 'u'\nseparation = 3"), &csv);
    let expected: [&[f64]; 4] = [&[9.0, 8.0], &[9.0, 8.0, 5.0], &[9.0, 8.0], &[]];
    for (index, peaks) in expected.into_iter().enumerate() {
        let values = &results["analyses"]["a"]["runs"][index]["values"];
        assert_eq!(values["record.peak"], json!(peaks));
        close(&values["record.rate"], peaks.len() as f64 * 365.25 / 365.0, 1e-14);
    }
    assert_eq!(results["warnings"], json!([]));
}

#[test]
fn hourly_readings_count_days_once_and_units_convert() {
    let mut rows = Vec::new();
    for day in days(date(2001, 1, 1), date(2001, 1, 10)) {
        for hour in 0..24 {
            let flow = [(2, 1, 900), (2, 8, 800), (2, 16, 700)].iter().find(|at| (at.0, at.1) == (day.day(), hour));
            rows.push(format!("{day} {hour:02}:10,{}", flow.map_or(100, |at| at.2)));
        }
    }
    let keys = "threshold = '0.5 m³/s'\nseparation = '7 h'\nmin_coverage = '2 %'";
    let results = study(&format!("units = 'checked'\ndata.t.units.q = 'L/s'\n{RECORD}{keys}"), &table("date,q", rows));
    assert_eq!(output(&results, "peak"), &json!([900.0, 700.0]));
    close(output(&results, "rate"), 2.0 * 365.25 / 10.0, 1e-14);
    let units = &results["model"]["systems"]["record"]["output_units"];
    assert_eq!([&units["maximum"], &units["peak"], &units["rate"]], ["L/s", "L/s", "1/year"]);
}

#[test]
fn monthly_readings_cover_their_months_and_two_stations_are_noticed() {
    let months = || (2001..2004).flat_map(|year| (1..=12).map(move |month| date(year, month, 1)));
    let monthly = study(RECORD, &table("date,q", months().map(|day| format!("{day},{}", day.month()))));
    assert_eq!(output(&monthly, "maximum"), &json!([12.0, 12.0, 12.0]));
    warns(&monthly, "coarse_record", &["31 days apart"]);

    let year = || days(date(2001, 1, 1), date(2001, 12, 31));
    let twice = |second: u32| table("date,q", year().map(|day| format!("{day},1\n{day},{second}")));
    warns(&study(RECORD, &twice(2)), "repeated_dates", &["365 dates", "2001-01-01", "`where`"]);
    assert_eq!(study(RECORD, &twice(1))["warnings"], json!([]));
}

#[test]
fn computed_dates_fall_in_the_same_years_as_written_ones() {
    let all = || days(date(2003, 3, 1), date(2005, 2, 28));
    let mut maxima = BTreeMap::<i16, f64>::new();
    let rising = |day: Date| f64::from(day.year()) * 1000.0 + f64::from(day.day_of_year());
    for day in all() {
        maxima.insert(day.year() + i16::from(day.month() >= 3), rising(day));
    }
    let row = |day: Date| format!("{day},{},{},{},{}", day.year(), day.month(), day.day(), rising(day));
    for dates in ["10000 * t.y + 100 * t.m + t.d", "t.date + 0"] {
        let scenario = RECORD.replace("t.date", dates) + "year_starts = 3\nmin_coverage = 1";
        let results = study(&scenario, &table("date,y,m,d,q", all().map(row)));
        assert_eq!(output(&results, "maximum"), &json!(maxima.values().collect::<Vec<_>>()), "{dates}");
    }
}

#[test]
fn series_and_keys_that_cannot_serve_are_refused() {
    let year = table("date,q", daily(date(2001, 1, 1), date(2001, 12, 31), &[]));
    let random = "threshold = 'x'\n[variables.x]\nlaw = 'normal'\nmean = 1\nstd = 1";
    for (keys, csv, words) in [
        ("year_starts = 13", year.as_str(), "year_starts"),
        ("min_coverage = 80", &year, "write 0.8"),
        ("separation = -1", &year, "separation"),
        (random, &year, "random"),
        ("year_starts = 7", &year, "the best has 0.504"),
        ("", "date,q\n2001,4\n2002,5\n2003,6\n", "without `extremes`"),
        ("", "date,q\n2001-01-01,\n,5\n", "both a date and a value"),
    ] {
        Folder::with(&format!("{RECORD}{keys}")).write("t.csv", csv).run(&[]).says(2, &[words]);
    }
}

#[test]
fn return_periods_of_a_daily_table_are_warned_of_however_it_is_dated() {
    type Spelling = fn(Date) -> String;
    let spellings: [(&str, Spelling); 6] = [
        ("when", |day| day.to_string()),
        ("when", |day| day.strftime("%d/%m/%Y").to_string()),
        ("when", |day| day.strftime("%m/%d/%y").to_string()),
        ("when", |day| day.strftime("%Y%m%d").to_string()),
        ("Date", |day| (36_526 + 365 * (i32::from(day.year()) - 2000) + i32::from(day.day_of_year())).to_string()),
        ("Année,Mois,Jour", |day| day.strftime("%Y,%m,%d").to_string()),
    ];
    for (header, spell) in spellings {
        let rows = days(date(2001, 1, 1), date(2002, 12, 31)).map(|day| format!("{},{}", spell(day), noise(day)));
        let results = study(&format!("{FIT}values = 't.q'"), &table(&format!("{header},q"), rows));
        warns(&results, "not_yearly", &["`fit`", "365 values a year"]);
    }
}

#[test]
fn formulas_peaks_and_fitted_variables_are_followed() {
    let csv = table("date,q", days(date(2001, 1, 1), date(2006, 12, 31)).map(|day| format!("{day},{}", noise(day))));
    let lent = "values = 'mm'\n[quantities]\nmm = '25.4 * t.q'\n[variables.Q]\nfit = 'fit'";
    warns(&study(&format!("{FIT}{lent}"), &csv), "not_yearly", &["periods of `fit`", "`Q` has the law of a single"]);

    let system = "systems.record = { kind = 'extremes', date = 't.date', value = 't.q * t.date', threshold = 3950 }\n";
    let fitted = |keys: &str| said(&study(&format!("{system}{FIT}{keys}"), &csv), "not_yearly");
    assert!(fitted("values = 'record.peak - 3950'").contains("per_year = \"record.rate\""));
    assert!(fitted("values = 'record.maximum'\nper_year = 'record.rate'").contains("remove that key"));
    assert_eq!(fitted("values = 'record.peak'\nper_year = 'record.rate'"), "");
    assert_eq!(fitted("values = 'record.maximum'"), "");
    assert_eq!(fitted("values = 't.q'\nper_year = 365.25"), "");
}

#[test]
fn yearly_peaks_raise_no_alarm_even_two_in_a_calendar_year_or_at_several_stations() {
    // Water years from October, whose peaks fall in March and November by turns.
    let peaks = || (1980..2010).map(|year| if year % 2 == 0 { date(year, 3, 5) } else { date(year - 1, 11, 20) });
    let one = table("date,saved,q", peaks().map(|day| format!("{day},2024-05-01,{}", noise(day))));
    assert_eq!(said(&study(&format!("{FIT}values = 't.q'"), &one), "not_yearly"), "");

    let rows = peaks().flat_map(|day| ["a", "b", "c"].map(|site| format!("{site},{day},{}", noise(day))));
    let three = table("site,date,q", rows);
    assert_eq!(said(&study(&format!("{FIT}values = 't.q'\ngroup_by = 't.site'"), &three), "not_yearly"), "");
    warns(&study(&format!("{FIT}values = 't.q'"), &three), "not_yearly", &["`group_by`"]);
}

#[test]
fn a_trend_has_the_figures_of_scipy_in_a_series_and_in_a_yearly_table() {
    let floods: Vec<(Date, f64)> = (2001..).zip(RISING).map(|(year, flow)| (date(year, 6, 1), flow.into())).collect();
    let results = study(RECORD, &table("date,q", daily(date(2001, 1, 1), date(2014, 12, 31), &floods)));
    let trend = &results["model"]["systems"]["record"]["drawing"]["trend"];
    close(&trend["statistic"], 66.0, 0.0);
    close(&trend["slope"], 1.3, 1e-14);
    // SciPy's score, times 65/66 for continuity.
    close(&trend["p_value"], 3.319_175_259_581e-4, 1e-9);
    let figures = ["1.3 a year", "median of 19", "14 years"];
    warns(&results, "not_stationary", &figures);

    let rows = floods.iter().rev().map(|(day, flow)| format!("{},{flow}", day.year()));
    warns(&study(&format!("{FIT}values = 't.q'"), &table("water_year,q", rows)), "not_stationary", &figures);

    let level =
        table("year,q", (2001..).zip([5, 9, 2, 7, 4, 8, 3, 6, 9, 1, 7, 5]).map(|(year, q)| format!("{year},{q}")));
    for values in ["t.q", "sort(t.q)", "t.year"] {
        assert_eq!(study(&format!("{FIT}values = '{values}'"), &level)["warnings"], json!([]), "{values}");
    }
}

#[test]
fn the_example_goes_from_daily_flows_to_a_lining_with_no_warning() {
    let (folder, results) = crate::shipped::shipped("flood-record");
    assert_eq!(results["warnings"], json!([]));
    // The maxima and the clusters picked out by pandas; SciPy's Gumbel fit, and the exponential law's closed form.
    close(&first_run(&results, "floods")["fits"]["gumbel"]["return_levels"][1]["estimate"], 68.673_528_8, 1e-6);
    close(&first_run(&results, "peaks")["fits"]["exponential"]["return_levels"][1]["estimate"], 68.780_404_5, 1e-6);
    let record = &results["model"]["systems"]["record"];
    let first_excess = &record["drawing"]["mean_excess"][0];
    assert!((number(&first_excess["mean"]) - 10.9888).abs() < 2.0 * number(&first_excess["half_width"]));
    assert!(
        ["floods", "peaks", "as_built", "sizing"].iter().all(|name| first_run(&results, name)["warnings"] == json!([]))
    );
    close(&first_run(&results, "sizing")["limit_states"]["movement"]["pf"], 1e-3, 0.01);
    assert!(folder.read("reports/flood-record/figures/record-series.svg").len() < 40_000);
    assert!(folder.read("reports/flood-record/report.md").contains("record-mean-excess.svg"));
}
