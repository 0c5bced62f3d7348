//! Decimal commas that split a number in two where any count of values is allowed: in `min`, `max` and arrays.
//!
//! `max(0,2*x)` and `[1,2,3]` are sound, so a comma between digits is not enough: the list must show a second sign.

use std::ops::Range;

use super::AnalysisFormulas;
use crate::formula::habits::decimal_comma;
use crate::formula::{Formula, Kind, Tree};
use crate::message::{Message, message};
use crate::results::Warning;
use crate::scenario::spec;
use crate::source::document::{Content, Item};
use crate::source::{Document, Formulas, Problem};

/// For each entry that has one, the first number that a comma seems to split.
pub struct Commas(Vec<Split>);

struct Split {
    section: String,
    entry: String,
    /// As in `0,9`.
    written: String,
}

impl Commas {
    pub fn find(spec: &spec::Scenario, analyses: &AnalysisFormulas) -> Self {
        let mut commas = Self(Vec::new());
        for (name, variable) in &spec.variables {
            commas.search("variables", name, &variable.formulas());
        }
        for (name, table) in &spec.data {
            commas.search("data", name, &table.filter.formulas());
        }
        for (name, system) in &spec.systems {
            commas.search("systems", name, &system.formulas());
        }
        for (name, quantity) in &spec.quantities {
            commas.search("quantities", name, &quantity.formulas());
        }
        for (name, limit_state) in &spec.limit_states {
            commas.search("limit_states", name, &limit_state.formulas());
        }
        for (index, correlation) in spec.correlations.iter().enumerate() {
            commas.search("correlations", &index.to_string(), &correlation.formulas());
        }
        let mut names: Vec<&str> = analyses.keys().copied().collect();
        names.sort_unstable();
        for name in names {
            commas.search("analyses", name, &analyses[name]);
        }
        commas
    }

    /// Those of the file's own arrays, as in `sweep.t = [0,5, 1,5]`.
    pub fn in_arrays(document: &Document) -> Self {
        let mut splits = Vec::new();
        for (section, entries) in children(&document.root) {
            for (entry, item) in children(entries) {
                if let Some(written) = in_item(document, item) {
                    splits.push(Split { section: section.into(), entry: entry.into(), written: written.into() });
                }
            }
        }
        Self(splits)
    }

    fn search(&mut self, section: &str, entry: &str, formulas: &[&Formula]) {
        if let Some(written) = formulas.iter().find_map(|formula| in_tree(&formula.text, formula.tree()?)) {
            self.0.push(Split { section: section.into(), entry: entry.into(), written: written.into() });
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        self.0.iter().map(|split| {
            let place = format!("{}.{}", split.section, split.entry);
            Warning::new("implausible", message!("comma-splits-number", place = place, advice = split.advice()))
        })
    }

    /// Warnings are not shown beside errors, so the remedy of a mistake in such an entry names the comma too.
    pub fn blame(&self, problem: &mut Problem) {
        let [section, entry, ..] = &problem.path[..] else { return };
        let Some(split) = self.0.iter().find(|split| split.section == *section && split.entry == *entry) else {
            return;
        };
        let remedy = match problem.fault.remedy() {
            Some(remedy) => message!("comma-beside-remedy", remedy = remedy, advice = split.advice()),
            None => split.advice(),
        };
        problem.fault = problem.fault.clone().hint(remedy);
    }
}

impl Split {
    fn advice(&self) -> Message {
        let written = self.written.as_str();
        let decimal = written.replace(',', ".");
        let may_be_thousands = written.split_once(',').is_some_and(|(whole, rest)| whole != "0" && rest.len() == 3);
        if may_be_thousands {
            let whole = written.replace(',', "");
            return message!("comma-advice-thousands", written = written, decimal = decimal, whole = whole);
        }
        message!("comma-advice", written = written, decimal = decimal)
    }
}

fn children(table: &Item) -> Vec<(&str, &Item)> {
    let Content::Table(entries) = &table.content else { return Vec::new() };
    entries.iter().map(|(key, item)| (key.as_str(), item)).collect()
}

fn in_item<'d>(document: &'d Document, item: &Item) -> Option<&'d str> {
    match &item.content {
        Content::Leaf(_) => None,
        Content::Table(entries) => entries.values().find_map(|item| in_item(document, item)),
        Content::Array(items) => {
            let spans = items.iter().map(|item| item.value.clone()).collect();
            let list = List { text: &document.sources[item.source].text, spans };
            // A date ends in digits too.
            let has_numbers_only = items.iter().all(|item| item.text().is_none());
            let split = list.split_number(false).filter(|_| has_numbers_only);
            split.or_else(|| items.iter().find_map(|item| in_item(document, item)))
        }
    }
}

