//! What the targets in `fuzz/` run. Each must return, soon, whatever its bytes. It exists only under `cargo fuzz`.

use crate::diagnostic::Fault;
use crate::formula::{Columns, Formula, Graph, Scope, Tape, Term, Value, lower};

struct Names([Term; 2]);

impl Scope for Names {
    fn look_up(&self, name: &str, _: Option<&str>) -> Result<Value, Option<Fault>> {
        match name {
            "x" | "y" => Ok(Value::Scalar(self.0[usize::from(name == "y")])),
            "v" => Ok([self.0[0], 2.0.into(), self.0[1]].into_iter().collect()),
            "none" => Ok(self.0[..0].iter().copied().collect()),
            _ => Err(Some(Fault::new("unknown"))),
        }
    }
}

/// From text to values, slopes, explanations and MathML.
pub fn formula(bytes: &[u8]) {
    let (text, graph) = (String::from_utf8_lossy(bytes), Graph::default());
    let inputs = [graph.input(), graph.input()];
    crate::report::typeset(&text);
    let value = match lower(&Formula::parse(&text), &graph, &Names(inputs)) {
        Ok(value) => value,
        Err(errors) => return errors.iter().for_each(|error| assert!(text.get(error.span.clone()).is_some())),
    };
    let Some(last) = value.terms().last() else { return };
    graph.branches(*last, false, 20);
    let (tape, point) = (Tape::compile(&graph, &inputs, &[*last]), [0.3, -2.0]);
    let trace = tape.at(&point);
    _ = (trace.slopes(0), trace.explain(0));
    Columns::new(&tape).evaluate(3, &mut |input, column| column.fill(point[input]), &mut |_, column| {
        assert!(column[2] == trace.output(0) || column[2].is_nan() && trace.output(0).is_nan());
    });
}

/// From a file's bytes to the numbers and dates of its columns `a` and `b`.
pub fn table(bytes: &[u8]) {
    let Ok(spec) = serde_json::from_str("{}") else { return };
    let table = crate::data::read("table", bytes.into(), &spec, &["a".into(), "b".into()]);
    for column in table.iter().flat_map(|table| ["a", "b"].map(|name| table.column(name))).flatten() {
        _ = (column.numbers(), column.dates());
        (0..column.len()).for_each(|row| _ = (column.text(row), column.locate(row)));
    }
}

/// From a scenario's text to its checked models, or to its messages.
pub fn scenario(bytes: &[u8]) {
    let Ok(folder) = tempfile::tempdir() else { return };
    let (path, options) =
        (folder.path().join("study.toml"), crate::Options { root: Some(folder.path().into()), ..Default::default() });
    _ = (std::fs::write(&path, bytes), std::fs::write(folder.path().join("d.csv"), "a,b\n1,x\n2.5,y\n,2020-01-31\n"));
    for diagnostic in crate::study::Plan::load(&path, &options).err().unwrap_or_default() {
        assert!(!diagnostic.to_string().is_empty());
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn what_fuzzing_once_found_is_harmless() {
        super::formula(b"solve(z, z^2 - sum(v), [0, x], 1/0)");
        super::table(b"a;b\n1;\"2");
        super::scenario(b"format = 1\n[data.d]\nfile = 'd.csv'\nwhere = 'a > 9'");
    }
}
