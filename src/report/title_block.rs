//! The title block of a calculation note, for the templates.

use minijinja::{Value, context};

use super::language::{self, tr};
use crate::results::Study;

fn fields(study: &Study) -> Value {
    let block = &study.title_block;
    let all = [
        ("project", tr!("title-block-project"), &block.project),
        ("reference", tr!("title-block-reference"), &block.reference),
        ("revision", tr!("title-block-revision"), &block.revision),
        ("author", tr!("title-block-author"), &block.author),
        ("checked_by", tr!("title-block-checked-by"), &block.checked_by),
    ];
    let mut given = Vec::new();
    for (key, label, text) in all {
        if let Some(text) = text {
            given.push(context! { key, label, text => text.as_str() });
        }
    }
    given.into()
}

/// The fields that the study gives, each with its label in the study's language.
pub fn of(study: &Study) -> Value {
    language::within(study.language.unwrap_or_default(), &study.translations, || fields(study))
}
