//! Checked units through the built-in systems and external programs. The sizes of the units are written out here.

use std::f64::consts::PI;

use serde_json::Value;

use crate::harness::*;

mod fits;

const CHECKED: &str = "units = 'checked'\n";
const EVALUATE: &str = "analyses.e.method = 'evaluate'\n";

/// A unit, and its size in the system's own.
type Unit = (&'static str, f64);

const POUND_FORCE: f64 = 4.448_221_615_260_5;
const MM: Unit = ("mm", 1e-3);
const KM: Unit = ("km", 1e3);
const INCH: Unit = ("in", 0.0254);
const FOOT: Unit = ("ft", 0.3048);
const SQUARE_FOOT: Unit = ("ft²", FOOT.1 * FOOT.1);
const FOOT_A_SECOND: Unit = ("ft/s", FOOT.1);
const GPM: Unit = ("gpm", 3.785_411_784e-3 / 60.0);
const CFS: Unit = ("cfs", SQUARE_FOOT.1 * FOOT.1);
const PSI: Unit = ("psi", POUND_FORCE / (INCH.1 * INCH.1));
const MPA: Unit = ("MPa", 1e6);
const PSI_OF_HEAD: Unit = ("psi", PSI.1 / 9806.65);
const BAR_OF_HEAD: Unit = ("bar", 1e5 / 9806.65);
const KIP: Unit = ("kip", 1e3 * POUND_FORCE);
const KIP_A_FOOT: Unit = ("kip/ft", KIP.1 / FOOT.1);
const PCF: Unit = ("pcf", POUND_FORCE / CFS.1);
const PERCENT: Unit = ("%", 0.01);
const RADIAN: Unit = ("rad", 180.0 / PI);

/// An input: its key, its values in the system's own unit, and the unit in which to restate them.
type Input = (&'static str, &'static [f64], Unit);

fn list(values: &[f64], size: f64) -> String {
    let restated: Vec<f64> = values.iter().map(|value| value / size).collect();
    if let [single] = restated[..] { format!("{single:?}") } else { format!("{restated:?}") }
}

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().map_or_else(|| vec![number(value)], |items| items.iter().map(number).collect())
}

#[track_caller]
fn alike(name: &str, found: &Value, size: f64, expected: &Value) {
    let (found, expected) = (numbers(found), numbers(expected));
    let greatest = expected.iter().fold(0.0, |greatest, x| x.abs().max(greatest));
    assert_eq!(found.len(), expected.len(), "{name}");
    for (found, expected) in found.iter().zip(&expected) {
        assert!((found * size - expected).abs() <= 1e-7 * greatest, "{name}: {} for {expected}", found * size);
    }
}

/// The system gives the same with its `inputs` restated, and with bare ones, as it does without checked units.
/// `outputs` must give a unit for every output, in which that is then read.
#[track_caller]
fn restates(keys: &str, inputs: &[Input], outputs: &[(Unit, &str)]) {
    let mut bare = format!("{EVALUATE}[systems.s]\n{keys}\n");
    let mut restated = bare.clone();
    let mut parameters = String::from("[parameters]\n");
    for (key, values, (unit, size)) in inputs {
        bare += &format!("{key} = {}\n", list(values, 1.0));
        restated += &format!("{key} = 'given_{key}'\n");
        parameters += &format!("given_{key} = {{ value = {}, unit = '{unit}' }}\n", list(values, *size));
    }
    let outputs: Vec<(&str, Unit)> =
        outputs.iter().flat_map(|(unit, names)| names.split(' ').map(|name| (name, *unit))).collect();
    let mut quantities = String::from("[quantities]\n");
    for (name, (unit, _)) in &outputs {
        // An output left bare would take any unit; times and over a second it is a pure number, which cannot.
        quantities += &format!("read_{name} = {{ formula = '(s.{name} * 1[s]) / 1[s]', unit = '{unit}' }}\n");
    }
    let unchecked = run(&bare);
    let expected = unchecked["model"]["systems"]["s"]["values"].as_object().unwrap();
    for name in expected.keys() {
        assert!(outputs.iter().any(|(known, _)| known == name), "no unit is expected of `{name}`");
    }
    for scenario in [bare, restated + &parameters] {
        let results = run(&format!("{CHECKED}{scenario}{quantities}"));
        let system = &results["model"]["systems"]["s"];
        for (name, (_, size)) in &outputs {
            alike(name, &system["values"][name], 1.0, &expected[*name]);
            alike(name, &first_run(&results, "e")["values"][format!("read_{name}")], *size, &expected[*name]);
        }
    }
}

