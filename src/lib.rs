//! Reliability studies from one TOML file: load a scenario, run it, read the results, render the report.
//!
//! ```
//! use betaline::{Options, Report, Scenario};
//!
//! let text = r#"
//!     format = 1
//!     parameters.load = 10
//!     variables.R = { law = "normal", mean = 20, std = 2 }
//!     limit_states.yielding = { g = "R - load", target = { beta = 3 } }
//!     analyses.check = { method = "form" }
//!     analyses.design = { method = "form", find = { parameter = "load", between = [1, 19] } }
//! "#;
//! let options = Options::default().with_parameter("load", 12.0);
//! let results = Scenario::from_text(text, "rod.toml", &options)?.run();
//!
//! let yielding = results.estimate("check", 0, "yielding").ok_or("no such result")?;
//! assert!(yielding.beta.is_some_and(|beta| (beta - 4.0).abs() < 1e-6));
//!
//! let design = results.run("design", 0).and_then(|run| run.found()).ok_or("no search")?;
//! assert!(design.value.is_some_and(|load| (load - 14.0).abs() < 1e-6));
//!
//! for warning in results.warnings() {
//!     eprintln!("{}: {}", warning.code, warning.message);
//! }
//! let report = Report::render(&results)?;
//! assert!(report.files().any(|(name, _)| name == "report.html"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Scenario::open`] reads a file, and [`Scenario::run_watched`] tells of progress and can be cancelled.

mod cells;
mod cli;
mod data;
mod diagnostic;
mod files;
mod formula;
#[cfg(any(fuzzing, test))]
#[doc(hidden)]
pub mod fuzzing;
mod laws;
mod library;
mod message;
mod methods;
mod model;
mod numeric;
mod report;
mod resolve;
mod results;
mod scenario;
mod source;
mod study;
mod systems;
mod units;

#[doc(hidden)]
pub use cli::command_line;
pub use diagnostic::Diagnostic;
pub use library::{
    DesignPoint, Error, Estimate, Fit, FitEstimate, Found, Output, Report, Results, Run, Scenario, Warning,
};
pub use results::{Status, Verdict};
pub use study::{Options, Watcher};
