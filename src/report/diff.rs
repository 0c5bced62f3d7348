//! What moved between two sets of results, and whether by more than sampling error, as a Markdown table.

use indexmap::IndexMap;

use super::escape::{markdown, markdown_code};
use super::number::{self, NONE};
use super::table::verdict_name;
use super::verify::{are_close, compare_values};
use crate::numeric::normal;
use crate::results::{Assessment, Run, Status, Study, Values, describe_point, finite};

/// The chance that sampling alone has any one result of a table called a real change.
const FALSE_ALARM: f64 = 0.01;
const MOST_ROWS: usize = 100;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Finding {
    Same,
    SamplingError,
    Real,
}

/// One result of one run.
#[derive(Default)]
struct Figure {
    value: Option<f64>,
    /// How far below and above the value one standard error reaches; `None` if it is not sampled.
    errors: Option<[f64; 2]>,
    /// A far tail underflows as a probability, and still differs as an index.
    beta: Option<f64>,
    verdict: &'static str,
    text: String,
}

impl Figure {
    fn exact(value: Option<f64>) -> Self {
        Self { value, text: number::optional(value), ..Self::default() }
    }

    fn within(self, interval: Option<[f64; 2]>) -> Self {
        Self {
            errors: self.value.zip(interval).map(|(value, [low, high])| [(value - low) / 1.96, (high - value) / 1.96]),
            ..self
        }
    }

    fn of(found: &Assessment) -> Self {
        let verdict = verdict_name(found.verdict);
        let beta = found.beta.map(|_| format!(", β {}", number::beta(found))).unwrap_or_default();
        let text = format!("{}{beta}{}{verdict}", number::pf(found), if verdict.is_empty() { "" } else { ", " });
        let value = found.pf.filter(|_| found.status != Status::Failed);
        Self { value, errors: None, beta: found.beta, verdict, text }.within(found.interval)
    }
}

fn figures_of(run: &Run) -> Vec<(String, Figure)> {
    let mut figures = Vec::new();
    let mut each = |name: &str, values: &Values, errors: Option<&Values>| {
        let errors = errors.map_or(Vec::new(), Values::numbers);
        for (index, value) in values.numbers().into_iter().enumerate() {
            let name = if matches!(values, Values::Many(_)) { format!("{name}[{}]", index + 1) } else { name.into() };
            figures.push((
                name,
                Figure { errors: errors.get(index).map(|error| [*error; 2]), ..Figure::exact(finite(value)) },
            ));
        }
    };
    run.values.iter().for_each(|(name, values)| each(name, values, None));
    for (name, output) in &run.outputs {
        output.mean.iter().for_each(|mean| each(&format!("mean of {name}"), mean, output.std_error.as_ref()));
    }
    let mut headline = Vec::new();
    for (name, output) in &run.outputs {
        for (kind, indices, intervals) in [
            ("first-order", &output.first_order, &output.first_order_interval),
            ("total", &output.total, &output.total_interval),
        ] {
            let index = |(variable, index): (&String, &f64)| {
                (
                    format!("{kind} index of {variable} in {name}"),
                    Figure::exact(Some(*index)).within(intervals.get(variable).copied()),
                )
            };
            figures.extend(indices.iter().map(index));
        }
    }
    for (law, fit) in &run.fits {
        figures.extend(
            fit.parameters.iter().map(|(name, found)| (format!("{law} {name}"), Figure::exact(found.estimate))),
        );
    }
    headline.extend(
        run.find.iter().map(|found| (found.parameter.clone(), Figure::exact(found.value).within(found.interval))),
    );
    for (name, found) in &run.limit_states {
        headline.push(found.g.map_or_else(
            || (format!("Pf of {name}"), Figure::of(found)),
            |g| (format!("g of {name}"), Figure::exact(g)),
        ));
    }
    headline.into_iter().chain(figures).collect()
}

/// By analysis, point and name.
fn figures(study: &Study) -> IndexMap<[String; 3], Figure> {
    let mut all = IndexMap::new();
    for (name, run) in
        study.analyses.iter().flat_map(|(name, analysis)| analysis.runs.iter().map(move |run| (name, run)))
    {
        let mut at = run.at.clone();
        at.retain(|key, _| run.find.as_ref().is_none_or(|found| found.parameter != *key));
        at.sort_keys();
        all.extend(
            figures_of(run).into_iter().map(|(what, figure)| ([name.clone(), describe_point(&at), what], figure)),
        );
    }
    all
}

