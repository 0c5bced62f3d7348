//! Generated problems with exact answers under each method, as Markdown tables. Whatever is refused, warned of or off
//! is listed on standard error, and its scenario is left in `target/trust`.
//!
//! Arguments, in any order: `seed=N`, `count=N`, `method=NAME`, `family=WORD`, and `table=` `tuned`, `unseen` or `fits`.

mod fits;
mod generator;
mod judge;

use fits::Verdict;
use fits::laws::LAWS;
use generator::{FAMILIES, Family, Problem, UNSEEN};
use judge::{Outcome, judge};

/// The design was tuned on other seeds.
const SEED: u64 = 2028;
/// Each method's keys, and how many problems it gets.
const METHODS: [(&str, usize); 6] = [
    ("method = 'auto'", 1000),
    ("method = 'auto', max_calls = 30000", 200),
    ("method = 'importance_sampling'", 200),
    ("method = 'subset'", 200),
    ("method = 'form'", 400),
    ("method = 'sorm'", 200),
];
const UNSEEN_PROBLEMS: usize = 210;
const FITTED_SAMPLES: usize = 150;
/// The goal for time is set up to this many variables.
const TIMED_DIMENSION: usize = 400;

fn argument(name: &str) -> Option<String> {
    std::env::args().find_map(|word| Some(word.strip_prefix(name)?.strip_prefix('=')?.to_string()))
}

fn number(name: &str) -> Option<u64> {
    argument(name).map(|text| text.parse().expect("a whole number"))
}

fn keep(name: &str, scenario: &str) {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/target/trust");
    std::fs::create_dir_all(folder).unwrap();
    std::fs::write(format!("{folder}/{name}.toml"), scenario).unwrap();
}

fn outcomes(families: &[Family], keys: &str, count: usize) -> Vec<(Problem, Outcome)> {
    let method = keys.split('\'').nth(1).unwrap();
    let is_approximate = ["form", "sorm"].contains(&method);
    let mut outcomes = Vec::new();
    let is_wanted =
        |index: &usize| argument("family").is_none_or(|word| families[index % families.len()].0.contains(&word));
    for index in (0..count).filter(is_wanted) {
        let problem = Problem::new(families, number("seed").unwrap_or(SEED), index);
        // They refuse a discrete variable by design.
        if is_approximate && problem.has_discrete {
            continue;
        }
        let outcome = judge(&problem, keys);
        let is_slow = outcome.seconds > 4.0 && problem.dimension <= TIMED_DIMENSION;
        if outcome.is_off_in_silence || outcome.is_refused || is_slow || !is_approximate && !outcome.warnings.is_empty()
        {
            let Outcome { ratio, warnings, seconds, is_off_in_silence, .. } = &outcome;
            let flag = if *is_off_in_silence { " OFF IN SILENCE" } else { "" };
            let Problem { family, dimension, .. } = &problem;
            eprintln!(
                "{method}-{index}: {family}, {dimension} variables, {ratio:.3?} of the truth, {warnings:?}, {seconds:.1} s{flag}"
            );
            keep(&format!("{method}-{index}"), &problem.scenario(keys));
        }
        outcomes.push((problem, outcome));
    }
    outcomes
}

fn print_row(title: &str, outcomes: &[&(Problem, Outcome)]) {
    let count = |test: fn(&Outcome) -> bool| outcomes.iter().filter(|(_, outcome)| test(outcome)).count();
    let mut errors: Vec<f64> = outcomes.iter().filter_map(|(_, outcome)| Some((outcome.ratio? - 1.0).abs())).collect();
    errors.sort_by(f64::total_cmp);
    let Some(worst) = errors.last() else { return };
    let covered = match count(|outcome| outcome.covers.is_some()) {
        0 => String::new(),
        given => format!("{:.1}%", 100.0 * count(|outcome| outcome.covers == Some(true)) as f64 / given as f64),
    };
    let timed = outcomes.iter().filter(|(problem, _)| problem.dimension <= TIMED_DIMENSION);
    println!(
        "| {title} | {} | {} | {} | {} | {} | {covered} | {:.1}% | {:.1}% | {:.1} |",
        outcomes.len(),
        count(|outcome| outcome.is_off_in_silence),
        count(|outcome| outcome.is_off && !outcome.is_off_in_silence),
        count(|outcome| outcome.is_refused),
        count(|outcome| !outcome.is_refused && !outcome.warnings.is_empty()),
        100.0 * errors[errors.len() / 2],
        100.0 * worst,
        timed.map(|(_, outcome)| outcome.seconds).fold(0.0, f64::max),
    );
}

