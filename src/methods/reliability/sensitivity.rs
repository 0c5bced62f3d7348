//! d beta / d parameter = (dg / d parameter at the design point) / |grad g|, with the point fixed in standard space.
//!
//! The derivative of g is a central difference between two rebuilt models, so it holds whatever the parameter
//! moves: a formula, a law, a truncation or a Nataf correlation.

use super::modes::{Linearised, Modes};
use crate::formula::Term;
use crate::message::listed;
use crate::methods::form::Plane;
use crate::model::{Function, Input, Knob, Model, Space};
use crate::numeric::linear::plus;
use crate::numeric::math::round_significant;
use crate::results::Warning;

/// The first step, as a share of the value; for a value of zero, in its own unit.
const FIRST_STEP: f64 = 1e-6;
/// A step that proves unsuitable is changed by this factor, up to so many times.
const RESCALING: f64 = 1e3;
const MOST_RESCALINGS: usize = 10;
/// A step suits if the shifts of beta on its two sides agree to this share.
const AGREEMENT: f64 = 1e-3;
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

/// A scalar margin, as it can be found again in another model.
#[derive(Clone, Copy)]
pub struct Named<'n> {
    pub limit_state: &'n str,
    pub element: Option<usize>,
    pub g: Term,
}

/// The models a step below and above, where they are valid.
struct Neighbours<'b> {
    step: f64,
    models: [Option<Model<'b>>; 2],
}

impl<'b> Neighbours<'b> {
    fn of(model: &Model<'b>, knob: &Knob, step: f64) -> Self {
        Self { step, models: [-step, step].map(|amount| model.neighbour(knob, amount)) }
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

impl Gauge<'_> {
    /// g at the point in another model, and the calls of a program that it took.
    fn value_in(&self, neighbour: &Model) -> Option<(f64, u64)> {
        let Plane { inputs, probe, .. } = self.plane;
        let state = neighbour.limit_states.get(self.margin.limit_state)?;
        let g = self.margin.element.map_or(Some(&state.g), |index| state.elements.get(index))?;
        // An input that only the neighbour reads is undefined, which leaves this side out.
        let term = |input: &Input| neighbour.variables.get(input.variable.as_str())?.inputs.get(input.element).copied();
        let terms: Vec<Term> = inputs.iter().map(term).collect::<Option<_>>()?;
        let function = Function::compile(&neighbour.graph, &terms, &[*g]);
        let found = match &self.program {
            Some(program) => program.at(&self.point).tangent(&function, &self.point, probe.step),
            None => (function.at(&self.point).output(0), 0),
        };
        Some(found).filter(|(value, _)| value.is_finite())
    }

    fn read(&mut self, neighbours: &Neighbours) -> Reading {
        self.read_within(neighbours, AGREEMENT)
    }

    fn read_within(&mut self, neighbours: &Neighbours, agreement: f64) -> Reading {
        let probe = &self.plane.probe;
        let found = neighbours.models.each_ref().map(|neighbour| self.value_in(neighbour.as_ref()?));
        let sides = found.iter().flatten().count();
        if sides == 0 {
            return Reading::Absent;
        }
        // At the edge of a parameter's range only one side exists.
        let [below, above] = found.map(|side| side.map_or(self.g, |(value, _)| value));
        let slope = (above - below) / (sides as f64 * neighbours.step) / probe.slope;
        self.calls += match found.iter().flatten().last() {
            Some((_, calls)) if slope == 0.0 || self.program.is_some() => *calls,
            _ => sides as u64,
        };
        let [fall, rise] = [self.g - below, above - self.g].map(|change| change / probe.slope);
        let shift = fall.abs().max(rise.abs());
        let is_straight =
            if sides == 1 { shift < SMALL_SHIFT } else { (rise - fall).abs() < agreement * shift + ROUNDING };
        match shift {
            ..ROUNDING => Reading::Faint(slope),
            _ if is_straight && (sides == 1 || (rise - fall).abs() < 0.1 * shift) => Reading::Slope(slope),
            _ => Reading::Bent,
        }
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
                let is_own_side = ((self.g - probe.g) / probe.slope - side * off).abs() <= 0.1 * off + ROUNDING;
                if is_own_side && let Reading::Slope(slope) = self.read_within(neighbours, agreement) {
                    return Some(slope);
                }
            }
        }
        None
    }

    /// Tries other steps until one suits. `Bent` means that there is no derivative.
    fn settle(&mut self, model: &Model, knob: &Knob, first: &Neighbours) -> Reading {
        let mut step = first.step;
        match self.read(first) {
            Reading::Bent => {
                for _ in 0..MOST_RESCALINGS {
                    step /= RESCALING;
                    if knob.value + step == knob.value {
                        break;
                    }
                    match self.read(&Neighbours::of(model, knob, step)) {
                        Reading::Bent => {}
                        Reading::Slope(slope) => return Reading::Slope(slope),
                        Reading::Faint(_) | Reading::Absent => break,
                    }
                }
                self.last_resorts(model, knob, first).map_or(Reading::Bent, Reading::Slope)
            }
            // A zero has no size to take the step from, and the parameter may be counted in billions.
            Reading::Faint(slope) if knob.value == 0.0 && self.program.is_none() => {
                for _ in 0..MOST_RESCALINGS / 2 {
                    step *= RESCALING;
                    match self.read(&Neighbours::of(model, knob, step)) {
                        Reading::Faint(_) => {}
                        Reading::Slope(slope) => return Reading::Slope(slope),
                        Reading::Bent | Reading::Absent => break,
                    }
                }
                Reading::Faint(slope)
            }
            reading => reading,
        }
    }
}

