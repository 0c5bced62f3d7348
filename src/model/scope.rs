//! What names stand for in a model.

use super::{Binding, Model, unexplained};
use crate::cells::Remarks;
use crate::diagnostic::{Fault, fault};
use crate::formula::{Measure, Scope, Unresolved, Value, habits};
use crate::message::{Message, message, nearest};
use crate::resolve::declared;
use crate::source::document::MOST_DIAGNOSTICS;
use crate::units::Unit;

impl Scope for Model<'_> {
    fn checks_units(&self) -> bool {
        Model::checks_units(self)
    }

    fn measure(&self, name: &str, member: Option<&str>) -> Measure {
        self.measure_of(name, member)
    }

    fn remarks(&self) -> Option<&Remarks> {
        Some(&self.blueprint.remarks)
    }

    fn knows(&self, name: &str) -> bool {
        self.blueprint.resolved.names.holds(name)
    }

    fn look_up(&self, name: &str, member: Option<&str>) -> Result<Value, Unresolved> {
        match self.bindings.get(name) {
            Some(Ok(binding)) => binding.value(name, member).map_err(Unresolved::Fault),
            Some(Err(reported)) => Err(Unresolved::Reported(*reported)),
            None => Err(self.unbound(name, member)),
        }
    }
}

impl Binding {
    /// What a formula gets for `name`, or for `name.member`.
    fn value(&self, name: &str, member: Option<&str>) -> Result<Value, Fault> {
        match (self, member) {
            (Self::Value(named), None) => Ok(named.value.clone()),
            (Self::Table(table), Some(column)) => Ok(Value::Column(table.column(column)?.clone())),
            (Self::System(built), Some(output)) => built.outputs.get(output).cloned().ok_or_else(|| {
                let remedy = nearest(output, built.outputs.keys(), message!("known-system-outputs"));
                fault!("scope-no-such-output", name = name, output = output).hint(remedy)
            }),
            (Self::Value(_), Some(_)) => Err(fault!("scope-has-no-members", name = name)),
            (Self::Table(_) | Self::System(_), None) => Err(fault!("scope-needs-member", name = name)),
        }
    }
}

impl Model<'_> {
    fn unbound(&self, name: &str, member: Option<&str>) -> Unresolved {
        if !self.blueprint.resolved.names.holds(name) {
            return Unresolved::Fault(
                fault!("scope-undefined", name = name).hint(self.remedy_for_unknown(name, member)),
            );
        }
        // It was written, so it failed the schema or lies on a cycle.
        match self.earlier_mistake() {
            Some(reported) => Unresolved::Reported(reported),
            None => Unresolved::Fault(unexplained(name)),
        }
    }

    fn remedy_for_unknown(&self, name: &str, member: Option<&str>) -> Message {
        let spec = &self.blueprint.spec;
        if spec.limit_states.contains_key(name) {
            message!("scope-remedy-limit-state")
        } else if let Some(table) = self.table_with_column(name) {
            message!("scope-remedy-column", table = table, name = name)
        } else if let Some(remedy) = habits::for_name(name, member) {
            remedy
        } else if name == "e" {
            message!("scope-remedy-exp")
        } else if self.checks_units() && name.len() > 1 && Unit::parse(name).is_ok() {
            message!("units-remedy-name-is-a-unit", name = name)
        } else if self.problems.count() > MOST_DIAGNOSTICS {
            // No more are shown, and each search reads every name.
            message!("scope-remedy-define")
        } else {
            nearest(name, declared(spec).map(|(_, name)| name), message!("known-scenario-names"))
        }
    }

    /// The name of the first.
    fn table_with_column(&self, column: &str) -> Option<&str> {
        for (name, table) in self.blueprint.spec.data.keys().zip(&self.blueprint.tables) {
            if table.as_ref().is_ok_and(|table| table.column(column).is_ok()) {
                return Some(name);
            }
        }
        None
    }
}
