//! What a fit's values show as a record in time: several of them a year, or a trend.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::FittingKeys;
use crate::data::{Calendar, Table};
use crate::formula::{Measured, Value};
use crate::message::{Message, message};
use crate::methods::Analyses;
use crate::model::{Model, Source};
use crate::numeric::math::round_significant;
use crate::numeric::trend::Trend;
use crate::results::{Drawing, Warning};
use crate::source::{Formulas, Place};
use crate::systems::{Built, not_stationary};
use crate::units::Unit;

/// A record is not yearly if it has this many times more values than there are years, however those are cut.
const SURELY_MORE: f64 = 1.25;
/// A longer table is not searched for its dates for the sake of a trend alone.
const MOST_ROWS_FOR_TREND: usize = 100_000;
/// So many groups with a trend are named.
const MOST_TRENDS: usize = 5;

/// `not_yearly` and `not_stationary`, for every fit and the variables that take its law.
pub fn warnings_on_records(model: &Model, analyses: &Analyses) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (name, analysis) in &analyses.0 {
        let Some(fitter) = analysis.method().fitter() else { continue };
        let Some(record) = Record::read(model, name, fitter.keys) else { continue };
        let findings = record.findings();
        let own = record.of_levels(&findings).into_iter().chain(record.of_trends(&findings));
        warnings.extend(own.map(|warning| warning.about_analysis(name)));
        warnings.extend(record.of_variables(&findings));
    }
    warnings
}

/// The values of one fitting analysis.
struct Record<'m> {
    model: &'m Model<'m>,
    name: &'m str,
    keys: &'m FittingKeys,
    sources: Vec<Source<'m>>,
    values: Vec<f64>,
    unit: Option<Unit>,
    /// Whether they are a column as it stands, and so surely in the order of its rows.
    is_column: bool,
    /// One a value; none without `group_by`.
    labels: Vec<String>,
}

/// How often the values come.
#[derive(Default)]
enum Pace {
    #[default]
    Unknown,
    /// The maxima or minima of an `extremes` system.
    Yearly,
    Faster {
        evidence: Message,
        remedy: Message,
    },
}

#[derive(Default)]
struct Findings {
    pace: Pace,
    /// Each with the label of its group.
    trends: Vec<(String, Trend)>,
}

impl<'m> Record<'m> {
    fn read(model: &'m Model<'m>, name: &'m str, keys: &'m FittingKeys) -> Option<Self> {
        let reader = model.reader();
        let place = Place::entry("analyses", name);
        let field = keys.values.as_ref().or(keys.lower.as_ref()).or(keys.upper.as_ref())?;
        let Measured { value, measure } = reader.measured(place, field).ok()?;
        let is_column = matches!(value, Value::Column(_));
        let labels = match &keys.group_by {
            Some(groups) => reader.labels(place, reader.raw_value(place, groups).ok()?).ok()?,
            None => Vec::new(),
        };
        let values = reader.constants_of(place, value).ok()?;
        let sources = model.sources(field.formulas());
        Some(Self { model, name, keys, sources, values, unit: measure.unit().cloned(), is_column, labels })
    }

    /// From the first source that tells anything.
    fn findings(&self) -> Findings {
        let found = self.sources.iter().find_map(|source| match source {
            Source::Column { table, .. } => self.in_table(table),
            Source::Output { system, built, output } => self.in_system(system, built, output),
        });
        found.unwrap_or_default()
    }

    fn in_system(&self, system: &str, built: &Built, output: &str) -> Option<Findings> {
        let is_extremes = matches!(built.drawing, Some(Drawing::Record(_)));
        if !is_extremes || built.outputs.get(output)?.length() != Some(self.values.len()) {
            return None;
        }
        match output {
            "peak" => {
                let rate = built.outputs.get("rate")?.element(0).constant()?;
                let evidence = message!("yearly-peaks", system = system, rate = round_significant(rate, 3));
                let remedy = message!("yearly-give-rate", system = system);
                Some(Findings { pace: Pace::Faster { evidence, remedy }, trends: Vec::new() })
            }
            // The system tests its maxima itself.
            "maximum" => Some(Findings { pace: Pace::Yearly, trends: Vec::new() }),
            "minimum" => {
                let years = built.outputs.get("year")?.constants()?;
                Some(Findings { pace: Pace::Yearly, trends: self.trends(&self.by_group(&years)) })
            }
            _ => None,
        }
    }

