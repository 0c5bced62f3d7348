//! The columns and the systems' outputs from which a formula's values come.

use rustc_hash::FxHashSet;

use super::{Binding, Model};
use crate::data::Table;
use crate::formula::Formula;
use crate::source::Formulas;
use crate::systems::Built;

pub enum Source<'m> {
    Column { table: &'m Table, column: &'m str },
    Output { system: &'m str, built: &'m Built, output: &'m str },
}

impl Model<'_> {
    /// Those that `formulas` read, themselves or through quantities, for more than their length.
    pub fn sources<'m>(&'m self, mut formulas: Vec<&'m Formula>) -> Vec<Source<'m>> {
        let mut sources = Vec::new();
        let mut seen = FxHashSet::default();
        while let Some(formula) = formulas.pop() {
            let read = formula.names_outside_len();
            for (name, member) in formula.references() {
                if !read.contains(&name) || !seen.insert((name, member)) {
                    continue;
                }
                match (self.sound_binding(name), member) {
                    (Some(Binding::Table(table)), Some(column)) => sources.push(Source::Column { table, column }),
                    (Some(Binding::System(built)), Some(output)) => {
                        sources.push(Source::Output { system: name, built, output });
                    }
                    _ => {
                        if let Some(quantity) = self.blueprint.spec.quantities.get(name) {
                            quantity.gather(&mut formulas);
                        }
                    }
                }
            }
        }
        sources
    }
}
