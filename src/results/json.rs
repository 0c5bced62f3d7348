//! JSON laid out for diffs: indented, but with each list of numbers and each record of a list on one line.
//!
//! The layout is applied to the compact text, since a tree of a million ranked pipes would not fit in memory.

use serde::Serialize;

/// A list or record in the compact text, as one pass over it finds.
struct Container {
    /// Just after its closing bracket.
    end: usize,
    is_inline: bool,
}

#[derive(Default)]
struct Open {
    index: usize,
    commas: usize,
    has_containers: bool,
    /// Whether it holds a container other than a pair of plain values, and other than a list on one line.
    beyond_pairs: bool,
    beyond_lists: bool,
}

/// The position and byte of each bracket, comma and colon outside strings.
fn punctuation(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut in_string = false;
    let mut escaped = false;
    text.bytes().enumerate().filter(move |(_, byte)| {
        if in_string {
            (in_string, escaped) = (escaped || *byte != b'"', !escaped && *byte == b'\\');
            return false;
        }
        in_string = *byte == b'"';
        matches!(byte, b'[' | b']' | b'{' | b'}' | b',' | b':')
    })
}

/// Every container, in the order in which they open.
fn containers(text: &str) -> Vec<Container> {
    let mut found = Vec::new();
    let mut open = Vec::<Open>::new();
    let mut kinds = Vec::new();
    for (position, byte) in punctuation(text) {
        match byte {
            b'[' | b'{' => {
                open.push(Open { index: found.len(), ..Open::default() });
                kinds.push(byte);
                found.push(Container { end: 0, is_inline: false });
            }
            b',' => open.last_mut().into_iter().for_each(|own| own.commas += 1),
            b':' => {}
            _ => {
                let Some(own) = open.pop() else { break };
                let is_list = kinds.pop() == Some(b'[');
                let is_empty = matches!(text.as_bytes()[position - 1], b'[' | b'{');
                let is_inline = if is_list {
                    !own.beyond_pairs
                } else {
                    is_empty || kinds.last() == Some(&b'[') && !own.beyond_lists
                };
                found[own.index] = Container { end: position + 1, is_inline };
                if let Some(outer) = open.last_mut() {
                    outer.has_containers = true;
                    outer.beyond_pairs |= !is_list || own.commas != 1 || own.has_containers;
                    outer.beyond_lists |= !(is_empty || is_list && is_inline);
                }
            }
        }
    }
    found
}

pub fn to_json(value: &impl Serialize) -> String {
    let compact = serde_json::to_string(value).unwrap_or_default();
    let mut containers = containers(&compact).into_iter();
    let mut text = String::with_capacity(compact.len() * 5 / 4);
    let mut copied = 0;
    let mut inline_until = 0;
    let mut depth = 0;
    for (position, byte) in punctuation(&compact) {
        let opened = matches!(byte, b'[' | b'{').then(|| containers.next()).flatten();
        if let Some(inline) = opened.filter(|container| container.is_inline) {
            inline_until = inline_until.max(inline.end);
        }
        if position < inline_until {
            continue;
        }
        let closes = matches!(byte, b']' | b'}');
        let upto = position + usize::from(!closes);
        text.push_str(&compact[std::mem::replace(&mut copied, upto)..upto]);
        if byte == b':' {
            text.push(' ');
            continue;
        }
        depth = if closes { depth - 1 } else { depth + usize::from(byte != b',') };
        text.push('\n');
        text.extend(std::iter::repeat_n("  ", depth));
    }
    text + &compact[copied..] + "\n"
}

#[cfg(test)]
mod tests {
    #[test]
    fn lists_of_numbers_and_their_records_stay_on_one_line() {
        let value = serde_json::json!({ "a": [[1, 2], [3, 4]], "b": [{ "c": "\\\"]{,", "d": [1] }], "e": {} });
        let text = super::to_json(&value);
        assert_eq!((text.lines().count(), serde_json::from_str::<serde_json::Value>(&text).unwrap()), (7, value));
    }
}
