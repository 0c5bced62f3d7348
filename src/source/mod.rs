//! What was written, and where: the spans of a TOML file, the kinds of field that keys take, and their mistakes.

mod amount;
pub mod document;
mod formulas;
mod numeric;
mod place;
mod problems;
mod reader;
mod syntax;

use schemars::JsonSchema;
use serde::Deserialize;

pub use self::amount::{Amount, Amounts};
pub use self::document::Document;
pub use self::formulas::{Formulas, Kept};
pub(crate) use self::formulas::{keys, no_formulas};
pub use self::numeric::{Numbers, Numeric, Pair, Real};
pub use self::place::{Focus, Place, Problem};
pub use self::problems::Problems;
pub use self::reader::Reader;

/// With vectors counted by element.
pub const MOST_VARIABLES: usize = 100_000;

#[derive(Clone, Default, Deserialize, JsonSchema)]
pub struct Labels {
    /// The unit. It is only a label, unless the scenario says `units = "checked"`.
    pub unit: Option<String>,
    /// A few words for the report.
    pub description: Option<String>,
}
