//! Slips of units that the formulas show. With labels: values that meet in different units, and degrees taken for
//! radians. With checked units: a conversion that is still written by hand, and so is made twice.

mod label;
mod slips;

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use self::label::{Known, Label};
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

pub fn warnings(model: &Model, analyses: &Analyses) -> Vec<Warning> {
    let spec = &model.blueprint.spec;
    let mut walk = Walk {
        model,
        is_checked: spec.checks_units(),
        quantities: HashMap::new(),
        differences: HashSet::new(),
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
            Step::LimitState(index) => walk.limit_state(&spec.limit_states[*index].g.formulas()),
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
    /// The quantities that have the form of a margin.
    differences: HashSet<&'m str>,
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

    /// Only the sign of a margin counts, so its `min` or `max` may join modes in any units.
    fn limit_state(&mut self, margins: &[&'m Formula]) {
        for margin in margins {
            self.text = &margin.text;
            match margin.tree() {
                Some(Tree { kind: Kind::Call(function, modes), .. }) if is_choice(function) => self.unrelated(modes),
                _ => self.formula(margin),
            };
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
            Numeric::Formula(formula) => {
                if formula.tree().is_some_and(|tree| self.is_difference(tree)) {
                    self.differences.insert(self.entry);
                }
                self.formula(formula)
            }
            Numeric::Number(_) => self.of_bare(),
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
            return self.model.unit_of(name).map_or_else(|| self.of_bare(), Label::of);
        };
        match (parsed(&text), fixed) {
            // A pure number may be a conversion.
            (Label::Known(known), Some(number)) if known.unit.is_one() && !self.is_checked => {
                Label::Known(Known::of_named(number))
            }
            (label, _) => label,
        }
    }

    /// Of a value without a unit, which only checked units make a pure number.
    fn of_bare(&self) -> Label {
        if self.is_checked { Label::of(Unit::ONE) } else { Label::Unknown }
    }

    fn of_member(&self, name: &str, member: &str) -> Label {
        let of_system = self.model.system(name).and_then(|built| built.units.get(member).cloned());
        of_system.or_else(|| self.model.unit_of(&format!("{name}.{member}"))).map_or(Label::Unknown, Label::of)
    }

    /// Whether it has the form of a margin, itself or as a quantity.
    fn is_difference(&self, tree: &Tree) -> bool {
        match &tree.kind {
            Kind::Chain(_, rest) => rest.iter().any(|(operation, _)| *operation == Binary::Subtract),
            Kind::Call(function, items) if is_choice(function) => items.iter().all(|item| self.is_difference(item)),
            Kind::Name(name, None) => self.differences.contains(name.as_str()),
            _ => false,
        }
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
            Kind::Measured(_, unit) => parsed(&unit.text),
            Kind::Text(_) => Label::Unknown,
            Kind::Name(name, None) => self.of_name(name),
            Kind::Name(name, Some(member)) => self.of_member(name, member),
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
            ("ln" | "log10" | "exp", [x]) => {
                let label = self.label(x);
                self.look_at_ratio(&label, self.text_of(x));
                Label::Unknown
            }
            ("sqrt", [x]) => self.label(x).power(&Label::Number(0.5)),
            ("cbrt", [x]) => self.label(x).power(&Label::Number(1.0 / 3.0)),
            ("abs" | "sum" | "mean" | "first" | "last" | "cumsum" | "sort" | "diff", [x]) => self.label(x),
            ("min" | "max", [_, _, ..]) if arguments.iter().all(|mode| self.is_difference(mode)) => {
                self.unrelated(arguments)
            }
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

fn is_choice(function: &str) -> bool {
    matches!(function, "min" | "max")
}

fn parsed(text: &str) -> Label {
    Unit::parse(text).map_or(Label::Unknown, Label::of)
}