#[test]
fn a_gravity_main_takes_heads_as_lengths_or_pressures() {
    let common: [Input; 7] = [
        ("source_head", &[100.0], FOOT),
        ("length", &[1500.0, 800.0], KM),
        ("elevation", &[70.0, 55.0], FOOT),
        ("flow", &[0.045], GPM),
        ("diameter", &[0.25, 0.2], INCH),
        ("required_pressure", &[12.0], BAR_OF_HEAD),
        ("rating", &[160.0], PSI_OF_HEAD),
    ];
    let outputs = [
        (FOOT, "source_head length chainage elevation diameter economic_diameter loss head pressure static_pressure"),
        (FOOT, "required_pressure surge max_pressure min_pressure rating rating_margin"),
        (GPM, "flow"),
        (FOOT_A_SECOND, "velocity"),
    ];
    let by_hazen: [Input; 2] = [("minor_losses", &[0.15], PERCENT), ("surge_head", &[40.0], PSI_OF_HEAD)];
    restates("kind = 'gravity_main'\nhazen_williams = 130", &[&common[..], &by_hazen].concat(), &outputs);
    let by_darcy: [Input; 3] =
        [("roughness", &[1e-4], MM), ("viscosity", &[1.3e-6], ("mm²/s", 1e-6)), ("wall_thickness", &[0.006], MM)];
    restates("kind = 'gravity_main'\nallievi_k = 0.5", &[&common[..], &by_darcy].concat(), &outputs);
}

#[test]
fn a_mains_pressure_reads_as_a_pressure() {
    let results = run(&format!(
        "{CHECKED}{EVALUATE}quantities.p = {{ formula = 'first(s.static_pressure)', unit = 'kPa' }}
        limit_states.g = {{ g = 'first(s.static_pressure) - 2[bar]', unit = 'bar' }}
        [systems.s]\nkind = 'gravity_main'\nsource_head = 100\nlength = ['1 km', 500]\nelevation = '7000 cm'
        flow = '45 l/s'\ndiameter = '250 mm'\nhazen_williams = 130"
    ));
    let run = first_run(&results, "e");
    close(&run["values"]["p"], 30.0 * 9.80665, 1e-12);
    close(&run["values"]["s.chainage"][1], 1500.0, 1e-12);
    close(&g(&results, "e")["g"], 30.0 * 0.098_066_5 - 2.0, 1e-12);
}

