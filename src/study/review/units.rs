//! Slips of units that the formulas show. With labels: values that meet in different units, and degrees taken for
//! radians. With checked units: a conversion that is still written by hand, and so is made twice.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use indexmap::IndexSet;

use super::label::{Known, Label, is_about};
use crate::formula::{Binary, Formula, Kind, Tree, Unary, Value};
use crate::message::{Message, message};
use crate::methods::Analyses;
use crate::model::Model;
use crate::resolve::Step;
use crate::results::Warning;
use crate::source::{Formulas, Numeric};
use crate::units::Unit;

/// One wrong label can show in many formulas.
const MOST_WARNINGS: usize = 10;
/// Of a part of a formula that a message quotes.
const MOST_CHARACTERS: usize = 60;
/// Nobody writes a whole number of this size as radians.
const WRITTEN_DEGREES: RangeInclusive<f64> = 10.0..=360.0;
/// A name without a label is taken for degrees only at the usual sizes of a bend, a slope or an angle of friction.
const USUAL_DEGREES: RangeInclusive<f64> = 15.0..=90.0;

pub fn slips(model: &Model, analyses: &Analyses) -> Vec<Warning> {
    let spec = &model.blueprint.spec;
    let mut walk = Walk {
        model,
        is_checked: spec.checks_units(),
        quantities: HashMap::new(),
        entry: "",
        text: "",
        found: IndexSet::new(),
    };
    // In the order of building, so that each quantity is known before it is read.
    for step in &model.blueprint.resolved.steps {
        walk.entry = step.place(spec).name();
        match step {
            Step::Quantity(index) => {
                let quantity = &spec.quantities[*index];
                walk.quantity(quantity.formula(), quantity.labels().unit);
            }
            Step::System(index) => walk.system(&spec.systems[*index].formulas()),
            Step::LimitState(index) => walk.each(walk.entry, &spec.limit_states[*index].formulas()),
            // In a table's `where`, a name may be a column.
            Step::Data(_) | Step::Variables(_) => {}
        }
    }
    for (name, entry) in &spec.variables {
        walk.each(name, &entry.formulas());
    }
    for (name, analysis) in &analyses.0 {
        walk.each(name, &analysis.method().formulas());
    }
    walk.found.into_iter().take(MOST_WARNINGS).map(|message| Warning::new("units", message)).collect()
}

struct Walk<'m> {
    model: &'m Model<'m>,
    is_checked: bool,
    quantities: HashMap<&'m str, Label>,
    /// The name of the entry being read, and the text of its formula.
    entry: &'m str,
    text: &'m str,
    found: IndexSet<Message>,
}

/// The entries.
impl<'m> Walk<'m> {
    fn formula(&mut self, formula: &'m Formula) -> Label {
        self.text = &formula.text;
        formula.tree().map_or(Label::Unknown, |tree| self.label(tree))
    }

    fn each(&mut self, entry: &'m str, formulas: &[&'m Formula]) {
        self.entry = entry;
        for formula in formulas {
            self.formula(formula);
        }
    }

    /// Systems work in SI, to which checked units convert their inputs.
    fn system(&mut self, inputs: &[&'m Formula]) {
        for input in inputs {
            if let Label::Known(known) = self.formula(input) {
                self.look_for_conversion(&known, &Known::of(known.unit.si()));
            }
        }
    }

    /// Its own label holds for its readers, whatever its formula gives.
    fn quantity(&mut self, field: &'m Numeric, unit: Option<String>) {
        let derived = match field {
            Numeric::Formula(formula) => self.formula(formula),
            Numeric::Number(number) => self.of_fixed(Some(*number)),
            Numeric::Array(_) => {
                self.each(self.entry, &field.formulas());
                Label::Unknown
            }
        };
        let declared = unit.map(|text| parsed(&text));
        if let (Label::Known(derived), Some(Label::Known(declared))) = (&derived, &declared) {
            self.look_for_conversion(derived, declared);
            // Another dimension is usual for an empirical formula.
            if !self.is_checked && derived.unit.fits(&declared.unit) && derived.clashes_with(declared) {
                let [given, label] = [derived, declared].map(|known| known.unit.to_string());
                self.found.insert(message!("review-label-differs", name = self.entry, given = given, label = label));
            }
        }
        // A number under a name may stand for any size.
        let is_named_number = !self.is_checked && matches!(derived, Label::Number(_));
        let derived = if is_named_number { Label::Unknown } else { derived };
        self.quantities.insert(self.entry, declared.unwrap_or(derived));
    }
}

