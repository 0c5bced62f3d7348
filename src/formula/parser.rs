//! Parses a formula into a tree. Runs of operators are flat, so only true nesting makes the tree deep.

use std::ops::Range;

use super::lexer::{Token, date_at, token};
use super::operations::{Binary, Unary};
use super::tree::{FormulaError, Kind, Tree, WrittenUnit};
use crate::diagnostic::{Fault, fault};
use crate::message::{Key, message};
use crate::units::{Unit, split_amount};

/// Of nesting. It bounds every recursion over the tree.
const DEEPEST: usize = 200;

/// How tightly an operator binds.
type Binding = u8;

const ANY: Binding = 0;
const OR: Binding = 1;
const AND: Binding = 2;
const NOT: Binding = 3;
const COMPARISON: Binding = 4;
const SUM: Binding = 5;
const PRODUCT: Binding = 6;
const POWER: Binding = 7;

const OPERATORS: [(Binary, Binding); 13] = [
    (Binary::Or, OR),
    (Binary::And, AND),
    (Binary::Less, COMPARISON),
    (Binary::LessOrEqual, COMPARISON),
    (Binary::Greater, COMPARISON),
    (Binary::GreaterOrEqual, COMPARISON),
    (Binary::Equal, COMPARISON),
    (Binary::NotEqual, COMPARISON),
    (Binary::Add, SUM),
    (Binary::Subtract, SUM),
    (Binary::Multiply, PRODUCT),
    (Binary::Divide, PRODUCT),
    (Binary::Power, POWER),
];

fn operator(token: Token) -> Option<(Binary, Binding)> {
    let (Token::Symbol(text) | Token::Name(text)) = token else { return None };
    OPERATORS.into_iter().find(|(operation, _)| operation.name() == text)
}

fn starts_atom(token: Token) -> bool {
    match token {
        Token::Name("and" | "or") | Token::End => false,
        Token::Symbol(symbol) => matches!(symbol, "(" | "["),
        Token::Name(_) | Token::Number(_) | Token::Text(_) => true,
    }
}

/// What should have come next.
#[derive(Clone, Copy)]
enum Expected {
    Operator,
    Value,
    Name,
    Bracket(&'static str),
}

impl Expected {
    /// The text ends instead.
    fn at_the_end(self) -> Fault {
        let fault = match self {
            Self::Operator => fault!("formula-ends-before-operator"),
            Self::Value => fault!("formula-ends-before-value"),
            Self::Name => fault!("formula-ends-before-name"),
            Self::Bracket(bracket) => fault!("formula-ends-before-bracket", bracket = bracket),
        };
        fault.hint(message!("formula-complete-it"))
    }

    /// Another token stands there.
    fn in_place_of(self, found: Token) -> Fault {
        let fault = match self {
            Self::Operator => fault!("formula-expected-operator"),
            Self::Value => fault!("formula-expected-value"),
            Self::Name => fault!("formula-expected-name"),
            Self::Bracket(bracket) => fault!("formula-expected-bracket", bracket = bracket),
        };
        fault.hint(match found {
            Token::Symbol(",") => Key("formula-stray-comma"),
            Token::Symbol(")" | "]") => Key("formula-stray-bracket"),
            Token::Name(_) | Token::Number(_) | Token::Symbol("(") => Key("formula-stray-value"),
            _ => Key("formula-stray-operator"),
        })
    }
}

/// The tree of the whole text, or its first mistake.
pub fn parse(text: &str) -> Result<Tree, FormulaError> {
    parse_formula(text, false).or_else(|mistake| match split_amount(text) {
        Some((number, unit)) => {
            let span = text.len() - text.trim_start().len()..text.trim_end().len();
            Ok(Tree { kind: Kind::Measured(number, WrittenUnit::new(unit, Some(mistake))), span })
        }
        None => Err(mistake),
    })
}

/// With `reads_dates`, 1992-10-01 is a text as if it were in quotes, and no subtraction.
pub fn parse_formula(text: &str, reads_dates: bool) -> Result<Tree, FormulaError> {
    let mut parser =
        Parser { text, reads_dates, next: Token::End, next_span: 0..0, end: 0, depth: 0, unreadable: None };
    parser.advance();
    let outcome = parser.whole();
    match parser.unreadable {
        Some(error) => Err(error),
        None => outcome,
    }
}

struct Parser<'t> {
    text: &'t str,
    reads_dates: bool,
    next: Token<'t>,
    next_span: Range<usize>,
    /// Of the last token taken.
    end: usize,
    depth: usize,
    /// Text that is no token reads as the end, and is then the mistake to report.
    unreadable: Option<FormulaError>,
}

