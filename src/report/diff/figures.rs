//! The results that `diff` sets side by side, each with its sampling error.

use indexmap::IndexMap;

use crate::numeric::math::square;
use crate::report::number;
use crate::report::table::verdict_name;
use crate::results::{Assessment, BreakRun, Output, Run, Status, Study, Values, describe_point, finite};

/// One result of one run.
#[derive(Default)]
pub struct Figure {
    pub value: Option<f64>,
    /// How far below and above the value one standard error reaches; `None` if it is not sampled.
    pub errors: Option<[f64; 2]>,
    /// A far tail underflows as a probability, and still differs as an index.
    pub beta: Option<f64>,
    pub verdict: &'static str,
    pub text: String,
    /// Whether it deserves a row only for a real change.
    pub is_minor: bool,
}

type Named = Vec<(String, Figure)>;

impl Figure {
    fn exact(value: Option<f64>) -> Self {
        Self { value, text: number::optional(value), ..Self::default() }
    }

    fn sampled(value: f64, error: f64) -> Self {
        Self { errors: finite(error).map(|error| [error; 2]), ..Self::exact(finite(value)) }
    }

    fn within(self, interval: Option<[f64; 2]>) -> Self {
        let errors = self.value.zip(interval).map(|(value, [low, high])| [(value - low) / 1.96, (high - value) / 1.96]);
        Self { errors, ..self }
    }

    fn minor(self) -> Self {
        Self { is_minor: true, ..self }
    }

    fn of(found: &Assessment) -> Self {
        let verdict = verdict_name(found.verdict);
        let beta = found.beta.map(|_| format!(", β {}", number::beta(found))).unwrap_or_default();
        let text = format!("{}{beta}{}{verdict}", number::pf(found), if verdict.is_empty() { "" } else { ", " });
        let value = found.pf.filter(|_| found.status != Status::Failed);
        Self { value, beta: found.beta, verdict, text, ..Self::default() }.within(found.interval)
    }
}

/// By analysis, point and name.
pub fn figures(study: &Study) -> IndexMap<[String; 3], Figure> {
    let mut all = IndexMap::new();
    for (name, analysis) in &study.analyses {
        for run in &analysis.runs {
            let mut at = run.at.clone();
            if let Some(found) = &run.find {
                at.shift_remove(found.key_in(&run.at).as_str());
            }
            at.sort_keys();
            for (what, figure) in figures_of(run) {
                all.insert([name.clone(), describe_point(&at), what], figure);
            }
        }
    }
    all
}

