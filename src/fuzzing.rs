//! What the targets in `fuzz/` run. Each must return, soon, whatever its bytes, and says whether they were accepted.
//! The module exists only under `cargo fuzz` and in tests.

use crate::cells::Column;
use crate::diagnostic::{Fault, Sink};
use crate::formula::{Columns, Formula, Graph, Measured, Scope, Tape, Term, Unresolved, Value, lower};
use crate::message::Message;

/// Two inputs, a vector that holds them, and an empty vector.
struct Names {
    x: Term,
    y: Term,
}

impl Scope for Names {
    /// So that literals with units are tried too.
    fn checks_units(&self) -> bool {
        true
    }

    fn look_up(&self, name: &str, _: Option<&str>) -> Result<Value, Unresolved> {
        match name {
            "x" => Ok(Value::Scalar(self.x)),
            "y" => Ok(Value::Scalar(self.y)),
            "v" => Ok(Value::Vector([self.x, 2.0.into(), self.y].into())),
            "none" => Ok(Value::Vector([].into())),
            _ => Err(Unresolved::Fault(Fault::new(Message::verbatim(name)))),
        }
    }
}

/// From text to values, slopes, explanations and MathML.
pub fn formula(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let graph = Graph::default();
    let names = Names { x: graph.input(), y: graph.input() };
    crate::report::typeset(&text);
    let errors = Sink::default();
    let Ok(Measured { value, .. }) = lower(&Formula::parse(&text), &graph, &names, &|error| errors.report(error))
    else {
        for error in errors.take() {
            assert!(text.get(error.span).is_some());
            assert!(!error.fault.sentence().english().is_empty());
        }
        return false;
    };
    if let Some(last) = value.terms().last() {
        analyse(&graph, *last);
        evaluate(&Tape::compile(&graph, &[names.x, names.y], &[*last]));
    }
    true
}

fn analyse(graph: &Graph, root: Term) {
    graph.sides(root, false);
    graph.gates(root);
    graph.rounding_steps(root);
    graph.conjunctions(root);
    graph.peaks(root);
    graph.domain_edges(root);
}

/// At one point and by columns, which must agree.
fn evaluate(tape: &Tape) {
    let point = [0.3, -2.0];
    let trace = tape.at(&point);
    trace.slopes(0);
    if let Some(cause) = trace.explain(0) {
        cause.english();
    }
    let expected = trace.output(0);
    Columns::new(tape).evaluate(3, &mut |input, column| column.fill(point[input]), &mut |_, column| {
        assert!(column[2] == expected || column[2].is_nan() && expected.is_nan());
    });
}

/// From a file's bytes to the numbers and dates of its columns `a` and `b`.
pub fn table(bytes: &[u8]) -> bool {
    let Ok(spec) = serde_json::from_str("{}") else { return false };
    let wanted = ["a".to_string(), "b".to_string()];
    let Ok(table) = crate::data::read("table", bytes.into(), &spec, &wanted) else { return false };
    for name in &wanted {
        if let Ok(column) = table.column(name) {
            read_every_way(column);
        }
    }
    true
}

fn read_every_way(column: &Column) {
    _ = column.numbers();
    _ = column.dates();
    for row in 0..column.len() {
        column.text(row);
        column.locate(row);
    }
}

/// From a scenario's text to its checked models, or to its messages.
pub fn scenario(bytes: &[u8]) -> bool {
    let Ok(folder) = tempfile::tempdir() else { return false };
    let path = folder.path().join("study.toml");
    let options = crate::Options { root: Some(folder.path().into()), ..Default::default() };
    _ = std::fs::write(&path, bytes);
    _ = std::fs::write(folder.path().join("d.csv"), "a,b\n1,x\n2.5,y\n,2020-01-31\n");
    let Err(diagnostics) = crate::study::Plan::load(&path, &options) else { return true };
    assert!(!diagnostics.is_empty());
    assert!(diagnostics.iter().all(|diagnostic| !diagnostic.to_string().is_empty()));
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
