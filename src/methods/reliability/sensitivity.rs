//! d beta / d parameter = (dg / d parameter at the design point) / |grad g|, with the point fixed in standard space.
//!
//! The derivative of g is a central difference between two rebuilt models, so it holds whatever the parameter
//! moves: a formula, a law, a truncation or a Nataf correlation.

use rustc_hash::FxHashSet;

use super::Problem;
use super::caveat::Caveat;
use super::modes::{Linearised, Modes};
use super::plane::Plane;
use crate::formula::Term;
use crate::model::{Function, Knob, Model, Space};
use crate::numeric::linear::plus;
use crate::numeric::math::round_significant;

/// The first step, as a share of the value; for a value of zero, in its own unit.
const FIRST_STEP: f64 = 1e-6;
/// A step that proves unsuitable is changed by this factor, up to so many times.
const RESCALING: f64 = 1e3;
const MOST_RESCALINGS: usize = 10;
/// A step suits if the shifts of beta on its two sides agree to this share.
const AGREEMENT: f64 = 1e-3;
/// Near rounding they cannot, but must still agree to this share.
const ROUGH_AGREEMENT: f64 = 0.1;
/// A shift of beta under this may be rounding alone.
const ROUNDING: f64 = 1e-9;
/// A one-sided shift cannot show its own bend, so it must be this small.
const SMALL_SHIFT: f64 = 1e-3;
/// Where a parameter acts through a fit, the fit's last digits are noise, which only a longer step outweighs. Its two
/// sides need agree only to this share, since their mean cancels the bend.
const AGREEMENT_IF_LONG: f64 = 0.02;
/// On the surface, the other side of a `min` may be nearer in value than a step moves g, if its unit is far smaller.
/// This far off the surface, in standard deviations, it no longer is.
const OFF_THE_SURFACE: f64 = 1e-4;
/// A move off the surface stays on the same operand if g follows its tangent to this share.
const OWN_SLOPE_WITHIN: f64 = 0.1;
/// Of a sensitivity in the results.
const DIGITS: usize = 8;

/// A scalar margin, as it can be found again in another model.
#[derive(Clone, Copy)]
struct Named<'n> {
    limit_state: &'n str,
    element: Option<usize>,
    g: Term,
}

impl Named<'_> {
    fn term_in(&self, model: &Model) -> Option<Term> {
        let state = model.limit_states.get(self.limit_state)?;
        match self.element {
            Some(index) => state.elements.get(index).copied(),
            None => Some(state.g),
        }
    }
}

/// The models a step below and above, where they are valid.
struct Neighbours<'b> {
    step: f64,
    models: [Option<Model<'b>>; 2],
}

impl<'b> Neighbours<'b> {
    fn of(model: &Model<'b>, knob: &Knob, step: f64) -> Self {
        Self { step, models: [model.neighbour(knob, -step), model.neighbour(knob, step)] }
    }
}

/// What a step shows.
enum Reading {
    Slope(f64),
    /// The step is too long for the bend of g, or there is a jump or a corner within it.
    Bent,
    /// The shift is lost in rounding, if there is any; this is its slope all the same.
    Faint(f64),
    /// Neither neighbour has the margin.
    Absent,
}

/// One margin's design point, and the calls spent at it.
struct Gauge<'a> {
    margin: Named<'a>,
    plane: &'a Plane,
    /// So small a step is lost in a program's printed digits, and its calls are dear: its tangent stands for it.
    program: Option<Function>,
    /// Where g is read, and its value there in the model itself.
    point: Vec<f64>,
    g: f64,
    calls: u64,
}

impl<'a> Gauge<'a> {
    fn new(model: &Model, margin: Named<'a>, plane: &'a Plane) -> Self {
        let is_by_differences = plane.probe.step > 0.0;
        let program = is_by_differences.then(|| Space::of(model, &[margin.g]).function(&[margin.g]));
        Self { margin, plane, program, point: plane.probe.u.clone(), g: plane.probe.g, calls: 0 }
    }

