//! Limit states: margins, and their unions and intersections.

use std::rc::Rc;

use indexmap::IndexMap;

use super::Model;
use super::units::worth_showing;
use crate::diagnostic::{Checked, all_of, fault};
use crate::formula::{Binary, Graph, MOST_ELEMENTS, Measured, Term, Value};
use crate::message::{message, nearest};
use crate::resolve::name_at;
use crate::results::Target;
use crate::scenario::spec::{self, OnUndefined};
use crate::source::{Numeric, Place};
use crate::units::Unit;

/// Events are walked by recursion, so their nesting is bounded.
const DEEPEST: usize = 200;

/// How a limit state fails.
pub enum Event {
    /// A named scalar margin is zero or less.
    Mode(String, Term),
    Any(Vec<Rc<Event>>),
    All(Vec<Rc<Event>>),
}

impl Event {
    /// One margin for the whole event: the least of a union's, the greatest of an intersection's.
    pub fn margin(&self, graph: &Graph, on_undefined: OnUndefined) -> Term {
        let (operation, parts) = match self {
            Self::Mode(_, g) => return settled(graph, *g, on_undefined),
            Self::Any(parts) => (Binary::Min, parts),
            Self::All(parts) => (Binary::Max, parts),
        };
        let margins = parts.iter().map(|part| part.margin(graph, on_undefined));
        margins.reduce(|a, b| graph.binary(operation, a, b)).unwrap_or(f64::NAN.into())
    }

    /// Adds the distinct modes, each under its first name.
    pub fn modes<'e>(&'e self, found: &mut IndexMap<Term, &'e str>) {
        match self {
            Self::Mode(name, g) => {
                found.entry(*g).or_insert(name);
            }
            Self::Any(parts) | Self::All(parts) => {
                for part in parts {
                    part.modes(found);
                }
            }
        }
    }
}

/// `g`, with an undefined value replaced as the analysis asks.
pub fn settled(graph: &Graph, g: Term, on_undefined: OnUndefined) -> Term {
    match on_undefined {
        OnUndefined::Stop => g,
        OnUndefined::Fail => graph.binary(Binary::OrElse, g, f64::NEG_INFINITY.into()),
        OnUndefined::Safe => graph.binary(Binary::OrElse, g, f64::INFINITY.into()),
    }
}

/// What bounds the work of walking an event.
#[derive(Clone, Copy)]
struct Size {
    /// With repeats.
    modes: usize,
    depth: usize,
}

impl Size {
    const ONE_MODE: Self = Self { modes: 1, depth: 0 };
}

/// A limit state's failure, as its `g`, `any` or `all` gives it.
struct Failure {
    event: Event,
    elements: Vec<Term>,
    size: Size,
    unit: Option<Unit>,
}

pub struct LimitState {
    /// The margin of the whole.
    pub g: Term,
    /// The margins of a vector limit state; none otherwise.
    pub elements: Vec<Term>,
    pub event: Rc<Event>,
    pub target: Option<Target>,
    /// That of its margins, if units are checked and they share one.
    pub(super) unit: Option<Unit>,
    size: Size,
}

impl LimitState {
    /// One mode, without a target.
    pub fn of(event: Event, g: Term) -> Self {
        Self { g, elements: Vec::new(), event: Rc::new(event), target: None, unit: None, size: Size::ONE_MODE }
    }

    /// Whether it is one scalar margin.
    pub fn is_single(&self) -> bool {
        matches!(*self.event, Event::Mode(..))
    }
}

