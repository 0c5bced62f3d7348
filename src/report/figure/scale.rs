//! Axes: a range, round ticks, and the map from values to a share of the axis.

use crate::numeric::math::{log10, pow, round_significant, round_step};
use crate::report::number::{power_of_ten, trimmed};

#[derive(Clone, Default)]
pub struct Axis {
    pub title: String,
    pub logarithmic: bool,
    /// Instead of the range of the data.
    pub range: Option<(f64, f64)>,
    /// Instead of round numbers.
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    pub fn linear(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn logarithmic(title: impl Into<String>) -> Self {
        Self { logarithmic: true, ..Self::linear(title) }
    }

    /// Logarithmic for positive values that span more than `ratio`.
    pub fn suited_to(title: impl Into<String>, values: impl Iterator<Item = f64>, ratio: f64) -> Self {
        let (low, high) = extent(values);
        Self { logarithmic: low > 0.0 && high > ratio * low, ..Self::linear(title) }
    }

    pub fn between(self, low: f64, high: f64) -> Self {
        Self { range: Some((low, high)), ..self }
    }

    pub fn untransformed(&self, position: f64) -> f64 {
        if self.logarithmic { pow(10.0, position) } else { position }
    }

    pub fn transformed(&self, value: f64) -> f64 {
        if self.logarithmic { log10(value) } else { value }
    }
}

pub fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values
        .filter(|x| x.is_finite())
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)))
}

/// An axis fitted to its data. Its ends and ticks are in transformed units.
pub(super) struct Scale {
    pub low: f64,
    pub high: f64,
    pub ticks: Vec<(f64, String)>,
}

impl Scale {
    /// `None` if nothing can be placed on it. With `round_ends`, it stretches to the next ticks.
    pub fn fit(axis: &Axis, values: impl Iterator<Item = f64>, most_ticks: f64, round_ends: bool) -> Option<Self> {
        let (mut low, mut high) = match axis.range {
            Some((low, high)) => (axis.transformed(low), axis.transformed(high)),
            None => extent(values.map(|value| axis.transformed(value))),
        };
        if !(high - low).is_finite() || high < low {
            return None;
        }
        if high - low <= 1e-9 * high.abs().max(1e-280) {
            let pad = if axis.logarithmic || high.abs() < 1e-280 { 0.5 } else { 0.1 * high.abs() };
            (low, high) = (low - pad, high + pad);
        }
        let by_decades = axis.logarithmic && high - low > 0.8;
        let step = round_step((high - low) / most_ticks).max(if by_decades { 1.0 } else { 0.0 });
        if axis.range.is_none() {
            let pad = 0.02 * (high - low);
            (low, high) = match round_ends && axis.ticks.is_empty() && (by_decades || !axis.logarithmic) {
                true => ((low / step + 1e-9).floor() * step, (high / step - 1e-9).ceil() * step),
                false => (low - pad, high + pad),
            };
        }
        let multiples = |step: f64, low: f64, high: f64| {
            let first = (low / step - 1e-9).ceil();
            (0..40)
                .map(move |i| round_significant((first + f64::from(i)) * step, 13) + 0.0)
                .filter(move |x| *x <= high + 1e-9 * step)
        };
        let mut ticks: Vec<(f64, String)> = if !axis.ticks.is_empty() {
            axis.ticks.iter().map(|(value, label)| (axis.transformed(*value), label.clone())).collect()
        } else if by_decades {
            let factors: &[f64] = if high - low < 2.5 { &[1.0, 2.0, 5.0] } else { &[1.0] };
            let label = |decade: f64, factor: f64| match factor {
                1.0 if low < -3.0 && decade != 0.0 || high > 6.0 => power_of_ten(&decade.to_string()),
                _ => trimmed(factor * pow(10.0, decade), 3),
            };
            let within =
                |decade: f64| factors.iter().map(move |factor| (decade + log10(*factor), label(decade, *factor)));
            multiples(step, low - step, high).flat_map(within).collect()
        } else if axis.logarithmic {
            let from = pow(10.0, low);
            let to = pow(10.0, high);
            multiples(round_step((to - from) / most_ticks), from, to).map(|x| (log10(x), trimmed(x, 12))).collect()
        } else {
            multiples(step, low, high).map(|x| (x, trimmed(x, 12))).collect()
        };
        let slack = 1e-9 * (high - low);
        ticks.retain(|(position, _)| (low - slack..=high + slack).contains(position));
        Some(Self { low, high, ticks })
    }

    pub fn share(&self, transformed: f64) -> f64 {
        (transformed - self.low) / (self.high - self.low)
    }
}
