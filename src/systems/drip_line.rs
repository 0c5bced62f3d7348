//! Drip emitters under test: three indicators of wear, and the time at which each reaches its limit.

use schemars::JsonSchema;
use serde::Deserialize;

use super::inputs::{Inputs, spread};
use super::port::Port;
use super::unit::PortUnit;
use super::{Built, Outputs, System};
use crate::diagnostic::{Checked, fault};
use crate::formula::{Binary, Expr, Value};
use crate::message::{Key, message};
use crate::results::Drawing;
use crate::source::{Numeric, keys};

const TIME: Port = Port::any("time", PortUnit::AnyTime);
const MEAN_FLOW: Port = Port::positive("mean_flow", PortUnit::AnyFlow);
const FLOW_STD: Port = Port::not_negative("flow_std", PortUnit::AnyFlow);
const SPREAD: Port = Port::not_negative("spread", PortUnit::StandardDeviations).with_default(1.645);
const MAX_VARIATION: Port = share("max_variation").with_default(0.16);
const MIN_FLOW_RATIO: Port = share("min_flow_ratio").with_default(0.60);
const MIN_UNIFORMITY: Port = share("min_uniformity").with_default(0.50);

const fn share(key: &'static str) -> Port {
    Port::positive(key, PortUnit::Share).at_most(1.5, Key("drip-share-in-percent"))
}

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

/// The checked inputs. The vectors have one element a reading.
struct Trial<'m> {
    time: Vec<Expr<'m>>,
    mean_flow: Vec<Expr<'m>>,
    flow_std: Vec<Expr<'m>>,
    spread: Expr<'m>,
    max_variation: Expr<'m>,
    min_flow_ratio: Expr<'m>,
    min_uniformity: Expr<'m>,
}

impl System for DripLine {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let outputs = self.read(inputs)?.outputs(inputs.name());
        Ok(Built { drawing: Some(Drawing::DripLine), ..Built::giving(inputs, outputs) })
    }
}

impl DripLine {
    fn read<'m>(&self, inputs: &Inputs<'m>) -> Checked<Trial<'m>> {
        let time = inputs.get(TIME, &self.time);
        let mean_flow = inputs.get(MEAN_FLOW, &self.mean_flow);
        let flow_std = inputs.get(FLOW_STD, &self.flow_std);
        let spread = inputs.scalar_or_default(SPREAD, &self.spread);
        let max_variation = inputs.scalar_or_default(MAX_VARIATION, &self.max_variation);
        let min_flow_ratio = inputs.scalar_or_default(MIN_FLOW_RATIO, &self.min_flow_ratio);
        let min_uniformity = inputs.scalar_or_default(MIN_UNIFORMITY, &self.min_uniformity);
        let readings = inputs.common_length(Key("drip-one-value-a-reading"))?;
        check_times_rise(inputs, &time, readings)?;
        let by_reading = |value: &Value| (0..readings).map(|i| inputs.expr(value.element(i))).collect();
        Ok(Trial {
            time: by_reading(&time),
            mean_flow: by_reading(&mean_flow),
            flow_std: by_reading(&flow_std),
            spread,
            max_variation,
            min_flow_ratio,
            min_uniformity,
        })
    }
}

fn check_times_rise(inputs: &Inputs, time: &Value, readings: usize) -> Checked<()> {
    let central = inputs.at_centre(spread(time, readings).terms());
    match central.windows(2).position(|pair| pair[1] <= pair[0]) {
        Some(before) => inputs.refuse(TIME.key, fault!("drip-time-does-not-rise", row = before + 2)),
        None => Ok(()),
    }
}

impl<'m> Trial<'m> {
    /// One element a reading.
    fn each(&self, element: &dyn Fn(usize) -> Expr<'m>) -> Vec<Expr<'m>> {
        (0..self.time.len()).map(element).collect()
    }

    fn outputs(&self, system: &str) -> Outputs {
        let variation = self.each(&|i| self.flow_std[i] / self.mean_flow[i]);
        let flow_ratio = self.each(&|i| self.mean_flow[i] / self.mean_flow[0]);
        let uniformity =
            self.each(&|i| 0.5 * (1.0 - self.spread * variation[i] + 1.0 / (1.0 + self.spread * variation[i])));
        let variation_margins = self.each(&|i| self.max_variation - variation[i]);
        let flow_margins = self.each(&|i| flow_ratio[i] - self.min_flow_ratio);
        let uniformity_margins = self.each(&|i| uniformity[i] - self.min_uniformity);
        let variation_life = self.first_crossing(&variation_margins);
        let flow_life = self.first_crossing(&flow_margins);
        let uniformity_life = self.first_crossing(&uniformity_margins);
        let service_life = variation_life.min(flow_life).min(uniformity_life);
        vec![
            ("time", PortUnit::AnyTime, self.time.iter().copied().collect()),
            ("variation", PortUnit::Ratio, variation.into_iter().collect()),
            ("flow_ratio", PortUnit::Ratio, flow_ratio.into_iter().collect()),
            ("uniformity", PortUnit::Ratio, uniformity.into_iter().collect()),
            ("max_variation", PortUnit::Ratio, Value::Scalar(self.max_variation.term)),
            ("min_flow_ratio", PortUnit::Ratio, Value::Scalar(self.min_flow_ratio.term)),
            ("min_uniformity", PortUnit::Ratio, Value::Scalar(self.min_uniformity.term)),
            ("variation_life", PortUnit::AnyTime, if_reached(variation_life, system)),
            ("flow_life", PortUnit::AnyTime, if_reached(flow_life, system)),
            ("uniformity_life", PortUnit::AnyTime, if_reached(uniformity_life, system)),
            ("service_life", PortUnit::AnyTime, if_reached(service_life, system)),
        ]
    }

    /// When `margins` first falls to zero, between readings in a straight line; infinity if it never does.
    fn first_crossing(&self, margins: &[Expr<'m>]) -> Expr<'m> {
        let times = &self.time;
        let mut earliest = self.spread.graph.expr(f64::INFINITY);
        for i in (0..times.len()).rev() {
            let crossing = match i {
                0 => times[0],
                _ => times[i - 1] + (times[i] - times[i - 1]) * margins[i - 1] / (margins[i - 1] - margins[i]),
            };
            earliest = margins[i].above(0.0).select(earliest, crossing);
        }
        earliest
    }
}

/// A life beyond the last reading is unknown, not endless.
fn if_reached(life: Expr, system: &str) -> Value {
    let is_reached = life.with(Binary::Less, f64::INFINITY);
    Value::Scalar(life.provided(is_reached, || message!("drip-limit-not-reached", system = system)).term)
}
