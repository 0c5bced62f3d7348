//! Digests, by which results name their inputs.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct InputFile {
    /// Relative to the scenario.
    pub path: String,
    /// Of the file; if it is text, with its line ends read as line feeds.
    pub sha256: String,
    /// Of a binary file read as text, which is what the shards of version 0.1 hold.
    #[serde(skip)]
    pub sha256_of_lines: Option<String>,
}

impl PartialEq for InputFile {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path && self.sha256 == other.sha256
    }
}

impl InputFile {
    /// The record of a file that holds these bytes.
    pub(super) fn of(path: String, bytes: &[u8]) -> Self {
        if !is_binary(bytes) {
            return Self { path, sha256: digest_of_lines(bytes), sha256_of_lines: None };
        }
        let sha256 = hexadecimal(Sha256::new_with_prefix(bytes));
        Self { path, sha256, sha256_of_lines: Some(digest_of_lines(bytes)) }
    }
}

/// Whether the file holds control characters that no text of single bytes has. Git leaves such a file's line ends alone.
fn is_binary(bytes: &[u8]) -> bool {
    /// Each chunk is scanned whole, without a branch, so that the loop can be vectorised.
    const CHUNK: usize = 4096;
    // Tab to carriage return, the old end-of-file mark, and escape.
    let is_textual = |byte: u8| byte >= b' ' || matches!(byte, b'\t'..=b'\r' | 0x1a | 0x1b);
    bytes.chunks(CHUNK).any(|chunk| chunk.iter().fold(false, |found, byte| found | !is_textual(*byte)))
}

/// SHA-256 with CR LF and bare CR read as LF, so that a checkout on Windows gives the same digest.
fn digest_of_lines(bytes: &[u8]) -> String {
    let mut hasher = Sha256::new();
    for (index, run) in bytes.split(|byte| *byte == b'\r').enumerate() {
        if index > 0 && !run.starts_with(b"\n") {
            hasher.update(b"\n");
        }
        hasher.update(run);
    }
    hexadecimal(hasher)
}

fn hexadecimal(hasher: Sha256) -> String {
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Of exactly these parts: each is preceded by its length.
pub fn sha256(parts: &[&[u8]]) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.len() as u64).to_le_bytes());
        hasher.update(part);
    }
    hexadecimal(hasher)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn line_ends_count_in_the_digest_of_a_binary_file_only() {
        let digest = |bytes: &[u8]| InputFile::of(String::new(), bytes).sha256;
        assert_eq!(digest(b"a,b\r\n1,2\r"), digest(b"a,b\n1,2\n"));
        assert_ne!(digest(b"PK\x03\x04\0\x01\r"), digest(b"PK\x03\x04\0\x01\n"));
    }
}
