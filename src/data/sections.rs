//! Text files in sections, each under a `[name]`, such as the UK's .AM and .PT files of flood peaks.

use std::ops::Range;

use super::account::{Account, OmissionReason};
use super::head::Naming;
use super::heading::find_header;
use super::separator::Separator;
use super::table::folded;
use crate::cells::date::{DateOrder, When};
use crate::diagnostic::{Fault, fault};
use crate::message::{Joint, listed, message, nearest};

/// The sections of peaks in the National River Flow Archive's files, and their columns.
const PEAKS: [&str; 2] = ["am values", "pot values"];
const PEAK_COLUMNS: [&str; 3] = ["date", "flow", "stage"];
/// The column that is added to them: 1 for a peak in a period that the file rejects, else 0.
const REJECTED: &str = "rejected";

struct Section<'t> {
    name: &'t str,
    /// Those that are not blank, with their numbers.
    lines: Vec<(u32, &'t str)>,
}

/// One section, as a file of its own.
pub struct Extract {
    /// Its lines keep their numbers.
    pub text: String,
    /// Those of its columns, if it has no header.
    pub names: Option<Vec<String>>,
}

/// The name in a line such as `[AM Values]`, after which a spreadsheet may have left commas.
fn heading(line: &str) -> Option<&str> {
    let name = line.trim().trim_end_matches([',', ';']).strip_prefix('[')?.strip_suffix(']')?;
    (!name.contains(['[', ']'])).then_some(name.trim())
}

/// None unless the text starts with a heading, and has a second or an `[END]`.
fn sections_of(text: &str) -> Option<Vec<Section<'_>>> {
    let mut sections = Vec::<Section>::new();
    let mut headings = 0;
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        if let Some(name) = heading(line) {
            headings += 1;
            let name = if name.eq_ignore_ascii_case("end") { "" } else { name };
            sections.push(Section { name, lines: Vec::new() });
        } else if let Some(section) = sections.last_mut() {
            section.lines.push((number, line));
        } else if !line.starts_with(['#', ';']) {
            return None;
        }
    }
    (headings > 1).then_some(sections)
}

/// The section `asked` for, or else the one that holds the table. `None` if the text has no sections.
pub fn extract(
    file: &str,
    text: &str,
    asked: Option<&str>,
    naming: Naming,
    account: &mut Account,
) -> Result<Option<Extract>, Fault> {
    let Some(sections) = sections_of(text) else { return Ok(None) };
    let chosen = choose(file, &sections, asked, naming.wanted)?;
    account.reading.push(message!("reading-section", name = chosen.name));
    for other in sections.iter().filter(|section| !std::ptr::eq(*section, chosen)) {
        for (number, _) in &other.lines {
            account.omit(OmissionReason::OtherSection, *number);
        }
    }
    if PEAKS.contains(&folded(chosen.name).as_str()) {
        return peaks(file, &sections, chosen, naming, account).map(Some);
    }
    Ok(Some(Extract { text: chosen.text_with(|line| line.into()), names: naming.given.map(<[String]>::to_vec) }))
}

fn choose<'s>(
    file: &str,
    sections: &'s [Section<'s>],
    asked: Option<&str>,
    wanted: &[String],
) -> Result<&'s Section<'s>, Fault> {
    let mut candidates: Vec<&Section> = sections.iter().filter(|section| !section.name.is_empty()).collect();
    if let Some(asked) = asked {
        let names: Vec<&str> = candidates.iter().map(|section| section.name).collect();
        candidates.retain(|section| folded(section.name) == folded(heading(asked).unwrap_or(asked)));
        if candidates.is_empty() {
            let remedy = nearest(asked, names, message!("known-sections"));
            return Err(fault!("section-unknown", file = file, name = asked).hint(remedy));
        }
    }
    let claims: Vec<(bool, usize, bool)> = candidates.iter().map(|section| section.claim(wanted)).collect();
    let best = claims.iter().max();
    let leaders: Vec<&Section> =
        candidates.iter().zip(&claims).filter(|(_, claim)| Some(*claim) == best).map(|(section, _)| *section).collect();
    match leaders[..] {
        [section] => Ok(section),
        [] => Err(fault!("table-empty", file = file)),
        _ => {
            let choices = listed(leaders.iter().map(|section| section.name), Joint::Or);
            Err(fault!("section-several", file = file, choices = choices))
        }
    }
}