fn in_tree<'t>(text: &'t str, tree: &Tree) -> Option<&'t str> {
    let within = |trees: &[Tree]| trees.iter().find_map(|tree| in_tree(text, tree));
    let list = |trees: &[Tree]| List { text, spans: trees.iter().map(|tree| tree.span.clone()).collect() };
    match &tree.kind {
        Kind::Call(name, arguments) if name == "min" || name == "max" => {
            list(arguments).split_number(true).or_else(|| within(arguments))
        }
        Kind::Array(items) => list(items).split_number(false).or_else(|| within(items)),
        Kind::Call(_, arguments) => within(arguments),
        Kind::Unary(_, operand) => in_tree(text, operand),
        Kind::Index(vector, index) => in_tree(text, vector).or_else(|| in_tree(text, index)),
        Kind::Chain(first, rest) => {
            in_tree(text, first).or_else(|| rest.iter().find_map(|(_, operand)| in_tree(text, operand)))
        }
        _ => None,
    }
}

/// Items between commas, as bytes of a text.
struct List<'t> {
    text: &'t str,
    spans: Vec<Range<usize>>,
}

impl<'t> List<'t> {
    /// The first number that a comma very likely splits. `is_extreme` for the arguments of `min` or `max`.
    fn split_number(&self, is_extreme: bool) -> Option<&'t str> {
        let pairs = self.spans.windows(2);
        let numbers: Vec<_> = pairs.map(|pair| decimal_comma(self.text, &pair[0], &pair[1])).collect();
        if numbers.iter().all(Option::is_none) {
            return None;
        }
        let spaces_the_others = self.spaces_the_others(&numbers);
        let has_idle_constant = is_extreme && self.has_idle_constant();
        for (index, number) in numbers.into_iter().enumerate() {
            let Some(number) = number else { continue };
            let is_beside_constant = self.is_constant(index) || self.is_constant(index + 1);
            if spaces_the_others || self.has_pointless_zero(index, &number) || has_idle_constant && is_beside_constant {
                return self.text.get(number);
            }
        }
        None
    }

    /// Whether a space follows every comma but those that could be decimal, as in `min(0,9*x, 200)`. There is an
    /// item in `numbers` for each comma.
    fn spaces_the_others(&self, numbers: &[Option<Range<usize>>]) -> bool {
        // No number has two decimal commas: `[1,2,3, 4,5,6]` is written in groups.
        if numbers.windows(2).any(|pair| matches!(pair, [Some(one), Some(next)] if next.start < one.end)) {
            return false;
        }
        let mut has_space = false;
        for (pair, _) in self.spans.windows(2).zip(numbers).filter(|(_, number)| number.is_none()) {
            let gap = self.text.get(pair[0].end..pair[1].start).unwrap_or("");
            if !gap.contains(char::is_whitespace) {
                return false;
            }
            // The end of a line says nothing of the author's habit.
            has_space |= !gap.contains('\n');
        }
        has_space
    }

    /// Whether the `number` after item `index` starts or is cut where no one would write a zero: `1,05` or `x*0,9`.
    fn has_pointless_zero(&self, index: usize, number: &Range<usize>) -> bool {
        let Some((whole, fraction)) = self.text[number.clone()].split_once(',') else { return false };
        let is_padded = |digits: &str| digits.len() > 1 && digits.starts_with('0');
        let before = self.text[self.spans[index].start..number.start].trim_end();
        is_padded(fraction) && !is_padded(whole) || whole == "0" && before.ends_with(['*', '/', '^', '+', '-'])
    }

    /// Of two plain numbers in `min(0,9*x,200)`, one can never be the least.
    fn has_idle_constant(&self) -> bool {
        let constants = (0..self.spans.len()).filter(|index| self.is_constant(*index)).count();
        constants >= 2 && constants < self.spans.len()
    }

    fn is_constant(&self, index: usize) -> bool {
        self.text.get(self.spans[index].clone()).is_some_and(|item| item.parse::<f64>().is_ok())
    }
}
