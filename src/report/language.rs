//! The language of a report. Sentences are written in English in the code, and `locales/fr.txt` holds their French.

use std::cell::Cell;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::results::Language;

thread_local! {
    /// A page is composed on one thread, and nearly every function under `report` writes a word or a number.
    static CURRENT: Cell<Language> = const { Cell::new(Language::En) };
}

pub fn within<T>(language: Language, compose: impl FnOnce() -> T) -> T {
    let outer = CURRENT.replace(language);
    let page = compose();
    CURRENT.set(outer);
    page
}

fn is_french() -> bool {
    CURRENT.get() == Language::Fr
}

type Pairs = Vec<(&'static str, &'static str)>;

/// The report's own words, and then the messages that results hold. `{}` stands for what varies.
static CATALOGUE: LazyLock<[Pairs; 2]> = LazyLock::new(|| {
    let (words, messages) = include_str!("../../locales/fr.txt").split_once("# Messages").unwrap_or_default();
    let pair = |line: &'static str| line.strip_prefix('|')?.strip_suffix('|')?.split_once('|');
    [words, messages].map(|part| part.lines().filter_map(pair).collect())
});
static WORDS: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| CATALOGUE[0].iter().copied().collect());

/// Fixed words, in the report's language.
pub fn t(english: &str) -> &str {
    is_french().then(|| WORDS.get(english).copied()).flatten().unwrap_or(english)
}

/// As `format!`, in the report's language.
macro_rules! tr {
    ($format:literal $($arguments:tt)*) => {
        $crate::report::language::sentence($format, format!($format $($arguments)*))
    };
}
pub(super) use tr;

/// A format with its `{...}` emptied.
fn pattern_of(format: &str) -> String {
    format.split('{').map(|part| part.split_once('}').map_or(part, |parts| parts.1)).collect::<Vec<_>>().join("{}")
}

/// What stands for each `{}` of the pattern in `text`, if it has that form.
fn blanks<'t>(pattern: &str, text: &'t str) -> Option<Vec<&'t str>> {
    let fixed: Vec<&str> = pattern.split("{}").collect();
    let [first, between @ .., last] = &fixed[..] else { return (pattern == text).then(Vec::new) };
    let (mut rest, mut found) = (text.strip_prefix(first)?.strip_suffix(last)?, Vec::new());
    for part in between {
        let (blank, after) = rest.split_once(part)?;
        found.push(blank);
        rest = after;
    }
    found.push(rest);
    Some(found)
}

fn filled<T: AsRef<str>>(pattern: &str, blanks: &[T]) -> String {
    let blanks = blanks.iter().map(AsRef::as_ref).chain([""]);
    pattern.split("{}").zip(blanks).flat_map(<[&str; 2]>::from).collect()
}

/// `english`, which was made from `format`. What was filled in is left as it is.
pub fn sentence(format: &str, english: String) -> String {
    let french = || {
        let pattern = pattern_of(format);
        Some(filled(WORDS.get(pattern.as_str())?, &blanks(&pattern, &english)?))
    };
    is_french().then(french).flatten().unwrap_or(english)
}

/// A warning or a reason from the results, which are always in English. What has no translation stays so.
pub fn message(english: &str) -> String {
    if !is_french() || english.len() > 5000 {
        return english.into();
    }
    let matches =
        CATALOGUE[1].iter().filter_map(|(pattern, french)| Some((pattern, french, blanks(pattern, english)?)));
    let Some((pattern, french, blanks)) = matches.max_by_key(|found| found.0.replace("{}", "").len()) else {
        let outside_names = |(index, part): (usize, &str)| if index % 2 == 0 { decimals(part) } else { part.into() };
        return english.split('`').enumerate().map(outside_names).collect::<Vec<_>>().join("`");
    };
    let fixed: Vec<&str> = pattern.split("{}").collect();
    let inner = |(blank, around): (&&str, &[&str])| match around[0].ends_with('`') || around[1].starts_with('`') {
        true => blank.to_string(),
        false => message(blank),
    };
    filled(french, &blanks.iter().zip(fixed.windows(2)).map(inner).collect::<Vec<_>>())
}

/// The numbers in `text` with the report's decimal mark, and their lists with a separator that differs from it.
pub fn decimals(text: &str) -> String {
    if !is_french() {
        return text.into();
    }
    let is_digit = |index: usize| text.as_bytes().get(index).is_some_and(u8::is_ascii_digit);
    let mut written = String::with_capacity(text.len());
    for (index, character) in text.char_indices() {
        match character {
            '.' if is_digit(index.wrapping_sub(1)) && is_digit(index + 1) => written.push(','),
            ',' if is_digit(index.wrapping_sub(1)) && text[index + 1..].starts_with(' ') => written.push_str("\u{a0};"),
            _ => written.push(character),
        }
    }
    written
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sources(folder: &std::path::Path, text: &mut String) {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                sources(&path, text)
            } else {
                *text += std::fs::read_to_string(path).unwrap().split("#[cfg(test)]\nmod").next().unwrap()
            }
        }
    }

    #[test]
    fn the_catalogue_has_every_sentence_of_the_report_and_no_other() {
        let (mut code, literal) =
            (String::new(), regex::Regex::new(r#"(\bt\(|\btr!\()?\s*"((?:[^"\\\n]|\\.)*)""#).unwrap());
        sources(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src/report"), &mut code);
        let all: Vec<_> = literal
            .captures_iter(&code)
            .map(|found| (found.get(1).is_some(), pattern_of(&found[2].replace("\\\"", "\""))))
            .collect();
        let missing: Vec<_> =
            all.iter().filter(|(is_asked, text)| *is_asked && !WORDS.contains_key(text.as_str())).collect();
        let unused: Vec<_> = WORDS.keys().filter(|words| all.iter().all(|(_, text)| text != *words)).collect();
        assert!(missing.is_empty() && unused.is_empty(), "{missing:?} {unused:?}");
        for (english, french) in CATALOGUE.iter().flatten() {
            assert_eq!(english.matches("{}").count(), french.matches("{}").count(), "{english}");
        }
    }

    #[test]
    fn a_message_is_translated_to_its_depth_and_names_are_not() {
        let english = "no result for `is undefined 1.5`: g is undefined at the means: sqrt(-0.5) is undefined, where x = 1.5, y = 2";
        assert_eq!(
            within(Language::Fr, || message(english)).replace('\u{a0}', " "),
            "aucun résultat pour `is undefined 1.5` : g n’est pas défini aux moyennes : sqrt(-0,5) n’est pas défini, avec x = 1,5 ; y = 2"
        );
    }
}
