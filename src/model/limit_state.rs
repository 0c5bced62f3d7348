//! Limit states: margins, and their unions and intersections.

use std::rc::Rc;

use indexmap::IndexMap;

use super::Model;
use crate::diagnostic::Fault;
use crate::formula::{Binary, Graph, MOST_ELEMENTS, Term, Value};
use crate::message::nearest;
use crate::resolve::name_at;
use crate::results::Target;
use crate::scenario::spec::OnUndefined;
use crate::source::Place;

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
            Self::Mode(name, g) => drop(found.entry(*g).or_insert(name)),
            Self::Any(parts) | Self::All(parts) => parts.iter().for_each(|part| part.modes(found)),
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

/// An event's modes, with repeats, and its depth; both bound the work of walking it.
type Extent = (usize, usize);

pub struct LimitState {
    /// The margin of the whole.
    pub g: Term,
    /// The margins of a vector limit state; none otherwise.
    pub elements: Vec<Term>,
    pub event: Rc<Event>,
    pub target: Option<Target>,
    extent: Extent,
}

impl LimitState {
    /// One mode, without a target.
    pub fn of(event: Event, g: Term) -> Self {
        Self { g, elements: Vec::new(), event: Rc::new(event), target: None, extent: (1, 0) }
    }

    /// Whether it is one scalar margin.
    pub fn is_single(&self) -> bool {
        matches!(*self.event, Event::Mode(..))
    }
}

impl<'b> Model<'b> {
    pub(super) fn add_limit_state(&mut self, index: usize) {
        let name = name_at(&self.blueprint.spec.limit_states, index);
        self.limit_states.extend(self.limit_state(name).map(|limit_state| (name, limit_state)));
    }

    fn limit_state(&self, name: &str) -> Option<LimitState> {
        let (entry, place) = (&self.blueprint.spec.limit_states[name], Place::entry("limit_states", name));
        let target = entry.target.as_ref().map(|target| self.target(place.key("target"), target));
        let (event, elements, extent) = match (&entry.g, &entry.any, &entry.all) {
            (Some(g), None, None) => match self.margin_value(place.key("g"), g)? {
                Value::Scalar(g) => (Event::Mode(name.into(), g), Vec::new(), (1, 0)),
                vector => {
                    let elements = vector.terms().to_vec();
                    let modes = (1..).zip(&elements).map(|(i, g)| Rc::new(Event::Mode(format!("{name}[{i}]"), *g)));
                    (Event::Any(modes.collect()), elements, (vector.terms().len(), 1))
                }
            },
            (None, Some(names), None) => {
                self.parts(place.key("any"), names).map(|(p, e)| (Event::Any(p), Vec::new(), e))?
            }
            (None, None, Some(names)) => {
                self.parts(place.key("all"), names).map(|(p, e)| (Event::All(p), Vec::new(), e))?
            }
            _ => {
                let fault = Fault::new(format!("the limit state `{name}` needs `g`, `any` or `all`"));
                return self.refuse(place, fault.hint("give exactly one, as in g = \"resistance - load\""));
            }
        };
        let target = target.map_or(Some(None), |target| target.map(Some))?;
        Some(LimitState {
            g: event.margin(&self.graph, OnUndefined::Stop),
            elements,
            event: Rc::new(event),
            target,
            extent,
        })
    }

    fn margin_value(&self, place: Place, field: &crate::source::Numeric) -> Option<Value> {
        let value = self.reader().value(place, field)?;
        let Some(first) = value.terms().first() else {
            return self.refuse(place, Fault::new("`g` is an empty vector").hint("give at least one margin"));
        };
        // A comparison is 0 when false, which would count as the failure: the opposite of what it says.
        let comparisons = [Binary::Less, Binary::LessOrEqual, Binary::Greater, Binary::GreaterOrEqual];
        if comparisons.iter().any(|test| self.graph.operands_of(*first, *test).is_some()) {
            let hint = "write a margin that is positive when safe: `R - S`, not `R < S` or `R - S <= 0`";
            return self.refuse(place, Fault::new("`g` is a comparison, but failure is g <= 0").hint(hint));
        }
        Some(value)
    }

    fn parts(&self, place: Place, names: &[String]) -> Option<(Vec<Rc<Event>>, Extent)> {
        let parts: Vec<_> =
            names.iter().enumerate().map(|(i, name)| self.limit_state_named(place.index(i), name)).collect();
        let parts: Vec<&LimitState> = parts.into_iter().collect::<Option<_>>()?;
        let extent = parts.iter().fold((0, 0), |all, part| (all.0 + part.extent.0, all.1.max(part.extent.1 + 1)));
        if extent.0 > MOST_ELEMENTS || extent.1 > DEEPEST {
            let fault = Fault::new(format!("a system is limited to 10 million modes, nested {DEEPEST} deep"));
            return self.refuse(place, fault.hint("flatten it"));
        }
        Some((parts.iter().map(|part| part.event.clone()).collect(), extent))
    }

    pub fn limit_state_named(&self, place: Place, name: &str) -> Option<&LimitState> {
        let declared = &self.blueprint.spec.limit_states;
        if declared.contains_key(name) || self.blueprint.is_rejected("limit_states", name) {
            return self.limit_states.get(name);
        }
        let fault = Fault::new(format!("there is no limit state `{name}`"));
        self.refuse(place, fault.hint(nearest(name, declared.keys(), "limit states")))
    }
}
