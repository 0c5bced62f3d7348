//! Monte Carlo on a tie rod, on one thread: with checked units, and with the same conversions written by hand.

use std::hint::black_box;
use std::time::Instant;

use betaline::{Options, Scenario};

const REPEATS: usize = 30;

const COMMON: &str = r#"
format = 1
parameters.d = { value = 24, unit = "mm" }
variables.strength = { law = "lognormal", mean = 280, cov = 0.07, unit = "MPa" }
variables.load = { law = "gumbel", mean = 16, std = 3, unit = "kip" }
variables.slope = { law = "normal", mean = 20, std = 2, unit = "deg" }
analyses.sampling = { method = "monte_carlo", samples = 2_000_000 }
"#;
const CHECKED: &str = r#"
units = "checked"
limit_states.g.g = "strength * pi * d^2 / 4 - load / cos(slope)"
"#;
const BY_HAND: &str = r#"
limit_states.g.g = "strength * pi * d^2 / 4 - 4448.2216152605 * load / cos(radians(slope))"
"#;

fn main() {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let scenarios = [CHECKED, BY_HAND]
        .map(|margin| Scenario::from_text(&format!("{COMMON}{margin}"), "tie.toml", &Options::default()).unwrap());
    let pf = |scenario: &Scenario| one_thread.install(|| scenario.run()).estimate("sampling", 0, "g").unwrap().pf;
    assert_eq!(pf(&scenarios[0]), pf(&scenarios[1]));

    // In turns, and the best of each, since a shared machine only ever adds to a time.
    let mut best = [f64::INFINITY; 2];
    for _ in 0..REPEATS {
        for (scenario, best) in scenarios.iter().zip(&mut best) {
            let started = Instant::now();
            black_box(pf(scenario));
            *best = best.min(started.elapsed().as_secs_f64());
        }
    }
    println!("checked units take {:.3} times as long as conversions by hand", best[0] / best[1]);
}
