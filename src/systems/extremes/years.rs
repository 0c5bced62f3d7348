//! The maximum and the minimum of each year, the years left out, and the trend.

use jiff::civil::Date;

use super::outline::in_years;
use super::series::{Series, greatest, least};
use crate::cells::When;
use crate::message::{Message, message};
use crate::numeric::math::round_significant;
use crate::numeric::trend::Trend;
use crate::results::{RecordTrend, RecordYear, Warning};
use crate::systems::unit::amount;
use crate::units::Unit;

pub struct Years {
    /// Those that have a reading, in order. There is at least one.
    pub all: Vec<RecordYear>,
    min_coverage: f64,
    /// Of the maxima that are kept.
    trend: Option<Trend>,
}

/// The first day of the year that ends in the calendar year `year`.
fn start_of(year: i32, first_month: i8) -> f64 {
    let calendar_year = year - i32::from(first_month > 1);
    match Date::new(calendar_year as i16, first_month, 1) {
        Ok(date) => When::Day(date).day(),
        Err(_) => f64::INFINITY.copysign(year.into()),
    }
}

/// The items from the time `start` to just before `end`.
fn between(items: &[[f64; 2]], start: f64, end: f64) -> &[[f64; 2]] {
    let position = |time: f64| items.partition_point(|item| item[0] < time);
    &items[position(start)..position(end)]
}

impl Years {
    pub fn of(series: &Series, first_month: i8, min_coverage: f64) -> Self {
        let mut all = Vec::new();
        for year in i32::from(When::year_of(series.first()))..=i32::from(When::year_of(series.last())) + 1 {
            let start = start_of(year, first_month);
            let end = start_of(year + 1, first_month);
            let readings = between(&series.readings, start, end);
            if readings.is_empty() {
                continue;
            }
            let covered: f64 = between(&series.days, start, end).iter().map(|[_, span]| span).sum();
            let coverage = (covered / (end - start)).min(1.0);
            let [time, maximum] = greatest(readings);
            all.push(RecordYear {
                year,
                coverage,
                kept: coverage >= min_coverage,
                maximum,
                minimum: least(readings)[1],
                date: When::text_of(time),
                time: in_years(time),
            });
        }
        let kept = all.iter().filter(|year| year.kept);
        let maxima: Vec<[f64; 2]> = kept.map(|year| [year.year.into(), year.maximum]).collect();
        Self { all, min_coverage, trend: Trend::of(&maxima) }
    }

    pub fn kept(&self) -> impl Iterator<Item = &RecordYear> {
        self.all.iter().filter(|year| year.kept)
    }

    /// For a message.
    pub fn best_coverage(&self) -> f64 {
        round_significant(self.all.iter().map(|year| year.coverage).fold(0.0, f64::max), 3)
    }

    pub fn stored_trend(&self) -> Option<RecordTrend> {
        let Trend { statistic, p_value, slope, centre, .. } = self.trend?;
        Some(RecordTrend { statistic, p_value, slope, centre })
    }

    /// `name` is that of the system, and `unit` that of its values.
    pub fn warnings(&self, name: &str, unit: Option<&Unit>) -> Vec<Warning> {
        let subject = message!("trend-of-maxima", name = name);
        let drift = self.trend.and_then(|trend| not_stationary(subject, trend, unit));
        self.left_out(name, unit).into_iter().chain(drift).collect()
    }

    fn left_out(&self, name: &str, unit: Option<&Unit>) -> Option<Warning> {
        let span = self.all.first()?.year..=self.all.last()?.year;
        let kept: Vec<i32> = self.kept().map(|year| year.year).collect();
        let absent: Vec<i32> = span.filter(|year| kept.binary_search(year).is_err()).collect();
        if absent.is_empty() {
            return None;
        }
        let mut message = message!(
            "extremes-years-left-out",
            name = name,
            count = absent.len(),
            least = self.min_coverage,
            years = in_runs(&absent)
        );
        // A great flood often takes the gauge with it.
        let highest = self.all.iter().max_by(|a, b| a.maximum.total_cmp(&b.maximum))?;
        if self.kept().all(|year| year.maximum < highest.maximum) {
            let value = measured(highest.maximum, unit);
            message = message!("extremes-greatest-left-out", years = message, value = value, date = &highest.date);
        }
        Some(Warning::new("years_left_out", message))
    }
}

/// As in "1950, 1961–1964".
fn in_runs(years: &[i32]) -> String {
    let mut texts = Vec::new();
    for run in years.chunk_by(|year, next| year + 1 == *next) {
        texts.push(match run {
            [first, .., last] => format!("{first}–{last}"),
            _ => run[0].to_string(),
        });
    }
    texts.join(", ")
}

fn measured(value: f64, unit: Option<&Unit>) -> Message {
    amount(value, unit.filter(|unit| !unit.is_one()).map(ToString::to_string).as_deref())
}

/// The warning for a significant trend of yearly values in `unit`.
pub fn not_stationary(subject: Message, trend: Trend, unit: Option<&Unit>) -> Option<Warning> {
    let message = message!(
        "trend-significant",
        subject = subject,
        slope = measured(round_significant(trend.slope, 3), unit),
        median = measured(round_significant(trend.centre[1], 4), unit),
        years = trend.count,
        p = round_significant(trend.p_value, 2)
    );
    trend.is_significant().then(|| Warning::new("not_stationary", message))
}
