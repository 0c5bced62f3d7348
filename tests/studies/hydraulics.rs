use crate::harness::*;

const MAIN: &str = r#"
[analyses.e]
method = "evaluate"
[systems.main]
kind = "gravity_main"
source_head = 100
length = [1000, 500]
elevation = [50, 20]
flow = 0.1
diameter = [0.3, 0.25]
"#;

const CHANNEL: &str = "[analyses.e]\nmethod = 'evaluate'\n[systems.c]\nkind = 'lined_channel'\nslope = 0.01\nmanning = 0.025\nstone_size = 0.1\n";

fn values(scenario: &str) -> serde_json::Value {
    first_run(&run(scenario), "e")["values"].clone()
}

#[test]
fn darcy_weisbach_follows_colebrook_and_poiseuille() {
    let velocity = 0.1 / (std::f64::consts::PI * 0.0225);
    for roughness in [0.0, 1e-4, 0.01] {
        let loss = number(&values(&format!("{MAIN}roughness = {roughness}"))["main.loss"][0]);
        let root = (loss * 0.3 * 2.0 * 9.81 / 1000.0).sqrt() / velocity;
        assert!(
            (1.0 / root + 2.0 * libm::log10(roughness / 0.3 / 3.7 + 2.51e-6 / (velocity * 0.3 * root))).abs() < 1e-12
        );
    }
    close(
        &values(&format!("{MAIN}roughness = 0\nviscosity = 1e-3"))["main.loss"][0],
        32.0 * velocity / (9.81 * 0.09),
        1e-12,
    );
}

#[test]
fn the_surge_is_joukowskys_in_the_worst_segment() {
    let results = run(&format!("{MAIN}hazen_williams = 120\nwall_thickness = 0.005\nallievi_k = 0.5\nrating = 250"));
    let found = &first_run(&results, "e")["values"];
    let surge = 9900.0 / 73.3f64.sqrt() * (6.4 / std::f64::consts::PI) / 9.81;
    close(&found["main.min_pressure"][0], 50.0 - surge * 2.0 / 3.0, 1e-12);
    close(&found["main.rating_margin"][1], 170.0 - surge, 1e-12);
    assert!(has_warning(&results, "velocity"));
}

#[test]
fn a_field_of_roughness_gives_the_same_answer_by_form_and_by_sampling() {
    let results = run(&format!(
        "variables.C = {{ law = 'lognormal', mean = 120, cov = 0.05, positions = [500, 1250], correlation_length = 800 }}
        limit_states.g.g = 'last(main.head) - 76'\nanalyses.form.method = 'sorm'\nanalyses.auto.method = 'auto'{MAIN}hazen_williams = 'C'"
    ));
    agrees(g(&results, "auto"), number(&g(&results, "form")["pf"]));
}

#[test]
fn bad_profiles_name_the_input_the_row_and_the_unit() {
    for (from, to, words) in [
        ("[1000, 500]", "[1000, -500]", ["`length` is -500 in row 2", "in metres"]),
        ("[50, 20]", "[nan, 20]", ["`elevation` is missing or undefined in row 1", "in metres"]),
        ("[50, 20]", "[50, 20, 5]", ["`elevation` has 3 values", "one value a segment"]),
        ("[0.3, 0.25]", "[0.3, 250]", ["`diameter` is 250 in row 2", "millimetres"]),
        ("0.1", "100", ["velocity of", "m³/s"]),
    ] {
        refused(&format!("{}hazen_williams = 120", MAIN.replace(from, to)), &words);
    }
    refused(MAIN, &["`hazen_williams` or `roughness`"]);
}

#[test]
fn each_section_carries_its_discharge_by_mannings_equation() {
    let triangle = values(&format!("{CHANNEL}section = 'triangle'\nbank_angle = 45\ndischarge = 2"));
    close(&triangle["c.depth"], 1.0, 1e-12);
    let rectangle = values(&format!("{CHANNEL}section = 'rectangle'\nbottom_width = 4\ndischarge = [32, 0, -1]"));
    close(&rectangle["c.depth"][0], 2.0, 1e-12);
    assert!(
        rectangle["c.depth"][2] == 0.0 && rectangle["c.velocity"][1] == 0.0 && rectangle["c.bank_resistance"][0] == 0.0
    );
    // The annex's formulas, which hold for a shallow parabola.
    let parabola = values(&format!("{CHANNEL}section = 'parabola'\ntop_width = 20\nbank_angle = 10\ndischarge = 5"));
    let depth = number(&parabola["c.depth"]);
    let width = number(&parabola["c.surface_width"]);
    close(
        &parabola["c.hydraulic_radius"],
        2.0 * width * width * depth / (3.0 * width * width + 8.0 * depth * depth),
        1e-4,
    );
    close(&parabola["c.velocity"], 4.0 * libm::pow(number(&parabola["c.hydraulic_radius"]), 2.0 / 3.0), 1e-12);
}

