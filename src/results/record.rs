//! What the figures of a dated series need. Times are years with their fraction.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct RecordSummary {
    /// The date of the first reading.
    pub first: String,
    /// The date of the last reading.
    pub last: String,
    pub readings: usize,
    pub days_on_record: f64,
    /// For each stretch without a gap, the times and values of its lowest and highest readings.
    pub outline: Vec<Vec<[f64; 2]>>,
    /// Those that have a reading.
    pub years: Vec<RecordYear>,
    /// Of the yearly maxima, if they are enough and vary.
    pub trend: Option<RecordTrend>,
    pub threshold: Option<f64>,
    /// In days.
    pub separation: f64,
    /// The times and values of the highest peaks.
    pub peaks: Vec<[f64; 2]>,
    pub mean_excess: Vec<MeanExcess>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct RecordYear {
    /// The calendar year in which it ends.
    pub year: i32,
    /// The share of its days that are on record.
    pub coverage: f64,
    /// Whether that share reaches `min_coverage`.
    pub kept: bool,
    pub maximum: f64,
    pub minimum: f64,
    /// Of the maximum.
    pub date: String,
    /// Of the maximum.
    pub time: f64,
}

/// Mann and Kendall's test, and Sen's slope.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct RecordTrend {
    /// The rising pairs of years less the falling ones.
    pub statistic: f64,
    /// Two-sided.
    pub p_value: f64,
    /// A year.
    pub slope: f64,
    /// The median year and the median maximum.
    pub centre: [f64; 2],
}

/// By how much the peaks exceed a threshold, on average.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct MeanExcess {
    pub threshold: f64,
    pub mean: f64,
    /// Of its 95% interval.
    pub half_width: f64,
}
