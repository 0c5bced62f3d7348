use std::f64::consts::PI;

use serde_json::Value;

use crate::harness::*;

/// A `[systems.NAME]` table from `defaults`, in which `changes` replace or add lines.
fn system(name: &str, defaults: &str, changes: &str) -> String {
    let key = |line: &str| line.split('=').next().unwrap().trim().to_string();
    let kept = defaults.split(';').filter(|line| !changes.split(';').any(|change| key(change) == key(line)));
    format!("[systems.{name}]\n{}\n", kept.chain(changes.split(';')).collect::<Vec<_>>().join("\n"))
}

fn ring(changes: &str) -> String {
    let defaults = "kind = 'pipe_section'; inner_diameter = 2; wall = 0.18; cover = 4; trench_width = 3; pipe_modulus = 30e9;
        line_load = 60e3; native_modulus = 40e6; bedding_modulus = 30e6; haunch_modulus = 1.5e6; surround_modulus = 15e6;
        backfill_modulus = 8e6; compressive_strength = 35e6; tensile_strength = 4e6";
    system("s", defaults, changes)
}

fn span(changes: &str) -> String {
    let defaults = "kind = 'pipe_span'; inner_diameter = 0.3; wall = 0.05; pipe_modulus = 30e9; span = 30;
        subgrade_modulus = [50e6]; compressive_strength = 35e6; tensile_strength = 4e6";
    system("s", defaults, changes)
}

const EVALUATE: &str = "analyses.e.method = 'evaluate'\n";
const RIGIDITY: f64 = 30e9 * PI * (0.0256 - 0.0081) / 64.0;

fn values(system: &str) -> Value {
    first_run(&run(&format!("{EVALUATE}{system}")), "e")["values"].clone()
}

/// The largest gap between two vectors, over the largest value of the second.
fn gap(found: &Value, exact: &Value) -> f64 {
    let pairs = found.as_array().unwrap().iter().zip(exact.as_array().unwrap()).map(|(a, b)| (number(a), number(b)));
    let (gap, size) = pairs.fold((0f64, 0f64), |(gap, size), (a, b)| (gap.max((a - b).abs()), size.max(b.abs())));
    gap / size
}

#[test]
fn the_section_has_the_forces_of_the_exact_bonded_ring_and_converges() {
    let rings: Value = serde_json::from_str(include_str!("../reference/rings.json")).unwrap();
    for exact in rings.as_array().unwrap() {
        let [bore, wall, pipe, soil] = ["bore", "wall", "pipe", "soil"].map(|key| number(&exact[key]));
        let soils = ["native", "bedding", "haunch", "surround", "backfill"]
            .map(|zone| format!("{zone}_modulus = {soil}"))
            .join(";");
        let at = |refinement: u32| {
            values(&ring(&format!(
                "inner_diameter = {bore}; wall = {wall}; cover = {}; trench_width = {}; pipe_modulus = {pipe}; {soils};
                line_load = 0; pipe_weight = 0; fill_weight = 0; surface_pressure = 1e5; refinement = {refinement}",
                12.0 * bore,
                1.5 * bore
            )))
        };
        let [coarse, finer, finest] = [1, 2, 3].map(at);
        for force in ["moment", "thrust"] {
            let key = format!("s.{force}");
            assert!(gap(&coarse[&key], &exact[force]) < 0.02, "{force} for a wall of {wall}");
            assert!(
                gap(&finer[&key], &finest[&key]) < 0.3 * gap(&coarse[&key], &finest[&key]),
                "{force} for a wall of {wall}"
            );
        }
    }
}

#[test]
fn loose_haunches_give_the_moments_of_an_independent_model() {
    // By scikit-fem with 15,000 unknowns.
    let found = values(&ring(""));
    for (output, expected) in [
        ("crown_moment", 16756.0),
        ("springline_moment", -15718.0),
        ("invert_moment", 20921.0),
        ("springline_thrust", 50772.0),
    ] {
        close(&found[format!("s.{output}")], expected, 0.004);
    }
}

#[test]
fn a_ring_on_a_hard_bed_in_nothing_carries_its_own_weight_as_roark_gives() {
    let found = values(&ring(
        "wall = 0.04; line_load = 0; fill_weight = 0; haunch_modulus = 1; surround_modulus = 1e3; backfill_modulus = 1e3;
        bedding_modulus = 30e9; native_modulus = 30e9; trench_width = 30; refinement = 2",
    ));
    let weight = 25e3 * 0.04;
    let radius = 1.02;
    close(&found["s.crown_moment"], 0.5 * weight * radius * radius, 0.01);
    close(&found["s.springline_thrust"], 0.5 * PI * weight * radius, 0.01);
    close(
        &found["s.ovalisation"],
        0.4674 * weight * radius * radius * radius * 12.0 * 0.96 / (2.0 * 30e9 * 6.4e-5),
        0.02,
    );
}

