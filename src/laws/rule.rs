//! Conditions on a law's parameters, and their wording.

use crate::formula::Expr;
use crate::message::{Message, message};

/// A condition on the parameters.
#[derive(Clone, Copy)]
pub struct Rule<'g> {
    /// 1 where the condition is met.
    pub holds: Expr<'g>,
    /// The key to blame where it is not.
    pub key: &'static str,
    pub requirement: Requirement,
}

impl<'g> Rule<'g> {
    pub fn new(holds: Expr<'g>, key: &'static str, requirement: Requirement) -> Self {
        Self { holds, key, requirement }
    }

    pub fn positive(value: Expr<'g>, key: &'static str) -> Self {
        Self::new(value.above(0.0), key, Requirement::Positive)
    }

    pub fn ordered_bounds(lower: Expr<'g>, upper: Expr<'g>) -> Self {
        Self::new(upper.above(lower), "upper", Requirement::AboveLower)
    }

    /// `excess` is the mean less the location.
    pub fn mean_above_location(excess: Expr<'g>) -> Self {
        Self::new(excess.above(0.0), "mean", Requirement::AboveLocation)
    }

    /// The same for a variable that gives `cov`: a limit on `std` becomes one on that key.
    pub fn in_terms_of_cov(self, mean: Expr<'g>) -> Self {
        let Requirement::SpreadUnder(most) = self.requirement else { return self };
        let most = most.zip(mean.constant()).map(|(std, mean)| std / mean.abs());
        Self::new(self.holds, "cov", Requirement::SpreadUnder(most))
    }

    /// Whether it depends on other variables, and so can be checked only at each sample.
    pub fn is_pending(&self) -> bool {
        self.holds.constant().is_none()
    }

    /// Whether it fails whatever the sample.
    pub fn is_broken(&self) -> bool {
        self.holds.constant().is_some_and(|holds| holds != 1.0)
    }

    /// The rule in words, with the key's `value` if that is known.
    pub fn complaint(&self, value: Option<f64>) -> Message {
        let rule = self.requirement.of(Message::verbatim(format!("`{}`", self.key)));
        match value {
            Some(value) => message!("law-rule-broken-by-value", rule = rule, value = value),
            None => rule,
        }
    }

    /// Why `variable` is undefined at a sample that breaks the rule.
    pub fn complaint_at_sample(&self, variable: &str) -> Message {
        let subject = message!("law-key-of-variable", key = self.key, variable = variable);
        message!("law-rule-broken-at-sample", rule = self.requirement.of(subject))
    }
}

/// The largest mean or number of trials of a count. The catalogue quotes it.
pub const LARGEST_COUNT: f64 = 1e12;

/// What a rule asks of its key. Fits check rules at every step, so the words are made only when one is shown.
#[derive(Clone, Copy)]
pub enum Requirement {
    Finite,
    Positive,
    NotZeroWithCov,
    AboveLower,
    AboveLocation,
    WithinBounds,
    /// Strictly between the bounds, which are given if they are fixed.
    InsideBounds(Option<(f64, f64)>),
    /// Under the most that the bounds and the mean allow, which is given if it is fixed.
    SpreadUnder(Option<f64>),
    Probability,
    /// From 0 to `LARGEST_COUNT`.
    MeanCount,
    /// The same, and whole.
    WholeCount,
}

impl Requirement {
    fn of(self, subject: Message) -> Message {
        match self {
            Self::Finite => message!("law-rule-finite", subject = subject),
            Self::Positive => message!("law-rule-positive", subject = subject),
            Self::NotZeroWithCov => message!("law-rule-not-zero-with-cov", subject = subject),
            Self::AboveLower => message!("law-rule-above-lower", subject = subject),
            Self::AboveLocation => message!("law-rule-above-location", subject = subject),
            Self::WithinBounds => message!("law-rule-within-bounds", subject = subject),
            Self::InsideBounds(None) => message!("law-rule-inside-bounds", subject = subject),
            Self::InsideBounds(Some((lower, upper))) => {
                message!("law-rule-inside-known-bounds", subject = subject, lower = lower, upper = upper)
            }
            Self::SpreadUnder(None) => message!("law-rule-spread-fits", subject = subject),
            Self::SpreadUnder(Some(most)) => message!("law-rule-spread-under", subject = subject, most = most),
            Self::Probability => message!("law-rule-probability", subject = subject),
            Self::MeanCount => message!("law-rule-mean-count", subject = subject),
            Self::WholeCount => message!("law-rule-whole-count", subject = subject),
        }
    }
}
