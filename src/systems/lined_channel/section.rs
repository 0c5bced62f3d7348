//! Cross-sections of an open channel, and their normal depth by Manning's equation.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use crate::formula::{Expr, Opaque, Unary};
use crate::message::{Message, message};
use crate::numeric::simd::vectorised;
use crate::source::no_formulas;

/// Enough to find the normal depth of any section to 1e-12.
const NEWTON_STEPS: usize = 5;

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum SectionShape {
    /// `bottom_width` and `bank_angle`.
    #[default]
    Trapezoid,
    /// `bottom_width`.
    Rectangle,
    /// `bank_angle`.
    Triangle,
    /// `top_width`, and the `bank_angle` at that width.
    Parabola,
}

no_formulas!(SectionShape);

impl SectionShape {
    /// As a scenario writes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Trapezoid => "trapezoid",
            Self::Rectangle => "rectangle",
            Self::Triangle => "triangle",
            Self::Parabola => "parabola",
        }
    }

    /// The inputs that size it.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Trapezoid => &["bottom_width", "bank_angle"],
            Self::Rectangle => &["bottom_width"],
            Self::Triangle => &["bank_angle"],
            Self::Parabola => &["top_width", "bank_angle"],
        }
    }
}

/// A section with its dimensions.
#[derive(Clone, Copy)]
pub enum Geometry<'g> {
    /// Each bank runs `run` across and `bank` along itself for a metre of height.
    Straight { bottom: Expr<'g>, run: Expr<'g>, bank: Expr<'g> },
    /// The bed is `curvature` x² above its lowest point.
    Parabola { curvature: Expr<'g> },
}

/// The section under a water level.
pub struct Wetted<'g> {
    pub area: Expr<'g>,
    pub perimeter: Expr<'g>,
    /// At the surface, which is also d area / d depth.
    pub width: Expr<'g>,
}

impl<'g> Geometry<'g> {
    /// The `width` is a parabola's at the top, and any other's at the bottom. What a shape does not have is ignored.
    pub fn new(shape: SectionShape, width: Expr<'g>, bank_angle: Expr<'g>) -> Self {
        let zero = width.graph.expr(0.0);
        let run = match shape {
            SectionShape::Rectangle => zero,
            _ => (90.0 - bank_angle).apply(Unary::Radians).apply(Unary::Tan),
        };
        let run = run.provided(run.at_least(0.0), || message!("channel-bank-overhangs"));
        if shape == SectionShape::Parabola {
            return Self::Parabola { curvature: 1.0 / (run * width) };
        }
        let bottom = if shape == SectionShape::Triangle { zero } else { width };
        Self::Straight { bottom, run, bank: (1.0 + run * run).sqrt() }
    }

