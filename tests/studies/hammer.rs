//! Water hammer, against Joukowsky, Allievi's chain equations, and a plain solver on a fine grid.

use std::f64::consts::PI;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use crate::harness::*;

const G: f64 = 9.81;

/// A level pipe of 1,000 m and 0.5 m, in two halves, with waves at 1,000 m/s and the loss of Darcy's `friction`.
fn level_pipe(head: f64, velocity: f64, friction: f64, keys: &str) -> String {
    let flow = velocity * PI / 16.0;
    let gradient = (friction * velocity * velocity / (2.0 * G * 0.5)).max(1e-12);
    let constant = gradient * libm::pow(100.0 / flow, 1.852) * libm::pow(0.5, 4.871);
    format!(
        "[systems.main]\nkind = 'gravity_main'\nsource_head = {head}\nlength = [500, 500]\nelevation = 0\nflow = {flow}
        diameter = 0.5\nhazen_williams = 100\nloss_constant = {constant:e}\nwave_speed = 1000\n{keys}\n"
    )
}

fn evaluated(system: &str) -> Value {
    run(&format!("analyses.a.method = 'evaluate'\n{system}"))
}

fn output(results: &Value, name: &str) -> Vec<f64> {
    first_run(results, "a")["values"][format!("main.{name}")].as_array().unwrap().iter().map(number).collect()
}

#[track_caller]
fn has_envelopes(results: &Value, highest: &[f64], lowest: &[f64], tolerance: f64) {
    for (name, expected) in [("max_head", highest), ("min_head", lowest)] {
        let found = output(results, name);
        let is_near = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= tolerance);
        assert!(is_near && found.len() == expected.len(), "{name}: {found:?} for {expected:?}");
    }
}

#[test]
fn an_instant_closure_gives_joukowskys_surge_at_every_node() {
    let results = evaluated(&level_pipe(150.0, 1.0, 0.0, "closure_time = 0"));
    has_envelopes(&results, &[251.9368; 2], &[48.0632; 2], 1e-3);
    assert!((output(&results, "surge")[0] - 101.9368).abs() < 1e-3);
    assert!((output(&results, "cavitation_margin")[1] - 58.1632).abs() < 1e-3);
    // A square wave of period 4 L / a.
    for (time, head) in output(&results, "time").into_iter().zip(output(&results, "valve_head")) {
        let sign = if time % 4.0 < 2.0 { 1.0 } else { -1.0 };
        assert!(!(0.1..1.9).contains(&(time % 2.0)) || (head - 150.0 - sign * 101.9368).abs() < 1e-3, "{time}");
    }
}

#[test]
fn a_slow_valve_follows_allievis_chain_equations() {
    let results = evaluated(&level_pipe(100.0, 2.0, 0.0, "closure_time = 5"));
    has_envelopes(&results, &[129.7654, 156.0636], &[76.5808, 54.1610], 0.02);
    let results = evaluated(&level_pipe(100.0, 2.0, 0.02, "closure_time = 5"));
    has_envelopes(&results, &[127.4242, 154.0620], &[74.5158, 49.3540], 0.4);
}

#[test]
fn a_flow_that_falls_evenly_gives_michauds_surge() {
    let results = evaluated(&level_pipe(100.0, 1.0, 0.0, "closure_time = 7.3\nclosure = 'flow'"));
    let surge = 2.0 * 1000.0 / (G * 7.3);
    let found = output(&results, "surge");
    assert!((found[1] / surge - 1.0).abs() < 1e-4 && (found[0] / surge - 0.5).abs() < 1e-4, "{found:?}");
}

/// Its length in steps of `STEP`, its wave speed, bore and flow.
type Segment = (usize, f64, f64, f64);
/// s
const STEP: f64 = 0.004;
const SOURCE: f64 = 400.0;

