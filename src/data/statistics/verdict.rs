//! Tells statistics from data that is named alike. A name alone is no proof: its place or its value must agree.

use std::collections::HashMap;
use std::ops::Range;

use super::label::{Label, Statistic};
use super::{Lookout, MOST_ROWS_CHECKED, Suspect};
use crate::data::account::{Account, OmissionReason};
use crate::message::message;

/// Under a column of texts, more lone texts than this are data after all.
const MOST_NOTES: usize = 4;
/// A statistic may have been worked out from values that were rounded afterwards.
const SLACK: f64 = 1e-4;
/// In a longer run of suspects, the values of the others are not checked.
const MOST_CHECKED_IN_A_RUN: usize = 50;

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Data,
    DoubtfulData,
    Statistics,
    DoubtfulStatistics,
    Note,
}

impl Verdict {
    fn is_statistics(self) -> bool {
        matches!(self, Self::Statistics | Self::DoubtfulStatistics)
    }
}

/// Suspects in consecutive rows.
struct Run<'l> {
    suspects: &'l [Suspect],
    /// The rows between the run before and this one.
    above: Range<usize>,
    ends_table: bool,
}

/// How often a statistic is named in a column, and how often its value is right.
#[derive(Clone, Copy, Default)]
struct Record {
    named: usize,
    right: usize,
}

struct Judge<'l> {
    lookout: &'l Lookout,
    records: HashMap<(usize, Statistic), Record>,
    /// The positions of the rows left out so far.
    left_out: Vec<usize>,
}

/// The positions, in order, of the rows to leave out.
pub fn judge(lookout: &Lookout, file: &str, account: &mut Account) -> Vec<usize> {
    let runs = runs_of(lookout);
    let mut judge = Judge { lookout, records: HashMap::new(), left_out: Vec::new() };
    judge.keep_records(&runs);
    let mut findings = Vec::new();
    for run in &runs {
        let mut previous = None;
        for (index, suspect) in run.suspects.iter().enumerate() {
            let verdict = judge.verdict(run, index, previous);
            if verdict.is_statistics() || verdict == Verdict::Note {
                judge.left_out.push(suspect.position);
            }
            previous = Some(verdict);
            findings.push((suspect, verdict));
        }
    }
    if judge.left_out.len() == lookout.rows {
        return Vec::new();
    }
    report(&findings, lookout.rows, file, account);
    judge.left_out
}

fn runs_of(lookout: &Lookout) -> Vec<Run<'_>> {
    let mut runs = Vec::new();
    let mut start = 0;
    for suspects in lookout.suspects.chunk_by(|a, b| a.position + 1 == b.position) {
        let first = suspects[0].position;
        let end = first + suspects.len();
        runs.push(Run { suspects, above: start..first, ends_table: end == lookout.rows });
        start = end;
    }
    runs
}

fn report(findings: &[(&Suspect, Verdict)], rows: usize, file: &str, account: &mut Account) {
    for (suspect, verdict) in findings {
        if verdict.is_statistics() {
            account.omit(OmissionReason::Statistics, suspect.number);
        } else if *verdict == Verdict::Note {
            account.omit(OmissionReason::Note, suspect.number);
        }
    }
    let first_with = |wanted| findings.iter().find(|(_, verdict)| *verdict == wanted).map(|(suspect, _)| *suspect);
    if let Some(Suspect { number, text, .. }) = first_with(Verdict::DoubtfulData) {
        account.doubts.push(message!("doubt-kept-as-data", file = file, row = *number, label = text));
    }
    if let Some(Suspect { number, text, .. }) = first_with(Verdict::DoubtfulStatistics) {
        account.doubts.push(message!("doubt-taken-for-statistics", file = file, row = *number, label = text));
    }
    let Some(index) = findings.iter().rposition(|(_, verdict)| verdict.is_statistics()) else { return };
    let (last, _) = findings[index];
    let notes = findings[index..].iter().filter(|(_, verdict)| *verdict == Verdict::Note).count();
    let below = rows - last.position - 1 - notes;
    if below > 0 && last.position > index {
        account.doubts.push(message!("doubt-rows-under-statistics", file = file, row = last.number, count = below));
    }
}