    fn in_table(&self, table: &Table) -> Option<Findings> {
        if self.keys.return_periods.is_none() && table.rows() > MOST_ROWS_FOR_TREND {
            return None;
        }
        let calendar = Calendar::of(table)?;
        let header = &calendar.column.header;
        let faster = |count: f64| Pace::Faster {
            evidence: message!("yearly-table", rate = round_significant(count, 3), header = header),
            remedy: message!("yearly-take-extremes"),
        };
        if self.values.len() != table.rows() {
            // A formula has cut the rows or joined them to others, so only their number can be judged.
            let is_judged = self.labels.is_empty() && self.values.len() < table.rows();
            let count = count_a_year(self.values.len(), calendar.times.iter().copied()).filter(|_| is_judged)?;
            return Some(Findings { pace: faster(count), trends: Vec::new() });
        }
        let mut groups = self.by_group(&calendar.times);
        let mut greatest_count: Option<f64> = None;
        groups.retain(|_, points| {
            let count = count_a_year(points.len(), points.iter().map(|point| point[0]));
            greatest_count = greatest_count.into_iter().chain(count).reduce(f64::max);
            count.is_none()
        });
        let reads_calendar = self.sources.iter().any(|source| match source {
            Source::Column { table, column } => {
                table.column(column).is_ok_and(|read| Arc::ptr_eq(read, calendar.column))
            }
            Source::Output { .. } => false,
        });
        let has_order = calendar.has_centuries && !(reads_calendar && self.sources.len() == 1);
        let trends = if has_order { self.trends(&groups) } else { Vec::new() };
        Some(Findings { pace: greatest_count.map_or(Pace::Unknown, faster), trends })
    }

    /// The time and value of each row that has both, by the label of its group.
    fn by_group(&self, times: &[f64]) -> BTreeMap<&str, Vec<[f64; 2]>> {
        let mut groups = BTreeMap::<&str, Vec<[f64; 2]>>::new();
        for (row, (time, value)) in times.iter().zip(&self.values).enumerate() {
            let label = self.labels.get(row).or(self.labels.first());
            if time.is_finite() && value.is_finite() && !label.is_some_and(String::is_empty) {
                groups.entry(label.map_or("", String::as_str)).or_default().push([*time, *value]);
            }
        }
        groups
    }

    fn trends(&self, groups: &BTreeMap<&str, Vec<[f64; 2]>>) -> Vec<(String, Trend)> {
        let FittingKeys { values, failed, counts, entry, .. } = self.keys;
        let is_complete = values.is_some() && failed.is_none() && counts.is_none() && entry.is_none();
        // A formula that sorts the values parts them from their dates.
        let is_sorted = self.values.is_sorted() || self.values.iter().rev().is_sorted();
        if !is_complete || is_sorted && !self.is_column {
            return Vec::new();
        }
        groups.iter().filter_map(|(label, points)| Some((label.to_string(), Trend::of(points)?))).collect()
    }

    /// `per_year`, unless it is left out or is 1.
    fn other_rate(&self) -> Option<f64> {
        let reader = self.model.reader();
        let place = Place::entry("analyses", self.name);
        let given = reader.measured(place, self.keys.per_year.as_ref()?).ok()?;
        let conversion = given.measure.unit().and_then(|unit| unit.conversion_to(&Unit::known("1/year")));
        let number = *reader.constants_of(place, given.value).ok()?.first()?;
        let rate = conversion.map_or(number, |conversion| conversion.apply(number));
        Some(round_significant(rate, 3)).filter(|rate| *rate != 1.0)
    }

    fn of_levels(&self, findings: &Findings) -> Option<Warning> {
        self.keys.return_periods.as_ref()?;
        let message = match &findings.pace {
            Pace::Faster { evidence, remedy } if self.keys.per_year.is_none() => {
                message!("yearly-levels", fit = self.name, evidence = evidence, remedy = remedy)
            }
            Pace::Yearly => message!("yearly-needs-no-rate", fit = self.name, rate = self.other_rate()?),
            _ => return None,
        };
        Some(Warning::new("not_yearly", message))
    }

    /// A fit that speaks of years lends the law of one value, whose probabilities are not yearly ones.
    fn of_variables(&self, findings: &Findings) -> Vec<Warning> {
        let Pace::Faster { evidence, .. } = &findings.pace else { return Vec::new() };
        // With `per_year`, the warning `per_event` says so.
        if self.keys.return_periods.is_none() || self.keys.per_year.is_some() {
            return Vec::new();
        }
        let mut warnings = Vec::new();
        for (variable, entry) in &self.model.blueprint.spec.variables {
            if entry.fit.as_deref() == Some(self.name) {
                let message = message!("yearly-variable", variable = variable, fit = self.name, evidence = evidence);
                warnings.push(Warning::new("not_yearly", message));
            }
        }
        warnings
    }

    fn of_trends(&self, findings: &Findings) -> Vec<Warning> {
        let warning = |(label, trend): &(String, Trend)| {
            let subject = match label.as_str() {
                "" => message!("trend-of-values", fit = self.name),
                group => message!("trend-of-group", fit = self.name, group = group),
            };
            not_stationary(subject, *trend, self.unit.as_ref())
        };
        findings.trends.iter().filter_map(warning).take(MOST_TRENDS).collect()
    }
}

/// How many of `count` values come a year, if they are too many to be yearly. A calendar year overlaps two water years,
/// and may hold the peaks of both.
fn count_a_year(count: usize, times: impl Iterator<Item = f64>) -> Option<f64> {
    let mut years = BTreeSet::new();
    for time in times.filter(|time| time.is_finite()) {
        years.insert(time as i32);
    }
    let water_years = years.len() + years.iter().filter(|year| !years.contains(&(**year + 1))).count();
    (count as f64 > SURELY_MORE * water_years as f64).then(|| count as f64 / years.len() as f64)
}
