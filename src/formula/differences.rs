//! Slopes of an external program, by forward differences. Each argument moves by a share of its own scatter at the
//! point, so the step is one in standard space whatever the units; all else on the tape keeps its exact derivative.

use super::node::Node;
use super::opaque::Call;
use super::tape::Tape;
use super::term::Term;
use super::trace::Trace;
use crate::numeric::linear::norm;
use crate::numeric::math::pow;

/// The step grows until the output moves by this many units of its last printed digit.
const WANTED_UNITS: f64 = 50.0;
/// Under this many at the longest step, the slope would be mostly rounding, and there is none.
const FEWEST_UNITS: f64 = 8.0;
/// In standard deviations.
const LONGEST_STEP: f64 = 1.0;
/// The step is multiplied by at most this from one try to the next.
const FASTEST_GROWTH: f64 = 30.0;
/// With round inputs and a round step, exact outputs would look coarsely printed.
const UNROUND: f64 = 0.987_654_321;
/// A fixed argument moves as if it had this scatter: relative to its size, or absolute if it is zero.
const FIXED_SCATTER: f64 = 0.1;

/// A change of one argument.
#[derive(Clone, Copy)]
struct Shift {
    argument: usize,
    by: f64,
}

/// What a program gave after a shift.
struct Response {
    /// The change of the argument that was in fact made.
    by: f64,
    outputs: Vec<f64>,
}

/// An output that has a weight in the sum whose slopes are wanted.
struct Weighted {
    output: usize,
    weight: f64,
    /// Before any shift.
    value: f64,
}

impl Weighted {
    /// Its part in the change of the sum.
    fn change(&self, response: &Response) -> f64 {
        self.weight * (response.outputs[self.output] - self.value)
    }

    /// Its weight times the unit of the finest digit seen in it; zero if no shift changed it.
    fn rounding(&self, responses: &[Response]) -> f64 {
        let others = responses.iter().map(|response| response.outputs[self.output]);
        let finest = others.filter(|other| *other != self.value).map(last_digit).reduce(f64::min);
        finest.map_or(0.0, |unit| self.weight.abs() * unit.min(last_digit(self.value)))
    }
}

fn weighted_outputs(outputs: &[f64], weights: &[f64]) -> Vec<Weighted> {
    let mut weighted = Vec::new();
    for (output, (&weight, &value)) in weights.iter().zip(outputs).enumerate() {
        if weight != 0.0 {
            weighted.push(Weighted { output, weight, value });
        }
    }
    weighted
}

/// The unit of the last digit of `x`, written as briefly as it can be.
fn last_digit(x: f64) -> f64 {
    if x == 0.0 {
        return f64::INFINITY;
    }
    let text = format!("{:e}", x.abs());
    let Some((mantissa, exponent)) = text.split_once('e') else { return f64::INFINITY };
    let decimals = mantissa.len().saturating_sub(2);
    pow(10.0, exponent.parse().unwrap_or(0.0) - decimals as f64)
}

/// The response to each shift. They run side by side.
fn responses_to(call: &Call, arguments: &[f64], shifts: &[Shift]) -> Vec<Response> {
    let mut columns: Vec<Vec<f64>> = arguments.iter().map(|x| vec![*x; shifts.len()]).collect();
    for (lane, shift) in shifts.iter().enumerate() {
        columns[shift.argument][lane] += shift.by;
    }
    let mut results = vec![vec![0.0; shifts.len()]; call.function.outputs()];
    let column_views: Vec<&[f64]> = columns.iter().map(Vec::as_slice).collect();
    let mut result_views: Vec<&mut [f64]> = results.iter_mut().map(Vec::as_mut_slice).collect();
    call.function.evaluate_columns(&column_views, &mut result_views);

    let mut responses = Vec::new();
    for (lane, &Shift { argument, by }) in shifts.iter().enumerate() {
        let outputs: Vec<f64> = results.iter().map(|column| column[lane]).collect();
        if outputs.iter().any(|y| y.is_nan()) && by > 0.0 {
            // Past the edge of the program's range, the other side serves.
            responses.push(response_to(call, arguments, Shift { argument, by: -by }));
        } else {
            responses.push(Response { by: columns[argument][lane] - arguments[argument], outputs });
        }
    }
    responses
}

fn response_to(call: &Call, arguments: &[f64], shift: Shift) -> Response {
    responses_to(call, arguments, &[shift]).remove(0)
}

/// One shift for each argument that varies, of about `step` times its scatter.
fn shifts_of(scatters: &[f64], step: f64) -> Vec<Shift> {
    let mut shifts = Vec::new();
    for (argument, scatter) in scatters.iter().enumerate() {
        if scatter.is_normal() {
            shifts.push(Shift { argument, by: UNROUND * step * scatter });
        }
    }
    shifts
}

