//! A cheap first-order test of whether failure lies beyond a distance in standard space. It starts no program.

use crate::formula::{Binary, Graph, Tape, Term};
use crate::model::{Event, LimitState, Model, Space};
use crate::numeric::linear::{dot, norm};

/// In elementary operations, for one limit state: about a tenth of a second.
const MOST_WORK: usize = 20_000_000;
/// What it costs to compile a margin, in evaluations of it.
const COMPILING: usize = 20;
const MOST_STEPS: usize = 20;
/// The cosine of the angle between two directions that count as the same.
const SETTLED: f64 = 0.999;

/// `None` if it cannot tell. The model is in the view by laws.
pub fn is_beyond(model: &Model, state: &LimitState, distance: f64) -> Option<bool> {
    // A discrete variable has no slope to follow.
    if Space::of(model, &[state.g]).discrete_variable().is_some() {
        return None;
    }
    let mut probe = Probe { graph: &model.graph, distance, work_left: MOST_WORK, saw_failure: false };
    let clears = probe.clears(&state.event);
    (clears || probe.saw_failure).then_some(clears)
}

struct Probe<'g> {
    graph: &'g Graph,
    distance: f64,
    work_left: usize,
    saw_failure: bool,
}

impl Probe<'_> {
    fn clears(&mut self, event: &Event) -> bool {
        match event {
            Event::Mode(_, g) => self.clears_each_side(*g),
            Event::Any(parts) => parts.iter().all(|part| self.clears(part)),
            Event::All(parts) => parts.iter().any(|part| self.clears(part)),
        }
    }

    /// The slope of a `min` shows only the side that is least at the centre, which need not be the first to fail.
    fn clears_each_side(&mut self, margin: Term) -> bool {
        let mut pending = vec![margin];
        while let Some(g) = pending.pop() {
            match self.graph.operands_of(g, Binary::Min) {
                Some(sides) => pending.extend(sides),
                None if self.clears_margin(g) => {}
                None => return false,
            }
        }
        true
    }

    fn clears_margin(&mut self, g: Term) -> bool {
        let tape = Tape::compile(self.graph, &self.graph.inputs_of(&[g]), &[g]);
        !tape.is_external()
            && self.affords(&tape, COMPILING)
            && self.holds_downhill(&tape)
            && self.holds_on_the_axes(&tape)
    }

    /// An undefined margin neither holds nor fails.
    fn holds(&mut self, g: f64) -> bool {
        self.saw_failure |= g <= 0.0;
        g > 0.0
    }

    fn affords(&mut self, tape: &Tape, evaluations: usize) -> bool {
        let work = (tape.cost() + 1).saturating_mul(evaluations);
        self.work_left = self.work_left.saturating_sub(work);
        self.work_left > 0
    }

    /// Seeks the least margin on the sphere, by going each time to where the last slope points: inverse FORM.
    fn holds_downhill(&mut self, tape: &Tape) -> bool {
        let mut point = vec![0.0; tape.input_count()];
        for _ in 0..MOST_STEPS {
            let trace = tape.at(&point);
            let holds = self.holds(trace.output(0));
            if !holds || point.is_empty() {
                return holds;
            }
            let slopes = trace.slopes(0).by_input;
            let size = norm(&slopes);
            if !(size > 0.0 && size.is_finite() && self.affords(tape, 2)) {
                return false;
            }
            if -dot(&slopes, &point) >= SETTLED * size * self.distance {
                return true;
            }
            point = slopes.iter().map(|slope| -self.distance * slope / size).collect();
        }
        false
    }

    /// One variable alone can reach a branch or a tail that no slope points to.
    fn holds_on_the_axes(&mut self, tape: &Tape) -> bool {
        let mut point = vec![0.0; tape.input_count()];
        if !self.affords(tape, 2 * point.len()) {
            return false;
        }
        for axis in 0..point.len() {
            for end in [-self.distance, self.distance] {
                point[axis] = end;
                if !self.holds(tape.at(&point).output(0)) {
                    return false;
                }
            }
            point[axis] = 0.0;
        }
        true
    }
}
