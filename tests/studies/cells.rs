//! Missing values, dates, texts and statuses in a table's cells, and the filters that read them.

use serde_json::Value;

use crate::harness::*;

/// Evaluates `formula` on the table `d`, which has these further `keys`.
fn outcome(table: &str, keys: &str, formula: &str) -> Outcome {
    let scenario =
        format!("quantities.q = \"{formula}\"\nanalyses.a.method = 'evaluate'\n[data.d]\nfile = 'd.csv'\n{keys}");
    Folder::with(&scenario).write("d.csv", table).run(&[])
}

/// The value, and the codes of the study's warnings.
fn evaluated(table: &str, keys: &str, formula: &str) -> (f64, Vec<String>) {
    let results = outcome(table, keys, formula).results();
    let codes = results["warnings"].as_array().unwrap().iter().map(|warning| warning["code"].as_str().unwrap().into());
    (number(&first_run(&results, "a")["values"]["q"]), codes.collect())
}

#[track_caller]
fn gives(table: &str, keys: &str, formula: &str, value: f64, warnings: &[&str]) {
    let (found, codes) = evaluated(table, keys, formula);
    assert_eq!((found, codes), (value, warnings.iter().map(|code| code.to_string()).collect()), "{table} {keys}");
}

const SUM_OF_KNOWN: &str = "sum(if(is_empty(d.x), 0, d.x))";

#[test]
fn the_usual_codes_for_a_gap_are_no_values() {
    for code in ["NA", "n/a", "#N/A", "#DIV/0!", "NULL", "nan", "-999", "-9999.0", "-99.9", "-32768", "Err:502"] {
        gives(&format!("id,x\n1,1.5\n2,{code}\n3,10\n"), "", SUM_OF_KNOWN, 11.5, &[]);
    }
    gives("id;x\n1;1,5\n2;-999,9\n3;10\n", "", SUM_OF_KNOWN, 11.5, &[]);
    gives("id,x\n1,1\n2,M\n3,9999\n", "missing = ['M', 9999]", SUM_OF_KNOWN, 1.0, &[]);
    outcome("id,x\n1,1\n2,ND\n", "", SUM_OF_KNOWN).says(2, &["row 3", "missing = [\"ND\"]"]);
}

#[test]
fn a_number_that_only_looks_like_a_code_is_kept() {
    gives("x\n-1000\n-999\n-998\n", "", "sum(d.x)", -2997.0, &[]);
    gives("x\n-999\n5\n", "not_missing = [-999]", "sum(d.x)", -994.0, &[]);
    gives("x\n9999\n5\n", "", "sum(d.x)", 10_004.0, &["table_reading"]);
    gives("x\n9999\n8000\n", "", "sum(d.x)", 17_999.0, &[]);
}

#[test]
fn a_scenario_that_handles_its_own_codes_keeps_its_result() {
    gives("x\n1\n-999\n10\n", "where = 'x != -999'", "sum(d.x)", 11.0, &[]);
    gives("x\n1\n-999\n10\n", "", "sum(if(d.x == -999, 100, d.x))", 111.0, &[]);
    gives("x\n1\nNA\n10\n", "where = \"x != 'NA'\"", "sum(d.x)", 11.0, &[]);
}

#[test]
fn dates_compare_as_dates_however_either_side_is_written() {
    let columns = [
        ["1992-09-30", "1992-10-01", "1993-01-13"],
        ["30/09/1992", "01/10/1992", "13/01/1993"],
        ["1992-09-30 23:45", "1992-10-01 00:15", "1993-01-00"],
        ["19920930", "19921001", "19930113"],
        ["199209302345", "199210010015", "199301130000"],
        ["33877", "33878.5", "33982"],
        ["717811200000", "717897600000", "726883200000"],
        ["717811200", "717897600", "726883200"],
    ];
    for [first, second, third] in columns {
        let table = format!("date,x\n{first},1\n{second},10\n{third},100\n");
        for (filter, sum) in [
            ("date >= 1992-10-01", 110.0),
            ("'1992-10-01' > date", 1.0),
            ("date == 1992/10/01 or date < 1992-01-01", 10.0),
            ("date - 1992-10-01 > 0.2", 100.0),
            ("date >= 1993", 100.0),
        ] {
            gives(&table, &format!("where = \"{filter}\""), "sum(d.x)", sum, &[]);
        }
    }
    gives("date,x\n1992-09-30,1\n1992-10-01,10\n", "where = 'date <= 19920930'", "sum(d.x)", 1.0, &[]);
    outcome("date,x\n1992-09-30,1\n", "where = 'date < 01/10/1992'", "sum(d.x)").says(2, &["day or the month"]);
}

#[test]
fn a_date_away_from_any_column_of_dates_stays_a_subtraction_and_is_remarked() {
    gives("x\n1\n", "", "sum(d.x) + 1992-10-01", 1982.0, &["table_reading"]);
    gives("x\n1\n", "", "sum(d.x) + 1992 - 10 - 1", 1982.0, &[]);
}

