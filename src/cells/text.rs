//! When two texts are the same to a reader.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The text as it looks: every kind and run of spaces is one space, and an accent has one encoding.
pub fn as_seen(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.into();
    }
    let composed: String = text.nfc().collect();
    composed.split_whitespace().collect::<Vec<_>>().join(" ").into()
}

/// The same, in lower case and without accents.
pub fn loosely(text: &str) -> String {
    as_seen(text).nfd().filter(|c| !is_combining_mark(*c)).flat_map(char::to_lowercase).collect()
}
