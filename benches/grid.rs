//! A route over a synthetic grid of 2,000 by 2,000 cells, from the file to the report, beside a plain parse of its numbers.

use std::fmt::Write;
use std::hint::black_box;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const SIDE: u32 = 2000;
/// m.
const CELL: f64 = 5.0;
const REPEATS: usize = 3;

const SCENARIO: &str = r#"
format = 1
data.dem.file = "dem.asc"
quantities.end = "last(ground.elevation)"
analyses.profile.method = "evaluate"

[systems.ground]
kind = "terrain"
x = "dem.x"
y = "dem.y"
z = "dem.z"
route_x = [500500, 504000, 509500]
route_y = [4000500, 4007000, 4009500]
step = 20
"#;

/// Rolling hills, with a lake that has no data.
fn grid() -> String {
    let mut text = format!("ncols {SIDE}\nnrows {SIDE}\nxllcorner 500000\nyllcorner 4000000\ncellsize {CELL}\n");
    text += "NODATA_value -9999\n";
    for row in (0..SIDE).rev() {
        for column in 0..SIDE {
            let [x, y] = [column, row].map(|index| CELL * f64::from(index));
            let is_lake = libm::hypot(x - 7500.0, y - 2500.0) < 800.0;
            let z = 400.0 - 0.01 * x + 60.0 * libm::sin(x / 900.0) * libm::cos(y / 700.0);
            write!(text, "{:.2} ", if is_lake { -9999.0 } else { z }).unwrap();
        }
        text.push('\n');
    }
    text
}

fn run(folder: &Path) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_betaline"));
    command.current_dir(folder).args(["run", "study.toml"]).stdout(Stdio::null());
    assert!(command.status().unwrap().success());
}

fn parse(folder: &Path) {
    let text = std::fs::read_to_string(folder.join("dem.asc")).unwrap();
    let numbers: Vec<f64> = text.split_ascii_whitespace().filter_map(|word| word.parse().ok()).collect();
    black_box(numbers);
}

/// In seconds. A shared machine only ever adds to a time.
fn best_time(work: impl Fn()) -> f64 {
    let time = |_| {
        let started = Instant::now();
        work();
        started.elapsed().as_secs_f64()
    };
    (0..REPEATS).map(time).fold(f64::INFINITY, f64::min)
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let text = grid();
    let megabytes = text.len() as f64 / 1e6;
    std::fs::write(folder.path().join("dem.asc"), text).unwrap();
    std::fs::write(folder.path().join("study.toml"), SCENARIO).unwrap();
    let whole = best_time(|| run(folder.path()));
    let plain = best_time(|| parse(folder.path()));
    println!("a grid of {SIDE} by {SIDE} ({megabytes:.0} MB) to a profile, a map and a report: {whole:.2} s");
    println!("a plain parse of its numbers: {plain:.2} s; the run takes {:.1} times as long", whole / plain);
}