impl Section<'_> {
    /// Whether it holds peaks, how many wanted names it has, and whether its own name says that it holds the data.
    fn claim(&self, wanted: &[String]) -> (bool, usize, bool) {
        let name = folded(self.name);
        let lines: Vec<&str> = self.lines.iter().map(|(_, line)| *line).collect();
        let text = lines.join("\n");
        let opening = Separator::detect(&text, Naming { wanted, given: None }).opening(&text);
        let wanted_names = find_header(&opening, wanted).map_or(0, |header| header.wanted_names);
        let says_data = ["values", "data", "valeurs", "donnees"].iter().any(|word| name.ends_with(word));
        (PEAKS.contains(&name.as_str()), wanted_names, says_data)
    }

    /// Its lines, each as `rewrite` gives it and at its own number.
    fn text_with(&self, rewrite: impl Fn(&str) -> String) -> String {
        let mut text = String::new();
        let mut reached = 1;
        for (number, line) in &self.lines {
            text.extend((reached..*number).map(|_| '\n'));
            text.push_str(&rewrite(line));
            reached = *number;
        }
        text
    }

    fn cells(&self) -> Vec<&str> {
        self.lines.iter().flat_map(|(_, line)| cells_of(line)).collect()
    }
}

fn cells_of(line: &str) -> Vec<&str> {
    line.trim_end_matches([',', ' ']).split(',').map(str::trim).collect()
}

fn days_of(date: &str) -> Option<Range<f64>> {
    When::parse(date, DateOrder::Dmy).map(When::days)
}

/// The peaks with the column `rejected`, and with doubts on what the file says of them elsewhere.
fn peaks(
    file: &str,
    sections: &[Section],
    chosen: &Section,
    naming: Naming,
    account: &mut Account,
) -> Result<Extract, Fault> {
    let width = chosen.lines.iter().map(|(_, line)| cells_of(line).len()).max().unwrap_or(0);
    let mut names = match naming.given {
        Some(given) if given.len() != width => {
            return Err(fault!("table-too-many-names", file = file, count = width, names = given.len()));
        }
        Some(given) => given.to_vec(),
        None => (0..width).map(|column| PEAK_COLUMNS.get(column).unwrap_or(&"").to_string()).collect(),
    };
    names.push(REJECTED.into());

    let named = |ending: &'static str| sections.iter().filter(move |section| folded(section.name).ends_with(ending));
    let mut rejected = Vec::new();
    for section in named(REJECTED) {
        let periods = periods(section, first_month(sections));
        rejected.extend(periods.ok_or_else(|| fault!("section-bad-periods", file = file, name = section.name))?);
    }
    let is_rejected = |line: &str| {
        let days = cells_of(line).first().and_then(|date| days_of(date));
        days.is_some_and(|days| rejected.iter().any(|period| period.contains(&days.start)))
    };
    let count = chosen.lines.iter().filter(|(_, line)| is_rejected(line)).count();
    if let Some(section) = named(REJECTED).find(|section| !section.lines.is_empty())
        && !naming.wanted.iter().any(|name| name == REJECTED)
    {
        account.doubts.push(message!("doubt-rejected-peaks", file = file, name = section.name, count = count));
    }
    for section in named("gaps").filter(|section| !section.lines.is_empty()) {
        account.doubts.push(message!("doubt-gaps", file = file, name = section.name, count = section.lines.len()));
    }
    let text = chosen.text_with(|line| {
        let mut cells = cells_of(line);
        cells.resize(width, "");
        cells.push(if is_rejected(line) { "1" } else { "0" });
        cells.join(",")
    });
    Ok(Extract { text, names: Some(names) })
}

/// That of the water year, from a line such as `Year Type,Water Year,Oct`.
fn first_month<'s>(sections: &'s [Section]) -> &'s str {
    let mut lines = sections.iter().flat_map(|section| &section.lines).map(|(_, line)| cells_of(line));
    match lines.find(|cells| cells[0].eq_ignore_ascii_case("year type")).as_deref() {
        Some([_, _, month, ..]) => month,
        Some([_, kind]) if folded(kind).starts_with("calendar") => "Jan",
        _ => "Oct",
    }
}

/// In days, from pairs of a first and a last date, or water year. A water year bears the number of its start.
fn periods(section: &Section, first_month: &str) -> Option<Vec<Range<f64>>> {
    let start_of = |year: i32| Some(days_of(&format!("1 {first_month} {year}"))?.start);
    let span = |cell: &str| match cell.parse::<i16>() {
        Ok(year) => Some(start_of(year.into())?..start_of(i32::from(year) + 1)?),
        Err(_) => days_of(cell),
    };
    let mut periods = Vec::new();
    for pair in section.cells().chunks(2) {
        let [first, last] = pair else { return None };
        periods.push(span(first)?.start..span(last)?.end);
    }
    Some(periods)
}
