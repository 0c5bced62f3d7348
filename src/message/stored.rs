//! Messages in `results.json` and in shards. Each is stored in English, so that programs read the same file in any
//! language; a study in another language lists their translations beside them.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Content, Language, Message};

/// Whole messages, by their English.
pub type Translations = BTreeMap<String, String>;

thread_local! {
    /// The messages written so far, while `translations_of` is at work.
    static WRITTEN: RefCell<Option<Vec<Message>>> = const { RefCell::new(None) };
}

/// Of every message in `value`. They are found by serialising it, so that no field can be overlooked.
pub fn translations_of(value: &impl Serialize, language: Language, known: &Translations) -> Translations {
    let mut translations = Translations::new();
    if language == Language::En {
        return translations;
    }
    WRITTEN.set(Some(Vec::new()));
    // A vector is the writer that results use anyway, so no second serialiser is compiled.
    _ = serde_json::to_vec(value);
    for message in WRITTEN.take().unwrap_or_default() {
        if translations.contains_key(message.english()) {
            continue;
        }
        let translated = message.text(language, known);
        if translated != message.english() {
            translations.insert(message.english().into(), translated);
        }
    }
    translations
}

impl Serialize for Message {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        WRITTEN.with_borrow_mut(|written| {
            if let Some(written) = written {
                written.push(self.clone());
            }
        });
        serializer.serialize_str(self.english())
    }
}

impl<'de> Deserialize<'de> for Message {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self::of(Content::Stored(String::deserialize(deserializer)?)))
    }
}

impl JsonSchema for Message {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "Message".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        String::json_schema(generator)
    }
}
