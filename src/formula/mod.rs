//! Formulas: text to tree to interned graph to tape, with evaluation by columns and exact derivatives.

mod columns;
mod dates;
mod differences;
mod explain;
mod forks;
mod functions;
mod gates;
mod graph;
pub mod habits;
mod interp;
mod layout;
mod lexer;
mod lower;
mod measure;
mod node;
mod opaque;
mod operations;
mod parser;
mod solve;
mod sorting;
mod tape;
mod term;
mod texts;
mod trace;
mod tree;
mod value;
mod walks;

pub use self::columns::{Columns, LANES};
pub use self::functions::{concatenate, function_help};
pub use self::graph::{Graph, MOST_NODES};
pub use self::lower::{Scope, Unresolved, join, lower};
pub use self::measure::{Measure, Measured, needs_checked_units};
pub use self::opaque::Opaque;
pub use self::operations::{Binary, Unary};
pub use self::tape::Tape;
pub use self::term::{Expr, Term};
pub use self::tree::{Formula, FormulaError, KEYWORDS, Kind, Tree, is_name};
pub use self::value::{MOST_ELEMENTS, Value, too_many_elements};

#[cfg(test)]
mod tests;
