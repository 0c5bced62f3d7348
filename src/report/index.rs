//! The page that lists the reports of a folder of scenarios, and the removal of those whose scenario is gone.

use std::path::{Path, PathBuf};

use super::language::{self, tr};
use super::table::{Cell, Table, row};
use super::view::Page;
use super::{Files, Templates, folder, number, page_context};
use crate::diagnostic::{Diagnostic, Fault};
use crate::files::relative_path;
use crate::message::Language;
use crate::results::{Study, Verdict};

/// Ends each page, so that a user's own `index.html` is never taken for ours.
const MARK: &str = "<!-- betaline index -->\n";
/// Lists each report with the scenario that it came from.
const REGISTER: &str = ".betaline-reports";

pub struct Entry {
    scenario: PathBuf,
    stem: String,
    title: String,
    language: Language,
    /// Results that meet their target, are undecided, miss it, or do not exist; and warnings.
    counts: [usize; 5],
}

impl Entry {
    pub fn new(scenario: &Path, report: &Path, study: &Study) -> Self {
        let runs = || study.analyses.values().flat_map(|analysis| &analysis.runs);
        let count = |verdict| {
            runs().flat_map(|run| run.limit_states.values()).filter(|found| found.verdict == Some(verdict)).count()
        };
        let [met, undecided, missed] = [Verdict::Met, Verdict::Undecided, Verdict::Missed].map(count);
        Self {
            scenario: scenario.into(),
            stem: report.file_name().unwrap_or_default().to_string_lossy().into(),
            title: study.title.clone(),
            language: study.language.unwrap_or_default(),
            counts: [
                met,
                undecided,
                missed,
                runs().map(|run| run.failures().len()).sum(),
                super::warnings(study).len(),
            ],
        }
    }

    fn cells(&self) -> Vec<Cell> {
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte);
        let address: String = self
            .stem
            .bytes()
            .map(|byte| if is_plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") })
            .collect();
        let styles = [Some(Verdict::Met), Some(Verdict::Undecided), Some(Verdict::Missed), Some(Verdict::Missed), None];
        let count = |(count, style): (usize, _)| {
            if count == 0 { number::NONE.into() } else { Cell::judged(number::count(count), style) }
        };
        let title = Cell { link: Some(format!("{address}/report")), ..self.title.as_str().into() };
        row![title, Cell::code(&self.stem)].into_iter().chain(self.counts.into_iter().zip(styles).map(count)).collect()
    }
}

/// The pages, less any whose name is taken in `out` by a file that is not ours.
pub fn pages(entries: &[Entry], out: &Path) -> Result<Files, Diagnostic> {
    let language = if entries.iter().all(|entry| entry.language == Language::Fr) { Language::Fr } else { Language::En };
    let context = language::within(language, || {
        let mut page = Page::default();
        let caption = tr!("Each study, with the count of its results under each verdict.");
        let titles = [
            tr!("Study"),
            tr!("File"),
            tr!("Targets met"),
            tr!("Undecided"),
            tr!("Missed"),
            tr!("No result"),
            tr!("Warnings"),
        ];
        for entries in entries.chunks(200) {
            page.table(Table { folded: false, ..Table::new(caption, titles, entries.iter().map(Entry::cells)) });
        }
        page_context(tr!("Studies"), language, &page)
    });
    let is_ours = |name: &str| {
        std::fs::read(out.join(name)).map_or(true, |old| String::from_utf8_lossy(&old).contains(MARK.trim()))
    };
    let templates = Templates::new(&[])?;
    let names = [("index.md", "report.md"), ("index.html", "report.html")];
    let page =
        |(name, template): (&str, _)| Ok((name.into(), templates.fill(template, context.clone())? + "\n" + MARK));
    names.into_iter().filter(|(name, _)| is_ours(name)).map(page).collect()
}

/// The register's lines: a report's folder, and its scenario's path from `out`.
fn registered(out: &Path) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(out.join(REGISTER)).unwrap_or_default();
    let is_a_name = |stem: &str| Path::new(stem).file_name().is_some_and(|name| name == stem);
    text.lines()
        .filter_map(|line| line.split_once('\t'))
        .filter(|line| is_a_name(line.0))
        .map(|(a, b)| (a.into(), b.into()))
        .collect()
}

/// The reports in `out` that came from a scenario under one of `folders` which no longer exists.
pub fn stale(entries: &[Entry], folders: &[&PathBuf], out: &Path) -> Vec<String> {
    let is_stale = |(stem, source): &(String, String)| {
        let is_covered = |folder: &&PathBuf| {
            let rest = Path::new(source).strip_prefix(relative_path(&folder.canonicalize().unwrap_or_default(), out));
            rest.is_ok_and(|rest| !rest.starts_with(".."))
        };
        let is_taken = entries.iter().any(|entry| entry.stem.to_lowercase() == stem.to_lowercase());
        !is_taken && !out.join(source).exists() && !out.join(stem).is_symlink() && folders.iter().any(is_covered)
    };
    registered(out).into_iter().filter(is_stale).map(|(stem, _)| stem).collect()
}

/// Removes the `stale` reports, and notes where the new ones came from.
pub fn register(entries: &[Entry], stale: &[String], out: &Path) -> Result<(), Fault> {
    stale.iter().try_for_each(|stem| folder::remove(&out.join(stem)))?;
    let mut lines: std::collections::BTreeMap<String, String> =
        registered(out).into_iter().filter(|line| !stale.contains(&line.0)).collect();
    lines.extend(entries.iter().map(|entry| (entry.stem.clone(), relative_path(&entry.scenario, out))));
    let lines = lines
        .iter()
        .map(|(stem, source)| format!("{stem}\t{source}\n"))
        .filter(|line| line.matches(char::is_control).count() == 2);
    folder::write_file(&out.join(REGISTER), &lines.collect::<String>())
}

/// Whether a folder's run has written in `out`.
pub fn is_registered(out: &Path) -> bool {
    out.join(REGISTER).is_file()
}
