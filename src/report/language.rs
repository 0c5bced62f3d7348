//! The language of the page in hand.

use std::cell::RefCell;

use crate::message::{self, Language, Message, Translations};

thread_local! {
    /// A page is composed on one thread, and nearly every function under `report` writes a word or a number.
    static CURRENT: RefCell<(Language, Translations)> = const { RefCell::new((Language::En, Translations::new())) };
}

/// `known` are the translations that the results hold.
pub fn within<T>(language: Language, known: &Translations, compose: impl FnOnce() -> T) -> T {
    let outer = CURRENT.replace((language, known.clone()));
    let page = compose();
    CURRENT.set(outer);
    page
}

pub fn say(message: &Message) -> String {
    CURRENT.with_borrow(|(language, known)| message.text(*language, known))
}

/// As `message!`, but gives the text in the page's language.
macro_rules! tr {
    ($key:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::report::language::say(&$crate::message::message!($key $(, $name = $value)*))
    };
    ($($other:tt)*) => {
        String::not_yet_keyed()
    };
}
pub(super) use tr;

/// The numbers in `text` with the page's decimal mark.
pub fn decimals(text: &str) -> String {
    CURRENT.with_borrow(|(language, _)| message::decimals(text, *language))
}