#[test]
fn a_lined_channel_takes_any_angle() {
    let common: [Input; 10] = [
        ("discharge", &[60.0], CFS),
        ("slope", &[0.038], PERCENT),
        ("bank_angle", &[26.5], RADIAN),
        ("friction_angle", &[40.0], ("°", 1.0)),
        ("stone_size", &[0.14], INCH),
        ("thickness", &[0.25], MM),
        ("stone_density", &[2600.0], ("t/m3", 1e3)),
        ("critical_velocity", &[4.866], FOOT_A_SECOND),
        ("soil_size", &[0.0005], MM),
        ("filter_size", &[0.02], MM),
    ];
    let outputs = |width| {
        [
            (FOOT, width),
            (FOOT, "stone_size thickness depth surface_width hydraulic_radius gravel_filter_thickness"),
            (MM, "bed_deformation bank_deformation bed_deformation_margin bank_deformation_margin"),
            (CFS, "discharge"),
            (RADIAN, "bank_angle"),
            (SQUARE_FOOT, "area"),
            (("s/mm^(1/3)", 10.0), "manning"),
            (FOOT_A_SECOND, "critical_velocity velocity interface_velocity erosion_velocity"),
            (FOOT_A_SECOND, "velocity_margin subsoil_margin"),
            (PSI, "bed_stress bank_stress bed_resistance bank_resistance bed_margin bank_margin"),
            (PERCENT, "froude margin"),
        ]
    };
    let trapezoid: [Input; 2] = [("bottom_width", &[20.0], FOOT), ("d90", &[0.17], MM)];
    restates("kind = 'lined_channel'", &[&common[..], &trapezoid].concat(), &outputs("bottom_width"));
    let parabola: [Input; 3] =
        [("top_width", &[20.0], FOOT), ("manning", &[0.03], ("s/m^(1/3)", 1.0)), ("filter_manning", &[0.02], PERCENT)];
    restates("kind = 'lined_channel'\nsection = 'parabola'", &[&common[..], &parabola].concat(), &outputs("top_width"));
}

#[test]
fn terrain_converts_its_coordinates() {
    let inputs: [Input; 6] = [
        ("x", &[0.0, 900.0, 0.0, 1000.0], KM),
        ("y", &[0.0, 0.0, 700.0, 800.0], FOOT),
        ("z", &[100.0, 80.0, 95.0, 60.0], FOOT),
        ("route_x", &[0.0, 450.0, 900.0], FOOT),
        ("route_y", &[0.0, 300.0, 0.0], KM),
        ("step", &[100.0], FOOT),
    ];
    restates("kind = 'terrain'", &inputs, &[(FOOT, "start_elevation chainage x y elevation length")]);
}

const PIPE: [Input; 3] = [("inner_diameter", &[0.6], INCH), ("wall", &[0.07], MM), ("pipe_modulus", &[30e9], PSI)];
const TRENCH: [Input; 3] = [("cover", &[2.0], FOOT), ("trench_width", &[1.5], FOOT), ("fill_weight", &[19e3], PCF)];
const STRENGTHS: [Input; 2] = [("compressive_strength", &[40e6], PSI), ("tensile_strength", &[4e6], MPA)];

#[test]
fn a_trench_load_converts() {
    let soil: [Input; 2] = [("reaction_modulus", &[7e6], PSI), ("lateral_ratio", &[0.3], PERCENT)];
    let outputs =
        [(PERCENT, "load_coefficient ovalisation"), (KIP_A_FOOT, "load flexible_load prism_load"), (MM, "deflection")];
    restates("kind = 'trench_load'", &[&PIPE[..], &TRENCH, &soil].concat(), &outputs);
}

#[test]
fn a_pipe_section_converts() {
    let own: [Input; 11] = [
        ("bedding_depth", &[0.15], INCH),
        ("surround_cover", &[0.25], INCH),
        ("pipe_weight", &[24e3], ("kN/m3", 1e3)),
        ("native_modulus", &[50e6], PSI),
        ("bedding_modulus", &[30e6], MPA),
        ("haunch_modulus", &[5e6], PSI),
        ("surround_modulus", &[20e6], MPA),
        ("backfill_modulus", &[10e6], PSI),
        ("surface_pressure", &[1e4], ("bar", 1e5)),
        ("line_load", &[3e4], KIP_A_FOOT),
        ("load_width", &[0.4], FOOT),
    ];
    let outputs = [
        (RADIAN, "angle"),
        (("kip·ft/ft", KIP.1), "moment crown_moment springline_moment invert_moment"),
        (KIP_A_FOOT, "thrust crown_thrust springline_thrust invert_thrust"),
        (PERCENT, "ovalisation margin"),
        (INCH, "inner_diameter wall cover trench_width bedding_depth surround_cover load_width"),
    ];
    restates("kind = 'pipe_section'", &[&PIPE[..], &TRENCH, &STRENGTHS, &own].concat(), &outputs);
}