/// The names.
impl Walk<'_> {
    fn of_name(&self, name: &str) -> Label {
        if let Some(label) = self.quantities.get(name) {
            return label.clone();
        }
        let fixed = if let Some(Value::Scalar(term)) = self.model.named(name) { term.constant() } else { None };
        let Some(text) = self.written_unit(name) else {
            return self.of_fixed(fixed);
        };
        match (parsed(&text), fixed) {
            // A pure number may be a conversion.
            (Label::Known(known), Some(number)) if known.unit.is_one() => Label::Number(number),
            (label, _) => label,
        }
    }

    /// Of a value without a unit, which only checked units make a pure number.
    fn of_fixed(&self, number: Option<f64>) -> Label {
        if self.is_checked { number.map_or(Label::of(Unit::ONE), Label::Number) } else { Label::Unknown }
    }

    fn written_unit(&self, name: &str) -> Option<String> {
        let spec = &self.model.blueprint.spec;
        match spec.parameters.get(name) {
            Some(parameter) => parameter.labels().unit,
            None => spec.variables.get(name)?.labels.unit.clone(),
        }
    }
}

/// The parts of a formula.
impl<'m> Walk<'m> {
    fn label(&mut self, tree: &Tree) -> Label {
        match &tree.kind {
            Kind::Number(number) => Label::Number(*number),
            Kind::Name(name, None) => self.of_name(name),
            Kind::Unary(operation, operand) => match (operation, self.label(operand)) {
                (Unary::Negate, Label::Number(number)) => Label::Number(-number),
                (Unary::Negate, label) => label,
                _ => Label::Unknown,
            },
            Kind::Chain(first, rest) => self.chain(tree, first, rest),
            Kind::Call(function, arguments) => self.call(function, arguments),
            Kind::Index(vector, _) => self.label(vector),
            // The margins of a vector need not share a unit.
            Kind::Array(items) => self.unrelated(items),
            _ => Label::Unknown,
        }
    }

    fn unrelated(&mut self, items: &[Tree]) -> Label {
        for item in items {
            self.label(item);
        }
        Label::Unknown
    }

    fn chain(&mut self, whole: &Tree, first: &Tree, rest: &[(Binary, Tree)]) -> Label {
        let mut left = self.label(first);
        for (operation, operand) in rest {
            let right = self.label(operand);
            let before = self.text.get(whole.span.start..operand.span.start).unwrap_or_default();
            let before = before.trim_end_matches(|c: char| c.is_whitespace() || "(+-<>=!".contains(c));
            let texts = [before, self.text_of(operand)];
            left = match (operation, &left, &right) {
                (Binary::And | Binary::Or, ..) => Label::Unknown,
                (_, Label::Number(a), Label::Number(b)) => Label::Number(operation.apply(*a, *b)),
                (Binary::Multiply, ..) => left.times(&right),
                (Binary::Divide, ..) => left.over(&right),
                (Binary::Power, ..) => left.power(&right),
                (Binary::Add | Binary::Subtract, ..) => self.meet(&left, &right, texts),
                _ => {
                    self.meet(&left, &right, texts);
                    Label::Unknown
                }
            };
        }
        left
    }

    fn call(&mut self, function: &str, arguments: &[Tree]) -> Label {
        match (function, arguments) {
            ("sin" | "cos" | "tan", [angle]) => {
                self.look_for_degrees(function, angle);
                Label::of(Unit::ONE)
            }
            ("asin" | "acos" | "atan" | "atan2" | "radians", _) => {
                self.unrelated(arguments);
                Label::of(Unit::known("rad"))
            }
            ("sqrt", [x]) => self.label(x).power(&Label::Number(0.5)),
            ("cbrt", [x]) => self.label(x).power(&Label::Number(1.0 / 3.0)),
            ("abs" | "sum" | "mean" | "first" | "last" | "cumsum" | "sort" | "diff", [x]) => self.label(x),
            ("min" | "max" | "clamp" | "hypot", _) => self.meet_all(arguments),
            ("if", [condition, branches @ ..]) => {
                self.label(condition);
                self.meet_all(branches)
            }
            // Its unknown may hide another name.
            ("solve", _) => Label::Unknown,
            _ => self.unrelated(arguments),
        }
    }

