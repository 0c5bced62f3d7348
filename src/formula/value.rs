//! What a formula stands for: a number, a vector, a text or a data column.

use std::sync::Arc;

use super::term::Term;
use crate::cells::{Column, When};
use crate::diagnostic::{Fault, fault};

/// In a vector.
pub const MOST_ELEMENTS: usize = 10_000_000;

pub fn too_many_elements() -> Fault {
    fault!("vector-too-long")
}

#[derive(Clone)]
pub enum Value {
    Scalar(Term),
    Vector(Arc<[Term]>),
    Text(Arc<str>),
    /// Read as numbers or as text, whichever its use asks for.
    Column(Arc<Column>),
}

impl From<f64> for Value {
    fn from(value: f64) -> Self {
        Self::Scalar(value.into())
    }
}

impl<T: Into<Term>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::Vector(items.into_iter().map(Into::into).collect())
    }
}

impl Value {
    /// This value as a scalar or a vector.
    pub fn numeric(self) -> Result<Self, Fault> {
        match self {
            Self::Column(column) if column.len() > MOST_ELEMENTS => Err(too_many_elements()),
            Self::Column(column) => Ok(column.numbers()?.iter().copied().collect()),
            Self::Text(text) => match When::of_literal(&text, None) {
                Some(date) => Ok(date?.as_number().into()),
                None => Err(fault!("formula-text-for-number", text = &*text)),
            },
            number => Ok(number),
        }
    }

    /// The elements of a numeric value; one for a scalar.
    pub fn terms(&self) -> &[Term] {
        match self {
            Self::Scalar(term) => std::slice::from_ref(term),
            Self::Vector(terms) => terms,
            Self::Text(_) | Self::Column(_) => &[],
        }
    }

    /// The number of elements, unless it is a single value.
    pub fn length(&self) -> Option<usize> {
        match self {
            Self::Vector(terms) => Some(terms.len()),
            Self::Column(column) => Some(column.len()),
            Self::Scalar(_) | Self::Text(_) => None,
        }
    }

    /// Element `index` of a numeric value; a scalar serves for every index.
    pub fn element(&self, index: usize) -> Term {
        match self {
            Self::Scalar(term) => *term,
            _ => self.terms().get(index).copied().unwrap_or(f64::NAN.into()),
        }
    }

    /// The numbers, if none is random.
    pub fn constants(&self) -> Option<Vec<f64>> {
        self.terms().iter().map(|term| term.constant()).collect()
    }

    /// The length that the vectors among `values` share.
    pub fn common_length<'v>(values: impl IntoIterator<Item = &'v Self>) -> Result<Option<usize>, Fault> {
        let mut lengths = values.into_iter().filter_map(Self::length);
        let Some(first) = lengths.next() else { return Ok(None) };
        match lengths.find(|length| *length != first) {
            None => Ok(Some(first)),
            Some(other) => Err(fault!("vector-lengths-differ", first = first, other = other)),
        }
    }

    /// A vector of `length` elements, or a scalar if there is no length.
    pub fn from_fn(length: Option<usize>, mut element: impl FnMut(usize) -> Term) -> Self {
        match length {
            Some(length) => (0..length).map(element).collect(),
            None => Self::Scalar(element(0)),
        }
    }

    /// A value of the same shape, with `change` applied to each element in turn.
    pub fn map(&self, mut change: impl FnMut(Term) -> Term) -> Self {
        Self::from_fn(self.length(), |index| change(self.element(index)))
    }
}
