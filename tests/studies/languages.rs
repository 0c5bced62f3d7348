//! Errors and warnings in French.

use crate::harness::*;

fn check_in(language: &str, folder: &Folder) -> String {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_betaline"));
    command.current_dir(folder.path("")).env("BETALINE_LANGUAGE", language).args(["check", "study.toml"]);
    String::from_utf8(command.output().unwrap().stderr).unwrap().replace('\u{a0}', " ")
}

#[test]
fn the_console_gives_a_cause_and_its_remedy_in_the_language_asked_for() {
    let folder = Folder::with(&format!("{LINEAR}analyses.a = {{ method = 'subset', level_probability = 0.7 }}"));
    let french = check_in("fr", &folder);
    assert!(french.contains("`level_probability` ne peut pas valoir 0,7"), "{french}");
    assert!(french.contains("il faut un nombre de 0,01 à 0,5"), "{french}");
    assert!(check_in("", &folder).contains("it must be from 0.01 to 0.5"));
    assert!(check_in("de", &folder).contains("it must be `en` or `fr`"));
}

#[test]
fn a_count_of_one_is_singular() {
    let results = run(&format!("{LINEAR}analyses.a = {{ method = 'monte_carlo', samples = 1 }}"));
    let message = first_run(&results, "a")["warnings"][0]["message"].as_str().unwrap();
    assert!(message.contains("in 1 sample,"), "{message}");
}

#[test]
fn shards_carry_their_translations_to_the_report() {
    let scenario = "report.language = 'fr'
        parameters.shift = 0
        variables.x = { law = 'normal', mean = -1, std = 1 }
        limit_states.g.g = 'sqrt(x + shift)'
        analyses.a = { method = 'fosm', sweep.shift = [0, 0.5] }";
    let folder = Folder::with(scenario);
    folder.command(&["run", "study.toml", "--out", "whole"]).says(3, &["is undefined"]);
    for share in ["1/2", "2/2"] {
        folder.command(&["run", "study.toml", "--shard", share]).prints(0, &[]);
    }
    folder.command(&["merge", "study.toml", "reports/study", "--out", "merged"]).says(3, &[]);
    assert_eq!(folder.report("merged/study"), folder.report("whole/study"));
    let page = folder.read("merged/study/report.md");
    assert!(page.contains("n’est pas défini") && !page.contains("undefined"), "{page}");
}

#[test]
fn tables_for_programs_are_the_same_in_any_language() {
    let scenario = format!(
        "{LINEAR}systems.t = {{ kind = 'drip_line', time = [0, 1], mean_flow = [4, 2], flow_std = 0.1 }}
        analyses.a = {{ method = 'evaluate', sweep.mu = [20.5, 21.5] }}\n"
    );
    let [english, french] = ["en", "fr"].map(|language| {
        let folder = Folder::with(&format!("{scenario}report.language = '{language}'"));
        folder.run(&[]).results();
        folder.read("reports/study/tables/a.csv")
    });
    assert!(english.contains("g of g"), "{english}");
    assert_eq!(english, french);
}
