//! What the targets in `fuzz/` run. Each must return, soon, whatever its bytes, and says whether they were accepted.
//! The module exists only under `cargo fuzz` and in tests.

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
pub fn formula(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let graph = Graph::default();
    let inputs = [graph.input(), graph.input()];
    crate::report::typeset(&text);
    let value = match lower(&Formula::parse(&text), &graph, &Names(inputs)) {
        Ok(value) => value,
        Err(errors) => {
            assert!(errors.iter().all(|error| text.get(error.span.clone()).is_some()));
            return false;
        }
    };
    let Some(last) = value.terms().last() else { return true };
    graph.sides(*last, false);
    graph.gates(*last);
    graph.domain_edges(*last);
    let tape = Tape::compile(&graph, &inputs, &[*last]);
    let point = [0.3, -2.0];
    let trace = tape.at(&point);
    _ = (trace.slopes(0), trace.explain(0));
    Columns::new(&tape).evaluate(3, &mut |input, column| column.fill(point[input]), &mut |_, column| {
        assert!(column[2] == trace.output(0) || column[2].is_nan() && trace.output(0).is_nan());
    });
    true
}

/// From a file's bytes to the numbers and dates of its columns `a` and `b`.
pub fn table(bytes: &[u8]) -> bool {
    let Ok(spec) = serde_json::from_str("{}") else { return false };
    let table = crate::data::read("table", bytes.into(), &spec, &["a".into(), "b".into()]);
    for column in table.iter().flat_map(|table| ["a", "b"].map(|name| table.column(name))).flatten() {
        _ = (column.numbers(), column.dates());
        (0..column.len()).for_each(|row| _ = (column.text(row), column.locate(row)));
    }
    table.is_ok()
}

/// From a scenario's text to its checked models, or to its messages.
pub fn scenario(bytes: &[u8]) -> bool {
    let Ok(folder) = tempfile::tempdir() else { return false };
    let path = folder.path().join("study.toml");
    let options = crate::Options { root: Some(folder.path().into()), ..Default::default() };
    _ = (std::fs::write(&path, bytes), std::fs::write(folder.path().join("d.csv"), "a,b\n1,x\n2.5,y\n,2020-01-31\n"));
    let Err(diagnostics) = crate::study::Plan::load(&path, &options) else { return true };
    assert!(!diagnostics.is_empty() && diagnostics.iter().all(|diagnostic| !diagnostic.to_string().is_empty()));
    false
}

#[cfg(test)]
mod tests {
    use super::{formula, scenario, table};

    #[test]
    fn each_target_takes_sound_input_and_refuses_broken_input() {
        assert!(formula(b"x * sum(v) - y^2") && !formula(b"x * (y"));
        assert!(table(b"a;b\n1;2\n") && !table(b""));
        let sound = include_str!("../scenarios/tie-rod.toml");
        assert!(scenario(sound.as_bytes()) && !scenario(b"format = 1\n[data.d]\nfile = 'absent.csv'"));
    }
}
