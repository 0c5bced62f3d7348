//! Places in a scenario, told by the keys that lead to them.

use std::ops::Range;

use crate::diagnostic::Fault;
use crate::formula::FormulaError;
use crate::message::{Message, message};

/// Steps beyond so many are dropped, and the place is then that of the enclosing value.
const DEEPEST: usize = 6;

#[derive(Clone, Copy)]
enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

impl<'a> Step<'a> {
    fn key(self) -> Option<&'a str> {
        if let Self::Key(key) = self { Some(key) } else { None }
    }

    fn text(self) -> String {
        match self {
            Self::Key(key) => key.to_string(),
            Self::Index(index) => index.to_string(),
        }
    }
}

/// Cheap to copy, because one is made for every field read and few are ever reported.
#[derive(Clone, Copy)]
pub struct Place<'a>([Option<Step<'a>>; DEEPEST]);

/// A fault at a place.
#[derive(Clone, Debug)]
pub struct Problem {
    pub path: Vec<String>,
    pub fault: Fault,
    pub focus: Focus,
    /// The run that meets it, if only some do: a clause such as "in the analysis `a`, at t = 1".
    pub run: Option<Message>,
}

impl Problem {
    /// The fault as it is shown, with its run.
    pub(super) fn fault_in_run(&self) -> Fault {
        let fault = self.fault.clone();
        match &self.run {
            Some(run) => fault.within(|cause| message!("scenario-fault-in-run", cause = cause, run = run)),
            None => fault,
        }
    }
}

/// The part of an entry that is at fault.
#[derive(Clone, Debug, PartialEq)]
pub enum Focus {
    Key,
    Value,
    /// These bytes of a formula.
    Inside(Range<usize>),
}

impl<'a> Place<'a> {
    pub const ROOT: Self = Self([None; DEEPEST]);

    pub fn entry(section: &'a str, name: &'a str) -> Self {
        Self::ROOT.key(section).key(name)
    }

    fn then(mut self, step: Step<'a>) -> Self {
        if let Some(free) = self.0.iter_mut().find(|step| step.is_none()) {
            *free = Some(step);
        }
        self
    }

    pub fn key(self, key: &'a str) -> Self {
        self.then(Step::Key(key))
    }

    pub fn index(self, index: usize) -> Self {
        self.then(Step::Index(index))
    }

    /// The keys and indices that lead to it.
    pub fn path(self) -> Vec<String> {
        self.0.into_iter().flatten().map(Step::text).collect()
    }

    /// The innermost key, to name the field in a message.
    pub fn name(self) -> &'a str {
        self.0.into_iter().rev().flatten().find_map(Step::key).unwrap_or("")
    }

    /// The name of the entry that it lies in; outside any, its own.
    pub fn entry_name(self) -> &'a str {
        self.0[1].and_then(Step::key).unwrap_or(self.name())
    }

    /// A fault in the value here.
    pub fn problem(self, fault: Fault) -> Problem {
        Problem { path: self.path(), fault, focus: Focus::Value, run: None }
    }

    /// A fault in the key itself.
    pub fn key_problem(self, fault: Fault) -> Problem {
        Problem { focus: Focus::Key, ..self.problem(fault) }
    }

    /// A fault in a part of the formula here.
    pub fn formula_problem(self, FormulaError { span, fault }: FormulaError) -> Problem {
        Problem { focus: Focus::Inside(span), ..self.problem(fault) }
    }
}
