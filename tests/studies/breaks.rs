use libm::{exp, log, pow};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use serde_json::Value;

use crate::harness::*;

const RECORDS: &str = "data = { p.file = 'p.csv', b.file = 'b.csv' }
[systems.net]
kind = 'break_records'
id = 'p.id'
laid = 'p.laid'
length = 'p.length'
break_pipe = 'b.pipe'
break_date = 'b.date'
window = [1990, 2019-12-31]
";

fn study(pipes: &str, breaks: &str, rest: &str) -> Outcome {
    Folder::with(&format!("{RECORDS}{rest}")).write("p.csv", pipes).write("b.csv", breaks).run(&[])
}

const MODEL: &str = "[analyses.a]\nmethod = 'break_model'\nsystem = 'net'\n";

/// Pipes laid from 1930 to 2009, in `groups` alike. `next` gives the age at the next break from the age now, the
/// breaks so far, ln(length / 100) and a unit exponential draw. Dates are a spreadsheet's day numbers.
fn simulate(groups: u32, size: u32, next: impl Fn(f64, f64, f64, f64) -> f64) -> (String, String) {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut uniform = || ((random.next_u64() >> 11) as f64 + 0.5) / (1u64 << 53) as f64;
    let mut pipes = String::from("id,laid,length,group\n");
    let mut breaks = String::from("pipe,date\n");
    for id in 0..groups * size {
        let laid = 10_959.0 + (29_220.0 * uniform()).floor();
        let length = (20.0 + 300.0 * uniform()).round();
        pipes += &format!("{id},{laid},{length},{}\n", id / size);
        let mut age = 0.0;
        for count in 0.. {
            age = next(age, f64::from(count), log(length / 100.0), -log(uniform()));
            match laid + (365.25 * age).round() {
                43_831.0.. => break,
                day => breaks += &format!("{id},{day}\n"),
            }
        }
    }
    (pipes, breaks)
}

fn weibull_exponential(age: f64, count: f64, z: f64, draw: f64) -> f64 {
    if count == 0.0 { pow(draw / exp(0.5 * z), 1.0 / 1.5) / 0.015 } else { age + draw / (0.1 * exp(0.7 * z)) }
}

fn leyp(age: f64, count: f64, z: f64, draw: f64) -> f64 {
    pow(pow(0.01 * age, 1.6) + draw / ((1.0 + 1.5 * count) * exp(0.6 * z)), 1.0 / 1.6) / 0.01
}

/// Over 100 simulated networks, the estimates centre on the truth and about 95 intervals hold it.
fn recovers(model: &str, next: fn(f64, f64, f64, f64) -> f64, truth: &[(&str, f64)]) {
    let (pipes, breaks) = simulate(100, 800, next);
    let keys = format!("{MODEL}model = '{model}'\ngroup_by = 'p.group'\ncovariates.z = 'ln(p.length / 100)'");
    let results = study(&pipes, &breaks, &keys).results();
    for (name, truth) in truth {
        let found: Vec<&Value> = results["analyses"]["a"]["runs"]
            .as_array()
            .unwrap()
            .iter()
            .map(|run| &run["fits"][model]["parameters"][name])
            .collect();
        let held = found
            .iter()
            .filter(|found| (number(&found["interval"][0])..number(&found["interval"][1])).contains(truth))
            .count();
        assert!(held >= 89, "{name}: {held} of 100");
        close(&(found.iter().map(|found| number(&found["estimate"])).sum::<f64>() / 100.0).into(), *truth, 0.05);
    }
}

#[test]
fn weibull_exponential_histories_cut_by_a_window_give_back_their_parameters() {
    let truth =
        [("first_rate", 0.015), ("first_shape", 1.5), ("repeat_rate", 0.1), ("first.z", 0.5), ("repeat.z", 0.7)];
    recovers("weibull_exponential", weibull_exponential, &truth);
}

#[test]
fn leyp_histories_cut_by_a_window_give_back_their_parameters() {
    recovers("leyp", leyp, &[("rate", 0.01), ("shape", 1.6), ("contagion", 1.5), ("z", 0.6)]);
}

#[test]
fn the_right_model_expects_the_breaks_that_come_and_outranks_age() {
    for (model, next) in [("leyp", leyp as fn(f64, f64, f64, f64) -> f64), ("weibull_exponential", weibull_exponential)]
    {
        let (pipes, breaks) = simulate(1, 20_000, next);
        let keys = format!(
            "{MODEL}model = '{model}'\ncovariates.z = 'ln(p.length / 100)'\nbacktest.from = 2010\nforecast.years = 3\nintervals = 'none'"
        );
        let analysis = &study(&pipes, &breaks, &keys).results()["analyses"]["a"];
        let test = &analysis["backtest"];
        let ranking = &analysis["forecast"]["ranking"];
        close(&test["expected"], number(&test["observed"]), 0.05);
        assert!(number(&test["found"][2]["model"]) > number(&test["found"][2]["by_age"]));
        let per_metre: Vec<f64> =
            (0..20_000).map(|rank| number(&ranking["expected"][rank]) / number(&ranking["length"][rank])).collect();
        assert!(per_metre.is_sorted_by(|a, b| a * 1.001 >= *b) && analysis["forecast"]["years"][0]["year"] == 2020);
    }
}

