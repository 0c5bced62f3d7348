//! What names stand for in a model.

use super::{Binding, Model};
use crate::diagnostic::Fault;
use crate::formula::{Scope, Value};
use crate::message::nearest;
use crate::resolve::{declared, name_at};

impl Scope for Model<'_> {
    fn look_up(&self, name: &str, member: Option<&str>) -> Result<Value, Option<Fault>> {
        let fault = match (self.bindings.get(name), member) {
            (Some(Binding::Value(value)), None) => return Ok(value.clone()),
            (Some(Binding::Table(table)), Some(column)) => return Ok(Value::Column(table.column(column)?.clone())),
            (Some(Binding::System(built)), Some(output)) => match built.outputs.get(output) {
                Some(value) => return Ok(value.clone()),
                None => Fault::new(format!("the system `{name}` has no output `{output}`")).hint(nearest(
                    output,
                    built.outputs.keys(),
                    "outputs, with the inputs given,",
                )),
            },
            (Some(Binding::Value(_)), Some(_)) => {
                Fault::new(format!("`{name}` is not a table or a system")).hint("remove the dot and what follows it")
            }
            (Some(_), None) => Fault::new(format!("`{name}` holds several values"))
                .hint(format!("name one of its columns or outputs, as in `{name}.length`")),
            (None, _) if self.blueprint.resolved.names.holds(name) => return Err(None),
            (None, _) => Fault::new(format!("`{name}` is not defined")).hint(self.remedy_for_unknown(name)),
        };
        Err(Some(fault))
    }
}

impl Model<'_> {
    fn remedy_for_unknown(&self, name: &str) -> String {
        let spec = &self.blueprint.spec;
        let has_column = |index: &usize| self.blueprint.tables[*index].as_ref().is_some_and(|t| t.column(name).is_ok());
        if spec.limit_states.contains_key(name) {
            "formulas cannot read a limit state; put its formula under [quantities] and use that in both".into()
        } else if let Some(index) = (0..spec.data.len()).find(has_column) {
            format!("did you mean the column `{}.{name}`?", name_at(&spec.data, index))
        } else if name == "e" {
            "write `exp(x)` for a power of e".into()
        } else if self.problems.count() > 100 {
            // Only the first hundred are shown, and each search reads every name.
            "define it".into()
        } else {
            nearest(name, declared(spec).map(|(_, name)| name), "names defined")
        }
    }
}
