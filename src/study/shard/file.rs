//! What a shard's file holds.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::diagnostic::{Fault, fault};
use crate::files::{InputFile, sha256};
use crate::message::{Translations, message};
use crate::methods::monte_carlo::split::Stretch;
use crate::results::{self, FORMAT};

pub const MOST_SHARDS: u32 = 100_000;

/// Number `index`, from 1, of `count`.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Share {
    pub index: u32,
    pub count: u32,
}

impl FromStr for Share {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::parse(text).ok_or_else(|| message!("shard-malformed-share", most = MOST_SHARDS).to_string())
    }
}

impl Share {
    fn parse(text: &str) -> Option<Self> {
        let (index, count) = text.split_once('/')?;
        Some(Self { index: index.parse().ok()?, count: count.parse().ok()? }).filter(Self::is_valid)
    }

    fn is_valid(&self) -> bool {
        (1..=self.count).contains(&self.index) && self.count <= MOST_SHARDS
    }

    pub fn file_name(self) -> String {
        format!("shard-{}-of-{}.json", self.index, self.count)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Piece {
    Runs(Box<results::Analysis>),
    Samples(Stretch),
}

#[derive(Serialize, Deserialize)]
pub struct Shard {
    pub(super) format: u32,
    pub(super) engine: String,
    pub(super) share: Share,
    pub(super) seed: u64,
    pub(super) inputs: Vec<InputFile>,
    pub(super) options: Vec<String>,
    /// By the number of their point in the study.
    pub(super) pieces: BTreeMap<usize, Piece>,
    /// Of the pieces' messages, in the report's language.
    #[serde(default, skip_serializing_if = "Translations::is_empty")]
    pub(super) translations: Translations,
}

impl Shard {
    /// Its last key is the digest of all the others, so that a damaged count cannot pass for a result.
    pub fn to_json(&self) -> String {
        // By way of text, like results, so that one writer is compiled for both.
        let text = serde_json::to_string(self).unwrap_or_default();
        let mut json: Json = serde_json::from_str(&text).unwrap_or_default();
        json["sha256"] = sha256(&[json.to_string().as_bytes()]).into();
        format!("{json}\n")
    }

    /// `name` is the file's, for messages.
    pub fn from_json(name: &str, text: &str) -> Result<Self, Fault> {
        let not_a_shard = || fault!("shard-is-not", name = name);
        let mut json: Json = serde_json::from_str(text)
            .map_err(|error| fault!("shard-cut-short", name = name, error = error.to_string()))?;
        let stated = json.as_object_mut().and_then(|keys| keys.shift_remove("sha256")).ok_or_else(not_a_shard)?;
        if json["format"].as_u64() > Some(FORMAT.into()) {
            return Err(fault!("shard-newer", name = name));
        }
        let content = json.to_string();
        if stated != sha256(&[content.as_bytes()]) {
            return Err(fault!("shard-damaged", name = name));
        }
        // From text, like results, so that one reader is compiled for both.
        let shard = serde_json::from_str::<Self>(&content).ok();
        shard.filter(|shard| shard.share.is_valid()).ok_or_else(not_a_shard)
    }
}
