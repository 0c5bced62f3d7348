//! The results that `diff` sets side by side, each with its sampling error.

use indexmap::IndexMap;

use crate::message::Message;
use crate::numeric::math::square;
use crate::report::language::tr;
use crate::report::number;
use crate::report::sections::{checked_unit, margin_unit};
use crate::report::table::verdict_word;
use crate::results::{Assessment, BreakRun, Output, Run, Status, Study, Values, Verdict, describe_point, finite};

/// A 95% interval reaches this many standard errors to each side.
const ERRORS_TO_AN_END: f64 = 1.96;

/// What a figure is known by, in either study.
#[derive(PartialEq, Eq, Hash)]
pub struct Place {
    pub analysis: String,
    pub point: String,
    pub name: String,
}

pub type Figures = IndexMap<Place, Figure>;

/// One result of one run.
#[derive(Default)]
pub struct Figure {
    pub value: Option<f64>,
    /// How far below and above the value one standard error reaches; `None` if it is not sampled.
    pub errors: Option<[f64; 2]>,
    /// A far tail underflows as a probability, and still differs as an index.
    pub beta: Option<f64>,
    pub verdict: Option<Verdict>,
    pub text: String,
    /// Whether it deserves a row only for a real change.
    pub is_minor: bool,
    /// Whether it is a failure probability.
    pub is_probability: bool,
    /// Under checked units.
    pub unit: Option<String>,
    /// Whether it is a difference, which no offset of a unit moves.
    pub is_spread: bool,
}

type Named = Vec<(String, Figure)>;

impl Figure {
    fn exact(value: Option<f64>) -> Self {
        Self { value, text: number::optional(value), ..Self::default() }
    }

    fn sampled(value: f64, error: f64) -> Self {
        Self { errors: finite(error).map(|error| [error; 2]), ..Self::exact(finite(value)) }
    }

    /// With the errors that a 95% interval implies.
    fn within(mut self, interval: Option<[f64; 2]>) -> Self {
        if let (Some(value), Some([low, high])) = (self.value, interval) {
            self.errors = Some([(value - low) / ERRORS_TO_AN_END, (high - value) / ERRORS_TO_AN_END]);
        }
        self
    }

    fn in_unit(self, unit: Option<&str>) -> Self {
        Self { unit: unit.map(String::from), ..self }
    }

    fn minor(self) -> Self {
        Self { is_minor: true, ..self }
    }

    fn probability(found: &Assessment) -> Self {
        let mut parts = vec![number::pf(found)];
        if found.beta.is_some() {
            parts.push(format!("β {}", number::beta(found)));
        }
        if let Some(verdict) = found.verdict {
            parts.push(verdict_word(verdict));
        }
        let figure = Self {
            value: found.pf.filter(|_| found.status != Status::Failed),
            beta: found.beta,
            verdict: found.verdict,
            text: parts.join(&number::separator()),
            is_probability: true,
            ..Self::default()
        };
        figure.within(found.interval)
    }
}

/// Every figure of a study.
pub fn figures(study: &Study) -> Figures {
    let mut all = Figures::new();
    for (analysis_name, analysis) in &study.analyses {
        for run in &analysis.runs {
            let point = point_of(run);
            for (name, figure) in figures_of(study, run) {
                all.insert(Place { analysis: analysis_name.clone(), point: point.clone(), name }, figure);
            }
        }
    }
    all
}

/// The same in both studies, whatever the order of the parameters and whatever a search found.
fn point_of(run: &Run) -> String {
    let mut at = run.at.clone();
    if let Some(found) = &run.find {
        at.shift_remove(found.key_in(&run.at).as_str());
    }
    at.sort_keys();
    describe_point(&at)
}

fn figures_of(study: &Study, run: &Run) -> Named {
    let mut figures = Vec::new();
    if let Some(found) = &run.find {
        let figure = Figure::exact(found.value).within(found.interval);
        figures.push((found.parameter.clone(), figure.in_unit(checked_unit(study, &found.parameter))));
    }
    for (name, found) in &run.limit_states {
        add_limit_state(&mut figures, name, found, margin_unit(study, name));
    }
    for (name, values) in &run.values {
        for (index, value) in values.numbers().into_iter().enumerate() {
            figures.push((
                element_name(name, values, index),
                Figure::exact(finite(value)).in_unit(checked_unit(study, name)),
            ));
        }
    }
    for (name, output) in &run.outputs {
        add_statistics(&mut figures, name, output);
        add_indices(&mut figures, name, output);
    }
    for (law, fit) in &run.fits {
        for (name, found) in &fit.parameters {
            figures.push((format!("{law} {name}"), Figure::exact(found.estimate)));
        }
    }
    add_simulated_breaks(&mut figures, &run.breaks);
    figures
}

fn element_name(name: &str, values: &Values, index: usize) -> String {
    match values {
        Values::One(_) => name.into(),
        Values::Many(_) => format!("{name}[{}]", index + 1),
    }
}

fn add_limit_state(figures: &mut Named, name: &str, found: &Assessment, unit: Option<&str>) {
    if let Some(g) = found.g {
        figures.push((tr!("title-margin-of", name = name), Figure::exact(g).in_unit(unit)));
        return;
    }
    figures.push((tr!("diff-pf-of", name = name), Figure::probability(found)));
    for (index, element) in found.elements.iter().flatten().enumerate() {
        let name = format!("{name}[{}]", index + 1);
        figures.push((tr!("diff-pf-of", name = name), Figure::probability(element).minor()));
    }
}