    /// g at the point in another model, and the calls of a program that it took.
    fn value_in(&self, neighbour: &Model) -> Option<(f64, u64)> {
        let g = self.margin.term_in(neighbour)?;
        // An input that only the neighbour reads is undefined, which leaves this side out.
        let mut terms = Vec::with_capacity(self.plane.inputs.len());
        for input in &self.plane.inputs {
            let variable = neighbour.variables.get(input.variable.as_str())?;
            terms.push(*variable.inputs.get(input.element)?);
        }
        let function = Function::compile(&neighbour.graph, &terms, &[g]);
        let (value, calls) = match &self.program {
            Some(program) => program.at(&self.point).tangent(&function, &self.point, self.plane.probe.step),
            None => (function.at(&self.point).output(0), 0),
        };
        value.is_finite().then_some((value, calls))
    }

    /// The shifts of beta on the two sides must agree to the share `agreement`.
    fn read(&mut self, neighbours: &Neighbours, agreement: f64) -> Reading {
        let probe = &self.plane.probe;
        let found = neighbours.models.each_ref().map(|neighbour| self.value_in(neighbour.as_ref()?));
        let Some((_, program_calls)) = found[1].or(found[0]) else { return Reading::Absent };
        // At the edge of a parameter's range only one side exists.
        let sides = found.iter().flatten().count();
        let [below, above] = found.map(|side| side.map_or(self.g, |(value, _)| value));
        let slope = (above - below) / (sides as f64 * neighbours.step) / probe.slope;
        self.calls += if slope == 0.0 || self.program.is_some() { program_calls } else { sides as u64 };

        let fall = (self.g - below) / probe.slope;
        let rise = (above - self.g) / probe.slope;
        let shift = fall.abs().max(rise.abs());
        if shift < ROUNDING {
            return Reading::Faint(slope);
        }
        let bend = (rise - fall).abs();
        let is_straight = if sides == 1 {
            shift < SMALL_SHIFT
        } else {
            bend < agreement * shift + ROUNDING && bend < ROUGH_AGREEMENT * shift
        };
        if is_straight { Reading::Slope(slope) } else { Reading::Bent }
    }

    /// Tries other steps until one suits. `Bent` means that there is no derivative.
    fn settle(&mut self, model: &Model, knob: &Knob, first: &Neighbours) -> Reading {
        match self.read(first, AGREEMENT) {
            Reading::Bent => {
                let slope = self.by_shorter_steps(model, knob, first.step);
                let slope = slope.or_else(|| self.last_resorts(model, knob, first));
                slope.map_or(Reading::Bent, Reading::Slope)
            }
            // A zero has no size to take the step from, and the parameter may be counted in billions.
            Reading::Faint(faint) if knob.value == 0.0 && self.program.is_none() => {
                self.by_longer_steps(model, knob, first.step).map_or(Reading::Faint(faint), Reading::Slope)
            }
            reading => reading,
        }
    }

    fn by_shorter_steps(&mut self, model: &Model, knob: &Knob, mut step: f64) -> Option<f64> {
        for _ in 0..MOST_RESCALINGS {
            step /= RESCALING;
            if knob.value + step == knob.value {
                break;
            }
            match self.read(&Neighbours::of(model, knob, step), AGREEMENT) {
                Reading::Bent => {}
                Reading::Slope(slope) => return Some(slope),
                Reading::Faint(_) | Reading::Absent => break,
            }
        }
        None
    }

    fn by_longer_steps(&mut self, model: &Model, knob: &Knob, mut step: f64) -> Option<f64> {
        for _ in 0..MOST_RESCALINGS / 2 {
            step *= RESCALING;
            match self.read(&Neighbours::of(model, knob, step), AGREEMENT) {
                Reading::Faint(_) => {}
                Reading::Slope(slope) => return Some(slope),
                Reading::Bent | Reading::Absent => break,
            }
        }
        None
    }

