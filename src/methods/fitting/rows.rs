//! A fitting analysis: its rows read in a model and sorted into groups, and its runs.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{FittingKeys, Options, Record, Regression, Sample};
use crate::diagnostic::{Checked, Fault};
use crate::formula::Value;
use crate::message::nearest;
use crate::methods::{Context, Keys, Solver, fitting, solver};
use crate::model::Model;
use crate::numeric::math::brief;
use crate::results;
use crate::results::{Coordinate, Run, Warning};
use crate::source::{Numeric, Place};

const MOST_GROUPS: usize = 1000;

pub struct Fitting {
    pub(super) options: Options,
    /// One group with an empty name if there is no `group_by`.
    pub(super) groups: BTreeMap<String, Group>,
    pub(super) is_grouped: bool,
}

#[derive(Default)]
pub(super) struct Group {
    pub(super) records: Vec<Record>,
    /// For each reason, the numbers of the rows left out.
    pub(super) dropped: BTreeMap<&'static str, Vec<u32>>,
}

/// The fields with one value a row, as numbers.
struct Rows<'m> {
    model: &'m Model<'m>,
    place: Place<'m>,
    length: usize,
    /// The rows' numbers in their file, if they come from one.
    numbers: Option<std::sync::Arc<crate::cells::Origin>>,
}

impl Rows<'_> {
    fn number(&self, row: usize) -> u32 {
        self.numbers.as_ref().and_then(|origin| origin.rows.get(row).copied()).unwrap_or(row as u32 + 1)
    }

    fn check_length(&mut self, key: &str, value: &Value) -> Option<()> {
        if let (Value::Column(column), None) = (value, &self.numbers) {
            self.numbers = Some(column.origin.clone());
        }
        match value.length() {
            Some(length) if self.length == 0 => self.length = length,
            Some(length) if length != self.length => {
                let fault = Fault::new(format!("`{key}` has {length} rows, but the values have {}", self.length));
                return self
                    .model
                    .refuse(self.place.key(key), fault.hint("give one value a row, or a single value for all"));
            }
            _ => {}
        }
        Some(())
    }

    /// One value stands for every row. Each must pass `test`; `rule` completes "it must be".
    fn read(
        &mut self,
        key: &str,
        field: &Option<Numeric>,
        default: f64,
        test: impl Fn(f64) -> bool,
        rule: &str,
    ) -> Option<Vec<f64>> {
        let Some(field) = field else { return Some(vec![default]) };
        let value = self.model.reader().raw_value(self.place.key(key), field)?;
        self.check_length(key, &value)?;
        let numbers = self.model.reader().constants_of(self.place.key(key), value)?;
        match numbers.iter().position(|x| !x.is_nan() && !test(*x)) {
            None if !numbers.is_empty() => Some(numbers),
            None => self
                .model
                .refuse(self.place.key(key), Fault::new(format!("`{key}` is empty")).hint("give at least one value")),
            Some(row) => {
                let fault = Fault::new(format!("`{key}` is {} in row {}", brief(numbers[row]), self.number(row)));
                self.model.refuse(self.place.key(key), fault.hint(format!("it must be {rule}")))
            }
        }
    }
}

/// A row's record, or why it is left out.
fn record(lower: f64, upper: f64, entry: f64, count: f64) -> Result<Record, &'static str> {
    match () {
        _ if count.is_nan() || !(lower.is_finite() || upper.is_finite()) || lower.is_nan() || upper.is_nan() => {
            Err("with an empty cell")
        }
        _ if lower > upper => Err("whose interval ends before it starts"),
        _ if upper <= entry || upper == f64::INFINITY && lower <= entry => Err("that leave no later than they enter"),
        _ => Ok(Record {
            lower: lower.max(entry),
            upper,
            entry: if entry.is_nan() { f64::NEG_INFINITY } else { entry },
            count,
        }),
    }
}

/// A fitting analysis, as its keys give it.
#[derive(Clone, Copy)]
pub struct Fitter<'k> {
    pub keys: &'k FittingKeys,
    /// `None` for maximum likelihood.
    pub regression: Option<Regression>,
}

impl Fitter<'_> {
    pub(super) fn read(self, Keys { model, place }: Keys) -> Option<Fitting> {
        let options = options(model, place, self.keys, self.regression);
        let groups = groups(model, place, self.keys, self.regression.is_some());
        Some(Fitting { options: options?, groups: groups?, is_grouped: self.keys.group_by.is_some() })
    }

    pub fn prepare(self, keys: Keys) -> Checked<Solver> {
        let fitting = self.read(keys)?;
        Some(solver(move |problem| fitting.run(problem.context)))
    }
}

