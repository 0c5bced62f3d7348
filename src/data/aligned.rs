//! Tables laid out with spaces.

use std::ops::Range;

pub struct Word<'l> {
    pub text: &'l str,
    /// In characters.
    columns: Range<usize>,
}

impl Word<'_> {
    /// Whether one stands at least partly above the other.
    fn overlaps(&self, other: &Word) -> bool {
        self.columns.start < other.columns.end && other.columns.start < self.columns.end
    }
}

/// The parts of a line between runs of at least `gap` spaces; quotes hold a part together.
pub fn words(line: &str, gap: usize) -> Vec<Word<'_>> {
    let mut words = Vec::<Word>::new();
    let mut spaces = gap;
    let mut is_quoted = false;
    let mut start = 0;
    for (column, (byte, character)) in line.char_indices().enumerate() {
        if !is_quoted && matches!(character, ' ' | '\t') {
            spaces += if character == '\t' { gap } else { 1 };
            continue;
        }
        if spaces >= gap {
            start = byte;
            words.push(Word { text: "", columns: column..column });
        }
        if character == '"' {
            // A quote opens only at the start of a word.
            is_quoted = !is_quoted && start == byte && !is_ditto(&line[byte + 1..]);
        }
        spaces = 0;
        if let Some(word) = words.last_mut() {
            word.text = &line[start..byte + character.len_utf8()];
            word.columns.end = column + 1;
        }
    }
    words
}

/// Whether a quote before `rest` stands alone, and no later one closes it.
fn is_ditto(rest: &str) -> bool {
    let is_closed = rest.split_once('"').is_some_and(|(inner, _)| !inner.ends_with([' ', '\t']));
    rest.starts_with([' ', '\t']) && !is_closed
}

/// The cells of a line that has empty ones, or spaces inside one: each word goes under the header that it touches.
/// `None` if that is in doubt.
pub fn cells_under(header: &str, gap: usize, line: &str) -> Option<Vec<String>> {
    // With single spaces throughout, a word lies under a header only by chance.
    if !header.contains("  ") && !line.contains("  ") {
        return None;
    }
    let headers = words(header, gap);
    let mut cells = Vec::<String>::new();
    // The cell of the word before, and the column at which that word ends.
    let mut previous: Option<(usize, usize)> = None;
    for word in words(line, gap) {
        let touched: Vec<usize> = (0..headers.len()).filter(|index| headers[*index].overlaps(&word)).collect();
        let index = match (&touched[..], previous) {
            (&[index], _) => index,
            ([], Some((index, end))) if word.columns.start == end + 1 => index,
            _ => return None,
        };
        cells.resize(cells.len().max(index + 1), String::new());
        cells[index].push(' ');
        cells[index].push_str(word.text);
        previous = Some((index, word.columns.end));
    }
    Some(cells)
}
