//! A dated series turned into what is fitted: its yearly maxima and minima, and its peaks over a threshold.

mod outline;
mod peaks;
mod reading;
mod series;
mod years;

use std::sync::{Arc, Mutex, PoisonError};

use schemars::JsonSchema;
use serde::Deserialize;

use self::series::Series;
use self::years::Years;
pub use self::years::not_stationary;
use super::inputs::Inputs;
use super::port::Port;
use super::unit::PortUnit;
use super::{Built, Outputs, System};
use crate::cells::When;
use crate::diagnostic::{Checked, fault};
use crate::formula::{Expr, Value};
use crate::message::Key;
use crate::numeric::recent::Recent;
use crate::results::{Drawing, MeanExcess, RecordSummary};
use crate::source::{Kept, Numeric, keys};

const YEAR_STARTS: Port = Port::any("year_starts", PortUnit::Number).with_default(1.0);
const MIN_COVERAGE: Port =
    Port::not_negative("min_coverage", PortUnit::Share).at_most(1.0, Key("extremes-share-of-days")).with_default(0.8);
const THRESHOLD: Port = Port::any("threshold", PortUnit::OfValues);
const SEPARATION: Port = Port::not_negative("separation", PortUnit::Days).with_default(7.0);

const DAYS_A_YEAR: f64 = 365.25;
/// Models that filter the table differently have different columns, so more than one series is kept.
const SERIES_KEPT: usize = 3;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct Extremes {
        /// The column of dates, with or without the time of day, in any order.
        date: Numeric,
        /// The column of readings; an empty cell is a gap. The outputs are in its unit.
        value: Numeric,
        /// The month in which a year starts, such as 10 for a water year from October. Default: 1.
        year_starts: Option<Numeric>,
        /// A year with a smaller share of its days on record is left out. Default: 0.8.
        min_coverage: Option<Numeric>,
        /// The level over which peaks are taken; it adds the outputs `peak` and `rate`.
        threshold: Option<Numeric>,
        /// A cluster ends when the next exceedance is more than so many days after the last. Default: 7.
        separation: Option<Numeric>,
        #[serde(skip)]
        records: Kept<Mutex<Vec<Arc<Record>>>>,
    }
}

/// The keys that are single numbers.
struct Rules {
    first_month: i8,
    min_coverage: f64,
    threshold: Option<f64>,
    separation: f64,
}

/// A series, with all that takes a pass over it and is too costly to repeat at every point of a sweep.
struct Record {
    /// The dates and the values from which it was read.
    sources: [Value; 2],
    series: Series,
    outline: Vec<Vec<[f64; 2]>>,
    years: Recent<Arc<Years>, 4>,
    peaks: Recent<Arc<[[f64; 2]]>, 64>,
    mean_excess: Recent<Vec<MeanExcess>, 64>,
}

impl System for Extremes {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let dates = inputs.raw("date", &self.date);
        let values = inputs.measured("value", &self.value)?;
        // It comes first, so that the threshold takes its unit and the column stays as it is.
        let values = inputs.converted("value", PortUnit::OfValues, values)?;
        let rules = self.rules(inputs);
        let record = self.record(inputs, [dates?, values])?;
        let rules = rules?;

        let years = record.years(&rules);
        if years.kept().next().is_none() && rules.threshold.is_none() {
            let fault = fault!("extremes-no-year", least = rules.min_coverage, best = years.best_coverage());
            return inputs.refuse(MIN_COVERAGE.key, fault);
        }
        let unit = inputs.unit_of_output(PortUnit::OfValues);
        let mut warnings = record.series.warnings.clone();
        warnings.extend(years.warnings(inputs.name(), unit.as_ref()));

