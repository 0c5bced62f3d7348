use crate::harness::*;

fn shard(folder: &Folder, scenario: &str, count: u32, flags: &[&str]) -> Vec<String> {
    let write = |index: u32| {
        let outcome =
            folder.command(&[&["run", scenario, "--out=parts", &format!("--shard={index}/{count}")], flags].concat());
        outcome.prints(0, &[]);
        outcome.stdout.trim().trim_start_matches("wrote ").to_string()
    };
    (1..=count).rev().map(write).collect()
}

fn merge(folder: &Folder, scenario: &str, shards: &[String]) -> Outcome {
    folder.command(
        &["merge", scenario, "--out=merged"].into_iter().chain(shards.iter().map(String::as_str)).collect::<Vec<_>>(),
    )
}

#[test]
fn merged_shards_have_the_bytes_of_one_run() {
    let folder = Folder::with(&format!(
        "{LINEAR}variables.v = {{ law = 'gamma', shape = 2, scale = 1, size = 3 }}
        quantities.root = 'sqrt(R - 12)'
        limit_states.each.g = '7 - v'
        limit_states.sometimes.g = 'root - 1'
        analyses.plain = {{ method = 'monte_carlo', samples = 300_001, outputs = ['S', 'v', 'root'] }}
        analyses.lost = {{ method = 'monte_carlo', samples = 1e6, limit_states = ['sometimes'] }}
        analyses.tiny = {{ method = 'monte_carlo', samples = 5, on_undefined = 'fail', outputs = ['root'], sweep.mu = [12, 20] }}
        analyses.long = {{ method = 'monte_carlo', samples = 999, on_undefined = 'safe', sweep.mu = {{ from = 1, to = 20, step = 1 }} }}
        analyses.aimed = {{ method = 'monte_carlo', target_cov = 0.1, limit_states = ['g'] }}
        analyses.sobol = {{ method = 'monte_carlo', sampling = 'sobol', samples = 4096, limit_states = ['g'] }}
        analyses.sorm = {{ method = 'sorm', limit_states = ['g'], find = {{ parameter = 'mu', between = [10, 40] }} }}"
    ));
    folder.run(&[]).results_with(3);
    for count in [1, 2, 7] {
        merge(&folder, "study.toml", &shard(&folder, "study.toml", count, &[])).says(3, &["`sometimes`"]);
        assert!(folder.report("merged/study") == folder.report("reports/study"), "{count}");
    }
}

#[test]
fn fits_and_forecasts_pass_through_shards_unchanged() {
    for name in ["drip-emitters", "pipe-breaks", "flood-record", "reno-channel"] {
        let folder = crate::shipped::shipped(name).0;
        let scenario = project(&format!("scenarios/{name}.toml"));
        shard(&folder, &scenario, 2, &[]);
        merge(&folder, &scenario, &["parts".into()]).prints(0, &[]);
        assert!(folder.report(&format!("merged/{name}")) == folder.report(&format!("reports/{name}")), "{name}");
    }
}

#[test]
fn a_missing_repeated_foreign_or_damaged_shard_is_refused_by_name() {
    let folder = Folder::with(&format!("{LINEAR}data.d.file = 'd.csv'\nanalyses.a.method = 'monte_carlo'"));
    let all = shard(folder.write("d.csv", "a\n1"), "study.toml", 3, &[]);
    let refused = |shards: &[String], words: &[&str]| merge(&folder, "study.toml", shards).says(2, words);
    refused(&all[..2], &["missing", "shard-1-of-3.json"]);
    refused(&[&all[..], &all[..1]].concat(), &["repeated", "shard-3-of-3.json"]);
    refused(&[&all[..], &shard(&folder, "study.toml", 1, &[])].concat(), &["shard-1-of-1.json", "one of 3"]);
    refused(&shard(&folder, "study.toml", 1, &["--seed=4"]), &["shard-1-of-1.json", "seed 4, not 0"]);
    refused(&shard(&folder, "study.toml", 1, &["--set=mu=3"]), &["shard-1-of-1.json", "--set=mu=3"]);
    folder.write(&all[1], folder.read(&all[1]).replacen("\"failures\":", "\"failures\":1", 1));
    refused(&all, &["shard-2-of-3.json", "damaged"]);
    folder.write("d.csv", "a\n2");
    refused(&all[..1], &["shard-3-of-3.json", "other data", "d.csv"]);
    folder.run(&["--shard=4/3"]).says(2, &["I from 1 to N"]);
    assert!(!folder.path("merged").exists());
}