#[test]
fn a_pipe_span_converts() {
    let own: [Input; 8] = [
        ("span", &[12.0], FOOT),
        ("subgrade_modulus", &[50e6, 5e6], PCF),
        ("soil_changes", &[6.5], FOOT),
        ("element_length", &[2.5], INCH),
        ("joint_stiffness", &[1e6], ("kN·m/deg", 1e3 * RADIAN.1)),
        ("line_load", &[3e4], KIP_A_FOOT),
        ("point_loads", &[6e4, 4e4], KIP),
        ("load_positions", &[3.1, 8.2], MM),
    ];
    let outputs = [
        (FOOT, "position deflection joint_position soil_changes load_positions"),
        (("kip·ft", KIP.1 * FOOT.1), "moment max_moment"),
        (KIP, "shear point_loads"),
        (("deg", 1.0 / RADIAN.1), "joint_rotation"),
        (PCF, "subgrade_modulus"),
        (PERCENT, "margin balanced_margin"),
    ];
    restates("kind = 'pipe_span'", &[&PIPE[..], &STRENGTHS, &own].concat(), &outputs);
}

#[test]
fn a_drip_line_hands_the_unit_of_its_times_to_its_lives() {
    let keys = "kind = 'drip_line'\ntime = ['0 h', '240 h', '480 h']\nmean_flow = ['1.2 l/h', '1 l/h', '0.4 l/h']";
    let deviations = "flow_std = ['1 ml/min', '2 ml/min', '4 ml/min']";
    let life = "quantities.life = { formula = 's.flow_life', unit = 'day' }\n";
    let results = run(&format!("{CHECKED}{EVALUATE}{life}[systems.s]\n{keys}\n{deviations}\nmax_variation = '16 %'"));
    let values = &first_run(&results, "e")["values"];
    let hours = 240.0 + 240.0 * (1.0 - 0.6 * 1.2) / (1.0 - 0.4);
    close(&values["s.flow_life"], hours, 1e-12);
    close(&values["life"], hours / 24.0, 1e-12);
    close(&values["s.variation_life"], 240.0 + 240.0 * (0.16 - 0.12) / (0.6 - 0.12), 1e-12);
    for name in ["time", "variation_life", "flow_life", "uniformity_life", "service_life"] {
        assert_eq!(results["model"]["systems"]["s"]["output_units"][name], "h", "{name}");
    }

    let refuses = |keys: &str, words| refused(&format!("{CHECKED}{EVALUATE}[systems.s]\n{keys}"), words);
    refuses(&format!("{keys}\nflow_std = '1 m'"), &["`flow_std` cannot be a length"]);
    refuses(&format!("{keys}\nflow_std = '1 g/s'"), &["g/s", "l/h"]);
    refuses(
        &format!("kind = 'drip_line'\ntime = [0, 1, 2]\nmean_flow = 1\n{deviations}"),
        &["`mean_flow` has no unit"],
    );
}

