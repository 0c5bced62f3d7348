//! Reads a program's results: from JSON, or by a pattern from any text.

use std::path::{Component, Path};

use indexmap::IndexMap;
use regex::{Regex, RegexBuilder};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value as Json;

use crate::diagnostic::{Fault, fault};
use crate::formula::is_name;
use crate::message::{Message, message};
use crate::source::{Place, Problem};

pub const STDOUT: &str = "stdout.txt";
pub const STDERR: &str = "stderr.txt";
const DEFAULT_FILE: &str = "outputs.json";
const LARGEST_FILE: u64 = 1 << 30;
/// Of a value that is not a number, in a message.
const QUOTED_BYTES: usize = 40;

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Outputs {
    Names(#[schemars(length(min = 1))] Vec<String>),
    Sources(IndexMap<String, Source>),
}

#[derive(Clone, Default, Deserialize, JsonSchema)]
pub struct Source {
    /// The file that the program writes. Default: its standard output with a `pattern`, else outputs.json.
    file: Option<String>,
    /// A regular expression, whose first group is the number. Without one, the file is JSON.
    pattern: Option<String>,
    /// Which match counts, if they differ.
    #[serde(rename = "match")]
    pick: Option<Pick>,
    /// Makes the output a vector: a JSON list, or the successive matches.
    #[schemars(range(min = 1, max = 100_000))]
    size: Option<usize>,
    /// The unit in which the program writes it.
    pub unit: Option<String>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Pick {
    /// The first, or the first `size`.
    First,
    /// The last, as at the end of an iteration.
    Last,
}

/// Finds one output among what a call wrote.
pub struct Reader {
    pub name: String,
    pub size: Option<usize>,
    file: String,
    pattern: Option<Regex>,
    pick: Option<Pick>,
}

/// A path that cannot leave the call's folder.
pub fn check_inside(path: &str) -> Result<(), Fault> {
    let parts: Vec<Component> = Path::new(path).components().filter(|part| *part != Component::CurDir).collect();
    let is_inside = !parts.is_empty() && parts.iter().all(|part| matches!(part, Component::Normal(_)));
    if is_inside { Ok(()) } else { Err(fault!("command-path-outside-folder", path = path)) }
}

impl Outputs {
    pub fn readers(&self, place: Place) -> Result<Vec<Reader>, Problem> {
        let sources: IndexMap<String, Source> = match self {
            Self::Names(names) => names.iter().map(|name| (name.clone(), Source::default())).collect(),
            Self::Sources(sources) => sources.clone(),
        };
        if sources.is_empty() {
            return Err(place.problem(fault!("command-needs-an-output")));
        }
        sources.into_iter().map(|(name, source)| Reader::new(place.key(&name), &name, source)).collect()
    }
}

fn compile(pattern: &str) -> Result<Regex, Fault> {
    match RegexBuilder::new(pattern).multi_line(true).crlf(true).build() {
        Ok(pattern) if pattern.captures_len() > 1 => Ok(pattern),
        Ok(_) => Err(fault!("command-pattern-has-no-group")),
        Err(error) => {
            // The library's lines before the last only repeat the pattern.
            let complaint = error.to_string();
            let cause = complaint.lines().last().unwrap_or("").trim_start_matches("error: ");
            Err(fault!("command-pattern-invalid", cause = cause))
        }
    }
}

/// Also as Fortran prints it: `1.0D+03`, and `1.0-100` where the exponent takes the letter's place.
fn number(text: &str) -> Option<f64> {
    let text = text.trim().replace(['D', 'd', 'Q', 'q'], "e");
    let number = text.parse().ok().or_else(|| with_unlettered_exponent(&text))?;
    number.is_finite().then_some(number)
}

fn with_unlettered_exponent(text: &str) -> Option<f64> {
    let (mantissa, exponent) = text.split_at(text.rfind(['+', '-'])?);
    if exponent.len() != 4 || !mantissa.contains('.') {
        return None;
    }
    format!("{mantissa}e{exponent}").parse().ok()
}

/// `None` unless it is a plain file of a size that can be read.
fn contents(path: &Path) -> Option<Vec<u8>> {
    let metadata = path.metadata().ok()?;
    if !metadata.is_file() || metadata.len() > LARGEST_FILE {
        return None;
    }
    std::fs::read(path).ok()
}

fn as_text(value: &Json) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

impl Reader {
    fn new(place: Place, name: &str, source: Source) -> Result<Self, Problem> {
        let Source { file, pattern, pick, size, .. } = source;
        if !is_name(name) {
            return Err(place.key("").problem(fault!("command-output-name-unfit", name = name)));
        }
        let file = file.unwrap_or_else(|| if pattern.is_some() { STDOUT } else { DEFAULT_FILE }.into());
        check_inside(&file).map_err(|fault| place.key("file").problem(fault))?;
        let pattern =
            pattern.as_deref().map(compile).transpose().map_err(|fault| place.key("pattern").problem(fault))?;
        Ok(Self { name: name.into(), size, file, pattern, pick })
    }

    /// All that decides the values read.
    pub fn identity(&self) -> String {
        format!("{:?}", (&self.name, self.size, &self.file, self.pattern.as_ref().map(Regex::as_str), self.pick))
    }

    /// How many values it gives.
    pub fn count(&self) -> usize {
        self.size.unwrap_or(1)
    }

    /// From the `folder` of a call by the program of `system`.
    pub fn read(&self, system: &str, folder: &Path) -> Result<Vec<f64>, Message> {
        let Self { name, file, .. } = self;
        let Some(bytes) = contents(&folder.join(file)) else {
            return Err(message!("command-wrote-no-file", system = system, file = file));
        };
        // A listing may hold stray bytes; only a byte-order mark tells of another encoding.
        let content = encoding_rs::UTF_8.decode(&bytes).0;
        let texts = match &self.pattern {
            Some(pattern) => self.texts_matching(system, pattern, &content)?,
            None => self.texts_in_json(system, &content)?,
        };
        if texts.len() != self.count() {
            return Err(message!("command-wrote-other-count", system = system, count = texts.len(), name = name));
        }
        let mut values = Vec::new();
        for text in &texts {
            let Some(value) = number(text) else {
                let start = &text[..text.floor_char_boundary(QUOTED_BYTES)];
                return Err(message!("command-wrote-no-number", system = system, text = start, name = name));
            };
            values.push(value);
        }
        Ok(values)
    }

    fn texts_in_json(&self, system: &str, content: &str) -> Result<Vec<String>, Message> {
        let Self { name, file, .. } = self;
        let json: Json = serde_json::from_str(content).map_err(|error| {
            message!("command-wrote-no-json", system = system, file = file, cause = error.to_string())
        })?;
        match json.get(name) {
            None => Err(message!("command-wrote-no-output", system = system, name = name, file = file)),
            Some(Json::Array(items)) if items.len() == self.count() => Ok(items.iter().map(as_text).collect()),
            Some(Json::Array(items)) => {
                Err(message!("command-wrote-other-size", system = system, count = items.len(), name = name))
            }
            Some(value) => Ok(vec![as_text(value)]),
        }
    }

    fn texts_matching(&self, system: &str, pattern: &Regex, content: &str) -> Result<Vec<String>, Message> {
        let mut found: Vec<String> = Vec::new();
        for groups in pattern.captures_iter(content) {
            found.push(groups.get(1).map_or("", |group| group.as_str()).into());
        }
        if found.is_empty() {
            return Err(message!("command-wrote-no-match", system = system, file = &self.file, name = &self.name));
        }
        match self.pick {
            Some(Pick::First) => found.truncate(self.count()),
            Some(Pick::Last) => found = found.split_off(found.len().saturating_sub(self.count())),
            None if self.count() == 1 => found.dedup(),
            None => {}
        }
        Ok(found)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn fortrans_numbers_are_read_and_its_overflows_are_not() {
        for (text, value) in
            [("1.0D+03", 1e3), ("-.25d-2", -0.0025), ("1.5-100", 1.5e-100), ("+3.", 3.0), ("7.1E+00", 7.1)]
        {
            assert_eq!(super::number(text), Some(value));
        }
        assert!(
            ["*****", "NaN", "Infinity", "1,5", "1.5-2.5", "2024-100", ""]
                .iter()
                .all(|text| super::number(text).is_none())
        );
    }
}