impl Judge<'_> {
    fn keep_records(&mut self, runs: &[Run]) {
        for run in runs {
            for (index, suspect) in run.suspects.iter().enumerate() {
                let Some(Label { statistic, .. }) = suspect.label else { continue };
                let is_right = index < MOST_CHECKED_IN_A_RUN && self.is_statistic_of(suspect, run.above.clone());
                let record = self.records.entry((suspect.column, statistic)).or_default();
                record.named += 1;
                record.right += usize::from(is_right);
            }
        }
    }

    /// Whether in some column the row holds the statistic that it names, of those `rows` that are not left out.
    fn is_statistic_of(&self, suspect: &Suspect, rows: Range<usize>) -> bool {
        suspect.label.is_some_and(|label| self.holds(suspect, label.statistic, rows))
    }

    fn holds(&self, suspect: &Suspect, statistic: Statistic, rows: Range<usize>) -> bool {
        if rows.end > MOST_ROWS_CHECKED {
            return false;
        }
        for ((_, numbers), written) in self.lookout.samples.iter().zip(&suspect.numbers) {
            let Some(written) = written else { continue };
            let data = rows.clone().filter(|row| self.left_out.binary_search(row).is_err());
            let sample: Vec<f64> = data.map(|row| numbers[row]).filter(|x| !x.is_nan()).collect();
            let is_written = |value: &f64| (value - written.value).abs() <= written.error + SLACK * value.abs();
            if statistic.of(&sample).iter().any(is_written) {
                return true;
            }
        }
        false
    }

    /// Whether its value is that of the rows since the last statistics, or at the table's end, of all rows.
    fn adds_up(&self, run: &Run, index: usize) -> bool {
        let Some(suspect) = run.suspects.get(index).filter(|_| index < MOST_CHECKED_IN_A_RUN) else { return false };
        let of_all_before = |end: usize| run.ends_table && self.is_statistic_of(suspect, 0..end);
        self.is_statistic_of(suspect, run.above.clone())
            || of_all_before(run.above.end)
            || of_all_before(suspect.position)
    }

    /// On the suspect at `index`, given that on the one before it in the run.
    fn verdict(&self, run: &Run, index: usize, previous: Option<Verdict>) -> Verdict {
        let suspect = &run.suspects[index];
        let continues = previous.is_some_and(Verdict::is_statistics);
        let is_set_apart = continues || previous == Some(Verdict::Note) || suspect.follows_blank && index == 0;
        if suspect.is_note && !suspect.label.is_some_and(|label| label.is_exact) {
            let is_plain = suspect.is_misplaced || is_set_apart || run.suspects.len() - index <= MOST_NOTES;
            return if run.ends_table && is_plain { Verdict::Note } else { Verdict::Data };
        }
        if let Some(label) = suspect.label.filter(|_| suspect.has_own_key && !suspect.is_misplaced) {
            let is_telling = run.ends_table || label.statistic == Statistic::Sum;
            let could_be_one = is_telling && !label.statistic.is_easily_met() && self.adds_up(run, index);
            return if could_be_one { Verdict::DoubtfulData } else { Verdict::Data };
        }
        if continues && (run.ends_table || suspect.is_misplaced || suspect.label.is_some_and(|label| label.is_exact)) {
            return Verdict::Statistics;
        }
        match suspect.label {
            Some(label) if suspect.is_misplaced => self.among_numbers(run, index, label),
            Some(label) => self.among_texts(run, index, label, is_set_apart),
            None if run.ends_table && suspect.is_misplaced && suspect.values > 0 => {
                let holds = |statistic| self.holds(suspect, statistic, 0..run.above.end);
                let is_dated = self.lookout.habits.first().is_some_and(|habit| habit.holds_times());
                let is_checked = is_dated && index < MOST_CHECKED_IN_A_RUN;
                if is_checked && holds(Statistic::Sum) { Verdict::Statistics } else { Verdict::DoubtfulData }
            }
            None if run.ends_table && suspect.has_gap && index < MOST_CHECKED_IN_A_RUN => {
                self.without_label(run, suspect, is_set_apart)
            }
            None => Verdict::Data,
        }
    }

    /// On one of the last rows, which has neither a first cell nor a label.
    fn without_label(&self, run: &Run, suspect: &Suspect, is_set_apart: bool) -> Verdict {
        let holds = |statistic| self.holds(suspect, statistic, 0..run.above.end);
        match (holds(Statistic::Sum) || holds(Statistic::Mean), is_set_apart) {
            (true, true) => Verdict::Statistics,
            (true, false) => Verdict::DoubtfulStatistics,
            (false, true) => Verdict::DoubtfulData,
            (false, false) => Verdict::Data,
        }
    }

    /// On a label in a column of numbers or dates.
    fn among_numbers(&self, run: &Run, index: usize, label: Label) -> Verdict {
        let suspect = &run.suspects[index];
        if suspect.values_before == 0 {
            return if run.ends_table || suspect.values > 0 { Verdict::Statistics } else { Verdict::Data };
        }
        // After a row's own values, "N" or "max" may be a mere code.
        let is_telling = label.is_exact && !label.statistic.is_easily_met();
        if self.adds_up(run, index) && (is_telling || self.adds_up(run, index + 1)) {
            Verdict::Statistics
        } else if is_telling && suspect.values > suspect.values_before {
            Verdict::DoubtfulStatistics
        } else if is_telling || self.adds_up(run, index) {
            Verdict::DoubtfulData
        } else {
            Verdict::Data
        }
    }

    /// On a label in a column of names or classes.
    fn among_texts(&self, run: &Run, index: usize, label: Label, is_set_apart: bool) -> Verdict {
        let suspect = &run.suspects[index];
        let Label { statistic, is_exact } = label;
        let record = self.records.get(&(suspect.column, statistic)).copied().unwrap_or_default();
        let is_class = record.named > 1 && 2 * record.right <= record.named;
        let is_total = is_exact && statistic == Statistic::Sum;
        if run.suspects.len() == self.lookout.rows || is_class && !is_total {
            return Verdict::Data;
        }
        let is_shaped_apart = is_exact && (suspect.has_gap || suspect.values == 0 && statistic.is_jargon());
        let next_label = run.suspects.get(index + 1).and_then(|next| next.label);
        let is_followed_or_apart = is_set_apart || next_label.is_some_and(|next| next.is_exact);
        let is_proven = if statistic.is_easily_met() {
            is_exact
                && self.adds_up(run, index)
                && (self.adds_up(run, index + 1) || run.ends_table && is_followed_or_apart)
        } else {
            self.adds_up(run, index) && (run.ends_table || record.named > 1 || statistic == Statistic::Sum || is_exact)
        };
        if is_proven || is_shaped_apart && (run.ends_table || is_total) {
            return Verdict::Statistics;
        }
        // Such a row has its own year or number, and the label is a remark on it.
        if suspect.column > 0 && suspect.values > 1 && self.lookout.opens_with_numbers() && !is_set_apart {
            return Verdict::Data;
        }
        let opens_statistics = run.suspects.len() - index > 1 && self.adds_up(run, index + 1);
        match (run.ends_table && is_exact, is_set_apart, statistic.is_jargon()) {
            (true, true, true) => Verdict::Statistics,
            (true, false, true) if opens_statistics => Verdict::Statistics,
            (true, true, false) | (true, false, true) => Verdict::DoubtfulStatistics,
            (true, false, false) => Verdict::DoubtfulData,
            _ if is_total || run.ends_table && !statistic.is_easily_met() => Verdict::DoubtfulData,
            _ => Verdict::Data,
        }
    }
}
