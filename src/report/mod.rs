//! Reports: results to a view of blocks, and the view through templates to Markdown, HTML, SVG and CSV.

pub mod diff;
mod escape;
mod figure;
mod folder;
pub mod index;
pub mod junit;
mod language;
mod mathml;
mod number;
mod sections;
mod table;
mod templates;
pub mod verify;
mod view;

use std::collections::BTreeMap;

use minijinja::value::Serde;
use minijinja::{Value, context};

pub use folder::{check_writable, write, write_file};
#[cfg(any(fuzzing, test))]
pub use mathml::typeset;
pub use number::plain_notation;
pub use sections::answer::{answer_tables, failures, warnings};
pub use templates::{BUILT_IN, Templates};

use self::language::tr;
use self::view::Page;
use crate::diagnostic::Diagnostic;
use crate::message::Language;
use crate::results::{Study, to_json};

/// Paths under the report's folder, and their texts.
pub type Files = BTreeMap<String, String>;

/// The variables of a page's templates.
fn page_context(title: &str, language: Language, page: &Page) -> Value {
    let words = language::within(language, || {
        context! { contents => tr!("Contents"), table => tr!("Table"), figure => tr!("Figure"), rows => tr!("rows") }
    });
    context! { title, language => Serde(language), words, blocks => Serde(&page.blocks) }
}

pub fn render(study: &Study) -> Result<Files, Diagnostic> {
    let templates = Templates::new(&study.templates)?;
    let language = study.language.unwrap_or_default();
    let page = language::within(language, || sections::page(study));
    let mut context = page_context(&study.title, language, &page);
    if !study.templates.is_empty() {
        context = context! { results => Serde(study), ..context };
    }
    let mut files = Files::new();
    for view::Figure { file, caption, drawing } in page.figures() {
        let context = context! { drawing => Serde(drawing), caption => caption.as_str(), standalone => true };
        files.insert(file.clone(), templates.fill("figure.svg", context)?);
    }
    for name in ["report.md", "report.html"] {
        files.insert(name.into(), templates.fill(name, context.clone())?);
    }
    files.extend(page.files);
    files.insert("results.json".into(), to_json(study));
    Ok(files)
}
