//! A table's cells: text as it was saved, read as numbers or dates when a formula asks.

pub mod column;
mod counting;
pub mod date;
mod missing;
pub mod number;
mod rules;
mod status;
pub mod text;

pub use self::column::{Column, Conventions, Origin};
pub use self::date::{DateField, When};
pub use self::missing::{is_missing, is_usual_code};
pub use self::rules::{Remark, Remarks, Rules};
