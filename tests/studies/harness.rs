//! Runs the command in a scratch folder.

use std::path::{Path, PathBuf};

use serde_json::Value;

pub struct Folder(tempfile::TempDir);

pub struct Outcome {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    /// A folder with `study.toml` in it; the `format` line is added.
    pub fn with(scenario: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("study.toml", format!("format = 1\n{scenario}"));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command_with(&self, level: &str, arguments: &[&str]) -> Outcome {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_betaline"));
        let output = command.current_dir(self.0.path()).env("BETALINE_SIMD", level).args(arguments).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { code: output.status.code().unwrap(), stdout, stderr }
    }

    pub fn command(&self, arguments: &[&str]) -> Outcome {
        self.command_with("", arguments)
    }

    /// Starts the command, with its standard error in `stderr.txt`.
    pub fn start(&self, arguments: &[&str]) -> Running {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_betaline"));
        command.current_dir(self.0.path()).args(arguments).stdout(std::process::Stdio::null());
        Running(command.stderr(std::fs::File::create(self.path("stderr.txt")).unwrap()).spawn().unwrap())
    }

    /// Each file of a report, with its text.
    pub fn report(&self, folder: &str) -> Vec<(String, String)> {
        self.read(&format!("{folder}/.betaline-files"))
            .lines()
            .map(|name| (name.into(), self.read(&format!("{folder}/{name}"))))
            .collect()
    }

    /// Runs `study.toml` with `--json` and these flags.
    pub fn run(&self, flags: &[&str]) -> Outcome {
        self.command(&[&["run", "study.toml", "--json"], flags].concat())
    }
}

/// Killed when dropped.
pub struct Running(pub std::process::Child);

impl Running {
    /// As Ctrl-C does; gives the exit code.
    #[cfg(unix)]
    pub fn interrupt(&mut self) -> Option<i32> {
        rustix::process::kill_process(rustix::process::Pid::from_child(&self.0), rustix::process::Signal::INT).unwrap();
        self.0.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[track_caller]
pub fn wait_until(mut holds: impl FnMut() -> bool) {
    let waited = (0..12_000).find(|_| holds() || (std::thread::sleep(std::time::Duration::from_millis(10)), false).1);
    assert!(waited.is_some(), "it never came to pass");
}

impl Outcome {
    #[track_caller]
    pub fn prints(&self, code: i32, words: &[&str]) {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        for word in words {
            assert!(self.stdout.contains(word), "no `{word}` in:\n{}", self.stdout);
        }
    }

    /// The results, which must fit their schema, of a run that ended with `code`.
    #[track_caller]
    pub fn results_with(&self, code: i32) -> Value {
        static SCHEMA: std::sync::LazyLock<jsonschema::Validator> = std::sync::LazyLock::new(|| {
            jsonschema::validator_for(&serde_json::from_str(include_str!("../../schemas/results.schema.json")).unwrap())
                .unwrap()
        });
        assert_eq!(self.code, code, "{}", self.stderr);
        let results = serde_json::from_str(&self.stdout).unwrap();
        SCHEMA.validate(&results).map_err(|error| error.instance_path().to_string()).unwrap();
        assert!(betaline::Results::from_json(&self.stdout).unwrap().to_json() == self.stdout);
        results
    }

    #[track_caller]
    pub fn results(&self) -> Value {
        self.results_with(0)
    }

    #[track_caller]
    pub fn says(&self, code: i32, words: &[&str]) {
        assert_eq!(self.code, code, "{}", self.stderr);
        for word in words {
            assert!(self.stderr.contains(word), "no `{word}` in:\n{}", self.stderr);
        }
    }
}

#[track_caller]
pub fn run(scenario: &str) -> Value {
    Folder::with(scenario).run(&[]).results()
}

/// The scenario is refused with these words, and nothing is written.
#[track_caller]
pub fn refused(scenario: &str, words: &[&str]) {
    let folder = Folder::with(scenario);
    folder.run(&[]).says(2, words);
    assert!(!folder.path("reports").exists());
}

pub fn project(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path).display().to_string()
}

pub fn first_run<'r>(results: &'r Value, analysis: &str) -> &'r Value {
    &results["analyses"][analysis]["runs"][0]
}

/// The limit state `g` in an analysis's first run.
pub fn g<'r>(results: &'r Value, analysis: &str) -> &'r Value {
    &first_run(results, analysis)["limit_states"]["g"]
}

pub fn has_warning(run: &Value, code: &str) -> bool {
    run["warnings"].as_array().unwrap().iter().any(|warning| warning["code"] == code)
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[track_caller]
pub fn close(actual: &Value, expected: f64, relative: f64) {
    assert!((number(actual) - expected).abs() <= relative * expected.abs(), "{actual} for {expected}");
}

/// A sampled estimate lies within four of its standard errors of the truth.
#[track_caller]
pub fn agrees(found: &Value, pf: f64) {
    assert!((number(&found["pf"]) - pf).abs() <= 4.0 * number(&found["std_error"]), "{} for {pf}", found["pf"]);
}

/// The standard normal probability above `beta`.
pub fn tail(beta: f64) -> f64 {
    0.5 * libm::erfc(beta / 2f64.sqrt())
}

/// Standard normal variables with these names.
pub fn normals(names: &str) -> String {
    names.split(' ').map(|name| format!("variables.{name} = {{ law = 'normal', mean = 0, std = 1 }}\n")).collect()
}

pub const LINEAR: &str = r#"
parameters.mu = 20
variables.R = { law = "normal", mean = "mu", std = 2 }
variables.S = { law = "normal", mean = 10, std = 3 }
limit_states.g = { g = "R - S", target = { beta = 3.8 } }
"#;
