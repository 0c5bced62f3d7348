//! Parses a formula into a tree. Runs of operators are flat, so only true nesting makes the tree deep.

use std::ops::Range;

use super::lexer::{Token, token};
use super::operations::{Binary, Unary};

pub const KEYWORDS: [&str; 5] = ["pi", "and", "or", "not", "if"];
const DEEPEST: usize = 200;

pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_') && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// A mistake, located by bytes of the formula's text.
#[derive(Clone, Debug)]
pub struct FormulaError {
    pub span: Range<usize>,
    pub message: String,
    pub hint: Option<String>,
}

impl FormulaError {
    pub fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), hint: None }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub kind: Kind,
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Number(f64),
    Text(String),
    /// A name, and the member after its dot.
    Name(String, Option<String>),
    Unary(Unary, Box<Tree>),
    /// Applied from left to right.
    Chain(Box<Tree>, Vec<(Binary, Tree)>),
    Call(String, Vec<Tree>),
    Index(Box<Tree>, Box<Tree>),
    Array(Vec<Tree>),
}

/// A formula's text with its tree, or with the reason why it has none.
#[derive(Clone, Debug)]
pub struct Formula {
    pub text: String,
    pub(super) tree: Result<Tree, FormulaError>,
}

impl Formula {
    pub fn parse(text: &str) -> Self {
        let mut parser = Parser { text, next: (Token::End, 0..0), end: 0, depth: 0, unreadable: None };
        parser.advance();
        let tree = parser.expression(0).and_then(|tree| {
            if parser.peek() == Token::End { Ok(tree) } else { Err(parser.unexpected("an operator")) }
        });
        let tree = parser.unreadable.map_or(tree, Err);
        Self { text: text.into(), tree }
    }

    pub fn tree(&self) -> Option<&Tree> {
        self.tree.as_ref().ok()
    }

    /// The outer names that the formula reads, with repeats.
    pub fn names(&self) -> Vec<&str> {
        self.references().into_iter().map(|(name, _)| name).collect()
    }

    /// Those names, each with the member after its dot.
    pub fn references(&self) -> Vec<(&str, Option<&str>)> {
        let mut names = Vec::new();
        if let Ok(tree) = &self.tree {
            tree.collect_names(&mut names);
        }
        names
    }
}

impl Tree {
    fn collect_names<'t>(&'t self, names: &mut Vec<(&'t str, Option<&'t str>)>) {
        match &self.kind {
            Kind::Number(_) | Kind::Text(_) => {}
            Kind::Name(name, member) => names.push((name, member.as_deref())),
            Kind::Unary(_, operand) => operand.collect_names(names),
            Kind::Chain(first, rest) => {
                first.collect_names(names);
                rest.iter().for_each(|(_, operand)| operand.collect_names(names));
            }
            Kind::Index(vector, index) => [vector, index].iter().for_each(|part| part.collect_names(names)),
            Kind::Call(function, arguments) if function == "solve" && arguments.len() >= 2 => {
                let mut inside = Vec::new();
                arguments[1].collect_names(&mut inside);
                let is_unknown = |name: &&str| matches!(&arguments[0].kind, Kind::Name(unknown, _) if unknown == name);
                names.extend(inside.into_iter().filter(|(name, _)| !is_unknown(name)));
                arguments[2..].iter().for_each(|bound| bound.collect_names(names));
            }
            Kind::Call(_, items) | Kind::Array(items) => items.iter().for_each(|item| item.collect_names(names)),
        }
    }
}

const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const POWER: u8 = 7;

/// A binary operator and how tightly it binds.
fn operator(token: Token) -> Option<(Binary, u8)> {
    use Binary::*;
    let (Token::Symbol(text) | Token::Name(text)) = token else { return None };
    let comparisons = [Less, LessOrEqual, Greater, GreaterOrEqual, Equal, NotEqual].map(|test| (test, COMPARISON));
    let others = [(Or, 1), (And, 2), (Add, 5), (Subtract, 5), (Multiply, 6), (Divide, 6), (Power, POWER)];
    others.into_iter().chain(comparisons).find(|(operation, _)| operation.name() == text)
}

struct Parser<'t> {
    text: &'t str,
    next: (Token<'t>, Range<usize>),
    /// Of the last token taken.
    end: usize,
    depth: usize,
    /// Text that is no token reads as the end, and is then the mistake to report.
    unreadable: Option<FormulaError>,
}

