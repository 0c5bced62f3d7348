//! Whether sampling error can explain the move of one figure.

use super::figures::{Figure, Figures};
use crate::message::Message;
use crate::numeric::normal;
use crate::report::changes::are_close;
use crate::report::language::tr;
use crate::results::Number;

/// The chance that sampling alone has any one result of a table called a real change.
const FALSE_ALARM: f64 = 0.01;

/// How grave a difference is, from the least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Finding {
    Same,
    SamplingError,
    Real,
}

/// What became of a figure that is not the same.
pub enum Judgement {
    Added,
    Removed,
    VerdictOnly,
    Moved {
        /// In standard errors; not finite if there are none, or if a value is lacking.
        distance: f64,
        is_within_reach: bool,
        verdict_changes: bool,
    },
}

impl Judgement {
    pub fn finding(&self) -> Finding {
        match self {
            Self::Moved { is_within_reach: true, .. } => Finding::SamplingError,
            _ => Finding::Real,
        }
    }

    /// In words, for the last column of the table.
    pub fn reading(&self) -> String {
        match *self {
            Self::Added => tr!("diff-added"),
            Self::Removed => tr!("diff-removed"),
            Self::VerdictOnly => tr!("diff-verdict-changes"),
            Self::Moved { distance, is_within_reach, verdict_changes } => {
                let reading = if is_within_reach {
                    tr!("diff-within-error")
                } else if distance.is_finite() {
                    tr!("diff-real-change-by", distance = Message::numbers(format!("{distance:.1}")))
                } else {
                    tr!("diff-real-change")
                };
                if verdict_changes { tr!("diff-and-verdict-changes", reading = reading) } else { reading }
            }
        }
    }
}

/// The number of standard errors that sampling can explain, with the false alarms shared among the sampled figures.
pub fn reach(before: &Figures, after: &Figures) -> f64 {
    let mut sampled = 0_usize;
    for (place, new) in after {
        if new.errors.is_some() || before.get(place).is_some_and(|old| old.errors.is_some()) {
            sampled += 1;
        }
    }
    normal::beta_of(0.5 * FALSE_ALARM / sampled.max(1) as f64)
}

fn are_same(old: Number, new: Number) -> bool {
    match (old, new) {
        (Some(old), Some(new)) => are_close(old, new),
        _ => old == new,
    }
}

/// In standard errors, each taken on the side that faces the other value.
fn distance(old: &Figure, new: &Figure) -> f64 {
    let (Some(from), Some(to)) = (old.value, new.value) else { return f64::NAN };
    let [old_below, old_above] = old.errors.unwrap_or_default();
    let [new_below, new_above] = new.errors.unwrap_or_default();
    let error = if to > from { libm::hypot(old_above, new_below) } else { libm::hypot(old_below, new_above) };
    (to - from).abs() / error
}

/// `None` if the figure is the same.
pub fn judge(old: Option<&Figure>, new: Option<&Figure>, reach: f64) -> Option<Judgement> {
    let Some(old) = old else { return Some(Judgement::Added) };
    let Some(new) = new else { return Some(Judgement::Removed) };
    let verdict_changes = old.verdict != new.verdict;
    if are_same(old.value, new.value) && are_same(old.beta, new.beta) {
        return verdict_changes.then_some(Judgement::VerdictOnly);
    }
    let distance = distance(old, new);
    Some(Judgement::Moved { distance, is_within_reach: distance <= reach, verdict_changes })
}