impl Model<'_> {
    pub(super) fn add_limit_state(&mut self, index: usize) {
        let name = name_at(&self.blueprint.spec.limit_states, index);
        match self.limit_state(name) {
            Ok(limit_state) => {
                self.limit_states.insert(name, limit_state);
            }
            Err(reported) => {
                self.failed_limit_states.insert(name, reported);
            }
        }
    }

    /// The limit state that the field at `place` names.
    pub fn limit_state_named(&self, place: Place, name: &str) -> Checked<&LimitState> {
        if let Some(limit_state) = self.limit_states.get(name) {
            return Ok(limit_state);
        }
        if let Some(reported) = self.failed_limit_states.get(name) {
            return Err(*reported);
        }
        let declared = &self.blueprint.spec.limit_states;
        if declared.contains_key(name) || self.blueprint.is_rejected("limit_states", name) {
            return Err(self.missing(place, name));
        }
        let remedy = nearest(name, declared.keys(), message!("known-declared-limit-states"));
        self.refuse(place, fault!("limit-state-not-declared", name = name).hint(remedy))
    }

    fn limit_state(&self, name: &str) -> Checked<LimitState> {
        let entry = &self.blueprint.spec.limit_states[name];
        let place = Place::entry("limit_states", name);
        let target = entry.target.as_ref().map(|target| self.target(place.key("target"), target)).transpose();
        let Failure { event, elements, size, unit } = self.failure(place, name, entry)?;
        let target = target?;
        let g = event.margin(&self.graph, OnUndefined::Stop);
        Ok(LimitState { g, elements, event: Rc::new(event), target, unit, size })
    }

    fn failure(&self, place: Place, name: &str, entry: &spec::LimitState) -> Checked<Failure> {
        match (&entry.g, &entry.any, &entry.all) {
            (Some(g), None, None) => Ok(failure_of_margin(name, &self.margin(place, entry, g)?)),
            (None, Some(parts), None) => self.failure_of_parts(place.key("any"), parts, Event::Any),
            (None, None, Some(parts)) => self.failure_of_parts(place.key("all"), parts, Event::All),
            _ => self.refuse(place, fault!("limit-state-needs-definition", name = name)),
        }
    }

    fn margin(&self, entry_place: Place, entry: &spec::LimitState, g: &Numeric) -> Checked<Measured> {
        let place = entry_place.key("g");
        let margin = self.in_declared_unit(entry_place, place, g, entry.labels.unit.as_deref())?;
        let unit = margin.measure.unit_or_one();
        if unit.is_temperature() && unit.is_level() {
            return self.refuse(place, fault!("units-margin-is-a-temperature"));
        }
        let Some(first) = margin.value.terms().first() else {
            return self.refuse(place, fault!("limit-state-empty-margin"));
        };
        // A comparison is 0 when false, which would count as the failure: the opposite of what it says.
        let comparisons = [Binary::Less, Binary::LessOrEqual, Binary::Greater, Binary::GreaterOrEqual];
        if comparisons.iter().any(|test| self.graph.operands_of(*first, *test).is_some()) {
            return self.refuse(place, fault!("limit-state-is-comparison"));
        }
        Ok(margin)
    }

    /// A system of other limit states.
    fn failure_of_parts(&self, place: Place, names: &[String], join: fn(Vec<Rc<Event>>) -> Event) -> Checked<Failure> {
        let parts = all_of(names.iter().enumerate().map(|(i, name)| self.limit_state_named(place.index(i), name)))?;
        let mut size = Size { modes: 0, depth: 0 };
        for part in &parts {
            size.modes += part.size.modes;
            size.depth = size.depth.max(part.size.depth + 1);
        }
        if size.modes > MOST_ELEMENTS || size.depth > DEEPEST {
            return self.refuse(place, fault!("limit-state-system-too-large", deepest = DEEPEST));
        }
        let event = join(parts.iter().map(|part| part.event.clone()).collect());
        let first_unit = parts.first().and_then(|part| part.unit.clone());
        let unit = first_unit.filter(|unit| parts.iter().all(|part| part.unit.as_ref() == Some(unit)));
        Ok(Failure { event, elements: Vec::new(), size, unit })
    }
}

/// A vector fails when any of its elements does.
fn failure_of_margin(name: &str, margin: &Measured) -> Failure {
    let unit = worth_showing(&margin.measure);
    if let Value::Scalar(g) = &margin.value {
        return Failure { event: Event::Mode(name.into(), *g), elements: Vec::new(), size: Size::ONE_MODE, unit };
    }
    let elements = margin.value.terms().to_vec();
    let modes = (1..).zip(&elements).map(|(number, g)| Rc::new(Event::Mode(format!("{name}[{number}]"), *g)));
    let event = Event::Any(modes.collect());
    let size = Size { modes: elements.len(), depth: 1 };
    Failure { event, elements, size, unit }
}
