//! Bytes to text, in whichever encoding the file was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::diagnostic::{Fault, fault};

/// UTF-16 is recognised from this many bytes at the start.
const OPENING_BYTES: usize = 4096;

/// The text without its byte-order mark, and the name of its encoding. A mark wins over `label`; a file that is
/// neither marked nor Unicode is taken as Windows-1252.
pub fn decode(mut bytes: Vec<u8>, label: Option<&str>) -> Result<(String, &'static str), Fault> {
    let asked = label.map(labelled).transpose()?;
    let encoding = match Encoding::for_bom(&bytes) {
        Some((marked, length)) => {
            bytes.drain(..length);
            marked
        }
        None => asked.unwrap_or_else(|| guessed(&bytes)),
    };
    let text = if encoding == UTF_8 {
        String::from_utf8(bytes).ok()
    } else {
        encoding.decode_without_bom_handling_and_without_replacement(&bytes).map(String::from)
    };
    let Some(mut text) = text.filter(|text| !text.trim_end_matches('\0').contains('\0')) else {
        return Err(fault!("encoding-not-text", encoding = encoding.name()));
    };
    // Old programs end a file with Ctrl-Z or pad it with zeros.
    text.truncate(text.trim_end_matches(['\0', '\u{1a}']).len());
    Ok((text, encoding.name()))
}

fn labelled(label: &str) -> Result<&'static Encoding, Fault> {
    let standard = label.replace("latin-1", "latin1");
    Encoding::for_label_no_replacement(standard.as_bytes()).ok_or_else(|| fault!("encoding-unknown", label = label))
}

/// The encoding of a file that has no mark.
fn guessed(bytes: &[u8]) -> &'static Encoding {
    if is_mostly_zero(bytes, 1) {
        UTF_16LE
    } else if is_mostly_zero(bytes, 0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Whether most pairs of bytes have a zero on this `side` only, which is how UTF-16 shows.
fn is_mostly_zero(bytes: &[u8], side: usize) -> bool {
    let (pairs, _) = bytes[..bytes.len().min(OPENING_BYTES)].as_chunks::<2>();
    let zeros = pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    2 * zeros > pairs.len()
}
