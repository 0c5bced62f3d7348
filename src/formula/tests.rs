//! The language as a whole: one set of formulas holds every evaluator to the same values.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::diagnostic::{Fault, Sink};
use crate::message::Message;
use crate::numeric::math::assert_close;

struct Inputs([Term; 2]);

impl Scope for Inputs {
    fn look_up(&self, name: &str, _: Option<&str>) -> Result<Value, Unresolved> {
        match name {
            "x" => Ok(Value::Scalar(self.0[0])),
            "y" => Ok(Value::Scalar(self.0[1])),
            "v" => Ok([1.0, 2.0, 4.0].into_iter().collect()),
            _ => Err(Unresolved::Fault(Fault::new(Message::verbatim(name)))),
        }
    }
}

fn compile(text: &str) -> Result<Tape, Vec<FormulaError>> {
    let graph = Graph::default();
    let inputs = Inputs([graph.input(), graph.input()]);
    let errors = Sink::default();
    match lower(&Formula::parse(text), &graph, &inputs, &|error| errors.report(error)) {
        Ok(Measured { value, .. }) => Ok(Tape::compile(&graph, &inputs.0, value.terms())),
        Err(_) => Err(errors.take()),
    }
}

fn at(text: &str, x: f64, y: f64) -> f64 {
    compile(text).unwrap().at(&[x, y]).output(0)
}

fn first_error(text: &str) -> FormulaError {
    compile(text).err().unwrap().remove(0)
}

#[test]
fn formulas_have_their_hand_computed_values() {
    for (text, expected) in [
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("2**-x", 0.25),
        ("-x^2*y", -12.0),
        ("2^-x*y", 0.75),
        ("8/4/2 - 1 - 1", -1.0),
        ("1 + x*y < 8 and not x == y", 1.0),
        ("not x > y or 0", 1.0),
        (".5e1 + 1.", 6.0),
        ("if(x > 0, 1, sqrt(-x))", 1.0),
        ("sum(v*x) + mean(3*v) + len(v) + first(v) + last(cumsum(v))", 32.0),
        ("min(v, x)[3] + max(v) + max(1, x, y)", 9.0),
        ("interp(y, v, 10*v) + interp(y, [4, 2], [0, x])", 31.0),
        ("clamp(y, 0, x) + hypot(y, 4) + round(2.5) + sign(-x)", 9.0),
        ("solve(z, z^2 - x*8, 0, 100)", 4.0),
        ("solve(z, z - v*x, 0, 100)[3]", 8.0),
        ("solve(a, a - solve(b, b + a - y, -9, 9), 0, 5)", 1.5),
        ("degrees(atan2(x, x)) + gamma_fn(y + 2) + log10(1000)", 72.0),
    ] {
        assert!((at(text, 2.0, 3.0) - expected).abs() < 1e-13, "{text}");
    }
}

#[test]
fn an_undefined_value_never_turns_into_a_number() {
    for (text, cause) in [
        ("min(1, sqrt(-x))", "sqrt(-2)"),
        ("max(ln(-x), 1)", "ln(-2)"),
        ("if(sqrt(-x) > 0, 1, 2)", "sqrt(-2)"),
        ("((-x)^0.3)^(y - 3)", "(-2) ^ 0.3"),
        ("interp(x + y, v, v)", "outside its chart"),
        ("solve(z, z^2 + x, 0, 1)", "one sign"),
        ("solve(z, 1/(z - x), 0, 3.3)", "jumps"),
    ] {
        let tape = compile(text).unwrap();
        let trace = tape.at(&[2.0, 3.0]);
        assert!(trace.output(0).is_nan(), "{text}");
        let explanation = trace.explain(0).unwrap();
        assert!(explanation.english().contains(cause), "{text}: {explanation}");
    }
}

#[test]
fn the_graph_explains_a_constant_that_was_undefined_when_folded() {
    let graph = Graph::default();
    assert_eq!(graph.undefined_constant().english(), "it uses a constant that is undefined, or an empty cell");
    let x = graph.input();
    let sum = graph.expr(x) + graph.expr(-1.0).sqrt();
    assert_eq!(Tape::compile(&graph, &[x], &[sum.term]).at(&[2.0]).explain(0), None);
    assert_eq!(graph.undefined_constant().english(), "sqrt(-1) is undefined");
}

