//! Studies in brief: the page that lists a folder's reports, and what the terminal shows of them.

mod brief;
mod register;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use minijinja::value::Serde;
use minijinja::{Value, context};

pub use self::brief::brief;
pub use self::register::{is_registered, register, stale};
use super::language::{self, tr};
use super::table::{Cell, MOST_ROWS, Row, Table, row};
use super::view::Page;
use super::{Files, OpeningFigure, Templates, answer_sentences, number, opening_figure, page_context, warnings};
use crate::diagnostic::Diagnostic;
use crate::files::{read_decoded, relative_path};
use crate::message::{Language, Message, Translations, message};
use crate::results::{Study, Verdict};

/// Ends each page, so that a user's own `index.html` is never taken for ours.
const MARK: &str = "<!-- betaline index -->\n";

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
    /// In the study's language, as the figure is.
    sentences: Vec<String>,
    figure: Option<OpeningFigure>,
}

impl Entry {
    /// The counts alone.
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
            sentences: Vec::new(),
            figure: None,
        }
    }

    /// With the study's answer and its figure, which cost the making of a page.
    pub fn with_answer(self, study: &Study) -> Self {
        let sentences = language::within(self.language, &study.translations, || answer_sentences(study));
        Self { sentences, figure: opening_figure(study), ..self }
    }

    /// From the results that an earlier run left in the folder `report`, if they can be read.
    fn stored(scenario: &Path, report: &Path) -> Option<Self> {
        let results = Some(report.join("results.json")).filter(|path| path.is_file())?;
        let study = Study::from_json(&read_decoded(&results).ok()?).ok()?;
        let mut entry = Self::new(scenario, report, &study).with_answer(&study);
        // Another version may have drawn other figures.
        entry.figure = entry.figure.filter(|figure| report.join(&figure.file).is_file());
        Some(entry)
    }

    /// For the index's templates.
    fn context(&self) -> Value {
        let figure =
            self.figure.clone().map(|OpeningFigure { file, caption, drawing }| context! { file, caption, drawing });
        context! {
            title => self.title.as_str(),
            folder => percent_encoded(&self.stem),
            language => Serde(self.language),
            sentences => self.sentences.clone(),
            figure,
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

/// One line on all the studies that have run.
pub fn count_of_verdicts(entries: &[Entry]) -> Message {
    let total = |count: fn(&Entry) -> usize| entries.iter().map(count).sum::<usize>();
    let met = total(|entry| entry.met);
    let undecided = total(|entry| entry.undecided);
    let missed = total(|entry| entry.missed);
    let verdicts = if met + undecided + missed == 0 {
        message!("run-no-verdicts", studies = entries.len())
    } else {
        message!("run-verdicts", studies = entries.len(), met = met, undecided = undecided, missed = missed)
    };
    match total(|entry| entry.without_result) {
        0 => verdicts,
        count => message!("run-verdicts-and-failures", verdicts = verdicts, count = count),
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

fn page(entries: &[&Entry]) -> Page {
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
        page.table(Table {
            folded: false,
            stacked: true,
            ..Table::new(caption, titles, entries.iter().map(|entry| entry.row()))
        });
    }
    page
}

fn is_foreign(path: &Path) -> bool {
    std::fs::read(path).is_ok_and(|bytes| !String::from_utf8_lossy(&bytes).contains(MARK.trim()))
}

/// The reports in `out` that are neither `fresh` nor `stale`, each with its scenario's path from there.
fn earlier(fresh: &[Entry], stale: &[String], out: &Path) -> Vec<(PathBuf, Entry)> {
    let mut entries = Vec::new();
    for (stem, source) in register::registered(out) {
        let is_fresh = fresh.iter().any(|entry| entry.stem.to_lowercase() == stem.to_lowercase());
        if !is_fresh
            && !stale.contains(&stem)
            && let Some(entry) = Entry::stored(&out.join(&source), &out.join(&stem))
        {
            entries.push((source.into(), entry));
        }
    }
    entries
}

/// The pages, less any whose name is taken in `out` by a file that is not ours. They list the `fresh` reports and those
/// of earlier runs that are not `stale`, in the order of their scenarios' paths, whichever ran last.
pub fn pages(fresh: &[Entry], stale: &[String], out: &Path) -> Result<Files, Diagnostic> {
    let earlier = earlier(fresh, stale, out);
    let mut by_path: BTreeMap<PathBuf, &Entry> = earlier.iter().map(|(path, entry)| (path.clone(), entry)).collect();
    for entry in fresh {
        by_path.insert(relative_path(&entry.scenario, out).into(), entry);
    }
    let entries: Vec<&Entry> = by_path.into_values().collect();
    let language = if entries.iter().all(|entry| entry.language == Language::Fr) { Language::Fr } else { Language::En };
    let compose = || page_context(&tr!("heading-studies"), language, &page(&entries));
    let context = language::within(language, &Translations::new(), compose);
    let studies: Vec<Value> = entries.iter().map(|entry| entry.context()).collect();
    let context = context! { studies, ..context };
    let templates = Templates::new(&[])?;
    let mut files = Files::new();
    for name in ["index.md", "index.html"] {
        if !is_foreign(&out.join(name)) {
            files.insert(name.into(), templates.fill(name, context.clone())? + "\n" + MARK);
        }
    }
    Ok(files)
}
