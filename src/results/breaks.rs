//! What the pipe-break methods found.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Coordinate, Histogram, Number};
use crate::message::Message;

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct NetworkSummary {
    pub whole: ClassRate,
    pub left_out: Vec<LeftOut>,
    pub by_class: IndexMap<String, Vec<ClassRate>>,
    pub by_year: Vec<ClassRate>,
    /// The share of breaks followed by another on the same pipe within a year.
    pub repeat_within_a_year: Number,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct LeftOut {
    pub what: Message,
    pub count: usize,
    pub first_rows: Vec<u32>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct ClassRate {
    pub class: Message,
    pub pipes: usize,
    pub kilometres: f64,
    pub breaks: usize,
    /// Breaks per 100 km and year in service.
    pub rate: f64,
}

/// The joint 95% region, projected on two parameters.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Region {
    pub axes: [String; 2],
    pub outline: Vec<[f64; 2]>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Forecast {
    /// The point of the sweep.
    pub at: IndexMap<String, Coordinate>,
    pub years: Vec<ForecastYear>,
    pub ranking: Ranking,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct ForecastYear {
    /// The calendar year in which it starts.
    pub year: i32,
    pub expected: Number,
    /// 95%, for the count itself: chance and the fit's uncertainty together.
    pub interval: [Number; 2],
}

/// Every pipe in service, by falling expected breaks a metre; one list a column.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct Ranking {
    pub id: Vec<String>,
    /// A position in `groups`.
    pub group: Vec<u32>,
    pub groups: Vec<String>,
    pub laid: Vec<i16>,
    pub length: Vec<f64>,
    pub past_breaks: Vec<u32>,
    /// Over the whole forecast.
    pub expected: Vec<Number>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Backtest {
    pub at: IndexMap<String, Coordinate>,
    /// The first day of the test.
    pub from: String,
    pub observed: usize,
    pub expected: Number,
    pub found: Vec<Catch>,
    /// The same, at every hundredth of the length.
    pub curve: Vec<Catch>,
}

/// The share of the test's breaks that fell on the top-ranked share of length, by each ranking.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Catch {
    pub length_share: f64,
    pub model: f64,
    pub by_age: f64,
    pub by_past_breaks: f64,
}

/// The slope of ln(first hazard) on ln(mean length) over classes of length, at one age.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct LengthExponent {
    pub age: f64,
    pub exponent: f64,
}

/// A parameter's estimates over simulated histories.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct Scatter {
    pub truth: f64,
    pub mean: Number,
    pub std: Number,
    pub median: Number,
    /// The 5% and 95% quantiles.
    pub range: [Number; 2],
    pub histogram: Option<Histogram>,
}

record! {
    /// A run's fields under the pipe-break methods.
    BreakRun {}
    optional {
        pipes: usize,
        breaks: usize,
        /// The histories of a `break_window_study`, or the segments of each length of a `break_clustering`.
        samples: u64,
        /// `break_window_study`: over the histories whose fit has a maximum.
        parameters: IndexMap<String, Scatter>,
        /// `break_window_study`: the histories whose fit has none.
        no_maximum: usize,
        /// `break_clustering`: the segment lengths, m.
        lengths: Vec<f64>,
        /// `break_clustering`: the simulated share of segments with no break.
        survival: Vec<f64>,
        exact_survival: Vec<f64>,
        /// `break_clustering`: the slope of ln(-ln survival) on ln(length).
        exponent: Number,
    }
}
