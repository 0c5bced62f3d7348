//! A second pair of eyes on a model that is valid: warnings of the slips that give a wrong number that looks right.
//! Each check keeps silent unless it is nearly sure, since false alarms teach people to ignore warnings.

mod extremes;
mod magnitudes;
mod ratio;
mod reach;
mod units;
mod unused;

pub use self::extremes::extreme_limit_states;
pub use self::unused::{unused_parameters, unused_variables};
use crate::message::Message;
use crate::methods::{Analyses, warnings_on_records};
use crate::model::Model;
use crate::results::Warning;

/// What the model alone gives away.
pub struct Review {
    pub warnings: Vec<Warning>,
    /// The limit states whose margin is a bare ratio. That explains any extreme result of theirs.
    pub ratios: Vec<String>,
}

impl Review {
    /// For a sound model in the view by moments, whose programs cannot start yet.
    pub fn of(model: &Model, analyses: &Analyses) -> Self {
        let mut warnings = units::warnings(model, analyses);
        let mut ratios = Vec::new();
        for (name, warning) in ratio::bare_ratios(model) {
            ratios.push(name.to_string());
            warnings.push(warning);
        }
        warnings.extend(magnitudes::covs_in_percent(model));
        warnings.extend(magnitudes::targets_of_another_kind(model));
        warnings.extend(warnings_on_records(model, analyses));
        Self { warnings, ratios }
    }
}

fn implausible(message: Message) -> Warning {
    Warning::new("implausible", message)
}
