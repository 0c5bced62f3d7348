//! Words for people. A message is a key with arguments, and `locales/` holds each key's sentence in each language.

mod catalogue;
mod phrases;
mod stored;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::phrases::{Joint, decimals, listed, nearest, resembling, spelt_out};
pub use self::stored::{Translations, translations_of};
use crate::numeric::math::brief;

/// The language of a report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Language {
    /// English.
    #[default]
    En,
    /// French, with decimal commas.
    Fr,
}

/// Cheap to make and to copy: it becomes text only when it is shown. Two are equal if their English is.
#[derive(Clone)]
pub struct Message(Arc<Shared>);

struct Shared {
    content: Content,
    english: OnceLock<String>,
}

enum Content {
    Keyed(Entry),
    Verbatim(String),
    Numbers(String),
    Joined(Vec<Message>, Message),
    /// English, read back from a file.
    Stored(String),
}

/// A place in the catalogue, and what fills its blanks.
#[derive(Clone)]
struct Entry {
    key: Cow<'static, str>,
    attribute: Option<&'static str>,
    arguments: Vec<(&'static str, Argument)>,
}

#[derive(Clone)]
pub enum Argument {
    /// It can choose a plural.
    Count(i64),
    Words(Message),
}

/// A message without arguments, for a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(pub &'static str);

/// `message!("key", name = value, ...)`. Text goes in as it is, a float with six digits, and a whole number as a count.
macro_rules! message {
    ($key:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::message::Message::keyed($key, vec![$((stringify!($name), $crate::message::Argument::from($value))),*])
    };
}
pub(crate) use message;

impl Message {
    fn of(content: Content) -> Self {
        Self(Arc::new(Shared { content, english: OnceLock::new() }))
    }

    pub fn keyed(key: &'static str, arguments: Vec<(&'static str, Argument)>) -> Self {
        Self::of(Content::Keyed(Entry { key: key.into(), attribute: None, arguments }))
    }

    /// The entry `name-FAMILY-ID`, for something that results know by an identifier, such as a law or a method.
    /// An identifier from a newer version stands for itself.
    pub fn named(family: &str, id: &str) -> Self {
        let entry = Entry { key: format!("name-{family}-{id}").into(), attribute: None, arguments: Vec::new() };
        if catalogue::holds(&entry) { Self::of(Content::Keyed(entry)) } else { Self::verbatim(id) }
    }

    /// Text that no language changes: a user's words, a name, another program's output.
    pub fn verbatim(text: impl Into<String>) -> Self {
        Self::of(Content::Verbatim(text.into()))
    }

    /// Numbers already written out, as in "1.5e-3" or "x = 0.5, y = 2". They take the language's decimal mark.
    pub fn numbers(text: impl Into<String>) -> Self {
        Self::of(Content::Numbers(text.into()))
    }

    pub fn joined(parts: Vec<Self>, separator: Self) -> Self {
        Self::of(Content::Joined(parts, separator))
    }

    /// An attribute of the same entry, such as `hint`, with the same arguments.
    pub fn attribute(&self, name: &'static str) -> Option<Self> {
        let Content::Keyed(entry) = &self.0.content else { return None };
        let entry = Entry { attribute: Some(name), ..entry.clone() };
        catalogue::holds(&entry).then(|| Self::of(Content::Keyed(entry)))
    }

    fn with_argument(&self, name: &'static str, value: Argument) -> Self {
        let Content::Keyed(entry) = &self.0.content else { return self.clone() };
        let mut entry = entry.clone();
        entry.arguments.push((name, value));
        Self::of(Content::Keyed(entry))
    }

    pub fn english(&self) -> &str {
        self.0.english.get_or_init(|| self.compose(Language::En, &Translations::new()))
    }

    /// `known` serves for the parts that were read back from a file.
    pub fn text(&self, language: Language, known: &Translations) -> String {
        if language == Language::En { self.english().into() } else { self.compose(language, known) }
    }

    fn compose(&self, language: Language, known: &Translations) -> String {
        match &self.0.content {
            Content::Keyed(entry) => catalogue::fill(entry, language, known),
            Content::Verbatim(text) => text.clone(),
            Content::Numbers(text) => decimals(text, language),
            Content::Joined(parts, separator) => {
                let parts: Vec<String> = parts.iter().map(|part| part.text(language, known)).collect();
                parts.join(&separator.text(language, known))
            }
            Content::Stored(english) => known.get(english).unwrap_or(english).clone(),
        }
    }
}

/// No words at all.
impl Default for Message {
    fn default() -> Self {
        Self::verbatim("")
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.english())
    }
}

impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.english().fmt(f)
    }
}

impl PartialEq for Message {
    fn eq(&self, other: &Self) -> bool {
        self.english() == other.english()
    }
}

impl Eq for Message {}

impl Hash for Message {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.english().hash(state);
    }
}

impl From<Key> for Message {
    fn from(key: Key) -> Self {
        Self::keyed(key.0, Vec::new())
    }
}

/// Declares how values of some types fill a blank.
macro_rules! arguments {
    ($($($kind:ty),+ => $convert:expr;)*) => {
        $($(impl From<$kind> for Argument {
            fn from(value: $kind) -> Self {
                $convert(value)
            }
        })+)*
    };
}

/// Fluent counts in floats, which hold every whole number up to this.
const LARGEST_COUNT: i64 = 1 << 53;

fn count<T: TryInto<i64> + ToString + Copy>(value: T) -> Argument {
    match value.try_into() {
        Ok(count @ 0..=LARGEST_COUNT) => Argument::Count(count),
        _ => Argument::Words(Message::verbatim(value.to_string())),
    }
}

arguments! {
    Message => Argument::Words;
    &Message => |message: &Message| Argument::Words(message.clone());
    Key => |key: Key| Argument::Words(key.into());
    &str, String, &String, char => |text| Argument::Words(Message::verbatim(text));
    f64 => |number| Argument::Words(Message::numbers(brief(number)));
    usize, u64, u32, i32, i64 => count;
}