/// `reach` is the number of standard errors that sampling can explain.
fn judge(old: Option<&Figure>, new: Option<&Figure>, reach: f64) -> (Finding, String) {
    let (Some(old), Some(new)) = (old, new) else {
        return (Finding::Real, if old.is_some() { "removed" } else { "added" }.into());
    };
    let same = |a: Option<f64>, b: Option<f64>| a.zip(b).map_or(a == b, |(a, b)| are_close(a, b));
    let verdict = if old.verdict == new.verdict { "" } else { "; the verdict changes" };
    if same(old.value, new.value) && same(old.beta, new.beta) {
        return if verdict.is_empty() {
            (Finding::Same, String::new())
        } else {
            (Finding::Real, "the verdict changes".into())
        };
    }
    let side = usize::from(new.value > old.value);
    let error =
        libm::hypot(old.errors.map_or(0.0, |errors| errors[side]), new.errors.map_or(0.0, |errors| errors[1 - side]));
    match old.value.zip(new.value).map(|(old, new)| (new - old).abs() / error) {
        Some(errors) if errors <= reach => (Finding::SamplingError, format!("within sampling error{verdict}")),
        Some(errors) if errors.is_finite() => {
            (Finding::Real, format!("real change, {errors:.1} standard errors{verdict}"))
        }
        _ => (Finding::Real, format!("real change{verdict}")),
    }
}

/// What changed among the inputs, in a sentence.
fn causes(old: &Study, new: &Study) -> String {
    let files = new.inputs.iter().filter(|input| !old.inputs.contains(input)).map(|input| markdown_code(&input.path));
    let seed = (old.seed != new.seed).then(|| format!("the seed, from {} to {}", old.seed, new.seed));
    let options = (old.options != new.options).then(|| "the command's options".into());
    let engine =
        (old.engine != new.engine).then(|| markdown(&format!("the engine, from {} to {}", old.engine, new.engine)));
    let causes: Vec<String> = files.take(10).chain(seed).chain(options).chain(engine).collect();
    if causes.is_empty() { String::new() } else { format!("\nInputs that differ: {}.\n", causes.join("; ")) }
}

/// The text, and the gravest finding in it.
pub fn between(old: &Study, new: &Study) -> (String, Finding) {
    let (before, after) = (figures(old), figures(new));
    let sampled = after
        .iter()
        .filter(|(key, new)| new.errors.is_some() || before.get(*key).is_some_and(|old| old.errors.is_some()))
        .count();
    let reach = normal::beta_of(0.5 * FALSE_ALARM / sampled.max(1) as f64);
    let keys = after.keys().chain(before.keys().filter(|key| !after.contains_key(*key)));
    let mut moved: Vec<_> = keys
        .map(|key| (key, judge(before.get(key), after.get(key), reach)))
        .filter(|(_, found)| found.0 != Finding::Same)
        .collect();
    let mut text = format!("### {}\n\n", markdown(&new.title));
    if moved.is_empty() {
        let ([old_runs, new_runs], mut details) =
            ([old, new].map(|study| serde_json::json!(study.analyses)), Vec::new());
        compare_values("", &old_runs, &new_runs, &mut details);
        let listed: String = details.iter().take(10).map(|line| format!("- {}\n", markdown_code(line))).collect();
        text += &if details.is_empty() {
            "No result has changed.\n".into()
        } else {
            format!("No headline result has changed, but details have:\n\n{listed}")
        };
        return (text + &causes(old, new), if details.is_empty() { Finding::Same } else { Finding::Real });
    }
    moved.sort_by_key(|(key, found)| (found.0 != Finding::Real, !key[2].starts_with("Pf of")));
    let real = moved.iter().filter(|(_, found)| found.0 == Finding::Real).count();
    let counts = [(real, "changed"), (moved.len() - real, "moved within sampling error")]
        .into_iter()
        .filter(|(count, _)| *count > 0);
    let counts: Vec<String> = counts.map(|(count, what)| format!("{count} {what}")).collect();
    text += &format!("Of {} results, {}.\n{}", after.len().max(before.len()), counts.join(" and "), causes(old, new));
    text += "\n| Analysis | At | Result | Old | New | Change | Reading |\n|---|---|---|--:|--:|--:|---|\n";
    for (key, (finding, reading)) in moved.iter().take(MOST_ROWS) {
        let [old, new] = [&before, &after].map(|figures| figures.get(*key));
        let ratio = old.zip(new).and_then(|(old, new)| finite((new.value? - old.value?) / old.value?.abs()));
        let change = ratio.map_or(NONE.into(), |ratio| {
            format!("{}{}%", if ratio > 0.0 { "+" } else { "" }, number::significant(100.0 * ratio, 2))
        });
        let [old, new] = [old, new].map(|figure| figure.map_or(NONE.into(), |figure| markdown(&figure.text)));
        let [analysis, at, name] = key.each_ref().map(|text| markdown_code(text).replace('|', "\\|"));
        let stress = if *finding == Finding::Real { "**" } else { "" };
        text += &format!("| {analysis} | {at} | {name} | {old} | {new} | {change} | {stress}{reading}{stress} |\n");
    }
    text.extend((moved.len() > MOST_ROWS).then(|| format!("\n{} more rows are not shown.\n", moved.len() - MOST_ROWS)));
    (text, if real > 0 { Finding::Real } else { Finding::SamplingError })
}
