//! A century of synthetic readings, one every 15 minutes, from the file to a fitted level, beside a plain parse of it.

use std::fs::File;
use std::hint::black_box;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use betaline::{Options, Scenario};
use jiff::civil::{Date, date};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

const REPEATS: usize = 5;
const DAYS: usize = 36_525;
const READINGS_A_DAY: u32 = 96;
/// Five storms a year, whose peaks are exponential with this mean, in m³/s.
const STORM_CHANCE: f64 = 5.0 / (365.25 * READINGS_A_DAY as f64);
const MEAN_PEAK: f64 = 30.0;
/// The share of a storm's flow that is left at the next reading.
const RECESSION: f64 = 0.98;
/// Makes this program run the study once, in a process whose peak memory is the study's alone.
const STUDY_FLAG: &str = "--study";

const SCENARIO: &str = r#"
format = 1
units = "checked"
data.gauge = { file = "gauge.csv", units = { flow = "m³/s" } }
[systems.record]
kind = "extremes"
date = "gauge.time"
value = "gauge.flow"
threshold = "1000 cfs"
[analyses.floods]
method = "mle"
laws = ["gumbel", "gev"]
values = "record.maximum"
return_periods = [100]
"#;

fn write_readings(path: &Path) {
    let mut generator = ChaCha8Rng::seed_from_u64(1);
    let mut uniform = || (f64::from(generator.next_u32()) + 0.5) / 4_294_967_296.0;
    let mut file = BufWriter::new(File::create(path).unwrap());
    writeln!(file, "time,flow").unwrap();
    let days = std::iter::successors(Some(date(1925, 1, 1)), |day: &Date| day.tomorrow().ok());
    let mut storm: f64 = 0.0;
    for day in days.take(DAYS) {
        for quarter in 0..READINGS_A_DAY {
            storm *= RECESSION;
            if uniform() < STORM_CHANCE {
                storm = storm.max(-MEAN_PEAK * libm::log(uniform()));
            }
            let flow = storm.max(1.0 + uniform());
            writeln!(file, "{day} {:02}:{:02},{flow:.2}", quarter / 4, 15 * (quarter % 4)).unwrap();
        }
    }
    file.flush().unwrap();
}

/// The seconds that the `csv` crate takes to split the rows and parse the flows. It leaves the dates as text.
fn plain_parse(path: &Path) -> f64 {
    let started = Instant::now();
    let mut reader = csv::Reader::from_path(path).unwrap();
    let mut row = csv::StringRecord::new();
    while reader.read_record(&mut row).unwrap() {
        black_box(row[1].parse::<f64>().unwrap());
    }
    started.elapsed().as_secs_f64()
}

/// In bytes. Only Linux tells.
fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(1024.0 * line.split_whitespace().next()?.parse::<f64>().ok()?)
}

/// Prints the seconds taken and the peak memory.
fn study(path: &str) {
    let started = Instant::now();
    let results = Scenario::open(path, &Options::default()).unwrap().run();
    let seconds = started.elapsed().as_secs_f64();
    let fits = results.run("floods", 0).unwrap().fits();
    let level = fits.iter().find(|fit| fit.law == "gumbel").unwrap().return_levels[0].1.value.unwrap();
    // One storm in 500 exceeds the true level; a fit to 100 years has a standard error of 7%.
    let true_level = MEAN_PEAK * libm::log(500.0);
    assert!((level / true_level - 1.0).abs() < 0.25, "{level} for {true_level}");
    println!("{seconds} {}", peak_memory().unwrap_or(f64::NAN));
}

fn study_in_new_process(path: &Path) -> (f64, f64) {
    let output = Command::new(std::env::current_exe().unwrap()).arg(STUDY_FLAG).arg(path).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout).unwrap();
    let (seconds, bytes) = printed.trim().split_once(' ').unwrap();
    (seconds.parse().unwrap(), bytes.parse().unwrap())
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    if let [_, flag, path] = &arguments[..]
        && flag == STUDY_FLAG
    {
        return study(path);
    }
    let folder = tempfile::tempdir().unwrap();
    let readings = folder.path().join("gauge.csv");
    let scenario = folder.path().join("gauge.toml");
    write_readings(&readings);
    std::fs::write(&scenario, SCENARIO).unwrap();
    let size = readings.metadata().unwrap().len() as f64;

    // In turns, and the best of each, since a shared machine only ever adds to a time.
    let mut plain = f64::INFINITY;
    let mut ours = f64::INFINITY;
    let mut memory = f64::NAN;
    for _ in 0..REPEATS {
        plain = plain.min(plain_parse(&readings));
        let (seconds, bytes) = study_in_new_process(&scenario);
        ours = ours.min(seconds);
        memory = memory.max(bytes);
    }
    println!("{} readings in {:.0} MB", DAYS * READINGS_A_DAY as usize, size / 1e6);
    println!("to a fitted level: {ours:.2} s, or {:.1} times a plain parse ({plain:.2} s)", ours / plain);
    println!("peak memory: {:.0} MB, or {:.1} times the file", memory / 1e6, memory / size);
}
