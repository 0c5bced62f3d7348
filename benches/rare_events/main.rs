//! Accuracy, coverage and time of the rare-event methods over many seeds, as a Markdown table.
//! An argument keeps only the problems whose name holds it.

mod problems;

use std::time::Instant;

use betaline::{Options, Scenario};

const SEEDS: u64 = 20;
const ANALYSES: [&str; 3] =
    ["method = 'auto'", "method = 'auto', max_calls = 30000", "method = 'subset', samples = 5000"];

#[derive(Clone, Copy)]
struct Trial {
    /// Relative; infinite without an estimate.
    error: f64,
    covers: bool,
    has_interval: bool,
    calls: f64,
    seconds: f64,
}

fn trials(problem: &problems::Problem, analysis: &str) -> Vec<Trial> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("problem.toml");
    let trial = |seed: u64| {
        std::fs::write(&path, format!("format = 1\nseed = {seed}\n{}analyses.a = {{ {analysis} }}", problem.scenario))
            .unwrap();
        let started = Instant::now();
        let found = Scenario::load(&path, &Options::default()).unwrap().run().estimate("a", 0, "g").unwrap();
        Trial {
            error: found.beta.and(found.pf).map_or(f64::INFINITY, |pf| (pf / problem.pf - 1.0).abs()),
            covers: found.interval.is_some_and(|[low, high]| (low..=high).contains(&problem.pf)),
            has_interval: found.interval.is_some(),
            calls: found.calls as f64,
            seconds: started.elapsed().as_secs_f64(),
        }
    };
    (1..=SEEDS).map(trial).collect()
}

fn print_row(name: &str, pf: &str, [default, capped, subset]: &[Vec<Trial>; 3]) {
    let ranked = |trials: &[Trial], of: fn(&Trial) -> f64, share: f64| {
        let mut values: Vec<f64> = trials.iter().map(of).collect();
        values.sort_by(f64::total_cmp);
        values[(share * (values.len() - 1) as f64).round() as usize]
    };
    let error = |trials: &[Trial], share| match 100.0 * ranked(trials, |trial| trial.error, share) {
        f64::INFINITY => "none".into(),
        error => format!("{error:.1}%"),
    };
    let coverage = |trials: &[Trial]| {
        let count = |of: fn(&Trial) -> bool| trials.iter().filter(|trial| of(trial)).count();
        format!("{}/{}", count(|trial| trial.covers), count(|trial| trial.has_interval))
    };
    let calls = ranked(default, |trial| trial.calls, 0.5);
    let seconds = ranked(default, |trial| trial.seconds, 1.0);
    let cells = [
        error(default, 1.0),
        format!("{calls}"),
        format!("{seconds:.2}"),
        error(capped, 0.5),
        coverage(capped),
        error(subset, 0.5),
        coverage(subset),
    ];
    println!("| {name} | {pf} | {} |", cells.join(" | "));
}

fn main() {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    println!(
        "| Problem | Pf | Default: worst error | Median calls | Slowest, s | 30,000 calls: median error | Covers | Subset: median error | Covers |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    let mut all: [Vec<Trial>; 3] = Default::default();
    for problem in problems::problems().iter().filter(|problem| problem.name.contains(&filter)) {
        let found = ANALYSES.map(|analysis| trials(problem, analysis));
        print_row(&problem.name, &format!("{:.2e}", problem.pf), &found);
        for (all, found) in all.iter_mut().zip(found) {
            all.extend(found);
        }
    }
    print_row("**all**", "", &all);
}