#[test]
fn layers_of_no_thickness_are_the_limit_of_thin_ones() {
    let none = values(&ring("trench_width = 2.36; bedding_depth = 0; cover = 0.3"));
    let thin = values(&ring("trench_width = 2.361; bedding_depth = 0.0005; cover = 0.3005"));
    assert!(gap(&none["s.moment"], &thin["s.moment"]) < 0.01);
}

/// FOSM's scatter for one random input at a time must be that of a difference between two evaluations.
fn slopes_match_differences(build: fn(&str) -> String, g: &str, inputs: &[(&str, f64)]) {
    for (line, mean) in inputs {
        let results = run(&format!(
            "parameters.m = {mean}\nvariables.x = {{ law = 'normal', mean = 'm', std = 1 }}\nlimit_states.g.g = '{g}'
            analyses.f.method = 'fosm'\nanalyses.e = {{ method = 'evaluate', sweep.m = [{}, {}] }}\n{}",
            0.9999 * mean,
            1.0001 * mean,
            build(line)
        ));
        let [below, above] = [0, 1].map(|run| number(&results["analyses"]["e"]["runs"][run]["limit_states"]["g"]["g"]));
        close(&crate::harness::g(&results, "f")["std"], (above - below).abs() / (2e-4 * mean), 2e-4);
    }
}

#[test]
fn the_sections_slopes_are_those_of_differences() {
    let inputs = [
        ("pipe_modulus = 'x'", 30e9),
        ("haunch_modulus = 'x'", 2e6),
        ("native_modulus = 'x'", 4e7),
        ("line_load = 'x'", 6e4),
        ("pipe_weight = 'x'", 25e3),
        ("cover = 'x'", 2.0),
        ("wall = 'x'", 0.15),
        ("soil_poisson = 'x'", 0.35),
    ];
    slopes_match_differences(ring, "s.margin + 500 * s.ovalisation", &inputs);
}

#[test]
fn the_spans_slopes_are_those_of_differences() {
    let build = |line: &str| {
        let base =
            "subgrade_modulus = [50e6, 0, 5e6]; soil_changes = [13, 14.2]; element_length = 3.1; joint_stiffness = 1e6;
            line_load = 2e4; point_loads = [5e4]; load_positions = [13.7]";
        span(&system("", base, line).lines().skip(1).collect::<Vec<_>>().join(";"))
    };
    let inputs = [
        ("subgrade_modulus = [50e6, 0, 'x']", 5e6),
        ("soil_changes = [13, 'x']", 14.2),
        ("load_positions = ['x']", 13.7),
        ("joint_stiffness = 'x'", 1e6),
        ("element_length = 'x'", 3.1),
        ("wall = 'x'", 0.05),
    ];
    slopes_match_differences(build, "s.margin + 100 * max(s.joint_rotation)", &inputs);
}

#[test]
fn the_span_has_the_exact_solutions() {
    // Hetenyi's infinite beam.
    let spring = 50e6 * 0.4;
    let found = values(&span("span = 60; point_loads = [1e5]; load_positions = [30]"));
    let decay = (spring / (4.0 * RIGIDITY)).sqrt().sqrt();
    close(&found["s.max_moment"], 1e5 / (4.0 * decay), 1e-9);
    close(&found["s.deflection"][100], 1e5 * decay / (2.0 * spring), 1e-9);
    let plastic = (0.064 - 0.027) * 39e6 / 12.0;
    close(&found["s.balanced_margin"], plastic * libm::sin(PI * 4.0 / 39.0) * 4.0 * decay / 1e5 - 1.0, 1e-9);
    // On a hinge, each half is a semi-infinite beam with half the load at its end.
    let found = values(&span("span = 60; point_loads = [1e5]; load_positions = [30]; element_length = 30"));
    close(&found["s.max_moment"], 0.5e5 / decay * libm::exp(-PI / 4.0) * 0.5f64.sqrt(), 1e-7);
    close(&found["s.joint_rotation"][0], 2e5 * decay * decay / spring, 1e-7);
    // Over a void with an elastic joint it is statically determinate.
    let found =
        values(&span("span = 8; subgrade_modulus = 0; line_load = 1e3; element_length = 4; joint_stiffness = 2e6"));
    close(&found["s.max_moment"], 8e3, 1e-11);
    close(&found["s.deflection"][100], 5e3 * 4096.0 / (384.0 * RIGIDITY) + 8e3 / 2e6 * 2.0, 1e-11);
    close(&found["s.shear"][0], 4e3, 1e-11);
    // A hard point in a void is the middle support of two spans.
    let found =
        values(&span("span = 8; subgrade_modulus = [0, 1e17, 0]; soil_changes = [3.9995, 4.0005]; line_load = 1e3"));
    close(&found["s.max_moment"], 2e3, 1e-3);
}

