//! Formulas: text to tree to interned graph to tape, with evaluation by columns and exact derivatives.

mod columns;
mod differences;
mod forks;
mod functions;
mod gates;
mod graph;
mod interp;
mod lexer;
mod lower;
mod operations;
mod solve;
mod tape;
mod term;
mod tree;
mod value;

pub use columns::{Columns, LANES};
pub use functions::{concatenate, function_help};
pub use graph::{Graph, MOST_NODES, Opaque};
pub use lower::{Scope, lower};
pub use operations::{Binary, Unary};
pub use tape::{Tape, UNDEFINED_CONSTANT};
pub use term::{Expr, Term};
pub use tree::{Formula, FormulaError, KEYWORDS, Kind, Tree, is_name};
pub use value::{MOST_ELEMENTS, Value, too_many_elements};

#[cfg(test)]
mod tests;