    pub fn at(self, depth: Expr<'g>) -> Wetted<'g> {
        match self {
            Self::Straight { bottom, run, bank } => {
                let flare = run * depth;
                let growth = 2.0 * bank;
                Wetted {
                    area: (bottom + flare) * depth,
                    perimeter: bottom + growth * depth,
                    width: bottom + flare + flare,
                }
            }
            Self::Parabola { curvature } => {
                let width = 2.0 * (depth / curvature).sqrt();
                // The bank's slope at the surface, and the exact length of the arc.
                let slope = curvature * width;
                let secant = (1.0 + slope * slope).sqrt();
                let arc_sinh = (slope + slope * slope / (1.0 + secant)).apply(Unary::Log1p);
                Wetted { area: 2.0 / 3.0 * width * depth, perimeter: 0.5 * width * (secant + arc_sinh / slope), width }
            }
        }
    }

    /// Of the bank's angle at the water's edge.
    pub fn bank_sine_squared(self, depth: Expr<'g>) -> Expr<'g> {
        match self {
            Self::Straight { run, .. } => 1.0 / (1.0 + run * run),
            Self::Parabola { curvature } => 1.0 - 1.0 / (1.0 + 4.0 * curvature * depth),
        }
    }

    /// The depth at which A R^(2/3) equals `conveyance`, Q n / sqrt(slope).
    ///
    /// On logarithms that equation is nearly a straight line, so from a fair guess a fixed number of Newton's steps
    /// gives full precision for any section.
    pub fn normal_depth(self, conveyance: Expr<'g>) -> Expr<'g> {
        let graph = conveyance.graph;
        let ln_conveyance = conveyance.ln();
        match self {
            // The depth in the rectangle alone, shallow or deep, or in the triangle alone if that is less.
            Self::Straight { bottom, run, bank } => {
                let shallow = 0.6 * (ln_conveyance - bottom.ln());
                let deep = ln_conveyance - (bottom.pow(5.0) / 4.0).ln() / 3.0;
                let triangle = 0.375 * (ln_conveyance - (run.pow(5.0) / (4.0 * bank * bank)).ln() / 3.0);
                let guess = shallow.max(deep).min(triangle).exp();
                let arguments = vec![conveyance.term, bottom.term, run.term, bank.term, guess.term];
                graph.expr(graph.call(Arc::new(StraightDepth), arguments)[0])
            }
            Self::Parabola { curvature } => {
                let mut depth = (6.0 / 13.0 * (ln_conveyance + (0.98 * curvature.sqrt()).ln())).exp();
                for _ in 0..NEWTON_STEPS {
                    let Wetted { area, perimeter, width } = self.at(depth);
                    let radius = area / perimeter;
                    let growth = 2.0 * (1.0 + (curvature * width).pow(-2.0)).sqrt();
                    let excess = ((area / conveyance).pow(3.0) * radius * radius).ln();
                    depth = depth * (excess * area / (depth * (2.0 * growth * radius - 5.0 * width))).exp();
                }
                depth
            }
        }
    }
}

/// The normal depth between straight banks, as one vector loop. Its arguments are the conveyance, the bottom width,
/// the bank's run and length for a metre of height, and a first guess.
struct StraightDepth;

/// Newton's step on logarithms, with ln and exp replaced by their first Padé forms, which leaves one division.
#[inline(always)]
fn improved(depth: f64, conveyance: f64, bottom: f64, run: f64, bank: f64) -> f64 {
    let area = (bottom + run * depth) * depth;
    let perimeter = bottom + 2.0 * bank * depth;
    let carried = area * area * area * area * area;
    let wanted = conveyance * conveyance * conveyance * perimeter * perimeter;
    let slope = (carried + wanted) * depth * (5.0 * (bottom + 2.0 * run * depth) * perimeter - 4.0 * bank * area);
    let excess = (carried - wanted) * area * perimeter;
    depth * ((slope - excess) / (slope + excess))
}

impl Opaque for StraightDepth {
    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        let mut depth = arguments[4];
        for _ in 0..NEWTON_STEPS {
            depth = improved(depth, arguments[0], arguments[1], arguments[2], arguments[3]);
        }
        outputs[0] = depth;
    }

    fn evaluate_columns(&self, arguments: &[&[f64]], outputs: &mut [&mut [f64]]) {
        let depths = &mut *outputs[0];
        let [conveyance, bottom, run, bank] = [0, 1, 2, 3].map(|index| &arguments[index][..depths.len()]);
        depths.copy_from_slice(arguments[4]);
        vectorised(
            #[inline(always)]
            || {
                for _ in 0..NEWTON_STEPS {
                    for ((((depth, conveyance), bottom), run), bank) in
                        depths.iter_mut().zip(conveyance).zip(bottom).zip(run).zip(bank)
                    {
                        *depth = improved(*depth, *conveyance, *bottom, *run, *bank);
                    }
                }
            },
        );
    }

    /// By the implicit function theorem, on 5 ln A - 2 ln P - 3 ln K = 0.
    fn pull_back(&self, arguments: &[f64], outputs: &[f64], weights: &[f64], slopes: &mut [f64]) {
        let [conveyance, bottom, run, bank] = [0, 1, 2, 3].map(|index| arguments[index]);
        let depth = outputs[0];
        let by_area = 5.0 / ((bottom + run * depth) * depth);
        let by_perimeter = -2.0 / (bottom + 2.0 * bank * depth);
        let by_depth = by_area * (bottom + 2.0 * run * depth) + by_perimeter * 2.0 * bank;
        let partials =
            [-3.0 / conveyance, by_area * depth + by_perimeter, by_area * depth * depth, by_perimeter * 2.0 * depth];
        for (slope, partial) in slopes.iter_mut().zip(partials) {
            *slope = -weights[0] * partial / by_depth;
        }
    }

    fn explain(&self, _: &[f64]) -> Message {
        message!("channel-no-normal-depth")
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::formula::{Graph, Tape};
    use crate::numeric::math::{assert_close, exp, pow};
    use crate::numeric::quadrature;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn the_normal_depth_is_found_to_1e_12_in_any_section(shape in 0..4usize, width in -4.0..8.0, angle in 2.0..89.9, depth in -9.0..5.0) {
            let shape = [SectionShape::Trapezoid, SectionShape::Rectangle, SectionShape::Triangle, SectionShape::Parabola][shape];
            let graph = Graph::default();
            let geometry = Geometry::new(shape, graph.expr(exp(width)), graph.expr(angle));
            let water = geometry.at(graph.expr(exp(depth)));
            let conveyance = water.area * (water.area / water.perimeter).pow(2.0 / 3.0);
            assert_close(geometry.normal_depth(conveyance).constant().unwrap(), exp(depth), 1e-12);
        }
    }

    #[test]
    fn the_depths_derivatives_agree_with_differences() {
        let graph = Graph::default();
        let inputs = [(); 3].map(|()| graph.input());
        let geometry = Geometry::new(SectionShape::Trapezoid, graph.expr(inputs[0]), graph.expr(inputs[1]));
        let tape = Tape::compile(&graph, &inputs, &[geometry.normal_depth(graph.expr(inputs[2])).term]);
        let point = [3.0, 35.0, 8.0];
        for (input, slope) in tape.at(&point).slopes(0).by_input.into_iter().enumerate() {
            let moved = |step: f64| {
                tape.at(&std::array::from_fn::<_, 3, _>(|i| point[i] + step * f64::from(i == input))).output(0)
            };
            assert_close(slope, (moved(1e-5) - moved(-1e-5)) / 2e-5, 1e-7);
        }
    }

    #[test]
    fn a_parabolas_perimeter_is_the_length_of_its_arc() {
        let graph = Graph::default();
        let water = Geometry::Parabola { curvature: graph.expr(0.5) }.at(graph.expr(2.0));
        assert_close(
            water.perimeter.constant().unwrap(),
            quadrature::integrate(|x| pow(1.0 + x * x, 0.5), -2.0, 2.0, 8),
            1e-12,
        );
    }
}
