//! Slopes of an external program, by forward differences. Each argument moves by a share of its own scatter at the
//! point, so the step is one in standard space whatever the units; all else on the tape keeps its exact derivative.

use super::graph::{Call, Node};
use super::tape::{Tape, Trace};
use crate::numeric::linear::norm;
use crate::numeric::math::pow;

/// The step grows until the output moves by this many units of its last printed digit.
const WANTED_UNITS: f64 = 50.0;
/// Under this many at the longest step, the slope would be mostly rounding, and there is none.
const FEWEST_UNITS: f64 = 8.0;
const LONGEST_STEP: f64 = 1.0;
/// With round inputs and a round step, exact outputs would look coarsely printed.
const UNROUND: f64 = 0.987_654_321;

/// The unit of the last digit of `x`, written as briefly as it can be.
fn last_digit(x: f64) -> f64 {
    let text = format!("{:e}", x.abs());
    let Some((digits, exponent)) = text.split_once('e').filter(|_| x != 0.0) else { return f64::INFINITY };
    pow(10.0, exponent.parse().unwrap_or(0.0) - digits.len().saturating_sub(2) as f64)
}

/// For each move, an argument and its change: the change that was made, and the outputs there. They run side by side.
fn moved(call: &Call, arguments: &[f64], moves: &[(usize, f64)]) -> Vec<(f64, Vec<f64>)> {
    let column =
        |(index, x): (usize, &f64)| moves.iter().map(|(moved, by)| if *moved == index { x + by } else { *x }).collect();
    let (columns, mut outputs): (Vec<Vec<f64>>, _) =
        (arguments.iter().enumerate().map(column).collect(), vec![vec![0.0; moves.len()]; call.function.outputs()]);
    let mut views: Vec<&mut [f64]> = outputs.iter_mut().map(Vec::as_mut_slice).collect();
    call.function.evaluate_columns(&columns.iter().map(Vec::as_slice).collect::<Vec<_>>(), &mut views);
    let each = |(lane, (index, by)): (usize, &(usize, f64))| {
        let found: Vec<f64> = outputs.iter().map(|column| column[lane]).collect();
        // Past the edge of the program's range, the other side serves.
        match found.iter().any(|y| y.is_nan()) && *by > 0.0 {
            true => moved(call, arguments, &[(*index, -by)]).remove(0),
            false => (columns[*index][lane] - arguments[*index], found),
        }
    };
    moves.iter().enumerate().map(each).collect()
}

impl Trace<'_> {
    /// How much each argument changes for one standard deviation of the inputs.
    fn scatters(&self, call: &Call, stds: &[f64]) -> Vec<f64> {
        let scatter = |term| {
            let mut slopes = self.slopes_of(term, stds).by_input;
            slopes.iter_mut().zip(stds).for_each(|(slope, std)| *slope *= std);
            norm(&slopes)
        };
        call.arguments.iter().map(|term| term.node().map_or(0.0, |_| scatter(*term))).collect()
    }

    /// As `Opaque::pull_back`. Gives the step that served, and the number of points taken.
    pub(super) fn differences(
        &self,
        call: &Call,
        outputs: &[f64],
        weights: &[f64],
        stds: &[f64],
        slopes: &mut [f64],
    ) -> (f64, u64) {
        let arguments = self.arguments(call);
        let scatters = self.scatters(call, stds);
        let mut points = 0;
        let mut step = call.function.difference_step().unwrap_or(LONGEST_STEP);
        let read = || weights.iter().zip(outputs).enumerate().filter(|(_, (weight, _))| **weight != 0.0);
        if read().any(|(_, (_, y))| y.is_nan()) {
            slopes.fill(f64::NAN);
            return (step, 0);
        }
        loop {
            let varying = scatters.iter().enumerate().filter(|(_, scatter)| scatter.is_normal());
            let moves: Vec<(usize, f64)> = varying.map(|(index, scatter)| (index, UNROUND * step * scatter)).collect();
            let found = moved(call, &arguments, &moves);
            let changes: Vec<f64> =
                found.iter().map(|(_, there)| read().map(|(k, (weight, y))| weight * (there[k] - y)).sum()).collect();
            let rounding = |(k, (weight, y)): (usize, (&f64, &f64))| {
                let others = found.iter().map(|(_, there)| there[k]).filter(|other| other != y);
                others.map(last_digit).reduce(f64::min).map_or(0.0, |unit| weight.abs() * unit.min(last_digit(*y)))
            };
            let change = norm(&changes);
            let unit = read().map(rounding).sum::<f64>();
            points += moves.len() as u64;
            if change <= WANTED_UNITS * unit && step < LONGEST_STEP && !moves.is_empty() {
                step = (step * if change > 0.0 { (2.0 * WANTED_UNITS * unit / change).min(30.0) } else { 30.0 })
                    .min(LONGEST_STEP);
                continue;
            }
            for (((index, _), (by, _)), own) in moves.iter().zip(&found).zip(changes) {
                slopes[*index] = if change < FEWEST_UNITS * unit { f64::NAN } else { own / by };
            }
            return (step, points);
        }
    }

    /// The first output of a tape that differs slightly from this one, with each external program replaced by its
    /// tangent here; and the number of new points that this took. `step` is that of the differences.
    pub fn tangent(&self, other: &Tape, point: &[f64], step: f64) -> (f64, u64) {
        let is_program = |call: &Call| call.function.difference_step().is_some();
        let starts = self.tape.steps.iter().enumerate().filter_map(|(index, step)| match step {
            Node::Output(call, 0) => Some((index, &self.tape.calls[*call as usize])),
            _ => None,
        });
        let mut programs = starts.filter(|(_, call)| is_program(call));
        let mut points = 0;
        let trace = other.at_with(point, &mut |call, arguments, outputs| {
            if !is_program(&other.calls[call]) {
                return other.calls[call].function.evaluate(arguments, outputs);
            }
            let Some((first, call)) = programs.next().filter(|(_, call)| call.arguments.len() == arguments.len())
            else {
                return outputs.fill(f64::NAN);
            };
            let here = self.arguments(call);
            let scatters = self.scatters(call, &[]);
            let central = &self.values[first..][..outputs.len()];
            outputs.copy_from_slice(central);
            for index in (0..here.len()).filter(|index| arguments[*index] != here[*index]) {
                // A fixed argument moves as if it had a scatter of a tenth.
                let sizes = [scatters[index], 0.1 * here[index].abs()];
                let scatter = sizes.into_iter().find(|size| size.is_normal()).unwrap_or(0.1);
                let (by, there) = moved(call, &here, &[(index, UNROUND * step * scatter)]).remove(0);
                points += u64::from(scatter != scatters[index]);
                for ((output, there), central) in outputs.iter_mut().zip(there).zip(central) {
                    *output += (there - central) / by * (arguments[index] - here[index]);
                }
            }
        });
        (trace.output(0), points)
    }
}
