//! A last row that sums up the others under a label that names no statistic, such as pandas' `All`.

use super::label::Statistic;
use super::{Lookout, MOST_ROWS_CHECKED, Rounded};
use crate::data::account::{Account, OmissionReason};
use crate::data::layout::is_text;
use crate::data::table::folded;
use crate::message::message;

/// Labels that stand for all the rows.
const WHOLES: [&str; 6] = ["all", "overall", "ensemble", "tous", "toutes", "gesamt"];
/// With fewer rows above it, a row is their sum or mean by chance too often.
const FEWEST_ROWS: usize = 3;
/// However coarsely it is rounded, a summary is within this share of its value.
const WIDEST_ROUNDING: f64 = 0.01;

impl Lookout {
    /// On a last row that is kept so far, under the rows `left_out`. Gives whether to leave it out too.
    pub(super) fn judge_last_row(&self, left_out: &[usize], file: &str, account: &mut Account) -> bool {
        let row = &self.last;
        let is_no_time = |column: &usize| self.habits[*column].holds_times() && is_text(row.cell(*column));
        let stray = (0..self.habits.len()).find(is_no_time);
        let label = row.cell(stray.unwrap_or(0));
        if !is_text(label) || !row.has_values() {
            return false;
        }
        let is_numbered_like_others = self.keys_have_digits && label.contains(|c: char| c.is_ascii_digit());
        let sums_up = (stray.is_some() || !is_numbered_like_others) && self.sums_up(left_out);
        if sums_up && (stray.is_some() || WHOLES.contains(&folded(label).as_str())) {
            account.omit(OmissionReason::Statistics, row.number);
            return true;
        }
        if sums_up || stray.is_some() {
            account.doubts.push(message!("doubt-kept-as-data", file = file, row = row.number, label = label));
        }
        false
    }

    /// Whether each of its numbers that the scenario reads is the sum or the mean of those above, where they vary.
    fn sums_up(&self, left_out: &[usize]) -> bool {
        if self.rows > MOST_ROWS_CHECKED {
            return false;
        }
        let mut agreements = Vec::new();
        for (column, numbers) in &self.samples {
            let Some(written) = Rounded::of(self.last.cell(*column)) else { continue };
            let above = (0..self.rows.saturating_sub(1)).filter(|row| left_out.binary_search(row).is_err());
            let sample: Vec<f64> = above.map(|row| numbers[row]).filter(|x| !x.is_nan()).collect();
            if sample.len() < FEWEST_ROWS || sample.iter().all(|x| *x == sample[0]) {
                continue;
            }
            let error = written.error.min(WIDEST_ROUNDING * written.value.abs()) + 1e-12 * written.value.abs();
            let summaries = [Statistic::Sum.of(&sample), Statistic::Mean.of(&sample)].concat();
            agreements.push(summaries.iter().any(|summary| (summary - written.value).abs() <= error));
        }
        !agreements.is_empty() && !agreements.contains(&false)
    }
}
