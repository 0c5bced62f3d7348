//! A slice of the generated problems and fits of `benches/trust`.

// The benchmark reads more of each outcome.
#![allow(dead_code)]

#[path = "../benches/trust/fits/mod.rs"]
mod fits;
#[path = "../benches/trust/generator/mod.rs"]
mod generator;
#[path = "../benches/trust/judge.rs"]
mod judge;

use generator::{FAMILIES, Problem, UNSEEN};

const SEED: u64 = 1;

fn none_is_off_in_silence(keys: &str, count: usize) {
    let families = [&FAMILIES[..], &UNSEEN[..]].concat();
    let mut answered = 0;
    for number in 0..count {
        let problem = Problem::new(&families, SEED, number);
        let outcome = judge::judge(&problem, keys);
        assert!(!outcome.is_off_in_silence, "{:?} of the truth:\n{}", outcome.ratio, problem.scenario(keys));
        answered += usize::from(!outcome.is_refused);
    }
    assert!(3 * answered >= 2 * count, "{answered} of {count}");
}

#[test]
fn auto_is_never_off_in_silence() {
    none_is_off_in_silence("method = 'auto'", 30);
}

#[test]
fn the_other_methods_are_never_off_in_silence() {
    for method in ["importance_sampling", "subset", "form"] {
        none_is_off_in_silence(&format!("method = '{method}'"), 15);
    }
}

#[test]
fn intervals_of_fits_end_where_a_brute_force_profile_does() {
    // This stride meets each law once, under changing kinds of record. The last law takes the scans a minute.
    for number in (0..fits::laws::LAWS.len() - 1).map(|law| 19 * law) {
        let sample = fits::sample(SEED, number);
        assert_eq!(fits::judge(&sample).faults(), Vec::<&String>::new(), "{}", sample.scenario());
    }
}