/// The next step to try, after one that moved the output by only `change`. It aims at twice what is wanted.
fn lengthened(step: f64, change: f64, unit: f64) -> f64 {
    let growth = if change > 0.0 { (2.0 * WANTED_UNITS * unit / change).min(FASTEST_GROWTH) } else { FASTEST_GROWTH };
    (step * growth).min(LONGEST_STEP)
}

/// A call of an external program on a tape.
struct Program<'t> {
    call: &'t Call,
    first_step: usize,
}

fn programs_of(tape: &Tape) -> Vec<Program<'_>> {
    let mut programs = Vec::new();
    for (first_step, step) in tape.steps.iter().enumerate() {
        let Node::Output(call, 0) = *step else { continue };
        let call = &tape.calls[call as usize];
        if call.is_external() {
            programs.push(Program { call, first_step });
        }
    }
    programs
}

impl Trace<'_> {
    /// How much each argument changes for one standard deviation of the inputs.
    fn scatters(&self, call: &Call, stds: &[f64]) -> Vec<f64> {
        call.arguments.iter().map(|term| self.scatter(*term, stds)).collect()
    }

    fn scatter(&self, term: Term, stds: &[f64]) -> f64 {
        if term.node().is_none() {
            return 0.0;
        }
        let mut slopes = self.slopes_of(term, stds).by_input;
        for (slope, std) in slopes.iter_mut().zip(stds) {
            *slope *= std;
        }
        norm(&slopes)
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
        let weighted = weighted_outputs(outputs, weights);
        let mut step = call.function.difference_step().unwrap_or(LONGEST_STEP);
        if weighted.iter().any(|output| output.value.is_nan()) {
            slopes.fill(f64::NAN);
            return (step, 0);
        }
        let mut points = 0;
        loop {
            let shifts = shifts_of(&scatters, step);
            let responses = responses_to(call, &arguments, &shifts);
            points += shifts.len() as u64;
            let change_of_sum = |response| weighted.iter().map(|output| output.change(response)).sum::<f64>();
            let changes: Vec<f64> = responses.iter().map(change_of_sum).collect();
            let change = norm(&changes);
            let unit = weighted.iter().map(|output| output.rounding(&responses)).sum::<f64>();
            if change <= WANTED_UNITS * unit && step < LONGEST_STEP && !shifts.is_empty() {
                step = lengthened(step, change, unit);
                continue;
            }
            let is_mostly_rounding = change < FEWEST_UNITS * unit;
            for ((shift, response), own) in shifts.iter().zip(&responses).zip(changes) {
                slopes[shift.argument] = if is_mostly_rounding { f64::NAN } else { own / response.by };
            }
            return (step, points);
        }
    }

    /// The first output of a tape that differs slightly from this one, with each external program replaced by its
    /// tangent here; and the number of new points that this took. `step` is that of the differences.
    pub fn tangent(&self, other: &Tape, point: &[f64], step: f64) -> (f64, u64) {
        let mut programs = programs_of(self.tape).into_iter();
        let mut points = 0;
        let trace = other.at_with(point, &mut |call, arguments, outputs| {
            let call = &other.calls[call];
            if !call.is_external() {
                call.function.evaluate(arguments, outputs);
            } else if let Some(program) = programs.next()
                && program.call.arguments.len() == arguments.len()
            {
                points += self.extrapolate(&program, arguments, step, outputs);
            } else {
                outputs.fill(f64::NAN);
            }
        });
        (trace.output(0), points)
    }

    /// Sets `outputs` to a program's tangent here, read at other `arguments`. Gives the number of new points.
    fn extrapolate(&self, program: &Program, arguments: &[f64], step: f64, outputs: &mut [f64]) -> u64 {
        let here = self.arguments(program.call);
        let scatters = self.scatters(program.call, &[]);
        let central = &self.values[program.first_step..][..outputs.len()];
        outputs.copy_from_slice(central);
        let mut points = 0;
        for argument in (0..here.len()).filter(|argument| arguments[*argument] != here[*argument]) {
            let sizes = [scatters[argument], FIXED_SCATTER * here[argument].abs()];
            let scatter = sizes.into_iter().find(|size| size.is_normal()).unwrap_or(FIXED_SCATTER);
            let response = response_to(program.call, &here, Shift { argument, by: UNROUND * step * scatter });
            // An argument that varies was shifted to the same point for the slopes.
            if scatter != scatters[argument] {
                points += 1;
            }
            for ((output, there), central) in outputs.iter_mut().zip(response.outputs).zip(central) {
                *output += (there - central) / response.by * (arguments[argument] - here[argument]);
            }
        }
        points
    }
}
