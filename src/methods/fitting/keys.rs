//! The keys that the fitting methods share, and the unit that their values give to the estimates.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::Fitter;
use super::lending::Remembered;
use crate::diagnostic::Checked;
use crate::laws::{LawName, Scaling};
use crate::methods::{Keys, Solver, solver};
use crate::results::Fit;
use crate::source::{Kept, Numeric, keys};
use crate::systems::Yardstick;
use crate::units::Unit;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct FittingKeys {
        /// The continuous laws to fit; they are ranked by AIC.
        #[schemars(length(min = 1))]
        pub laws: Vec<LawName>,
        /// The observed values or times; the estimates are in their unit.
        pub values: Option<Numeric>,
        /// With `values`: 1 for a failure, 0 for a unit still running. Default: all 1.
        pub failed: Option<Numeric>,
        /// Instead of `values`: the start of the interval that holds each failure; empty or -inf leaves it open.
        pub lower: Option<Numeric>,
        /// The end of that interval; empty or inf for a unit still running.
        pub upper: Option<Numeric>,
        /// The units in each row. Default: 1.
        pub counts: Option<Numeric>,
        /// The age at which each unit came under observation.
        pub entry: Option<Numeric>,
        /// A column: one run for each of its values, and a test that they differ.
        pub group_by: Option<Numeric>,
        /// The probabilities of the quantiles to report, such as 0.1 for the B10 life.
        pub probabilities: Option<Numeric>,
        /// The return periods of the levels to report: in observations, or with `per_year` in years.
        pub return_periods: Option<Numeric>,
        /// Events a year, if the values are not one a year: the level of period T is exceeded by one event in T times
        /// this.
        pub per_year: Option<Numeric>,
        /// Values for `location` (weibull, frechet, rayleigh, exponential, generalized_pareto) or `lower` and `upper`
        /// (beta), instead of their defaults. Without it, `l_moments` and `moments` fit that of generalized_pareto.
        #[serde(default)]
        pub fixed: IndexMap<String, Numeric>,
        #[serde(skip)]
        pub(super) remembered: Kept<Remembered>,
    }
}

impl FittingKeys {
    /// The unit of the values, or of the first end of their intervals that has one.
    pub(super) fn yardstick(&self, keys: Keys) -> Checked<Yardstick> {
        let reader = keys.model.reader();
        let mut yardstick = Yardstick::bare("values");
        for (key, field) in [("values", &self.values), ("lower", &self.lower), ("upper", &self.upper)] {
            if let Some(field) = field
                && reader.checks_units()
                && yardstick.unit.is_none()
            {
                yardstick = Yardstick::of(key, &reader.measured(keys.place.key(key), field)?);
            }
        }
        Ok(yardstick)
    }
}

impl Fitter<'_> {
    /// As `prepare`, with the name of the values and the units written in the results.
    pub fn prepare_with_units(self, keys: Keys) -> Checked<Solver> {
        let solve = self.prepare(keys)?;
        let unit = self.keys.yardstick(keys)?.shown().cloned();
        let values = self.keys.values.as_ref().or(self.keys.lower.as_ref()).and_then(name_in);
        Ok(solver(move |problem| {
            let mut analysis = solve(problem);
            for fit in analysis.runs.iter_mut().flat_map(|run| run.fits.values_mut()) {
                fit.values.clone_from(&values);
                if let Some(unit) = &unit {
                    write_units(fit, unit);
                }
            }
            analysis
        }))
    }
}

/// A list of numbers has none.
fn name_in(field: &Numeric) -> Option<String> {
    matches!(field, Numeric::Formula(_)).then(|| field.to_string())
}

/// `unit` is that of the values.
fn write_units(fit: &mut Fit, unit: &Unit) {
    fit.unit = Some(unit.to_string());
    for (name, estimate) in &mut fit.parameters {
        estimate.unit = unit_of_parameter(name, unit);
    }
    for level in fit.quantiles.iter_mut().chain(&mut fit.return_levels).flatten() {
        level.unit = Some(unit.to_string());
    }
}

/// `None` for a shape.
fn unit_of_parameter(name: &str, of_values: &Unit) -> Option<String> {
    match Scaling::of(name) {
        Scaling::Level | Scaling::Spread => Some(of_values.to_string()),
        Scaling::Rate => Some(Unit::ONE.over(of_values).to_string()),
        Scaling::Logarithm => Some(format!("ln({of_values})")),
        Scaling::DecimalLogarithm => Some(format!("log10({of_values})")),
        Scaling::Pure => None,
    }
}
