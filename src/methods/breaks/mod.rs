//! Pipe breaks with a short recorded history: two models, their forecasts, and two simulation studies.

pub mod compare;
mod derivatives;
pub mod design;
pub mod fit;
pub mod forecast;
pub mod likelihood;

use schemars::JsonSchema;
use serde::Deserialize;

use crate::diagnostic::Fault;
use crate::model::Model;
use crate::source::{Numeric, Place, no_formulas};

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

pub fn positive_list(model: &Model, place: Place, field: &Numeric) -> Option<Vec<f64>> {
    let values = model.reader().constants(place, field)?;
    match !values.is_empty() && values.iter().all(|x| *x > 0.0 && x.is_finite()) {
        true => Some(values),
        false => model.refuse(
            place,
            Fault::new(format!("`{}` must be positive numbers", place.name()))
                .hint("give at least one, and no empty cell"),
        ),
    }
}

/// The slope of y on x, by least squares.
pub fn slope(points: &[(f64, f64)]) -> f64 {
    let mean = |of: fn(&(f64, f64)) -> f64| points.iter().map(of).sum::<f64>() / points.len() as f64;
    let x_mean = mean(|point| point.0);
    let y_mean = mean(|point| point.1);
    let across =
        |of: &dyn Fn(&(f64, f64)) -> f64| points.iter().map(|point| (point.0 - x_mean) * of(point)).sum::<f64>();
    across(&|point| point.1 - y_mean) / across(&|point| point.0 - x_mean)
}
