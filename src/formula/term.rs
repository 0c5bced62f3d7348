//! Handles on values in the graph, and arithmetic notation for building it.

use std::hash::{Hash, Hasher};
use std::ops;

use super::graph::Graph;
use super::operations::{Binary, Unary};
use crate::message::Message;

/// A constant, or a node of a graph or tape. Constants take no room in the graph, so data columns are cheap.
#[derive(Clone, Copy, Debug)]
pub enum Term {
    Constant(f64),
    Node(u32),
}

impl Term {
    pub fn constant(self) -> Option<f64> {
        match self {
            Self::Constant(value) => Some(value),
            Self::Node(_) => None,
        }
    }

    pub fn node(self) -> Option<usize> {
        match self {
            Self::Constant(_) => None,
            Self::Node(index) => Some(index as usize),
        }
    }

    /// Constants are told apart by their bits, so that a NaN equals itself and the two zeros differ.
    fn identity(self) -> (bool, u64) {
        match self {
            Self::Constant(value) => (true, value.to_bits()),
            Self::Node(index) => (false, index.into()),
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Round constants differ only in their high bits.
        let (_, bits) = self.identity();
        state.write_u64(bits ^ (bits >> 32));
    }
}

impl From<f64> for Term {
    fn from(value: f64) -> Self {
        Self::Constant(value)
    }
}

impl From<Expr<'_>> for Term {
    fn from(expr: Expr) -> Self {
        expr.term
    }
}

/// A term with its graph, so that laws and systems are written as ordinary arithmetic.
#[derive(Clone, Copy)]
pub struct Expr<'g> {
    pub graph: &'g Graph,
    pub term: Term,
}

macro_rules! operators {
    ($($operator:ident $method:ident $variant:ident),*) => {$(
        impl<'g, T: Into<Term>> ops::$operator<T> for Expr<'g> {
            type Output = Self;
            fn $method(self, other: T) -> Self {
                self.with(Binary::$variant, other)
            }
        }

        impl<'g> ops::$operator<Expr<'g>> for f64 {
            type Output = Expr<'g>;
            fn $method(self, other: Expr<'g>) -> Expr<'g> {
                other.graph.expr(self).with(Binary::$variant, other)
            }
        }
    )*};
}

operators!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide);

impl ops::Neg for Expr<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self.apply(Unary::Negate)
    }
}

macro_rules! methods {
    (unary $($one:ident $unary:ident),*; binary $($two:ident $binary:ident),*) => {
        $(pub fn $one(self) -> Self { self.apply(Unary::$unary) })*
        $(pub fn $two(self, other: impl Into<Term>) -> Self { self.with(Binary::$binary, other) })*
    };
}

impl Expr<'_> {
    pub fn apply(self, operation: Unary) -> Self {
        self.graph.expr(self.graph.unary(operation, self.term))
    }

    pub fn with(self, operation: Binary, other: impl Into<Term>) -> Self {
        self.graph.expr(self.graph.binary(operation, self.term, other.into()))
    }

    methods!(
        unary sqrt Sqrt, exp Exp, ln Ln, abs Abs, normal_cdf NormalCdf, normal_ln_cdf NormalLnCdf;
        binary pow Power, min Min, max Max, above Greater, at_least GreaterOrEqual, and And
    );

    /// `a` where this condition holds, `b` elsewhere.
    pub fn select(self, a: impl Into<Term>, b: impl Into<Term>) -> Self {
        self.graph.expr(self.graph.select(self.term, a.into(), b.into()))
    }

    /// This value where `condition` holds; elsewhere undefined, for the `reason` given.
    pub fn provided(self, condition: Self, reason: impl FnOnce() -> Message) -> Self {
        self.graph.expr(self.graph.require(condition.term, self.term, reason))
    }

    pub fn constant(self) -> Option<f64> {
        self.term.constant()
    }
}