impl<'t> Parser<'t> {
    fn peek(&self) -> Token<'t> {
        self.next.0
    }

    fn span(&self) -> Range<usize> {
        self.next.1.clone()
    }

    fn advance(&mut self) {
        self.end = self.next.1.end;
        self.next = token(self.text, self.end).unwrap_or_else(|error| {
            self.unreadable = Some(error);
            (Token::End, self.text.len()..self.text.len())
        });
    }

    fn take(&mut self, token: Token) -> bool {
        (self.peek() == token).then(|| self.advance()).is_some()
    }

    fn finished(&self, start: usize, kind: Kind) -> Tree {
        Tree { kind, span: start..self.end }
    }

    fn unexpected(&self, expected: &str) -> FormulaError {
        let error = FormulaError::new(self.span(), format!("expected {expected} here"));
        match self.peek() {
            Token::End if self.end == 0 => FormulaError::new(0..0, "the formula is empty").hint("write one"),
            Token::End => FormulaError::new(self.span(), format!("the formula ends where {expected} should follow"))
                .hint("complete it"),
            Token::Symbol(",") => error.hint("write decimals with a point: 1.5, not 1,5"),
            Token::Symbol(")" | "]") => error.hint("check that the brackets pair up and that none is empty"),
            Token::Name(_) | Token::Number(_) | Token::Symbol("(") => {
                error.hint("a product needs its `*`, as in `2*x`; units go in the `unit` key")
            }
            _ => error.hint("an operator stands between two values"),
        }
    }

    /// Parses one level further in; the limit also bounds every recursion over the tree.
    fn nested(&mut self, tightest: u8) -> Result<Tree, FormulaError> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(FormulaError::new(self.span(), format!("nesting in a formula is limited to {DEEPEST} levels"))
                .hint("name the inner parts under [quantities]"));
        }
        let tree = self.expression(tightest);
        self.depth -= 1;
        tree
    }

    /// Operators that bind at least as tightly as `loosest`.
    fn expression(&mut self, loosest: u8) -> Result<Tree, FormulaError> {
        let start = self.span().start;
        let first = self.operand()?;
        let mut rest = Vec::new();
        let mut previous = 0;
        while let Some((operation, binding)) = operator(self.peek()).filter(|(_, binding)| *binding >= loosest) {
            if binding == COMPARISON && previous == COMPARISON {
                return Err(
                    FormulaError::new(self.span(), "comparisons cannot be chained").hint("write `a < b and b < c`")
                );
            }
            previous = binding;
            self.advance();
            rest.push((operation, if binding == POWER { self.nested(POWER)? } else { self.expression(binding + 1)? }));
        }
        Ok(if rest.is_empty() { first } else { self.finished(start, Kind::Chain(Box::new(first), rest)) })
    }

    fn operand(&mut self) -> Result<Tree, FormulaError> {
        let start = self.span().start;
        if self.take(Token::Symbol("+")) {
            return self.nested(POWER);
        }
        for (token, operation, binding) in
            [(Token::Symbol("-"), Unary::Negate, POWER), (Token::Name("not"), Unary::Not, NOT)]
        {
            if self.take(token) {
                let operand = self.nested(binding)?;
                return Ok(self.finished(start, Kind::Unary(operation, Box::new(operand))));
            }
        }
        let tree = self.atom()?;
        if !self.take(Token::Symbol("[")) {
            return Ok(tree);
        }
        let index = self.nested(0)?;
        self.close("]")?;
        Ok(self.finished(start, Kind::Index(Box::new(tree), Box::new(index))))
    }

    fn close(&mut self, bracket: &'static str) -> Result<(), FormulaError> {
        if self.take(Token::Symbol(bracket)) { Ok(()) } else { Err(self.unexpected(&format!("`{bracket}`"))) }
    }

    fn list(&mut self, bracket: &'static str) -> Result<Vec<Tree>, FormulaError> {
        let mut items = vec![self.nested(0)?];
        while self.take(Token::Symbol(",")) {
            items.push(self.nested(0)?);
        }
        self.close(bracket).map(|()| items)
    }

    fn atom(&mut self) -> Result<Tree, FormulaError> {
        let start = self.span().start;
        let token = self.peek();
        if matches!(token, Token::Name("and" | "or"))
            || matches!(token, Token::Symbol(symbol) if !["(", "["].contains(&symbol))
            || token == Token::End
        {
            return Err(self.unexpected("a value"));
        }
        self.advance();
        let kind = match token {
            Token::Number(value) => Kind::Number(value),
            Token::Text(text) => Kind::Text(text.into()),
            Token::Name(name) if self.take(Token::Symbol("(")) => Kind::Call(name.into(), self.list(")")?),
            Token::Name(name) if self.take(Token::Symbol(".")) => {
                let Token::Name(member) = self.peek() else { return Err(self.unexpected("a name")) };
                self.advance();
                Kind::Name(name.into(), Some(member.into()))
            }
            Token::Name("pi") => Kind::Number(std::f64::consts::PI),
            Token::Name(name) => Kind::Name(name.into(), None),
            Token::Symbol("[") => Kind::Array(self.list("]")?),
            Token::Symbol("(") => {
                let inner = self.nested(0)?;
                return self.close(")").map(|()| inner);
            }
            Token::Symbol(_) | Token::End => return Err(self.unexpected("a value")),
        };
        Ok(self.finished(start, kind))
    }
}
