//! Pipe breaks with a short recorded history: two models, their fits and their forecasts.

mod backtest;
pub mod compare;
mod derivatives;
mod describe;
pub mod design;
pub mod fit;
pub mod forecast;
mod likelihood;
pub mod point;

use schemars::JsonSchema;
use serde::Deserialize;

use crate::diagnostic::{Checked, fault};
use crate::source::{Numeric, Place, Reader, no_formulas};

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum BreakLaw {
    /// A Weibull time to the first break, then breaks at a steady rate (Mailhot and others, 2000).
    #[default]
    WeibullExponential,
    /// Le Gat's linearly extended Yule process: the rate grows with age and with each break.
    Leyp,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Intervals {
    /// Each parameter on its own.
    #[default]
    Profile,
    /// The extent of the joint region of all the parameters.
    Joint,
    /// Standard errors only, which is faster on a large network.
    None,
}

no_formulas!(BreakLaw, Intervals);

/// At least one number, and all of them positive.
pub fn positive_list(reader: Reader, place: Place, field: &Numeric) -> Checked<Vec<f64>> {
    let values = reader.constants(place, field)?;
    if values.is_empty() || !values.iter().all(|x| *x > 0.0 && x.is_finite()) {
        return reader.refuse(place, fault!("break-list-not-positive", key = place.name()));
    }
    Ok(values)
}

/// The slope of y on x, by least squares; NaN for fewer than two points.
pub fn slope(points: &[(f64, f64)]) -> f64 {
    let count = points.len() as f64;
    let x_mean = points.iter().map(|(x, _)| x).sum::<f64>() / count;
    let y_mean = points.iter().map(|(_, y)| y).sum::<f64>() / count;
    let xy: f64 = points.iter().map(|(x, y)| (x - x_mean) * (y - y_mean)).sum();
    let xx: f64 = points.iter().map(|(x, _)| (x - x_mean) * (x - x_mean)).sum();
    xy / xx
}