    /// For a bend that no shorter step removes, and that may yet not be the parameter's own.
    fn last_resorts(&mut self, model: &Model, knob: &Knob, first: &Neighbours) -> Option<f64> {
        if self.program.is_some() {
            return None;
        }
        let probe = &self.plane.probe;
        let long = Neighbours::of(model, knob, first.step * RESCALING);
        for (neighbours, agreement, off) in [(first, AGREEMENT, OFF_THE_SURFACE), (&long, AGREEMENT_IF_LONG, 0.0)] {
            for side in [-1.0, 1.0] {
                self.point = plus(&probe.u, side * off, &probe.normal);
                self.g = self.value_in(model)?.0;
                self.calls += 1;
                // On the far side g is that of the other operand, which has another slope.
                let moved = (self.g - probe.g) / probe.slope;
                let is_own_side = (moved - side * off).abs() <= OWN_SLOPE_WITHIN * off + ROUNDING;
                if is_own_side && let Reading::Slope(slope) = self.read(neighbours, agreement) {
                    return Some(slope);
                }
            }
        }
        None
    }
}

/// Adds their sensitivities to the records of the problem's scalar margins and elements.
pub fn add_to<F: FnMut(Term) -> Linearised<Plane>>(modes: &mut Modes<Plane, F>, problem: Problem) {
    let model = problem.model;
    let mut margins = distinct_margins(problem);
    margins.retain(|margin| modes.get(margin.g).plane.as_ref().is_some_and(|plane| !plane.is_edge_of_domain));
    if margins.is_empty() {
        return;
    }
    let mut without_slope = vec![Vec::new(); margins.len()];
    for knob in model.knobs() {
        if (problem.context.is_cancelled)() {
            return;
        }
        let size = if knob.value == 0.0 { 1.0 } else { knob.value.abs() };
        let first = Neighbours::of(model, &knob, FIRST_STEP * size);
        for (margin, without_slope) in margins.iter().zip(&mut without_slope) {
            if let Reading::Bent = measure(modes.get(margin.g), *margin, model, &knob, &first) {
                without_slope.push(knob.name());
            }
        }
    }
    for (margin, parameters) in margins.iter().zip(without_slope) {
        if !parameters.is_empty() {
            modes.get(margin.g).caveats.push(Caveat::NoSensitivity { parameters });
        }
    }
}

/// Each under the first name that it has.
fn distinct_margins(problem: Problem<'_>) -> Vec<Named<'_>> {
    let mut margins = Vec::new();
    for &(limit_state, state) in problem.limit_states {
        if state.is_single() {
            margins.push(Named { limit_state, element: None, g: state.g });
        }
        for (index, g) in state.elements.iter().enumerate() {
            margins.push(Named { limit_state, element: Some(index), g: *g });
        }
    }
    let mut seen = FxHashSet::default();
    margins.retain(|margin| seen.insert(margin.g));
    margins
}

/// Adds to a mode's record its sensitivity to one knob, if it has one, and the calls that it took.
fn measure(mode: &mut Linearised<Plane>, margin: Named, model: &Model, knob: &Knob, first: &Neighbours) -> Reading {
    let Some(plane) = &mode.plane else { return Reading::Absent };
    let is_key_of_unread_variable = knob.key.is_some() && plane.inputs.iter().all(|input| input.variable != knob.owner);
    if is_key_of_unread_variable {
        return Reading::Absent;
    }
    let mut gauge = Gauge::new(model, margin, plane);
    let reading = gauge.settle(model, knob, first);
    mode.record.calls += gauge.calls;
    if let Reading::Slope(slope) | Reading::Faint(slope) = reading {
        // Adding zero turns -0 into 0.
        let slope = round_significant(slope, DIGITS) + 0.0;
        mode.record.sensitivities.get_or_insert_default().insert(knob.name(), slope);
    }
    reading
}
