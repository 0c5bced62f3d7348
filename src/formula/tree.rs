//! A formula as it is written: its text, its tree and the names that it reads.

use std::ops::Range;

use super::operations::{Binary, Unary};
use super::{lexer, parser};
use crate::diagnostic::Fault;
use crate::units::Unit;

/// The words that cannot serve as names.
pub const KEYWORDS: [&str; 5] = ["pi", "and", "or", "not", "if"];

/// Whether a formula would read all of `text` as one word.
pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

pub(super) fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

pub(super) fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// A mistake, located by bytes of the formula's text.
#[derive(Clone, Debug)]
pub struct FormulaError {
    pub span: Range<usize>,
    pub fault: Fault,
}

/// A part of a formula, with the bytes of the text that it covers.
#[derive(Clone, Debug)]
pub struct Tree {
    pub kind: Kind,
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Number(f64),
    /// As in `2.5[t]`, or a whole formula such as "45 l/s".
    Measured(f64, Box<WrittenUnit>),
    Text(String),
    /// A name, and the member after its dot.
    Name(String, Option<String>),
    Unary(Unary, Box<Tree>),
    /// Applied from left to right.
    Chain(Box<Tree>, Vec<(Binary, Tree)>),
    Call(String, Vec<Tree>),
    /// A vector, and the position in it.
    Index(Box<Tree>, Box<Tree>),
    Array(Vec<Tree>),
}

/// The unit of a literal.
#[derive(Clone, Debug)]
pub struct WrittenUnit {
    pub text: String,
    pub(super) unit: Result<Unit, Fault>,
    /// For the short form: its mistake if it was meant as a formula, such as "2 x".
    pub(super) as_formula: Option<FormulaError>,
}

impl WrittenUnit {
    pub(super) fn new(text: &str, as_formula: Option<FormulaError>) -> Box<Self> {
        Box::new(Self { text: text.trim().into(), unit: Unit::parse(text), as_formula })
    }
}

/// A formula's text with its tree, or with the reason why it has none.
#[derive(Clone, Debug)]
pub struct Formula {
    pub text: String,
    pub(super) tree: Result<Tree, FormulaError>,
    /// If it has a date without quotes: the first such date, and the tree in which they are no arithmetic.
    pub(super) dated: Option<Box<(String, Tree)>>,
}

/// A name, and the member after its dot.
type Reference<'t> = (&'t str, Option<&'t str>);

impl Formula {
    /// A mistake in the text is kept, and reported when the formula is lowered.
    pub fn parse(text: &str) -> Self {
        let dated = first_date(text).and_then(|date| Some((date.to_string(), parser::parse_formula(text, true).ok()?)));
        let tree = parser::parse(text).or_else(|mistake| dated.as_ref().map(|(_, tree)| tree.clone()).ok_or(mistake));
        Self { text: text.into(), tree, dated: dated.map(Box::new) }
    }

    /// `None` if the text has a mistake.
    pub fn tree(&self) -> Option<&Tree> {
        self.tree.as_ref().ok()
    }

    /// The outer names that the formula reads, with repeats.
    pub fn names(&self) -> Vec<&str> {
        self.references().into_iter().map(|(name, _)| name).collect()
    }

    /// The same, less those under `len`, whose values do not matter.
    pub fn names_outside_len(&self) -> Vec<&str> {
        self.references_outside(Some("len")).into_iter().map(|(name, _)| name).collect()
    }

    /// The outer names, each with the member after its dot.
    pub fn references(&self) -> Vec<Reference<'_>> {
        self.references_outside(None)
    }

    /// The arguments of the function `skipped` are passed over.
    fn references_outside(&self, skipped: Option<&str>) -> Vec<Reference<'_>> {
        let mut references = Vec::new();
        if let Ok(tree) = &self.tree {
            tree.collect_references(skipped, &mut references);
        }
        references
    }
}

/// Outside quotes.
fn first_date(text: &str) -> Option<&str> {
    for outside in text.split('\'').step_by(2) {
        let breaks = outside.match_indices(|c: char| !continues_name(c) && c != '.');
        let mut starts = [0].into_iter().chain(breaks.map(|(index, sign)| index + sign.len()));
        if let Some(date) = starts.find_map(|start| lexer::date_at(&outside[start..])) {
            return Some(date);
        }
    }
    None
}

impl Tree {
    fn collect_references<'t>(&'t self, skipped: Option<&str>, references: &mut Vec<Reference<'t>>) {
        match &self.kind {
            Kind::Number(_) | Kind::Measured(..) | Kind::Text(_) => {}
            Kind::Name(name, member) => references.push((name, member.as_deref())),
            Kind::Unary(_, operand) => operand.collect_references(skipped, references),
            Kind::Chain(first, rest) => {
                first.collect_references(skipped, references);
                for (_, operand) in rest {
                    operand.collect_references(skipped, references);
                }
            }
            Kind::Index(vector, index) => {
                vector.collect_references(skipped, references);
                index.collect_references(skipped, references);
            }
            Kind::Call(function, _) if skipped == Some(function.as_str()) => {}
            Kind::Call(function, arguments) if function == "solve" && arguments.len() >= 2 => {
                // The equation's unknown is no outer name.
                let mut inside = Vec::new();
                arguments[1].collect_references(skipped, &mut inside);
                if let Kind::Name(unknown, _) = &arguments[0].kind {
                    inside.retain(|(name, _)| name != unknown);
                }
                references.extend(inside);
                for bound in &arguments[2..] {
                    bound.collect_references(skipped, references);
                }
            }
            Kind::Call(_, items) | Kind::Array(items) => {
                for item in items {
                    item.collect_references(skipped, references);
                }
            }
        }
    }
}