        let peaks = record.peaks(&rules);
        let mut outputs: Outputs = vec![
            ("year", PortUnit::Number, years.kept().map(|year| f64::from(year.year)).collect()),
            ("maximum", PortUnit::OfValues, years.kept().map(|year| year.maximum).collect()),
            ("minimum", PortUnit::OfValues, years.kept().map(|year| year.minimum).collect()),
        ];
        if let Some(peaks) = &peaks {
            let rate = peaks.len() as f64 * DAYS_A_YEAR / record.series.days_on_record();
            outputs.push(("peak", PortUnit::OfValues, peaks.iter().map(|[_, value]| *value).collect()));
            outputs.push(("rate", PortUnit::PerYear, rate.into()));
        }
        let summary = record.summary(&rules, &years, peaks.as_deref().unwrap_or_default());
        Ok(Built { drawing: Some(Drawing::Record(Box::new(summary))), warnings, ..Built::giving(inputs, outputs) })
    }
}

impl Extremes {
    fn rules(&self, inputs: &Inputs) -> Checked<Rules> {
        let first_month = match &self.year_starts {
            Some(field) => inputs.count(YEAR_STARTS.key, field, 1..=12),
            None => Ok(inputs.take_default(YEAR_STARTS) as u64),
        };
        let min_coverage = inputs.scalar_or_default(MIN_COVERAGE, &self.min_coverage);
        let threshold = inputs.optional_scalar(THRESHOLD, &self.threshold);
        let separation = inputs.scalar_or_default(SEPARATION, &self.separation);
        inputs.outcome()?;
        let fixed = |port: Port, input: Expr| inputs.numbers(port.key, Value::Scalar(input.term)).map(|all| all[0]);
        Ok(Rules {
            first_month: first_month? as i8,
            min_coverage: fixed(MIN_COVERAGE, min_coverage)?,
            threshold: threshold.map(|threshold| fixed(THRESHOLD, threshold)).transpose()?,
            separation: fixed(SEPARATION, separation)?,
        })
    }

    /// The record of these dates and values, which is read once.
    fn record(&self, inputs: &Inputs, sources: [Value; 2]) -> Checked<Arc<Record>> {
        let kept = || self.records.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept().iter().find(|record| record.is_of(&sources)).cloned();
        if let Some(record) = known {
            return Ok(record);
        }
        let series = reading::series(inputs, &sources[0], &sources[1])?;
        let record = Arc::new(Record::new(sources, series));
        let mut records = kept();
        if records.len() == SERIES_KEPT {
            records.remove(0);
        }
        records.push(record.clone());
        Ok(record)
    }
}

impl Record {
    fn new(sources: [Value; 2], series: Series) -> Self {
        Self {
            sources,
            outline: outline::of(&series),
            series,
            years: Recent::default(),
            peaks: Recent::default(),
            mean_excess: Recent::default(),
        }
    }

    /// A plain column is the same object in every model.
    fn is_of(&self, sources: &[Value; 2]) -> bool {
        self.sources.iter().zip(sources).all(|pair| match pair {
            (Value::Column(own), Value::Column(other)) => Arc::ptr_eq(own, other),
            (Value::Vector(own), Value::Vector(other)) => own == other,
            _ => false,
        })
    }

    fn years(&self, rules: &Rules) -> Arc<Years> {
        let compute = || Arc::new(Years::of(&self.series, rules.first_month, rules.min_coverage));
        self.years.get(&[rules.first_month.into(), rules.min_coverage], compute)
    }

    fn peaks(&self, rules: &Rules) -> Option<Arc<[[f64; 2]]>> {
        let threshold = rules.threshold?;
        let compute = || peaks::declustered(&self.series.readings, threshold, rules.separation).into();
        Some(self.peaks.get(&[threshold, rules.separation], compute))
    }

    fn summary(&self, rules: &Rules, years: &Years, peaks: &[[f64; 2]]) -> RecordSummary {
        let series = &self.series;
        let lowest = series.high_level.min(rules.threshold.unwrap_or(f64::INFINITY));
        let mean_excess = || peaks::mean_excess(&series.readings, lowest, rules.separation);
        RecordSummary {
            first: When::text_of(series.first()),
            last: When::text_of(series.last()),
            readings: series.readings.len(),
            days_on_record: series.days_on_record(),
            outline: self.outline.clone(),
            years: years.all.clone(),
            trend: years.stored_trend(),
            threshold: rules.threshold,
            separation: rules.separation,
            peaks: outline::highest(peaks),
            mean_excess: self.mean_excess.get(&[lowest, rules.separation], mean_excess),
        }
    }
}
