//! The page that lists the reports of a folder of scenarios, and the removal of those whose scenario is gone.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::language::{self, tr};
use super::table::{Cell, MOST_ROWS, Row, Table, row};
use super::view::Page;
use super::{Files, Templates, folder, number, page_context, warnings};
use crate::diagnostic::{Diagnostic, Fault};
use crate::files::relative_path;
use crate::message::{Language, Translations};
use crate::results::{Study, Verdict};

/// Ends each page, so that a user's own `index.html` is never taken for ours.
const MARK: &str = "<!-- betaline index -->\n";
/// Lists each report with the scenario that it came from.
const REGISTER: &str = ".betaline-reports";

/// What the index shows of one report.
pub struct Entry {
    scenario: PathBuf,
    /// The name of the report's folder.
    stem: String,
    title: String,
    language: Language,
    met: usize,
    undecided: usize,
    missed: usize,
    without_result: usize,
    warnings: usize,
}

impl Entry {
    pub fn new(scenario: &Path, report: &Path, study: &Study) -> Self {
        let count = |wanted: Verdict| study.verdicts().filter(|verdict| *verdict == wanted).count();
        Self {
            scenario: scenario.into(),
            stem: report.file_name().unwrap_or_default().to_string_lossy().into(),
            title: study.title.clone(),
            language: study.language.unwrap_or_default(),
            met: count(Verdict::Met),
            undecided: count(Verdict::Undecided),
            missed: count(Verdict::Missed),
            without_result: study.runs().map(|run| run.failures().len()).sum(),
            warnings: warnings(study).len(),
        }
    }

    fn row(&self) -> Row {
        let link = format!("{}/report", percent_encoded(&self.stem));
        row![
            Cell { link: Some(link), ..self.title.as_str().into() },
            Cell::code(&self.stem),
            count_cell(self.met, Some(Verdict::Met)),
            count_cell(self.undecided, Some(Verdict::Undecided)),
            count_cell(self.missed, Some(Verdict::Missed)),
            count_cell(self.without_result, Some(Verdict::Missed)),
            count_cell(self.warnings, None),
        ]
    }
}

fn count_cell(count: usize, style: Option<Verdict>) -> Cell {
    if count == 0 { number::NONE.into() } else { Cell::judged(number::count(count), style) }
}

/// As a part of an address.
fn percent_encoded(name: &str) -> String {
    let mut address = String::new();
    for byte in name.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_.".contains(&byte) {
            address.push(byte.into());
        } else {
            address += &format!("%{byte:02X}");
        }
    }
    address
}

fn page(entries: &[Entry]) -> Page {
    let mut page = Page::default();
    for entries in entries.chunks(MOST_ROWS) {
        let caption = tr!("caption-index");
        let titles = vec![
            tr!("title-study"),
            tr!("title-file"),
            tr!("title-targets-met"),
            tr!("title-undecided"),
            tr!("title-missed"),
            tr!("title-no-result"),
            tr!("title-warnings"),
        ];
        page.table(Table { folded: false, ..Table::new(caption, titles, entries.iter().map(Entry::row)) });
    }
    page
}

fn is_foreign(path: &Path) -> bool {
    std::fs::read(path).is_ok_and(|bytes| !String::from_utf8_lossy(&bytes).contains(MARK.trim()))
}

/// The pages, less any whose name is taken in `out` by a file that is not ours.
pub fn pages(entries: &[Entry], out: &Path) -> Result<Files, Diagnostic> {
    let language = if entries.iter().all(|entry| entry.language == Language::Fr) { Language::Fr } else { Language::En };
    let compose = || page_context(&tr!("heading-studies"), language, &page(entries));
    let context = language::within(language, &Translations::new(), compose);
    let templates = Templates::new(&[])?;
    let mut files = Files::new();
    for (name, template) in [("index.md", "report.md"), ("index.html", "report.html")] {
        if !is_foreign(&out.join(name)) {
            files.insert(name.into(), templates.fill(template, context.clone())? + "\n" + MARK);
        }
    }
    Ok(files)
}

/// The register's lines: a report's folder, and its scenario's path from `out`.
fn registered(out: &Path) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(out.join(REGISTER)).unwrap_or_default();
    let mut lines = Vec::new();
    for (stem, source) in text.lines().filter_map(|line| line.split_once('\t')) {
        // Anything but a plain name could lead out of the folder.
        if Path::new(stem).file_name().is_some_and(|name| name == stem) {
            lines.push((stem.into(), source.into()));
        }
    }
    lines
}

/// Whether `source`, a path from `out`, lies under `folder`.
fn lies_under(source: &str, folder: &Path, out: &Path) -> bool {
    let folder = relative_path(&folder.canonicalize().unwrap_or_default(), out);
    Path::new(source).strip_prefix(folder).is_ok_and(|rest| !rest.starts_with(".."))
}

/// The reports in `out` that came from a scenario under one of `folders` which no longer exists.
pub fn stale(entries: &[Entry], folders: &[&PathBuf], out: &Path) -> Vec<String> {
    let mut stale = Vec::new();
    for (stem, source) in registered(out) {
        let is_taken = entries.iter().any(|entry| entry.stem.to_lowercase() == stem.to_lowercase());
        if is_taken || out.join(&source).exists() || out.join(&stem).is_symlink() {
            continue;
        }
        if folders.iter().any(|folder| lies_under(&source, folder, out)) {
            stale.push(stem);
        }
    }
    stale
}

/// Removes the `stale` reports, and notes where the new ones came from.
pub fn register(entries: &[Entry], stale: &[String], out: &Path) -> Result<(), Fault> {
    for stem in stale {
        folder::remove(&out.join(stem))?;
    }
    let mut sources = BTreeMap::new();
    for (stem, source) in registered(out) {
        if !stale.contains(&stem) {
            sources.insert(stem, source);
        }
    }
    for entry in entries {
        sources.insert(entry.stem.clone(), relative_path(&entry.scenario, out));
    }
    let mut text = String::new();
    for (stem, source) in sources {
        // A tab or a line end in a name would be read back as something else.
        if !stem.contains(char::is_control) && !source.contains(char::is_control) {
            text += &format!("{stem}\t{source}\n");
        }
    }
    folder::write_file(&out.join(REGISTER), &text)
}

/// Whether a folder's run has written in `out`.
pub fn is_registered(out: &Path) -> bool {
    out.join(REGISTER).is_file()
}