#[test]
fn pipes_that_either_always_broke_or_never_will_are_a_boundary_fit() {
    let steady = |age: f64, count: f64, _, draw: f64| {
        if count == 0.0 { if draw < 0.4 { 0.01 } else { 1e3 } } else { age + draw / 0.2 }
    };
    let (pipes, breaks) = simulate(1, 3000, steady);
    // Only pipes older than the window, as with Kitchener's cast iron.
    let records = RECORDS.replace("p.file = 'p.csv'", "p = { file = 'p.csv', where = 'laid < 30000' }");
    let fitted = |breaks: &str| {
        let folder = Folder::with(&format!("{records}{MODEL}forecast.years = 1"));
        folder.write("p.csv", &pipes).write("b.csv", breaks).run(&[]).results()
    };
    // The true shape is 0, so half of all samples peak just inside the edge. This one does: its interval reaches 0.
    let results = fitted(&breaks);
    assert_eq!(
        first_run(&results, "a")["fits"]["weibull_exponential"]["parameters"]["first_shape"]["interval"][0],
        0.0
    );

    // With fewer of the oldest pipes breaking, no positive shape can be best.
    let field = |line: &str, index: usize| line.split(',').nth(index).unwrap().parse::<usize>().unwrap();
    let laid: Vec<usize> = pipes.lines().skip(1).map(|line| field(line, 1)).collect();
    let is_kept = |id: usize| laid[id] < 30_000 && (laid[id] > 18_000 || id.is_multiple_of(2));
    let kept: Vec<&str> = breaks.lines().skip(1).filter(|line| is_kept(field(line, 0))).collect();
    let breaking: std::collections::BTreeSet<usize> = kept.iter().map(|line| field(line, 0)).collect();
    let results = fitted(&format!("pipe,date\n{}", kept.join("\n")));
    let run = first_run(&results, "a");
    let fit = &run["fits"]["weibull_exponential"];
    assert!(
        fit["status"] == "boundary"
            && fit["parameters"]["first_shape"]["estimate"].is_null()
            && has_warning(run, "boundary"),
        "{fit}"
    );
    close(&fit["parameters"]["repeat_rate"]["estimate"], 0.2, 0.05);
    close(&results["analyses"]["a"]["forecast"]["years"][0]["expected"], 0.2 * breaking.len() as f64, 0.05);
}

const PIPES: &str = "id,laid,length\nA,1950-06-01,100\nA,2000-06-01,100\nB,,50\nC,2021-01-01,50\nD,1995,200\n";
const BREAKS: &str = "pipe,date\nA,1989-12-31\nA,1990-01-01\nA,2000-06-01\nA,2019-12-31 23:59\nB,2000-01-01\nD,1994-01-01\nD,1995-02-01\n";

#[test]
fn every_row_is_joined_or_accounted_for() {
    let results = study(PIPES, BREAKS, "[analyses.e]\nmethod = 'evaluate'").results();
    let summary = &results["model"]["systems"]["net"]["drawing"];
    let rows: Vec<_> =
        summary["left_out"].as_array().unwrap().iter().map(|reason| number(&reason["first_rows"][0])).collect();
    assert_eq!(rows, [4.0, 5.0, 2.0, 6.0, 7.0]);
    // A and its replacement share 30 years; D, laid in the middle of 1995, has 24.5.
    assert!(summary["whole"]["pipes"] == 3 && summary["whole"]["breaks"] == 4);
    close(&summary["whole"]["rate"], 4.0 / (0.001 * 30.0 + 0.002 * 24.5), 1e-3);
}

#[test]
fn bad_records_are_refused_with_counts_and_an_example() {
    study("id,laid,length\n123,1950,9\n", "pipe,date\n00123,1999\n", MODEL)
        .says(2, &["the only break in the window matches no pipe", "`00123`", "`123`"]);
    study(PIPES, "pipe,date\nX,1999\nY,1999\n", MODEL).says(2, &["2 of the 2 breaks", "`X`"]);
    study(&format!("{PIPES}D,1995,20\n"), BREAKS, MODEL)
        .says(2, &["1 of 6 pipes is a duplicate", "`D`", "rows 6 and 7"]);
    study(PIPES, "pipe,date\nA,1980\n", MODEL).says(2, &["the only break does not lie in the window", "1980"]);
    study(PIPES, BREAKS, &format!("{MODEL}covariates.z = 'ln(p.length - 150)'"))
        .says(2, &["NaN for 2 of 3 pipes", "`A`"]);
    study(PIPES, BREAKS, &format!("{MODEL}covariates.z = 'p.length > 0'")).says(2, &["constant: 1 for all 3 pipes"]);
}

#[test]
fn classes_of_length_give_the_exponent_and_tests_that_they_differ() {
    let (pipes, breaks) = simulate(1, 30_000, weibull_exponential);
    let analysis = &study(&pipes, &breaks, &format!("{MODEL}group_by = {{ by = 'p.length', edges = [80, 160, 240] }}"))
        .results()["analyses"]["a"];
    close(&analysis["length_exponents"][1]["exponent"], 0.5, 0.15);
    let test = &analysis["group_tests"][0];
    assert!(
        test["groups"][1] == "80 to 160"
            && test["degrees"] == 3
            && test["regions_overlap"] == false
            && number(&test["p_value"]) < 1e-9
    );
    let (pipes, breaks) = simulate(2, 2000, weibull_exponential);
    let test =
        &study(&pipes, &breaks, &format!("{MODEL}group_by = 'p.group'")).results()["analyses"]["a"]["group_tests"][0];
    assert!(test["regions_overlap"] == true && number(&test["p_value"]) > 0.01);
}
