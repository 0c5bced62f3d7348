use serde_json::Value;

use crate::harness::*;

pub fn shipped(name: &str) -> (Folder, Value) {
    let folder = Folder::with("");
    let results = folder.command(&["run", &project(&format!("scenarios/{name}.toml")), "--json"]).results();
    (folder, results)
}

#[test]
fn the_siphon_has_the_published_heads_and_the_closed_form_probabilities() {
    let (folder, results) = shipped("oued-aissi-siphon");
    // The thesis's tables, at the river and at the reservoir.
    for (run, heads) in [[967.53, 932.15], [906.61, 837.84]].iter().enumerate() {
        let computed = &results["analyses"]["design"]["runs"][run]["values"]["main.head"];
        close(&computed[32], heads[0], 6e-6);
        close(&computed[64], heads[1], 6e-6);
    }
    let runs = results["analyses"]["ageing"]["runs"].as_array().unwrap();
    assert_eq!(runs.len(), 155);
    for run in runs {
        let mean = 136.0 - 41.0 / 30.0 * number(&run["at"]["t"]);
        let exact = tail((mean - 110.088) / (number(&run["at"]["cv"]) * mean));
        let error = (number(&run["limit_states"]["overflow"]["pf"]) - exact).abs();
        assert!(error <= 4.0 * (exact * (1.0 - exact) / 3e4).sqrt() + 1e-4, "{}", run["at"]);
    }
    let figure = folder.read("reports/oued-aissi-siphon/figures/ageing-overflow.svg");
    assert!(
        figure == std::fs::read_to_string(project("docs/ageing.svg")).unwrap(),
        "the README's figure is out of date"
    );
    let page = folder.read("reports/oued-aissi-siphon/report.md");
    assert!(
        page.contains("design-main-profile.svg")
            && page.contains("ageing-overflow.svg")
            && page.contains("Beni Douala reservoir")
    );
}

#[test]
fn the_siphon_has_its_closed_form_life_capacity_and_overloaded_nodes() {
    let (_, results) = shipped("oued-aissi-siphon");
    close(&first_run(&results, "mean_life")["at"]["t"], 18.960, 5e-5);
    close(&first_run(&results, "capacity")["at"]["inflow"], 90.100, 5e-5);
    for (run, years) in [16.392, 13.654, 10.729, 7.599, 4.239].into_iter().enumerate() {
        close(&results["analyses"]["life"]["runs"][run]["at"]["t"], years, 2e-4);
    }
    let margins = first_run(&results, "design")["values"]["main.rating_margin"].as_array().unwrap();
    assert_eq!((1..=65).filter(|node| number(&margins[node - 1]) < 0.0).collect::<Vec<_>>(), [14, 37, 59, 61]);
    // The whole surge reaches the light pipes near the source.
    let margins = first_run(&results, "design")["values"]["transient.rating_margin"].as_array().unwrap();
    assert_eq!((1..=65).filter(|node| number(&margins[node - 1]) < 0.0).collect::<Vec<_>>(), [1, 2, 3, 4, 5, 14]);
    assert_eq!(first_run(&results, "closure")["limit_states"]["hammer"]["verdict"], "met");
}

#[test]
fn the_channel_has_the_published_depths_and_the_exact_poisson_sums() {
    let (_, results) = shipped("reno-channel");
    let century = &results["analyses"]["design"]["runs"][3]["values"];
    close(&century["channel.depth"], 0.639_040, 1e-6);
    close(&century["channel.bed_deformation"], 0.14 * 1.055_59, 1e-5);
    for (mode, pf) in [("velocity", 0.003_122), ("bed", 0.280_38), ("bank", 0.382_99)] {
        agrees(&results["analyses"]["floods"]["runs"][1]["limit_states"][mode], pf);
    }
}

#[test]
fn the_gumbel_channel_has_its_closed_form_yearly_probabilities() {
    let (_, results) = shipped("reno-channel-sized");
    for (mode, pf) in [("velocity", 0.008_307_7), ("bed", 0.035_291), ("bank", 0.041_913)] {
        close(&first_run(&results, "flood_alone")["limit_states"][mode]["pf"], pf, 1e-4);
    }
    agrees(&first_run(&results, "sizing")["limit_states"]["movement"], 1e-3);
}

