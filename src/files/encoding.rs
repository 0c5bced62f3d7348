//! Bytes to text, in whichever encoding the file was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::diagnostic::Fault;

/// UTF-16 without a mark shows as a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    let mostly_zero =
        |side: usize| 2 * pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs.len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(side, _)| mostly_zero(*side)).map(|(_, encoding)| encoding)
}

/// The text without its byte-order mark, and the name of its encoding. A mark wins over `label`; a file that is
/// neither marked nor Unicode is taken as Windows-1252.
pub fn decode(mut bytes: Vec<u8>, label: Option<&str>) -> Result<(String, &'static str), Fault> {
    let unknown = |label: &str| {
        Fault::new(format!("there is no encoding `{label}`")).hint("write a name such as \"utf-8\" or \"windows-1250\"")
    };
    let asked = label
        .map(|label| {
            Encoding::for_label_no_replacement(label.replace("latin-1", "latin1").as_bytes())
                .ok_or_else(|| unknown(label))
        })
        .transpose()?;
    let marked = Encoding::for_bom(&bytes);
    bytes.drain(..marked.map_or(0, |(_, length)| length));
    let is_utf8 = || std::str::from_utf8(&bytes).is_ok();
    let encoding = (marked.map(|(encoding, _)| encoding).or(asked))
        .or_else(|| unmarked_utf16(&bytes))
        .unwrap_or_else(|| if is_utf8() { UTF_8 } else { WINDOWS_1252 });
    let text = match encoding == UTF_8 {
        true => String::from_utf8(bytes).ok(),
        false => encoding.decode_without_bom_handling_and_without_replacement(&bytes).map(String::from),
    };
    let Some(mut text) = text.filter(|text| !text.trim_end_matches('\0').contains('\0')) else {
        let fault = Fault::new(format!("this file is not {} text", encoding.name()));
        return Err(fault.hint("save it again as UTF-8; for a table, `encoding` names another one"));
    };
    // Old programs end a file with Ctrl-Z or pad it with zeros.
    text.truncate(text.trim_end_matches(['\0', '\u{1a}']).len());
    Ok((text, encoding.name()))
}
