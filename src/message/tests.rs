//! Holds the code and the catalogues to one another.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use regex::Regex;

use super::catalogue::{ENGLISH, FRENCH};
use super::*;

/// For each key: its attributes, each after a dot, and its arguments.
fn entries(catalogue: &str) -> BTreeMap<String, BTreeSet<String>> {
    assert!(
        fluent_bundle::FluentResource::try_new(catalogue.into()).map_err(|(_, errors)| panic!("{errors:?}")).is_ok()
    );
    let start = Regex::new(r"^([a-z][\w-]*) *=").unwrap();
    let part = Regex::new(r"^ +(\.\w+) *=|\$(\w+)").unwrap();
    let mut entries = BTreeMap::new();
    let mut key = String::new();
    for line in catalogue.lines().filter(|line| !line.starts_with('#')) {
        if let Some(found) = start.captures(line) {
            key = found[1].into();
            assert!(entries.insert(key.clone(), BTreeSet::new()).is_none(), "`{key}` is there twice");
        }
        for found in part.captures_iter(line) {
            entries.get_mut(&key).unwrap().insert(found.get(1).or(found.get(2)).unwrap().as_str().to_string());
        }
    }
    entries
}

fn read_code(folder: &Path, code: &mut String) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            read_code(&path, code);
        } else {
            let text = std::fs::read_to_string(path).unwrap();
            code.extend(text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("//")));
        }
    }
}

/// The names before `=` in a macro's call, whose `rest` follows its key.
fn arguments_in(rest: &str) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    let mut depth = 0;
    let mut in_string = false;
    let mut previous = ' ';
    for (index, character) in rest.char_indices() {
        match character {
            '"' if previous != '\\' => in_string = !in_string,
            _ if in_string => {}
            '(' | '[' | '{' => depth += 1,
            ')' if depth == 0 => break,
            ')' | ']' | '}' => depth -= 1,
            ',' if depth == 0 => {
                let mut words = rest[index + 1..].split_whitespace();
                if let (Some(name), Some("=")) = (words.next(), words.next()) {
                    names.insert(name.to_string());
                }
            }
            _ => {}
        }
        previous = character;
    }
    names
}

#[test]
fn every_language_has_the_same_entries_attributes_and_arguments() {
    let french = entries(FRENCH);
    let english = entries(ENGLISH);
    for key in english.keys().chain(french.keys()) {
        // A count may serve only to choose a plural that one language does not have.
        let parts = |entries: &BTreeMap<String, BTreeSet<String>>| {
            Some(entries.get(key)?.iter().filter(|part| *part != "count").cloned().collect::<Vec<_>>())
        };
        assert_eq!(parts(&english), parts(&french), "{key}");
    }
}

#[test]
fn the_code_uses_every_entry_with_its_arguments_and_no_other() {
    let mut code = String::new();
    read_code(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &mut code);
    let catalogues = [entries(ENGLISH), entries(FRENCH)];
    let mut unused: BTreeSet<&String> = catalogues[0].keys().filter(|key| !key.starts_with("name-")).collect();
    for call in Regex::new(r#"\b(?:message!|fault!|tr!|Key)\(\s*"([^"]+)""#).unwrap().captures_iter(&code) {
        let key = call[1].to_string();
        let mut wanted = BTreeSet::new();
        for catalogue in &catalogues {
            let parts = catalogue.get(&key).unwrap_or_else(|| panic!("there is no entry `{key}`"));
            wanted.extend(parts.iter().filter(|part| !part.starts_with('.')).cloned());
        }
        let mut given = arguments_in(&code[call.get(0).unwrap().end()..]);
        if key.starts_with("known-") {
            given.insert("names".into());
        }
        assert_eq!(given, wanted, "{key}");
        unused.remove(&key);
    }
    assert!(unused.is_empty(), "{unused:?}");
}

fn french(message: &Message, known: &Translations) -> String {
    message.text(Language::Fr, known).replace('\u{a0}', " ")
}

#[test]
fn each_language_has_its_own_plurals() {
    let counted = [0, 1, 2].map(|count| message!("more-mistakes", count = count));
    let english = counted.each_ref().map(Message::english);
    assert_eq!(
        english,
        ["0 more mistakes follow these", "1 more mistake follows these", "2 more mistakes follow these"]
    );
    let french = counted.map(|message| french(&message, &Translations::new()));
    assert_eq!(
        french,
        ["0 autre erreur suit celles-ci", "1 autre erreur suit celles-ci", "2 autres erreurs suivent celles-ci"]
    );
}

#[test]
fn a_message_is_translated_to_its_depth_and_names_are_not() {
    let list = Joint::And.join(vec![Message::verbatim("`a and 1.5`"), Message::numbers("2.5")]);
    assert_eq!(list.english(), "`a and 1.5` and 2.5");
    assert_eq!(french(&list, &Translations::new()), "`a and 1.5` et 2,5");
}

#[test]
fn a_stored_message_keeps_its_translation() {
    let written = vec![message!("did-you-mean", name = "x")];
    let translations = translations_of(&written, Language::Fr, &Translations::new());
    let read: Vec<Message> = serde_json::from_str(&serde_json::to_string(&written).unwrap()).unwrap();
    assert_eq!(read, written);
    assert_eq!(french(&read[0], &translations), "vouliez-vous dire `x` ?");
}