fn print_table(families: &[Family], methods: &[(&str, usize)]) {
    println!(
        "| Method, family | Problems | Off in silence | Off and told | Refused | Warned of | Covers | Median error | Worst error | Slowest, s |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    for &(keys, count) in methods {
        let title = keys.replace("method = ", "").replace('\'', "`");
        if argument("method").is_some_and(|method| !title.trim_matches('`').ends_with(&method)) {
            continue;
        }
        let outcomes = outcomes(families, keys, number("count").map_or(count, |count| count as usize));
        print_row(&format!("**{title}**"), &outcomes.iter().collect::<Vec<_>>());
        for (family, _) in families.iter().filter(|_| keys == METHODS[0].0 || argument("method").is_some()) {
            print_row(family, &outcomes.iter().filter(|(problem, _)| problem.family == *family).collect::<Vec<_>>());
        }
    }
}

fn print_fits_row(title: &str, verdicts: &[&Verdict]) {
    let total = |count: fn(&Verdict) -> usize| verdicts.iter().map(|verdict| count(verdict)).sum::<usize>();
    println!(
        "| {title} | {} | {} | {} | {} | {} | {} | {} | {} | {} | {:.1} |",
        verdicts.len(),
        total(|verdict| usize::from(!verdict.has_fit)),
        total(|verdict| usize::from(verdict.is_warned_of)),
        total(|verdict| usize::from(verdict.missed_peak.is_some())),
        total(|verdict| verdict.ends),
        total(|verdict| verdict.open_ends),
        total(|verdict| verdict.unjudged_ends),
        total(|verdict| verdict.short_ends.len()),
        total(|verdict| verdict.long_ends.len()),
        verdicts.iter().map(|verdict| verdict.seconds).fold(0.0, f64::max),
    );
}

fn print_fits() {
    let mut verdicts = Vec::new();
    for index in 0..number("count").map_or(FITTED_SAMPLES, |count| count as usize) {
        let sample = fits::sample(number("seed").unwrap_or(SEED), index);
        if argument("family").is_some_and(|word| !word.split(',').any(|title| title == sample.law.title)) {
            continue;
        }
        let verdict = fits::judge(&sample);
        if verdict.seconds > 4.0 {
            eprintln!("mle-{index}: {}, {}, {:.1} s", sample.law.title, sample.kind, verdict.seconds);
            keep(&format!("mle-{index}"), &sample.scenario());
        }
        for fault in verdict.faults() {
            eprintln!("mle-{index}: {}, {}, {fault}", sample.law.title, sample.kind);
            keep(&format!("mle-{index}"), &sample.scenario());
        }
        verdicts.push((sample.law.title, verdict));
    }
    println!(
        "| Law | Samples | No maximum | Warned of | Peak missed | Ends | Null | Out of range | Too near | Too far | Slowest, s |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    print_fits_row("**All**", &verdicts.iter().map(|(_, verdict)| verdict).collect::<Vec<_>>());
    for law in &LAWS {
        let own = verdicts.iter().filter(|(title, _)| *title == law.title);
        print_fits_row(law.title, &own.map(|(_, verdict)| verdict).collect::<Vec<_>>());
    }
}

fn main() {
    let is_wanted = |table: &str| argument("table").is_none_or(|wanted| wanted == table);
    if is_wanted("tuned") {
        print_table(&FAMILIES, &METHODS);
    }
    if is_wanted("unseen") {
        print_table(&UNSEEN, &[(METHODS[0].0, UNSEEN_PROBLEMS), (METHODS[4].0, UNSEEN_PROBLEMS)]);
    }
    if is_wanted("fits") {
        print_fits();
    }
}
