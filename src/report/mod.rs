//! Reports: results to a view of blocks, and the view through templates to Markdown, HTML, SVG and CSV.

mod changes;
mod csv;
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
mod title_block;
pub mod verify;
mod view;

use std::collections::BTreeMap;

use minijinja::value::Serde;
use minijinja::{Value, context};

pub use self::folder::{check_writable, write, write_file};
use self::language::tr;
pub use self::language::within as in_language;
#[cfg(any(fuzzing, test))]
pub use self::mathml::typeset;
pub use self::number::plain_notation;
#[cfg(test)]
pub use self::sections::knows_method;
pub use self::sections::{answer_sentences, answer_tables, failures, warnings};
pub use self::templates::{BUILT_IN, Templates};
use self::view::{Figure, Page};
use crate::diagnostic::Diagnostic;
use crate::message::{Language, Translations};
use crate::results::{Study, to_json};

/// Paths under the report's folder, and their texts.
pub type Files = BTreeMap<String, String>;

/// The words that the templates themselves write.
fn template_words() -> Value {
    context! {
        contents => tr!("page-contents"),
        table => tr!("page-table"),
        figure => tr!("page-figure"),
        rows => tr!("page-rows"),
    }
}

/// The variables of a page's templates.
fn page_context(title: &str, language: Language, page: &Page) -> Value {
    let words = in_language(language, &Translations::new(), template_words);
    context! { title, language => Serde(language), words, blocks => Serde(&page.blocks) }
}

/// The figure that follows the opening sentences of a report.
#[derive(Clone)]
pub struct OpeningFigure {
    /// Under the report's folder.
    pub file: String,
    /// In the study's language. Backquotes mark names.
    pub caption: String,
    /// As `figure.svg` takes it.
    drawing: minijinja::Value,
}

impl OpeningFigure {
    fn of(Figure { file, caption, drawing }: &Figure) -> Self {
        Self { file: file.clone(), caption: caption.clone(), drawing: Serde(drawing).into() }
    }
}

/// `None` if no figure shows the study's answer. It composes the whole page.
pub fn opening_figure(study: &Study) -> Option<OpeningFigure> {
    in_language(study.language.unwrap_or_default(), &study.translations, || sections::page(study)).opening
}

/// Every file of a study's report, in the study's language.
pub fn render(study: &Study) -> Result<Files, Diagnostic> {
    let templates = Templates::new(&study.templates)?;
    let language = study.language.unwrap_or_default();
    let page = in_language(language, &study.translations, || sections::page(study));
    let mut context = page_context(&study.title, language, &page);
    context = context! { title_block => title_block::of(study), ..context };
    if !study.templates.is_empty() {
        context = context! { results => Serde(study), ..context };
    }
    let mut files = Files::new();
    for Figure { file, caption, drawing } in page.figures() {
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
