//! Tables laid out with spaces.

use std::ops::Range;

use super::layout::Row;

pub struct Word<'l> {
    pub text: &'l str,
    /// In characters.
    columns: Range<usize>,
}

/// The parts of a line between runs of at least `gap` spaces; quotes hold a part together.
pub fn words(line: &str, gap: usize) -> Vec<Word<'_>> {
    let mut words = Vec::<Word>::new();
    let mut spaces = gap;
    let mut quoted = false;
    let mut start = 0;
    for (column, (byte, character)) in line.char_indices().enumerate() {
        if !quoted && matches!(character, ' ' | '\t') {
            spaces += if character == '\t' { gap } else { 1 };
            continue;
        }
        if spaces >= gap {
            start = byte;
            words.push(Word { text: "", columns: column..column });
        }
        quoted = character == '"' && (!quoted && start == byte) || quoted && character != '"';
        spaces = 0;
        if let Some(word) = words.last_mut() {
            (word.text, word.columns.end) = (&line[start..byte + character.len_utf8()], column + 1);
        }
    }
    words
}

/// Mends a row with empty cells, or with spaces inside one, by putting each word under the header that it touches.
/// `None` if that is in doubt.
pub fn place_under(header: &str, gap: usize, line: &str, row: &mut Row) -> Option<()> {
    let headers = words(header, gap);
    let mut cells = Vec::<String>::new();
    let mut previous: Option<(usize, usize)> = None;
    for word in words(line, gap) {
        let touches = |index: &usize| {
            headers[*index].columns.start < word.columns.end && word.columns.start < headers[*index].columns.end
        };
        let follows = previous.filter(|(_, end)| word.columns.start == end + 1).map(|(index, _)| index);
        let index = match (0..headers.len()).filter(touches).collect::<Vec<_>>()[..] {
            [index] => index,
            [] => follows?,
            _ => return None,
        };
        cells.resize(cells.len().max(index + 1), String::new());
        cells[index] = format!("{} {}", cells[index], word.text);
        previous = Some((index, word.columns.end));
    }
    // With single spaces throughout, a word lies under a header only by chance.
    (header.contains("  ") || line.contains("  ")).then(|| row.set(row.number, cells.iter().map(String::as_str)))
}