/// The textbook scheme on whole heads and flows, with every node on its grid. Gives the greatest and the least heads.
fn plain_solver(segments: &[Segment], closure_time: f64, opening: &[f64]) -> [Vec<f64>; 2] {
    // For each cell: its impedance, its resistance, and the offtake at its downstream end.
    let mut cells = Vec::new();
    let mut heads = vec![SOURCE];
    let mut leaving = Vec::new();
    let mut nodes = Vec::new();
    for (index, &(steps, speed, bore, flow)) in segments.iter().enumerate() {
        let loss = 10.667 * speed * STEP * libm::pow(flow / 120.0, 1.852) / libm::pow(bore, 4.871);
        let next_flow = segments.get(index + 1).map_or(flow, |next| next.3);
        for step in 1..=steps {
            let offtake = if step == steps { flow - next_flow } else { 0.0 };
            cells.push((speed / (G * PI * bore * bore / 4.0), loss / (flow * flow), offtake));
            heads.push(heads[heads.len() - 1] - loss);
            leaving.push(flow);
        }
        nodes.push(cells.len());
    }
    let last = cells.len();
    let steady = (leaving[last - 1], heads[last]);
    leaving.push(steady.0);
    let mut extremes = [heads.clone(), heads.clone()];
    for step in 1..=(closure_time / STEP) as usize + 16 * last {
        let down = |c: usize| heads[c] + leaving[c] * (cells[c].0 - cells[c].1 * leaving[c].abs());
        let up = |c: usize| {
            let arriving = leaving[c + 1] + cells[c].2;
            heads[c + 1] - arriving * (cells[c].0 - cells[c].1 * arriving.abs())
        };
        let mut next = vec![(SOURCE, (SOURCE - up(0)) / cells[0].0)];
        for c in 1..last {
            let flow = (down(c - 1) - cells[c - 1].0 * cells[c - 1].2 - up(c)) / (cells[c - 1].0 + cells[c].0);
            next.push((up(c) + cells[c].0 * flow, flow));
        }
        let stage = (step as f64 * STEP / closure_time).min(1.0) * (opening.len() - 1) as f64;
        let before = (stage as usize).min(opening.len() - 2);
        let open = steady.0 * (opening[before] + (stage - before as f64) * (opening[before + 1] - opening[before]));
        let conductance = open * open / steady.1;
        let half = 0.5 * conductance * cells[last - 1].0;
        let flow = (half * half + conductance * down(last - 1)).sqrt() - half;
        next.push((down(last - 1) - cells[last - 1].0 * flow, flow));
        (heads, leaving) = next.into_iter().unzip();
        for &node in &nodes {
            extremes[0][node] = extremes[0][node].max(heads[node]);
            extremes[1][node] = extremes[1][node].min(heads[node]);
        }
    }
    extremes.map(|all| nodes.iter().map(|node| all[*node]).collect())
}

fn main_of(segments: &[Segment], keys: &str) -> String {
    let list = |of: fn(&Segment) -> f64| format!("{:?}", segments.iter().map(of).collect::<Vec<_>>());
    format!(
        "[systems.main]\nkind = 'gravity_main'\nsource_head = {SOURCE}\nelevation = 0\nhazen_williams = 120
        length = {}\nwave_speed = {}\ndiameter = {}\nflow = {}\n{keys}\n",
        list(|segment| segment.0 as f64 * STEP * segment.1),
        list(|segment| segment.1),
        list(|segment| segment.2),
        list(|segment| segment.3),
    )
}

fn segment() -> impl Strategy<Value = Segment> {
    let steps = prop_oneof![1..4usize, 20..150usize];
    (steps, prop::sample::select(&[400.0, 1000.0, 1200.0][..]), prop::sample::select(&[0.3, 0.35, 0.45][..]), 0.06..0.1)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, rng_seed: RngSeed::Fixed(18), failure_persistence: None, max_shrink_iters: 0, ..Default::default() })]

    #[test]
    fn any_main_is_within_one_percent_of_a_fine_grid(
        mut segments in prop::collection::vec(segment(), 1..6),
        closure_time in 0.3..8.0,
        half_way in 0.1..0.6,
    ) {
        segments.insert(0, (100, 1000.0, 0.4, 0.1));
        let opening = [1.0, half_way, 0.0];
        let results = evaluated(&main_of(&segments, &format!("closure_time = {closure_time}\nopening = {opening:?}")));
        let [highest, lowest] = plain_solver(&segments, closure_time, &opening);
        let steady = output(&results, "head");
        let surge = highest.iter().zip(&steady).map(|(high, head)| high - head).fold(0.0, f64::max);
        has_envelopes(&results, &highest, &lowest, 0.01 * surge);
        prop_assert!(!has_warning(&results, "surge_unsettled"));
    }
}

#[test]
fn a_change_of_bore_near_the_middle_is_not_taken_for_one_at_the_middle() {
    for (steps, closure_time) in [([229, 226], 0.02), ([253, 247], 0.1), ([335, 105], 1.0), ([212, 438], 10.0)] {
        let segments = [(steps[0], 1000.0, 0.3, 0.05), (steps[1], 1000.0, 0.4, 0.05)];
        let results = evaluated(&main_of(&segments, &format!("closure_time = {closure_time}")));
        let [highest, lowest] = plain_solver(&segments, closure_time, &[1.0, 0.0]);
        has_envelopes(&results, &highest, &lowest, 0.01 * (highest[1] - output(&results, "head")[1]));
    }
}