#[test]
fn an_unknown_day_is_compared_only_where_it_makes_no_difference() {
    let table = "date,x\n1912-03-01,1\n1913-00-00,10\n1914-05-00,100\n";
    gives(table, "where = 'date >= 1913-01-01'", "sum(d.x)", 110.0, &[]);
    gives(table, "where = 'date >= 1913-10-01'", "sum(d.x)", 100.0, &["rows_dropped"]);
}

#[test]
fn a_year_a_month_or_a_time_beside_dates_means_what_it_says_or_is_remarked() {
    gives("volume,x\n1200000000,1\n900000000,10\n", "where = 'volume > 2000'", "sum(d.x)", 11.0, &[]);
    gives("date,x\n2001-06-01,1\n2002-06-01,10\n", "where = 'date <= 2002'", "sum(d.x)", 1.0, &["table_reading"]);
    gives("date,x\n2001-06-01,1\n2002-06-01,10\n", "where = 'floor(date) <= 2002'", "sum(d.x)", 11.0, &[]);
    for [first, second] in [["2001-12", "2002-01"], ["200112", "200201"]] {
        gives(&format!("t,x\n{first},1\n{second},10\n"), "where = 't >= 2002-01-01'", "sum(d.x)", 10.0, &[]);
    }
    for [first, second] in [["2001-01-13 00:00", "2001-01-13 12:00"], ["13/01/2001 00h00", "13/01/2001 12h00"]] {
        let table = format!("date,x\n{first},1\n{second},10\n");
        gives(&table, "where = \"date > '2001-01-13 06:00'\"", "sum(d.x)", 10.0, &[]);
    }
    gives("id;x\n1;12.250\n2;-999.000\n", "", SUM_OF_KNOWN, 12.25, &[]);
}

#[test]
fn the_century_of_short_years_is_an_option() {
    let table = "date,x\n25/12/49,1\n1-Jan-50,10\n";
    outcome(table, "", "sum(floor(d.date))").says(2, &["century", "years_from"]);
    gives(table, "years_from = 1950", "sum(floor(d.date))", 2049.0 + 1950.0, &[]);
    gives(table, "years_from = 1900", "sum(floor(d.date))", 1949.0 + 1950.0, &[]);
    outcome("t,x\n08:30,1\n", "", "sum(d.t)").says(2, &["time of day"]);
}

#[test]
fn a_text_that_does_not_match_as_it_was_meant_to_is_remarked() {
    let table = "mat,x\nCast\u{a0}iron,1\nPVC,10\npvc,100\n";
    let sum_where = |test: &str| format!("sum(d.x * ({test}))");
    gives(table, "", &sum_where("d.mat == 'Cast iron'"), 1.0, &[]);
    gives(table, "", &sum_where("d.mat == 'cast iron'"), 1.0, &["unmatched_text"]);
    gives(table, "", &sum_where("d.mat == 'PVC'"), 10.0, &["unmatched_text"]);
    gives(table, "", &sum_where("d.mat != 'steel'"), 111.0, &["unmatched_text"]);
    gives(table, "", &sum_where("contains(d.mat, 'iron')"), 1.0, &[]);
}

#[test]
fn a_filter_says_which_rows_it_loses_to_empty_cells() {
    let table = "x,code\n1,\n10,7\n100,2\n";
    gives(table, "where = 'code != 7'", "sum(d.x)", 100.0, &["rows_dropped"]);
    gives(table, "where = 'is_empty(code) or code != 7'", "sum(d.x)", 101.0, &[]);
    gives(table, "where = 'not is_empty(code) and code != 7'", "sum(d.x)", 100.0, &[]);
}

#[test]
fn inf_is_a_number_unless_the_scenario_has_its_own() {
    gives("x\n1\n10\n", "where = 'x < inf'", "sum(min(d.x, inf))", 11.0, &[]);
    gives("x\n1\n", "[parameters]\ninf = 3", "sum(d.x) + inf", 4.0, &[]);
}

fn fit_with_statuses(header: &str, failed: &str, running: &str) -> Outcome {
    let analysis = format!("{{ method = 'mle', laws = ['exponential'], values = 'd.t', failed = 'd.{header}' }}");
    let folder = Folder::with(&format!("data.d.file = 'd.csv'\nanalyses.a = {analysis}"));
    folder.write("d.csv", format!("t,{header}\n10,{failed}\n20,{running}\n30,{failed}\n40,{running}\n50,NA\n")).run(&[])
}

#[test]
fn words_tell_which_units_have_failed() {
    let rate =
        |results: &Value| first_run(results, "a")["fits"]["exponential"]["parameters"]["rate"]["estimate"].clone();
    for (failed, running) in
        [("F", "S"), ("Failed", "censored"), ("défaillant", "EN SERVICE"), ("yes", "no"), ("1", "0")]
    {
        let results = fit_with_statuses("state", failed, running).results();
        // Failures over the time on test.
        close(&rate(&results), 2.0 / 100.0, 1e-6);
        assert!(has_warning(first_run(&results, "a"), "rows_dropped"));
    }
    fit_with_statuses("state", "F", "C").says(2, &["row 3", "`C`"]);
    assert!(has_warning(&fit_with_statuses("censored", "yes", "no").results(), "table_reading"));
}
