//! What moved between two sets of results, and whether by more than sampling error, as a Markdown table.

mod details;
mod figures;

use self::figures::{Figure, figures};
use super::escape::{markdown, markdown_code};
use super::number::{self, NONE};
use super::verify::are_close;
use crate::numeric::normal;
use crate::results::{Study, finite};

/// The chance that sampling alone has any one result of a table called a real change.
const FALSE_ALARM: f64 = 0.01;
const MOST_ROWS: usize = 100;
const MOST_DETAILS: usize = 10;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Finding {
    Same,
    SamplingError,
    Real,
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
    let before = figures(old);
    let after = figures(new);
    let sampled = after
        .iter()
        .filter(|(key, new)| new.errors.is_some() || before.get(*key).is_some_and(|old| old.errors.is_some()))
        .count();
    let reach = normal::beta_of(0.5 * FALSE_ALARM / sampled.max(1) as f64);
    let mut moved = Vec::new();
    for key in after.keys().chain(before.keys().filter(|key| !after.contains_key(*key))) {
        let sides = [before.get(key), after.get(key)];
        let judged = judge(sides[0], sides[1], reach);
        let is_minor = sides.iter().flatten().any(|figure| figure.is_minor);
        let is_listed = match judged.0 {
            Finding::Same => false,
            Finding::SamplingError => !is_minor,
            // A minor figure comes and goes with its headline, which has its own row.
            Finding::Real => !is_minor || sides.iter().all(Option::is_some),
        };
        if is_listed {
            moved.push((key, judged));
        }
    }
    let mut text = format!("### {}\n\n", markdown(&new.title));
    if moved.is_empty() {
        let changed = details::all_changes(old, new);
        if changed.is_empty() {
            return (text + "No result has changed.\n" + &causes(old, new), Finding::Same);
        }
        if old.seed != new.seed && details::changes_beyond_sampling(old, new).is_empty() {
            let text = text + "Only details that depend on the samples have moved.\n" + &causes(old, new);
            return (text, Finding::SamplingError);
        }
        text += &format!("No headline result has changed, but details have:\n\n{}", as_list(&changed));
        return (text + &causes(old, new), Finding::Real);
    }
    moved.sort_by_key(|(key, found)| (found.0 != Finding::Real, !key[2].starts_with("Pf of")));
    let real = moved.iter().filter(|(_, found)| found.0 == Finding::Real).count();
    let counts = [(real, "changed"), (moved.len() - real, "moved within sampling error")]
        .into_iter()
        .filter(|(count, _)| *count > 0);
    let counts: Vec<String> = counts.map(|(count, what)| format!("{count} {what}")).collect();
    let [headlines_before, headlines_after] =
        [&before, &after].map(|figures| figures.values().filter(|figure| !figure.is_minor).count());
    let total = headlines_before.max(headlines_after).max(moved.len());
    text += &format!("Of {total} results, {}.\n{}", counts.join(" and "), causes(old, new));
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
    if real > 0 {
        return (text, Finding::Real);
    }
    let changed = details::changes_beyond_sampling(old, new);
    if changed.is_empty() {
        return (text, Finding::SamplingError);
    }
    text += &format!("\n**These details have changed, and sampling does not explain it:**\n\n{}", as_list(&changed));
    (text, Finding::Real)
}

fn as_list(lines: &[String]) -> String {
    lines.iter().take(MOST_DETAILS).map(|line| format!("- {}\n", markdown_code(line))).collect()
}
