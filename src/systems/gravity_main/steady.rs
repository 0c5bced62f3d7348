//! The steady flow in a main: its losses and its heads.

use std::f64::consts::LN_10;

use super::Main;
use crate::formula::{Expr, Value};
use crate::systems::inputs::spread;
use crate::systems::unit::PortUnit;
use crate::systems::{GRAVITY, Outputs};

/// A Reynolds number.
const LAMINAR_BELOW: f64 = 2000.0;

/// With one value a segment.
pub struct Steady {
    pub head: Value,
    pub loss: Value,
    pub outputs: Outputs,
}

impl<'m> Main<'m> {
    pub(super) fn static_pressure(&self, node: usize) -> Expr<'m> {
        self.source_head - self.at(&self.elevation, node)
    }

    pub(super) fn steady(&self, chainage: &[Expr<'m>], velocity: &Value) -> Steady {
        // With one C for the whole main its power is a common factor, so the running sum holds only constants.
        let graph = self.source_head.graph;
        let common = match &self.hazen_williams {
            Some(Value::Scalar(coefficient)) => graph.expr(*coefficient).pow(-1.852),
            _ => graph.expr(1.0),
        };
        let resistance: Vec<Expr> = (0..self.segments).map(|i| self.resistance(i, velocity)).collect();
        let total_resistance = running_sum(resistance.iter().copied());
        let head = self.each(&|i| self.source_head - total_resistance[i] * common);
        let loss = self.each(&|i| resistance[i] * common);
        let outputs = vec![
            ("source_head", PortUnit::MetresOfWater, Value::Scalar(self.source_head.term)),
            ("length", PortUnit::Metres, spread(&self.length, self.segments)),
            ("chainage", PortUnit::Metres, self.each(&|i| chainage[i])),
            ("elevation", PortUnit::Metres, spread(&self.elevation, self.segments)),
            ("flow", PortUnit::CubicMetresPerSecond, spread(&self.flow, self.segments)),
            ("diameter", PortUnit::Metres, spread(&self.diameter, self.segments)),
            ("economic_diameter", PortUnit::Metres, self.each(&|i| self.at(&self.flow, i).sqrt())),
            ("velocity", PortUnit::MetresPerSecond, velocity.clone()),
            ("loss", PortUnit::MetresOfWater, loss.clone()),
            ("head", PortUnit::MetresOfWater, head.clone()),
            ("pressure", PortUnit::MetresOfWater, self.each(&|i| self.at(&head, i) - self.at(&self.elevation, i))),
            ("static_pressure", PortUnit::MetresOfWater, self.each(&|i| self.static_pressure(i))),
            ("required_pressure", PortUnit::MetresOfWater, spread(&self.required_pressure, self.segments)),
        ];
        Steady { head, loss, outputs }
    }

    /// The loss of head in segment `i`, but for the power of a Hazen-Williams coefficient that all segments share.
    fn resistance(&self, i: usize, velocity: &Value) -> Expr<'m> {
        let diameter = self.at(&self.diameter, i);
        let run = (1.0 + self.at(&self.minor_losses, i)) * self.at(&self.length, i);
        let Some(coefficient) = &self.hazen_williams else {
            let roughness = self.at(&self.roughness, i);
            let viscosity = self.at(&self.viscosity, i);
            return run * darcy_gradient(self.at(velocity, i), diameter, roughness, viscosity);
        };
        let own =
            if coefficient.length().is_some() { self.at(coefficient, i).pow(-1.852) } else { run.graph.expr(1.0) };
        run * self.at(&self.loss_constant, i) * self.at(&self.flow, i).pow(1.852) / diameter.pow(4.871) * own
    }
}

/// Darcy-Weisbach's loss a metre.
fn darcy_gradient<'g>(velocity: Expr<'g>, diameter: Expr<'g>, roughness: Expr<'g>, viscosity: Expr<'g>) -> Expr<'g> {
    let reynolds = velocity * diameter / viscosity;
    // Colebrook, with x = 1 / sqrt(f): x = -c ln(a + b x). From one fixed-point step, three of Newton's give
    // full precision for any turbulent flow.
    let a = roughness / (3.7 * diameter);
    let b = 2.51 / reynolds.max(LAMINAR_BELOW);
    let c = 2.0 / LN_10;
    let mut x = -c * (a + 7.0 * b).ln();
    for _ in 0..3 {
        let inside = a + b * x;
        x = x - (x + c * inside.ln()) * inside / (inside + c * b);
    }
    let turbulent = (velocity / x).pow(2.0) / (2.0 * GRAVITY * diameter);
    let laminar = 32.0 * viscosity * velocity / (GRAVITY * diameter * diameter);
    reynolds.at_least(LAMINAR_BELOW).select(turbulent, laminar)
}

pub fn running_sum<'g>(parts: impl Iterator<Item = Expr<'g>>) -> Vec<Expr<'g>> {
    let mut sums: Vec<Expr> = Vec::new();
    for part in parts {
        let sum = sums.last().map_or(part, |before| *before + part);
        sums.push(sum);
    }
    sums
}