fn figures_of(run: &Run) -> Named {
    let mut figures = Vec::new();
    if let Some(found) = &run.find {
        figures.push((found.parameter.clone(), Figure::exact(found.value).within(found.interval)));
    }
    for (name, found) in &run.limit_states {
        add_limit_state(&mut figures, name, found);
    }
    for (name, values) in &run.values {
        for (index, value) in values.numbers().into_iter().enumerate() {
            figures.push((element_name(name, values, index), Figure::exact(finite(value))));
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

fn add_limit_state(figures: &mut Named, name: &str, found: &Assessment) {
    if let Some(g) = found.g {
        return figures.push((format!("g of {name}"), Figure::exact(g)));
    }
    figures.push((format!("Pf of {name}"), Figure::of(found)));
    for (index, element) in found.elements.iter().flatten().enumerate() {
        figures.push((format!("Pf of {name}[{}]", index + 1), Figure::of(element).minor()));
    }
}

fn add_statistics(figures: &mut Named, name: &str, output: &Output) {
    let (Some(means), Some(stds)) = (&output.mean, &output.std) else { return };
    let stds = stds.numbers();
    let errors = output.std_error.as_ref().map_or(Vec::new(), Values::numbers);
    let quantiles: Vec<(f64, Vec<f64>)> =
        output.quantiles.iter().filter_map(|(p, values)| Some((p.parse().ok()?, values.numbers()))).collect();
    for (index, (mean, std)) in means.numbers().into_iter().zip(stds).enumerate() {
        let name = element_name(name, means, index);
        let stated_samples = output.calls.map(|calls| calls as f64);
        // Sobol' indices give no error, and call the model once a variable and twice more for each sample.
        let plain_error = || std * ((output.total.len() + 2) as f64 / stated_samples.unwrap_or(f64::NAN)).sqrt();
        let error = errors.get(index).copied().unwrap_or_else(plain_error);
        figures.push((format!("mean of {name}"), Figure::sampled(mean, error)));

        let samples = square(std / error).min(stated_samples.unwrap_or(f64::INFINITY));
        let points: Vec<(f64, f64)> =
            quantiles.iter().filter_map(|(p, values)| Some((*p, *values.get(index)?))).collect();
        // The variance of a sample's std is std² (kurtosis - 1) / 4n.
        let std_error = std * ((kurtosis(&points, mean, std, samples) - 1.0) / (4.0 * samples)).sqrt();
        let std_error = if has_heavy_tail(output) { std } else { std_error };
        figures.push((format!("std of {name}"), Figure::sampled(std, std_error).minor()));
        add_quantiles(figures, &name, &points, samples);
    }
}

/// From the quantiles, and on the high side; that of a normal law at least.
fn kurtosis(quantiles: &[(f64, f64)], mean: f64, std: f64, samples: f64) -> f64 {
    let fourth = |x: f64| square(square((x - mean) / std));
    let [(_, least), inner @ .., (_, greatest)] = quantiles else { return 9.0 };
    let body: f64 =
        inner.windows(2).map(|pair| (pair[1].0 - pair[0].0) * fourth(pair[0].1).max(fourth(pair[1].1))).sum();
    let extremes = (fourth(*least) + fourth(*greatest)) / samples;
    (body + extremes).max(3.0)
}

/// Whatever the law, sampling does not carry a quantile past its neighbours once many samples lie between them.
fn add_quantiles(figures: &mut Named, name: &str, quantiles: &[(f64, f64)], samples: f64) {
    const ENOUGH_BETWEEN: f64 = 30.0;
    const ERRORS_TO_A_NEIGHBOUR: f64 = 3.0;
    for three in quantiles.windows(3) {
        let [below, (p, value), above] = *three else { continue };
        if samples * (p - below.0).min(above.0 - p) >= ENOUGH_BETWEEN {
            let errors = [value - below.1, above.1 - value].map(|gap| gap / ERRORS_TO_A_NEIGHBOUR);
            let figure = Figure { errors: Some(errors), ..Figure::exact(finite(value)) };
            figures.push((format!("{p} quantile of {name}"), figure.minor()));
        }
    }
}

/// Its indices then come without intervals.
fn has_heavy_tail(output: &Output) -> bool {
    !output.total.is_empty() && output.total_interval.is_empty()
}

fn add_indices(figures: &mut Named, name: &str, output: &Output) {
    /// One sample can carry such an index across most of its range.
    const ERROR_IN_A_HEAVY_TAIL: f64 = 0.3;
    let kinds = [
        ("first-order", &output.first_order, &output.first_order_interval),
        ("total", &output.total, &output.total_interval),
    ];
    for (kind, indices, intervals) in kinds {
        for (variable, index) in indices {
            let figure = match intervals.get(variable) {
                Some(interval) => Figure::exact(Some(*index)).within(Some(*interval)),
                None => Figure::sampled(*index, ERROR_IN_A_HEAVY_TAIL * index.abs().max(1.0)),
            };
            figures.push((format!("{kind} index of {variable} in {name}"), figure));
        }
    }
}

fn add_simulated_breaks(figures: &mut Named, run: &BreakRun) {
    let Some(samples) = run.samples.map(|samples| samples as f64) else { return };
    for (length, share) in run.lengths.iter().flatten().zip(run.survival.iter().flatten()) {
        let error = ((share * (1.0 - share)).max(1.0 / samples) / samples).sqrt();
        figures.push((format!("survival of {length} m"), Figure::sampled(*share, error)));
    }
    let fitted = samples - run.no_maximum.unwrap_or(0) as f64;
    for (name, scatter) in run.parameters.iter().flatten() {
        let (Some(median), [Some(low), Some(high)]) = (scatter.median, scatter.range) else { continue };
        // For a normal law the 5% to 95% range is 3.29 std. Over the root of the samples, the median errs by 1.25 std
        // and that range by 2.9 std; fitted rates have heavier tails, so the latter is doubled.
        let unit = (high - low) / 3.29 / fitted.sqrt();
        figures.push((format!("median of {name}"), Figure::sampled(median, 1.25 * unit)));
        figures.push((format!("90% range of {name}"), Figure::sampled(high - low, 5.8 * unit).minor()));
    }
}