#[test]
fn marston_and_spangler_are_the_hand_calculation() {
    let trench = "[systems.t]\nkind = 'trench_load'\ncover = 3\ntrench_width = 1.2\n";
    let found =
        values(&format!("{trench}inner_diameter = 0.48\nwall = 0.02\npipe_modulus = 3e9\nreaction_modulus = 7e6"));
    close(&found["t.load"], 49_026.8, 1e-5);
    close(&found["t.deflection"], 0.1 * 49_026.8 * 0.52 / 1.2 / (128e3 + 427e3), 1e-5);
    close(&values(&format!("{trench}wall_friction = 0"))["t.load"], 72e3, 1e-12);
}

#[test]
fn impossible_pipes_are_refused_with_their_cause() {
    let hinged = "element_length = 3; subgrade_modulus = [5e7, 0, 5e7]; line_load = 1e4";
    for (system, words) in [
        (ring("trench_width = 2.2"), ["narrower than the pipe", "2.36"]),
        (ring("wall = 0"), ["`wall` is 0", "positive"]),
        (ring("native_modulus = 40"), ["`native_modulus`", "MPa"]),
        (ring("soil_poisson = 0.5"), ["`soil_poisson`", "0.499"]),
        (span(&format!("{hinged}; soil_changes = [9, 15]")), ["mechanism", "hinge at 12 m"]),
        (span(&format!("{hinged}; soil_changes = [9]")), ["3 zones", "1 position"]),
        (span("point_loads = [1]; load_positions = [31]"), ["31 m", "off the span"]),
    ] {
        refused(&format!("{EVALUATE}{system}"), &words);
    }
    // One pipe over the void hangs between its two neighbours.
    close(&values(&span(&format!("{hinged}; soil_changes = [9, 12]")))["s.moment"][70], 1e4 * 9.0 / 8.0, 1e-9);
}

#[test]
fn a_sampled_modulus_under_zero_is_undefined_with_a_hint() {
    let head = "variables.E = { law = 'normal', mean = 2e7, cov = 1 }\nlimit_states.g.g = 's.margin'
        analyses.m = { method = 'monte_carlo', samples = 50 }\n";
    Folder::with(&format!("{head}{}", ring("haunch_modulus = 'E'")))
        .run(&[])
        .says(3, &["`haunch_modulus`", "lognormal"]);
    Folder::with(&format!("{head}{}", span("subgrade_modulus = 'E'")))
        .run(&[])
        .says(3, &["`subgrade_modulus`", "lognormal"]);
}

#[test]
fn every_method_agrees_on_both_systems_with_the_same_bytes_at_any_level() {
    let head = "variables.E = { law = 'lognormal', mean = 5e6, cov = 0.4 }
        variables.f = { law = 'lognormal', mean = 2.2e6, cov = 0.25 }
        limit_states.g.g = 's.margin'
        analyses.form.method = 'form'
        analyses.sorm.method = 'sorm'
        analyses.mc = { method = 'monte_carlo', samples = 1500 }
        analyses.is = { method = 'importance_sampling', samples = 500 }
        analyses.subset = { method = 'subset', samples = 500 }
        analyses.auto = { method = 'auto', max_calls = 1500 }\n";
    let beam = span(
        "subgrade_modulus = 'E'; point_loads = [2e4]; load_positions = [15]; compressive_strength = '3*f'; tensile_strength = 'f'",
    );
    for system in [ring("haunch_modulus = 'E'; tensile_strength = 'f'"), beam] {
        let folder = Folder::with(&format!("{head}{system}"));
        let results = folder.run(&[]).results();
        let pf = number(&g(&results, "sorm")["pf"]);
        close(&g(&results, "form")["pf"], pf, 0.05);
        for method in ["mc", "is", "subset", "auto"] {
            agrees(g(&results, method), pf);
        }
        let form = |level, threads| {
            folder.command_with(level, &["run", "study.toml", "--json", "--only=sorm", threads]).stdout
        };
        assert!(
            form("scalar", "--threads=1") == form("", "--threads=3")
                && form("avx2", "--threads=2") == form("", "--threads=1")
        );
    }
}

#[test]
fn a_sweep_over_two_parameters_is_mapped_with_its_target() {
    let sweep = "sweep = { mu = [15, 20, 30], b = [0, 1, 2] }";
    let folder = Folder::with(&format!("{LINEAR}parameters.b = 0\nanalyses.a = {{ method = 'fosm', {sweep} }}"));
    folder.run(&[]).results();
    assert!(folder.read("reports/study/figures/a-g-map.svg").contains("line marked"));
    refused(&format!("{LINEAR}analyses.a = {{ method = 'fosm', map = true }}"), &["two parameters"]);
}