#[test]
fn mistakes_point_at_their_place() {
    for (text, span, word) in [
        ("2 x", 2..3, "`*`"),
        ("log(x)", 0..3, "log10"),
        ("1,5*x", 1..2, "point"),
        ("sqr(x)", 0..3, "sqrt"),
        ("0 < x < 1", 6..7, "and"),
        ("v[0]", 0..4, "from 1"),
        ("v + [1, 2]", 0..10, "lengths"),
        ("x × y", 2..4, "`*`"),
    ] {
        let error = first_error(text);
        assert_eq!(error.span, span, "{text}");
        assert!(error.fault.remedy().unwrap().english().contains(word), "{text}");
    }
    assert_eq!(compile("a + b*sin(c)").err().unwrap().len(), 3);
}

#[test]
fn long_formulas_work_and_deep_ones_are_refused() {
    assert_close(at(&vec!["x*y"; 50_000].join(" + "), 2.0, 3.0), 300_000.0, 0.0);
    assert_close(at(&format!("{}x{}", "(".repeat(200), ")".repeat(200)), 2.0, 3.0), 2.0, 0.0);
    for deep in ["(".repeat(100_000), "-".repeat(100_000), "x^".repeat(100_000)] {
        assert!(first_error(&deep).fault.message.english().contains("200"));
    }
}

#[test]
fn repeated_subexpressions_are_computed_once() {
    assert_eq!(compile("x^1.852 + x^1.852 * (2 + 3)").unwrap().cost(), 4);
}

/// Smooth formulas that stay in every function's domain.
fn smooth_formula() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec!["x", "y", "0.7", "x*y"]).prop_map(String::from);
    let unary = "sqrt cbrt exp expm1 ln log1p log10 abs sin cos tan asin acos atan sinh cosh tanh radians degrees erf \
                 gamma_fn normal_cdf normal_quantile";
    let binary = [
        "(A + B)",
        "(A - B)",
        "(A * B)",
        "(A - 0.3 * B)",
        "(A + A * 1.7)",
        "(A / (2 + sin(B)))",
        "(2 + cos(A))^sin(B)",
        "hypot(A, 2 + sin(B))",
        "atan2(A, 2 + sin(B))",
        "if(x > 5, ln(-1 - A^2), B)",
        "min(A, 1e9 + B)",
        "interp(sin(A), [-2 - x, 3], [y, B])",
        "solve(z, z + z^3 - sin(A) * cos(B), -2, 2)",
    ];
    leaf.prop_recursive(3, 12, 2, move |inner| {
        let names: Vec<_> = unary.split_whitespace().collect();
        prop_oneof![
            (prop::sample::select(names), inner.clone()).prop_map(|(f, a)| format!("{f}(0.5 + 0.4*sin({a}))")),
            (prop::sample::select(binary.to_vec()), inner.clone(), inner)
                .prop_map(|(form, a, b)| form.replace('A', &format!("({a})")).replace('B', &format!("({b})"))),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn columns_give_the_bits_of_single_points(text in smooth_formula()) {
        let tape = compile(&text).unwrap();
        let coordinate = |input: usize, lane: usize| 0.03 * lane as f64 - input as f64;
        let mut values = Vec::new();
        Columns::new(&tape).evaluate(
            77,
            &mut |input, column| {
                for (lane, x) in column.iter_mut().enumerate() {
                    *x = coordinate(input, lane);
                }
            },
            &mut |_, column| values = column.to_vec(),
        );
        for (lane, value) in values.iter().enumerate() {
            prop_assert_eq!(*value, tape.at(&[coordinate(0, lane), coordinate(1, lane)]).output(0));
        }
    }

    #[test]
    fn derivatives_agree_with_differences(text in smooth_formula(), x in 0.1..1.0, y in 0.1..1.0) {
        let tape = compile(&text).unwrap();
        let f = |x, y| tape.at(&[x, y]).output(0);
        let h = 1e-6;
        let differences = [(f(x + h, y) - f(x - h, y)) / (2.0 * h), (f(x, y + h) - f(x, y - h)) / (2.0 * h)];
        for (exact, approximate) in tape.at(&[x, y]).slopes(0).by_input.iter().zip(differences) {
            prop_assert!((exact - approximate).abs() < 1e-5 * (1.0 + exact.abs()), "{exact} for {approximate}");
        }
    }

    #[test]
    fn any_text_gives_a_value_or_a_located_error(text in "[-+*/^()\\[\\],.<=' xyv0-9eé]{0,12}") {
        for error in compile(&text).err().unwrap_or_default() {
            prop_assert!(text.get(error.span).is_some());
        }
    }
}