#[test]
fn a_sample_whose_junction_has_moved_is_within_one_percent_too() {
    let segments = [(250, 1000.0, 0.3, 0.1), (250, 1000.0, 0.4, 0.1)];
    let system = main_of(&segments, "closure_time = 0.5").replace("wave_speed = [1000.0,", "wave_speed = ['a',");
    for steps in [230, 270, 291] {
        let speed = 1000.0 / (steps as f64 * STEP);
        let results = run(&format!(
            "variables.a = {{ law = 'discrete', values = [1000, {speed}], weights = [3, 1] }}
            analyses.a = {{ method = 'monte_carlo', samples = 40, outputs = ['main.max_head[1] * (a != 1000)'] }}\n{system}"
        ));
        let [highest, _] = plain_solver(&[(steps, speed, 0.3, 0.1), segments[1]], 0.5, &[1.0, 0.0]);
        let found = number(&first_run(&results, "a")["outputs"]["main.max_head[1] * (a != 1000)"]["quantiles"]["1"]);
        assert!((found - highest[0]).abs() < 0.01 * 138.0, "{found} for {highest:?}");
    }
}

#[test]
fn a_short_segment_by_the_source_sees_the_whole_of_a_sudden_surge() {
    let system = level_pipe(150.0, 1.0, 0.0, "closure_time = 0").replace("[500, 500]", "[5, 1300, 5, 1300]");
    let results = evaluated(&system);
    has_envelopes(&results, &[251.9368; 4], &[48.0632; 4], 1e-3);
}

const RANDOM_MAIN: &str = r#"
    parameters = { first = 900, time = 9 }
    [variables]
    Q = { law = "gumbel", mean = 0.11, std = 0.01 }
    a = { law = "lognormal", mean = 1000, cov = 0.05 }
    C = { law = "normal", mean = 120, std = 8 }
    slip = { law = "lognormal", mean = 1, cov = 0.1 }
    half = { law = "uniform", lower = 0.3, upper = 0.5 }
    D = { law = "normal", mean = 0.3, std = 0.005 }
    outlet = { law = "normal", mean = 20, std = 4 }
    [systems.main]
    kind = "gravity_main"
    source_head = 150
    length = ["first", 700]
    elevation = 0
    flow = ["Q + 0.02", "Q"]
    diameter = [0.4, "D"]
    hazen_williams = "C"
    wave_speed = "a"
    closure_time = "time * slip"
    opening = [1, "half", 0]
    outlet_head = "outlet"
    rating = 205
    [limit_states]
    g = { g = "main.rating_margin[2]", target = { pf = 1e-2 } }
"#;

#[test]
fn form_agrees_with_sampling_when_every_input_is_random() {
    let analyses = "[analyses]\nform.method = 'form'\nmany = { method = 'monte_carlo', samples = 8000 }";
    let results = run(&format!("{RANDOM_MAIN}{analyses}"));
    let [form, many] = ["form", "many"].map(|analysis| number(&g(&results, analysis)["beta"]));
    assert!((0.5..2.5).contains(&many) && (form - many).abs() < 0.12, "{form} and {many}");
}

#[test]
fn the_slopes_are_those_of_the_heads() {
    let means = [("Q", 0.11), ("a", 1000.0), ("C", 120.0), ("slip", 1.0), ("half", 0.4), ("D", 0.3), ("outlet", 20.0)];
    let (_, system) = RANDOM_MAIN.split_once("[systems.main]").unwrap();
    let system = system.replace("rating_margin[2]", "max_head[2] - 2 * main.min_head[1]");
    for (name, mean) in means {
        let others = means.iter().filter(|(other, _)| *other != name);
        let fixed: String = others.map(|(other, mean)| format!("{other} = {mean}, ")).collect();
        // The closure is no whole number of steps, where the slopes on the two sides would differ.
        let results = run(&format!(
            "parameters = {{ {fixed}first = 900, time = 9.13, shift = 1 }}
            variables.{name} = {{ law = 'normal', mean = '{mean} * shift', std = {:e} }}
            analyses.slope.method = 'fosm'
            analyses.ends = {{ method = 'evaluate', sweep = {{ shift = [0.9999, 1.0001] }} }}\n[systems.main]{system}",
            2e-4 * mean
        ));
        let [below, above] =
            [0, 1].map(|run| number(&results["analyses"]["ends"]["runs"][run]["limit_states"]["g"]["g"]));
        close(&g(&results, "slope")["std"], (above - below).abs(), 0.01);
    }
}

