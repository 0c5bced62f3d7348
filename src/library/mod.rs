//! The public interface. Its types are its own, so that those inside the crate stay free to change.

mod error;
mod figures;
mod report;
mod results;
mod scenario;

pub use self::error::Error;
pub use self::figures::{DesignPoint, Estimate, Fit, FitEstimate, Found, Output, Warning};
pub use self::report::Report;
pub use self::results::{Results, Run};
pub use self::scenario::Scenario;
