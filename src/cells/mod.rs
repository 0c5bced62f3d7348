//! A table's cells: text as it was saved, read as numbers or dates when a formula asks.

pub mod column;
pub mod date;
pub mod number;

pub use self::column::{Column, Origin};
pub use self::date::{DateField, When};
