//! The language of the page in hand.

use std::cell::RefCell;

use crate::message::{self, Language, Message, Translations};

thread_local! {
    /// A page is composed on one thread, and nearly every function under `report` writes a word or a number.
    static CURRENT: RefCell<(Language, Translations)> = const { RefCell::new((Language::En, Translations::new())) };
}

/// Runs `compose` with its words and numbers in `language`. `known` are the translations that the results hold.
pub fn within<T>(language: Language, known: &Translations, compose: impl FnOnce() -> T) -> T {
    let outer = CURRENT.replace((language, known.clone()));
    let page = compose();
    CURRENT.set(outer);
    page
}

/// For text that programs read, whatever the page's language.
pub fn in_english<T>(compose: impl FnOnce() -> T) -> T {
    within(Language::En, &Translations::new(), compose)
}

/// The message in the page's language.
pub fn say(message: &Message) -> String {
    CURRENT.with_borrow(|(language, known)| message.text(*language, known))
}

/// As `message!`, but gives the text in the page's language.
macro_rules! tr {
    ($key:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::report::language::say(&$crate::message::message!($key $(, $name = $value)*))
    };
}
pub(super) use tr;

/// The numbers in `text` with the page's decimal mark.
pub fn decimals(text: &str) -> String {
    CURRENT.with_borrow(|(language, _)| message::decimals(text, *language))
}

/// Puts one more sentence at the end of a caption or a paragraph.
pub fn add_sentence(text: &mut String, sentence: &str) {
    text.push(' ');
    text.push_str(sentence);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::number;

    #[test]
    fn a_language_lasts_as_long_as_its_page() {
        let write = || [number::count(1234), number::percent(0.125, 1), number::separator()].concat();
        let (inner, french) = within(Language::Fr, &Translations::new(), || (in_english(write), write()));
        assert_eq!(french, "1\u{202f}23412,5\u{a0}%\u{a0}; ");
        assert_eq!(inner, "1,23412.5%, ");
        assert_eq!(write(), inner);
    }
}
