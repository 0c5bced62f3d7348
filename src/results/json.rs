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

/// A container whose end has not been reached.
#[derive(Default)]
struct Open {
    /// Among all the containers.
    index: usize,
    is_list: bool,
    commas: usize,
    has_containers: bool,
    /// Whether it holds a container other than a pair of plain values.
    beyond_pairs: bool,
    /// Whether it holds a container other than an empty one or a list on one line.
    beyond_lists: bool,
}

impl Open {
    /// Whether it goes on one line, now that all of it has been seen.
    fn is_inline(&self, is_empty: bool, outer: Option<&Self>) -> bool {
        if self.is_list {
            return !self.beyond_pairs;
        }
        let is_in_list = outer.is_some_and(|outer| outer.is_list);
        is_empty || is_in_list && !self.beyond_lists
    }

    fn is_plain_pair(&self) -> bool {
        self.is_list && self.commas == 1 && !self.has_containers
    }
}

/// The position and byte of each bracket, comma and colon outside strings.
fn punctuation(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut in_string = false;
    let mut escaped = false;
    text.bytes().enumerate().filter(move |(_, byte)| {
        if in_string {
            in_string = escaped || *byte != b'"';
            escaped = !escaped && *byte == b'\\';
            return false;
        }
        in_string = *byte == b'"';
        matches!(byte, b'[' | b']' | b'{' | b'}' | b',' | b':')
    })
}

fn opens(byte: u8) -> bool {
    matches!(byte, b'[' | b'{')
}

fn closes(byte: u8) -> bool {
    matches!(byte, b']' | b'}')
}

/// Every container, in the order in which they open.
fn containers(text: &str) -> Vec<Container> {
    let mut found = Vec::new();
    let mut open: Vec<Open> = Vec::new();
    for (position, byte) in punctuation(text) {
        if opens(byte) {
            open.push(Open { index: found.len(), is_list: byte == b'[', ..Open::default() });
            found.push(Container { end: 0, is_inline: false });
        } else if closes(byte) {
            let Some(own) = open.pop() else { break };
            let is_empty = opens(text.as_bytes()[position - 1]);
            let is_inline = own.is_inline(is_empty, open.last());
            found[own.index] = Container { end: position + 1, is_inline };
            if let Some(outer) = open.last_mut() {
                outer.has_containers = true;
                outer.beyond_pairs |= !own.is_plain_pair();
                outer.beyond_lists |= !(is_empty || own.is_list && is_inline);
            }
        } else if byte == b','
            && let Some(own) = open.last_mut()
        {
            own.commas += 1;
        }
    }
    found
}

/// The whole text of a file, with its last line ended.
pub fn to_json(value: &impl Serialize) -> String {
    lay_out(&serde_json::to_string(value).unwrap_or_default())
}

fn lay_out(compact: &str) -> String {
    let mut containers = containers(compact).into_iter();
    let mut text = String::with_capacity(compact.len() * 5 / 4);
    let mut copied = 0;
    let mut inline_until = 0;
    let mut depth = 0;
    for (position, byte) in punctuation(compact) {
        if opens(byte)
            && let Some(container) = containers.next()
            && container.is_inline
        {
            inline_until = inline_until.max(container.end);
        }
        if position < inline_until {
            continue;
        }
        // White space goes before a closing bracket, and after any other sign.
        let gap = if closes(byte) { position } else { position + 1 };
        text.push_str(&compact[copied..gap]);
        copied = gap;
        if byte == b':' {
            text.push(' ');
            continue;
        }
        if opens(byte) {
            depth += 1;
        } else if closes(byte) {
            depth -= 1;
        }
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
