//! Drip emitters under test: three indicators of wear, and the time at which each reaches its limit.

use schemars::JsonSchema;
use serde::Deserialize;

use super::inputs::{Inputs, Rule};
use super::{Built, System, named};
use crate::diagnostic::{Checked, Fault};
use crate::formula::{Binary, Expr, Value};
use crate::results::Drawing;
use crate::source::{Numeric, keys};

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct DripLine {
        /// The times of the readings, rising; the lives come in the same unit.
        time: Numeric,
        /// The emitters' mean flow at each reading, in any unit.
        mean_flow: Numeric,
        /// The standard deviation of their flows, in that unit.
        flow_std: Numeric,
        /// Standard deviations from the mean to the low and high flows. Default: 1.645.
        spread: Option<Numeric>,
        /// The greatest acceptable coefficient of variation. Default: 0.16.
        max_variation: Option<Numeric>,
        /// The least acceptable share of the first mean flow. Default: 0.60.
        min_flow_ratio: Option<Numeric>,
        /// The least acceptable uniformity. Default: 0.50.
        min_uniformity: Option<Numeric>,
    }
}

/// When `margins` first falls to zero, between readings in a straight line; infinity if it never does.
fn first_crossing<'g>(times: &[Expr<'g>], margins: &[Expr<'g>]) -> Expr<'g> {
    (0..times.len()).rev().fold(times[0].graph.expr(f64::INFINITY), |later, i| {
        let crossing = match i {
            0 => times[0],
            _ => times[i - 1] + (times[i] - times[i - 1]) * margins[i - 1] / (margins[i - 1] - margins[i]),
        };
        margins[i].above(0.0).select(later, crossing)
    })
}

impl System for DripLine {
    fn build<'m>(&self, inputs: &Inputs<'m>) -> Checked<Built> {
        let time = inputs.get("time", &self.time, Rule::any("a time"));
        let mean = inputs.get("mean_flow", &self.mean_flow, Rule::positive("a flow"));
        let std = inputs.get("flow_std", &self.flow_std, Rule::not_negative("a flow"));
        let share = Rule::positive("a share").at_most(1.5, "write 0.6 for 60%");
        let [spread, max_variation, min_flow_ratio, min_uniformity] = [
            ("spread", &self.spread, Rule::not_negative("a number of standard deviations"), 1.645),
            ("max_variation", &self.max_variation, share, 0.16),
            ("min_flow_ratio", &self.min_flow_ratio, share, 0.60),
            ("min_uniformity", &self.min_uniformity, share, 0.50),
        ]
        .map(|(key, field, rule, default)| inputs.scalar_or(key, field.as_ref(), rule, default));
        let readings = 0..inputs.common_length("reading")?;
        let [time, mean, std] =
            [time, mean, std].map(|value| readings.clone().map(|i| inputs.expr(value.element(i))).collect::<Vec<_>>());
        let central = inputs.reader.graph.at_centre(&time.iter().map(|time| time.term).collect::<Vec<_>>());
        if let Some(row) = central.windows(2).position(|pair| pair[1] <= pair[0]) {
            return inputs.refuse(
                "time",
                Fault::new(format!("`time` does not rise in row {}", row + 2)).hint("sort the readings by time"),
            );
        }

        let each = |f: &dyn Fn(usize) -> Expr<'m>| readings.clone().map(f).collect::<Vec<_>>();
        let variation = each(&|i| std[i] / mean[i]);
        let flow_ratio = each(&|i| mean[i] / mean[0]);
        let uniformity = each(&|i| 0.5 * (1.0 - spread * variation[i] + 1.0 / (1.0 + spread * variation[i])));
        let margins = [
            each(&|i| max_variation - variation[i]),
            each(&|i| flow_ratio[i] - min_flow_ratio),
            each(&|i| uniformity[i] - min_uniformity),
        ];
        let lives = margins.map(|margins| first_crossing(&time, &margins));
        // A life beyond the last reading is unknown, not endless.
        let known = |life: Expr<'m>| {
            let reason = || format!("`{}` does not reach that limit by its last reading", inputs.name());
            Value::Scalar(life.provided(life.with(Binary::Less, f64::INFINITY), reason).term)
        };
        let vectors =
            [("time", time), ("variation", variation), ("flow_ratio", flow_ratio), ("uniformity", uniformity)];
        let limits =
            [("max_variation", max_variation), ("min_flow_ratio", min_flow_ratio), ("min_uniformity", min_uniformity)];
        let lives = [
            ("variation_life", lives[0]),
            ("flow_life", lives[1]),
            ("uniformity_life", lives[2]),
            ("service_life", lives[0].min(lives[1]).min(lives[2])),
        ];
        let outputs = (vectors.into_iter().map(|(name, values)| (name, values.into_iter().collect())))
            .chain(limits.map(|(name, limit)| (name, Value::Scalar(limit.term))))
            .chain(lives.map(|(name, life)| (name, known(life))));
        Some(Built { outputs: named(outputs), drawing: Some(Drawing::DripLine), ..Built::default() })
    }
}
