use crate::harness::*;

const EVERYTHING: &str = r#"
[parameters]
p = 1.7
[variables]
a = { law = "lognormal", mean = 3, cov = 0.2 }
b = { law = "weibull", shape = 2.2, scale = 1.5 }
c = { law = "gamma", shape = 3, scale = 0.3 }
d = { law = "gumbel", mean = 1, std = 0.2, truncate = { lower = 0.5 } }
e = { law = "normal", mean = 0, std = 0.1, positions = [0, 1, 3], correlation_length = 2 }
[[correlations]]
between = ["a", "b"]
pearson = 0.3
[quantities]
y = "a^p + exp(sum(e)) - solve(z, z^3 + z - b*c, 0, 50) - ln(1 + d)"
[limit_states.g]
g = "y - 0.8"
[analyses]
form = { method = "form" }
mc = { method = "monte_carlo", samples = 150001, outputs = ["y", "e"], sweep = { p = [1.2, 1.7] } }
stopped = { method = "monte_carlo", target_cov = 0.2, max_calls = 300000 }
sorm = { method = "sorm" }
auto = { method = "auto", max_calls = 8000 }
weighted = { method = "importance_sampling", samples = 3000 }
subset = { method = "subset", samples = 1000 }
latin = { method = "monte_carlo", sampling = "latin_hypercube", samples = 9000, outputs = ["y"] }
sobol = { method = "monte_carlo", sampling = "sobol", target_cov = 0.1, max_calls = 50000 }
indices = { method = "sobol_indices", outputs = ["c * d + e[1]"], samples = 4000 }
"#;

#[test]
fn every_thread_count_and_vector_level_gives_the_same_bytes() {
    let folder = Folder::with(EVERYTHING);
    let files = |level: &str, threads: &str| {
        folder.command_with(level, &["run", "study.toml", "--threads", threads]).says(0, &[]);
        ["results.json", "report.md", "report.html"].map(|name| folder.read(&format!("reports/study/{name}")))
    };
    let reference = files("scalar", "1");
    for (level, threads) in [("avx2", "2"), ("avx512", "1"), ("avx512", "7")] {
        assert!(files(level, threads) == reference, "{level} on {threads} threads");
    }
}

#[test]
fn reordering_the_file_or_adding_to_it_moves_no_number() {
    let mut lines: Vec<&str> = EVERYTHING.lines().collect();
    lines[4..9].reverse();
    lines.insert(6, "aa = { law = 'normal', mean = 0, std = 1 }");
    let before = run(EVERYTHING);
    let after = run(&(lines.join("\n") + "\nmore = { method = 'fosm' }"));
    for analysis in ["form", "mc", "stopped", "subset", "latin", "sobol", "indices"] {
        assert_eq!(before["analyses"][analysis], after["analyses"][analysis]);
    }
    assert!(has_warning(&after, "unused_variable") && !has_warning(&before, "unused_variable"));
}

#[test]
fn more_samples_extend_the_earlier_ones_and_the_seed_changes_them() {
    let folder = Folder::with(&format!(
        "{LINEAR}parameters.n = 1\nanalyses.mc = {{ method = 'monte_carlo', samples = 'n', outputs = ['S'], sweep.n = [1, 2] }}"
    ));
    let results = folder.run(&[]).results();
    let [one, two] = [0, 1].map(|run| &results["analyses"]["mc"]["runs"][run]["outputs"]["S"]["quantiles"]);
    assert!(one["0"] == two["0"] || one["0"] == two["1"]);
    assert_ne!(first_run(&folder.run(&["--seed", "1"]).results(), "mc")["outputs"]["S"]["mean"], one["0"]);
}

#[test]
fn a_seed_keeps_its_draws() {
    let results = run("seed = 2024\nvariables.U = { law = 'uniform', lower = 0, upper = 1, size = 2 }
        analyses.mc = { method = 'monte_carlo', samples = 1, outputs = ['U'] }");
    // From a separate implementation of the recipe in docs/methods.md.
    assert_eq!(
        first_run(&results, "mc")["outputs"]["U"]["mean"],
        serde_json::json!([0.33220789114354676, 0.8059489478626197])
    );
}

#[test]
fn line_ends_and_a_byte_order_mark_change_no_result() {
    let folder = Folder::with(EVERYTHING);
    let clean = folder.run(&["--only", "form"]).results();
    folder.write("study.toml", folder.read("study.toml").replace('\n', "\r\n"));
    assert_eq!(folder.run(&["--only", "form"]).results(), clean);
    folder.write("study.toml", format!("\u{feff}{}", folder.read("study.toml")));
    assert_eq!(folder.run(&["--only", "form"]).results()["analyses"], clean["analyses"]);
}