    fn meet_all(&mut self, items: &[Tree]) -> Label {
        let Some((first, rest)) = items.split_first() else { return Label::Unknown };
        let mut shared = self.label(first);
        let mut witness = first;
        for item in rest {
            let label = self.label(item);
            if !matches!(shared, Label::Known(_)) {
                witness = item;
            }
            shared = self.meet(&shared, &label, [self.text_of(witness), self.text_of(item)]);
        }
        shared
    }

    fn text_of(&self, tree: &Tree) -> &'m str {
        self.text.get(tree.span.clone()).unwrap_or_default()
    }
}

/// The slips.
impl Walk<'_> {
    /// Two values that must be in one unit, with their `texts`. Gives that unit.
    fn meet(&mut self, left: &Label, right: &Label, texts: [&str; 2]) -> Label {
        let (a, b) = match (left, right) {
            (Label::Known(a), Label::Known(b)) => (a, b),
            (Label::Number(_), known @ Label::Known(_)) | (known @ Label::Known(_), Label::Number(_)) => {
                return known.clone();
            }
            _ => return Label::Unknown,
        };
        self.look_for_conversion(a, b);
        if !self.is_checked && a.clashes_with(b) {
            self.found.insert(message!(
                "review-labels-clash",
                name = self.entry,
                left = shortened(texts[0]),
                left_unit = a.unit.to_string(),
                right = shortened(texts[1]),
                right_unit = b.unit.to_string(),
            ));
        }
        a.shared_with(b)
    }

    fn look_for_conversion(&mut self, a: &Known, b: &Known) {
        if let Some(factor) = a.converted_by_hand(b).filter(|_| self.is_checked) {
            let [from, to] = [a, b].map(|known| known.unit.to_string());
            let message = message!("review-converted-twice", name = self.entry, factor = factor, from = from, to = to);
            self.found.insert(message);
        }
    }

    fn look_for_degrees(&mut self, function: &str, angle: &Tree) {
        let is_in_degrees = match self.label(angle) {
            Label::Known(known) if known.unit.is_angle() => {
                self.look_for_conversion(&known, &Known::of(Unit::known("rad")));
                !self.is_checked && known.conversion.is_none() && is_about(known.unit.scale(), 1f64.to_radians())
            }
            Label::Number(number) if is_written_in_degrees(number) => true,
            _ => self.seems_in_degrees(angle),
        };
        if is_in_degrees {
            let angle = shortened(self.text_of(angle));
            self.found.insert(if self.is_checked {
                message!("review-degrees-without-unit", name = self.entry, function = function, angle = angle)
            } else {
                message!("review-degrees", name = self.entry, function = function, angle = angle)
            });
        }
    }

    /// For an angle without a label: `phi` with a mean of 32, or `45 + phi / 2`.
    fn seems_in_degrees(&self, angle: &Tree) -> bool {
        match &angle.kind {
            Kind::Name(name, None) if self.written_unit(name).is_none() && !self.quantities.contains_key(&**name) => {
                let Some(Value::Scalar(term)) = self.model.named(name) else { return false };
                USUAL_DEGREES.contains(&self.model.graph.at_centre(&[*term])[0])
            }
            Kind::Chain(first, rest) => {
                let is_sum = rest.iter().all(|(operation, _)| matches!(operation, Binary::Add | Binary::Subtract));
                is_sum && matches!(first.kind, Kind::Number(45.0 | 90.0 | 180.0))
            }
            _ => false,
        }
    }
}

/// In steps of a quarter, as for a bend of 11.25°; no multiple of pi is.
fn is_written_in_degrees(number: f64) -> bool {
    WRITTEN_DEGREES.contains(&number.abs()) && (4.0 * number).fract() == 0.0
}

fn parsed(text: &str) -> Label {
    Unit::parse(text).map_or(Label::Unknown, Label::of)
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