fn add_statistics(figures: &mut Named, name: &str, output: &Output) {
    let (Some(means), Some(stds)) = (&output.mean, &output.std) else { return };
    let errors = output.std_error.as_ref().map_or(Vec::new(), Values::numbers);
    let unit = output.unit.as_deref();
    let calls = output.calls.map(|calls| calls as f64);
    let quantiles: Vec<(f64, Vec<f64>)> =
        output.quantiles.iter().filter_map(|(p, values)| Some((p.parse().ok()?, values.numbers()))).collect();
    for (index, (mean, std)) in means.numbers().into_iter().zip(stds.numbers()).enumerate() {
        let name = element_name(name, means, index);
        let error = match errors.get(index) {
            Some(error) => *error,
            // Sobol' indices give no error, and call the model once a variable and twice more for each sample.
            None => std * ((output.total.len() + 2) as f64 / calls.unwrap_or(f64::NAN)).sqrt(),
        };
        figures.push((tr!("diff-mean-of", name = &name), Figure::sampled(mean, error).in_unit(unit)));

        let samples = square(std / error).min(calls.unwrap_or(f64::INFINITY));
        let points: Vec<(f64, f64)> =
            quantiles.iter().filter_map(|(p, values)| Some((*p, *values.get(index)?))).collect();
        let error_of_std = if has_heavy_tail(output) {
            std
        } else {
            // The variance of a sample's std is std² (kurtosis - 1) / 4n.
            std * ((kurtosis(&points, mean, std, samples) - 1.0) / (4.0 * samples)).sqrt()
        };
        let spread = Figure { is_spread: true, ..Figure::sampled(std, error_of_std) };
        figures.push((tr!("diff-std-of", name = &name), spread.in_unit(unit).minor()));
        add_quantiles(figures, &name, &points, samples, unit);
    }
}

/// From the quantiles, and on the high side; that of a normal law at least.
fn kurtosis(quantiles: &[(f64, f64)], mean: f64, std: f64, samples: f64) -> f64 {
    const OF_A_NORMAL_LAW: f64 = 3.0;
    const WITHOUT_QUANTILES: f64 = 9.0;
    let fourth = |x: f64| square(square((x - mean) / std));
    let [(_, least), inner @ .., (_, greatest)] = quantiles else { return WITHOUT_QUANTILES };
    let body: f64 =
        inner.windows(2).map(|pair| (pair[1].0 - pair[0].0) * fourth(pair[0].1).max(fourth(pair[1].1))).sum();
    let extremes = (fourth(*least) + fourth(*greatest)) / samples;
    (body + extremes).max(OF_A_NORMAL_LAW)
}

/// Whatever the law, sampling does not carry a quantile past its neighbours once many samples lie between them.
fn add_quantiles(figures: &mut Named, name: &str, quantiles: &[(f64, f64)], samples: f64, unit: Option<&str>) {
    const ENOUGH_BETWEEN: f64 = 30.0;
    const ERRORS_TO_A_NEIGHBOUR: f64 = 3.0;
    for three in quantiles.windows(3) {
        let [(p_below, below), (p, value), (p_above, above)] = *three else { continue };
        if samples * (p - p_below).min(p_above - p) >= ENOUGH_BETWEEN {
            let errors = [(value - below) / ERRORS_TO_A_NEIGHBOUR, (above - value) / ERRORS_TO_A_NEIGHBOUR];
            let figure = Figure { errors: Some(errors), ..Figure::exact(finite(value)) };
            let name = tr!("diff-quantile-of", probability = Message::numbers(p.to_string()), name = name);
            figures.push((name, figure.in_unit(unit).minor()));
        }
    }
}

/// Its indices then come without intervals.
fn has_heavy_tail(output: &Output) -> bool {
    !output.total.is_empty() && output.total_interval.is_empty()
}

fn add_indices(figures: &mut Named, name: &str, output: &Output) {
    for (variable, index) in &output.first_order {
        let figure = sobol_index(*index, output.first_order_interval.get(variable));
        figures.push((tr!("diff-first-order-index-of", variable = variable, name = name), figure));
    }
    for (variable, index) in &output.total {
        let figure = sobol_index(*index, output.total_interval.get(variable));
        figures.push((tr!("diff-total-index-of", variable = variable, name = name), figure));
    }
}

fn sobol_index(index: f64, interval: Option<&[f64; 2]>) -> Figure {
    /// One sample can carry such an index across most of its range.
    const ERROR_IN_A_HEAVY_TAIL: f64 = 0.3;
    match interval {
        Some(interval) => Figure::exact(Some(index)).within(Some(*interval)),
        None => Figure::sampled(index, ERROR_IN_A_HEAVY_TAIL * index.abs().max(1.0)),
    }
}

fn add_simulated_breaks(figures: &mut Named, run: &BreakRun) {
    let Some(samples) = run.samples.map(|samples| samples as f64) else { return };
    for (length, share) in run.lengths.iter().flatten().zip(run.survival.iter().flatten()) {
        let error = ((share * (1.0 - share)).max(1.0 / samples) / samples).sqrt();
        let name = tr!("diff-survival-of", length = Message::numbers(length.to_string()));
        figures.push((name, Figure::sampled(*share, error)));
    }
    let fitted = samples - run.no_maximum.unwrap_or(0) as f64;
    for (name, scatter) in run.parameters.iter().flatten() {
        let (Some(median), [Some(low), Some(high)]) = (scatter.median, scatter.range) else { continue };
        // For a normal law the 5% to 95% range is 3.29 std. Over the root of the samples, the median errs by 1.25 std
        // and that range by 2.9 std; fitted rates have heavier tails, so the latter is doubled.
        let unit = (high - low) / 3.29 / fitted.sqrt();
        figures.push((tr!("diff-median-of", name = name), Figure::sampled(median, 1.25 * unit)));
        figures.push((tr!("diff-range-of", name = name), Figure::sampled(high - low, 5.8 * unit).minor()));
    }
}
