//! Places in a scenario, told by the keys that lead to them.

use std::ops::Range;

use crate::diagnostic::Fault;
use crate::formula::FormulaError;

#[derive(Clone, Copy)]
enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

/// Cheap to copy, because one is made for every field read and few are ever reported.
#[derive(Clone, Copy)]
pub struct Place<'a>([Option<Step<'a>>; 6]);

/// A fault at a place.
#[derive(Clone, Debug)]
pub struct Problem {
    pub path: Vec<String>,
    pub fault: Fault,
    pub focus: Focus,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Focus {
    Key,
    Value,
    /// These bytes of a formula.
    Inside(Range<usize>),
}

impl<'a> Place<'a> {
    pub const ROOT: Self = Self([None; 6]);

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

    pub fn path(self) -> Vec<String> {
        let text = |step: Step| match step {
            Step::Key(key) => key.to_string(),
            Step::Index(index) => index.to_string(),
        };
        self.0.into_iter().flatten().map(text).collect()
    }

    /// The innermost key, to name the field in a message.
    pub fn name(self) -> &'a str {
        let key = |step| if let Step::Key(key) = step { Some(key) } else { None };
        self.0.into_iter().rev().flatten().find_map(key).unwrap_or("")
    }

    pub fn problem(self, fault: Fault) -> Problem {
        Problem { path: self.path(), fault, focus: Focus::Value }
    }

    pub fn key_problem(self, fault: Fault) -> Problem {
        Problem { focus: Focus::Key, ..self.problem(fault) }
    }

    pub fn formula_problem(self, FormulaError { span, message, hint }: FormulaError) -> Problem {
        Problem { focus: Focus::Inside(span), ..self.problem(Fault { message, hint }) }
    }
}