impl Parser<'_> {
    fn advance(&mut self) {
        self.end = self.next_span.end;
        let rest = self.text[self.end..].trim_start();
        if let Some(date) = self.reads_dates.then(|| date_at(rest)).flatten() {
            let start = self.text.len() - rest.len();
            self.next = Token::Text(date);
            self.next_span = start..start + date.len();
            return;
        }
        match token(self.text, self.end) {
            Ok((token, span)) => {
                self.next = token;
                self.next_span = span;
            }
            Err(error) => {
                self.unreadable = Some(error);
                self.next = Token::End;
                self.next_span = self.text.len()..self.text.len();
            }
        }
    }

    /// Whether `token` comes next; if so, moves past it.
    fn take(&mut self, token: Token) -> bool {
        let is_next = self.next == token;
        if is_next {
            self.advance();
        }
        is_next
    }

    fn finished(&self, start: usize, kind: Kind) -> Tree {
        Tree { kind, span: start..self.end }
    }

    /// A mistake at the next token.
    fn error(&self, fault: Fault) -> FormulaError {
        FormulaError { span: self.next_span.clone(), fault }
    }

    fn unexpected(&self, expected: Expected) -> FormulaError {
        match self.next {
            Token::End if self.end == 0 => FormulaError { span: 0..0, fault: fault!("formula-empty") },
            Token::End => self.error(expected.at_the_end()),
            found => self.error(expected.in_place_of(found)),
        }
    }

    fn whole(&mut self) -> Result<Tree, FormulaError> {
        let tree = self.expression(ANY)?;
        if self.next == Token::End { Ok(tree) } else { Err(self.unexpected(Expected::Operator)) }
    }

    /// As `expression`, one level further in.
    fn nested(&mut self, loosest: Binding) -> Result<Tree, FormulaError> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(self.error(fault!("formula-too-deep", most = DEEPEST)));
        }
        let tree = self.expression(loosest);
        self.depth -= 1;
        tree
    }

    /// Operators that bind at least as tightly as `loosest`.
    fn expression(&mut self, loosest: Binding) -> Result<Tree, FormulaError> {
        let start = self.next_span.start;
        let first = self.operand()?;
        let mut rest = Vec::new();
        let mut previous = ANY;
        while let Some((operation, binding)) = operator(self.next)
            && binding >= loosest
        {
            if binding == COMPARISON && previous == COMPARISON {
                return Err(self.error(fault!("formula-chained-comparisons")));
            }
            previous = binding;
            self.advance();
            // Powers group from the right, and so nest.
            let operand = if binding == POWER { self.nested(POWER)? } else { self.expression(binding + 1)? };
            rest.push((operation, operand));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        Ok(self.finished(start, Kind::Chain(Box::new(first), rest)))
    }

    /// An atom, with any sign before it or index after it.
    fn operand(&mut self) -> Result<Tree, FormulaError> {
        let start = self.next_span.start;
        if self.take(Token::Symbol("+")) {
            return self.nested(POWER);
        }
        if self.take(Token::Symbol("-")) {
            return self.prefixed(start, Unary::Negate, POWER);
        }
        if self.take(Token::Name("not")) {
            return self.prefixed(start, Unary::Not, NOT);
        }
        let tree = self.atom()?;
        if !self.take(Token::Symbol("[")) {
            return Ok(tree);
        }
        let index = self.nested(ANY)?;
        self.close("]")?;
        Ok(self.finished(start, Kind::Index(Box::new(tree), Box::new(index))))
    }

    /// The prefix operator just taken, applied to what follows it.
    fn prefixed(&mut self, start: usize, operation: Unary, binding: Binding) -> Result<Tree, FormulaError> {
        let operand = self.nested(binding)?;
        Ok(self.finished(start, Kind::Unary(operation, Box::new(operand))))
    }

    fn close(&mut self, bracket: &'static str) -> Result<(), FormulaError> {
        if self.take(Token::Symbol(bracket)) { Ok(()) } else { Err(self.unexpected(Expected::Bracket(bracket))) }
    }

    /// Items between commas, up to the closing `bracket`.
    fn list(&mut self, bracket: &'static str) -> Result<Vec<Tree>, FormulaError> {
        let mut items = vec![self.nested(ANY)?];
        while self.take(Token::Symbol(",")) {
            items.push(self.nested(ANY)?);
        }
        self.close(bracket)?;
        Ok(items)
    }

    fn atom(&mut self) -> Result<Tree, FormulaError> {
        let start = self.next_span.start;
        let token = self.next;
        if !starts_atom(token) {
            return Err(self.unexpected(Expected::Value));
        }
        self.advance();
        let kind = match token {
            Token::Number(value) => self.after_number(value, start)?,
            Token::Text(text) => Kind::Text(text.into()),
            Token::Name(name) => self.after_name(name)?,
            Token::Symbol("[") => Kind::Array(self.list("]")?),
            Token::Symbol("(") => {
                let inner = self.nested(ANY)?;
                self.close(")")?;
                return Ok(inner);
            }
            Token::Symbol(_) | Token::End => return Err(self.unexpected(Expected::Value)),
        };
        Ok(self.finished(start, kind))
    }

    /// The number just taken from byte `start`, with any unit in brackets.
    fn after_number(&mut self, value: f64, start: usize) -> Result<Kind, FormulaError> {
        if let Token::Name(name) = self.next
            && operator(self.next).is_none()
            && Unit::parse(name).is_ok()
        {
            let remedy = message!("units-number-then-unit", number = &self.text[start..self.end], name = name);
            return Err(self.error(fault!("formula-expected-operator").hint(remedy)));
        }
        if self.next != Token::Symbol("[") {
            return Ok(Kind::Number(value));
        }
        let from = self.next_span.end;
        let length = self.text[from..].find(']').ok_or_else(|| self.error(Expected::Bracket("]").at_the_end()))?;
        // A unit has signs of its own, so it is not split into tokens.
        self.next_span.end = from + length + 1;
        self.advance();
        Ok(Kind::Measured(value, WrittenUnit::new(&self.text[from..from + length], None)))
    }

    /// A call, a member or a plain name, according to what follows the `name` just taken.
    fn after_name(&mut self, name: &str) -> Result<Kind, FormulaError> {
        super::habits::check_foreign_call(self.text, self.end - name.len())?;
        if self.take(Token::Symbol("(")) {
            let arguments = self.list(")")?;
            super::habits::check_commas(self.text, name, &arguments)?;
            return Ok(Kind::Call(name.into(), arguments));
        }
        if self.take(Token::Symbol(".")) {
            let Token::Name(member) = self.next else { return Err(self.unexpected(Expected::Name)) };
            self.advance();
            return Ok(Kind::Name(name.into(), Some(member.into())));
        }
        Ok(if name == "pi" { Kind::Number(std::f64::consts::PI) } else { Kind::Name(name.into(), None) })
    }
}
