//! Parts that many messages share: lists, remedies for unknown names, and decimal marks.

use super::{Language, Message, message};

/// The word before the last item of a list.
#[derive(Clone, Copy)]
pub enum Joint {
    And,
    Or,
}

impl Joint {
    /// As in "a, b and c".
    pub fn join(self, mut items: Vec<Message>) -> Message {
        let Some(last) = items.pop() else { return Message::default() };
        if items.is_empty() {
            return last;
        }
        let others = Message::joined(items, Message::verbatim(", "));
        match self {
            Self::And => message!("list-and", others = others, last = last),
            Self::Or => message!("list-or", others = others, last = last),
        }
    }
}

/// Names in backquotes, as in "`a`, `b` and `c`"; a long list is cut short.
pub fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>, joint: Joint) -> Message {
    let names: Vec<T> = names.into_iter().collect();
    list_of(&borrowed(&names), joint)
}

fn borrowed<T: AsRef<str>>(names: &[T]) -> Vec<&str> {
    names.iter().map(AsRef::as_ref).collect()
}

/// The names that a list gives before it counts the others.
pub fn spelt_out<T>(names: &[T]) -> &[T] {
    /// More would not be read.
    const MOST: usize = 24;
    if names.len() > MOST { &names[..MOST - 1] } else { names }
}

fn list_of(names: &[&str], joint: Joint) -> Message {
    let shown = spelt_out(names).len();
    let mut items: Vec<Message> = names[..shown].iter().map(|name| Message::verbatim(format!("`{name}`"))).collect();
    if shown < names.len() {
        items.push(message!("list-more", count = names.len() - shown));
    }
    joint.join(items)
}

/// The known name that `wanted` is most likely a slip for.
pub fn resembling<'k>(wanted: &str, known: &[&'k str]) -> Option<&'k str> {
    /// Comparing takes time in the square of the length.
    const LONGEST: usize = 80;
    let folded = |name: &str| name.to_lowercase().chars().take(LONGEST).collect::<String>();
    let wanted = folded(wanted);
    let mut candidates = Vec::new();
    for name in known {
        let other = folded(name);
        let edits = strsim::osa_distance(&wanted, &other);
        let extends = wanted.len().min(other.len()) >= 3 && (other.starts_with(&wanted) || wanted.starts_with(&other));
        if 3 * edits <= wanted.chars().count() || extends {
            candidates.push((edits, *name));
        }
    }
    candidates.into_iter().min().map(|(_, name)| name)
}

/// A remedy for an unknown name: the known one that it resembles, or else all of them. `listing` is an entry
/// `known-...`, which lists `$names` and has an attribute `none`.
pub fn nearest<T: AsRef<str>>(wanted: &str, known: impl IntoIterator<Item = T>, listing: Message) -> Message {
    let known: Vec<T> = known.into_iter().collect();
    remedy(wanted, &borrowed(&known), listing)
}

fn remedy(wanted: &str, known: &[&str], listing: Message) -> Message {
    match resembling(wanted, known) {
        Some(name) => message!("did-you-mean", name = name),
        None if known.is_empty() => listing.attribute("none").unwrap_or_default(),
        None if known.len() == 1 => message!("only-one-known", name = known[0]),
        None => listing.with_argument("names", list_of(known, Joint::And).into()),
    }
}

/// The numbers in `text` with the language's decimal mark, and their lists with a separator that differs from it.
pub fn decimals(text: &str, language: Language) -> String {
    if language == Language::En {
        return text.into();
    }
    let is_digit = |index: usize| text.as_bytes().get(index).is_some_and(u8::is_ascii_digit);
    let mut written = String::with_capacity(text.len());
    for (index, character) in text.char_indices() {
        let follows_digit = is_digit(index.wrapping_sub(1));
        match character {
            '.' if follows_digit && is_digit(index + 1) => written.push(','),
            ',' if follows_digit && text[index + 1..].starts_with(' ') => written.push_str("\u{a0};"),
            _ => written.push(character),
        }
    }
    written
}
