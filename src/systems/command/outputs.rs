//! Reads a program's results: from JSON, or by a pattern from any text.

use std::path::Path;

use indexmap::IndexMap;
use regex::{Regex, RegexBuilder};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value as Json;

use crate::diagnostic::Fault;
use crate::source::{Place, Problem};

pub const STDOUT: &str = "stdout.txt";
pub const STDERR: &str = "stderr.txt";
const LARGEST_FILE: u64 = 1 << 30;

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
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Pick {
    /// The first, or the first `size`.
    First,
    /// The last, as at the end of an iteration.
    Last,
}

pub struct Reader {
    pub name: String,
    pub size: Option<usize>,
    file: String,
    pattern: Option<Regex>,
    pick: Option<Pick>,
}

/// A path that cannot leave the call's folder.
pub fn check_inside(path: &str) -> Result<(), Fault> {
    let parts = || Path::new(path).components().filter(|part| *part != std::path::Component::CurDir);
    let is_inside = parts().next().is_some() && parts().all(|part| matches!(part, std::path::Component::Normal(_)));
    is_inside.then_some(()).ok_or_else(|| {
        Fault::new(format!("`{path}` is not inside the call's folder")).hint("give a plain name, without `..`")
    })
}

impl Outputs {
    pub fn readers(&self, place: Place) -> Result<Vec<Reader>, Problem> {
        let sources: IndexMap<String, Source> = match self {
            Self::Names(names) => names.iter().map(|name| (name.clone(), Source::default())).collect(),
            Self::Sources(sources) => sources.clone(),
        };
        if sources.is_empty() {
            return Err(
                place.problem(Fault::new("a program needs an output").hint("name one, as in outputs = [\"sag\"]"))
            );
        }
        let reader = |(name, Source { file, pattern, pick, size }): (String, Source)| {
            let refuse = |key: &str, fault: Fault| place.key(&name).key(key).problem(fault);
            if !crate::formula::is_name(&name) {
                return Err(refuse(
                    "",
                    Fault::new(format!("`{name}` cannot be used as a name in formulas"))
                        .hint("use letters, digits and `_`"),
                ));
            }
            let file = file.unwrap_or(if pattern.is_some() { STDOUT } else { "outputs.json" }.into());
            check_inside(&file).map_err(|fault| refuse("file", fault))?;
            let compile = |text: String| match RegexBuilder::new(&text).multi_line(true).crlf(true).build() {
                Ok(pattern) if pattern.captures_len() > 1 => Ok(pattern),
                Ok(_) => Err(Fault::new("this pattern has no group")
                    .hint(r"put the number's part in brackets, as in 'sag\s+(\S+)'")),
                Err(error) => {
                    let cause =
                        error.to_string().lines().last().unwrap_or("").trim_start_matches("error: ").to_string();
                    Err(Fault::new(format!("this is not a valid pattern: {cause}"))
                        .hint("write it in single quotes, with `\\` before a literal bracket"))
                }
            };
            let pattern = pattern.map(compile).transpose().map_err(|fault| refuse("pattern", fault))?;
            Ok(Reader { name, size, file, pattern, pick })
        };
        sources.into_iter().map(reader).collect()
    }
}

/// Also as Fortran prints it: `1.0D+03`, and `1.0-100` where the exponent takes the letter's place.
fn number(text: &str) -> Option<f64> {
    let text = text.trim().replace(['D', 'd', 'Q', 'q'], "e");
    let lettered = || {
        let (mantissa, exponent) = text.split_at(text.rfind(['+', '-'])?);
        (exponent.len() == 4 && mantissa.contains('.')).then(|| format!("{mantissa}e{exponent}").parse().ok())?
    };
    text.parse().ok().or_else(lettered).filter(|x: &f64| x.is_finite())
}

impl Reader {
    /// All that decides the values read.
    pub fn identity(&self) -> String {
        format!("{:?}", (&self.name, self.size, &self.file, self.pattern.as_ref().map(Regex::as_str), self.pick))
    }

    fn texts(&self, content: &str) -> Result<Vec<String>, String> {
        let Self { name, file, .. } = self;
        let Some(pattern) = &self.pattern else {
            let json: Json =
                serde_json::from_str(content).map_err(|error| format!("wrote `{file}`, which is not JSON: {error}"))?;
            let text = |value: &Json| value.as_str().map_or(value.to_string(), String::from);
            return match json.get(name).ok_or(format!("wrote no `{name}` in `{file}`"))? {
                Json::Array(items) if items.len() == self.size.unwrap_or(1) => Ok(items.iter().map(text).collect()),
                Json::Array(items) => Err(format!("wrote {} values of `{name}`, which is not its `size`", items.len())),
                value => Ok(vec![text(value)]),
            };
        };
        let mut found: Vec<String> = pattern
            .captures_iter(content)
            .map(|groups| groups.get(1).map_or("", |group| group.as_str()).into())
            .collect();
        let size = self.size.unwrap_or(1);
        match self.pick {
            _ if found.is_empty() => {
                return Err(format!("wrote nothing in `{file}` that matches the pattern of `{name}`"));
            }
            Some(Pick::First) => found.truncate(size),
            Some(Pick::Last) => found = found.split_off(found.len().saturating_sub(size)),
            None if size == 1 => found.dedup(),
            None => {}
        }
        Ok(found)
    }

    /// The error goes on from the program's name.
    pub fn read(&self, folder: &Path) -> Result<Vec<f64>, String> {
        let Self { name, file, .. } = self;
        let path = folder.join(&self.file);
        let is_fit = path.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() <= LARGEST_FILE);
        let bytes = is_fit.then(|| std::fs::read(path).ok()).flatten().ok_or(format!("wrote no `{file}`"))?;
        // A listing may hold stray bytes; only a byte-order mark tells of another encoding.
        let texts = self.texts(&encoding_rs::UTF_8.decode(&bytes).0)?;
        if texts.len() != self.size.unwrap_or(1) {
            return Err(format!(
                "wrote {} values of `{name}`; narrow its pattern, or set its `match` or `size`",
                texts.len()
            ));
        }
        let value = |text: &String| {
            number(text).ok_or(format!(
                "wrote \"{}\" for `{name}`, which is not a finite number",
                &text[..text.floor_char_boundary(40)]
            ))
        };
        texts.iter().map(value).collect()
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
