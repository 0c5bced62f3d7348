//! Monte Carlo on problem RP14 of the otbenchmark collection, on one thread, beside a plain loop written for it.

use std::f64::consts::PI;
use std::hint::black_box;
use std::time::Instant;

use betaline::{Options, Scenario};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

const SAMPLES: u64 = 2_000_000;
const REPEATS: usize = 20;
const EXACT_PF: f64 = 7.72852e-4;

const SCENARIO: &str = r#"
format = 1
[variables]
x1 = { law = "uniform", lower = 70, upper = 80 }
x2 = { law = "normal", mean = 39, std = 0.1 }
x3 = { law = "gumbel", location = 1342.481377359007, scale = 272.8938804317866 }
x4 = { law = "normal", mean = 400, std = 0.1 }
x5 = { law = "normal", mean = 250000, std = 35000 }
[limit_states.g]
g = "x1 - 32*sqrt((x3*x4/4)^2 + x5^2)/(pi*x2^3)"
[analyses.sampling]
method = "monte_carlo"
"#;

/// What a careful programmer would write: the same generator, Marsaglia's polar normals, the platform's ln.
#[allow(clippy::disallowed_methods)]
fn plain_loop() -> f64 {
    let mut generator = ChaCha8Rng::seed_from_u64(1);
    let mut uniform = move || ((generator.next_u64() >> 11) as f64 + 0.5) / (1u64 << 53) as f64;
    let mut failures = 0;
    let mut spare = None;
    for _ in 0..SAMPLES {
        let x1 = 70.0 + 10.0 * uniform();
        let x3 = 1342.481377359007 - 272.8938804317866 * (-uniform().ln()).ln();
        let mut normal = || {
            spare.take().unwrap_or_else(|| {
                loop {
                    let a = 2.0 * uniform() - 1.0;
                    let b = 2.0 * uniform() - 1.0;
                    let radius = a * a + b * b;
                    if radius < 1.0 {
                        let factor = (-2.0 * radius.ln() / radius).sqrt();
                        spare = Some(b * factor);
                        break a * factor;
                    }
                }
            })
        };
        let x2 = 39.0 + 0.1 * normal();
        let x4 = 400.0 + 0.1 * normal();
        let x5 = 250_000.0 + 35_000.0 * normal();
        let moment = x3 * x4 / 4.0;
        failures += u64::from(x1 - 32.0 * (moment * moment + x5 * x5).sqrt() / (PI * x2 * x2 * x2) <= 0.0);
    }
    failures as f64 / SAMPLES as f64
}

fn bits_alone() -> u8 {
    let mut generator = ChaCha8Rng::seed_from_u64(1);
    let mut block = [0; 2000];
    for _ in 0..SAMPLES * 5 * 8 / 2000 {
        generator.fill_bytes(black_box(&mut block));
    }
    block[0]
}

/// The best of several times, in seconds, since a shared machine only ever adds to one.
fn best_time<T>(work: impl Fn() -> T) -> f64 {
    let mut best = f64::INFINITY;
    for _ in 0..REPEATS {
        let started = Instant::now();
        black_box(work());
        best = best.min(started.elapsed().as_secs_f64());
    }
    best
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rp14.toml");
    std::fs::write(&path, format!("{SCENARIO}samples = {SAMPLES}")).unwrap();
    let scenario = Scenario::load(&path, &Options::default()).unwrap();
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let betaline = || one_thread.install(|| scenario.run()).estimate("sampling", 0, "g").unwrap().pf.unwrap();
    assert!([betaline(), plain_loop()].iter().all(|pf| (pf / EXACT_PF - 1.0).abs() < 0.1));

    let own = best_time(betaline);
    println!("betaline: {:.1} ns a sample", 1e9 * own / SAMPLES as f64);
    println!("a plain scalar loop takes {:.2} times as long", best_time(plain_loop) / own);
    println!("betaline takes {:.2} times as long as its random bits alone", own / best_time(bits_alone));
}