#[test]
fn a_wrong_unit_is_refused_and_an_unlikely_value_is_shown_as_written() {
    let trench = |keys: &str, words| {
        refused(&format!("{CHECKED}{EVALUATE}[systems.s]\nkind = 'trench_load'\ntrench_width = 2\n{keys}"), words);
    };
    trench("cover = '2 kN'", &["`cover` cannot be a force in kN", "give `cover` in m"]);
    trench("cover = '2 bar'", &["`cover` cannot be"]);
    trench("cover = 2\nfill_weight = '1900 kg/m3'", &["`fill_weight` cannot be a density"]);
    trench("cover = 2\nwall_friction = '30 deg'", &["`wall_friction` cannot be an angle"]);
    trench("cover = '2 km'", &["`cover` is 2 km (2000 m)", "over 300 m"]);
    trench("cover = '-2 ft'", &["`cover` is -2 ft (-0.6096 m)", "must be positive"]);
    trench("cover = 2\nfill_weight = '19 N/m3'", &["`fill_weight` is 19 N/m3", "under 200 N/m³"]);
    trench("cover = 2000", &["`cover` is 2000", "looks like millimetres"]);

    let channel = "[systems.s]\nkind = 'lined_channel'\ndischarge = 9\nbottom_width = 4\nd90 = 0.2\nstone_size = 0.1";
    refused(&format!("{CHECKED}{EVALUATE}{channel}\nslope = 0.01\nbank_angle = '50 %'"), &["as an angle"]);
    refused(
        &format!("{CHECKED}{EVALUATE}{channel}\nslope = '2 deg'\nbank_angle = 30"),
        &["`slope` cannot be an angle"],
    );
    let by_slope = run(&format!("{CHECKED}{EVALUATE}{channel}\nslope = 0.01\nbank_angle = 'atan(1[m] / 100[cm])'"));
    close(&first_run(&by_slope, "e")["values"]["s.bank_angle"], 45.0, 1e-12);

    let main = "data.t = { values.bore = [250, 25000], units.bore = 'mm' }
        [systems.s]\nkind = 'gravity_main'\nsource_head = 9\nlength = 9\nelevation = 0\nhazen_williams = 130";
    let words = ["`diameter` is 25000 mm (25 m) in row 2"];
    refused(&format!("{CHECKED}{EVALUATE}{main}\nflow = 0.05\ndiameter = 't.bore'"), &words);
    refused(
        &format!("{CHECKED}{EVALUATE}{main}\nflow = '50 m3/s'\ndiameter = 0.2"),
        &["units of `flow` and `diameter`"],
    );
}

#[test]
fn a_random_input_gives_the_same_index_in_any_unit() {
    let beta = |cover: &str, limit: &str| {
        let results = run(&format!(
            "{CHECKED}variables.H = {{ law = 'lognormal', cov = 0.2, {cover} }}
            systems.s = {{ kind = 'trench_load', cover = 'H', trench_width = '2 m', wall_friction = 0 }}
            limit_states.g.g = '{limit} - s.load'\nanalyses.a.method = 'form'"
        ));
        g(&results, "a")["beta"].clone()
    };
    // Without friction the load is 40 kN/m for each metre of cover.
    let log_variance = libm::log(1.04);
    let exact = (libm::log(5.0 / 3.048) + 0.5 * log_variance) / log_variance.sqrt();
    close(&beta("mean = 10, unit = 'ft'", "200[kN/m]"), exact, 1e-6);
    close(&beta("mean = 3048, unit = 'mm'", "200[N/mm]"), exact, 1e-6);
}

#[cfg(unix)]
#[test]
fn a_program_gets_and_gives_the_units_that_it_names() {
    let study = |inputs: &str, unit: &str| {
        Folder::with(&format!(
            "{CHECKED}{EVALUATE}parameters.P = '2 kip'\nquantities.back = {{ formula = 's.load', unit = 'kN' }}
            [systems.s]\nkind = 'command'\ncommand = ['cp', 'inputs.json', 'outputs.json']
            inputs = {{ {inputs} }}\noutputs = {{ load.unit = '{unit}', share = {{}} }}"
        ))
    };
    let results =
        study("load = { formula = 'P', unit = 'N' }, share = '5 %'", "N").run(&["--allow-commands"]).results();
    let values = &first_run(&results, "e")["values"];
    close(&values["s.load"], 2.0 * KIP.1, 1e-12);
    close(&values["back"], 2.0 * POUND_FORCE, 1e-12);
    close(&values["s.share"], 0.05, 1e-12);

    let refuses = |inputs, unit, words| study(inputs, unit).command(&["check", "study.toml"]).says(2, words);
    refuses("load = 'P'", "N", &["`load` is in kip", "the program expects"]);
    refuses("load = '30 deg'", "N", &["`load` is in deg"]);
    refuses("load = { formula = 'P', unit = 'mm' }", "N", &["`load` must be a length in mm", "kip"]);
    refuses("load = { formula = 'P', unit = 'newtn' }", "N", &["`newtn` is not a known unit"]);
    refuses("load = 1", "mm", &["mm", "kN"]);
}
