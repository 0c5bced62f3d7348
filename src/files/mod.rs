//! Reading from the disk: where a scenario may look, how bytes become text, and the record of what was read.

mod digest;
mod door;
mod encoding;
mod trail;

pub use self::digest::{InputFile, sha256};
pub use self::door::{Files, read_decoded, relative_path};
pub use self::encoding::decode;
pub use self::trail::Trail;
