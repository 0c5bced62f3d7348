//! Margins of the form of a safety factor. They fail at 0 where their author meant 1.
//! It reads the graph, so it sees through quantities and systems, and however the ratio is spelt.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::implausible;
use crate::formula::{Binary, Graph, Term, Unary};
use crate::message::message;
use crate::model::{Model, Variable};
use crate::results::Warning;

/// A variable is a size, and no margin in itself, if it is still positive at this normal score.
const LOW_SCORE: f64 = -2.0;
/// A difference that takes at most this share away is a size less a loss, such as a corroded wall.
const LARGEST_LOSS: f64 = 1.0 / 3.0;
/// In radians: angles of friction and of slopes, whose sine, cosine and tangent are far from changing sign.
const ACUTE: Range<f64> = 0.0..1.2;
/// The elements of a vector share their formula, so the first ones tell.
const MOST_ELEMENTS: usize = 20;

/// How sure it is that a value stays above zero.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Positive {
    No,
    /// It is at the means, but a margin could hide in it.
    Likely,
    /// Unless a size itself turns negative.
    Surely,
}

#[derive(Clone, Copy)]
struct Form {
    positive: Positive,
    has_quotient: bool,
}

impl Form {
    fn plain(positive: Positive) -> Self {
        Self { positive, has_quotient: false }
    }

    fn sure_if(holds: bool) -> Self {
        Self::plain(if holds { Positive::Surely } else { Positive::No })
    }

    /// Of a sum or a product of the two, or of a choice between them.
    fn with(self, other: Self) -> Self {
        Self { positive: self.positive.min(other.positive), has_quotient: self.has_quotient || other.has_quotient }
    }
}

/// The name of each such limit state, with its warning.
pub fn bare_ratios<'m>(model: &'m Model) -> Vec<(&'m str, Warning)> {
    let mut found = Vec::new();
    for (name, entry) in &model.blueprint.spec.limit_states {
        let (Some(_), Some(state)) = (&entry.g, model.limit_states.get(name.as_str())) else { continue };
        let margins = if state.elements.is_empty() { std::slice::from_ref(&state.g) } else { &state.elements };
        if margins.iter().take(MOST_ELEMENTS).any(|margin| is_ratio(model, *margin)) {
            found.push((name.as_str(), implausible(message!("review-bare-ratio", name = name))));
        }
    }
    found
}

fn is_ratio(model: &Model, margin: Term) -> bool {
    let graph = &model.graph;
    // Nearly every margin ends here, at no cost.
    if margin.constant().is_some() || graph.operands_of(margin, Binary::Subtract).is_some() {
        return false;
    }
    let form = Forms::behind(model, margin).of(margin);
    match form.positive {
        Positive::Surely => form.has_quotient,
        Positive::Likely => has_idle_divisor(graph, margin),
        Positive::No => false,
    }
}

/// Whether a variable is in the divisor alone, where it has no say in failure. That tells `(R - loss) / S` from
/// `(R - S) / S`.
fn has_idle_divisor(graph: &Graph, margin: Term) -> bool {
    let mut quotient = margin;
    while let Some([scaled, Term::Constant(_)] | [Term::Constant(_), scaled]) =
        graph.operands_of(quotient, Binary::Multiply)
    {
        quotient = scaled;
    }
    let Some([dividend, divisor]) = graph.operands_of(quotient, Binary::Divide) else { return false };
    let above: FxHashSet<Term> = graph.inputs_of(&[dividend]).into_iter().collect();
    graph.inputs_of(&[divisor]).iter().any(|input| !above.contains(input))
}

/// The nodes behind a margin.
struct Forms<'m> {
    graph: &'m Graph,
    at_means: FxHashMap<Term, f64>,
    forms: FxHashMap<Term, Form>,
}

impl<'m> Forms<'m> {
    fn behind(model: &'m Model, margin: Term) -> Self {
        let graph = &model.graph;
        let nodes: Vec<Term> =
            graph.needed_by(&[margin], |_| false).into_iter().map(|index| Term::Node(index as u32)).collect();
        let at_means = nodes.iter().copied().zip(graph.at_centre(&nodes)).collect();
        let mut known = Self { graph, at_means, forms: FxHashMap::default() };
        for variable in model.variables.values() {
            for (element, term) in variable.value.terms().iter().enumerate() {
                if known.at_means.contains_key(term) {
                    let is_size = is_size(graph, variable, element, known.value(*term));
                    known.forms.insert(*term, Form::sure_if(is_size));
                }
            }
        }
        for node in nodes {
            if !known.forms.contains_key(&node) {
                known.forms.insert(node, known.derive(node));
            }
        }
        known
    }

    /// At the means. That of an external program is undefined.
    fn value(&self, term: Term) -> f64 {
        term.constant().or_else(|| self.at_means.get(&term).copied()).unwrap_or(f64::NAN)
    }

    fn of(&self, term: Term) -> Form {
        self.forms.get(&term).copied().unwrap_or_else(|| Form::sure_if(self.value(term) > 0.0))
    }

    /// From the forms of its operands.
    fn derive(&self, node: Term) -> Form {
        if self.value(node) <= 0.0 {
            return Form::plain(Positive::No);
        }
        let chosen = || self.graph.choices_of(node).into_iter().map(|choice| self.of(choice)).reduce(Form::with);
        let form = self.of_binary(node).or_else(|| self.of_unary(node)).or_else(chosen);
        form.unwrap_or(Form::plain(Positive::Likely))
    }

    fn of_binary(&self, node: Term) -> Option<Form> {
        let operands = |operation| self.graph.operands_of(node, operation);
        if let Some([dividend, _]) = operands(Binary::Divide) {
            return Some(Form { has_quotient: true, ..self.of(dividend) });
        }
        if let Some([base, exponent]) = operands(Binary::Power) {
            let base = self.of(base);
            return Some(Form { has_quotient: base.has_quotient || self.value(exponent) < 0.0, ..base });
        }
        if let Some([whole, loss]) = operands(Binary::Subtract) {
            let is_small = self.value(loss) <= LARGEST_LOSS * self.value(whole);
            return Some(Form::plain(if is_small { Positive::Likely } else { Positive::No }));
        }
        let keeping_sign = [Binary::Add, Binary::Multiply, Binary::Min, Binary::Max, Binary::Hypot];
        let [a, b] = keeping_sign.into_iter().find_map(operands)?;
        let both = self.of(a).with(self.of(b));
        let is_square = a == b && operands(Binary::Multiply).is_some();
        Some(if is_square { Form { positive: Positive::Surely, ..both } } else { both })
    }

    fn of_unary(&self, node: Term) -> Option<Form> {
        let (operation, operand) = self.graph.unary_of(node)?;
        let inner = self.of(operand);
        match operation {
            Unary::Sqrt | Unary::Cbrt | Unary::Radians => Some(inner),
            Unary::Abs | Unary::Exp => Some(Form { positive: Positive::Surely, ..inner }),
            Unary::Sin | Unary::Cos | Unary::Tan if ACUTE.contains(&self.value(operand)) => {
                Some(Form::plain(inner.positive))
            }
            _ => None,
        }
    }
}

fn is_size(graph: &Graph, variable: &Variable, element: usize, mean: f64) -> bool {
    let own = variable.distributions.get(element).or(variable.distributions.first());
    if let Some(distribution) = own.and_then(Option::as_ref).or(variable.estimate.as_ref()) {
        return distribution.at_score(LOW_SCORE) > 0.0;
    }
    variable.stds.get(element).is_some_and(|std| mean + LOW_SCORE * graph.at_centre(&[*std])[0] > 0.0)
}