impl Fitting {
    pub fn run(&self, context: Context) -> results::Analysis {
        let sample = |group: &Group| Sample::new(group.records.iter().copied());
        let named = self.groups.iter().filter(|(label, _)| !self.is_grouped || !label.is_empty());
        let samples: Vec<(String, Sample)> = named.map(|(label, group)| (label.clone(), sample(group))).collect();
        let context = Context { detailed: context.detailed && samples.len() <= 12, ..context };
        let run = |(index, (label, sample)): (usize, &(String, Sample))| {
            let mut run = fitting::run(sample, &self.options, context);
            run.at.extend(self.is_grouped.then(|| ("group".into(), Coordinate::Label(label.clone()))));
            // Rows without a group are told with the first.
            let strays = self.groups.get("").filter(|_| self.is_grouped && index == 0);
            run.warnings.extend(dropped_rows(
                self.groups[label].dropped.iter().chain(strays.into_iter().flat_map(|group| &group.dropped)),
            ));
            (context.advance)(1.0 / samples.len() as f64);
            run
        };
        let runs: Vec<Run> = samples.par_iter().enumerate().map(run).collect();
        let whole = (samples.len() > 1)
            .then(|| Sample::new(self.groups.values().flat_map(|group| group.records.iter().copied())));
        results::Analysis {
            runs,
            group_tests: whole.map_or(Vec::new(), |whole| fitting::compare_groups(&whole, &samples, &self.options)),
            ..Default::default()
        }
    }
}

fn dropped_rows<'d>(dropped: impl Iterator<Item = (&'d &'static str, &'d Vec<u32>)>) -> Option<Warning> {
    let part = |(reason, rows): (&&str, &Vec<u32>)| {
        let shown: Vec<String> = rows.iter().take(12).map(u32::to_string).collect();
        format!(
            "{} {reason} (row {}{})",
            rows.len(),
            shown.join(", "),
            if rows.len() > shown.len() { ", ..." } else { "" }
        )
    };
    let parts: Vec<String> = dropped.map(part).collect();
    (!parts.is_empty()).then(|| Warning::new("rows_dropped", format!("Rows left out: {}.", parts.join("; "))))
}

fn options(model: &Model, place: Place, keys: &FittingKeys, regression: Option<Regression>) -> Option<Options> {
    let list = |key: &str, field: &Option<Numeric>, test: fn(&f64) -> bool, rule: &str| {
        let numbers =
            field.as_ref().map_or(Some(Vec::new()), |field| model.reader().constants(place.key(key), field))?;
        match numbers.iter().find(|x| !test(x)) {
            Some(x) => model.refuse(
                place.key(key),
                Fault::new(format!("`{key}` cannot hold {}", brief(*x))).hint(format!("each must be {rule}")),
            ),
            None => Some(numbers),
        }
    };
    let probabilities = list("probabilities", &keys.probabilities, |p| *p > 0.0 && *p < 1.0, "between 0 and 1");
    let return_periods = list("return_periods", &keys.return_periods, |t| *t > 1.0 && t.is_finite(), "above 1");
    if let Some(index) = keys.laws.iter().position(|name| name.law().is_discrete()) {
        let fault = Fault::new(format!("the {} law is discrete, and cannot be fitted here", keys.laws[index].text()));
        return model.refuse(place.key("laws").index(index), fault.hint("list continuous laws"));
    }
    let holdable =
        || keys.laws.iter().flat_map(|name| name.law().parameters()).filter(|p| p.default.is_some()).map(|p| p.name);
    let fixed = keys.fixed.iter().map(|(key, field)| match holdable().any(|name| name == key) {
        true => {
            Some((key.clone(), model.reader().number(place.key("fixed").key(key), field, f64::is_finite, "finite")?))
        }
        false => {
            let fault = Fault::new(format!("none of these laws can hold `{key}`"));
            model.refuse(
                place.key("fixed").key(key),
                fault.hint(nearest(key, holdable(), "parameters that can be held")),
            )
        }
    });
    let mut laws = Vec::new();
    keys.laws.iter().for_each(|name| laws.extend(Some(*name).filter(|name| !laws.contains(name))));
    Some(Options {
        laws,
        regression,
        fixed: fixed.collect::<Option<_>>()?,
        probabilities: probabilities?,
        return_periods: return_periods?,
    })
}

