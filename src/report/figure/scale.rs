//! Axes: a range, round ticks, and the map from values to a share of the axis.

use crate::numeric::math::{log10, pow, round_significant, round_step};
use crate::report::number::{power_of_ten, trimmed, unify};

/// A share of a step or of a range that is put down to rounding.
const ROUNDING: f64 = 1e-9;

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

    /// The value at a position along the axis.
    pub fn untransformed(&self, position: f64) -> f64 {
        if self.logarithmic { pow(10.0, position) } else { position }
    }

    /// The position of a value along the axis.
    pub fn transformed(&self, value: f64) -> f64 {
        if self.logarithmic { log10(value) } else { value }
    }
}

/// The least and the greatest of the finite values.
pub fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let mut low = f64::INFINITY;
    let mut high = f64::NEG_INFINITY;
    for x in values.filter(|x| x.is_finite()) {
        low = low.min(x);
        high = high.max(x);
    }
    (low, high)
}

/// A position along an axis, and its label.
type Tick = (f64, String);

/// An axis fitted to its data. Its ends and ticks are in transformed units.
pub(super) struct Scale {
    pub low: f64,
    pub high: f64,
    pub ticks: Vec<Tick>,
}

impl Scale {
    /// `None` if nothing can be placed on it. With `round_ends`, it stretches to the next ticks.
    pub fn fit(axis: &Axis, values: impl Iterator<Item = f64>, most_ticks: f64, round_ends: bool) -> Option<Self> {
        let (low, high) = match axis.range {
            Some((low, high)) => (axis.transformed(low), axis.transformed(high)),
            None => extent(values.map(|value| axis.transformed(value))),
        };
        if !(high - low).is_finite() || high < low {
            return None;
        }
        let mut scale = Self { low, high, ticks: Vec::new() };
        scale.widen_if_flat(axis);
        scale.graduate(axis, most_ticks, round_ends);
        Some(scale)
    }

    fn span(&self) -> f64 {
        self.high - self.low
    }

    fn pad(&mut self, room: f64) {
        self.low -= room;
        self.high += room;
    }

    /// Values that are all the same need some room round them.
    fn widen_if_flat(&mut self, axis: &Axis) {
        const AS_GOOD_AS_ZERO: f64 = 1e-280;
        let size = self.high.abs();
        if self.span() <= ROUNDING * size.max(AS_GOOD_AS_ZERO) {
            self.pad(if axis.logarithmic || size < AS_GOOD_AS_ZERO { 0.5 } else { 0.1 * size });
        }
    }

    /// Settles the ends, unless the axis has its own, and sets the ticks between them.
    fn graduate(&mut self, axis: &Axis, most_ticks: f64, round_ends: bool) {
        /// A shorter logarithmic axis gets the ticks of a linear one.
        const LEAST_DECADES: f64 = 0.8;
        /// The share of the range that is left free at each end, where the ends are not round.
        const MARGIN: f64 = 0.02;
        let by_decades = axis.logarithmic && self.span() > LEAST_DECADES;
        let step = round_step(self.span() / most_ticks).max(if by_decades { 1.0 } else { 0.0 });
        if axis.range.is_none() {
            if round_ends && axis.ticks.is_empty() && (by_decades || !axis.logarithmic) {
                self.low = (self.low / step + ROUNDING).floor() * step;
                self.high = (self.high / step - ROUNDING).ceil() * step;
            } else {
                self.pad(MARGIN * self.span());
            }
        }
        let mut ticks: Vec<Tick> = if !axis.ticks.is_empty() {
            axis.ticks.iter().map(|(value, label)| (axis.transformed(*value), label.clone())).collect()
        } else if by_decades {
            self.decade_ticks(step)
        } else if axis.logarithmic {
            let from = pow(10.0, self.low);
            let to = pow(10.0, self.high);
            let values = multiples(round_step((to - from) / most_ticks), from, to);
            values.into_iter().map(|x| (log10(x), trimmed(x, 12))).collect()
        } else {
            multiples(step, self.low, self.high).into_iter().map(|x| (x, trimmed(x, 12))).collect()
        };
        let slack = ROUNDING * self.span();
        ticks.retain(|(position, _)| (self.low - slack..=self.high + slack).contains(position));
        if axis.ticks.is_empty() && !by_decades {
            unify(ticks.iter_mut().map(|(_, label)| label));
        }
        self.ticks = ticks;
    }

    /// At every `step` powers of ten, and on a short axis also at twice and five times each.
    fn decade_ticks(&self, step: f64) -> Vec<Tick> {
        let factors: &[f64] = if self.span() < 2.5 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let mut ticks = Vec::new();
        for decade in multiples(step, self.low - step, self.high) {
            let is_far_from_one = self.low < -3.0 && decade != 0.0 || self.high > 6.0;
            for &factor in factors {
                let label = if factor == 1.0 && is_far_from_one {
                    power_of_ten(&decade.to_string())
                } else {
                    trimmed(factor * pow(10.0, decade), 3)
                };
                ticks.push((decade + log10(factor), label));
            }
        }
        ticks
    }

    /// How far along the axis a position lies, from 0 to 1.
    pub fn share(&self, transformed: f64) -> f64 {
        (transformed - self.low) / self.span()
    }
}

/// Those of `step` from `low` to `high`, rid of rounding errors.
fn multiples(step: f64, low: f64, high: f64) -> Vec<f64> {
    const MOST: i32 = 40;
    let first = (low / step - ROUNDING).ceil();
    let candidates = (0..MOST).map(|index| round_significant((first + f64::from(index)) * step, 13) + 0.0);
    candidates.filter(|x| *x <= high + ROUNDING * step).collect()
}
