//! The crate as another Rust program uses it.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use betaline::{Error, Options, Report, Results, Scenario, Verdict, Watcher};

use crate::harness::*;

fn from_text(text: &str, options: &Options) -> Result<Scenario, Error> {
    Scenario::from_text(&format!("format = 1\n{text}"), "study.toml", options)
}

#[track_caller]
fn near(actual: Option<f64>, expected: f64) {
    assert!(actual.is_some_and(|actual| (actual / expected - 1.0).abs() < 1e-6), "{actual:?} for {expected}");
}

#[test]
fn a_text_gives_the_results_of_a_file_that_holds_it() -> Result<(), Error> {
    let folder =
        Folder::with("data.d.file = 'd.csv'\r\nquantities.total = 'sum(d.x)'\r\nanalyses.a.method = 'evaluate'");
    folder.write("d.csv", "x\n1\n2\n");
    let path = folder.path("study.toml");
    let from_file = Scenario::open(&path, &Options::default())?.run();
    let text = folder.read("study.toml");
    std::fs::remove_file(&path).unwrap();
    let results = Scenario::from_text(&text, &path, &Options::default())?.run();
    assert_eq!(results.to_json(), from_file.to_json());
    assert_eq!(results.run("a", 0).unwrap().value("total"), Some(vec![3.0]));
    Ok(())
}

#[test]
fn parameters_keep_every_bit() -> Result<(), Error> {
    let values = [0.1 + 0.2, -1e-300, 1.234_567_890_123_456_7e22];
    let options = Options::default().with_parameter("x", values[0]).with_array("v", &values);
    let text = "parameters = { x = 0, v = [0] }\nquantities.all = '[x, v]'\nanalyses.a.method = 'evaluate'";
    let found = from_text(text, &options)?.run().run("a", 0).unwrap().value("all").unwrap();
    assert_eq!(found, [&values[..1], &values].concat());
    Ok(())
}

#[test]
fn design_points_found_values_and_warnings_are_typed() -> Result<(), Error> {
    let analyses = "analyses.a = { method = 'form', sweep.mu = [20, 30] }
        analyses.size = { method = 'form', find = { parameter = 'mu', between = [10, 40] } }";
    let results = from_text(&format!("{LINEAR}{}{analyses}", normals("idle")), &Options::default())?.run();
    let spread = 13f64.sqrt();
    for (run, verdict) in results.runs("a").zip([Verdict::Missed, Verdict::Met]) {
        let mu = run.parameter("mu").unwrap();
        let nearest = &run.design_points("g")[0];
        near(Some(nearest.beta), (mu - 10.0) / spread);
        near(Some(nearest.variables["R"][0]), mu - 4.0 * (mu - 10.0) / 13.0);
        near(Some(run.importance("g")["S"]), 9.0 / 13.0);
        assert_eq!(run.estimate("g").unwrap().verdict, Some(verdict));
    }
    assert_eq!(results.runs("a").count(), 2);
    let found = results.run("size", 0).unwrap().found().unwrap();
    near(found.value, 10.0 + 3.8 * spread);
    assert_eq!(found.safe_above, Some(true));
    assert_eq!(results.warnings()[0].code, "unused_variable");
    assert!(format!("{results:?} {:?}", results.run("a", 0)).contains("mu = 20"));
    Ok(())
}

#[test]
fn fits_and_outputs_are_typed() -> Result<(), Error> {
    let text = "analyses.a = { method = 'mle', laws = ['exponential'], values = [1, 2, 3, 6], probabilities = 0.5 }
        variables.u = { law = 'uniform', lower = 0, upper = 2 }
        analyses.b = { method = 'monte_carlo', outputs = ['u'] }";
    let results = from_text(text, &Options::default())?.run();
    let fit = &results.run("a", 0).unwrap().fits()[0];
    assert!(fit.has_maximum && fit.law == "exponential");
    near(fit.parameters["rate"].value, 1.0 / 3.0);
    near(fit.quantiles[0].1.value, 3.0 * std::f64::consts::LN_2);
    assert!((results.run("b", 0).unwrap().output("u").unwrap().mean[0] - 1.0).abs() < 0.01);
    Ok(())
}

#[test]
fn an_error_holds_every_mistake_and_passes_through_a_question_mark() {
    fn attempt() -> Result<Scenario, Box<dyn std::error::Error + Send + Sync>> {
        Ok(from_text("quantities.a = 'x'\nquantities.b = 'y'", &Options::default())?)
    }
    let error = attempt().unwrap_err().downcast::<Error>().unwrap();
    assert_eq!(error.diagnostics().iter().map(|mistake| mistake.line).collect::<Vec<_>>(), [Some(2), Some(3)]);
    assert!(error.to_string().contains("study.toml:3") && !error.is_cancelled());
}

#[derive(Default)]
struct Log(Mutex<Vec<f64>>);

impl Watcher for Log {
    fn progress(&self, _: &str, share: f64) {
        self.0.lock().unwrap().push(share);
    }
}

#[test]
fn watching_changes_nothing_and_ends_at_one() -> Result<(), Error> {
    let scenario = from_text(&format!("{LINEAR}analyses.a.method = 'monte_carlo'"), &Options::default())?;
    let log = Log::default();
    assert_eq!(scenario.run_watched(&log)?.to_json(), scenario.run().to_json());
    let shares = log.0.into_inner().unwrap();
    assert_eq!([shares[0], shares[shares.len() - 1]], [0.0, 1.0]);
    Ok(())
}

/// Cancels at its question of this number, and only then.
struct Fickle(AtomicUsize);

impl Watcher for Fickle {
    fn is_cancelled(&self) -> bool {
        self.0.fetch_sub(1, Ordering::Relaxed) == 1
    }
}

#[test]
fn endless_work_can_be_cancelled_at_any_time() -> Result<(), Error> {
    let endless = [
        "method = 'monte_carlo', samples = 1e13",
        "method = 'monte_carlo', samples = 1e13, find = { parameter = 'mu', between = [10, 40] }",
        "method = 'importance_sampling', samples = 1e13",
        "method = 'auto', target_cov = 1e-9, max_calls = 1e13",
        "method = 'form', sweep.mu = { from = 10, to = 40, step = 0.1 }",
    ];
    for keys in endless {
        let scenario = from_text(&format!("{LINEAR}analyses.a = {{ {keys} }}"), &Options::default())?;
        assert!(scenario.run_watched(&AtomicBool::new(true)).unwrap_err().is_cancelled());
        for question in [2, 3, 5, 9, 30] {
            assert!(scenario.run_watched(&Fickle(question.into())).unwrap_err().is_cancelled(), "{keys}");
        }
    }
    Ok(())
}

#[test]
fn stored_french_results_give_the_same_report() -> Result<(), Error> {
    let text = format!("{LINEAR}report.language = 'fr'\nanalyses.a = {{ method = 'monte_carlo', samples = 10 }}");
    let results = from_text(&text, &Options::default())?.run();
    let fresh = Report::render(&results)?;
    let stored = Report::render(&Results::from_json(&results.to_json())?)?;
    assert!(fresh.files().eq(stored.files()));
    assert!(fresh.files().any(|(name, text)| name == "report.md" && !text.contains("never failed")));
    Ok(())
}