fn groups(model: &Model, place: Place, keys: &FittingKeys, by_ranks: bool) -> Option<BTreeMap<String, Group>> {
    let by_interval = keys.lower.is_some() || keys.upper.is_some();
    let refuse = |key: &str, message: &str, hint: &str| model.refuse(place.key(key), Fault::new(message).hint(hint));
    if by_interval == keys.values.is_some() || by_interval && keys.failed.is_some() {
        return refuse(
            "values",
            "a fit needs `values` (with `failed`), or else `lower` and `upper`",
            "give one of the two forms",
        );
    } else if by_ranks && (by_interval || keys.entry.is_some()) {
        return refuse("method", "ranks cannot be given to intervals or late entries", "use method = \"mle\"");
    }
    let mut rows = Rows { model, place, length: 0, numbers: None };
    let values =
        rows.read("values", &keys.values, f64::NAN, f64::is_finite, "finite; a unit still running has `failed` = 0");
    let lower = rows.read("lower", &keys.lower, f64::NAN, |x| x < f64::INFINITY, "finite, or empty for an open side");
    let upper =
        rows.read("upper", &keys.upper, f64::NAN, |x| x > f64::NEG_INFINITY, "finite, or empty for an open side");
    let failed = rows.read(
        "failed",
        &keys.failed,
        1.0,
        |x| x == 0.0 || x == 1.0,
        "1 for a failure or 0 for a unit still running",
    );
    let counts = rows.read(
        "counts",
        &keys.counts,
        1.0,
        |x| (0.0..1e15).contains(&x) && x.fract() == 0.0,
        "a whole number of units",
    );
    let entry = rows.read("entry", &keys.entry, f64::NAN, |x| x < f64::INFINITY, "finite");
    let labels = keys.group_by.as_ref().map_or(Some(Vec::new()), |field| {
        let value = model.reader().raw_value(place.key("group_by"), field)?;
        rows.check_length("group_by", &value).and_then(|()| model.reader().labels(place.key("group_by"), value))
    });
    let columns = [values?, lower?, upper?, failed?, counts?, entry?];
    let labels = labels?;

    // Each group's position among `found`; looking a name up for every row of one group would cost more than the fit.
    let mut positions = BTreeMap::<&str, usize>::new();
    let mut found = Vec::<Group>::new();
    for row in 0..rows.length.max(1) {
        let [value, lower, upper, failed, count, entry] =
            columns.each_ref().map(|column| column[row.min(column.len() - 1)]);
        let (lower, upper) = match by_interval {
            true => (lower.max(f64::NEG_INFINITY), upper.min(f64::INFINITY)),
            false => (value + 0.0 * failed, if failed == 0.0 { f64::INFINITY } else { value }),
        };
        let label = labels.get(row).or(labels.first());
        let outcome =
            if label.is_some_and(String::is_empty) { Err("with no group") } else { record(lower, upper, entry, count) };
        let position = if label.is_none() && row > 0 {
            0
        } else {
            *positions.entry(label.map_or("", String::as_str)).or_insert(found.len())
        };
        found.resize_with(positions.len(), Group::default);
        match outcome {
            Ok(record) => found[position].records.extend((count > 0.0).then_some(record)),
            Err(reason) => found[position].dropped.entry(reason).or_default().push(rows.number(row)),
        }
        if found.len() > MOST_GROUPS {
            return refuse(
                "group_by",
                "a fit is limited to 1,000 groups",
                "group by a column of classes, not of measurements",
            );
        }
    }
    let groups: BTreeMap<String, Group> =
        positions.into_iter().map(|(label, position)| (label.into(), std::mem::take(&mut found[position]))).collect();
    let records = || groups.values().flat_map(|group| &group.records);
    if records().next().is_none() {
        let reasons = dropped_rows(groups.values().flat_map(|group| &group.dropped))
            .map_or("every count is zero".into(), |warning| warning.message);
        return refuse("values", "no row is left to fit", &reasons);
    } else if by_ranks
        && records().filter(|record| record.upper.is_finite()).map(|record| record.count).sum::<f64>() > 1e7
    {
        return refuse("counts", "rank regression is limited to 10 million failures", "use method = \"mle\"");
    }
    Some(groups)
}