#[test]
fn every_shipped_scenario_runs_without_a_slip_and_its_page_is_under_2_mb() {
    let folder = Folder::with("");
    folder.command(&["run", &project("scenarios"), "--quiet"]).says(0, &[]);
    let sizes: Vec<u64> = folder
        .path("reports")
        .read_dir()
        .unwrap()
        .filter_map(|report| Some(report.unwrap().path().join("report.html").metadata().ok()?.len()))
        .collect();
    assert!(sizes.len() >= 15 && sizes.iter().all(|size| *size < 2_000_000));
    for report in folder.path("reports").read_dir().unwrap() {
        let path = report.unwrap().path().join("results.json");
        let Ok(text) = std::fs::read_to_string(&path) else { continue };
        assert_eq!(unaccepted_slip(&serde_json::from_str(&text).unwrap()), None, "{}", path.display());
    }
}

/// The first warning, at any depth, that blames the model and that its author has not accepted.
fn unaccepted_slip(part: &Value) -> Option<&Value> {
    let is_slip = ["units", "implausible", "unused_parameter"].iter().any(|code| part["code"] == *code);
    match part {
        Value::Object(_) if is_slip && part["accepted"] != true => Some(part),
        Value::Object(entries) => entries.values().find_map(unaccepted_slip),
        Value::Array(items) => items.iter().find_map(unaccepted_slip),
        _ => None,
    }
}

#[test]
fn the_tie_rod_is_the_readmes_and_has_scipys_beta() {
    let (_, results) = shipped("tie-rod");
    close(&first_run(&results, "form")["limit_states"]["yielding"]["beta"], 3.763_79, 1e-5);
    let (_, scenario) = include_str!("../../scenarios/tie-rod.toml").split_once('\n').unwrap();
    assert!(include_str!("../../README.md").contains(scenario));
}

#[test]
fn the_emitters_have_the_papers_fit_and_scipys() {
    let (_, results) = shipped("drip-emitters");
    for (analysis, shape, scale) in
        [("paper", 7.067_84, 512.392), ("failures_only", 7.935_99, 511.896), ("with_survivors", 3.437_05, 891.049)]
    {
        let parameters = &first_run(&results, analysis)["fits"]["weibull"]["parameters"];
        close(&parameters["shape"]["estimate"], shape, 3e-6);
        close(&parameters["scale"]["estimate"], scale, 3e-6);
    }
    for (life, hours) in [("service", 364.77), ("flow", 396.67), ("uniformity", 441.48)] {
        close(&first_run(&results, "wear")["values"][format!("line.{life}_life")], hours, 2e-5);
    }
}

#[test]
fn the_synthetic_network_gives_back_chicoutimis_parameters() {
    let (_, results) = shipped("pipe-breaks");
    for (group, truth) in [("grey iron", [0.0124, 1.206, 0.149]), ("ductile iron", [0.0189, 1.288, 0.153])] {
        let run = results["analyses"]["by_material"]["runs"]
            .as_array()
            .unwrap()
            .iter()
            .find(|run| run["at"]["group"] == group)
            .unwrap();
        for (found, truth) in run["fits"]["weibull_exponential"]["parameters"].as_object().unwrap().values().zip(truth)
        {
            assert!(
                (number(&found["interval"][0])..number(&found["interval"][1])).contains(&truth),
                "{group}: {found}"
            );
        }
    }
}

#[test]
fn a_longer_window_narrows_the_estimates_round_the_truth() {
    let (_, results) = shipped("break-window-study");
    let [short, long] = [4, 9].map(|run| &results["analyses"]["windows"]["runs"][run]["parameters"]["first_shape"]);
    close(&long["mean"], 1.36, 0.01);
    assert!(number(&short["std"]) > 1.3 * number(&long["std"]));
}

#[test]
fn clustering_matches_its_quadrature() {
    let (_, results) = shipped("break-clustering");
    let runs = &results["analyses"]["clusters"]["runs"];
    close(&runs[0]["exponent"], 1.0, 0.02);
    close(&runs[2]["exact_survival"][2], 0.6934, 1e-4);
    for length in 0..6 {
        close(&runs[1]["survival"][length], number(&runs[1]["exact_survival"][length]), 0.008);
    }
}