pub fn add_to<F: FnMut(Term) -> Linearised<Plane>>(
    modes: &mut Modes<Plane, F>,
    model: &Model,
    mut margins: Vec<Named>,
) {
    let mut seen = rustc_hash::FxHashSet::default();
    let is_on_surface = |plane: &Plane| !plane.is_edge_of_domain;
    margins.retain(|margin| seen.insert(margin.g) && modes.get(margin.g).plane.as_ref().is_some_and(is_on_surface));
    if margins.is_empty() {
        return;
    }
    let mut without_slope = vec![Vec::new(); margins.len()];
    for knob in model.knobs() {
        let first = Neighbours::of(model, &knob, FIRST_STEP * if knob.value == 0.0 { 1.0 } else { knob.value.abs() });
        for (margin, without_slope) in margins.iter().zip(&mut without_slope) {
            let mode = modes.get(margin.g);
            let Some(plane) = &mode.plane else { continue };
            if knob.key.is_some() && plane.inputs.iter().all(|input| input.variable != knob.owner) {
                continue;
            }
            let program = (plane.probe.step > 0.0).then(|| Space::of(model, &[margin.g]).function(&[margin.g]));
            let mut gauge =
                Gauge { margin: *margin, plane, program, point: plane.probe.u.clone(), g: plane.probe.g, calls: 0 };
            match gauge.settle(model, &knob, &first) {
                Reading::Slope(slope) | Reading::Faint(slope) => {
                    let slope = round_significant(slope, 8) + 0.0;
                    mode.record.sensitivities.get_or_insert_default().insert(knob.name(), slope);
                }
                Reading::Bent => without_slope.push(knob.name()),
                Reading::Absent => {}
            }
            mode.record.calls += gauge.calls;
        }
    }
    for (margin, names) in margins.iter().zip(without_slope).filter(|(_, names)| !names.is_empty()) {
        let message = format!(
            "has a jump or a corner at the present value of {}, so that sensitivity is left out. Compare two runs instead.",
            listed(names, "and")
        );
        modes.get(margin.g).warnings.push(Warning::new("no_sensitivity", message));
    }
}
