//! The sentences of each language, in Fluent's syntax (https://projectfluent.org).

use std::sync::LazyLock;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};

use super::{Argument, Entry, Language, Translations};

/// The files of one language, as one text.
macro_rules! files_of {
    ($language:literal) => {
        concat!(
            include_str!(concat!("../../locales/", $language, "/common.ftl")),
            include_str!(concat!("../../locales/", $language, "/units.ftl")),
            include_str!(concat!("../../locales/", $language, "/formula.ftl")),
            include_str!(concat!("../../locales/", $language, "/review.ftl")),
            include_str!(concat!("../../locales/", $language, "/laws.ftl")),
            include_str!(concat!("../../locales/", $language, "/data.ftl")),
            include_str!(concat!("../../locales/", $language, "/cells.ftl")),
            include_str!(concat!("../../locales/", $language, "/layout.ftl")),
            include_str!(concat!("../../locales/", $language, "/workbook.ftl")),
            include_str!(concat!("../../locales/", $language, "/moments.ftl")),
            include_str!(concat!("../../locales/", $language, "/floods.ftl")),
            include_str!(concat!("../../locales/", $language, "/systems.ftl")),
            include_str!(concat!("../../locales/", $language, "/hammer.ftl")),
            include_str!(concat!("../../locales/", $language, "/model.ftl")),
            include_str!(concat!("../../locales/", $language, "/reliability.ftl")),
            include_str!(concat!("../../locales/", $language, "/rare.ftl")),
            include_str!(concat!("../../locales/", $language, "/fitting.ftl")),
            include_str!(concat!("../../locales/", $language, "/study.ftl")),
            include_str!(concat!("../../locales/", $language, "/cli.ftl")),
            include_str!(concat!("../../locales/", $language, "/report.ftl")),
            include_str!(concat!("../../locales/", $language, "/sections.ftl")),
            include_str!(concat!("../../locales/", $language, "/answer.ftl")),
        )
    };
}

pub(super) const ENGLISH: &str = files_of!("en");
pub(super) const FRENCH: &str = files_of!("fr");

type Bundle = FluentBundle<FluentResource>;

/// A test finds any entry that does not parse, or that is there twice.
fn load(code: &str, text: &str) -> Bundle {
    let mut bundle = Bundle::new_concurrent(code.parse().into_iter().collect());
    // Those marks serve text that runs from right to left, and would end up in files and terminals.
    bundle.set_use_isolating(false);
    bundle.add_resource_overriding(FluentResource::try_new(text.into()).unwrap_or_else(|(sound_part, _)| sound_part));
    bundle
}

fn bundle(language: Language) -> &'static Bundle {
    static EN: LazyLock<Bundle> = LazyLock::new(|| load("en", ENGLISH));
    static FR: LazyLock<Bundle> = LazyLock::new(|| load("fr", FRENCH));
    match language {
        Language::En => &EN,
        Language::Fr => &FR,
    }
}

pub(super) fn holds(entry: &Entry) -> bool {
    let found = bundle(Language::En).get_message(&entry.key);
    found.is_some_and(|found| entry.attribute.is_none_or(|name| found.get_attribute(name).is_some()))
}

/// The key stands in for a sentence that is missing, which a test rules out.
pub(super) fn fill(entry: &Entry, language: Language, known: &Translations) -> String {
    let bundle = bundle(language);
    let pattern = bundle.get_message(&entry.key).and_then(|found| match entry.attribute {
        Some(name) => Some(found.get_attribute(name)?.value()),
        None => found.value(),
    });
    let Some(pattern) = pattern else { return entry.key.to_string() };
    let mut arguments = FluentArgs::new();
    for (name, argument) in &entry.arguments {
        match argument {
            Argument::Count(count) => arguments.set(*name, *count),
            Argument::Words(words) => arguments.set(*name, words.text(language, known)),
        }
    }
    bundle.format_pattern(pattern, Some(&arguments), &mut Vec::new()).into_owned()
}