#[test]
fn find_gives_the_closure_time_that_michauds_formula_gives() {
    let system = level_pipe(100.0, 1.0, 0.0, "closure_time = 'time'\nclosure = 'flow'\nrating = 'R'");
    let results = run(&format!(
        "parameters.time = 10\nvariables.R = {{ law = 'normal', mean = 130, std = 5 }}
        limit_states.g = {{ g = 'min(main.rating_margin)', target = {{ beta = 3 }} }}
        analyses.a = {{ method = 'form', find = {{ parameter = 'time', between = [0, 100] }} }}\n{system}"
    ));
    let time = 2.0 * 1000.0 / (G * 15.0);
    close(&first_run(&results, "a")["find"]["value"], time, 1e-3);
    close(&g(&results, "a")["sensitivities"]["time"], 15.0 / time / 5.0, 0.02);
}

#[test]
fn the_bytes_do_not_depend_on_threads_or_vectors() {
    let folder = Folder::with(&format!(
        "{RANDOM_MAIN}[analyses.a]\nmethod = 'monte_carlo'\nsamples = 301\noutputs = ['main.max_head', 'main.min_head']"
    ));
    let json =
        |level, threads| folder.command_with(level, &["run", "study.toml", "--json", "--threads", threads]).stdout;
    let first = json("scalar", "1");
    assert!(first.contains("main.min_head") && first == json("avx2", "3") && first == json("", "2"));
}

#[test]
fn column_separation_is_said_at_the_centre_at_a_swept_point_and_at_a_design_point() {
    let system =
        level_pipe(150.0, 1.0, 0.0, "closure_time = 0\nrating = 330").replace("wave_speed = 1000", "wave_speed = 'a'");
    let scenario = |speed: &str| {
        format!(
            "parameters.speed = {speed}\nvariables.a = {{ law = 'normal', mean = 'speed', std = 250 }}
            limit_states.g.g = 'main.rating_margin[2]'\nanalyses.a.method = 'form'
            analyses.b = {{ method = 'evaluate', sweep = {{ speed = [1000, 1590] }} }}\n{system}"
        )
    };
    let results = run(&scenario("1000"));
    let swept = &results["analyses"]["b"]["runs"];
    assert!(!has_warning(&results, "column_separation") && !has_warning(&swept[0], "column_separation"));
    assert!(has_warning(&swept[1], "column_separation") && has_warning(first_run(&results, "a"), "column_separation"));
    assert!(has_warning(&run(&scenario("1590")), "column_separation"));
}

#[test]
fn without_a_closure_time_the_linear_envelope_stays_and_is_warned_of() {
    let results = evaluated(&level_pipe(150.0, 1.0, 0.0, ""));
    assert!((output(&results, "surge")[0] - 101.9368 / 2.0).abs() < 1e-3 && has_warning(&results, "surge_envelope"));
}

#[test]
fn bad_input_is_named() {
    let table = [
        ("closure_time = -1", "cannot be negative"),
        ("closure_time = 1e6", "limited to 1000000"),
        ("closure_time = 5\noutlet_head = 160", "outlet level, 160 m"),
        ("closure_time = 5\nopening = [100, 20, 0]", "share"),
        ("closure_time = 5\nopening = [0.5, 0]", "first is 1"),
        ("closure_time = 5\nsurge_head = 100", "remove `surge_head`"),
        ("closure = 'flow'", "without `closure_time`"),
    ];
    for (keys, words) in table {
        refused(&format!("analyses.a.method = 'evaluate'\n{}", level_pipe(150.0, 1.0, 0.0, keys)), &[words]);
    }
    let timed = format!("analyses.a.method = 'evaluate'\n{}", level_pipe(150.0, 1.0, 0.0, "closure_time = 5"));
    refused(&timed.replace("wave_speed = 1000", "wave_speed = 1700"), &["100 to 1,600"]);
    refused(&timed.replace("wave_speed = 1000", "wall_thickness = 1e-5\nallievi_k = 1"), &["100 to 1,600"]);
    refused(&timed.replace("wave_speed = 1000", ""), &["speed of its waves"]);
}

#[test]
fn the_report_draws_both_envelopes_and_the_head_at_the_valve() {
    let system = level_pipe(150.0, 1.0, 0.02, "closure_time = '0.1 min'");
    let folder = Folder::with(&format!("units = 'checked'\nanalyses.a.method = 'evaluate'\n{system}"));
    folder.run(&[]).results();
    let page = folder.read("reports/study/report.html");
    assert!(["greatest head", "least head", "head at the valve", "Time (s)"].iter().all(|words| page.contains(words)));
}
