//! Finds the formulas among a scenario's typed fields. A field's type says whether it is one, never its key or text.

use indexmap::IndexMap;

use super::{Labels, Numeric, Pair, Real};
use crate::cells::DateField;
use crate::formula::Formula;
use crate::laws::LawName;

/// A field, or a group of them, that may hold formulas.
pub trait Formulas {
    /// Adds each of them to `found`.
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>);

    fn formulas(&self) -> Vec<&Formula> {
        let mut found = Vec::new();
        self.gather(&mut found);
        found
    }
}

/// Declares a struct of keys. Every field is searched for formulas, so a new one cannot be overlooked.
macro_rules! keys {
    (
        $(#[$about:meta])*
        $visibility:vis struct $name:ident { $($(#[$help:meta])* $access:vis $field:ident: $kind:ty,)* }
    ) => {
        $(#[$about])*
        $visibility struct $name { $($(#[$help])* $access $field: $kind,)* }

        impl $crate::source::Formulas for $name {
            fn gather<'s>(&'s self, found: &mut Vec<&'s $crate::formula::Formula>) {
                $($crate::source::Formulas::gather(&self.$field, found);)*
            }
        }
    };
}
pub(crate) use keys;

/// Declares that these types are plain options.
macro_rules! no_formulas {
    ($($kind:ty),* $(,)?) => {
        $(impl $crate::source::Formulas for $kind {
            fn gather<'s>(&'s self, _: &mut Vec<&'s $crate::formula::Formula>) {}
        })*
    };
}
pub(crate) use no_formulas;

no_formulas!(bool, u32, f64, String, Real, Labels, DateField, LawName);

impl Formulas for Formula {
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>) {
        found.push(self);
    }
}

impl Formulas for Numeric {
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>) {
        match self {
            Self::Number(_) => {}
            Self::Formula(formula) => found.push(formula),
            Self::Array(items) => items.gather(found),
        }
    }
}

impl Formulas for Pair {
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>) {
        self.0.gather(found);
    }
}

impl<T: Formulas> Formulas for Option<T> {
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>) {
        self.as_slice().gather(found);
    }
}

impl<T: Formulas> Formulas for [T] {
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>) {
        for item in self {
            item.gather(found);
        }
    }
}

impl<T: Formulas> Formulas for Vec<T> {
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>) {
        self.as_slice().gather(found);
    }
}

impl<T: Formulas, const N: usize> Formulas for [T; N] {
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>) {
        self.as_slice().gather(found);
    }
}

impl<T: Formulas> Formulas for IndexMap<String, T> {
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>) {
        for item in self.values() {
            item.gather(found);
        }
    }
}

/// What the owner of some keys loads or remembers beside them. It is no part of the file.
#[derive(Default)]
pub struct Kept<T>(pub T);

impl<T> Formulas for Kept<T> {
    fn gather<'s>(&'s self, _: &mut Vec<&'s Formula>) {}
}