#[test]
fn a_gravel_filter_is_sized_only_where_one_is_needed() {
    let found = values(&format!(
        "{CHANNEL}bottom_width = 4\nbank_angle = 30\ndischarge = 5\nsoil_size = [1e-4, 1e-3, 0.01]\nfilter_size = 0.06"
    ));
    let ratio = 0.161 / (libm::pow(0.05, 2.0 / 3.0) * 5.0);
    close(&found["c.gravel_filter_thickness"][0], 0.24 * (1.0 - ratio * ratio), 1e-12);
    assert!(found["c.gravel_filter_thickness"][1] == 0.15 && found["c.gravel_filter_thickness"][2] == 0.0);
}

const GROUND: &str = "[analyses.e]\nmethod = 'evaluate'\n[systems.ground]\nkind = 'terrain'\nstep = 25
    x = [0, 100, 100, 0, 50]\ny = [0, 0, 100, 100, 50]\nz = [0, 0, 0, 0, 10]\n";

#[test]
fn a_route_over_a_pyramid_has_a_node_at_each_step_and_vertex() {
    let found = values(&format!("{GROUND}route_x = [0, 100, 100]\nroute_y = [50, 50, 20]"));
    assert_eq!(found["ground.chainage"], serde_json::json!([25.0, 50.0, 75.0, 100.0, 125.0, 130.0]));
    assert_eq!(found["ground.elevation"], serde_json::json!([5.0, 10.0, 5.0, 0.0, 0.0, 0.0]));
    close(&found["ground.length"][2], 650f64.sqrt(), 1e-15);
    refused(
        &format!("{GROUND}route_x = [0, 50, 101]\nroute_y = [50, 50, 20]"),
        &["vertex 3", "outside the surveyed area"],
    );
    refused(
        &format!("{}route_x = [0, 9]\nroute_y = [0, 0]", GROUND.replace(", 50]", ", 0]")),
        &["rows 1 and 5", "two elevations"],
    );
}

#[test]
fn find_meets_the_target_under_every_method() {
    let exact = 10.0 + 3.0 * 13f64.sqrt();
    for method in ["fosm", "form", "sorm", "monte_carlo", "importance_sampling", "subset", "auto"] {
        let results = run(&format!(
            "{}analyses.a = {{ method = '{method}', find = {{ parameter = 'mu', between = [5, 30] }} }}",
            LINEAR.replace("3.8", "3")
        ));
        let found = &first_run(&results, "a")["find"];
        let value = &first_run(&results, "a")["at"]["mu"];
        let width = found["interval"].as_array().map_or(1e-8, |ends| number(&ends[1]) - number(&ends[0]));
        assert!(
            (number(value) - exact).abs() < width && width < 0.7 && found["safe_above"] == true,
            "{method}: {found}"
        );
        assert!(g(&results, "a")["verdict"] != "missed");
    }
}

#[test]
fn find_gives_no_answer_without_a_crossing_or_enough_samples() {
    let outcome = Folder::with(&format!(
        "{LINEAR}analyses.a = {{ method = 'form', find = {{ parameter = 'mu', between = [10, 20] }} }}"
    ))
    .run(&[]);
    outcome.says(3, &["no crossing", "Pf = 0.5 at mu = 10", "Pf = 0.00277283 at mu = 20"]);
    assert!(first_run(&outcome.results_with(3), "a")["at"]["mu"].is_null());
    let few = format!(
        "{LINEAR}analyses.a = {{ method = 'monte_carlo', samples = 1000, find = {{ parameter = 'mu', between = [10, 40] }} }}"
    );
    Folder::with(&few).run(&[]).says(3, &["too few"]);
}
